"""A load of no known shape, against hand derivations and against whole days."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import as_json, assert_calculator_rule, example, refusal, result, run, step

MOIST = {"soil.dry_resistivity": None}
SIMPLE = {"cable.thermal_network": None}
GROUP = {"layout.cables": "3", "layout.arrangement": "flat", "layout.spacing": "0.4 m"}
VARIANTS = [{}, MOIST, SIMPLE, GROUP]


def cyclic(changes=None, **load):
    return run("cyclic", (changes or {}) | {"load": load})


def test_the_factor_by_hand():
    calc = cyclic(load_factor="75 %")
    mu = 0.225 + 0.39375
    six_hours = as_json(calc)["tables"][0]["rows"][6][-1]  # the response, as in Annex A
    assert step(calc, "mu") == pytest.approx(mu)
    assert result(calc, "uniform_soil_factor") == pytest.approx(
        (six_hours + mu * (1 - six_hours)) ** -0.5
    )
    assert result(calc) == pytest.approx(result(cyclic(loss_load_factor=mu)))
    assert any("Neher and McGrath" in each["reference"] for each in as_json(calc)["steps"])
    assert not calc.warnings


@pytest.mark.parametrize("changes", VARIANTS)
@pytest.mark.parametrize("key", ["load_factor", "loss_load_factor"])
def test_a_factor_of_one_gives_the_continuous_rating(key, changes):
    calc = cyclic(changes, **{key: "100 %"})
    assert result(calc) == pytest.approx(result(calc, "steady_rating"))


@pytest.mark.slow
@given(st.floats(0.25, 1), st.sampled_from(VARIANTS))
def test_it_is_the_day_with_six_hours_at_the_peak(mu, changes):
    day = [math.sqrt((24 * mu - 6) / 18)] * 18 + [1] * 6
    assert result(cyclic(changes, loss_load_factor=mu)) == pytest.approx(
        result(cyclic(changes, hourly=day))
    )


@pytest.mark.slow
@given(st.lists(st.floats(0, 1), min_size=23, max_size=23), st.sampled_from(VARIANTS))
def test_no_day_of_the_same_mean_loss_rates_lower(hours, changes):
    day = [1, *hours]
    mu = sum(load**2 for load in day) / 24
    shapeless = result(cyclic(changes, loss_load_factor=mu))
    assert shapeless <= result(cyclic(changes, hourly=day)) * (1 + 1e-9)


@pytest.mark.parametrize("load", [{"load_factor": "40 %"}, {"loss_load_factor": "0.01"}])
def test_too_low_a_factor_is_raised_to_that_of_six_hours(load):
    calc = cyclic(**load)
    assert result(calc) == pytest.approx(result(cyclic(hourly=[0] * 18 + [1] * 6)))
    assert "raised to 0.25" in " ".join(calc.warnings)
    assert_calculator_rule(calc)


@pytest.mark.parametrize("name", ["cyclic", "crossing", "crossing-detailed"])
def test_each_method_takes_it_as_those_ordinates(name):
    changes = MOIST | {"cable.outer_diameter": "0.109 m" if name == "cyclic" else "40 mm"}
    calc = run(name, changes | {"load": {"load_factor": "0.75"}})
    ordinates = {"loss_ordinates": [1] * 6, "loss_load_factor": "0.61875"}
    assert result(calc) == pytest.approx(result(run(name, changes | {"load": ordinates})))
    assert_calculator_rule(calc)


@pytest.mark.parametrize(
    ("load", "message"),
    [
        ({}, "give loss_ordinates, hourly, file or load_factor"),
        ({"load_factor": "75"}, "at most 1"),
        ({"load_factor": "0"}, "more than 0"),
        ({"load_factor": "0.7", "loss_load_factor": "0.5"}, "exclude each other"),
        ({"load_factor": "0.7", "hourly": [1] * 24}, "exclude each other"),
        ({"load_factor": "0.7", "loss_ordinates": [1] * 6}, "exclude each other"),
        ({"loss_load_factor": "0.7", "hourly": [1] * 24}, "follows from the day's currents"),
    ],
)
def test_bad_factors(load, message):
    assert message in refusal(example("cyclic", {"load": load}))
