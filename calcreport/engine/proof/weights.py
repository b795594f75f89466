"""How far a term moves when all its temperatures move by one degree.

That is the sum of their weights. If it is 1, as in a mean, the term is a temperature. If it is 0,
the term does not depend on where the scale has its zero, as a difference does not. With any other,
the term would differ between °C and K.
"""

import random
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import prod

from calcreport.engine.formula import tree
from calcreport.engine.formula.tree import Node

ARITHMETIC = (tree.Group, tree.Negation, tree.Addition, tree.Product, tree.Quotient, tree.Sum)
_ONE = tree.Number("1")


class NotWeighted(Exception):
    """A temperature divides something, or multiplies another."""

    def __init__(self, point: Node) -> None:
        self.point = point


@dataclass(frozen=True)
class Weight:
    formula: Node
    points: tuple[Node, ...]  # the temperatures that are weighted
    constant: Fraction | None  # the formula's value, if the other operands cannot change it

    @property
    def is_of_several(self) -> bool:
        return len(self.points) > 1 or any(isinstance(n, tree.Sum) for n in tree.walk(self.formula))


def weight_of(node: Node, is_point: Callable[[Node], bool]) -> Weight | None:
    """The sum of the weights, or None if it is 0. `is_point` says if an operand is a temperature."""
    if not isinstance(node, ARITHMETIC):
        return Weight(_ONE, (node,), Fraction(1)) if is_point(node) else None
    parts = list(tree.children(node))
    weights = [weight_of(part, is_point) for part in parts]
    found = [each for each in weights if each]
    if not found:
        return None
    formula: Node
    if isinstance(node, tree.Addition):
        signs = tuple(sign for sign, each in zip(node.signs, weights, strict=True) if each)
        formula = tree.Addition(tuple(each.formula for each in found), signs)
    elif len(found) > 1 or not (weights[0] or isinstance(node, tree.Product)):
        raise NotWeighted(found[0].points[0])
    else:
        rest = (each.formula if each else part for part, each in zip(parts, weights, strict=True))
        formula = tree.map_children(node, lambda _: next(rest))
    constant = _constant(formula)
    points = tuple(point for each in found for point in each.points)
    return None if constant == 0 else Weight(formula, points, constant)


def _constant(formula: Node) -> Fraction | None:
    """The formula's value if it is constant. It is tested exactly, at two sets of random values."""
    draw = random.Random(0)
    try:
        first, second = (
            _probe(formula, defaultdict(lambda: Fraction(draw.getrandbits(40) + 1)))
            for _ in range(2)
        )
    except ZeroDivisionError:
        return None
    return first if first == second else None


def _probe(node: Node, values: dict[Node, Fraction]) -> Fraction:
    """Evaluate exactly. `values` gives a number for each term that is not plain arithmetic."""
    match node:
        case tree.Number():
            return Fraction(node.exact)
        case tree.Group(inner):
            return _probe(inner, values)
        case tree.Negation(operand):
            return -_probe(operand, values)
        case tree.Addition(terms, signs):
            signed = zip(signs, terms, strict=True)
            return sum((sign * _probe(term, values) for sign, term in signed), Fraction(0))
        case tree.Product(factors):
            return prod((_probe(factor, values) for factor in factors), start=Fraction(1))
        case tree.Quotient(numerator, denominator):
            return _probe(numerator, values) / _probe(denominator, values)
        case tree.Sum(term, index, tree.Number() as first, tree.Number() as last):
            if index not in tree.symbols_in(term):
                return _probe(term, values) * max(int(last.exact - first.exact) + 1, 0)
    return values[node]
