"""The unit proofs of the appendix: each formula with units in place of its symbols."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import zip_longest

from calcreport.engine.equation import Equation
from calcreport.engine.formula import tree
from calcreport.engine.formula.tree import Node
from calcreport.engine.units.base_units import PURE
from calcreport.engine.units.text import written
from calcreport.engine.units.unit import Unit, unit
from calcreport.report.blocks import Paragraph, Proof
from calcreport.report.formatting.text import Style
from calcreport.report.maths import markup as m
from calcreport.report.maths.boxes import SIZE, lay_out
from calcreport.report.maths.breaking import chain
from calcreport.report.maths.notation import Notation, symbol_markup

REFERENCE_WIDTH = 112.0  # pt; users' templates may still keep room for a reference
_MOST_SYMBOLS = 4


class _UnitNotation(Notation):
    """Prints a number's unit alone."""

    def of(self, node: Node) -> m.Markup:
        if isinstance(node, tree.Number) and node.unit:
            return self.unit(node.unit.text)
        return super().of(node)

    def _has_unit(self, number: tree.Number) -> bool:
        return number.unit is not None and not number.unit.text.lstrip("°").isalpha()


def proofs(equations: Iterable[Equation], style: Style, width: float) -> list[Paragraph | Proof]:
    """Formulas with the same proof share one line. Those with a trivial proof are only counted."""
    notation, distinct = _UnitNotation(style), {each.original: each for each in equations}
    shared: dict[tuple[str, str], tuple[Node, list[str]]] = {}
    plain = 0
    for equation in distinct.values():
        units, result = _in_units(equation.tree), _without_angle(equation.target.unit)
        if units is None or _is_plain(units, result):
            plain += 1
            continue
        key = (_proof_key(units), result.text or "1")
        shared.setdefault(key, (tree.ungrouped(units), []))[1].append(equation.target.form)
    lines = []
    for (_, text), (units, forms) in shared.items():
        names = [symbol_markup(form) for form in list(dict.fromkeys(forms))[:_MOST_SYMBOLS]]
        left = m.Fence("[", m.joined(names, m.Text(", ")), "]")
        lines.append(chain(left, [notation.of(units), notation.unit(text)], width / SIZE))
    return [_explanation(len(distinct), plain), *_in_columns(lines, width / SIZE)]


def _explanation(count: int, plain: int) -> Paragraph:
    text = f"The units of every formula, {count} in all, were proved before it was used."
    if plain:
        text += f" In {plain}, there are only pure numbers and the unit of the result."
    if plain < count:
        text += (
            f" {'The rest' if plain else 'They'} are shown with units in place of their symbols, and "
            "without their pure numbers. A difference of temperatures, °C − °C, is in K."
        )
    return Paragraph(text, leads=plain < count)


def _is_plain(units: Node, result: Unit) -> bool:
    """Whether a formula has one unit throughout, which it keeps or cancels."""
    leaves = (each.unit for each in tree.walk(units) if isinstance(each, tree.Number))
    dimensions = {each.dimension for each in leaves if each}
    is_a_power = isinstance(units, tree.Power) and isinstance(units.base, tree.Number)
    return is_a_power or (len(dimensions) == 1 and result.dimension in {*dimensions, PURE})


def _proof_key(node: Node) -> str:
    parts = (
        each.unit.text if isinstance(each, tree.Number) and each.unit else ""
        for each in tree.walk(node)
    )
    return f"{tree.python_text(node)} {list(parts)}"


def _in_columns(lines: list[m.Lines], width: float) -> Iterator[Proof]:
    """Puts two proofs in a row where they fit, and pairs those of similar height."""

    def is_narrow(each: m.Lines) -> bool:
        return len(each.lines) == 1 and lay_out(each).width < width / 2 - 0.5

    narrow = [each.lines[0][1] for each in lines if is_narrow(each)]
    narrow.sort(key=lambda each: round(lay_out(each).height + lay_out(each).depth))
    for left, right in zip_longest(narrow[::2], narrow[1::2]):
        gap = m.Space(width / 2 - lay_out(left).width)
        yield Proof("", m.row(left, gap, right) if right else left)
    yield from (Proof("", each) for each in lines if not is_narrow(each))


def _leaf(units: Unit | None) -> Node | None:
    return tree.Number("1", _without_angle(units)) if units and units.dimension != PURE else None


def _without_angle(units: Unit) -> Unit:
    """A radian or a turn is a pure number, as is the 2π between them."""
    coherent = units.coherent
    powers = [(name, power) for name, power in coherent.powers if name not in ("rad", "rev")]
    return unit(written(powers)) if 0 < len(powers) < len(coherent.powers) else coherent


def _has_celsius(term: Node) -> bool:
    units = (each.unit for each in tree.walk(term) if isinstance(each, tree.Number))
    return any(each and each.is_temperature for each in units)


def _in_units(node: Node) -> Node | None:
    """A term in units, without its pure numbers. None if nothing is left."""
    one = tree.Number("1")
    match node:
        case tree.Number(_, units):
            return _leaf(units)
        case tree.Name(symbol) | tree.Item(symbol):
            return _leaf(symbol.unit)
        case tree.Group(inner):
            found = _in_units(inner)
            if found is None or isinstance(found, tree.Number | tree.Group):
                return found
            return tree.Group(found)
        case tree.Negation(inner):
            return _in_units(inner)
        case tree.Sum(inner):
            return _in_units(tree.Group(inner))
        case tree.Addition(terms, signs):
            kept = [
                (s, found) for s, t in zip(signs, terms, strict=True) if (found := _in_units(t))
            ]
            if min(signs) > 0 or not any(_has_celsius(term) for _, term in kept):
                kept = [(1, term) for term in dict.fromkeys(term for _, term in kept)]
            if len(kept) < 2:
                return kept[0][1] if kept else None
            return tree.Addition(tuple(t for _, t in kept), (1, *(s for s, _ in kept[1:])))
        case tree.Product(factors):
            left = tuple(filter(None, map(_in_units, factors)))
            return tree.Product(left) if len(left) > 1 else next(iter(left), None)
        case tree.Quotient(numerator, denominator):
            top, bottom = _in_units(numerator), _in_units(denominator)
            return tree.Quotient(top or one, bottom) if bottom else top
        case tree.Power(base, exponent):
            found = _in_units(base)
            return tree.Power(found, exponent) if found else None
        case tree.Call("celsius" | "kelvin"):
            return _leaf(unit("K"))
        case tree.Call("min" | "max" | "abs", arguments):
            return _in_units(tree.Group(arguments[0]))
        case tree.Call("atan2", (y, x)):
            found = _in_units(tree.Quotient(y, x))
            return tree.Call("atan", (found,)) if found else None
        case tree.Call(_, (argument,)):
            found = _in_units(argument)
            return replace(node, arguments=(found,)) if found else None
        case tree.Choice(then, _, otherwise):
            return _in_units(then) or _in_units(otherwise)
    return None
