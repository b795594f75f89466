"""An emergency by the layered response: a short record of constant load, after a steady preload."""

import numpy as np

from calcreport.engine.arrays import Array
from calcreport.engine.errors import CalculationError
from calcreport.engine.prose import amount
from calcreport.engine.trace.figures import Curve, Mark, Plot
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import axis_title, column_title, measured
from calcreport.installation.model import Installation
from calcreport.methods.emergency.keys import EmergencyCase
from calcreport.methods.emergency.table import tabulate_ratings
from calcreport.methods.shared.ladders import LadderSolver
from calcreport.reading.series.model import HOUR, MINUTE
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.transient.history import Course, History, Runaway, SteppedLoad
from calcreport.solvers.transient.proof import prove_peak
from calcreport.standards import common as q
from calcreport.standards import iec60853_2 as iec
from calcreport.standards.derived import history as h

STEPS = 60
_MOST_CURVES = 4
_SUBJECT = "emergency rating"


def calculate(
    sheet: Worksheet, installation: Installation, case: EmergencyCase
) -> dict[Circuit, Worksheet]:
    """Returns, for each rated circuit, the scope that holds its rating and its preload."""
    answer = _Answer(LadderOverload(sheet, installation, case))
    answer.give()
    return {circuit: answer.own[circuit] for circuit in answer.overload.rated}


def check_preload(sheet: Worksheet, circuit: Circuit) -> None:
    """A preload is a continuous load, so the continuous limit applies to it."""
    name = f"initial_temperature_{circuit.installed.number}".removesuffix("_0")
    within = q.WITHIN_LIMIT.using({q.theta: iec.theta_i})
    sheet.check(within, "The conductor is within its continuous limit before the emergency", name)


class LadderOverload:
    """The circuits with no operating current are `rated`.

    The emergency limit is for those, and for any other whose current rises.
    """

    def __init__(self, sheet: Worksheet, installation: Installation, case: EmergencyCase) -> None:
        self.sheet, self.case, keys = sheet, case, case.emergency
        self.working = working = LadderSolver(sheet, installation)
        self.circuits = working.circuits
        self.rated = [each for each in self.circuits if not each.installed.operating_current]
        sheet.group("Emergency")
        sheet.give(iec.t, keys.duration)
        sheet.give_any((iec.theta_em, keys.max_temperature))
        preloads = [case.preload_of(each.installed) for each in self.circuits]
        if is_shared := any(each is keys.preload for each in preloads if each):
            sheet.give(iec.I_1, keys.preload)
        after = f", after {keys.preload.typed}" if is_shared and keys.preload else ""
        sheet.summarise("Emergency", keys.duration.typed + after)
        for circuit, preload in zip(self.circuits, preloads, strict=True):
            own = None if preload is keys.preload else preload
            working.take_loads(
                circuit, (q.I_op, circuit.installed.operating_current), (iec.I_1, own)
            )
            if preload is None:
                circuit.sheet.bind(iec.I_1, q.I_op)
        working.settle([c for c, before in zip(self.circuits, preloads, strict=True) if not before])
        self.preloads = np.array([each.sheet[iec.I_1] for each in self.circuits])
        self.currents = np.array(
            [
                working.steady_current(c) if c in self.rated else c.sheet[q.I_op]
                for c in self.circuits
            ]
        )
        for circuit, current, before in zip(
            self.circuits, self.currents, self.preloads, strict=True
        ):
            if not (keys.max_temperature and (circuit in self.rated or current > before)):
                circuit.sheet.bind(iec.theta_em, q.theta_max)
        self.limits = np.array([each.sheet[iec.theta_em] for each in self.circuits])

    def history(self, duration: float, preloads: Array) -> History:
        count = len(self.circuits)
        ground = np.full((count, 1), self.sheet[q.theta_a])
        loading = SteppedLoad(duration / STEPS, np.ones((count, STEPS)), ground, preloads)
        return self.working.history(loading, self.limits, _SUBJECT)

    def at_limit(self, history: History) -> Course:
        """With the rated circuits at their ratings, or else with every current multiplied."""
        if not self.currents.any():
            raise CalculationError(
                "Every operating_current is zero; leave one out to have it rated"
            )
        if self.rated:
            course = history.at_own_limits(self.currents, self.rated, self.limits)
        else:
            course = history.multiplied(self.currents, self.circuits, self.limits)
        self.working.refuse_no_current(course, self.rated)
        return course

    def rating(self, duration: float, preload: float) -> float:
        """Of the only circuit."""
        return float(self.at_limit(self.history(duration, np.array([preload]))).peaks[0])

    def least_rating(self, duration: float, share: float | None) -> float:
        """With the rated circuits at a share of their continuous ratings before, if one is given."""
        is_rated, preloads = np.array([each in self.rated for each in self.circuits]), self.preloads
        if share is not None:
            preloads = np.where(is_rated, share * self.currents, preloads)
        return float(self.at_limit(self.history(duration, preloads)).peaks[is_rated].min())


class _Answer:
    """`course` is at the ratings, or at the given currents if no circuit is rated."""

    def __init__(self, overload: LadderOverload) -> None:
        self.overload, self.sheet, self.working = overload, overload.sheet, overload.working
        self.circuits, self.is_listed = overload.circuits, bool(overload.case.circuits)
        self.history = overload.history(self.sheet[iec.t], overload.preloads)
        self.course = self.at_limit = overload.at_limit(self.history)
        self.own = {circuit: circuit.sheet.scope("emergency") for circuit in self.circuits}
        if not overload.rated:
            try:
                self.course = self.history.at(overload.currents)
            except Runaway:
                raise CalculationError(
                    "At the given currents there is thermal runaway within the emergency"
                ) from None
        self.governing = self.working.governing(self.course, overload.limits)

    def give(self) -> None:
        sheet, cable = self.sheet, self.history.cables[self.governing]
        self.working.show_response(self.governing)
        with sheet.section("Emergency rating" if self.overload.rated else "Temperatures"):
            self.working.say_how_it_settled(sheet, self.history, self.course)
            self._state()
        if sheet.recording:
            with (own := cable.circuit.sheet.scope("proof")).section("Proof of the peak"):
                own.say(f"{cable.title} is nearest its limit.")
                prove_peak(own, self.history, self.course, self.governing, 1)
        self._publish()
        self._warn_of_high_preloads()
        if sheet.recording:
            self._show()
        self.working.finish(self.history, self.course, "in the emergency")

    def _state(self) -> None:
        overload, before = self.overload, self.history.before
        assert before
        if not overload.rated:
            scale = self.at_limit.peaks.max() / overload.currents.max()
            self.sheet.state(q.k_scale, scale, "Solved so that one limit is just reached")
        for n, (circuit, own) in enumerate(self.own.items()):
            if circuit in overload.rated:
                reason = "Solved so that the hottest conductor just reaches its limit"
                own.state(q.I_rated, self.course.peaks[n], reason)
            elif circuit.installed.design_current:
                own.evaluate(h.SCALED_PEAK.using({h.I_peak: q.I_op}))
            start = before.peak(self.working.hottest(before, circuit))
            peak = self.course.peak(self.working.hottest(self.course, circuit))
            own.state(iec.theta_i, start, "The steady state at the preload")
            own.state(h.theta_peak, max(start, peak), "The highest of the sums")

    def _publish(self) -> None:
        overload, own = self.overload, self.own
        hottest = own[self.history.cables[self.governing].circuit]
        if overload.rated:
            least = min(overload.rated, key=lambda circuit: round(own[circuit][q.I_rated], 3))
            whose = f": {least.installed.title}" if self.is_listed else ""
            time = overload.case.emergency.duration
            own[least].result("rating", q.I_rated, f"Permissible current for {time.typed}{whose}")
            steady = self.working.state.duties[least]
            steady.result("steady_rating", q.I, f"Continuous rating{whose}")
            with self.sheet.section("Permissible power"):
                least.publish_power(own[least])
        else:
            self.sheet.result("scale_factor", q.k_scale)
        hottest.result("initial_temperature", iec.theta_i, is_tabulated=self.is_listed)
        described = "Highest conductor temperature in the emergency"
        hottest.result("final_temperature", h.theta_peak, described, is_tabulated=self.is_listed)
        for circuit in self.circuits if self.is_listed else ():
            results = [("initial_temperature", iec.theta_i), ("final_temperature", h.theta_peak)]
            if circuit in overload.rated:
                results.insert(0, ("rating", q.I_rated))
            for name, symbol in results:
                described = f"{symbol.description}: {circuit.installed.title}"
                name = f"{name}_{circuit.installed.number}"
                own[circuit].result(name, symbol, described, is_tabulated=True)
        for circuit in self.circuits:
            if not overload.rated:
                within = h.WITHIN_LIMIT.using({q.theta_max: iec.theta_em})
                name = f"final_temperature_{circuit.installed.number}"
                own[circuit].check(within, "The conductor stays within its limit", name)
            circuit.check_design_current(own[circuit])

    def _warn_of_high_preloads(self) -> None:
        for circuit, own in self.own.items():
            if own[iec.theta_i] > own[q.theta_max] + 0.01:
                own.warn(
                    f"The preload takes the conductor to {own.shown(iec.theta_i)}, past its "
                    f"continuous limit of {own.shown(q.theta_max)}.",
                    kind="preload-above-rating",
                )
                check_preload(own, circuit)

    def _show(self) -> None:
        sheet, rated = self.sheet, self.overload.rated
        sheet.trace.method.append(
            "The cables have carried steady currents for a long time. The rating is the constant "
            "current that then brings the hottest conductor to its limit within the time."
        )
        if self.is_listed:
            self._tabulate_circuits()
            title = self.history.cables[self.governing].circuit.installed.title
            sheet.conclude(
                "The ratings are permissible at the same time."
                if len(rated) > 1
                else f"{title} governs."
            )
        else:
            sheet.conclude(
                f"After a steady {sheet.shown(iec.I_1)}, up to a conductor temperature of "
                f"{sheet.shown(iec.theta_em)}, by the layered response."
            )
        with sheet.exhibit("Temperature against time"):
            sheet.show(self._plot())
        if rated:
            one, caption = (
                rated[0],
                "Emergency rating" if len(rated) == 1 else "Lowest emergency rating",
            )
            currents = (self.working.steady_current(one), one.sheet[iec.I_1])
            tabulate_ratings(
                sheet,
                f"{caption} in A, after a preload that is a share of the continuous rating",
                sheet[iec.t],
                self.overload.least_rating,
                currents if len(rated) == 1 else None,
            )

    def _tabulate_circuits(self) -> None:
        amperes, degrees = amount("", "A"), q.theta.unit
        with self.sheet.exhibit("The circuits"):
            self.sheet.tabulate(
                "Each circuit's currents, and its hottest conductor",
                [
                    *("Circuit", "Current is", f"Before\n{amperes}", f"During\n{amperes}"),
                    *(column_title(each, degrees) for each in ("At the start", "Highest", "Limit")),
                ],
                (
                    [
                        *(
                            circuit.title,
                            "its rating" if circuit in self.overload.rated else "given",
                        ),
                        *(own[iec.I_1], float(current)),
                        *(own[each] for each in (iec.theta_i, h.theta_peak, iec.theta_em)),
                    ]
                    for (circuit, own), current in zip(
                        self.own.items(), self.course.peaks, strict=True
                    )
                ),
                on_first_page=True,
            )

    def _plot(self) -> Plot:
        size, name = (HOUR, "h") if self.sheet[iec.t] > HOUR else (MINUTE, "min")
        times = (
            np.array([-STEPS / 10, *range(STEPS + 1)]) * self.history.steps.length / size
        ).tolist()
        first = self.history.cables[self.governing].circuit

        def curve(circuit: Circuit) -> Curve:
            course = self.course.temperatures[self.working.hottest(self.course, circuit)][0]
            return Curve(
                circuit.title, times, [*[self.own[circuit][iec.theta_i]] * 2, *course.tolist()]
            )

        shown = sorted(self.circuits, key=lambda c: (c is not first, -self.own[c][h.theta_peak]))
        limit = first.sheet[iec.theta_em]
        return Plot(
            "Temperature of the hottest conductor during the emergency",
            f"Time from the start ({name})",
            axis_title("Temperature", q.theta.unit),
            list(map(curve, shown[:_MOST_CURVES])),
            [Mark(f"Limit, {measured(limit, q.theta.unit)}", None, limit)],
        )
