"""Chooses the cable of one buried circuit that limits a result which scales its steady rating."""

from collections.abc import Callable

from calcreport.engine.prose import amount
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import column_title
from calcreport.engine.units.practice import DISTANCE
from calcreport.installation import formation
from calcreport.solvers import tables
from calcreport.solvers.induction import warn_of_neglect
from calcreport.solvers.install import Setup
from calcreport.standards.iec60287 import iec60287_1_1 as steady


class GoverningCable:
    """Under a varying load, this need not be the cable that is hottest under a constant one."""

    def __init__(self, setup: Setup) -> None:
        self.site, self.ground, self.state = setup.site, setup.ground, setup.state("continuous")
        (self.circuit,) = self.site.circuits
        self.continuous = self.state.duties[self.circuit]  # its I is the steady state's rating

    def settle(self, final_current: Callable[[], float] | None = None) -> None:
        """Find the steady state, as `SteadyState.settle` does."""
        self.state.settle(final_current)
        warn_of_neglect(self.site, self.state.governing)

    def rated(self, place: int | None = None, *, on_trial: bool = False) -> Worksheet:
        """A scope for one cable, or else the hottest, whose I takes that cable to its limit."""
        cable = self.state.governing if place is None else self.state.cable_at(place)
        sheet = cable.sheet.trial() if on_trial else cable.sheet.scope("rated", self.circuit.label)
        with sheet.supporting(), sheet.section("Continuous rating of the cable that governs"):
            if place is None or place == cable.place:
                return self.state.as_rated(cable, sheet)
            self.ground.turn_to(sheet, place)
            self.ground.rating(sheet, self.circuit)
        return sheet

    def least(
        self, work: Callable[[Worksheet, int], float], heading: str, *, on_trial: bool = False
    ) -> Worksheet:
        """Work a current for each cable that could govern, and keep the least."""
        place, *others = self._candidates()
        if others:
            found = {k: work(self.rated(k, on_trial=True), k) for k in (place, *others)}
            place = min(found, key=lambda k: round(found[k], 6))
            if not on_trial:
                self._tabulate(found, place, heading)
        sheet = self.rated(place, on_trial=on_trial)
        work(sheet, place)
        return sheet

    def surface_temperature(self) -> float:
        """Of the hottest cable or its duct, at the continuous rating."""
        trial = self.rated(on_trial=True)
        trial.evaluate(steady.CONDUCTOR_LOSS, steady.TOTAL_LOSS)
        return self.ground.surface(trial, self.circuit)

    def show_state(self, rated: Worksheet, when: str, title: str = "") -> None:
        """List the parameters of a scope from `rated`, and show any field by finite elements."""
        with rated.supporting():
            tables.work_parameters(rated, title or when)
        self.ground.show_field(self.state.heats(), when)

    def _candidates(self) -> list[int]:
        site = self.site
        if site.has_equal_losses and self.circuit.layout.T4:
            return [site.most_heated]
        if site.is_alike and not site.has_equal_losses:
            return list(site.hottest_three)
        exposed = formation.not_sheltered(self.circuit.axes, site.most_heated)
        if site.is_alike:
            return exposed
        phases = site.hottest_three if self.circuit.model.cables_differ else ()
        return list(dict.fromkeys((self.state.governing.place, *phases, *exposed)))

    def _tabulate(self, currents: dict[int, float], governing: int, heading: str) -> None:
        def row(place: int) -> list[str | float]:
            differ = not self.site.has_equal_losses
            title = self.state.cable_at(place).title if differ else f"Cable {place + 1}"
            mark = "governs" if place == governing else ""
            return [title, *self.circuit.axes[place], currents[place], mark]

        sheet = self.circuit.sheet
        across, depth = column_title("Across", DISTANCE), column_title("Depth", DISTANCE)
        with sheet.section("The cable that governs"):
            sheet.say("Each cable that could be the hottest is rated in the same way.")
            sheet.tabulate(
                "The current that each cable allows",
                ["Cable", across, depth, f"{heading}\n{amount('', 'A')}", ""],
                map(row, currents),
            )
