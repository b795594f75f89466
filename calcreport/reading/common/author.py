"""The keys for an author's own text, figures and attachments."""

import io
import re
import zipfile
from pathlib import PurePosixPath
from typing import Annotated, Any

from pydantic import Field

from calcreport.engine.prose import listed
from calcreport.engine.trace.authored import Attachment, Authored, Photo
from calcreport.reading.common.pictures import for_the_page
from calcreport.reading.keys import Keys, Problems, rule
from calcreport.reading.text.source import decode
from calcreport.reading.values.fields import FileName, NamedFile, Words

MOST_BYTES = 25_000_000  # of all the figures and attachments of a case
_SIGNATURES = {".pdf": b"%PDF-", ".png": b"\x89PNG", ".jpg": b"\xff\xd8", ".jpeg": b"\xff\xd8"}
_OFFICE = {".xlsx": "xl/workbook.xml", ".docx": "word/document.xml"}
_TEXT = (".csv", ".txt")


class _Prose(Words):
    """Reads paragraphs or list items, given either as one text or as a list of texts."""

    expected = "text, or a list of texts"

    def __init__(self, description: str, *, is_list: bool = False) -> None:
        super().__init__(description, 20_000)
        self.is_list = is_list

    def read(self, value: Any) -> list[str]:  # type: ignore[override]
        if isinstance(value, list) and any(isinstance(each, dict) for each in value):
            raise self.refusal(value, "put quotes round an item that holds a colon")
        if isinstance(value, list):
            texts = [Words.read(self, each) for each in value if each is not None]
        elif "\n\n" in (whole := super().read(value)):
            texts = whole.split("\n\n")
        else:  # YAML's `>` turns an empty line into one newline, and `|` keeps every newline
            texts = re.split(r"\n" if self.is_list else r"(?<=[.!?:])\n", whole)
        return [" ".join(text.split()) for text in texts if text.strip()]

    def json_schema(self) -> dict[str, Any]:
        text = super().json_schema()
        return {"anyOf": [text, {"type": "array", "items": text}]}


class _File(Keys):
    file: NamedFile

    @classmethod
    def shorthand(cls, data: Any) -> Any:
        return {"file": data} if isinstance(data, str) else data


class FigureKeys(_File):
    file: Annotated[NamedFile, FileName("A PNG or JPEG file")]
    caption: Annotated[str, Words("Caption", 500)] = ""

    @rule
    def _is_a_picture(self) -> Problems:
        try:
            for_the_page(self.file.content)
        except ValueError as error:
            yield "file", f"{self.file.name}: {error}"


class AttachmentKeys(_File):
    file: Annotated[NamedFile, FileName("A PDF, picture, table, Word or text file")]
    description: Annotated[str, Words("What it is", 300)] = ""

    @rule
    def _is_what_its_name_says(self) -> Problems:
        name, ending = self.file.name, PurePosixPath(self.file.name).suffix.lower()
        if ending not in (endings := [*_SIGNATURES, *_OFFICE, *_TEXT]):
            yield "file", f"{name} cannot be attached. Expected {listed(endings, 'or')}"
        elif not _is_of_type(self.file.content, ending):
            yield "file", f"{name} is not the {ending} file that its name says, or it has macros"


def _is_of_type(content: bytes, ending: str) -> bool:
    """Checks only the file signature or the zip listing: an attachment is never parsed."""
    if ending in _SIGNATURES:
        return content.lstrip().startswith(_SIGNATURES[ending])
    try:
        if ending in _TEXT:
            return bool(decode(content))
        names = zipfile.ZipFile(io.BytesIO(content)).namelist()
    except (ValueError, zipfile.BadZipFile, NotImplementedError):
        return False
    return _OFFICE[ending] in names and not any(n.endswith("vbaProject.bin") for n in names)


class AuthorKeys(Keys):
    scope: Annotated[list[str] | None, _Prose("What the note covers")] = None
    basis: Annotated[list[str] | None, _Prose("The design basis")] = None
    assumptions: Annotated[list[str] | None, _Prose("The author's assumptions", is_list=True)] = (
        None
    )
    references: Annotated[list[str] | None, _Prose("Documents relied on", is_list=True)] = None
    conclusion: Annotated[list[str] | None, _Prose("The author's conclusion")] = None
    figures: list[FigureKeys] = Field(default_factory=list, max_length=30)
    attachments: list[AttachmentKeys] = Field(default_factory=list, max_length=30)

    @property
    def authored(self) -> Authored:
        return Authored(
            scope=self.scope or (),
            basis=self.basis or (),
            assumptions=self.assumptions or (),
            references=self.references or (),
            conclusion=self.conclusion or (),
            figures=[Photo(each.file.content, each.caption) for each in self.figures],
            attachments=[
                Attachment(each.file.name, each.description, len(each.file.content))
                for each in self.attachments
            ],
        )

    @rule
    def _files_fit_a_note(self) -> Problems:
        size = sum(len(each.file.content) for each in (*self.figures, *self.attachments))
        if size > MOST_BYTES:
            yield (
                "attachments" if self.attachments else "figures",
                f"the figures and attachments come to {size / 1e6:.0f} MB, and a note holds at most "
                f"{MOST_BYTES / 1e6:.0f} MB",
            )
