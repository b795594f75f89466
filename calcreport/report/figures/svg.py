"""A scene as SVG, whose text stays text."""

import base64
from dataclasses import replace
from html import escape

from calcreport.report.figures.scene import Bitmap, Disc, Lettering, Scene, Stroke
from calcreport.report.formatting.direction import ISOLATE

_BASELINE = 0.81  # em below the top of a line of the note's font, when the line is 1 em high


def svg(scene: Scene) -> str:
    size = f'width="{scene.width:.1f}pt" height="{scene.height:.1f}pt"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {scene.width:.1f} '
        f'{scene.height:.1f}" font-family="Note Sans, Note Maths, sans-serif" '
        f'stroke-linejoin="round">{"".join(map(_image, scene.bitmaps))}'
        f"{''.join(map(_element, scene.items))}</svg>"
    )


def svg_for_print(scene: Scene) -> str:
    """WeasyPrint cannot set right-to-left text in SVG, so that text is overlaid as HTML."""
    lifted = [item for item in scene.items if isinstance(item, Lettering) and ISOLATE in item.text]
    if not lifted:
        return svg(scene)
    rest = replace(scene, items=[item for item in scene.items if item not in lifted])
    return f'<div style="position:relative">{svg(rest)}{"".join(map(_overlay, lifted))}</div>'


def _overlay(item: Lettering) -> str:
    x, baseline = item.at
    top = baseline - _BASELINE * item.size
    return (
        f'<div style="position:absolute;left:{x:.2f}pt;top:{top:.2f}pt;font-size:{item.size}pt;'
        f'line-height:1;white-space:nowrap;color:{item.colour}">{escape(item.text)}</div>'
    )


def _image(bitmap: Bitmap) -> str:
    (x, y), (width, height) = bitmap.at, bitmap.size
    kind = "png" if bitmap.content.startswith(b"\x89PNG") else "jpeg"
    address = f"data:image/{kind};base64,{base64.b64encode(bitmap.content).decode()}"
    place = f'x="{x:.2f}" y="{y:.2f}" width="{width:.2f}" height="{height:.2f}"'
    return f'<image {place} href="{address}"/>'


def _element(item: Stroke | Disc | Lettering) -> str:
    match item:
        case Stroke(points, colour, width, dashes, fill):
            path = "L".join(f"{x:.2f} {y:.2f}" for x, y in points) + ("" if fill == "none" else "Z")
            pattern = f' stroke-dasharray="{" ".join(map(str, dashes))}"' if dashes else ""
            return f'<path d="M{path}" fill="{fill}" stroke="{colour}" stroke-width="{width}"{pattern}/>'
        case Disc((x, y), radius, fill, colour, width):
            return (
                f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{radius:.2f}" fill="{fill}" '
                f'stroke="{colour}" stroke-width="{width:.2f}"/>'
            )
        case Lettering((x, y), text, size, italic, colour):
            slant = ' font-family="Note Symbols, Note Maths"' if italic else ""
            return (
                f'<text x="{x:.2f}" y="{y:.2f}" font-size="{size}" fill="{colour}"{slant}>'
                f"{escape(text)}</text>"
            )
