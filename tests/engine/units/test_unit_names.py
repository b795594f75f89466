"""Sizes are worked from 1 ft = 0.3048 m, 1 lb = 0.45359237 kg, 1 gal = 231 in³ and g = 9.80665 m/s²."""

import math

import pint
import pytest
from shorthand import assert_gives, case, worked
from support import example, refusal, result, run

import calcreport
from calcreport.engine.errors import UnitError
from calcreport.engine.units.unit import is_unit, unit
from calcreport.reading.common.spans import Span
from calcreport.reading.values.quantities import read_quantity, with_unit

FT, IN, LBF = 0.3048, 0.0254, 0.45359237 * 9.80665

SIZES = [
    ("W", 3e6, ["3 Mvar", "3 MVAr", "3 MVAR", "3000 kvar", "3000 KVAR", "3 MVA", "3000 KVA"]),
    ("W", 3e6, ["3 MW", "3000 kW", "3000 KW", "3000 kw", "3000 kva", "3e6 VAr"]),
    ("J", 3.6e6, ["1 kWh", "1 KWH", "1 kVArh", "3600 KJ"]),
    ("", 1.05, ["1.05 pu", "1.05 p.u.", "1.05 PU", "1050 ‰"]),
    ("V", 11e3, ["11 KV", "11 kVrms", "11000 VAC"]),
    ("A", 10, ["10 amps", "10 Amps", "0.01 KA"]),
    ("Ω", 2e3, ["2 Kohm", "2 KΩ"]),
    ("T", 2e-7, ["2 mG"]),
    ("rad/s", 50 * math.pi, ["1500 RPM", "1500 r/min", "1500 rev/min", "25 rps"]),
    ("Pa", LBF / FT**2, ["1 psf", "1 PSF", "0.001 ksf"]),
    ("Pa", 9806.65 * IN, ["1 inH2O", "1 in H₂O", "1 in. w.c.", "25.4 mmH2O"]),
    ("Pa", 2e6, ["2 Mpa", "2000 KPa"]),
    ("Pa·s", 0.01, ["10 mPas"]),
    ("N/m", LBF / FT, ["1 plf", "0.001 klf"]),
    ("N/m³", LBF / FT**3, ["1 pcf"]),
    ("N·m", 1e6, ["1 MNm", "1000 KNm"]),
    ("m³/s", FT**3, ["1 cfs", "60 cfm", "60 CFM", "60 cu ft/min"]),
    ("m³/s", 231 * IN**3 / 60, ["1 gpm", "1 GPM"]),
    ("m/s", FT, ["60 fpm"]),
    ("W/(m²·K)", 1055.056 / 3600 / FT**2 * 1.8, ["1 Btu/(h·ft²·F)", "1 BTU/hr-ft2-°F"]),
    ("K", 50, ["90 °R", "90 deg R", "90 Δ°F"]),
    ("m", 66 * IN, ["5 ft 6 in", "5ft 6in", "5' 6\"", "5'-6\"", '66"', "5.5'", "5 1/2 ft"]),
    ("m", 0.75 * IN, ["3/4 in", '3/4"', "¾ in"]),
    ("m", 13.5 * IN, ["13 1/2 in", "13-1/2 in", "13½ in", "1 ft 1 1/2 in"]),
    ("m", -18 * IN, ["-1 ft 6 in"]),
    ("m²", math.pi / 4 * (0.46 * IN) ** 2, ["4/0 AWG", "0000 AWG", "AWG 4/0"]),
    ("m²", math.pi / 4 * (0.005 * IN) ** 2, ["36 AWG", "#36 AWG"]),
]


@pytest.mark.parametrize(
    ("units", "value", "text"), [(u, v, text) for u, v, texts in SIZES for text in texts]
)
def test_a_key_and_a_custom_input_read_alike(units, value, text):
    assert read_quantity(text, unit(units)).value == pytest.approx(value, rel=5e-6)
    calc = worked(f"x: {text} | x" + f" -> {units}" * bool(units))
    assert (result(calc, "out"), calc.warnings) == (pytest.approx(value, rel=5e-6), [])


@pytest.mark.parametrize(
    ("name", "known", "size"),
    [("Mvar", "W", 1e6), ("pu", "", 1), ("psf", "Pa", LBF / FT**2), ("inH2O", "Pa", 9806.65 * IN)],
)
def test_a_result_in_a_unit_that_pint_lacks_is_a_pint_quantity_all_the_same(name, known, size):
    found = worked(f"x: 2 {name} | x -> {name}").results["out"]
    assert found.to(known).magnitude == pytest.approx(2 * size)


@pytest.mark.parametrize("name", ["farad", "coulomb", "degR", "picodalton", "gram", "petasiemens"])
def test_a_pint_quantity_keeps_its_meaning_whatever_its_symbol(name):
    given = pint.Quantity(90, name)
    found = calcreport.calculate(case("x: 1 | x", inputs={"x": given})).results["out"]
    assert found.to(name).magnitude == pytest.approx(90)


@pytest.mark.parametrize(
    "text",
    [
        "3 mvar",
        "3 mva",
        "3 dB",
        "3 barg",
        "3 PA",
        "3 ph",
        "3 cu",
        "12/20 kV",
        "99 AWG",
        "2 AWG ± 1",
    ],
)
def test_what_cannot_be_told_is_refused(text):
    assert f"'{text}' is refused" in refusal(case(f"x: {text} | x"))


@pytest.mark.parametrize(
    ("line", "number", "units", "warning"),
    [
        ("x: 2 ton | x", 1814.369, "kg", "the US ton of 2000 lb"),
        ("x: 2 mt | x", 2, "kg", "read as the millimetric ton"),
        ("x: 1 | x * 2 a", 2 * 365.25 * 86400, "s", "read as the year"),
        ("x: 1 ft-lb | x", FT * 0.45359237, "kg·m", "no usual unit"),
        ("b: 4 ft | b*1/2 ft", 2, "", "is read as 1/(2 ft)"),
        ("T: 90 F | T - 70 °F", 100 / 9, "K", ""),
        ("T: 90 F | T", 290 / 9, "°C", "For a capacitance write farad"),
    ],
)
def test_what_may_be_meant_otherwise_is_warned_of(line, number, units, warning):
    assert_gives(line, number, units, warning=warning)


@pytest.mark.parametrize(
    ("line", "number", "units"),
    [
        ("b: 4 in | b + 1 1/2 in -> in", 5.5, "in"),
        ("b: 4 in | b + 5 ft 6 in -> in", 70, "in"),
        ("b: 4 in | b^3/4 in -> in²", 16, "in²"),
        ("b: 1 | 1/50 Hz", 0.02, "s"),
        ("r: 2 m; rev: 3; var: 2 | 2 m/r * 2 m*rev * 1 m*var", 12, "m²"),
        ("u: 1.05 pu | u/0.5 p.u.", 2.1, ""),
        ("f: 355 MPa; W: 1000 cm³ | f*W", 355000, "N·m"),
        ("w: 100 plf; L: 2 ft | w*L^2/8", 50 * LBF * FT, "N·m"),
        ("P: 1 kW; w: 100 rad/s | P/w", 10, "N·m"),
        ("P: 1 kW; t: 2 s | P*t", 2000, "J"),
        ("M: 2 kg; v: 3 m/s | M*v^2/2", 9, "J"),
        ("Q: 3 MVAr; R: 10 kvar | Q + 2*R", 3.02e6, "var"),
        ("S: 100 kVA; k: 0.9 | S*k", 9e4, "W"),
    ],
)
def test_constants_and_the_units_of_results(line, number, units):
    assert_gives(line, number, units)


def test_the_keys_of_a_built_in_method_take_us_measures():
    in_feet = run("tunnel", {"tunnel.depth": "13 ft 1 1/2 in"})
    assert result(in_feet) == pytest.approx(result(run("tunnel", {"tunnel.depth": "4.0005 m"})))
    assert "is that of m³/s" in refusal(example("tunnel", {"tunnel.depth": "5 cfm"}))


def test_a_range_or_a_heading_shares_its_unit():
    assert Span.read("12", "10 AWG").first == pytest.approx(3.309, abs=1e-3)  # mm², as tables give
    assert with_unit("1 1/2", "in") == "1 1/2 in"
    with pytest.raises(UnitError, match="a unit of its own"):
        Span.read("5", "6 ft 6 in")
    assert all(map(is_unit, ["kW", "MW", "kVA", "MVA", "KVA", "pu", "p.u."]))
