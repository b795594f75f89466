"""A user's text is isolated from the note's own, and stays in its place."""

import io
import itertools
import re
from functools import cache

import docx
import pdfplumber
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import record_of, render, run

from calcreport.engine.errors import OutputError
from calcreport.engine.prose import amount
from calcreport.report.blocks import SIDE_MARGINS
from calcreport.report.formatting.text import Style

HEBREW, ARABIC = 'פרויקט כבל 161 ק"ו (חיפה)', "مشروع كابل 132 ك.ف (دبي)"
MIXED = "כבל XLPE בחיפה 2"


@cache
def right_to_left():
    changes = {"circuits[1].name": HEBREW, "circuits[2].name": ARABIC, "title": MIXED}
    changes |= {"document.project": MIXED, "document.client": "abc \u202edef"}
    return record_of(run("trench", changes | {"report.detail": "summary"}))


@cache
def long_words(status, fails):
    word = "W" * 100
    changes = dict.fromkeys(("title", "cable.name", "scope", "style.company"), word)
    changes |= {f"document.{key}": word for key in ("project", "client", "prepared_by")}
    changes |= {"report.detail": "summary"}
    if status:
        changes |= {"document.status": word[:30], "document.number": word[:60]}
    return record_of(run("withstand", changes | ({"fault.current": "140 kA"} if fails else {})))


def isolated_in(sentence, *typed):
    return [(r.text, r.direction) for r in Style(right_to_left=typed).runs(sentence) if r.direction]


@pytest.mark.parametrize(
    ("sentence", "typed", "expected"),
    [
        (f"{HEBREW}: 3 cables", [HEBREW], [(HEBREW, "rtl")]),
        (f"{HEBREW}, {ARABIC}", [HEBREW, ARABIC], [(HEBREW, "rtl"), (ARABIC, "rtl")]),
        (f"In {MIXED} {amount(3.0, 'A')}", [MIXED], [(MIXED, "rtl")]),
        ("Feeder חיפה 2: 3 cables", ["Feeder חיפה 2"], [("Feeder חיפה 2", "ltr")]),
        (f"{HEBREW}: 3 cables", [], [(HEBREW, "rtl")]),  # as from a program, with no case file
        ("Süd 2: 3 cables at 90 °C", [], []),
    ],
)
def test_just_the_users_text_is_isolated(sentence, typed, expected):
    assert isolated_in(sentence, *typed) == expected


@given(st.text("אבج aZ1.:()\u202e\u2067\u2069", max_size=12))
def test_no_right_to_left_letter_or_override_is_left_outside(name):
    runs = Style().runs(f"In {name}: 3 cables")
    assert "".join(r.text for r in runs) == re.sub(
        "[\u202e\u2067\u2069]", "", f"In {name}: 3 cables"
    )
    assert not re.search("[אבج]", "".join(r.text for r in runs if not r.direction))
    assert runs[-1].text.endswith(": 3 cables") and not runs[-1].direction


def test_html_isolates_it_everywhere():
    page = render(right_to_left(), ".html").decode().partition("<body>")[2]
    assert f'<bdi dir="rtl">{ARABIC}</bdi>: 3 cables' in page and f"\u2068{MIXED}\u2069" in page
    outside = re.sub("<bdi.*?</bdi>|\u2068.*?\u2069", "", page)
    assert not re.search("[\u0590-\u06ff\u202e]", outside)


@pytest.mark.slow
def test_word_isolates_it_everywhere():
    file = docx.Document(io.BytesIO(render(right_to_left(), ".docx")))
    section = file.sections[0]
    parts = (file.element, section.header._element, section.footer._element)
    runs = [each for part in parts for each in part.xpath(".//w:r")]
    marked = [(a, b) for a, b in itertools.pairwise(runs) if re.search("[\u0590-\u06ff]", a.text)]
    assert {a.text for a, _ in marked} == {HEBREW, ARABIC, MIXED}
    assert all(a.xpath("./w:rPr/w:rtl") and b.text == "\u200e" for a, b in marked)


def lines_of(page):
    """The characters of each line, from left to right."""
    rows = {}
    for char in page.chars:
        rows.setdefault(round(char["matrix"][5]), []).append(char)
    return [sorted(row, key=lambda char: char["x0"]) for _, row in sorted(rows.items())]


def pdf_of(record):
    try:
        return render(record, ".pdf")
    except OutputError as error:
        if "no font on this machine" not in str(error):
            raise
        pytest.skip("no font with Hebrew and Arabic is installed, such as DejaVu Sans")


@pytest.mark.slow
def test_a_name_in_a_figure_reads_from_the_right_in_a_pdf():
    changes = {"parts[1].name": "תעלה", "report.detail": "summary"}
    with pdfplumber.open(io.BytesIO(pdf_of(record_of(run("project", changes))))) as pdf:
        lines = [
            "".join(c["text"] for c in row) for page in pdf.pages[:2] for row in lines_of(page)
        ]
    assert "הלעת (Summer)" in lines  # the label of its bar, as it is seen


@pytest.mark.slow
def test_the_number_of_cables_follows_the_name_in_a_pdf():
    content = pdf_of(right_to_left())
    with pdfplumber.open(io.BytesIO(content)) as pdf:
        lines = [
            "".join(c["text"] for c in row) for page in pdf.pages[:2] for row in lines_of(page)
        ]
    laying = [line for line in lines if "cables, " in line and re.search("[\u0590-\u06ff]", line)]
    assert len(laying) == 2 and all(re.search("[\u0590-\u06ff]: 3 cables", x) for x in laying), (
        laying
    )
    assert lines[0].startswith("2 הפיחב XLPE לבכ")  # the footer, as it is seen


@pytest.mark.parametrize(
    ("status", "fails"), [(False, False), pytest.param(True, True, marks=pytest.mark.slow)]
)
def test_a_long_word_covers_nothing_and_stays_inside_the_margins(status, fails):
    with pdfplumber.open(io.BytesIO(render(long_words(status, fails), ".pdf"))) as pdf:
        for number, page in enumerate(pdf.pages[:2], start=1):
            footer, *_ = lines = lines_of(page)
            assert max(line[-1]["x1"] for line in lines) < page.width - SIDE_MARGINS[1] + 1
            for line in (footer, *lines[-2:]):
                assert all(a["x1"] < b["x0"] + 1 for a, b in itertools.pairwise(line))
            text = "".join(char["text"] for char in footer)
            assert text.endswith(f"W…{'CHECK FAILED' * fails}Page {number} of {len(pdf.pages)}")
            assert "Revision A" in "".join(c["text"] for line in lines[-2:] for c in line)


@pytest.mark.slow
def test_words_footer_leaves_room_for_the_page_number():
    section = docx.Document(io.BytesIO(render(long_words(True, True), ".docx"))).sections[0]
    line = (section.page_width - section.left_margin - section.right_margin) / 12700  # pt
    for part in (section.header, section.footer):
        text = part.paragraphs[0].text
        # W is 0.944 em wide in Arial, and the other characters here are less than 0.7 em on average.
        assert (
            "…" in text
            and 8.5 * (0.944 * text.count("W") + 0.7 * len(text.replace("W", ""))) < line
        )
