"""Means of temperatures, and rises in degrees. Expected values are worked by hand."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from shorthand import assert_gives, case, worked
from support import refusal

import calcreport

TWO = "T: 18 °C; U: 30 °C"


@pytest.mark.parametrize(
    ("line", "number", "units"),
    [
        (f"{TWO} | T/4 + 0.75*U", 27, "°C"),
        (f"{TWO} | (2*T + U)/3 -> °F", 71.6, "°F"),
        (f"{TWO} | 2*T - U", 6, "°C"),
        (f"{TWO} | (T + U)/2 - 10 °C", 14, "K"),
        (f"{TWO}; C: 2 J/K | C*U - C*T", 24, "J"),
        (f"{TWO}; a: 1 kg; b: 3 kg | (a*T + b*U)/(a + b) - T", 9, "K"),
        (f"{TWO}; a: 1 kg; b: 3 kg | M = a + b; (a*T + b*U)/M", 27, "°C"),
        (f"{TWO}; a: 0.25; b: 0.75 | a*T + b*U", 27, "°C"),
        (f"{TWO}; x: 1 | T*exp(-x) + U*(1 - exp(-x)) - U", -12 / math.e, "K"),
        ("T: [18 °C, 30 °C, 12 °C] | sum(T)/len(T)", 20, "°C"),
        ("T: [18 °C, 30 °C]; t: [1 h, 3 h] | sum(t*T)/sum(t)", 27, "°C"),
        (f"{TWO} | (celsius(T) + celsius(U))/2 -> °F", 75.2, "°F"),
        (f"{TWO} | (celsius(T) + celsius(U))/2", 24, "K"),
        (f"{TWO} | (kelvin(T) + kelvin(U))/2 -> K", 297.15, "K"),
        (f"{TWO} | a = kelvin(T); a + 5 K -> °C", 23, "°C"),
        (f"{TWO} | 2*kelvin(T) -> °C as temperature", 309.15, "°C"),
        (f"{TWO} | kelvin(U) - kelvin(T) -> °F", 21.6, "°F"),
        (f"{TWO} | rise = U - T -> °F; U + rise", 42, "°C"),
        ("P: 20 W/m; R: 2 K·m/W | P*R -> °C", 40, "°C"),
        ("d: 300 K as difference | d -> °C", 300, "°C"),
        ("T: 90 F | T -> °C", 290 / 9, "°C"),
        ("T: 527.67 °R as temperature | T", 20, "°C"),
        ("C: 10 F; U: 2 V | C*U^2/2", 20, "J"),
        ("a: 10 F; b: 20 F | a + b", 30, "F"),
    ],
)
def test_values(line, number, units):
    assert_gives(line, number, units)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"{TWO} | (T + U)/3", "come to 0.666667"),
        (f"{TWO} | T/2", "Write kelvin(T)"),
        (f"{TWO} | T*U/T", "Write kelvin(T)"),
        (f"{TWO}; k: 1 | k*T", "Write kelvin(T)"),
        (f"{TWO}; a: 0.3; b: 0.6 | a*T + b*U", "they come to 0.9"),
        (f"{TWO}; a: 0.3; b: 0.7 | 1 ? a*T + b*U <= U", "a step of its own"),
        (f"{TWO} | sqrt(kelvin(T)*kelvin(U)) -> °C", "a temperature or a rise"),
        (f"{TWO} | kelvin(T) - 273.15 K -> °C", "a temperature or a rise"),
        (f"{TWO} | a = 2*kelvin(T); a -> °F", "a temperature or a rise"),
        ("T: 300 K | T + 5 K -> °C", "a temperature or a rise"),
    ],
)
def test_refusals(line, message):
    assert message in refusal(case(line))


def test_a_rise_in_degrees_is_checked_against_degrees():
    calc = worked(f"{TWO} | U - T -> °F ? out <= 22 °F ? out <= 21 °F ? out <= 12 K")
    assert [check.passed for check in calc.checks] == [True, False, True]


@given(st.lists(st.integers(-3, 4), min_size=2, max_size=4), st.integers(1, 4))
def test_a_sum_is_accepted_just_where_celsius_and_kelvin_agree_on_it(weights, divisor):
    degrees = [7 * n for n in range(len(weights))]
    inputs = "; ".join(f"T{n}: {value} °C" for n, value in enumerate(degrees))
    formula = f"({' + '.join(f'({w})*T{n}' for n, w in enumerate(weights))})/{divisor}"
    if sum(weights) in (0, divisor):
        in_kelvin = sum(w * (t + 273.15) for w, t in zip(weights, degrees, strict=True)) / divisor
        found = worked(f"{inputs} | {formula}").results["out"].to("K").magnitude
        assert found == pytest.approx(in_kelvin, abs=1e-9)
    else:
        assert "temperature" in refusal(case(f"{inputs} | {formula}"))


def test_in_python():
    own = calcreport.Standard("Own")
    mean, _, _ = (own.symbol(name, "°C", "") for name in ("mean", "T", "U"))
    rise = own.symbol("rise", "°F", "", kind="difference")
    for formula in ("(T + U)/2", "(kelvin(T) + kelvin(U))/2", "(celsius(T) + celsius(U))/2"):
        found = own.equation("", mean, formula)(T="18 °C", U="86 °F")
        assert found.to("degC").magnitude == pytest.approx(24)
    found = own.equation("", rise, "U - T")(T="18 °C", U="23 °C")
    assert (found.magnitude, found.to("K").magnitude) == pytest.approx((9, 5))
