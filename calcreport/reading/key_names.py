"""Which keys of a case a name stands for, where a table's heading or a study names one."""

import difflib
import re
import typing
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from calcreport.engine.errors import CaseError, KeyPath, UnitError
from calcreport.engine.formula.symbols import NAME
from calcreport.engine.units.unit import Unit
from calcreport.reading.keys import Keys, field_named, unknown_key
from calcreport.reading.text.overrides import CABLE_FILE, key_in, read_path, value_at, with_value
from calcreport.reading.text.parsed import key_form
from calcreport.reading.values.fields import FileName, Measure, Reader
from calcreport.reading.values.quantities import as_text, unit_in

_FIXED = ("calcreport", "method")
_NOT_INPUTS = (
    *(*_FIXED, "title", "document", "report", "style", "solve", "sweep"),
    *("inputs", "steps", "checks", "plots", "tables", "results", "basis", "assumptions"),
    *("scope", "references", "conclusion", "figures", "attachments"),
)
_USUAL_LABELS = ("name", "type", "description", "source", "file", "model")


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
        path, inputs = read_path(name), value_at(self.data, ("inputs",))
        if self._is_input_left_out(path):
            return [("inputs", *path[-1:])]
        if path and isinstance(inputs, dict) and path[0] in inputs:
            path = ("inputs", *path)
        if not path or key_form(path[0]) in _FIXED:
            raise NotAKey("this key cannot be varied", len(path))
        try:
            paths = list(_below(self.case, self.data, path, ()))
        except NotAKey as error:
            if "not known" in str(error) and (likely := likely_key(name, self.case, self.data)):
                raise NotAKey(f"this key is not known. Did you mean {likely}?", len(path)) from None
            raise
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
        if "value" not in section.model_fields:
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
        items = dict(enumerate(data)) if isinstance(data, list) else data
        items = items if isinstance(items, dict) else {}
        chosen = [each for each in items if rest[0] in (each, "*")]
        if not chosen:
            raise NotAKey(f"{key} has no such item; items count from 1", len(done))
        for each in chosen:
            below, item = rest[1:], items[each]
            if below and (isinstance(below[0], int) or below[0] == "*"):  # a custom input's list
                below, item = ("value", *below), item if isinstance(item, dict) else {"value": item}
            yield from _below(inner, item, below, (*done, each))
    else:
        yield from _below(inner, data, rest, done)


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
    found = re.fullmatch(r"(.+?)\s*(?:\[([^\[\]]*)\]|\((.*)\))", heading, re.DOTALL)
    if not found or re.fullmatch(r"\s*(\d+|\*)\s*", found[2] or ""):
        return heading, ""
    return found[1], (found[2] or found[3] or "").strip()
