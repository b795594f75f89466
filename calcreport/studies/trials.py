"""A case worked again with some of its quantities moved."""

from collections.abc import Mapping, Sequence

from calcreport.case.loading import LoadedCase
from calcreport.engine.errors import CalcReportError, KeyPath, key_text
from calcreport.engine.prose import listed
from calcreport.engine.trace.entries import Trace
from calcreport.engine.trace.worksheet import Worksheet


def name_of(path: KeyPath) -> str:
    """A key as its user knows it. A custom input goes by its name alone."""
    if "inputs" in path:
        at = path.index("inputs")
        path = (*path[:at], path[at + 1], *path[at + 3 :])
    return key_text(path[:-1] if path[0] == "scenarios" and path[-1] == "value" else path)


def trial(loaded: LoadedCase, values: Mapping[KeyPath, float]) -> Trace | None:
    """The outcome with some inputs at other SI values, or None if the case then has none."""
    changes = []
    for path, value in values.items():
        units = loaded.givens[path].unit
        assert units  # only what can vary is tried
        changes.append((path, f"{units.from_si(value)!r} {units.text}"))
    try:
        return loaded.changed(changes).tried()
    except CalcReportError:
        return None


def caution(name: str, fixed: Sequence[KeyPath]) -> str:
    """For an input that is varied while values that depend on it are not."""
    names = listed([key_text(path) for path in fixed])
    return (
        f"As {name} is varied, the given {names} should change too, but cannot. That part of the "
        "effect is missing."
    )


def warn_of_what_stays(sheet: Worksheet, loaded: LoadedCase, keys: Sequence[KeyPath]) -> None:
    """The same for a note, which has the client's words."""
    if fixed := loaded.left_behind(keys):
        names = listed([f"“{loaded.words_for(path)}”" for path in fixed])
        sheet.warn(
            f"As “{loaded.words_for(keys[0])}” is varied, {names} should change too, but cannot. That "
            "part of the effect is missing.",
            f"Let {listed([key_text(path) for path in fixed])} be derived from {name_of(keys[0])}.",
            kind="given-value-stays",
        )


def main_result(trace: Trace) -> float:
    return trace.results[0].known.value
