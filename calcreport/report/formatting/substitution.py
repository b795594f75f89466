"""A formula with its numbers put in, under the calculator rule.

Keying in the printed numbers must give the printed result to within one unit of its last digit.
Computation is never rounded, so operands are printed with more digits until that holds.
The numbers are in SI, or else in their author's units, with the conversions among them.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from calcreport.engine.digits import ALL_FIGURES, exact_numeral, last_place, numeral, without_noise
from calcreport.engine.errors import OutputError
from calcreport.engine.formula import tree
from calcreport.engine.formula.arithmetic import (
    NoValue,
    compare,
    indices,
    item_of,
    term_of,
    value_of,
)
from calcreport.engine.formula.functions import FUNCTIONS, ROUNDINGS, jump_near
from calcreport.engine.formula.rounding_error import rounding_error
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.formula.tree import Node
from calcreport.engine.proof.conversions import LONGEST_CONSTANT, Constant, Factor, in_own_units
from calcreport.engine.trace.entries import Relation, Step
from calcreport.engine.trace.scopes import Known
from calcreport.engine.units.unit import ZERO_CELSIUS, Unit, unit
from calcreport.report.formatting.display_units import fixed_numeral
from calcreport.report.formatting.text import Style

LONGEST_WRITTEN_SUM = 12
_FIRST_TERMS = 3
_MOST_TRIALS = 150
_MARGIN = 0.9  # of a unit in the last digit, which leaves room for a calculator's own rounding
_TEMPERATURE_SLACK = (
    1e-6  # degrees; a mean depends on the scale if its weights do not sum exactly to 1
)


@dataclass(frozen=True)
class Elision(Node):
    """The terms of a long sum that are left out."""


@dataclass(frozen=True)
class Tested:
    """A condition with numbers substituted, and then with each side evaluated if that helps."""

    lines: tuple[Node, ...]
    holds: bool
    numerals: Mapping[Symbol, str]


@dataclass(frozen=True)
class Worked:
    choices: tuple[Tested, ...]  # the conditions that chose the formula
    before: tuple[Node, ...]  # lines that lead to the arithmetic, such as a long sum's terms
    arithmetic: Node  # what a checker types into a calculator
    after: tuple[Node, ...]  # the same, with the argument of each rounding function evaluated
    printed: str
    unit: Unit  # of `printed`


def work(step: Step, style: Style) -> Worked:
    numbers = _Numbers(step.operands, style)
    resolved, units = numbers.resolve(step.equation.tree), style.unit_in_formulas(step.symbol.unit)
    formula = numbers.prepare(resolved, lambda s: step.equation.total(s, numbers.values))
    value, conditions = _confirmed(step, formula, numbers.values), numbers.conditions
    if style.is_own(step.symbol.unit):
        numbers = _Numbers(step.operands, style, is_own=True)
        formula = numbers.prepare(in_own_units(resolved, units))
        value = _converted(step, value, units, formula, numbers.values)
    printed = numeral(value, style.figures)
    numbers.refine_all(formula, value)
    choices = tuple(test(condition, step.operands, style) for condition in conditions)
    before = (*numbers.long_sums(formula), *numbers.jumps(formula))
    return Worked(choices, before, numbers.put(formula), numbers.roundings(formula), printed, units)


def test(condition: Node, operands: Mapping[Symbol, Known], style: Style) -> Tested:
    """Put numbers into a condition, with enough digits to show which way it goes."""
    numbers = _Numbers(operands, style)
    condition = numbers.resolve(tree.ungrouped(condition))
    holds = bool(value_of(condition, numbers.values))
    if style.is_own(*(symbol.unit for symbol in tree.symbols_in(condition))):
        numbers, condition = _Numbers(operands, style, is_own=True), in_own_units(condition)
    condition = numbers.prepare(condition)
    numbers.refine(condition, lambda found: bool(found) == holds)
    lines = [*numbers.jumps(condition), numbers.put(condition)]
    if isinstance(condition, tree.Comparison) and not all(
        isinstance(side, tree.Name | tree.Number) for side in condition.sides
    ):
        ends = [value_of(side, numbers.values) for side in condition.sides]
        ends = list(map(without_noise, ends)) if numbers.is_own else ends
        for figures in range(style.figures, ALL_FIGURES + 1):
            shown = [numeral(end, figures) for end in ends]
            floats = list(map(float, shown))
            if all(map(compare, floats, condition.relations, floats[1:])) == holds:
                break
        lines.append(replace(condition, sides=tuple(map(tree.Number, shown))))
    return Tested(tuple(lines), holds, numbers.numerals)


def with_coefficients(relation: Relation, style: Style) -> Node:
    """A formula with numbers for all but its unknowns."""
    return _Numbers(relation.operands, style).put(spelled_out(relation.equation.tree))


def spelled_out(node: Node) -> Node:
    """A formula without `celsius` and `kelvin`, since a temperature is printed in °C."""
    node = tree.map_children(node, spelled_out)
    if not isinstance(node, tree.Call) or node.function not in ("celsius", "kelvin"):
        return node
    (theta,) = node.arguments
    if node.function == "kelvin":
        theta = tree.Group(theta) if isinstance(theta, tree.Choice) else theta
        return tree.Group(tree.Addition((theta, tree.Number(str(ZERO_CELSIUS), unit("K"))), (1, 1)))
    return tree.Group(theta) if isinstance(theta, tree.Addition | tree.Choice) else theta


def _confirmed(step: Step, formula: Node, values: Mapping[Symbol, float]) -> float:
    """Evaluates the printed formula, and raises OutputError if it differs from the step's value."""
    worked = value_of(formula, values)
    is_close = math.isclose(worked, step.value, rel_tol=1e-9)
    if not (is_close or abs(worked - step.value) <= rounding_error(formula, values)):
        raise OutputError(
            f"{step.symbol.name} was computed as {step.value}, but its printed formula gives "
            f"{worked}. This is an error in calcreport, so no note is written"
        )
    return step.value if math.isclose(worked, step.value, rel_tol=1e-12) else worked


def _converted(
    step: Step, held: float, units: Unit, formula: Node, values: Mapping[Symbol, float]
) -> float:
    """Converts a step's value to its author's unit, and checks the converted formula against it."""
    value, worked = units.for_print(held), _value_or_nan(formula, values)
    if math.isclose(worked, value, rel_tol=1e-12):
        return value
    slack = _TEMPERATURE_SLACK if units.is_temperature else 1e-9 * abs(value)
    if math.isnan(worked) or abs(worked - value) > slack + rounding_error(formula, values):
        raise OutputError(
            f"{step.symbol.name} was computed as {value} {units.text}, but its formula gives "
            f"{worked} in the units as typed, so no note is written. Use report.units: SI"
        )
    return worked if value else value


class _Numbers:
    """The operands of one formula, and the digits that each is printed with."""

    def __init__(
        self, operands: Mapping[Symbol, Known], style: Style, *, is_own: bool = False
    ) -> None:
        self.style, self.is_own = style, is_own
        self.values: dict[Symbol, float] = {}
        self.numerals: dict[Symbol, str] = {}
        for symbol, known in operands.items():
            units = self._unit(symbol.unit)
            fixed = fixed_numeral(known, units)
            number = float(fixed) if fixed and not units.is_held else units.from_si(known.value)
            self.values[symbol] = number
            self.numerals[symbol] = fixed or numeral(units.for_print(known.value), style.figures)
        self.conditions: list[Node] = []
        self._figures: dict[Symbol, int] = defaultdict(lambda: style.figures)
        self._sums: dict[Symbol, tree.Sum] = {}
        self._jumps: dict[Symbol, Node] = {}  # rounding arguments that lie on a discontinuity
        self._factors: dict[Symbol, Factor] = {}  # conversion factors too long to print

    def resolve(self, formula: Node) -> Node:
        """Selects the branches, resolves list items, and writes out short sums."""

        def visit(node: Node) -> Node:
            match node:
                case tree.Choice(then, condition, otherwise):
                    self.conditions.append(condition)
                    return visit(then if value_of(condition, self.values) else otherwise)
                case tree.Logic(word, conditions):
                    needed = []  # short-circuit: the later conditions may be undefined
                    for each in conditions:
                        needed.append(visit(each))
                        if bool(value_of(each, self.values)) == (word == "or"):
                            break
                    return tree.Logic(word, tuple(needed))
                case tree.Item():
                    return tree.Name(item_of(node, self.values))
                case tree.Sum():
                    run = indices(node, self.values)
                    if len(run) > LONGEST_WRITTEN_SUM:
                        return node
                    terms = tuple(visit(term_of(node, index, self.values)) for index in run)
                    return _added(terms) if terms else tree.Number("0")
            return tree.map_children(node, visit)

        return visit(formula)

    def prepare(self, formula: Node, total: Callable[[tree.Sum], float] | None = None) -> Node:
        """Replaces each long sum and each long constant of a resolved formula by a placeholder."""

        def visit(node: Node) -> Node:
            match node:
                case tree.Sum():
                    value = total(node) if total else value_of(node, self.values)
                    name = self._placeholder(value, unit(""))
                    self._sums[name.symbol] = node
                    return name
                case Factor() if _is_long(node):
                    name = self._placeholder(float(node.exact), unit(""))
                    self._factors[name.symbol] = node
                    return name
                case tree.Number(_, units) if units and _is_long(node):
                    return self._placeholder(float(node.exact), units)
                case tree.Call(function, (argument,)) if function in ROUNDINGS:
                    argument = visit(argument)
                    jump = jump_near(function, value_of(argument, self.values))
                    if jump is not None:  # as in floor(0.333… × 3): no number of digits gives 1
                        name = self._placeholder(jump, unit(""))
                        self._jumps[name.symbol], argument = spelled_out(argument), name
                        self.numerals[name.symbol] = _in_full(jump)
                    return replace(node, arguments=(argument,))
            return tree.map_children(node, visit)

        return tree.ungrouped(spelled_out(visit(formula)))

    def refine_all(self, formula: Node, value: float) -> None:
        """Refines every line of a step, and repeats, since a digit added for one can upset another."""
        lines = [(formula, value), *((term, self.values[s]) for s, term in self._jumps.items())]
        for node in self._sums.values():  # so that any one term can be keyed in
            run = indices(node, self.values)
            terms = (term_of(node, k, self.values) for k in (*run[:_FIRST_TERMS], run[-1]))
            lines += ((term, value_of(term, self.values)) for term in terms)
        before = None
        while before != self.numerals:
            before = self.numerals.copy()
            for line in lines:
                self._refine_to(*line)

    def refine(self, formula: Node, is_right: Callable[[float], bool]) -> None:
        """Adds a digit to the operand whose rounding matters most, until `is_right` accepts the result."""
        used, figures = tree.symbols_in(formula), self._figures
        exact = _gauge(formula, self.values)
        for spent in itertools.count(0, len(used)):
            rounded = {symbol: float(self.numerals[symbol]) for symbol in used}
            found = (
                math.nan
                if self._is_on_a_jump(formula, rounded)
                else _value_or_nan(formula, rounded)
            )
            loose = [s for s in used if rounded[s] != self.values[s] and figures[s] <= ALL_FIGURES]
            if not loose or (not math.isnan(found) and is_right(found)):
                return
            if spent + len(used) <= _MOST_TRIALS:  # past that, all of them gain a digit
                harm = {
                    s: abs(_gauge(formula, self.values | {s: rounded[s]}) - exact) for s in loose
                }
                loose = [max(loose, key=lambda s: (math.isnan(harm[s]), harm[s], -figures[s]))]
            for symbol in loose:
                figures[symbol] += 1
                value = self.values[symbol]
                self.numerals[symbol] = (
                    numeral(value, figures[symbol]) if figures[symbol] < 14 else _in_full(value)
                )

    def put(self, node: Node, *, bare: bool = True) -> Node:
        """Substitutes the numerals. If `bare`, a negative number needs no brackets here."""
        match node:
            case tree.Name(symbol) if symbol in self._factors:
                return replace(self._factors[symbol], numeral=self.numerals[symbol])
            case Factor():
                return node
            case Constant(digits):
                shown = node if self.style.units_in_formulas else tree.Number(digits)
                return tree.Group(shown) if digits.startswith("-") and not bare else shown
            case tree.Name(symbol) if symbol in self.numerals:
                return self._number(self.numerals[symbol], symbol.unit, bare)
            case tree.Number(digits, units):
                return self._number(exact_numeral(node.exact) if units else digits, units, bare)
            case tree.Addition(terms):
                put = (self.put(term, bare=n == 0) for n, term in enumerate(terms))
                return replace(node, terms=tuple(put))
        opens = isinstance(node, tree.Group | tree.Call | tree.Comparison | tree.Sum)
        return tree.map_children(node, lambda child: self.put(child, bare=opens))

    def long_sums(self, formula: Node) -> tuple[Node, ...]:
        if not self._sums:
            return ()

        def with_sums(shown: Callable[[tree.Sum], Node]) -> Node:
            def visit(node: Node) -> Node:
                if isinstance(node, tree.Name) and node.symbol in self._sums:
                    return shown(self._sums[node.symbol])
                return tree.map_children(node, visit)

            return tree.ungrouped(self.put(visit(formula)))

        def ends(node: tree.Sum) -> Node:
            run = indices(node, self.values)
            *first, last = (
                tree.Number(
                    numeral(
                        value_of(term_of(node, k, self.values), self.values), self.style.figures
                    )
                )
                for k in (*run[:_FIRST_TERMS], run[-1])
            )
            return _added((*first, Elision(), last))

        return with_sums(spelled_out), with_sums(ends)

    def jumps(self, formula: Node) -> tuple[Node, ...]:
        """An extra line that shows in full each rounding argument that lies on a discontinuity."""

        def expanded(node: Node) -> Node:
            if isinstance(node, tree.Name) and node.symbol in self._jumps:
                return expanded(self._jumps[node.symbol])
            return tree.map_children(node, expanded)

        line = self.put(expanded(formula))
        return () if line == self.put(formula) else (line,)

    def roundings(self, formula: Node) -> tuple[Node, ...]:
        """An extra line with each rounding argument evaluated, to enough digits to round the same way."""

        def worked(node: Node) -> Node:
            if not isinstance(node, tree.Call) or node.function not in ROUNDINGS:
                return tree.map_children(node, worked)
            if isinstance(node.arguments[0], tree.Name | tree.Number):
                return node
            value, rule = value_of(node.arguments[0], self.values), FUNCTIONS[node.function]
            shown = (numeral(value, n) for n in range(self.style.figures, ALL_FIGURES + 1))
            digits = next(n for n in shown if rule.calculate(float(n)) == rule.calculate(value))
            return replace(node, arguments=(tree.Number(digits),))

        line = worked(formula)
        return () if line == formula else (self.put(line),)

    def _is_on_a_jump(self, formula: Node, rounded: Mapping[Symbol, float]) -> bool:
        """Whether the printed operands put a rounding function on a discontinuity."""
        for node in tree.walk(formula):
            if isinstance(node, tree.Call) and node.function in ROUNDINGS:
                value = _value_or_nan(node.arguments[0], rounded)
                is_worked = not isinstance(node.arguments[0], tree.Name) and not math.isnan(value)
                if is_worked and jump_near(node.function, value) is not None:
                    return True
        return False

    def _refine_to(self, formula: Node, value: float) -> None:
        figures = self.style.figures
        printed = float(numeral(value, figures))
        allowed = _MARGIN * last_place(value, figures) if value else 1e-9
        self.refine(formula, lambda found: abs(found - printed) <= allowed)

    def _placeholder(self, value: float, units: Unit) -> tree.Name:
        symbol = Symbol("x", units, "", "x")
        self.values[symbol], self.numerals[symbol] = value, numeral(value, self.style.figures)
        return tree.Name(symbol)

    def _unit(self, units: Unit) -> Unit:
        return units.own if self.is_own else units.coherent

    def _number(self, digits: str, units: Unit | None, bare: bool) -> Node:
        shown = self._unit(units) if units and self.style.units_in_formulas else None
        number = tree.Number(digits, shown if shown and shown.text else None)
        return tree.Group(number) if digits.startswith("-") and not bare else number


def _added(terms: tuple[Node, ...]) -> Node:
    loose = tree.Addition | tree.Negation | tree.Choice
    terms = tuple(tree.Group(term) if isinstance(term, loose) else term for term in terms)
    if len(terms) == 1 and isinstance(terms[0], tree.Name | tree.Group):
        return terms[0]
    return tree.Group(terms[0] if len(terms) == 1 else tree.Addition(terms, (1,) * len(terms)))


def _is_long(number: tree.Number) -> bool:
    return len(number.exact.as_tuple().digits) > LONGEST_CONSTANT


def _in_full(value: float) -> str:
    return exact_numeral(Decimal(repr(value)).normalize())


def _value_or_nan(formula: Node, values: Mapping[Symbol, float]) -> float:
    try:
        return value_of(formula, values)
    except NoValue:
        return math.nan


def _gauge(formula: Node, values: Mapping[Symbol, float]) -> float:
    """A number that varies continuously with the operands: the value, or a comparison's difference."""
    if isinstance(formula, tree.Comparison):
        return _value_or_nan(formula.sides[0], values) - _value_or_nan(formula.sides[-1], values)
    return _value_or_nan(formula, values)
