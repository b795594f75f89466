"""The published values are in tests/audit. Here: laws, readings, and hand derivations."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import as_json, assert_calculator_rule, example, record_of, refusal, result, run, step

from calcreport.case.loading import load
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.reading.python_case import source_of
from calcreport.standards.iec60287 import iec60287_2_3 as iec

OWN_FACTOR = {"layout.radiation_shape_factor": None}
RECTANGLE = {"tunnel.diameter": None, "tunnel.width": "2.4 m", "tunnel.height": "3 m"}
WARM_INLET = {
    "tunnel.inlet_temperature": "60 °C",
    "soil.resistivity": "0.3 K·m/W",
    "tunnel.depth": "2 m",
}
VARIANTS = {
    "still": {"tunnel.air_velocity": "0"},
    "laminar": {"tunnel.air_velocity": "0.1 m/s"},
    "rectangle": RECTANGLE,
    "warm inlet": WARM_INLET,
    "air limit": {"tunnel.max_air_temperature": "30 °C"},
    "still air limit": {"tunnel.max_air_temperature": "40 °C", "tunnel.air_velocity": "0"},
    "lengths": {"options.segments": "12"},
    "lengths and air limit": {"options.segments": "5", "tunnel.max_air_temperature": "30 °C"},
    "lengths and warm inlet": WARM_INLET | {"options.segments": "5"},
    "operating": {"operating_current": "2000 A", "cable.conductor.material": "Cu"},
    "trefoil": OWN_FACTOR | {"layout.arrangement": "trefoil", "layout.spacing": None},
}


def tunnel(changes=None):
    return run("tunnel", changes)


def rating(changes=None):
    return result(tunnel(changes))


@pytest.mark.parametrize("changes", VARIANTS.values(), ids=VARIANTS)
def test_each_variant_can_be_keyed_in_and_is_the_same_unrecorded(changes):
    calc, quiet = tunnel(changes), Worksheet(recording=False)
    assert_calculator_rule(calc)
    load(source_of(example("tunnel", changes))).work(quiet)
    assert [r.known.value for r in quiet.trace.results] == pytest.approx(
        [r.known.value for r in record_of(calc).trace.results], rel=1e-9
    )
    assert quiet.trace.warnings == record_of(calc).trace.warnings


@pytest.mark.parametrize("row", iec.VIEW_FACTORS.rows)
def test_table_c1_gives_table_1(row):
    ratio = 1.0 if "touching" in row else 2.0 if "2" in row else 3.0 if "3" in row else 1e6
    formula = iec.VIEW_TWO_NEIGHBOURS if "middle" in row else iec.VIEW_ONE_NEIGHBOUR
    formula = iec.VIEW_TREFOIL if "trefoil" in row else formula
    printed = float(iec.VIEW_FACTORS.numeral(row, iec.F_m))
    assert formula.value({iec.s_D: ratio}) == pytest.approx(printed, abs=5e-4)


@given(st.floats(50, 20_000), st.floats(0.02, 8), st.floats(0, 35))
def test_the_heat_balance_closes(length, speed, inlet):
    """Through the delta's own resistances, which the rating does not use."""
    changes = {
        "length": f"{length} m",
        "air_velocity": f"{speed} m/s",
        "inlet_temperature": f"{inlet} °C",
    }
    data = as_json(tunnel({f"tunnel.{key}": value for key, value in changes.items()}))
    v = {each["symbol"]: each["value"] for each in data["stated"] + data["steps"]}
    convected = 3 * (v["theta_s"] - v["theta_at"]) / v["T_as"]
    radiated = 3 * (v["theta_s"] - v["theta_t"]) / v["T_st"]
    assert convected + radiated == pytest.approx(3 * v["W_k"])
    assert (v["theta_t"] - 20) / v["T_e"] + v["W_a"] == pytest.approx(3 * v["W_k"])


@pytest.mark.slow
@given(st.floats(10, 30_000), st.floats(1.01, 5), st.floats(0.5, 8))
def test_the_rating_never_rises_with_length(length, factor, speed):
    short, long = (
        rating({"tunnel.length": f"{x} m", "tunnel.air_velocity": f"{speed} m/s"})
        for x in (length, length * factor)
    )
    assert long <= short + 1e-4


@pytest.mark.slow
@given(st.floats(0.5, 8), st.floats(1.01, 2), st.floats(100, 10_000))
def test_the_rating_rises_with_air_speed_in_turbulent_flow(speed, factor, length):
    slow, fast = (
        rating({"tunnel.length": f"{length} m", "tunnel.air_velocity": f"{v} m/s"})
        for v in (speed, speed * factor)
    )
    assert fast > slow


@pytest.mark.slow
@given(st.floats(100, 9000), st.floats(0.5, 6), st.floats(0, 35))
def test_other_units_give_the_same_rating(length, speed, inlet):
    keys = ("tunnel.length", "tunnel.air_velocity", "tunnel.inlet_temperature")
    metric = (f"{length} m", f"{speed} m/s", f"{inlet} °C")
    other = (f"{length / 0.3048} ft", f"{speed * 3.6} km/h", f"{inlet * 1.8 + 32} °F")
    first, second = (rating(dict(zip(keys, each, strict=True))) for each in (metric, other))
    assert first == pytest.approx(second, rel=1e-9)


def test_the_literal_reading_is_an_option_and_is_stated_beside_the_default():
    assert rating({"options.convection": "higher-resistance"}) == pytest.approx(2474.6, abs=0.05)
    assert any("2475 A" in reading for reading in as_json(tunnel())["readings"])


@pytest.mark.slow
@pytest.mark.parametrize(("length", "expected"), [("1 km", 2763.8), ("10 km", 2003.8)])
def test_elementary_lengths(length, expected):
    """Against a separate implementation with 400 lengths; the standard publishes no such value."""
    assert rating({"options.segments": "400", "tunnel.length": length}) == pytest.approx(
        expected, abs=0.1
    )


def test_one_elementary_length_is_the_standard_method():
    assert rating({"options.segments": "1"}) == pytest.approx(rating(), rel=1e-7)


def test_still_air_is_the_limit_of_very_slow_air_and_warns():
    still = tunnel(VARIANTS["still"])
    assert result(still) == pytest.approx(rating({"tunnel.air_velocity": "1e-6 m/s"}), rel=1e-6)
    assert any("optimistic" in warning for warning in still.warnings)


def test_a_rectangular_tunnel_uses_formula_11_and_the_hydraulic_diameter():
    calc = tunnel(RECTANGLE)
    assert step(calc, "T_e") == pytest.approx(math.log(3.388 * 4 / math.sqrt(7.2)) / (2 * math.pi))
    assert step(calc, "D_t") == pytest.approx(2 * 7.2 / 5.4)


def test_warm_inlet_air_is_rated_at_the_inlet():
    calc = tunnel(WARM_INLET)
    assert result(calc, "air_temperature") == pytest.approx(60, rel=1e-9)
    assert result(calc) == pytest.approx(rating(WARM_INLET | {"tunnel.length": "1e-3 m"}), rel=1e-6)
    assert "at the inlet" in as_json(calc)["conclusions"][0]


@pytest.mark.parametrize("name", ["air limit", "still air limit", "lengths and air limit"])
def test_the_air_limit_governs_when_it_is_lower(name):
    calc = tunnel(VARIANTS[name])
    limit = float(VARIANTS[name]["tunnel.max_air_temperature"].split()[0])
    assert result(calc, "air_temperature") == pytest.approx(limit)
    assert result(calc, "conductor_temperature") < 90
    assert "air's limit" in as_json(calc)["conclusions"][0]


def test_a_high_air_limit_changes_nothing():
    assert rating({"tunnel.max_air_temperature": "50 °C"}) == pytest.approx(rating(), rel=1e-9)


@pytest.mark.parametrize("metal", [None, "copper"])
def test_operating_at_the_rating_reaches_the_limit(metal):
    calc = tunnel({"operating_current": f"{rating()} A", "cable.conductor.material": metal})
    assert result(calc, "operating_conductor_temperature") == pytest.approx(90, abs=1e-3)


def test_a_known_metal_runs_cooler_below_the_rating_and_overload_warns():
    def hottest(changes):
        return result(tunnel(changes), "operating_conductor_temperature")

    assert hottest(VARIANTS["operating"]) < hottest({"operating_current": "2000 A"}) - 1
    assert "understated" in tunnel({"operating_current": "3000 A"}).warnings[0]


def test_every_speed_across_the_regime_limits_has_a_rating():
    speeds = [0.0150 + 0.0002 * k for k in range(20)] + [0.300 + 0.002 * k for k in range(20)]
    calcs = [
        tunnel({"tunnel.air_velocity": f"{v:.4f} m/s", "tunnel.length": "100 m"}) for v in speeds
    ]
    assert all(1500 < result(calc) < 2755 for calc in calcs)
    assert any("alternates" in warning for calc in calcs for warning in calc.warnings)


@pytest.mark.parametrize(
    ("arrangement", "cables", "spacing", "f_m", "k_cv", "z"),
    [
        ("single", 1, None, 0, 0.130, 0.21),
        ("trefoil", 3, None, 0.348, 0.070, 0.96),
        ("flat", 3, None, 0.363, 0.086, 0.62),
        ("flat", 3, "0.244 m", 0.163, 0.086, 0.21),
        ("flat", 2, None, 0.182, 0.086, 0.29),
        ("vertical", 3, None, 0.363, 0.086, 1.61),
        ("vertical", 2, "0.366 m", 0.054, 0.115, 0.75),
        ("vertical", 2, None, 0.182, 0.086, 1.42),
    ],
)
def test_factors_of_each_arrangement(arrangement, cables, spacing, f_m, k_cv, z):
    """Tables 1 and 2 of IEC 60287-2-3:2017, and Table 2 of IEC 60287-2-1:2015."""
    layout = {"arrangement": arrangement, "cables": cables, "spacing": spacing}
    calc = tunnel({"layout": layout})
    assert step(calc, "F_m") == pytest.approx(f_m, abs=5e-4)
    assert (step(calc, "K_cv"), step(calc, "Z")) == (k_cv, z)


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"layout.cables": "6"}, "shield each other"),
        ({"layout.radiation_shape_factor": "1"}, "exceeds the formation's own"),
        ({"tunnel.depth": "4000 m"}, "Was 4000 mm meant?"),
    ],
)
def test_warnings(changes, warning):
    assert tunnel().warnings == []
    assert warning in " ".join(tunnel(changes).warnings)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"tunnel.depth": "1.4 m"}, "breaks the surface"),
        ({"layout.spacing": "0.1 m"}, "overlap"),
        ({"layout.spacing": "2 m"}, "do not fit"),
        ({"tunnel.width": "2 m"}, "exclude each other"),
        ({"soil.temperature": "95 °C"}, "not below the conductor's limit"),
        ({"cable.dielectric_loss": "400 W/m"}, "no permissible current"),
        ({"tunnel.max_air_temperature": "20.1 °C"}, "with no load"),
        ({"operating_current": "9000 A", "cable.conductor.material": "Cu"}, "operating_current"),
    ],
)
def test_refusals(changes, message):
    assert message in refusal(example("tunnel", changes))
