"""What changed between two revisions of a case, and what that did to its results."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from calcreport.audit import outcomes
from calcreport.audit.findings import Findings
from calcreport.audit.key_changes import ABSENT, KeyChange, as_read, as_typed, key_changes
from calcreport.audit.note_file import NoteFile
from calcreport.audit.part_changes import OF_PARTS, part_changes
from calcreport.audit.seal import NOT_A_RECORD, REDRAWN, check_attachments, check_seal, check_view
from calcreport.audit.stored import StoredRecord
from calcreport.case.loading import LoadedCase, load
from calcreport.engine.digits import FIGURES
from calcreport.engine.errors import CalcReportError, key_text
from calcreport.project.loading import LoadedProject
from calcreport.reading.text.source import Source
from calcreport.report.data import as_data
from calcreport.studies.working import worked

_PRESENTATION = ("title", "document", "report", "style")

Change = tuple[str, ...]  # what, old, new, and for a result by how much


@dataclass
class NoteVersion:
    source: Source
    loaded: LoadedCase | None = None  # None if this release refuses the case
    stored: StoredRecord | None = None  # None if the record cannot be read
    warnings: list[str] = field(default_factory=list)
    is_altered: bool = False
    is_rewritten: bool = False

    @classmethod
    def open(cls, path: Path) -> "NoteVersion":
        """For a PDF, takes the results that it was issued with. A case file is calculated now."""
        if path.suffix.lower() != ".pdf":
            loaded = load(Source.open(path))
            return cls(loaded.source, loaded, StoredRecord.model_validate(as_data(worked(loaded))))
        note = NoteFile.open(path)
        revision = cls(note.case, stored=note.stored)
        findings = _against_digests(note)
        if failures := findings.failures:
            revision.is_altered = True
            revision.warnings.append(
                f"{path} is altered, so what follows may not be what its pages show. {failures[0]} "
                "Run calcreport verify on it."
            )
        elif REDRAWN in findings.rewrites:
            revision.is_rewritten = True
            revision.warnings.append(
                f"Another program rewrote the pages of {path}, so they were not checked against "
                "what follows. Run calcreport verify on it."
            )
        try:
            revision.loaded = load(note.case)
        except CalcReportError as error:
            revision.warnings.append(
                f"This release refuses the case of {path}, so its keys are compared as they were "
                f"typed: {error.cause}"
            )
        return revision


def differences(old: NoteVersion, new: NoteVersion) -> dict[str, list[Change]]:
    """The changes, under their headings."""
    if old.loaded and new.loaded:
        changed = list(key_changes(as_read(old.loaded), as_read(new.loaded)))
    else:
        changed = list(key_changes(as_typed(old.source), as_typed(new.source)))
    found: dict[str, list[Change]] = {"Inputs": []}
    if isinstance(old.loaded, LoadedProject) and isinstance(new.loaded, LoadedProject):
        changed = [each for each in changed if each.path[0] not in OF_PARTS]
        found["Inputs"] += part_changes(old.loaded, new.loaded)
    found["Inputs"] += (_row(each) for each in changed if each.path[0] not in _PRESENTATION)
    if old.stored and new.stored:
        figures = None
        if old.stored.record.release != new.stored.record.release:  # their last digits differ
            figures = new.loaded.case.report.figures if new.loaded else FIGURES
        found["Results"] = list(_result_changes(old.stored, new.stored, figures))
        found["Checks"] = list(_check_changes(old.stored, new.stored))
        found["Warnings"] = list(_warning_changes(old.stored.warnings, new.stored.warnings))
        if figures and (found["Results"] or found["Checks"]):
            found["Program"] = [("release", old.stored.record.release, new.stored.record.release)]
    return found | {
        "Title block and style": [_row(each) for each in changed if each.path[0] in _PRESENTATION]
    }


def _row(change: KeyChange) -> Change:
    return key_text(change.path) + change.aspect, change.old, change.new


def _against_digests(note: NoteFile) -> Findings:
    if note.stored is None:
        return Findings(failures=[NOT_A_RECORD])
    findings = Findings()
    check_attachments(findings, note, note.stored)
    with note.refusing_damage():
        check_view(findings, note, check_seal(findings, note, note.stored))
    return findings


def _result_changes(old: StoredRecord, new: StoredRecord, figures: int | None) -> Iterator[Change]:
    olds, news = old.every_result, new.every_result
    for name in dict.fromkeys((*olds, *news)):
        before, after = olds.get(name), news.get(name)
        if not (before and after):
            yield name, *(outcomes.shown(each) if each else ABSENT for each in (before, after))
        elif moved := outcomes.shift(before, after, figures, old.size_of(before.unit)):
            yield name, moved.old, moved.new, moved.by


def _check_changes(old: StoredRecord, new: StoredRecord) -> Iterator[Change]:
    for pair in outcomes.paired(old.checks, new.checks):
        before, after = (outcomes.state(each) if each else ABSENT for each in pair)
        if before != after:
            yield next(each.description for each in pair if each), before, after


def _warning_changes(old: list[str], new: list[str]) -> Iterator[Change]:
    yield from ((text, "given", ABSENT) for text in old if text not in new)
    yield from ((text, ABSENT, "given") for text in new if text not in old)
