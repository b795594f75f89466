"""The keys that differ between two cases. The same quantity in other units is no change."""

import hashlib
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from calcreport.case.loading import LoadedCase
from calcreport.engine.errors import CalcReportError, KeyPath, UnitError
from calcreport.engine.trace.entries import Given
from calcreport.reading.common.spans import Span, ValueList, Variation
from calcreport.reading.included import cables_in_files
from calcreport.reading.keys import Keys
from calcreport.reading.text.overrides import value_at
from calcreport.reading.text.source import Source
from calcreport.reading.text.yaml_text import parse_yaml
from calcreport.reading.values.fields import NamedFile
from calcreport.reading.values.quantities import read_quantity, unit_in

ABSENT = "–"


class KeyChange(NamedTuple):
    path: KeyPath
    aspect: str  # a suffix such as ", its source", if it is not the value that changed
    old: str
    new: str


def key_changes(old: Mapping[KeyPath, Any], new: Mapping[KeyPath, Any]) -> Iterator[KeyChange]:
    for path in dict.fromkeys((*old, *new)):
        yield from (KeyChange(path, *each) for each in _changes_of(old.get(path), new.get(path)))


def as_read(loaded: LoadedCase) -> dict[KeyPath, Any]:
    files = cables_in_files(loaded.method.case, loaded.parsed.data)
    names = {(*place, "file"): value_at(keys, ("file",)) for place, keys in files}
    given = {p: leaf for p, leaf in _leaves(loaded.case, ()) if p not in loaded.left_out}
    for key in loaded.set_aside:  # only other methods read these, so they are compared as typed
        given |= _leaves(value_at(loaded.opened.data, key), key)
    return names | given | {("method",): loaded.method_name}


def as_typed(source: Source) -> dict[KeyPath, Any]:
    """Reads a case without its method, and guesses which values are quantities or file names."""

    def guessed(text: str) -> Any:
        return NamedFile(text, source.files[text]) if text in source.files else _quantity(text)

    try:
        data = parse_yaml(source.content, source.name).data
    except CalcReportError:
        return {}
    return {
        path: text if path[0] in ("title", "document") else guessed(text)
        for path, text in _leaves(data, ())
        if path
    }


def _quantity(text: str) -> Given | str:
    try:
        units = unit_in(text)
        return replace(read_quantity(text, units), unit=units)
    except UnitError:
        return text


def _leaves(value: Any, path: KeyPath) -> Iterator[tuple[KeyPath, Any]]:
    if isinstance(value, Keys):
        value = {name: vars(value)[name] for name in type(value).model_fields}
    if isinstance(value, Span):  # as quantities, so that other units are no change
        ends = (value.typed(f"{end:.12g}") for end in (value.first, value.last))
        value = [replace(read_quantity(end, value.unit), unit=value.unit) for end in ends]
    elif isinstance(value, Variation):
        value = {"input": value.name, "between": value.span, "count": value.count}
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _leaves(item, path if key == "value" else (*path, key))
    elif value is not None and value != "":
        yield path, value


def _changes_of(old: Any, new: Any) -> Iterator[tuple[str, str, str]]:
    if isinstance(old, Given) and isinstance(new, Given):
        kinds = [
            (each.unit.dimension, each.unit.is_temperature) if each.unit else None
            for each in (old, new)
        ]
        pairs = ((old.value, new.value), (old.tolerance, new.tolerance))
        if kinds[0] != kinds[1] or not all(math.isclose(a, b, rel_tol=1e-9) for a, b in pairs):
            yield "", old.typed, new.typed
        if old.source != new.source:
            yield ", its source", old.source or ABSENT, new.source or ABSENT
    elif isinstance(old, ValueList) and isinstance(new, ValueList):
        if not (_is_within(old, new) and _is_within(new, old)):  # their order has no effect
            yield "", str(old), str(new)
    elif old != new:
        yield "", _shown(old), _shown(new)


def _is_within(some: ValueList, others: ValueList) -> bool:
    olds, news = (list(map(_quantity, each.texts)) for each in (some, others))
    return all(any(not list(_changes_of(old, new)) for new in news) for old in olds)


def _shown(value: Any) -> str:
    if isinstance(value, NamedFile):
        return f"{value.name} (SHA-256 {hashlib.sha256(value.content).hexdigest()[:8]})"
    return ABSENT if value is None else value.typed if isinstance(value, Given) else str(value)
