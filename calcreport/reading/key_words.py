"""Describes a key in plain words, for a reader of the note who does not know the case format."""

from typing import Any

from calcreport.engine.errors import KeyPath
from calcreport.reading.key_names import parts_of
from calcreport.reading.keys import Keys, field_named
from calcreport.reading.text.overrides import CABLE_FILE
from calcreport.reading.values.fields import Measure

# The descriptions of keys do not name their section, so these are added as prefixes.
_GROUPS = {
    "conductor": "Conductor",
    "screen": "Screen",
    "duct": "Duct",
    "backfill": "Backfill",
    "load": "Load",
    "seasons": "Seasons",
    "emergency": "Emergency",
    "heat_capacities": "Heat capacities",
    "thermal_network": "Thermal network",
}


def key_in_words(case: Keys, path: KeyPath) -> str:
    """Returns a description such as `Feeder 1, Insulation: Relative permittivity`."""
    holder: Any = case
    whose, key, description, item = list[str](), "", "", ""
    for part in path:
        if isinstance(holder, Keys) and (name := field_named(type(holder), str(part))):
            if name != "value":
                whose += filter(None, [_GROUPS.get(key)])
                key, description = name, _description(type(holder), name)
            holder = vars(holder)[name]  # as typed: a completed cable may have more layers
        elif (key, part) == CABLE_FILE:
            key, description = "cable", ""
        elif isinstance(holder, dict) and part in holder:
            holder = holder[part]
            key, description = "", holder.description or str(part)
        elif isinstance(holder, list) and isinstance(part, int) and part < len(holder):
            holder = holder[part]
            if isinstance(holder, Keys):
                own = getattr(holder, "title", "") or getattr(holder, "name", "")
                whose.append(own or f"{_spelt_out(key).removesuffix('s')} {part + 1}")
            else:
                item = f", item {part + 1}"
        elif isinstance(part, str) and part != "value":  # a key that the case omits
            key, description = part, ""
    what = _standing_alone(description, key) + item
    return f"{', '.join(whose)}: {what}" if whose else what


def _description(section: type[Keys], key: str) -> str:
    field = section.model_fields[key]
    parts = (*field.metadata, *parts_of(field.annotation))
    return next((each.description for each in parts if isinstance(each, Measure)), "")


def _standing_alone(description: str, key: str) -> str:
    """Rewords a key's description so that it is clear without the key, and drops any advice."""
    if not key:
        return description
    words = description.partition(";")[0].partition(". ")[0]
    if words.startswith("Of "):
        return f"{_spelt_out(key)} o{words[1:].partition(', in place of')[0]}"
    return _spelt_out(key) if not words or "if left out" in words else words


def _spelt_out(key: str) -> str:
    return key[0].upper() + key[1:].replace("_", " ")
