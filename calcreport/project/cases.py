"""A part as validated cases: as it is given, and in each scenario."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from calcreport.case.loading import LoadedCase, changed_keys, load
from calcreport.engine.errors import KeyPath
from calcreport.project.parts import AssembledPart
from calcreport.project.problems import ProjectProblems
from calcreport.project.scenarios import Scenario, SetKey, changes_to
from calcreport.reading.text.parsed import KeyOrigin, Parsed, path_form
from calcreport.reading.text.source import Source


@dataclass
class LoadedPart:
    """Scenarios go by name, which is "" in a project that has none. A faulty case is left out."""

    keys: AssembledPart
    base: LoadedCase | None = None  # before any scenario
    cases: dict[str, LoadedCase] = field(default_factory=dict)
    changes: dict[str, dict[KeyPath, SetKey]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.keys.name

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
        with problems.gathered(keys.typed, keys.name, scenario.name):
            if part.base:
                part.cases[scenario.name] = part.base.changed(values, origins)
            elif changes:  # for any more faults
                load(source, changed_keys(keys.typed, values, origins))
    return part


def project_key(case: LoadedCase, path: KeyPath) -> KeyPath:
    """The key of the project that gives one of a part's."""
    origin = case.parsed.origin_of(path)
    assert origin  # a part has one for all its keys
    return origin.path
