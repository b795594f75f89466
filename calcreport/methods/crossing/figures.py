"""A crossing in plan and section, and the temperature along the route."""

import itertools
import math

import numpy as np

from calcreport.engine.arrays import Array
from calcreport.engine.trace.figures import (
    Area,
    Circle,
    Curve,
    Drawing,
    Label,
    Line,
    Mark,
    Measurement,
    Plot,
    Shape,
)
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import axis_title, measured
from calcreport.methods.crossing.differences import Temperatures
from calcreport.methods.crossing.profile import Profile
from calcreport.methods.crossing.sources import HeatLine, Route
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.drawings import soil_block
from calcreport.standards.common import theta_a
from calcreport.standards.iec60287 import iec60287_3_3 as iec
from calcreport.standards.iec60287.iec60287_2_1 import L

_DISTANCES = (0, 0.5, 1, 2, 3, 5)  # m from the hottest point
_MOST_POINTS = 500


def plan_and_section(
    sheet: Worksheet, route: Route, circuit: Circuit, name: str = "Rated cable"
) -> list[Drawing]:
    places, depth, diameter = route.positions, sheet[L], circuit.diameter
    levels = sorted({round(y, 12) for _, y in circuit.axes})
    deepest = max(
        levels[-1] + diameter / 2, *(line[iec.L_h] + line.diameter for line in route.lines)
    )
    offsets = [abs(line[iec.x_h]) for line in route.lines if line.parallel]
    reach = max(0.55 * deepest, 0.08 * (places[-1] - places[0]), *(1.2 * x for x in offsets))
    margin = max(2 * deepest, 2.5 * reach if offsets else 0)
    left, right = places[0] - margin, places[-1] + margin
    plan: list[Shape] = [Line([(left, 0), (right, 0)], "heavy"), Label((left, 0), name, "left")]
    section = soil_block(left, right, 1.25 * deepest)
    section += [Area.box(((left + right) / 2, y), right - left, diameter, "dark") for y in levels]
    section += [Line([(left, y), (right, y)], "heavy") for y in levels]
    to_centre = measured(depth, L.unit)
    if len(levels) > 1:
        section.append(Line([(left, depth), (left + 0.2 * margin, depth)], "dashed"))
        to_centre += " to the centre"
    section += [
        Measurement((left + 0.1 * margin, 0), (left + 0.1 * margin, depth), to_centre, "right"),
        Label((left, depth), name, "left"),
    ]
    labelled = -math.inf
    for line in sorted(route.lines, key=lambda line: 0 if line.parallel else line[iec.z_h]):
        level = line[iec.L_h]
        if line.parallel:
            x = line[iec.x_h]
            for shapes, y in ((plan, x), (section, level)):
                shapes += [
                    Line([(left, y), (right, y)], "accent"),
                    Label((right, y), str(line.number), "right"),
                ]
            continue
        z, angle = line[iec.z_h], line[iec.beta]
        length = min(reach / math.sin(angle), margin)
        dz, dx = length * math.cos(angle), length * math.sin(angle)
        plan.append(Line([(z - dz, dx), (z + dz, -dx)], "accent"))
        section.append(Circle((z, level), line.diameter or (right - left) / 110, "accent"))
        if z - labelled > (right - left) / 22:  # where there is room
            plan.append(Label((z + dz, -dx), str(line.number), "above"))
            side = math.copysign(line.diameter / 2, level - depth)
            number = str(line.number)
            section.append(Label((z, level + side), number, "above" if level < depth else "below"))
            labelled = z
    if route.crossing:
        section += _clearance(route, levels, diameter, 0.25 * margin)
    return [
        Drawing("Plan, to scale. The sources are numbered where there is room", plan),
        Drawing(
            "Section along the rated cable, to scale but for diameters that are not given", section
        ),
    ]


def _clearance(route: Route, levels: list[float], diameter: float, aside: float) -> list[Shape]:
    """The least gap between a source and a cable or its duct.

    It is between surfaces if both diameters are known, and otherwise between axes.
    """

    def gap(pair: tuple[HeatLine, float]) -> tuple[float, float]:
        line, depth = pair
        return round(line.clearance(depth) - line.diameter / 2, 9), -line[iec.z_h]

    line, depth = min(itertools.product(route.crossing, levels), key=gap)
    level, z = line[iec.L_h], line[iec.z_h]
    towards = math.copysign(0.5, level - depth) * bool(diameter and line.diameter)
    near, far = depth + towards * diameter, level - towards * line.diameter
    text = f"{measured(abs(far - near), L.unit)} {'clear' if towards else 'between axes'}"
    ends = (z + aside, near), (z + aside, far)
    leader = Line([(z, far), ends[1]], "dashed")
    if abs(far - near) > aside / 4:
        return [leader, Measurement(*ends, text, "right")]
    # The gap is too narrow for its text, which would lie on the cable.
    return [
        leader,
        Measurement(*ends, ""),
        Label(ends[1], text, "below" if far > near else "above"),
    ]


def show_profile(
    sheet: Worksheet, route: Route, profile: Profile, solution: Temperatures | None
) -> None:
    z, hottest, places = profile.z, sheet[iec.z_r], route.positions
    above = profile.unspread - profile.unspread.min()
    warm = z[above >= 0.04 * above.max()]
    low, high = max(warm[0], places[0] - 30), min(warm[-1], places[-1] + 30)
    window = np.flatnonzero((low <= z) & (z <= high))
    if len(window) > _MOST_POINTS:  # keep the highest point of each stretch
        window = np.array(
            [part[np.argmax(above[part])] for part in np.array_split(window, _MOST_POINTS)]
        )

    def curve(label: str, values: Array) -> Curve:
        return Curve(label, z[window].tolist(), values[window].tolist())

    along = axis_title("Position along the route", iec.z.unit)
    rise = axis_title("Temperature rise", iec.Delta_theta_0.unit)
    unspread = curve("With no longitudinal heat flow", profile.unspread)
    if solution:
        ambient = sheet[theta_a]
        curves = [
            curve("Conductor", ambient + solution.conductor),
            curve("Surface", ambient + solution.surface),
        ]
        mark = Mark("Hottest point", hottest, ambient + float(solution.conductor.max()))
        warmth = axis_title("Temperature", theta_a.unit)
        sheet.show(Plot("Temperatures at the permissible current", along, warmth, curves, [mark]))
        rises = [
            curve(
                "Conductor, above its value far away", solution.conductor - solution.conductor.min()
            ),
            curve("Moist soil, with no longitudinal heat flow", profile.unspread),
        ]
        caption = (
            "Temperature rise due to the sources. The conductor's includes the effect of its own "
            f"higher resistance, which {iec.Delta_theta_0:m} leaves out"
        )
        sheet.show(Plot(caption, along, rise, rises))
        return
    spread = profile.spread(sheet[iec.gamma])
    mark = Mark(sheet.named(iec.Delta_theta_0), hottest, sheet[iec.Delta_theta_0])
    curves = [curve("With longitudinal heat flow", spread), unspread]
    sheet.show(Plot("Temperature rise due to the sources", along, rise, curves, [mark]))
    points = [hottest + distance for distance in _DISTANCES]
    sheet.say(
        "The profile follows Annex B. The rise is carried interval by interval from each end of "
        "the route, and the two parts are averaged:"
    )
    sheet.relate(
        [iec.CARRIED, iec.SPREAD],
        (*iec.SPREAD.operands, iec.carried_before, iec.Delta_z, iec.Delta_theta_uh),
    )
    sheet.tabulate(
        "The rise from the hottest point onwards. It is integrated on a grid of its own, so "
        "the peak may differ a little",
        [iec.z, iec.Delta_theta_uh, iec.Delta_theta_z],
        (
            [p, float(np.interp(p, z, profile.unspread)), float(np.interp(p, z, spread))]
            for p in points
        ),
    )
    sheet.interpretation(
        "Run forwards as printed, the recursion of Annex B is unstable. Its growing term is summed "
        "from the far end instead."
    )
