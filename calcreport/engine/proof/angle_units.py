"""What a term counts its angles in, and what else in it bears on that."""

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
class Turning:
    """What a term counts. The first three are powers."""

    radians: Fraction = _NONE
    turns: Fraction = _NONE
    pi: Fraction = _NONE
    unsettled: tuple[tuple[str, Unit], ...] = ()  # operands typed in turns, and with no kind
    is_settled: bool = False  # an operand has a kind
    per_minute: bool = False
    constants: frozenset[float] = frozenset()  # its bare factors
    others: frozenset[Dimension] = frozenset()  # of the operands that count no angle
    doublings: float = 0.0  # log₂ of its bare factors, π aside: 1 for 2π

    @classmethod
    def of_number(cls, number: float) -> "Turning":
        power = pi_power(number)
        doublings = math.log2(abs(number) / math.pi**power) if number else 0.0
        return cls(pi=Fraction(power), constants=frozenset([number]), doublings=doublings)

    @classmethod
    @lru_cache(maxsize=4096)
    def of(cls, name: str, units: Unit) -> "Turning":
        is_unsettled = units.is_typed_in_turns and not units.counting
        return cls(
            units.radians,
            units.turns,
            sum((power for each, power in units.powers if size(each).root == "pi"), _NONE),
            ((name, units),) if is_unsettled else (),
            is_settled=bool(units.counting),
            per_minute=units.is_per_minute,
            others=frozenset(
                ()
                if units.dimension in (PURE, RATE) and units.radians + units.turns
                else [units.dimension]
            ),
        )

    @property
    def angle(self) -> Fraction:
        return self.radians + self.turns

    @property
    def counts(self) -> bool:
        return bool(self.radians or self.turns)

    @property
    def is_plain(self) -> bool:
        """Whether it holds no length or the like, which could take up an angle as a radius does."""
        return self.others <= {PURE, TIME}

    @property
    def has_mass(self) -> bool:
        """Mechanics and electricity take their angles in radians."""
        return any(dimension.mass for dimension in self.others)

    def __mul__(self, other: "Turning") -> "Turning":
        return Turning(
            self.radians + other.radians,
            self.turns + other.turns,
            self.pi + other.pi,
            self.unsettled + other.unsettled,
            self.is_settled or other.is_settled,
            self.per_minute or other.per_minute,
            self.constants | other.constants,
            self.others | other.others,
            self.doublings + other.doublings,
        )

    def __pow__(self, power: Fraction | int) -> "Turning":
        powers = self.radians * power, self.turns * power, self.pi * power
        found = replace(self, radians=powers[0], turns=powers[1], pi=powers[2])
        return replace(found, doublings=self.doublings * power)

    def with_pi_spent(self) -> "Turning":
        """ω/2π counts turns, and 2πf radians. What πf/2 counts, nobody can tell."""
        sign = 1 if self.pi > 0 else -1
        available = max(-sign * self.radians, sign * self.turns, _NONE)
        moved = sign * min(abs(self.pi), available)
        found = replace(
            self.in_radians_by(moved), pi=self.pi - moved, doublings=self.doublings - moved
        )
        found = found if found.radians else replace(found, unsettled=())
        if moved and found.angle and not found.unsettled and abs(found.doublings) > 0.01:
            return replace(found, radians=_NONE, turns=_NONE, pi=self.pi)
        return found

    def in_radians_by(self, power: Fraction) -> "Turning":
        return replace(self, radians=self.radians + power, turns=self.turns - power)

    def without_angle(self) -> "Turning":
        return Turning(others=self.others)

    def kept_by(self, target: Symbol) -> "Turning":
        """What later formulas know of a step whose unit names no angle."""
        dimension, own = target.unit.dimension, Turning.of(target.name, target.unit)
        if dimension == LENGTH and not self.counts:
            return replace(
                own, pi=self.pi, doublings=self.doublings * bool(self.pi)
            )  # a circumference
        if not is_rate(dimension):
            return own
        if not self.counts:
            if dimension != PURE:
                return replace(own, pi=self.pi, others=self.others)
            return (
                replace(own, pi=self.pi, doublings=self.doublings)
                if self.pi and self.is_plain
                else own
            )
        is_meant = self.is_plain or dimension != PURE or self.unsettled
        return replace(self, constants=frozenset(), doublings=0.0) if is_meant else own


def statement(name: str, units: Unit) -> str:
    """For the note: what a value goes into its formulas as."""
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
