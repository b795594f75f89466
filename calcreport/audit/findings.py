"""What `verify` found, and the verdict that follows."""

from dataclasses import dataclass, field
from enum import Enum

_MOST_LISTED = 12


class Verdict(Enum):
    CONSISTENT = "The note is consistent."
    ADDED_TO = "The note is consistent, but commented on, or bound with other pages."
    REWRITTEN = "The record and the printed numbers agree, but another program rewrote the pages."
    CORRECTED = "The note is consistent, but this release corrects its result."
    REFUSED = "The note is consistent, but this release now refuses its case."
    ALTERED = "The note is altered: it does NOT agree with itself."


@dataclass
class Findings:
    checked: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # this release's warnings that the note lacks
    additions: list[str] = field(default_factory=list)  # comments, other pages and other files
    rewrites: list[str] = field(default_factory=list)  # pages that were resaved with the same text
    corrections: list[str] = field(default_factory=list)
    refusals: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)

    @property
    def verdict(self) -> Verdict:
        """The most serious verdict that applies."""
        for found, verdict in (
            (self.failures, Verdict.ALTERED),
            (self.refusals, Verdict.REFUSED),
            (self.corrections, Verdict.CORRECTED),
            (self.rewrites, Verdict.REWRITTEN),
            (self.additions, Verdict.ADDED_TO),
        ):
            if found:
                return verdict
        return Verdict.CONSISTENT

    def judge(self, failures: list[str], otherwise: str) -> None:
        self.failures += shortened(failures)
        if not failures:
            self.checked.append(otherwise)


def shortened(sentences: list[str]) -> list[str]:
    more = len(sentences) - _MOST_LISTED
    return (
        sentences if more < 2 else [*sentences[:_MOST_LISTED], f"There are {more} more of these."]
    )
