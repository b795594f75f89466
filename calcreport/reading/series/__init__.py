"""Reads a load at a regular interval from a table, with the times that the table gives.

`layout` finds the readings, `times` says when they were taken, and `load_column` and `values` say
which column is the load and what it holds. `flags` and `times.gaps` deal with missing readings.
"""

import gc
import io
import itertools
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np

from calcreport.reading.series.across import days_stacked
from calcreport.reading.series.cells import CellKind
from calcreport.reading.series.chosen_rows import in_words, refuse_several_series
from calcreport.reading.series.directions import (
    both_directions,
    reverse_options,
    warn_of_one_direction,
)
from calcreport.reading.series.flags import flag_columns, invalid_readings, warn_of_other_flags
from calcreport.reading.series.heading_units import names_one_phase
from calcreport.reading.series.layout import body_of, holds_readings
from calcreport.reading.series.load_column import choose_load, named_column
from calcreport.reading.series.model import (
    DAY,
    HOW_TO_FILL,
    NO_ROW,
    LoadColumn,
    LoadRemarks,
    Readings,
    Series,
    SeriesOptions,
    Timeline,
)
from calcreport.reading.series.running_totals import refuse_running_total
from calcreport.reading.series.times.gaps import filled
from calcreport.reading.series.times.time_columns import find_times
from calcreport.reading.series.times.timeline import timeline_of
from calcreport.reading.series.values import as_power, read_values, unit_column
from calcreport.reading.tables import tables_in
from calcreport.reading.tables.rows import TableFile, some_of
from calcreport.reading.text.parsed import key_form

_SAMPLE = 100  # the number of rows examined to decide whether a sheet holds readings


@lru_cache(maxsize=8)
def read_series(content: bytes, options: SeriesOptions) -> Series:
    """The load in a CSV or xlsx file. Raises ValueError, naming the line that is wrong."""
    remarks, tables = LoadRemarks(), tables_in(io.BytesIO(content))
    table = _choose_sheet(tables, options.sheet, remarks)
    try:
        with _gc_paused():
            series = _read(table, options, remarks)
            if options.has_reverse:
                series = both_directions(series, _read(table, reverse_options(options), remarks))
        values = filled(series.values, series.timeline, options.gaps, remarks)
        values.flags.writeable = False  # the result is cached, and so shared
        return replace(series, values=values, filled=int(np.isnan(series.values).sum()))
    except ValueError as error:
        if len(tables) == 1:
            raise
        raise ValueError(f"sheet '{table.sheet}': {error}") from None


@contextmanager
def _gc_paused() -> Iterator[None]:
    """Pauses the garbage collector, which would double the time to read a long record."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _read(table: TableFile, options: SeriesOptions, remarks: LoadRemarks) -> Series:
    """Reads one column of the chosen rows. Missing readings are NaN, if the options allow gaps."""
    body = body_of(table, options.rows, remarks)
    body = body if options.column else days_stacked(body, remarks)
    named = named_column(body.columns, options.column) if options.column else None
    times = find_times(body, named, options.interval, remarks)
    refuse_several_series(body, times)
    others = [*times.columns, *_columns_in_options(body, options)]
    column = named or choose_load(body, others, remarks)
    if column.is_hidden:
        remarks.warn(f"The load is read from {column.name}, which is hidden.")
    if garbling := table.garbling(column.heading):
        remarks.warn(garbling)
    flags = flag_columns(body, column)
    flagged = invalid_readings(flags)
    read = read_values(table, body, column, flagged, options.unit, remarks)
    warn_of_other_flags(flags, read.numbers, body.lines, remarks)
    timeline = timeline_of(times, body.lines, np.isnan(read.numbers), options, remarks)
    if not options.fills_gaps and (missing := read.missing.keys() & set(timeline.order.tolist())):
        row = min(missing)
        raise ValueError(f"line {body.lines[row]}: {read.missing[row]}. {HOW_TO_FILL}")
    has_row = timeline.order != NO_ROW
    values = np.where(has_row, read.numbers[timeline.order], np.nan)
    refuse_running_total(values, timeline.interval, read.unit, column.heading, remarks)
    values, unit = as_power(values, read.unit, timeline.interval, remarks)
    used = [column, unit_column(body), *others, *(flags if flagged else ())]
    _mention_unread([each for each in body.columns if each not in used], timeline, remarks)
    if not options.has_reverse:
        warn_of_one_direction(body, column, options, remarks)
    place = f"{column.name} of the sheet '{table.sheet}'" if table.sheet else column.name
    chosen = " ".join(itertools.chain(*options.rows))
    latest_rows = timeline.order[has_row][np.cumsum(has_row) - 1]
    return Series(
        timeline=timeline,
        values=values,
        unit=unit,
        heading=column.heading,
        place=f"{place}, where {in_words(options.rows)}" if options.rows else place,
        lines=[body.lines[n] for n in latest_rows.tolist()],
        remarks=remarks,
        unit_doubt=read.unit_doubt,
        is_of_one_phase=names_one_phase(f"{column.heading} {chosen}"),
    )


def _columns_in_options(body: Readings, options: SeriesOptions) -> list[LoadColumn]:
    names = [*(heading for heading, _ in options.rows), options.reverse_column]
    found = []
    for name in filter(None, names):
        with suppress(ValueError):  # in a table with times across it, labels are not columns
            found.append(named_column(body.columns, name))
    return found


def _mention_unread(columns: list[LoadColumn], timeline: Timeline, remarks: LoadRemarks) -> None:
    if unread := [column.name for column in columns if any(column.cells)]:
        remarks.state(f"Nothing is read from {some_of(unread, 'or')}.")
    is_several_days = len(timeline.order) * timeline.interval >= 2 * DAY
    labels = [c.name for c in columns if c.kind is CellKind.TEXT and len(set(c.cells)) > 1]
    if labels and is_several_days and timeline.date is None:
        remarks.warn(
            f"With no dates, the rows are taken as days of one load, though {labels[0]} tells them apart."
        )


def _choose_sheet(tables: Sequence[TableFile], wanted: str, remarks: LoadRemarks) -> TableFile:
    if wanted:
        if not tables[0].sheet:
            raise ValueError("it is not a workbook, so leave out load.sheet")
        for table in tables:
            if key_form(table.sheet) == key_form(wanted):
                return table
        names = some_of([f"'{table.sheet}'" for table in tables])
        raise ValueError(f"it has no sheet named '{wanted}', but only {names}")
    visible = [table for table in tables if not table.is_hidden] or tables
    if len(visible) == 1:
        return visible[0]
    found = [table for table in visible if holds_readings(list(itertools.islice(table, _SAMPLE)))]
    if len(found) > 1:
        others = some_of([f"'{table.sheet}'" for table in found[1:]])
        remarks.warn(
            f"Only the sheet '{found[0].sheet}' is read, and not {others}. Name the one that is "
            "meant with load.sheet."
        )
    return (found or visible)[0]
