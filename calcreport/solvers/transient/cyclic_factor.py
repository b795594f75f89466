"""The cyclic rating factor M in uniform soil, Equations (1) to (7) of IEC 60853-3."""

from calcreport.case.loads.load import ORDINATES, Load
from calcreport.engine.equation import Equation
from calcreport.engine.prose import amount
from calcreport.engine.trace.figures import Curve, Mark, Plot
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.solvers.governing import GoverningCable
from calcreport.solvers.transient.hottest_hour import FACTOR, Ordinates, Peak, losses_of
from calcreport.solvers.transient.network import CableNetwork
from calcreport.solvers.transient.response import place_in_group, unexplained_resistance
from calcreport.standards import common as q
from calcreport.standards import iec60853_2 as transient
from calcreport.standards import iec60853_3 as iec
from calcreport.standards.iec60287.iec60287_2_1 import T_4, rho
from calcreport.standards.iec60853_2 import alpha, t

_HOUR = 3600.0


class CyclicFactor:
    """The soil's diffusivity must be on the sheet."""

    def __init__(self, governing: GoverningCable, load: Load) -> None:
        self.governing, self.circuit = governing, governing.circuit
        self.network = CableNetwork(self.circuit)
        self.losses = losses_of(load, governing.ground.dries)
        self.cable: Equation | None = None
        self.surface = iec.SURFACE
        self.network.describe()

    def work(self, peak: Peak, *, on_trial: bool = False) -> Worksheet:
        """Work the factor and then the peak, for the cable that allows the least."""

        def for_cable(sheet: Worksheet, place: int) -> float:
            self._factor(sheet, place, peak)
            return peak(sheet)

        return self.governing.least(for_cable, "Peak", on_trial=on_trial)

    def draw(self, sheet: Worksheet) -> None:
        with self.circuit.sheet.exhibit("Load cycle and thermal response"):
            sheet.show(self._load_plot(sheet))
            hours = [k / 20 for k in range(1, 121)]
            points = [self._respond(sheet.trial(), hour) for hour in hours]
            names = ((alpha, "cable"), (self.surface.target, "soil"), (iec.r, "both"))
            curves = [Curve(f"{s:m}, {name}", hours, [p[s] for p in points]) for s, name in names]
            sheet.show(
                Plot("Response to a step of current", "Time (h)", "Share of the final rise", curves)
            )

    def _factor(self, sheet: Worksheet, place: int, peak: Peak) -> None:
        with sheet.section("Response to a step of current"):
            self.cable = self.network.work(sheet)
            self.surface = self._surface_formula(sheet, place).using(self.circuit.outside)
            self._state_doubts(sheet)
            sheet.evaluate(iec.LOSS_FACTOR, iec.SOIL_SHARE.using(self.circuit.split))
            self._tabulate_response(sheet)
        with sheet.section("Cyclic rating factor in uniform soil"):
            self.losses.give(sheet, peak)
            sheet.evaluate(*FACTOR)

    def _surface_formula(self, sheet: Worksheet, place: int) -> Equation:
        layout = self.circuit.layout
        if layout.duct:
            sheet.interpretation(
                "The duct counts as part of the cable, and the soil begins at its outside."
            )
        if not self.governing.ground.zones.is_uniform:
            text = "The soil's response is that of uniform soil, though the ground is not uniform."
            if any(each.value > sheet[rho] for each in self.governing.ground.other_resistivities):
                text += (
                    " Some of it conducts less well than the soil, so the cyclic factor may be too "
                    f"high. In a trial with such a backfill, the conductor was {amount(3, 'K')} "
                    "over its limit."
                )
            sheet.warn(
                text,
                kind="response-of-uniform-soil",
            )
        if layout.count == 1:
            return iec.SURFACE
        sheet.interpretation(
            f"In a group, {transient.gamma:m} takes the place of {iec.beta:m}. "
            f"{iec.k:m} is found from the same external thermal resistance as the continuous rating."
        )
        sheet.bind(transient.I_R, q.I)
        place_in_group(sheet, self.governing.state, place)
        if not self.governing.site.has_equal_losses:
            sheet.evaluate(transient.JOULE_LOSS)
            return transient.UNEQUAL_GROUP_SURFACE
        sheet.evaluate(transient.HEATING_FACTOR)
        if layout.count > layout.per_circuit:  # a mean distance suits only like spacings
            return transient.GROUP_SURFACE_EXACT
        sheet.evaluate(transient.MEAN_DISTANCE)
        return transient.GROUP_SURFACE

    def _state_doubts(self, sheet: Worksheet) -> None:
        given = self.circuit.layout.T4
        if (
            given
            and unexplained_resistance(sheet.trial(), self.governing.site) > 0.05 * given.value
        ):
            sheet.warn(
                f"The given {T_4:m} is more than the layout in this soil explains. All of it is taken to "
                "respond as slowly as soil, which overstates the factor if some is a duct's.",
                kind="given-T4-response",
            )

    def _respond(self, sheet: Worksheet, hours: float) -> Worksheet:
        """Work α, β and their combination at one time."""
        sheet.state(t, hours * _HOUR, f"{amount(hours, 'h')}; the other times are worked alike")
        if self.cable:
            sheet.evaluate(self.cable)
        else:
            sheet.state(alpha, 1, "The cable's heat capacity is neglected")
        sheet.evaluate(self.surface, iec.RESPONSE.using({iec.beta: self.surface.target}))
        return sheet

    def _tabulate_response(self, sheet: Worksheet) -> None:
        columns = (alpha, self.surface.target, iec.r)
        times = [sheet.scope(("hour", hour), str(hour)) for hour in range(ORDINATES + 1)]
        for column in columns:
            times[0].assume(column, 0.0)
        for hour in range(1, ORDINATES + 1):
            with sheet.quietly(hour > 1):
                self._respond(times[hour], hour)
        rows = (time.row(hour, columns) for hour, time in enumerate(times))
        sheet.tabulate("Response against time", ["Time\nh", *columns], rows)
        for family in (alpha, iec.r):
            sheet.gather(family, (time.ref(family) for time in times), first=0)

    def _load_plot(self, sheet: Worksheet) -> Plot:
        losses, hottest = self.losses.shape(sheet)
        start, x_label = 0, "Time of day (h)"
        if isinstance(self.losses, Ordinates):
            start, x_label = -ORDINATES, "Time from the hottest instant (h)"
        x = [start + hour + edge for hour in range(len(losses)) for edge in (0, 1)]
        curve = Curve("Loss", x, [loss for loss in losses for _ in (0, 1)])
        marks = [
            Mark(f"Mean, {sheet.named(iec.mu)}", None, sheet[iec.mu]),
            Mark("Hottest", start + hottest + 1, sheet[iec.Y.at(0)]),
        ]
        return Plot(
            "The load cycle",
            x_label,
            "Loss over the highest",
            [curve],
            marks,
            x_step=1 if start else 3,
            from_zero=True,
        )
