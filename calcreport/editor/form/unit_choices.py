"""The units that a quantity's control offers, since few keyboards have Ω or a raised dot."""

import math
import re
from contextlib import suppress
from functools import cache

from calcreport.editor.edits import NUMBERS
from calcreport.engine.units.practice import usual
from calcreport.engine.units.unit import Practice, is_unit, unit
from calcreport.reading.values.fields import Measure

_FAMILIES = (
    ("mm", "m", "km", "in", "ft"),
    ("mm²", "m²", "kcmil", "AWG"),
    ("A", "kA"),
    ("V", "kV"),
    ("MW", "kW", "MVA", "kVA"),
    ("s", "min", "h", "day"),
    ("Ω/km", "µΩ/m", "Ω/m"),
    ("µF/km", "nF/km", "F/m"),
    ("K·m/W", "°C·cm/W"),
    ("W/m", "W/km"),
    ("m/s", "ft/min"),
    ("°", "rad"),
)
_NUMBER_AND_UNIT = re.compile(rf"({NUMBERS})(?: (\D.*|1/.+)|(°))")


@cache
def units_for(measure: Measure) -> list[str]:
    """The usual one first. A pure number has none."""
    held = measure.unit
    if held.is_plain_number:
        return []
    if held.is_temperature:
        return ["°C", "°F"]
    practice = held.practice or usual(held.text).practice or Practice(held.text, held.text)
    largest = min(measure.usual[1], measure.at_most or math.inf)
    first = held.text if largest < practice.least else practice.metric
    if first == "m" and largest < 1:
        first = "mm"
    others = [each for family in _FAMILIES if _fits(measure, family[0]) for each in family]
    return list(dict.fromkeys([first, *others, held.text, practice.us]))


def split_unit(typed: str) -> tuple[str, str]:
    """A value that is more than a number and a unit is left whole."""
    found = _NUMBER_AND_UNIT.fullmatch(typed)
    if found and is_unit(units := found[2] or found[3]):
        return found[1], units
    return typed, ""


def _fits(measure: Measure, units: str) -> bool:
    """A reader may take more than its own kind, as that of a current takes a power."""
    offered, taken = unit(units), measure.unit
    with suppress(ValueError):
        taken = measure.read(f"1 {units}").unit or taken
    return (offered.dimension, offered.is_angle) == (taken.dimension, taken.is_angle)
