"""Typesets a custom case's formulas as they are typed, and highlights a term that has a problem."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from calcreport.engine.errors import FormulaError, KeyPath
from calcreport.engine.formula import tree
from calcreport.engine.formula.parser import parse
from calcreport.engine.formula.symbols import Symbol, symbol
from calcreport.reading.text.overrides import value_at
from calcreport.report.formatting.substitution import spelled_out
from calcreport.report.formatting.text import Style
from calcreport.report.maths import markup as m
from calcreport.report.maths.mathml import mathml
from calcreport.report.maths.notation import Notation, symbol_markup

_CARETS = re.compile(r"\n    (.*)\n    ( *)(\^+)")  # as `parser.marked` writes them
_MARK = "\ue000"  # a fence that no formula has


@dataclass(frozen=True)
class MarkedMessage:
    """A problem's message, and the formula that it quotes, split around the wrong term."""

    text: str
    before: str = ""
    term: str = ""
    after: str = ""

    @classmethod
    def of(cls, message: str) -> "MarkedMessage":
        if not (found := _CARETS.search(message)):
            return cls(message)
        line, start, end = found[1], len(found[2]), len(found[2]) + len(found[3])
        return cls(message.replace(found[0], ""), line[:start], line[start:end] or " ", line[end:])


@dataclass(frozen=True)
class _Marking(Notation):
    span: tuple[int, int] = (-1, -1)

    def of(self, node: tree.Node) -> m.Markup:
        return self._marked(node, super().of(node))

    def _bare(self, node: tree.Node) -> m.Markup:
        inner = super()._bare(node)
        return self._marked(node, inner) if isinstance(node, tree.Group) else inner

    def _marked(self, node: tree.Node, markup: m.Markup) -> m.Markup:
        return m.Fence(_MARK, markup, "") if node.span == self.span else markup


def typeset_formulas(
    data: Any, problems: Mapping[KeyPath, MarkedMessage]
) -> Iterator[tuple[KeyPath, str]]:
    """MathML for each formula that can be read, whatever its units."""
    cases: list[KeyPath] = [(), *(("parts", n) for n, _ in _items(data, ("parts",)))]
    for place in cases:
        names: dict[str, Symbol] = {}
        for inputs in (value_at(data, (*above, "inputs")) for above in (("common",), place)):
            for name, keys in inputs.items() if isinstance(inputs, dict) else ():
                _declare(names, name, keys)
        for path, target in _formulas(data, place, names):
            if isinstance(source := value_at(data, path), str):
                with suppress(ValueError):  # validation reports it at the key
                    yield path, _typeset(source.strip(), target, names, problems.get(path))


def _formulas(
    data: Any, place: KeyPath, names: dict[str, Symbol]
) -> Iterator[tuple[KeyPath, Symbol | None]]:
    """Yields each formula's path and target. Before its own step, a name may still mean a unit."""
    for n, step in _items(data, (*place, "steps")):
        here, unknowns = (*place, "steps", n), value_at(step, ("iterate",))
        for name in unknowns if isinstance(unknowns, dict) else ():
            _declare(names, name, None)
        name, declared = value_at(step, ("name",)), dict[str, Symbol]()
        _declare(declared, name, step)
        yield (*here, "formula"), next(iter(declared.values()), None)
        names |= declared
        yield from _formulas(data, here, names)
        yield (*here, "solve"), None
    for n, _ in _items(data, (*place, "checks")):
        yield (*place, "checks", n, "condition"), None


def _items(data: Any, path: KeyPath) -> Iterator[tuple[int, Any]]:
    items = value_at(data, path)
    return enumerate(items if isinstance(items, list) else ())


def _declare(names: dict[str, Symbol], name: Any, keys: Any) -> None:
    form = value_at(keys, ("symbol",))
    with suppress(FormulaError):
        if isinstance(name, str):
            names[name] = symbol(name, "", "", form if isinstance(form, str) else "")


def _typeset(
    source: str, target: Symbol | None, names: dict[str, Symbol], problem: MarkedMessage | None
) -> str:
    node = parse(source if target else re.sub(r"(?<![<>=!])=(?!=)", "==", source), names)
    if problem and problem.term:  # the term may be a `celsius(…)`, so do not expand that
        span = (len(problem.before), len(problem.before) + len(problem.term))
        markup = _Marking(Style(), span=span).of(node)
    else:
        markup = Notation(Style()).of(spelled_out(node))
    page = mathml(m.row(symbol_markup(target.form), m.EQUALS, markup) if target else markup)
    return page.replace(f'<mrow><mo form="prefix">{_MARK}</mo>', '<mrow class="at-problem">')
