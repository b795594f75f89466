"""How far the rounding of binary arithmetic can move a formula's value."""

from calcreport.engine.formula import tree
from calcreport.engine.formula.arithmetic import NoValue, Values, value_of
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.formula.tree import Node
from calcreport.engine.units.unit import unit

# Thousands of times a float's own error, to allow for any other order of the operations.
_OF_ONE_OPERATION = 1e-12
_UNDERFLOW = 1e-150  # smaller products could underflow in another order of operations


def rounding_error(formula: Node, values: Values) -> float:
    """A bound for a formula with no branch and no sum.

    Each operand's error is carried through each operation, so the bound is small beside a small
    result, and grows only where terms cancel.
    """
    return _bounded(formula, values)[1] + _UNDERFLOW


def _bounded(node: Node, values: Values) -> tuple[float, float]:
    """A term's value, and its error."""
    parts = {
        Symbol("x", unit(""), "", "x"): _bounded(child, values) for child in tree.children(node)
    }
    names = map(tree.Name, parts)
    operation = tree.map_children(node, lambda _: next(names))
    exact = {symbol: value for symbol, (value, _) in parts.items()} if parts else dict(values)
    value = value_of(operation, exact)

    def moved(symbol: Symbol, by: float) -> float:
        try:
            return abs(value_of(operation, exact | {symbol: exact[symbol] + by}) - value)
        except NoValue:
            return 0.0  # at the edge of a function's domain, the other direction gives the bound

    carried = (max(moved(each, error), moved(each, -error)) for each, (_, error) in parts.items())
    return value, _OF_ONE_OPERATION * abs(value) + sum(carried)
