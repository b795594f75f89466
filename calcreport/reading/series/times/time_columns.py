"""Finds the columns of a table that hold dates and times, and parses the time of each row."""

import itertools
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from calcreport.reading.series.cells import CellKind, Stamp, kind_of, sample_of, stamp_in
from calcreport.reading.series.model import (
    DAY,
    HOUR,
    MINUTE,
    Floats,
    LoadColumn,
    LoadRemarks,
    Readings,
    duration,
)
from calcreport.reading.series.times.clock_changes import clocks_may_move
from calcreport.reading.series.times.date_columns import Dates, dates_from, find_dates
from calcreport.reading.series.times.numeric_times import counts, dates_in, times_in
from calcreport.reading.series.words import Likeness, Role, likeness_of, marks_ends, role_of

_PERIODS_A_DAY = (24, 48, 96, 144, 288, 1440)
_ONE_DAY = (24, 48, 96)  # readings, in a list with no times
_MOST_OFFSETS = 3  # with more, the "offsets" are really the ends of ranges such as 00:00-01:00
_SEARCHED = (Role.HOUR, Role.TIME, Role.PERIOD, Role.MINUTE, Role.SECOND, Role.DAY, None)


@dataclass(frozen=True)
class Times:
    """The time of each row as written, before its order and spacing are checked."""

    columns: Sequence[LoadColumn]  # the columns that the times were read from
    seconds: Floats  # from midnight or, with no dates, perhaps from an earlier one
    days: dict[str, Floats] = field(default_factory=dict)  # as `Dates.ordinals`
    offsets: Floats | None = None  # from UTC
    are_ends: bool | None = None  # whether a time ends its interval; None if the heading is silent
    days_without_year: dict[str, Floats] = field(default_factory=dict)  # in place of `days`
    are_inferred: bool = False  # the times come from the row order, and are not written

    def text(self, row: int) -> str:
        return " ".join(filter(None, (column.cells[row] for column in self.columns)))


def find_times(
    body: Readings, load: LoadColumn | None, interval: float, remarks: LoadRemarks
) -> Times:
    """Raises ValueError if a time cannot be read, or if there are none and they are needed."""
    columns = [column for column in body.columns if column is not load]
    times = _from_clocks(columns, body.lines)
    if times is None:
        dates = find_dates(columns, body.lines)
        rest = [column for column in columns if column not in dates.columns]
        times = _from_numbers(rest, dates, body.lines, interval, remarks)
        times = times or _from_dates(dates, body.lines, remarks)
        times = times or _from_count(rest, dates, body.lines, interval, remarks)
        if not times.days:
            times = replace(times, days_without_year=dates.without_year)
    return times


def _from_clocks(columns: list[LoadColumn], lines: list[int]) -> Times | None:
    def variety(column: LoadColumn) -> int:
        stamps = filter(None, map(stamp_in, column.cells[:100]))
        return min(2, len({stamp.seconds for stamp in stamps}))

    clocks = [column for column in columns if column.kind is CellKind.TIME and variety(column) > 1]
    if not clocks:
        return None
    column = min(clocks, key=lambda each: marks_ends(each.heading))
    stamps = [
        stamp_in(cell) or _midnight(cell, line)
        for cell, line in zip(column.cells, lines, strict=True)
    ]
    texts, seconds, offsets = zip(*stamps, strict=True)
    if any(texts):
        dates = dates_from([], texts, lines)
    else:
        dates = find_dates([each for each in columns if each not in clocks], lines)
    has_offsets = dates.ordinals and None not in offsets and len(set(offsets)) <= _MOST_OFFSETS
    return Times(
        [*dates.columns, column],
        np.array(seconds, dtype=float),
        dates.ordinals,
        np.array(offsets, dtype=float) if has_offsets else None,
        marks_ends(column.heading) or None,
        dates.without_year,
    )


def _midnight(cell: str, line: int) -> Stamp:
    if kind_of(cell) is not CellKind.DATE:
        raise _not_a_time(cell, line)
    return Stamp(cell, 0, None)


def _not_a_time(cell: str, line: int) -> ValueError:
    what = f"'{cell[:60]}' is not a time like the others" if cell else "the time is missing"
    return ValueError(f"line {line}: {what}. Correct it, or delete the row if it is not a reading")


def _from_numbers(
    columns: list[LoadColumn], dates: Dates, lines: list[int], interval: float, remarks: LoadRemarks
) -> Times | None:
    """Reads times from hours, period numbers or other numbers, with the dates if there are any."""
    # The dates may themselves be numbers, whose fractions are the times.
    for column in dates.columns[:1]:
        found = None if np.isnan(column.numbers).any() else dates_in(column.numbers)
        if found and len(np.unique(found.seconds)) > 1:
            remarks.state(f"The times are read as {found.form}.")
            return Times(
                [column], found.seconds, dates.ordinals, None, marks_ends(column.heading) or None
            )
    for role, column in itertools.product(_SEARCHED, columns):
        if role_of(column.heading) is role and _may_hold_times(column, columns):
            is_missing = np.isnan(column.numbers)
            if times := _from_column(column, columns, dates, interval, remarks):
                if is_missing.any():
                    first = int(np.argmax(is_missing))
                    raise _not_a_time(column.cells[first], lines[first])
                return times
    return None


def _may_hold_times(column: LoadColumn, columns: list[LoadColumn]) -> bool:
    if role_of(column.heading) is None:
        is_all_there_is = [each for each in columns if each.kind is CellKind.NUMBER] == [column]
        if likeness_of(column.heading) is not Likeness.UNKNOWN or is_all_there_is:
            return False
    return bool(np.isnan(LoadColumn("", "", list(sample_of(column.cells))).numbers).mean() < 0.5)


def _from_column(
    column: LoadColumn,
    columns: list[LoadColumn],
    dates: Dates,
    interval: float,
    remarks: LoadRemarks,
) -> Times | None:
    role, numbers = role_of(column.heading), column.numbers[~np.isnan(column.numbers)]
    used, are_ends = [*dates.columns, column], marks_ends(column.heading) or None
    minutes = [each for each in columns if role_of(each.heading) is Role.MINUTE]
    if role is Role.HOUR and minutes and (minutes[0].numbers <= 60).all():
        seconds = column.numbers * HOUR + minutes[0].numbers * MINUTE
        return Times([*used, minutes[0]], seconds, dates.ordinals, None, are_ends)
    restarts = len(np.unique(numbers)) < len(numbers)
    if len(set(dates.texts)) > 2 and not restarts and not dates_in(numbers):
        return None  # a row counter that never restarts, so the dates are a better guide
    if counts(numbers) and (size := _period(numbers, role, dates, interval)):
        seconds = (column.numbers - min(1, numbers.min())) * size
        for days in list(dates.ordinals.values()):
            seconds = _by_the_clock(seconds, days, size)
        remarks.state(f"The numbers in {column.name} are read as periods of {duration(size)}.")
        return Times(used, seconds, dates.ordinals, are_ends=False)
    if (hours := _with_parts_of_hours(column.numbers)) is not None and role is not Role.DAY:
        remarks.warn("Rows that have the same hour are taken as its equal parts, in order.")
        return Times(used, hours * HOUR, dates.ordinals, are_ends=False, are_inferred=True)
    found = times_in(numbers, role)
    if found is None:
        return None
    remarks.state(f"The numbers in {column.name} are read as {found.form}.")
    if found.days is not None:
        return Times([column], found.seconds, {"": found.days}, None, are_ends)
    return Times(used, found.seconds, dates.ordinals, None, are_ends)


def _period(numbers: Floats, role: Role | None, dates: Dates, interval: float) -> float:
    """The length of a numbered period, if the numbers are those of the periods of a day."""
    restarts = len(np.unique(numbers)) < len(numbers)
    if not (role is Role.PERIOD or dates.texts or restarts):
        return 0
    if role in (Role.MINUTE, Role.SECOND, Role.DAY) or (role is Role.HOUR and not dates.texts):
        return 0
    count = numbers.max() + 1 - min(1, numbers.min())
    for periods in _PERIODS_A_DAY:
        if count == periods or (dates.ordinals and abs(count - periods) == periods // 24):
            return DAY / periods if restarts or dates.texts else interval or DAY / periods
    return 0


def _by_the_clock(seconds: Floats, days: Floats, period: float) -> Floats:
    """Converts period numbers to clock times on a day of 23 or 25 hours."""
    seconds = seconds.copy()
    for day in np.unique(days):
        for hours in (1, -1):
            if clocks_may_move(day, hours):
                rows = days == day
                if seconds[rows].max() + period == DAY - hours * HOUR:
                    moved_at = (2 if hours > 0 else 3) * HOUR
                    seconds[rows & (seconds >= moved_at)] += hours * HOUR
    return seconds


def _with_parts_of_hours(hours: Floats) -> Floats | None:
    """Each row's time in hours, if each of the 24 has two rows, or four."""
    lengths = {len(list(run)) for _, run in itertools.groupby(hours.tolist())}
    if lengths not in ({2}, {4}) or set(hours - hours.min()) != set(range(24)) or hours.min() > 1:
        return None
    return hours - float(hours.min()) + np.arange(len(hours), dtype=np.float64) / max(lengths) % 1


def _from_dates(dates: Dates, lines: list[int], remarks: LoadRemarks) -> Times | None:
    """With dates but no times, the rows of each date share it equally."""
    runs = [len(list(run)) for _, run in itertools.groupby(dates.texts)]
    if len(runs) < 2:
        return None
    usual = Counter(runs).most_common(1)[0][0]
    starts = [0, *itertools.accumulate(runs)]
    for start, count in zip(starts, runs, strict=False):
        if count != usual:
            raise ValueError(
                f"line {lines[start]}: '{dates.texts[start]}' has {count} readings, where other "
                f"days have {usual}. Add a column of times"
            )
    if usual == 1 and not dates.ordinals:
        return None
    remarks.state(
        "The file has days but no times, so each day's readings are spread evenly over it."
    )
    rows = np.arange(len(lines), dtype=float)
    seconds = (rows % usual if dates.ordinals else rows) * DAY / usual
    return Times(dates.columns, seconds, dates.ordinals, are_ends=False, are_inferred=True)


def _from_count(
    columns: list[LoadColumn], dates: Dates, lines: list[int], interval: float, remarks: LoadRemarks
) -> Times:
    """A list with no times starts at midnight. Any numbers on its rows must still be in order."""
    numbered = [each for each in columns if each.kind is CellKind.NUMBER and counts(each.numbers)]
    counter = [each for each in numbered if not np.isnan(each.numbers).any()][:1]
    unread = [each for each in columns if role_of(each.heading) and each not in counter]
    if not interval:
        if len(lines) not in _ONE_DAY:
            raise ValueError(
                f"it has {len(lines)} readings, on lines {lines[0]} to {lines[-1]}, and no times that "
                "can be read. Add a column of times such as 2026-01-31 13:30, or give load.interval"
            )
        interval = DAY / len(lines)
        mention = remarks.warn if unread or (len(lines) > 24 and not dates.texts) else remarks.state
        mention(
            f"The file has no times that can be read, so its {len(lines)} readings are taken as one "
            "day from midnight. If they are not, give load.interval."
        )
    elif not counter and 0 < lines[-1] - lines[0] + 1 - len(lines) < len(lines) - 1:
        remarks.warn("Empty lines among the readings are passed over, and take up no time.")
    places = counter[0].numbers if counter else np.arange(len(lines), dtype=np.float64)
    days = dates.ordinals if len(set(dates.texts)) == 1 and len(lines) * interval <= DAY else {}
    return Times(
        [*dates.columns, *counter],
        (places - places.min()) * interval,
        days,
        are_ends=False,
        are_inferred=True,
    )
