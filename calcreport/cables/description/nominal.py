"""Nominal values for what a datasheet leaves out, from a standard or a rule of this program.

A function gives None where it has no value. The rules follow usual practice, and cite nothing.
"""

import math
from collections.abc import Mapping

import numpy as np

from calcreport.cables.description.assumed import Assumed
from calcreport.engine.prose import amount
from calcreport.engine.units.amounts import measured
from calcreport.engine.units.practice import LAYER_THICKNESS, SIZE, usual
from calcreport.engine.units.us_measures import gauge_diameter
from calcreport.standards import iec60228, iec60502

_MM, _MM2, _KCMIL = 1e-3, 1e-6, 0.506707479e-6
_SAME_SIZE = 2e-4
_RESISTIVITY = {"copper": 1.7241e-8, "aluminium": 2.8264e-8}  # Ω·m
_STRANDING = 1.02
FILLS = {  # the share of a conductor's circle that is metal
    "solid": 1.0,
    **dict.fromkeys(("stranded", "compact", "sector"), 0.9),
    "milliken": 0.85,
    "compressed": 0.8,
    "concentric": 0.76,
}
_SECTORS_FILL = 0.8
_LIMITS = {"XLPE": 90, "filled XLPE": 90, "EPR": 90, "PVC": 70, "PE": 70}  # °C
_HIGH_VOLTAGE_DC_LIMIT = 70
_THIN_LAYERS = {"tape": 0.3, "filler": 0.2, "screen-tape": 0.1, "foil": 0.2}  # mm
_SCREEN_AREAS = {120: 16, 300: 25, math.inf: 35}  # mm², up to each area of conductor
# The diameter of armour wires, up to each diameter under the armour, both in mm.
_ARMOUR_WIRES = {10: 0.8, 15: 1.25, 25: 1.6, 35: 2.0, 60: 2.5, math.inf: 3.15}
_SCREEN_WIRES, _SCREEN_COVER, _ARMOUR_COVER = (0.8e-3, 3e-3), 0.4, 0.9
_LAY = 10  # diameters


def dc_resistance(metal: str, form: str, area: float) -> Assumed | None:
    table = (iec60228.SOLID if form == "solid" else iec60228.STRANDED)[metal]
    size = area / _MM2
    if listed := next((each for each in table if _is_same(each, size)), None):
        value, source = table[listed] / 1e3, f"the most that {iec60228.NAME} allows"
    elif _is_us_size(area) and form == "solid":
        value, source = _RESISTIVITY[metal] / area, "that of solid metal of this area"
    elif _is_us_size(area):
        value = _STRANDING * _RESISTIVITY[metal] / area
        source = f"that of solid metal of this area, and {_percent(_STRANDING - 1)} for stranding"
    elif min(table) < size < max(table):
        sizes, resistances = np.log(list(table.items())).T
        value = math.exp(np.interp(math.log(size), sizes, resistances)) / 1e3
        source = f"interpolated between the sizes of {iec60228.NAME}"
    else:
        return None
    return Assumed.of(value, "Ω/km", source)


def conductor_diameter(form: str, area: float) -> Assumed | None:
    if form not in FILLS:
        return None
    source = f"the metal fills {_percent(FILLS[form])} of the circle"
    return _length(math.sqrt(4 * area / math.pi / FILLS[form]), source)


def circle_round_sectors(cores: int, conductor: float, core: float) -> Assumed:
    laid_up = core * math.sqrt(cores / _SECTORS_FILL)
    source = f"the insulated sectors fill {_percent(_SECTORS_FILL)} of the circle round them"
    return _length(laid_up - (core - conductor), source)


def laid_up_diameter(diameter: float) -> Assumed:
    return _length(diameter, "the cores touch")


def sector_coefficient() -> Assumed:
    return Assumed.of(1, "", "as for copper sectors, since aluminium ones are not tabulated")


def max_temperature(insulation: str, *, is_high_voltage_dc: bool) -> Assumed | None:
    if insulation not in _LIMITS:
        return None
    if is_high_voltage_dc:
        source = "usual for extruded insulation at a high DC voltage"
        return Assumed.of(_HIGH_VOLTAGE_DC_LIMIT, "°C", source)
    return Assumed.of(_LIMITS[insulation], "°C", f"usual for {insulation}")


def insulation_thickness(material: str, area: float, voltage: float) -> Assumed | None:
    rated = next((each for each in iec60502.CLASSES if voltage <= each.highest), None)
    table = rated.insulation.get(material.removeprefix("filled "), {}) if rated else {}
    if rated is None or (thickness := _look_up(table, area / _MM2)) is None:
        return None
    return _length(thickness * _MM, f"{rated.standard}, for {material} at {rated.name}")


def semiconducting_thickness(voltage: float) -> Assumed:
    limit = measured(iec60502.HIGHEST, usual("V"))
    thickness, where = (0.6 * _MM, "up to") if voltage <= iec60502.HIGHEST else (1.2 * _MM, "above")
    return _length(thickness, f"{measured(thickness, LAYER_THICKNESS)} is usual {where} {limit}")


def covering_thickness(role: str, cores: int, under: float) -> Assumed | None:
    """The thickness of a layer outside the insulation screen, on the diameter `under` it."""
    if role in _THIN_LAYERS:
        return _length(_THIN_LAYERS[role] * _MM, "usual for such a layer")
    if role == "bedding":
        return _linear_thickness(0.02, 0.6 * _MM, 1.0 * _MM, under)
    if role == "oversheath":
        return _linear_thickness(0.035, 1.0 * _MM, (1.4 if cores == 1 else 1.8) * _MM, under)
    return None


def tube_thickness(area: float, under: float) -> Assumed:
    return _length((math.sqrt(under**2 + 4 * area / math.pi) - under) / 2, "a tube of this area")


def screen_area(conductor_area: float, cores: int) -> Assumed:
    """The area of each core's screen, where `cores` cores share the usual total."""
    area = _look_up(_SCREEN_AREAS, conductor_area / _MM2) or 0
    return Assumed.of(area * _MM2 / cores, "mm²", "usual for a conductor of this size")


def screen_wire_count(area: float, under: float) -> Assumed:
    """The wires are taken as spaced, which is on the safe side."""
    thinnest, thickest = _SCREEN_WIRES
    wire = min(max(4 * area / (math.pi**2 * _SCREEN_COVER * under), thinnest), thickest)
    source = (
        f"wires of {measured(thinnest, SIZE)} to {measured(thickest, SIZE)}, the thinnest that "
        f"cover about {_percent(_SCREEN_COVER)} of the circumference"
    )
    return Assumed.of(max(1, math.floor(4 * area / (math.pi * wire**2))), "", source)


def wire_count(area: float, diameter: float) -> Assumed:
    count = max(1, round(4 * area / (math.pi * diameter**2)))
    return Assumed.of(count, "", "the number of these wires that makes up the area")


def wire_diameter(area: float, count: float) -> Assumed:
    return _length(math.sqrt(4 * area / (math.pi * count)), "the wires make up the area")


def armour_wire_diameter(under: float) -> Assumed:
    return _length(
        (_look_up(_ARMOUR_WIRES, under / _MM) or 0) * _MM, "usual on a cable of this size"
    )


def armour_wire_count(diameter: float, under: float) -> Assumed:
    count = max(1, math.floor(_ARMOUR_COVER * math.pi * (under + diameter) / diameter))
    source = f"the wires cover {_percent(_ARMOUR_COVER)} of the circumference"
    return Assumed.of(count, "", source)


def lay_length(under: float) -> Assumed:
    return _length(_LAY * under, f"{_LAY} times the diameter beneath")


def _linear_thickness(share: float, added: float, least: float, under: float) -> Assumed:
    source = (
        f"{_percent(share)} of the diameter beneath plus {measured(added, LAYER_THICKNESS)}, but "
        f"at least {measured(least, LAYER_THICKNESS)}"
    )
    return _length(max(share * under + added, least), source)


def _is_us_size(area: float) -> bool:
    """Whether this is an AWG or kcmil size. Its area is exact, unlike a nominal area of IEC 60228."""
    gauges = (math.pi / 4 * gauge_diameter(number) ** 2 * _MM2 for number in range(-3, 19))
    sizes = (*gauges, 50 * _KCMIL * max(5, round(area / _KCMIL / 50)))
    return any(_is_same(each, area) for each in sizes)


def _is_same(listed: float, size: float) -> bool:
    return math.isclose(listed, size, rel_tol=_SAME_SIZE)


def _look_up(table: Mapping[float, float], key: float) -> float | None:
    return next((value for most, value in table.items() if key <= most * (1 + _SAME_SIZE)), None)


def _length(value: float, source: str) -> Assumed:
    return Assumed.of(value, "mm", source)


def _percent(share: float) -> str:
    return amount(round(100 * share, 9), "%")
