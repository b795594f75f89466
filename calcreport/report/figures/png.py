"""A scene as a picture, for formats that take no vector drawing."""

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

_DRAWN, _REDUCED = 8, 2  # pixels to a point, and the reduction that smooths the edges


def png(scene: Scene) -> bytes:
    picture = Image.new("RGB", (round(scene.width * _DRAWN), round(scene.height * _DRAWN)), "white")
    for bitmap in scene.bitmaps:
        (x, y), (width, height) = _pixel(bitmap.at), _pixel(bitmap.size)
        with Image.open(io.BytesIO(bitmap.content)) as photo:
            picture.paste(photo.resize((round(width), round(height))), (round(x), round(y)))
    pen = ImageDraw.Draw(picture)
    for item in scene.items:
        match item:
            case Stroke(points, colour, width, dashes, fill):
                path = [_pixel(point) for point in points]
                if fill != "none":
                    pen.polygon(path, fill)
                    path.append(path[0])
                for run in _dashed(path, dashes) if colour != "none" else ():
                    pen.line(run, colour, round(width * _DRAWN), "curve")
            case Disc((x, y), radius, fill, colour, width):
                corners = _pixel((x - radius, y - radius)), _pixel((x + radius, y + radius))
                pen.ellipse(
                    corners, None if fill == "none" else fill, colour, round(width * _DRAWN)
                )
            case Lettering(at, text, size, italic, colour):
                text = text.replace(ISOLATE, "").replace(END_OF_ISOLATE, "")
                shown = "".join(map(maths_italic, text)) if italic else text
                pen.text(_pixel(at), shown, colour, _font(italic, size), "ls")
    picture.reduce(_REDUCED).save(file := io.BytesIO(), "PNG")
    return file.getvalue()


def _pixel(point: Point) -> Point:
    return point[0] * _DRAWN, point[1] * _DRAWN


@cache
def _font(italic: bool, size: float) -> ImageFont.FreeTypeFont:
    loaded = ImageFont.truetype(font_path("maths" if italic else "roman"), size * _DRAWN)
    if not italic:
        loaded.set_variation_by_axes([WEIGHTS["regular"]])
    return loaded


def _dashed(path: list[Point], dashes: Sequence[float]) -> Iterator[list[Point]]:
    if not dashes:
        yield path
        return
    lengths = itertools.cycle(length * _DRAWN for length in dashes)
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
