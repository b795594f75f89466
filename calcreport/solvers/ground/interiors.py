"""The inside of a cable or a duct, as concentric rings for the finite elements.

Only a metal sheath or a conductor is at one temperature all round. If a duct's inner face were held
so, heat would cross the duct with no resistance, and close ducts would be overrated.
"""

import math
from dataclasses import dataclass

from calcreport.solvers.circuit import Circuit
from calcreport.solvers.ducts import gap_near_the_rating
from calcreport.standards import common as q
from calcreport.standards.iec60287 import ducts
from calcreport.standards.iec60287 import iec60287_2_1 as iec
from calcreport.standards.iec60287.iec60287_2_1_layers import TREFOIL_COVERING, T_sum

_COVERING = 3.5  # K·m/W, the resistivity of the ring that stands for a cable's outer layers
_LEAST_COVERING = 0.01  # K·m/W; bare metal bodies that touch would otherwise be one body
_LINE_SOURCE = 0.01  # m, the diameter of a source that has none
_FULLEST = 0.9  # of a duct's bore; the equivalent diameter of four cables can exceed the bore


@dataclass(frozen=True)
class Ring:
    radius: float  # of its outside
    resistivity: float


@dataclass(frozen=True)
class Interior:
    """The rings go from the outside inwards, and end at a core of one temperature."""

    rings: tuple[Ring, ...]
    core_radius: float
    counted: float  # K·m/W from the core to the outside, by the standard's formulas


def interior_of(circuit: Circuit | None, diameter: float) -> Interior:
    """The interior of a circuit's cable with any duct round it, or else of a source of heat."""
    if circuit is None:
        return _covered(diameter or _LINE_SOURCE, _LEAST_COVERING, _LEAST_COVERING)
    if circuit.layout.duct:
        return _duct(circuit)
    plain = _outer_layers(circuit)
    if not has_covering_factor(circuit):
        return _covered(diameter, plain, plain)
    covering = circuit.sheet[q.T_3]
    from_the_factor = covering - covering / TREFOIL_COVERING.value({T_sum: 1.0})
    return _covered(diameter, plain - from_the_factor, plain)


def has_covering_factor(circuit: Circuit) -> bool:
    """Whether T_3 has the standard's factor for a touching trefoil, which the mesh must not repeat."""
    return circuit.is_bare_trefoil and circuit.model.is_sheathed(circuit.sheet.trial(), "trefoil")


def _outer_layers(circuit: Circuit) -> float:
    """The thermal resistance outside a continuous sheath, or else outside the conductors."""
    sheet = circuit.sheet
    if circuit.model.is_sheathed(sheet.trial(), "flat"):
        return sheet[q.T_3]
    return sheet[q.T_3] + sheet[q.T_2] + sheet[q.T_1] / sheet[q.n]


def _covered(diameter: float, resistance: float, counted: float) -> Interior:
    added = max(_LEAST_COVERING - resistance, 0)
    core_radius = diameter / 2 * math.exp(-math.tau * (resistance + added) / _COVERING)
    return Interior((Ring(diameter / 2, _COVERING),), core_radius, counted + added)


def _duct(circuit: Circuit) -> Interior:
    sheet, count = circuit.sheet, circuit.layout.in_duct
    outer, bore = sheet[iec.D_o], sheet[iec.D_d]
    diameter = min(sheet[ducts.D_eq if count > 1 else q.D_e], _FULLEST * bore)
    layers = _outer_layers(circuit) / count
    cables, gap = _covered(diameter, layers, layers), gap_near_the_rating(circuit)
    wall = max(sheet[iec.T_4_wall], ducts.STEEL * _shape(outer, bore))
    rings = (
        Ring(outer / 2, wall / _shape(outer, bore)),
        Ring(bore / 2, gap / _shape(bore, diameter)),
    )
    return Interior((*rings, *cables.rings), cables.core_radius, wall + gap + cables.counted)


def _shape(outer: float, inner: float) -> float:
    """The thermal resistance of a ring, for a resistivity of 1."""
    return math.log(outer / inner) / math.tau
