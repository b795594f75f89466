"""The results and checks in words and figures, for the first page and for the terminal."""

from dataclasses import dataclass

from calcreport.engine.digits import ALL_FIGURES, numeral
from calcreport.engine.formula import tree
from calcreport.engine.formula.arithmetic import compare, value_of
from calcreport.engine.proof.dimensions import kind_of
from calcreport.engine.proof.expected_units import with_expected_unit
from calcreport.engine.prose import amount
from calcreport.engine.trace.entries import DesignCheck, Result, Trace
from calcreport.engine.units.amounts import measured
from calcreport.engine.units.unit import Unit, unit, unit_of_dimension
from calcreport.report.formatting.text import RELATION_SIGNS, Style

_OPPOSITES = {"<=": ">", "<": "≥", ">=": "<", ">": "≤", "==": "≠", "!=": "="}


@dataclass(frozen=True)
class Answer:
    description: str
    symbol: str
    value: str


@dataclass(frozen=True)
class CheckVerdict:
    description: str
    passed: bool
    comparison: str
    utilisation: str


def answer(result: Result, trace: Trace, style: Style) -> Answer:
    """A result, with as many figures as its checks need: it is never rounded across a limit."""
    known, units = result.known, result.known.symbol.unit
    checks = (c for c in trace.checks if any(each is known for each in c.operands.values()))
    figures = max((_deciding_figures(c, style, units) for c in checks), default=style.figures)
    value = _quantity(known.value, units, [known.value], figures, style)
    return Answer(result.description, f"{known.printed():m}", value)


def verdict(check: DesignCheck, style: Style) -> CheckVerdict:
    return CheckVerdict(
        check.description, check.passed, _comparison(check, style), _utilisation(check)
    )


def _sides(check: DesignCheck) -> tuple[tree.Comparison, list[float]] | None:
    node = tree.ungrouped(check.condition.tree)
    if not isinstance(node, tree.Comparison) or len(node.sides) != 2:
        return None
    values = {symbol: known.value for symbol, known in check.operands.items()}
    return node, [value_of(side, values) for side in node.sides]


def _unit_of(node: tree.Comparison) -> Unit:
    """The unit of a side that is a single name, or else the unit derived from the formulas."""
    if named := [side.symbol.unit for side in node.sides if isinstance(side, tree.Name)]:
        return named[0]
    kind = max((kind_of(side, "") for side in node.sides), key=lambda each: len(each.unit_text))
    held = unit("°C") if kind.is_temperature else unit_of_dimension(kind.dimension)
    return with_expected_unit(held, *node.sides)


def _quantity(value: float, units: Unit, beside: list[float], figures: int, style: Style) -> str:
    """Formats a value. In SI style it stays convertible, since a study does not know the note's units."""
    shown = style.choice.of(units, beside)
    if style.units == "SI" and shown == style.choice.of(units, [value]):
        return measured(value, units, figures)
    return amount(numeral(shown.for_print(value), figures), shown.text)


def _deciding_figures(check: DesignCheck, style: Style, units: Unit) -> int:
    """The fewest figures at which the two sides, in a unit, still compare as they do in full."""
    if found := _sides(check):
        node, values = found
        own = _unit_of(node)
        is_like = (own.dimension, own.is_temperature) == (units.dimension, units.is_temperature)
        left, right = map(style.choice.of(units if is_like else own, values).for_print, values)
        for figures in range(style.figures, ALL_FIGURES):
            a, b = (float(numeral(side, figures)) for side in (left, right))
            pairs = ((a, b), (a, right), (left, b))
            if all(compare(x, node.relations[0], y) == check.passed for x, y in pairs):
                return figures
    return style.figures


def _comparison(check: DesignCheck, style: Style) -> str:
    """The two sides with the relation that is true of them: `2500 A ≤ 2755 A`."""
    if not (found := _sides(check)):
        return ""
    node, values = found
    units, relation = _unit_of(node), node.relations[0]
    figures = _deciding_figures(check, style, units)
    left, right = (_quantity(value, units, values, figures, style) for value in values)
    sign = RELATION_SIGNS.get(relation, relation) if check.passed else _OPPOSITES[relation]
    return f"{left} {sign} {right}"


def _utilisation(check: DesignCheck) -> str:
    if check.utilisation is None:
        return ""
    percent = 100 * check.utilisation
    if not 0.1 <= percent < 1e5:
        return amount(percent, "%", 2)
    for places in range(1, 12):  # a failure never shows as 100.0 %
        if check.passed or float(f"{percent:.{places}f}") > 100:
            break
    return amount(f"{percent:.{places if percent > 100 else 1}f}", "%")
