"""Tracks the zero that an amount in K is measured from, which decides its value in °C or °F.

`T_1 - T_2` is a rise. The mean of `celsius(T_1)` and `celsius(T_2)` is measured from 0 °C, and
that of `kelvin(T_1)` and `kelvin(T_2)` from absolute zero.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from calcreport.engine.formula import tree
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.formula.tree import Node
from calcreport.engine.proof.weights import ARITHMETIC, NotWeighted, weight_of
from calcreport.engine.units.base_units import TEMPERATURE
from calcreport.engine.units.unit import ZERO_CELSIUS, Unit, unit

_LEAST_LIKE_ABSOLUTE = 200  # K


@dataclass(frozen=True)
class Zero:
    """The zero that a term is measured from. A plain temperature difference has none."""

    scales: frozenset[str] = frozenset()  # those of its operands: "celsius", "kelvin" or both
    is_sure: bool = False  # it is certainly a temperature, on a single scale

    @classmethod
    def of_amount(cls, units: Unit, value: float) -> "Zero | None":
        """A large amount typed in K may be an absolute temperature, or the 273 K of a conversion."""
        if units.dimension != TEMPERATURE or value < _LEAST_LIKE_ABSOLUTE:
            return None
        if units.is_temperature or any("delta" in name for name, _ in units.powers):
            return None
        return cls(frozenset(("celsius", "kelvin") if 273 <= value <= 273.2 else ()))


def zero_of(node: Node, carried: Callable[[Symbol], Zero | None]) -> Zero | None:
    """The zero of a term, or None if its value does not depend on the zero of the scale."""
    match node:
        case tree.Call("celsius" | "kelvin"):
            return Zero(frozenset([node.function]), is_sure=True)
        case tree.Number(_, units):
            return Zero.of_amount(units, float(node.exact)) if units else None
        case tree.Name(symbol) | tree.Item(symbol):
            return carried(symbol)
        case tree.Call("min" | "max", arguments):
            zeros = [zero_of(each, carried) for each in arguments]
            return _joined(zeros, is_sure=all(zeros))
        case tree.Choice(then, _, otherwise):
            zeros = [zero_of(then, carried), zero_of(otherwise, carried)]
            return _joined(zeros, is_sure=all(zeros))
    zeros = [zero_of(each, carried) for each in _operands(node)]
    if not isinstance(node, ARITHMETIC) or not any(zeros):
        return _joined(zeros, is_sure=False)
    points = {id(each) for each, zero in zip(_operands(node), zeros, strict=True) if zero}
    try:
        weight = weight_of(node, lambda each: id(each) in points)
    except NotWeighted:
        return _joined(zeros, is_sure=False)
    scales = {each.scales for each in zeros if each}
    if weight is None and len(scales) == 1 and len(scales.pop()) < 2:
        return None  # a difference of two values on the same scale
    return _joined(zeros, is_sure=weight is not None and weight.constant == 1)


def _operands(node: Node) -> Iterator[Node]:
    """The operands of a node, looking through any arithmetic."""
    for child in tree.children(node):
        yield from _operands(child) if isinstance(child, ARITHMETIC) else [child]


def _joined(zeros: list[Zero | None], *, is_sure: bool) -> Zero | None:
    found = [each for each in zeros if each]
    if not found:
        return None
    scales = frozenset[str]().union(*(each.scales for each in found))
    return Zero(scales, is_sure and len(scales) == 1 and all(each.is_sure for each in found))


def as_temperature(node: Node, zero: Zero | None) -> Node:
    """An amount in K as the temperature that it stands for, if it is on one scale."""
    if zero is None or len(zero.scales) != 1:
        return node
    start = tree.Number("0" if "celsius" in zero.scales else str(-ZERO_CELSIUS), unit("°C"))
    is_loose = isinstance(node, tree.Addition | tree.Choice | tree.Negation)
    return tree.Addition((start, tree.Group(node) if is_loose else node), (1, 1), span=node.span)


def with_rises_read(node: Node) -> Node:
    """Compared with a rise that is shown in °C or °F, a constant such as 20 °F is a rise too."""
    node = tree.map_children(node, with_rises_read)
    if isinstance(node, tree.Comparison) and any(
        isinstance(side, tree.Name) and side.symbol.unit.is_rise_in_degrees for side in node.sides
    ):
        return tree.map_children(node, _as_rise)
    return node


def _as_rise(node: Node) -> Node:
    if isinstance(node, tree.Number) and node.unit:
        return replace(node, unit=node.unit.as_difference)
    return node
