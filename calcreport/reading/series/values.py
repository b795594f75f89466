"""The numbers in the column of a load, and their unit."""

import itertools
import re
from dataclasses import dataclass, replace

import numpy as np

from calcreport.engine.errors import UnitError
from calcreport.reading.series.cells import NO_READING
from calcreport.reading.series.heading_units import unit_doubt
from calcreport.reading.series.load_units import BARE, LoadUnit, load_unit, unit_in_heading
from calcreport.reading.series.model import Floats, LoadColumn, LoadRemarks, Readings, duration
from calcreport.reading.tables.marks import DecimalMark, MarksSeen, both_interpretations
from calcreport.reading.tables.rows import ERROR_VALUE, TableFile, WorkbookNumber, problem_in
from calcreport.reading.values.numbers import split_number

_LARGEST = 1e100
# This does not match 1.200, whose point could be a thousands separator.
_PLAIN = re.compile(r"-?[0-9]{1,15}(?:\.(?:[0-9]{1,2}|[0-9]{4,20}))?")
# What loggers write where they have no reading.
_CODES = re.compile(r"-99+(?:\.9+)?|9999+(?:\.9+)?|-?3276[78]|65535")


@dataclass(frozen=True)
class ColumnValues:
    numbers: Floats  # in SI, in the order of the rows, with NaN for each missing reading
    unit: LoadUnit  # the unit of the first reading
    unit_doubt: str  # why the heading's unit was not used
    missing: dict[int, str]  # the cause for each such row, for a message


def read_values(
    table: TableFile,
    body: Readings,
    column: LoadColumn,
    flagged: dict[int, str],
    given_unit: LoadUnit | None,
    remarks: LoadRemarks,
) -> ColumnValues:
    """Raises ValueError. The `flagged` rows are missing, whatever they hold."""
    if table.separator == "," and body.widths:
        _refuse_split_numbers(body, column)
    missing = _without_readings(column.cells) | flagged
    cells = ["0" if row in missing else cell for row, cell in enumerate(column.cells)]
    numbers, texts = _read_numbers(table, body, replace(column, cells=cells), remarks)
    numbers[list(missing)] = np.nan
    missing |= _logger_codes(numbers, cells)
    numbers[list(missing)] = 0
    if beside := unit_column(body):
        texts = [text or other for text, other in zip(texts, beside.cells, strict=True)]
    doubt = unit_doubt(column.heading, [each.heading for each in body.columns])
    headed = None if doubt else unit_in_heading(column.heading)
    numbers, unit = _in_si(numbers, texts, headed or given_unit or BARE, body.lines)
    if given_unit and unit != given_unit:
        raise ValueError(
            f"its readings are in {unit.text}, but load.unit is {given_unit.text}; leave that key out"
        )
    numbers[list(missing)] = np.nan
    return ColumnValues(numbers, unit, doubt if unit is BARE else "", missing)


def unit_column(body: Readings) -> LoadColumn | None:
    """The column that gives the unit of each reading, if there is one."""
    found = next((c for c in body.columns if c.heading.lower() in ("unit", "units")), None)
    return found if found and load_unit(next(filter(None, found.cells), "")) else None


def _without_readings(cells: list[str]) -> dict[int, str]:
    causes = {
        cell: f"'{cell}' stands in place of a reading. Expected a number"
        for cell in set(cells)
        if NO_READING.fullmatch(cell) or ERROR_VALUE.fullmatch(cell)
    }
    causes[""] = "the reading is missing. Expected a number, or 0 for no load"
    return {row: causes[cell] for row, cell in enumerate(cells) if cell in causes}


def _read_numbers(
    table: TableFile, body: Readings, column: LoadColumn, remarks: LoadRemarks
) -> tuple[Floats, list[str]]:
    """Each cell's number, and any unit that is typed after it."""
    # A workbook's number 1.234 and its text 1.234 compare equal, but only the text is ambiguous.
    keys = [(cell, isinstance(cell, WorkbookNumber)) for cell in column.cells]
    rows = dict(zip(reversed(keys), reversed(range(len(keys))), strict=True))
    firsts = sorted(rows.values())
    numbers, typed_units = np.zeros(len(keys)), [""] * len(keys)
    others = _read_plain(column.cells, firsts, numbers)
    mark = _decimal_mark(table, body, column, others, remarks)
    for row in others:
        numbers[row], typed_units[row] = _read_cell(column.cells[row], mark, body.lines[row])
    first_like = [rows[key] for key in keys]
    return numbers[first_like], [typed_units[n] for n in first_like]


def as_power(
    values: Floats, unit: LoadUnit, interval: float, remarks: LoadRemarks
) -> tuple[Floats, LoadUnit]:
    """Converts the energy of each interval to mean power. Any other load is returned unchanged."""
    power = load_unit(unit.text.removesuffix("h"))
    if unit.quantity != "energy" or power is None:
        return values, unit
    remarks.state(
        f"Each reading in {unit.text} is taken as the energy of its {duration(interval)}."
    )
    return values / interval, power


def _read_plain(cells: list[str], rows: list[int], numbers: Floats) -> list[int]:
    """Parses the plain numbers into `numbers`, and returns the rows that need the full parser.

    Two plain rows are returned too, as evidence of the decimal mark: the largest, and one with a point.
    """
    plain = [row for row in rows if _PLAIN.fullmatch(cells[row])]
    numbers[plain] = [float(cells[row]) for row in plain]
    pointed = (n for n in plain if "." in cells[n] and not isinstance(cells[n], WorkbookNumber))
    largest = [plain[int(np.argmax(np.abs(numbers[plain])))]] if plain else []
    return sorted({*rows}.difference(plain).union(itertools.islice(pointed, 1), largest))


def _refuse_split_numbers(body: Readings, column: LoadColumn) -> None:
    """Raises ValueError if an unquoted comma in a number has split it into two cells."""
    place, narrowest = body.columns.index(column), min(body.widths)
    following = body.columns[place + 1].cells if place + 1 < len(body.columns) else None
    if following is None:
        return
    is_usually_text = any(
        width == narrowest and not cell[:1].isdigit()
        for width, cell in zip(body.widths, following, strict=True)
    )
    for row, width in enumerate(body.widths):
        is_too_wide = width > body.heading_width > 0
        if is_too_wide or (width > narrowest and is_usually_text):
            joined = f"{column.cells[row]},{following[row]}"
            if re.fullmatch(r"[-+−]?[\d.]+,\d[\d.]*( ?\S+)?", joined):
                others = "the heading" if is_too_wide else "other rows"
                raise ValueError(
                    f"line {body.lines[row]} has more cells than {others}. If {joined} is one "
                    "number, write it with a decimal point and no mark for thousands"
                )


def _decimal_mark(
    table: TableFile, body: Readings, column: LoadColumn, rows: list[int], remarks: LoadRemarks
) -> DecimalMark:
    seen = MarksSeen()
    for row in rows:
        seen.add(column.cells[row])
    mark = DecimalMark(table, [seen])
    in_doubt = [row for row in rows if mark.is_decimal_in(column.cells[row])]
    if in_doubt and not mark.is_shown:
        row = in_doubt[0]
        cell, (decimal, whole) = column.cells[row], both_interpretations(column.cells[row])
        if seen.suggests_thousands:
            raise ValueError(
                f"line {body.lines[row]}: '{cell}' could be {decimal} or {whole}, among readings "
                f"such as {seen.largest_plain:g}; write the numbers with no mark for thousands"
            )
        # If all the readings are ambiguous in the same way, the load's shape is unaffected.
        mention = remarks.warn if seen.largest_plain else remarks.state
        mention(f"'{cell}' on line {body.lines[row]} is read as {decimal}, and not as {whole}.")
    return mark


def _read_cell(cell: str, mark: DecimalMark, line: int) -> tuple[float, str]:
    try:
        if cause := problem_in(cell):
            raise UnitError(cause)
        number, units = split_number(mark.settled(cell))
        if units and not load_unit(units):
            raise UnitError(f"'{units}' is not a unit of load, such as A, kW, MVA or %")
        if abs(number) > _LARGEST:
            raise UnitError("its power of ten is out of range")
    except UnitError as error:
        raise ValueError(f"line {line}: '{cell[:60]}' is refused: {error}") from None
    return float(number), units


def _logger_codes(numbers: Floats, cells: list[str]) -> dict[int, str]:
    """Finds codes such as 9999 for a missing reading, which would otherwise be taken as the peak."""
    distinct = np.unique(numbers[~np.isnan(numbers)])
    is_code = (distinct <= -99) | (distinct >= 9999)
    is_code[is_code] = [bool(_CODES.fullmatch(f"{x:.15g}")) for x in distinct[is_code].tolist()]
    real = distinct[~is_code]
    if len(real) < 2:
        return {}
    is_apart = (distinct < min(0, 2 * real[0])) | (distinct > max(0, 2 * real[-1]))
    return {
        row: f"'{cells[row]}' looks like a logger's code for a missing reading. Write the load "
        "there or, if this is one, change its last digit"
        for row in np.flatnonzero(np.isin(numbers, distinct[is_code & is_apart])).tolist()
    }


def _in_si(
    numbers: Floats, texts: list[str], default: LoadUnit, lines: list[int]
) -> tuple[Floats, LoadUnit]:
    known = {text: load_unit(text) if text else default for text in set(texts)}
    first: LoadUnit | None = None
    scales = np.ones(len(texts))
    for row in np.flatnonzero(numbers).tolist():  # a zero needs no unit
        unit = known[texts[row]]
        if unit is None:
            raise ValueError(f"line {lines[row]}: '{texts[row]}' is not a unit of load")
        first, scales[row] = first or unit, unit.scale
        if unit is not first and _kind(unit) != _kind(first):
            raise ValueError(
                f"line {lines[row]}: this reading has {unit.text or 'no unit'}, but the first has "
                f"{first.text or 'no unit'}. Expected one kind of unit throughout"
            )
    return numbers * scales, first or default


def _kind(unit: LoadUnit) -> str:
    return "number" if unit.quantity == "ratio" else unit.quantity
