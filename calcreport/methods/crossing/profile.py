"""The temperature rise along the route, by Annex B in a stable form, and its hottest point.

Run forwards as printed, Annex B's A_m grows without bound. Here the part that comes from each
direction is summed from that far end, so both only ever decay.
"""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from calcreport.engine.arrays import Array
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.methods.crossing.sources import Route
from calcreport.standards.iec60287 import iec60287_3_3 as iec

_FINEST = 1 / 50  # of the least clearance, at a source
_GROWTH = 1.03  # from one interval to the next
_REACH = 2000.0  # m beyond the outer sources


def graded_grid(sheet: Worksheet, route: Route) -> Array:
    """Points that are close together at each source, and further apart away from it."""
    finest = min(0.01, _FINEST * min(route.clearance(sheet, line) for line in route.lines))

    def outwards(length: float) -> Array:
        count = math.ceil(math.log1p(length * (_GROWTH - 1) / finest) / math.log(_GROWTH))
        points = np.expm1(math.log(_GROWTH) * np.arange(count + 1))
        return np.asarray(points * length / points[-1])

    places = route.positions
    places = [
        z
        for z, before in zip(places, [-math.inf, *places], strict=False)
        if z - before > finest / 4
    ]
    parts = [places[0] - outwards(_REACH)[::-1]]
    for start, end in itertools.pairwise(places):
        half = outwards((end - start) / 2)
        parts += [start + half[1:], end - half[-2::-1]]
    return np.concatenate([*parts, places[-1] + outwards(_REACH)[1:]])


@dataclass
class Profile:
    z: Array
    unspread: Array  # with no longitudinal heat flow
    _between: Array  # the same, in the middle of each interval

    @classmethod
    def of(cls, sheet: Worksheet, route: Route) -> "Profile":
        z = graded_grid(sheet, route)
        return cls(z, route.rise(sheet, z), route.rise(sheet, (z[:-1] + z[1:]) / 2))

    def spread(self, gamma: float) -> Array:
        """The rise with longitudinal heat flow."""
        values = {iec.gamma: gamma, iec.Delta_z: np.diff(self.z)}
        decay = iec.DECAY.over(values)
        gained = iec.CARRIED.over(
            values | {iec.carried_before: 0.0, iec.Delta_theta_uh: self._between}
        )
        steps = list(zip(decay.tolist(), gained.tolist(), strict=True))
        from_left, from_right = (
            list(
                itertools.accumulate(run, lambda part, step: part * step[0] + step[1], initial=end)
            )
            for run, end in (
                (steps, float(self.unspread[0])),
                (steps[::-1], float(self.unspread[-1])),
            )
        )
        ends = {iec.from_left: np.array(from_left), iec.from_right: np.array(from_right[::-1])}
        return np.asarray(iec.SPREAD.over(ends))


def peak_of(z: Array, rise: Array, places: list[float]) -> float:
    """Where a curve is highest: between its points, or at a source if that is as good."""
    n = int(np.argmax(np.round(rise, 9)))
    if n in (0, len(z) - 1) or np.ptp(rise) < 1e-9:
        return places[0]
    curve, slope, _ = np.polyfit(z[n - 1 : n + 2] - z[n], rise[n - 1 : n + 2] - rise[n], 2)
    peak = float(z[n] - slope / (2 * curve)) if curve < 0 else float(z[n])
    nearest = min(places, key=lambda place: abs(place - peak))
    return nearest if abs(nearest - peak) < 1e-4 else round(peak, 5) + 0.0
