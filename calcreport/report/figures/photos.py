"""An author's picture, at a size that suits the page."""

from calcreport.engine.trace.authored import Photo
from calcreport.reading.common.pictures import for_the_page
from calcreport.report.figures.scene import Bitmap, Scene
from calcreport.report.formatting.text import Style

_TALLEST = 420.0  # pt
_POINTS_PER_PIXEL = 0.75  # so that a small picture is not enlarged


def photo_scene(photo: Photo, width: float, style: Style) -> Scene:
    content, (across, down) = for_the_page(photo.content)
    scale = min(_POINTS_PER_PIXEL, width / across, _TALLEST / down)
    size = (max(across * scale, 1), max(down * scale, 1))
    return Scene(width, size[1], style, bitmaps=[Bitmap(((width - size[0]) / 2, 0), size, content)])
