"""The key `load` of a load history, and the time steps that all of a case's records share."""

import datetime
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from calcreport.case.loads.load import LoadFile, LoadOnAnyScale, is_current
from calcreport.case.loads.load_days import MOST_DAYS
from calcreport.engine.arrays import Array
from calcreport.engine.digits import numeral
from calcreport.engine.trace.entries import Given
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.unit import unit
from calcreport.installation.duty import CurrentOrPower
from calcreport.reading.keys import Problems, rule
from calcreport.reading.series.model import (
    DAY,
    HOUR,
    MINUTE,
    ClockChange,
    day_and_month,
    duration,
    moment,
)
from calcreport.reading.values.fields import Reader, Words
from calcreport.standards.derived import history

LONGEST_STEP = 15 * MINUTE
MOST_STEPS = 1_000_000

# For each quantity of a file: its SI unit, the unit that a note shows, and their ratio.
_UNITS = {"current": ("A", "A", 1), "power": ("W", "MW", 1e6), "apparent power": ("VA", "MVA", 1e6)}
_POWERS = ("power", "apparent power")


class _Date(Words):
    expected = "a date such as 2026-01-31"

    def read(self, value: Any) -> datetime.date:  # type: ignore[override]
        try:
            date = datetime.date.fromisoformat(super().read(value))
        except ValueError:
            raise self.refusal(value) from None
        if not 1900 <= date.year <= 2200:
            raise self.refusal(value)
        return date


class _HourlyLoad(LoadOnAnyScale):
    """An hourly load, which may also be a power, or negative."""

    expected = "a number, a current or a power"
    _sized: Reader = CurrentOrPower(history.I_peak, "")

    def read(self, value: Any) -> Given:
        try:
            given = super().read(value)
        except ValueError as error:
            try:
                given = self._sized.read(value)
            except ValueError:
                raise error from None
        held = given.unit or (unit("A") if is_current(given.typed) else None)
        return Given(given.value, given.typed, unit=held, tolerance=given.tolerance)


@dataclass(frozen=True, eq=False)
class RecordedLoad:
    """A series of loads. Reading n lasts from n to n + 1 intervals after the start."""

    values: Array  # without their signs
    interval: float  # s
    date: datetime.date | None = None
    time_of_day: float = 0.0  # s, at the start
    clock_changes: Sequence[ClockChange] = ()
    is_a_file: bool = False
    date_without_year: datetime.date | None = None  # in a nominal year

    @property
    def span(self) -> float:
        return len(self.values) * self.interval

    @property
    def start(self) -> datetime.datetime | None:
        return moment(self.date, self.time_of_day)

    @property
    def period(self) -> str:
        days = numeral(self.span / DAY, 6)
        days = "1 day" if days == "1" else f"{days} days"
        if self.date_without_year and not self.date:
            first = moment(self.date_without_year, self.time_of_day)
            return f"{days} from {first:%H:%M} on {day_and_month(self.date_without_year)}"
        return f"{days} from {self.start:%Y-%m-%d %H:%M}" if self.start else f"{days}, undated"


class LoadRecord(LoadFile):
    hourly: Annotated[
        list[Annotated[Given, _HourlyLoad(unit(""))]] | None,
        Field(description="Hourly loads from midnight, for any number of whole days"),
    ] = None
    peak: Annotated[
        Given | None,
        CurrentOrPower(
            history.I_peak,
            "Highest load; it scales the readings, and is not needed if they are in A, MW or MVA",
            above=0,
        ),
    ] = None
    preload: Annotated[
        Given | None,
        CurrentOrPower(
            history.I_before,
            "Steady load before the record; if left out, the record repeats for ever",
            at_least=0,
        ),
    ] = None
    start: Annotated[
        datetime.date | None, _Date("Date of the first reading, if the readings have no dates")
    ] = None

    @cached_property
    def readings(self) -> RecordedLoad:
        """The hourly loads or the file's readings. Raises ValueError if the file is unreadable."""
        if self.file is None:
            return RecordedLoad(np.abs([e.value for e in self.hourly or ()]), HOUR, self.start)
        times = (series := self.series()).timeline
        return RecordedLoad(
            *(np.abs(series.values), times.interval, times.date or self.start, times.time_of_day),
            clock_changes=times.clock_changes,
            is_a_file=True,
            date_without_year=times.date_without_year,
        )

    @cached_property
    def size(self) -> Given | None:
        """The highest load, unless the readings give only a shape."""
        if self.peak:
            return self.peak
        if self.file is None:
            top = max(self.hourly or (), key=lambda each: abs(each.value))
            typed, source = top.typed.lstrip("-−"), "the highest hour"
            return Given(abs(top.value), typed, source=source, unit=top.unit) if top.unit else None
        if (units := _UNITS.get(self.series().unit.quantity)) is None:
            return None
        highest, (held, shown, scale) = float(self.readings.values.max()), units
        typed, source = f"{numeral(highest / scale, 6)} {shown}", "the highest reading"
        return Given(highest, typed, source=source, unit=unit(held))

    @property
    def is_sound(self) -> bool:
        """Whether this record is valid, so that a rule about several records can read it."""
        return not any(self.whole()._is_a_record())

    def describe(self, sheet: Worksheet) -> None:
        """List the record among the inputs, and say how it was read."""
        readings = self.readings
        if self.file is None:
            sheet.setting("Hourly loads", f"{len(readings.values)} readings: {readings.period}")
            sheet.use(*self.hourly or ())
            return
        self.describe_file(sheet, readings.period)
        series = self.series()
        if series.is_of_one_phase and series.unit.quantity in _POWERS and not self.peak:
            sheet.warn(
                f"{self.file.name}: The load seems to be the power of one phase, but is taken as "
                "the power of the whole circuit. If it is of one phase, the true current is higher.",
                "Give the circuit's highest load as load.peak.",
                kind="power-of-one-phase",
            )
        if readings.date_without_year and not self.start:
            sheet.interpretation(
                f"{self.file.name}: The dates have no year. Their day and month place the record "
                "in the seasons, and a year that is shown with them is only nominal."
            )
        if count := len(readings.clock_changes):
            times = {1: "once", 2: "twice"}.get(count, f"{count} times")
            sheet.interpretation(
                f"{self.file.name}: The clocks change {times}. The readings follow each other in "
                "real time, with none added or left out."
            )

    @rule
    def _is_a_record(self) -> Problems:
        if problems := list(self.either("hourly", "file", needed=True)):
            yield from problems
        elif self.file:
            try:
                self._check_file()
            except ValueError as error:
                yield "file", f"{self.file.name}: {error}"
        elif not self.hourly or len(self.hourly) % 24:
            yield "hourly", f"this needs 24 values for each day, but has {len(self.hourly or ())}"
        elif not self.readings.values.any():
            yield "hourly", "every value is zero"
        elif len({each.unit for each in self.hourly if each.value}) > 1:
            yield "hourly", "the values must all be currents, all powers, or all without a unit"

    def _check_file(self) -> None:
        readings, timeline = self.readings, self.series().timeline
        if not readings.values.any():
            raise ValueError("every value is zero")
        by_the_clock = readings.span + sum(each.seconds for each in readings.clock_changes)
        if max(readings.span, by_the_clock) < DAY - 1 or readings.span > MOST_DAYS * DAY:
            raise ValueError(
                f"its {len(readings.values)} readings, {duration(readings.interval)} apart, cover "
                f"{duration(readings.span)}. Expected from one whole day to {MOST_DAYS} days"
            )
        if self.start and timeline.date:
            raise ValueError("it has dates of its own; leave out load.start")
        first = timeline.date_without_year
        if self.start and first and not _is_same_day_of_year(self.start, first):
            raise ValueError(f"it starts on {day_and_month(first)}, but load.start is {self.start}")
        if (doubt := self.series().unit_doubt) and not self.peak:
            raise ValueError(
                f"{doubt}. Give the unit of the readings as load.unit, or the circuit's highest "
                "load as load.peak"
            )


def _is_same_day_of_year(one: datetime.date, other: datetime.date) -> bool:
    return (one.month, one.day) == (other.month, other.day)


class Calendar:
    """Time steps that divide the intervals of all the records. They span the `longest` record."""

    def __init__(self, records: Sequence[RecordedLoad]) -> None:
        self.longest = max(records, key=lambda e: (round(e.span), e.is_a_file, bool(e.date)))
        self.interval = math.gcd(*(round(each.interval * 1000) for each in records)) / 1000
        if len({each.interval for each in records}) == 1:
            self.interval = self.longest.interval
        self.split = math.ceil(self.interval / LONGEST_STEP - 1e-9)  # steps in an interval
        self.step = self.interval / self.split
        self.count = round(self.longest.span / self.interval) * self.split
        self.start = self.longest.start or next((e.start for e in records if e.start), None)
        yearless = (moment(each.date_without_year, each.time_of_day) for each in records)
        self.has_year = self.start is not None
        self.start = self.start or next(filter(None, yearless), None)

    @cached_property
    def ends(self) -> Array:
        """The end of each step, in seconds from the start."""
        return self.step * np.arange(1.0, self.count + 1)

    def disagreement(self, record: RecordedLoad) -> str:
        """Why a record cannot share these steps, if it cannot."""
        is_short = record.is_a_file and abs(record.span - self.longest.span) > 1
        if record.is_a_file and self.longest.is_a_file and not (record.date and self.longest.date):
            is_apart = abs(record.time_of_day - self.longest.time_of_day) > 2 * MINUTE
        elif record.is_a_file and record.start and self.start:
            is_apart = abs((record.start - self.start).total_seconds()) > 2 * MINUTE
        else:
            is_apart = False
        is_apart |= bool(record.date and self.start and record.date != self.start.date())
        if record.date_without_year and self.start:
            is_apart |= not _is_same_day_of_year(record.date_without_year, self.start)
        if not (is_short or is_apart):
            return ""
        return (
            f"this covers {record.period}, but another circuit's load covers {self.longest.period}. "
            "All must start at the same time, and a file must cover the whole period"
        )

    def shape_of(self, record: RecordedLoad) -> Array:
        """A record's load in each step, divided by its peak. Hourly loads repeat from midnight."""
        since = self.ends - self.step / 2 + (0 if record.is_a_file else self.longest.time_of_day)
        readings = (since // record.interval).astype(np.intp) % len(record.values)
        return np.asarray(record.values[readings] / record.values.max())

    def by_the_clock(self, seconds: Array) -> NDArray[np.datetime64]:
        """Convert seconds from the start of a dated record to the file's local clock times."""
        changes = self.longest.clock_changes
        moments = [each.before * self.longest.interval for each in changes]
        moved = np.cumsum([0, *(each.seconds for each in changes)])
        shown = seconds + moved[np.searchsorted(moments, seconds + 1e-3)]
        return np.asarray(np.datetime64(self.start, "s") + np.round(shown).astype("timedelta64[s]"))

    def when(self, step: int) -> str:
        """The time at the end of a step, worded to follow "at" in a sentence."""
        if self.start:
            end = self.by_the_clock(self.ends[step : step + 1])[0].item()
            return f"{end:%H:%M} on {end.date() if self.has_year else day_and_month(end)}"
        since_midnight = round((self.ends[step] + self.longest.time_of_day) / MINUTE)
        day, minutes = divmod(since_midnight - 1, 1440)  # so that a day ends at 24:00
        return f"{(minutes + 1) // 60:02}:{(minutes + 1) % 60:02} on day {day + 1}"
