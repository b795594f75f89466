"""The form of one case. It shows the keys that are required or given, and folds the rest."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from calcreport.case.loading import method_named
from calcreport.case.registry import load_method, method_names
from calcreport.editor.edits import overrides_common
from calcreport.editor.form.controls import as_typed, control_for, hint_for, label_of
from calcreport.editor.form.parts import Control, FormPlace, ItemList, KeyGroup
from calcreport.editor.form.projects import ProjectForm
from calcreport.editor.form.slots import (
    ANY_VALUE,
    CABLE_FILE,
    NOT_USED,
    Slot,
    is_used,
    short_key,
    slots_for,
    slots_of,
)
from calcreport.editor.yaml_edits.case_text import CaseText
from calcreport.engine.errors import CalcReportError, KeyPath
from calcreport.project.keys import PartKeys, ProjectCase
from calcreport.reading.common.author import AuthorKeys
from calcreport.reading.common.case import Case, Document
from calcreport.reading.keys import Keys, field_named
from calcreport.reading.text.overrides import key_in, value_at
from calcreport.reading.text.parsed import key_form, path_form
from calcreport.reading.values.fields import Measure, OneOf

_LEADING = 6  # keys that an empty group shows, with nothing to say which matter
_TITLE_KEYS = ("name", "title", "role", "section", "revision", "file", "description")
_PROSE = [each.key for each in slots_of(AuthorKeys) if each.is_one_control]
_TITLE_BLOCK = [each.key for each in slots_of(Document) if each.is_one_control]
_ALWAYS_SHOWN = ("title", "document", *_PROSE)


@dataclass(frozen=True)
class _Surroundings:
    """What a group's controls need to know, besides its own data."""

    taken: Any = None  # its keys, with those that a project gives it
    like: Any = None  # a group whose keys it is likely to need, while it is new
    is_partial: bool = False  # its required keys may be given elsewhere
    short: str = ""

    def below(self, key: str) -> "_Surroundings":
        return _Surroundings(
            value_at(self.taken, (key,)), value_at(self.like, (key,)), self.is_partial
        )


def form_of(
    case: CaseText, shown: Collection[KeyPath] = (), opened: Collection[KeyPath] = ()
) -> KeyGroup:
    """`shown` keys are in view even if not given, and `opened` groups show all their keys."""
    return _FormBuilder(case, shown, opened).whole()


class _FormBuilder:
    def __init__(
        self, case: CaseText, shown: Collection[KeyPath], opened: Collection[KeyPath]
    ) -> None:
        self._data, self._shared = case.data, case.repeated_elsewhere
        self._shown = {path_form(path[:n]) for path in shown for n in range(1, len(path) + 1)}
        self._shown |= {(key,) for key in _ALWAYS_SHOWN}
        self._shown |= {("document", key) for key in _TITLE_BLOCK}
        self._opened = set(map(path_form, opened))
        self._project: ProjectForm | None = None
        self._case: type[Keys] = Case

    def whole(self) -> KeyGroup:
        title, section, hidden = "Case", Case, {"calcreport"}
        with suppress(CalcReportError):  # which working the case will report
            if name := method_named(self._data, []):
                title, section = load_method(name).title, load_method(name).case
                hidden.add("method")
        self._case = section
        if issubclass(section, ProjectCase):
            self._project = ProjectForm(self._data)
        method = Slot("method", reader=OneOf("", *method_names()), is_required=True)
        slots = [
            method if each.key == "method" else each for each in slots_for(section, self._data)
        ]
        hidden &= set(map(key_form, self._data))
        data = {key: value for key, value in self._data.items() if key_form(key) not in hidden}
        slots = [each for each in slots if each.key not in hidden]
        form = self._group(FormPlace(), title, slots, data, _Surroundings())
        form.controls[0].is_wide, form.controls[0].hint = True, ""
        prose = [each for each in form.controls if key_form(each.place.path[0]) in _PROSE]
        form.controls = [each for each in form.controls if each not in prose]
        form.children.append(KeyGroup(FormPlace().below("+prose"), "Your own text", controls=prose))
        return form

    def _group(
        self,
        place: FormPlace,
        title: str,
        slots: Sequence[Slot],
        data: dict[str, Any],
        around: _Surroundings,
    ) -> KeyGroup:
        group = KeyGroup(place, title, is_shared=place.path in self._shared)
        group.is_open = path_form(place.path) in self._opened
        keys = {key_in(data, slot.key): slot for slot in self._offered(place, slots, data)}
        wanted = {
            key
            for key, slot in keys.items()
            if key in data or self._is_wanted(place.below(key), slot, around)
        }
        if not wanted and around.taken is None:
            wanted = _leading(keys)
        for key, slot in keys.items():
            here = place.below(key)
            if key not in wanted and (slot.is_one_control or place.path):
                group.folded.append(label_of(slot.key))
            if key in wanted or (group.is_open and slot.is_one_control):
                part = self._part(here, slot, data.get(key), around)
                if isinstance(part, Control):
                    part.stays = key in wanted
                if data.get(key) is None and overrides_common(self._data, here.path):
                    if key in data:
                        part = _doing_without(part)
                    elif not slot.is_required:
                        part.common = "left out"
                _add(group, part)
            elif not slot.is_one_control and (group.is_open or not place.path):
                group.offers.append((here, label_of(slot.key)))
        for key in (each for each in data if each not in keys):
            _add(group, self._stray(place.below(key), key, data[key]))
        return group

    def _offered(self, place: FormPlace, slots: Sequence[Slot], data: Any) -> Iterator[Slot]:
        """A key that the method does not use has a control only if the case gives it."""
        cases, path = (
            self._project.cases_at(place.path) if self._project else ([self._case], place.path)
        )
        for slot in slots:
            key = (*path, slot.key)
            readers = [each for each in cases if field_named(each, str(key[0]))]
            if not readers or any(is_used(each, key) for each in readers):
                yield slot
            elif key_in(data, slot.key) in data:
                yield replace(slot, description=NOT_USED, is_required=False)

    def _is_wanted(self, place: FormPlace, slot: Slot, around: _Surroundings) -> bool:
        below = around.below(slot.key)
        is_needed = (slot.is_required and not around.is_partial) or below.like is not None
        return (is_needed and below.taken is None) or path_form(place.path) in self._shown

    def _part(
        self, place: FormPlace, slot: Slot, data: Any, around: _Surroundings
    ) -> Control | KeyGroup | ItemList:
        label, below = label_of(slot.key), around.below(slot.key)
        part: KeyGroup | ItemList
        if slot.is_one_control:
            if isinstance(data, dict) and not isinstance(slot.reader, Measure):
                return self._stray(place, label, data)
            return self._control(place, label, slot, data, around)
        if self._project and path_form(place.path) == ("common",) and isinstance(data, dict | None):
            part = self._group(
                place,
                label,
                self._project.common_slots(),
                data or {},
                _Surroundings(is_partial=True),
            )
        elif slot.container is None:
            part = self._section(place, label, slot, data, below)
        elif isinstance(data, slot.container | None):
            part = self._items(place, slot, data or slot.container(), below)
        else:
            return self._stray(place, label, data)
        introduction = slot.section.__doc__ if slot.section and not data else ""
        part.about = hint_for(slot.description or introduction or "", place)
        part.is_removable = not slot.is_required
        return part

    def _control(
        self, place: FormPlace, label: str, slot: Slot, data: Any, around: _Surroundings
    ) -> Control:
        control = control_for(
            place, label, slot.reader or ANY_VALUE, data, is_list=slot.container is list
        )
        control.hint, control.is_shared = (
            hint_for(slot.description, place),
            place.path in self._shared,
        )
        control.short = control.short or around.short
        taken = as_typed(around.below(slot.key).taken) if data is None else ""
        control.is_required = slot.is_required and not (taken or around.is_partial)
        control.placeholder = f"{taken} (common)" if taken else slot.default
        if (source := control.source) and not (
            source.value or path_form(source.place.path) in self._shown
        ):
            control.source, control.offers_source = None, bool(control.value)
        return control

    def _section(
        self, place: FormPlace, title: str, slot: Slot, data: Any, around: _Surroundings
    ) -> KeyGroup:
        """A group that has a model, alone or as an item."""
        assert slot.section
        slots, short = slots_for(slot.section, data), short_key(slot.section)
        if short and not isinstance(data, dict | None):
            data = {short: data}
        if not isinstance(data, dict | None):
            return self._holding(place, title, data)
        data = data or {}
        if slot.key == "cable":
            slots.append(CABLE_FILE)
            around = replace(around, is_partial=value_at(data, ("file",)) is not None)
        if self._project and slot.section is PartKeys:
            slots = self._project.part_slots(data)
            around = replace(around, taken=self._project.taken_by(data))
        return self._group(place, title, slots, data, replace(around, short=short))

    def _items(self, place: FormPlace, slot: Slot, data: Any, around: _Surroundings) -> ItemList:
        title, is_named = label_of(slot.key), isinstance(data, dict)
        noun = title.lower().removesuffix("s") if slot.section else "key"
        found = ItemList(place, title, noun, is_full=len(data) == slot.most)
        values = list(data.values()) if is_named else data
        for n, (key, item) in enumerate(data.items() if is_named else enumerate(data)):
            here, name = place.below(key, n), f"{noun.capitalize()} {n + 1}"
            if slot.section:
                like = _like(item, values, around.like)
                group = self._section(
                    here,
                    _title_of(item) or name,
                    replace(slot, key=""),
                    item,
                    _Surroundings(like=like),
                )
            else:
                group = self._holding(here, name, item)
            group.name = str(key) if is_named else None
            found.items.append(group)
        if is_named:
            is_a_scenario = self._project and key_form(place.path[0]) == "scenarios"
            found.names = self._project.settable() if self._project and is_a_scenario else []
            found.new_name = next((each for each in found.names if each not in data), "x")
        return found

    def _holding(self, place: FormPlace, title: str, data: Any) -> KeyGroup:
        """A group for data that has no model, or not the shape of its model."""
        if isinstance(data, dict):
            return self._group(
                place, title, [Slot(key, reader=ANY_VALUE) for key in data], data, _Surroundings()
            )
        return KeyGroup(place, title, controls=[control_for(place, "Value", ANY_VALUE, data)])

    def _stray(self, place: FormPlace, label: str, data: Any) -> Control | KeyGroup:
        if isinstance(data, dict):
            return replace(self._holding(place, label, data), is_removable=True)
        if isinstance(data, list) and any(isinstance(each, dict | list) for each in data):
            items = [
                self._holding(place.below(n), f"{label} {n + 1}", each)
                for n, each in enumerate(data)
            ]
            return KeyGroup(place, label, children=[*items], is_removable=True)
        return replace(control_for(place, label, ANY_VALUE, data), is_stray=True)


def _add(group: KeyGroup, part: Control | KeyGroup | ItemList) -> None:
    if isinstance(part, Control):
        group.controls.append(part)
    else:
        group.children.append(part)


def _doing_without(part: Control | KeyGroup | ItemList) -> Control | KeyGroup:
    if isinstance(part, Control):
        return replace(part, common="blank", placeholder="None in this part")
    return KeyGroup(part.place, part.title, "None in this part", common="blank")


def _leading(slots: dict[str, Slot]) -> set[str]:
    return set([key for key, slot in slots.items() if slot.is_one_control][:_LEADING])


def _like(item: Any, items: list[Any], elsewhere: Any) -> Any:
    """For a new item, the other that is the best guide to its keys."""
    if item is not None and not (isinstance(item, dict) and set(item) <= {"name", "method"}):
        return None
    others = [*items, *(elsewhere if isinstance(elsewhere, list) else ())]
    method = value_at(item, ("method",))
    return max(
        (each for each in others if isinstance(each, dict) and each is not item),
        key=lambda each: (value_at(each, ("method",)) == method, "name" in each),
        default=None,
    )


def _title_of(item: Any) -> str:
    return next(filter(None, (as_typed(value_at(item, (key,))) for key in _TITLE_KEYS)), "")
