"""Which keys of a case a name stands for, where a table's heading or a study names one."""

import difflib
import re
import typing
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from calcreport.engine.errors import CaseError, KeyPath, UnitError, key_text
from calcreport.engine.formula.symbols import NAME
from calcreport.engine.prose import listed
from calcreport.engine.units.unit import Unit
from calcreport.reading.keys import Keys, field_named, unknown_key
from calcreport.reading.text.overrides import (
    CABLE_FILE,
    DUCT_FILL,
    key_in,
    read_path,
    value_at,
    with_value,
)
from calcreport.reading.text.parsed import key_form
from calcreport.reading.values.fields import FileName, Measure, Reader
from calcreport.reading.values.quantities import as_text, unit_in

_FIXED = ("calcreport", "method")
_NOT_INPUTS = (
    *(*_FIXED, "title", "document", "report", "style", "solve", "sweep"),
    *("inputs", "steps", "checks", "plots", "tables", "results", "basis", "assumptions"),
    *("scope", "references", "conclusion", "figures", "attachments"),
)
_USUAL_LABELS = ("name", "type", "description", "source", "file", "model", "unit", "gaps")
_MOST_NAMES_OFFERED = 12


class NotAKey(ValueError):
    """A name leads to nothing that holds a value. `depth` is how many of its parts were known."""

    def __init__(self, message: str, depth: int) -> None:
        super().__init__(message)
        self.depth = depth


@dataclass(frozen=True)
class KeyNames:
    """The keys that a case has, or could be given. `data` includes what its cables' files hold."""

    case: type[Keys]
    data: Any

    def paths(self, name: str) -> list[KeyPath]:
        """Those of `tunnel.length`, `sources[2].depth`, `sources[*].depth` or a custom input."""
        return self.paths_at(read_path(name))

    def paths_at(self, path: KeyPath) -> list[KeyPath]:
        """The same for a name that has been read. A refusal suggests the key that was meant."""
        try:
            return self.resolve(path)
        except NotAKey as error:
            is_unknown = "not known" in str(error)
            if is_unknown and (likely := likely_key(key_text(path), self.case, self.data)):
                raise NotAKey(f"this key is not known. Did you mean {likely}?", len(path)) from None
            raise

    def resolve(self, path: KeyPath) -> list[KeyPath]:
        """The same without that suggestion, which is slow to find."""
        inputs = value_at(self.data, ("inputs",))
        if self._is_input_left_out(path):
            return [("inputs", *path[-1:])]
        if path and isinstance(inputs, dict) and path[0] in inputs:
            path = ("inputs", *path)
        if not path or key_form(path[0]) in _FIXED:
            raise NotAKey("this key cannot be varied", len(path))
        paths = list(_below(self.case, self.data, path, ()))
        try:
            for each in paths:
                with_value(self.data, each, "")
        except CaseError as error:
            raise NotAKey(error.problems[0].message, len(path)) from None
        return paths

    def measure_of(self, key: KeyPath) -> Measure | None:
        """What reads a key that holds one quantity of a fixed kind, or a count."""
        section: type[Keys] | None = self.case
        for part in key:
            if section and (field := section.model_fields.get(str(part))):
                if measures := [each for each in field.metadata if isinstance(each, Measure)]:
                    return measures[0]
                section = section_at(section, str(part))
        return None

    def unit_of(self, key: KeyPath) -> Unit | None:
        """The unit that a key expects or, for a custom input, the one that the case gives it."""
        if measure := self.measure_of(key):
            return measure.unit
        if key[0] != "inputs":
            return None
        value = value_at(self.data, (*key[:2], "value"))
        try:
            return unit_in(as_text(value[0] if value and isinstance(value, list) else value))
        except UnitError:
            return None

    def names_a_file(self, key: KeyPath) -> bool:
        return _names_a_file(self.case, key)

    def lacks(self, key: KeyPath) -> bool:
        return value_at(self.data, (*key, "value")) is None

    def _is_input_left_out(self, path: KeyPath) -> bool:
        """Whether this is a custom input that formulas name, and that `solve.among` gives values to."""
        solve = value_at(self.data, ("solve",))
        formulas = [value_at(self.data, (key,)) for key in ("steps", "checks")]
        return (
            value_at(solve, ("among",)) is not None
            and path == read_path(str(value_at(solve, ("input",))))
            and path[:-1] in ((), ("inputs",))
            and any(path[-1:] == (name,) for name in NAME.findall(str(formulas)) if any(formulas))
        )


def overlap(some: Sequence[KeyPath], others: Sequence[KeyPath]) -> bool:
    """Whether to set some keys is to set any of the others, or a part of one."""
    return any(a[: len(b)] == b[: len(a)] for a in some for b in others)


def items_named(which: str | int, names: Sequence[Any], group: str, depth: int) -> list[int]:
    """The items of a list that an index, `*` or a name stands for. Raises NotAKey if there is none."""
    if which == "*" and names:
        return list(range(len(names)))
    if isinstance(which, int) or which == "*":
        if which in range(len(names)):
            return [int(which)]
        message = f"{group} has no such item; items count from 1"
        if isinstance(which, int) and str(which + 1) in names:
            message += f'. For the one with that name, write {group}["{which + 1}"]'
        raise NotAKey(message, depth)
    wanted = which[1:-1] if which[0] == which[-1] and which[0] in "\"'" else which
    found = [n for n, name in enumerate(names) if name and key_form(name) == key_form(wanted)]
    if len(found) == 1:
        return found
    if found:
        numbers = listed([f"{group}[{n + 1}]" for n in found])
        raise NotAKey(f"{numbers} are each named '{wanted}'; give the number of one", depth)
    known = [f"'{name}'" for name in names if name]
    if len(known) > _MOST_NAMES_OFFERED:
        known[_MOST_NAMES_OFFERED:] = ["others"]
    offer = f"The names are {listed(known)}" if known else "Give its number; items count from 1"
    raise NotAKey(f"{group} has no item named '{wanted}'. {offer}", depth)


def likely_key(name: str, case: type[Keys], data: Any) -> str:
    """The key that a name is nearly, or is the last part of: `Soil resistivity`, or `Length`."""
    inputs = data.get(key_in(data, "inputs"))
    keys: list[str] = [*(inputs if isinstance(inputs, dict) else ()), *_offered_keys(case)]
    wholes = {_letters(key): key for key in reversed(keys)}
    ends = {_letters(key.rpartition(".")[2]): key for key in reversed(keys)}
    letters = _letters(name)[:100]
    if letters in _USUAL_LABELS or letters in map(_letters, case.model_fields.keys() - set(keys)):
        return ""
    if found := wholes.get(letters) or ends.get(letters):
        return found
    close = difflib.get_close_matches(letters, wholes, 1, 0.85)
    close = close or [each for each in wholes if len(letters) > 7 and each.startswith(letters)]
    return wholes[close[0]] if close else ""


def _letters(name: str) -> str:
    return re.sub(r"\[.*?\]|[\W_]", "", name).casefold()


def _offered_keys(case: type[Keys]) -> Iterator[str]:
    unused = tuple(f"{key}." for key in case.unused_keys())
    return (key for key in _every_key(case) if not f"{key}.".replace("[1]", "").startswith(unused))


def _every_key(section: type[Keys], above: str = "") -> Iterator[str]:
    """The keys that can change a result."""
    for key, field in section.model_fields.items():
        if above or key not in _NOT_INPUTS:
            if inner := section_at(section, key):
                yield from _every_key(
                    inner, f"{above}{key}{'[1]' * _holds(field.annotation, list)}."
                )
            else:
                yield above + key


def _below(section: type[Keys], data: Any, rest: KeyPath, done: KeyPath) -> Iterator[KeyPath]:
    if not rest:
        if "value" not in section.model_fields and done[-2:] != DUCT_FILL:
            raise NotAKey("this is a group of keys; name one of them", len(done) - 1)
        yield done
        return
    if done and (done[-1], *map(key_form, rest)) == CABLE_FILE:
        yield (*done, "file")
        return
    key = field_named(section, str(rest[0]))
    if key is None or (key in section.unused_keys() and value_at(data, (key,)) is None):
        raise NotAKey(unknown_key(str(rest[0]), section, has_value=True), len(done))
    field, done, rest = section.model_fields[key], (*done, key), rest[1:]
    data = data.get(key_in(data, key)) if isinstance(data, dict) else None
    inner = section_at(section, key)
    if inner is None or any(isinstance(each, Reader) for each in field.metadata):
        if rest == ("*",) and isinstance(data, list):
            yield from ((*done, n) for n in range(len(data)))
            return
        if len(rest) == 1 and inner is None and _holds(field.annotation, dict):
            yield (*done, *rest)  # a name that the user chooses, as in load.rows.Feeder
            return
        if not all(isinstance(part, int) or part in ("value", "source") for part in rest):
            raise NotAKey(f"{key} holds a value, and has no keys below it", len(done))
        yield (*done, *rest)
    elif rest and (_holds(field.annotation, list) or _holds(field.annotation, dict)):
        for each in _items_chosen(data, rest[0], done):
            below, item = rest[1:], data[each]
            if below and (isinstance(below[0], int) or below[0] == "*"):  # a custom input's list
                below, item = ("value", *below), item if isinstance(item, dict) else {"value": item}
            yield from _below(inner, item, below, (*done, each))
    else:
        yield from _below(inner, data, rest, done)


def _items_chosen(items: Any, which: str | int, path: KeyPath) -> Sequence[str | int]:
    if isinstance(items, list):
        names = [value_at(each, ("name",)) for each in items]
        return items_named(which, names, str(path[-1]), len(path))
    if isinstance(items, dict) and (chosen := [each for each in items if which in (each, "*")]):
        return chosen
    raise NotAKey(f"{path[-1]} has no such item; items count from 1", len(path))


def parts_of(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in typing.get_args(annotation):
        yield from parts_of(argument)


@cache
def section_at(section: type[Keys], key: str) -> type[Keys] | None:
    """The group of keys that a key holds, or that each of its items is."""
    parts = parts_of(section.model_fields[key].annotation)
    return next((p for p in parts if isinstance(p, type) and issubclass(p, Keys)), None)


def _names_a_file(section: type[Keys], key: KeyPath) -> bool:
    field = section.model_fields.get(str(key[0])) if key else None
    if field is None:  # the number or the name of an item
        return bool(key) and _names_a_file(section, key[1:])
    if inner := section_at(section, str(key[0])):
        return key == CABLE_FILE or _names_a_file(inner, key[1:])
    return any(isinstance(p, FileName) for p in (*field.metadata, *parts_of(field.annotation)))


def _holds(annotation: Any, container: type) -> bool:
    return any(typing.get_origin(part) is container for part in parts_of(annotation))


def split_heading(heading: str) -> tuple[str, str]:
    """The name and the unit of `tunnel.length [m]` or `tunnel.length (m)`."""
    name = r"(?:\[[^\]]*\]|[^\[])+?"  # an item's name, in square brackets, may hold round ones
    found = re.fullmatch(rf"({name})\s*(?:\[([^\[\]]*)\]|\((.*)\))", heading, re.DOTALL)
    if not found or re.fullmatch(r"\s*(\d+|\*)\s*", found[2] or ""):
        return heading, ""
    return found[1], (found[2] or found[3] or "").strip()
