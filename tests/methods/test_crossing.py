"""The published values are in tests/audit. Reference values here come from an independent
finite-difference solution, from numerical integration, or by hand, as each test says."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad
from support import as_json, assert_calculator_rule, changed, example, refusal, result, run, step

import calcreport

ANNEX = {"options": {"step": "0.01 m", "length": "5 m"}}
FINE = {"options.step": "0.0005 m"}
CASE_132 = example("crossing", {"isolated_rating": None, "design_current": None})
CASE_10 = changed(
    CASE_132,
    {
        "cable": example("mutual-crossing")["circuits"][0]["cable"],
        "layout": {"depth": "1.20 m", "T4": "1.427 K·m/W"},
        "sources": [{"heat": "77.70 W/m", "depth": "0.90 m"}],
    },
)
DRY = {"soil.dry_resistivity": "2.0 K·m/W", "soil.critical_rise": "25 K"}
LOAD = {"load": example("cyclic")["load"], "cable.outer_diameter": "40 mm"}


def crossing(changes=None, base=CASE_10):
    return calcreport.calculate(changed(base, changes))


def source(heat=40.0, depth=0.8, position=0.0, angle=90.0):
    return {
        "heat": f"{heat} W/m",
        "depth": f"{depth} m",
        "position": f"{position} m",
        "angle": f"{angle}°",
    }


def rise(sources):
    return result(crossing({"sources": sources}), "temperature_rise")


sources = st.lists(
    st.tuples(
        st.floats(1, 30),
        st.floats(0.4, 1.0) | st.floats(1.4, 2.5),
        st.floats(-3, 3),
        st.floats(10, 170),
    ),
    min_size=1,
    max_size=3,
)


@settings(max_examples=15)
@given(sources, st.floats(-500, 500))
def test_mirroring_or_shifting_the_route_changes_nothing(lines, shift):
    plain = rise([source(*line) for line in lines])
    assert rise([source(w, d, -z, 180 - b) for w, d, z, b in lines]) == pytest.approx(
        plain, rel=1e-6
    )
    assert rise([source(w, d, z + shift, b) for w, d, z, b in lines]) == pytest.approx(
        plain, rel=1e-6
    )


@settings(max_examples=15)
@given(sources, st.floats(0.05, 0.95))
def test_splitting_a_source_in_two_changes_nothing(lines, share):
    (heat, *place), *rest = lines
    split = [(heat * share, *place), (heat * (1 - share), *place), *rest]
    assert rise([source(*line) for line in split]) == pytest.approx(
        rise([source(*line) for line in lines]), rel=1e-6
    )


@given(st.floats(1, 60), st.floats(0.3, 1.0))
def test_a_parallel_source_at_zero_offset_gives_equation_13(heat, depth):
    by_hand = 0.8 / (4 * math.pi) * heat * math.log((1.2 + depth) ** 2 / (1.2 - depth) ** 2)
    assert rise([source(heat, depth, angle=0)]) == pytest.approx(by_hand)


def test_a_small_angle_tends_to_parallel():
    assert rise([source(angle=0.1)]) == pytest.approx(rise([source(angle=0)]), rel=1e-4)


def test_the_chosen_intervals_meet_rules_10_and_11_and_annex_a_breaks_them():
    chosen = crossing()
    assert step(chosen, "gamma") * step(chosen, "Delta_z") < 0.01
    assert step(chosen, "Delta_theta_uh") < 0.01
    assert chosen.warnings == []
    assert ["(10)" in w or "(11)" in w for w in crossing(ANNEX).warnings] == [True, True]


def test_the_hottest_point_may_lie_between_sources():
    calc = crossing({"sources": [source(depth=0.5), source(depth=0.5, position=0.4)]})
    assert result(calc, "hottest_position") == pytest.approx(0.2, abs=1e-4)


def test_the_printed_sum_is_an_option_and_is_flagged_as_unsafe():
    calc = crossing(
        ANNEX | {"options.summation": "as-printed", "isolated_rating": "585 A"}, CASE_132
    )
    assert result(calc, "temperature_rise") == pytest.approx(17.8, abs=0.05)
    assert result(calc, "derating_factor") == pytest.approx(0.826, abs=5e-4)
    assert "understates" in " ".join(calc.warnings)
    apart = {"sources": [source(position=z) for z in (-1, 0, 1)], "options.summation": "as-printed"}
    assert "more than 1 % above" in " ".join(crossing(apart).warnings)


def test_the_profile_is_the_integral_of_annex_b():
    calc = crossing()
    gamma = step(calc, "gamma")

    def integrand(s, z):
        unspread = 0.8 / (4 * math.pi) * 77.7 * math.log((2.1**2 + s**2) / (0.3**2 + s**2))
        return gamma / 2 * unspread * math.exp(-gamma * abs(z - s))

    rows = as_json(calc)["tables"][-1]["rows"]
    assert [row[2] for row in rows[1:]] == pytest.approx([12.06, 8.69, 4.17, 2.17, 0.83], abs=0.006)
    for z, _, spread in rows:
        assert spread == pytest.approx(quad(integrand, -30, 30, (z,), points=(0, z))[0], rel=1e-3)


@pytest.mark.parametrize(
    ("base", "changes", "expected", "isolated"),
    [
        (CASE_10, {}, 588.39, 665.13),
        (CASE_10, {"cable.screen": {"material": "copper", "area": "35 mm²"}}, 589.77, 665.13),
        (CASE_10, DRY, 468.74, 558.19),
        (CASE_132, {}, 478.17, 585.11),
        (CASE_132, {"cable.screen": {"material": "lead", "area": "776 mm²"}}, 479.37, 585.11),
        (CASE_132, DRY, 396.73, 543.07),
    ],
)
def test_the_detailed_model_against_an_independent_solution(base, changes, expected, isolated):
    calc = crossing(changes | {"options.model": "detailed"}, base)
    assert result(calc) == pytest.approx(expected, rel=1e-4)
    assert result(calc, "isolated_rating") == pytest.approx(isolated, abs=0.01)
    assert step(calc, "residual") < 1e-8
    assert_calculator_rule(calc)


@pytest.mark.parametrize("changes", [{}, LOAD])
def test_with_no_screen_and_no_drying_the_two_models_agree(changes):
    standard, detailed = crossing(changes | FINE), crossing(changes | {"options.model": "detailed"})
    for name in ("rating", "derating_factor", "temperature_rise"):
        assert result(standard, name) == pytest.approx(result(detailed, name), rel=5e-4)


def test_a_given_isolated_rating_never_raises_the_detailed_result():
    assert result(crossing(DRY | {"isolated_rating": "665 A"})) == pytest.approx(
        result(crossing(DRY)), rel=1e-9
    )


def test_a_cyclic_source_against_an_independent_solution():
    changes = {"sources[1].loss_load_factor": "0.504", "sources[1].constant_heat": "6.03 W/m"}
    calc = crossing(changes | FINE | {"soil.diffusivity": "5e-7 m²/s"})
    assert result(calc, "derating_factor") == pytest.approx(0.9381, abs=1e-4)
    assert_calculator_rule(calc)


def test_a_cyclic_rated_cable():
    flat, cyclic = crossing(LOAD | {"load": {"hourly": [1] * 24}}), crossing(LOAD)
    assert result(flat) == pytest.approx(result(crossing()))
    factors = (
        result(cyclic, name) for name in ("cyclic_factor", "derating_factor", "isolated_rating")
    )
    assert result(cyclic) == pytest.approx(math.prod(factors))
    assert_calculator_rule(cyclic)


def test_a_first_estimate_past_the_limit_is_only_an_estimate():
    calc = crossing({"sources": [source(170, 1.15)]})
    assert as_json(calc)["iterations"][0]["passes"][0]["assumed"]["Delta_theta_0"] > 65
    assert result(calc, "derating_factor") == pytest.approx(
        result(calc, "finite_difference_factor"), rel=0.01
    )


def test_a_hundred_sources_give_a_short_note():
    calc = crossing({"sources": [source(10, 0.6, 0.5 * k, 45 + k / 4) for k in range(100)]})
    assert len(as_json(calc)["steps"]) < 40
    assert result(calc, "derating_factor") == pytest.approx(
        result(calc, "finite_difference_factor"), rel=1e-3
    )
    assert_calculator_rule(calc)


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"isolated_rating": "700 A"}, "own data give 665.1 A"),
        ({"layout.backfill.resistivity": "1.2 K·m/W"}, "highest resistivity, 1.2"),
        (
            {"cable.outer_diameter": "200 mm", "sources[1].outer_diameter": "350 mm"},
            "all but touches",
        ),
    ],
)
def test_warnings(changes, warning):
    assert warning in " ".join(crossing(changes).warnings)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"sources[1].depth": "1.2 m"}, "sources[1].depth: Source 1 collides"),
        ({"sources[1].outer_diameter": "0.7 m"}, "collides"),
        ({"sources[1].heat": "600 W/m"}, "no permissible current"),
        ({"sources[1].heat": "600 W/m", "options.model": "detailed"}, "no permissible current"),
        ({"isolated_rating": "2000 A"}, "runs away"),
        ({"sources": []}, "at least 1"),
        (DRY | LOAD, "drying of the soil together with a cyclic load"),
        (DRY | {"options.model": "standard"}, "soil.dry_resistivity"),
        ({"cable.conductor": None}, "cable.conductor.area"),
    ],
)
def test_refusals(changes, message):
    assert message in refusal(changed(CASE_10, changes))


def test_a_parallel_source_may_share_the_depth_if_apart():
    apart = {"heat": "40 W/m", "depth": "1.2 m", "angle": "0°", "lateral_offset": "0.5 m"}
    assert rise([apart]) == pytest.approx(
        0.8 / (4 * math.pi) * 40 * math.log((2.4**2 + 0.25) / 0.25)
    )


def mutual(changes=None):
    return calcreport.calculate(example("mutual-crossing", changes))


def test_mutual_factors_do_not_depend_on_the_order_and_agree_with_one_sided_ratings():
    calc = mutual()
    swapped = mutual({"circuits": example("mutual-crossing")["circuits"][::-1]})
    assert result(swapped, "rating_2") == pytest.approx(result(calc, "rating_1"), rel=1e-5)
    heat = 3 * (result(calc, "rating_2") ** 2 * 61.5e-6 * 1.135 + 2.01)
    alone = crossing({"sources[1].heat": f"{heat} W/m", "isolated_rating": "665 A"})
    assert result(alone, "derating_factor") == pytest.approx(
        result(calc, "derating_factor_1"), abs=0.002
    )


def test_an_oblique_circuit_crosses_further_apart():
    table = next(t for t in as_json(mutual({"angle": "150°"}))["tables"] if len(t["rows"]) == 3)
    assert [row[2] for row in table["rows"]] == pytest.approx([-0.144, 0, 0.144])


def close_circuits(limit):
    """The 132 kV cable first, with a large dielectric loss, all but parallel to the other."""
    circuits = [
        each | {"isolated_rating": None} for each in example("mutual-crossing")["circuits"][::-1]
    ]
    changes = {"circuits": circuits, "angle": "5°", "circuits[2].layout.depth": "1.0 m"}
    changes |= {
        "circuits[1].cable.dielectric_loss": "5 W/m",
        "circuits[1].cable.max_temperature": limit,
    }
    return example("mutual-crossing", changes)


def test_a_first_pass_with_no_current_does_not_hide_the_solution():
    calc = calcreport.calculate(close_circuits("72 °C"))
    assert as_json(calc)["iterations"][0]["passes"][0]["found"]["DF_C1"] == 0
    assert min(result(calc, "rating_1"), result(calc, "rating_2")) > 100


def test_no_mutual_solution_says_why():
    message = refusal(close_circuits("60 °C"))
    assert (
        "10 kV circuit, at its own temperature limit, leaves 132 kV cable no permissible" in message
    )


def test_axes_too_close_for_cables_of_unknown_size_are_warned_of():
    assert "may touch" in run("crossing", {"sources[2].depth": "0.96 m"}).warnings[0]
