"""What a `solve` found, by a search or from a list, and how a note states it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from calcreport.case.loading import LoadedCase
from calcreport.engine.errors import CalcReportError, KeyPath
from calcreport.engine.formula.symbols import symbol
from calcreport.engine.prose import uncapitalised
from calcreport.engine.trace.entries import DesignCheck, Input, Trace
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.unit import Unit
from calcreport.reading.common.spans import Solve
from calcreport.report.formatting import summary
from calcreport.report.formatting.text import Style
from calcreport.studies.trials import warn_of_what_stays

NO_CHECK = "there is no check to meet; give design_current"

Attempt = Trace | CalcReportError


@dataclass(frozen=True)
class Solution(ABC):
    loaded: LoadedCase  # at the value found
    request: Solve
    typed: str  # that value, as a case would give it
    value: float
    unit: Unit

    def state(self, sheet: Worksheet) -> None:
        """Add the solution to a sheet that was worked at it."""
        keys = self.loaded.keys_named(self.request.input, ())
        warn_of_what_stays(sheet, self.loaded, keys)
        inputs = self._inputs_in(sheet.trace, keys)
        for each in inputs:
            each.origin = "Solved for: see the results"
        words = self.loaded.in_words(self.request.input)
        title = f"{self.request.find.capitalize()} {in_a_sentence(words)}"
        found = symbol("solution", self.unit, title, inputs[-1].symbol.form if inputs else "x")
        sheet.assume(found, self.value)
        sheet.result("solution", found)
        sheet.trace.results[-1].is_solution = True
        with sheet.exhibit(title):
            self._explain(sheet, words)

    @abstractmethod
    def _explain(self, sheet: Worksheet, words: str) -> None:
        """Say what was found, and how. `words` name the input."""

    def _inputs_in(self, trace: Trace, keys: Sequence[KeyPath]) -> list[Input]:
        """The lines of the tables of inputs that hold the solution. Others may read the same."""
        givens, found = self.loaded.givens_at(keys), list[Input]()
        descriptions = {each.description for each in givens}
        has_twin = sum(g.typed == self.typed for g in self.loaded.givens.values()) > len(givens)
        for each in (trace, *(t for part in trace.parts for t in part.traces.values())):
            inputs = [
                line
                for line in each.inputs
                if isinstance(line, Input) and (line.typed, line.origin) == (self.typed, "Given")
            ]
            if has_twin:
                inputs = [
                    line
                    for line in inputs
                    if line.symbol.description in descriptions or line.symbol.name == keys[0][-1]
                ]
            found += inputs if len(inputs) <= len(keys) else []
        return found


def at_value(loaded: LoadedCase, keys: Sequence[KeyPath], typed: str) -> LoadedCase:
    return loaded.changed((key, typed) for key in keys)


def attempted(loaded: LoadedCase, keys: Sequence[KeyPath], typed: str) -> Attempt:
    try:
        return at_value(loaded, keys, typed).tried()
    except CalcReportError as error:
        return error


def passes(attempt: Attempt) -> bool:
    return isinstance(attempt, Trace) and all(check.passed for check in attempt.checks)


def fullest(checks: Sequence[DesignCheck]) -> DesignCheck:
    return max(checks, key=lambda check: check.utilisation or 0)


def deciding_checks(trace: Trace) -> str:
    """The checks that fail, or else all of them, with their values."""
    checks = [check for check in trace.checks if not check.passed] or trace.checks
    if trace.parts:  # whose checks would fill a page
        checks = [fullest(checks)]
    verdicts = [summary.verdict(check, Style()) for check in checks]
    return "; ".join(f"{v.description} ({v.comparison})".removesuffix(" ()") for v in verdicts)


def in_a_sentence(words: str) -> str:
    whose, _, what = words.rpartition(": ")
    what = uncapitalised(what)
    return f"{what} ({whose})" if whose else what
