"""Detects a meter's running total, which is not a load: it only rises, until it is reset."""

import re

import numpy as np

from calcreport.reading.series.load_units import LoadUnit
from calcreport.reading.series.model import DAY, HOUR, Floats, LoadRemarks
from calcreport.reading.series.words import Likeness, likeness_of, words_of

_HEADS_A_TOTAL = re.compile(
    r"[kmg]?(?:w|va|var)h|energ\w+|yield|today|cum\w*|accum\w+|lifetime|register|counter|index"
    r"|\w*zähler\w*|\w*ertrag"
)
_RISES_PER_RESET = 5  # at the least; a load falls about as often as it rises
_RISES_PER_STRAY_FALL = 40  # as when a register rolls over, or a meter is changed


def refuse_running_total(
    values: Floats, interval: float, unit: LoadUnit, heading: str, remarks: LoadRemarks
) -> None:
    """Raises ValueError for a running total, or only warns if a real load could look the same.

    `values` are in order of time, with NaN for missing readings.
    """
    places = np.flatnonzero(~np.isnan(values))
    sizes, times = np.abs(values[places]), places.astype(np.float64) * interval
    is_energy = unit.quantity == "energy"
    is_headed_so = is_energy or any(map(_HEADS_A_TOTAL.fullmatch, words_of(heading)))
    fewest_rises = 1 if is_energy else _RISES_PER_RESET
    is_long = len(values) * interval >= 2 * DAY
    shape = _shape(sizes, times, fewest_rises, is_headed_so)
    if not shape and is_long:  # a register that cannot be read is often logged as zero
        shape = _shape(sizes[sizes > 0], times[sizes > 0], 2 * _RISES_PER_RESET, is_headed_so)
    if not shape:
        return
    is_likely = is_headed_so or is_long or 2 * sizes.min() > sizes.max()
    is_said_to_be_a_load = unit.quantity != "number" or (
        likeness_of(heading) >= Likeness.POWER and not is_headed_so
    )
    if is_energy or (is_likely and not is_said_to_be_a_load):
        advice = "" if is_energy else ". If they are loads, give their unit as load.unit"
        raise ValueError(
            f"its readings {shape}, so look like a meter's running total. Expected the power, or "
            f"the energy of each interval, which is the difference between two such readings{advice}"
        )
    if is_likely or not is_said_to_be_a_load:
        remarks.warn(f"The readings {shape}, like a meter's running total, but are read as loads.")


def _shape(sizes: Floats, times: Floats, fewest_rises: int, is_headed_so: bool) -> str:
    """How the readings resemble a running total, in words, or nothing if they do not."""
    steps = np.diff(sizes)
    rises, falls = int((steps > 0).sum()), np.flatnonzero(steps < 0)
    if len(steps) < 2 or rises < max(fewest_rises, _RISES_PER_RESET * len(falls)):
        return ""
    if not len(falls):
        return "never fall"
    if rises >= _RISES_PER_STRAY_FALL * len(falls) and times[-1] > DAY:
        return "hardly ever fall"
    if not (2 * sizes[falls + 1] < sizes[falls]).all():
        return ""
    between = np.diff(times[falls + 1])
    # A change of the clocks moves a reset by an hour, and a solar inverter resets when it wakes.
    is_daily = (np.abs((between + DAY / 2) % DAY - DAY / 2) <= HOUR) & (between > DAY / 2)
    is_regular = is_daily.mean() >= 0.8 if len(between) else is_headed_so or times[-1] > DAY
    return "only rise until they start again from a low value" if is_regular else ""
