"""Rounding, cot and atan2. Expected values come from exact fractions, or are worked by hand."""

import io
import math
import zipfile
from fractions import Fraction

import pdfplumber
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shorthand import assert_gives, case, worked
from support import as_json, assert_calculator_rule, record_of, refusal, render, result

import calcreport


@pytest.mark.parametrize(
    ("line", "number", "units"),
    [
        ("a: 0.3; b: 0.1 | 50*floor(a/b)", 150, ""),
        ("a: 2.1; b: 0.3 | 50*ceil(a/b)", 350, ""),
        ("a: 100.1 m; b: 100 m | 50*floor((a - b)/100 mm)", 50, ""),
        ("a: 1 | third = a/3; 50*floor(3*third)", 50, ""),
        ("a: 3.000001 | b = a/7; 50*ceil(7*b)", 200, ""),
        ("a: 2.5 | round(a) + 10*round(-a)", -27, ""),
        ("a: 0.285 | round(a/0.01)*0.01", 0.29, ""),
        ("a: -1.5 | 10*ceil(a) + floor(a)", -12, ""),
        ("L: 1.234 m | ceil(L/50 mm)*50 mm -> mm", 1250, "mm"),
        ("a: 40.4° | round(a/1°)*1° -> °", 40, "°"),
        ("L: [1.2, 2.5] | n = ceil(L); sum(n)", 5, ""),
        ("floor: 3.5; round: 2; cot: 1 | floor(floor)*floor*round*cot", 21, ""),
        ("y: -1 m; x: -100 cm | atan2(y, x) -> °", -135, "°"),
        ("y: 0 m | atan2(-y, -1 m) -> °", 180, "°"),
        ("a: 45° | cot(a)", 1, ""),
    ],
)
def test_values(line, number, units):
    assert_gives(line, number, units)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("L: 1.2 m | ceil(L)", "ceil(x / 1 [m]) * 1 [m]"),
        ("T: 20.4 °C | round(T)", "Write 0 °C + round(celsius(T) / 1 K) * 1 K"),
        ("a: 40.4° | round(a)", "round(x / 1°) * 1°"),
        ("d: 4.4 % | floor(d)", "floor(x / 1 %) * 1 %"),
        ("x: 1.234 | round(x, 2)", "round(x / 0.01) * 0.01"),
        ("x: 1 m | atan2(x, 1 s)", "'1 s' is in s, but 'x' is in m"),
        ("x: 1 | atan2(x)", "two values"),
        ("x: 0 | atan2(x, x)", "other than zero"),
        ("a: 180° | cot(a)", "a multiple of 180°"),
    ],
)
def test_refusals(line, message):
    assert message in refusal(case(line))


EXACT = {"ceil": math.ceil, "floor": math.floor, "round": lambda x: math.floor(x + Fraction(1, 2))}


@pytest.mark.slow
@settings(max_examples=120)
@given(st.sampled_from(list(EXACT)), st.integers(1, 400), st.integers(1, 30), st.integers(-1, 1))
def test_decimals_round_as_exact_fractions_do_and_can_be_keyed_in(function, halves, step, nudge):
    length = f"{halves * step * 5000 + nudge}e-6"  # on a jump, or just beside one
    calc = worked(
        f"L: {length} m; s: {step} cm | part = L/7; 1000*{function}(7*part/s) ? {function}(L/s) >= 0"
    )
    assert result(calc, "out") == 1000 * EXACT[function](Fraction(length) / Fraction(step, 100))
    assert_calculator_rule(calc)


def test_a_trusted_equation_rounds_the_same_way():
    own = calcreport.Standard("Own")
    n, _ = own.symbol("n", "", "Count"), own.symbol("x", "", "Length")
    counted = own.equation("(1)", n, "floor(x/0.1) + round(x + 0.2)")
    assert counted(x=0.3).magnitude == 4
    assert counted.expr.subs("x", 1.25) == 13


def test_every_format_shows_what_is_rounded():
    calc = worked("a: 1400 mm²; b: 314 mm² | ceil(a/b)")
    assert as_json(calc)["steps"][0]["substituted"] == "ceil(0.001400/3.14e-4)"
    with pdfplumber.open(io.BytesIO(render(record_of(calc), ".pdf"))) as pdf:
        text = "".join(c["text"] for page in pdf.pages for c in page.chars)
    word = zipfile.ZipFile(io.BytesIO(render(record_of(calc), ".docx"))).read("word/document.xml")
    assert "ceil(4.459)=5" in text.replace(" ", "")
    for page in (word.decode(), render(record_of(calc), ".html").decode()):
        assert (page.count(">ceil<"), ">4.459<" in page) == (3, True)
