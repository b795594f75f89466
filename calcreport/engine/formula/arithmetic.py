"""Evaluates a formula's tree as a checker would, one operation at a time.

This is independent of the compiled function. It confirms printed numbers, finds the operation that
makes a step fail, and evaluates users' formulas, which must never become code.
"""

import math
import operator
import sys
from collections.abc import Iterator, Mapping
from dataclasses import replace

from calcreport.engine.digits import numeral
from calcreport.engine.formula import tree
from calcreport.engine.formula.functions import FUNCTIONS
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.formula.tree import Node

MOST_TERMS = 10_000
_NOISE = 4 * sys.float_info.epsilon
RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}

Values = Mapping[Symbol, float]


class NoValue(ArithmeticError):
    """An operation has no real, finite result."""

    def __init__(self, node: Node, cause: str) -> None:
        super().__init__(cause)
        self.node = node


def value_of(node: Node, values: Values) -> float:
    """The value of a term. A condition gives True or False."""
    try:
        result = _operate(node, values)
    except OverflowError:
        result = math.inf
    if not abs(result) < math.inf:
        raise NoValue(node, "the result is too large")
    return result


def compare(left: float, relation: str, right: float) -> bool:
    """Compare two values. Those that differ by rounding error alone are equal."""
    return bool(RELATIONS[relation](_add([left, -right]), 0.0))


def indices(node: tree.Sum, values: Values) -> range:
    return range(_whole(node.first, values), _whole(node.last, values) + 1)


def term_of(node: tree.Sum, index: int, values: Values) -> Node:
    """One term of a sum, with its index put in and its items named."""

    def put(each: Node) -> Node:
        if isinstance(each, tree.Name) and each.symbol is node.index:
            return tree.Number(str(index), span=each.span)
        each = tree.map_children(each, put)
        if isinstance(each, tree.Item):
            return tree.Name(item_of(each, values), span=each.span)
        return each

    return put(node.term)


def item_of(node: tree.Item, values: Values) -> Symbol:
    index = _whole(node.index, values)
    item = node.family.at(index)
    if item not in values:
        raise NoValue(node, f"{node.family.name} has no item {index}")
    return item


def items_read(node: tree.Node, values: Values) -> Iterator[Symbol]:
    """The members of families that a formula reads."""
    try:
        if isinstance(node, tree.Item):
            yield item_of(node, values)
        elif not isinstance(node, tree.Sum):
            for child in tree.children(node):
                yield from items_read(child, values)
        elif any(isinstance(each, tree.Item) for each in tree.walk(node)):
            for index in indices(node, values):
                yield from tree.symbols_in(term_of(node, index, values))
    except NoValue:
        return  # in a branch that was not taken


def _whole(node: Node, values: Values) -> int:
    value = value_of(node, values)
    if not math.isclose(value, round(value), rel_tol=1e-12):
        raise NoValue(node, f"{numeral(value)} is not a whole number")
    return round(value)


def _add(terms: list[float]) -> float:
    """Add, and give 0 where all that is left is rounding error, as in 0.3 − 3 × 0.1."""
    total = math.fsum(terms)
    return 0.0 if abs(total) <= _NOISE * max(map(abs, terms), default=0.0) else total


def _operate(node: Node, values: Values) -> float:
    match node:
        case tree.Name(symbol):
            return values[symbol]
        case tree.Number():
            return float(node.exact)
        case tree.Pi():
            return math.pi
        case tree.Item():
            return values[item_of(node, values)]
        case tree.Group(inner):
            return value_of(inner, values)
        case tree.Negation(operand):
            return -value_of(operand, values)
        case tree.Addition(terms, signs):
            return _add([s * value_of(term, values) for s, term in zip(signs, terms, strict=True)])
        case tree.Product(factors):
            return math.prod(value_of(factor, values) for factor in factors)
        case tree.Quotient(numerator, denominator):
            top, bottom = value_of(numerator, values), value_of(denominator, values)
            if bottom == 0:
                raise NoValue(replace(node, span=denominator.span), "division by zero")
            return top / bottom
        case tree.Power(base, exponent):
            return _power(node, value_of(base, values), value_of(exponent, values))
        case tree.Call(name, arguments):
            numbers = [value_of(argument, values) for argument in arguments]
            try:
                return FUNCTIONS[name].calculate(*numbers)
            except ValueError:
                cause = f"the argument of {name} is {numeral(numbers[0])}, but must be "
                raise NoValue(node, cause + FUNCTIONS[name].domain) from None
        case tree.Sum(term, index):
            run, scope, parts = indices(node, values), dict(values), []
            if run.stop - run.start > MOST_TERMS:
                raise NoValue(node, f"a sum may have at most {MOST_TERMS} terms")
            for k in run:
                scope[index] = k
                parts.append(value_of(term, scope))
            return _add(parts)
        case tree.Comparison(sides, relations):
            ends = [value_of(side, values) for side in sides]
            return all(map(compare, ends, relations, ends[1:]))
        case tree.Logic(word, conditions):
            return (all if word == "and" else any)(value_of(each, values) for each in conditions)
        case tree.Choice(then, condition, otherwise):
            return value_of(then if value_of(condition, values) else otherwise, values)
    raise TypeError(node)


def _power(node: Node, base: float, exponent: float) -> float:
    if base == 0 and exponent < 0:
        raise NoValue(node, "division by zero: 0 is raised to a negative power")
    if base < 0 and exponent != round(exponent):
        raise NoValue(node, f"{numeral(base)} is negative, so has no power {numeral(exponent)}")
    return math.pow(base, exponent)
