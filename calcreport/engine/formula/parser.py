"""Reads a formula into its tree. Nothing is ever passed to `eval` or to sympy as text.

Python's `ast` cannot serve: it drops brackets and trailing zeros, and refuses `lambda` as a name
and `273 K` as a constant.
"""

import math
import re
from collections.abc import Mapping
from decimal import Decimal

from calcreport.engine.digits import exact_numeral
from calcreport.engine.errors import FormulaError, UnitError
from calcreport.engine.formula import tree
from calcreport.engine.formula.functions import FUNCTIONS, ROUNDINGS
from calcreport.engine.formula.symbols import NAME, Symbol, symbol
from calcreport.engine.formula.tree import Node
from calcreport.engine.hints import slip_for
from calcreport.engine.prose import listed
from calcreport.engine.units.names import is_trade_spelling
from calcreport.engine.units.text import FROM_SUPERSCRIPT, SUPERSCRIPTS
from calcreport.engine.units.unit import Unit, is_unit, unit
from calcreport.engine.units.us_measures import us_constant

LONGEST_FORMULA = 2000
DEEPEST_NESTING = 24
KEYWORDS = ("if", "else", "and", "or")

_NUMBER = re.compile(
    r"(?:\d{1,40}(?:\.\d{0,40})?|\.\d{1,40})(?:[eE][-+−]?\d{1,3})?(?!\d)", re.ASCII
)
_RELATION = re.compile("<=|>=|==|!=|[<>≤≥≠]")
_RELATIONS = {"≤": "<=", "≥": ">=", "≠": "!="}
_UNIT_NAME = (
    r"(?:[°º] ?[CF]\b|°[RK]\b|[°%‰℃]|p\.u\b\.?|[a-z]+H2O\b|r/min\b"
    r"|[^\W\d_⁰¹²³⁴-⁹]+\d?(?![^\W⁰¹²³⁴-⁹]))"
)
_UNIT_FACTOR = rf"{_UNIT_NAME}(?:[{SUPERSCRIPTS}]+|(?:\^|\*\*)(?:-?\d+(?:\.\d+)?|\(-?[\d./]+\)))?"
_UNIT_START = re.compile(rf"(?:1(?=/))|{_UNIT_FACTOR}")
_UNIT_MORE = re.compile(rf"[/·⋅*.](?:{_UNIT_FACTOR}|\({_UNIT_FACTOR}(?:[/·⋅*.]{_UNIT_FACTOR})*\))")
_PI = re.compile(r"(?:pi|π)(?![^\W⁰¹²³⁴-⁹])")
_ADVICE = {"log": "write ln or log10", "e": "write exp(x) for the exponential"}
_MOST_LISTED = 30
ROUNDING_ADVICE = "To round x to a multiple, divide and multiply: {0}(x / {1}) * {1}"


def marked(source: str, span: tuple[int, int]) -> str:
    """A formula, with a line beneath it that marks one term."""
    start, end = span
    line = re.sub(r"\s", " ", source)
    return f"\n    {line}\n    {' ' * start}{'^' * max(end - start, 1)}"


def clash_message(name: str, units: str) -> str:
    return (
        f"'{name}' is both a unit and one of your names. For the unit write [{units}]; for your "
        "name, put an operator with spaces round it before the name"
    )


def parse(source: str, names: Mapping[str, Symbol], *, prefer_names: bool = False) -> Node:
    """Read a formula or a condition whose symbols are among `names`.

    With `prefer_names`, `10 kN/m` divides by the symbol m, if there is one.
    """
    if len(source) > LONGEST_FORMULA:
        raise FormulaError(f"a formula may have at most {LONGEST_FORMULA} characters")
    return _Parser(source, names, prefer_names).read()


def _enclosed(divisor: Node) -> Node:
    """A divisor such as `2 pi`, with the brackets that keep its meaning when it is printed."""
    if isinstance(divisor, tree.Negation):
        return tree.map_children(divisor, _enclosed)
    return tree.Group(divisor, span=divisor.span) if isinstance(divisor, tree.Product) else divisor


def _is_seldom_a_unit(name: str) -> bool:
    return is_trade_spelling(name) or not is_unit(name)


class _Parser:
    """Recursive descent, with Python's order of operations. `^` is a power."""

    def __init__(self, source: str, names: Mapping[str, Symbol], prefer_names: bool) -> None:
        self.source, self.names, self.prefer_names = source, names, prefer_names
        self.position = self.depth = 0
        self.exponent_at = -1  # where an exponent starts; no fraction starts there: x^3/4 in
        self.indices: dict[str, Symbol] = {}

    def read(self) -> Node:
        node = self._choice()
        if self._start() < len(self.source):
            found = self.source[self.position]
            advice = "; write * to multiply" if found.isalnum() or found == "(" else ""
            if found == ",":
                advice = "; a formula takes a decimal point, not a comma"
            raise self._error(f"'{found}' is not expected here{advice}")
        return node

    def _choice(self) -> Node:
        start = self._start()
        self._descend()
        node = self._logic("or")
        if self._take(r"if\b"):
            condition = self._logic("or")
            self._expect(r"else\b", "else")
            node = tree.Choice(node, condition, self._choice(), span=self._span(start))
        self.depth -= 1
        return node

    def _logic(self, word: str) -> Node:
        start, conditions = self._start(), list[Node]()
        while not conditions or self._take(rf"{word}\b"):
            conditions.append(self._logic("and") if word == "or" else self._comparison())
        if len(conditions) == 1:
            return conditions[0]
        return tree.Logic(word, tuple(conditions), span=self._span(start))

    def _comparison(self) -> Node:
        start, sides, relations = self._start(), [self._addition()], []
        while relation := self._take(_RELATION):
            relations.append(_RELATIONS.get(relation, relation))
            sides.append(self._addition())
        if not relations:
            return sides[0]
        return tree.Comparison(tuple(sides), tuple(relations), span=self._span(start))

    def _addition(self) -> Node:
        start, terms, signs = self._start(), [self._product()], [1]
        while sign := self._take("[-+−–]"):
            signs.append(1 if sign == "+" else -1)
            terms.append(self._product())
        if len(terms) == 1:
            return terms[0]
        return tree.Addition(tuple(terms), tuple(signs), span=self._span(start))

    def _product(self) -> Node:
        start, factors, depth = self._start(), [self._signed()], self.depth

        def joined() -> Node:
            span = (start, factors[-1].span[1])
            return factors[0] if len(factors) == 1 else tree.Product(tuple(factors), span=span)

        while operator := self._take("[*·⋅×/]"):
            if operator == "/":
                self._descend()
                numerator, divisor = joined(), _enclosed(self._signed())
                factors = [tree.Quotient(numerator, divisor, span=self._span(start))]
            else:
                factors.append(self._signed())
        self.depth = depth
        return joined()

    def _signed(self) -> Node:
        start = self._start()
        sign = self._take("[-+−–]")
        if not sign:
            return self._power()
        self._descend()
        if self.exponent_at == start:
            self.exponent_at = self._start()
        operand = self._signed()
        self.depth -= 1
        if sign == "+":
            return operand
        if isinstance(operand, tree.Number) and operand.unit and operand.unit.is_temperature:
            below_zero = exact_numeral(-Decimal(operand.numeral))
            return tree.Number(below_zero, operand.unit, span=self._span(start))
        return tree.Negation(operand, span=self._span(start))

    def _power(self) -> Node:
        start, base = self._start(), self._atom()
        if isinstance(base, tree.Number) and not base.unit and self._is_before_pi():
            self._refuse_in_exponent(start, "π")
            self._descend()
            factors = base, self._power()
            self.depth -= 1
            return tree.Product(factors, span=self._span(start))
        exponent: Node
        if raised := self._take("[⁰¹²³⁴-⁹]{1,3}"):
            exponent = tree.Number(str(int(raised.translate(FROM_SUPERSCRIPT))))
        elif self._take(r"\*\*|\^"):
            self._descend()
            self.exponent_at = self._start()
            exponent = self._signed()
            self.depth -= 1
        else:
            return base
        return tree.Power(base, exponent, span=self._span(start))

    def _atom(self) -> Node:
        start = self._start()
        if measure := self._us_measure(start):
            return measure
        if digits := self._take(_NUMBER):
            number = Decimal(digits.replace("−", "-"))
            units, hidden = self._unit()
            if units and not units.is_plain_number and units.text != "rad":
                self._refuse_in_exponent(start, units.text)
            span = self._span(start)
            found = tree.Number(exact_numeral(number), units, span=span, hidden_names=hidden)
            if not math.isfinite(float(number) + float(found.exact)):
                raise self._error("this number is too large", start)
            return found
        if opening := self._take(r"[(\[]"):
            inner = self._choice()
            closing = ")" if opening == "(" else "]"
            self._expect(re.escape(closing), closing)
            return tree.Group(inner, span=self._span(start))
        name = self._take(NAME)
        if not name or name in KEYWORDS:
            raise self._error("a number, a name or a bracket is expected here", start)
        if (name in ("sum", "len") or name in FUNCTIONS) and self._take(r"\("):
            return self._sum(start) if name == "sum" else self._call(name, start)
        known = self.indices.get(name) or self.names.get(name)
        if known is None:
            if name in ("pi", "π"):
                return tree.Pi(span=self._span(start))
            raise self._unknown(name, start)
        if self._take(r"\["):
            index = self._choice()
            self._expect(r"\]", "]")
            return tree.Item(known, index, span=self._span(start))
        return tree.Name(known, span=self._span(start))

    def _is_before_pi(self) -> bool:
        """Whether π comes next as a factor, and not as part of a unit, as in `100 pi/s`."""
        position, match = self.position, _PI.match(self.source, self._start())
        self.position = position
        if not match or match[0] in self.names:
            return False
        more = _UNIT_MORE.match(self.source, match.end())
        is_named = more and any(map(self._is_a_name, NAME.findall(more[0])))
        return bool(not more or is_named or not is_unit(match[0] + more[0]))

    def _is_a_name(self, name: str) -> bool:
        return name in self.names or name in self.indices

    def _refuse_in_exponent(self, start: int, following: str) -> None:
        """`r^2 pi` and `10^3 ppm` would otherwise put the factor into the exponent."""
        if start == self.exponent_at:
            factor = following if following == "π" else f"1 {following}"
            raise self._error(
                f"'{following}' would be part of the exponent. To multiply the power by it, write "
                f"* {factor}. Otherwise put the exponent in brackets",
                start,
            )

    def _us_measure(self, start: int) -> Node | None:
        """A constant such as 3/4 in, which is not 3/(4 in)."""
        if start == self.exponent_at or self.source[:start].endswith("/"):
            return None
        try:
            found = us_constant(self.source, start)
        except UnitError as error:
            raise self._error(str(error), start) from None
        if not found:
            return None
        number, units, self.position = found
        return tree.Number(exact_numeral(number), unit(units), span=self._span(start))

    def _call(self, name: str, start: int) -> Node:
        arguments = [self._choice()]
        while self._take(","):
            arguments.append(self._choice())
        self._expect(r"\)", ")")
        if len(arguments) == 1 and (name == "len" or FUNCTIONS[name].takes_many):
            length = self._length(
                arguments[0], start, f"{name} takes a list, or two or more values"
            )
            if name == "len":
                return tree.Number(str(length), span=self._span(start))
            if length * sum(1 for _ in tree.walk(arguments[0])) > LONGEST_FORMULA:
                raise self._error(
                    f"this is too long to take {name} of; make the list a step", start
                )
            items = (tree.indexed(arguments[0], tree.Number(str(k + 1))) for k in range(length))
            return tree.Call(name, tuple(items), span=self._span(start))
        function = FUNCTIONS.get(name)
        if not function or not (function.takes_many or len(arguments) == function.arguments):
            message = f"{name} takes one value, with a decimal point and no comma"
            if name in ROUNDINGS:
                message = f"{message}. {ROUNDING_ADVICE.format(name, '0.01')}"
            elif name == "atan2":
                message = "atan2 takes two values: atan2(y, x)"
            raise self._error(message, start)
        return tree.Call(name, tuple(arguments), span=self._span(start))

    def _sum(self, start: int) -> Node:
        """`sum(term, i, first, last)`. The index is found first, because the term uses it."""
        if self.indices:
            raise self._error("a sum cannot hold another; make the inner one a step", start)
        depth, name = 0, None
        for mark in re.finditer(r"[(\[\]),]", self.source[self.position :]):
            depth += (mark[0] in "([") - (mark[0] in ")]")
            if depth < 0 or (depth == 0 and mark[0] == ","):
                rest = self.source[self.position + mark.end() :].lstrip()
                name = NAME.match(rest) if depth == 0 else None
                break
        if not name:
            return self._sum_of_list(start)
        index = self.indices[name[0]] = symbol(name[0], "", "Index of the sum")
        term = self._choice()
        self._expect(",", ",")
        self._expect(NAME, "the index")
        self.indices = {"": index}  # the limits may hold neither the index nor a sum
        self._expect(",", ",")
        first = self._addition()
        self._expect(",", ",")
        last = self._addition()
        self._expect(r"\)", ")")
        self.indices = {}
        return tree.Sum(term, index, first, last, span=self._span(start))

    def _sum_of_list(self, start: int) -> Node:
        index = symbol("i", "", "Index of the sum")
        self.indices = {"": index}
        term = self._choice()
        self._expect(r"\)", ")")
        self.indices = {}
        length = self._length(
            term, start, "sum takes a list, or is written sum(term, i, first, last)"
        )
        limits = tree.Number("1"), tree.Number(str(length))
        return tree.Sum(
            tree.indexed(term, tree.Name(index)), index, *limits, span=self._span(start)
        )

    def _length(self, node: Node, start: int, if_none: str) -> int:
        lengths = {each.length for each in tree.lists_in(node)}
        if len(lengths) != 1:
            raise self._error("these lists have different lengths" if lengths else if_none, start)
        return lengths.pop()

    def _unit(self) -> tuple[Unit | None, frozenset[str]]:
        """Read the unit after a number: `[any unit]`, or the longest unit that has no space.

        Also return the parts of the unit that are the names of symbols as well.
        """
        hidden = frozenset[str]()
        if self._is_before_pi():
            return None, hidden
        end, start = self.position, self._start()
        if bracketed := self._take(r"\[[^\]]*\]"):
            try:
                return unit(bracketed[1:-1]), hidden
            except UnitError as error:
                raise self._error(str(error), start) from None
        match = _UNIT_START.match(self.source, start)
        while match and (match[0] == "1" or is_unit(self.source[start : match.end()])):
            names = [] if match[0].startswith(("°", "º", "p.u")) else NAME.findall(match[0])
            if taken := list(filter(self._is_a_name, names)):
                is_first = match.start() == start
                # After an operator, the user's name wins over a unit that few would think of.
                if not is_first and (self.prefer_names or any(map(_is_seldom_a_unit, taken))):
                    break
                units = self.source[start : match.end()]
                if is_first or match[0].startswith("*") or unit(units).doubt:
                    self.position = match.end()  # it is as likely a factor as a unit
                    raise self._error(clash_message(taken[0], units), start)
                hidden = hidden.union(taken)
            if match[0] != "1":
                end = match.end()
            match = _UNIT_MORE.match(self.source, match.end())
        self.position = end
        return unit(self.source[start:end]) if end > start else None, hidden

    def _unknown(self, name: str, start: int) -> FormulaError:
        is_called = self.source[self.position :].lstrip().startswith("(")
        choices = [*FUNCTIONS, "sum", "len"] if is_called else list(self.names)
        message = f"'{name}' is not defined"
        if name in FUNCTIONS:
            message += f"; write {name}(…)"
        elif name in _ADVICE:
            message += f"; {_ADVICE[name]}"
        elif meant := slip_for(name, choices):
            message += f"; did you mean {meant}?"
        elif is_called:
            message += f". The functions are {listed(choices)}"
        elif len(choices) > _MOST_LISTED:
            message += f". The latest names before it are {listed(choices[-_MOST_LISTED:])}"
        elif choices:
            message += f". The names so far are {listed(choices)}"
        return self._error(message, start)

    def _start(self) -> int:
        while self.source[self.position : self.position + 1].isspace():
            self.position += 1
        return self.position

    def _span(self, start: int) -> tuple[int, int]:
        return start, len(self.source[: self.position].rstrip())

    def _take(self, pattern: str | re.Pattern[str]) -> str:
        match = re.compile(pattern).match(self.source, self._start())
        if not match:
            return ""
        self.position = match.end()
        return match[0]

    def _expect(self, pattern: str | re.Pattern[str], shown: str) -> None:
        if not self._take(pattern):
            raise self._error(f"'{shown}' is expected here")

    def _descend(self) -> None:
        self.depth += 1
        if self.depth > DEEPEST_NESTING:
            raise self._error(f"a formula may nest at most {DEEPEST_NESTING} deep")

    def _error(self, message: str, start: int | None = None) -> FormulaError:
        span = self._span(self.position if start is None else start)
        return FormulaError(message + marked(self.source, span))
