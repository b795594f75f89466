"""A part as validated cases: as it is given, and in each scenario."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from calcreport.case.changes import removals
from calcreport.case.loading import LoadedCase, changed_keys, load
from calcreport.engine.errors import KeyPath
from calcreport.project.parts import AssembledPart
from calcreport.project.problems import ProjectProblems
from calcreport.project.scenarios import Scenario, SetKey, changes_to
from calcreport.reading.text.overrides import value_at
from calcreport.reading.text.parsed import KeyOrigin, Parsed, path_form
from calcreport.reading.text.source import Source


@dataclass
class LoadedPart:
    """Scenarios go by name, which is "" in a project that has none. A refused case is left out."""

    keys: AssembledPart
    base: LoadedCase | None = None  # before any scenario
    cases: dict[str, LoadedCase] = field(default_factory=dict)
    changes: dict[str, dict[KeyPath, SetKey]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.keys.name

    @property
    def as_given(self) -> LoadedCase:
        """The `base` of a part that was not refused."""
        assert self.base
        return self.base

    @property
    def every_case(self) -> dict[str, LoadedCase]:
        return ({"": self.base} if self.base else {}) | self.cases


def load_part(
    keys: AssembledPart,
    scenarios: Sequence[Scenario],
    source: Source,
    project: Parsed,
    problems: ProjectProblems,
) -> LoadedPart:
    part = LoadedPart(keys)
    with problems.gathered(keys.typed, keys.name):
        part.base = load(source, keys.typed)
    for scenario in scenarios or [Scenario("")]:
        changes, clashes = changes_to(keys, scenario)
        part.changes[scenario.name] = changes
        for problem in clashes:
            problems.add(problem, project)
        values = [(path, key.value) for path, key in changes.items()]
        origins = {path_form(path): KeyOrigin(project, key.place) for path, key in changes.items()}
        for medium in _media_entered(keys, changes):
            if shared := value_at(project.data, ("common", medium)):
                values.insert(0, ((medium,), shared))
                origins[medium,] = KeyOrigin(project, ("common", medium))
        with problems.gathered(keys.typed, keys.name, scenario.name):
            if part.base:
                part.cases[scenario.name] = part.base.changed(values, origins)
            elif changes:  # to report any further problems
                values[:0] = ((path, None) for path in removals(keys.opened.data, list(changes)))
                load(source, changed_keys(keys.typed, values, origins))
    return part


def _media_entered(keys: AssembledPart, paths: Iterable[KeyPath]) -> set[str]:
    """A part that a scenario moves to another medium takes that medium's common keys."""
    named = {str(path[0]) for path in paths}
    return {each for each in named & {"soil", "air"} if keys.value_at((each,)) is None}


def project_key(case: LoadedCase, path: KeyPath) -> KeyPath:
    """The key of the project that gives one of a part's."""
    origin = case.parsed.origin_of(path)
    assert origin  # a part has one for all its keys
    return origin.path
