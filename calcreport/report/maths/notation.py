"""From a formula's tree to maths markup, in the notation of ISO 80000."""

from dataclasses import dataclass, replace
from functools import lru_cache

from calcreport.engine.formula import tree
from calcreport.engine.formula.symbols import read_form
from calcreport.engine.formula.tree import Node
from calcreport.engine.proof.conversions import Constant, Factor
from calcreport.report.formatting.substitution import Elision
from calcreport.report.formatting.text import RELATION_SIGNS, Style, name_runs
from calcreport.report.maths import markup as m
from calcreport.report.maths.markup import Markup, joined, row

_FUNCTIONS = {
    "asin": "arcsin",
    "acos": "arccos",
    "atan": "arctan",
    "asinh": "arsinh",
    "acosh": "arcosh",
    "atanh": "artanh",
}
_SUBSCRIPTED = {"log10": ("log", "10"), "E1": ("E", "1")}
_WORD_SPACE = m.Space(0.5)


@lru_cache(maxsize=4096)
def symbol_markup(printed_form: str) -> Markup:
    return _form_markup(printed_form, m.Text("i", "italic"))


def _form_markup(printed_form: str, index: Markup) -> Markup:
    """`index` goes where the form has a #."""
    if "/" in printed_form:
        top, bottom = (_form_markup(part, index) for part in printed_form.split("/", 1))
        return m.Fraction(top, bottom)
    form = read_form(printed_form)

    def name(text: str) -> Markup:
        return row(*(m.Text(r.text, "italic" if r.italic else "upright") for r in name_runs(text)))

    def indexed(text: str, plain: Markup) -> Markup:
        parts: list[Markup] = [m.Text(part) for part in text.split("#")]
        return joined(parts, index) if "#" in text else plain

    result = name(form.base)
    below = indexed(form.subscript, m.Text(form.subscript)) if form.subscript else None
    raised = form.prime + form.superscript.replace("*", "∗")
    if below or raised:
        result = m.Scripts(result, below, m.Text(raised) if raised else None)
    if form.argument:
        argument = indexed(form.argument, name(form.argument))
        result = m.Row((result, m.Text("("), argument, m.Text(")")))
    return result


@dataclass(frozen=True)
class Notation:
    style: Style
    times: str = "·"  # between symbols; × between numbers
    shows_units: bool = True  # of constants that are in coherent SI anyway
    small: bool = False  # in an exponent, where a fraction is set with a slash

    def number(self, numeral: str, *, bold: bool = False) -> Markup:
        digits, exponent = self.style.parts(numeral)
        if not exponent:
            return m.Text(digits, "bold" if bold else "number")
        base = m.Text(f"{digits}×10", "bold" if bold else "number")
        return m.Scripts(base, above=m.Text(exponent.replace("-", "−"), base.face))

    def unit(self, text: str) -> Markup:
        items: list[Markup] = []
        for run in self.style.unit(text):
            part = m.Text(run.text)
            items.append(m.Scripts(items.pop(), above=part) if run.shift and items else part)
        return row(*items)

    def quantity(self, numeral: str, unit: str, *, bold: bool = False) -> Markup:
        number = self.number(numeral, bold=bold)
        if not unit:
            return number
        return row(number, m.Space(0 if unit == "°" else 0.25), self.unit(unit))

    def of(self, node: Node) -> Markup:
        match node:
            case Constant(numeral, label=label):
                return self.quantity(numeral, label)
            case tree.Number(numeral, units):
                return self.quantity(numeral, units.text if units and self._has_unit(node) else "")
            case tree.Pi():
                return m.Text("π")
            case Elision():
                return m.Text("⋯")
            case tree.Name(symbol):
                return symbol_markup(symbol.form)
            case tree.Item(family, index):
                return _form_markup(family.at("#").form, replace(self, small=True).of(index))
            case tree.Group(inner):
                shown = self._bare(inner)
                is_plain = isinstance(shown, m.Text) and not shown.text.startswith("−")
                is_fraction = isinstance(shown, m.Fraction)  # a fraction needs no brackets
                return shown if is_plain or is_fraction else _bracketed(shown)
            case tree.Negation(operand):
                return row(m.Text("−"), self._operand(operand))
            case tree.Addition(terms, signs):
                items = [self.of(terms[0])]
                for sign, term in zip(signs[1:], terms[1:], strict=True):
                    items += [m.Operator("+" if sign > 0 else "−", m.ADDITIVE), self._operand(term)]
                return row(*items)
            case tree.Product(factors):
                items = [
                    self._factor(f, n == 0, n + 1 == len(factors)) for n, f in enumerate(factors)
                ]
                return joined(items, m.Operator(self.times, m.MULTIPLICATIVE))
            case tree.Quotient(numerator, denominator):
                if self.small:
                    below = self._factor(denominator, False, False)
                    if isinstance(denominator, tree.Number) and "e" in denominator.numeral:
                        below = _bracketed(self.of(denominator))
                    return row(self._factor(numerator, True, False), m.Text("/"), below)
                return m.Fraction(self._bare(numerator), self._bare(denominator))
            case tree.Power(base, exponent):
                return m.Scripts(self._base(base), above=replace(self, small=True)._bare(exponent))
            case tree.Call():
                return self._call(node)
            case tree.Sum(term, index, first, last):
                limits = replace(self, small=True)
                start = row(symbol_markup(index.form), m.EQUALS, limits.of(first))
                loose = isinstance(term, tree.Addition | tree.Negation)
                body = _bracketed(self.of(term)) if loose else self.of(term)
                return m.Summation(start, limits.of(last), body)
            case tree.Comparison(sides, relations):
                items = [self.of(sides[0])]
                for relation, side in zip(relations, sides[1:], strict=True):
                    operator = m.Operator(RELATION_SIGNS.get(relation, relation), m.RELATION)
                    items += [operator, self.of(side)]
                return row(*items)
            case tree.Logic(word, conditions):
                between = (m.Space(0.3), m.Operator(word, m.RELATION - 1), m.Space(0.3))
                return joined([self.of(each) for each in conditions], *between)
            case tree.Choice():
                return self._cases(node)
        raise TypeError(node)

    def _has_unit(self, number: tree.Number) -> bool:
        """A unit is always shown where leaving it out would mislead, as in D/(1 m)."""
        if isinstance(number, Constant):
            return bool(number.label)
        units = number.unit
        return units is not None and (
            self.shows_units or units.coherent.text != units.text or number.numeral == "1"
        )

    def _bare(self, node: Node) -> Markup:
        """A term without its outer brackets, where the layout already groups it."""
        return self.of(tree.ungrouped(node))

    def _operand(self, node: Node) -> Markup:
        """A term after a sign or an operator, which must not start with a sign of its own."""
        leading = node
        while isinstance(leading, tree.Product) or (
            self.small and isinstance(leading, tree.Quotient)
        ):
            leading = next(tree.children(leading))
        signed = isinstance(leading, tree.Negation) or (
            isinstance(leading, tree.Number) and leading.numeral.startswith("-")
        )
        return _bracketed(self.of(node)) if signed else self.of(node)

    def _factor(self, node: Node, first: bool, last: bool) -> Markup:
        if isinstance(node, Factor) and last and not self.small:
            return self.of(node)
        if (isinstance(node, tree.Number) and self._has_unit(node)) or (
            isinstance(node, tree.Sum) and not last
        ):
            return _bracketed(self.of(node))
        return self.of(node) if first else self._operand(node)

    def _base(self, node: Node) -> Markup:
        if isinstance(node, tree.Number):
            compound = "e" in node.numeral or node.numeral[0] == "-" or self._has_unit(node)
        elif isinstance(node, tree.Call):
            compound = node.function != "abs"
        else:
            compound = isinstance(node, tree.Sum)
        inner = self.of(node)
        if compound or isinstance(inner, m.Fraction):
            return _bracketed(inner)
        if isinstance(inner, m.Scripts) and inner.above:
            return _bracketed(inner)
        return inner

    def _call(self, node: tree.Call) -> Markup:
        argument = node.arguments[0]
        if node.function == "exp" and _is_simple(argument):
            return m.Scripts(m.Text("e"), above=replace(self, small=True)._bare(argument))
        if node.function == "sqrt":
            return m.Root(self._bare(argument))
        if node.function == "abs":
            return m.Fence("|", self._bare(argument), "|")
        name: Markup = m.Text(_FUNCTIONS.get(node.function, node.function))
        if node.function in _SUBSCRIPTED:
            name = m.Scripts(*map(m.Text, _SUBSCRIPTED[node.function]))
        comma = m.Operator(";" if self.style.decimal == "," else ",", m.RELATION)
        inner = joined([self._bare(each) for each in node.arguments], comma)
        return row(name, m.Space(0.08), _bracketed(inner))

    def _cases(self, node: Node) -> Markup:
        lines: list[tuple[float, Markup]] = []
        while isinstance(node, tree.Choice):
            word = m.Operator("if", m.RELATION - 2)
            lines.append(
                (0, row(self._bare(node.then), _WORD_SPACE, word, self._bare(node.condition)))
            )
            node = tree.ungrouped(node.otherwise)
        lines.append((0, row(self.of(node), _WORD_SPACE, m.Operator("otherwise", m.RELATION - 2))))
        return m.Fence("{", m.Lines(tuple(lines)), "")


def _is_simple(exponent: Node) -> bool:
    """Whether an exponent is simple enough for a superscript. If not, exp(…) is written."""
    nodes = list(tree.walk(exponent))
    return len(nodes) <= 10 and not any(
        isinstance(n, tree.Call | tree.Power | tree.Sum) for n in nodes
    )


def _bracketed(inner: Markup) -> Markup:
    """Round brackets innermost, and square ones round those, as the standards alternate them."""
    parts = inner.items if isinstance(inner, m.Row) else (inner,)
    bases = (part.base if isinstance(part, m.Scripts) else part for part in parts)
    if any(isinstance(part, m.Fence) and part.opening == "(" for part in bases):
        return m.Fence("[", inner, "]")
    return m.Fence("(", inner, ")")
