"""The highest peak that the records allow, and the temperatures at the loads that are given."""

import numpy as np

from calcreport.engine.errors import CalculationError, refuse
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.prose import amount
from calcreport.engine.trace.worksheet import Cell, Worksheet
from calcreport.engine.units.amounts import column_title, measured
from calcreport.installation.model import Installation
from calcreport.methods.load_history.keys import HistoryCase
from calcreport.methods.shared.ladders import LadderSolver
from calcreport.reading.series.model import DAY, HOUR, duration
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.transient.history import Course, History, Runaway, SteppedLoad
from calcreport.solvers.transient.proof import prove_peak
from calcreport.solvers.transient.seasons import GroundTemperature
from calcreport.solvers.transient.shown_course import ShownCourse
from calcreport.standards import common as q
from calcreport.standards.derived import history as h

MOST_WORK = 50_000_000  # steps, times the pairs of cables that heat each other
_BELOW_LIMIT = (30.0, 20.0, 10.0, 0.0)  # K, for the hours, unless the case chooses


def calculate(sheet: Worksheet, installation: Installation, case: HistoryCase) -> None:
    study = _Records(sheet, installation, case)
    study.rate()
    if not study.shapes_only:
        study.carry_the_load()
    study.publish()
    study.state_what_came_before()
    if sheet.recording:
        study.show()
    study.working.finish(study.history, study.at_rating, "at the rating")


class _Records:
    """Records with no size are rated. If all have one, they are all multiplied by one factor.

    `course` is the one that is reported: at the given loads if there are any, or else at the rating.
    """

    course: Course
    at_rating: Course

    def __init__(self, sheet: Worksheet, installation: Installation, case: HistoryCase) -> None:
        self.sheet, self.case, self.calendar = sheet, case, case.calendar
        self.working = working = LadderSolver(sheet, installation)
        self.circuits, self.is_listed = working.circuits, installation.is_listed
        self.records = {c: record for c in self.circuits if (record := case.record_of(c.installed))}
        self.shapes_only = [c for c, record in self.records.items() if record.size is None]
        self.rated = self.shapes_only or list(self.records)
        sheet.identity.descriptions[q.k_scale] = (
            "Most by which the recorded loads may be multiplied"
        )
        self.soil = GroundTemperature(
            sheet, self.circuits, installation.ground.soil.seasons, self.calendar
        )
        loads = [self._take_load(circuit) for circuit in self.circuits]
        working.settle([circuit for circuit in self.circuits if circuit not in self.records])
        self._refuse_too_much_work()
        self.peaks = np.array(
            [
                working.steady_current(circuit) if circuit in self.shapes_only else peak
                for circuit, (peak, _) in zip(self.circuits, loads, strict=True)
            ]
        )
        self.limits = np.array([circuit.sheet[q.theta_max] for circuit in self.circuits])
        self.history = self._history([preload for _, preload in loads])
        self.ratings = {circuit: circuit.sheet.scope("rated") for circuit in self.rated}
        self.loaded = {circuit: circuit.sheet.scope("loaded") for circuit in self.circuits}

    def rate(self) -> None:
        sheet, history, working = self.sheet, self.history, self.working
        search = history.at_own_limits if self.shapes_only else history.multiplied
        self.course = self.at_rating = course = search(self.peaks, self.rated, self.limits)
        working.refuse_no_current(course, self.rated)
        governing = working.governing(course, self.limits)
        working.show_response(governing)
        with sheet.section("Permissible peak current"):
            working.say_how_it_settled(sheet, history, course)
            reason = "Solved so that the hottest conductor just reaches its limit"
            if self.is_listed and not self.shapes_only:
                n = self.circuits.index(self.rated[0])
                sheet.state(q.k_scale, course.peaks[n] / self.peaks[n], reason)
            for circuit, own in self.ratings.items():
                if self.is_listed and not self.shapes_only:
                    own.evaluate(h.SCALED_PEAK)
                else:
                    own.state(q.I_rated, course.peaks[self.circuits.index(circuit)], reason)
            if not self.is_listed:
                (circuit,) = self.circuits
                self.ratings[circuit].bind(q.I, working.state.duties[circuit].ref(q.I))
                self.ratings[circuit].evaluate(h.FACTOR)
            if self.is_listed and self.shapes_only:
                self._state_peaks()
        self._prove(governing, "rated", "Proof of the peak at the rating")
        if self.is_listed:
            title = history.cables[governing].circuit.installed.title
            is_together = len(self.shapes_only) > 1
            sheet.conclude(
                "The ratings are permissible at the same time."
                if is_together
                else f"{title} governs: it reaches its limit first."
            )

    def carry_the_load(self) -> None:
        sheet = self.sheet
        try:
            self.course = self.history.at(self.peaks)
        except Runaway:
            least = self.ratings[self._least]
            raise CalculationError(
                "At the given load there is thermal runaway: the losses rise faster than heat can "
                f"leave. The permissible peak is {least.shown(q.I_rated)}"
            ) from None
        with sheet.section("Temperature at the given load"):
            self.working.say_how_it_settled(sheet, self.history, self.course)
            self._state_peaks()
        governing = self.working.governing(self.course, self.limits)
        self._prove(governing, "loaded", "Proof of the peak at the given load")

    def publish(self) -> None:
        least, duties = self._least, self.working.state.duties
        has_factor = self.is_listed and not self.shapes_only
        leads = has_factor and len(self.rated) > 1
        if leads:
            self.sheet.result("scale_factor", q.k_scale, self.sheet.identity.described(q.k_scale))
        words = "Permissible peak current" if len(self.rated) == 1 else "Lowest permissible peak"
        whose = f": {least.installed.title}" if self.is_listed else ""
        self.ratings[least].result("rating", q.I_rated, words + whose)
        if self.is_listed or not self.shapes_only:
            hottest = max(self.loaded.values(), key=lambda each: each[h.theta_peak])
            hottest.result(
                "peak_temperature", h.theta_peak, f"Highest conductor temperature {self._when}"
            )
        duties[least].result("steady_rating", q.I, f"Continuous rating{whose}")
        if has_factor and not leads:
            self.sheet.result("scale_factor", q.k_scale, self.sheet.identity.described(q.k_scale))
        if not self.is_listed:
            self.ratings[least].result("cyclic_factor", h.M)
        for circuit in self.circuits if self.is_listed else ():
            number, title = circuit.installed.number, circuit.installed.title
            results = [(self.loaded[circuit], "peak_temperature", h.theta_peak)]
            if circuit in self.ratings:
                results.insert(0, (self.ratings[circuit], "rating", q.I_rated))
            for own, name, symbol in results:
                described = f"{symbol.description}: {title}"
                own.result(f"{name}_{number}", symbol, described, is_tabulated=True)
        with self.sheet.section("Permissible power"):
            least.publish_power(self.ratings[least])
        self._check()
        self._count_hours()

    def show(self) -> None:
        sheet, shown = self.sheet, ShownCourse(self.history, self.course, self.calendar)
        for circuit in self.shapes_only:
            circuit.sheet.conclude("The record gives the load's shape, and not its size.")
        governing = self.working.governing(self.course, self.limits)
        peak = measured(self.course.peak(governing), q.theta.unit)
        time = self.calendar.when(self.course.peak_step(governing))
        self.history.cables[governing].circuit.sheet.conclude(
            f"{self._when.capitalize()}, the conductor reaches {peak} at {time}."
        )
        if self.is_listed:
            self._tabulate_circuits()
        with sheet.exhibit("Load and temperature against time"):
            for plot in shown.plots(governing, self._when):
                sheet.show(plot)
        sheet.trace.saved += shown.columns()
        sheet.trace.method.append(
            "The rating is the highest current of the record, when all its readings are scaled so "
            "that the hottest conductor just reaches its limit."
        )
        sheet.assumption(
            "Each reading holds for its whole interval. None is averaged with another."
        )
        if len({round(record.readings.span) for record in self.records.values()}) > 1:
            sheet.assumption("Hourly loads repeat from midnight, along the longest record.")

    @property
    def _least(self) -> Circuit:
        return min(self.rated, key=lambda circuit: round(self.ratings[circuit][q.I_rated], 3))

    @property
    def _when(self) -> str:
        return "at the rating" if self.shapes_only else "at the given load"

    def _take_load(self, circuit: Circuit) -> list[float]:
        """Its peak, which is 0 if it has no size, and the current before."""
        sheet, take = circuit.sheet, self.working.take_loads
        if (record := self.records.get(circuit)) is None:
            return take(circuit, (q.I_op, circuit.installed.operating_current)) * 2
        sheet.group("Load")
        record.describe(sheet)
        interval = duration(record.readings.interval)
        sheet.summarise("Load", f"{record.readings.period}, in readings of {interval}")
        return take(circuit, (h.I_peak, record.size), (h.I_before, record.preload))

    def _refuse_too_much_work(self) -> None:
        pairs, count = sum(map(len, self.working.ladder_site.responses)), self.calendar.count
        if pairs * count > MOST_WORK:
            raise refuse(
                ("circuits",) if self.is_listed else ("layout",),
                f"{len(self.working.ladder_site.cables)} cables that are worked one by one may have a "
                f"record of {MOST_WORK // pairs} steps, but this has {count}, of "
                f"{duration(self.calendar.step)}. Give a shorter record",
            )

    def _history(self, preloads: list[float]) -> History:
        calendar, working = self.calendar, self.working
        shapes = [
            calendar.shape_of(self.records[c].readings)
            if c in self.records
            else np.ones(calendar.count)
            for c in self.circuits
        ]
        before = np.array(preloads) if any(each.preload for each in self.records.values()) else None
        loading = SteppedLoad(calendar.step, np.array(shapes), self.soil.values, before)
        return working.history(loading, self.limits, "rating")

    def _state_peaks(self) -> None:
        for circuit, own in self.loaded.items():
            p = self.working.hottest(self.course, circuit)
            when = self.calendar.when(self.course.peak_step(p))
            own.state(h.theta_peak, self.course.peak(p), f"The highest of the sums, at {when}")

    def _prove(self, p: int, name: str, title: str) -> None:
        if not self.sheet.recording:
            return
        cable, step = self.history.cables[p], self.course.peak_step(p)
        own = cable.circuit.sheet.scope(("proof", name))
        with own.section(title):
            own.say(f"{cable.title} is hottest at {self.calendar.when(step)}.")
            self.soil.work(own, step)
            prove_peak(own, self.history, self.course, p, self.calendar.split)

    def _check(self) -> None:
        for circuit in self.circuits if not self.shapes_only else ():
            name = f"peak_temperature_{circuit.installed.number}".removesuffix("_0")
            self.loaded[circuit].check(h.WITHIN_LIMIT, "The conductor stays within its limit", name)
        for circuit, own in self.ratings.items():
            if not (self.shapes_only or self.is_listed):
                own.check(h.CARRIES_PEAK, "The rating covers the load's peak", "peak_current")
            circuit.check_design_current(own)

    def _count_hours(self) -> None:
        """Those that the case chooses are results: of the circuit with the most, and of each."""
        sheet, chosen = self.sheet, self.case.hours_above or []
        if not (chosen or sheet.recording):
            return
        shown, rows = ShownCourse(self.history, self.course, self.calendar), list[list[Cell]]()
        levels = [each.value for each in chosen] or [self.limits.max() - k for k in _BELOW_LIMIT]
        for n, level in enumerate(levels, start=1):
            hours = [shown.hours_above(circuit, level + 1e-3) for circuit in self.circuits]
            own = sheet.scope(("hours", n), str(n))
            own.assume(h.t_above, max(hours) * HOUR)
            share = 100 * max(hours) * HOUR / self.calendar.longest.span
            rows.append([level, *(hours if self.is_listed else [own.ref(h.t_above), share])])
            if chosen:
                own.group("Temperatures above which the hours are counted")
                own.give(h.theta_chosen, chosen[n - 1])
                described = f"Time above {own.shown(h.theta_chosen)}, {self._when}"
                own.result(f"hours_above_{n}", h.t_above, described, is_tabulated=self.is_listed)
        headings: list[Symbol | str] = [h.t_above, f"Share of the record\n{amount('', '%')}"]
        if self.is_listed:
            headings = [f"{circuit.label}\n{amount('', 'h')}" for circuit in self.circuits]
        with sheet.exhibit("Hours above a temperature"):
            sheet.tabulate(
                f"Time for which the hottest conductor is above each temperature, {self._when}",
                [column_title("Temperature", q.theta.unit), *headings],
                rows,
            )

    def state_what_came_before(self) -> None:
        sheet, longest = self.sheet, self.calendar.longest
        if self.history.before is None:
            sheet.conclude("The record is taken to repeat for ever, so the ground starts warm.")
            # Across a change of the clocks, whole days may be counted in real time or by the clock.
            by_the_clock = longest.span + sum(each.seconds for each in longest.clock_changes)
            spans = (longest.span, by_the_clock)
            if all(abs((span + DAY / 2) % DAY - DAY / 2) > 1 for span in spans):
                sheet.warn(
                    f"The record repeats every {duration(longest.span)}, which is not a whole number "
                    "of days.",
                    kind="record-not-whole-days",
                )
            return
        for circuit in self.records:
            own, n = circuit.sheet, self.circuits.index(circuit)
            mean = self.course.peaks[n] * np.sqrt(np.mean(self.history.loading.shapes[n] ** 2))
            start = f"a steady {own.shown(h.I_before)}" if own[h.I_before] else "a cold start"
            own.conclude(f"The record follows {start}, and does not repeat.")
            if own[h.I_before] < 0.9 * mean:
                own.warn(
                    "The current before the record is below its r.m.s. value of "
                    f"{measured(mean, q.I.unit)}, so the ground starts cooler than that load would "
                    "leave it. If such a load goes on, the cable may run hotter than is shown.",
                    "Leave out load.preload to have the record repeat.",
                    kind="cool-start",
                )

    def _tabulate_circuits(self) -> None:
        amperes, degrees = amount("", "A"), q.theta.unit
        with self.sheet.exhibit("The circuits"):
            self.sheet.tabulate(
                f"Each circuit, and its hottest conductor {self._when}",
                [
                    *("Circuit", "Load", f"Given peak\n{amperes}", f"Rating\n{amperes}"),
                    *(column_title("Conductor", degrees), column_title("Limit", degrees)),
                ],
                (
                    [
                        circuit.title,
                        "a record" if circuit in self.records else "constant",
                        "–" if circuit in self.shapes_only else float(peak),
                        self.ratings[circuit].ref(q.I_rated) if circuit in self.ratings else "–",
                        *map(self.loaded[circuit].ref, (h.theta_peak, q.theta_max)),
                    ]
                    for circuit, peak in zip(self.circuits, self.peaks, strict=True)
                ),
                on_first_page=True,
            )
