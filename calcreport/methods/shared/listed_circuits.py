"""The three questions that a list of circuits may ask, in any medium, and their answers."""

from collections.abc import Sequence

from calcreport.engine.errors import CalculationError
from calcreport.engine.prose import amount, listed
from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import column_title
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.medium import Medium
from calcreport.solvers.site import Site
from calcreport.solvers.steady import SteadyState
from calcreport.solvers.tables import list_parameters
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_1_1 as iec
from calcreport.standards.iec60287.iec60287_2_1 import W

_OF_EACH = (
    ("conductor_temperature", q.theta, "Conductor temperature"),
    ("surface_temperature", iec.theta_e, "Cable surface temperature"),
    ("losses", W, "Total loss of the hottest cable"),
)


def operating_currents(site: Site) -> dict[Circuit, Reference]:
    """Take the load of each circuit that has one. The others are to be rated."""
    loaded = [circuit for circuit in site.circuits if circuit.installed.operating_current]
    for circuit in loaded:
        circuit.take_operating_current()
    return {circuit: circuit.sheet.ref(q.I_op) for circuit in loaded}


class CircuitAnswers:
    """It settles the state. If no circuit is rated there, their temperatures are checked."""

    def __init__(self, state: SteadyState) -> None:
        self.state, self.medium = state, state.medium
        self.site, self.sheet = state.site, state.site.sheet
        with self.sheet.section("Ratings" if self.state.rated else "Temperatures"):
            self.state.settle()
            for cable in self.state.cables:
                with self.sheet.quietly():
                    self.state.complete(cable)

    def answer(self) -> None:
        """Publish the results, and make the checks."""
        state = self.state
        if state.rated:
            self._ratings()
        else:
            self._scale_factor()
        for name, symbol, description in _OF_EACH:
            for circuit in self.site.circuits:
                number, title = circuit.installed.number, circuit.installed.title
                hottest = state.hottest(circuit).sheet
                hottest.result(
                    f"{name}_{number}", symbol, f"{description}: {title}", is_tabulated=True
                )
        for circuit in state.rated:
            if circuit is self._least:
                circuit.publish_power(state.duties[circuit])
            with self.sheet.quietly():
                circuit.publish_power(state.duties[circuit], f"rating_{circuit.installed.number}")
        for circuit in self.site.circuits:
            list_parameters(state.hottest(circuit).sheet, circuit.title, self.medium.external)
            if not state.rated:
                name = f"conductor_temperature_{circuit.installed.number}"
                state.hottest(circuit).sheet.check(
                    q.WITHIN_LIMIT, "The conductor is within its limit", name
                )
            if circuit.installed.design_current:
                rated = (
                    state.duties[circuit] if circuit in state.rated else self._rated_alone(circuit)
                )
                circuit.check_design_current(rated)
        if self.sheet.recording:
            self._tabulate()
            state_how_resistance_is_taken(self.site.circuits, self.medium)

    @property
    def _least(self) -> Circuit:
        return min(self.state.rated, key=lambda circuit: round(self.state.duties[circuit][q.I], 6))

    def _ratings(self) -> None:
        state, governing = self.state, self.state.governing
        for circuit in state.rated:
            state.duties[circuit].bind(q.I_rated, q.I)
        if governing.circuit in state.rated and self.medium.has_rating_equation:
            state.confirm_rating()
        least = self._least
        words = "Permissible current" if len(state.rated) == 1 else "Lowest permissible current"
        state.duties[least].result("rating", q.I_rated, f"{words}: {least.installed.title}")
        for circuit in state.rated:
            name, described = (
                f"rating_{circuit.installed.number}",
                f"Permissible current: {circuit.installed.title}",
            )
            state.duties[circuit].result(name, q.I_rated, described, is_tabulated=True)
        if len(state.rated) > 1:
            self.sheet.conclude("The ratings are permissible at the same time.")
        if state.medium_governs or governing.circuit not in state.rated or len(state.rated) == 1:
            self._say_what_governs(state)

    def _say_what_governs(self, state: SteadyState) -> None:
        cable = state.governing
        if state.medium_governs:
            self.sheet.conclude(f"The limit of {self.medium.limit_title} governs.")
        else:
            limit = cable.sheet.shown(q.theta_max)
            self.sheet.conclude(
                f"{cable.circuit.installed.title} governs: it reaches its limit of {limit} first."
            )

    def _scale_factor(self) -> None:
        sheet, given = self.sheet, self.state.given
        if not any(current.value for current in given.values()):
            raise CalculationError(
                "Every operating_current is zero; leave one out to have it rated"
            )
        scaled = self.state.another("scaled", given, scaled=True)
        with sheet.tentatively():
            scaled.settle()
        with sheet.section("Scale factor"):
            reason = "Found by repeating the calculation above, until one limit is just reached"
            sheet.state(q.k_scale, scaled.scale, reason)
            sheet.tabulate(
                "The circuits with their currents so multiplied",
                ["Circuit", q.I, q.theta, q.theta_max],
                (
                    [each.title, duty[q.I], scaled.hottest(each).sheet[q.theta], duty[q.theta_max]]
                    for each, duty in scaled.duties.items()
                ),
            )
        sheet.result("scale_factor", q.k_scale)
        self._say_what_governs(scaled)

    def _rated_alone(self, circuit: Circuit) -> Worksheet:
        """For the design current of a circuit that has a load: its rating beside the others' currents."""
        others: dict[Circuit, Reference] = {
            each: duty.ref(q.I) for each, duty in self.state.duties.items() if each is not circuit
        }
        alone = self.state.another(f"{circuit.label} rated", others)
        sheet = circuit.sheet.scope("design")
        try:
            with sheet.tentatively():
                alone.settle()
            rating = alone.duties[circuit][q.I]
        except CalculationError:
            rating = 0.0
        with sheet.section("Rating, for the design current"):
            sheet.state(q.I_rated, rating, "Found as above, with the other circuits' currents held")
        return sheet

    def _tabulate(self) -> None:
        state, columns = self.state, (q.theta, q.theta_max, iec.theta_e, W)
        headings = ("Conductor", "Limit", "Surface", "Loss")
        with self.sheet.exhibit("The circuits"):
            self.sheet.tabulate(
                "Each circuit's current, and its hottest cable",
                [
                    *("Circuit", "Current is", f"Current\n{amount('', 'A')}"),
                    *(column_title(h, c.unit) for h, c in zip(headings, columns, strict=True)),
                ],
                (
                    [
                        *(
                            each.title,
                            "its rating" if each in state.rated else "given",
                            duty.ref(q.I),
                        ),
                        *map(state.hottest(each).sheet.ref, columns),
                    ]
                    for each, duty in state.duties.items()
                ),
                on_first_page=True,
            )


def state_how_resistance_is_taken(circuits: Sequence[Circuit], medium: Medium) -> None:
    sheet = circuits[0].sheet
    held = [
        c.installed.title
        for c in circuits
        if not (c.model.knows_metal and medium.lets_resistance_follow)
    ]
    if len(held) < len(circuits):
        sheet.assumption(
            f"{q.R:m} is that at each conductor's own temperature, where its metal is known."
        )
    if held:
        whose = "every circuit" if len(held) == len(circuits) else listed(held)
        sheet.assumption(
            f"In {whose}, {q.R:m} keeps its value at the maximum temperature. That is on the safe side "
            "for a conductor within its limit."
        )


def check_operating_current(circuit: Circuit, hottest: Worksheet, rating: float) -> None:
    """For the only circuit. `hottest` is the scope of its hottest conductor at that current."""
    described = "The conductor is within its limit at the operating current"
    hottest.check(q.WITHIN_LIMIT, described, "operating_conductor_temperature")
    sheet, knows_metal = circuit.sheet, circuit.model.knows_metal
    sheet.assumption(
        f"At the operating current, {q.R:m} is that at the temperature of the conductor."
        if knows_metal
        else f"At the operating current, {q.R:m} keeps its value at the maximum temperature, as the "
        "conductor's metal is not given."
    )
    if sheet[q.I_op] > rating:
        caveat = (
            "" if knows_metal else " The temperatures are understated, because R is not raised."
        )
        sheet.warn(
            f"The operating current, {sheet.shown(q.I_op)}, exceeds the rating.{caveat}",
            kind="operating-above-rating",
        )
