"""A formula's tree as a sympy expression, for algebra. Nothing is calculated through it."""

from functools import reduce
from operator import mul
from typing import Any

import sympy

from calcreport.engine.formula import tree
from calcreport.engine.formula.functions import FUNCTIONS
from calcreport.engine.formula.tree import Node
from calcreport.engine.units.unit import ZERO_CELSIUS

Expression = Any  # sympy has no type annotations


def expression(node: Node) -> Expression:
    """The sympy expression of a term, in coherent SI."""
    match node:
        case tree.Number():
            return _constant(node)
        case tree.Pi():
            return sympy.pi
        case tree.Name(symbol):
            return sympy.Symbol(symbol.name)
        case tree.Item(family, index):
            return sympy.IndexedBase(family.name)[expression(index)]
        case tree.Group(inner):
            return expression(inner)
        case tree.Negation(operand):
            return -expression(operand)
        case tree.Addition(terms, signs):
            return sympy.Add(*(s * expression(t) for s, t in zip(signs, terms, strict=True)))
        case tree.Product(factors):
            return reduce(mul, map(expression, factors))
        case tree.Quotient(numerator, denominator):
            return expression(numerator) / expression(denominator)
        case tree.Power(base, exponent):
            return expression(base) ** expression(exponent)
        case tree.Call(function, arguments):
            return _call(function, [expression(argument) for argument in arguments])
        case tree.Sum(term, index, first, last):
            return sympy.Sum(
                expression(term), (sympy.Symbol(index.name), expression(first), expression(last))
            )
        case tree.Comparison(sides, relations):
            ends = [expression(side) for side in sides]
            return sympy.And(*map(sympy.Rel, ends, ends[1:], relations))
        case tree.Logic(word, conditions):
            return (sympy.And if word == "and" else sympy.Or)(*map(expression, conditions))
        case tree.Choice(then, condition, otherwise):
            return sympy.Piecewise(
                (expression(then), expression(condition)), (expression(otherwise), True)
            )
    raise TypeError(node)


def _constant(number: tree.Number) -> Expression:
    exact = number.exact
    if exact == exact.to_integral_value() and abs(exact) < 10**9:
        return sympy.Integer(int(exact))
    return sympy.Float(str(exact), 17)


def _call(function: str, arguments: list[Expression]) -> Expression:
    match function:
        case "celsius":
            return arguments[0]
        case "kelvin":
            return arguments[0] + sympy.Float(str(ZERO_CELSIUS), 17)
        case "log10":
            return sympy.log(arguments[0], 10)
        case "round":
            return sympy.sign(arguments[0]) * sympy.floor(abs(arguments[0]) + sympy.S.Half)
        case "E1":
            return -sympy.Ei(-arguments[0])
    return getattr(sympy, FUNCTIONS[function].sympy_name)(*arguments)
