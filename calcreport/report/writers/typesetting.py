"""Has WeasyPrint lay out a typeset note and print it as PDF/A-3u. It knows nothing of cases."""

import datetime
import io
import unicodedata
from collections.abc import Iterator
from typing import Any, NamedTuple
from urllib.parse import quote

from calcreport.engine.errors import OutputError
from calcreport.report.writers.font_loading import font_configuration, refuse_other_fonts
from calcreport.report.writers.pango import load_weasyprint
from calcreport.report.writers.pdf_objects import Painter, number_contents

FONT_SCHEME = "font:"
_FIXED_TIME = datetime.datetime(2000, 1, 1)  # the clock would make every run differ


class PrintJob(NamedTuple):
    html: str
    fonts: dict[str, bytes]
    painter: Painter
    attachments: dict[str, bytes]
    results_file: str  # the name of the attachment whose digest is stored with the pages


def printed(job: PrintJob) -> bytes:
    weasyprint, painter = load_weasyprint(), job.painter
    fonts = font_configuration(weasyprint)
    page = weasyprint.HTML(string=job.html, url_fetcher=_fetcher(weasyprint, job.fonts))
    document = page.render(font_config=fonts)
    number_contents(document)
    painter.find_places(document)
    pdf: bytes = document.write_pdf(
        finisher=lambda _, pdf: painter.finish(
            pdf, job.attachments[job.results_file], layout_engine()
        ),
        pdf_variant="pdf/a-3u",
        attachments=list(_attachments(weasyprint, job)),
    )
    refuse_other_fonts(weasyprint, document, fonts)
    _refuse_missing_glyphs(document)
    return pdf


def layout_engine() -> str:
    """The version of Pango, which decides where lines break."""
    return f"pango-{load_weasyprint().text.ffi.pango.pango_version()}"


def _fetcher(weasyprint: Any, files: dict[str, bytes]) -> Any:
    """Serves the fonts and data: addresses, and nothing from the network or the disk."""

    class Fetcher(weasyprint.URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url.startswith(FONT_SCHEME):
                return weasyprint.urls.URLFetcherResponse(url, files[url.removeprefix(FONT_SCHEME)])
            return super().fetch(url, headers)

    return Fetcher(allowed_protocols={"data"})


def _attachments(weasyprint: Any, job: PrintJob) -> Iterator[Any]:
    for name, content in sorted(job.attachments.items()):
        is_result = name == job.results_file
        yield weasyprint.Attachment(
            file_obj=io.BytesIO(content),
            name=quote(name, safe="/ "),  # WeasyPrint would drop what is not ASCII
            description="Every step and result" if is_result else "An input of the calculation",
            created=_FIXED_TIME,
            modified=_FIXED_TIME,
            relationship="Data" if is_result else "Source",
        )


def _refuse_missing_glyphs(document: Any) -> None:
    """For a character that no font has, WeasyPrint prints a box that breaks PDF/A."""
    if missing := [code for font in document.fonts.values() for code in font.missing]:
        character = chr(missing[0])
        name = f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip()
        raise OutputError(
            f"no font on this machine has '{character}' ({name}). Install one that does, such as "
            "a Noto font, or change the text"
        )
