"""Sentences that several subjects may each make, and that a reader should meet once."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from calcreport.engine.prose import listed


class Statement(NamedTuple):
    text: str
    subject: str = ""
    advice: str = ""  # for the author, who knows the keys of a case, and not for the client
    brief: str = ""  # of a conclusion that qualifies a result, for the first page of a project
    kind: str = ""  # the identity of a caution, which stays the same when its wording changes


@dataclass
class Statements:
    """Iterating gives each sentence with its subjects and its advice."""

    made: list[Statement] = field(default_factory=list)

    def add(self, statement: Statement) -> None:
        if statement not in self.made:
            self.made.append(statement)

    def __iter__(self) -> Iterator[str]:
        return (f"{text} {advice}".rstrip() for text, advice in self._merged())

    def __bool__(self) -> bool:
        return bool(self.made)

    def without_advice(self) -> list[str]:
        return [text for text, _ in self._merged()]

    def unnamed_if_shared(self) -> list[str]:
        """One sentence that every subject makes needs none of their names."""
        texts = {each.text for each in self.made}
        return list(texts) if len(texts) == 1 else self.without_advice()

    def _merged(self) -> Iterator[tuple[str, str]]:
        subjects: dict[tuple[str, str], list[str]] = {}
        for text, subject, advice, *_ in self.made:
            subjects.setdefault((text, advice), []).extend(filter(None, [subject]))
        for (text, advice), names in subjects.items():
            yield f"{listed(names)}: {text}" if names else text, advice
