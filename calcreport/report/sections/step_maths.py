"""The mathematics of one row: its formula, the numbers put in, and the result."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from calcreport.engine.digits import numeral
from calcreport.engine.equation import Formula
from calcreport.engine.formula import tree
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.proof.conversions import with_own_zeros
from calcreport.engine.prose import amount
from calcreport.engine.trace.entries import (
    Branch,
    DesignCheck,
    Entry,
    Iteration,
    Relation,
    Step,
    Tabulation,
    Trace,
    flattened,
)
from calcreport.engine.trace.scopes import Known, Scope
from calcreport.report.formatting.display_units import unit_for, value_forms
from calcreport.report.formatting.substitution import (
    Tested,
    spelled_out,
    test,
    with_coefficients,
    work,
)
from calcreport.report.formatting.text import NO_BREAK, Style
from calcreport.report.formatting.unit_choice import traces_in
from calcreport.report.maths import markup as m
from calcreport.report.maths.breaking import chain, sequence
from calcreport.report.maths.notation import Notation, symbol_markup

_THAT_IS = m.row(m.Space(0.6), m.Text("→"), m.Space(0.6))
_SIZE_FIGURES = 7
_IS = f"{NO_BREAK}={NO_BREAK}"

_IN_SI = {
    False: "Numbers go into the formulas in coherent SI, without their units, with temperatures in "
    "°C and angles in radians.",
    True: "Numbers go into the formulas in coherent SI, with their units, with temperatures in °C "
    "and angles in radians.",
}
_SHOWN = {
    "US": ["Each result is then converted to US units, which the tables and figures use too."],
    "as-typed": [
        "The standards' formulas are written for those units.",
        "Each result is then converted to the unit that like inputs have, where they agree on one.",
    ],
}
_AS_TYPED = (
    "Numbers go into the formulas in the author's units: an input in the unit that it is listed "
    "in, and an earlier result in the unit that it is shown in."
)
_BOTH_WAYS = (
    "The author's own formulas are the exception: an input goes into them in the unit that it is "
    "listed in, and an earlier result in the unit that it is shown in."
)
_FACTORS = (
    "Where units differ, the factor between them is printed in the arithmetic, with its unit."
)
_UNROUNDED = (
    "Nothing is rounded in the computation: an operand is printed with extra digits where the "
    "printed result needs them."
)


def convention(style: Style, trace: Trace) -> str:
    """The paragraph that tells a checker which units and rounding the substituted numbers use."""
    entries = [e for each in traces_in(trace) for e in flattened(each.entries)]
    kinds = {style.is_own(e.symbol.unit) for e in entries if isinstance(e, Step)} or {False}
    sentences = [_IN_SI[style.units_in_formulas]] if False in kinds else []
    if kinds == {False}:
        sentences += _SHOWN.get(style.units, ())
    else:
        sentences += [_AS_TYPED if kinds == {True} else _BOTH_WAYS, _FACTORS]
    if sizes := _conversions(entries, style):
        sentences.append(f"To take a value from a table into a formula: {'; '.join(sizes)}.")
    return " ".join((*sentences, _UNROUNDED))


def _conversions(entries: Sequence[Entry], style: Style) -> list[str]:
    """The conversion factor for each unit that a table uses and the formulas do not."""
    sizes = {}
    for symbol, values in (column for entry in entries for column in _columns(entry)):
        used, shown = style.unit_in_formulas(symbol.unit), unit_for(symbol, values, style)
        if shown.is_temperature and shown != used:
            sizes["scale"] = f"°C = (°F − 32)/{amount('1.8')}".replace(" ", NO_BREAK)
        elif shown.scale != used.scale:
            size = amount(numeral(used.from_si(shown.held(1)), _SIZE_FIGURES), used.text)
            equality = f"{amount('1', shown.text)}{_IS}{size}"
            sizes[shown.text] = f"a rise of {equality}" if shown.is_rise_in_degrees else equality
    return list(sizes.values())


def _columns(entry: Entry) -> Iterator[tuple[Symbol, list[float]]]:
    if isinstance(entry, Tabulation):
        for n, heading in enumerate(entry.headings):
            if isinstance(heading, Symbol):
                yield heading, [cell for row in entry.rows if not isinstance(cell := row[n], str)]
    elif isinstance(entry, Iteration):
        for symbol in entry.tolerances:
            yield symbol, [each.assumed[symbol] for each in entry.passes]


@dataclass
class StepMaths:
    style: Style
    width: float  # em
    context: Scope | None  # the current scope, whose symbols need no subscript

    @cached_property
    def _numbers(self) -> Notation:
        return Notation(self.style, times="×")

    def relation(self, entry: Relation) -> m.Markup:
        rights = [self._symbolic(entry.equation, entry.operands)]
        if entry.operands:
            rights.append(self._numbers.of(with_coefficients(entry, self.style)))
        return chain(symbol_markup(entry.equation.target.form), rights, self.width)

    def test(self, entry: Branch | DesignCheck) -> m.Markup:
        tested = test(entry.condition.tree, entry.operands, self.style)
        parts = [
            self._symbolic(entry.condition, entry.operands),
            *map(self._numbers.of, tested.lines),
        ]
        return sequence(parts, _THAT_IS, self.width)

    def _symbolic(self, formula: Formula, operands: Mapping[Symbol, Known]) -> m.Markup:
        """Each operand is printed under the name that it has where the reader will find it."""
        names = {symbol: known.printed(self.context) for symbol, known in operands.items()}
        # A standard prints its constants bare; a user's are printed as typed.
        is_own = self.style.is_own(*(symbol.unit for symbol in operands))
        is_users = formula.citation.standard is None or (is_own and bool(operands))
        notation = Notation(self.style, shows_units=is_users or self.style.units_in_formulas)
        node = tree.renamed(with_own_zeros(formula.tree) if is_own else formula.tree, names)
        return notation.of(tree.ungrouped(spelled_out(node)))

    def step(self, step: Step) -> m.Markup:
        worked, formula = work(step, self.style), tree.ungrouped(step.equation.tree)
        rights = []
        if not isinstance(formula, tree.Number):
            rights.append(self._symbolic(step.equation, step.operands))
        rights += map(self._numbers.of, worked.before)
        if not isinstance(worked.arithmetic, tree.Number):
            rights.append(self._numbers.of(worked.arithmetic))
        rights += map(self._numbers.of, worked.after)
        rights.append(self._value(step, worked.printed))
        lines = chain(symbol_markup(step.printed(self.context).form), rights, self.width).lines
        return m.Lines((*lines, *(line for each in worked.choices for line in self._choice(each))))

    def _choice(self, tested: Tested) -> Sequence[tuple[float, m.Markup]]:
        parts = [self._numbers.of(line) for line in tested.lines]
        parts[0] = m.row(m.Text("as"), m.Space(0.5), parts[0])
        parts[-1] = m.row(parts[-1], m.Space(0.5), m.Text(f"is {str(tested.holds).lower()}"))
        return [(x + 2, line) for x, line in sequence(parts, _THAT_IS, self.width - 2).lines]

    def stated(self, known: Known) -> m.Markup:
        left = symbol_markup(known.printed(self.context).form)
        return chain(left, [self._value(known)], self.width)

    def _value(self, known: Known, printed: str = "") -> m.Markup:
        *first, (digits, units) = value_forms(known, self.style, printed)
        before = (self._numbers.quantity(each, its.text) for each, its in first)
        return m.joined([*before, self._numbers.quantity(digits, units.text, bold=True)], m.EQUALS)
