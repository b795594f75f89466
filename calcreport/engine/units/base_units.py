"""A dimension: the powers of the base quantities of the SI."""

from __future__ import annotations

from fractions import Fraction
from operator import add, sub
from typing import NamedTuple

Exponent = int | Fraction


class Dimension(NamedTuple):
    """Whole powers are ints, which are far quicker than fractions to add, compare and hash."""

    temperature: Exponent = 0
    mass: Exponent = 0
    length: Exponent = 0
    current: Exponent = 0
    time: Exponent = 0
    substance: Exponent = 0
    luminosity: Exponent = 0

    def __mul__(self, other: Dimension) -> Dimension:  # type: ignore[override]
        return Dimension(*map(add, self, other))

    def __truediv__(self, other: Dimension) -> Dimension:
        return Dimension(*map(sub, self, other))

    def __pow__(self, exponent: Exponent) -> Dimension:
        exponent = _simplest(exponent)
        return Dimension(*(power and _simplest(power * exponent) for power in self))

    @property
    def bases(self) -> set[str]:
        """The base quantities that it has a power of."""
        return {name for name, power in zip(self._fields, self, strict=True) if power}


def _simplest(power: Exponent) -> Exponent:
    return power.numerator if power.denominator == 1 else power


BASE_UNITS = ("K", "kg", "m", "A", "s", "mol", "cd")  # in the order of a dimension's powers
PURE = Dimension()
TEMPERATURE, LENGTH, TIME = Dimension(temperature=1), Dimension(length=1), Dimension(time=1)
RATE = TIME**-1
