"""The current that a buried circuit may carry for a time after a steady preload, by IEC 60853-2."""

from dataclasses import replace

from calcreport.case.features import MIXED_GROUND
from calcreport.engine.equation import Equation
from calcreport.engine.errors import CalcReportError, CalculationError
from calcreport.engine.prose import amount
from calcreport.engine.trace.figures import Curve, Mark, Plot
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import axis_title
from calcreport.installation.model import Installation
from calcreport.methods.emergency.by_ladders import LadderOverload, check_preload
from calcreport.methods.emergency.keys import Emergency, EmergencyCase
from calcreport.methods.emergency.table import tabulate_ratings
from calcreport.methods.shared.ladders import needs_heat_capacities
from calcreport.solvers.drawings import trench
from calcreport.solvers.governing import GoverningCable
from calcreport.solvers.install import install
from calcreport.solvers.steady import TOLERANCE
from calcreport.solvers.transient.network import CableNetwork
from calcreport.solvers.transient.response import (
    find_diffusivity,
    place_in_group,
    unexplained_resistance,
)
from calcreport.standards import common as q
from calcreport.standards import iec60853_2 as iec
from calcreport.standards.derived import history
from calcreport.standards.iec60287 import iec60287_2_1 as thermal

_POINTS = 100


def calculate(sheet: Worksheet, installation: Installation, case: EmergencyCase) -> None:
    overload = TwoLoopOverload(sheet, installation, case.emergency)
    governing = overload.governing
    rated = governing.least(overload.rate, "Emergency")
    overload.warn_of_a_warmer_start(rated)
    if rated[iec.I_1] > (1 + 1e-5) * governing.continuous[q.I]:
        sheet.warn(
            f"The preload exceeds the continuous rating, {governing.continuous.shown(q.I)}.",
            kind="preload-above-rating",
        )
        check_preload(rated, governing.circuit)
    rated.result("rating", q.I_rated, f"Permissible current for {case.emergency.duration.typed}")
    governing.continuous.result("steady_rating", q.I, "Continuous rating")
    rated.result("initial_temperature", iec.theta_i)
    rated.result(
        "final_temperature", iec.theta_t, "Conductor temperature at the end of the emergency"
    )
    governing.circuit.publish_power(rated)
    governing.circuit.check_design_current(rated)
    _warn_of_a_short_time(rated)
    _state_basis(rated)
    layered = _check_by_ladders(rated, installation, case)
    surface = governing.surface_temperature()
    governing.ground.state_that_soil_stays_moist(surface, "at the continuous rating")
    if sheet.recording:
        sheet.illustrate(trench(governing.site, governing.ground.zones))
        with sheet.exhibit("Temperature against time"):
            sheet.show(_course(rated, overload.response))
        _tabulate(rated, overload, layered)
    governing.show_state(rated, "at the continuous rating")


class TwoLoopOverload:
    """`response` holds the equations that give θ_R(t) for the cable that was last rated."""

    def __init__(self, sheet: Worksheet, installation: Installation, keys: Emergency) -> None:
        with sheet.supporting():
            setup = install(sheet, replace(installation, circuits=(installation.only_circuit,)))
        find_diffusivity(sheet, installation.ground.soil)
        self.governing = GoverningCable(setup)
        self.circuit, self.model = self.governing.circuit, self.governing.circuit.model
        self.network, self.place = CableNetwork(self.circuit), 0
        self.response: list[Equation] = []
        self._highest = setup.ground.highest_resistivity()
        limit = self.circuit.installed.cable.max_temperature
        assert keys.preload  # by the rules of the case
        self.network.describe()
        self.model.take_metal()
        sheet.summarise("Emergency", f"{keys.duration.typed}, after {keys.preload.typed}")
        sheet.group("Emergency")
        sheet.give_any((iec.I_1, keys.preload), (iec.t, keys.duration))
        sheet.give(iec.theta_em, keys.max_temperature, limit, "The continuous limit")
        with sheet.supporting(), sheet.section("Continuous rating"):
            self.governing.settle()

    def rate(self, sheet: Worksheet, place: int) -> float:
        self.place = place
        sheet.alias(iec.I_R, q.I)
        with sheet.section("Before the emergency"):
            sheet.evaluate(iec.DIELECTRIC_RISE, iec.FINAL_RISE, iec.JOULE_LOSS, iec.PRELOAD_RATIO)
            self._preload(sheet)
        with sheet.section("Response to a step of the rated current"):
            self.response = self._response(sheet, place)
            sheet.evaluate(*self.response)
        with sheet.section("Emergency rating"):
            self.model.resistance(sheet, iec.theta_em, iec.R_max)
            sheet.evaluate(iec.PERMITTED_RATIO, iec.EMERGENCY)
            if not sheet.decide(
                iec.WITHIN_RANGE, "The formula holds.", "The formula does not hold so high."
            ):
                sheet.warn(
                    f"The formula gives {sheet.shown(iec.I_2)}, but holds only up to {amount(2.5)} "
                    "times the continuous rating. The result is held there.",
                    kind="emergency-capped",
                )
            sheet.evaluate(iec.CAPPED, iec.COURSE)
        return sheet[q.I_rated]

    def rating(self, duration: float, preload: float) -> float:
        """For another emergency, with no mark on the note."""

        def rate(trial: Worksheet, place: int) -> float:
            trial.assume(iec.t, duration)
            trial.assume(iec.I_1, preload)
            return self.rate(trial, place)

        return self.governing.least(rate, "", on_trial=True)[q.I_rated]

    def warn_of_a_warmer_start(self, sheet: Worksheet) -> None:
        """The formula keeps λ1 and the duct as they are at the rating, but both are higher when cool."""
        if not sheet[iec.I_1]:
            return
        preload = {self.circuit: sheet.ref(iec.I_1)}
        loaded = self.governing.state.another("preload", preload)
        with sheet.tentatively():
            loaded.settle()
        trial = sheet.trial({q.theta: loaded.cable_at(self.place).sheet[q.theta]})
        if trial[q.theta] < sheet[iec.theta_i] + 0.05:
            return
        trial.evaluate(iec.WARMER_START, iec.PERMITTED_RATIO, iec.EMERGENCY)
        if trial[iec.I_2] < 0.99 * sheet[q.I_rated]:
            sheet.warn(
                f"With the losses and resistances that it really has at the preload, the conductor starts "
                f"at {trial.shown(q.theta)}, and not at the formula's {sheet.shown(iec.theta_i)}. Allowing "
                f"for that gives {trial.shown(iec.I_2)}.",
                kind="warmer-start",
            )

    def _preload(self, sheet: Worksheet) -> None:
        def one_pass() -> None:
            self.model.resistance(sheet, iec.theta_i, iec.R_1)
            if sheet.evaluate(iec.INITIAL_TEMPERATURE) > 10 * sheet[iec.theta_em] + 1000:
                raise too_hot()

        def too_hot() -> CalculationError:
            return CalculationError(
                f"There is no emergency rating: the preload of {sheet.shown(iec.I_1)} already takes the "
                f"conductor past {sheet.shown(iec.theta_em)}. The continuous rating is {sheet.shown(iec.I_R)}"
            )

        sheet.assume(iec.theta_i, sheet[q.theta_max])
        sheet.iterate("Temperature at the preload", one_pass, {iec.theta_i: TOLERANCE})
        if sheet[iec.theta_i] > sheet[iec.theta_em] + 1e-3:
            raise too_hot()

    def _response(self, sheet: Worksheet, place: int) -> list[Equation]:
        site, layout, names = self.governing.site, self.circuit.layout, dict(self.circuit.outside)
        cable = self.network.work(sheet)
        if cable is None:
            sheet.state(iec.alpha, 1, "The cable's heat capacity is neglected")
        if not self.governing.ground.zones.is_uniform:
            names |= self._highest
            sheet.warn(
                "The soil's response is that of uniform soil, with the highest resistivity.",
                kind="response-of-uniform-soil",
            )
        surface, capped = iec.LINE_RISE, iec.SURFACE_RISE
        if layout.count > 1:
            place_in_group(sheet, self.governing.state, place)
            surface = iec.GROUP_RISE if site.has_equal_losses else iec.UNEQUAL_GROUP_RISE
        if layout.T4 and unexplained_resistance(sheet, site):
            sheet.interpretation(
                f"The part of the given {thermal.T_4:m} that the soil does not explain is taken to "
                "act at once."
            )
            capped = iec.SURFACE_RISE_WITH_REST
        steps = [
            iec.CABLE_RISE,
            surface.using(names),
            capped.using(self.circuit.split),
            iec.TOTAL_RISE,
        ]
        return [cable, *steps] if cable else steps


def _course(sheet: Worksheet, response: list[Equation]) -> Plot:
    hours = sheet[iec.t] / 3600
    shares = [(k / _POINTS) ** 2 for k in range(1, _POINTS + 1)]  # closer where it rises fastest
    later = (sheet.trial({iec.t: s * sheet[iec.t]}).evaluate(*response, iec.COURSE) for s in shares)
    curve = Curve(
        "Conductor", [hours * s for s in (-0.1, 0, *shares)], [*[sheet[iec.theta_i]] * 2, *later]
    )
    caption = (
        "Conductor temperature at the emergency rating, with the resistance at its final value "
        "throughout. In the first half hour the true curve is higher"
    )
    limit = Mark(f"Limit, {sheet.shown(iec.theta_em)}", None, sheet[iec.theta_em])
    temperature = axis_title("Temperature", q.theta.unit)
    return Plot(caption, "Time from the start (h)", temperature, [curve], [limit])


def _check_by_ladders(
    sheet: Worksheet, installation: Installation, case: EmergencyCase
) -> LadderOverload | None:
    """Set the layered response's rating beside the standard's, if it covers the case."""
    if any(map(case.places_of, MIXED_GROUND)) or any(
        needs_heat_capacities(installation.only_circuit)
    ):
        return None
    if not (sheet.recording or sheet.cross_checks("the check by the layered response")):
        return None
    try:
        layered = LadderOverload(Worksheet(recording=False), installation, case)
    except CalcReportError:  # a heat capacity that the case's own network does without
        return None
    try:
        found = layered.rating(sheet[iec.t], sheet[iec.I_1])
    except CalculationError as error:
        sheet.warn(
            "The layered response does not confirm this result: it finds no solution.",
            str(error),
            kind="layered-response-no-solution",
        )
        return layered
    with sheet.section("Check by the layered response"):
        reason = "By a ladder of thin rings through the cable and the ground, in place of two loops"
        sheet.state(history.I_layered, found, reason)
        if sheet.decide(history.RATINGS_AGREE, "The result stands.", "The standard's is too high."):
            sheet.conclude(
                "As a check of the response in time, with the same losses and steady resistances, "
                f"the layered response gives {sheet.shown(history.I_layered)}."
            )
        else:
            excess = amount(100 * (sheet[q.I_rated] / found - 1), "%", 2)
            sheet.warn(
                f"The layered response gives {sheet.shown(history.I_layered)}. The standard's two "
                f"loops give {excess} more, which may be on the unsafe side.",
                "To use that result, give emergency.response: layered.",
                kind="layered-response-disagrees",
            )
    return layered


def _tabulate(sheet: Worksheet, overload: TwoLoopOverload, layered: LadderOverload | None) -> None:
    """Each rating is the one that its own case would give."""
    steady, preload = overload.governing.continuous[q.I], sheet[iec.I_1]

    def rating(duration: float, share: float | None) -> float:
        by = layered if layered and duration < iec.SHORTEST_EMERGENCY else overload
        return by.rating(duration, preload if share is None else share * steady)

    caption = "Emergency rating in A, after a preload that is a share of the continuous rating"
    if layered:
        caption += ". Under one hour it is by the layered response"
    shortest = 0 if layered else iec.SHORTEST_EMERGENCY
    tabulate_ratings(sheet, caption, sheet[iec.t], rating, (steady, preload), shortest)


def _warn_of_a_short_time(sheet: Worksheet) -> None:
    if sheet[iec.t] < 2 * iec.SHORTEST_EMERGENCY:
        sheet.warn(
            "Under two hours the standard's response is coarse. Its two loops understate the cable's "
            "own rise, and its line source overstates the soil's. For a cable laid directly in the "
            "ground the second is usually the greater, so that the rating is on the low side.",
            "For a closer rating, give emergency.response: layered.",
            kind="short-emergency",
        )


def _state_basis(sheet: Worksheet) -> None:
    sheet.trace.standards.append(iec.standard)
    sheet.trace.method.append(
        "The circuit has carried a steady current for a long time. The extra loss of the emergency "
        "warms the cable, as a network of two loops, and the soil, as a line source. The rating is "
        "the current that brings the conductor to its limit at the end of the time."
    )
    sheet.assumption(
        "The circuit is thermally alone, and the soil does not dry out.",
        "The two loops do not follow the first hour, so are not used for a shorter time.",
    )
    sheet.interpretation(
        "The loss factors, and the resistance of any duct, keep their values at the continuous rating."
    )
    sheet.conclude(
        f"After a steady {sheet.shown(iec.I_1)}, up to a conductor temperature of "
        f"{sheet.shown(iec.theta_em)}."
    )
