"""What each scenario sets, and in which parts."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from calcreport.engine.errors import KeyPath, Problem, key_text
from calcreport.project.keys import MOST_SCENARIOS, NAME
from calcreport.project.parts import AssembledPart
from calcreport.reading.common.case import Case
from calcreport.reading.key_names import NotAKey, overlap
from calcreport.reading.keys import field_named
from calcreport.reading.text.overrides import overrides_in, read_path, value_at
from calcreport.reading.text.parsed import key_form


@dataclass(frozen=True)
class SetKey:
    """One entry of a scenario's `set`."""

    name: str
    value: Any
    place: KeyPath  # in the project

    @property
    def precedence(self) -> int:
        """A key for one part prevails over one for many."""
        path = read_path(self.name)
        if not path or key_form(path[0]) not in ("common", "parts"):
            return 0
        return 2 if path[1:2] and isinstance(path[1], int) else 1


@dataclass(frozen=True)
class Scenario:
    name: str
    keys: Sequence[SetKey] = ()


def scenarios_in(project: dict[str, Any]) -> Iterator[Scenario]:
    """As far as they can be read, since the project's keys report what cannot."""
    listed = value_at(project, ("scenarios",))
    for n, keys in enumerate(listed[:MOST_SCENARIOS] if isinstance(listed, list) else ()):
        name, values = "", value_at(keys, ("set",))
        with suppress(ValueError):
            name = NAME.read(value_at(keys, ("name",)))
        yield Scenario(
            name or f"Scenario {n + 1}",
            [
                SetKey(".".join(map(str, at)), value, ("scenarios", n, "set", *at))
                for _, value, at in overrides_in(values if isinstance(values, dict) else {})
            ],
        )


def changes_to(
    part: AssembledPart, scenario: Scenario
) -> tuple[dict[KeyPath, SetKey], list[Problem]]:
    """The part's keys that a scenario sets, and the faults of setting one twice."""
    changes, problems = dict[KeyPath, SetKey](), list[Problem]()
    for key in sorted(scenario.keys, key=lambda each: each.precedence):
        for path in paths_set(part, key.name):
            for other in (changes[each] for each in changes if overlap([each], [path])):
                if other.precedence == key.precedence:
                    problems.append(Problem(key.place, f"this sets the same key as {other.name}"))
            changes[path] = key
    return changes, problems


def paths_set(part: AssembledPart, name: str) -> list[KeyPath]:
    """None for a key that the part lacks, or solves for, unless it is the part's by number."""
    path = read_path(name)
    group = key_form(path[0]) if path else ""
    if group == "parts" and path[1:2] not in ((part.index,), ("*",)):
        return []
    is_own = group == "parts" and path[1] != "*"
    found = paths_in(part, below_its_group(path), must_have=not is_own)
    return [
        each
        for each in found
        if not overlap([each], part.solved) and (group != "common" or part.common_key(each))
    ]


def paths_in(part: AssembledPart, path: KeyPath, *, must_have: bool) -> list[KeyPath]:
    """A cable's key also stands for that of each circuit which took the common cable."""
    data, first = part.opened.data, path[:1]
    is_input = bool(path) and value_at(data, ("inputs", *first)) is not None
    if not path or (not is_input and field_named(Case, str(path[0]))):
        return []
    named = [path] if is_input or not must_have or value_at(data, first) is not None else []
    named += [
        (*place, *path[1:])
        for place, shared in part.sharing.taken.items()
        if place != shared and shared == (key_form(path[0]),)
    ]
    found: list[KeyPath] = []
    for each in named:
        with suppress(NotAKey):
            found += part.names.paths(key_text(each))
    return [each for each in found if not must_have or part.value_at(each) is not None]


def below_its_group(path: KeyPath) -> KeyPath:
    return path[{"common": 1, "parts": 2}.get(key_form(path[0]), 0) :] if path else path
