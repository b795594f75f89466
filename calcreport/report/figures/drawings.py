"""Drawings: scaled to fit the page with their labels, and with a scale bar if they are to scale."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from calcreport.engine.digits import numeral
from calcreport.engine.prose import amount
from calcreport.engine.trace.figures import (
    Area,
    Circle,
    Drawing,
    Label,
    Line,
    Measurement,
    Point,
    Shape,
)
from calcreport.engine.units.practice import DISTANCE, SIZE
from calcreport.report.figures.scene import INK, LINE_HEIGHT, MUTED, Disc, Lettering, Scene, Stroke
from calcreport.report.fonts import text_width
from calcreport.report.formatting.text import Style

_HEIGHT, _CROWDED_HEIGHT = 140.0, 195.0  # pt, at most
_LONGEST_BAR = 80.0  # pt
_FILLS = {
    "none": "none",
    "white": "#ffffff",
    "pale": "#f5f2e6",
    "sand": "#ebe0c8",
    "clay": "#dcc7a4",
    "loam": "#d3d6b4",
    "stone": "#cfcabf",
    "sky": "#d5e6f2",
    "amber": "#d18b47",
    "grey": "#b4bcc4",
    "steel": "#76828e",
    "slate": "#4f5d6b",
    "dark": "#33383e",
    "accent": "#b4500f",
}
_SIDES = {  # the offset from the point, and the anchor
    "left": (-5, 0, 1.0),
    "right": (5, 0, 0.0),
    "above": (0, -8, 0.5),
    "below": (0, 9, 0.5),
    "centre": (0, 0, 0.5),
}


def drawing_scene(drawing: Drawing, width: float, style: Style) -> Scene:
    xs, ys = zip(*(point for shape in drawing.shapes for point in _extent(shape)), strict=True)
    ruler = Scene(0, 0, style)
    legend = [(fill, ruler.shortened(text, 0.45 * width)) for fill, text in drawing.legend]
    key_width = max((ruler.measure(text) + 34 for _, text in legend), default=0)
    if drawing.callouts:  # they need the whole width, so the legend goes below the drawing
        key_width = 0
    room = width - key_width - 2
    is_crowded = drawing.callouts or drawing.is_large or not drawing.to_scale
    height = _CROWDED_HEIGHT if is_crowded else max(_HEIGHT, 14.0 * len(legend) - 20)
    scale = min(room / (max(xs) - min(xs) or 1e-9), height / (max(ys) - min(ys) or 1e-9))
    for _ in range(40):  # labels have a fixed size, so shrink the shapes until everything fits
        scene = _scaled(drawing, scale, width, style)
        left, top, right, bottom = _bounds(scene)
        if right - left <= room:
            break
        scale *= 0.95
    shift = (room - (right - left)) / 2 + 1
    scene.items = [_moved(item, shift - left, 1 - top) for item in scene.items]
    scene.height = bottom - top + 2
    if drawing.callouts:
        _call_out(
            scene, drawing, lambda at: (at[0] * scale + shift - left, at[1] * scale + 1 - top)
        )
    if drawing.to_scale:
        _scale_bar(scene, scale, shift + min(xs) * scale - left)
    key_left, y = shift + right - left + 18, max(8, (scene.height - len(legend) * 14) / 2)
    if drawing.callouts:
        key_left = max(0, (width - sum(ruler.measure(t) + 30 for _, t in legend)) / 2)
        y = scene.height + 6
    for fill, text in legend:
        if drawing.callouts and key_left + scene.measure(text) + 15 > width:
            key_left, y = 0.0, y + 14
        corners = Area.box((key_left + 5, y), 10, 8, fill).corners
        scene.items.append(Stroke(corners, INK, 0.4, fill=_FILLS[fill]))
        scene.write((key_left + 15, y), text)
        if drawing.callouts:
            key_left += scene.measure(text) + 30
        else:
            y += 14
    scene.height = max(scene.height, y + 8 if drawing.callouts else y)
    return scene


def _call_out(scene: Scene, drawing: Drawing, place: Callable[[Point], Point]) -> None:
    """Puts the callouts below the drawing. They get leader lines only if they fit in one row."""
    pitch = max(scene.measure(line) for each in drawing.callouts for line in each.lines) + 4
    across = int(scene.width // pitch)
    has_leaders = len(drawing.callouts) <= across
    callouts = sorted(drawing.callouts, key=lambda c: c.at) if has_leaders else drawing.callouts
    for start in range(0, len(callouts), across):
        row, top, x = callouts[start : start + across], scene.height + 14, -pitch / 2
        for n, callout in enumerate(row):
            x = max(x + pitch, place(callout.at)[0] if has_leaders else 0)
            x = min(x, scene.width - (len(row) - n - 0.5) * pitch)
            if has_leaders:
                scene.items.insert(1, Stroke([place(callout.at), (x, top - 7)], MUTED, 0.35))
            for k, line in enumerate(callout.lines):
                scene.write((x, top + k * LINE_HEIGHT), line, 0.5)
        scene.height = top + (max(len(each.lines) for each in row) - 0.5) * LINE_HEIGHT


def _extent(shape: Shape) -> Iterator[Point]:
    match shape:
        case Circle((x, y), diameter):
            yield from ((x - diameter / 2, y - diameter / 2), (x + diameter / 2, y + diameter / 2))
        case Area(points) | Line(points):
            yield from points
        case Label(at):
            yield at
        case Measurement(start, end):
            yield from (start, end)


def _scaled(drawing: Drawing, scale: float, width: float, style: Style) -> Scene:
    scene = Scene(width, 0, style)

    def at(point: Point) -> Point:
        return point[0] * scale, point[1] * scale

    for shape in drawing.shapes:
        match shape:
            case Circle(centre, diameter, fill):
                radius = diameter * scale / 2
                scene.items.append(
                    Disc(at(centre), max(radius, 0.6), _FILLS[fill], INK, min(0.5, radius / 5))
                )
            case Area(corners, fill, outlined):
                outline = INK if outlined else "none"
                scene.items.append(Stroke(list(map(at, corners)), outline, 0.5, fill=_FILLS[fill]))
            case Line():
                _line(scene, shape, at)
            case Label(point, text, is_boxed=True):
                scene.write_over(at(point), text, 0.5)
            case Label(point, text, side):
                _label(scene, at(point), text, side)
            case Measurement(start, end, text, side):
                a, b = at(start), at(end)
                scene.items.append(Stroke([a, b], INK, 0.45))
                if math.dist(a, b) > 9:
                    scene.items += [_arrowhead(a, b), _arrowhead(b, a)]
                _label(scene, ((a[0] + b[0]) / 2, (a[1] + b[1]) / 2), text, side)
    return scene


def _line(scene: Scene, line: Line, at: Callable[[Point], Point]) -> None:
    points = list(map(at, line.points))
    colour = {"dashed": MUTED, "accent": _FILLS["accent"]}.get(line.style, INK)
    width = 1.3 if line.style in ("heavy", "accent") else 0.6
    scene.items.append(Stroke(points, colour, width, (3, 2) if line.style == "dashed" else ()))
    if line.style == "arrow":
        scene.items.append(_arrowhead(points[-2], points[-1]))


def _label(scene: Scene, at: Point, text: str, side: str) -> None:
    dx, dy, anchor = _SIDES[side]
    scene.write((at[0] + dx, at[1] + dy), scene.shortened(text, 0.4 * scene.width), anchor)


def _arrowhead(tail: Point, tip: Point) -> Stroke:
    angle = math.atan2(tail[1] - tip[1], tail[0] - tip[0])
    barbs = [
        (tip[0] + 4.5 * math.cos(angle + a), tip[1] + 4.5 * math.sin(angle + a))
        for a in (-0.3, 0.3)
    ]
    return Stroke([tip, *barbs], "none", fill=INK)


def _bounds(scene: Scene) -> tuple[float, float, float, float]:
    points: list[Point] = []
    for item in scene.items:
        match item:
            case Stroke():
                points += item.points
            case Disc((x, y), radius):
                points += [(x - radius, y - radius), (x + radius, y + radius)]
            case Lettering((x, y), text, size, italic):
                points += [
                    (x, y - 0.8 * size),
                    (x + text_width(text, italic) * size, y + 0.3 * size),
                ]
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _moved(item: Stroke | Disc | Lettering, dx: float, dy: float) -> Stroke | Disc | Lettering:
    match item:
        case Stroke():
            return replace(item, points=[(x + dx, y + dy) for x, y in item.points])
        case Disc((x, y)):
            return replace(item, centre=(x + dx, y + dy))
        case Lettering((x, y)):
            return replace(item, at=(x + dx, y + dy))


def _scale_bar(scene: Scene, scale: float, left: float) -> None:
    """Draws a scale bar of a round length, in the unit for distances or else in that for sizes."""
    units = scene.style.choice.of(DISTANCE)
    if units.held(scale) > _LONGEST_BAR:
        units = scene.style.choice.of(SIZE)
    most = units.from_si(_LONGEST_BAR / scale)
    power = 10.0 ** math.floor(math.log10(most))
    length = max(k * power for k in (1, 2, 5) if k * power <= most * (1 + 1e-5))
    y, right = scene.height + 9, left + units.held(length) * scale
    scene.items.append(Stroke([(left, y - 3), (left, y), (right, y), (right, y - 3)], INK, 0.8))
    scene.write((right + 5, y - 1), amount(numeral(length), units.text))
    scene.height += LINE_HEIGHT + 3
