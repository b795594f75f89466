"""The steps for one rated cable that both crossing methods share."""

from collections.abc import Callable

from calcreport.engine.errors import CalculationError
from calcreport.engine.prose import amount
from calcreport.engine.trace.entries import Given
from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.methods.crossing import differences
from calcreport.methods.crossing.profile import Profile
from calcreport.methods.crossing.sources import HeatLine, Route
from calcreport.solvers.governing import GoverningCable
from calcreport.solvers.install import Setup
from calcreport.standards import common as q
from calcreport.standards.derived import crossing_extensions as beyond
from calcreport.standards.iec60287 import iec60287_2_1 as thermal
from calcreport.standards.iec60287 import iec60287_3_3 as iec


class RatedCable(GoverningCable):
    def __init__(self, setup: Setup, given_rating: Given | None) -> None:
        super().__init__(setup)
        self.given_rating = given_rating
        sheet, conductor = self.circuit.sheet, self.circuit.installed.cable.conductor
        assert conductor  # by the rules of a crossed circuit
        sheet.group("Cable")
        sheet.bind(iec.A, q.A_c)
        sheet.use(*filter(None, [conductor.area]))
        sheet.give_any((iec.I_iso, given_rating))
        with sheet.section("Heat flow along the conductor"):
            self.circuit.model.take_metal()
            given, metal = conductor.thermal_resistivity, conductor.material or ""
            sheet.give_or_look_up(iec.rho_cr, given, iec.CONDUCTOR_RESISTIVITY, metal)
            sheet.evaluate(iec.LONGITUDINAL, iec.PERMISSIBLE_RISE)

    def rate_alone(self, final_current: Callable[[], float]) -> None:
        sheet = self.continuous
        with sheet.supporting(), sheet.section("Isolated rating"):
            self.settle(final_current)
        if self.given_rating is None:
            sheet.alias(iec.I_iso, q.I)
        elif abs(sheet[iec.I_iso] / sheet[q.I] - 1) > 0.02:
            sheet.warn(
                f"The isolated rating is given as {sheet.shown(iec.I_iso)}, but the cable's own data "
                f"give {sheet.shown(q.I)}.",
                kind="given-isolated-rating",
            )

    def rated(self, place: int | None = None, *, on_trial: bool = False) -> Worksheet:
        sheet = super().rated(place, on_trial=on_trial)
        sheet.bind(beyond.I_own, q.I)
        if self.given_rating is None:
            sheet.alias(iec.I_iso, q.I)
        return sheet

    def route(self, lines: list[HeatLine], others: list[Reference]) -> Route:
        """The route past some sources. `others` are the resistivities round those, if not its own."""
        sheet, circuit = self.circuit.sheet, self.circuit
        names = self.ground.highest_resistivity(*others)
        if others or self.ground.other_resistivities:
            highest = sheet.shown(names.get(thermal.rho, thermal.rho))
            sheet.warn(
                "The method assumes uniform soil, but there is a backfill or a layer. The sources' "
                f"heat is taken through the highest resistivity, {highest}.",
                kind="crossing-in-mixed-ground",
            )
        across = {x for x, _ in circuit.axes}
        for line in (line for line in lines if line.parallel and across != {0}):
            nearest = min(abs(line[iec.x_h] - x) for x in across)
            with sheet.section(f"Offset of source {line.number}"):
                line.sheet.state(
                    iec.x_h, nearest, "From the nearest cable, and not the centre of the layout"
                )
            sheet.interpretation(
                "A parallel source is taken to be as near the hottest cable as it is to the nearest."
            )
        route = Route(lines, names)
        levels = sorted({round(y, 12) for _, y in circuit.axes})
        route.check_clearances(sheet, circuit.diameter, levels)
        if circuit.is_touching:
            sheet.assumption(
                "Superposition does not strictly hold for cables that touch, so the result for them "
                "is somewhat optimistic (Clause 1)."
            )
            sheet.conclude(
                "The cables touch. Clause 1 cautions that the method is then optimistic.",
                "The cables touch, so the method for a crossing is optimistic.",
                kind="crossing-touching-cables",
            )
        if len(levels) > 1:
            self._take_most_heated(route, levels)
        return route

    def warn_of_drying(self) -> None:
        when = "at its isolated rating, and more at the crossing"
        self.ground.state_that_soil_stays_moist(self.surface_temperature(), when)

    def derating_factor(self, sheet: Worksheet, route: Route) -> float:
        return sheet.evaluate(iec.DERATING if len(route.lines) == 1 else iec.DERATING_FOR_SEVERAL)

    def check_independently(
        self, sheet: Worksheet, profile: Profile, *, cyclic: bool = False
    ) -> None:
        """Set the finite-difference result beside the standard's."""
        with sheet.section("Independent check"):
            sheet.say(
                "The same heat balance is solved by finite differences, with none of the "
                f"standard's sums. {grid_text(profile)}"
            )
            equations = differences.governing_equations({}, cyclic=cyclic)
            try:
                found = differences.solve(sheet, equations, profile.z, profile.unspread).current
            except CalculationError:
                found = 0.0
            sheet.state(beyond.I_fd, found, "By finite differences")
            sheet.evaluate(beyond.FACTOR)
            if not sheet.decide(
                beyond.AGREES,
                "The check bears out the standard's factor.",
                "The standard's factor is too high.",
            ):
                sheet.warn(
                    f"The derating factor, {sheet.shown(iec.DF)}, is more than 1 % above the "
                    f"finite-difference solution's, {sheet.shown(beyond.DF_fd)}.",
                    kind="finite-differences-disagree",
                )

    def _take_most_heated(self, route: Route, levels: list[float]) -> None:
        """Put the route at the depth where the sources heat a cable most."""
        sheet, estimate = self.circuit.sheet, self.state.another("estimate")
        route.names[thermal.L] = iec.L_r
        with sheet.tentatively():
            estimate.settle()
        trial = estimate.governing.sheet.trial({iec.Delta_W: 0.0})
        attenuation = trial.evaluate(iec.TOTAL, iec.EQUIVALENT, iec.ATTENUATION)

        def rise(level: float) -> float:
            return float(Profile.of(trial.trial({iec.L_r: level}), route).spread(attenuation).max())

        with sheet.section("The cable that is rated"):
            sheet.state(iec.L_r, max(levels, key=rise), "From the formation")
        sheet.interpretation(
            "The cables lie at several depths. The one that the sources heat most is rated, and is "
            "taken to be as hot as the hottest is away from the crossing."
        )


def thermal_constants(sheet: Worksheet) -> None:
    sheet.evaluate(iec.TOTAL, iec.EQUIVALENT, iec.DIELECTRIC_RISE, iec.LOSS_SLOPE)


def grid_text(profile: Profile) -> str:
    z = profile.z
    return (
        f"The grid has {len(z)} points from {amount(z[0], 'm')} to {amount(z[-1], 'm')}. They are "
        f"{amount(float(min(z[1:] - z[:-1])), 'm', 2)} apart at the closest, at a source, and each "
        "interval is 3 % longer than the one nearer to it. No heat flows through the ends."
    )


def state_basis(sheet: Worksheet, *, by_sums: bool = True) -> None:
    sheet.trace.standards.append(iec.standard)
    sheet.assumption(
        "Every route is straight and horizontal, and the temperature rises of the sources add "
        "(Clause 1). Heat flow along a source is neglected."
    )
    if not by_sums:
        return
    sheet.trace.method.append(
        "A crossing source heats the cable over a short length, and the conductor carries some of "
        "that heat away along the route. The rise at the hottest point is a weighted sum of the "
        "rise that the source causes in the soil, and it gives a factor on the cable's rating. The "
        "weights depend on the current, so they are iterated."
    )
    sheet.interpretation(
        f"{iec.T_L:m} is in K/(m·W) and {iec.Delta_W_0:m} in W/(K·m). Annex A misprints both units."
    )
