"""One buried circuit, for the methods that build on its continuous rating."""

from collections.abc import Callable

from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.prose import amount
from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import column_title
from calcreport.engine.units.practice import DISTANCE
from calcreport.installation import formation
from calcreport.installation.circuits import InstalledCircuit
from calcreport.installation.model import Installation
from calcreport.solvers import tables
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.ground.medium import Ground
from calcreport.solvers.induction import warn_of_neglect
from calcreport.solvers.site import Site
from calcreport.solvers.steady import SteadyState
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287.iec60287_2_1 import rho

_HIGHEST = rho.variant("rho_highest", "ρ_max", "Highest thermal resistivity of the ground")


class LoneCircuit:
    """The soil must be on the sheet already."""

    def __init__(
        self, sheet: Worksheet, installation: Installation, installed: InstalledCircuit
    ) -> None:
        self.circuit = Circuit(sheet, installed, installation.options)
        self.site = Site(self.circuit.sheet, [self.circuit])
        self.ground = Ground(self.site, installation)
        self.circuit.describe(buried=True)
        with sheet.supporting():
            self.ground.describe()
        self.state = SteadyState(self.site, self.ground, "continuous")

    def settle(self, final_current: Callable[[], float] | None = None) -> None:
        """Find the continuous rating, as `SteadyState.settle` does."""
        self.state.settle(final_current)
        warn_of_neglect(self.site, self.state.governing)

    @property
    def continuous(self) -> Worksheet:
        """The scope whose I is the circuit's continuous rating."""
        return self.state.duties[self.circuit]

    def rated(self, place: int | None = None, *, on_trial: bool = False) -> Worksheet:
        """A scope for one cable, or else the hottest, whose I takes that cable to its limit."""
        cable = self.state.governing if place is None else self.state.cable_at(place)
        sheet = cable.sheet.trial() if on_trial else cable.sheet.scope("rated", self.circuit.label)
        with sheet.supporting(), sheet.section("Continuous rating of the cable that governs"):
            if place in (None, cable.place):
                return self.state.as_rated(cable, sheet)
            assert place is not None
            self.ground.turn_to(sheet, place)
            self.ground.rating(sheet, self.circuit)
        return sheet

    def least(
        self, work: Callable[[Worksheet, int], float], heading: str, *, on_trial: bool = False
    ) -> Worksheet:
        """Work a current for each cable that could govern under a varying load, and keep the least."""
        place, *others = self._contenders()
        if others:
            found = {k: work(self.rated(k, on_trial=True), k) for k in (place, *others)}
            place = min(found, key=lambda k: round(found[k], 6))
            if not on_trial:
                self._tabulate(found, place, heading)
        sheet = self.rated(place, on_trial=on_trial)
        work(sheet, place)
        return sheet

    def highest_resistivity(self, *others: Reference) -> dict[Symbol, Symbol]:
        """For a formula that needs uniform soil: the names that put the highest in its place."""
        sheet, own = self.circuit.sheet, self.circuit.sheet.ref(rho)
        highest = max((own, *others, *self.ground.other_resistivities), key=lambda each: each.value)
        if highest is own:
            return {}
        sheet.bind(_HIGHEST, highest)
        return {rho: _HIGHEST}

    def show_field(self) -> None:
        if self.ground.by_elements:
            self.ground.show_field(self.state.heats(), "at the continuous rating")

    def list_parameters(self, sheet: Worksheet, title: str = "at the continuous rating") -> None:
        """`sheet` is one that `rated` gave."""
        with sheet.supporting():
            tables.work_parameters(sheet, title)

    def state_that_soil_stays_moist(self, when: str) -> None:
        trial = self.rated(on_trial=True)
        trial.evaluate(steady.CONDUCTOR_LOSS, steady.TOTAL_LOSS)
        self.ground.state_that_soil_stays_moist(self.ground.surface(trial, self.circuit), when)

    def _contenders(self) -> list[int]:
        if not self.site.has_equal_losses:
            return list(self.site.hottest_three)
        if self.circuit.layout.T4:
            return [self.site.most_heated]
        return formation.not_sheltered(self.circuit.axes, self.site.most_heated)

    def _tabulate(self, currents: dict[int, float], governing: int, heading: str) -> None:
        def title(place: int) -> str:
            differ = not self.site.has_equal_losses
            return self.state.cable_at(place).title if differ else f"Cable {place + 1}"

        sheet = self.circuit.sheet
        with sheet.section("The cable that governs"):
            sheet.say("Each cable that could be the hottest is rated in the same way.")
            sheet.tabulate(
                "The current that each cable allows",
                [
                    "Cable",
                    column_title("Across", DISTANCE),
                    column_title("Depth", DISTANCE),
                    f"{heading}\n{amount('', 'A')}",
                    "",
                ],
                (
                    [title(k), *self.circuit.axes[k], current, "governs" * (k == governing)]
                    for k, current in currents.items()
                ),
            )
