"""Rewrites a formula for numbers in their author's units, with each conversion written out.

Units are carried through products and powers, and converted only where they must agree: between the
terms of a sum or a comparison, in the argument of a function, and in the result.

In a proved formula the weights of the temperatures add up to 1 or 0, so it holds on any one scale.
All are converted to the scale that most of them have. A degree is then an ordinary unit.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Context, Decimal
from fractions import Fraction
from typing import NamedTuple

from calcreport.engine.digits import exact_numeral
from calcreport.engine.formula import tree
from calcreport.engine.formula.arithmetic import value_of
from calcreport.engine.formula.tree import Node
from calcreport.engine.proof.dimensions import is_bare_zero
from calcreport.engine.units.algebra import TermUnit, in_parts, shortest, text_of, unmixed
from calcreport.engine.units.base_units import PURE, TEMPERATURE
from calcreport.engine.units.names import size
from calcreport.engine.units.unit import ZERO_CELSIUS, Unit, unit

LONGEST_CONSTANT = 8  # digits; a longer one is printed with as many as the result needs
_SURE_DIGITS = Context(13)  # the reliable digits in a ratio of two units' sizes
_PLAIN = TermUnit()
_CELSIUS, _FAHRENHEIT = unit("°C"), unit("°F")
_FREEZING_F, _ZERO_F = "32", "459.67"  # 0 °C in °F, and 0 °F in °R


@dataclass(frozen=True)
class Constant(tree.Number):
    """A number that a checker enters as printed. Its `label` is a unit, for display only."""

    label: str = ""


@dataclass(frozen=True)
class Factor(Constant):
    """A conversion, such as 12 in/ft, which equals 1."""


class Rewritten(NamedTuple):
    node: Node
    unit: TermUnit
    has_temperature: bool = False


def in_own_units(node: Node, target: Unit | None = None) -> Node:
    """Rewrite a formula to give its value in `target`. A condition has no target."""
    rewriter = _Rewriter(node, target)
    if target is None:
        return rewriter.term(node).node
    if not target.is_temperature:
        return rewriter.in_unit(node, TermUnit.of(target))
    return _on_scale(rewriter.in_unit(node, rewriter.degree), rewriter.scale, target)


def natural_unit(*terms: Node) -> TermUnit:
    """The unit that terms of one dimension come out in, before the result is converted."""
    together = tree.Call("max", terms)
    return _Rewriter(together, None).term(together).unit


def scale_of(node: Node, target: Unit | None = None) -> Unit:
    """The scale, °C or °F, of most of a formula's temperatures, or else of its other degrees."""
    units = [each for each in (target, *units_in(node)) if each]
    points = [-1 if each.is_held else 1 for each in units if each.is_temperature]
    sizes = (size(name) for each in units for name, _ in each.powers)
    degrees = [-1 if each.scale == 1 else 1 for each in sizes if each.dimension == TEMPERATURE]
    lead = sum(points) or sum(degrees) or sum(points[:1])
    return _FAHRENHEIT if lead > 0 else _CELSIUS


def with_own_zeros(node: Node) -> Node:
    """Write `kelvin` and `celsius` of a value in °F as the addition or subtraction that is done."""
    match node:
        case tree.Call("celsius" | "kelvin" as function, (theta,)) if not scale_of(theta).is_held:
            sign, zero, units = (
                (1, _ZERO_F, "°R") if function == "kelvin" else (-1, _FREEZING_F, "°F")
            )
            return _shifted(with_own_zeros(theta), sign, tree.Number(zero, unit(units)))
    return tree.map_children(node, with_own_zeros)


def units_in(node: Node) -> Iterator[Unit]:
    """The author's unit of each operand and constant."""
    for each in tree.walk(node):
        match each:
            case tree.Name(symbol) | tree.Item(symbol):
                yield symbol.unit.own
            case tree.Number(_, units) if units:
                yield units


class _Rewriter:
    def __init__(self, whole: Node, target: Unit | None) -> None:
        self.scale = scale_of(whole, target)
        self.degree = TermUnit.of(self.scale)
        self._uses = Counter(each.powers for each in (target, *units_in(whole)) if each)

    def in_unit(self, node: Node, wanted: TermUnit) -> Node:
        return node if is_bare_zero(node) else _converted(self.term(node, wanted), wanted)

    def term(self, node: Node, wanted: TermUnit | None = None) -> Rewritten:
        """Rewrite a term. `wanted` is its final unit, which is preferred where there is a choice."""
        match node:
            case tree.Number(digits, units) if units:
                return self._operand(Constant(digits, label=units.text), units)
            case tree.Name(symbol):
                return self._operand(node, symbol.unit.own)
            case tree.Item(family, index):
                item = replace(node, index=self.in_unit(index, _PLAIN))
                return self._operand(item, family.unit.own)
            case tree.Group(inner) | tree.Negation(inner) | tree.Call("abs", (inner,)):
                found = self.term(inner, wanted)
                return found._replace(node=tree.map_children(node, lambda _: found.node))
            case tree.Addition(terms) | tree.Call("min" | "max", terms):
                return self._alike(node, terms, wanted)
            case tree.Product(factors):
                parts = [self.term(factor) for factor in factors]
                product = tree.Product(tuple(part.node for part in parts))
                return Rewritten(product, math.prod((part.unit for part in parts), start=_PLAIN))
            case tree.Quotient(numerator, denominator):
                top, bottom = self.term(numerator), self.term(denominator)
                return Rewritten(tree.Quotient(top.node, bottom.node), top.unit * bottom.unit**-1)
            case tree.Power():
                return self._power(node)
            case tree.Call():
                return self._call(node)
            case tree.Sum(term, index, first, last):
                found, ends = self.term(term), (self.in_unit(end, _PLAIN) for end in (first, last))
                return Rewritten(tree.Sum(found.node, index, *ends), found.unit)
            case tree.Choice(then, condition, otherwise):
                found = self._alike(tree.Call("max", (then, otherwise)), (then, otherwise), wanted)
                first, second = tree.children(found.node)
                return found._replace(node=tree.Choice(first, in_own_units(condition), second))
            case tree.Comparison(sides):
                return Rewritten(_Rewriter(node, None)._alike(node, sides).node, _PLAIN)
        return Rewritten(tree.map_children(node, lambda child: self.term(child).node), _PLAIN)

    def _operand(self, node: Node, units: Unit) -> Rewritten:
        if not units.is_temperature:
            return Rewritten(node, TermUnit.of(units))
        moved = _on_scale(node, units, self.scale)
        return Rewritten(node if moved is node else tree.Group(moved), self.degree, True)

    def _alike(
        self, node: Node, terms: Sequence[Node], wanted: TermUnit | None = None
    ) -> Rewritten:
        """Convert the children of a node to one unit. A bare 0 fits any unit."""
        found = [self.term(term, wanted) for term in terms]
        with_units = [each for each in found if not is_bare_zero(each.node)] or found
        sizes = Counter(float(each.unit.scale) for each in with_units)

        def merit(each: Rewritten) -> tuple[bool | int, ...]:
            return (
                each.has_temperature,
                wanted is not None and each.unit.is_as_large_as(wanted),
                each.unit == _PLAIN,
                -len(shortest(each.unit.powers)),
                sizes[float(each.unit.scale)],
                self._uses[each.unit.powers],
            )

        leading = max(with_units, key=merit)
        parts = (f.node if is_bare_zero(f.node) else _converted(f, leading.unit) for f in found)
        return leading._replace(node=tree.map_children(node, lambda _: next(parts)))

    def _power(self, node: tree.Power) -> Rewritten:
        base = self.term(node.base)
        is_pure = base.unit.dimension == PURE
        power = 1 if is_pure else Fraction(value_of(node.exponent, {})).limit_denominator(10**6)
        units = _PLAIN if is_pure else base.unit if power.denominator == 1 else _unmixed(base.unit)
        raised = tree.Power(
            _bracketed(_converted(base, units)), _bracketed(self.in_unit(node.exponent, _PLAIN))
        )
        return Rewritten(raised, units**power)

    def _call(self, node: tree.Call) -> Rewritten:
        argument = node.arguments[0]
        match node.function:
            case "sqrt":
                found = self.term(argument)
                units = _unmixed(found.unit)
                root = replace(node, arguments=(_converted(found, units),))
                return Rewritten(root, units ** Fraction(1, 2))
            case "atan2":
                return Rewritten(self._alike(node, node.arguments).node, _PLAIN)
            case "celsius" | "kelvin":
                return _from_zero(node.function, argument)
        return Rewritten(replace(node, arguments=(self.in_unit(argument, _PLAIN),)), _PLAIN)


def _from_zero(function: str, temperature: Node) -> Rewritten:
    own = _Rewriter(temperature, None)
    theta, is_celsius = own.in_unit(temperature, own.degree), own.scale.is_held
    if function == "kelvin":
        zero, units = (str(ZERO_CELSIUS), "K") if is_celsius else (_ZERO_F, "°R")
        return Rewritten(_shifted(theta, 1, Constant(zero, label=units)), TermUnit.of(unit(units)))
    if is_celsius:
        return Rewritten(_as_factor(theta), TermUnit.of(unit("K")))
    return Rewritten(_shifted(theta, -1, Constant(_FREEZING_F, label="°F")), own.degree)


def _on_scale(node: Node, given: Unit, wanted: Unit) -> Node:
    if given.is_held == wanted.is_held:
        return node
    ratio, freezing = Factor("1.8", label="°F/°C"), Factor(_FREEZING_F, label="°F")
    if wanted.is_held:
        return tree.Quotient(_shifted(node, -1, freezing), ratio)
    return tree.Addition((tree.Product((_as_factor(node), ratio)), freezing), (1, 1))


def _shifted(node: Node, sign: int, by: Node) -> Node:
    first = tree.Group(node) if isinstance(node, tree.Choice) else node
    return tree.Group(tree.Addition((first, by), (1, sign)))


def _unmixed(units: TermUnit) -> TermUnit:
    """The unit for the argument of a root, chosen so that no conversion factor needs a root."""
    return _PLAIN if units.dimension == PURE else TermUnit.named(unmixed(units.powers))


def _converted(term: Rewritten, wanted: TermUnit) -> Node:
    node = term.node
    for ratio in in_parts(term.unit * wanted**-1):
        node = _scaled(_as_factor(node), ratio)
    return node


def _scaled(node: Node, ratio: TermUnit) -> Node:
    """Apply one conversion factor. `ratio` is the term's unit divided by the wanted unit."""
    multiplies, number, pi_power = _plainest(ratio.scale)
    per = (ratio**-1 if multiplies else ratio).powers
    label = text_of(tuple(each for each in per if not (pi_power and each[0] == "rad")))
    factor = Factor(exact_numeral(number), label=label)
    rest: tuple[Node, ...]
    if pi_power > 0:
        rest = (factor, tree.Pi()) if multiplies else (tree.Quotient(tree.Pi(), factor),)
    elif pi_power < 0 and multiplies:
        rest = (tree.Quotient(factor, tree.Pi()),)
    else:
        rest = (factor, tree.Pi()) if pi_power else (factor,)
        if not multiplies:
            return _divided(node, rest)
    return tree.Product((*_factors(node), *rest))


def _plainest(ratio: Decimal) -> tuple[bool, Decimal, int]:
    """Whether to multiply or divide, by what number, and the power of π that goes with it.

    An exact number is best, and then one above 1: ÷ 12, × 0.3048, × π/180, and × 4.448….
    """
    for pi_power in (0, 1, -1):
        rest = ratio / Decimal(math.pi) ** pi_power
        for multiplies in (rest >= 1, rest < 1):
            number = _SURE_DIGITS.normalize(rest if multiplies else 1 / rest)
            if len(number.as_tuple().digits) <= LONGEST_CONSTANT:
                return multiplies, number, pi_power
    return ratio >= 1, Context(16).normalize(max(ratio, 1 / ratio)), 0


def _divided(node: Node, divisors: Sequence[Node]) -> Node:
    """Divide a term. If it is a fraction already, the divisors join its denominator."""
    if isinstance(node, tree.Quotient):
        divisors, node = (*_factors(node.denominator), *divisors), node.numerator
    below = divisors[0] if len(divisors) == 1 else tree.Group(tree.Product(tuple(divisors)))
    return tree.Quotient(node, below)


def _factors(node: Node) -> tuple[Node, ...]:
    inner = tree.ungrouped(node)
    return inner.factors if isinstance(inner, tree.Product) else (node,)


def _as_factor(node: Node) -> Node:
    return tree.Group(node) if isinstance(node, tree.Addition | tree.Choice) else node


def _bracketed(node: Node) -> Node:
    """A base or an exponent, in brackets if a conversion has made a product of it."""
    return tree.Group(node) if isinstance(node, tree.Product | tree.Quotient) else node
