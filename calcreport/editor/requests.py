"""What the page sends."""

from typing import Annotated, Literal

from pydantic import BaseModel, Field

from calcreport.editor.edits import Edit
from calcreport.reading.text.yaml_text import DEEPEST_NESTING

_Paths = list[Annotated[tuple[str | int, ...], Field(max_length=DEEPEST_NESTING + 1)]]


class NamedCase(BaseModel):
    name: str


class TypedCase(NamedCase):
    text: str
    tab: str = ""  # of the browser; its later work overtakes its earlier


class EditRequest(BaseModel):
    text: str
    edit: Edit | None = None
    shown: _Paths = []
    opened: _Paths = []


class NoteRequest(TypedCase):
    ending: Literal[".html", ".pdf", ".docx"]


class SaveRequest(TypedCase):
    digest: str


class CopyRequest(TypedCase):
    to: str


class StartRequest(NamedCase):
    starter: str


class Draft(BaseModel):
    """Edits that are not yet saved."""

    text: str
    digest: str  # of the file that they were made to
    time: float  # in milliseconds, as the browser tells it
    is_a_revision: bool = False


class DraftRequest(NamedCase):
    draft: Draft | None
