"""Checks a note against the digests that were stored in it when it was written."""

import re

from calcreport.audit import pages
from calcreport.audit.binding import Binding, page_numbers
from calcreport.audit.findings import Findings
from calcreport.audit.note_file import NoteFile
from calcreport.audit.stored import StoredRecord
from calcreport.report.record import CASE_FILE, CASE_FOLDER, RESULTS_FILE, STYLE_FILE, STYLE_FOLDER

_FOOTER = re.compile(r"Page ([0-9]{1,4}) of ([0-9]{1,4})\b")
NOT_A_RECORD = f"The attachment {RESULTS_FILE} is not a record of a calculation."
REDRAWN = "Every page was saved again by another program, or lost its digest."


def check_attachments(findings: Findings, note: NoteFile, stored: StoredRecord) -> None:
    digests = stored.record.sha256
    failures = [
        f"The attachment {name} is missing, or is not the one that the record names."
        for name, digest in digests.items()
        if name not in note.attachments or note.digest(name) != digest
    ]
    for name in sorted(note.attachments.keys() - {*digests, RESULTS_FILE}):
        is_input = name in (CASE_FILE, STYLE_FILE) or name.startswith((CASE_FOLDER, STYLE_FOLDER))
        where = failures if is_input else findings.additions
        where.append(f"The attachment {name} is not part of the record.")
    findings.judge(
        failures, f"The attached inputs have the recorded SHA-256: {', '.join(digests)}."
    )


def has_sealed_pages(note: NoteFile) -> bool:
    """False if the digests were dropped, or if a program that saved the file rewrote every page."""
    return note.seal is not None and not set(note.seal.pages).isdisjoint(note.page_digests)


def check_seal(findings: Findings, note: NoteFile, stored: StoredRecord) -> Binding:
    """Returns where the note's pages were found."""
    if note.seal and note.seal.record != note.digest(RESULTS_FILE):
        findings.failures.append("The pages were not written with this record.")
    if note.seal is None or not has_sealed_pages(note):
        return _check_footers(findings, note, stored)
    binding = Binding.of(note.seal.pages, note.page_digests)
    failures = binding.absences + [
        f"Page {binding.places[page] + 1} is not the page that was written with the record."
        for page in binding.altered
    ]
    count = len(note.seal.pages)
    findings.judge(
        failures, f"All {count} pages have the digests that were written with the record."
    )
    return binding


def check_view(findings: Findings, note: NoteFile, binding: Binding) -> None:
    """Reports cropped pages as altered. Rotated or resaved pages still show everything."""
    places = binding.places.values()
    if cropped := [place for place in places if pages.is_cropped(note.pages[place])]:
        findings.failures.append(f"{_subject(cropped)} been cropped.")
    if turned := [place for place in places if pages.is_turned(note.pages[place])]:
        findings.rewrites.append(f"{_subject(turned)} been turned.")
    if repacked := [place for place in places if place in note.repacked]:
        findings.rewrites.append(f"{_subject(repacked)} been saved again, with the same drawing.")


def _subject(places: list[int]) -> str:
    return f"Pages {page_numbers(places)} have" if places[1:] else f"Page {places[0] + 1} has"


def _check_footers(findings: Findings, note: NoteFile, stored: StoredRecord) -> Binding:
    """Locates the pages by the page numbers in their footers, for a note that has no digests."""
    texts = [" ".join(pages.text_of(page)) for page in note.pages]
    footers = [(_FOOTER.findall(text) or [("", "0")])[-1] for text in texts]
    digest = stored.record.sha256.get(CASE_FILE, CASE_FILE)
    last = next((n for n, text in enumerate(texts) if digest in text.replace(" ", "")), None)
    count = 0 if last is None else int(footers[last][1])
    if not count:
        findings.rewrites.append(REDRAWN)
        findings.unchecked.append("Whether a page is missing. Their numbers were not found.")
        return Binding.of(texts, texts)
    expected = [f"{page}/{count}" for page in range(1, count + 1)]
    binding = Binding.of(expected, ["/".join(footer) for footer in footers])
    if note.seal or not binding.others:  # a program that only binds PDFs often drops the digests
        findings.rewrites.append(REDRAWN)
    binding.missing += binding.altered
    findings.judge(binding.absences, f"All {count} pages of the note are there, by their numbers.")
    return binding
