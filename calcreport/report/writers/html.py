"""The note as one HTML file that needs no network: its fonts and figures are inside it."""

import base64
import html

from calcreport.engine.equation import Equation
from calcreport.report import fonts
from calcreport.report.formatting.substitution import spelled_out
from calcreport.report.formatting.text import Style
from calcreport.report.maths.markup import EQUALS, row
from calcreport.report.maths.mathml import mathml
from calcreport.report.maths.notation import Notation, symbol_markup
from calcreport.report.publication import Publication
from calcreport.report.writers.pages import render_pages, with_fonts


def write_html(publication: Publication) -> bytes:
    page = render_pages(publication, "screen", mathml)
    characters = set(html.unescape(page)) | {"•"}
    files = fonts.text_fonts(characters) | {"maths": fonts.maths_subset(characters)}
    addresses = {
        f: f"data:font/ttf;base64,{base64.b64encode(d).decode()}" for f, d in files.items()
    }
    return with_fonts(page, addresses).encode()


def notebook_html(publication: Publication) -> str:
    """The results and the calculation alone, as a fragment for a notebook's page."""
    return render_pages(publication, "notebook", mathml)


def formula_html(equation: Equation) -> str:
    right = Notation(Style()).of(spelled_out(equation.tree))
    return mathml(row(symbol_markup(equation.target.form), EQUALS, right))
