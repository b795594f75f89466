"""The keys that a group can have, as its model declares them."""

import typing
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from pydantic.fields import FieldInfo

from calcreport.editor.form.controls import choice_text
from calcreport.reading.common.case import Case
from calcreport.reading.key_names import parts_of, section_at
from calcreport.reading.keys import Keys
from calcreport.reading.values.fields import FileName, Reader, Words

_FIXED = ("calcreport", "method")


@dataclass(frozen=True)
class Slot:
    """With a reader it holds values, and otherwise groups of keys."""

    key: str
    description: str = ""
    reader: Reader | None = None
    section: type[Keys] | None = None
    container: type | None = None  # list or dict, if it holds several
    is_required: bool = False
    default: str = ""
    most: int | None = None

    @property
    def is_one_control(self) -> bool:
        return self.section is None and self.container is not dict


CABLE_FILE = Slot("file", "A file of the cable's keys", FileName())
ANY_VALUE = Words()


@cache
def slots_of(section: type[Keys]) -> tuple[Slot, ...]:
    """Of a case, those of its method come before those that every case has."""
    slots = [_slot(section, key, field) for key, field in section.model_fields.items()]
    if issubclass(section, Case):
        slots = [each for each in slots if each.key not in section.unused_keys()]
        slots = [replace(each, is_required=False) if each.key in _FIXED else each for each in slots]
        slots.sort(key=lambda each: each.key in Case.model_fields and each.key != "title")
    return tuple(slots)


def short_key(section: type[Keys]) -> str:
    """The key that a bare value stands for, where one may stand in place of the group."""
    found = section.shorthand("")
    return next(iter(found), "") if isinstance(found, dict) else ""


def _slot(section: type[Keys], key: str, field: FieldInfo) -> Slot:
    parts: list[Any] = list(parts_of(field.annotation))
    own = next((each for each in field.metadata if isinstance(each, Reader)), None)
    reader = own or next((each for each in parts if isinstance(each, Reader)), None)
    inner = None if own else section_at(section, key)
    origins: list[Any] = list(map(typing.get_origin, parts))
    container = next((each for each in origins if each in (list, dict)), None)
    if own and container is list:  # it reads the whole list, in its own way
        container = None
    return Slot(
        field.alias or key,
        field.description or (reader.description if reader else ""),
        None if inner else reader or ANY_VALUE,
        inner,
        container,
        field.is_required(),
        choice_text(field.default) if isinstance(field.default, str | bool) else "",
        next((each.max_length for each in field.metadata if hasattr(each, "max_length")), None),
    )
