"""A circuit's cable and duct as the shells of a ladder, with the resistances of its steady rating."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from calcreport.cables.capacities import Capacities
from calcreport.cables.constructed import ConstructedCable
from calcreport.cables.description.structure import Construction
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.transient.ladder import Shell
from calcreport.solvers.transient.network import take_duct_capacity
from calcreport.standards import common as q
from calcreport.standards import iec60853_2_network as network
from calcreport.standards.derived import history
from calcreport.standards.iec60287 import ducts
from calcreport.standards.iec60287 import iec60287_2_1 as thermal
from calcreport.standards.iec60287 import iec60287_2_1_layers as rings


@dataclass(frozen=True)
class Shells:
    """From the conductor outwards. The others are indices among them."""

    every: list[Shell]
    sheath: int
    armour: int
    surface: int


def shells_of(circuit: Circuit, steady: Worksheet) -> Shells:
    """`steady` is the scope of one of its cables in a steady state. All the cores count as one."""
    sheet, capacities = circuit.sheet, Capacities(circuit.model)
    with circuit.about_cable(), sheet.supporting(), sheet.section("Heat capacities of the cable"):
        if isinstance(circuit.model, ConstructedCable):
            circuit.model.resistances.share_out_insulation()
        capacities.describe_parts()

    def capacity(part: object) -> float:
        return next((sheet[each] for each in capacities.parts if each is part), 0.0)

    every = [Shell("Conductor", capacity=sheet[network.Q_cond])]
    every += _by_layers(circuit, capacities) or [
        Shell(
            "Insulation",
            sheet[q.T_1] / sheet[q.n],
            sheet[network.Q_ins] + capacity(network.Q_fill),
            sheet[network.D_i] / _conductor_diameter(sheet, capacities.kind),
        )
    ]
    sheath = len(every)
    every += [
        Shell("Sheath or screen", capacity=sheet[network.Q_s]),
        Shell("Bedding or filling", sheet[q.T_2], capacity(network.Q_f)),
        Shell("Armour or outer metal", capacity=capacity(network.Q_a)),
        Shell("Covering", sheet[q.T_3], sheet[network.Q_j], sheet[q.D_e] / sheet[network.D_s]),
    ]
    return Shells([*every, *_duct(circuit, steady)], sheath, sheath + 2, sheath + 3)


def _conductor_diameter(sheet: Worksheet, kind: Construction) -> float:
    """Of a common sheath's cores, only the metal warms at once."""
    if kind is Construction.COMMON_SHEATH:
        return math.sqrt(4 * sheet[network.A_all] / math.pi)
    return sheet[rings.d_c]


def _by_layers(circuit: Circuit, capacities: Capacities) -> list[Shell]:
    """The insulation and its screens, if each is a plain ring. They share out any factor on T1."""
    model, sheet = circuit.model, circuit.sheet
    listed = model.cable.heat_capacities
    if not isinstance(model, ConstructedCable) or (listed and listed.insulation):
        return []
    inner = {k: model.layers[k] for k in model.structure.zones[0]}
    is_common = capacities.kind is Construction.COMMON_SHEATH
    if is_common or not model.resistances.with_own_resistance.issuperset(inner):
        return []
    factor = sheet[q.T_1] / sheet[q.n] / sum(layer[rings.T] for layer in inner.values())
    return [
        Shell(
            model.layers.keys[k].title,
            layer[rings.T] * factor,
            layer[network.Q],
            layer[rings.D] / layer[rings.D_under],
        )
        for k, layer in inner.items()
    ]


def _duct(circuit: Circuit, steady: Worksheet) -> Iterator[Shell]:
    """Cables that share a duct each have their share of it."""
    sheet, duct, sharers = circuit.sheet, circuit.layout.duct, circuit.layout.in_duct
    if duct is None:
        return
    with circuit.about_duct(), sheet.supporting(), sheet.section("Heat capacity of the duct"):
        wall, fill = take_duct_capacity(sheet, duct), 0.0
        if duct.fill:
            fill = sheet.evaluate(
                history.SHARED_FILL_CAPACITY if sharers > 1 else history.FILL_CAPACITY
            )
    if duct.fill:
        sheet.assumption("A duct's fill has the volumetric heat capacity of the soil.")
    else:
        sheet.assumption("The heat capacity of the air or water in a duct is neglected.")
    inside, bore = sheet[ducts.D_eq if sharers > 1 else q.D_e], sheet[thermal.D_d]
    gap, ratio = steady[thermal.T_4_gap], sheet[thermal.D_o] / bore
    yield Shell("Inside the duct", gap * sharers, fill / sharers, bore / inside)
    yield Shell("Wall of the duct", sheet[thermal.T_4_wall] * sharers, wall / sharers, ratio)
