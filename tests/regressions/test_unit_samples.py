"""Cases whose units release 0.1.0 misread or refused. Expected values are worked by hand."""

import math
from pathlib import Path

import pytest
from support import as_json, assert_calculator_rule, changed, command, record_of, refusal, render

import calcreport
from calcreport.reading.text.yaml_text import parse_yaml

SAMPLES = Path(__file__).parent / "units"
IN_TURNS = {"inputs.n": {"value": "1450 rpm", "kind": "turns"}}


def sample(name, changes=None):
    return changed(parse_yaml((SAMPLES / f"{name}.yaml").read_bytes(), name).data, changes)


@pytest.mark.parametrize(
    ("name", "changes", "expected"),
    [
        ("rpm", IN_TURNS, {"f_r": "50 Hz", "n_s": "1500 rpm", "P": "15.18 kW", "v": "15.18 m/s"}),
        ("rad-per-s-as-hz", {}, {"f_n": "1.592 Hz"}),
        ("cycles", {}, {"t": "0.08333 s"}),
        ("mains-in-rad-per-s", {}, {"rating": "886.2 A"}),
        ("per-unit", {}, {"U": "11550 V", "S_k": "1e8 VA"}),
        ("us-misread", {}, {"v": "1.27 m/s", "dT": "11.11 K", "dT_R": "44.44 K"}),
        ("inch-fraction", {}, {"A": f"{3 * 0.0254**2} m²"}),
        ("electrical", {"inputs.G": "2"}, {"S": "5 MVA"}),
        ("us-refused", {"inputs.p_g": "100 psi"}, {"F": "2.565 kip"}),
        ("mean-temperature", {}, {"T_a": "24 °C", "T_b": "24 °C", "T_c": "24 °C"}),
        ("rise", {}, {"dT": "9 °F", "dT_C": "5 °C"}),
        ("moment", {}, {"M": "45000 N·m"}),
        ("functions", {}, {"n": "5 ", "m": "4 ", "c": "2.5 ", "phi": "135 °"}),
    ],
)
def test_the_right_result(name, changes, expected):
    calc = calcreport.calculate(sample(name, changes))
    results = as_json(calc)["results"]
    for key, text in expected.items():
        number, units = text.split(" ")
        assert results[key] == {"value": pytest.approx(float(number), rel=4e-4), "unit": units}
    assert_calculator_rule(calc)
    assert render(record_of(calc), ".html")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("rpm", "rpm.yaml:8: steps[3].formula: n is in rpm"),
        ("rpm", "Add kind: turns to n"),
        ("degrees-against-a-number", "steps[1].formula: 'alpha' is in °"),
        ("degrees-against-a-number", "the bare number 30 means 1719°. Write 30°"),
        ("percent-against-a-number", "the bare number 5 means 500 %. Write 5 %"),
        ("electrical", "'dB' is a level on a logarithmic scale"),
        ("us-refused", "'psig' is measured from the pressure of the air"),
        ("mistyped-key", "checks[1].conditon: this key is not known. Did you mean condition?"),
    ],
)
def test_the_refusal(name, message):
    done = command("check", SAMPLES / f"{name}.yaml")
    assert (done.status, message in done.err) == (2, True), done.err


def test_a_natural_frequency_in_rad_per_s_fails_its_limit_in_hz():
    (check,) = calcreport.calculate(sample("rad-per-s-as-hz")).checks
    assert (check.passed, check.utilisation) == (False, pytest.approx(3 * math.tau / 10))


def test_a_rise_is_a_difference_in_python_too():
    results = calcreport.calculate(sample("rise")).results
    assert [each.to("K").magnitude for each in results.values()] == pytest.approx([5, 5])


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"plots": [{"y": "b", "between": ["1 m", "2 m"]}]}, "plots[1].x"),
        ({"plots": [{"yy": "b", "x": "a", "between": ["1 m", "2 m"]}]}, "plots[1].y"),
        ({"plots": [{"y": "b", "x": "a"}]}, "plots[1].between"),
        ({"steps": [{"name": "b", "table": "k", "argumnet": "a"}]}, "steps[1].argument"),
        ({"steps": [{"name": "b", "table": ["k"], "argument": "a"}]}, "steps[1].table"),
        ({"tables": {"k": {"x": ["1 m", "3 m"]}}}, "tables.k.y"),
    ],
)
def test_a_key_missing_from_a_plot_or_a_look_up(changes, place):
    assert f"{place}: " in refusal(sample("mistyped-key", {"checks": None, **changes}))
