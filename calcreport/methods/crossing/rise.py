"""The temperature rise at the hottest point, by the iteration of 4.2 and 4.3."""

import numpy as np

from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.methods.crossing.intervals import require_stability
from calcreport.methods.crossing.keys import SummationKeys
from calcreport.methods.crossing.profile import Profile, peak_of
from calcreport.methods.crossing.sources import HeatLine, Route
from calcreport.standards.derived import crossing_extensions as beyond
from calcreport.standards.iec60287 import iec60287_3_3 as iec

TOLERANCE = 1e-5  # K
_MOST_WORKED = 3  # sources in a first estimate that is shown in full


class Rise:
    def __init__(self, route: Route, profile: Profile, options: SummationKeys) -> None:
        self.route, self.profile = route, profile
        self.places = route.positions
        self.as_printed = options.summation == "as-printed"
        first = route.lines[0]
        self.is_simple = len(route.lines) == 1 and not first.parallel and not first.cyclic

    def settle(self, sheet: Worksheet, working: dict[Symbol, Symbol] | None = None) -> None:
        """`working` names the derated state that (8) takes in 4.4, from its step c)."""
        self._first_estimate(sheet)
        leaves_current = iec.LEAVES_CURRENT.using(working or {})
        slope = iec.DERATED_SLOPE.using(working or {})

        def one_pass() -> None:
            if sheet.holds(leaves_current):
                sheet.evaluate(slope)
            else:
                sheet.state(iec.Delta_W, 0, "Held at zero, as (8) would be negative")
            require_stability(sheet)
            sheet.evaluate(iec.ATTENUATION)
            if self.is_simple:
                sheet.evaluate(self.route.version(iec.ONE_SOURCE))
            else:
                sheet.state(iec.z_r, self._hottest(sheet), "Found by search along the route")
                self._add_sources(sheet)

        shown = [sheet.ref(each) for each in (iec.Delta_W, iec.gamma, iec.z_r, iec.Delta_theta_0)]
        tolerances = {iec.Delta_theta_0: TOLERANCE}
        sheet.iterate(
            "Temperature rise", one_pass, tolerances, listed=[] if self.is_simple else shown
        )
        if not self.is_simple and self.route.crossing:
            self._state_reading(sheet)

    def _first_estimate(self, sheet: Worksheet) -> None:
        route = self.route
        if self.is_simple:
            sheet.state(iec.z_r, self.places[0], "At the source")
            for symbol in (iec.W_h, iec.L_h, iec.beta):
                sheet.bind(symbol, route.lines[0].sheet.ref(symbol))
            sheet.evaluate(route.version(iec.FIRST_ESTIMATE))
            return
        start = peak_of(self.profile.z, self.profile.unspread, self.places)
        sheet.state(iec.z_r, start, "First estimate: with no longitudinal heat flow")
        sheet.state(iec.k, len(route.lines), "As listed")
        scopes = [line.beside(sheet) for line in route.lines]
        with sheet.quietly():
            for line in route.lines:
                self._distance(line.beside(sheet), line)
        is_shown = len(route.lines) <= _MOST_WORKED
        with sheet.quietly(not is_shown):
            sheet.tabulate(
                "Distances from that point; for a parallel source, its offset",
                ["Source", iec.a_h],
                ([line.title, line.beside(sheet).ref(iec.a_h)] for line in route.lines),
            )
            for symbol in (iec.W_h, iec.L_h, iec.a_h):
                sheet.gather(symbol, (scope.ref(symbol) for scope in scopes))
            estimate = iec.FIRST_ESTIMATE_FOR_SEVERAL.using(route.names)
            value = sheet.evaluate(estimate)
        if not is_shown:
            sheet.state(estimate.target, value, "First estimate, which the passes below replace")

    @staticmethod
    def _distance(sheet: Worksheet, line: HeatLine) -> None:
        if line.parallel:
            sheet.assume(iec.a_h, abs(sheet[iec.x_h]))
        else:
            sheet.evaluate(iec.DISTANCE)

    def _hottest(self, sheet: Worksheet) -> float:
        rise = self.profile.spread(sheet[iec.gamma])
        peak = peak_of(self.profile.z, rise, self.places)
        if not self.as_printed:
            return peak

        def printed_sum(place: float) -> float:
            return self._add_sources(sheet.trial({iec.z_r: place}))

        # The printed sum has a cusp at each source, so its own peak may be at one.
        warm = sorted(self.places, key=lambda place: -np.interp(place, self.profile.z, rise))
        return max([peak, *warm[:_MOST_WORKED]], key=printed_sum)

    def _add_sources(self, sheet: Worksheet) -> float:
        lines = self.route.lines
        nearest_last = sorted(lines, key=lambda line: -self._remoteness(sheet, line))
        worked = list({self._formulas(sheet, line): line for line in nearest_last}.values())
        if has_table := len(worked) < len(lines):
            sheet.say("Each formula is worked for its nearest source, and a table has them all.")
        for line in lines:
            with sheet.quietly(line not in worked):
                self._mutual_resistance(line.beside(sheet), line)
        if has_table:
            sides = [] if self.as_printed else [iec.T_away, iec.T_towards]
            sheet.tabulate(
                "Mutual thermal resistances",
                ["Source", iec.a_h, *sides, iec.T_mh],
                (
                    [
                        line.title,
                        own.ref(iec.a_h),
                        *("–" if line.parallel else own.ref(s) for s in sides),
                        own.ref(iec.T_mh),
                    ]
                    for line in lines
                    for own in [line.beside(sheet)]
                ),
            )
        sheet.gather(iec.T_mh, (line.beside(sheet).ref(iec.T_mh) for line in lines))
        return sheet.evaluate(iec.ALL_SOURCES)

    @staticmethod
    def _formulas(sheet: Worksheet, line: HeatLine) -> object:
        """Equal for sources that are worked alike."""
        return line.cyclic, line.parallel, line.parallel or sheet[iec.z_r] == line[iec.z_h]

    def _remoteness(self, sheet: Worksheet, line: HeatLine) -> float:
        return self.route.clearance(sheet, line) + (
            0 if line.parallel else abs(sheet[iec.z_r] - line[iec.z_h])
        )

    def _mutual_resistance(self, sheet: Worksheet, line: HeatLine) -> None:
        formulas, version = beyond if line.cyclic else iec, self.route.version
        self._distance(sheet, line)
        if line.parallel:
            sheet.evaluate(version(formulas.PARALLEL))
            sheet.interpretation(
                f"For a parallel source the weights of (16) add up to 1, and its offset {iec.x_h:m} "
                "stands for the distance across."
            )
        elif self.as_printed or not sheet[iec.a_h]:
            sheet.evaluate(version(formulas.AWAY.giving(iec.T_mh)))
        else:
            sheet.evaluate(*(version(e) for e in (formulas.AWAY, formulas.TOWARDS, iec.BOTH_SIDES)))
            return
        for side in (iec.T_away, iec.T_towards):
            sheet.assume(side, sheet[iec.T_mh])

    def _state_reading(self, sheet: Worksheet) -> None:
        if self.as_printed:
            sheet.warn(
                "Equation (16) is taken as printed, which sums only the side of the route that "
                "leads away from each source. That understates the temperature rise.",
                kind="one-sided-sum",
            )
        else:
            sheet.interpretation(
                "As printed, Equation (16) sums only the side of the route that leads away from a "
                "source, which errs on the unsafe side. The heat balance needs both sides, so "
                f"{iec.T_mh:m} is their mean. That gives the totals of Annex A."
            )
        sheet.interpretation(
            "The hottest point is searched for along the route. It need not lie at a source."
        )
