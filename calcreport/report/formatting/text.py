"""Numbers, units and sentences as runs of text, for any writer."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal

from calcreport.engine.digits import FIGURES
from calcreport.engine.formula.symbols import read_form
from calcreport.engine.prose import Amount, Mention, pieces, plain, with_amounts
from calcreport.engine.units.text import TO_SUPERSCRIPT
from calcreport.engine.units.unit import Unit
from calcreport.report.formatting.direction import Direction, by_direction
from calcreport.report.formatting.unit_choice import Habits, UnitChoice

NO_BREAK = "\u00a0"
RELATION_SIGNS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}


@dataclass(frozen=True)
class TextRun:
    text: str
    italic: bool = False
    shift: Literal["", "sub", "sup"] = ""
    direction: Direction = ""  # of a user's text that must be isolated


@dataclass(frozen=True)
class Style:
    """How a note prints its numbers."""

    decimal: str = "."
    figures: int = FIGURES
    units_in_formulas: bool = False
    units: str = "SI"  # or "as-typed", or "US"
    habits: Habits = ()
    right_to_left: tuple[str, ...] = ()  # the user's texts that contain right-to-left letters

    @cached_property
    def choice(self) -> UnitChoice:
        return UnitChoice(self.units, self.habits)

    def is_own(self, *units: Unit) -> bool:
        """Whether a formula in these is worked in its author's units, and not in SI."""
        is_built_in = bool(units) and all(each.practice for each in units)
        return self.units == "as-typed" and not is_built_in

    def unit_in_formulas(self, units: Unit) -> Unit:
        return units.own if self.is_own(units) else units.coherent

    def plain(self, sentence: str) -> str:
        """A sentence as plain text, in the note's units."""
        return plain(with_amounts(sentence, self.choice.amount))

    def parts(self, numeral: str) -> tuple[str, str]:
        """A numeral's digits, and its power of ten if it has one."""
        digits, _, exponent = numeral.partition("e")
        return digits.replace(".", self.decimal).replace("-", "−"), exponent

    def number(self, numeral: str) -> str:
        digits, exponent = self.parts(numeral)
        return f"{digits}×10{exponent.translate(TO_SUPERSCRIPT)}" if exponent else digits

    def unit(self, text: str) -> Iterator[TextRun]:
        """A unit, with a power written as `^1.25` raised."""
        for n, part in enumerate(re.split(r"\^(\([^)]*\)|-?[\d.]+)", text.replace("**", "^"))):
            if n % 2:
                yield TextRun(self.parts(part.strip("()"))[0], shift="sup")
            elif part:
                yield TextRun(part)

    @lru_cache(maxsize=4096)  # noqa: B019 - a style is small, and there are few
    def runs(self, sentence: str) -> tuple[TextRun, ...]:
        found: list[TextRun] = []
        converted = with_amounts(sentence, self.choice.amount)
        for run in (run for piece in pieces(converted) for run in self._runs_of(piece)):
            if found and not run.direction and replace(found[-1], text=run.text) == run:
                run = replace(run, text=found.pop().text + run.text)
            if run.text:
                found.append(run)
        return tuple(found)

    def _runs_of(self, piece: str | Mention | Amount) -> Iterator[TextRun]:
        if isinstance(piece, str):
            for text, direction in by_direction(piece, self.right_to_left):
                yield TextRun(text, direction=direction)
        elif isinstance(piece, Amount):
            yield TextRun(self.number(piece.numeral))
            yield from self.unit(piece.suffix.replace(" ", NO_BREAK))
        else:
            for n, part in enumerate(piece.form.split("/")):
                form = read_form(part)
                yield TextRun("/" if n else "")
                yield from name_runs(form.base)
                yield TextRun(form.prime)
                yield TextRun(form.subscript, shift="sub")
                yield TextRun(form.superscript, shift="sup")
                if form.argument:
                    yield from (TextRun("("), *name_runs(form.argument), TextRun(")"))


def name_runs(name: str) -> list[TextRun]:
    """ISO 80000: a variable is italic. Δ, digits and whole words are upright."""
    if len(name) > 1 and name[0] == "Δ":
        return [TextRun("Δ"), *name_runs(name[1:])]
    return [TextRun(name, italic=name.isalpha() and len(name) <= 2)]
