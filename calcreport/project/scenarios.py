"""What each scenario sets, and in which parts."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from calcreport.case.exclusions import EXCLUDES, displaced_by
from calcreport.engine.errors import KeyPath, Problem
from calcreport.project.keys import MOST_SCENARIOS, NAME
from calcreport.project.parts import AssembledPart, PartReader
from calcreport.reading.common.case import Case
from calcreport.reading.key_names import NotAKey, items_named, overlap
from calcreport.reading.keys import field_named
from calcreport.reading.text.overrides import DUCT_FILL, overrides_in, read_path, value_at
from calcreport.reading.text.parsed import key_form


@dataclass(frozen=True)
class SetKey:
    """One entry of a scenario's `set`."""

    name: str  # as typed
    path: KeyPath  # the same, with a part's index in place of its name
    value: Any
    place: KeyPath  # in the project
    targets: dict[int, list[KeyPath]]  # the keys that it sets, by the index of their part

    @property
    def precedence(self) -> int:
        """A key for one part prevails over one for many."""
        if not group_of(self.path):
            return 0
        return 2 if is_for_one_part(self.path) else 1


@dataclass(frozen=True)
class Scenario:
    name: str
    keys: Sequence[SetKey] = ()


def scenarios_in(reader: PartReader) -> Iterator[Scenario]:
    """As far as they can be read. The validation of the project's keys reports the rest."""
    parts, listed = list(filter(None, reader.parts)), value_at(reader.opened.data, ("scenarios",))
    for n, scenario in enumerate(listed[:MOST_SCENARIOS] if isinstance(listed, list) else ()):
        name, values = "", value_at(scenario, ("set",))
        with suppress(ValueError):
            name = NAME.read(value_at(scenario, ("name",)))
        entries = list(overrides_in(values if isinstance(values, dict) else {}))
        names = [".".join(map(str, each.written_at)) for each in entries]
        paths = [with_part_index(read_path(each), reader.titles) for each in names]
        keys = []
        for typed, path, (_, value, at) in zip(names, paths, entries, strict=True):
            # A scenario that sets both soil and air does not mean to move a part between them.
            may_switch = value is not None and not any(_excludes(path, each) for each in paths)
            targets = _targets(path, parts, may_switch=may_switch)
            keys.append(SetKey(typed, path, value, ("scenarios", n, "set", *at), targets))
        yield Scenario(name or f"Scenario {n + 1}", keys)


def changes_to(
    part: AssembledPart, scenario: Scenario
) -> tuple[dict[KeyPath, SetKey], list[Problem]]:
    """The part's keys that a scenario sets, and a problem for each that it sets twice."""
    changes, problems = dict[KeyPath, SetKey](), list[Problem]()
    for key in sorted(scenario.keys, key=lambda each: each.precedence):
        for path in key.targets.get(part.index, ()):
            for other in (changes[each] for each in changes if overlap([each], [path])):
                if other.precedence == key.precedence:
                    problems.append(Problem(key.place, f"this sets the same key as {other.name}"))
            excluded = list(displaced_by(path, part.opened.data))
            changes = {
                each: other
                for each, other in changes.items()
                if other.precedence == key.precedence or not overlap([each], excluded)
            }
            changes[path] = key
    return changes, problems


def paths_in(part: AssembledPart, path: KeyPath) -> list[KeyPath]:
    """The keys of a part that a name stands for, whether or not it has values for them."""
    is_input = value_at(part.opened.data, ("inputs", *path[:1])) is not None
    if path and (is_input or not field_named(Case, str(path[0]))):
        with suppress(NotAKey):
            return part.names.resolve(path)
    return []


def holds(part: AssembledPart, path: KeyPath) -> bool:
    """Whether a part has a value for a key. A duct that names no fill is filled with air."""
    return part.value_at(path[:-1] if path[-2:] == DUCT_FILL else path) is not None


def with_part_index(path: KeyPath, titles: Sequence[str]) -> KeyPath:
    """An unknown name stays as it is, so that it matches no part."""
    if group_of(path) == "parts" and path[1:2] not in ((), ("*",)):
        with suppress(NotAKey):
            return ("parts", *items_named(path[1], titles, "parts", 1), *path[2:])
    return path


def group_of(path: KeyPath) -> str:
    """`common` or `parts`, if a key starts with one of those."""
    first = key_form(path[0]) if path else ""
    return first if first in ("common", "parts") else ""


def is_for_one_part(path: KeyPath) -> bool:
    return group_of(path) == "parts" and path[1:2] != ("*",)


def below_its_group(path: KeyPath) -> KeyPath:
    return path[{"common": 1, "parts": 2, "": 0}[group_of(path)] :]


def _excludes(path: KeyPath, other: KeyPath) -> bool:
    return any(key in EXCLUDES.get(key_form(group), ()) for group in path[:1] for key in other[:1])


def _targets(
    path: KeyPath, parts: Sequence[AssembledPart], *, may_switch: bool
) -> dict[int, list[KeyPath]]:
    """A key for many parts is set where it has a value.

    If it has a value in no part, it is set in those that have a key which it excludes.
    """
    if is_for_one_part(path):
        parts = [part for part in parts if path[1:2] == (part.index,)]
    found = [(part, key) for part in parts for key in paths_in(part, below_its_group(path))]
    if group_of(path) == "common":
        found = [(part, key) for part, key in found if holds(part, key) and part.common_key(key)]
    elif not is_for_one_part(path):
        held = [(part, key) for part, key in found if holds(part, key)]
        if may_switch and not held:
            held = [(part, key) for part, key in found if _switches(part, key, parts)]
        found = held
    targets: dict[int, list[KeyPath]] = {}
    for part, key in found:
        if not overlap([key], part.solved):
            targets.setdefault(part.index, []).append(key)
    return targets


def _switches(part: AssembledPart, key: KeyPath, parts: Sequence[AssembledPart]) -> bool:
    """A key of the air is meant for the parts in air, if there are any, and likewise for the soil."""
    in_its_group = [each.index for each in parts if holds(each, key[:1])]
    is_meant = part.index in in_its_group or not in_its_group
    return is_meant and any(displaced_by(key, part.opened.data))
