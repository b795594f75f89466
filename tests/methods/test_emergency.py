"""The one published figure is in tests/audit. Here: laws, and a hand derivation."""

import math
from itertools import pairwise

import pytest
from histories import FLAT, TREFOIL, listed, table_in, tried
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import exp1
from support import assert_calculator_rule, example, record_of, refusal, result, run, step

import calcreport

SIX_CABLES = {"layout.cables": "6", "layout.circuit_spacing": "1 m"}


def emergency(changes=None):
    return run("emergency", changes)


def test_one_cable_from_cold_by_hand():
    cable = example("cyclic")["cable"] | {"conductor": {"material": "copper"}}
    calc = emergency(
        {
            "cable": cable,
            "layout": {"depth": "1 m"},
            "emergency": {"duration": "6 h", "preload": "0"},
        }
    )
    t, alpha = 6 * 3600, 0.9916  # from Annex A of IEC 60853-3:2002
    soil = 1.135 / (4 * math.pi) * (exp1(0.109**2 / (16 * t * 5e-7)) - exp1(1 / (t * 5e-7)))
    joule_rise = 65 - 6.03 * (0.835 / 6 + 0.09 + 0.5733)
    assert result(calc) == pytest.approx(
        math.sqrt(joule_rise / (3 * 61.5e-6 * alpha * (0.3801 + soil))), rel=1e-4
    )


@settings(max_examples=15)
@given(st.floats(1, 500), st.floats(0, 700))
def test_the_rating_falls_with_time_and_preload_towards_the_continuous_one(hours, preload):
    def worked(h, current):
        keys = {"duration": f"{h} h", "preload": f"{current} A"}
        return tried(example("emergency", {"emergency": keys}))

    found, others = (
        worked(hours, preload),
        (worked(2 * hours, preload), worked(hours, preload + 100)),
    )
    assert found["rating"] + 1e-6 >= max(each["rating"] for each in others)
    assert found["rating"] > found["steady_rating"]


def test_a_full_preload_leaves_nothing_unless_the_limit_is_raised():
    full = {"emergency.preload": f"{result(emergency(), 'steady_rating')} A"}
    assert result(emergency(full)) == pytest.approx(821.776, abs=0.01)
    raised = emergency(full | {"emergency.max_temperature": "105 °C"})
    assert result(raised) > 900
    assert result(raised, "final_temperature") == pytest.approx(105)


def test_the_result_is_held_within_the_range_of_the_formula():
    calc = emergency(
        {
            "emergency": {"duration": "1 h", "preload": "0", "max_temperature": "150 °C"},
            "soil.resistivity": "3 K·m/W",
        }
    )
    assert step(calc, "I_2") > result(calc) == pytest.approx(2.5 * result(calc, "steady_rating"))


@pytest.mark.parametrize(("hours", "expected"), [(6, 1231), (100, 885), (1000, 766)])
def test_each_cable_of_a_flat_circuit_has_its_own_losses(hours, expected):
    """Against a separate sum of line sources over all three cables."""
    flat = {"layout.arrangement": "flat", "layout.spacing": "0.1 m"}
    calc = emergency(flat | {"emergency": {"duration": f"{hours} h", "preload": "0"}})
    assert result(calc) == pytest.approx(expected, rel=3e-3)


def test_what_a_given_t4_hides_is_not_left_out():
    duct = {
        "layout.duct": {"material": "PE", "outer_diameter": "140 mm", "inner_diameter": "119.4 mm"}
    }
    ducted = emergency(duct | {"system.bonding": "single-point"})
    hidden = {"layout.spacing": "140 mm", "layout.T4": f"{step(ducted, 'T_4')} K·m/W"}
    assert result(emergency(hidden | {"system.bonding": "single-point"})) == pytest.approx(
        result(ducted), rel=0.05
    )
    assert "really has at the preload" in " ".join(emergency(duct).warnings)


def overload(site, **keys):
    return site | {"method": "emergency", "emergency": {"preload": "500 A"} | keys}


@pytest.mark.parametrize(
    ("site", "expected"), [(FLAT, (3451, 2030, 1586)), (TREFOIL, (2902, 1615, 1143))]
)
def test_the_layered_response_gives_the_ratings_of_a_separate_program(site, expected):
    cases = (overload(site, duration=d, response="layered") for d in ("10 min", "1 h", "6 h"))
    assert [tried(case)["rating"] for case in cases] == pytest.approx(expected, rel=3e-3)


def test_the_standards_rating_stands_with_the_layered_one_beside_it():
    calc = calcreport.calculate(overload(TREFOIL, duration="1 h"))
    assert (result(calc), step(calc, "I_layered")) == pytest.approx((1551, 1615), abs=0.5)
    (warning,) = calc.warnings
    assert "rating is on the low side" in warning and "margin" not in warning


def test_a_standards_rating_above_the_layered_one_is_warned_of():
    duct = {"material": "PE", "outer_diameter": "140 mm", "inner_diameter": "119.4 mm"}
    calc = emergency({"layout.duct": duct, "layout.spacing": "0.3 m", "emergency.preload": "450 A"})
    assert result(calc) > 1.01 * step(calc, "I_layered")
    assert "may be on the unsafe side" in " ".join(calc.warnings)


@pytest.mark.parametrize("response", ["two-loop", "layered"])
def test_each_cell_of_the_table_is_the_rating_of_its_own_case(response):
    calc = calcreport.calculate(overload(TREFOIL, duration="3 h", response=response))
    rows = table_in(calc, "after a preload that is a share").rows
    assert rows[4][-1] == pytest.approx(result(calc), rel=1e-6)
    half = {"preload": f"{result(calc, 'steady_rating') / 2} A"}
    assert rows[0][3] == pytest.approx(
        tried(overload(TREFOIL, duration="10 min", **half))["rating"]
    )
    assert all(row[1] > row[2] > row[3] > row[4] > row[5] for row in rows)
    assert all(a[n] > b[n] for a, b in pairwise(rows) for n in range(1, 7))


def test_a_cable_with_only_a_network_has_no_check_and_no_short_times():
    cable = example("cyclic")["cable"] | {"conductor": {"material": "copper"}}
    calc = emergency({"cable": cable, "layout": {"depth": "1 m"}})
    assert len(table_in(calc, "after a preload that is a share").rows) == 5
    assert not any("layered" in each for each in record_of(calc).trace.conclusions)


@pytest.mark.slow
def test_a_long_emergency_of_several_circuits_tends_to_their_steady_ratings():
    site = listed(TREFOIL, {}, {}, {"operating_current": "300 A"})
    steady = tried(site | {"method": "steady-state"})
    found = tried(overload(site, duration="1e7 h", preload="100 A"))
    for name in ("rating_1", "rating_2"):
        assert found[name] == pytest.approx(steady[name], rel=1e-4)


@pytest.mark.slow
def test_a_circuit_that_trips_leaves_the_other_more():
    tripped, kept = ({"operating_current": i, "preload": "500 A"} for i in ("0 A", "500 A"))
    calcs = [
        calcreport.calculate(overload(listed(TREFOIL, {}, other), duration="500 h"))
        for other in (tripped, kept)
    ]
    assert result(calcs[0]) > 1.01 * result(calcs[1])
    assert result(calcs[0], "final_temperature_1") == pytest.approx(90, abs=1e-3)
    assert_calculator_rule(calcs[0])


def test_a_neighbour_keeps_its_continuous_limit():
    case = overload(listed(FLAT, {}, {"operating_current": "990 A"}), duration="900 h")
    case["emergency"] |= {"preload": "0 A", "max_temperature": "130 °C"}
    found = tried(case)
    assert found["final_temperature_2"] == pytest.approx(90, abs=1e-3)
    assert found["final_temperature_1"] < 130


@pytest.mark.slow
def test_given_currents_are_checked_and_their_factor_takes_one_to_its_limit():
    def given(factor):
        loads = ({"operating_current": f"{i * factor} A"} for i in (2000, 1500))
        return overload(listed(TREFOIL, *loads), duration="30 min")

    calc = calcreport.calculate(given(1))
    assert [check.passed for check in calc.checks] == [result(calc, "scale_factor") > 1, True]
    assert_calculator_rule(calc)
    at_limit = tried(given(result(calc, "scale_factor")))
    assert at_limit["final_temperature_1"] == pytest.approx(90, abs=1e-3)


def test_cables_that_share_a_duct_share_its_heat_capacity():
    """Q_B by hand: each node's capacity, times the square of its share of T_B to the outside."""
    duct = {"material": "PE", "outer_diameter": "250 mm", "inner_diameter": "200 mm", "cables": 3}
    light, heavy = (
        emergency({"layout.duct": duct | {"heat_capacity": f"{c} J/(m³·K)"}}) for c in (1e6, 3e6)
    )
    more, q_a = 2e6 * math.pi / 4 * (0.25**2 - 0.2**2) / 3, step(light, "q_a")
    share = q_a * 3 * step(light, "T_4_wall") / step(light, "T_B")
    assert step(heavy, "Q_B") - step(light, "Q_B") == pytest.approx(
        more / 2 / q_a * share**2, rel=0.01
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"emergency.duration": "59 min", "emergency.response": "two-loop"}, "under one hour"),
        ({"emergency.duration": "59 s"}, "at least 60 s"),
        ({"emergency.preload": None}, "emergency.preload: this key is missing"),
        ({"operating_current": "900 A"}, "give the load as design_current"),
        (
            {"emergency": {"duration": "9 min", "preload": "900 A"}},
            "already takes the conductor past",
        ),
        (
            {"emergency": {"duration": "9 min", "preload": "9 kA"}},
            "already takes the conductor past",
        ),
        (
            {"emergency.duration": "9 min", "layout.T4": "1.6 K·m/W"},
            "a given T4 with the layered response",
        ),
        ({"emergency.preload": "900 A"}, "already takes the conductor past"),
        ({"emergency.preload": "9 kA"}, "already takes the conductor past"),
        ({"soil.dry_resistivity": "2.5 K·m/W"}, "does not cover drying"),
        (SIX_CABLES | {"emergency.response": "two-loop"}, "it is for one circuit"),
    ],
)
def test_refusals(changes, message):
    assert message in refusal(example("emergency", changes))
