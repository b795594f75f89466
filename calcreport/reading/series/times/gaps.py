"""Missing readings: filled in the way that `load.gaps` chooses, and counted for the note."""

import numpy as np
from numpy.typing import NDArray

from calcreport.reading.series.model import DAY, Floats, LoadRemarks, Timeline, duration, runs_of

_FILLED_WITH = {
    "higher": "the higher of the readings before and after the gap",
    "interpolate": "a straight line between the readings before and after the gap",
    "envelope": "the highest reading of the record at the same time of day",
}
_LONG_GAP = 2 * 3600  # s; a shorter one cannot hide a daily peak
_NOTABLE = 0.1  # of the record's peak


def filled(values: Floats, timeline: Timeline, method: str, remarks: LoadRemarks) -> Floats:
    """Replaces each NaN with a load. Raises ValueError if over half of the record is missing.

    Reverse flow heats as much as forward flow, so the gaps are filled from magnitudes.
    """
    is_missing = np.isnan(values)
    if not (count := int(is_missing.sum())):
        return values
    refuse_mostly_missing(count, len(values))
    sizes = np.abs(values)
    envelope = _envelope(sizes, timeline)
    if method == "interpolate":
        known = np.flatnonzero(~is_missing)
        fill = np.interp(np.arange(len(sizes)), known, sizes[known])
    else:
        fill = _higher_neighbour(sizes)
    if method == "envelope":
        fill = np.where(np.isnan(envelope), fill, envelope)
    gaps = runs_of(is_missing)
    longest = max(gaps, key=len)
    remarks.warn(
        f"{count} of the {len(values)} readings {'is' if count == 1 else 'are'} missing, and filled "
        f"with {_FILLED_WITH[method]}. The {'longest ' if len(gaps) > 1 else ''}gap lasts "
        f"{duration(len(longest) * timeline.interval)}, from {timeline.when(longest.start)}."
    )
    is_too_low = envelope - fill > _NOTABLE * np.nanmax(sizes)
    for gap in gaps:
        if len(gap) * timeline.interval > _LONG_GAP and is_too_low[gap.start : gap.stop].any():
            remarks.warn(
                f"The gap from {timeline.when(gap.start)} is filled with a lower load than other "
                "days have at those hours, so the cable may have run hotter than is shown. Set "
                "load.gaps to envelope to use the highest load of those hours."
            )
            break
    return np.where(is_missing, fill, values)


def refuse_mostly_missing(missing: int, total: int) -> None:
    if 2 * missing > total:
        raise ValueError(
            f"{missing} of its {total} readings are missing, and load.gaps fills at most half of a "
            "record. Check its dates, or use only the part that is complete"
        )


def _higher_neighbour(sizes: Floats) -> Floats:
    """At either end of the record there is only one neighbour."""
    known = np.flatnonzero(~np.isnan(sizes))
    after = np.searchsorted(known, np.arange(len(sizes)))
    neighbours = known[np.clip([after - 1, after], 0, len(known) - 1)]
    return np.asarray(sizes[neighbours].max(axis=0))


def _envelope(sizes: Floats, timeline: Timeline) -> Floats:
    """The highest reading at each reading's time of day, or NaN where no day has one."""
    since_first = timeline.by_the_clock(np.arange(len(sizes))) - timeline.time_of_day
    slots: NDArray[np.intp] = ((since_first + 1e-3) % DAY // timeline.interval).astype(np.intp)
    distinct, slots = np.unique(slots, return_inverse=True)
    highest = np.full(len(distinct), np.nan)
    np.fmax.at(highest, slots, sizes)
    return highest[slots]
