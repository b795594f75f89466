"""Each part in each scenario, worked on a sheet of its own, and which of them limits."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from calcreport.case.loading import LoadedCase
from calcreport.engine.errors import KeyPath
from calcreport.engine.trace.entries import DesignCheck, Result, Trace
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.unit import unit
from calcreport.project.cases import LoadedPart
from calcreport.project.problems import ProjectProblems
from calcreport.studies.outcome import work_at_solution, work_out
from calcreport.studies.sweep import add_sweep

AMPERE = unit("A")
_PLACES = 9  # rounding error must not choose between equals

Solutions = Mapping[tuple[int, str], Sequence[tuple[KeyPath, str]]]  # by part and scenario


@dataclass(frozen=True, eq=False)
class PartOutcome:
    """One part in one scenario."""

    part: LoadedPart
    scenario: str
    sheet: Worksheet
    as_worked: LoadedCase

    @property
    def trace(self) -> Trace:
        return self.sheet.trace

    @property
    def label(self) -> str:
        """A part that no scenario changes is not said to belong to one."""
        is_changed = self.scenario and any(self.part.changes.values())
        return f"{self.part.name} ({self.scenario})" if is_changed else self.part.name

    @property
    def failed(self) -> bool:
        return not all(check.passed for check in self.trace.checks)

    @cached_property
    def current(self) -> Result | None:
        """Its permissible current. Of two circuits that cross, that is the lower."""
        names = self.as_worked.method.ratings
        currents = (each for name in names if (each := self.result(name)) and _is_a_current(each))
        return min(currents, key=lambda each: each.known.value, default=None)

    @property
    def rating(self) -> Result | None:
        """Its permissible current, if that may be carried with no limit of time."""
        return None if self.as_worked.method.rating_is_temporary else self.current

    @property
    def main(self) -> Result | None:
        return self.current or next(iter(self.trace.results), None)

    @property
    def deciding(self) -> Result | None:
        """The result to set beside its utilisation: its current, or else the one that is checked."""
        checked = self.fullest_check.operands.values() if self.fullest_check else ()
        found = (e for e in self.trace.results if any(e.known is known for known in checked))
        return self.current or next(found, self.main)

    @cached_property
    def fullest_check(self) -> DesignCheck | None:
        checks = (each for each in self.trace.checks if each.utilisation is not None)
        return max(checks, key=lambda each: each.utilisation or 0, default=None)

    @cached_property
    def utilisation(self) -> float | None:
        """Circuits that all have a load use the reciprocal of their scale factor."""
        found = [self.fullest_check.utilisation or 0.0] if self.fullest_check else []
        scale = self.result("scale_factor") if self._lists_circuits else None
        found += [1 / scale.known.value] if scale and scale.known.value > 0 else []
        return max(found, default=None)

    @property
    def solution(self) -> Result | None:
        """What its `solve` found, which follows its other results."""
        found = [each for each in self.trace.results if each.name == "solution"]
        return found[-1] if found and self.as_worked.case.solve else None

    def result(self, name: str) -> Result | None:
        return next((each for each in self.trace.results if each.name == name), None)

    @property
    def _lists_circuits(self) -> bool:
        return isinstance(getattr(self.as_worked.case, "circuits", None), list)


@dataclass(frozen=True, eq=False)
class WorkedPart:
    part: LoadedPart
    outcomes: Sequence[PartOutcome]  # in the order of the scenarios

    @cached_property
    def governing(self) -> PartOutcome:
        return max(self.outcomes, key=_severity_in_its_part)


def work_parts(
    parts: Iterable[LoadedPart],
    problems: ProjectProblems,
    project_sheet: Worksheet,
    *,
    with_tolerances: bool,
    solutions: Solutions,
) -> list[WorkedPart]:
    """A part that has one of the `solutions` is worked at it, and not solved again."""
    worked = []
    for part in parts:
        outcomes = []
        for scenario, case in part.cases.items():
            sheet = project_sheet.blank()
            with problems.gathered(part.keys.typed, part.name, scenario):
                if solution := solutions.get((part.keys.index, scenario)):
                    (case := case.changed(solution)).work(sheet)
                else:
                    case = (work_out if with_tolerances else work_at_solution)(sheet, case)
                outcomes.append(PartOutcome(part, scenario, sheet, case))
        worked.append(WorkedPart(part, outcomes))
        if project_sheet.recording and not problems:
            _add_its_sweep(worked[-1].governing, problems)
    return worked


def limiting(worked: Sequence[WorkedPart]) -> PartOutcome | None:
    """None if nothing tells the parts apart."""
    outcomes = [each.governing for each in worked]
    found = max(outcomes, key=lambda each: (*_strain(each), bool(each.rating), -_amperes(each)))
    return found if found.failed or found.utilisation is not None or found.current else None


def least_rated(outcomes: Iterable[PartOutcome]) -> PartOutcome | None:
    return min((each for each in outcomes if each.rating), key=_amperes, default=None)


def _add_its_sweep(outcome: PartOutcome, problems: ProjectProblems) -> None:
    part, case = outcome.part, outcome.part.cases[outcome.scenario]
    if case.case.sweep and outcome.trace.results:
        with problems.gathered(part.keys.typed, part.name):
            add_sweep(outcome.sheet, case, outcome.as_worked)


def _severity_in_its_part(outcome: PartOutcome) -> tuple[float, ...]:
    """A solved part passes in every scenario, so the safest of its solutions governs."""
    request, solution = outcome.as_worked.case.solve, outcome.solution
    solved = 0.0
    if request and solution:
        solved = solution.known.value * (1 if request.find == "least" else -1)
    margin = min((check.margin for check in outcome.trace.checks), default=0.0)
    return solved, *_strain(outcome), -_amperes(outcome), -round(margin, _PLACES)


def _strain(outcome: PartOutcome) -> tuple[float, float]:
    """A check of a temperature can fail with no utilisation."""
    used = outcome.utilisation
    return outcome.failed, -math.inf if used is None else round(used, _PLACES)


def _amperes(outcome: PartOutcome) -> float:
    return round(outcome.current.known.value, _PLACES) if outcome.current else math.inf


def _is_a_current(result: Result) -> bool:
    return result.known.symbol.unit.dimension == AMPERE.dimension
