"""What one cell of a load's table holds: a number, a date, a time of day, or text."""

import datetime
import re
from collections import Counter
from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple, TypeVar

from calcreport.reading.series.load_units import load_unit


class CellKind(Enum):
    EMPTY = auto()
    NUMBER = auto()
    DATE = auto()
    TIME = auto()  # of day, with or without a date
    TEXT = auto()


class Stamp(NamedTuple):
    date: str  # as written; empty if there is none
    seconds: float  # from midnight
    offset: int | None  # seconds ahead of UTC


_Item = TypeVar("_Item")

DATE_ORDERS = ("day first", "month first", "year first")

_MONTHS = "january february march april may june july august september october november december"
MONTHS = _MONTHS.split()
_WEEKDAY = r"(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?"
WEEKDAY = re.compile(rf"\b{_WEEKDAY}\b\.?", re.IGNORECASE)

NO_READING = re.compile(
    r"n/?a|n\.a\.|n/e|nan|-?inf(?:inity)?|null|none|missing|bad|error|invalid|no data|[-–—?]+", re.I
)

_NUMBER = re.compile(
    r"[-+−]?[.,]?\d[\d.,'’\s]*(?:[eE][-+]?\d+)?(?P<unit>[^\W\d_][\w.]{0,7}|%| .+)?"
)
_COUNTED = re.compile(
    r"(?:(?:h[erb]?|hour|s?p|period|hh|q)[ _]?)?(\d{1,15}(?:[.,]\d*)?(?:e[-+]?\d\d?)?)(?: ?h)?",
    re.I,
)
_DATE = re.compile(r"(\d{1,4}|[a-z]{3,9})([-/. ]) ?(\d{1,2}|[a-z]{3,9})\2 ?(\d{4}|\d\d?)")
_CLOCK = re.compile(
    r"""
    (?<![\d:])
    (?: (?P<hour>\d{1,5}):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:[.,]\d+)?))?
      | (?P<lone_hour>\d\d?)(?:h(?P<after_h>[0-5]\d)|(?=\ ?[ap]\.?m\b))
    )
    \ ?(?:(?P<half>[ap])\.?m\b\.?)?
    (?:\ ?(?P<zone>z\b|(?:utc|gmt)?[-+−](?:[01]\d:?[0-5]\d|[01]?\d)$))?
    """,
    re.IGNORECASE | re.VERBOSE,
)
_CLOCK_AFTER_DATE = re.compile(r"(.{6,10})[T ](\d\d?)\.?([0-5]\d)(?:\.?([0-5]\d))?(Z|[-+][\d:]+)?")
_CLOCK_JOINED_TO_DATE = re.compile(
    r"([^:]{6,11})[:_](\d\d):?([0-5]\d)(?::?([0-5]\d))?(Z| ?[-+][\d:]+)?"
)
_HOUR_RANGE = re.compile(r"([01]?\d|2[0-3]) ?[-–] ?([01]?\d|2[0-4])(?: ?h)?")


def kind_of(cell: str) -> CellKind:
    if not cell:
        return CellKind.EMPTY
    if cell.replace(".", "", 1).isdecimal():  # the usual case, without the cost of the others
        return CellKind.NUMBER
    if stamp_in(cell):
        return CellKind.TIME
    if any(days_meant(cell)):
        return CellKind.DATE
    found = _NUMBER.fullmatch(cell)
    is_number = found and (not found["unit"] or load_unit(found["unit"].strip()))
    return CellKind.NUMBER if is_number else CellKind.TEXT


def sample_of(items: Sequence[_Item]) -> Sequence[_Item]:
    """Returns a few hundred evenly spaced items. An odd stride avoids sampling only one hour."""
    return items[:: 1 + 2 * (len(items) // 400)]


def usual_kind(cells: Sequence[str]) -> CellKind:
    return Counter(map(kind_of, sample_of(cells) or [""])).most_common(1)[0][0]


def carried_on(cells: Sequence[str]) -> list[str]:
    """Fills each empty cell with the text of the cell before it."""
    filled = list(cells)
    for n in range(1, len(filled)):
        filled[n] = filled[n] or filled[n - 1]
    return filled


def plain_number(cell: str) -> float | None:
    """Parses a number that may be a time or a period, as in `0,25`, `HE07` or `Hour 7`."""
    found = _COUNTED.fullmatch(cell)
    return float(found[1].replace(",", ".")) if found else None


def stamp_in(cell: str) -> Stamp | None:
    """The first time of day in a cell, with the date before it or after it."""
    date, _, clock = cell.partition("T" if cell[10:11] == "T" else " ")
    if len(date) == 10 and ":" not in date and (found := _stamp(clock)) and not found.date:
        # Dates and times of day both repeat, so parsing them separately makes good use of the cache.
        return Stamp(date, found.seconds, found.offset) if ":" in clock else _stamp(cell)
    return _stamp(cell)


@lru_cache(maxsize=4096)
def _stamp(text: str) -> Stamp | None:
    if hours := _HOUR_RANGE.fullmatch(text):
        is_one_hour = (int(hours[2]) - int(hours[1])) % 24 == 1
        return Stamp("", 3600 * int(hours[1]), None) if is_one_hour else None
    bare = _CLOCK_AFTER_DATE.fullmatch(text) or _CLOCK_JOINED_TO_DATE.fullmatch(text)
    if bare and any(days_meant(bare[1])):
        text = f"{bare[1]} {bare[2]}:{bare[3]}:{bare[4] or '00'}{bare[5] or ''}"
    if len(text) > 100 or not (found := _CLOCK.search(text)):
        return None
    hour = int(found["hour"] or found["lone_hour"])
    if found["half"]:
        hour = hour % 12 + (12 if found["half"].lower() == "p" else 0)
    minute = int(found["minute"] or found["after_h"] or 0)
    second = float((found["second"] or "0").replace(",", "."))
    before, after = text[: found.start()].strip(" ,_").removesuffix("T"), text[found.end() :]
    date = before or (after.strip(" ,") if any(days_meant(after)) else "")
    return Stamp(date, 3600 * hour + 60 * minute + second, _offset(found["zone"]))


def _offset(zone: str | None) -> int | None:
    if not zone:
        return None
    digits = re.sub(r"\D", "", zone)
    hours, minutes = (digits[:2], digits[2:]) if len(digits) > 2 else (digits or "0", "0")
    return (1 if "+" in zone else -1) * (3600 * int(hours) + 60 * int(minutes))


@lru_cache(maxsize=8192)
def days_meant(text: str) -> tuple[int, ...]:
    """Returns a date's ordinal for each of `DATE_ORDERS`, or 0 where it is invalid in that order."""
    tidy = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b|,", "", WEEKDAY.sub("", text[:60].lower())).strip(" .")
    if re.search("[a-z]", tidy):
        tidy = re.sub(r"[-/. ]+", " ", re.sub(r"(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)", " ", tidy))
    tidy = re.sub(
        r"^((?:19|20)\d\d)(\d\d)(\d\d)$|^(\d{4})[年년] ?(\d+)[月월] ?(\d+)[日일]$", _dashed, tidy
    )
    if not (found := _DATE.fullmatch(tidy)):
        return (0,) * len(DATE_ORDERS)
    a, _, b, c = found.groups()
    if len(a) == 4 and a.isdecimal():
        return (_ordinal(a, b, c),) * len(DATE_ORDERS)
    if len(c) == 4 and not (a + b).isdecimal():
        return (_ordinal(c, b, a) or _ordinal(c, a, b),) * len(DATE_ORDERS)
    return _ordinal(c, b, a), _ordinal(c, a, b), _ordinal(a, b, c)


def _dashed(found: re.Match[str]) -> str:
    return "-".join(filter(None, found.groups()))


def _ordinal(year: str, month: str, day: str) -> int:
    names = [n for n, name in enumerate(MONTHS, start=1) if name.startswith(month)]
    try:
        full_year = int(year) + (0 if len(year) > 2 else 2000 if int(year) < 70 else 1900)
        if len(year) not in (2, 4) or not 1900 <= full_year < 2200:
            return 0
        return datetime.date(full_year, names[0] if names else int(month), int(day)).toordinal()
    except ValueError:
        return 0
