"""The tables of a note: its revisions, the passes of an iteration, and a method's own."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.prose import amount, plain
from calcreport.engine.trace.entries import Iteration, Tabulation
from calcreport.engine.units.unit import Unit
from calcreport.reading.common.case import Revision
from calcreport.report.blocks import Column, Table, TableRow, text_width
from calcreport.report.figures.scene import Scene
from calcreport.report.formatting.display_units import table_in_units, unit_for
from calcreport.report.formatting.text import Style

_MOST_PASSES = 4
_PADDING, _WIDEST_COLUMN, _NARROWEST_PAGE = 10.0, 135.0, text_width("A4")  # pt
_CHARACTERS_OF_HEADINGS = 80  # headings also describe their symbols, if that fits in this
_CHARACTERS_ACROSS = 85  # a table this many characters wide takes the whole page width


def fitted(
    caption: str,
    headings: Sequence[str],
    rows: Sequence[TableRow],
    style: Style,
    *,
    flexible: int = 0,
    right: Collection[str] = (),
) -> Table:
    """Each column is as wide as its text, and one takes the rest. An empty column is left out."""
    whole, ruler = [row.cells for row in rows if len(row.cells) > 1], Scene(0, 0, style)
    widths = {}
    for n, heading in enumerate(headings):
        if any(cells[n] for cells in whole):
            texts = {heading, *(cells[n] for cells in whole)}
            widths[n] = min(1.1 * max(map(ruler.measure, texts)) + _PADDING, _WIDEST_COLUMN)
    rest = _NARROWEST_PAGE - sum(width for n, width in widths.items() if n != flexible)
    widths[flexible] = max(rest, _WIDEST_COLUMN)
    kept = sorted(widths)
    columns = [
        Column(headings[n], widths[n], "right" if headings[n] in right else "left") for n in kept
    ]
    shown = [replace(r, cells=[r.cells[n] for n in kept]) if len(r.cells) > 1 else r for r in rows]
    return Table("", caption, columns, shown)


def history_table(revisions: Sequence[Revision]) -> Table | None:
    headings = {
        "Revision": 10,
        "Date": 13,
        "Description": 38,
        "Prepared": 13,
        "Checked": 13,
        "Approved": 13,
    }
    rows = [
        TableRow([r.revision, r.date, r.description, r.prepared_by, r.checked_by, r.approved_by])
        for r in revisions
    ]
    return Table("", "", [Column(*each) for each in headings.items()], rows) if rows else None


def passes_table(iteration: Iteration, style: Style) -> Table:
    """A column for each pass, as in Table A.2 of IEC 60287-2-3. Constant values are left out."""
    count = len(iteration.passes)
    shown = list(range(count)) if count <= _MOST_PASSES else [0, 1, 2, count - 1]
    passes = [iteration.passes[n] for n in shown]

    def row(symbol: Symbol, values: list[float | None]) -> TableRow:
        units = unit_for(symbol, (v for v in values if v is not None), style)
        cells = ["–" if v is None else amount(units.from_si(v), "", style.figures) for v in values]
        return TableRow([symbol.description, f"{symbol:m}", _unit(units), *cells])

    rows = [TableRow(["Assumed"])]
    rows += (row(s, [p.assumed[s] for p in passes]) for s in iteration.tolerances)
    rows.append(TableRow(["Found"]))
    for symbol in iteration.shown:
        found = row(symbol, [p.found.get(symbol) for p in passes])
        if symbol in iteration.tolerances or len(set(found.cells[3:])) > 1:
            rows.append(found)
    numbers = [f"Pass {n + 1}" for n in shown]
    which = "every pass" if count <= _MOST_PASSES else f"the first three and the last of {count}"
    headings = ("Quantity", "Symbol", "Unit", *numbers)
    return fitted(f"{iteration.title}: {which}", headings, rows, style, right=numbers)


def tabulation_table(table: Tabulation, style: Style) -> Table:
    table = table_in_units(table, style)
    columns, rows = [], [list[str]() for _ in table.rows]
    words = [h.description if isinstance(h, Symbol) else h for h in table.headings]
    is_described = sum(max(len(each), 8) + 3 for each in words) < _CHARACTERS_OF_HEADINGS
    for n, heading in enumerate(table.headings):
        numbers = [value for row in table.rows if not isinstance(value := row[n], str)]
        units = unit_for(heading, numbers, style) if isinstance(heading, Symbol) else None
        for cells, row in zip(rows, table.rows, strict=True):
            value = row[n]
            if not isinstance(value, str):
                value = amount(units.from_si(value) if units else value, "", style.figures)
            cells.append(value)
        title = heading if isinstance(heading, str) else f"{heading:m}\n{_unit(units)}".strip()
        if isinstance(heading, Symbol) and is_described:
            title = f"{heading.description}\n{title.replace(chr(10), ', ')}"
        longest = max(len(plain(cell)) for cell in (*title.split(), *(row[n] for row in rows)))
        if is_described:
            longest = max(longest, len(plain(title.partition("\n")[0])))
        is_text = all(isinstance(row[n], str) for row in table.rows)
        columns.append(Column(title, min(max(longest, 5), 34) + 3, "left" if is_text else "right"))
    width = min(1.0, sum(column.share for column in columns) / _CHARACTERS_ACROSS)
    return Table("", table.caption, columns, [TableRow(cells) for cells in rows], width)


def _unit(units: Unit | None) -> str:
    return amount("", units.text) if units and units.text else ""
