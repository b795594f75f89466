"""Compiles a standard's formula into a Python function of a worksheet's values.

The function is built as a Python syntax tree, so no text of the formula becomes code. If it raises
one of the `FAILURES`, its caller evaluates the formula's tree, which finds the value or names the
cause.
"""

import ast
import math
from collections.abc import Callable, Mapping
from functools import cache, reduce
from types import CodeType, FunctionType
from typing import Any

import numpy as np

from calcreport.engine.formula import tree
from calcreport.engine.formula.arithmetic import RELATIONS, NoValue, Values, indices
from calcreport.engine.formula.functions import FUNCTIONS
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.formula.tree import Node

MOST_ARRAY_TERMS = 2_000_000
FAILURES = (ArithmeticError, ValueError, TypeError, KeyError)
_CLEAR_GAP = 1e-9  # a relative difference that is too large to be rounding error

Compiled = Callable[[Mapping[Symbol, Any]], Any]


def compiles(node: Node) -> bool:
    """Whether the compiled function would give the same value as the tree."""
    return not any(
        isinstance(each, tree.Item)
        or (isinstance(each, tree.Call) and FUNCTIONS[each.function].jumps)
        for each in tree.walk(node)
    )


def for_floats(node: Node) -> Compiled:
    return _FunctionBuilder(_ON_FLOATS).function(node)


def for_arrays(node: Node) -> Compiled:
    """A function of values of which some are numpy arrays."""
    return _FunctionBuilder(_on_arrays()).function(node)


def summing(node: tree.Sum) -> Callable[[Values], float]:
    """A function that evaluates all the terms of a sum at once, as an array."""
    term = for_arrays(node.term)

    def total(values: Values) -> float:
        run = indices(node, values)
        if len(run) > MOST_ARRAY_TERMS:
            raise NoValue(node, f"a sum may have at most {MOST_ARRAY_TERMS} terms")
        with np.errstate(divide="raise", invalid="raise", over="raise", under="ignore"):
            index = np.arange(run.start, run.stop, dtype=float)
            return float(np.broadcast_to(term({**values, node.index: index}), index.shape).sum())

    return total


def _summing_arrays(node: tree.Sum) -> Compiled:
    term = for_arrays(node.term)
    return lambda values: sum(term({**values, node.index: float(k)}) for k in indices(node, values))


def _unless_a_tie(relation: Callable[[float, float], bool]) -> Callable[[float, float], bool]:
    def holds(a: float, b: float) -> bool:
        gap = abs(a - b)
        if _CLEAR_GAP * (1 + abs(a)) < gap < math.inf or not gap:
            return relation(a, b)
        raise ArithmeticError  # only the tree can tell a near tie from rounding error

    return holds


_Operations = Mapping[str, Callable[..., Any]]

_ON_FLOATS: _Operations = {
    **{name: function.calculate for name, function in FUNCTIONS.items()},
    **{sign: _unless_a_tie(relation) for sign, relation in RELATIONS.items()},
    "min": min,
    "max": max,
    "^": math.pow,  # which refuses a negative base, where ** would give a complex number
    "sum": summing,
}


@cache
def _on_arrays() -> _Operations:
    def exponential_integral(x: Any) -> Any:
        from scipy.special import expi

        return expi(x)

    alike = ("sqrt", "exp", "log10", "abs", "sin", "cos", "tan", "sinh", "cosh", "tanh")
    inverse = ("sin", "cos", "tan", "sinh", "cosh", "tanh")
    return {
        **{name: np.vectorize(each.calculate, [float]) for name, each in FUNCTIONS.items()},
        **{name: getattr(np, name) for name in alike},
        **{f"a{name}": getattr(np, f"arc{name}") for name in inverse},
        **RELATIONS,
        "kelvin": FUNCTIONS["kelvin"].calculate,
        "ln": np.log,
        "min": lambda *arrays: reduce(np.minimum, arrays),
        "max": lambda *arrays: reduce(np.maximum, arrays),
        "Ei": exponential_integral,
        "E1": lambda x: -exponential_integral(-x),
        "^": np.power,
        "and": lambda *arrays: reduce(np.logical_and, arrays),
        "or": lambda *arrays: reduce(np.logical_or, arrays),
        "if": np.where,
        "sum": _summing_arrays,
    }


_VALUES = ast.Name("values", ast.Load())


class _FunctionBuilder:
    """One function as it is built, and the objects that it refers to."""

    def __init__(self, operations: _Operations) -> None:
        self._operations = operations
        self._objects: dict[str, object] = {}

    def function(self, node: Node) -> FunctionType:
        module = ast.parse("def formula(values): ...")
        module.body[0].body = [ast.Return(self.term(node))]  # type: ignore[attr-defined]
        whole = compile(ast.fix_missing_locations(module), "<formula>", "exec")
        (code,) = (each for each in whole.co_consts if isinstance(each, CodeType))
        return FunctionType(code, self._objects)

    def term(self, node: Node) -> ast.expr:
        term = self.term
        match node:
            case tree.Name(symbol):
                return ast.Subscript(_VALUES, self._object(symbol), ast.Load())
            case tree.Number():
                return ast.Constant(float(node.exact))
            case tree.Pi():
                return ast.Constant(math.pi)
            case tree.Group(inner) | tree.Call("celsius", (inner,)):
                return term(inner)
            case tree.Negation(operand):
                return ast.UnaryOp(ast.USub(), term(operand))
            case tree.Addition((first, *rest), (_, *signs)):
                total = term(first)
                for sign, each in zip(signs, rest, strict=True):
                    total = ast.BinOp(total, ast.Add() if sign > 0 else ast.Sub(), term(each))
                return total
            case tree.Product(factors):
                return reduce(lambda a, b: ast.BinOp(a, ast.Mult(), b), map(term, factors))
            case tree.Quotient(numerator, denominator):
                return ast.BinOp(term(numerator), ast.Div(), term(denominator))
            case tree.Power(base, tree.Number() as exponent) if exponent.numeral.isdecimal():
                return ast.BinOp(term(base), ast.Pow(), term(exponent))
            case tree.Power(base, exponent):
                return self._call("^", term(base), term(exponent))
            case tree.Call(function, arguments):
                return self._call(function, *map(term, arguments))
            case tree.Sum():
                return ast.Call(self._object(self._operations["sum"](node)), [_VALUES], [])
            case tree.Comparison(sides, relations):
                ends = list(map(term, sides))
                return self._joined("and", list(map(self._call, relations, ends, ends[1:])))
            case tree.Logic(word, conditions):
                return self._joined(word, list(map(term, conditions)))
            case tree.Choice(then, condition, otherwise):
                parts = term(condition), term(then), term(otherwise)
                return self._call("if", *parts) if "if" in self._operations else ast.IfExp(*parts)
        raise TypeError(node)

    def _joined(self, word: str, conditions: list[ast.expr]) -> ast.expr:
        if len(conditions) == 1:
            return conditions[0]
        if word in self._operations:
            return self._call(word, *conditions)
        return ast.BoolOp(ast.And() if word == "and" else ast.Or(), conditions)

    def _call(self, operation: str, *arguments: ast.expr) -> ast.expr:
        return ast.Call(self._object(self._operations[operation]), list(arguments), [])

    def _object(self, thing: object) -> ast.expr:
        self._objects[name := f"object_{len(self._objects)}"] = thing
        return ast.Name(name, ast.Load())
