"""The preview under a field that names a file: the loads or the keys that the file holds."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from calcreport.editor.folder import CASE_ENDINGS
from calcreport.editor.form.controls import as_typed, label_of
from calcreport.editor.load_preview import load_preview
from calcreport.editor.pages import html_of
from calcreport.engine.errors import CaseError, KeyPath
from calcreport.reading.text.parsed import key_form
from calcreport.reading.text.source import LARGEST_CASE, Source
from calcreport.reading.text.yaml_text import parse_yaml

_TABLES = (".csv", ".tsv", ".txt", ".xlsx")


def file_previews(data: Any, source: Source, path: KeyPath = ()) -> Iterator[tuple[KeyPath, str]]:
    """Yields the HTML preview for each `file` key, except those of attachments."""
    for key, value in _members(data):
        if key_form(key) == "file" and isinstance(value, str):
            with suppress(ValueError, CaseError):  # validation reports it at the key
                if value.lower().endswith(_TABLES):
                    yield (*path, key), load_preview(source.read(value)[1], data)
                elif value.lower().endswith(CASE_ENDINGS):
                    name, content = source.read(value, LARGEST_CASE)
                    rows = _rows(parse_yaml(content, name).data, ())
                    yield (*path, key), html_of("file_keys.html", name=name, rows=rows)
        elif key_form(key) != "attachments":
            yield from file_previews(value, source, (*path, key))


def _rows(data: Any, above: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    """Yields a row for each group, such as ("Layers 2", "Role: insulation; Thickness: 8 mm")."""
    values, groups = list[str](), list[tuple[str, str]]()
    for key, value in _members(data):
        label = label_of(key) if isinstance(key, str) else str(key + 1)
        is_a_group = isinstance(value, dict | list) and not as_typed(value).strip("; ")
        if is_a_group:
            groups += _rows(value, (*above, label))
        elif value is not None:
            values.append(f"{label}: {as_typed(value)}")
    if values:
        yield " ".join(above), "; ".join(values)
    yield from groups


def _members(data: Any) -> list[tuple[Any, Any]]:
    if isinstance(data, dict):
        return list(data.items())
    return list(enumerate(data)) if isinstance(data, list) else []
