"""Locates a note's pages in a PDF that may also contain other pages."""

import difflib
import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field

from calcreport.engine.prose import listed


@dataclass
class Binding:
    """Pages count from 0. An altered page is located by its position between unaltered ones."""

    places: dict[int, int] = field(default_factory=dict)  # page of the note → page of the file
    altered: list[int] = field(default_factory=list)  # pages of the note
    missing: list[int] = field(default_factory=list)  # pages of the note
    others: list[int] = field(default_factory=list)  # pages of the file

    @classmethod
    def of(cls, expected: Sequence[str], found: Sequence[str]) -> "Binding":
        """Aligns two lists of page fingerprints, such as digests: the note's and the file's."""
        binding = cls()
        matcher = difflib.SequenceMatcher(None, expected, found, autojunk=False)
        for kind, a, b, c, d in matcher.get_opcodes():
            own, there = range(a, b), range(c, d)
            if a == 0 and b < len(expected):  # extra pages at the start are probably a cover
                pairs = dict(zip(reversed(own), reversed(there), strict=False))
            else:
                pairs = dict(zip(own, there, strict=False))
            binding.places |= sorted(pairs.items())
            binding.altered += sorted(pairs) if kind == "replace" else []
            binding.missing += (page for page in own if page not in pairs)
            binding.others += sorted(set(there) - set(pairs.values()))
        return binding

    @property
    def absences(self) -> list[str]:
        return [
            f"Page {page + 1} of the note is missing, or out of order." for page in self.missing
        ]


def page_numbers(pages: Sequence[int]) -> str:
    """Formats page indices as ranges that count from 1, such as `1, 3 to 5 and 9`."""
    runs = itertools.groupby(enumerate(pages), lambda pair: pair[1] - pair[0])
    numbers = ([page + 1 for _, page in run] for _, run in runs)
    return listed([f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in numbers])
