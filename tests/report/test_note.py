import io
import re

import pdfplumber
import pytest
from support import example_pdf, record_of, render, result, run

from calcreport import OutputError
from calcreport.engine.digits import numeral
from calcreport.engine.prose import plain
from calcreport.report.compose import compose


def pages_of(content):
    with pdfplumber.open(io.BytesIO(content)) as pdf:
        return [
            (page.extract_text(), page.width, max(c["x1"] for c in page.chars))
            for page in pdf.pages
        ]


def pdf_of(changes):
    return pages_of(render(record_of(run("tunnel", changes)), ".pdf"))


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (-0.0, "0"),
        (0.1 + 0.2, "0.3"),
        (4.2e-5, "4.2e-5"),
        (0.26, "0.26"),
        (0.260004, "0.2600"),
        (16159.3, "16159"),
        (9999.97, "10000"),
        (1234567.0, "1.235e6"),
        (0.00099997, "0.001000"),
    ],
)
def test_numerals(value, shown):
    assert numeral(value) == shown


def test_the_first_page_gives_the_answer_and_every_page_the_number():
    pages = [text for text, *_ in pages_of(example_pdf("tunnel"))]
    for part in ("2755 A", "PASS", "90.7", "Checked by", "Contents"):
        assert part in pages[0]
    assert all("CN-001 · Revision A" in page for page in pages)


@pytest.mark.slow
def test_the_contents_give_the_page_that_each_heading_is_on():
    first, *rest = [text for text, *_ in pages_of(example_pdf("tunnel"))]
    for heading in compose(record_of(run("tunnel"))).contents:
        line = f"{heading.number} {plain(heading.title)}"
        (page,) = (n for n, text in enumerate(rest, start=2) if line in text.splitlines())
        assert re.search(rf"{re.escape(line)} {page}\b", first)


def test_a_rating_is_not_rounded_up_across_its_limit():
    calc = run("tunnel", {"tunnel.length": "10 km", "design_current": "1998 A"})
    assert 1997.5 < result(calc) < 1998
    note = compose(record_of(calc))
    assert plain(note.answers[0].value) == "1997.8 A"
    assert plain(note.verdicts[0].comparison) == "1998 A > 1997.8 A"
    assert plain(note.verdicts[0].utilisation) == "100.01 %"


@pytest.mark.slow
def test_letter_paper_decimal_commas_units_and_a_failed_check():
    report = {"paper": "letter", "decimal": "comma", "units_in_formulas": "yes"}
    source = {"value": "1.0 K·m/W", "source": "Survey 1.2"}
    pages = pdf_of({"report": report, "design_current": "3000 A", "soil.resistivity": source})
    whole = "\n".join(text for text, *_ in pages)
    assert all(width == 612 and right < 562 for _, width, right in pages)
    assert all("CHECK FAILED" in text for text, *_ in pages)
    assert "0,2605" in whole and "0.2605" not in whole
    assert "4.2.4" in whole and "Survey 1.2" in whole
    assert "(4,0m)" in whole.replace(" ", "")


@pytest.mark.slow
@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_first_page_holds_the_title_block_and_the_result_on_any_paper(paper):
    changes = {"report": {"paper": paper, "detail": "summary"}, "style": {"company": "A firm"}}
    (first, *_), (second, *_), *_ = pdf_of(changes)
    assert all(each in first for each in ("A firm", "Prepared by", "2755", "Design basis"))
    assert "Standards and references" in second


@pytest.mark.slow
def test_a_character_that_no_font_has_is_named():
    with pytest.raises(OutputError, match=r"U\+10FFFD"):
        pdf_of({"title": "Route \U0010fffd"})
