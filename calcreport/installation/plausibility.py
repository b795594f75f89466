"""Warnings where a circuit's load, or a value given in place of its derivation, does not suit it.

Each compares the given value with a bound that any installation of that description must meet, so
it also serves a case that leaves out what a derivation would need.
"""

import math
from collections.abc import Sequence

from calcreport.cables.description.cross_checks import metal_resistance, typical_rating
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.figures import Point
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured
from calcreport.installation import formation
from calcreport.installation.circuits import InstalledCircuit
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_1_1_losses as losses
from calcreport.standards.iec60287 import iec60287_2_1 as thermal
from calcreport.standards.iec60287 import superposition

_LOAD_SHARES = (0.01, 30)  # of a typical rating; a wrong prefix moves a load 1000 times
_LEAST_T4_SHARE, _MOST_T4_SHARE = 0.9, 8  # a duct and neighbours can multiply T4 several times
_LEAST_LOSS_SHARE = 0.6  # a hot sheath has up to 1.3 times the resistance that it has at 20 °C
# What gives the least T4, for a case that does not say. All are in m.
_LARGEST_SINGLE_CORE, _LARGEST_CABLE, _WIDEST_SPACING, _LEAST_DEPTH = 0.16, 0.3, 0.5, 0.4
_RAISES_THE_RATING = "The given value is used, and raises the rating."


def doubt_about_load(circuit: InstalledCircuit, current: float) -> str:
    """Why a current does not suit the size of the conductors; or else nothing."""
    typical = typical_rating(circuit.cable) * circuit.layout.in_parallel
    if not (current and typical) or _LOAD_SHARES[0] <= current / typical <= _LOAD_SHARES[1]:
        return ""
    return (
        f"is far {'below' if current < typical else 'above'} what this cable is made for. Conductors "
        f"of its size carry roughly {measured(float(f'{typical:.1g}'), q.I.unit)}."
    )


def compare_T4_in_ground(
    sheet: Worksheet, circuit: InstalledCircuit, resistivities: Sequence[float]
) -> None:
    """`resistivities` are those of the soil, and of any layer or backfill."""
    layout, cable = circuit.layout, circuit.cable
    if (given := layout.T4) is None:
        return
    is_single_core = cable.cores.value == 1
    largest = _LARGEST_SINGLE_CORE if is_single_core else _LARGEST_CABLE
    diameter = cable.diameter or min(largest, layout.spacing.value if layout.spacing else largest)
    axes = formation.all_cables(layout, diameter)
    # A sheath loss is induced by other phases, which such a layout leaves to the given T4.
    has_other_phases = (
        is_single_core and cable.sheath_loss_factor and cable.sheath_loss_factor.value
    )
    if is_a_circuit := has_other_phases and not (layout.cables or layout.arrangement):
        axes = [(k * _WIDEST_SPACING, axes[0][1]) for k in (-1, 0, 1)]
    if (cover := min(y for _, y in axes) - diameter) < 0:  # no depth is given, or no diameter
        axes = [(x, y - cover + _LEAST_DEPTH * (layout.depth is None)) for x, y in axes]
    per_resistivity = _hottest_cable(circuit, axes, diameter)
    least, most = (each * per_resistivity for each in (min(resistivities), max(resistivities)))
    stated = f"{thermal.T_4:m} is given as {given.typed}, but"
    advice = "Leave out layout.T4, so that it follows the soil and the depth."
    if given.value < _LEAST_T4_SHARE * least:
        sheet.warn(
            f"{stated} the layout in this soil gives at least {measured(least, thermal.T_4.unit, 3)}"
            f"{', as a circuit of three single cores' if is_a_circuit else ''}. The given value "
            "cannot be that of this soil and depth, so the result is not reliable.",
            advice,
            kind="given-T4-too-low",
        )
    elif layout.depth and given.value > _MOST_T4_SHARE * most:
        sheet.warn(
            f"{stated} that is far more than this soil and depth would give.",
            advice,
            kind="given-T4-too-high",
        )


def _hottest_cable(circuit: InstalledCircuit, axes: list[Point], diameter: float) -> float:
    """Its T4 in soil of unit resistivity, by the most favourable formula that could apply."""
    layout, hottest = circuit.layout, formation.most_heated(axes)
    x, depth = axes[hottest]
    own, together = thermal.ISOLATED, 1
    if formation.is_touching(layout, diameter):
        if layout.formation == "trefoil":
            own, together = thermal.TREFOIL_METALLIC, 3
        elif layout.formation == "flat" and (layout.per_circuit, True) in thermal.FLAT_TOUCHING:
            own, together = thermal.FLAT_TOUCHING[layout.per_circuit, True], layout.per_circuit
    centre = layout.depth.value if layout.depth and layout.row_count == 1 < together else depth
    values: dict[Symbol, float] = {thermal.rho: 1.0, q.D_e: diameter, thermal.L: centre}
    total = own.value(values | {thermal.u: thermal.DEPTH_RATIO.value(values)})
    others = (axis for k, axis in enumerate(axes) if k // together != hottest // together)
    for other in others:
        near, far = formation.distances((x, depth), other)
        total += superposition.RESPONSE.value(values | {thermal.d: near, thermal.d_image: far})
    return total


def compare_T4_in_air(sheet: Worksheet, circuit: InstalledCircuit) -> None:
    """With that of a lone cable in free air, whose surface is as hot as the conductor may be."""
    given, diameter = circuit.layout.T4, circuit.cable.diameter
    if given is None or diameter is None:
        return
    values: dict[Symbol, float] = {
        each: float(thermal.IN_AIR.numeral("single cable", each) or math.nan)
        for each in (thermal.Z, thermal.E, thermal.g)
    }
    values |= {q.D_e: diameter, thermal.Delta_theta_s: max(circuit.cable.max_temperature.value, 1)}
    least = thermal.FREE_AIR.value(values | {q.h: thermal.DISSIPATION.value(values)})
    if given.value < _LEAST_T4_SHARE * least:
        sheet.warn(
            f"{thermal.T_4:m} is given as {given.typed}, but a cable of this diameter in still air "
            f"has at least {measured(least, thermal.T_4.unit, 3)}. {_RAISES_THE_RATING}",
            "Leave out layout.T4, so that it follows the cable.",
            kind="given-T4-too-low",
        )


def compare_sheath_loss(sheet: Worksheet, circuit: InstalledCircuit) -> None:
    """With the circulating loss of a trefoil at the same spacing, since a flat row has more."""
    cable, system, layout = circuit.cable, circuit.system, circuit.layout
    given, structure = cable.sheath_loss_factor, cable.structure
    if not (given and given.value and structure and cable.diameter and system.frequency):
        return
    is_bonded = system.bonding == "both-ends" and not system.is_dc and layout.per_circuit > 1
    if not is_bonded or structure.cores > 1 or len(structure.metals) != 1:
        return
    [k] = structure.metals
    layer, (under, over) = structure.layers[k], structure.diameters[k]
    touching = circuit.outside_diameter if layout.in_duct == 1 else cable.diameter
    values: dict[Symbol, float] = {
        q.R: sheet[q.R],
        losses.R_s: layer.resistance.value
        if layer.resistance
        else metal_resistance(layer, under, over),
        losses.d: (under + over) / 2,
        losses.s_1: layout.cable_spacing.value if layout.cable_spacing else touching or over,
        losses.omega: losses.ANGULAR_FREQUENCY.value({losses.f: system.frequency.value}),
    }
    expected = losses.CIRCULATING.value(values | {losses.X: losses.REACTANCE.value(values)})
    if given.value < _LEAST_LOSS_SHARE * expected:
        sheet.warn(
            f"{q.lambda_1:m} is given as {given.typed}, but these sheaths, bonded at both ends at this "
            f"spacing, give about {measured(expected, q.lambda_1.unit, 2)}. {_RAISES_THE_RATING}",
            "Leave out cable.sheath_loss_factor, so that it follows the bonding and the spacing.",
            kind="given-sheath-loss",
        )
