"""Selects one series, by `load.rows`, from a table whose rows hold several."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from calcreport.reading.series.cells import CellKind, carried_on
from calcreport.reading.series.load_column import named_column
from calcreport.reading.series.model import DAY, LoadColumn, Readings, RowChoice
from calcreport.reading.series.times.time_columns import Times
from calcreport.reading.series.words import direction_of, names_a_series, role_of
from calcreport.reading.tables.rows import some_of

_SHARE_OF_REPEATS = 0.3  # of the rows; fewer repeated times are mistakes, or a clock change


def rows_matching(columns: Sequence[LoadColumn], choice: RowChoice) -> list[int]:
    """The rows that have every chosen value. Raises ValueError if there are none."""
    rows = list(range(len(columns[0].cells) if columns else 0))
    for heading, value in choice:
        column = named_column(columns, heading, "the key under load.rows")
        found = [row for row in rows if column.cells[row].casefold() == value.casefold()]
        if not found:
            present = _quoted([column.cells[row] for row in rows])
            raise ValueError(f"no row has '{value}' in {column.name}, but only {present}")
        rows = found
    return rows


def only_rows(body: Readings, choice: RowChoice) -> Readings:
    if not choice:
        return body
    rows, columns = rows_matching(body.columns, choice), []
    for column in body.columns:
        # A date or a time may be written only once, on a row that is not chosen.
        is_shared = column.kind is CellKind.DATE or _is_written_once(column, rows)
        cells = carried_on(column.cells) if is_shared else column.cells
        columns.append(replace(column, cells=[cells[row] for row in rows]))
    widths = [body.widths[row] for row in rows] if body.widths else ()
    return Readings(columns, [body.lines[row] for row in rows], widths, body.heading_width)


def in_words(choice: RowChoice) -> str:
    return " and ".join(f"{heading} is '{value}'" for heading, value in choice)


def refuse_several_series(body: Readings, times: Times) -> None:
    """Raises ValueError if rows share their times, and a column tells those rows apart."""
    column = _alternating(body, times) if times.are_inferred else _telling_apart(body, times)
    if column is None:
        return
    heading, labels = column.heading or column.other_names[-1], list(dict.fromkeys(column.cells))
    advice = f"Choose the rows to read, as with load.rows: {{{heading}: {labels[0]}}}"
    if direction := direction_of(labels[0]):
        for other in [each for each in labels if direction_of(each) == -direction][:1]:
            advice += f". To count both directions, add load.reverse_rows: {{{heading}: {other}}}"
    raise ValueError(
        f"it holds several series, which {column.name} tells apart as {_quoted(labels)}. {advice}"
    )


def _telling_apart(body: Readings, times: Times) -> LoadColumn | None:
    """The column whose labels differ between rows that have the same time."""
    instants = times.seconds + DAY * next(iter(times.days.values()), 0.0)
    # With no dates, each day repeats the times of the last, so only neighbouring rows are compared.
    order = np.argsort(instants, kind="stable") if times.days else np.arange(len(instants))
    pairs = [order[n : n + 2].tolist() for n in np.flatnonzero(np.diff(instants[order]) == 0)]
    if len(pairs) < _SHARE_OF_REPEATS * len(instants):
        return None
    for column in sorted(_labels(body, times), key=lambda each: not names_a_series(each.heading)):
        is_few = len(set(column.cells)) <= max(2, len(instants) // 12)
        differing = sum(column.cells[one] != column.cells[other] for one, other in pairs)
        if is_few and differing > _SHARE_OF_REPEATS * len(pairs):
            return column
    return None


def _alternating(body: Readings, times: Times) -> LoadColumn | None:
    """Finds a column whose labels repeat in a cycle, for a table whose rows have no times."""
    for column in _labels(body, times):
        labels = set(column.cells)
        is_a_name = names_a_series(column.heading) or {1, -1} <= set(map(direction_of, labels))
        repeats = column.cells[len(labels) :] == column.cells[: -len(labels)]
        if is_a_name and repeats and len(column.cells) > len(labels):
            return column
    return None


def _labels(body: Readings, times: Times) -> list[LoadColumn]:
    return [
        column
        for column in body.columns
        if column not in times.columns and not role_of(column.heading)
        if column.kind is CellKind.TEXT or names_a_series(column.heading)
        if len(set(column.cells)) > 1
    ]


def _is_written_once(column: LoadColumn, rows: list[int]) -> bool:
    return column.kind is CellKind.TIME and not any(column.cells[row] for row in rows)


def _quoted(labels: Sequence[str]) -> str:
    return some_of([f"'{label[:60]}'" for label in dict.fromkeys(labels)])
