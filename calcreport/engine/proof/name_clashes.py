"""Resolves a name that is both a unit and an author's symbol, such as `m` in `10 kN/m`.

It is read as part of the unit, unless the proof of units favours the name or cannot choose.
"""

from collections.abc import Mapping

from calcreport.engine.errors import FormulaError
from calcreport.engine.formula import tree
from calcreport.engine.formula.parser import clash_message, marked, parse
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.formula.tree import Node
from calcreport.engine.proof.dimensions import kind_of, prove_condition
from calcreport.engine.units.base_units import PURE, Dimension

# Where the proof cannot choose, only these are likelier as units: 100 W/L is seldom per litre.
_USUAL_DIVISORS = ("m", "s", "h")


def review_clashes(
    formula: Node, source: str, names: Mapping[str, Symbol], wanted: Dimension | None
) -> str:
    """A warning, if one is due. `wanted` is the result's dimension, where that is known.

    Raises FormulaError.
    """
    numbers = (each for each in tree.walk(formula) if isinstance(each, tree.Number))
    constants = [each for each in numbers if each.hidden_names]
    if not constants:
        return ""
    try:
        with_name = _proved(parse(source, names, prefer_names=True), source, wanted)
    except FormulaError:
        with_name = None
    if with_name is None:
        return ""
    gives_another = _proved(formula, source, wanted) not in (None, with_name)
    for constant in constants:
        assert constant.unit
        units = constant.unit.text
        for name in sorted(constant.hidden_names):
            if not gives_another or name not in _USUAL_DIVISORS:
                raise FormulaError(clash_message(name, units) + marked(source, constant.span))
    return (
        f"In {source[slice(*constant.span)]}, '{name}' is read as part of the unit, and not as your "
        f"value {name}. To confirm that, give the step a unit or write [{units}]."
    )


def _proved(formula: Node, source: str, wanted: Dimension | None) -> Dimension | None:
    """The dimension of one reading, or None if its units do not agree."""
    try:
        if isinstance(tree.ungrouped(formula), tree.Comparison | tree.Logic):
            prove_condition(formula, source)
            return PURE
        found = kind_of(formula, source).dimension
    except FormulaError:
        return None
    return found if wanted in (None, found) else None
