"""The temperatures of a load history as a CSV or xlsx table, in the units of its note."""

import io
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, zip_longest
from typing import Any

from calcreport.engine.trace.entries import SavedColumn, Trace
from calcreport.report.formatting.text import Style
from calcreport.report.writers.sheets import write_table

_PLACES = 4


def saved_columns(trace: Trace) -> list[SavedColumn]:
    """The columns to save. A project gives those of each part, in its governing scenario."""
    found = list(trace.saved)
    for part in trace.parts:
        whose = f"{part.name} ({part.governing})" if part.governing else part.name
        own = part.traces[part.governing].saved
        found += (replace(column, title=f"{whose}: {column.title}") for column in own)
    return found


def write_columns(columns: list[SavedColumn], style: Style, ending: str) -> bytes:
    file = io.BytesIO()
    rows = zip_longest(*(_cells(column, style) for column in columns), fillvalue="")
    write_table(file, ending, map(list, rows))
    return file.getvalue()


def _cells(column: SavedColumn, style: Style) -> Iterator[Any]:
    if column.unit is None:
        return chain([column.title], column.values.tolist())
    shown = style.choice.of(column.unit)
    numbers = (round(shown.for_print(value), _PLACES) for value in column.values.tolist())
    return chain([f"{column.title} [{shown.text}]"], numbers)
