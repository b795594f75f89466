"""A cable's cross-section, and the temperature of each of its layers."""

import math
from collections.abc import Mapping

from calcreport.cables.description.structure import Structure
from calcreport.engine.trace.figures import Area, Circle, Drawing, Fill, Measurement, Point, Shape
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured
from calcreport.engine.units.practice import SIZE
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287 import iec60287_2_1_layers as iec

_FILLS: dict[str, Fill] = {
    "conductor-screen": "dark",
    "insulation": "pale",
    "insulation-screen": "dark",
    "tape": "sky",
    "belt": "sand",
    "screen-wires": "accent",
    "screen-tape": "accent",
    "foil": "grey",
    "sheath": "grey",
    "core-jacket": "slate",
    "laid-up": "stone",
    "filler": "stone",
    "bedding": "sand",
    "armour-wires": "steel",
    "armour-tape": "steel",
    "oversheath": "slate",
}
_IDLE: Fill = "white"


def cross_section(structure: Structure) -> Drawing:
    conductor, joint, diameters = structure.conductor, structure.joint or 0, structure.diameters
    assert conductor.diameter
    outer = diameters[-1][1]
    metal: Fill = "grey" if conductor.material == "aluminium" else "amber"
    shapes = _rings(structure, range(joint, len(diameters)), (0, 0))
    angles = [math.pi * (2 * k / structure.cores - 0.5) for k in range(structure.cores)]
    fills = [metal] * structure.loaded_cores + [_IDLE] * structure.idle_cores
    if structure.is_sector and conductor.circumscribed_diameter:
        gap = diameters[joint - 1][1] - conductor.diameter.value
        shapes.append(Circle((0, 0), diameters[joint][0], "pale"))
        shapes += [
            _sector(conductor.circumscribed_diameter.value / 2, gap, a, structure.cores, fill)
            for a, fill in zip(angles, fills, strict=True)
        ]
    else:
        offset = (diameters[joint][0] - diameters[joint - 1][1]) / 2 if joint else 0.0
        for a, fill in zip(angles, fills, strict=True):
            centre = offset * math.cos(a), offset * math.sin(a)
            shapes += _rings(structure, range(joint), centre)
            shapes.append(Circle(centre, conductor.diameter.value, fill))
            if conductor.duct_diameter:
                shapes.append(Circle(centre, conductor.duct_diameter.value))
    level = 0.56 * outer
    shapes.append(
        Measurement((-outer / 2, level), (outer / 2, level), measured(outer, SIZE), "below")
    )
    legend = [(metal, f"Conductor, Ø {measured(conductor.diameter.value, SIZE)}")]
    if structure.idle_cores:
        legend.append((_IDLE, "Idle conductor"))
    legend += [
        (_FILLS[layer.role], f"{k + 1}. {layer.label}, Ø {measured(diameters[k][1], SIZE)}")
        for k, layer in enumerate(structure.layers)
    ]
    return Drawing("The cable, to scale", shapes, legend)


def tabulate_layer_temperatures(
    sheet: Worksheet, structure: Structure, resistances: Mapping[int, float], caption: str
) -> None:
    """Tabulate the layers' temperatures. `resistances` holds the known ones, by layer."""
    faces = [sheet[s] for s in (q.theta, steady.theta_sc, steady.theta_ar, steady.theta_e)]
    found = dict.fromkeys(structure.metals[1:], faces[2])
    found |= dict.fromkeys(structure.metals[:1], faces[2 if structure.has_only_armour else 1])
    for zone, inside, outside in zip(structure.zones, faces, faces[1:], strict=False):
        if zone and set(zone) <= resistances.keys():
            total = sum(resistances[k] for k in zone)
            drop = inside - outside
            values = {iec.theta_in: inside, iec.Delta_theta_zone: drop, iec.T_sum: total}
            for k in zone:
                own = values | {iec.T: resistances[k]}
                found[k] = values[iec.theta_in] = iec.LAYER_TEMPERATURE.value(own)
        elif zone:
            found[zone[-1]] = outside
    rows: list[tuple[str, float | str]] = [("Conductor", faces[0])]
    rows += [
        (f"{k + 1}. {layer.label}", found.get(k, "–")) for k, layer in enumerate(structure.layers)
    ]
    sheet.tabulate(
        f"{caption}, at the outside of each layer. The drop across each of T1, T2 and T3 is shared "
        "out by the layers' thermal resistances",
        ["Layer", iec.theta_layer],
        rows,
    )


def _rings(structure: Structure, layers: range, centre: Point) -> list[Shape]:
    shapes: list[Shape] = []
    for k in reversed(layers):
        layer, (under, over) = structure.layers[k], structure.diameters[k]
        shapes.append(Circle(centre, over, "white" if layer.has_wires else _FILLS[layer.role]))
        count, radius = int(layer.count.value) if layer.count else 0, (under + over) / 4
        for angle in (2 * math.pi * n / count for n in range(count)):
            at = (centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle))
            shapes.append(Circle(at, (over - under) / 2, _FILLS[layer.role]))
    return shapes


def _sector(radius: float, gap: float, middle: float, count: int, fill: Fill) -> Area:
    half = math.pi / count - math.asin(min(1.0, gap / (2 * radius)))
    tip = gap / 2 / math.sin(math.pi / count)
    arc = [middle + half * (k / 10 - 1) for k in range(21)]
    points = [(radius * math.cos(a), radius * math.sin(a)) for a in arc]
    return Area([(tip * math.cos(middle), tip * math.sin(middle)), *points], fill)
