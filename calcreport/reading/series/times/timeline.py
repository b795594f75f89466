"""Finds the start and the interval of a series from its times, and puts its rows in order."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from calcreport.reading.series.model import (
    DAY,
    HOUR,
    HOW_TO_FILL,
    MINUTE,
    NO_ROW,
    ClockChange,
    Floats,
    LoadRemarks,
    SeriesOptions,
    Timeline,
    duration,
    runs_of,
)
from calcreport.reading.series.times.clock_changes import LATEST_HOUR, clocks_may_move
from calcreport.reading.series.times.gaps import refuse_mostly_missing
from calcreport.reading.series.times.time_columns import Times
from calcreport.reading.tables.rows import lines_named

_AS_WRITTEN = ""
_REVERSED = "The rows run from the latest to the earliest, and are read in reverse."
_SORTED = "The rows are not in order of time, and are sorted by it."
_PAIRED = (
    "The hour that repeats when the clocks go back has its rows in pairs. The first of each pair is "
    "taken as the earlier reading."
)
_CHANGE_OF_INTERVAL = 8  # equal gaps in a row


@dataclass(frozen=True)
class _Trial:
    """One interpretation of the times: an order of the rows, and an order of day and month."""

    date_order: str
    row_order: str
    rows: NDArray[np.intp]
    clock: Floats  # seconds by the file's own clock, from the midnight before day 1 of year 1
    steps: Floats  # elapsed seconds to the next row
    interval: float
    changes: list[ClockChange]  # each before a row of `rows`

    @cached_property
    def strides(self) -> Floats:
        """The number of intervals in each step. More than one means a gap."""
        return np.maximum(1, np.round(self.steps / self.interval))

    def problems(self, *, allows_gaps: bool = False) -> NDArray[np.intp]:
        """Returns the indices of uneven steps or, if there are none, of the first that has drifted."""
        errors = self.steps - self.interval * (self.strides if allows_gaps else 1)
        uneven = np.flatnonzero(np.abs(errors) > _jitter(self.interval))
        drifted = np.flatnonzero(np.abs(np.cumsum(errors)) > self.interval / 2)
        return uneven if len(uneven) else drifted[:1]


def timeline_of(
    times: Times,
    lines: Sequence[int],
    is_missing: NDArray[np.bool_],
    options: SeriesOptions,
    remarks: LoadRemarks,
) -> Timeline:
    """Raises ValueError. `is_missing` marks the rows that have a time but no reading."""
    if len(lines) < 2:
        raise ValueError(f"it has only one reading, on line {lines[0]}")
    times, trial = _best_interpretation(times, options, remarks)
    trial = _without_lost_hours(times, trial, is_missing, lines, remarks)
    _refuse_problems(times, trial, lines, options)
    if trial.date_order:
        remarks.state(f"Dates are read with the {trial.date_order}.")
    if trial.row_order:
        (remarks.warn if trial.row_order == _SORTED else remarks.state)(trial.row_order)
    start = float(trial.clock[0])
    if _are_ends(times, trial):
        remarks.state("Each time is taken as the end of its reading's interval.")
        start -= trial.interval
    day, time_of_day = divmod(start, DAY)
    date = datetime.date.fromordinal(int(day)) if times.days else None
    places = np.cumsum([0, *trial.strides.astype(int).tolist()])
    order = np.full(places[-1] + 1, NO_ROW)
    order[places] = trial.rows
    changes = [ClockChange(int(places[before]), seconds) for before, seconds in trial.changes]
    if times.days_without_year:
        return Timeline(None, time_of_day, trial.interval, changes, order, date_without_year=date)
    return Timeline(date, time_of_day, trial.interval, changes, order)


def _best_interpretation(
    times: Times, options: SeriesOptions, remarks: LoadRemarks
) -> tuple[Times, _Trial]:
    """Dates with no year are used only if they are consecutive. Otherwise they label typical days."""
    if not times.days_without_year:
        return times, _best_trial(times)
    undated = replace(times, days_without_year={})
    dated = replace(times, days=times.days_without_year)
    if times.seconds.max() > DAY:  # the times already run on past 24 h
        dated = replace(dated, seconds=times.seconds % DAY)
    trial, plain = _best_trial(dated), _best_trial(undated)
    if not len(trial.problems(allows_gaps=options.fills_gaps)) or len(plain.problems()):
        return dated, trial
    remarks.warn(
        "The dates have no year and do not follow each other, so they are not used. The rows are "
        "taken as consecutive days."
    )
    return undated, plain


def _best_trial(times: Times) -> _Trial:
    # If two date orders both fit, prefer the one that gives consecutive days.
    return min(
        _trials(times), key=lambda each: (len(each.problems()), each.interval, each.strides.sum())
    )


def _trials(times: Times) -> Iterator[_Trial]:
    rows = np.arange(len(times.seconds))
    for date_order, days in (times.days or {"": np.zeros(len(rows))}).items():
        written = days * DAY + times.seconds
        real = written if times.offsets is None else written - times.offsets
        orders = {_AS_WRITTEN: rows, _REVERSED: rows[::-1]}
        if len(np.unique(real)) == len(rows):
            orders[_SORTED] = np.argsort(real)
        elif times.days and (unpaired := _unpaired(real)) is not None:
            orders[_PAIRED] = unpaired
        for row_order, order in orders.items():
            yield _trial(times, date_order, row_order, order)


def _trial(times: Times, date_order: str, row_order: str, rows: NDArray[np.intp]) -> _Trial:
    days = times.days[date_order][rows] if times.days else np.zeros(len(rows))
    clock = _past_midnight(times.seconds[rows], days, is_dated=bool(times.days))
    interval = _usual_step(np.diff(clock))
    if times.offsets is not None:
        moves = np.diff(times.offsets[rows])
    elif times.days and not times.days_without_year:
        moves = _summer_time(clock, interval)
    else:
        moves = np.zeros(len(rows) - 1)
    changes = [ClockChange(int(n) + 1, float(moves[n])) for n in np.flatnonzero(moves)]
    return _Trial(date_order, row_order, rows, clock, np.diff(clock) - moves, interval, changes)


def _unpaired(written: Floats) -> NDArray[np.intp] | None:
    """Returns the true order of rows that were sorted by clock time across a repeated hour."""
    rows = np.arange(len(written))[:: 1 if written[0] < written[-1] else -1]
    clock = written[rows]
    repeats = np.flatnonzero(np.diff(clock) == 0) + 1
    days = clock[repeats] // DAY
    if (np.diff(clock) < 0).any() or not all(clocks_may_move(day, -1) for day in set(days)):
        return None
    for day in set(days):
        clock[repeats[days == day]] = clock[repeats[days == day]].max() + 1e-3
    return rows[np.argsort(clock, kind="stable")]


def _without_lost_hours(
    times: Times,
    trial: _Trial,
    is_missing: NDArray[np.bool_],
    lines: Sequence[int],
    remarks: LoadRemarks,
) -> _Trial:
    """Drops the empty rows that some files keep for the hour skipped when the clocks go forward."""
    for run in reversed(runs_of(is_missing[trial.rows]) if times.days else []):
        is_an_hour = len(run) * trial.interval == HOUR and len(run) + 2 <= len(trial.rows)
        if is_an_hour and clocks_may_move(trial.clock[run.start] // DAY, 1):
            rest = np.delete(trial.rows, run)
            without = _trial(times, trial.date_order, trial.row_order, rest)
            if ClockChange(run.start, HOUR) in without.changes:
                empty = sorted(lines[row] for row in trial.rows[run.start : run.stop])
                remarks.state(
                    "The hour that is skipped when the clocks go forward has no reading, and is "
                    f"left out: {lines_named(empty)}."
                )
                trial = without
    return trial


def _refuse_problems(
    times: Times, trial: _Trial, lines: Sequence[int], options: SeriesOptions
) -> None:
    fillable = _fillable(times, trial)
    problems = trial.problems(allows_gaps=options.fills_gaps)
    problems = np.union1d(problems, np.flatnonzero((trial.strides > 1) & ~fillable))
    if len(problems):
        cause = _problem(times, trial, int(problems[0]), lines)
        raise ValueError(f"{cause}. {HOW_TO_FILL}" if fillable[problems[0]] else cause)
    total = int(trial.strides.sum()) + 1
    refuse_mostly_missing(total - len(trial.rows), total)
    if options.interval and abs(options.interval - trial.interval) > _jitter(options.interval):
        raise ValueError(
            f"its times are {duration(trial.interval)} apart, but load.interval is "
            f"{duration(options.interval)}; leave that key out"
        )


def _fillable(times: Times, trial: _Trial) -> NDArray[np.bool_]:
    """The steps that are gaps of whole intervals, and not a change of interval or of order."""
    is_whole = np.abs(trial.steps - trial.strides * trial.interval) <= _jitter(trial.interval)
    is_gap: NDArray[np.bool_] = is_whole & (trial.strides > 1)
    if not times.days:  # a row out of order would look like a gap of nearly a day
        is_gap &= trial.steps <= DAY / 2
    for run in runs_of(is_gap):
        if len(run) >= _CHANGE_OF_INTERVAL and np.ptp(trial.strides[run.start : run.stop]) == 0:
            is_gap[run.start : run.stop] = False
    return is_gap


def _past_midnight(seconds: Floats, days: Floats, *, is_dated: bool) -> Floats:
    """Returns the clock times, with a day added wherever they pass midnight without a new date."""
    goes_back = np.diff(seconds, prepend=seconds[0]) < 0
    if days.min() == days.max() and goes_back.mean() <= 0.5:
        run_on: Floats = days * DAY + seconds + DAY * np.cumsum(goes_back)
        # Under one date, more than a day of readings can only be repeats.
        if not is_dated or run_on[-1] - run_on[0] <= DAY:
            return run_on
    is_24_00 = is_dated & goes_back & (seconds == 0) & (np.diff(days, prepend=0) == 0)
    clock: Floats = (days + is_24_00) * DAY + seconds
    return clock


def _usual_step(steps: Floats) -> float:
    forward = np.sort(steps[steps > 0])
    if not len(forward):
        return DAY
    usual = float(forward[(len(forward) - 1) // 2])
    minutes = MINUTE * round(usual / MINUTE)
    is_exact = np.mean(forward == usual) > 0.9
    return minutes if not is_exact and abs(minutes - usual) <= _jitter(usual) else usual


def _jitter(interval: float) -> float:
    """The tolerance on a step: a logger may be seconds late, and 23:59 may stand for 24:00."""
    return min(72, interval / 12)


def _summer_time(clock: Floats, interval: float) -> Floats:
    """How far the clocks moved at each step, where that explains an hour lost or repeated."""
    excess = np.diff(clock) - interval
    moves, last = np.zeros(len(excess)), 0
    for n in np.flatnonzero(np.abs(np.abs(excess) - HOUR) <= _jitter(interval)):
        day, time_of_day = divmod(clock[n] + interval + _jitter(interval), DAY)
        hours = 1 if excess[n] > 0 else -1
        is_in_the_night = time_of_day < (LATEST_HOUR + 0.5) * HOUR
        if hours != last and is_in_the_night and clocks_may_move(day, hours):
            moves[n], last = hours * HOUR, hours
    return moves


def _are_ends(times: Times, trial: _Trial) -> bool:
    """Whether each time marks the end of its interval, as in a day from 01:00 to 24:00."""
    if times.are_ends is not None:
        return times.are_ends
    if (times.seconds == DAY).any() and times.seconds.min() > 0 and times.seconds.max() == DAY:
        return True
    start_and_end = np.array([trial.clock[0] - trial.interval, trial.clock[-1]])
    from_midnight = np.abs((start_and_end + DAY / 2) % DAY - DAY / 2)
    return trial.interval < DAY and bool((from_midnight <= _jitter(trial.interval)).all())


def _problem(times: Times, trial: _Trial, step: int, lines: Sequence[int]) -> str:
    before, row = trial.rows[step : step + 2]
    seconds, interval = float(trial.steps[step]), duration(trial.interval)
    place = f"line {lines[row]}: the time '{times.text(row)}'"
    other = f"'{times.text(before)}' on line {lines[before]}"
    if seconds <= 0:
        cause = f"{place} does not come after {other}. Expected each time once, in order"
    elif abs(seconds - trial.interval) <= _jitter(trial.interval):
        cause = f"{place} has drifted from a regular interval of {interval}"
    else:
        cause = (
            f"{place} is {duration(seconds)} after {other}, but the other readings are {interval} "
            "apart. Expected a reading at every interval, in order"
        )
    if times.days and abs(seconds - trial.interval) == HOUR:
        cause += ". If the clocks changed, write each time with its offset, such as +01:00"
    return cause
