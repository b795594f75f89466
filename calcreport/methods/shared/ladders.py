"""What `load-history` and `emergency` share, where they model each cable as a ladder network.

Notes and case files call that model the layered response.
"""

from collections.abc import Sequence

import numpy as np

from calcreport.case import features
from calcreport.engine.arrays import Array
from calcreport.engine.errors import CalculationError
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.prose import amount
from calcreport.engine.trace.entries import Given
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured
from calcreport.installation.circuits import InstalledCircuit
from calcreport.installation.model import Installation
from calcreport.methods.shared.listed_circuits import state_how_resistance_is_taken
from calcreport.reading.keys import Problems
from calcreport.reading.series.model import duration
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.drawings import trench
from calcreport.solvers.induction import warn_of_neglect
from calcreport.solvers.install import install
from calcreport.solvers.steady import SteadyState
from calcreport.solvers.tables import list_parameters
from calcreport.solvers.transient.history import TOLERANCE, Course, History, Runaway, SteppedLoad
from calcreport.solvers.transient.ladder_site import LadderSite
from calcreport.solvers.transient.response import find_diffusivity
from calcreport.solvers.transient.shown_response import show_response
from calcreport.standards import common as q
from calcreport.standards.derived import history as h
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287 import iec60287_2_1 as thermal

_NO_CURRENT = 0.01  # A
_ABOVE_LIMIT = 1e-3  # K


# What the ladder model has been checked for.
LADDER_FEATURES = (*features.ANY_CIRCUIT, *features.BURIED, *features.NEIGHBOURS)


def needs_heat_capacities(circuit: InstalledCircuit) -> Problems:
    if not (circuit.cable.has_construction or circuit.cable.heat_capacities):
        yield (
            "cable",
            "the layered response needs the heat capacity of each part. Give cable.layers, or "
            "cable.heat_capacities, or only the conductor's material and area",
        )


class LadderSolver:
    """`settle` adds the continuous rating as `state`, and the responses as `ladder_site`."""

    state: SteadyState
    ladder_site: LadderSite

    def __init__(self, sheet: Worksheet, installation: Installation) -> None:
        self.sheet = sheet
        with sheet.supporting():
            self._setup = install(sheet, installation)
            find_diffusivity(sheet, installation.ground.soil)
            with sheet.section("Heat capacity of the soil"):
                sheet.evaluate(h.SOIL_CAPACITY)
        self.site, self.ground = self._setup.site, self._setup.ground
        self.circuits = self.site.circuits

    def take_loads(self, circuit: Circuit, *loads: tuple[Symbol, Given | None]) -> list[float]:
        """Each current, or power as a current. One that is not given is 0."""
        with circuit.sheet.section("Load as a current"):
            return [circuit.take_load(circuit.sheet, s, load) if load else 0.0 for s, load in loads]

    def settle(self, constant: Sequence[Circuit]) -> None:
        """The `constant` circuits carry their I_op, and the others are rated."""
        sheet, given = self.sheet, {each: each.sheet.ref(q.I_op) for each in constant}
        self.state = self._setup.state("steady", given)
        with sheet.supporting(), sheet.section("Continuous rating"):
            for circuit in self.circuits:
                circuit.model.take_metal()
            self.state.settle()
            for cable in self.state.cables:
                with sheet.quietly(len(self.circuits) > 1 or cable is not self.state.governing):
                    self.state.complete(cable)
        warn_of_neglect(self.site, self.state.governing)
        self._warn_of_touching_ducts()
        self.ladder_site = LadderSite(self.state, self.ground)

    def _warn_of_touching_ducts(self) -> None:
        for circuit in (each for each in self.circuits if each.is_touching and each.layout.duct):
            circuit.sheet.warn(
                "Under a varying load, ducts that touch heat each other sooner than this method "
                "allows for. In trials against finite elements, such ratings were up to "
                f"{amount(4, '%')} too high. Allow that margin.",
                kind="touching-ducts-in-time",
            )

    def steady_current(self, circuit: Circuit) -> float:
        return self.state.duties[circuit][q.I]

    def hottest(self, course: Course, circuit: Circuit) -> int:
        own = (p for p, cable in enumerate(self.ladder_site.cables) if cable.circuit is circuit)
        return max(own, key=lambda p: round(course.peak(p), 7))

    def governing(self, course: Course, limits: Array) -> int:
        """The cable that is nearest its limit. Of several that are at theirs, the first."""
        hottest = [self.hottest(course, circuit) for circuit in self.circuits]
        return hottest[int(np.argmax(np.round([*map(course.peak, hottest)] - limits, 2)))]

    def history(self, loading: SteppedLoad, limits: Array, subject: str) -> History:
        """Refuses preloads that leave no `subject`."""
        try:
            history = History(self.ladder_site, loading)
        except Runaway:
            assert loading.preloads is not None
            worst = np.argmax(loading.preloads**2 * [each.sheet[q.R] for each in self.circuits])
            raise self._hot_start(int(worst), limits, subject) from None
        if before := history.before:
            p = self.governing(before, limits)
            if before.peak(p) > limits[history.owners[p]] + _ABOVE_LIMIT:
                raise self._hot_start(history.owners[p], limits, subject)
        return history

    def _hot_start(self, n: int, limits: Array, subject: str) -> CalculationError:
        circuit = self.circuits[n]
        whose = f" of {circuit.installed.title}" if circuit.label else ""
        text = f"There is no {subject}: the preload already takes the conductor{whose} past "
        text += measured(limits[n], q.theta.unit)
        if circuit in self.state.rated:
            text += f". The continuous rating is {self.state.duties[circuit].shown(q.I)}"
        return CalculationError(text)

    def refuse_no_current(self, course: Course, rated: Sequence[Circuit]) -> None:
        for circuit in rated:
            if course.peaks[self.circuits.index(circuit)] < _NO_CURRENT:
                raise CalculationError(
                    f"There is no permissible current for {circuit.installed.title}: with no load on it, "
                    "the other heat already brings a conductor to its limit"
                )

    def say_how_it_settled(self, sheet: Worksheet, history: History, course: Course) -> None:
        steps = history.steps
        sheet.say(
            f"The sum is taken over {steps.count} steps of {duration(steps.length)}, and again with "
            f"the losses at the temperatures that it gave. After {course.passes} passes, no "
            f"temperature moved by more than {measured(TOLERANCE, h.rise.unit)}."
        )

    def show_response(self, governing: int) -> None:
        if self.sheet.recording:
            show_response(self.ladder_site, governing)

    def finish(self, history: History, course: Course, when: str) -> None:
        """Give the cautions about the ground, list the parameters, and state the basis."""
        surface = max(
            history.hottest_surface(course, self.hottest(course, c)) for c in self.circuits
        )
        self.ground.state_that_soil_stays_moist(surface, when)
        self.ground.show_field(self.state.heats(), "at the continuous rating")
        if self.sheet.recording:
            self._state_basis()

    def _state_basis(self) -> None:
        sheet, state = self.sheet, self.state
        for circuit in self.circuits:
            title = f"{circuit.title} (steady)" if circuit.label else "at the continuous rating"
            list_parameters(state.hottest(circuit).sheet, title)
        sheet.illustrate(trench(self.site, self.ground.zones))
        sheet.trace.standards += [steady.standard, thermal.standard]
        sheet.trace.method.append(
            "The temperature is the sum of the responses to every earlier step of loss, as in "
            "IEC 60853-2. In place of that standard's two loops and line source, the response is a "
            "layered one: a ladder of thin rings, through the cable and on into the ground. The "
            "losses and steady resistances are those of IEC 60287. This is the program's own method, "
            "and claims conformity with no standard. It has been checked against finite elements, "
            "and not against measurements."
        )
        sheet.assumption("The soil does not dry out, and the dielectric loss is constant.")
        if len(self.site.cables) > 1 and self.site.has_equal_losses:
            sheet.assumption("At every moment, all the cables have the hottest one's losses.")
        if any(circuit.sheet[q.n] > 1 for circuit in self.circuits):
            sheet.assumption(
                "The cores of a cable count as one. In trials against finite elements, such cables "
                f"were rated from {amount(7, '%')} too low to {amount(2.5, '%')} too high."
            )
        if self.ground.bank:
            sheet.assumption("The backfill has the volumetric heat capacity of the soil.")
        state_how_resistance_is_taken(self.circuits, self.ground)
