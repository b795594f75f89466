"""The size of a unit in SI, by a name that pint knows.

Loading pint takes longer than calculating a case. So the SI units and a few other common ones are
listed here, and pint is loaded only for the rest. A test compares the list with pint.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING

from calcreport.engine.units.base_units import LENGTH, PURE, RATE, TEMPERATURE, TIME, Dimension

if TYPE_CHECKING:
    import pint

FULL_TURN = Decimal("6.283185307179586476925286767")


@dataclass(frozen=True)
class Size:
    """One named unit in coherent SI, where an angle is in radians."""

    root: str  # pint's name for it, without its prefix
    dimension: Dimension
    scale: Decimal = Decimal(1)
    radians: Fraction = Fraction(0)  # the power of the angle in it
    prefix: str = ""

    @property
    def is_in_turns(self) -> bool:
        return self.root == "turn" or self.root.startswith("revolutions_per")

    @property
    def is_hertz(self) -> bool:
        return self.root in ("hertz", "counts_per_second")


_MASS, _CURRENT = Dimension(mass=1), Dimension(current=1)
_FORCE = _MASS * LENGTH / TIME**2
_POWER = _FORCE * LENGTH / TIME
_VOLTAGE = _POWER / _CURRENT
_PREFIXES = {
    "p": ("pico", -12),
    "n": ("nano", -9),
    "µ": ("micro", -6),
    "m": ("milli", -3),
    "c": ("centi", -2),
    "": ("", 0),
    "k": ("kilo", 3),
    "M": ("mega", 6),
    "G": ("giga", 9),
}
_WITH_PREFIXES = {
    "m": Size("meter", LENGTH),
    "g": Size("gram", _MASS, Decimal("0.001")),
    "s": Size("second", TIME),
    "A": Size("ampere", _CURRENT),
    "K": Size("kelvin", TEMPERATURE),
    "Hz": Size("hertz", RATE),
    "N": Size("newton", _FORCE),
    "Pa": Size("pascal", _FORCE / LENGTH**2),
    "J": Size("joule", _FORCE * LENGTH),
    "W": Size("watt", _POWER),
    "VA": Size("volt_ampere", _POWER),
    "V": Size("volt", _VOLTAGE),
    "Ω": Size("ohm", _VOLTAGE / _CURRENT),
    "S": Size("siemens", _CURRENT / _VOLTAGE),
    "F": Size("farad", _CURRENT * TIME / _VOLTAGE),
    "H": Size("henry", _VOLTAGE * TIME / _CURRENT),
    "T": Size("tesla", _VOLTAGE * TIME / LENGTH**2),
}
LISTED = {
    **{
        letter + name: replace(size, scale=size.scale.scaleb(power), prefix=prefix)
        for name, size in _WITH_PREFIXES.items()
        for letter, (prefix, power) in _PREFIXES.items()
    },
    "mol": Size("mole", Dimension(substance=1)),
    "cd": Size("candela", Dimension(luminosity=1)),
    "min": Size("minute", TIME, Decimal("6e1")),
    "h": Size("hour", TIME, Decimal("3.6e3")),
    "rad": Size("radian", PURE, radians=Fraction(1)),
    "deg": Size("degree", PURE, Decimal(f"{math.radians(1):.15g}"), Fraction(1)),
    "percent": Size("percent", PURE, Decimal("0.01")),
    "delta_degC": Size("delta_degree_Celsius", TEMPERATURE),
    "delta_degF": Size("delta_degree_Fahrenheit", TEMPERATURE, Decimal(f"{5 / 9:.15g}")),
    "thou": Size("thou", LENGTH, Decimal("0.0000254")),
    "in": Size("inch", LENGTH, Decimal("0.0254")),
    "ft": Size("foot", LENGTH, Decimal("0.3048")),
    "kft": Size("foot", LENGTH, Decimal("304.8"), prefix="kilo"),
}


def parts(name: str) -> tuple[str, str]:
    """The prefix and the unit, in full, as pint takes a name apart."""
    return (LISTED[name].prefix, LISTED[name].root) if name in LISTED else _parts_by_pint(name)


def size_by_pint(factor: float, text: str, *, is_one_name: bool) -> Size:
    """The size of a multiple of a unit. Raises KeyError if there is no such unit."""
    import pint

    units = registry()
    try:
        known = units.Unit(units.UnitsContainer({units.get_name(text): 1}) if is_one_name else text)
        if units.Quantity(0.0, known).to_base_units().magnitude:  # an offset or logarithmic scale
            raise KeyError(text)
        base = units.Quantity(float(factor), known).to_base_units()
    except (pint.PintError, ValueError, AttributeError, AssertionError):
        raise KeyError(text) from None
    powers = {key.strip("[]"): Fraction(str(power)) for key, power in known.dimensionality.items()}
    if not powers.keys() <= set(Dimension._fields):
        raise KeyError(text)
    prefix, root = _parts_by_pint(text)
    scale = Decimal(f"{base.magnitude:.15g}").normalize()
    radians = Fraction(str(dict(base.unit_items()).get("radian", 0)))
    found = Size(root, Dimension(**powers) ** 1, scale, radians, prefix)
    if not found.is_in_turns:
        return found
    turns = Fraction(base.magnitude / math.tau).limit_denominator(10**9)  # so 3000 rpm is 50 Hz
    return replace(found, scale=FULL_TURN * turns.numerator / turns.denominator)


@cache
def registry() -> pint.UnitRegistry[float]:
    """calcreport's own registry, which no user's definitions can alter."""
    import pint

    # Loaded this way, pint sizes each unit when it is first asked for, and not all of them now.
    units: pint.UnitRegistry[float] = pint.UnitRegistry(None)
    units.load_definitions(str(files("pint") / "default_en.txt"))
    units.default_system = "mks"
    return units


def _parts_by_pint(name: str) -> tuple[str, str]:
    options = registry().parse_unit_name(name) if name else ()
    return next(((prefix, root) for prefix, root, _ in options), ("", ""))
