"""The units in which a note shows values, in metric and in US practice.

A built-in symbol is shown in the usual way for its SI unit. Where one SI unit serves several kinds
of quantity, such as a depth and a diameter, the less usual kinds have their own units here.
"""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from calcreport.engine.units.base_units import LENGTH
from calcreport.engine.units.names import size
from calcreport.engine.units.text import Powers, written
from calcreport.engine.units.unit import Practice, Unit, raised, unit

_USUAL = {
    "m²": Practice("mm²", "kcmil"),
    "Ω/m": Practice("Ω/km", "Ω/kft"),
    "Ω·m": Practice("Ω·m", "Ω·cmil/ft"),
    "F/m": Practice("µF/km", "pF/ft"),
    "V": Practice("kV", "kV", least=1000),
    "s": Practice("h", "h", least=3600),
    "rad": Practice("°", "°"),
    "W/(m²·K^1.25)": Practice("W/(m²·K^1.25)", "W/(ft²·K^1.25)"),
    "W/(m²·K⁴)": Practice("W/(m²·K⁴)", "W/(m²·K⁴)"),  # a constant of physics
}

# Metric units that have a US one of their own. Others are converted name by name.
_US_UNITS = {
    "K·m/W": "°C·ft/W",
    "µF/km": "pF/ft",
    "kV/mm": "V/mil",
    "km": "ft",
    "km/h": "mph",
    "N/m²": "psf",
    "kN/m²": "ksf",
    "N/mm²": "ksi",
    "kN/cm²": "ksi",
    "kN/mm²": "ksi",
}
# For pint's name of a metric unit: the US units, each with the least SI size that it replaces.
_US_NAMES = {
    "meter": ((0, "mil"), (1e-3, "in"), (1, "ft"), (1e3, "kft")),
    "micron": ((0, "mil"),),
    "gram": ((0, "lb"),),
    "metric_ton": ((0, "lb"),),
    "newton": ((0, "lbf"), (1e3, "kip")),
    "force_kilogram": ((0, "lbf"),),
    "force_metric_ton": ((0, "kip"),),
    "pascal": ((0, "psi"), (1e6, "ksi")),
    "bar": ((0, "psi"),),
    "liter": ((0, "gallon"),),
    "hectare": ((0, "acre"),),
    "kilometer_per_hour": ((0, "mph"),),
}
_US_LENGTHS = ("thou", "inch", "foot", "yard", "mile")


@lru_cache(maxsize=256)
def usual(text: str) -> Unit:
    """A built-in symbol's unit, with the practice that most quantities in it follow."""
    return replace(unit(text), practice=_USUAL.get(text) or Practice(text, in_us(unit(text)).text))


def in_us(units: Unit) -> Unit:
    """The US unit that is most like a metric one. Any other unit stays as it is."""
    if other := _US_UNITS.get(written(units.powers)):
        return unit(other)
    powers, scale = list[tuple[str, Fraction]](), units.scale
    for name, power in units.powers:
        options = _US_NAMES.get(size(name).root, ())
        new = [name, *(us for least, us in options if float(size(name).scale) >= least)][-1]
        ratio = (size(name) if new == name else unit(new)).scale / size(name).scale
        scale *= raised(ratio, power)
        powers.append((new, power))
    if tuple(powers) == units.powers:
        return units
    known: Powers = tuple(("thou" if name == "mil" else name, power) for name, power in powers)
    return Unit(written(powers), known, scale, units.dimension, units.counting)


def are_us_lengths(units: Iterable[Unit]) -> bool:
    """Whether the units include lengths, and all those lengths are US units."""
    roots = {size(each.powers[0][0]).root for each in units if each.dimension == LENGTH}
    return bool(roots) and roots.issubset(_US_LENGTHS)


def tagged(held: str, metric: str, us: str) -> Unit:
    return replace(unit(held), practice=Practice(metric, us))


DISTANCE = usual("m")  # a depth, or a length of route
SIZE = tagged("m", "mm", "in")  # of a cable, a duct or a formation
LAYER_THICKNESS = tagged("m", "mm", "mil")
OPEN_AREA = tagged("m²", "m²", "ft²")
RESISTIVITY = tagged("K·m/W", "K·m/W", "°C·cm/W")
SOIL_DIFFUSIVITY = tagged("m²/s", "m²/s", "in²/h")
FAULT_CURRENT = replace(unit("A"), practice=Practice("kA", "kA", least=1000))
GRADIENT = tagged("V/m", "V/km", "V/kft")  # of a voltage along a route
TEMPERATURE_SCALE = usual("°C")
RISE = usual("K")
