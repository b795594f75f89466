"""Two circuits rated together at their crossing, by 4.4."""

import itertools
from contextlib import suppress

from calcreport.cables.description.keys import loss_factors_to_derive
from calcreport.engine.errors import CalculationError, ConvergenceError
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.model import Installation
from calcreport.methods.crossing import figures
from calcreport.methods.crossing.intervals import choose_intervals, confirm_intervals
from calcreport.methods.crossing.keys import MutualCase
from calcreport.methods.crossing.profile import Profile
from calcreport.methods.crossing.rated import RatedCable, state_basis, thermal_constants
from calcreport.methods.crossing.rise import Rise
from calcreport.methods.crossing.sources import SQUARE, HeatLine, Route
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.ground.medium import give_soil
from calcreport.solvers.install import install
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_3_3 as iec

_TOLERANCE = 1e-6
_WORKING = {
    iec.I_iso: iec.I_w,
    q.theta_max: iec.theta_w,
    iec.Delta_theta_max: iec.Delta_theta_w,
    iec.Delta_W_0: iec.Delta_W_w,
}
_HEAT = iec.CIRCUIT_HEAT.giving(iec.W_h.variant("W_circuit", "W_cct", "Heat of each cable"))


class _Side:
    """One circuit. `sheet` is the scope of its hottest cable."""

    route: Route
    rise: Rise

    def __init__(
        self,
        main: Worksheet,
        installation: Installation,
        case: MutualCase,
        number: int,
        current: float | None,
    ) -> None:
        assert case.circuits  # by the rules of the case
        alone, self.options = case.on_its_own(installation, number - 1), case.options
        (installed,), given_rating = alone.circuits, case.circuits[number - 1].isolated_rating
        circuit = Circuit(main, installed, alone.options)
        with main.supporting():  # each trench is in the scope of its own circuit
            setup = install(circuit.sheet, alone, [circuit], two_zones=True)
        self.rated, self.name = RatedCable(setup, given_rating), installed.title
        self.rated.rate_alone(lambda: current or self.rated.rated(on_trial=True)[iec.I_iso])
        self.sheet, self.circuit = self.rated.rated(), self.rated.circuit

    def face(self, other: "_Side") -> None:
        """Take the other circuit's cables as sources, at their full heat."""
        sheet, lines = self.sheet, []
        with sheet.section("Constants and sources"):
            thermal_constants(sheet)
            full_heat = other.sheet.trial({iec.DF: 1.0}).evaluate(_HEAT)
            path = (*other.circuit.installed.paths.layout, "depth")
            for number, (x, depth) in enumerate(other.circuit.axes, start=1):
                own = HeatLine.scope(sheet, number, f"Source {number}")
                for symbol, value in ((iec.x_h, x), (iec.L_h, depth), (iec.W_h, full_heat)):
                    own.assume(symbol, value)
                with sheet.quietly():
                    own.evaluate(iec.POSITION)
                lines.append(
                    HeatLine(own, number, other.name, path, diameter=other.circuit.diameter)
                )
            columns = (iec.x_h, iec.z_h, iec.L_h)
            sheet.tabulate(
                f"The cables of {other.name} as sources. A cable at {iec.x_h:m} from its circuit's "
                f"centre line crosses at {iec.z_h:m} = {iec.x_h:m}/sin {iec.beta:m}",
                ["Cable", *columns],
                (line.sheet.row(line.number, columns) for line in lines),
            )
            if other.circuit.model.cables_differ:
                other.sheet.warn(
                    "As sources, all its cables are given the losses of the hottest, which may not "
                    "be the highest.",
                    kind="sources-take-hottest-loss",
                )
            self.route = self.rated.route(lines, other.rated.ground.other_resistivities)
            choose_intervals(sheet, self.route, self.options)

    def derate(self, other: "_Side") -> float:
        """One step of 4.4: this circuit's factor, from the last factors of both."""
        sheet = self.sheet
        with sheet.section(f"Crossed by {other.name}"):
            other.sheet.evaluate(_HEAT)
            for line in self.route.lines:
                line.sheet.bind(iec.W_h, other.sheet.ref(_HEAT.target))
            sheet.evaluate(*iec.WORKING, iec.LOSS_SLOPE.using(_WORKING))
            self.rise = Rise(self.route, Profile.of(sheet, self.route), self.options)
            self.rise.settle(sheet, _WORKING)
            if sheet.holds(iec.LEAVES_CURRENT):
                return self.rated.derating_factor(sheet, self.route)
            return sheet.state(iec.DF, 0, "No current is permissible in this pass")

    def against(self, other: "_Side", factor: float) -> float:
        """Its own factor, if the other's were fixed."""
        self.sheet.assume(iec.DF, 1.0)
        other.sheet.assume(iec.DF, factor)
        for _ in range(4):  # its own last factor has only a small effect
            found = self.derate(other)
        return found


def calculate(sheet: Worksheet, installation: Installation, case: MutualCase) -> None:
    state_basis(sheet)
    give_soil(sheet, installation.ground.soil)
    sheet.group("Crossing")
    sheet.give(iec.beta, case.angle, SQUARE)
    sides = _settle(sheet, installation, case, _settled_currents(sheet, installation, case))
    for side in sides:
        with side.sheet.section("Rating"):
            side.sheet.evaluate(iec.RATING)
            confirm_intervals(side.sheet, side.route, case.options)
        side.rated.check_independently(side.sheet, side.rise.profile)
        side.circuit.check_design_current(side.sheet)
    for name, symbol, description in (
        ("rating", q.I_rated, "Permissible current"),
        ("derating_factor", iec.DF, "Derating factor"),
        ("temperature_rise", iec.Delta_theta_0, "Temperature rise at the crossing"),
    ):
        for number, side in enumerate(sides, start=1):
            side.sheet.result(f"{name}_{number}", symbol, f"{description}: {side.name}")
    for number, side in enumerate(sides, start=1):
        side.circuit.publish_power(side.sheet, f"rating_{number}")
    sheet.trace.headlines = 2
    if sheet.recording:
        _explain(sheet, sides)
    for side in sides:
        side.rated.warn_of_drying()
        side.rated.show_state(side.sheet, "at the isolated rating", side.name)


def _settled_currents(
    sheet: Worksheet, installation: Installation, case: MutualCase
) -> list[float | None]:
    """The currents at which any losses that depend on temperature are to be taken."""
    currents: list[float | None] = [None, None]
    if not any(
        loss_factors_to_derive(c.cable, c.system) or c.layout.duct for c in installation.circuits
    ):
        return currents
    for _ in range(50):
        found = [
            side.sheet.evaluate(iec.RATING)
            for side in _settle(sheet.trial(), installation, case, currents)
        ]
        if all(
            abs(now - (before or 0)) < 1e-3 for now, before in zip(found, currents, strict=True)
        ):
            return list(found)
        currents = list(found)
    raise ConvergenceError(
        f"The losses of the two circuits did not settle; the currents were {found}"
    )


def _settle(
    sheet: Worksheet, installation: Installation, case: MutualCase, currents: list[float | None]
) -> list[_Side]:
    first, second = sides = [_Side(sheet, installation, case, n, currents[n - 1]) for n in (1, 2)]
    first.face(second)
    second.face(first)
    with sheet.tentatively():
        start = _first_estimates(sheet, first, second)
    with sheet.section("Derating factors of the two circuits"):
        if start != (1.0, 1.0):
            sheet.say(
                "From factors of 1 the passes do not reach this solution, so they start from a search."
            )
        _iterate(sheet, first, second, start)
    return sides


def _iterate(sheet: Worksheet, first: _Side, second: _Side, start: tuple[float, float]) -> None:
    first.sheet.assume(iec.DF, start[0])
    second.sheet.assume(iec.DF, start[1])
    sheet.iterate(
        "Derating factors",
        lambda: (first.derate(second), second.derate(first)),
        {side.sheet.ref(iec.DF): _TOLERANCE for side in (first, second)},
        listed=[
            each
            for own, other in ((first.sheet, second.sheet), (second.sheet, first.sheet))
            for each in (other.ref(_HEAT.target), own.ref(iec.Delta_theta_0), own.ref(iec.DF))
        ],
        limit=60,
    )


def _first_estimates(sheet: Worksheet, first: _Side, second: _Side) -> tuple[float, float]:
    """Factors of 1, as in 4.4, unless the passes then stall or shut one circuit out."""
    from scipy.optimize import brentq

    def gap(factor: float) -> float:
        return second.against(first, first.against(second, factor)) - factor

    with suppress(ConvergenceError):
        _iterate(sheet, first, second, (1.0, 1.0))
        if first.sheet[iec.DF] and second.sheet[iec.DF]:
            return 1.0, 1.0
    trials = [(factor, gap(factor)) for factor in (1e-4, *(k / 12 for k in range(1, 13)))]
    for (low, below), (high, above) in itertools.pairwise(trials):
        if below * above < 0:
            factor = float(brentq(gap, low, high, xtol=1e-10))
            if found := first.against(second, factor):
                return found, factor
    second_is_out = trials[0][1] < 0 and first.against(second, 0)
    shut_out, other = (second, first) if second_is_out else (first, second)
    cause = "at its own temperature limit" if shut_out.against(other, 0) else "with no load on it"
    raise CalculationError(
        f"There is no solution with both circuits in service: {other.name}, {cause}, leaves "
        f"{shut_out.name} no permissible current. Move them apart, or fix one current and use the "
        "method crossing"
    )


def _explain(sheet: Worksheet, sides: list[_Side]) -> None:
    sheet.trace.method.append(
        "Each circuit is derated in turn for the heat of the other, until neither factor changes "
        "(4.4). Both are then at their temperature limits together."
    )
    sheet.interpretation(
        f"A source's joule losses scale with {iec.DF:m}², and its dielectric loss does not. In step "
        "c), Equations (8) and (9) take the derated current and the temperature that it gives "
        "away from the crossing."
    )
    sheet.conclude("The two currents are permissible at the same time.")
    first = sides[0]
    sheet.illustrate(*figures.plan_and_section(first.sheet, first.route, first.circuit, first.name))
    for side in sides:
        with side.sheet.exhibit("Along the route"):
            figures.show_profile(side.sheet, side.route, side.rise.profile, None)
