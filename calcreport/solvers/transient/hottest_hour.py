"""The losses that go into the cyclic factor: as given, as assumed, or of the worst day's worst hour."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from calcreport.case.loads.load import ORDINATES, Day, Load
from calcreport.engine.errors import refuse
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.prose import amount
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.standards import iec60853_3 as iec
from calcreport.standards import neher_mcgrath

FACTOR = (iec.RECENT, iec.EARLIER, iec.FACTOR)
Peak = Callable[[Worksheet], float]
"""Works the permissible peak current from the factor M on a sheet."""
Instant = tuple[Day, int]  # the end of an hour


@dataclass
class Ordinates:
    """The six losses before the hottest instant, as the case gives them."""

    load: Load

    def give(self, sheet: Worksheet, peak: Peak) -> None:
        sheet.group("Load")
        mean, losses = sheet.give(iec.mu, self.load.loss_load_factor), []
        for i, given in enumerate(self.load.loss_ordinates or ()):
            ordinate = iec.Y.at(i, f"Loss from {i} to {i + 1} h before the hottest instant")
            losses.append(sheet.give(ordinate, given))
            sheet.bind(iec.Y.at(i), ordinate)
        factor = _factor(sheet, losses)
        if factor > 1.005 * (flat := _factor(sheet, [mean] * ORDINATES)):
            raise refuse(
                ("load", "loss_ordinates"),
                f"these give M = {amount(factor)}, but M cannot exceed 1/√μ = {amount(flat)}: the "
                "conductor is never hottest after hours of less than the mean loss. Give the six "
                "hours that end at the hottest instant, or the day as load.hourly",
            )
        if not sum(losses) - 0.02 <= 24 * mean <= sum(losses) + 18.02:
            sheet.warn(
                f"No daily cycle has these six ordinates and a loss-load factor of {amount(mean)}.",
                kind="impossible-ordinates",
            )
        earlier = (losses[back:] + [mean] * back for back in range(1, ORDINATES))
        if (other := _factor(sheet, losses[::-1])) < 0.998 * factor:
            sheet.warn(
                "The loss ordinates look as if they are in time order, but the first must be the "
                f"latest hour. The other way round, {iec.M:m} would be {amount(other)} and not "
                f"{amount(factor)}.",
                kind="ordinates-in-time-order",
            )
        elif (other := min(_factor(sheet, each) for each in earlier)) < 0.99 * factor:
            sheet.warn(
                "The loss ordinates do not end at the hottest instant. At an earlier hour, "
                f"{iec.M:m} would be about {amount(other)} and not {amount(factor)}.",
                kind="ordinates-end-early",
            )

    def shape(self, sheet: Worksheet) -> tuple[list[float], int]:
        """The losses in time order, and the index of the hottest."""
        return [sheet[iec.Y.at(i)] for i in reversed(range(ORDINATES))], ORDINATES - 1


class SixHoursAtPeak(Ordinates):
    """For a load of no known shape. No day of the same μ has higher ordinates."""

    def give(self, sheet: Worksheet, peak: Peak) -> None:
        sheet.group("Load")
        if self.load.load_factor:
            sheet.give(neher_mcgrath.LF, self.load.load_factor)
            sheet.evaluate(neher_mcgrath.LOSS_LOAD_FACTOR)
        else:
            sheet.give(iec.mu, self.load.loss_load_factor)
        if not sheet.holds(iec.HOLDS_SIX_HOURS):
            self._raise_mean_loss(sheet)
        sheet.state(iec.Y_peak, 1, "Assumed, as the shape of the load is not known")
        for i in range(ORDINATES):
            sheet.bind(iec.Y.at(i), iec.Y_peak)
        sheet.conclude(
            "The shape of the load is not known. It is taken to stay at its peak for six hours, "
            f"with a loss-load factor of {amount(sheet[iec.mu])}."
        )
        if sheet.recording and sheet[iec.mu] < 1:
            self._state_margin(sheet)

    def _raise_mean_loss(self, sheet: Worksheet) -> None:
        low = amount(sheet[iec.mu])
        sheet.decide(iec.HOLDS_SIX_HOURS, "", "It cannot, so the loss-load factor is raised.")
        sheet.warn(
            f"A loss-load factor of {low} is too low for six hours at the peak. It is raised to "
            f"{amount(sheet.evaluate(iec.SIX_HOURS_ALONE))}, which is on the safe side.",
            "For a higher rating, give the day as load.hourly.",
            kind="loss-load-factor-raised",
        )

    def _state_margin(self, sheet: Worksheet) -> None:
        sheet.interpretation(
            "Six hours at the peak give the lowest cyclic factor that the standard's method gives "
            "for any daily cycle of the same loss-load factor."
        )
        if (given := self.load.load_factor) and given.value > sheet[iec.mu]:
            on_and_off = sheet.trial({iec.mu: given.value}).evaluate(*FACTOR)
            sheet.interpretation(
                "The relation between the load factor and the loss-load factor is empirical, and is "
                "not part of IEC 60853. A load that is either at its peak or off has a loss-load "
                f"factor as high as its load factor. {iec.M:m} would then be {amount(on_and_off)}."
            )


class DailyCycles:
    """Whole days. Each is taken to repeat, at its own share of the highest hourly load of all."""

    def __init__(self, load: Load, dries: bool) -> None:
        self.load, self.days, self.dries = load, load.days(), dries
        self.highest = max(max(day.hourly) for day in self.days)
        self.hottest: Instant = self.days[0], 0

    def give(self, sheet: Worksheet, peak: Peak) -> None:
        self.load.describe(sheet)
        least, (day, hour) = self._least(sheet, self._contenders, peak)
        self.hottest = day, hour
        for symbol, value in _losses(tuple(day.hourly), self.highest).items():
            sheet.assume(symbol, value)
        if sheet.recording:
            self._tabulate(sheet, peak)
        sheet.evaluate(iec.LOSS_LOAD_FACTOR)
        _end_at(sheet, hour)
        sheet.say(
            f"{iec.Y.at(0):m} is the loss of hour {hour}, {iec.Y.at(1):m} that of the hour before, "
            "and so on."
        )
        sheet.interpretation(
            "The hottest hour is found by trying all 24, and keeping the smallest peak current."
        )
        if len(self.days) > 1:
            self._state_worst_day(sheet, least, peak)

    def shape(self, sheet: Worksheet) -> tuple[list[float], int]:
        return [sheet[iec.y.at(hour)] for hour in range(24)], self.hottest[1]

    @cached_property
    def _contenders(self) -> list[Instant]:
        return _not_outdone([(day, hour) for day in self.days for hour in range(24)])

    @cached_property
    def _across_midnight(self) -> list[Instant]:
        """The same for every other run of 24 hours."""
        hours = [load for day in self.days for load in day.hourly]
        runs = (Day("", hours[start : start + 24]) for start in range(len(hours) - 23))
        return _not_outdone([(run, 23) for run in runs])

    def _least(
        self, sheet: Worksheet, instants: Sequence[Instant], peak: Peak
    ) -> tuple[float, Instant]:
        trials = [self._trial(sheet, *instant) for instant in instants]
        chosen: Sequence[int] = range(len(trials))
        if not self.dries:  # the peak then depends on the load through these two alone
            chosen = _front(np.array([(-trial[iec.M], trial[iec.mu]) for trial in trials]))
        least, n = min((round(peak(trials[n]), 9), n) for n in chosen)
        return least, instants[n]

    def _trial(self, sheet: Worksheet, day: Day, hour: int) -> Worksheet:
        trial = sheet.trial(_losses(tuple(day.hourly), self.highest))
        _end_at(trial, hour)
        trial.evaluate(*FACTOR)
        return trial

    def _tabulate(self, sheet: Worksheet, peak: Peak) -> None:
        day, hottest = self.hottest
        trials = [self._trial(sheet, day, hour) for hour in range(24)]
        sheet.tabulate(
            (f"The load of {day.label}" if day.label else "The day's load")
            + f". {iec.y:m} = ({iec.I_hour:m}/{iec.I_peak:m})², with {iec.I_peak:m} = "
            f"{amount(self.highest)}. {iec.M:m} and the peak current are those that bring the "
            "conductor to its limit at the end of that hour",
            ["Hour", "From", iec.I_hour, iec.y, iec.M, f"Peak\n{amount('', 'A')}", ""],
            (
                [h, f"{h:02}:00", day.hourly[h], iec.y.at(h), trial[iec.M], peak(trial), mark]
                for h, trial in enumerate(trials)
                for mark in ["hottest" if h == hottest else ""]
            ),
        )

    def _state_worst_day(self, sheet: Worksheet, least: float, peak: Peak) -> None:
        sheet.interpretation(
            f"Each of the {len(self.days)} days is taken to repeat, at its own share of the highest "
            "hourly load of all. The rating is that highest load, and the worst day decides it."
        )
        sheet.conclude(f"Of the {len(self.days)} days, {self.hottest[0].label} governs.")
        across, _ = self._least(sheet, self._across_midnight, peak)
        if across < 0.99 * least:
            sheet.warn(
                "The heaviest 24 hours of the load run across midnight. Taken as the daily cycle, "
                f"they allow a peak of only {amount(across, 'A')}.",
                kind="peak-across-midnight",
            )


def losses_of(load: Load, dries: bool) -> Ordinates | DailyCycles:
    if load.has_days:
        return DailyCycles(load, dries)
    return Ordinates(load) if load.loss_ordinates else SixHoursAtPeak(load)


@lru_cache(maxsize=1024)
def _losses(hourly: tuple[float, ...], highest: float) -> dict[Symbol, float]:
    """A day's y_0 to y_23, and its μ."""
    losses = {
        iec.y.at(hour): iec.HOURLY_LOSS.value({iec.I_hour: load, iec.I_peak: highest})
        for hour, load in enumerate(hourly)
    }
    return losses | {iec.mu: iec.LOSS_LOAD_FACTOR.value(losses)}


def _factor(sheet: Worksheet, losses: Sequence[float]) -> float:
    return sheet.trial({iec.Y.at(i): loss for i, loss in enumerate(losses)}).evaluate(*FACTOR)


def _end_at(sheet: Worksheet, hour: int) -> None:
    for i in range(ORDINATES):
        sheet.bind(iec.Y.at(i), iec.y.at((hour - i) % 24))


def _not_outdone(instants: list[Instant]) -> list[Instant]:
    """An instant cannot be the hottest if another has more load in every hour, and on the whole."""
    loads = np.array([day.hourly for day, _ in instants])
    loads /= loads.max()
    hours = (np.array([hour for _, hour in instants])[:, None] - np.arange(ORDINATES)) % 24
    recent = np.take_along_axis(loads, hours, axis=1)
    return [instants[n] for n in _front(np.column_stack([recent, (loads**2).sum(axis=1)]))]


def _front(rows: NDArray[np.float64]) -> list[int]:
    """The rows that no other matches or exceeds in every column. Of equal rows, the first."""
    left, front = np.argsort(-rows.sum(axis=1), kind="stable"), []
    while len(left):
        front.append(int(left[0]))
        left = left[(rows[left] > rows[left[0]]).any(axis=1)]
    return sorted(front)
