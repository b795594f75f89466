"""A table of results as CSV or xlsx, a row at a time. No text becomes a formula."""

import csv
import io
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any

ENDINGS = (".csv", ".xlsx")
MOST_IN_A_WORKBOOK = 1_048_576
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")

Cell = str | float


def write_table(file: IO[bytes], ending: str, rows: Iterator[list[Cell]]) -> None:
    """The first row holds the headings."""
    if ending == ".xlsx":
        _write_workbook(file, rows)
        return
    text = io.TextIOWrapper(file, encoding="utf-8-sig", newline="")  # Excel needs the BOM for °
    csv.writer(text).writerows(map(_guarded, row) for row in rows)
    text.detach()


def _guarded(cell: Cell) -> Cell:
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell


def _write_workbook(file: IO[bytes], rows: Iterator[list[Cell]]) -> None:
    """Raises OSError. openpyxl buffers the sheet in the temporary folder, whose disk may be full."""
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    sheet = book.create_sheet("Results")
    try:
        _fill(sheet, rows)
        sheet.close()
    except Exception as error:
        _discard(sheet)
        # openpyxl writes with lxml if that is installed, which has an error of its own.
        if not isinstance(error, OSError) and type(error).__name__ != "SerialisationError":
            raise
        cause = getattr(error, "strerror", None) or error
        raise OSError(
            f"its draft in {tempfile.gettempdir()} failed ({cause}). Is that disk full?"
        ) from None
    book.save(file)


def _discard(sheet: Any) -> None:
    """If its streams were left open, each would print a traceback when it is collected."""
    for stream in filter(None, (sheet._rows, sheet._writer)):
        with suppress(Exception):
            stream.close()


def _fill(sheet: Any, rows: Iterator[list[Cell]]) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def text(value: Cell) -> Any:
        cell = WriteOnlyCell(sheet, value)
        cell.data_type = "s"  # or openpyxl would take =1+1 for a formula
        return cell

    headings = [text(heading) for heading in next(rows)]
    for n, cell in enumerate(headings, start=1):
        cell.font = Font(bold=True)
        sheet.column_dimensions[get_column_letter(n)].width = min(max(len(cell.value) + 2, 12), 40)
    sheet.freeze_panes = "A2"
    sheet.append(headings)
    for row in rows:
        sheet.append([(text(c) if c else None) if isinstance(c, str) else c for c in row])
