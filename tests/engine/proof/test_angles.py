"""Turns against radians. Expected values are worked by hand, with one turn as 2π radians."""

import math

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st
from shorthand import assert_gives, case, worked
from support import as_json, example, refusal, result, run

import calcreport

TAU = math.tau
OMEGA = 1500 / 60 * TAU


@pytest.mark.parametrize(
    ("line", "number", "units"),
    [
        ("w: 1500 rpm; T: 100 N·m | T*w", 100 * OMEGA, "W"),
        ("w: 1500 rpm | w/(2*pi) -> Hz", 25, "Hz"),
        ("w: 314 rad/s | w/2/pi -> Hz", 314 / TAU, "Hz"),
        ("w: 314 rad/s | w/6.283 -> Hz", 314 / 6.283, "Hz"),
        ("w: 314 rad/s | w/(2*pi)", 314 / TAU, "1/s"),
        ("f: 50 Hz | 2*pi*f -> rad/s", 50 * TAU, "rad/s"),
        ("f: 50 Hz | w = 2*pi*f; w -> rpm", 3000, "rpm"),
        ("f: 50 Hz; PI: 3.1416 | 2*PI*f -> rad/s", 314.16, "rad/s"),
        ("w: 1500 rpm | w -> rad/s", OMEGA, "rad/s"),
        ("f: 50 Hz | band = pi/2*f -> Hz; band + f -> Hz", 25 * math.pi + 50, "Hz"),
        ("a: 90°; b: 1 rad | 4/pi*a + b", 3, ""),
        ("f: 50 Hz; p: 4 | 4*pi*f/p -> rpm", 1500, "rpm"),
        ("w: 1500 rpm | 2*pi/w", 0.04, "s"),
        ("w: 100 rad/s | 1/w", 0.01, "s"),
        ("w: 1500 rpm; J: 2 kg·m²; T: 50 N·m | J*w/T", 2 * OMEGA / 50, "s"),
        ("w: 1500 rpm; J: 2 kg·m²; t: 4 s | a = w/t; J*a -> N·m", OMEGA / 2, "N·m"),
        ("w: 1500 rpm; d: 2 m; q: 1 Pa | W = pi*d^3/16; q*W*w", OMEGA * math.pi / 2, "W"),
        ("w: 1500 rpm; a: 1 m; b: 2 m | w*a/b -> rpm", 750, "rpm"),
        ("w: 100 rad/s; r: 1 m; L: 2 m | v = w*r; v/L -> Hz", 50, "Hz"),
        ("f: 50 Hz; w: 314 rad/s | T = 1/f; w*T", 6.28, ""),
        ("f: 50 Hz; a: 30° | a/(360°*f) -> ms", 20 / 12, "ms"),
        ("f: 50 Hz; t: 5 ms; a: 30° | sin(2*pi*f*t + a)", math.sqrt(3) / 2, ""),
        ("f: 50 Hz; L: 1 H; R: 1 Ω | w = 2*pi*f; sqrt(R^2 + (w*L)^2)", 314.1609, "Ω"),
        ("N: 200 turns; M: 100 turns; U: 2 V | U*N/M", 4, "V"),
        ("N: 2 turns; mu: 0.2 | exp(mu*N)", math.exp(0.4 * TAU), ""),
        ("k: 4 N/m; M: 1 kg | sqrt(k/M) -> rpm", 120 / TAU, "rpm"),
        ("k: 4 N/m; M: 1 kg | sqrt(k/M)/(2*pi) -> Hz", 2 / TAU, "Hz"),
    ],
)
def test_what_was_right_in_the_first_release_stays_so(line, number, units):
    assert_gives(line, number, units)


@pytest.mark.parametrize(
    ("line", "number", "units"),
    [
        ("f: 50 Hz | f -> rad/s", 50 * TAU, "rad/s"),
        ("n: 1450 1/min | n -> rpm", 1450, "rpm"),
        ("n: 1450 r/min | n -> 1/min", 1450, "1/min"),
        ("w: 314 rad/s | w/(2*pi) -> rpm", 314 * 60 / TAU, "rpm"),
        ("n: 1500 rpm | half = n/2; half -> Hz", 12.5, "Hz"),
        ("n: 1500 rpm | n/2", OMEGA / 2, "rad/s"),
        ("n: [600 rpm, 1200 rpm] | f = n -> Hz; sum(f) -> Hz", 30, "Hz"),
        ("n: 1500 rpm; a: 1 m; b: 2 m | n*(a/b) -> Hz", 12.5, "Hz"),
        ("f: 50 Hz; n: 1440 rpm | n_s = f/2 -> rpm; (n_s - n)/n_s -> %", 4, "%"),
        ("f: 50 Hz; w: 300 rad/s | max(f, w) -> Hz", 50, "Hz"),
        ("f: 50 Hz; n: 600 rpm | f - n -> Hz", 40, "Hz"),
        ("f: 50 Hz; n: 600 rpm | n if n < f else f -> rpm", 600, "rpm"),
        ("f: 50 Hz; t: 100 ms | f*t -> cycles", 5, "cycles"),
        ("f: 50 Hz; a: 90° | a/f -> ms", 5, "ms"),
        ("N: 6 cycles; f: 60 Hz | N/f + 20 ms", 0.12, "s"),
        ("N: 6 cycles; f: 60 Hz; I: 10 A | I^2*N/f", 10, "A²·s"),
        ("N: 15 cycles; f: 60 Hz; I: 10 A | I/sqrt(N/f)*1 s^0.5", 20, "A"),
        ("T: 20 ms | 1/T -> rpm", 3000, "rpm"),
        ("v: 2 m/s; D: 0.5 m | v/(pi*D) -> rpm", 240 / math.pi, "rpm"),
        ("n: 1500 rpm; V: 20 cc/rev | V*n -> L/min", 30, "L/min"),
        ("n: 1500 rpm as turns; D: 1 m | half = n/2 -> rpm; pi*D*half", 12.5 * math.pi, "m/s"),
        ("n: 1500 rpm as turns; a: 1 m; b: 2 m | n*a/b -> rpm", 750, "rpm"),
        ("n: 1500 rpm as turns | 1/n", 0.04, "s"),
        ("n: 1500 rpm as radians; r: 2 m | r*n", 2 * OMEGA, "m/s"),
        ("n: 1500 rpm as radians; r: 2 m | pi*r*n", TAU * OMEGA, "m/s"),
        ("w: 50 Hz as radians; L: 1 H | w*L", 50 * TAU, "Ω"),
        ("N: 200 turns as turns; I: 2 A | N*I", 400, "A"),
        ("n: 1500 rpm; a: 1 m; b: 2 m | n*a/b -> Hz as radians", 12.5, "Hz"),
        ("Q: 30 L/min; V: 20 cc | Q/V -> rpm as turns", 1500, "rpm"),
    ],
)
def test_turns_and_radians_convert_and_the_note_says_so(line, number, units):
    assert_gives(line, number, units)
    is_labelled = units in ("rad/s", "L/min") or "1/min |" in line
    assert is_labelled or any("turn" in each for each in as_json(worked(line))["readings"])


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("n: 1450 rpm; T: 1 N·m | 2*3.14*n*T", "multiplied by π"),
        ("n: 1450 rpm; T: 1 N·m | 2 pi*n*T", "multiplied by π"),
        ("n: 1450 rpm; P: 1 kW | P/(2*pi*n)", "multiplied by π"),
        ("n: 1450 rpm; D: 1 m | C = pi*D; C*n", "multiplied by π"),
        ("n: 1450 rpm; D: 1 m | half = n/2; pi*D*half", "multiplied by π"),
        ("f: 50 Hz; D: 1 m | n = f/2 -> rpm; pi*D*n", "Add kind: turns to n"),
        ("n: 1450 rpm; t: 1 s | sin(2*pi*n*t)", "multiplied by π"),
        ("n: 1450 rpm | 1/n", "2π for each turn"),
        ("n: 1450 rpm | n -> 1/s", "2π for each turn"),
        ("n: 1450 rpm; V: 20 cc | V*n", "2π for each turn"),
        ("n: 1450 rpm; t: 1 min | ceil(n*t)", "2π for each turn"),
        ("N: 5 cycles; T: 20 ms | N*T", "2π for each turn"),
        ("N: 200 turns; I: 2 A | N*I", "2π for each turn"),
        ("N: 1 cycle | 1 ? N <= 6", "2π for each turn"),
        ("n: 1450 rpm; f: 25 Hz | 1 - n/f", "no 2π between them"),
        ("n: 1450 rpm; a: 1 m; b: 2 m | n*a/b -> Hz", "could count turns or radians"),
        ("n: 9 rpm; f: 1 Hz as turns; a: 1 m | 1 ? f <= n*a/2 m", "could count turns or radians"),
        ("f: 50 Hz | 120*f/4 -> rpm", "the 120 of a formula for rpm must go"),
        ("n: 1450 rpm as turns; T: 1 N·m | 2*pi*n*T/60", "the 60 of"),
        ("w: 314 rad/s | 30*w/pi -> rpm as turns", "the 30 of"),
        ("n: 1450 rpm; T: 1 N·m | T*n/9550", "the 9550 of"),
        ("L: 2 m as turns | L", "only an angle, a speed of rotation or a frequency"),
    ],
)
def test_a_probably_wrong_reading_is_refused(line, message):
    assert message in refusal(case(line))


@pytest.mark.parametrize(
    ("line", "number", "units", "warning"),
    [
        ("n: 1500 rpm; r: 2 m | r*n", 2 * OMEGA, "m/s", "a radius but not a pitch"),
        ("v: 2 m/s; r: 1 m | v/r -> rpm", 120 / TAU, "rpm", "taken as radians a second"),
        ("f: 50 Hz; L: 1 H | w = 2*pi*f -> Hz; w*L", 50 * TAU, "Ω", "Is the unit right?"),
        ("f: 50 Hz; w: 314 rad/s | w/f", 6.28, "", "no 2π between them"),
    ],
)
def test_a_reading_that_may_be_right_is_kept_with_a_warning(line, number, units, warning):
    assert_gives(line, number, units, warning=warning)


PER_HERTZ = {"Hz": 1, "kHz": 1e-3, "rpm": 60, "1/min": 60, "rev/s": 1, "rad/s": TAU, "°/s": 360}
SPEED = st.tuples(
    st.sampled_from(list(PER_HERTZ)), st.sampled_from(["", " as turns", " as radians"])
)


@given(SPEED, SPEED, SPEED, st.integers(1, 9), st.integers(1, 9))
def test_a_speed_is_the_same_in_any_unit_and_of_any_kind(first, second, shown, a, b):
    x, y = (
        f"{hertz * PER_HERTZ[u]!r} {u}{kind}"
        for hertz, (u, kind) in ((a, first), (b + 0.5, second))
    )
    calc = worked(f"x: {x}; y: {y} | x + 2*y -> {''.join(shown)} ? x <= y ? y <= x")
    assert result(calc, "out") == pytest.approx((a + 2 * b + 1) * PER_HERTZ[shown[0]])
    assert [check.passed for check in calc.checks] == [a <= b, a > b]


def test_equal_speeds_in_two_units_are_equal():
    assert worked("n: 3000 rpm; f: 50 Hz | 1 ? n <= f ? n >= f ? f == 3000 rpm").passed


def test_a_table_and_a_solve_convert_too():
    tables = {"k": {"x": ["0 Hz", "100 Hz"], "y": [0, 10]}}
    steps = [
        {"name": "y", "table": "k", "argument": "n"},
        {"name": "f", "solve": "2*f = n", "between": ["1 Hz", "99 Hz"]},
    ]
    calc = worked("n: 3000 rpm | 1", tables=tables, steps=steps)
    assert (result(calc, "y"), result(calc, "f")) == pytest.approx((5, 25))


def test_a_built_in_equation_takes_its_frequency_in_any_unit():
    steps = [{"name": "x_s", "use": "IEC 60287-1-1 2.1.2", "gives": "x_s"}]
    found = [
        result(worked(f"f: {f}; R_dc: 0.02 Ω/km; k_s: 1 | 1", steps=steps), "x_s")
        for f in ("50 Hz", "3000 rpm")
    ]
    assert found == pytest.approx([math.sqrt(8 * math.pi * 50 / 2e-5 * 1e-7)] * 2)


@pytest.mark.parametrize(
    "typed", ["3000 rpm", f"{50 * TAU} rad/s", pint.Quantity(50 * TAU, "rad/s")]
)
def test_a_key_in_hertz_takes_any_speed(typed):
    found = run("steady-state", {"system.frequency": typed})
    assert (result(found), found.warnings) == (
        pytest.approx(result(run("steady-state"))),
        run("steady-state").warnings,
    )


def test_tolerances_and_ranges_convert():
    calc = worked(f"f: 50 Hz ± {TAU} rad/s | f -> rpm")
    ends = as_json(calc)["tolerances"]["results"]["out"]
    assert (ends["low"], ends["high"]) == pytest.approx((2940, 3060))
    solve = {"find": "greatest", "input": "f", "between": ["10 Hz", "6000 rpm"]}
    assert result(worked("f: 1 Hz | f ? f <= 4200 rpm", solve=solve), "solution") == pytest.approx(
        70
    )


def test_a_range_may_not_change_what_an_input_counts():
    solve = {"find": "greatest", "input": "w", "between": ["1 Hz", "99 Hz"]}
    data = case("w: 9 rad/s; T: 1 N·m | T*w ? out <= 50 W", solve=solve)
    assert "Give it in rad/s" in refusal(data)
    data = example("steady-state", {"sweep": ["system.frequency=3000..3600 rpm:2"]})
    first = as_json(calcreport.calculate(data))["sweep"][0]["results"]["rating [A]"]
    assert first == pytest.approx(result(run("steady-state")))


def test_equations_declared_in_python_follow_the_same_rules():
    own = calcreport.Standard("Own")
    own.symbol("w", "rpm", "Speed"), own.symbol("n", "rpm", "Speed", kind="turns")
    f, v, _ = (own.symbol(*each, "") for each in (("f", "Hz"), ("v", "m/s"), ("D", "m")))
    assert own.equation("1", f, "w")(w=pint.Quantity(3000, "rpm")).magnitude == pytest.approx(50)
    rim = own.equation("2", v, "pi*D*n")
    for typed in ("600 rpm", "10 Hz", f"{10 * TAU} rad/s"):
        assert rim(D="1 m", n=typed).magnitude == pytest.approx(10 * math.pi)
    with pytest.raises(calcreport.FormulaError, match="multiplied by π"):
        own.equation("3", v, "pi*D*w")
    with pytest.warns(UserWarning, match="not a pitch"):
        own.equation("4", v, "D/2*w")
