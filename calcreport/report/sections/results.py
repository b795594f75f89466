"""The results of one calculation, its losses and resistances, its checks and its figures."""

from collections.abc import Mapping

from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.prose import amount
from calcreport.engine.trace.entries import Tabulation, Trace
from calcreport.engine.trace.scopes import Known
from calcreport.report.blocks import Table, TableRow
from calcreport.report.formatting import summary
from calcreport.report.sections import tables
from calcreport.report.sections.outline import Outline

_PARAMETERS = "Losses and thermal resistances"


def add_results(outline: Outline, trace: Trace, level: int) -> None:
    rows = []
    for result in (each for each in trace.results if not each.is_tabulated):
        shown = summary.answer(result, trace, outline.style)
        rows.append(_row(outline, shown.description, shown.symbol, shown.value, result.known))
        if also := result.also:
            value = outline.value_text(also)
            rows.append(_row(outline, also.symbol.description, f"{also.symbol:m}", value, also))
    if len(trace.parameters) == 1:
        ((title, values),) = trace.parameters.items()
        rows.append(TableRow([f"{_PARAMETERS} {title}".strip()]))
        for symbol, known in values.items():
            value = outline.value_text(known)
            rows.append(_row(outline, known.scope.described(symbol), f"{symbol:m}", value, known))
    if rows:
        headings = ("Result", "Symbol", "Value", "Step")
        outline.add_table(tables.fitted("Results", headings, rows, outline.style, right={"Step"}))
    if len(trace.parameters) > 1:
        outline.add_table(_side_by_side(outline, trace.parameters))
    for check in trace.checks:
        first = next(iter(check.operands.values()), None)
        outline.workings.context = first.scope.owner if first else None
        outline.add_row(check)
    outline.workings.context = None
    outline.entries(trace.exhibits, level)


def _row(outline: Outline, description: str, symbol: str, value: str, known: Known) -> TableRow:
    place = outline.workings.place_of(known) if outline.shows_steps else None
    return TableRow([description, symbol, value, place[0] if place else ""])


def _side_by_side(outline: Outline, circuits: Mapping[str, Mapping[Symbol, Known]]) -> Table:
    """A column that is zero for every circuit is left out."""
    used = {symbol for each in circuits.values() for symbol, known in each.items() if known.value}
    symbols = [symbol for symbol in max(circuits.values(), key=len) if symbol in used]
    rows: list[list[float | str]] = [
        [title, *(values[s].value if s in values else amount(0) for s in symbols)]
        for title, values in circuits.items()
    ]
    caption = f"{_PARAMETERS} of each circuit's hottest cable"
    return tables.tabulation_table(Tabulation(caption, ["Circuit", *symbols], rows), outline.style)
