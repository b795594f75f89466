"""Where a key that a scenario, a row or a study sets applies, and what else it changes."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from calcreport.case.exclusions import EXCLUDES, displaced_by
from calcreport.case.keys import InstallationKeys
from calcreport.engine.errors import KeyPath, key_text
from calcreport.engine.prose import listed
from calcreport.engine.trace.statements import Statement
from calcreport.reading.key_names import KeyNames, NotAKey, overlap, section_at
from calcreport.reading.key_words import key_in_words
from calcreport.reading.keys import Keys, field_named
from calcreport.reading.text.overrides import value_at
from calcreport.reading.text.parsed import key_form, path_form

Change = tuple[KeyPath, Any]  # a key and its new value, which is None to remove it


@dataclass(frozen=True)
class InstallationNames(KeyNames):
    """A name stands for the same thing in the listed circuits, and for a backfill by either key."""

    def resolve(self, path: KeyPath) -> list[KeyPath]:
        if respelt := self._other_backfill(path):
            with suppress(NotAKey):  # only the top-level backfill has a lateral offset
                return self._in_each_place(respelt)
        return self._in_each_place(path)

    def _in_each_place(self, path: KeyPath) -> list[KeyPath]:
        places: list[KeyPath] = [("circuits", n) for n in self._circuits_with(path)]
        resolve = super().resolve
        return [each for place in places or [()] for each in resolve((*place, *path))]

    def _other_backfill(self, path: KeyPath) -> KeyPath:
        """The same key of the backfill that the case has, if it has that under the other name."""
        form = path_form(path)
        if value_at(self.data, ("backfill",)) is not None:
            return path[1:] if form[:2] == ("layout", "backfill") else ()
        holders = (self.data, *_circuits_of(self.data))
        is_in_a_layout = any(value_at(each, ("layout", "backfill")) for each in holders)
        return ("layout", *path) if is_in_a_layout and form[:1] == ("backfill",) else ()

    def _circuits_with(self, path: KeyPath) -> list[int]:
        """The listed circuits that a key stands for. There are none if it is the case's own."""
        circuits, section = _circuits_of(self.data), section_at(self.case, "circuits")
        key = field_named(section, str(path[0])) if section and circuits and path else None
        if not (section and key and key in self.case.model_fields):
            return []
        is_group = section_at(section, key) is not None
        if is_group and len(path) == 1:
            return []  # the name of a group alone may be a label in a schedule

        def having(group: KeyPath) -> list[int]:
            return [n for n, each in enumerate(circuits) if value_at(each, group) is not None]

        owners = having((key,))
        is_inherited = key not in EXCLUDES["circuits"] and len(owners) < len(circuits)
        if is_inherited and (not is_group or value_at(self.data, (key,)) is not None):
            return []  # the case's own serves the other circuits
        if len(circuits) == 1:
            return [0]
        return having(path[:-1] or path) or owners


def names_in(section: type[Keys], data: Any) -> KeyNames:
    """The keys of a case. `data` includes what its cables' files hold."""
    is_installation = issubclass(section, InstallationKeys)
    return InstallationNames(section, data) if is_installation else KeyNames(section, data)


def with_removals(
    case: Keys, data: Any, changes: Iterable[Change]
) -> tuple[list[Change], list[Statement]]:
    """Some changes, after the removal of the keys that they exclude, and the cautions on them."""
    changes = list(changes)
    if not isinstance(case, InstallationKeys):
        return changes, []
    keys = [path for path, value in changes if value is not None]
    removed = removals(data, keys)
    cautions = [*_of_removals(case, removed), *_of_circuits_not_reached(case, data, keys)]
    return [*((path, None) for path in removed), *changes], cautions


def removals(data: Any, keys: Sequence[KeyPath]) -> dict[KeyPath, KeyPath]:
    """Each key that must go, with the key that excludes it.

    If both are set together, both stay, so that the case is refused.
    """
    found = ((path, key) for key in keys for path in displaced_by(key, data))
    return {path: key for path, key in found if not overlap([path], keys)}


def _of_removals(case: Keys, removed: dict[KeyPath, KeyPath]) -> Iterator[Statement]:
    for key in dict.fromkeys(removed.values()):
        paths = [path for path, cause in removed.items() if cause == key]
        names = listed([f"“{key_in_words(case, path)}”" for path in paths])
        yield Statement(
            f"Since {key_text(key)} is set, the calculation leaves out {names}.",
            advice=f"That key excludes {listed([key_text(path) for path in paths])}.",
            kind="excluded-keys-removed",
        )


def _of_circuits_not_reached(
    case: InstallationKeys, data: Any, keys: Sequence[KeyPath]
) -> Iterator[Statement]:
    """A top-level cable, system or load serves only the circuits that have none of their own."""
    for key in keys:
        for n, circuit in enumerate(_circuits_of(data)):
            own = ("circuits", n, *key)
            if value_at(circuit, key[:1]) is not None and not overlap([own], keys):
                yield Statement(
                    f"The change of “{key_in_words(case, key)}” does not apply to "
                    f"{value_at(circuit, ('name',)) or f'circuit {n + 1}'}, which has its own "
                    f"{key_form(key[0]).replace('_', ' ')}.",
                    advice=f"To change that too, set {key_text(own)}.",
                    kind="change-misses-circuit",
                )


def _circuits_of(data: Any) -> list[Any]:
    circuits = value_at(data, ("circuits",))
    return circuits if isinstance(circuits, list) else []
