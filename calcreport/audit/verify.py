"""Checks that a note agrees with itself, and then that this release agrees with it.

A note from this same build must match its case in every value and on every page, apart from the
rounding error of another processor. A note from any other build may differ for good reasons, so
only a contradiction within it shows that it was altered.
"""

from calcreport.audit import pages
from calcreport.audit.binding import Binding, page_numbers
from calcreport.audit.findings import Findings, shortened
from calcreport.audit.note_file import NoteFile
from calcreport.audit.printed_record import check_printed
from calcreport.audit.recorded_arithmetic import check_arithmetic
from calcreport.audit.reworking import REPRODUCIBLE_FIGURES, compare_records, printed_differences
from calcreport.audit.seal import (
    NOT_A_RECORD,
    REDRAWN,
    check_attachments,
    check_seal,
    check_view,
    has_sealed_pages,
)
from calcreport.audit.stored import StoredRecord
from calcreport.case.loading import load
from calcreport.case.registry import is_built_in
from calcreport.engine.errors import CalcReportError
from calcreport.report.data import as_data
from calcreport.report.publication import Publication
from calcreport.report.record import Record, versions
from calcreport.report.saving import render
from calcreport.report.writers.typesetting import layout_engine
from calcreport.studies.working import worked


def verify(note: NoteFile) -> Findings:
    if note.stored is None:
        return Findings(failures=[NOT_A_RECORD])
    return _Verification(note, note.stored).run()


class _Verification:
    def __init__(self, note: NoteFile, stored: StoredRecord) -> None:
        self.note, self.stored, self.origin = note, stored, stored.record
        self.findings = Findings()
        # Another package's method may have changed while calcreport has not.
        self.must_agree = self.origin.versions == versions() and is_built_in(stored.method)
        self.is_rounded_otherwise = False

    def run(self) -> Findings:
        findings = self.findings
        check_attachments(findings, self.note, self.stored)
        again = self._set_again(self._work_again())
        with self.note.refusing_damage():
            binding = self._check_pages(again)
            check_view(findings, self.note, binding)
            self._list_additions(binding)
        findings.unchecked.append(
            "Who wrote the note. That needs a digital signature, checked in a PDF reader."
        )
        if findings.failures:  # results from an altered case say nothing about the issued note
            findings.corrections.clear()
            findings.rewrites.clear()
            findings.warnings.clear()
        return findings

    def _work_again(self) -> Record | None:
        """Returns the case's record, if the pages should be exactly what that gives."""
        findings = self.findings
        try:
            record = worked(load(self.note.case), self.note.style)
            data = as_data(record)
        except CalcReportError as error:
            where = findings.failures if self.must_agree else findings.refusals
            where.append(f"The attached case cannot be worked: {error}")
            check_arithmetic(findings, self.stored)
            return None
        figures = record.style.figures
        if self.origin.is_this_build and not self.origin.added:
            differences, self.is_rounded_otherwise = compare_records(self.note.data, data)
            if differences and self.is_rounded_otherwise:
                # Rounding error may change a last digit, add a pass, or choose between equal cables.
                findings.unchecked.append(
                    "The steps value for value, because the note seems to come from a processor "
                    f"that rounds differently. {differences[0]}"
                )
                figures = min(figures, REPRODUCIBLE_FIGURES)
            elif self.must_agree or not differences:
                findings.judge(
                    differences,
                    "Worked again, the case gives the recorded results and checks, and "
                    f"{len(self.stored.steps)} recorded steps.",
                )
                return record
        check_arithmetic(findings, self.stored)
        self._compare_as_printed(StoredRecord.model_validate(data), figures)
        return None

    def _compare_as_printed(self, fresh: StoredRecord, figures: int) -> None:
        findings = self.findings
        differences, absent = printed_differences(self.stored, fresh, figures)
        (findings.failures if self.must_agree else findings.corrections).extend(
            shortened(differences)
        )
        if not differences:
            findings.checked.append(
                "Worked again, the case gives the recorded results and verdicts, to their printed "
                "digits."
            )
        findings.unchecked += shortened(absent)
        findings.warnings += (each for each in fresh.warnings if each not in self.stored.warnings)
        if self.origin.added:
            findings.unchecked.append("Whether what a program added to the case is right.")
        if self.origin.is_newer:
            findings.warnings.append(
                f"The note is from a newer release ({self.origin.release}). Verify it with that."
            )

    def _set_again(self, record: Record | None) -> NoteFile | str:
        """The note that the case gives now, or the reason why there is none to compare with."""
        if self.origin.own_templates:
            return "the note was made with its author's own templates"
        if not self.origin.is_this_build:
            return f"the note is from another release ({self.origin.release})"
        if record is None:
            return "the case alone does not give exactly this note"
        try:
            return NoteFile(render(Publication.of(record), ".pdf"), "the note set again")
        except CalcReportError as error:
            return f"the note cannot be set here ({str(error).splitlines()[0]})"

    def _check_pages(self, fresh: NoteFile | str) -> Binding:
        if isinstance(fresh, str):
            return self._by_digests(fresh)
        if has_sealed_pages(self.note) or set(fresh.page_digests) & set(self.note.page_digests):
            return self._by_drawing(fresh)
        return self._by_text(fresh)

    def _has_same_libraries(self) -> bool:
        seal = self.note.seal
        return self.origin.versions == versions() and (not seal or seal.engine == layout_engine())

    def _by_drawing(self, fresh: NoteFile) -> Binding:
        note = self.note
        binding = Binding.of(fresh.page_digests, note.page_digests)
        looks, right_looks = pages.Looks(note), pages.Looks(fresh)
        failures, reworded = binding.absences, bool(binding.missing)
        for number, place in binding.places.items():
            page, right = note.pages[place], fresh.pages[number]
            if number not in binding.altered and looks.of(page) == right_looks.of(right):
                continue
            found, expected = pages.text_of(page), pages.text_of(right)
            reworded |= found != expected
            how = "its drawing or its fonts differ"
            if found != expected:
                how = pages.first_difference(found, expected)
            failures.append(f"Page {place + 1} does not belong to the record: {how}.")
        if failures and not self._has_same_libraries():
            return self._by_digests("the note was set with other versions of the libraries")
        if binding.altered and self.is_rounded_otherwise:
            if note.seal is None:
                return self._by_text(fresh)
            if all(
                note.page_digests[binding.places[n]] in note.seal.pages for n in binding.altered
            ):
                return self._by_digests("the note comes from a processor that rounds differently")
        if failures and not reworded and right_looks.has_other_fonts(fresh.pages[0]):
            return self._by_digests("the note uses a font of the machine that wrote it")
        self.findings.judge(
            failures,
            f"All {len(fresh.pages)} pages are, mark for mark, what the case gives when set again.",
        )
        return binding

    def _by_text(self, fresh: NoteFile) -> Binding:
        """For pages that another program rewrote. Such a program keeps their text."""
        findings = self.findings
        found, expected = (list(map(pages.text_of, each.pages)) for each in (self.note, fresh))
        binding = Binding.of(
            [pages.squeezed("".join(words)) for words in expected],
            [pages.squeezed("".join(words)) for words in found],
        )
        failures = binding.absences
        for number in binding.altered:
            place = binding.places[number]
            texts = found[place], expected[number]
            if not (self.is_rounded_otherwise and pages.differ_only_in_last_digits(*texts)):
                how = pages.first_difference(*texts)
                failures.append(f"Page {place + 1} does not belong to the record: {how}.")
        if failures and not self._has_same_libraries():
            return self._by_digests("the note was set with other versions of the libraries")
        findings.judge(
            failures,
            f"All {len(fresh.pages)} pages have the words and numbers that the case gives when set "
            "again.",
        )
        findings.unchecked.append(
            "The drawings and fonts, and whether anything hides the text. To check those, verify "
            "the PDF as it was issued."
        )
        findings.rewrites.append(REDRAWN)
        return binding

    def _by_digests(self, why: str) -> Binding:
        """The weaker check, for pages that cannot be typeset again."""
        is_sealed = has_sealed_pages(self.note)
        limit = (
            "Their digests show an edit or a swap, but not one by someone who also renewed the digests."
            if is_sealed
            else "Their digests are lost too, so a change to the words, tables or figures may not "
            "show. Verify the PDF as it was issued."
        )
        self.findings.unchecked.append(f"The pages mark for mark, because {why}. {limit}")
        binding = check_seal(self.findings, self.note, self.stored)
        own_pages = [self.note.pages[place] for place in binding.places.values()]
        check_printed(self.findings, self.stored, own_pages, in_context=not is_sealed)
        return binding

    def _list_additions(self, binding: Binding) -> None:
        findings, comments = self.findings, []
        if binding.others:
            findings.additions.append(
                "The note is bound with other pages, which were not checked: "
                f"{page_numbers(binding.others)}."
            )
        elif self.note.is_copied:
            findings.additions.append("The note's pages have been copied into another PDF.")
        for place in binding.places.values():
            for mark in pages.marks_over(self.note.pages[place]):
                if mark.is_signature:
                    findings.unchecked.append(
                        f"What the visible signature on page {place + 1} shows or covers."
                    )
                    continue
                words = f": “{mark.text}”" if mark.text else "."
                comments.append(f"Page {place + 1} has an annotation ({mark.kind}) over it{words}")
        findings.additions += shortened(comments)
        if comments:
            findings.unchecked.append(
                "What the annotations show or cover. Read the note with them hidden."
            )
        else:
            findings.checked.append("No annotation lies over a page.")
