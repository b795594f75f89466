"""What a page of a PDF shows, in forms that can be compared."""

import difflib
import hashlib
import re
import unicodedata
from collections.abc import Iterator
from typing import Any, NamedTuple

import uharfbuzz as hb
from pypdf.generic import StreamObject

from calcreport.audit.note_file import NoteFile

_IGNORED_KEYS = ("/Length", "/Filter", "/DecodeParms", "/Parent")
_DEEPEST = 12
_LONGEST_COMMENT = 120
_NAME = re.compile(rb"/[^\s/\[\]<>(){}%]+")
_DECIMAL = re.compile(r"([0-9]+[.,][0-9]+)")


class PageMark(NamedTuple):
    kind: str
    text: str = ""
    is_signature: bool = False


def text_of(page: Any) -> list[str]:
    return str(page.extract_text()).split()


def lines_of(page: Any) -> list[str]:
    return [squeezed(line) for line in page.extract_text().splitlines()]


def squeezed(text: str) -> str:
    """Normalises text, so that it is the same in the record and in any copy of a page.

    A PDF does not keep spaces, and a program that rewrites one may turn 10⁻⁵ into 10−5.
    """
    plain = unicodedata.normalize("NFKC", text)
    return "".join(plain.split()).replace(",", ".").replace("−", "-")


def differ_only_in_last_digits(found: list[str], expected: list[str]) -> bool:
    """Whether two texts are the same, except for decimals that were rounded the other way."""
    ours, theirs = (_DECIMAL.split(" ".join(words)) for words in (found, expected))
    if list(map(squeezed, ours[::2])) != list(map(squeezed, theirs[::2])):
        return False
    return all(map(_are_neighbours, map(squeezed, ours[1::2]), map(squeezed, theirs[1::2])))


def _are_neighbours(a: str, b: str) -> bool:
    first, second = (int(each.replace(".", "")) for each in (a, b))
    is_like = len(a) == len(b) and a.index(".") == b.index(".")
    return a == b or (is_like and abs(first - second) == 1 and first >= 100)


def sized_text(page: Any) -> list[tuple[float, str]]:
    """Each run of text, with its size in points."""
    runs = []

    def note(text: str, page_matrix: Any, text_matrix: Any, _font: Any, size: float) -> None:
        if text.strip():
            runs.append((round(abs(size * page_matrix[3] * text_matrix[3]), 1), text))

    page.extract_text(visitor_text=note)
    return runs


def is_cropped(page: Any) -> bool:
    return list(page.cropbox) != list(page.mediabox)


def is_turned(page: Any) -> bool:
    return bool(page.rotation % 360)


def first_difference(found: list[str], expected: list[str]) -> str:
    compared = (list(map(squeezed, words[:5000])) for words in (found, expected))
    matcher = difflib.SequenceMatcher(None, next(compared), next(compared), autojunk=False)
    _, a, b, c, d = next((op for op in matcher.get_opcodes() if op[0] != "equal"), ("", 0, 0, 0, 0))
    shown, right = (
        " ".join(words[max(0, i - 3) : min(j, i + 6) + 1])
        for words, i, j in ((found, a, b), (expected, c, d))
    )
    return f"it shows “{shown}” where the record gives “{right}”"


def marks_over(page: Any) -> Iterator[PageMark]:
    """Yields each visible annotation. A pop-up is skipped, since it is part of another annotation."""
    for annotation in (each.get_object() for each in page.get("/Annots") or ()):
        kind, (left, bottom, right, top) = annotation.get("/Subtype"), annotation["/Rect"]
        field = annotation.get("/FT") or annotation.get("/Parent", {}).get("/FT")
        is_signature = kind == "/Widget" and field == "/Sig"
        if kind == "/Link":
            border = annotation.get("/BS", {}).get("/W", annotation.get("/Border", [0, 0, 1])[2])
            if "/AP" in annotation or border:
                yield PageMark("link with a face")
        elif kind == "/Popup" and "/Parent" in annotation and "/AP" not in annotation:
            continue
        elif not is_signature or (right - left) * (top - bottom):
            words = " ".join(str(annotation.get("/Contents", "")).split())
            yield PageMark(str(kind).strip("/"), words[:_LONGEST_COMMENT], is_signature)


class Looks:
    """Digests of what else affects a page's appearance: its size, fonts, images and other resources."""

    def __init__(self, note: NoteFile) -> None:
        self.note = note
        self._done: dict[int, bytes] = {}

    def of(self, page: Any) -> bytes:
        geometry = [[round(float(x), 2) for x in box] for box in (page.mediabox, page.cropbox)]
        used = self._used(page.get("/Resources"), self.note.drawing_of(page))
        return repr((geometry, page.user_unit)).encode() + b"\0".join(used)

    def has_other_fonts(self, page: Any) -> bool:
        """Whether the page may use a font of the machine that wrote it."""
        fonts = page["/Resources"].get("/Font", {}).get_object().values()
        names = (str(font.get_object().get("/BaseFont")) for font in fonts)
        return any("Note-" not in name and "STIXTwoMath" not in name for name in names)

    def _used(self, resources: Any, drawing: bytes, depth: int = 0) -> Iterator[bytes]:
        """Digests only the resources that a page uses, since all pages share one resource dictionary."""
        names = {name.decode("latin-1") for name in _NAME.findall(drawing)}
        for kind, entries in sorted(resources.get_object().items()) if resources else ():
            entries = entries.get_object()
            for name in sorted(entries) if isinstance(entries, dict) else ():
                if name in names or name.startswith("/Default"):  # /DefaultRGB applies implicitly
                    yield f"{kind}{name}".encode() + self._digest(entries[name], depth)

    def _digest(self, item: Any, depth: int) -> bytes:
        item = item.get_object() if hasattr(item, "get_object") else item
        if not isinstance(item, dict | list) or depth > _DEEPEST:
            is_number = isinstance(item, int | float) and not isinstance(item, bool)
            return (f"{float(item):.4f}" if is_number else str(item)[:1000]).encode(
                errors="replace"
            )
        if id(item) not in self._done:
            self._done[id(item)] = b""  # guards against a cycle
            self._done[id(item)] = hashlib.sha256(b"\0".join(self._parts(item, depth + 1))).digest()
        return self._done[id(item)]

    def _parts(self, item: Any, depth: int) -> Iterator[bytes]:
        if isinstance(item, list):
            yield from (self._digest(each, depth) for each in item)
            return
        if "/W" in item and "/FontFile2" in item.get("/FontDescriptor", {}):
            yield self._outlines(item)
        for key in sorted(item.keys() - {*_IGNORED_KEYS, "/FontFile2", "/Resources"}):
            yield from (key.encode(), self._digest(item[key], depth))
        if isinstance(item, StreamObject):
            content = item.get_data() if "/DecodeParms" in item else self.note.unpacked(item)
            yield content
            if "/Resources" in item:
                yield from self._used(item["/Resources"], content, depth)

    def _outlines(self, font: Any) -> bytes:
        """The outlines of a font's used glyphs. Unlike its bytes, they do not depend on the subsetter."""
        file = hb.Font(hb.Face(self.note.unpacked(font["/FontDescriptor"]["/FontFile2"])))
        recorder, widths = _OutlineRecorder(), list(font["/W"])
        for first, run in zip(widths[::2], widths[1::2], strict=False):
            for glyph in range(int(first), int(first) + len(run)):
                recorder.strokes.append(glyph)
                file.draw_glyph_with_pen(glyph, recorder)
        return repr(recorder.strokes).encode()


class _OutlineRecorder:
    """Records the drawing calls that HarfBuzz makes for a glyph."""

    def __init__(self) -> None:
        self.strokes: list[Any] = []

    def __getattr__(self, name: str) -> Any:
        return lambda *points: self.strokes.append((name, points))
