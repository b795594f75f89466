"""The day of each reading, from dates in a column of their own or beside the times."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from calcreport.reading.series.cells import (
    DATE_ORDERS,
    MONTHS,
    WEEKDAY,
    CellKind,
    carried_on,
    days_meant,
    stamp_in,
)
from calcreport.reading.series.model import Floats, LoadColumn
from calcreport.reading.series.times.numeric_times import dates_in
from calcreport.reading.series.words import Role, role_of

# A common year, a leap year, and the year before a leap year.
_NOMINAL_YEARS = (2001, 2004, 2003)


@dataclass(frozen=True)
class Dates:
    columns: Sequence[LoadColumn] = ()
    texts: Sequence[str] = ()  # one for each row; even an unparsed date tells days apart
    ordinals: dict[str, Floats] = field(default_factory=dict)  # for each possible date order
    without_year: dict[str, Floats] = field(default_factory=dict)  # the same, in a nominal year


def find_dates(columns: Sequence[LoadColumn], lines: Sequence[int]) -> Dates:
    roles = {role_of(column.heading): column for column in reversed(columns)}
    for column in columns:
        if column.kind in (CellKind.DATE, CellKind.TIME):
            texts = [found.date if (found := stamp_in(c)) else c for c in column.cells]
            if any(texts):
                return dates_from([column], texts, lines)
        elif column.kind is CellKind.NUMBER and role_of(column.heading) in (Role.TIME, Role.DAY):
            numbers = LoadColumn("", "", carried_on(column.cells)).numbers
            found_dates = None if np.isnan(numbers).any() else dates_in(numbers)
            if found_dates and found_dates.days is not None:
                return Dates([column], carried_on(column.cells), {"": found_dates.days})
    parts = [roles[role] for role in (Role.YEAR, Role.MONTH, Role.DAY) if role in roles]
    if Role.DAY in roles and not (roles[Role.DAY].numbers % 1 > 0).any():
        cells = zip(*(carried_on(part.cells) for part in parts), strict=True)
        is_yearless = Role.MONTH in roles and Role.YEAR not in roles
        join = _with_month_named if is_yearless else "-".join
        return dates_from(parts, [join(row) for row in cells], lines)
    for column in columns:
        is_headed_so = column.heading.lower() in ("date", "datum")
        if column.kind is CellKind.TEXT and (is_headed_so or WEEKDAY.fullmatch(column.cells[0])):
            return dates_from([column], column.cells, lines)
    return Dates()


def dates_from(columns: Sequence[LoadColumn], texts: Sequence[str], lines: Sequence[int]) -> Dates:
    """Raises ValueError if some of the texts are dates and some are not."""
    texts = carried_on(texts)  # a date is often written only on the first row of its day
    known = {text: days_meant(text) for text in set(texts)}
    if not any(map(any, known.values())):
        return Dates(columns, texts, without_year=_in_a_nominal_year(texts))
    places = {text: n for n, text in enumerate(known)}
    days = np.array(list(known.values()), dtype=float)[[places[text] for text in texts]].T
    whole = {order: each for order, each in zip(DATE_ORDERS, days, strict=True) if each.all()}
    if not whole:
        first = int(np.argmin(max(days, key=np.count_nonzero)))
        raise ValueError(
            f"line {lines[first]}: '{texts[first]}' is not a date like the others. Expected one "
            "such as 2026-01-31"
        )
    is_plain = all(len(set(orders)) == 1 for orders in known.values())
    return Dates(columns, texts, {"": days[0]} if is_plain else whole)


def _with_month_named(parts: Sequence[str]) -> str:
    month, day = parts
    is_numbered = month.isdecimal() and len(month) <= 2 and 1 <= int(month) <= 12
    return f"{MONTHS[int(month) - 1] if is_numbered else month} {day}"


def _in_a_nominal_year(texts: Sequence[str]) -> dict[str, Floats]:
    """The ordinals of dates such as `Jan 1` and `31.01.`, in each order that could be meant."""
    distinct = list(dict.fromkeys(texts))
    places = {text: n for n, text in enumerate(distinct)}
    rows = np.array([places[text] for text in texts])
    found = {}
    for n, order in enumerate(DATE_ORDERS[:2]):
        in_leap_year = [days_meant(_with_year(text, 2004))[n] for text in distinct]
        if (
            all(in_leap_year)
            and (days := _through_the_years(np.array(in_leap_year)[rows])) is not None
        ):
            found[order] = days
    if len(found) == 2 and np.array_equal(found[DATE_ORDERS[0]], found[DATE_ORDERS[1]]):
        return {"": found[DATE_ORDERS[0]]}
    # Nothing shows whether a lone 01/07 is in January or in July.
    return {} if len(found) == 2 and len(distinct) == 1 else found


def _with_year(text: str, year: int) -> str:
    separator = re.search(r"(?<=\d)[-/.](?=\d)", text)
    return f"{text.rstrip('.')}{separator[0] if separator else ' '}{year}"


def _through_the_years(in_leap_year: NDArray[np.int64]) -> Floats | None:
    """Returns ordinals for dates without a year. A step from December to January adds a year."""
    steps = np.diff(in_leap_year, prepend=in_leap_year[0])
    years = np.cumsum((steps < -300).astype(int) - (steps > 300))
    pairs = list(zip(in_leap_year.tolist(), (years - years.min()).tolist(), strict=True))
    for first in _NOMINAL_YEARS:
        try:
            known = {
                (day, later): datetime.date.fromordinal(day).replace(first + later).toordinal()
                for day, later in set(pairs)
            }
        except ValueError:  # 29 February
            continue
        return np.array([known[pair] for pair in pairs], dtype=float)
    return None
