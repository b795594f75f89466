"""Infers the unit that an author expects of a formula from the units of its operands."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from calcreport.engine.errors import UnitError
from calcreport.engine.formula import tree
from calcreport.engine.formula.tree import Node
from calcreport.engine.proof.angle_units import is_rate
from calcreport.engine.proof.conversions import natural_unit, scale_of, units_in
from calcreport.engine.units.algebra import TermUnit, text_of, unmixed
from calcreport.engine.units.base_units import RATE, TEMPERATURE
from calcreport.engine.units.names import size
from calcreport.engine.units.text import Powers
from calcreport.engine.units.unit import Unit, unit

_MOST_NAMES = 4
_PREFIXES = {-12: "p", -9: "n", -6: "µ", -3: "m", 3: "k", 6: "M", 9: "G"}
_PREFIXED = ("A", "V", "W", "VA", "var", "N", "J", "Ω", "F", "H", "S", "T")
_BETTER_KNOWN = {
    "lbf/in²": "psi",
    "kip/in²": "ksi",
    "lbf/ft²": "psf",
    "kip/ft²": "ksf",
    "lbf/ft³": "pcf",
    "kN/m²": "kPa",
    "N/mm²": "MPa",
    "kN/mm²": "MPa",
    "lb·ft/s²": "lbf",
    "kW·h": "kWh",
    "MW·h": "MWh",
}


def with_expected_unit(held: Unit, *terms: Node) -> Unit:
    """The SI unit `held`, with the unit that the author expects of the terms as its `as_typed`."""
    operands = [each for term in terms for each in units_in(term)]
    if all(each.is_held for each in operands):
        return held
    if held.is_temperature:
        expected: Unit | None = scale_of(tree.Call("max", terms))
    elif is_rate(held.dimension):
        expected = _ratio_or_rate(held, terms, operands)
    else:
        expected = next(_candidates(held, natural_unit(*terms), operands), None)
    return replace(held, as_typed=expected) if expected and expected != held else held


def _ratio_or_rate(held: Unit, terms: Sequence[Node], operands: list[Unit]) -> Unit | None:
    """Keep an operand's unit, as for half an angle in degrees, unless a π may have converted it."""
    if any(isinstance(each, tree.Pi) for term in terms for each in tree.walk(term)):
        return None
    natural, is_ratio = natural_unit(*terms), not held.powers
    for each in operands:
        counts_alike = is_ratio or (each.radians, each.turns) == (held.radians, held.turns)
        if each.dimension == held.dimension and TermUnit.of(each) == natural and counts_alike:
            return each
    return None


def _candidates(held: Unit, natural: TermUnit, operands: list[Unit]) -> Iterator[Unit]:
    """The units that the author may expect, the likeliest first."""
    plain = TermUnit.named(unmixed(_without_rotation(natural.powers)))
    if held.dimension == TEMPERATURE and plain.is_as_large_as(unit("°R")):
        yield unit("°R") if plain.powers[0][0] == "°R" else unit("°F").as_difference
    if plain.is_as_large_as(held):
        yield held
    is_power = held.dimension == unit("W").dimension  # `held` has already chosen W, VA or var
    if is_power:
        yield from _prefixed(held, plain)
    like = [each.as_difference for each in operands if each.dimension == held.dimension]
    yield from (each for each in like if plain.is_as_large_as(each) and not each.counting)
    for text, better in _BETTER_KNOWN.items():
        if dict(unit(text).powers) == dict(plain.powers):
            yield unit(better)
    yield from (each for each in like if len(each.powers) < len(plain.powers) and not each.counting)
    if len(held.powers) < len(plain.powers):
        yield from _prefixed(held, plain)
    if len(plain.powers) <= _MOST_NAMES:
        yield from _read_back(text_of(_in_usual_order(plain.powers)), held, plain)


def _without_rotation(powers: Powers) -> Powers:
    """Replace a speed of rotation by 1/s, as in a linear speed or a power."""
    return tuple(
        ("s", -power) if size(name).dimension == RATE else (name, power) for name, power in powers
    )


def _in_usual_order(powers: Powers) -> Powers:
    """Put a force before a length: kip·in, and not in·kip."""
    return tuple(sorted(powers, key=lambda each: not size(each[0]).dimension.mass))


def _prefixed(held: Unit, plain: TermUnit) -> Iterator[Unit]:
    (name, power), *rest = held.powers
    for exponent, prefix in _PREFIXES.items():
        is_right = plain.is_as_large_as(TermUnit(scale=Decimal(10) ** exponent))
        if is_right and power == 1 and name in _PREFIXED:
            yield from _read_back(text_of(((prefix + name, Fraction(1)), *rest)), held, plain)


def _read_back(text: str, held: Unit, meant: TermUnit) -> Iterator[Unit]:
    """Yield the unit if its text reads back as the same unit. A record stores only the text."""
    with suppress(UnitError):
        found = unit(text, held.dimension).as_difference
        if found.dimension == held.dimension and meant.is_as_large_as(found):
            yield found
