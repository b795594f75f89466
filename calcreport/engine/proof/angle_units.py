"""Records whether the angles in a term of a formula are measured in turns or in radians."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.units.base_units import LENGTH, PURE, RATE, TIME, Dimension
from calcreport.engine.units.names import size
from calcreport.engine.units.unit import Unit

_NONE = Fraction(0)
_PI_MULTIPLES = {math.pi**power * k**power: power for k in (1, 2, 4) for power in (1, -1, 2)}


@dataclass(frozen=True)
class AngleCount:
    """The powers of radians, of turns and of π in a term, and the clues to which one is meant."""

    radians: Fraction = _NONE
    turns: Fraction = _NONE
    pi: Fraction = _NONE
    without_kind: tuple[tuple[str, Unit], ...] = ()  # operands typed in turns, with no `kind`
    has_kind: bool = False  # an operand states its `kind`
    per_minute: bool = False
    constants: frozenset[float] = frozenset()  # the factors that are numbers without a unit
    others: frozenset[Dimension] = frozenset()  # the dimensions of the operands with no angle
    log2_factor: float = 0.0  # log₂ of the product of `constants`, without π: 1 for 2π

    @classmethod
    def of_number(cls, number: float) -> "AngleCount":
        power = pi_power(number)
        log2_factor = math.log2(abs(number) / math.pi**power) if number else 0.0
        return cls(pi=Fraction(power), constants=frozenset([number]), log2_factor=log2_factor)

    @classmethod
    @lru_cache(maxsize=4096)
    def of(cls, name: str, units: Unit) -> "AngleCount":
        lacks_kind = units.is_typed_in_turns and not units.counting
        is_angular = units.dimension in (PURE, RATE) and units.radians + units.turns
        return cls(
            units.radians,
            units.turns,
            sum((power for each, power in units.powers if size(each).root == "pi"), _NONE),
            ((name, units),) if lacks_kind else (),
            has_kind=bool(units.counting),
            per_minute=units.is_per_minute,
            others=frozenset(() if is_angular else [units.dimension]),
        )

    @property
    def angle(self) -> Fraction:
        return self.radians + self.turns

    @property
    def counts(self) -> bool:
        return bool(self.radians or self.turns)

    @property
    def is_plain(self) -> bool:
        """Whether it has no operand, such as a radius, that could absorb an angle."""
        return self.others <= {PURE, TIME}

    @property
    def has_mass(self) -> bool:
        """Whether it is mechanical or electrical. Such formulas take their angles in radians."""
        return any(dimension.mass for dimension in self.others)

    def __mul__(self, other: "AngleCount") -> "AngleCount":
        return AngleCount(
            self.radians + other.radians,
            self.turns + other.turns,
            self.pi + other.pi,
            self.without_kind + other.without_kind,
            self.has_kind or other.has_kind,
            self.per_minute or other.per_minute,
            self.constants | other.constants,
            self.others | other.others,
            self.log2_factor + other.log2_factor,
        )

    def __pow__(self, power: Fraction | int) -> "AngleCount":
        found = replace(self, radians=self.radians * power, turns=self.turns * power)
        return replace(found, pi=self.pi * power, log2_factor=self.log2_factor * power)

    def with_pi_applied(self) -> "AngleCount":
        """Use π to convert: ω/2π is in turns and 2πf in radians. The angle of πf/2 is unknown."""
        sign = 1 if self.pi > 0 else -1
        available = max(-sign * self.radians, sign * self.turns, _NONE)
        moved = sign * min(abs(self.pi), available)
        found = replace(
            self.in_radians_by(moved), pi=self.pi - moved, log2_factor=self.log2_factor - moved
        )
        found = found if found.radians else replace(found, without_kind=())
        if moved and found.angle and not found.without_kind and abs(found.log2_factor) > 0.01:
            return replace(found, radians=_NONE, turns=_NONE, pi=self.pi)
        return found

    def in_radians_by(self, power: Fraction) -> "AngleCount":
        return replace(self, radians=self.radians + power, turns=self.turns - power)

    def without_angle(self) -> "AngleCount":
        return AngleCount(others=self.others)

    def for_later_steps(self, target: Symbol) -> "AngleCount":
        """What later formulas know of a step whose unit names no angle."""
        dimension, own = target.unit.dimension, AngleCount.of(target.name, target.unit)
        if dimension == LENGTH and not self.counts:  # it may be a circumference
            return replace(own, pi=self.pi, log2_factor=self.log2_factor if self.pi else 0.0)
        if not is_rate(dimension):
            return own
        if not self.counts:
            if dimension != PURE:
                return replace(own, pi=self.pi, others=self.others)
            is_multiple_of_pi = self.pi and self.is_plain
            return (
                replace(own, pi=self.pi, log2_factor=self.log2_factor) if is_multiple_of_pi else own
            )
        is_meant = self.is_plain or dimension != PURE or self.without_kind
        return replace(self, constants=frozenset(), log2_factor=0.0) if is_meant else own


def statement(name: str, units: Unit) -> str:
    """A sentence for the note that says whether a value is used in turns or in radians."""
    if units.turns:
        return f"{name} is taken as a count of turns, so one turn goes into a formula as 1."
    return f"{name} is taken in radians, so one turn goes into a formula as 2π."


def pi_power(number: float) -> int:
    """The power of π in a number such as 3.14, 6.283 or 0.159."""
    return next((power for k, power in _PI_MULTIPLES.items() if is_near(number, [k])), 0)


def is_near(number: float, values: Sequence[float]) -> bool:
    return any(math.isclose(number, value, rel_tol=1.5e-3) for value in values)


def is_rate(dimension: Dimension) -> bool:
    """Whether this is an angle or any of its rates of change."""
    return dimension.bases <= {"time"} and dimension.time <= 0
