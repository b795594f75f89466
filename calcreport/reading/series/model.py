"""The data types of a load series, and of the table that it is read from."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calcreport.engine.digits import numeral
from calcreport.reading.series.cells import MONTHS, CellKind, plain_number, usual_kind
from calcreport.reading.series.load_units import LoadUnit

MINUTE, HOUR, DAY = 60, 3600, 86400

NO_ROW = -1
HOW_TO_FILL = "To fill what is missing, set load.gaps to higher, interpolate or envelope"

Floats = NDArray[np.float64]
RowChoice = tuple[tuple[str, str], ...]  # headings, each with the value that a row must have


@dataclass(frozen=True)
class SeriesOptions:
    """What a case says about its file. Each is the key of the same name under `load`."""

    column: str = ""
    sheet: str = ""
    interval: float = 0  # in seconds
    unit: LoadUnit | None = None
    gaps: str = "refuse"
    rows: RowChoice = ()
    reverse_column: str = ""
    reverse_rows: RowChoice = ()

    @property
    def fills_gaps(self) -> bool:
        return self.gaps != "refuse"

    @property
    def has_reverse(self) -> bool:
        return bool(self.reverse_column or self.reverse_rows)


@dataclass
class LoadRemarks:
    """Statements and warnings for the note, about how a file was interpreted."""

    interpretations: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def state(self, text: str) -> None:
        if text not in self.interpretations:
            self.interpretations.append(text)

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)


class ClockChange(NamedTuple):
    before: int  # the index of the first reading after the change
    seconds: float  # by which the clocks go forward


@dataclass(frozen=True, eq=False)
class Timeline:
    """Reading n covers n to n + 1 intervals after the start, in elapsed time and not clock time."""

    date: datetime.date | None  # of the start, if the file has dates
    time_of_day: float  # of the start, in seconds by the file's own clock
    interval: float  # in seconds
    clock_changes: Sequence[ClockChange]
    order: NDArray[np.intp]  # the table's rows, earliest first, with NO_ROW where one is lacking
    date_without_year: datetime.date | None = None  # in place of `date`, in a nominal year

    @property
    def start(self) -> datetime.datetime | None:
        return moment(self.date, self.time_of_day)

    def by_the_clock(self, readings: NDArray[np.intp]) -> Floats:
        """Returns the start of each reading by the file's clock, in seconds from the first midnight."""
        moved = np.cumsum([0.0, *(change.seconds for change in self.clock_changes)])
        passed = np.searchsorted(
            [change.before for change in self.clock_changes], readings, "right"
        )
        return np.asarray(self.time_of_day + readings * self.interval + moved[passed])

    def when(self, reading: int) -> str:
        """Formats the start of a reading for a message, such as `13:30 on day 2`."""
        seconds = float(self.by_the_clock(np.array([reading]))[0])
        day, minutes = divmod(round(seconds / MINUTE), DAY // MINUTE)
        name = f"day {day + 1}"
        if self.date:
            name = str(self.date + datetime.timedelta(days=day))
        return f"{minutes // 60:02}:{minutes % 60:02} on {name}"


@dataclass(frozen=True, eq=False)
class Series:
    timeline: Timeline
    values: Floats  # earliest first, with their signs, in A, W or VA, or as pure numbers
    unit: LoadUnit  # the unit in the file
    heading: str
    place: str  # the column and any sheet, for a sentence
    lines: Sequence[int]  # the line number of each value
    remarks: LoadRemarks
    unit_doubt: str = ""  # why its values are bare numbers, though its heading suggests a unit
    is_of_one_phase: bool = False  # by its heading
    filled: int = 0  # the number of missing readings that were filled


@dataclass(eq=False)
class LoadColumn:
    heading: str
    name: str  # for a sentence
    cells: list[str]
    other_names: Sequence[str] = ()  # its number, and each line of its heading
    is_hidden: bool = False

    @cached_property
    def kind(self) -> CellKind:
        """The most common kind among the cells that are not empty."""
        return usual_kind(list(filter(None, self.cells)))

    @cached_property
    def numbers(self) -> Floats:
        """The cells parsed by `plain_number`, with NaN for any that is not a number."""
        known = {cell: plain_number(cell) for cell in set(self.cells)}
        return np.array([known[cell] for cell in self.cells], dtype=float)


@dataclass(frozen=True)
class Readings:
    """The readings of a table, one to a row."""

    columns: list[LoadColumn]
    lines: list[int]
    widths: Sequence[int] = ()  # the number of cells in each line of a CSV
    heading_width: int = 0


def moment(date: datetime.date | None, time_of_day: float) -> datetime.datetime | None:
    if date is None:
        return None
    midnight = datetime.datetime.combine(date, datetime.time())
    return midnight + datetime.timedelta(seconds=time_of_day)


def runs_of(is_marked: NDArray[np.bool_]) -> list[range]:
    """Returns the index range of each run of consecutive true items."""
    edges = np.flatnonzero(np.diff(is_marked, prepend=False, append=False)).tolist()
    return [range(start, stop) for start, stop in zip(edges[::2], edges[1::2], strict=True)]


def day_and_month(date: datetime.date) -> str:
    return f"{date.day} {MONTHS[date.month - 1].capitalize()}"


def duration(seconds: float) -> str:
    """Formats a duration in the largest of h, min and s that gives a whole number."""
    for size, name in ((HOUR, "h"), (MINUTE, "min")):
        if round(seconds) % size == 0 and seconds >= size:
            return f"{round(seconds) // size} {name}"
    return f"{numeral(seconds, 6)} s"
