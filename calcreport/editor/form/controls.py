"""The control for one key, from the reader that judges its value."""

import re
from contextlib import suppress
from typing import Any

from calcreport.editor.form.parts import Control, FormPlace
from calcreport.editor.form.unit_choices import split_unit, units_for
from calcreport.engine.prose import plain
from calcreport.reading.text.overrides import key_in, value_at
from calcreport.reading.values.fields import FileName, Measure, OneOf, Reader, Words, YesNo

_LONG, _VERY_LONG = 200, 1000  # characters that a text may have
_CAPITALS = {"ac": "AC", "dc": "DC"}
_SMALL_WORDS = {"a", "the", "of", "its", "it", "is", "what", "who"}


def label_of(key: str) -> str:
    words = " ".join(_CAPITALS.get(word, word) for word in key.split("_"))
    return words if len(key) < 3 else words[0].upper() + words[1:]


def hint_for(description: str, place: FormPlace) -> str:
    """A description, unless it says no more than the key and its group do."""
    said = set(re.findall(r"[^\W_]+", place.name.casefold())) | _SMALL_WORDS
    return "" if set(re.findall(r"[^\W_]+", description.casefold())) <= said else plain(description)


def control_for(
    place: FormPlace, label: str, reader: Reader, data: Any, *, is_list: bool = False
) -> Control:
    control = Control(place, label, "text", as_typed(data))
    schema = reader.json_schema()
    forms = [each.get("type") for each in schema.get("anyOf", [schema])]
    if isinstance(reader, Words) and reader.longest >= _VERY_LONG and not is_list:
        control.kind, control.is_wide = "prose" if reader.is_prose else "formula", True
        if isinstance(data, list) or (data is None and getattr(reader, "is_list", False)):
            control.kind = control.split = "lines"
    elif is_list or forms == ["array"] or isinstance(data, list):
        control.kind = control.split = "values"
        control.is_wide = len(control.value) > 25
    elif "array" in forms:
        control.split = "values if several"
    elif isinstance(reader, Measure):
        _as_quantity(control, reader, data)
    elif isinstance(reader, OneOf | YesNo):
        _as_choice(control, reader)
    elif isinstance(reader, FileName):
        control.kind, control.is_wide = "file", True
    elif isinstance(reader, Words):
        control.is_wide = reader.longest >= _LONG and len(control.value) > 30
    if control.kind == "values" and "array" in forms and len(forms) > 1:
        control.split = "values if several"
    if isinstance(data, list):
        control.value = ("\n" if control.kind == "lines" else "; ").join(map(as_typed, data))
    elif "\n" in control.value:  # which a box of one line would drop
        control.kind, control.is_wide = "prose", True
    return control


def as_typed(data: Any) -> str:
    if isinstance(data, list):
        return "; ".join(map(as_typed, data))
    if isinstance(data, dict):
        return as_typed(value_at(data, ("value",)))
    return (data or "").strip()


def _as_quantity(control: Control, reader: Measure, data: Any) -> None:
    control.kind, control.short = "quantity", "value"
    if units := units_for(reader):
        control.value, control.unit = split_unit(control.value) if control.value else ("", units[0])
        control.choices = list(dict.fromkeys([*units, control.unit]))
    key = key_in(data, "source") if isinstance(data, dict) else "source"
    source = as_typed(data.get(key)) if isinstance(data, dict) else ""
    control.source = Control(control.place.below(key), "Source", "text", source, short="value")


def _as_choice(control: Control, reader: OneOf | YesNo) -> None:
    """A value that the reader refuses is listed too, so that the message about it makes sense."""
    control.kind = "choice"
    control.choices = list(reader.names) if isinstance(reader, OneOf) else ["yes", "no"]
    with suppress(ValueError):
        control.value = choice_text(reader.read(control.value))
    if control.value not in ("", *control.choices):
        control.choices.append(control.value)


def choice_text(value: str | bool) -> str:
    return value if isinstance(value, str) else "yes" if value else "no"
