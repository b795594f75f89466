"""Places each glyph of a formula, by the font's MATH table. Lengths are in em, with y upwards."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import NamedTuple

import uharfbuzz as hb

from calcreport.engine.errors import OutputError
from calcreport.report.fonts import UNITS_PER_EM, font, maths_italic
from calcreport.report.maths import markup as m
from calcreport.report.maths.markup import Markup

SIZE = 10.5  # pt
SCRIPT = 8 / SIZE  # nothing in a note is smaller than 8 pt
_BOLD_ZERO = 0x1D7CE
_OPERATOR_SPACE = {"+": 0.24, "−": 0.24, "×": 0.2, "·": 0.12}


class Glyph(NamedTuple):
    number: int
    text: str  # what a reader of the PDF copies
    advance: float
    height: float
    depth: float


class Glyphs(NamedTuple):
    x: float
    y: float
    size: float
    glyphs: tuple[Glyph, ...]
    raised: bool = False  # an integer exponent, which is copied as superscript characters


class Rule(NamedTuple):
    x: float
    y: float
    width: float
    height: float


@dataclass
class Box:
    width: float = 0.0
    height: float = 0.0
    depth: float = 0.0
    slant: float = 0.0  # the italic correction, which a subscript tucks under
    marks: list[Glyphs | Rule] = field(default_factory=list)

    def place(self, other: "Box", x: float, y: float = 0.0) -> "Box":
        self.marks += [mark._replace(x=mark.x + x, y=mark.y + y) for mark in other.marks]
        self.width = max(self.width, x + other.width)
        self.height = max(self.height, other.height + y)
        self.depth = max(self.depth, other.depth - y)
        return self

    def rule(self, x: float, y: float, width: float, height: float) -> None:
        self.marks.append(Rule(x, y, width, height))
        self.width, self.height = max(self.width, x + width), max(self.height, y + height)


@lru_cache(maxsize=8192)
def lay_out(node: Markup, size: float = 1.0) -> Box:
    """The box of some markup. It is shared, so must not be changed."""
    match node:
        case m.Text():
            return _text(node.text, node.face, size)
        case m.Operator(text):
            space = _OPERATOR_SPACE.get(text, 0.28) if size == 1 else 0.04
            box = Box().place(_text(text, "upright", size), 0 if text in ",;" else space)
            box.width += space
            return box
        case m.Space(width):
            return Box(width * size)
        case m.Row(items):
            return _side_by_side(lay_out(item, size) for item in items)
        case m.Fraction(numerator, denominator):
            return _fraction(lay_out(numerator, size), lay_out(denominator, size), size)
        case m.Root(radicand):
            return _root(lay_out(radicand, size), size)
        case m.Fence(opening, inner, closing):
            box = lay_out(inner, size)
            return _side_by_side((_bracket(opening, box, size), box, _bracket(closing, box, size)))
        case m.Scripts():
            return _scripts(node, size)
        case m.Summation():
            return _summation(node, size)
        case m.Lines(lines):
            return _lines([(indent, lay_out(line, size)) for indent, line in lines], size)


@cache
def _constant(name: str) -> float:
    return float(font("maths").get_math_constant(hb.OTMathConstant[name]) / UNITS_PER_EM)


@cache
def _glyph(number: int, text: str) -> Glyph:
    maths = font("maths")
    extents = maths.get_glyph_extents(number)
    sizes = (
        maths.get_glyph_h_advance(number),
        extents.y_bearing,
        -extents.y_bearing - extents.height,
    )
    return Glyph(number, text, *(size / UNITS_PER_EM for size in sizes))


@cache
def _character(character: str, face: str) -> Glyph:
    shown = maths_italic(character) if face == "italic" else character
    if face == "bold" and character in "0123456789":
        shown = chr(_BOLD_ZERO + int(character))
    number = font("maths").get_nominal_glyph(ord(shown))
    if not number:
        raise OutputError(
            f"the maths font has no '{character}' (U+{ord(character):04X} "
            f"{unicodedata.name(character, '')}); use Latin, Greek or Cyrillic letters in a symbol"
        )
    if character in "′″‴":  # the font's script form, which is made to be raised
        number = (
            font("maths").get_glyph_from_name(f"{font('maths').get_glyph_name(number)}.ssty")
            or number
        )
    return _glyph(number, character)


def _glyph_box(glyphs: tuple[Glyph, ...], size: float) -> Box:
    return Box(
        size * sum(glyph.advance for glyph in glyphs),
        size * max((glyph.height for glyph in glyphs), default=0),
        size * max((glyph.depth for glyph in glyphs), default=0),
        marks=[Glyphs(0, 0, size, glyphs)] if glyphs else [],
    )


@lru_cache(maxsize=4096)
def _text(text: str, face: str, size: float) -> Box:
    glyphs = tuple(_character(character, face) for character in text)
    box = _glyph_box(glyphs, size)
    if face == "italic" and glyphs:
        correction = font("maths").get_math_glyph_italics_correction(glyphs[-1].number)
        box.slant = size * correction / UNITS_PER_EM
        box.width += box.slant
    return box


def _side_by_side(boxes: Iterable[Box]) -> Box:
    whole = Box()
    for box in boxes:
        whole.place(box, whole.width).slant = box.slant
    return whole


def _stretched(character: str, needed: float, size: float) -> Box:
    """A bracket or a root sign of at least some height: a larger glyph, or one built of parts."""
    maths, plain = font("maths"), _character(character, "upright")
    variants = [variant.glyph for variant in maths.get_math_glyph_variants(plain.number, "TTB")]
    for number in variants or [plain.number]:
        box = _glyph_box((_glyph(number, character),), size)
        if box.height + box.depth >= needed:
            return box
    parts, _ = maths.get_math_glyph_assembly(plain.number, "TTB")
    least_overlap = 0.1 * size
    for repeats in range(1000):
        pieces = [part for part in parts for _ in range(repeats if part.flags else 1)]
        total = sum(part.full_advance for part in pieces) * size / UNITS_PER_EM
        if len(pieces) > 1 and total - least_overlap * (len(pieces) - 1) >= needed:
            break
    overlap, box, y = min((total - needed) / (len(pieces) - 1), 0.2 * size), Box(), 0.0
    for part in pieces:
        glyph = _glyph(part.glyph, " " if y else character)
        box.place(_glyph_box((glyph,), size), 0, y + glyph.depth * size)
        y += part.full_advance * size / UNITS_PER_EM - overlap
    return box


def _on_axis(box: Box, size: float) -> Box:
    return Box().place(box, 0, _constant("AXIS_HEIGHT") * size - (box.height - box.depth) / 2)


def _bracket(character: str, inner: Box, size: float) -> Box:
    if not character:
        return Box()
    axis = _constant("AXIS_HEIGHT") * size
    reach = 2 * max(inner.height - axis, inner.depth + axis)
    box = _stretched(character, max(0.86 * reach, reach - 0.4 * size), size)
    # A bracket of normal size stays on the baseline, so that copied text keeps it in order.
    return _on_axis(box, size) if box.height + box.depth > 1.05 * size else box


def _fraction(top: Box, bottom: Box, size: float) -> Box:
    axis = _constant("AXIS_HEIGHT") * size
    thickness = 0.75 * _constant("FRACTION_RULE_THICKNESS") * size
    gap = _constant("FRACTION_NUM_DISPLAY_STYLE_GAP_MIN") * size + thickness / 2
    up = max(_constant("FRACTION_NUMERATOR_DISPLAY_STYLE_SHIFT_UP") * size, axis + gap + top.depth)
    down = max(
        _constant("FRACTION_DENOMINATOR_DISPLAY_STYLE_SHIFT_DOWN") * size,
        bottom.height + gap - axis,
    )
    side, bar = 0.1 * size, max(top.width, bottom.width) + 0.2 * size
    box = Box(bar + 2 * side).place(top, side + (bar - top.width) / 2, up)
    box.rule(side, axis - thickness / 2, bar, thickness)
    return box.place(bottom, side + (bar - bottom.width) / 2, -down)


def _root(inner: Box, size: float) -> Box:
    thickness = _constant("RADICAL_RULE_THICKNESS") * size
    needed = inner.height + inner.depth + _constant("RADICAL_DISPLAY_STYLE_VERTICAL_GAP") * size
    sign = _stretched("√", needed + thickness, size)
    top = needed - inner.depth + thickness + (sign.height + sign.depth - needed - thickness) / 2
    box = Box().place(sign, 0, top - sign.height)
    box.rule(sign.width - 0.02 * size, top - thickness, inner.width + 0.1 * size, thickness)
    box.place(inner, sign.width).width += 0.05 * size
    return box


def _scripts(node: m.Scripts, size: float) -> Box:
    below, above, inner = node.below, node.above, node.base
    if isinstance(inner, m.Scripts) and inner.above is None and below is None:
        below, inner = inner.below, inner.base  # the power of D_e sits over the e
    base = lay_out(inner, size)
    is_tall = not isinstance(inner, m.Text) and base.height > 0.8 * size
    box, up, down = Box().place(base, 0), 0.0, 0.0
    low, high = (script and lay_out(script, SCRIPT) for script in (below, above))
    if low:
        down = max(_constant("SUBSCRIPT_SHIFT_DOWN"), 0.2) * size
    if high:
        least = high.depth + _constant("SUPERSCRIPT_BOTTOM_MIN") * size
        clearance = base.height - 0.35 * size if is_tall else 0
        up = max(_constant("SUPERSCRIPT_SHIFT_UP") * size, least, clearance)
    if low and high:
        shortage = max(0.0, 0.12 * size - (up - high.depth + down - low.height))
        up, down = up + shortage / 2, down + shortage / 2
    if low:
        box.place(low, base.width - base.slant, -down)
    if high:
        if isinstance(above, m.Text) and above.text.lstrip("−").isdigit():
            marks = [k._replace(raised=True) if isinstance(k, Glyphs) else k for k in high.marks]
            high = Box(high.width, high.height, high.depth, marks=[*marks])
        box.place(high, base.width, up)
    box.width += _constant("SPACE_AFTER_SCRIPT") * size
    return box


def _summation(node: m.Summation, size: float) -> Box:
    sign = _on_axis(_stretched("∑", 1.3 * size, size), size)
    first, last = lay_out(node.first, SCRIPT), lay_out(node.last, SCRIPT)
    width, gap = max(sign.width, first.width, last.width), 0.15 * size
    box = Box(width).place(sign, (width - sign.width) / 2)
    box.place(first, (width - first.width) / 2, -sign.depth - gap - first.height)
    box.place(last, (width - last.width) / 2, sign.height + gap + last.depth)
    return box.place(lay_out(node.term, size), width + gap)


def _lines(lines: list[tuple[float, Box]], size: float) -> Box:
    box, y = Box(), 0.0
    for n, (indent, line) in enumerate(lines):
        if n:
            y -= max(1.4 * size, lines[n - 1][1].depth + line.height + 0.42 * size)
        box.place(line, indent * size, y)
    return _on_axis(box, size) if len(lines) > 1 else box
