"""Changing one key of a case, named as in messages: `tunnel.length` or `sources[2].depth`."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from calcreport.engine.errors import KeyPath, refuse
from calcreport.reading.text.parsed import NAMED_ITEMS, key_form, key_or_item, path_form

CABLE_FILE = ("cable", "file")
DUCT_FILL = ("duct", "fill")  # a group of keys, or the word "water"

# What stands in square brackets, with or without quotes, or else the text between two dots.
_PATH_PART = re.compile(r"""\[\s*("[^"]*"|'[^']*')\s*\]|\[([^\[\]]*)\]|([^.\[\]]+)""")


class Override(NamedTuple):
    path: KeyPath
    value: Any
    written_at: KeyPath


def read_path(text: str) -> KeyPath:
    """An item of a list is `[2]` or `.2`, counting from 1, or `[its name]`.

    A name keeps its quotes, so that `["2"]` is never taken for a number.
    """
    parts = ("".join(groups).strip() for groups in _PATH_PART.findall(text))
    return tuple(key_or_item(part) for part in parts if part)


def key_in(data: Mapping[str, Any], name: str) -> str:
    """A key as this mapping spells it."""
    if name in data:
        return name
    return next((key for key in data if key_form(key) == key_form(name)), name)


def value_at(data: Any, path: KeyPath) -> Any:
    """What a case's data holds at a path, or None."""
    for done, part in enumerate(path):
        if isinstance(part, int):
            data = data.get(key_in(data, "value")) if isinstance(data, dict) else data
            data = data[part] if isinstance(data, list) and 0 <= part < len(data) else None
        elif isinstance(data, dict):
            data = data.get(_spelt(data, path, done))
        elif part != "value":  # a quantity may be written as its value alone
            return None
    return data


def with_values(data: Any, changes: Iterable[tuple[KeyPath, Any]]) -> Any:
    """A cable's file is chosen first, so that the other changes apply to that cable."""
    for path, value in sorted(changes, key=lambda change: change[0][-2:] != CABLE_FILE):
        data = with_value(data, path, value)
    return data


def with_value(data: Any, path: KeyPath, value: Any) -> Any:
    """A copy of a case's data with one value set. What is unchanged is shared, not copied."""
    return _with_value(data, path, value, 0, is_beside_a_file=False)


def overrides_in(data: Mapping[str, Any], path: KeyPath = ()) -> Iterator[Override]:
    """Each value of some nested keys, such as those beside a `file`. A number names an item."""
    for key in sorted(data, key=lambda each: key_form(each) != "file"):
        here, value = (*path, key), data[key]
        if isinstance(value, dict) and not _is_one_value(here, value):
            yield from overrides_in(value, here)
        else:
            yield Override(path_form(here), value, here)


def without(data: Any, path: KeyPath) -> Any:
    """A copy of some data that lacks one key, which is spelt as the data has it."""
    key, below = path[0], path[1:]
    if isinstance(key, int):
        return [*data[:key], without(data[key], below), *data[key + 1 :]]
    return {k: without(v, below) if k == key else v for k, v in data.items() if k != key or below}


def _is_one_value(path: KeyPath, group: Mapping[str, Any]) -> bool:
    """A quantity with its source, or a cable that is described afresh."""
    keys = set(map(key_form, group))
    is_sized = all(value_at(group, ("conductor", key)) for key in ("material", "area"))
    is_whole = "cores" in keys and ("max_temperature" in keys or is_sized)
    return "value" in keys or (path_form(path)[-1] == "cable" and is_whole)


def _with_value(data: Any, path: KeyPath, value: Any, done: int, *, is_beside_a_file: bool) -> Any:
    if done == len(path):
        if isinstance(data, dict) and isinstance(value, str):
            key = key_in(data, "value")
            if key in data or path[-2:-1] == ("inputs",):
                # The old source does not vouch for the new value.
                return {k: v for k, v in data.items() if key_form(k) != "source"} | {key: value}
        return value
    part = path[done]
    if not is_beside_a_file and _may_be_a_file(path, done) and isinstance(data, dict):
        is_beside_a_file = key_in(data, "file") in data
        if not is_beside_a_file and path[done - 1 :] == CABLE_FILE:
            return {"file": value}  # the keys of the cable that it replaces must not override it

    def below(inner: Any, steps: int = 1) -> Any:
        return _with_value(inner, path, value, done + steps, is_beside_a_file=is_beside_a_file)

    if isinstance(part, int):
        if isinstance(data, list) and 0 <= part < len(data):
            return [*data[:part], below(data[part]), *data[part + 1 :]]
        if isinstance(data, dict) and (key := key_in(data, "value")) in data:
            return data | {key: below(data[key], 0)}
        if not (is_beside_a_file and isinstance(data, dict | None)):
            raise refuse(path[: done + 1], "the case has no such item; items count from 1")
        key = str(part + 1)  # the list is in the file
    elif part == "value" and not (isinstance(data, dict) and not _is_numbered(data)):
        return below(data)  # a quantity written as its value alone
    elif isinstance(data, str) and path[:done][-2:] == DUCT_FILL:
        return {part: below(None)}
    elif isinstance(data, dict | None):
        key = _spelt(data or {}, path, done)
    else:
        raise refuse(path[: done + 1], "the case has no group of keys here")
    return (data or {}) | {key: below((data or {}).get(key))}


def _may_be_a_file(path: KeyPath, done: int) -> bool:
    return done > 0 and (path[done - 1] == "cable" or (done == 2 and path[0] == "parts"))


def _is_numbered(data: Mapping[str, Any]) -> bool:
    return bool(data) and all(isinstance(key_or_item(key), int) for key in data)


def _spelt(data: Mapping[str, Any], path: KeyPath, done: int) -> str:
    name = str(path[done])
    return name if done and path[done - 1] in NAMED_ITEMS else key_in(data, name)
