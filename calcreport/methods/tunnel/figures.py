"""A tunnel's cross-section, its temperature profile and its thermal circuit."""

import math
from collections.abc import Sequence

from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.figures import (
    Area,
    Callout,
    Circle,
    Curve,
    Drawing,
    Label,
    Line,
    Measurement,
    Plot,
    Point,
    Shape,
    Side,
)
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import axis_title, number_alone, unit_alone
from calcreport.installation.formation import one_circuit
from calcreport.installation.tunnel_keys import Tunnel
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.tunnel.convection import has_convection
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_2_3 as iec

_POINTS = 80
_CONDUCTOR = iec.CONDUCTOR.using({iec.theta_s: iec.theta_s_z, q.theta: iec.theta_z})
_CURVES = (
    ("Conductor", iec.theta_z, q.theta),
    ("Cable surface", iec.theta_s_z, iec.theta_s),
    ("Tunnel wall", iec.theta_t_z, iec.theta_t),
    ("Air", iec.theta_at_z, iec.theta_at),
)


def draw(sheet: Worksheet, end: Worksheet, lengths: Sequence[Worksheet]) -> None:
    """`sheet` holds the inputs, and `end` the place that governs."""
    if lengths:
        distances = [sheet[iec.L] * (k + 1) / len(lengths) for k in range(len(lengths))]
        curves = [Curve(name, distances, [each[s] for each in lengths]) for name, _, s in _CURVES]
    else:
        curves = _profile(sheet, end)
    with sheet.exhibit("Temperatures along the tunnel"):
        caption = "Temperatures along the tunnel, with the outlet at its permissible current"
        if end[iec.L] == 0 and not lengths:
            caption = "Temperatures along the tunnel, with the inlet at its permissible current"
        sheet.show(along_the_tunnel(caption, curves))
    with sheet.exhibit("Thermal circuit"):
        sheet.show(_circuit(end))


def along_the_tunnel(caption: str, curves: Sequence[Curve]) -> Plot:
    distance = axis_title("Distance from the inlet", iec.z.unit)
    return Plot(caption, distance, axis_title("Temperature", q.theta.unit), curves)


def _profile(sheet: Worksheet, end: Worksheet) -> list[Curve]:
    length = sheet[iec.L]
    distances = [length * k / _POINTS for k in range(_POINTS + 1)]
    if not sheet[iec.V]:
        return [Curve(name, [0, length], [end[symbol]] * 2) for name, _, symbol in _CURVES]
    with end.section("Temperatures at mid-length"):
        end.say("One point of the temperature profile is worked here. The others are alike.")
        _point(end, length / 2)
    points = [_point(end.trial(), distance) for distance in distances]
    return [Curve(name, distances, [p[symbol] for p in points]) for name, symbol, _ in _CURVES]


def _point(sheet: Worksheet, distance: float) -> Worksheet:
    sheet.state(iec.z, distance, "Half way along the tunnel")
    sheet.evaluate(iec.AIR_PROFILE, iec.AIR_GRADIENT, iec.HEAT_CARRIED, *iec.PROFILE, _CONDUCTOR)
    return sheet


def cross_section(
    sheet: Worksheet,
    tunnel: Tunnel,
    circuits: Sequence[Circuit],
    callouts: Sequence[Sequence[str]] = (),
) -> Drawing:
    depth, is_round = sheet[iec.L_t], tunnel.diameter is not None
    width, height = (sheet[iec.D_t],) * 2 if is_round else (sheet[iec.w_t], sheet[iec.h_t])
    # A deep tunnel would be a dot, so the soil above it is cut short.
    is_cut = depth > 2.5 * max(width, height)
    axis = 1.3 * max(width, height) if is_cut else depth
    half, bottom = 0.5 * width + 0.9 * max(height, axis / 2), axis + 0.5 * height + 0.3 * axis
    below = axis + height / 2 + 0.1 * axis
    left = -width / 2 - 0.12 * axis
    shapes: list[Shape] = [
        Area.box((0, bottom / 2), 2 * half, bottom, "sand", outlined=False),
        Line([(-half, 0), (half, 0)], "heavy"),
        Label((0, 0), f"Ground, {sheet.named(q.theta_a)}", "above"),
        Label((half, 0.12 * axis), sheet.named(iec.rho_soil), "left"),
        Circle((0, axis), width) if is_round else Area.box((0, axis), width, height, "white"),
        Line([(left, axis), (-width / 4, axis)], "dashed"),
        Measurement((left, 0), (left, axis), sheet.named(iec.L_t), "left"),
        Measurement(
            (-width / 2, below),
            (width / 2, below),
            sheet.named(iec.D_t if is_round else iec.w_t),
            "below",
        ),
    ]
    if not is_round:
        ends = ((-left, axis - height / 2), (-left, axis + height / 2))
        shapes.append(Measurement(*ends, sheet.named(iec.h_t), "right"))
    centres = [
        (width * 0.8 * ((n + 0.5) / len(circuits) - 0.5), axis) for n in range(len(circuits))
    ]
    for (across, _), circuit in zip(centres, circuits, strict=True):
        axes = one_circuit(circuit.layout, circuit.diameter)
        shapes += (Circle((across + x, axis + y), circuit.diameter, "dark") for x, y in axes)
    sentences = [
        "Cross-section, to scale but for the depth" if is_cut else "Cross-section, to scale"
    ]
    if any(each.layout.count > each.layout.per_circuit for each in circuits):
        sentences.append("One circuit of each kind is drawn")
    if callouts:
        sentences.append(f"Each circuit's hottest conductor is given in {unit_alone(q.theta.unit)}")
    sentences.append("The method does not ask where in the tunnel cables lie")
    return Drawing(". ".join(sentences), shapes, callouts=list(map(Callout, centres, callouts)))


def _circuit(end: Worksheet) -> Drawing:
    shapes: list[Shape] = []

    def resistor(start: Point, stop: Point, text: str, side: Side) -> None:
        (x0, y0), (x1, y1) = start, stop
        span = math.dist(start, stop)
        (dx, dy), (x, y) = ((x1 - x0) / span, (y1 - y0) / span), ((x0 + x1) / 2, (y0 + y1) / 2)
        corners = [
            (x + a * 0.28 * dx - b * 0.1 * dy, y + a * 0.28 * dy + b * 0.1 * dx)
            for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))
        ]
        nudge = {"left": (-0.14, 0), "right": (0.24, 0), "above": (0, -0.12)}[side]
        shapes.extend(
            [Line([start, stop]), Area(corners), Label((x + nudge[0], y + nudge[1]), text, side)]
        )

    def node(at: Point, text: str, side: Side) -> None:
        shapes.extend([Circle(at, 0.09, "dark"), Label(at, text, side)])

    def value(symbol: Symbol, share: bool = False) -> str:
        if share:
            return f"{symbol:m}/{q.N:m} = {number_alone(end[symbol] / end[q.N], symbol.unit)}"
        return f"{symbol:m} = {number_alone(end[symbol], symbol.unit)}"

    for x, is_star in ((0.0, False), (5.6, True)):
        surface, air, wall, soil = (x, 0.0), (x + 1.7, 1.2), (x, 2.4), (x, 3.5)
        if is_star:
            resistor(surface, (x, 1.2), value(iec.T_s), "left")
            resistor((x, 1.2), wall, value(iec.T_t), "left")
            resistor((x, 1.2), air, value(iec.T_a), "above")
            node((x, 1.2), "", "left")
        else:
            resistor(surface, wall, value(iec.T_st, share=True), "left")
            if has_convection(end):
                resistor(surface, air, value(iec.T_as, share=True), "right")
            resistor(air, wall, value(iec.T_at), "right")
        resistor(wall, soil, value(iec.T_e), "left")
        shapes.append(Line([(x, -0.6), (x, -0.08)], "arrow"))
        shapes.append(Label((x, -0.6), f"{q.N:m}·{iec.W_k:m} = {end.shown(iec.W_in)}", "above"))
        node(surface, f"Cables, {end.shown(iec.theta_s)}", "left")
        node(air, f"Air, {end.shown(iec.theta_at)}", "right")
        node(wall, f"Wall, {end.shown(iec.theta_t)}", "left")
        node(soil, f"Ground, {end.shown(q.theta_a)}", "left")
    caption = (
        f"The thermal circuit as a delta and as a star, in {unit_alone(iec.T_e.unit)}. The air "
        f"carries away {end.named(iec.W_a)}"
    )
    return Drawing(caption, shapes, to_scale=False)
