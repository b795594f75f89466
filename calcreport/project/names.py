"""The keys of a project, as a table's heading or a study names them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from calcreport.engine.errors import KeyPath, key_text
from calcreport.engine.units.unit import Unit
from calcreport.project.parts import AssembledPart
from calcreport.project.scenarios import Scenario, holds, paths_in, with_part_index
from calcreport.reading.common.case import Case
from calcreport.reading.included import with_cable_files
from calcreport.reading.key_names import KeyNames, NotAKey, items_named, likely_key
from calcreport.reading.keys import Keys, field_named
from calcreport.reading.text.overrides import CABLE_FILE, read_path, value_at
from calcreport.reading.text.parsed import Parsed, key_form, path_form
from calcreport.reading.text.source import Source
from calcreport.reading.values.fields import Measure


@dataclass(frozen=True)
class ProjectNames(KeyNames):
    """Such as `common.soil.resistivity`, `parts[Drill].layout.depth` or `scenarios[1].set.…`."""

    source: Source
    parts: Sequence[AssembledPart]
    scenarios: Sequence[Scenario]

    def paths(self, name: str) -> list[KeyPath]:
        path = read_path(name)
        group = key_form(path[0]) if path else ""
        if group == "common" and path[1:]:
            return self._in_common(path[1:])
        if group == "parts" and path[2:]:
            return self._in_parts(path[1], path[2:])
        if group == "scenarios" and path[3:] and key_form(path[2]) == "set":
            return self._in_scenarios(path[1], path[3:])
        if group == "common":
            raise NotAKey("this is a group of keys; name one of them", 0)
        if path and not field_named(self.case, str(path[0])):
            self._refuse_a_key_of_parts(name)
        return super().paths(name)

    def measure_of(self, key: KeyPath) -> Measure | None:
        found = (names.measure_of(path) for names, path in self._meant(key))
        return next(filter(None, found), None)

    def lacks(self, key: KeyPath) -> bool:
        return key[0] != "scenarios" and all(names.lacks(path) for names, path in self._meant(key))

    def unit_of(self, key: KeyPath) -> Unit | None:
        return next(filter(None, (names.unit_of(path) for names, path in self._meant(key))), None)

    def names_a_file(self, key: KeyPath) -> bool:
        return any(names.names_a_file(path) for names, path in self._meant(key))

    @property
    def _titles(self) -> list[str]:
        return [part.name for part in self.parts]

    def _meant(self, key: KeyPath) -> Iterator[tuple[KeyNames, KeyPath]]:
        """The keys of a single case that one of the project's stands for."""
        if key[0] == "common":
            yield from ((names, key[1:]) for names in self._common())
        elif key[0] == "parts":
            yield self.parts[int(key[1])].names, key[2:]
        elif key[0] == "scenarios":
            for each in (k for k in self.scenarios[int(key[1])].keys if k.place == key):
                for index, paths in each.targets.items():
                    yield from ((self.parts[index].names, path) for path in paths)
        else:
            yield KeyNames(self.case, self.data), key

    def _common(self) -> Iterator[KeyNames]:
        """`common`, as each kind of part would read it."""
        typed = Parsed(value_at(self.data, ("common",)) or {})
        for section in sections_of(self.parts):
            yield KeyNames(section, with_cable_files(section, typed, self.source).data)

    def _in_common(self, path: KeyPath) -> list[KeyPath]:
        errors = []
        for names in self._common():
            try:
                return [("common", *each) for each in _inputs_among(names.paths_at(path))]
            except NotAKey as error:
                errors.append(error)
        deepest = max(errors, key=lambda error: error.depth)
        raise NotAKey(str(deepest).replace("Did you mean ", "Did you mean common."), 1)

    def _in_parts(self, which: str | int, path: KeyPath) -> list[KeyPath]:
        chosen = [self.parts[n] for n in items_named(which, self._titles, "parts", 1)]
        if path_form(path) == ("name",):
            return [("parts", part.index, "name") for part in chosen]
        if which == "*":
            found = [(p, each) for p in chosen for each in paths_in(p, path) if holds(p, each)]
            if not found:
                raise NotAKey("no part has this key", 2)
        else:
            found = [(chosen[0], each) for each in _of_one_part(chosen[0], path)]
        for part, each in found:
            _refuse_a_piece_of_common(part, each)
        return [("parts", part.index, *each) for part, each in found]

    def _in_scenarios(self, which: str | int, path: KeyPath) -> list[KeyPath]:
        chosen = items_named(which, [each.name for each in self.scenarios], "scenarios", 1)
        keys = [(key.path, key.place) for n in chosen for key in self.scenarios[n].keys]
        path = with_part_index(path, self._titles)
        found = [place for name, place in keys if name == path]
        found = found or [place for name, place in keys if path_form(name) == path_form(path)]
        if not found:
            raise NotAKey("no such scenario sets this key", 2)
        return found

    def _refuse_a_key_of_parts(self, name: str) -> None:
        """It must not pass for a label, or every row would be worked without it."""
        for part in self.parts:
            key = likely_key(name, part.section, part.opened.data)
            with suppress(NotAKey):
                key = key_text(part.names.paths(name)[0])
            if key:
                raise NotAKey(
                    f"in a project, name it as common.{key} or as parts[{part.index + 1}].{key}", 1
                )


def sections_of(parts: Sequence[AssembledPart]) -> list[type[Keys]]:
    """The kinds of part, each of which takes from `common`."""
    return list(dict.fromkeys(part.section for part in parts))


def _of_one_part(part: AssembledPart, path: KeyPath) -> list[KeyPath]:
    try:
        return _inputs_among(part.names.paths_at(path))
    except NotAKey as error:
        meant = f"Did you mean parts[{part.index + 1}]."
        raise NotAKey(str(error).replace("Did you mean ", meant), 2) from None


def _inputs_among(paths: list[KeyPath]) -> list[KeyPath]:
    if any(path[0] in Case.model_fields for path in paths):
        raise NotAKey("this key cannot be varied", 2)
    return paths


def _refuse_a_piece_of_common(part: AssembledPart, path: KeyPath) -> None:
    """To give a part one key of a cable would take the rest of the common cable from it."""
    shared = part.common_key(path)
    if shared is None or path[-2:] == CABLE_FILE:
        return
    is_described = path[0] == "inputs" and isinstance(value_at(part.typed.data, path), dict)
    if path not in part.sharing.taken or is_described:
        raise NotAKey(
            f"the part '{part.name}' takes the whole of this from common. Name "
            f"common.{key_text(shared)}, or give the part its own",
            2,
        )
