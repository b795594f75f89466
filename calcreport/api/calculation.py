"""A calculation, worked from a case or step by step in Python."""

import os
from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pint

from calcreport.api import additions
from calcreport.api.declarations import Equation, Value, read_value
from calcreport.api.quantities import quantity_of
from calcreport.case.loading import load
from calcreport.engine.citation import Citation
from calcreport.engine.equation import Condition
from calcreport.engine.formula.symbols import Symbol, symbol
from calcreport.engine.prose import literal, plain
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.reading.common.case import Document, Report
from calcreport.reading.python_case import registry_in, source_of
from calcreport.reading.text.source import Source
from calcreport.report.cautions import Caution, cautions_of
from calcreport.report.publication import Publication
from calcreport.report.record import Record
from calcreport.report.saving import save
from calcreport.studies.working import worked

PathLike = str | os.PathLike[str]
CaseLike = PathLike | Mapping[str, Any]


@dataclass(frozen=True)
class Check:
    """A design check. The utilisation is demand over capacity, or None where that has no meaning."""

    description: str
    passed: bool
    utilisation: float | None


class Calculation:
    """Results, checks and warnings, and the note that shows them. It displays as maths in Jupyter.

    `calculate` returns one that is complete; whatever is added to that follows the case, and leaves
    its results alone. To work one in Python, `give` its inputs and then `evaluate` its equations.
    `document` takes the keys of a case's title block.
    """

    def __init__(self, title: str = "Calculation", **document: str) -> None:
        self._sheet = Worksheet()
        if unknown := document.keys() - Document.model_fields.keys():
            raise TypeError(f"the title block has no {', '.join(sorted(unknown))}")
        title = literal(title)
        self._start = Record(
            self._sheet.trace,
            "python",
            title,
            title,
            Document.model_validate(document),
            Report(),
            None,
        )
        self._registry: Any = None

    @property
    def _record(self) -> Record:
        if self._start.source is None:
            return replace(self._start, trace=self._sheet.trace)
        return additions.with_additions(self._start, self._sheet.trace)

    @property
    def results(self) -> dict[str, pint.Quantity[float]]:
        """Each result by name, in the registry of the quantities given, or else in pint's own."""
        return {
            each.name: quantity_of(each.known.symbol, each.known.value, self._registry)
            for each in self._record.trace.results
        }

    @property
    def checks(self) -> list[Check]:
        return [
            Check(plain(c.description), c.passed, c.utilisation) for c in self._record.trace.checks
        ]

    @property
    def passed(self) -> bool:
        return self._record.passed

    @property
    def warnings(self) -> list[str]:
        return [plain(warning) for warning in self._record.trace.warnings]

    @property
    def cautions(self) -> list[Caution]:
        """The warnings, and the conclusions that qualify a result, each with its kind."""
        return cautions_of(self._record.trace)

    def save(self, *paths: PathLike) -> None:
        """Write the note, in the format of each name's ending, or a load history's table."""
        save(Publication.of(self._record), map(Path, paths))

    def give(self, symbol: Symbol, value: Value, source: str = "") -> None:
        """Take an input."""
        self._sheet.give(symbol, read_value(symbol, value, source))
        if self._registry is None:
            self._registry = registry_in(value)

    def evaluate(self, equation: Equation, *more: Equation) -> pint.Quantity[float]:
        """Work equations in turn. Each becomes a result, and the last of all the main one.

        The main result of a case stays the main one.
        """
        for each in (equation, *more):
            self._sheet.remark_on(each._declared)
            self._sheet.evaluate(each._declared)
            self._publish(each.target)
        return quantity_of(each.target, self._sheet[each.target], self._registry)

    def iterate(
        self, unknown: Symbol, first: Value, tolerance: Value, *equations: Equation
    ) -> pint.Quantity[float]:
        """Repeat equations, one of which gives `unknown`, until it moves by less than `tolerance`."""
        change = symbol("tolerance", "K" if unknown.unit.is_temperature else unknown.unit, "")
        self._sheet.assume(unknown, read_value(unknown, first).value)
        self._sheet.iterate(
            unknown.description,
            lambda: self.evaluate(*equations),
            {unknown: read_value(change, tolerance).value},
        )
        return quantity_of(unknown, self._sheet[unknown], self._registry)

    def section(self, title: str) -> AbstractContextManager[None]:
        """Put the steps of a `with` block under a heading."""
        return self._sheet.section(literal(title))

    def say(self, text: str) -> None:
        """Add a paragraph between steps."""
        self._sheet.say(literal(text))

    def warn(self, text: str) -> None:
        """Add a warning to the first page."""
        self._sheet.warn(literal(text), kind="added-by-program")

    def decide(self, condition: str, then: str, otherwise: str, question: str = "") -> bool:
        """Show a branch such as "Re < 2000" under its question, with what follows either way."""
        asked = self._condition(condition)
        asked.question = literal(question)
        return self._sheet.decide(asked, literal(then), literal(otherwise))

    def check(self, condition: str, description: str) -> bool:
        """Make a design check such as "I_k <= I_AD"."""
        return self._sheet.check(self._condition(condition), literal(description))

    def _condition(self, source: str) -> Condition:
        condition = Condition(source, {each.name: each for each in self._sheet.values}, Citation())
        self._sheet.remark_on(condition)
        return condition

    def _publish(self, target: Symbol) -> None:
        results = self._sheet.trace.results
        self._sheet.result(target.name, target)
        latest = results.pop()
        results[:] = [
            latest,
            *(each for each in (*results[1:], *results[:1]) if each.name != latest.name),
        ]

    def _repr_html_(self) -> str:
        from calcreport.report.writers.html import notebook_html

        return notebook_html(Publication.of(self._record))


def calculate(
    case: CaseLike, *, style: PathLike | None = None, templates: PathLike | None = None
) -> Calculation:
    """Work a case: the path of a file, or a dict whose values may be pint quantities.

    `style` is a house-style file, and `templates` a folder of templates, for its note.
    """
    calculation = Calculation()
    calculation._start = worked(
        load(open_case(case)),
        Source.open(Path(style)) if style else None,
        Path(templates) if templates else None,
    )
    calculation._sheet.group(additions.HEADING)
    calculation._registry = registry_in(case)
    return calculation


def open_case(case: CaseLike) -> Source:
    return source_of(case) if isinstance(case, Mapping) else Source.open(Path(case))
