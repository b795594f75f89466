"""The headings of a schedule: which row holds them, and the key and the unit that each names."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from calcreport.engine.errors import KeyPath
from calcreport.engine.units.unit import is_unit
from calcreport.reading.key_names import KeyNames, NotAKey, overlap, split_heading
from calcreport.reading.tables.rows import FileRow, TableFile
from calcreport.reading.text.overrides import value_at
from calcreport.reading.values.letter_case import recased
from calcreport.reading.values.quantities import with_unit

AS_LABEL = "(to keep a column as a label, start it with #)"
_NO_UNIT = ("", "-", "[-]", "(-)")
_TITLE_ROWS = 20  # the most rows that may come before the headings


@dataclass(frozen=True)
class KeyColumn:
    """A column of a schedule. If it sets no keys, it is a label that is copied to the output."""

    heading: str
    keys: Sequence[KeyPath] = ()
    unit: str = ""
    may_hold_thousands: bool = False  # 2.900 is read as 2.9, but could mean 2900

    @cached_property
    def holds_text(self) -> bool:
        return not self.keys or self.keys[0][0] in ("title", "document") or "name" in self.keys[0]

    def value(self, cell: str) -> str:
        return with_unit(cell, self.unit) if self.unit else cell


@dataclass
class Header:
    """A row parsed as headings. Each problem is a line number and a message."""

    rows: list[FileRow] = field(default_factory=list)  # the headings, and any units below them
    columns: list[KeyColumn] = field(default_factory=list)
    problems: list[tuple[int, str]] = field(default_factory=list)
    keys_above: list[int] = field(default_factory=list)  # lines of the title that name an input

    @property
    def sets_inputs(self) -> bool:
        return not all(column.holds_text for column in self.columns)

    @property
    def score(self) -> int:
        """How likely the row is to be the headings.

        Text columns count for less, since a line above the table may also start with `Title`.
        """
        return 2 * len(self.problems) + sum(
            1 if c.holds_text else 3 for c in self.columns if c.keys
        )


@dataclass(frozen=True)
class HeadingReader:
    names: KeyNames

    def header_of(self, table: TableFile) -> Header:
        """The row that looks most like headings."""
        rows = list(itertools.islice(table, _TITLE_ROWS + 1))
        best, place, naming = Header(), 0, []
        for n, row in enumerate(rows[:_TITLE_ROWS]):
            if best.score >= 2 and any(re.match(r"[-+−]?\d", cell) for cell in row.cells):
                break  # the data has begun
            header = self.read(row)
            if header.sets_inputs:
                naming.append(row.line)
            if header.score > best.score:
                best, place = header, n
        if best.score and not best.problems:
            best.keys_above = [line for line in naming if line < rows[place].line]
            for below in rows[place + 1 : place + 2]:
                self._add_units(best, below)
        return best

    def read(self, row: FileRow) -> Header:
        header = Header([row])
        for heading in row.cells:
            try:
                header.columns.append(self._column(heading, header.columns))
            except ValueError as error:
                header.problems.append((row.line, f"the heading '{heading}': {error}"))
        return header

    def _column(self, heading: str, before: list[KeyColumn]) -> KeyColumn:
        if heading.startswith("#"):
            return KeyColumn(heading)
        name, units = split_heading(heading)
        try:
            keys = self.names.paths(name)
        except NotAKey as error:
            # A mistyped key must not be taken for a label, or every row would ignore it.
            has_unit = bool(units) and (is_unit(units) or heading.endswith("]"))
            is_dotted = re.fullmatch(r"[\w\[\]*]{3,}(\.[\w\[\]*]{3,})+", name)
            if has_unit or is_dotted or error.depth > 0:
                cause = error if error.depth > 0 else "this key is not known to this method"
                raise ValueError(f"{cause} {AS_LABEL}") from None
            return KeyColumn(heading)
        if keys == [("power_factor",)] and not self._means_power_factor(name):
            return KeyColumn(heading)
        units = self._unit(name, keys[0], units)
        if units and not is_unit(units):
            raise ValueError(f"'{units}' is not a known unit")
        for other in before:
            if overlap(keys, other.keys):
                raise ValueError(f"it sets the same key as '{other.heading}'")
        return KeyColumn(heading, keys, units)

    def _means_power_factor(self, name: str) -> bool:
        """Schedules from before the `power_factor` key existed often use that heading as a label."""
        return name == "power_factor" or value_at(self.names.data, ("power_factor",)) is not None

    def _unit(self, name: str, key: KeyPath, units: str) -> str:
        if units in ("", "-"):
            return ""
        if (expected := self.names.unit_of(key)) is None:
            return units
        # A custom input may itself be named in capitals.
        is_in_capitals = "inputs" not in key and name.isupper() and units.isupper()
        return recased(units, expected, is_in_capitals=is_in_capitals)

    def _add_units(self, header: Header, row: FileRow) -> None:
        """Take the row below the headings as their units, if it holds nothing else."""
        columns, problems = list(header.columns), []
        for n, (column, cell) in enumerate(zip(header.columns, row.spread().cells, strict=False)):
            if column.holds_text or cell in (*_NO_UNIT, column.heading):
                continue
            text = cell[1:-1].strip() if cell[0] + cell[-1] in ("[]", "()") else cell
            if text == "1" or self.names.unit_of(column.keys[0]) is None:
                return
            try:
                units = self._unit(column.heading, column.keys[0], text)
            except ValueError as error:
                problems.append((row.line, f"the unit of '{column.heading}': {error}"))
                continue
            if not is_unit(units):
                return
            if column.unit not in ("", units):
                problems.append(
                    (row.line, f"'{column.heading}' has another unit, {cell}, below it")
                )
            heading = column.heading if column.unit else f"{column.heading} [{text}]"
            columns[n] = replace(column, heading=heading, unit=units)
        is_dashes = all(cell in _NO_UNIT for cell in row.cells)
        has_units = any(a is not b for a, b in zip(columns, header.columns, strict=True))
        if problems or has_units or is_dashes:
            header.rows.append(row)
            header.columns, header.problems = columns, problems
