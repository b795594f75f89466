"""What a note shows of a solution by finite elements: its isotherms, and how far it can be trusted."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from calcreport.engine.arrays import Array
from calcreport.engine.prose import amount
from calcreport.engine.trace.figures import Drawing, Label, Line, Point, Shape
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured, number_alone, unit_alone
from calcreport.engine.units.practice import DISTANCE, RISE, TEMPERATURE_SCALE
from calcreport.installation.bodies import Body
from calcreport.solvers.drawings import ground_shapes
from calcreport.solvers.elements.conduction import Conduction, conduction_in
from calcreport.solvers.elements.isotherms import isotherms
from calcreport.solvers.elements.section import CrossSection, Material, Rectangle
from calcreport.solvers.ground.responses import FIELD
from calcreport.solvers.site import Site
from calcreport.solvers.zones import Zones
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287 import iec60287_2_1 as iec

_FINER = 1.5
_MOST_ISOTHERMS = 7
_WORTH_A_WARNING = 0.005


@dataclass(frozen=True)
class Field:
    site: Site
    zones: Zones
    conduction: Conduction
    heats: Array  # of the mesh's bodies
    rises: Array  # of its unknowns

    def show(self, sheet: Worksheet, when: str) -> None:
        """The exhibit refers to nothing outside itself, so that another note can borrow it."""
        conduction, heats, rises = self.conduction, self.heats, self.rises
        finer = conduction_in(conduction.section, _FINER)
        hottest = int(np.argmax(rises[: len(heats)]))
        before, after = rises[hottest], finer.dried(heats, finer.moist).rises(heats)[hottest]
        change = after / before - 1 if before else 0.0
        if abs(change) > _WORTH_A_WARNING:
            sheet.warn(
                f"A finer mesh changes the greatest rise by {amount(100 * change, '%', 2)}.",
                kind="coarse-mesh",
            )
        if not sheet.recording:
            return
        surface, far = conduction.heat_out(rises)
        by_formula, by_elements = _one_body_alone(sheet, conduction.section, hottest)
        heat, resistance = iec.W.unit, iec.T_4.unit
        rows = [
            ("Quadratic triangles", f"{len(conduction.elements)}, with {conduction.size} unknowns"),
            (
                "Distance of the far boundaries",
                measured(conduction.mesh.bounds.bottom, DISTANCE, 3),
            ),
            ("Greatest rise", measured(before, RISE, 5)),
            (f"The same with {finer.size} unknowns", measured(after, RISE, 5)),
            ("Change on refining the mesh", amount(100 * change, "%", 2)),
            ("Heat of all the bodies", measured(heats.sum(), heat, 5)),
            ("Heat that leaves by the surface", measured(surface, heat, 5)),
            ("Heat that leaves by the far boundaries", measured(far, heat, 3)),
            ("Heat that leaves in all", measured(surface + far, heat, 5)),
            (
                "The hottest body alone in uniform soil, by elements",
                measured(by_elements, resistance),
            ),
            (f"The same by {iec.ISOLATED.citation}", measured(by_formula, resistance)),
        ]
        with sheet.exhibit(FIELD):
            sheet.say(
                "In each material the divergence of the heat flow is zero. The surface and the far "
                "boundaries are at the ambient temperature. Each cable is at one temperature inside its "
                "sheath, or in its conductor if it has no sheath. The rises below are taken there."
            )
            if any(circuit.layout.duct for circuit in self.site.circuits):
                sheet.say(
                    "The mesh includes the wall of each duct, the gap, and the cable on the duct's "
                    "axis. Cables that share a duct count as one of the equivalent diameter. The gap "
                    f"conducts so that a duct on its own has the standard's {iec.T_4_gap:m}."
                )
            sheet.show(self._drawing(sheet[steady.theta_g], when))
            sheet.tabulate("The mesh, the heat balance, and a check", ["Quantity", "Value"], rows)

    def _drawing(self, ambient: float, when: str) -> Drawing:
        section, rises = self.conduction.section, self.conduction.at_nodes(self.rises)
        window = _window(section)
        behind, bodies, legend = ground_shapes(self.site, self.zones, window)
        lines: list[Shape] = []

        def runs(rise: float) -> list[list[Point]]:
            found = isotherms(self.conduction.nodes, self.conduction.elements, rises, rise)
            return [run for line in found for run in _clipped(line, window)]

        labelled: list[Point] = []
        for level in _levels(ambient, ambient + rises.max()):
            lines += map(Line, shown := runs(level - ambient))
            points = sorted((p for run in shown for p in run), key=lambda p: -(p[0] + 0.6 * p[1]))
            free = (p for p in points if _has_room(p, labelled, self.site.bodies, window))
            if point := next(free, None):
                labelled.append(point)
                bodies.append(
                    Label(point, number_alone(level, TEMPERATURE_SCALE, 3), is_boxed=True)
                )
        caption = f"Isotherms in {unit_alone(TEMPERATURE_SCALE)} {when}, to scale"
        if math.isfinite(section.critical_rise) and (edge := runs(section.critical_rise)):
            lines += (Line(run, "accent") for run in edge)
            caption += ". The native soil is dry inside the heavy line"
        return Drawing(caption, [*behind, *lines, *bodies], legend, is_large=True)


def _one_body_alone(sheet: Worksheet, section: CrossSection, n: int) -> tuple[float, float]:
    body = section.bodies[n]
    trial = sheet.trial({iec.L: body.centre[1], q.D_e: 2 * body.radius})
    alone = Conduction(CrossSection(Material(sheet[iec.rho]), (body,)))
    return trial.evaluate(iec.DEPTH_RATIO, iec.ISOLATED), float(alone.moist.each[0, 0])


def _window(section: CrossSection) -> Rectangle:
    boxes = [each for each in section.rectangles if math.isfinite(each.left)]
    boxes += (
        Rectangle(
            0, each.centre[1] + each.radius, *(each.centre[0] + s * each.radius for s in (-1, 1))
        )
        for each in section.rounds
    )
    left, right = min(box.left for box in boxes), max(box.right for box in boxes)
    bottom = max(box.bottom for box in boxes)
    margin = max(0.7 * bottom, 0.15 * (right - left))
    top = min(each.centre[1] - each.radius for each in section.rounds)
    size = max(right - left, bottom - top)
    if is_deep := top > 4 * max(size, 0.5):  # then only its neighbourhood is drawn
        margin = 2 * size
    return Rectangle(
        is_deep * (top - margin), bottom + margin, left - 1.5 * margin, right + 1.5 * margin
    )


def _levels(low: float, high: float) -> list[float]:
    step = next((s for s in (1, 2, 5, 10, 20, 50) if (high - low) / s <= _MOST_ISOTHERMS), 200)
    return [step * k for k in range(math.floor(low / step + 0.2) + 1, math.ceil(high / step))]


def _has_room(at: Point, labels: Sequence[Point], bodies: Sequence[Body], view: Rectangle) -> bool:
    room = (view.bottom - view.top) / 12
    x, y = at
    is_within = (
        view.left + room < x < view.right - room and view.top + room < y < view.bottom - room
    )
    is_clear = all(math.dist(at, each.axis) > (each.diameter + room) / 2 for each in bodies)
    return is_within and is_clear and all(math.dist(at, each) > 1.1 * room for each in labels)


def _clipped(line: Sequence[Point], window: Rectangle) -> Iterator[list[Point]]:
    """The pieces of a line that lie in a window."""
    run: list[Point] = []
    for (x, y), (to_x, to_y) in pairwise(line):
        start, end = 0.0, 1.0
        for at, step, low, high in (
            (x, to_x - x, window.left, window.right),
            (y, to_y - y, window.top, window.bottom),
        ):
            first, last = sorted((edge - at) / (step or 1e-12) for edge in (low, high))
            start, end = max(start, first), min(end, last)
        if start < end:
            ends = [(x + s * (to_x - x), y + s * (to_y - y)) for s in (start, end)]
            run += ends[1:] if run else ends
        if run and end < 1:
            yield run
            run = []
    if run:
        yield run
