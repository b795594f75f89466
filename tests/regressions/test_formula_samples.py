"""Formulas and units that release 0.2.0 misread or refused. Expected values are worked by hand."""

import math
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shorthand import assert_gives, case, worked
from support import as_json, assert_calculator_rule, changed, command, refusal, result

import calcreport
from calcreport.engine.units.unit import unit
from calcreport.reading.text.yaml_text import parse_yaml
from calcreport.reading.values.quantities import read_quantity

SAMPLES = Path(__file__).parent / "formulas"
KIP = 453.59237 * 9.80665
A_DROP = {"inputs.Delta_T": {"value": "10 °C", "kind": "difference"}}


def sample(name, changes=None):
    return changed(parse_yaml((SAMPLES / f"{name}.yaml").read_bytes(), name).data, changes)


def with_formula(name, formula):
    data = sample(name)
    data["steps"][0]["formula"] = formula
    return data


@pytest.mark.parametrize(
    ("data", "name", "number", "units", "verdicts", "warning"),
    [
        (with_formula("fraction-before-pi", "4/3 * pi * r^3"), "V", 14.137, "m³", [False], ""),
        (with_formula("fraction-before-degree", "L * tan(0.5°)"), "h", 0.34907, "m", [], ""),
        (sample("fraction-before-degree"), "h", 40 * math.tan(90 / math.pi), "m", [], "1/(2 °)"),
        (sample("temperature-less-a-drop", A_DROP), "T_j", 176, "°F", [False], ""),
        (sample("joined-unit-negative-power"), "Q", 21, "m³/s", [], "read as m/s"),
        (sample("joined-unit-refused"), "q", 43.2, "W/m", [], ""),
        (sample("k-for-kip"), "R", 20 * KIP, "N", [True], ""),
    ],
)
def test_the_right_result(data, name, number, units, verdicts, warning):
    calc = calcreport.calculate(data)
    found = as_json(calc)["results"][name]
    assert found == {"value": pytest.approx(number, rel=1e-4), "unit": units}
    assert [check.passed for check in calc.checks] == verdicts
    assert [warning in each for each in calc.warnings] == [True] * bool(warning)
    assert_calculator_rule(calc)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("fraction-before-pi", ":8: steps[1].formula: '4/3 pi' could multiply or divide by π"),
        ("temperature-less-a-drop", "If Delta_T is a drop in temperature, add kind: difference"),
    ],
)
def test_the_refusal(name, message):
    done = command("check", SAMPLES / f"{name}.yaml")
    assert (done.status, message in done.err) == (2, True), done.err


def test_an_area_in_mmsq_gives_the_rating_of_that_area():
    usual = sample("area-as-mmsq", {"cable.conductor.area": "95 mm²"})
    typed = calcreport.calculate(sample("area-as-mmsq"))
    assert result(typed) == pytest.approx(result(calcreport.calculate(usual)))


@pytest.mark.parametrize(
    ("line", "number", "units", "warning"),
    [
        ("f: 50 Hz | 2 pi * f -> rad/s", 100 * math.pi, "rad/s", ""),
        ("L: 2 m | 2π*L", 4 * math.pi, "m", ""),
        ("x: 3 | x/2pi", 1.5 / math.pi, "", ""),
        ("x: 3 | x/-2pi", -1.5 / math.pi, "", ""),
        ("x: 3 | 2 pi^x", 2 * math.pi**3, "", ""),
        ("x: 3 | x - 2 pi² * x", 3 - 6 * math.pi**2, "", ""),
        ("x: 3 | x^(2 pi)", 3**math.tau, "", ""),
        ("x: 3 | 4/(3 pi)", 4 / 3 / math.pi, "", ""),
        ("t: 2 s | 100 pi/s * t", 200 * math.pi, "", ""),
        ("x: 2 pi | x/2", math.pi, "", ""),
        ("x: 3 | 1/2π * x", 1.5 / math.pi, "", "is read as 1/(2π)"),
        ("d: 2 m | d^2/4 pi", 1 / math.pi, "m²", "divides by the whole of '4 pi'"),
        ("x: 3 | x * 1/4 %", 75, "", "is read as 1/(4 %)"),
        ("x: 3 | 1 / 2 °", 90 / math.pi, "", "is read as 1/(2 °)"),
        ("x: 3 | 1/(2 °)", 90 / math.pi, "", ""),
        ("x: 3 m | x * 3/2 m", 4.5, "", "is read as 3/(2 m)"),
        ("x: 3 m | x * 1/10 mm", 300, "", "is read as 1/(10 mm)"),
        ("x: 30° | x / 1°", 30, "", ""),
    ],
)
def test_what_follows_a_number(line, number, units, warning):
    assert_gives(line, number, units, warning=warning)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("1/3 π * x", "could multiply or divide by π"),
        ("x * 4/3pi", "could multiply or divide by π"),
        ("-4 / 3 pi^2", "could multiply or divide by π"),
        ("4/3 pi/s", "could multiply or divide by π"),
        ("x^2 pi", "'π' would be part of the exponent"),
        ("10^3 ppm", "'ppm' would be part of the exponent"),
        ("10^-1 %", "'%' would be part of the exponent"),
    ],
)
def test_a_factor_that_could_belong_to_either_side_is_refused(formula, message):
    assert message in refusal(case(f"x: 3 | {formula}"))


@pytest.mark.parametrize(
    ("typed", "meant", "is_doubted"),
    [
        *[(each, "W/(m·K)", False) for each in ("Wm⁻¹K⁻¹", "W mK-1", "W(mK)^-1", "W/mC", "W/mk")],
        *[(each, "K·m/W", False) for each in ("KmW⁻¹", "mKW-1", "k.m/w")],
        *[(each, "mm²", False) for each in ("mmsq", "mm sq.", "MMSQ", "square mm", "qmm")],
        ("A/mmsq", "A/mm²", False),
        ("kg sq m", "kg·m²", False),
        ("J kgK-1", "J/(kg·K)", False),
        ("Nmm⁻²", "MPa", False),
        ("kmh⁻¹", "km/h", False),
        ("rads⁻¹", "rad/s", False),
        ("Tm⁻¹", "T/m", False),
        ("(Nm)^2", "N²·m²", False),
        ("µm/mK", "µm/(m·K)", False),
        ("mm⁻¹", "1/mm", False),
        ("min⁻¹", "1/min", False),
        ("kg kWh⁻¹", "kg/kWh", False),
        ("mV A-1 m-1", "mV/(A·m)", False),
        ("k-ft", "kip·ft", False),
        ("1/k", "1/K", False),
        ("ms⁻²", "m/s²", True),
        ("kg/ms", "Pa·s", True),
        ("m²KW⁻¹", "m²·K/W", True),
        ("K mW⁻¹", "K/mW", True),
        ("rad Nm⁻¹", "rad/(N·m)", True),
        ("kAs", "kA·s", True),
        ("k", "K", True),
        ("K/ft", "K/foot", True),
        ("R", "°R", True),
        ("C/m²", "A·s/m²", True),
        ("T/m³", "t/m³", True),
        ("W/(m·F)", "W/(m·°F)", True),
    ],
)
def test_a_unit_with_no_dimension_to_guide_it(typed, meant, is_doubted):
    found, wanted = unit(typed), unit(meant)
    assert (found.dimension, found.scale) == (wanted.dimension, pytest.approx(wanted.scale))
    assert bool(found.doubt) == is_doubted
    if is_doubted:  # each form that the warning offers has only one meaning
        forms = found.doubt.split(" is read as ")[1].split(". Write")[0]
        first, second = map(unit, forms.split(", but it could also mean "))
        assert (first.dimension, first.doubt, second.doubt) == (found.dimension, "", "")
        assert second.dimension != first.dimension


@pytest.mark.parametrize(
    ("text", "expected", "value"),
    [
        ("3 ms⁻¹", "m/s", 3),
        ("3 ms⁻¹", "1/s", 3000),
        ("1.2 K mW⁻¹", "K·m/W", 1.2),
        ("30 k", "K", 30),
        ("2 W/Km", "W/m", 0.002),
    ],
)
def test_a_key_takes_the_meaning_that_has_its_dimension(text, expected, value):
    assert read_quantity(text, unit(expected)).value == pytest.approx(value)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    st.sampled_from(["W", "kW", "kg", "N", "kN", "V", "kV", "A", "Ω", "mΩ", "µF", "J", "mm"]),
    st.sampled_from(["m", "mm", "km", "s", "kg", "K"]),
    st.integers(1, 3),
)
def test_a_negative_exponent_means_the_same_as_a_slash(first, last, power):
    joined, divided = unit(f"{first}{last}^-{power}"), unit(f"{first}/{last}^{power}")
    assert (joined.dimension, joined.scale) == (divided.dimension, pytest.approx(divided.scale))


def test_a_failed_proof_names_the_unit_with_two_meanings():
    message = refusal(case("P: 10 k; Q: 2 kip | P + Q"))
    assert "'k' is read as kelvin, but it could also mean kip" in message


@pytest.mark.parametrize(
    ("line", "number", "units", "warning"),
    [
        ("m: 5 kg; L: 2 m | 10 kN/m * L -> kN", 20, "kN", ""),
        ("m: 5 kg; w: 1 kN/m | w + 10 kN/m", 11000, "N/m", ""),
        ("m: 5 kg; w: 1 kN/m | w ? w <= 10 kN/m", 1000, "N/m", ""),
        ("m: 5 kg; L: 2 m | 10 kN/m * L", 20000, "N", "'m' is read as part of the unit"),
        ("m: 5 kg | 10 kN / m -> m/s²", 2000, "m/s²", ""),
        ("s: 0.2 m; M: 2 kg | M * 9.81 m/s² -> N", 19.62, "N", ""),
    ],
)
def test_a_name_that_is_also_part_of_a_unit(line, number, units, warning):
    assert_gives(line, number, units, warning=warning)


@pytest.mark.parametrize(
    "line",
    [
        "m: 5 kg | 10 kN/m -> m/s²",
        "m: 2 m | 10 kN/m -> kN/m",
        "L: 2 m | 100 W/L",
        "a: 2 | 30 °/a",
        "g: 9.81 m/s² | 2 kg*g",
    ],
)
def test_a_name_that_may_well_be_meant_is_not_taken_for_a_unit(line):
    assert "both a unit and one of your names" in refusal(case(line))


@pytest.mark.parametrize(
    "line",
    [
        "T: 194 °F; x: 10 °C | T - x -> °F",
        "T: 90 °C; x: 18 °F | T - x -> °C",
        "T: 194 °F | T - 10 °C -> °F",
        "T: 90 °C; dT: 10 °C | T - dT -> °F",
        "T: 194 °F; x: 10 °C | a = T - x; a - 2 K -> °F",
        "T: [194 °F, 150 °F]; x: 10 °C | max(T) - x -> °F",
        "T: 194 °F; x: 10 °C | T - x -> °C ? out <= 158 °F",
    ],
)
def test_a_subtraction_across_the_scales_needs_a_kind(line):
    assert "could be a temperature or a difference" in refusal(case(line))


@pytest.mark.parametrize(
    ("line", "number", "units", "warning"),
    [
        ("T: 194 °F; x: 10 °C as difference | T - x -> °F", 176, "°F", ""),
        ("T: 194 °F; x: 10 °C as temperature | T - x -> °F", 144, "°F", ""),
        ("T: 194 °F; x: 10 °C | T - x -> °F as difference", 144, "°F", ""),
        ("T: 194 °F; x: 10 °C | dT = T - x -> °F", 144, "°F", ""),
        ("T: 194 °F; x: 10 °C | T - x", 80, "K", ""),
        ("T: 194 °F; x: 50 °F | T - x -> °F", 144, "°F", ""),
        ("T: 194 °F; x: 10 °C | (T + x)/2 -> °F", 122, "°F", ""),
        ("T: 90 °C; x: 10 °C | T - x -> °F", 144, "°F", "converted to °F as a difference"),
        ("T: 90 °C; x: 10 °C | T - x -> °C ? out <= 158 °F", 80, "°C", "converted to °F"),
        ("dT: 18 °F | celsius(dT)", -70 / 9, "K", "named like a difference"),
    ],
)
def test_temperatures_and_drops(line, number, units, warning):
    assert_gives(line, number, units, warning=warning)


def test_a_limit_in_the_scale_of_its_step_is_not_doubted():
    calc = worked("T: 90 °C; x: 20 °C | T - x -> °C ? out <= 75 °C")
    assert (calc.checks[0].passed, calc.warnings) == (True, [])
