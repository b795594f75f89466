"""Reshapes a wide table, with a column for each time or day, to one reading per row."""

import itertools
import re
from collections.abc import Sequence

from calcreport.reading.series.cells import WEEKDAY, CellKind, kind_of, plain_number
from calcreport.reading.series.chosen_rows import rows_matching
from calcreport.reading.series.load_units import unit_in_heading
from calcreport.reading.series.model import LoadColumn, LoadRemarks, Readings, RowChoice
from calcreport.reading.series.words import Role, heads_flags, role_of
from calcreport.reading.tables.rows import FileRow, some_of

_TITLE_ROWS = 30
_FEWEST_CLOCKS, _FEWEST_NUMBERED = 6, 23
_NUMBERED_DAY = re.compile(r"day ?\d+", re.IGNORECASE)


def times_across(rows: Sequence[FileRow]) -> FileRow | None:
    """The row of headings, if they are times of day, or the numbers of hours or periods."""
    for row in rows[: min(_TITLE_ROWS, len(rows) - 1)]:
        if _time_columns(row):
            return row
    return None


def one_to_a_row(
    header: FileRow, rows: list[FileRow], choice: RowChoice, remarks: LoadRemarks
) -> Readings:
    """Each row of the wide table is one day, or one quantity if the rows are labelled so."""
    places = _time_columns(header)
    if not rows:
        raise ValueError(f"it has no readings below the times on line {header.line}")
    for row in rows:
        if len(row.cells) > len(header.cells):
            raise ValueError(
                f"line {row.line} has more cells than the heading. Is there a decimal comma, or "
                "one for thousands, that needs quotes?"
            )
    if choice:
        candidates = list(_other_columns(header, rows, places).values())
        rows = [rows[n] for n in rows_matching(candidates, choice)]
    beside = _other_columns(header, rows, places)
    flags = [each for each in beside.values() if heads_flags(each.heading)]
    labels = [each for n, each in beside.items() if n < places[0] or each.kind is CellKind.DATE]
    labels = [each for each in labels if each not in flags]
    if unread := [each.name for each in beside.values() if each not in (*labels, *flags)]:
        remarks.state(f"Nothing is read from {some_of(unread, 'or')}.")
    days = [label for label in labels if _identifies_days(label)]
    others = [label for label in labels if label not in days]
    names = [" ".join(filter(None, (label.cells[n] for label in others))) for n in range(len(rows))]
    columns: dict[str, dict[tuple[tuple[str, ...], int], str]] = {}
    lines: dict[tuple[tuple[str, ...], int], int] = {}
    row_of: dict[tuple[str, tuple[str, ...]], int] = {}
    for n, (row, name) in enumerate(zip(rows, names, strict=True)):
        day = (*(label.cells[n] for label in days), "" if days or name else str(n))
        cells, row_of[name, day] = columns.setdefault(name, {}), n
        if any((day, place) in cells for place in places):
            raise ValueError(f"line {row.line} repeats the day of an earlier line")
        # A short day leaves cells empty. Any other gap is found from the times.
        for place in filter(row.cell, places):
            cells[day, place] = row.cell(place)
            lines.setdefault((day, place), row.line)
    if not lines:
        raise ValueError(f"it has no readings below the times on line {header.line}")
    remarks.state("The times run across the table.")
    corner = " ".join(label.heading for label in labels)
    unit = f" [{found.text}]" if (found := unit_in_heading(corner)) else ""
    is_numbered = kind_of(header.cells[places[0]]) is not CellKind.TIME
    body = [
        *(LoadColumn(d.heading, d.name, [day[n] for day, _ in lines]) for n, d in enumerate(days)),
        LoadColumn("Period" if is_numbered else "Time", "", [header.cells[at] for _, at in lines]),
    ]
    for name, cells in columns.items():
        heading = (name if unit_in_heading(name) else name + unit).strip()
        where = f"the row '{name}'" if name else "each row"
        body.append(LoadColumn(heading, where, [cells.get(key, "") for key in lines], [name]))
        for flag in flags:  # a flag applies to all the readings of its row
            marks = [
                flag.cells[row_of[name, day]] if (name, day) in row_of else "" for day, _ in lines
            ]
            body.append(LoadColumn(f"{name} {flag.heading}".strip(), flag.name, marks))
    return Readings(body, list(lines.values()))


def days_stacked(body: Readings, remarks: LoadRemarks) -> Readings:
    """A table with a column for each day, headed by its date, as one long column."""
    days = [column for column in body.columns if kind_of(column.heading) is CellKind.DATE]
    if len(days) < 2:
        return body
    remarks.state("Each column that is headed by a date holds that day's readings.")
    others = [
        LoadColumn(column.heading, column.name, column.cells * len(days))
        for column in body.columns
        if column not in days
    ]
    dates = LoadColumn("Date", "the headings", [day.heading for day in days for _ in day.cells])
    loads = LoadColumn("", "the column of each day", [cell for day in days for cell in day.cells])
    return Readings([dates, *others, loads], body.lines * len(days))


def _other_columns(
    header: FileRow, rows: list[FileRow], places: list[int]
) -> dict[int, LoadColumn]:
    """Returns the columns that do not hold readings, by column index."""
    return {
        n: LoadColumn(
            heading, f"the column '{heading or n + 1}'", [r.cell(n) for r in rows], [str(n + 1)]
        )
        for n, heading in enumerate(header.cells)
        if n not in places
    }


def _time_columns(row: FileRow) -> list[int]:
    clocks = [n for n, cell in enumerate(row.cells) if kind_of(cell) is CellKind.TIME]
    if len({row.cells[n] for n in clocks}) >= _FEWEST_CLOCKS:
        return list(range(clocks[0], clocks[-1] + 1))
    numbers = {n: x for n, cell in enumerate(row.cells) if (x := plain_number(cell)) is not None}
    counts_up = all(b == a + 1 for a, b in itertools.pairwise(numbers.values()))
    if counts_up and len(numbers) >= _FEWEST_NUMBERED and min(numbers.values()) <= 1:
        return list(numbers)
    return []


def _identifies_days(label: LoadColumn) -> bool:
    role = role_of(label.heading)
    if label.kind in (CellKind.DATE, CellKind.TIME) or role in (Role.YEAR, Role.MONTH, Role.DAY):
        return True
    if label.kind is CellKind.NUMBER:  # the heading tells a serial date from a feeder's number
        return role is not None
    return all(WEEKDAY.fullmatch(cell) or _NUMBERED_DAY.fullmatch(cell) for cell in label.cells)
