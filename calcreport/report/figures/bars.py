"""A horizontal bar chart."""

from calcreport.engine.trace.figures import Area, Bars
from calcreport.report.figures.plots import tick_label, ticks
from calcreport.report.figures.scene import GRID, INK, MUTED, Scene, Stroke
from calcreport.report.formatting.display_units import bars_in_units
from calcreport.report.formatting.text import Style

_FILLS = ("#17456e", "#b4500f")  # the second is for a value that is negative, or past the limit


def bars_scene(chart: Bars, width: float, style: Style) -> Scene:
    chart = bars_in_units(chart, style)
    scene, values = Scene(width, 0, style), [value for _, value in chart.bars]
    labels = [scene.shortened(label, 0.45 * width) for label, _ in chart.bars]
    marks = ticks(min(0.0, *values), max(chart.level.y if chart.level else 0.0, 0.0, *values))
    left = max(map(scene.measure, labels)) + 10
    right = width - scene.measure(tick_label(marks[-1])) / 2 - 2
    bottom = 15.0 * len(values) + 4

    def across(value: float) -> float:
        return left + (right - left) * (value - marks[0]) / (marks[-1] - marks[0])

    for mark in marks:
        scene.items.append(
            Stroke([(across(mark), 0), (across(mark), bottom)], GRID if mark else INK, 0.5)
        )
        scene.write((across(mark), bottom + 9), tick_label(mark), 0.5, MUTED)
    for n, (label, value) in enumerate(zip(labels, values, strict=True)):
        is_marked = value > chart.level.y if chart.level else value < 0
        y, ends = 9.5 + 15 * n, (across(0), across(value))
        bar = Area.box((sum(ends) / 2, y), ends[1] - ends[0], 9, "none")
        scene.items.append(Stroke(bar.corners, "none", fill=_FILLS[is_marked]))
        scene.write((left - 8, y), label, 1)
    if chart.level:
        x = across(chart.level.y)
        scene.items.append(Stroke([(x, 0), (x, bottom)], INK, 1.0, (4, 2)))
    scene.write(
        ((left + right) / 2, bottom + 23), scene.shortened(chart.axis_label, right - left), 0.5
    )
    scene.height = bottom + 30
    return scene
