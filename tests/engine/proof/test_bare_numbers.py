"""Bare numbers beside per cent and degrees. Expected values are worked by hand."""

import math

import pytest
from shorthand import assert_gives, case, worked
from support import as_json, refusal, result

FORMS = [
    "x: {x} | 1 ? x <= {n}",
    "x: {x} | 1 ? 0 < x <= {n}",
    "x: {x} | 1 if {n} > x else 2",
    "x: {x} | min(x, {n})",
    "x: {x} | {n} - x",
    "x: {x} | x if 1 < 2 else {n}",
    "x: {x}; most: {n} | 1 ? x <= most",
    "x: {x} | most = {n}; 1 ? -most <= x",
    "x: {x} | total = x + x; 1 ? abs(total)/2 <= {n}",
    "x: [{x}, {x}] | 1 ? max(x) <= {n}",
    "y: {n} | 1 ? y <= {x}",
]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("x", "quiet", "doubted", "refused"),
    [("6 %", 1, 2, 2.1), ("40°", 0, 0.5, 7), ("3 mm/m", 0.5, 1.5, 5)],
)
def test_a_bare_number_is_used_doubted_or_refused_by_its_size(form, x, quiet, doubted, refused):
    assert worked(form.format(x=x, n=quiet)).warnings == []
    (warning,) = worked(form.format(x=x, n=doubted)).warnings
    assert "bare number" in warning
    assert "bare number" in refusal(case(form.format(x=x, n=refused)))


@pytest.mark.parametrize(
    ("line", "number", "units"),
    [
        ("share: 4 % | share -> % ? share <= 0.05", 4, "%"),
        ("d: 6 % | 1 + d ? out <= 3", 1.06, ""),
        ("d: 6 % | 100*d ? out <= 7", 6, ""),
        ("d: 6 %; N: 1000 | N*d ? out <= 70", 60, ""),
        ("a: 6; b: 2 | a/b -> %", 300, "%"),
        ("a: 40° | a*180/pi ? out <= 45", 40, ""),
        ("a: 40° | a/1° ? out <= 45", 40, ""),
        ("a: 40° | pi/2 - a -> ° ? a <= pi/2 ? a <= 3.14", 50, "°"),
        ("a: 30 | sin(a*pi/180)", 0.5, ""),
        ("a: 90°; mu: 0.5 | 1 + mu*a", 1 + math.pi / 4, ""),
        ("a: 90°; D: 1 m | pi*D*a/360°", math.pi / 4, "m"),
        ("a: 0.5 rad | a ? a <= 1.2", 0.5, ""),
        ("u: 1.05 pu | u -> pu ? u <= 3", 1.05, "pu"),
    ],
)
def test_what_is_plainly_meant_passes_in_silence(line, number, units):
    assert_gives(line, number, units)
    assert worked(line).passed


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("x: 1 | 5 -> %", "means 500 %"),
        ("n: 8 | 360/n -> °", "bare number 45"),
        ("x: 1 | atan(x) ? out <= 30", "Write 30°"),
        ("a: 40° | sin(a*pi/180)", "done for you"),
        ("a: 40°; D: 1 m | pi*D*a/360", "done for you"),
        ("x: 1 | atan(x)*180/pi -> °", "done for you"),
        ("d: 6 % | 1 - d/100", "factor of 100"),
        ("a: 24 V; b: 400 V | 100*a/b -> %", "factor of 100"),
        ("a: 90 W; b: 99 W | 100*a/b ? out >= 95 %", "factor of 100"),
    ],
)
def test_a_conversion_left_out_or_made_twice_is_refused(line, message):
    assert message in refusal(case(line))


def test_a_large_ratio_shown_in_per_cent_is_only_doubted():
    assert_gives("k: 2.5 | k -> %", 250, "%", warning="Was 2.5 % meant?")


def test_degrees_typed_bare_into_a_sine_are_doubted():
    assert_gives("a: 30 | sin(a)", math.sin(30), warning="If degrees are meant")


def looked_up(argument, x, y=(1, 2), units=None):
    step = {"name": "out", "table": "k", "argument": "a", "unit": units}
    return case(f"a: {argument} | 1", tables={"k": {"x": list(x), "y": list(y)}}, steps=[step])


@pytest.mark.parametrize(
    "data",
    [
        looked_up("40°", (0, 60)),
        looked_up("4 %", (0, 10)),
        looked_up("40", ("0°", "60°")),
        looked_up("1", (0, 2), (3, 5), "%"),
    ],
)
def test_a_table_is_held_to_the_same_rule(data):
    assert "bare number" in refusal(data)


def test_a_table_of_ratios_takes_a_percentage():
    calc = worked(
        "a: 1 | 1", **{k: v for k, v in looked_up("25 %", (0, 1)).items() if k != "method"}
    )
    assert (result(calc, "out"), calc.warnings) == (pytest.approx(1.25), [])


def test_a_bare_range_for_an_input_in_degrees_is_refused():
    solve = {"find": "greatest", "input": "a", "between": [10, 60]}
    assert "Write 10°" in refusal(case("a: 40° | sin(a) ? out <= 0.5", solve=solve))
    points = as_json(worked("d: 4 % | 1 - d", sweep=["d=1..9:2"]))["sweep"]
    assert ["Write 9 %" in point["error"] for point in points] == [False, True]
