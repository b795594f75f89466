"""Warns of the sheath currents that circuits induce in each other where their places are unknown."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from statistics import fmean

import numpy as np

from calcreport.engine.arrays import Array
from calcreport.engine.trace.figures import Point
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured
from calcreport.installation import formation
from calcreport.installation.bodies import collision_problems
from calcreport.installation.circuits import coupled_groups
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.impedance.phase_orders import Block, Orders, OrderSpace
from calcreport.solvers.induction import Induction
from calcreport.solvers.site import Site
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287 import iec60287_1_1_losses as losses
from calcreport.standards.iec60287.iec60287_2_1 import W

_NOTICEABLE = 0.01  # of the cable's loss, or for one with no load, of the highest loss


def warn_of_unplaced_circuits(site: Site, hottest: Mapping[Circuit, Worksheet]) -> None:
    """`hottest` has the settled scope of each circuit's hottest cable."""
    for group in coupled_groups([each.installed for each in site.circuits]):
        induction = Induction(site, [site.circuits[n] for n in group])
        where = _lay_out(induction)
        sheets = [hottest[owner] for owner in induction.owners]
        whole = [each.trial().evaluate(steady.TOTAL_LOSS) for each in sheets]
        added, cable = _most_added_loss(induction, sheets)
        if added > _NOTICEABLE * (whole[cable] if sheets[cable][q.I] else max(whole)):
            induction.owners[cable].sheet.warn(
                "The current that each circuit induces in the sheaths of the others is left out, so "
                f"the result may be on the unsafe side. With the circuits {where}, and the least "
                f"favourable order of the phases, it would add about {measured(added, W.unit, 2)} to "
                f"a cable's loss of {measured(whole[cable], W.unit, 3)}.",
                "More space reduces this. The estimate takes it from layout.circuit_spacing, or from "
                "each circuit's layout.lateral_offset.",
                kind="induction-neglected",
            )


def _lay_out(induction: Induction) -> str:
    """Give the cables axes if the case does not, and say where they lie."""
    circuits = induction.circuits
    is_given = (
        all(each.is_arranged for each in circuits)
        and len({each.layout.offset for each in circuits}) == len(circuits)
        and not any(collision_problems([induction.site.bodies[k] for k in induction.places]))
    )
    if not is_given:
        induction.axes = _side_by_side(circuits)
        return "side by side, as close to each other as their own cables are"
    for circuit in circuits if len(circuits) > 1 else ():
        circuit.open_layout()
        circuit.give_offset()
    return "at their given spacing"


def _most_added_loss(induction: Induction, sheets: Sequence[Worksheet]) -> tuple[float, int]:
    """In any order of the phases, and the index of the cable that it is added to."""
    network, bonded = induction.network(sheets), [sheets[n] for n in induction.bonded]
    currents = np.array([each[q.I] for each in sheets])
    resistances = np.array([each[losses.R_s] for each in bonded])
    counted = np.array([each[losses.circulating] * each[q.W_c] for each in bonded])

    def added(orders: Orders) -> Array:
        sheaths = induction.conductors(network, currents, orders) @ network.coupling.T
        return np.asarray(np.abs(sheaths) ** 2 * resistances - counted)

    blocks = [Block(range(k, k + 3), starts_with_r=not k) for k in range(0, len(sheets), 3)]
    space = OrderSpace(induction.phases.tolist(), blocks)
    (worst, *_), _ = space.lowest(lambda orders: -added(orders).max(axis=1))
    found = np.round(added(worst), 9)
    return float(found.max()), induction.bonded[int(found.argmax())]


def _side_by_side(circuits: Sequence[Circuit]) -> list[Point]:
    """The axis of every cable. Each formation is as far from the last as its own cables are apart."""
    axes: list[Point] = []
    before = 0.0
    for circuit in circuits:
        layout, diameter = circuit.layout, circuit.diameter
        own = circuit.axes if circuit.is_arranged else formation.one_circuit(layout, diameter)
        within = formation.within_a_duct(layout, circuit.installed.cable.diameter or 0.0)
        own = [(x + dx, y + dy) for (x, y), (dx, dy) in zip(own, cycle(within))]
        level, pitch = fmean(y for _, y in own), formation.pitch(layout, diameter)
        for _ in range(layout.count // len(own)):
            start = max((x for x, _ in axes), default=0.0) + max(before, pitch) - min(own)[0]
            axes += [(start + x, y - level) for x, y in own]
            before = pitch
    return axes
