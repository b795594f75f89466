"""Units: their size in coherent SI, their dimension, and whether angles are turns or radians."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Context, Decimal
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, Literal

from calcreport.engine.digits import without_noise
from calcreport.engine.errors import UnitError
from calcreport.engine.units import names as unit_names
from calcreport.engine.units.base_units import BASE_UNITS, PURE, RATE, TEMPERATURE, Dimension
from calcreport.engine.units.names import COHERENT, size
from calcreport.engine.units.readings import readings
from calcreport.engine.units.sizes import FULL_TURN
from calcreport.engine.units.text import Powers, names_in, written

if TYPE_CHECKING:
    import pint

Counting = Literal["turns", "radians"]

ZERO_CELSIUS = Decimal("273.15")
_ONE = Fraction(1)
_CELSIUS, _FAHRENHEIT = (("°C", _ONE),), (("°F", _ONE),)
_RISES = {"°C": "delta_degC", "°F": "delta_degF"}
_EXACT_DIGITS = Context(24)  # rounds off the error of Decimal, so that 2π/2π is 1


@dataclass(frozen=True)
class Practice:
    """The units in which engineers write one kind of quantity, such as the size of a cable."""

    metric: str
    us: str
    least: float = field(default=0.0, compare=False)  # smaller values stay in the unit they have


@dataclass(frozen=True)
class Unit:
    """A unit. Values are held (stored) in coherent SI, except that a temperature is held in °C.

    By default an angle is held in radians, even if it is typed in turns, while Hz counts turns.
    `counting` is set when the author states which of the two is meant.

    `practice` and `as_typed` affect only how a note shows a value. The unit of a built-in symbol
    has a `practice`. An author's unit has `as_typed` if the author would write it differently.
    """

    text: str
    powers: Powers
    scale: Decimal
    dimension: Dimension
    counting: Counting | None = None
    practice: Practice | None = field(default=None, compare=False)
    as_typed: Unit | None = field(default=None, compare=False)
    ambiguity: str = field(default="", compare=False)  # a warning that its text has two meanings

    def __hash__(self) -> int:
        return hash(self.text)  # fractions are slow to hash

    @cached_property
    def is_temperature(self) -> bool:
        """Whether this is a point on a temperature scale. A lone K is a difference."""
        return self.powers in (_CELSIUS, _FAHRENHEIT)

    @property
    def is_rise_in_degrees(self) -> bool:
        """Whether this is a difference of temperatures that is shown in °C or °F."""
        return self.text in _RISES and not self.is_temperature

    @cached_property
    def is_angle(self) -> bool:
        return len(self.powers) == 1 and self.dimension == PURE and self._typed_radians != 0

    @cached_property
    def is_plain_number(self) -> bool:
        """Whether a number means the same with this unit as without, as with pu."""
        return self.dimension == PURE and self.scale == 1 and not self.is_angle

    @cached_property
    def is_typed_in_turns(self) -> bool:
        return any(size(name).is_in_turns for name, _ in self.powers)

    @cached_property
    def is_per_minute(self) -> bool:
        roots = [(size(name).root, power) for name, power in self.powers]
        return self.dimension == RATE and (
            ("minute", -_ONE) in roots or ("revolutions_per_minute", _ONE) in roots
        )

    @cached_property
    def radians(self) -> Fraction:
        """The power of the angle that a held value counts in radians: 1 for rad/s and for rpm."""
        if self.counting is None:
            return self._typed_radians
        return self._angle if self.counting == "radians" else Fraction(0)

    @cached_property
    def turns(self) -> Fraction:
        """The power of the angle that a held value counts in turns: 1 for Hz and for 1/min."""
        return (self._angle if self.counting else self._typed_angle) - self.radians

    @cached_property
    def doubt(self) -> str:
        """A warning, if the unit may have been meant as another."""
        of_names = (unit_names.doubt(name) for name, _ in self.powers)
        return self.ambiguity or next(filter(None, of_names), "")

    @cached_property
    def coherent(self) -> Unit:
        """The unit that values are held in: A for kA, m² for mm², °C for °F, rad/s for rpm."""
        if self.is_temperature:
            return self if self.text == "°C" else unit("°C")
        if self.scale == 1 and not self.is_rise_in_degrees:
            return self
        angle = ("rev", self.turns) if self.counting == "turns" else ("rad", self.radians)
        total: dict[str, Fraction] = dict([angle])
        for name, power in self.powers:
            for coherent, inner in _coherent_powers(name, is_angular=bool(angle[1])):
                total[coherent] = total.get(coherent, Fraction(0)) + power * inner
        found = unit(written(total.items()))
        return found.counted_in(self.counting) if self.counting else found

    @property
    def tidied(self) -> Unit:
        """The same unit as a note writes it: K·m/W for Km/W, and mm² for sq mm."""
        signs = {"deg": "°", "degree": "°", "percent": "%", "pcf_mass": "pcf", "plf_mass": "plf"}
        return replace(
            self, text=written((signs.get(name, name), power) for name, power in self.powers)
        )

    @property
    def own(self) -> Unit:
        """The unit that the author of a formula has in mind."""
        return self.as_typed or self

    @property
    def is_held(self) -> bool:
        """Whether a number in this unit is the value as it is held."""
        return self.scale == 1 and self.powers != _FAHRENHEIT

    @property
    def as_difference(self) -> Unit:
        """°C or °F as the unit of a temperature difference. Any other unit is returned unchanged."""
        if not self.is_temperature:
            return self
        name = self.powers[0][0]
        return replace(self, text=name, powers=((_RISES[name], _ONE),))

    def counted_in(self, counting: Counting) -> Unit:
        """The same unit, with its values held in turns or in radians. Raises UnitError."""
        if not self._typed_angle and self.dimension not in (PURE, RATE):
            raise UnitError(f"only an angle, a speed of rotation or a frequency is in {counting}")
        turns = self._angle if counting == "turns" else 0
        before = self.turns if self._typed_angle else turns
        scale = _EXACT_DIGITS.normalize(self.scale * raised(FULL_TURN, before - turns))
        return replace(self, scale=scale, counting=counting)

    def held_like(self, other: Unit) -> Unit:
        """The same unit, with its values held as those of another are: rad/s as Hz, say."""
        if not self._typed_angle or self._typed_angle != other.radians + other.turns:
            return self
        if self.turns == other.turns:
            return self
        return self.counted_in("turns" if other.turns else "radians")

    def to_si(self, number: Decimal, *, temperature: bool) -> Decimal:
        """Convert a number in this unit, as a temperature or as anything else."""
        if not temperature:
            return number * self.scale
        if self.powers == _FAHRENHEIT:
            return (number - 32) * 5 / 9
        return number if self.is_temperature else number * self.scale - ZERO_CELSIUS

    def from_si(self, value: float) -> float:
        """Express a held value in this unit."""
        return value * 1.8 + 32 if self.powers == _FAHRENHEIT else value / float(self.scale)

    def held(self, number: float) -> float:
        """The reverse of `from_si`."""
        return (number - 32) / 1.8 if self.powers == _FAHRENHEIT else number * float(self.scale)

    def for_print(self, value: float) -> float:
        """Like `from_si`, without the rounding error that would hide an exact half or 0 °F."""
        if self.is_held:
            return value
        number = without_noise(self.from_si(value))
        return round(number, 12) + 0.0 if self.is_temperature else number

    def quantity(self, value: float, owner: Any = None) -> pint.Quantity[float]:
        """A held value as a pint quantity of the registry `owner`, or of pint's shared one."""
        import pint

        owner = owner or pint.get_application_registry()  # type: ignore[no-untyped-call]
        number = self.from_si(value)
        if self.is_temperature:
            target = owner.Unit(self.powers[0][0].replace("°", "deg"))
        else:
            target = owner.Unit("")
            for name, power in self.powers:
                exponent = int(power) if power.denominator == 1 else float(power)
                factor, known = unit_names.in_pint(name)
                number, target = number * factor**exponent, target * owner.Unit(known) ** exponent
        quantity: pint.Quantity[float] = owner.Quantity(number, target)
        return quantity

    @cached_property
    def _typed_radians(self) -> Fraction:
        return sum((size(name).radians * power for name, power in self.powers), Fraction(0))

    @cached_property
    def _typed_angle(self) -> Fraction:
        hertz = sum(power for name, power in self.powers if size(name).is_hertz)
        return self._typed_radians + hertz or Fraction(self.is_per_minute)

    @property
    def _angle(self) -> Fraction:
        """The power of the angle. It is 1 for a unit such as 1/s, which names no angle."""
        return self._typed_angle or _ONE


@lru_cache(maxsize=4096)
def unit(text: str, dimension: Dimension | None = None) -> Unit:
    """Read a unit. Of several possible meanings, one of the given dimension is preferred."""
    meanings = _meanings(text.strip())
    first = next(meanings)
    if dimension is None:
        return first
    if first.dimension == dimension:
        return replace(first, ambiguity="") if first.ambiguity else first
    return next((other for other in meanings if other.dimension == dimension), first)


def is_unit(text: str) -> bool:
    try:
        unit(text)
    except UnitError:
        return False
    return True


def of_kind(units: Unit, kind: str | None) -> Unit:
    """Apply the `kind` of an input or a step to its unit. Raises UnitError."""
    if kind in ("turns", "radians"):
        return units.counted_in("turns" if kind == "turns" else "radians")
    if kind and units.dimension != TEMPERATURE:
        raise UnitError(f"only a value in K, °C or °F can be a {kind}")
    if kind == "temperature":
        return units if units.is_temperature else unit("°C")
    return units.as_difference if kind else units


def dimension_text(dimension: Dimension) -> str:
    return unit_of_dimension(dimension).text


@lru_cache(maxsize=1024)
def unit_of_dimension(dimension: Dimension) -> Unit:
    """The coherent unit of a dimension in its shortest usual form: K·m/W, not K·s³/(kg·m)."""
    options = [_base_powers(dimension)]
    for name, power in itertools.product(("W", "Ω", "V", "J", "N", "Pa", "F"), (1, -1)):
        rest = _base_powers(dimension / size(name).dimension ** power)
        options.append(((name, Fraction(power)), *rest))
    shortest = min(options, key=lambda powers: sum(1 + abs(p) for _, p in powers))
    return Unit(written(shortest), shortest, Decimal(1), dimension)


def _coherent_powers(name: str, *, is_angular: bool) -> Powers:
    """One named unit in coherent SI, keeping names such as W, var and Ω."""
    if power := re.fullmatch("[mkMG]?(VA|(?i:var))", name):
        return (("VA" if power[1] == "VA" else "var", _ONE),)
    dimension = size(name).dimension
    if name in ("plf", "klf", "pli", "pcf", "kcf", "pci"):  # weights
        return (("N", _ONE), *_base_powers(dimension / size("N").dimension))
    for coherent in COHERENT:
        if size(coherent).dimension == dimension and not (is_angular and coherent == "Hz"):
            return ((coherent, _ONE),)
    return _base_powers(dimension)


def _base_powers(dimension: Dimension) -> Powers:
    powers = zip(BASE_UNITS, dimension, strict=True)
    return tuple((name, Fraction(power)) for name, power in powers if power)


def raised(base: Decimal, power: Fraction | int) -> Decimal:
    return base ** (Decimal(power.numerator) / power.denominator)


def _meanings(text: str) -> Iterator[Unit]:
    """Every way to read a unit, the likeliest first."""
    for slash_takes_rest in (True, False):
        factors = names_in(text, slash_takes_rest=slash_takes_rest)
        found = [readings(each, factors) for each in factors]
        ambiguity = _ambiguity(text, found) if slash_takes_rest else ""
        for choice in itertools.islice(itertools.product(*(each for each, _ in found)), 256):
            powers = tuple(itertools.chain.from_iterable(choice))
            scale, dimension = Decimal(1), PURE
            for name, power in powers:
                scale *= raised(size(name).scale, power)
                dimension = dimension * size(name).dimension ** power
            if not Decimal("1e-200") < abs(scale) < Decimal("1e200"):
                raise UnitError(f"the unit '{text}' is too large or too small to be meant")
            yield Unit(text, powers, scale.normalize(), dimension, ambiguity=ambiguity)
            ambiguity = ""  # a later meaning is taken only for its dimension


def _ambiguity(text: str, found: list[tuple[list[Powers], bool]]) -> str:
    """A warning that gives the two likeliest meanings, each in a form that has only one."""

    def plainly(rank: int) -> str:
        powers: list[tuple[str, Fraction]] = []
        for meanings, is_doubtful in found:
            meaning = meanings[rank if is_doubtful else 0]
            in_full = is_doubtful and len(meaning) == 1
            powers += [(unit_names.in_words(n) if in_full else n, power) for n, power in meaning]
        return written(powers)

    if not any(is_doubtful for _, is_doubtful in found):
        return ""
    return (
        f"'{text}' is read as {plainly(0)}, but it could also mean {plainly(1)}. Write the one "
        "that you mean in that form."
    )
