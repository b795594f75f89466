"""The keys of a project's parts and of `common`, which depend on the methods that the parts name."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from calcreport.case.loading import method_named
from calcreport.case.registry import load_method, method_names
from calcreport.editor.form.slots import Slot, slots_for, slots_of
from calcreport.engine.errors import CalcReportError, KeyPath, key_text
from calcreport.project.common import Sharing
from calcreport.project.keys import PartKeys
from calcreport.reading.common.case import Case
from calcreport.reading.keys import Keys
from calcreport.reading.text.overrides import value_at
from calcreport.reading.text.parsed import path_form
from calcreport.reading.values.fields import FileName, OneOf

_NOT_OF_A_PART = ("calcreport", "method", "title", "document", "report", "style")


class ProjectForm:
    def __init__(self, data: dict[str, Any]) -> None:
        self._data = data
        common, parts = value_at(data, ("common",)), value_at(data, ("parts",))
        self._common: dict[str, Any] = common if isinstance(common, dict) else {}
        self._parts = (
            [each for each in parts if isinstance(each, dict)] if isinstance(parts, list) else []
        )
        self._method = Slot(
            "method", reader=OneOf("", *(n for n in method_names() if n != "project"))
        )

    def part_slots(self, part: dict[str, Any]) -> list[Slot]:
        name, _, file = slots_of(PartKeys)
        is_in_a_file = value_at(part, ("file",)) is not None
        slots = [
            replace(name, description=""),
            replace(self._method, is_required=not is_in_a_file),
            replace(file, reader=FileName()),
        ]
        section = self._section(part)
        own = [each for each in slots_for(section or Case, part) if each.key not in _NOT_OF_A_PART]
        own = [replace(each, is_required=False) for each in own] if is_in_a_file else own
        return list({each.key: each for each in (*slots, *own)}.values())

    def taken_by(self, part: dict[str, Any]) -> dict[str, Any]:
        """A part's keys, with those that it takes from `common`."""
        section = self._section(part)
        return Sharing(section, part, self._common).data if section else {}

    def common_slots(self) -> list[Slot]:
        """Where methods differ over a key, that with the most keys below it."""
        found = {"method": self._method}
        for slot in (slot for section in self._sections() for slot in slots_of(section)):
            if slot.key not in Case.model_fields and _size(slot) >= _size(
                found.get(slot.key, slot)
            ):
                found[slot.key] = replace(slot, is_required=False)
        return list(found.values())

    def cases_at(self, path: KeyPath) -> tuple[list[type[Keys]], KeyPath]:
        """The cases of the methods that read a group of the project, and its path within them."""
        match path_form(path):
            case ("common", *_):
                return self._sections(), path[1:]
            case ("parts", int(), *_) if section := self._section(value_at(self._data, path[:2])):
                return [section], path[2:]
        return [], path

    def settable(self) -> list[str]:
        """The keys that a scenario is likely to set, temperatures first."""
        keys = {
            key_text(path)
            for data in (self._common, *self._parts)
            for path in _values_in(data, ())
            if path[0] not in ("name", "file", *Case.model_fields)
        }
        return sorted(keys, key=lambda key: (not key.endswith(".temperature"), "cable" in key, key))

    def _method_name(self, part: dict[str, Any]) -> str | None:
        method = value_at(part, ("method",)) or value_at(self._common, ("method",))
        return method_named({"method": method}, [])

    def _sections(self) -> list[type[Keys]]:
        return list(dict.fromkeys(filter(None, map(self._section, self._parts))))

    def _section(self, part: dict[str, Any]) -> type[Keys] | None:
        with suppress(CalcReportError):  # which working the case will report
            if (name := self._method_name(part)) and not load_method(name).load:
                return load_method(name).case
        return None


def _size(slot: Slot) -> int:
    return len(slot.section.model_fields) if slot.section else 0


def _values_in(data: Any, path: KeyPath) -> Iterator[KeyPath]:
    if isinstance(data, dict) and (not path or "value" not in data):
        for key, value in data.items():
            yield from _values_in(value, (*path, key))
    elif data is not None and not isinstance(data, list):
        yield path
