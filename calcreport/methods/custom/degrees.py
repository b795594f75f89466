"""Finds values in °C or °F that are read as temperatures, but may be meant as differences.

`T - drop` passes the proof of units either way. With two temperatures it is a difference, and with a
temperature and a drop it is a temperature. The two give the same number only on the drop's scale.
"""

import re
from collections.abc import Iterator

from calcreport.engine.errors import DimensionError
from calcreport.engine.formula import tree
from calcreport.engine.formula.parser import marked
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.formula.tree import Node
from calcreport.engine.units.base_units import TEMPERATURE
from calcreport.engine.units.unit import Unit

_WORDS = "rise|drop|diff|difference|margin|swing"
_DIFFERENCE_NAME = re.compile(
    rf"^(?:[Dd]elta|[Δδ]|[dD]_?(?:[Tθ]|theta|t(?![a-z])))|(?i:(?:^|_)(?:{_WORDS})(?![a-z]))"
)
_DIFFERENCE_DESCRIPTION = re.compile(rf"(?i)^(?:{_WORDS})\b|\btemperature (?:{_WORDS})\b")


class Degrees:
    """Tracks, from step to step, the subtractions that are ambiguous because no `kind` is stated."""

    def __init__(self) -> None:
        self._unsettled: set[Symbol] = set()  # inputs in °C or °F
        self._subtractions: dict[Symbol, list[tuple[Node, int]]] = {}  # by the step that gives one

    def add_input(self, symbol: Symbol) -> str:
        """Take an input that has no `kind`, and return a warning if one is due."""
        if not symbol.unit.is_temperature:
            return ""
        self._unsettled.add(symbol)
        if not _is_called_a_difference(symbol):
            return ""
        return (
            f"{symbol.name} is used as a temperature, because it is in {_scale(symbol.unit)}, but "
            "it is named like a difference. Add kind: difference or kind: temperature to it."
        )

    def add_step(self, target: Symbol, formula: Node, source: str) -> str:
        """Take a step that has no `kind`, and return any warning. Raises DimensionError."""
        if target.unit.dimension != TEMPERATURE or target.unit.is_temperature:
            return ""
        if _is_called_a_difference(target):
            return ""
        self._subtractions[target] = list(self._terms(formula, 1))
        return self._review(target, target.unit, formula, source)

    def in_condition(self, condition: Node, source: str) -> Iterator[str]:
        """Warnings, where such a difference is compared with a constant in °C or °F."""
        for node in tree.walk(condition):
            sides = node.sides if isinstance(node, tree.Comparison) else ()
            steps = [each.symbol for each in sides if isinstance(each, tree.Name)]
            limits = [each.unit for each in sides if isinstance(each, tree.Number) and each.unit]
            for step in steps:
                others = (each for each in limits if _scale(each) != _scale(step.unit))
                yield from filter(None, (self._review(step, each, node, source) for each in others))

    def _review(self, step: Symbol, shown: Unit, place: Node, source: str) -> str:
        terms = self._subtractions.get(step, [])
        if not terms or not shown.is_rise_in_degrees:
            return ""
        drops = [
            term
            for term, sign in terms
            if sign < 0 and self._may_be_a_drop(term) and _scale(_unit(term)) != _scale(shown)
        ]
        if not drops:
            return ""
        drop, scale = drops[0], _scale(shown)
        if isinstance(drop, tree.Number):
            name, remedy = f"{drop.numeral} {_scale(_unit(drop))}", "write it in K"
        else:
            name, remedy = _symbol(drop).name, "add kind: difference to it"
        advice = (
            f"If {name} is a drop in temperature, {remedy}. If it is a temperature, add "
            f"kind: difference to the step {step.name}"
        )
        mixes_scales = len({_scale(_unit(term)) for term, _ in terms}) > 1
        is_named = not isinstance(drop, tree.Number) and _is_called_a_difference(_symbol(drop))
        if mixes_scales or is_named:
            raise DimensionError(
                f"{step.name} could be a temperature or a difference, and in {scale} these are "
                f"different numbers. {advice}{marked(source, place.span)}"
            )
        return f"{step.name} is converted to {scale} as a difference of two temperatures. {advice}."

    def _may_be_a_drop(self, term: Node) -> bool:
        return isinstance(term, tree.Number) or _symbol(term) in self._unsettled

    def _terms(self, node: Node, sign: int) -> Iterator[tuple[Node, int]]:
        """The temperatures that a formula adds and subtracts, through the steps that it names."""
        match node:
            case tree.Number(_, units) if units and units.is_temperature:
                yield node, sign
            case tree.Name(symbol) | tree.Item(symbol):
                if symbol.unit.is_temperature:
                    yield node, sign
                for term, inner in dict.fromkeys(self._subtractions.get(symbol, [])):
                    yield term, sign * inner
            case tree.Negation(operand):
                yield from self._terms(operand, -sign)
            case tree.Addition(terms, signs):
                for term, inner in zip(terms, signs, strict=True):
                    yield from self._terms(term, sign * inner)
            case tree.Choice(then, _, otherwise):
                yield from self._terms(then, sign)
                yield from self._terms(otherwise, sign)
            case tree.Quotient(term, _) | tree.Sum(term) | tree.Group(term):
                yield from self._terms(term, sign)
            case tree.Product(parts) | tree.Call("min" | "max", parts):
                for part in parts:
                    yield from self._terms(part, sign)


def _is_called_a_difference(symbol: Symbol) -> bool:
    return bool(
        _DIFFERENCE_NAME.search(symbol.name)
        or symbol.form.startswith("Δ")
        or _DIFFERENCE_DESCRIPTION.search(symbol.description)
    )


def _scale(units: Unit) -> str:
    return "°C" if units.scale == 1 else "°F"


def _symbol(term: Node) -> Symbol:
    assert isinstance(term, tree.Name | tree.Item)
    return term.symbol if isinstance(term, tree.Name) else term.family


def _unit(term: Node) -> Unit:
    units = term.unit if isinstance(term, tree.Number) else _symbol(term).unit
    assert units
    return units
