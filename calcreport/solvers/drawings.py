"""The cross-section of buried circuits, or of one in air."""

import math
from collections.abc import Iterator, Mapping
from itertools import pairwise

from calcreport.engine.trace.figures import (
    Area,
    Callout,
    Circle,
    Drawing,
    Fill,
    Label,
    Line,
    Measurement,
    Point,
    Shape,
)
from calcreport.engine.units.amounts import measured, number_alone, unit_alone
from calcreport.engine.units.practice import DISTANCE, SIZE, TEMPERATURE_SCALE, usual
from calcreport.installation.bodies import bores_of
from calcreport.installation.circuits import InstalledCircuit
from calcreport.installation.duct_keys import Bore
from calcreport.installation.formation import one_circuit, within_a_duct
from calcreport.installation.medium_keys import Air
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.elements.section import Rectangle
from calcreport.solvers.site import Site
from calcreport.solvers.zones import Zones

_LAYER_FILLS: tuple[Fill, ...] = ("clay", "pale", "loam")


def soil_block(left: float, right: float, bottom: float) -> list[Shape]:
    return [
        Area([(left, 0), (right, 0), (right, bottom), (left, bottom)], "sand", outlined=False),
        Line([(left, 0), (right, 0)], "heavy"),
    ]


def cable_shapes(circuit: InstalledCircuit, axes: list[Point]) -> list[Circle]:
    diameter, duct = circuit.cable.diameter or 0.0, circuit.layout.duct
    if duct is None:
        return [Circle(axis, diameter, "dark") for axis in axes]
    bore, within = duct.inner_diameter.value, within_a_duct(circuit.layout, diameter)
    # The cables rest on the bottom of the duct.
    drop = min(math.sqrt(((bore - diameter) / 2) ** 2 - x**2) - y for x, y in within)
    inside: Fill = "stone" if duct.fill else "sky" if duct.kind == "water-filled" else "white"
    return [
        shape
        for x, y in dict.fromkeys(axes)
        for shape in (
            Circle((x, y), duct.outer_diameter.value, "grey"),
            Circle((x, y), bore, inside),
            *(Circle((x + across, y + down + drop), diameter, "dark") for across, down in within),
        )
    ]


def ground_shapes(
    site: Site, zones: Zones, view: Rectangle
) -> tuple[list[Shape], list[Shape], list[tuple[Fill, str]]]:
    """The ground within a view, the bodies in it, and the legend of both."""

    def band(top: float, bottom: float, fill: Fill) -> Area:
        top, bottom = (min(max(each, view.top), view.bottom) for each in (top, bottom))
        centre = ((view.left + view.right) / 2, (top + bottom) / 2)
        return Area.box(centre, view.right - view.left, bottom - top, fill, outlined=False)

    behind: list[Shape] = [band(view.top, view.bottom, "sand")]
    legend: list[tuple[Fill, str]] = []
    for n, (layer, shape) in enumerate(zones.layers):
        behind.append(band(shape.top, shape.bottom, fill := _LAYER_FILLS[n % len(_LAYER_FILLS)]))
        down_to = measured(shape.bottom, DISTANCE)
        legend.append((fill, f"{layer.name or f'Layer {n + 1}'}, down to {down_to}"))
    legend += [("sand", "Soil"), ("dark", "Cable")]
    if not view.top:
        behind.append(Line([(view.left, 0), (view.right, 0)], "heavy"))
    if (bank := zones.bank) and all(bank.size):
        behind.append(Area.box(bank.centre, *bank.size, "stone"))
        sides = " × ".join(measured(side, DISTANCE) for side in bank.size)
        legend.append(("stone", f"Backfill, {sides}"))
    bodies: list[Shape] = []
    for circuit in site.circuits:
        if (bore := circuit.layout.bore) and circuit.layout.depth:
            behind += _bore_shapes(bore, (circuit.layout.offset, circuit.layout.depth.value))
            legend.append(("pale", f"Bore, {measured(bore.diameter.value, SIZE)}"))
        bodies += cable_shapes(circuit.installed, circuit.axes)
        if circuit.layout.duct:
            legend.append(("grey", "Duct"))
    for body in site.bodies[len(site.cables) :]:
        bodies.append(Circle(body.axis, body.diameter or (view.bottom - view.top) / 50, "accent"))
        legend.append(("accent", "Source of heat"))
    return behind, bodies, list(dict.fromkeys(legend))


def _bore_shapes(bore: Bore, centre: Point) -> list[Circle]:
    casing = [Circle(centre, bore.outside, "steel")] if bore.casing else []
    return [*casing, Circle(centre, bore.diameter.value, "pale")]


def temperature_alone(value: float) -> str:
    """A temperature without its unit, for a drawing whose caption names the scale."""
    return number_alone(value, TEMPERATURE_SCALE, 4 if value >= 100 else 3)


def trench(site: Site, zones: Zones, temperatures: Mapping[int, float] | None = None) -> Drawing:
    """The buried installation. `temperatures` are the conductors', by their index in the site."""
    entries, sources = [each.installed for each in site.circuits], site.bodies[len(site.cables) :]
    boxes = [(b.axis, (b.diameter, b.diameter)) for b in (*site.bodies, *bores_of(entries))]
    if zones.bank and all(zones.bank.size):
        boxes.append((zones.bank.centre, zones.bank.size))
    left = min(x - width / 2 for (x, _), (width, _) in boxes)
    right = max(x + width / 2 for (x, _), (width, _) in boxes)
    lowest = max(y + height / 2 for (_, y), (_, height) in boxes)
    size = max(lowest, (right - left) / 3)
    centres = [(c.layout.offset, c.layout.depth.value) for c in site.circuits if c.layout.depth]
    centres += (body.axis for body in sources)
    margin = 0.4 * size
    view = Rectangle(0, lowest + 0.3 * size, left - margin, right + 0.5 * margin)
    behind, bodies, legend = ground_shapes(site, zones, view)
    shapes = [
        *behind,
        *bodies,
        *_depths(centres, left - 0.1 * size, lowest),
        *_spacings(site, centres, lowest + 0.06 * size, size),
        Label(((left + right) / 2, 0), "Ground", "above"),
    ]
    if temperatures is None:
        shapes += _enlarged(site.circuits[0], right + margin, lowest + 0.3 * size)
        return Drawing("The installation, to scale", shapes, legend)
    tagged = [(c.label, site.bodies[own.start : own.stop]) for c, own in site.places.items()]
    for tag, group in (*tagged, *((body.label, [body]) for body in sources)):
        across = sum(body.axis[0] for body in group) / len(group)
        top = min(body.axis[1] - body.diameter / 2 for body in group)
        shapes.append(Label((across, top), tag, "above"))
    caption = (
        "The installation, to scale, with each conductor's temperature in "
        f"{unit_alone(TEMPERATURE_SCALE)}. A circuit's cables are lettered from the left, or from "
        "the top"
    )
    return Drawing(caption, shapes, legend, callouts=list(_callouts(site, temperatures)))


def _callouts(site: Site, temperatures: Mapping[int, float]) -> Iterator[Callout]:
    """One callout for each formation, which points to its lowest cable, nearest the middle."""
    for circuit, own in site.places.items():
        count = circuit.layout.per_circuit
        for places in (own[start : start + count] for start in range(0, len(own), count)):
            axes = [site.bodies[k].axis for k in places]
            anchor = max(axes, key=lambda axis: (axis[1], -abs(axis[0] - axes[count // 2][0])))
            lines = [f"{site.bodies[k].label} {temperature_alone(temperatures[k])}" for k in places]
            yield Callout(anchor, lines)


def _enlarged(circuit: Circuit, left: float, height: float) -> Iterator[Shape]:
    """One circuit beside the section, if it is too small there to be made out."""
    diameter, axes = circuit.diameter, one_circuit(circuit.layout, circuit.diameter)
    circles = cable_shapes(circuit.installed, axes)
    width, tall = (max(values) - min(values) + diameter for values in zip(*axes, strict=True))
    if (bore := circuit.layout.bore) and circuit.layout.count == len(axes):
        circles, width, tall = [*_bore_shapes(bore, (0, 0)), *circles], bore.outside, bore.outside
    times = int(height * min(1.2 / width, 0.6 / tall))
    if times < 3 or not (circuit.is_touching or circuit.layout.duct or circuit.layout.bore):
        return
    x, y = left + 0.15 * height + times * width / 2, 0.5 * height
    for circle in circles:
        across, down = circle.centre
        yield Circle((x + times * across, y + times * down), times * circle.diameter, circle.fill)
    (across, down), radius = max(axes, key=lambda axis: (axis[1], axis[0])), times * diameter / 2
    across, down = x + times * across, y + max(times * down + 1.25 * radius, 0.55 * times * tall)
    yield Measurement(
        (across - radius, down), (across + radius, down), measured(diameter, SIZE), "below"
    )
    yield Label((x, 0), f"Enlarged {times} times", "above")


def _depths(centres: list[Point], x: float, lowest: float) -> Iterator[Shape]:
    """Dimension the depth of each circuit and source, where there is room for the text."""
    levels = sorted({y: across for across, y in sorted(centres, reverse=True)}.items())
    text = "" if levels[1:] else measured(levels[0][0], DISTANCE)
    yield Measurement((x, 0), (x, levels[-1][0]), text, "left")
    written = 0.0
    for depth, across in levels:
        yield Line([(x, depth), (across, depth)], "dashed")
        if levels[1:] and depth - written > lowest / 12:
            yield Label((x, written := depth), measured(depth, DISTANCE), "left")


def _spacings(site: Site, centres: list[Point], level: float, size: float) -> Iterator[Shape]:
    """Dimension the spacings between centres, or those within a single circuit."""
    places = sorted({x for x, _ in centres})
    units = SIZE if len(centres) == 1 else DISTANCE
    if len(centres) == 1:
        (circuit,) = site.circuits
        layout, axes, count = circuit.layout, circuit.axes, circuit.layout.per_circuit
        if layout.row_count > 1 and layout.vertical_spacing:
            x, top = max(x for x, _ in axes) + circuit.diameter / 2 + 0.06 * size, axes[0][1]
            down = layout.vertical_spacing.value
            yield Measurement((x, top), (x, top + down), measured(down, SIZE), "right")
        if layout.group_spacing and layout.in_a_row > count:
            middle, apart = sum(x for x, _ in axes[:count]) / count, layout.group_spacing.value
            top = min(y for _, y in axes) - circuit.diameter / 2 - 0.06 * size
            yield Measurement((middle, top), (middle + apart, top), measured(apart, DISTANCE))
        if layout.cable_spacing and layout.formation != "vertical" and layout.in_a_row > 1:
            places = [axes[0][0], axes[0][0] + layout.cable_spacing.value]
    for start, end in pairwise(places):
        has_room = len(places) == 2 or end - start > (places[-1] - places[0]) / 16
        text = measured(end - start, units) if has_room else ""
        yield Measurement((start, level), (end, level), text, "below")


def in_air(site: Site, air: Air) -> Drawing:
    circuits = site.circuits
    diameter = max(each.diameter for each in circuits)
    # Beside a given T4 or h, the case need not say where further circuits lie.
    placed = {c: c.axes if c.is_arranged else one_circuit(c.layout, c.diameter) for c in circuits}
    xs, ys = zip(*(axis for axes in placed.values() for axis in axes), strict=True)
    top, bottom, left = min(ys) - diameter / 2, max(ys) + diameter / 2, min(xs) - diameter / 2
    temperature = measured(air.temperature.value, TEMPERATURE_SCALE)
    shapes: list[Shape] = [
        Label(((min(xs) + max(xs)) / 2, top - diameter), f"Air at {temperature}", "above")
    ]
    for circuit, axes in placed.items():
        shapes += cable_shapes(circuit.installed, axes)
        shapes.append(Label((circuit.layout.offset, top), circuit.label, "above"))
    if air.clipped_to_wall or air.wall_gap:
        wall = left - (air.wall_gap.value if air.wall_gap else 0)
        shapes.append(Line([(wall, top - diameter / 2), (wall, bottom + diameter / 2)], "heavy"))
    if air.solar_intensity:
        start = (max(xs) + 2 * diameter, top - 1.5 * diameter)
        shapes += [
            Line([start, (max(xs) + 0.5 * diameter, top - 0.2 * diameter)], "arrow"),
            Label(start, f"Sun, {measured(air.solar_intensity.value, usual('W/m²'))}", "right"),
        ]
    trough = ". The trough is not drawn" if air.trough_perimeter else ""
    named = [] if site.is_alike or not site.is_placed else site.cables  # as the note's tables do
    callouts = [Callout(body.own_axis, [body.label]) for body in named]
    return Drawing(f"The cables in air, to scale{trough}", shapes, callouts=callouts)
