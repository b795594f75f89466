"""The undisturbed ground at the cables' depth, as it follows the seasons at its surface."""

import datetime
from collections.abc import Sequence

import numpy as np

from calcreport.case.loads.record import Calendar
from calcreport.engine.arrays import Array
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.medium_keys import Seasons
from calcreport.reading.series.model import DAY
from calcreport.solvers.circuit import Circuit
from calcreport.standards import common as q
from calcreport.standards.derived import history
from calcreport.standards.iec60287.iec60287_1_1 import theta_g
from calcreport.standards.iec60287.iec60287_2_1 import L

_MISSED = 0.5  # K, by which a record may miss the warmest ground without a warning


class GroundTemperature:
    """With seasons, the steady state is worked in the warmest ground that any circuit has.

    `values` has a row for each circuit, and a column for each step, or one for all.
    """

    def __init__(
        self,
        sheet: Worksheet,
        circuits: Sequence[Circuit],
        seasons: Seasons | None = None,
        calendar: Calendar | None = None,
    ) -> None:
        self.sheet = sheet
        self._times: Array | None = None  # since the surface was warmest
        if seasons:
            self._describe(seasons, min(circuits, key=lambda each: each.sheet[L]))
        self.values: Array = np.full((len(circuits), 1), sheet[q.theta_a])
        if seasons and calendar and calendar.start:
            self._follow(seasons, circuits, calendar.start, calendar.ends)
        elif seasons:
            sheet.warn(
                "The load has no dates, so the ground is held at its warmest throughout.",
                "Give load.start.",
                kind="load-without-dates",
            )

    def work(self, sheet: Worksheet, step: int) -> None:
        """Let θ_a be that at the end of a step, in a scope of a circuit."""
        if self._times is not None:
            reason = f"Since midday of day {self.sheet.shown(history.N_y)} of the year"
            sheet.state(history.t_y, self._times[step] % history.YEAR, reason)
            sheet.evaluate(history.SEASONAL)
            sheet.bind(q.theta_a, history.SEASONAL.target)

    def _describe(self, seasons: Seasons, shallowest: Circuit) -> None:
        sheet = self.sheet
        sheet.group("Soil")
        sheet.give_any((history.A_y, seasons.amplitude), (history.N_y, seasons.warmest_day))
        sheet.identity.descriptions[q.theta_a] = history.theta_y.description
        sheet.bind(history.theta_y, q.theta_a)
        with sheet.supporting(), sheet.section("The seasons"):
            sheet.evaluate(history.DAMPING_DEPTH)
            warmest = sheet.scope("warmest")
            warmest.bind(L, shallowest.sheet.ref(L))
            warmest.evaluate(history.WARMEST)
        for symbol in (q.theta_a, theta_g):
            sheet.bind(symbol, warmest.ref(history.WARMEST.target))
        sheet.summarise(
            "Seasons", f"The ground at the cables' depth reaches {sheet.shown(q.theta_a)}"
        )
        sheet.assumption(
            "The ground's surface follows a sine wave through the year, which reaches the cables "
            "late and damped, as in uniform soil. The continuous rating is for the warmest ground."
        )

    def _follow(
        self, seasons: Seasons, circuits: Sequence[Circuit], start: datetime.datetime, ends: Array
    ) -> None:
        since_new_year = (start - datetime.datetime(start.year, 1, 1)).total_seconds()
        self._times = since_new_year - (seasons.warmest_day.value - 0.5) * DAY + ends
        self.values = np.array(
            [history.SEASONAL.over({**c.sheet.values, history.t_y: self._times}) for c in circuits]
        )
        if self.values.max() < self.sheet[q.theta_a] - _MISSED:
            self.sheet.warn(
                "The record does not include the time when the ground is warmest, at "
                f"{self.sheet.shown(q.theta_a)}. The result holds only for its own part of the year.",
                kind="record-misses-warmest",
            )
