"""What the editor does for its page. It keeps no case in memory: each request brings the text."""

import time
from contextlib import suppress
from dataclasses import asdict
from functools import partial
from pathlib import PurePosixPath
from typing import Any

from pydantic import ValidationError

from calcreport.case.starters import starter_names, starter_with_files
from calcreport.editor import gallery, outcome, revising
from calcreport.editor.edits import edited
from calcreport.editor.folder import CASE_ENDINGS, FILE_ENDINGS, CaseFolder, digest_of
from calcreport.editor.form.building import form_of
from calcreport.editor.pages import html_of
from calcreport.editor.requests import (
    CopyRequest,
    Draft,
    DraftRequest,
    EditRequest,
    NamedCase,
    NoteRequest,
    SaveRequest,
    StartRequest,
    TypedCase,
)
from calcreport.editor.worker import JobWorker
from calcreport.editor.yaml_edits.case_text import CaseText, NotEditable
from calcreport.engine.errors import CalcReportError, CaseError

_LONGER_FOR_A_NOTE = 10

Reply = dict[str, Any]


class EditorService:
    """One process works results and another sets notes, so that a PDF does not hold up typing."""

    def __init__(self, folder: CaseFolder, time_limit: float) -> None:
        self.folder = folder
        self._seconds, self._note_seconds = time_limit, _LONGER_FOR_A_NOTE * time_limit
        self._results = JobWorker(outcome.warm_up_for_results)
        self._notes = JobWorker(outcome.warm_up_for_notes)
        self._pictures: dict[str, str] = {}
        self._results.wake()

    def close(self) -> None:
        self._results.close()
        self._notes.close()

    def gallery_page(self) -> str:
        cards = [
            (each, self.folder.free_name(f"{each.name}.yaml")) for each in gallery.starter_cards()
        ]
        return html_of(
            "gallery.html",
            folder=self.folder.root,
            cards=cards,
            cases=gallery.cases_in(self.folder),
        )

    def case_page(self, name: str) -> str:
        return html_of("case.html", folder=self.folder.root, name=name)

    def picture(self, asked: NamedCase) -> Reply:
        if (name := _known_starter(asked.name)) not in self._pictures:
            self._pictures[name] = self._results.run(
                partial(gallery.starter_picture, name), self._seconds
            )
        return {"html": self._pictures[name]}

    def start(self, asked: StartRequest) -> Reply:
        name = _case_name(asked.name)
        self.folder.create(name, *starter_with_files(_known_starter(asked.starter)))
        self.folder.keep_draft(name, None)
        return {"name": name}

    def open(self, asked: NamedCase) -> Reply:
        (text, digest), draft = self.folder.read(asked.name), None
        with suppress(ValidationError):
            draft = Draft.model_validate_json(self.folder.draft(asked.name) or b"").model_dump()
        return {"text": text, "digest": digest, "draft": draft} | self.files(asked)

    def files(self, asked: NamedCase) -> Reply:
        return {"files": self.folder.files(FILE_ENDINGS, beside=asked.name)}

    def edit(self, asked: EditRequest) -> Reply:
        """The text after any edit, and its form. A text that is no case has none."""
        try:
            case, refused = CaseText(asked.text), ""
        except CaseError:
            return {"text": asked.text, "form": "", "refused": ""}
        try:
            case = edited(case, asked.edit) if asked.edit else case
        except NotEditable as error:
            refused = str(error)
        form = form_of(case, asked.shown, asked.opened) if isinstance(case.data, dict) else None
        return {
            "text": case.text,
            "form": html_of("form.html", form=form) if form else "",
            "refused": refused,
        }

    def work(self, asked: TypedCase) -> Reply:
        job = partial(outcome.outcome_of, self.folder.source(asked.name, asked.text))
        found = self._results.run(job, self._seconds, asked.name + asked.tab)
        self._notes.wake()  # only now, so that it does not slow the first result
        return asdict(found)

    def note(self, asked: NoteRequest) -> bytes:
        job = partial(outcome.note_in, self.folder.source(asked.name, asked.text), asked.ending)
        subject = asked.name + asked.tab if asked.ending == ".html" else ""
        content: bytes = self._notes.run(job, self._note_seconds, subject)
        return content

    def progress(self) -> Reply:
        return {"stage": self._notes.stage}

    def save(self, asked: SaveRequest) -> Reply:
        return {"digest": self.folder.save(asked.name, asked.text, asked.digest)}

    def copy(self, asked: CopyRequest) -> Reply:
        """Beside the case, so that it finds the same files."""
        name = str(PurePosixPath(asked.name).parent / _case_name(asked.to))
        self.folder.create(name, self.folder.source(asked.name, asked.text).content, {})
        return {"name": name}

    def keep(self, asked: DraftRequest) -> Reply:
        self.folder.keep_draft(
            asked.name, asked.draft.model_dump_json().encode() if asked.draft else None
        )
        return {}

    def add_file(self, content: bytes, name: str, file: str) -> Reply:
        return {"file": self.folder.add_file(name, file, content)}

    def verify(self, content: bytes, name: str, file: str) -> Reply:
        checked = self._notes.run(partial(revising.checked_note, content, file), self._note_seconds)
        return asdict(checked) | {"name": self.folder.free_name(checked.name)}

    def revise(self, content: bytes, name: str, file: str) -> Reply:
        """The file is the case as it was issued. What the next revision changes is not yet saved."""
        found = self._notes.run(partial(revising.recovered_case, content, file), self._seconds)
        self.folder.create(name := _case_name(name), found.content, found.files)
        draft = Draft(
            text=found.revised,
            digest=digest_of(found.content),
            time=1000 * time.time(),
            is_a_revision=True,
        )
        self.keep(DraftRequest(name=name, draft=draft))
        return {"name": name}


def _known_starter(name: str) -> str:
    if name not in starter_names():
        raise CalcReportError(f"There is no starter named {name}.")
    return name


def _case_name(typed: str) -> str:
    name = typed.strip().replace("\\", "/")
    if not name or name.rpartition("/")[2][:1] in ("", "."):
        raise CalcReportError("Give the case a name, such as feeder.yaml.")
    return name if name.lower().endswith(CASE_ENDINGS) else f"{name}.yaml"
