"""Decides from the rest of a table whether `1,200` or `1.200` is a decimal or a thousand."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from calcreport.engine.errors import UnitError
from calcreport.reading.tables.rows import TableFile, WorkbookNumber

_MARKED = re.compile(r"[-+−]?([\d \u00a0\u202f.,]*)([.,])(\d+)(?![\d.,:/-])")
_WHOLE_PART = re.compile(r"[-+−]?(\d{1,15})")
_EITHER = re.compile(r"([-+−]?[1-9]\d{0,2})([.,])(\d{3})(?![\d,.eE])")


def could_be_thousands(cell: str) -> bool:
    return not isinstance(cell, WorkbookNumber) and _EITHER.match(cell) is not None


def both_interpretations(cell: str) -> tuple[str, str]:
    """Returns an ambiguous cell such as `1,200` both as a decimal and as a whole number."""
    whole, _, fraction = _EITHER.findall(cell)[0]
    return f"{whole}.{fraction}".rstrip("0").rstrip("."), whole + fraction


@dataclass
class MarksSeen:
    """The evidence that the numbers of one column give about the decimal mark."""

    decimal: set[str] = field(default_factory=set)  # marks that must be decimal, as in 0,045
    either: set[str] = field(default_factory=set)  # the marks that could be for thousands
    largest_either: float = 0  # the largest ambiguous number, read as a decimal
    largest_plain: float = 0  # the largest unambiguous number, without its fraction

    def add(self, cell: str) -> None:
        if could_be_thousands(cell):
            self.either.add(_EITHER.findall(cell)[0][1])
            size = float(both_interpretations(cell)[0].lstrip("-+−"))
            self.largest_either = max(self.largest_either, size)
            return
        if whole := _WHOLE_PART.match(cell):
            self.largest_plain = max(self.largest_plain, int(whole[1]))
        marked = None if isinstance(cell, WorkbookNumber) else _MARKED.match(cell)
        if marked and marked[2] not in marked[1]:
            self.decimal.add(marked[2])

    @property
    def suggests_thousands(self) -> bool:
        """Whether the magnitudes suggest a thousands separator, as for 1,200 among 604 and 494."""
        return bool(self.either - self.decimal) and self.largest_plain > 20 * self.largest_either


class DecimalMark:
    """The decimal mark of a table: the one that its numbers show, or else the usual one."""

    def __init__(self, table: TableFile, columns: Iterable[MarksSeen]) -> None:
        shown = {mark for column in columns for mark in column.decimal}
        # Text in a workbook was typed cell by cell, so one cell says nothing of another.
        self.is_shown = len(shown) == 1 and not table.sheet
        self._mark = shown.pop() if self.is_shown else "," if table.separator == ";" else "."

    def is_decimal_in(self, cell: str) -> bool:
        """Whether a cell could be thousands, and is read as a decimal."""
        return could_be_thousands(cell) and _EITHER.findall(cell)[0][1] == self._mark

    def settled(self, cell: str) -> str:
        """Rewrites an ambiguous cell with a decimal point or as a whole number. Raises UnitError."""
        if isinstance(cell, WorkbookNumber) or not (found := _EITHER.match(cell)):
            return cell
        whole, mark, fraction = found.groups()
        if mark != self._mark and not self.is_shown:
            decimal, thousands = both_interpretations(cell)
            raise UnitError(
                f"{found[0]} could be a decimal or thousands; write "
                f"{decimal.replace('.', self._mark)} or {thousands}"
            )
        return whole + ("." if mark == self._mark else "") + fraction + cell[found.end() :]
