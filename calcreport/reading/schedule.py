"""A table whose rows each change some keys of a case."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from calcreport.engine import progress
from calcreport.engine.errors import CaseError, Problem, UnitError
from calcreport.engine.units.unit import is_unit
from calcreport.reading.headings import AS_LABEL, Header, HeadingReader, KeyColumn
from calcreport.reading.key_names import KeyNames
from calcreport.reading.tables import tables_in
from calcreport.reading.tables.marks import (
    DecimalMark,
    MarksSeen,
    both_interpretations,
    could_be_thousands,
)
from calcreport.reading.tables.rows import FileRow, TableFile, lines_named, problem_in, some_of
from calcreport.reading.text.source import opened
from calcreport.reading.values.numbers import split_number

__all__ = ["KeyColumn", "Schedule", "Variant", "bare_number", "open_schedule", "thousands_doubt"]

# `#2` is a label, and `# checked on site` a comment.
_COMMENT = re.compile(r"#.*\s[^\W\d]{2}|\W{3,}\w*$|(?:notes?|source|n\.?b\.?) ?\d*:", re.I | re.S)
_FOOTNOTE = re.compile(r"[*†]|\(?\d\)\s|notes?\b", re.IGNORECASE)
_SENTENCE = re.compile(r"(?:\S+\s+){3}")
_TOTAL = re.compile(r"(?:(?:grand |sub-?)?totals?|sum):?", re.IGNORECASE)
_LIKE_A_KEY = re.compile(r"[^\W\d].*[._\[]")

_LEFT_OUT = "Taken as comments or repeated headings, and not worked: {lines}."
_HIDDEN = "Hidden rows are worked like the others: {lines}."
_TOTALS = "What looks like a row of totals is worked like the others: {lines}."
_UNHEADED = "Cells that have no heading are not used in the calculation: {lines}."
_TOO_WIDE = (
    "Some rows have more commas than the headings: {lines}. If one is a decimal comma or marks "
    "thousands, the cells after it are in the wrong columns."
)
_ABOVE = "A key that is named above the headings is not set: {lines}."


class Variant(NamedTuple):
    """One row: a cell for each column, and what is wrong with it, if that is already known."""

    place: str
    cells: list[str]
    problem: str = ""


class Schedule:
    """Reads the table through once, so that a damaged file is refused before any row is worked.

    `warnings` are about the table as a whole.
    """

    def __init__(self, name: str, tables: Sequence[TableFile], reader: HeadingReader) -> None:
        self.warnings: list[str] = []
        self._reader = reader
        self._names_an_input = lru_cache(256)(
            lambda cell: reader.read(FileRow(0, [cell])).sets_inputs
        )
        self._table, self._header = self._choose(tables)
        self._name = name if self._table is tables[0] else f"{name}[{self._table.sheet}]"
        if self._header.problems:
            error = CaseError(
                Problem((), text, self._name, at) for at, text in self._header.problems
            )
            if garbling := self._garbling(self._header.rows[0]):
                error.add_note(garbling)
            raise error
        self.columns = self._header.columns
        self.count, self._left_out = 0, set[int]()
        self._survey()
        if not self.count:
            raise ValueError("it has no rows below its headings")
        self.warnings = [f"{self._name}: {warning}" for warning in self.warnings]

    def __iter__(self) -> Iterator[Variant]:
        for row in self._rows():
            if row.line in self._left_out:
                continue
            cells, problems = [], []
            for cell, column in self._cells_with_columns(row):
                try:
                    if column.keys and (cause := problem_in(cell)):
                        raise UnitError(f"'{cell}' is refused: {cause}")
                    cell = cell if column.holds_text else self._mark.settled(cell)
                except UnitError as error:
                    problems.append(f"{column.heading}: {error}")
                cells.append(str(cell))
            if extra := row.cells[len(cells) :]:
                problems.append(
                    f"the row has more cells than headings ({', '.join(extra)[:100]}). Is there a "
                    "decimal comma that needs quotes?"
                )
            yield Variant(f"{self._name}:{row.line}", cells, "; ".join(problems))

    def _choose(self, tables: Sequence[TableFile]) -> tuple[TableFile, Header]:
        """The first visible sheet whose headings name an input."""
        visible = [table for table in tables if not table.is_hidden] or tables
        headers = {table: self._reader.header_of(table) for table in visible}
        setting = [table for table in visible if headers[table].sets_inputs]
        table = setting[0] if setting else max(visible, key=lambda each: headers[each].score)
        if not headers[table].score:
            sheets = some_of([f"'{each.sheet}'" for each in visible], "or")
            where = f" on the sheet {sheets}" if table.sheet else ""
            hidden = "; hidden sheets are not read" if len(visible) < len(tables) else ""
            raise ValueError(
                f"no heading{where} names a key of the case{hidden}. Expected headings such as "
                "tunnel.length [m]"
            )
        if table is not visible[0] or any(headers[each].score > 1 for each in visible[1:]):
            others = some_of([f"'{each.sheet}'" for each in visible if each is not table])
            self.warnings.append(f"Only the sheet '{table.sheet}' is read, and not {others}.")
        return table, headers[table]

    def _survey(self) -> None:
        lines: dict[str, list[int]] = defaultdict(list)
        seen = [MarksSeen() for _ in self.columns]
        first_doubts: dict[int, tuple[int, str]] = {}
        garbling, footnotes = self._garbling(self._header.rows[0]), list[int]()
        last_line, is_apart = self._header.rows[-1].line, False
        for row in progress.counted("Rows read", self._rows()):
            is_apart, last_line = is_apart or row.line > last_line + 1, row.line
            if self._is_comment(row):
                self._left_out.add(row.line)
                continue
            self._check(row)
            self.count += 1
            text = row.lone_cell
            if self.count > 1 and (_FOOTNOTE.match(text) or (is_apart and _SENTENCE.match(text))):
                footnotes.append(row.line)
            else:
                footnotes, is_apart = [], False
            for warning in self._row_warnings(row):
                lines[warning].append(row.line)
            garbling = garbling or self._garbling(row)
            for n, (cell, column) in enumerate(self._cells_with_columns(row)):
                if not column.holds_text:
                    seen[n].add(cell)
                    if n not in first_doubts and could_be_thousands(cell):
                        first_doubts[n] = row.line, cell
        self._left_out.update(footnotes)
        self.count -= len(footnotes)
        lines |= {_LEFT_OUT: sorted(self._left_out), _ABOVE: self._header.keys_above}
        self.warnings += [text.format(lines=lines_named(at)) for text, at in lines.items() if at]
        if garbling:
            self.warnings.append(garbling)
        self._warn_of_hidden_columns()
        self._choose_decimal_mark(seen, first_doubts)

    def _garbling(self, row: FileRow) -> str:
        return next(filter(None, map(self._table.garbling, row.cells)), "")

    def _is_comment(self, row: FileRow) -> bool:
        is_heading = any(row.cells == each.cells for each in self._header.rows)
        text = "" if problem_in(row.lone_cell) or len(row.cells) > 1 else row.lone_cell
        is_no_label = text.startswith("#") and not self.columns[0].holds_text
        return is_heading or is_no_label or bool(_COMMENT.match(text))

    def _check(self, row: FileRow) -> None:
        """Refuses a row that shows that other rows would be misread too."""
        for cell, column in self._cells_with_columns(row):
            if not column.holds_text:
                if _LIKE_A_KEY.match(cell) and self._names_an_input(cell):
                    raise ValueError(
                        f"line {row.line} starts a second table, with other headings; give each "
                        "table a file of its own"
                    )
            elif not (self.count or column.keys or column.heading.startswith("#")):
                # A label column that holds quantities was probably meant to set a key.
                found = re.fullmatch(r"[-+−]?[\d.,]+ (\S{1,20})", cell)
                if found and is_unit(found[1]):
                    raise ValueError(
                        f"the column '{column.heading}' holds a quantity, {cell}, but names no key "
                        f"of the case {AS_LABEL}"
                    )

    def _row_warnings(self, row: FileRow) -> Iterator[str]:
        if row.is_hidden:
            yield _HIDDEN
        own = list(zip(row.cells, self.columns, strict=False))
        if any(column.holds_text and _TOTAL.fullmatch(cell) for cell, column in own):
            yield _TOTALS
        if any(cell and not column.heading for cell, column in own[1:]):
            yield _UNHEADED
        is_wide = row.width > self._header.rows[0].width and len(own) == len(row.cells)
        if is_wide and self._table.separator == "," and re.search(r"\d,\d", ",".join(row.cells)):
            yield _TOO_WIDE

    def _warn_of_hidden_columns(self) -> None:
        hidden = self._table.hidden_columns
        if names := [
            f"'{c.heading}'" for n, c in enumerate(self.columns) if c.keys and n in hidden
        ]:
            self.warnings.append(f"Hidden columns are used like the others: {some_of(names)}.")

    def _choose_decimal_mark(
        self, seen: list[MarksSeen], firsts: dict[int, tuple[int, str]]
    ) -> None:
        self._mark = mark = DecimalMark(self._table, seen)
        for n, (line, cell) in firsts.items():
            if mark.is_decimal_in(cell) and (seen[n].suggests_thousands or not mark.is_shown):
                self.columns[n] = replace(self.columns[n], may_hold_thousands=True)
                self.warnings.append(f"Line {line}: {thousands_doubt(self.columns[n], cell)}")

    def _rows(self) -> Iterator[FileRow]:
        return (row for row in self._table if row.line > self._header.rows[-1].line)

    def _cells_with_columns(self, row: FileRow) -> Iterator[tuple[str, KeyColumn]]:
        spread = row.spread()
        for n, column in enumerate(self.columns):
            yield (spread if column.heading else row).cell(n), column


@contextmanager
def open_schedule(path: Path, names: KeyNames) -> Iterator[Schedule]:
    try:
        file = opened(path)
    except ValueError as error:
        raise CaseError([Problem((), str(error), str(path))]) from None
    with file:
        try:
            schedule = Schedule(str(path), tables_in(file), HeadingReader(names))
        except ValueError as error:
            raise CaseError([Problem((), str(error), str(path))]) from None
        yield schedule


def thousands_doubt(column: KeyColumn, cell: str) -> str:
    decimal, whole = both_interpretations(cell)
    return f"'{cell}' under {column.heading} is read as {decimal}. If {whole} is meant, write that."


def bare_number(cell: str) -> float | None:
    try:
        number, rest = split_number(cell)
    except UnitError:
        return None
    return None if rest else float(number)
