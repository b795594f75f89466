"""A case given as a dict. It is written as a case file, so that its note can carry it."""

import datetime
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import yaml

from calcreport.engine.errors import KeyPath, UnitError, refuse
from calcreport.reading.text.source import Source
from calcreport.reading.text.yaml_text import DEEPEST_NESTING
from calcreport.reading.values.quantities import as_text, is_pint_quantity

IN_MEMORY = ""  # the name of a case that has no file, and so no lines to point to


def source_of(case: Mapping[str, Any]) -> Source:
    """Files that the case names are looked for in the current folder."""
    return Source(IN_MEMORY, dump(_plain(case, ())), Path.cwd())


def dump(data: Any) -> bytes:
    return yaml.safe_dump(data, allow_unicode=True, sort_keys=False, width=200).encode()


def registry_in(value: Any) -> Any:
    """The registry of the first pint quantity in a case, if it has one."""
    if is_pint_quantity(value):
        return value._REGISTRY
    if isinstance(value, Mapping):
        value = list(value.values())
    items = value if isinstance(value, list | tuple) else ()
    return next((found for item in items if (found := registry_in(item)) is not None), None)


def _plain(value: Any, path: KeyPath) -> Any:
    if len(path) > DEEPEST_NESTING:
        raise refuse(path[:1], f"a case may nest at most {DEEPEST_NESTING} deep")
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, str | datetime.date | os.PathLike):
        return str(value)
    if isinstance(value, Mapping):
        return {str(key): _plain(item, (*path, str(key))) for key, item in value.items()}
    magnitude = value.magnitude if is_pint_quantity(value) else value
    if isinstance(magnitude, Iterable) and getattr(magnitude, "ndim", None) != 0:
        return [_plain(item, (*path, n)) for n, item in enumerate(value)]
    try:
        return as_text(value)
    except UnitError:
        raise refuse(path, f"a {type(value).__name__} cannot be a value of a case") from None
