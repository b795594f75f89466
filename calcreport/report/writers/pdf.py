"""The note as PDF/A-3u, with the case and the results attached. The same case gives the same bytes."""

import html
import string

from calcreport.report import fonts
from calcreport.report.blocks import GUTTER, text_width
from calcreport.report.publication import Publication
from calcreport.report.record import RESULTS_FILE
from calcreport.report.writers import second_process
from calcreport.report.writers.pages import render_pages, with_fonts
from calcreport.report.writers.pdf_objects import Painter
from calcreport.report.writers.typesetting import FONT_SCHEME, PrintJob, printed


def write_pdf(publication: Publication) -> bytes:
    painter = Painter(text_width(publication.paper) - GUTTER)
    page = render_pages(publication, "print", painter.reserve, painter.reserve_origins)
    characters = set(html.unescape(page)) | set(string.printable) | {"•"}
    files = fonts.text_fonts(characters)
    roman = fonts.font("roman")
    if lacking := [c for c in characters if c > " " and not roman.get_nominal_glyph(ord(c))]:
        files["maths"] = fonts.maths_subset(lacking)
    page = with_fonts(page, {face: FONT_SCHEME + face for face in files})
    attachments = publication.inputs | {RESULTS_FILE: publication.json}
    job = PrintJob(page, files, painter, attachments, RESULTS_FILE)
    return second_process.printed(job) or printed(job)
