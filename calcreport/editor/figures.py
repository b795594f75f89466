"""The figures of a worked case, at the size of the editor's panel or of a card."""

from dataclasses import replace

from calcreport.engine.trace.entries import Trace, flattened
from calcreport.engine.trace.figures import Bars, Drawing, Figure, Plot
from calcreport.report.figures.bars import bars_scene
from calcreport.report.figures.drawings import drawing_scene
from calcreport.report.figures.plots import plot_scene
from calcreport.report.figures.scene import Scene
from calcreport.report.formatting.text import Style


def figures_of(trace: Trace) -> list[Figure]:
    """The drawing of the installation, those of its cables, and then the figures of the results."""
    drawings = [each for each in flattened(trace.drawings) if isinstance(each, Drawing)]
    plots = [each for each in flattened(trace.exhibits) if isinstance(each, Figure)]
    return [*drawings[-1:], *drawings[:-1], *plots, *trace.charts]


def figures_of_parts(trace: Trace) -> list[tuple[int, Figure]]:
    """The first figure of each part of a project, with the part's index."""
    return [
        (n, replace(each, caption=f"{part.name}: {each.caption}"))
        for n, part in enumerate(trace.parts)
        for each in figures_of(part.traces[part.governing])[:1]
    ]


def scene_of(figure: Figure, width: float, style: Style) -> Scene:
    match figure:
        case Plot():
            return plot_scene(figure, width, style)
        case Drawing():
            return drawing_scene(figure, width, style)
        case Bars():
            return bars_scene(figure, width, style)
