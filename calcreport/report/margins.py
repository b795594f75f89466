"""The text of the header and footer, truncated to fit. The first page has it in full."""

from dataclasses import dataclass

from calcreport.engine.prose import plain
from calcreport.report import blocks, fonts
from calcreport.report.publication import Publication

_SIZE = 8.5  # pt, as in print.css and in Word's styles
_GAP = 12.0  # pt, between neighbours
_BOLD = 1.12  # times the width of the regular face, at most
_STATUS_SHARE, _NUMBER_SHARE = 0.36, 0.5  # of the line, at most
_MOST_CHARACTERS = 300  # more than a line can hold
FAILED = "CHECK FAILED"


@dataclass(frozen=True)
class RunningText:
    """The header has the title, status and number. The footer has the project, verdict and page."""

    title: str
    status: str
    number: str
    project: str
    failed: str

    @classmethod
    def of(cls, publication: Publication, note: blocks.Note, scale: float = 1.0) -> "RunningText":
        """`scale` allows for a font that is wider than the note's own."""
        document, line = publication.document, blocks.text_width(publication.paper) / scale
        status = _fitted(document.status, _STATUS_SHARE * line / _BOLD)
        room = _beside(status, line) if status else _NUMBER_SHARE * line
        revision = document.revision and _fitted(f"Revision {document.revision}", room / 2)
        number = _joined(_fitted(document.number, room), revision)  # which may take two lines
        free = line - _width(number) - _GAP
        title_room = min(room, free - _BOLD * _width(status) - _GAP) if status else free
        failed = FAILED if note.failed else ""
        project_room = _beside(failed, line) if failed else line - _width("Page 999 of 999") - _GAP
        project = _joined(publication.branding.company, document.project)
        return cls(
            _fitted(plain(note.title), title_room),
            status,
            number,
            _fitted(project, project_room),
            failed,
        )


def _beside(centred: str, line: float) -> float:
    return (line - _BOLD * _width(centred)) / 2 - _GAP


def _joined(*texts: str) -> str:
    return " · ".join(filter(None, texts))


def _width(text: str) -> float:
    return fonts.text_width(text, False) * _SIZE


def _fitted(text: str, room: float) -> str:
    text = " ".join(text.split())[:_MOST_CHARACTERS]
    if _width(text) <= room:
        return text
    while text and _width(f"{text}…") > room:
        text = text[:-1]
    return f"{text.rstrip()}…"
