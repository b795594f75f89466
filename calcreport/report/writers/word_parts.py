"""What python-docx leaves to its callers: styles, fields, links and borders."""

import io
import zipfile
from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt, RGBColor

MUTED = "59616B"
_FONT = "Arial"
# Each style: size, bold, colour, space before, space after, keep with next.
_STYLES = {
    "Normal": (9.5, False, "", 0, 5, False),
    "Title": (18, True, "accent", 0, 3, True),
    "Subtitle": (10.5, False, MUTED, 0, 8, False),
    "Heading 1": (14, True, "accent", 16, 6, True),
    "Heading 2": (11.5, True, "accent", 12, 4, True),
    "Heading 3": (10, True, "accent", 9, 3, True),
    "Caption": (9, False, "", 6, 3, False),
    "Header": (8.5, False, MUTED, 0, 0, False),
    "Footer": (8.5, False, MUTED, 0, 0, False),
    "Label": (8.5, False, MUTED, 0, 0, False),
    "Answer": (26, True, "accent", 0, 4, False),
    "Table Text": (8, False, "", 1, 1, False),
    "Step": (9.5, False, "", 5, 2, True),
    "Equation": (10, False, "", 1, 2, True),
    "Origins": (8.5, False, MUTED, 0, 3, False),
    "toc 1": (9, True, "", 0, 0, False),
    "toc 2": (9, False, "", 0, 0, False),
}


def element(xml: str) -> Any:
    """An element of the main namespace, from its text."""
    name = xml[1:].replace("/", " ").replace(">", " ").split()[0]
    return parse_xml(xml.replace(name, f"{name} {nsdecls('w')}", 1))


def set_styles(document: Any, accent: str) -> None:
    for name, (size, bold, colour, before, after, keeps) in _STYLES.items():
        if name not in document.styles:
            added = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
            added.base_style = document.styles["Normal"]
        style = document.styles[name]
        for inherited in style.element.xpath("./w:rPr | ./w:pPr/w:pBdr | ./w:pPr/w:tabs"):
            inherited.getparent().remove(inherited)
        style.font.name, style.font.size, style.font.bold = _FONT, Pt(size), bold
        if colour:
            style.font.color.rgb = RGBColor.from_string(
                accent[1:].upper() if colour == "accent" else colour
            )
        layout = style.paragraph_format
        layout.space_before, layout.space_after = Pt(before), Pt(after)
        layout.line_spacing, layout.keep_with_next = 1.0, keeps


def add_field(paragraph: Any, instruction: str) -> None:
    field = element(f'<w:fldSimple w:instr="{instruction}"><w:r><w:t>–</w:t></w:r></w:fldSimple>')
    paragraph._p.append(field)


def bookmark_name(anchor: str) -> str:
    return anchor.replace("-", "_").replace(".", "_")


def add_bookmark(paragraph: Any, anchor: str, number: int) -> None:
    paragraph._p.append(
        element(f'<w:bookmarkStart w:id="{number}" w:name="{bookmark_name(anchor)}"/>')
    )
    paragraph._p.append(element(f'<w:bookmarkEnd w:id="{number}"/>'))


def link(paragraph: Any, runs: list[Any], anchor: str) -> None:
    hyperlink = element(f'<w:hyperlink w:anchor="{bookmark_name(anchor)}"/>')
    hyperlink.extend(run._r for run in runs)
    paragraph._p.append(hyperlink)


def shade(run: Any, colour: str) -> None:
    run._r.get_or_add_rPr().append(
        element(f'<w:shd w:val="clear" w:color="auto" w:fill="{colour}"/>')
    )


def rule_rows(table: Any) -> None:
    lines = "".join(
        f'<w:{side} w:val="single" w:sz="2" w:color="B4BCC4"/>' for side in ("bottom", "insideH")
    )
    margins = "".join(f'<w:{side} w:w="45" w:type="dxa"/>' for side in ("left", "right"))
    layout = table._tbl.tblPr.find(qn("w:tblLayout"))
    layout.addprevious(element(f"<w:tblBorders>{lines}</w:tblBorders>"))
    layout.addnext(element(f"<w:tblCellMar>{margins}</w:tblCellMar>"))


def mark_row(row: Any, mark: str) -> None:
    row._tr.get_or_add_trPr().append(element(f"<w:{mark}/>"))


def ask_for_page_numbers(document: Any) -> None:
    """Only Word knows where its pages break, so it fills in the contents when it opens the file."""
    settings = document.settings.element
    settings.find(qn("w:compat")).addprevious(element('<w:updateFields w:val="true"/>'))


def as_bytes(document: Any) -> bytes:
    """Saves the document without zip timestamps, so that the same case gives the same bytes."""
    document.save(draft := io.BytesIO())
    with zipfile.ZipFile(draft) as source, zipfile.ZipFile(file := io.BytesIO(), "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return file.getvalue()
