"""Emergency ratings against duration and preload."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from calcreport.engine.digits import numeral
from calcreport.engine.errors import CalculationError
from calcreport.engine.prose import amount
from calcreport.engine.trace.worksheet import Cell, Worksheet
from calcreport.reading.series.model import HOUR, MINUTE

Rating = Callable[[float, float | None], float]
"""From a duration, and a preload as a share of the continuous rating or else the case's own."""

_DURATIONS = (10 * MINUTE, 30 * MINUTE, HOUR, 2 * HOUR, 6 * HOUR, 24 * HOUR, 100 * HOUR)
_SHARES = (0.0, 0.25, 0.5, 0.75, 0.9)


def tabulate_ratings(
    sheet: Worksheet,
    caption: str,
    duration: float,
    rating: Rating,
    currents: tuple[float, float] | None,
    shortest: float = 0.0,
) -> None:
    """`currents` are the continuous rating and the preload, if only one circuit is rated."""
    shares: Sequence[float | None] = (*_SHARES, None)
    headings = [amount(100 * share, "%") for share in _SHARES] + ["As given"]
    if currents:
        amperes = [*(share * currents[0] for share in _SHARES), currents[1]]
        headings = [f"{h}\n{amount(i, 'A')}" for h, i in zip(headings, amperes, strict=True)]

    def cell(time: float, share: float | None) -> Cell:
        with suppress(CalculationError):
            return rating(time, share)
        return "–"

    times = sorted(time for time in {*_DURATIONS, duration} if time >= shortest)
    rows = [[_named(time), *(cell(time, share) for share in shares)] for time in times]
    if any("–" in row for row in rows):
        caption += ". A dash means that no current is permissible"
    with sheet.exhibit("Ratings against duration and preload"):
        sheet.tabulate(caption, ["Duration", *headings], rows)


def _named(time: float) -> str:
    return (
        amount(numeral(time / MINUTE), "min") if time < HOUR else amount(numeral(time / HOUR), "h")
    )
