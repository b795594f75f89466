"""Renders a scene as a PNG, for formats that do not accept vector graphics."""

import io
import itertools
import math
from collections.abc import Iterator, Sequence
from functools import cache

from PIL import Image, ImageDraw, ImageFont

from calcreport.engine.trace.figures import Point
from calcreport.report.figures.scene import Disc, Lettering, Scene, Stroke
from calcreport.report.fonts import WEIGHTS, font_path, maths_italic
from calcreport.report.formatting.direction import END_OF_ISOLATE, ISOLATE

_PIXELS_PER_PT = 8
_DOWNSAMPLING = 2  # smooths the edges


def png(scene: Scene) -> bytes:
    width, height = _pixel((scene.width, scene.height))
    picture = Image.new("RGB", (round(width), round(height)), "white")
    for bitmap in scene.bitmaps:
        (x, y), (width, height) = _pixel(bitmap.at), _pixel(bitmap.size)
        with Image.open(io.BytesIO(bitmap.content)) as photo:
            picture.paste(photo.resize((round(width), round(height))), (round(x), round(y)))
    canvas = ImageDraw.Draw(picture)
    for item in scene.items:
        match item:
            case Stroke(points, colour, width, dashes, fill):
                path = [_pixel(point) for point in points]
                if fill != "none":
                    canvas.polygon(path, fill)
                    path.append(path[0])
                for run in _dashed(path, dashes) if colour != "none" else ():
                    canvas.line(run, colour, round(width * _PIXELS_PER_PT), "curve")
            case Disc((x, y), radius, fill, colour, width):
                corners = _pixel((x - radius, y - radius)), _pixel((x + radius, y + radius))
                canvas.ellipse(
                    corners, None if fill == "none" else fill, colour, round(width * _PIXELS_PER_PT)
                )
            case Lettering(at, text, size, italic, colour):
                text = text.replace(ISOLATE, "").replace(END_OF_ISOLATE, "")
                shown = "".join(map(maths_italic, text)) if italic else text
                canvas.text(_pixel(at), shown, colour, _font(italic, size), "ls")
    picture.reduce(_DOWNSAMPLING).save(file := io.BytesIO(), "PNG")
    return file.getvalue()


def _pixel(point: Point) -> Point:
    return point[0] * _PIXELS_PER_PT, point[1] * _PIXELS_PER_PT


@cache
def _font(italic: bool, size: float) -> ImageFont.FreeTypeFont:
    loaded = ImageFont.truetype(font_path("maths" if italic else "roman"), size * _PIXELS_PER_PT)
    if not italic:
        loaded.set_variation_by_axes([WEIGHTS["regular"]])
    return loaded


def _dashed(path: list[Point], dashes: Sequence[float]) -> Iterator[list[Point]]:
    if not dashes:
        yield path
        return
    lengths = itertools.cycle(length * _PIXELS_PER_PT for length in dashes)
    left, is_drawn = next(lengths), True
    for start, end in itertools.pairwise(path):
        while (span := math.dist(start, end)) > left:
            share = left / span
            stop = (start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share)
            if is_drawn:
                yield [start, stop]
            start, left, is_drawn = stop, next(lengths), not is_drawn
        if is_drawn:
            yield [start, end]
        left -= span
