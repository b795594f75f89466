"""The problems of a project: each once, with the parts and the scenarios that have it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from calcreport.case.loading import in_reading_order
from calcreport.engine.errors import CalcReportError, CaseError, Problem
from calcreport.engine.prose import listed
from calcreport.reading.text.parsed import Parsed
from calcreport.reading.text.source import Source

_MOST_NAMED = 4


class ProjectProblems:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._found: dict[Problem, dict[str, list[str]]] = {}  # with its scenarios, by part
        self._notes: dict[str, None] = {}

    def __bool__(self) -> bool:
        return bool(self._found)

    def add(self, problem: Problem, among: Parsed, part: str = "", scenario: str = "") -> None:
        """`among` is the data in which the problem has its key."""
        self._add(among.located(problem, self._source.name), part, scenario)

    @contextmanager
    def gathered(self, keys: Parsed, part: str, scenario: str = "") -> Iterator[None]:
        """Keep the error that ends a `with` block about one part, and go on to the next."""
        try:
            yield
        except CalcReportError as error:
            self._notes |= dict.fromkeys(getattr(error, "__notes__", ()))
            if isinstance(error, CaseError):
                for problem in error.problems:
                    self._add(problem, part, scenario)
            else:
                self.add(Problem((), str(error)), keys, part, scenario)

    def error(self, scenarios: Sequence[str]) -> CaseError:
        """`scenarios` are all those of the project. A problem that each has does not name them."""
        problems = (
            replace(problem, message=f"{_where(problem, parts, scenarios)}: {problem.message}")
            if parts
            else problem
            for problem, parts in self._found.items()
        )
        error = CaseError(in_reading_order(problems, self._source))
        for note in self._notes:
            error.add_note(note)
        return error

    def _add(self, problem: Problem, part: str, scenario: str) -> None:
        parts = self._found.setdefault(problem, {})
        if part:
            parts.setdefault(part, []).append(scenario)


def _where(problem: Problem, parts: dict[str, list[str]], every_scenario: Sequence[str]) -> str:
    alike: dict[tuple[str, ...], list[str]] = {}
    for part, scenarios in parts.items():
        is_in_all = set(scenarios) == set(every_scenario) and problem.path[:1] != ("scenarios",)
        only = () if "" in scenarios or is_in_all else tuple(dict.fromkeys(scenarios))
        alike.setdefault(only, []).append(part)
    return "; ".join(
        _within("part", names) + (f", {_within('scenario', only)}" if only else "")
        for only, names in alike.items()
    )


def _within(kind: str, names: Sequence[str]) -> str:
    shown = [f"'{name}'" for name in names]
    if len(shown) > _MOST_NAMED:
        shown[_MOST_NAMED - 1 :] = [f"{len(shown) - _MOST_NAMED + 1} more"]
    return f"in the {kind}{'s' * (len(names) > 1)} {listed(shown)}"
