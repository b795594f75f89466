"""Products and powers of units as their author typed them, and the shortest way to write one."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import prod

from calcreport.engine.units.base_units import PURE, Dimension
from calcreport.engine.units.names import size
from calcreport.engine.units.text import Powers, written
from calcreport.engine.units.unit import Unit, raised, unit, unit_of_dimension

_NOISE = Decimal("1e-12")
_SIGNS = {"deg": "°", "degree": "°", "percent": "%", "thou": "mil"}
_SIGNS |= {"delta_degC": "°C", "delta_degF": "°F", "pcf_mass": "pcf", "plf_mass": "plf"}
# Names of compound units. They are expanded, so that their parts can cancel.
_COMPOUNDS = {
    "psi": "lbf/in²",
    "ksi": "kip/in²",
    "psf": "lbf/ft²",
    "ksf": "kip/ft²",
    "plf": "lbf/ft",
    "klf": "kip/ft",
    "pli": "lbf/in",
    "pcf": "lbf/ft³",
    "kcf": "kip/ft³",
    "pci": "lbf/in³",
    "pcf_mass": "lb/ft³",
    "plf_mass": "lb/ft",
    "Pa": "N/m²",
    "kPa": "kN/m²",
    "MPa": "N/mm²",
    "GPa": "kN/mm²",
    "cfs": "ft³/s",
    "cfm": "ft³/min",
    "gpm": "gallon/min",
    "fpm": "ft/min",
    "fps": "ft/s",
    "mph": "mile/h",
    "kWh": "kW·h",
    "MWh": "MW·h",
    "Ah": "A·h",
}


@dataclass(frozen=True)
class TermUnit:
    """The unit of a term of a formula. A number in it, times `scale`, is the value in SI."""

    powers: Powers = ()
    scale: Decimal = Decimal(1)

    @classmethod
    def of(cls, units: Unit) -> TermUnit:
        return cls(units.powers, units.scale)

    @classmethod
    def named(cls, powers: Powers) -> TermUnit:
        return cls(powers, prod((raised(size(n).scale, p) for n, p in powers), start=Decimal(1)))

    @property
    def dimension(self) -> Dimension:
        return _dimension(self.powers)

    def __mul__(self, other: TermUnit) -> TermUnit:
        return TermUnit(_cancelled((*self.powers, *other.powers)), self.scale * other.scale)

    def __pow__(self, power: Fraction | int) -> TermUnit:
        powers = tuple((name, own * power) for name, own in self.powers if power)
        return TermUnit(powers, raised(self.scale, power))

    def is_as_large_as(self, other: TermUnit | Unit) -> bool:
        return abs(self.scale / other.scale - 1) < _NOISE


def text_of(powers: Powers) -> str:
    return written((_SIGNS.get(name, name), power) for name, power in powers)


def in_parts(ratio: TermUnit) -> list[TermUnit]:
    """Split a conversion into familiar factors: 100 % and 12 in/ft for 1200 %·in/ft."""
    parts, rest = [], TermUnit(shortest(ratio.powers), ratio.scale)
    for like in _grouped(rest.powers, lambda name: (size(name).dimension, size(name).radians)):
        if _dimension(like) == PURE and not size(like[0][0]).radians:
            parts.append(TermUnit.named(like))
            rest *= parts[-1] ** -1
    return [part for part in (*parts, rest) if not part.is_as_large_as(TermUnit())]


@lru_cache(maxsize=1024)
def shortest(powers: Powers) -> Powers:
    """The same unit with the fewest names: in/ft for in·ksi·in²/(kip·ft)."""
    options = (_cancelled(powers), _expanded(powers))
    return min((*options, *map(_collapsed, options)), key=len)


@lru_cache(maxsize=1024)
def unmixed(powers: Powers) -> Powers:
    """A unit of the same dimension with one name for each dimension: kip/in² for kip·ft/in³.

    The smallest unit of each dimension is kept, except in a load per length or a rate, which keeps
    the largest.
    """

    def merged(powers: Powers) -> Powers:
        found = []
        for like in _grouped(powers, lambda name: size(name).dimension):
            total = sum((power for _, power in like), Fraction(0))
            pick = max if total == -1 else min
            found.append((pick((name for name, _ in like), key=lambda n: size(n).scale), total))
        return tuple((name, power) for name, power in found if power)

    powers = tuple((name, power) for name, power in powers if size(name).dimension != PURE)
    return min((_collapsed(merged(each)) for each in (_expanded(powers), powers)), key=len)


@lru_cache(maxsize=1024)
def _dimension(powers: Powers) -> Dimension:
    dimension = PURE
    for name, power in powers:
        dimension = dimension * size(name).dimension ** power
    return dimension


def _grouped(powers: Powers, key: Callable[[str], Hashable]) -> Iterable[Powers]:
    groups: dict[Hashable, Powers] = {}
    for name, power in powers:
        groups[key(name)] = (*groups.get(key(name), ()), (name, power))
    return groups.values()


def _cancelled(powers: Powers) -> Powers:
    """Merge the powers of equal units, however they are spelled."""
    groups = _grouped(powers, lambda n: (size(n).scale, size(n).dimension, size(n).radians))
    totals = ((like[0][0], sum((power for _, power in like), Fraction(0))) for like in groups)
    return tuple((name, power) for name, power in totals if power)


def _expanded(powers: Powers) -> Powers:
    def parts(name: str) -> Powers:
        return unit(_COMPOUNDS[name]).powers if name in _COMPOUNDS else ((name, Fraction(1)),)

    return _cancelled(
        tuple((part, inner * power) for name, power in powers for part, inner in parts(name))
    )


def _collapsed(powers: Powers) -> Powers:
    """Combine the coherent SI units, if the result is shorter: W/km for A²·Ω/km."""
    coherent = tuple((name, power) for name, power in powers if size(name).scale == 1)
    gathered = unit_of_dimension(_dimension(coherent)).powers
    if len(gathered) >= len(coherent):
        return powers
    return (*gathered, *(each for each in powers if each not in coherent))
