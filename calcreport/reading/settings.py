"""The settings of a case: its words and flags, such as a bonding, as opposed to its quantities."""

from collections.abc import Iterator
from typing import Any

from calcreport.engine.errors import KeyPath
from calcreport.reading.keys import Keys


def settings_at(case: Keys, path: KeyPath) -> Iterator[KeyPath]:
    """The paths of the settings that the case gives at a key, or anywhere beneath it."""
    value: Any = case
    for part in path:
        if isinstance(value, Keys) and part in value.model_fields_set:
            value = getattr(value, str(part))
        elif isinstance(value, list) and isinstance(part, int):
            value = value[part]
        else:
            return
    if isinstance(value, Keys):
        for key in type(value).model_fields:
            if key != "name":
                yield from settings_at(case, (*path, key))
    elif isinstance(value, list) and all(isinstance(each, Keys) for each in value):
        for index in range(len(value)):
            yield from settings_at(case, (*path, index))
    elif isinstance(value[0] if isinstance(value, list) else value, str | int):
        yield path
