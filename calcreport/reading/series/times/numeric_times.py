"""Times that are written as plain numbers: 1330, 13.5, 46037.5625, 1768483800."""

import datetime
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from calcreport.reading.series.cells import days_meant
from calcreport.reading.series.model import DAY, HOUR, MINUTE, Floats
from calcreport.reading.series.words import Role

_UNIX_EPOCH = datetime.date(1970, 1, 1).toordinal()
_SERIAL_EPOCH = datetime.date(1899, 12, 30).toordinal()
_UNITS = {Role.HOUR: HOUR, Role.MINUTE: MINUTE, Role.SECOND: 1, Role.DAY: DAY}
_NAMES = {HOUR: "hours", MINUTE: "minutes", 1: "seconds", DAY: "days"}
_USUAL_STEPS = (60, 300, 600, 900, 1800, 3600)


class Numeric(NamedTuple):
    form: str  # the name of the format, for a message
    seconds: Floats  # from midnight
    days: Floats | None = None  # ordinals


def dates_in(numbers: Floats) -> Numeric | None:
    """Interprets numbers so large that they must be dates: YYYYMMDD, Unix time or serial dates."""
    low, high = numbers.min(), numbers.max()
    for clock_digits in (0, 2, 4, 6):
        if 1.9e7 < low / 10**clock_digits and high / 10**clock_digits < 2.2e7:
            dates, clock = np.divmod(numbers, 10**clock_digits)
            distinct, places = np.unique(dates, return_inverse=True)
            days = np.array([days_meant(f"{date:.0f}")[0] for date in distinct], dtype=float)
            seconds = _from_digits(clock * 10 ** (6 - clock_digits))
            if days.all() and seconds is not None:
                return Numeric("dates written as digits alone", seconds, days[places])
    for per_second in (1, 1000):
        if 3e8 < low / per_second and high / per_second < 5e9:
            days, seconds = np.divmod(numbers / per_second, DAY)
            return Numeric("Unix times, in UTC", seconds, days + _UNIX_EPOCH)
    if 25_000 < low and high < 75_000:
        days, seconds = np.divmod(np.round(numbers * DAY), DAY)
        return Numeric("a spreadsheet's serial numbers", seconds, days + _SERIAL_EPOCH)
    return None


def times_in(numbers: Floats, role: Role | None) -> Numeric | None:
    """Returns the first interpretation under which the numbers advance in even steps."""
    return next((each for each in _interpretations(numbers, role) if advances(each, role)), None)


def step_of(numbers: Floats) -> float:
    """The usual difference between one distinct value and the next."""
    steps = np.diff(np.unique(numbers))
    return float(np.sort(steps)[(len(steps) - 1) // 2]) if len(steps) else 0.0


def counts(numbers: Floats) -> bool:
    """Whether numbers count up or down by one, apart from a few errors or restarts."""
    steps = np.diff(numbers)
    return len(steps) > 2 and max(np.mean(steps == 1), np.mean(steps == -1)) > 0.8


def advances(times: Numeric, role: Role | None) -> bool:
    """Whether the times are evenly spaced. Rows may be unsorted only if the heading names a time."""
    seconds = times.seconds if times.days is None else times.seconds + DAY * times.days
    step = step_of(seconds)
    steps = np.abs(np.diff(np.unique(seconds) if role else seconds))
    return len(steps) > 2 and float(np.mean(np.abs(steps - step) < step / 12)) > 0.8


def _interpretations(numbers: Floats, role: Role | None) -> Iterator[Numeric]:
    if dates := dates_in(numbers):
        yield dates
    high = numbers.max()
    if role not in (Role.MINUTE, Role.SECOND, Role.DAY):
        for scale, low in ((100, 100), (1, 10_000), (10_000, 1)):  # 1330, 133000, 13.30
            is_whole = scale == 10_000 and not (numbers % 1).any()
            if high > low and not is_whole and (clock := _from_digits(numbers * scale)) is not None:
                yield Numeric("hours and minutes", clock)
    step = step_of(numbers)
    if role is Role.HOUR and high <= 1:  # a spreadsheet's times of day, without their format
        role = Role.TIME
    for size, name in _NAMES.items():
        span = (high - numbers.min() + step) * size
        is_usual = any(abs(step * size - usual) < usual / 50 for usual in _USUAL_STEPS)
        is_whole_days = is_usual and abs(span - DAY * round(span / DAY)) < step * size / 2
        is_guess = role not in _UNITS and is_whole_days and (step != 1 or span == DAY)
        if is_guess or (role in _UNITS and _UNITS[role] == size):
            yield Numeric(name, np.round(numbers * size))


def _from_digits(numbers: Floats) -> Floats | None:
    """The seconds from midnight of numbers such as 133000."""
    digits = np.round(numbers)
    hours, minutes, seconds = digits // 10_000, digits // 100 % 100, digits % 100
    if digits.max() > 240_000 or minutes.max() > 59 or seconds.max() > 59:
        return None
    return hours * HOUR + minutes * MINUTE + seconds
