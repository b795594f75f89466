"""The sheets of an xlsx workbook, each cell as a spreadsheet shows it.

The cells are read here and not by openpyxl, whose streaming reader tells nothing of merged or hidden
cells, nor of a formula beside its value, and cannot read Strict Open XML.
"""

import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property, lru_cache, reduce
from typing import IO, NamedTuple
from xml.etree.ElementTree import Element, iterparse

from calcreport.reading.tables.number_formats import number_shown, text_shown
from calcreport.reading.tables.rows import (
    MOST_COLUMNS,
    FileRow,
    TableFile,
    Unreadable,
    WorkbookNumber,
    tidied,
    trimmed,
)
from calcreport.reading.tables.workbook_index import (
    TRUE,
    SheetEntry,
    WorkbookIndex,
    decoded,
    read_index,
    text_of,
)

LARGEST_UNPACKED = 500_000_000

_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)["']""")
_BLANK_IF_BLANK = re.compile(r'IF\(\$?([A-Z]{1,3})(\d+) ?= ?"", ?"",[^()]*\)')


class _Merge(NamedTuple):
    columns: range
    last_line: int


def worksheets(file: IO[bytes]) -> list[TableFile]:
    with _as_workbook():
        archive = zipfile.ZipFile(file)
        if sum(part.file_size for part in archive.infolist()) > LARGEST_UNPACKED:
            raise ValueError(f"it unpacks to more than {LARGEST_UNPACKED // 10**6} MB")
        book = read_index(archive)
        if not book.sheets:
            raise ValueError("it has no worksheet")
        return [WorkbookSheet(book, entry) for entry in book.sheets]


class WorkbookSheet(TableFile):
    def __init__(self, book: WorkbookIndex, entry: SheetEntry) -> None:
        self._book, self._part = book, entry.part
        self.sheet, self.is_hidden = entry.name, entry.is_hidden
        self._value_tag, self._formula_tag = f"{book.namespace}v", f"{book.namespace}f"

    def __iter__(self) -> Iterator[FileRow]:
        held: list[tuple[_Merge, str]] = []  # the merged ranges that reach this row
        for line, cells, is_hidden in self._stored_rows():
            held = [(merge, text) for merge, text in held if merge.last_line >= line]
            if not trimmed(cells, line):
                continue
            for merge in self._merges.get(line, ()):
                if text := FileRow(line, cells).cell(merge.columns.start):
                    held.append((merge, text))
            for merge, text in held:
                cells += [""] * (merge.columns.start + 1 - len(cells))
                cells[merge.columns.start] = text
            across = [merge.columns for merge, _ in held if len(merge.columns) > 1]
            yield FileRow(line, cells, 0, is_hidden, across or ())

    @cached_property
    def _merges(self) -> dict[int, list[_Merge]]:
        """The merged ranges, by first line. The XML lists them after the cells, so this is a second pass."""
        found, tail = set[tuple[bytes, ...]](), b""
        with _as_workbook(), self._book.archive.open(self._part) as xml:
            while chunk := xml.read(1 << 20):
                found.update(_MERGE.findall(tail + chunk))
                tail = chunk[-100:]
        merges = defaultdict(list)
        for left, top, right, bottom in sorted(found):
            columns = range(_column(left.decode()), min(_column(right.decode()) + 1, MOST_COLUMNS))
            merges[int(top)].append(_Merge(columns, int(bottom)))
        return merges

    def _stored_rows(self) -> Iterator[tuple[int, list[str], bool]]:
        line, row_tag, column_tag = 0, f"{self._book.namespace}row", f"{self._book.namespace}col"
        with _as_workbook(), self._book.archive.open(self._part) as xml:
            for _, element in iterparse(xml):
                if element.tag == row_tag:
                    line = int(element.get("r", line + 1))
                    yield line, self._cells(element, line), element.get("hidden") in TRUE
                    element.clear()
                elif element.tag == column_tag and element.get("hidden") in TRUE:
                    first, last = (
                        min(int(element.attrib[k]), MOST_COLUMNS) for k in ("min", "max")
                    )
                    self.hidden_columns |= frozenset(range(first - 1, last))

    def _cells(self, row: Element, line: int) -> list[str]:
        cells, column = list[str](), -1
        for cell in row:
            letters = cell.get("r", "").rstrip("0123456789")
            column = _column(letters) if letters else column + 1
            if len(cell) and (text := self._text(cell)):
                cells += [""] * (column + 1 - len(cells))
                cells[column] = text
        for n, text in enumerate(cells):
            # A template's =IF(A2="","",…) is empty if A2 is, even when it was never calculated.
            guard = isinstance(text, Unreadable) and _BLANK_IF_BLANK.fullmatch(text[1:])
            if guard and int(guard[2]) == line and not FileRow(line, cells).cell(_column(guard[1])):
                cells[n] = ""
        return cells

    def _text(self, cell: Element) -> str:
        book, kind, value = self._book, cell.get("t", "n"), cell.findtext(self._value_tag)
        if (formula := cell.findtext(self._formula_tag)) is not None:
            is_missing = value is None or (not value and kind != "str")
            if is_missing or (value == "0" and book.awaits_calculation):
                return Unreadable(tidied(f"={formula}")).because(
                    "the formula was never calculated; open the workbook in a spreadsheet, and save it"
                )
        style = int(cell.get("s", 0))
        code = book.formats[style] if style < len(book.formats) else "General"
        if kind == "inlineStr":
            text = "".join(text_of(each, book.namespace) for each in cell.findall("{*}is"))
            return text_shown(text, code)
        if not value:
            return ""
        if kind == "n":
            return number_shown(float(value), code, book.epoch)
        if kind == "b":
            return str(value in TRUE)
        if kind == "d":
            return _date_shown(value, code, book)
        return text_shown(book.texts[int(value)] if kind == "s" else decoded(value), code)


def _date_shown(text: str, code: str, book: WorkbookIndex) -> str:
    """Strict Open XML holds a date or a time as ISO 8601 text, and not as a number of days."""
    from openpyxl.utils.datetime import from_ISO8601, to_excel

    try:
        days = to_excel(from_ISO8601(text), book.epoch)  # type: ignore[no-untyped-call]
        shown = number_shown(days, code, book.epoch)
    except ValueError:
        return tidied(text)
    return tidied(text) if isinstance(shown, WorkbookNumber) else shown


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    """Converts column letters to an index, with A as 0."""
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(f"there is no column {letters[:10]}")
    return reduce(lambda number, letter: 26 * number + ord(letter) - 64, letters, 0) - 1


@contextmanager
def _as_workbook() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # a damaged file raises whatever the XML and zip readers do
        raise ValueError(f"it cannot be read as an xlsx workbook: {error}") from error
