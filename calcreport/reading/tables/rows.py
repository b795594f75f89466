"""What a CSV file and a worksheet have in common: numbered rows of text."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple, Self

from calcreport.engine.prose import listed, literal

MOST_COLUMNS = 500
ERROR_VALUE = re.compile(r"#(?:N/A|NV|[A-Z/0_]+[!?])|Err:\d+")

_MOST_NAMED = 6
_DEPENDS_ON_CODE_PAGE = re.compile(r"[^\0-\x7f°·²³µ±×\xa0]")


class WorkbookNumber(str):
    """The text of a numeric cell of a workbook. A point in it is always a decimal point."""

    __slots__ = ()


class Unreadable(str):
    """A cell that can be copied to the output as a label, but has no value to calculate with."""

    cause = ""

    def because(self, cause: str) -> Self:
        self.cause = cause
        return self


class FileRow(NamedTuple):
    line: int
    cells: list[str]  # up to the last that holds anything
    width: int = 0  # the number of cells in a CSV's line, including empty ones at its end
    is_hidden: bool = False
    merged: Sequence[range] = ()  # columns that share the value of the first of them

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def lone_cell(self) -> str:
        """The text of the only cell that is not empty, or an empty string if there are several."""
        return "" if any(self.cells[:-1]) else self.cells[-1]

    def spread(self) -> "FileRow":
        """Copies each merged value to all its columns. A title across the table stays one cell."""
        if not self.merged or self.lone_cell[:1].isalpha():
            return self
        cells = [self.cell(n) for n in range(max(len(self.cells), *(s.stop for s in self.merged)))]
        for span in self.merged:
            cells[span.start : span.stop] = [cells[span.start]] * len(span)
        return self._replace(cells=cells)


class TableFile:
    """Iterating gives each row that is not empty. Raises ValueError with the cause."""

    sheet = ""  # its name in a workbook
    is_hidden = False
    hidden_columns: frozenset[int] = frozenset()  # known once a row has been read
    separator = ""
    encoding = ""

    def __iter__(self) -> Iterator[FileRow]:
        raise NotImplementedError

    def garbling(self, text: str) -> str:
        """Returns a warning if the text may have been decoded with the wrong code page."""
        if self.encoding != "cp1252" or not _DEPENDS_ON_CODE_PAGE.search(text):
            return ""
        return (
            f"The file is not UTF-8, so was read as Windows-1252, which gives '{text[:60]}'. "
            "If that is garbled, save the file as UTF-8."
        )


def tidied(text: str) -> str:
    return (text if text.isprintable() else literal(text).replace("\u200b", "")).strip()


def trimmed(cells: list[str], line: int) -> list[str]:
    """Removes trailing empty cells, in place. Raises ValueError if too many cells remain."""
    while cells and not cells[-1]:
        cells.pop()
    if len(cells) > MOST_COLUMNS:
        raise ValueError(
            f"line {line} has {len(cells)} columns, and the limit is {MOST_COLUMNS}; "
            "delete those that are not needed"
        )
    return cells


def problem_in(cell: str) -> str:
    """Why a cell has no value, where the spreadsheet is the cause."""
    if isinstance(cell, Unreadable):
        return cell.cause
    return "it is a spreadsheet's error value" if ERROR_VALUE.fullmatch(cell) else ""


def some_of(names: Sequence[object], word: str = "and") -> str:
    """A list for a message, cut short if it is long."""
    texts = [str(name) for name in names[: _MOST_NAMED + 1]]
    if len(names) > _MOST_NAMED + 1:
        texts[-1] = f"{len(names) - _MOST_NAMED} more"
    return listed(texts, word)


def lines_named(lines: Sequence[int]) -> str:
    return f"line {lines[0]}" if len(lines) == 1 else f"lines {some_of(lines)}"
