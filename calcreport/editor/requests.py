"""The bodies of the requests that the browser sends."""

from typing import Annotated, Literal

from pydantic import BaseModel, Field

from calcreport.editor.edits import Edit
from calcreport.reading.text.yaml_text import DEEPEST_NESTING

_Paths = list[Annotated[tuple[str | int, ...], Field(max_length=DEEPEST_NESTING + 1)]]


class NamedCase(BaseModel):
    name: str


class TypedCase(NamedCase):
    text: str
    tab: str = ""  # identifies the browser tab, whose newer request cancels its older one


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
    digest: str  # of the file when the edits began
    time: float  # in milliseconds, by the browser's clock
    is_a_revision: bool = False


class DraftRequest(NamedCase):
    draft: Draft | None
