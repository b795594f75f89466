"""The magnetic coupling of neighbouring single-core circuits, in a steady state."""

from collections.abc import Mapping, Sequence

import numpy as np

from calcreport.cables.model import Position
from calcreport.engine.arrays import Array
from calcreport.engine.prose import amount, listed
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.circuits import coupled_groups
from calcreport.installation.formation import trefoil
from calcreport.solvers.cable_state import CableState
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.impedance import shown_currents
from calcreport.solvers.impedance.impedances import (
    PHASES,
    CoupledWires,
    Phasors,
    Wire,
    impedance_matrix,
    in_letters,
    squared_fields,
)
from calcreport.solvers.impedance.phase_orders import Block, Orders, OrderSpace, SearchedOrder
from calcreport.solvers.site import Site
from calcreport.standards import common as q
from calcreport.standards.derived import induction as iec
from calcreport.standards.iec60287 import iec60287_1_1_losses as losses
from calcreport.standards.iec60287.iec60287_2_1 import W

_NOTICEABLE = 0.01  # of a cable's whole loss


def warn_of_neglect(site: Site, cable: CableState) -> None:
    """For like circuits that are each given the sheath losses of one alone."""
    if site.is_alike and coupled_groups([c.installed for c in site.circuits]) and site.is_placed:
        Induction(site, site.circuits)._warn_of_neglect(cable)


def list_order(sheet: Worksheet, circuit: Circuit, letters: str, *, is_given: bool) -> None:
    sheet.group("Order of the phases, from the left or the top")
    text = letters if is_given else f"{letters}, the least favourable"
    sheet.setting(circuit.title, text, given=is_given)


def _warn_of_given_loss_factor(circuit: Circuit) -> None:
    cable = circuit.installed.cable
    if circuit.installed.system.bonding == "both-ends" and cable.sheath_loss_factor:
        circuit.sheet.warn(
            f"{q.lambda_1:m} is given, so every parallel cable takes that value. With sheaths that are "
            "bonded at both ends it differs from cable to cable, and depends on the order of the "
            "phases. The given value must be the highest of them.",
            "Leave out cable.sheath_loss_factor, to have the sheath currents calculated.",
            kind="given-sheath-loss-in-parallel",
        )


def _own_field(position: Position | None) -> float:
    """The squared field that the standard's eddy loss stands for, at unit current and spacing."""
    axes = trefoil(1.0) if position is None else [(0.0, 0.0), (1.0, 0.0), (2.0, 0.0)]
    return float(squared_fields(axes, PHASES)[int(position is Position.MIDDLE)])


class Induction:
    """The circuits of one frequency. Its lists have an item for each of their cables."""

    def __init__(self, site: Site, circuits: Sequence[Circuit]) -> None:
        self.site, self.circuits = site, circuits
        self.owners = [each for each in circuits for _ in site.places[each]]
        self.places = [place for each in circuits for place in site.places[each]]
        self.axes = [site.bodies[place].own_axis for place in self.places]
        self.bonded = [
            n for n, each in enumerate(self.owners) if each.installed.has_sheath_currents
        ]
        self.phases = np.array(
            [site.phase_of(each, k) for each, k in zip(self.owners, self.places, strict=True)]
        )

    def describe(self) -> None:
        sheet = self.site.sheet
        if unordered := [each.installed.title for each in self.circuits if not each.layout.phases]:
            sheet.warn(  # for a method that does not search, through `at_worst_order`
                f"The order of the phases of {listed(unordered)} is taken as R, S, T from the left. "
                "Another order may give a lower rating.",
                "Give layout.phase_order.",
                kind="phase-order-assumed",
            )
        for circuit in self.circuits:
            letters = in_letters(
                [self.site.phase_of(circuit, k) for k in self.site.places[circuit]]
            )
            is_given = not isinstance(circuit.layout.phases, SearchedOrder)
            list_order(sheet, circuit, letters, is_given=is_given)
            if circuit.layout.in_parallel > 1:
                circuit.open_layout()
                circuit.sheet.give(iec.n_p, circuit.layout.cables_per_phase)
                circuit.sheet.summarise(
                    "In parallel",
                    f"{circuit.layout.in_parallel} cables in each phase. A rating or a load is that "
                    "of the whole phase",
                )
                with circuit.sheet.section("Parallel cables"):
                    circuit.sheet.evaluate(iec.MEAN_RADIUS)
                _warn_of_given_loss_factor(circuit)
        sheet.assumption(
            "The currents of all the circuits are balanced, in phase with each other, and flow the "
            "same way. Sheaths that are bonded at both ends are bonded to those of the other "
            "circuits, and no current returns through the earth."
        )

    def work(
        self, sheet: Worksheet, states: Sequence[CableState], duties: Mapping[Circuit, Worksheet]
    ) -> None:
        """Give each cable its share of the current, and the current in its sheath."""
        by_place = {cable.place: cable for cable in states}
        cables = [by_place[place] for place in self.places]
        network = self.network([cable.sheet for cable in cables])
        totals = np.array([duties[each][q.I] for each in self.owners])
        conductors = self.conductors(network, totals, self.phases)
        sheaths = dict(zip(self.bonded, network.coupling @ conductors, strict=True))
        for cable, total, current in zip(cables, totals, conductors, strict=True):
            cable.take_share(abs(current) / total if total else 0.0)
        for n, current in sheaths.items():
            cables[n].sheet.assume(iec.I_s, abs(current))
            if not totals[n]:
                cables[n].stand_ins = iec.IDLE
                for factor in (q.lambda_1, q.lambda_2):
                    cables[n].sheet.assume(factor, 0.0)
        if sheet.recording:
            with sheet.section("Currents by the impedance matrix"):
                shown_currents.show_equations(sheet, self._derived.sheet.ref(losses.omega))
                phases = self.phases.tolist()
                shown_currents.tabulate_currents(sheet, cables, phases, conductors, sheaths)
                if sheaths:
                    shown_currents.state_common_drop(sheet, network, network.currents(conductors))

    def warn_of_stronger_field(
        self, states: Sequence[CableState], duties: Mapping[Circuit, Worksheet]
    ) -> None:
        """An eddy loss is that of the cable's own three phases, but grows as the square of the field."""
        cables = [states[place] for place in self.places]
        sheets = [cable.sheet for cable in cables]
        network, totals = self.network(sheets), np.array([duties[c][q.I] for c in self.owners])
        currents = self.conductors(network, totals, self.phases)
        currents[self.bonded] += network.coupling @ currents
        fields, added = squared_fields(self.axes, currents), [0.0]
        for n, cable in enumerate(cables):
            if n in self.bonded or not totals[n] or losses.eddy not in cable.sheet.values:
                continue
            own = _own_field(cable.position) * abs(currents[n] / cable.sheet[losses.s_1]) ** 2
            added.append(cable.sheet[losses.eddy] * cable.sheet[q.W_c] * (fields[n] / own - 1))
        if (share := max(added) / max(each[W] for each in sheets)) > 2 * _NOTICEABLE:
            self.site.sheet.warn(
                "The eddy losses in the sheaths are the standard's, for one circuit of three phases. "
                "In this layout the magnetic field is stronger. By an estimate, that would add about "
                f"{amount(100 * share, '%', 2)} to the loss of a cable, so the result is on the unsafe "
                "side.",
                "An order such as RST RST, or more space between the circuits, reduces this.",
                kind="stronger-field",
            )

    def per_ampere(self, sheets: Sequence[Worksheet]) -> tuple[Phasors, Phasors]:
        """The current in each conductor and in each sheath, for an ampere in each circuit."""
        network = self.network(sheets)
        totals = np.array([[float(o is each) for o in self.owners] for each in self.circuits])
        conductors = np.array([self.conductors(network, each, self.phases) for each in totals]).T
        sheaths = np.zeros_like(conductors)
        sheaths[self.bonded] = network.coupling @ conductors
        return conductors, sheaths

    def conductors(self, network: CoupledWires, totals: Array, phases: Orders) -> Phasors:
        """The current in each, from that of its whole phase: for one order, or a row for each."""
        conductors: Phasors = totals / self._parallels * PHASES[phases]
        if not (sharing := self._sharing):
            return conductors
        numbers = np.array([sharing.get(owner, -1) for owner in self.owners])
        sets = np.where(numbers < 0, -1, 3 * numbers + phases)
        return network.shared(conductors, sets)

    def _warn_of_neglect(self, cable: CableState) -> None:
        sheet, count = cable.sheet, len(self.places)
        whole = self.network([sheet] * count)
        blocks = [Block(range(k, k + 3), starts_with_r=not k) for k in range(0, count, 3)]
        (order, *_), _ = OrderSpace(self.phases.tolist(), blocks).lowest(
            lambda orders: -np.abs(PHASES[orders] @ whole.coupling.T).max(axis=1)
        )
        first = [*range(3), *range(count, count + 3)]  # the conductors and sheaths of one circuit
        alone = CoupledWires(whole.matrix[np.ix_(first, first)], conductors=3)
        coupled, own = (
            float(np.abs(network.coupling @ PHASES[phases]).max() ** 2)
            * sheet[losses.R_s]
            / sheet[q.R]
            for network, phases in ((whole, order), (alone, [0, 1, 2]))
        )
        if (coupled - own) / (1 + own) > _NOTICEABLE:
            sheet.warn(
                "Each circuit also induces current in the sheaths of the others, which is left out. "
                "In the least favourable order of phases, it would raise the highest "
                f"{losses.circulating:m} from {amount(own, '', 3)} to {amount(coupled, '', 3)}.",
                "To have it included in steady-state, give layout.phase_order or list the circuits.",
                kind="induction-neglected",
            )

    @property
    def _parallels(self) -> Array:
        return np.array([float(each.layout.in_parallel) for each in self.owners])

    @property
    def _sharing(self) -> dict[Circuit, int]:
        """The circuits with cables in parallel, numbered from 0."""
        return {c: n for n, c in enumerate(c for c in self.circuits if c.layout.in_parallel > 1)}

    @property
    def _derived(self) -> Circuit:
        """One whose cable was derived from its layers, and so has the angular frequency."""
        return next(
            c for c in self.circuits if c.installed.has_sheath_currents or c.layout.in_parallel > 1
        )

    def network(self, sheets: Sequence[Worksheet]) -> CoupledWires:
        """The conductors and then the bonded sheaths, with the resistances that the sheets hold."""
        wires = [
            # A conductor's own impedance matters only where it shares its phase with others.
            Wire(axis, sheet[q.R], sheet[iec.r_g]) if parallel > 1 else Wire(axis, 0.0, 1.0)
            for axis, sheet, parallel in zip(self.axes, sheets, self._parallels, strict=True)
        ]
        for n in self.bonded:
            radius = sheets[n][losses.d] / 2
            wires.append(Wire(self.axes[n], sheets[n][losses.R_s], radius, tube_radius=radius))
        matrix = impedance_matrix(wires, self._derived.sheet[losses.omega])
        return CoupledWires(matrix, conductors=len(sheets))
