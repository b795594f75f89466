"""The edits that the form can request, and how each changes the text of the case."""

import re
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field

from calcreport.editor.yaml_edits.case_text import CaseText, NotEditable
from calcreport.editor.yaml_edits.writing import OneToALine
from calcreport.engine.errors import KeyPath
from calcreport.project.common import NEVER_MIXED
from calcreport.reading.text.overrides import key_in, value_at
from calcreport.reading.text.parsed import key_form
from calcreport.reading.text.yaml_text import DEEPEST_NESTING, with_plain_spaces
from calcreport.reading.values.quantities import with_unit

NUMBERS = r"[-+−±\d.,/ ]*\d(?:[eE][-+]?\d+)?"  # before a unit, such as 12/20 or 1.0 ± 0.2

Splitting = Literal["", "lines", "values", "values if several"]
Address = Annotated[tuple[str | int, ...], Field(min_length=1, max_length=DEEPEST_NESTING)]


class Edit(BaseModel):
    """In `path`, a number may also index the keys of a mapping, since a key may be mid-rename."""

    action: Literal[
        "type", "clear", "blank", "add", "name", "repeat", "remove", "up", "down", "rename"
    ]
    path: Address
    value: str = ""
    unit: str = ""  # for a value that is typed with none
    split: Splitting = ""
    short: str = ""  # the key that the parent group's short form (a bare value) stands for


def edited(case: CaseText, edit: Edit) -> CaseText:
    """Raises NotEditable."""
    path, text = _by_names(case, edit.path), with_plain_spaces(edit.value).strip()
    match edit.action:
        case "type":
            case = _typed(case, path, _value(text, edit), edit.short)
            key = _key_of(case, path, edit.short)
            # A blank would override the common value, so the key is removed, unless it has a comment.
            if text or not overrides_common(case.data, key) or case.has_comment(key):
                return case
            return _cleared(case, key, edit.path)
        case "clear":
            return _cleared(case, _key_of(case, path, edit.short), edit.path)
        case "blank":
            return case.set(path, None)
        case "add":
            items = case.at(path)
            return case.set((*path, len(items) if isinstance(items, list) else 0), {})
        case "name":
            return case.set((*path, _free_name(text or "x", case.at(path) or {})), None)
        case "repeat":
            return case.repeat(path)
        case "remove":
            return _removed(case, path, edit.path)
        case "up" | "down":
            return case.move(path, -1 if edit.action == "up" else 1)
        case "rename":
            return case.rename(path, text)


def overrides_common(data: Any, path: KeyPath) -> bool:
    """Whether a key is in a project's part, and would be inherited from `common` if omitted."""
    if len(path) < 3 or key_form(path[0]) != "parts":
        return False
    is_taken_singly = len(path) == 3 or (len(path) == 4 and key_form(path[2]) not in NEVER_MIXED)
    is_common = value_at(data, ("common", *path[2:])) is not None
    return is_taken_singly and is_common and isinstance(path[-1], str)


def _key_of(case: CaseText, path: KeyPath, short: str) -> KeyPath:
    """Where a control's value is written, which is one level up if it is a bare value."""
    is_bare = path[-1] == short and not isinstance(case.at(path[:-1]), dict)
    return path[:-1] if is_bare else path


def _by_names(case: CaseText, address: KeyPath) -> KeyPath:
    path: KeyPath = ()
    for part in address:
        if isinstance(part, int) and isinstance(group := case.at(path), dict):
            if not 0 <= part < len(group):
                raise NotEditable(path)
            part = list(group)[part]
        path = (*path, part)
    return path


def _value(text: str, edit: Edit) -> Any:
    if not text:
        return None
    if edit.split == "lines":
        return OneToALine(line.strip() for line in text.split("\n") if line.strip())
    parts = re.split(r"[;\t\n]", text)
    if edit.split == "values" or (edit.split and len(parts) > 1):
        return [part.strip() for part in parts if part.strip()]
    if not edit.unit:
        return text
    return f"{text} {edit.unit}" if re.fullmatch(NUMBERS, text) else with_unit(text, edit.unit)


def _typed(case: CaseText, path: KeyPath, value: Any, short: str) -> CaseText:
    above, group = path[:-1], case.at(path[:-1])
    if short and above and not isinstance(group, dict):
        if path[-1] == short:
            path = above
        elif group is not None and value is not None:
            case = case.set(above, {short: group})
    if isinstance(group, dict) and path[-1] == short:
        path = (*above, key_in(group, short))
    return case if value is None and case.at(path) is None else case.set(path, value)


def _cleared(case: CaseText, path: KeyPath, address: KeyPath) -> CaseText:
    """Removes an emptied key, unless the user named it or it has a comment.

    In a project's part a comment does not keep it, since a blank there overrides the common value.
    """
    is_an_item = isinstance(address[len(path) - 1], int)
    if is_an_item or case.at(path) is not None:
        return case
    if case.has_comment(path) and key_form(path[0]) != "parts":
        return case
    return _removed(case, path, address)


def _removed(case: CaseText, path: KeyPath, address: KeyPath) -> CaseText:
    """Removes a key, and any parent that this leaves empty, unless the parent is a list item."""
    while len(path) > 1 and isinstance(address[len(path) - 2], str):
        holder = case.at(path[:-1])
        if not (holder == [case.at(path)] or holder == {path[-1]: case.at(path)}):
            break
        path = path[:-1]
    return case.remove(path)


def _free_name(name: str, taken: Any) -> str:
    names = (name, *(f"{name}{n + 2}" for n in range(len(taken))))
    return next(each for each in names if each not in taken)
