"""The keys that a group can have, as its model declares them."""

import typing
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from pydantic.fields import FieldInfo

from calcreport.case.other_methods import foreign_keys
from calcreport.editor.form.controls import choice_text
from calcreport.engine.errors import KeyPath
from calcreport.engine.prose import listed
from calcreport.reading.common.case import Case
from calcreport.reading.key_names import parts_of, section_at
from calcreport.reading.keys import Keys, field_named
from calcreport.reading.text.parsed import key_form
from calcreport.reading.values.fields import FileName, Reader, Words

_FIXED = ("calcreport", "method")
NOT_USED = "This method does not use it"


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
        slots = [replace(each, is_required=False) if each.key in _FIXED else each for each in slots]
        slots.sort(key=lambda each: each.key in Case.model_fields and each.key != "title")
    return tuple(slots)


def slots_for(section: type[Keys], data: Any) -> list[Slot]:
    """Those of a group, and one for each key in its data that belongs to another method."""
    slots = list(slots_of(section))
    given = data if isinstance(data, dict) else {}
    for key in (key_form(each) for each in given if field_named(section, each) is None):
        if owners := foreign_keys(section).get(key):
            slot = next(each for each in slots_of(next(iter(owners.values()))) if each.key == key)
            about = f"Used only by the method {listed(list(owners), 'or')}"
            slots.append(replace(slot, description=about, is_required=False))
    return slots


def is_used(case: type[Keys], path: KeyPath) -> bool:
    """Whether a method has a use for a key."""
    key = ".".join(key_form(part) for part in path if isinstance(part, str))
    unused = {".".join(map(key_form, each.split("."))) for each in case.unused_keys()}
    return key not in unused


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
