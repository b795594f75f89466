"""Verifies an issued note, and prepares its case for the next revision."""

import re
from collections.abc import Generator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

from calcreport.audit.findings import Verdict
from calcreport.audit.note_file import NoteFile
from calcreport.audit.verify import verify
from calcreport.editor.form.controls import as_typed
from calcreport.editor.pages import html_of
from calcreport.editor.yaml_edits.case_text import CaseText
from calcreport.engine.errors import CalcReportError, KeyPath
from calcreport.reading.common.case import Revision
from calcreport.reading.text.overrides import key_in, value_at
from calcreport.reading.text.parsed import key_form
from calcreport.reading.text.source import Source, confined, decode
from calcreport.reading.text.yaml_text import parse_yaml
from calcreport.report.record import STYLE_FOLDER

_CLEARED_ON_REVISION = ("date", "checked_by", "approved_by")
_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"


@dataclass(frozen=True)
class CheckedNote:
    findings: str  # HTML
    is_altered: bool
    name: str  # to suggest for its case


@dataclass(frozen=True)
class RecoveredCase:
    content: bytes  # as it was issued
    files: dict[str, bytes]
    revised: str


def checked_note(content: bytes, name: str) -> Generator[str, None, CheckedNote]:
    yield "Reading the PDF"
    note = NoteFile(content, name)
    yield "Working its case again, and comparing every page"
    findings, revision = verify(note), ""
    with suppress(CalcReportError, ValueError):
        data = CaseText(decode(note.case.content)).data
        revision = next_revision(as_typed(value_at(data, ("document", "revision"))))
    stem = re.sub(r"-rev-\w+$", "", PurePosixPath(name).stem)
    if revision:
        stem += f"-rev-{revision}"
    stem = re.sub(r"[^\w ().-]", "-", stem).strip(" .") or "case"
    return CheckedNote(
        html_of(
            "findings.html", findings=findings, is_sound=findings.verdict is Verdict.CONSISTENT
        ),
        findings.verdict is Verdict.ALTERED,
        f"{stem}/{stem}.yaml" if note.case.files or note.style else f"{stem}.yaml",
    )


def recovered_case(content: bytes, name: str) -> RecoveredCase:
    note = NoteFile(content, name)
    case, style = note.case, note.style
    files = case.files | {
        STYLE_FOLDER + file: data for file, data in (style.files.items() if style else ())
    }
    try:
        files, text = {confined(file): data for file, data in files.items()}, decode(case.content)
    except ValueError as error:
        raise CalcReportError(f"{name}: its case cannot be recovered: {error}") from None
    with suppress(CalcReportError):  # an invalid case opens unchanged, and shows its problems
        text = _revised(_with_style(CaseText(text), style)).text
    return RecoveredCase(case.content, files, text)


def next_revision(issued: str) -> str:
    """B follows A, and P02 follows P01. Returns "" if the sequence is not recognised."""
    if found := re.fullmatch(r"(.*?)([0-9]{1,6})", issued):
        return f"{found[1]}{int(found[2]) + 1:0{len(found[2])}}"
    if len(issued) == 1 and issued.upper() in _LETTERS[:-1]:
        return chr(ord(issued) + 1)
    return ""


def _revised(case: CaseText) -> CaseText:
    """Adds the issued revision to the history, advances it, and clears its date and approvals."""
    document = value_at(case.data, ("document",))
    issued = {
        key: text for key in Revision.model_fields if (text := as_typed(value_at(document, (key,))))
    }
    history = value_at(document, ("revisions",)) or []
    if revision := issued.get("revision"):
        if not any(value_at(each, ("revision",)) == revision for each in history):
            case = case.set((*_path_as_typed(case, "document", "revisions"), len(history)), issued)
        case = case.set(
            _path_as_typed(case, "document", "revision"), next_revision(revision) or None
        )
    for key in (each for each in _CLEARED_ON_REVISION if each in issued):
        case = case.set(_path_as_typed(case, "document", key), None)
    return case


def _with_style(case: CaseText, style: Source | None) -> CaseText:
    """A house style that came as a file of its own becomes keys of the case."""
    data: Any = parse_yaml(style.content, style.name).data if style else None
    data = value_at(data, ("style",)) or data
    for key, value in data.items() if isinstance(data, dict) else ():
        if isinstance(value, str) and value_at(case.data, ("style", key)) is None:
            value = STYLE_FOLDER + value if key_form(key) == "logo" else value
            case = case.set(_path_as_typed(case, "style", key), value)
    return case


def _path_as_typed(case: CaseText, *keys: str) -> KeyPath:
    path: KeyPath = ()
    for key in keys:
        group = case.at(path)
        path = (*path, key_in(group, key) if isinstance(group, dict) else key)
    return path
