"""Line plots. Curves differ in dashes as well as colour, so they can be read in black and white.

matplotlib is not used, because importing it takes as long as writing a whole note.
"""

import bisect
import math
from collections.abc import Sequence
from itertools import pairwise

from calcreport.engine.prose import amount
from calcreport.engine.trace.figures import Plot, Point
from calcreport.report.figures.scene import GRID, INK, LINE_HEIGHT, MUTED, Disc, Scene, Stroke
from calcreport.report.formatting.display_units import plot_in_units
from calcreport.report.formatting.text import Style

_HEIGHT = 140.0  # pt, of the plotting area
_MOST_REVERSALS = 60  # a curve that changes direction more often than this is drawn thin
_LINE_STYLES: Sequence[tuple[str, Sequence[float]]] = (
    ("#17456e", ()),
    ("#b4500f", (6, 2.5)),
    ("#2c7a4b", (1.5, 2)),
    ("#6b3f8f", (7, 2, 1.5, 2)),
    ("#59616b", (3, 3)),
)


def ticks(low: float, high: float, step: float | None = None) -> list[float]:
    """Round values that span a range."""
    if high - low <= 1e-9 * max(abs(low), abs(high)):
        spread = 0.05 * abs(low) or 1.0
        low, high = low - spread, high + spread
    if step is None:
        power = 10.0 ** math.floor(math.log10((high - low) / 7))
        step = next(k * power for k in (1, 2, 5, 10) if (high - low) / (k * power) <= 8)
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return [k * step for k in range(first, last + 1)]


def tick_label(value: float) -> str:
    return amount(float(f"{value:.10g}"), figures=10)


def plot_scene(plot: Plot, width: float, style: Style) -> Scene:
    plot = plot_in_units(plot, style)
    xs = [x for curve in plot.curves for x in curve.x]
    xs += [mark.x for mark in plot.marks if mark.x is not None]
    ys = [y for curve in plot.curves for y in curve.y] + [mark.y for mark in plot.marks]
    if plot.from_zero:
        ys.append(0.0)
    headroom = 0.06 * (max(ys) - min(ys))
    x_ticks = plot.x_ticks or [(x, tick_label(x)) for x in ticks(min(xs), max(xs), plot.x_step)]
    first, last = (min(xs), max(xs)) if plot.x_ticks else (x_ticks[0][0], x_ticks[-1][0])
    y_ticks = ticks(min(ys), max(ys) + headroom)
    scene = Scene(width, 0, style)
    left = max(scene.measure(tick_label(y)) for y in y_ticks) + 8
    left = max(left, scene.measure(x_ticks[0][1]) / 2) if plot.x_ticks else left
    right = width - scene.measure(x_ticks[-1][1]) / 2 - 2
    top, bottom = 20.0, 20.0 + _HEIGHT

    def at(x: float, y: float) -> Point:
        return (
            left + (right - left) * (x - first) / (last - first),
            bottom - _HEIGHT * (y - y_ticks[0]) / (y_ticks[-1] - y_ticks[0]),
        )

    scene.write((0, 6), scene.shortened(plot.y_label, width))
    for y in y_ticks:
        level = at(0, y)[1]
        scene.items.append(Stroke([(left, level), (right, level)], GRID, 0.4))
        scene.write((left - 5, level), tick_label(y), 1, MUTED)
    for x, name in x_ticks:
        across = at(x, 0)[0]
        scene.items.append(Stroke([(across, top), (across, bottom)], GRID, 0.4))
        scene.write((across, bottom + 9), name, 0.5, MUTED)
    scene.items.append(Stroke([(left, top), (left, bottom), (right, bottom)], MUTED))
    scene.write(((left + right) / 2, bottom + 23), scene.shortened(plot.x_label, right - left), 0.5)
    for curve in plot.curves:
        colour, dashes = _LINE_STYLES[plot.labels.index(curve.label) % len(_LINE_STYLES)]
        weight = 0.6 if _reversals(curve.y) > _MOST_REVERSALS else 1.4
        scene.items.append(Stroke(list(map(at, curve.x, curve.y)), colour, weight, dashes))
    for mark in plot.marks:
        label = scene.shortened(mark.label, (right - left) / 2 - 10)
        if mark.x is None:
            level = at(0, mark.y)[1]
            scene.items.append(Stroke([(left, level), (right, level)], INK, 0.7, (4, 3)))
            on_right = _crowding(plot, mark.y, -1) < _crowding(plot, mark.y, 0)
            scene.write_over((right - 5 if on_right else left + 5, level - 8), label, on_right)
        else:
            x, y = at(mark.x, mark.y)
            scene.items.append(Disc((x, y), 2.6, "#ffffff", INK, 1.1))
            room = scene.measure(label) + 8
            goes_left = x + room > right or (x - room > left and _rises_at(plot, mark.x))
            scene.write_over((x - 6 if goes_left else x + 6, y - 9), label, goes_left)
    scene.height = _legend(scene, plot, left, bottom + 30)
    return scene


def _reversals(values: Sequence[float]) -> int:
    rises = [b > a for a, b in pairwise(values) if a != b]
    return sum(a != b for a, b in pairwise(rises))


def _crowding(plot: Plot, level: float, end: int) -> int:
    """How many curves are near a level, or cross it, in the fifth of the plot at one end."""
    ys = [y for curve in plot.curves for y in curve.y]
    near = 0.1 * (max(*ys, level) - min(*ys, level))
    parts = (c.y[:: -1 if end else 1][: len(c.y) // 5 + 1] for c in plot.curves)
    return sum(min(part) < level + near and max(part) > level for part in parts)


def _rises_at(plot: Plot, x: float) -> bool:
    """Whether the first curve is rising at `x`, so that a label on its left is clear of it."""
    curve = plot.curves[0]
    after = min(max(bisect.bisect(curve.x, x), 1), len(curve.x) - 1)
    return curve.y[after] > curve.y[after - 1]


def _legend(scene: Scene, plot: Plot, left: float, top: float) -> float:
    """Draws the legend, and returns the y of its bottom edge."""
    if len(plot.labels) < 2:
        return top
    x, y = left, top + 9
    for n, text in enumerate(plot.labels):
        label = scene.shortened(text, scene.width - left - 30)
        needed = 28 + scene.measure(label)
        if x + needed > scene.width:
            x, y = left, y + LINE_HEIGHT
        colour, dashes = _LINE_STYLES[n % len(_LINE_STYLES)]
        scene.items.append(Stroke([(x, y), (x + 23, y)], colour, 1.4, dashes))
        scene.write((x + 28, y), label)
        x += needed + 16
    return y + 8
