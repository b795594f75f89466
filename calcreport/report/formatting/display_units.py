"""Values, columns and figures in the units of their note."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from decimal import Decimal

from calcreport.engine.digits import exact_numeral, numeral
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.prose import Amount, amount, pieces, plain
from calcreport.engine.trace.entries import Input, Tabulation
from calcreport.engine.trace.figures import Bars, Plot
from calcreport.engine.trace.scopes import Known
from calcreport.engine.units.unit import Unit, unit
from calcreport.report.formatting.text import Style
from calcreport.report.formatting.unit_choice import is_supplied

_TYPED = re.compile(r"(-?\d+(?:\.\d+)?(?:e-?[1-9]\d*)?)(?: (\S+)|(°))?")
_INPUT_FIGURES = 6
_LONGEST_EXACT = 10  # digits


def unit_for(symbol: Symbol, values: Iterable[float], style: Style) -> Unit:
    """The one unit for some values of a symbol, such as a column of a table."""
    return style.choice.of(symbol.unit, values)


def value_text(known: Known, style: Style) -> str:
    """A value in the unit used in formulas, followed by its display unit if that differs."""
    return " = ".join(amount(digits, units.text) for digits, units in value_forms(known, style))


def value_forms(known: Known, style: Style, printed: str = "") -> list[tuple[str, Unit]]:
    """The parts of `value_text`, as (numeral, unit). `printed` overrides the first numeral."""
    units = known.symbol.unit
    used, shown = style.unit_in_formulas(units), style.choice.of(units, [known.value])
    printed = (
        printed or fixed_numeral(known, used) or numeral(used.for_print(known.value), style.figures)
    )
    if shown.text == used.text:
        return [(printed, used)]
    number = shown.for_print(known.value) if float(printed) or units.is_temperature else 0
    return [(printed, used), (numeral(number, style.figures), shown)]


def fixed_numeral(known: Known, units: Unit) -> str | None:
    """The exact digits of an input or a tabulated value in a unit, or None if it must be rounded."""
    if units.is_held:
        return known.numeral
    if not isinstance(known, Input):
        return None
    number, typed = units.for_print(known.value), _TYPED.match(known.typed)
    if typed and math.isclose(float(typed[1]), number, rel_tol=1e-12):
        return exact_numeral(Decimal(typed[1]))
    exact = numeral(number, _LONGEST_EXACT)  # such as the 66 of 5 ft 6 in
    return exact if math.isclose(float(exact), number, rel_tol=1e-13) else None


def input_texts(entry: Input, style: Style) -> tuple[str, str]:
    """An input as typed, and as it goes into formulas if that differs. A default is in the note's unit."""
    units = style.unit_in_formulas(entry.symbol.unit)
    number, figures = units.for_print(entry.value), max(style.figures, _INPUT_FIGURES)
    used = amount(fixed_numeral(entry, units) or numeral(number, figures), units.text)
    shown = unit_for(entry.symbol, [entry.value], style)
    if is_supplied(entry) and shown.text != units.text:
        in_note = amount(numeral(shown.for_print(entry.value), style.figures), shown.text)
        return in_note, used if entry.value or shown.is_temperature else ""
    if not (typed := _TYPED.fullmatch(entry.typed)):
        return entry.typed, used
    typed_unit = typed[2] or typed[3] or ""
    is_same = typed_unit == units.text and math.isclose(float(typed[1]), number, rel_tol=1e-12)
    return amount(typed[1], typed_unit), "" if is_same else used


def change_text(symbol: Symbol, change: float, style: Style) -> str:
    """A difference between two values of a symbol, such as the tolerance of an iteration."""
    units = style.choice.of(symbol.unit)
    if units.is_temperature:
        units = unit("K") if units.is_held else units.as_difference
    return amount(numeral(units.for_print(change)), units.text)


def table_in_units(table: Tabulation, style: Style) -> Tabulation:
    """Converts each column whose title ends in a unit. Symbol columns use `unit_for` instead."""
    headings, rows = list(table.headings), [list(row) for row in table.rows]
    for n, heading in enumerate(headings):
        texts = (plain(cell) for row in rows if isinstance(cell := row[n], str))
        if isinstance(heading, str) and not any(re.search(r"\d", text) for text in texts):
            headings[n], convert = _converted_title(heading, style)
            for row in rows:
                row[n] = cell if isinstance(cell := row[n], str) else convert(cell)
    return replace(table, headings=headings, rows=rows)


def plot_in_units(plot: Plot, style: Style) -> Plot:
    """Converts each axis whose title ends in a unit."""
    (x_label, x), (y_label, y) = (
        _converted_title(plot.x_label, style),
        _converted_title(plot.y_label, style),
    )
    return replace(
        plot,
        x_label=x_label,
        y_label=y_label,
        curves=[replace(c, x=list(map(x, c.x)), y=list(map(y, c.y))) for c in plot.curves],
        marks=[replace(k, x=None if k.x is None else x(k.x), y=y(k.y)) for k in plot.marks],
        x_step=plot.x_step if x_label == plot.x_label else None,
    )


def bars_in_units(chart: Bars, style: Style) -> Bars:
    title, convert = _converted_title(chart.axis_label, style)
    bars = [(label, convert(value)) for label, value in chart.bars]
    level = chart.level and replace(chart.level, y=convert(chart.level.y))
    return replace(chart, axis_label=title, bars=bars, level=level)


def _converted_title(title: str, style: Style) -> tuple[str, Callable[[float], float]]:
    """Rewrites the unit at the end of a title, and returns the function that converts the values."""
    match list(pieces(title)):
        case [*_, str(before), Amount("") as written] if before.endswith("\n"):
            pass
        case [*_, str(before), Amount("") as written, ")"] if before.endswith("("):
            pass
        case _:
            return title, float
    if not (found := style.choice.conversion(written)):
        return title, float
    given, shown = found
    start, _, end = title.rpartition(written.marked)
    return start + amount("", shown.text) + end, lambda number: shown.for_print(given.held(number))
