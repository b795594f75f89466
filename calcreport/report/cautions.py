"""A result's cautions as plain data, for the JSON and for Python."""

from dataclasses import dataclass

from calcreport.engine.prose import plain
from calcreport.engine.trace.entries import Trace


@dataclass(frozen=True)
class Caution:
    """A warning, or a conclusion that qualifies a result.

    `kind` identifies it, and stays the same when its `text` is reworded. `level` is "warning" or
    "qualification". `subject` names the circuit or the part that it is about, if any. `advice`
    says what to change in the case.
    """

    kind: str
    level: str
    subject: str
    text: str
    advice: str


def cautions_of(trace: Trace) -> list[Caution]:
    levels = {"warning": trace.warnings.made, "qualification": trace.qualifications}
    return [
        Caution(each.kind, level, plain(each.subject), plain(each.text), plain(each.advice))
        for level, statements in levels.items()
        for each in statements
    ]
