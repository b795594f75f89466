"""Reads a note's PDF as untrusted input. Nothing in it is ever run."""

import hashlib
import io
import json
import logging
import os
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote

import pypdf

from calcreport.audit.binding import page_numbers
from calcreport.audit.stored import StoredRecord
from calcreport.engine.errors import CalcReportError
from calcreport.reading.text.source import (
    LARGEST_CASE,
    LARGEST_FILES,
    LARGEST_NAMED_FILE,
    MOST_FILES,
    Source,
    confined,
    read_bytes,
)
from calcreport.report.record import CASE_FILE, CASE_FOLDER, RESULTS_FILE, STYLE_FILE, STYLE_FOLDER
from calcreport.report.writers.pdf_objects import SEAL_KEY

LARGEST_NOTE = 150_000_000
LARGEST_CONTENT = LARGEST_NAMED_FILE  # of an attachment, or of a page, unpacked
_BESIDES_FILES = 20  # the case, its record, a style, and what a reader may have attached
MOST_PAGES = 2000
_SEAL = f"/{SEAL_KEY}"


class NotANote(CalcReportError):
    pass


class Seal(NamedTuple):
    """The digests that the writer left, and the version of Pango that it used."""

    record: str
    pages: list[str]
    engine: str


class NoteFile:
    def __init__(self, content: bytes, name: str) -> None:
        self.name = name
        logging.getLogger("pypdf").setLevel(
            logging.CRITICAL
        )  # its warnings are replaced by one error
        if b"%PDF-" not in content[:1024]:
            raise NotANote(f"{name}: it is not a PDF")
        if b"%%EOF" not in content[-2048:]:
            raise NotANote(f"{name}: the PDF is cut short")
        with self.refusing_damage():
            self.pdf = pypdf.PdfReader(io.BytesIO(content))
            if self.pdf.is_encrypted and not self.pdf.decrypt(""):
                raise NotANote(
                    f"{name}: the PDF needs a password to open; save a copy that needs none"
                )
            self.pages = list(self.pdf.pages[: MOST_PAGES + 1])
            if len(self.pages) > MOST_PAGES:
                raise NotANote(f"{name}: it has more than {MOST_PAGES} pages")
            listed = [(str(each.name), each.pdf_object) for each in self.pdf.attachment_list]
            self.is_copied = not any(each in (CASE_FILE, RESULTS_FILE) for each, _ in listed)
            self.attachments = self._unpack_all(
                listed + self._on_a_page() if self.is_copied else listed
            )
        if not {CASE_FILE, RESULTS_FILE} <= self.attachments.keys():
            raise NotANote(
                f"{name}: it is not the note of a case: {CASE_FILE} and {RESULTS_FILE} are not attached. "
                "Binding or printing a note can drop them; use the PDF as it was issued"
            )

    @classmethod
    def open(cls, path: Path) -> "NoteFile":
        try:
            return cls(read_bytes(path, LARGEST_NOTE), str(path))
        except ValueError as error:
            raise NotANote(f"{path}: {error}") from None

    @contextmanager
    def refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except CalcReportError:
            raise
        except Exception as error:  # a damaged file can make pypdf raise almost anything
            raise NotANote(f"{self.name}: the PDF is damaged: {error}") from error

    @property
    def case(self) -> Source:
        return self._source(CASE_FILE, CASE_FOLDER)

    @property
    def style(self) -> Source | None:
        return self._source(STYLE_FILE, STYLE_FOLDER) if STYLE_FILE in self.attachments else None

    @cached_property
    def stored(self) -> StoredRecord | None:
        """The attached record, or None if it is not one."""
        try:
            return StoredRecord.model_validate(self.data)
        except (ValueError, RecursionError):
            return None

    @cached_property
    def data(self) -> Any:
        """The whole of the attached JSON."""
        return json.loads(self.attachments[RESULTS_FILE])

    @cached_property
    def seal(self) -> Seal | None:
        """The seal. If the PDF has several, as when notes are bound together, the one for this record."""
        with self.refusing_damage():
            holders: list[Any] = [self.pdf.root_object, *self.pages]
            found = [list(map(str, each[_SEAL])) for each in holders if _SEAL in each]
        seals = [Seal(each[0], each[1:-1], each[-1]) for each in found if len(each) > 2]
        own = [seal for seal in seals if seal.record == self.digest(RESULTS_FILE)]
        return next(iter(own or seals), None)

    @cached_property
    def page_digests(self) -> list[str]:
        drawings = (
            self.drawing_of(page)[: -1 if place in self.repacked else None]
            for place, page in enumerate(self.pages)
        )
        return [hashlib.sha256(drawing).hexdigest() for drawing in drawings]

    @cached_property
    def repacked(self) -> list[int]:
        """The pages that differ from the sealed ones only by a final line end, which pypdf adds."""
        sealed = self.seal.pages if self.seal else ()
        return [
            place
            for place, drawing in enumerate(map(self.drawing_of, self.pages))
            if drawing.endswith(b"\n") and hashlib.sha256(drawing[:-1]).hexdigest() in sealed
        ]

    def unpacked(self, stream: Any, limit: int = LARGEST_CONTENT) -> bytes:
        stream = stream.get_object()
        filters = stream.get("/Filter", [])
        if filters in ("/FlateDecode", ["/FlateDecode"]) and "/DecodeParms" not in stream:
            data = zlib.decompressobj().decompress(stream._data, limit + 1)
        else:
            data = stream.get_data()
        if len(data) > limit:
            raise NotANote(
                f"{self.name}: an attachment or a page unpacks to far more than a note could hold"
            )
        return bytes(data)

    def drawing_of(self, page: Any) -> bytes:
        contents = page["/Contents"].get_object() if "/Contents" in page else []
        return b"\n".join(
            self.unpacked(part) for part in (contents if isinstance(contents, list) else [contents])
        )

    def digest(self, name: str) -> str:
        return hashlib.sha256(self.attachments[name]).hexdigest()

    def _source(self, name: str, folder: str) -> Source:
        files = {
            n.removeprefix(folder): data
            for n, data in self.attachments.items()
            if n.startswith(folder)
        }
        return Source(name, self.attachments[name], None, files)

    def _on_a_page(self) -> list[tuple[str, Any]]:
        """The attachments listed on a note's first page, which survive when its pages are copied."""
        firsts = [n for n, page in enumerate(self.pages) if _SEAL in page and "/AF" in page]
        if len(firsts) > 1:
            raise NotANote(
                f"{self.name}: it holds several notes, which start on pages {page_numbers(firsts)}; "
                "split it, and take them one at a time"
            )
        files: Any = self.pages[firsts[0]]["/AF"] if firsts else ()
        return [(str(each.get_object()["/UF"]), each.get_object()) for each in files]

    def _unpack_all(self, files: Iterable[tuple[str, Any]]) -> dict[str, bytes]:
        room, found = LARGEST_CONTENT + LARGEST_FILES, dict[str, bytes]()
        for quoted, file in files:
            name = unquote(quoted)
            if name in found or len(found) > MOST_FILES + _BESIDES_FILES:
                raise NotANote(
                    f"{self.name}: it has too many attachments, or two named {name}. If it holds "
                    "several notes, take them one at a time"
                )
            limit = LARGEST_CASE if name in (CASE_FILE, STYLE_FILE) else LARGEST_CONTENT
            found[name] = self.unpacked(file["/EF"]["/F"], min(room, limit))
            room -= len(found[name])
        return found


def files_to_extract(note: NoteFile, folder: Path) -> dict[Path, bytes]:
    """The case and its files, and any style file with its logo in a folder of its own."""
    found = {}
    for source, place in ((note.case, folder), (note.style, folder / "style")):
        for name, content in _with_itself(source).items() if source else ():
            try:
                path = place / confined(name)
            except ValueError:
                raise NotANote(
                    f"{note.name}: the attachment '{name}' would leave the folder"
                ) from None
            if not Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder)):
                raise CalcReportError(f"{path} is a link that leads out of {folder}")
            if not os.path.lexists(path):
                found[path] = content
            elif not _holds(path, content):
                raise CalcReportError(
                    f"{path} already exists and differs; extract to another folder"
                )
    return found


def _with_itself(source: Source) -> dict[str, bytes]:
    """The case and its files. The case is renamed if a part's file is also called case.yaml."""
    name, taken = source.name, {each.casefold() for each in source.files}
    while name in taken:
        name = f"main-{name}"
    return {**source.files, name: source.content}


def _holds(path: Path, content: bytes) -> bool:
    try:
        return read_bytes(path, len(content)) == content
    except ValueError:
        return False
