"""The note as a Word document: its pages, its first page, and then its body."""

import datetime
import io
from itertools import zip_longest
from typing import Any

import docx
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.shared import Pt

from calcreport.engine.prose import plain
from calcreport.report import blocks
from calcreport.report.blocks import (
    PAPER_HEIGHTS,
    PAPER_WIDTHS,
    SIDE_MARGINS,
    Column,
    TableRow,
    text_width,
)
from calcreport.report.margins import RunningText
from calcreport.report.publication import Publication
from calcreport.report.writers import word_parts as parts
from calcreport.report.writers.word_body import WordBody

_MATHS_SCALE = 1.2  # LibreOffice sets every formula at 12 pt, and cuts off what does not fit
_ARIAL_SCALE = 1.25  # its capitals are up to this much wider than those of the note's own font
_LOGO = (170.0, 40.0)  # pt, at most


def write_word(publication: Publication) -> bytes:
    return _Writer(publication).write()


class _Writer:
    def __init__(self, publication: Publication) -> None:
        self.publication, self.front = publication, publication.document
        self.note = publication.make_note(_MATHS_SCALE)
        self.width = text_width(publication.paper)
        self.file: Any = docx.Document()
        self.body = WordBody(self.file, self.note.style, self.width)

    def write(self) -> bytes:
        parts.set_styles(self.file, self.publication.branding.accent)
        self._pages()
        self._heading()
        self._title_block()
        self._answers()
        self._contents()
        for n, block in enumerate(self.note.blocks):
            self.body.block(block)
            if not n:
                self.file.paragraphs[-1].paragraph_format.page_break_before = True
        about = self.file.core_properties
        about.title = plain(self.note.title)[:255]
        about.author = self.front.prepared_by
        about.comments = ""
        about.created = about.modified = datetime.datetime(2000, 1, 1)
        return parts.as_bytes(self.file)

    def _pages(self) -> None:
        section, paper = self.file.sections[0], self.publication.paper
        section.page_width, section.page_height = Pt(PAPER_WIDTHS[paper]), Pt(PAPER_HEIGHTS[paper])
        section.left_margin, section.right_margin = map(Pt, SIDE_MARGINS)
        section.top_margin = section.bottom_margin = Pt(62)
        header, footer = section.header.paragraphs[0], section.footer.paragraphs[0]
        running = RunningText.of(self.publication, self.note, _ARIAL_SCALE)
        identity = " · ".join(filter(None, (running.status, running.number)))
        self.body.tabbed(header, f"{running.title}\t{identity}")
        page = " · ".join(filter(None, (running.failed, "Page ")))
        self.body.tabbed(footer, f"{running.project}\t{page}")
        parts.add_field(footer, "PAGE")
        footer.add_run(" of ")
        parts.add_field(footer, "NUMPAGES")

    def _heading(self) -> None:
        branding, note = self.publication.branding, self.note
        if branding.logo:
            logo = self.file.add_picture(io.BytesIO(branding.logo))
            scale = min(Pt(_LOGO[0]) / logo.width, Pt(_LOGO[1]) / logo.height)
            logo.width, logo.height = round(logo.width * scale), round(logo.height * scale)
        self.body.paragraph(
            " · ".join(filter(None, (branding.company, note.kind, self.front.status))), "Label"
        )
        self.body.paragraph(note.title, "Title")
        self.body.paragraph(note.subtitle, "Subtitle")

    def _title_block(self) -> None:
        front = self.front
        rows = (
            (("Project", front.project), ("Client", front.client), ("Status", front.status)),
            (("Document number", front.number), ("Revision", front.revision), ("Date", front.date)),
            (
                ("Prepared by", front.prepared_by),
                ("Checked by", front.checked_by),
                ("Approved by", front.approved_by),
            ),
            (("Signature and date", "\n"),) * 3,
        )
        table = self.file.add_table(len(rows), 3, "Table Grid")
        for row, entries in zip(table.rows, rows, strict=True):
            for cell, (label, text) in zip(row.cells, entries, strict=True):
                cell.paragraphs[0].style, cell.paragraphs[0].text = "Label", label
                self.body.write(cell.add_paragraph("", "Table Text"), text)
        self.body.paragraph("", "Label")
        if history := self.note.history:
            self.body.table(history)

    def _answers(self) -> None:
        note = self.note
        if note.failed:
            count = note.checks or len(note.verdicts)
            self.body.badge(self.body.paragraph(""), f"✗ {note.failed} of {count} checks FAILED")
        for answer, also in zip_longest(note.answers, note.also):
            self.body.paragraph(answer.description).paragraph_format.space_after = Pt(0)
            self.body.paragraph(f"{answer.value} ({also})" if also else answer.value, "Answer")
        for conclusion in note.conclusions:
            self.body.paragraph(conclusion)
        if note.verdicts:
            columns = [
                Column("Verdict", 12),
                Column("Check", 48),
                Column("Values", 27),
                Column("Utilisation", 13, "right"),
            ]
            rows = [
                TableRow(["", v.description, v.comparison, v.utilisation]) for v in note.verdicts
            ]
            table = self.body.table(blocks.Table("", "", columns, rows))
            for row, verdict in zip(table.rows[1:], note.verdicts, strict=True):
                self.body.badge(row.cells[0].paragraphs[0], "PASS" if verdict.passed else "✗ FAIL")
        for warning in note.warnings:
            paragraph = self.body.paragraph("")
            paragraph.add_run("Warning. ").bold = True
            self.body.write(paragraph, warning)
        shown: list[blocks.Block] = [*note.overview, *note.charts, *filter(None, [note.design])]
        for block in shown:
            self.body.block(block)
        if note.details:
            rows = [TableRow([each.description, each.value]) for each in note.details]
            self.body.table(
                blocks.Table("", "", [Column("Other results", 76), Column("", 24, "right")], rows)
            )

    def _contents(self) -> None:
        self.body.paragraph("Contents", "Label")
        for heading in self.note.contents:
            paragraph = self.body.paragraph("", f"toc {heading.level}")
            layout = paragraph.paragraph_format
            layout.left_indent = Pt(14 * (heading.level - 1))
            layout.tab_stops.add_tab_stop(
                Pt(self.width), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS
            )
            runs = self.body.write(paragraph, f"{heading.number}  {heading.title}\t")
            parts.link(paragraph, runs, heading.anchor)
            parts.add_field(paragraph, f"PAGEREF {parts.bookmark_name(heading.anchor)} \\h")
        parts.ask_for_page_numbers(self.file)
