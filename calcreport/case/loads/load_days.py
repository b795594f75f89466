"""A series of readings as days of 24 hourly loads, for the cyclic rating factor."""

import datetime
import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from calcreport.reading.series.model import DAY, HOUR, Floats, LoadRemarks, Series, duration
from calcreport.reading.tables.rows import some_of

MOST_DAYS = 4000


@dataclass(frozen=True)
class Day:
    """24 hourly loads from midnight. All the days of a load share one scale."""

    label: str  # such as a date; empty where there is only one day
    hourly: list[float]


@dataclass(frozen=True)
class Days:
    days: list[Day]  # in the file's own unit
    period: str  # the days that the readings fall in, for the note
    remarks: LoadRemarks


@lru_cache(maxsize=8)
def days_of(series: Series) -> Days:
    """Raises ValueError if the series is shorter than a day, or too long."""
    timeline, remarks = series.timeline, LoadRemarks()
    span = len(series.values) * timeline.interval
    by_the_clock = span + sum(change.seconds for change in timeline.clock_changes)
    if min(span + HOUR, by_the_clock) < DAY - timeline.interval / 2 or span > MOST_DAYS * DAY:
        raise ValueError(
            f"its {len(series.values)} readings, {duration(timeline.interval)} apart, cover "
            f"{duration(span)} from line {series.lines[0]} on. Expected from "
            f"one whole day to {MOST_DAYS} days"
        )
    # A time a little past the hour is rounded down to it. A single day has 24 whole hours,
    # counted from its first reading.
    grid = HOUR if span == DAY else math.gcd(round(timeline.interval), HOUR)
    start = (timeline.time_of_day + min(72, grid / 12)) // grid * grid
    peak = float(np.abs(series.values).max()) or 1.0
    squares, cover = _hourly_means((series.values / peak) ** 2, start, timeline.interval)
    for before, seconds in reversed(timeline.clock_changes):
        hour = round((start + before * timeline.interval) / HOUR)
        squares, cover = _with_clock_change(squares, cover, hour, round(seconds / HOUR))
    first = int(np.flatnonzero(cover)[0]) // 24
    squares, cover = (
        np.pad(x, (0, -len(x) % 24)).reshape(-1, 24)[first:] for x in (squares, cover)
    )
    names = [_day_name(timeline.date, first + n) for n in range(len(squares))]
    whole = _completed(squares, cover)
    if len(whole) == 2 and np.allclose(whole[0], whole[1], rtol=1e-12, atol=0) and cover.min() < 1:
        whole = whole[:1]  # both days were completed to the same 24 hours
        remarks.state("The readings run past midnight, and are taken as one daily cycle.")
    elif partial := [name for name, hours in zip(names, cover, strict=True) if hours.min() < 0.999]:
        remarks.warn(
            f"The readings cover only part of {some_of(partial)}. The hours that are lacking are "
            "taken from the neighbouring day.",
        )
    _remark_on_changes(series, start, remarks)
    loads = np.sqrt(whole) * (peak / series.unit.scale)
    days = [
        Day(name if len(loads) > 1 else "", hours)
        for name, hours in zip(names, loads.tolist(), strict=False)
    ]
    return Days(days, _period(names, len(days), is_dated=timeline.date is not None), remarks)


def _hourly_means(values: Floats, start: float, interval: float) -> tuple[Floats, Floats]:
    """The mean of each hour from the midnight before `start`, and the share of it that is covered."""
    edges = start + interval * np.arange(len(values) + 1)
    cuts = np.union1d(edges, HOUR * np.arange(math.ceil(start / HOUR), edges[-1] / HOUR))
    middles, shares = (cuts[:-1] + cuts[1:]) / 2, np.diff(cuts) / HOUR
    hours, readings = (middles // HOUR).astype(int), np.searchsorted(edges, middles) - 1
    cover = np.bincount(hours, shares).astype(float)
    sums = np.bincount(hours, shares * values[readings])
    return sums / np.where(cover > 0, cover, 1), cover


def _with_clock_change(
    means: Floats, cover: Floats, hour: int, forward: int
) -> tuple[Floats, Floats]:
    """Insert the hour that the clocks skip, or merge the repeated hour, using the higher load."""
    hour = min(max(hour, 1), len(means) - 1)
    higher = means[hour - 1 : hour + 1].max()
    if forward > 0:
        return np.insert(means, hour, [higher] * forward), np.insert(cover, hour, [1] * forward)
    if forward < 0:
        means, cover = np.delete(means, hour), np.delete(cover, hour)
        means[hour - 1], cover[hour - 1] = higher, 1
    return means, cover


def _completed(means: Floats, cover: Floats) -> Floats:
    """Fill the missing hours of the first and last days from the same hours of the next day inwards."""
    whole = means.copy()
    for day, neighbour in ((0, 1), (-1, -2)) if len(means) > 1 else ():
        own = np.where(cover[neighbour] > 0, np.minimum(cover[day], 1), 1)
        whole[day] = own * means[day] + (1 - own) * means[neighbour]
    return whole


def _remark_on_changes(series: Series, start: float, remarks: LoadRemarks) -> None:
    timeline, moved = series.timeline, 0.0
    short, long = list[str](), list[str]()
    for before, seconds in timeline.clock_changes:
        moved += seconds
        day = int((start + before * timeline.interval + moved) // DAY)
        (short if seconds > 0 else long).append(_day_name(timeline.date, day))
    if short:
        remarks.warn(
            f"The clocks go forward on {some_of(short)}, which makes a short day of 23 hours. The "
            "missing hour is given the higher load of the two beside it.",
        )
    if long:
        remarks.warn(
            f"The clocks go back on {some_of(long)}, which makes a long day of 25 hours. The "
            "repeated hour is given the higher of its two loads.",
        )


def _day_name(first: datetime.date | None, day: int) -> str:
    return str(first + datetime.timedelta(days=day)) if first else f"day {day + 1}"


def _period(names: list[str], count: int, *, is_dated: bool) -> str:
    days = "1 day" if count == 1 else f"{count} days"
    if not is_dated:
        return f"{days}, undated"
    return f"{days}, {names[0]}" + (f" to {names[-1]}" if len(names) > 1 else "")
