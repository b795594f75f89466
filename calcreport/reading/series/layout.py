"""Finds the rows of readings in a table, and leaves out titles, headings and summary rows."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence

from calcreport.engine.units.unit import is_unit
from calcreport.reading.series.across import one_to_a_row, times_across
from calcreport.reading.series.cells import (
    NO_READING,
    CellKind,
    carried_on,
    kind_of,
    sample_of,
    stamp_in,
    usual_kind,
)
from calcreport.reading.series.chosen_rows import only_rows
from calcreport.reading.series.load_units import load_unit
from calcreport.reading.series.model import LoadColumn, LoadRemarks, Readings, RowChoice
from calcreport.reading.series.words import role_of
from calcreport.reading.tables.rows import FileRow, TableFile, lines_named, problem_in

_NO_READINGS = "it has no readings. Expected a column of times and a column of loads"
_FEWEST_WITHOUT_TIMES = 12  # rows, for a sheet to be taken for a load
_TOTAL = r"(?:(?:grand|daily|day) |sub-?)?(?:totals?|summ?e?|mean|average|avg)"
_EXTREME = r"(?:daily )?(?:peak|m(?:ax|in)(?:imum)?)"
_SUMMARY = re.compile(rf"(?:[\d/.-]+ )?(?:(?P<total>{_TOTAL})|{_EXTREME})[.:]?", re.IGNORECASE)
_COMMENT = re.compile(r"(?:#|//)(?!\d*$)")  # not `#`, the heading, nor `#2`
_IN_UNITS_ROW = re.compile(r"[(\[].*[)\]]|-|[dmyhs:/. -]+|units?:?|°[CF]|k?V|Hz|[kM]?var|UTC", re.I)


class _Pattern:
    """The kind of cell that is usual in each column."""

    def __init__(self, rows: Sequence[FileRow]) -> None:
        with_digits = [row for row in sample_of(rows) if any(map(_is_reading, row.cells))]
        self.kinds = [
            usual_kind([row.cell(n) for row in with_digits])
            for n in range(max((len(row.cells) for row in with_digits), default=0))
        ]
        self.numbers = [n for n, kind in enumerate(self.kinds) if kind is CellKind.NUMBER]
        self.times = [n for n, kind in enumerate(self.kinds) if kind is CellKind.TIME]
        self.times = self.times or [n for n, kind in enumerate(self.kinds) if kind is CellKind.DATE]
        self._data_columns = [*self.times, *self.numbers]
        stamps = (stamp_in(row.cell(n)) for row in with_digits for n in self.times)
        self._is_dated = any(stamp and stamp.date for stamp in stamps)

    def fits(self, row: FileRow) -> bool:
        """Whether a row has the usual kind of cell in every column of times and numbers."""
        return all(self._has_usual(row, n) for n in self._data_columns)

    def resembles(self, row: FileRow) -> bool:
        """Whether a row was meant to hold readings, though some of its cells may be invalid."""
        if self._is_heading(row):
            return False
        first = row.cell(self._data_columns[0])
        if self._has_usual(row, self._data_columns[0]):
            return True
        if NO_READING.fullmatch(first) or problem_in(first):
            return bool(row.lone_cell) or not _is_units(row)
        has_words = any(map(_is_words, [first] if self.times else row.cells))
        return not has_words and any(self._has_usual(row, n) for n in self.numbers)

    def _is_heading(self, row: FileRow) -> bool:
        """Detects headings that contain numbers: `Hour, 2026`, or `Exported, 10:30` above a table."""
        is_short = len(row.cells) == 2 <= max(self._data_columns)
        if is_short and self.kinds[0] is not CellKind.TEXT and row.cells[0].isalpha():
            return not NO_READING.fullmatch(row.cells[0])
        cells = map(row.cell, self._data_columns)
        return any(role_of(cell) and not re.search(r"\d", cell) for cell in cells)

    def summaries(self, rows: Sequence[FileRow]) -> set[int]:
        """Returns the line numbers of summary rows, such as totals.

        A row is not a summary if `Peak` only labels its reading, as in a column of tariffs.
        """
        labels = [
            (row, n, found)
            for row in rows
            for n, cell in enumerate(row.cells)
            if not cell[-1:].isdigit() and (found := _SUMMARY.fullmatch(cell))
        ]
        uses = Counter((n, found[0]) for _, n, found in labels)
        labelled = {row.line for row, _, _ in labels}
        plain = (row for row in reversed(rows) if row.line not in labelled and self.fits(row))
        foot = next((row.line for row in plain), 0)
        lines = set()
        for row, n, found in labels:
            displaces = n < len(self.kinds) and self.kinds[n] not in (CellKind.TEXT, CellKind.EMPTY)
            is_label = found["total"] or not any(row.cells[:n])
            is_foot = is_label and row.line > foot and uses[n, found[0]] == 1
            if displaces or is_foot or not self._has_usual(row, self._data_columns[0]):
                lines.add(row.line)
        return lines

    def _has_usual(self, row: FileRow, column: int) -> bool:
        kind, usual = kind_of(row.cell(column)), self.kinds[column]
        # Midnight is often written as its date alone.
        is_midnight = (kind, usual) == (CellKind.DATE, CellKind.TIME) and self._is_dated
        return kind is usual or is_midnight


def holds_readings(rows: Sequence[FileRow]) -> bool:
    pattern = _Pattern(rows)
    count = sum(map(pattern.fits, rows)) if pattern.numbers else 0
    return count >= (3 if pattern.times else _FEWEST_WITHOUT_TIMES) or bool(times_across(rows))


def body_of(table: TableFile, choice: RowChoice, remarks: LoadRemarks) -> Readings:
    rows = [row.spread() for row in table]
    if hidden := [row.line for row in rows if row.is_hidden]:
        remarks.warn(f"Hidden rows are read like the others: {lines_named(hidden)}.")
    if header := times_across(rows):
        below = [row for row in rows if row.line > header.line]
        summaries = {row.line for row in below if any(map(_SUMMARY.fullmatch, row.cells[:2]))}
        kept = [
            row
            for row in below
            if row.line not in summaries and row.cells != header.cells and not _is_remark(row)
        ]
        _mention_left_out(below, kept, summaries, remarks)
        return one_to_a_row(header, kept, choice, remarks)
    pattern = _Pattern(rows)
    if not pattern.numbers and not pattern.times:
        raise ValueError(_NO_READINGS)
    start = next((n for n, row in enumerate(rows) if pattern.fits(row)), len(rows))
    for n in reversed(range(start)):
        if not _is_comment(rows[n]):
            if not pattern.resembles(rows[n]):
                break
            start = n
    # Some programs write the headings as the last line of a comment.
    above = [row for row in rows[:start] if not (_is_comment(row) or _is_only_dashes(row))]
    above = above or [_uncommented(row) for row in rows[:start]]
    kept = _readings(rows[start:], above[-2:], pattern, remarks)
    if not kept:
        raise ValueError(_NO_READINGS)
    return only_rows(_body(table, above, kept), choice)


def _readings(
    rows: list[FileRow], headings: list[FileRow], pattern: _Pattern, remarks: LoadRemarks
) -> list[FileRow]:
    """Returns the rows of readings. An invalid row is kept, so that an error can name its line."""
    repeated = [row.cells for row in headings]
    summaries = pattern.summaries(rows) | {row.line for row in rows if row.cells in repeated}
    kept = [row for row in rows if row.line not in summaries and not _is_comment(row)]
    while kept and not pattern.resembles(kept[-1]):
        kept.pop()
    _mention_left_out(rows, kept, summaries, remarks)
    return kept


def _mention_left_out(
    rows: list[FileRow], kept: list[FileRow], summaries: set[int], remarks: LoadRemarks
) -> None:
    if summaries:
        remarks.state(
            f"Summaries and repeated headings are left out: {lines_named(sorted(summaries))}."
        )
    if len(kept) + len(summaries) < len(rows):
        read = summaries | {row.line for row in kept}
        others = [row for row in rows if row.line not in read]
        has_numbers = any(_is_reading(cell) for row in others for cell in row.cells)
        mention = remarks.warn if has_numbers else remarks.state
        mention(
            f"Comments and footnotes are left out: {lines_named([row.line for row in others])}."
        )


def _body(table: TableFile, above: list[FileRow], rows: list[FileRow]) -> Readings:
    grid = [list(cells) for cells in itertools.zip_longest(*(r.cells for r in rows), fillvalue="")]
    if above and _is_title(above[-1], grid):
        above = []
    grid += [[""] * len(rows) for _ in range(len(grid), len(above[-1].cells) if above else 0)]
    columns = []
    for n, (cells, (heading, parts)) in enumerate(
        zip(grid, _headings(above, len(grid)), strict=True)
    ):
        name = f"the column '{heading}'" if heading else f"column {n + 1}"
        columns.append(
            LoadColumn(heading, name, cells, (*parts, str(n + 1)), n in table.hidden_columns)
        )
    lines, widths = [row.line for row in rows], [row.width for row in rows]
    return Readings(columns, lines, widths, above[-1].width if above else 0)


def _is_title(row: FileRow, grid: list[list[str]]) -> bool:
    """Whether the line above the readings is no heading: `Feeder 12`, or `Rating, 1100`."""
    if len(row.cells) == 1:
        return sum(2 * cells.count("") < len(cells) for cells in grid) > 1
    has_value = len(row.cells) == 2 and kind_of(row.cells[1]) in (CellKind.NUMBER, CellKind.TIME)
    return has_value and not role_of(row.cells[0])


def _headings(above: list[FileRow], width: int) -> list[tuple[str, list[str]]]:
    """Returns each column's full heading (group, name and unit), and its other names."""
    has_units = len(above) > 1 and (_is_units(above[-1]) or _is_mixed_units(*above[-2:]))
    units = above[-1] if has_units else None
    *titles, names = (above[:-1] if units else above) or [FileRow(0, [])]
    filled = list(filter(None, names.cells))
    groups = [""] * width
    if titles and (
        len(set(filled)) < len(filled) or (titles[-1].merged and not titles[-1].lone_cell)
    ):
        groups = carried_on([titles[-1].cell(n) for n in range(width)])
    headings = []
    for n in range(width):
        unit = units.cell(n) if units and units.cell(n) != names.cell(n) else ""
        bracketed = f"[{unit}]" if unit and unit[0] not in "([" else unit
        parts = dict.fromkeys(filter(None, (groups[n], names.cell(n), bracketed)))
        over = titles[-1].cell(n) if titles and len(titles[-1].cells) >= width > 2 else ""
        others = [names.cell(n), unit, *filter(None, [over])]
        headings.append((" ".join(" ".join(parts).split()), others))
    return headings


def _is_reading(cell: str) -> bool:
    return kind_of(cell) not in (CellKind.TEXT, CellKind.EMPTY)


def _is_words(cell: str) -> bool:
    """Whether a cell is text such as `Feeder 12`, and not a mistyped time or number."""
    return cell.isalpha() or re.search(r"[^\W\d]{3}", cell) is not None


def _is_units(row: FileRow) -> bool:
    cells = list(filter(None, row.cells))
    return all(map(_is_usual_unit, cells)) and any(cell != "-" for cell in cells)


def _is_usual_unit(cell: str) -> bool:
    return bool(load_unit(cell) or _IN_UNITS_ROW.fullmatch(cell))


def _is_mixed_units(names: FileRow, row: FileRow) -> bool:
    """Whether a row below the names holds a unit of load among other units, such as W/m²."""
    cells = list(filter(None, row.cells))
    if len(names.cells) < len(row.cells) or not any(map(load_unit, cells)):
        return False
    return all(_is_usual_unit(cell) or (not role_of(cell) and is_unit(cell)) for cell in cells)


def _is_only_dashes(row: FileRow) -> bool:
    """Whether a row holds only dashes, such as a line under the headings."""
    return not "".join(row.cells).strip("-–—=")


def _is_comment(row: FileRow) -> bool:
    return bool(_COMMENT.match(row.cells[0])) and not problem_in(row.cells[0])


def _is_remark(row: FileRow) -> bool:
    return _is_comment(row) or _is_units(row) or kind_of(row.lone_cell) is CellKind.TEXT


def _uncommented(row: FileRow) -> FileRow:
    return row._replace(cells=[row.cells[0].lstrip("#/ "), *row.cells[1:]])
