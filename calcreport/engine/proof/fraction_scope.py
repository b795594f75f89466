"""Finds divisions that are ambiguous because a unit or π follows the divisor.

A number and its unit are one constant, so `1/50 Hz` is a time. By the same rule `1/2 °` is 1/(2°)
and `4/3 pi` is 4/(3π), although their authors probably mean a fraction.
"""

from calcreport.engine.formula import tree
from calcreport.engine.formula.remarks import Remarks
from calcreport.engine.formula.tree import Node
from calcreport.engine.units.base_units import PURE, RATE

_USUAL_DENOMINATORS = (*range(2, 11), 12, 16, 32, 64, 100, 1000)
_OFTEN_UNDER_ONE = ("2pi", "2π", "4pi", "4π")  # as in 1/2π


def review_fractions(formula: Node, remarks: Remarks) -> None:
    """Warn of each slash that can be read in two ways, or refuse it. Raises FormulaError."""
    for node in tree.walk(formula):
        if not isinstance(node, tree.Quotient):
            continue
        above, below = _plain_number_ending(node.numerator), _unsigned(node.denominator)
        if isinstance(below, tree.Group) and not remarks.text(below).startswith(("(", "[")):
            _review_multiple_of_pi(above, below, remarks)
        elif isinstance(below, tree.Number) and below.unit:
            if any(name in ("pi", "π") for name, _ in below.unit.powers):
                _review_multiple_of_pi(above, below, remarks)
            elif above and _is_like_a_fraction(above, below):
                top, bottom = above.numeral, remarks.text(below)
                remarks.doubt(
                    f"{top}/{bottom} is read as {top}/({bottom}). If a fraction is meant, write it "
                    "as a decimal. Otherwise add the brackets."
                )


def _review_multiple_of_pi(above: tree.Number | None, below: Node, remarks: Remarks) -> None:
    bottom = remarks.text(below)
    if above is None:
        if " " in bottom:  # rho/2π is the usual way to write rho/(2π)
            remarks.doubt(
                f"The formula divides by the whole of '{bottom}'. To multiply by π, write * before "
                "it. Otherwise add the brackets."
            )
    elif above.exact == 1 and bottom in _OFTEN_UNDER_ONE:
        remarks.doubt(
            f"1/{bottom} is read as 1/({bottom}). To multiply by π, write * before it. Otherwise "
            "add the brackets."
        )
    else:
        raise remarks.refusal(
            below,
            f"'{above.numeral}/{bottom}' could multiply or divide by π. To multiply, write * before "
            f"the π. To divide, write {above.numeral}/({bottom})",
        )


def _is_like_a_fraction(above: tree.Number, below: tree.Number) -> bool:
    assert below.unit
    top, bottom = float(above.numeral), float(below.numeral)
    if below.unit.dimension == PURE:  # the proof of units cannot tell the two readings apart
        return below.unit.scale != 1 and bottom != 1
    if below.unit.dimension == RATE:  # a period
        return False
    return top.is_integer() and bottom in _USUAL_DENOMINATORS and top < 2 * bottom


def _plain_number_ending(numerator: Node) -> tree.Number | None:
    """The number that stands directly before the slash, if it has no unit."""
    last = _unsigned(numerator.factors[-1] if isinstance(numerator, tree.Product) else numerator)
    return last if isinstance(last, tree.Number) and last.unit is None else None


def _unsigned(node: Node) -> Node:
    while isinstance(node, tree.Negation):
        node = node.operand
    return node
