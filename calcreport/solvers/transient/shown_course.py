"""What is shown of the temperatures under a record: plots, hours above a level, and a table to save."""

import datetime
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from calcreport.case.loads.record import Calendar
from calcreport.engine.arrays import Array
from calcreport.engine.trace.entries import SavedColumn
from calcreport.engine.trace.figures import Curve, Mark, Plot
from calcreport.engine.units.amounts import axis_title, measured
from calcreport.reading.series.model import DAY, HOUR, day_and_month
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.transient.history import Course, History
from calcreport.standards import common as q
from calcreport.standards.derived.history import t_above

_BANDS = 400  # across a plot, each of which keeps only its lowest and its highest value
_MOST_CIRCUITS = 4  # in a plot
_MOST_TICKS = 8
_CROWDED, _CRESTS = 21, 75  # days, past which several circuits show only so many highest values
_BEFORE_PEAK, _AFTER_PEAK = 5 * DAY, 2 * DAY


class ShownCourse:
    def __init__(self, history: History, course: Course, calendar: Calendar) -> None:
        self.history, self.course, self.calendar = history, course, calendar
        self.circuits = list(history.site.site.circuits)

    def conductor(self, circuit: Circuit) -> Array:
        """The temperature of its hottest conductor at the start, and at the end of each step."""
        own = [p for p, cable in enumerate(self.history.cables) if cable.circuit is circuit]
        ends = np.max([self.course.temperatures[p][0] for p in own], axis=0)
        before = self.history.before
        return np.insert(ends, 0, max(map(before.peak, own)) if before else ends[-1])

    def hours_above(self, circuit: Circuit, level: float) -> float:
        """The temperature is taken to change evenly through each step."""
        temperatures = self.conductor(circuit)
        low, high = (f(temperatures[:-1], temperatures[1:]) for f in (np.minimum, np.maximum))
        shares = np.clip((high - level) / np.maximum(high - low, 1e-9), 0, 1)
        return float(shares.sum()) * self.calendar.step / HOUR

    def plots(self, governing: int, when: str) -> Iterator[Plot]:
        calendar, peak = self.calendar, self.course.peak_step(governing)
        yield from self._plots(governing, 0, calendar.count, when)
        if calendar.count * calendar.step > 3 * (_BEFORE_PEAK + _AFTER_PEAK):
            first = max(peak - round(_BEFORE_PEAK / calendar.step), 0)
            last = min(peak + round(_AFTER_PEAK / calendar.step), calendar.count)
            yield from self._plots(governing, first, last, f"{when}, in the days round the peak")

    def columns(self) -> Iterator[SavedColumn]:
        """A row for each interval of the readings."""
        calendar, split = self.calendar, self.calendar.split
        ends = calendar.ends[split - 1 :: split]
        if calendar.start:
            starts = calendar.by_the_clock(ends - calendar.interval)
            yield SavedColumn("Start of the interval", None, starts)
        yield SavedColumn("Time at its end", t_above.unit, ends)
        for n, circuit in enumerate(self.circuits):
            whose = f"{circuit.installed.title}: " if circuit.label else ""
            for title, units, values in (
                ("Current", q.I.unit, self._current(n)),
                ("Undisturbed ground", q.theta.unit, self._ground(n)),
                ("Hottest conductor at the end", q.theta.unit, self.conductor(circuit)[1:]),
            ):
                yield SavedColumn(whose + title, units, values[split - 1 :: split])

    def _current(self, n: int) -> Array:
        return np.asarray(self.course.peaks[n] * self.history.loading.shapes[n])

    def _ground(self, n: int) -> Array:
        return np.broadcast_to(self.history.loading.ground[n], self.calendar.count)

    def _plots(self, governing: int, first: int, last: int, when: str) -> Iterator[Plot]:
        calendar, hottest = self.calendar, self.history.cables[governing].circuit
        others = sorted(self.circuits, key=lambda c: (c is not hottest, -self.conductor(c).max()))
        size, name = (HOUR, "h") if calendar.count * calendar.step <= 3 * DAY else (DAY, "days")
        times = np.arange(first, last + 1) * calendar.step / size
        loads, temperatures = [], []
        span, width = (last - first) * calendar.step / DAY, 0
        if len(others) > 1 and span > _CROWDED:  # their swings would hide each other
            days = math.ceil(span / _CRESTS)
            width = round(days * DAY / calendar.step)
            when += (
                f", as the highest of every {days} days" if days > 1 else ", as each day's highest"
            )
        for circuit in others[:_MOST_CIRCUITS]:
            amperes = self._current(self.circuits.index(circuit))[first:last]
            stairs = np.repeat(times, 2)[1:-1], np.repeat(amperes, 2)
            loads.append(_curve(circuit.title, *stairs, 2 * width))
            title = circuit.title if circuit.label else "Conductor"
            temperatures.append(
                _curve(title, times, self.conductor(circuit)[first : last + 1], width)
            )
        if self.history.loading.ground.shape[1] > 1:
            ground = self._ground(self.circuits.index(hottest))[first:last]
            temperatures.append(_curve("Undisturbed ground", times[1:], ground))
        peak, limit = self.course.peak(governing), hottest.sheet[q.theta_max]
        at = calendar.ends[self.course.peak_step(governing)] / size
        marks = [Mark(f"Limit, {hottest.sheet.shown(q.theta_max)}", None, limit)]
        marks.append(Mark(f"Peak, {measured(peak, q.theta.unit)}", float(at), peak))
        if len(self.circuits) > _MOST_CIRCUITS:
            when += f", in the {_MOST_CIRCUITS} hottest circuits"
        plot = Plot("", f"Time from the start ({name})", "", [], x_step=6 if size == HOUR else None)
        if size == DAY and calendar.start:
            plot = replace(
                plot,
                x_label="Date",
                x_ticks=_dates(calendar.start, times[0], times[-1], calendar.has_year),
            )
        elif size == DAY:
            plot = replace(
                plot, x_ticks=[(day, str(day)) for day in _round_days(times[0], times[-1])]
            )
        current, temperature = (
            axis_title("Current", q.I.unit),
            axis_title("Temperature", q.theta.unit),
        )
        yield replace(
            plot, caption=f"Current {when}", y_label=current, curves=loads, from_zero=True
        )
        caption = f"Temperature of the hottest conductor {when}"
        yield replace(plot, caption=caption, y_label=temperature, curves=temperatures, marks=marks)


def _curve(label: str, x: Array, y: Array, crests: int = 0) -> Curve:
    """However long, it keeps its ends and the extremes of each band, and so looks the same.

    With `crests`, it keeps only the highest of every so many points.
    """
    if crests or len(x) > 4 * _BANDS:
        bands = np.array_split(np.arange(len(x)), max(len(x) // crests, 1) if crests else _BANDS)
        kept = [band[y[band].argmax()] for band in bands]
        if not crests:
            kept = sorted({0, len(x) - 1, *kept, *(band[y[band].argmin()] for band in bands)})
        x, y = x[kept], y[kept]
    return Curve(label, x.tolist(), y.tolist())


def _round_days(first: float, last: float) -> range:
    steps = (1, 2, 5, 10, 20, 50, 100, 200, 500)
    step = next(each for each in steps if (last - first) / each <= _MOST_TICKS)
    return range(math.ceil(first / step) * step, math.floor(last) + 1, step)


def _dates(
    start: datetime.datetime, first: float, last: float, has_year: bool
) -> Sequence[tuple[float, str]]:
    """Round dates between two days from the start: days, months or years."""
    midnight = datetime.datetime.combine(start.date(), datetime.time())
    every = (midnight + datetime.timedelta(days=n) for n in range(int(first), int(last) + 2))
    days = {day: (day - start) / datetime.timedelta(days=1) for day in every}
    dates = [day for day, time in days.items() if first <= time <= last]
    form = "%Y-%m-%d"
    if last - first > 100:
        dates, form = [day for day in dates if day.day == 1], "%Y-%m"
    if last - first > 1100:
        dates, form = [day for day in dates if day.month == 1], "%Y"
    return [
        (days[day], f"{day:{form}}" if has_year else day_and_month(day))
        for day in dates[:: math.ceil(len(dates) / _MOST_TICKS)]
    ]
