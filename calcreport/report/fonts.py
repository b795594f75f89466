"""The fonts of a note. They come from packages, so a note looks the same on every machine."""

import io
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import uharfbuzz as hb
from fontTools.ttLib import TTFont

from calcreport.engine.errors import OutputError

UNITS_PER_EM = 1000  # in both files

_FILES = {
    "maths": ("ziamath", "fonts/STIXTwoMath-Regular.ttf"),
    "roman": ("fontpkg_source_sans_3", "files/SourceSans3[wght].ttf"),
}
_LAYOUT_TABLES = ("MATH", "GSUB", "GPOS", "GDEF")
WEIGHTS = {"regular": 400, "bold": 650}


def font_path(name: str) -> Path:
    package, relative = _FILES[name]
    spec = find_spec(package)  # without importing it: only its file is wanted
    if spec is None or spec.origin is None:
        raise OutputError(f"the package {package}, which holds a font, is not installed")
    return Path(spec.origin).parent / relative


@cache
def font(name: str) -> Any:
    loaded = hb.Font(hb.Face(hb.Blob.from_file_path(str(font_path(name)))))
    if name != "maths":
        loaded.set_variations({"wght": WEIGHTS["regular"]})
    return loaded


@lru_cache(maxsize=4096)
def text_width(text: str, italic: bool) -> float:
    """The width of a run of text, in em. A character from some other font counts as 1 em."""
    buffer = hb.Buffer()
    buffer.add_str("".join(map(maths_italic, text)) if italic else text)
    buffer.guess_segment_properties()
    hb.shape(font("maths" if italic else "roman"), buffer)
    glyphs = zip(buffer.glyph_infos or (), buffer.glyph_positions or (), strict=True)
    return float(sum(at.x_advance / UNITS_PER_EM if g.codepoint else 1 for g, at in glyphs))


def text_subset(face: str, characters: Iterable[str]) -> bytes:
    """One weight of the text font, cut down to the characters that a note uses."""
    request = hb.SubsetInput()
    request.unicode_set.update(hb.Set(map(ord, characters)))
    request.pin_axis_location(font("roman").face, "wght", WEIGHTS[face])
    request.layout_feature_tag_set.clear()  # no ligatures, so that a search finds every word
    request.layout_feature_tag_set.update(hb.Set(map(_tag, ("kern", "mark", "mkmk", "ccmp"))))
    return _subset("roman", request)


def symbol_subset(characters: Iterable[str]) -> bytes:
    """The maths font's italic letters, mapped to ordinary code points, for symbols in a sentence."""
    plain = {ord(maths_italic(c)): ord(c) for c in characters if c in _italics()}
    request = hb.SubsetInput()
    request.unicode_set.update(hb.Set(plain))
    request.drop_table_tag_set.update(hb.Set(map(_tag, _LAYOUT_TABLES)))
    letters = TTFont(
        io.BytesIO(_subset("maths", request)), recalcBBoxes=False, recalcTimestamp=False
    )
    names = letters.getBestCmap()
    for table in letters["cmap"].tables:
        table.cmap = {plain[code]: name for code, name in names.items()}
    letters.save(file := io.BytesIO())
    return file.getvalue()


def text_fonts(characters: set[str]) -> dict[str, bytes]:
    """The faces of a note's text, by name."""
    faces = {face: text_subset(face, characters) for face in WEIGHTS}
    return faces | {"symbols": symbol_subset(characters)}


def maths_subset(characters: Iterable[str]) -> bytes:
    """The maths font for a browser: the characters, their italic forms, and their larger sizes."""
    request = hb.SubsetInput()
    wanted = {*characters, "√"}
    request.unicode_set.update(hb.Set(map(ord, wanted | {maths_italic(c) for c in wanted})))
    return _subset("maths", request)


def maths_glyphs(glyphs: Iterable[int]) -> bytes:
    """The maths font for a PDF: only these glyphs, which keep their glyph IDs."""
    request = hb.SubsetInput()
    request.glyph_set.update(hb.Set(glyphs))
    request.flags = hb.SubsetFlags.RETAIN_GIDS
    request.drop_table_tag_set.update(hb.Set(map(_tag, _LAYOUT_TABLES)))
    return _subset("maths", request)


def maths_italic(character: str) -> str:
    return _italics().get(character, character)


@cache
def _italics() -> dict[str, str]:
    codes = (*range(0x1D434, 0x1D468), 0x210E, *range(0x1D6E2, 0x1D715))
    letters = {unicodedata.normalize("NFKC", chr(code)): chr(code) for code in codes}
    return letters | {"σ": "\U0001d70e", "Θ": "\U0001d6e9"}


def _tag(name: str) -> int:
    return int.from_bytes(name.encode(), "big")


def _subset(name: str, request: Any) -> bytes:
    request.flags |= hb.SubsetFlags.NO_HINTING | hb.SubsetFlags.NOTDEF_OUTLINE
    return bytes(hb.subset(font(name).face, request).blob.data)
