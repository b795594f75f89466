"""A note's blocks as Word paragraphs, tables and native equations."""

import io
import itertools
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.shared import Pt, RGBColor

from calcreport.engine import progress
from calcreport.engine.prose import plain
from calcreport.report import blocks
from calcreport.report.blocks import GUTTER, TableRow
from calcreport.report.figures.png import png
from calcreport.report.formatting.direction import LEFT_TO_RIGHT_MARK
from calcreport.report.formatting.text import NO_BREAK, Style
from calcreport.report.maths import markup
from calcreport.report.maths.boxes import SIZE
from calcreport.report.maths.omml import omml
from calcreport.report.writers import word_parts as parts


class WordBody:
    def __init__(self, file: Any, style: Style, width: float) -> None:
        self.file, self.style, self.width = file, style, width
        self._bookmarks = itertools.count()

    def block(self, block: blocks.Block) -> None:
        progress.beat()
        match block:
            case blocks.Heading(level, number, title):
                paragraph = self.paragraph(f"{number}  {title}".strip(), f"Heading {level}")
                if number:
                    self._bookmark(paragraph, block.anchor)
            case blocks.Paragraph(text, leads):
                self.paragraph(text).paragraph_format.keep_with_next = leads
            case blocks.Bullets(items):
                for item in items:
                    self.paragraph(item, "List Bullet")
            case blocks.Table():
                self.table(block)
            case blocks.Working():
                self._working(block)
            case blocks.Proof(maths=maths):
                self._maths(maths, 0).paragraph_format.keep_with_next = False
            case blocks.Picture(label, caption, scene):
                paragraph = self.paragraph("", "Equation")
                paragraph.paragraph_format.space_before = Pt(9)
                picture = paragraph.add_run().add_picture(io.BytesIO(png(scene)), Pt(scene.width))
                picture._inline.docPr.set("descr", plain(caption))
                self._caption(label, f"{caption}." if caption else "")

    def _working(self, block: blocks.Working) -> None:
        paragraph = self.paragraph("", "Step")
        layout = paragraph.paragraph_format
        layout.left_indent, layout.first_line_indent = Pt(GUTTER), Pt(-GUTTER)
        self._bookmark(paragraph, block.anchor)
        paragraph.add_run(f"{block.label}\t").bold = True
        self.tabbed(paragraph, block.title)
        if block.reference:
            reference = paragraph.add_run(f" \t{block.reference.replace(chr(32), NO_BREAK)}").font
            reference.size, reference.color.rgb = Pt(8), RGBColor.from_string(parts.MUTED)
        last = self._maths(block.maths, GUTTER)
        if block.verdict or block.remark:
            last = self.paragraph("", "Equation")
            last.paragraph_format.left_indent = Pt(GUTTER)
            self.badge(
                last, {"FAIL": "✗ FAIL", "PASS": "PASS"}.get(block.verdict, f"{block.verdict}. ")
            )
            self.write(last, block.remark)
        if block.origins:
            last = self.paragraph("", "Origins")
            last.paragraph_format.left_indent = Pt(GUTTER)
            for origin in block.origins:
                runs = self.write(last, f"{origin.symbol}{NO_BREAK}[{origin.label}]   ")
                parts.link(last, runs, origin.anchor)
        last.paragraph_format.keep_with_next = False

    def _maths(self, maths: markup.Markup, margin: float) -> Any:
        for indent, line in maths.lines if isinstance(maths, markup.Lines) else [(0.0, maths)]:
            paragraph = self.paragraph("", "Equation")
            paragraph.paragraph_format.left_indent = Pt(margin + indent * SIZE)
            paragraph._p.append(parse_xml(omml(line)))
        return paragraph

    def table(self, block: blocks.Table) -> Any:
        if block.label:
            caption = self._caption(block.label, block.caption)
            caption.paragraph_format.keep_with_next = True
            self._bookmark(caption, block.anchor)
        table = self.file.add_table(0, len(block.columns))
        table.autofit = False
        parts.rule_rows(table)
        total = sum(column.share for column in block.columns)
        for grid, column in zip(table.columns, block.columns, strict=True):
            grid.width = Pt(self.width * block.width * column.share / total)
        heading = TableRow([column.heading for column in block.columns])
        for entry in [heading, *block.rows] if any(heading.cells) else block.rows:
            row, is_heading = table.add_row(), entry is heading
            parts.mark_row(row, "cantSplit")
            if is_heading:
                parts.mark_row(row, "tblHeader")
            cells = row.cells if len(entry.cells) > 1 else [row.cells[0].merge(row.cells[-1])]
            for cell, column, text in zip(cells, block.columns, entry.cells, strict=False):
                paragraph = cell.paragraphs[0]
                paragraph._p.style = "TableText"
                if block.is_short and [entry] != block.rows[-1:]:
                    paragraph.paragraph_format.keep_with_next = True
                if column.align == "right":
                    paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
                for run in self.write(paragraph, text):
                    run.bold = is_heading or len(entry.cells) == 1 or None
                    run.font.cs_bold = run.font.rtl and run.bold
            if entry.anchor:
                self._bookmark(cells[0].paragraphs[0], entry.anchor)
        self.paragraph("", "Label")
        return table

    def _caption(self, label: str, text: str) -> Any:
        paragraph = self.paragraph("", "Caption")
        paragraph.add_run(f"{label}. " if label else "").bold = True
        self.write(paragraph, text)
        return paragraph

    def paragraph(self, sentence: str, style: str = "Normal") -> Any:
        paragraph = self.file.add_paragraph()
        paragraph._p.style = style.replace(" ", "")  # its id, which spares a search by name
        self.write(paragraph, sentence)
        return paragraph

    def tabbed(self, paragraph: Any, sentence: str) -> None:
        paragraph.paragraph_format.tab_stops.add_tab_stop(Pt(self.width), WD_TAB_ALIGNMENT.RIGHT)
        self.write(paragraph, sentence)

    def write(self, paragraph: Any, sentence: str) -> list[Any]:
        written = []
        for run in self.style.runs(sentence):
            written.append(made := paragraph.add_run(run.text))
            if run.direction:
                made.font.rtl = run.direction == "rtl" or None
                written.append(paragraph.add_run(LEFT_TO_RIGHT_MARK))
            if run.italic:
                made.font.name, made.italic = "Times New Roman", True
            if run.shift:
                setattr(made.font, f"{'sub' if run.shift == 'sub' else 'super'}script", True)
        return written

    def _bookmark(self, paragraph: Any, anchor: str) -> None:
        parts.add_bookmark(paragraph, anchor, next(self._bookmarks))

    @staticmethod
    def badge(paragraph: Any, text: str) -> None:
        run = paragraph.add_run(text)
        run.bold = True
        if "FAIL" in text:
            run.font.color.rgb = RGBColor(255, 255, 255)
            parts.shade(run, "8F1414")
