"""The tables of a note's inputs, and of the values that it takes from the standards' tables."""

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import TypeVar

from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.prose import listed
from calcreport.engine.trace.entries import Input, LookUp, Setting
from calcreport.report.blocks import Column, Table, TableRow
from calcreport.report.formatting.display_units import input_texts, value_text
from calcreport.report.formatting.text import NO_BREAK
from calcreport.report.sections.outline import Outline
from calcreport.report.sections.tables import fitted

_InputT = TypeVar("_InputT", bound=Input | Setting)
_ASSUMED_VALUES = "Values that are assumed, since they are not given"


def add_inputs(outline: Outline, inputs: Sequence[Input | Setting]) -> None:
    in_rows = [each for each in inputs if isinstance(each, Input) and each.row]
    assumed = [each for each in inputs if _is_assumed(each)]
    singles = (each for each in inputs if not (isinstance(each, Input) and each.row))
    if given := [each for each in singles if not _is_assumed(each)]:
        _add_singles(outline, "Inputs", given)
    for caption, members in _grouped(in_rows):
        outline.add_table(_rows_table(outline, caption, members), *members)
    if assumed:
        _add_singles(outline, _ASSUMED_VALUES, assumed)


def add_look_ups(outline: Outline, look_ups: Sequence[LookUp]) -> None:
    """A row for each different value, with every symbol that takes it."""
    like: dict[Hashable, list[LookUp]] = {}
    for each in look_ups:
        like.setdefault((_family(each.symbol), each.citation, each.row), []).append(each)
    rows = []
    for members in like.values():
        first = members[0]
        label, anchor = outline.number_input(*members)
        symbols = dict.fromkeys(f"{each.printed(each.scope.owner):m}" for each in members)
        value = value_text(first, outline.style)
        described = _family(first.symbol).description.removesuffix(" of the layer")
        cells = [", ".join(symbols), f"{described}: {first.row}", value, first.citation.marked]
        rows.append(TableRow([label, *cells], anchor))
    if rows:
        headings = ("No.", "Symbol", "Description", "Value", "Origin")
        outline.add_table(fitted("Values from tables", headings, rows, outline.style, flexible=2))


def _grouped(inputs: Sequence[_InputT]) -> list[tuple[str, list[_InputT]]]:
    """Groups inputs under headings. Circuits with the same topic, such as one cable, share a group."""
    groups: dict[Hashable, list[_InputT]] = {}
    topics = {(e.scope.owner, e.group): e.topic for e in inputs if e.topic}
    for each in inputs:
        is_a_row = isinstance(each, Input) and each.row
        whose = topics.get((each.scope.owner, each.group)) or (
            None if is_a_row else each.scope.owner
        )
        groups.setdefault((each.group, whose), []).append(each)
    found = []
    for members in groups.values():
        first = members[0]
        subjects = list(dict.fromkeys(filter(None, (each.scope.subject for each in members))))
        is_named = subjects and (first.topic or not (isinstance(first, Input) and first.row))
        found.append((f"{listed(subjects)}: {first.group}" if is_named else first.group, members))
    return found


def _is_assumed(entry: Input | Setting) -> bool:
    return entry.origin.startswith("Assumed")


def _add_singles(outline: Outline, caption: str, inputs: Sequence[Input | Setting]) -> None:
    rows = []
    for heading, members in _grouped(inputs):
        if heading:
            rows.append(TableRow([heading]))
        like: dict[Hashable, list[Input | Setting]] = {}
        for each in members:
            if isinstance(each, Setting):
                like.setdefault((each.description, each.text), []).append(each)
            else:
                like.setdefault((each.printed(each.scope.owner), each.value), []).append(each)
        rows += (_single_row(outline, each) for each in like.values())
    used = "As used" if outline.style.units == "as-typed" else "In SI"
    headings = ("No.", "Symbol", "Description", "Value", used, "Origin")
    flexible = 5 if caption == _ASSUMED_VALUES else 2  # there, the origins are long
    outline.add_table(fitted(caption, headings, rows, outline.style, flexible=flexible))


def _single_row(outline: Outline, members: Sequence[Input | Setting]) -> TableRow:
    first = members[0]
    if isinstance(first, Setting):
        return TableRow(["", "", f"{first.description}: {first.text}", "", "", first.origin])
    label, anchor = outline.number_input(*members)
    symbol, whose = first.printed(first.scope.owner), first.scope.title_for(first.scope.owner)
    described = f"{whose}: {symbol.description}" if whose else symbol.description
    values = input_texts(first, outline.style)
    return TableRow([label, f"{symbol:m}", described, *values, first.origin], anchor)


def _rows_table(outline: Outline, caption: str, inputs: Sequence[Input]) -> Table:
    """A table of similar items, such as layers or sources: a row for each, and a column per quantity."""
    seen = Counter((each.row, _family(each.symbol)) for each in inputs)
    split = {family for (_, family), count in seen.items() if count > 1}  # twice in one row

    def column(symbol: Symbol) -> Symbol:
        return symbol if _family(symbol) in split else _family(symbol)

    families = list(dict.fromkeys(column(each.symbol) for each in inputs))
    rows: dict[str, list[str]] = {}
    for each in inputs:
        cells = rows.setdefault(each.row, [each.row, *["–"] * len(families)])
        typed, in_si = input_texts(each, outline.style)
        in_si = "" if each.typed.endswith(" mm") else in_si  # mm to m is obvious
        origin = "" if each.origin == "Given" else f"({each.origin.removeprefix('Given: ')})"
        text = " ".join(filter(None, (typed, in_si and f"={NO_BREAK}{in_si}", origin)))
        text = f"{typed} (assumed)" if _is_assumed(each) else text  # the next table says why
        cells[1 + families.index(column(each.symbol))] = text
    first = min(max(map(len, rows)) + 2, 36) / 18
    columns = [Column("", first), *(Column(f"{_brief(s)}, {s:m}", 1) for s in families)]
    width = min(1.0, 0.2 * (first + len(families)))
    return Table("", caption, columns, [TableRow(cells) for cells in rows.values()], width)


def _family(symbol: Symbol) -> Symbol:
    return symbol.family or symbol


def _brief(symbol: Symbol) -> str:
    """Shortens a description for a column heading, by dropping endings such as "of the layer"."""
    return re.sub(r" of the (source|layer)$|, or of .*", "", symbol.description)
