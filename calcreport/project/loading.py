"""A project as one case, which every study can name keys in, change and work."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from calcreport.case.changes import Change, removals, with_removals
from calcreport.case.loading import LoadedCase, changed_keys, first_valid
from calcreport.case.registry import load_method
from calcreport.engine.errors import KeyPath, Problem, key_text
from calcreport.engine.trace.entries import Given, Trace
from calcreport.engine.trace.statements import Statement
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.project.cases import LoadedPart, load_part, project_key
from calcreport.project.cautions import about_common
from calcreport.project.front import Front
from calcreport.project.keys import ProjectCase
from calcreport.project.names import ProjectNames
from calcreport.project.parts import PartReader
from calcreport.project.problems import ProjectProblems
from calcreport.project.scenario_cautions import about_scenarios
from calcreport.project.scenarios import Scenario, scenarios_in
from calcreport.project.unused import unused_keys
from calcreport.project.working import Solutions, WorkedPart, work_parts
from calcreport.reading.comments import cut_texts
from calcreport.reading.common.stand_ins import choice_in
from calcreport.reading.key_names import overlap
from calcreport.reading.key_words import key_in_words
from calcreport.reading.keys import inspect
from calcreport.reading.text.overrides import value_at
from calcreport.reading.text.parsed import KeyOrigin, Parsed
from calcreport.reading.text.source import Source
from calcreport.report.formatting.text import Style
from calcreport.studies.outcome import solution_of

_NAME = "project"


@dataclass(frozen=True)
class LoadedProject(LoadedCase):
    """Its `givens` are those of all its parts, under the project's keys."""

    parts: Sequence[LoadedPart] = ()
    scenarios: Sequence[Scenario] = ()
    solutions: Solutions = field(default_factory=dict)

    @cached_property
    def names(self) -> ProjectNames:
        parts = [part.keys for part in self.parts]
        return ProjectNames(ProjectCase, self.parsed.data, self.source, parts, self.scenarios)

    def changed(
        self,
        changes: Iterable[tuple[KeyPath, Any]],
        origins: Mapping[KeyPath, KeyOrigin] | None = None,
    ) -> LoadedCase:
        changes, cautions = self._with_removals(list(changes))
        changes[:0] = ((key, None) for key in self._displaced([path for path, _ in changes]))
        project = load_project(self.source, changed_keys(self.parsed, changes, origins))
        project = replace(project, solutions=self.solutions, change_cautions=cautions)
        return self._followed_by(project)

    def variable_inputs(self) -> dict[KeyPath, Given]:
        return {
            project_key(case, path): given
            for part, case in self._cases()
            for path, given in case.variable_inputs().items()
            if not overlap([path], part.keys.solved)
        }

    def toleranced(self) -> list[KeyPath]:
        return []  # each part works its own

    def held(self) -> LoadedCase:
        solutions = {
            (part.keys.index, scenario): [(key, found.typed) for key in part.keys.solved]
            for part in self.parts
            for scenario, case in part.cases.items()
            if (found := solution_of(case))
        }
        return replace(self, solutions=solutions)

    def left_behind(self, keys: Sequence[KeyPath]) -> list[KeyPath]:
        found = (
            project_key(case, path)
            for _, case in self._cases()
            for path in case.left_behind(list(_in_the_part(case, keys)))
        )
        return [path for path in dict.fromkeys(found) if path not in keys]

    def in_words(self, name: str) -> str:
        key, *others = self.keys_named(name, ())
        return self.words_for(key, is_named=not others)

    def words_for(self, key: KeyPath, *, is_named: bool = True) -> str:
        for part, case in self._cases():
            for path in (p for p in case.givens if overlap([key], [project_key(case, p)])):
                words = key_in_words(case.case, path)
                if key[0] == "common" or not is_named:
                    return words
                whose = part.name if key[0] == "parts" else self.scenarios[int(key[1])].name
                return f"{words} ({whose})"
        if key[0] == "parts":  # a key that it takes from common
            part = self.parts[int(key[1])]
            return f"{key_in_words(next(iter(part.cases.values())).case, key[2:])} ({part.name})"
        return key_text(key)

    def tried(self) -> Trace:
        sheet = Worksheet(recording=False)
        calculate(sheet, self, with_tolerances=False)
        return sheet.trace

    def work(self, sheet: Worksheet) -> None:
        self.method.calculate(sheet, self)

    def _cases(self) -> Iterator[tuple[LoadedPart, LoadedCase]]:
        return ((part, case) for part in self.parts for case in part.cases.values())

    def _with_removals(self, changes: list[Change]) -> tuple[list[Change], list[Statement]]:
        """A change to a part, or to `common`, removes the keys that it excludes.

        A scenario's key goes too, if it set only those.
        """
        removed, cautions = list[KeyPath](), list[Statement]()
        for part in self.parts:
            place = ("parts", part.keys.index)
            own = [(path[2:], value) for path, value in changes if path[:2] == place]
            if own:
                whole, said = with_removals(part.as_given.case, part.keys.opened.data, own)
                removed += ((*place, *path) for path, _ in whole[: -len(own)])
                cautions += (each._replace(subject=part.name) for each in said)
        for each in (key for scenario in self.scenarios for key in scenario.keys):
            targets = [("parts", n, *path) for n, paths in each.targets.items() for path in paths]
            if targets and all(overlap([target], removed) for target in targets):
                removed.append(each.place)
        shared = [path[1:] for path, _ in changes if path[0] == "common"]
        for path, key in removals(value_at(self.parsed.data, ("common",)), shared).items():
            if path[0] == key[0]:  # common may hold both soil and air, for different parts
                removed.append(("common", *path))
                text = f"Since common.{key_text(key)} is set, common.{key_text(path)} is left out."
                cautions.append(Statement(text, kind="excluded-keys-removed"))
        return [*((path, None) for path in removed), *changes], cautions

    def _displaced(self, changed: Sequence[KeyPath]) -> list[KeyPath]:
        """The common keys that no part will take, once each that did has a value of its own."""
        still_taken: dict[KeyPath, bool] = {}
        for keys in (part.keys for part in self.parts):
            for place, shared in keys.sharing.taken.items():
                stays = not overlap([("parts", keys.index, *place)], changed)
                still_taken[shared] = stays or still_taken.get(shared, False)
        return [("common", *key) for key, is_taken in still_taken.items() if not is_taken]


def load_project(source: Source, parsed: Parsed) -> LoadedProject:
    """Raises CaseError with the problems of every part, and what stops the others being worked."""
    if request := choice_in(parsed):
        reader = PartReader(source, parsed, ProjectProblems(source))
        if (parts := [each for each in reader.parts if each]) and all(reader.parts):
            scenarios = list(scenarios_in(reader))
            names = ProjectNames(ProjectCase, parsed.data, source, parts, scenarios)
            return first_valid(parsed, request, names, lambda each: _validated(source, each))
    return _validated(source, parsed)


def _validated(source: Source, parsed: Parsed) -> LoadedProject:
    problems = ProjectProblems(source)
    case = ProjectCase.model_validate(parsed.data, context=source)
    own, givens = list[Problem](), dict[KeyPath, Given]()
    inspect(case, (), own, givens)
    reader = PartReader(source, parsed, problems)
    scenarios = list(scenarios_in(reader))
    for problem in (*own, *unused_keys(reader, scenarios)):
        problems.add(problem, parsed)
    parts = [
        load_part(keys, scenarios, source, reader.opened, problems) for keys in reader.parts if keys
    ]
    if problems:
        work_parts(parts, problems, Worksheet(recording=False), with_tolerances=False, solutions={})
        raise problems.error([each.name for each in scenarios])
    for each in (each for part in parts for each in part.every_case.values()):
        for path, given in each.givens.items():
            givens.setdefault(project_key(each, path), given)
    doubts = tuple(cut_texts(case, parsed.comments))
    return LoadedProject(
        source, parsed, _NAME, load_method(_NAME), case, givens, doubts, parts, scenarios
    )


def calculate(sheet: Worksheet, project: LoadedProject, *, with_tolerances: bool = True) -> None:
    problems = ProjectProblems(project.source)
    worked = work_parts(
        project.parts, problems, sheet, with_tolerances=with_tolerances, solutions=project.solutions
    )
    if problems:
        raise problems.error([each.name for each in project.scenarios])
    for doubt in project.doubts:
        sheet.warn(doubt, kind="doubtful-text")
    Front(sheet, worked, Style(figures=project.case.report.figures)).write()
    for each in (
        *project.change_cautions,
        *about_common(project.parts, value_at(project.parsed.data, ("common",))),
        *about_scenarios(worked, project.scenarios),
    ):
        sheet.trace.warnings.add(each)
    used = set(_used_keys(worked))
    sheet.trace.unused = [p for p in project.givens if p not in used and p[0] != "report"]


def _used_keys(worked: Sequence[WorkedPart]) -> Iterator[KeyPath]:
    for outcome in (outcome for each in worked for outcome in each.outcomes):
        case, idle = outcome.as_worked, set(outcome.trace.unused)
        for path in case.givens.keys() - idle:
            if not overlap([path], outcome.part.keys.solved):
                yield project_key(case, path)


def _in_the_part(case: LoadedCase, keys: Sequence[KeyPath]) -> Iterator[KeyPath]:
    """The part's keys that some of the project's give."""
    for place, origin in case.parsed.origins.items():
        size = len(origin.path)
        yield from ((*place, *key[size:]) for key in keys if key[:size] == origin.path)
