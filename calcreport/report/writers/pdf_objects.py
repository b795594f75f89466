"""Paints formulas into WeasyPrint's PDF as real text. The only code that touches PDF objects.

WeasyPrint has no maths layout. Each formula is an empty box of the right size in the page; once
the pages are laid out, the box's anchor says where to paint it.
"""

import hashlib
from collections.abc import Iterator, Sequence
from types import SimpleNamespace
from typing import Any

from calcreport.engine import progress
from calcreport.engine.errors import OutputError
from calcreport.engine.units.text import SUPERSCRIPTS
from calcreport.report.fonts import UNITS_PER_EM, maths_glyphs
from calcreport.report.maths.boxes import SIZE, Box, Glyph, Glyphs, lay_out
from calcreport.report.maths.markup import Lines, Markup
from calcreport.report.maths.origins import Link, Origin, lay_out_origins

SEAL_KEY = "CalcreportSeal"

_POINTS_PER_PIXEL = 0.75
_CLEAR, _OVERHANG = 1.5, 0.5  # em, between a formula and its origins
_UNDER_MATHS = 3.0  # pt, as in note.css
_ROOM_FOR_NUMBER = "0000"  # as in print.css
_ANCHOR = "formula-"
_BLACK, _GREY = "0 0 0 rg", "0.3 0.33 0.37 rg"
_FONT_NAME = "/CALCRP+STIXTwoMath-Regular"
# The font is listed twice, so that an exponent is copied as 10⁻⁵ and not as 10−5.
_COPIED_AS = {"Maths0": {}, "Maths1": str.maketrans("0123456789−+", SUPERSCRIPTS)}


class Painter:
    def __init__(self, width: float) -> None:
        self._width = width / SIZE  # of a step
        self._boxes: list[Box] = []
        self._links: dict[int, list[Link]] = {}
        self._pages: list[str] = []

    def reserve(self, markup: Markup) -> str:
        """The HTML that keeps room for a formula."""
        return self._room(lay_out(markup))

    def reserve_origins(self, origins: Sequence[Origin], maths: Markup | None = None) -> str:
        """Reserves room for the origins, to the right of the last line of `maths` if they fit there."""
        if maths:
            indent, line = maths.lines[-1] if isinstance(maths, Lines) else (0.0, maths)
            last = lay_out(line)
            room = self._width - indent - last.width - _CLEAR
            box, links = lay_out_origins(origins, room)
            height, beside = box.height + box.depth, last.height + last.depth
            if box.width <= room and height <= beside + _OVERHANG:
                self._links[len(self._boxes)] = links
                rise = (beside + height) / 2 * SIZE + _UNDER_MATHS
                margin = f"{-rise:.2f}pt 0 {rise - height * SIZE:.2f}pt auto"
                return self._room(box, f";margin:{margin}")
        box, self._links[len(self._boxes)] = lay_out_origins(origins, self._width)
        return self._room(box)

    def _room(self, box: Box, style: str = "") -> str:
        progress.beat()
        self._boxes.append(box)
        size = f"width:{box.width * SIZE:.2f}pt;height:{(box.height + box.depth) * SIZE:.2f}pt"
        return f'<div id="{_ANCHOR}{len(self._boxes) - 1}" style="{size}{style}"></div>'

    def find_places(self, document: Any) -> None:
        painted = 0
        for page in document.pages:
            operators: list[str] = []
            for anchor in [name for name in page.anchors if name.startswith(_ANCHOR)]:
                x, y, *_ = page.anchors.pop(anchor)
                number = int(anchor.removeprefix(_ANCHOR))
                box, links = self._boxes[number], self._links.get(number, [])
                page.links += (_link(link, x, y) for link in links)
                operators.append(_GREY if links else _BLACK)
                baseline = (page.height - y) * _POINTS_PER_PIXEL - box.height * SIZE
                operators += _operators(box, x * _POINTS_PER_PIXEL, baseline)
                painted += 1
            self._pages.append("\n".join(operators))
        if painted != len(self._boxes):
            raise OutputError("a formula has no place on any page; a template may be hiding it")

    def finish(self, pdf: Any, record: bytes, engine: str) -> None:
        """Paint the formulas, and leave the digests of the record and the pages for `verify`."""
        import pydyf

        def resolved(item: Any) -> Any:
            return pdf.objects[int(item.split()[0])] if isinstance(item, bytes) else item

        fonts = self._fonts(pdf) if self._boxes else {}
        save = _added(pdf, pydyf.Stream([b"q"]))
        drawn = [record]
        for number, operators in zip(pdf.pages["Kids"][::3], self._pages, strict=True):
            page = pdf.objects[number]
            resolved(resolved(page["Resources"])["Font"]).update(fonts)
            formulas = _added(pdf, pydyf.Stream([b"Q", operators.encode()], compress=True))
            page["Contents"] = pydyf.Array([save, page["Contents"], formulas])
            lines = (line for part in page["Contents"] for line in resolved(part).stream)
            drawn.append(b"\n".join(x if isinstance(x, bytes) else str(x).encode() for x in lines))
        seal = [*(hashlib.sha256(each).hexdigest() for each in drawn), engine]
        pdf.catalog[SEAL_KEY] = pydyf.Array(map(pydyf.String, seal))
        for image in (each for each in pdf.objects if "Interpolate" in getattr(each, "extra", ())):
            image.extra["Interpolate"] = "false"  # PDF/A forbids smoothing
        if "AF" in pdf.catalog:  # WeasyPrint lists each attachment twice
            pdf.catalog["AF"] = pydyf.Array(dict.fromkeys(pdf.catalog["AF"]))
        # Programs that bind PDFs keep a page's entries, and often drop the document's.
        first = pdf.objects[pdf.pages["Kids"][0]]
        first.update({key: pdf.catalog[key] for key in (SEAL_KEY, "AF") if key in pdf.catalog})

    def _fonts(self, pdf: Any) -> dict[str, Any]:
        from pydyf import Array, Dictionary, Stream, String

        runs = (mark for box in self._boxes for mark in box.marks if isinstance(mark, Glyphs))
        used = sorted({glyph.number: glyph for run in runs for glyph in run.glyphs}.values())
        file = maths_glyphs(glyph.number for glyph in used)
        descriptor = {
            "Type": "/FontDescriptor",
            "FontName": _FONT_NAME,
            "Flags": 4,
            "FontBBox": Array([-200, -300, 1500, 900]),
            "ItalicAngle": 0,
            "Ascent": 762,
            "Descent": -238,
            "CapHeight": 657,
            "StemV": 80,
            "FontFile2": _added(pdf, Stream([file], {"Length1": len(file)}, compress=True)),
        }
        widths = (x for g in used for x in (g.number, Array([round(g.advance * UNITS_PER_EM)])))
        system = {"Registry": String("Adobe"), "Ordering": String("Identity"), "Supplement": 0}
        glyphs = {
            "Type": "/Font",
            "Subtype": "/CIDFontType2",
            "BaseFont": _FONT_NAME,
            "CIDToGIDMap": "/Identity",
            "CIDSystemInfo": Dictionary(system),
            "FontDescriptor": _added(pdf, Dictionary(descriptor)),
            "W": Array(widths),
        }
        font = {
            "Type": "/Font",
            "Subtype": "/Type0",
            "BaseFont": _FONT_NAME,
            "Encoding": "/Identity-H",
            "DescendantFonts": Array([_added(pdf, Dictionary(glyphs))]),
        }
        maps = {
            name: Stream([_unicode_map(used, table)], compress=True)
            for name, table in _COPIED_AS.items()
        }
        return {
            name: _added(pdf, Dictionary(font | {"ToUnicode": _added(pdf, stream)}))
            for name, stream in maps.items()
        }


def number_contents(document: Any) -> None:
    """Fills in the contents' page numbers. CSS target-counter() would lay out each page three times."""
    numbers = {name: str(n) for n, page in enumerate(document.pages, 1) for name in page.anchors}
    for page in document.pages:
        for _, anchor, _, box in page.links:
            for text in box.descendants() if box.element_tag == "a::after" else ():
                if getattr(text, "text", None) == _ROOM_FOR_NUMBER:
                    text.text = text.pango_layout.text = numbers.get(anchor, "")
                    text.position_x += text.width * (1 - len(text.text) / len(_ROOM_FOR_NUMBER))


def _link(link: Link, x: float, y: float) -> tuple[Any, ...]:
    """A link in the form of WeasyPrint's `page.links`. It stores the annotation on the last item."""
    em = SIZE / _POINTS_PER_PIXEL
    corners = (x + link.left * em, y + link.top * em, x + link.right * em, y + link.bottom * em)
    return "internal", link.anchor, corners, SimpleNamespace()


def _added(pdf: Any, item: Any) -> Any:
    pdf.add_object(item)
    return item.reference


def _operators(box: Box, left: float, baseline: float) -> Iterator[str]:
    rules, font = [], ""
    yield "BT"
    for mark in box.marks:
        place = f"{left + mark.x * SIZE:.2f} {baseline + mark.y * SIZE:.2f}"
        if isinstance(mark, Glyphs):
            if (wanted := f"/Maths{mark.raised:d} {mark.size * SIZE:.2f} Tf") != font:
                yield (font := wanted)
            yield f"1 0 0 1 {place} Tm <{''.join(f'{g.number:04x}' for g in mark.glyphs)}> Tj"
        else:
            rules.append(f"{place} {mark.width * SIZE:.2f} {mark.height * SIZE:.2f} re f")
    yield "ET"
    yield from rules


def _unicode_map(glyphs: list[Glyph], table: dict[int, int]) -> bytes:
    lines = [
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
        "1 begincodespacerange\n<0000> <ffff>\nendcodespacerange",
    ]
    for start in range(0, len(glyphs), 100):  # the most that one block may hold
        block = glyphs[start : start + 100]
        lines.append(f"{len(block)} beginbfchar")
        lines += (
            f"<{g.number:04x}> <{g.text.translate(table).encode('utf-16-be').hex()}>" for g in block
        )
        lines.append("endbfchar")
    lines.append("endcmap CMapName currentdict /CMap defineresource pop end end")
    return "\n".join(lines).encode()
