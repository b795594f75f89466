"""The published values are in tests/audit. Here: laws, hand derivations and loads."""

import math

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import as_json, assert_calculator_rule, example, refusal, result, run, step

DAY = [302, 247, 227, 232, 235, 246, 290, 600, 1000, 950, 940, 910]
DAY += [892, 770, 772, 800, 853, 996, 853, 790, 740, 740, 722, 600]
SIMPLE = {"cable.thermal_network": None}
DUCT = SIMPLE | {
    "layout.duct": {"material": "PE", "outer_diameter": "200 mm", "inner_diameter": "180 mm"}
}
GROUP = {"layout.cables": "3", "layout.arrangement": "flat", "layout.spacing": "0.4 m"}
CIRCUITS = GROUP | {"layout.cables": "6", "layout.circuit_spacing": "3 m"}
ARMOUR = SIMPLE | {"cable.T2": "0.1 K·m/W", "cable.armour_loss_factor": "0.2"}
VARIANTS = [{}, SIMPLE, DUCT, GROUP, CIRCUITS, ARMOUR]


def cyclic(changes=None):
    return run("cyclic", changes)


@pytest.mark.slow
@given(st.floats(0.01, 5000), st.sampled_from(VARIANTS))
def test_a_flat_load_gives_a_factor_of_one(level, changes):
    calc = cyclic(changes | {"load": {"hourly": [level] * 24}, "soil.dry_resistivity": None})
    assert result(calc, "uniform_soil_factor") == pytest.approx(1)
    assert result(calc) == pytest.approx(result(calc, "steady_rating"))


@pytest.mark.slow
@given(st.lists(st.floats(0.1, 1), min_size=24, max_size=24), st.integers(1, 23))
def test_the_factor_lies_between_its_bounds_whenever_the_day_starts(day, shift):
    calc, shifted = (
        cyclic({"load": {"hourly": hours}}) for hours in (day, day[shift:] + day[:shift])
    )
    factor = result(calc, "uniform_soil_factor")
    assert 1 - 1e-12 <= factor <= 1 / math.sqrt(step(calc, "mu")) + 1e-12
    assert result(shifted, "uniform_soil_factor") == pytest.approx(factor)


@pytest.mark.slow
@given(st.sampled_from(VARIANTS), st.floats(1.2, 4), st.floats(0.6, 2))
def test_the_peak_current_is_continuous_where_drying_begins(changes, ratio, depth):
    changes = changes | {
        "soil.dry_resistivity": f"{ratio} K·m/W",
        "layout.depth": f"{depth} m",
        "soil.critical_temperature": None,
    }
    threshold = step(cyclic(changes), "theta_SPK")
    dry, moist = (
        cyclic(changes | {"soil.critical_rise": f"{threshold + d} K"}) for d in (-1e-6, 1e-6)
    )
    assert result(dry, "cyclic_factor") > result(moist, "cyclic_factor")
    assert result(dry) == pytest.approx(result(moist), rel=1e-3)


def test_a_moist_peak_multiplies_the_moist_rating_but_reports_the_lower_steady_one():
    calc = cyclic({"soil.critical_temperature": "56 °C"})
    assert result(calc) == pytest.approx(684.6, rel=1e-3)
    assert result(calc, "steady_rating") == pytest.approx(step(calc, "I_dry"), rel=1e-9)
    assert step(calc, "I_dry") < step(calc, "I_moist")
    assert "in moist soil" in as_json(calc)["conclusions"][0]


@pytest.mark.parametrize(
    "changes", [*VARIANTS, {"load": {"hourly": DAY}}, {"cable.thermal_network.TB": "0"}]
)
def test_each_variant_can_be_keyed_in(changes):
    assert_calculator_rule(cyclic(changes))


def test_the_simple_form_by_hand_and_its_warning():
    calc = cyclic(SIMPLE | {"system.voltage": "132 kV"})
    m, k = result(calc, "uniform_soil_factor"), step(calc, "k")
    assert step(calc, "peak_ratio") == pytest.approx(1 - m**2 * (1 - k) * 0.992)
    assert step(calc, "T_A") + step(calc, "T_B") == pytest.approx(0.835 / 3 + 1.135 * 0.09)
    assert "should not be neglected" in calc.warnings[0]


def test_a_file_gives_what_its_hours_give(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    halves = [
        (f"{k // 2:02}:{30 * (k % 2):02}", DAY[k // 2] * (0.2, 1.4)[k % 2]) for k in range(48)
    ]
    (tmp_path / "day.csv").write_text(
        "Time,Current (A)\n" + "".join(f"{t},{x:.1f}\n" for t, x in halves)
    )
    book = openpyxl.Workbook()
    for row in [("Feeder 7",), (), ("Hour", "Load"), *enumerate(DAY)]:
        book.active.append(row)
    book.save(tmp_path / "day.xlsx")
    expected = result(cyclic({"load": {"hourly": DAY}}))
    for name in ("day.csv", "day.xlsx"):  # the mean of 0.2² and 1.4² is 1
        assert result(cyclic({"load": {"file": name}})) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("load", "message"),
    [
        ({"hourly": DAY[:23]}, "needs 24 values, but has 23"),
        ({"loss_ordinates": [1, 1], "loss_load_factor": 0.5}, "needs 6 values, but has 2"),
        ({"loss_ordinates": [1] * 6}, "loss_load_factor"),
        ({"hourly": [0] * 24}, "every value is zero"),
        ({"hourly": ["1 kA", *DAY[1:]]}, "some values have a unit"),
        ({"hourly": DAY, "file": "short.csv"}, "exclude each other"),
        ({"file": "short.csv"}, "it has 23 readings"),
        ({"file": "../short.csv"}, "inside its own folder"),
        ({"file": "none.csv"}, "no such file"),
    ],
)
def test_bad_loads(load, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "short.csv").write_text("\n".join(map(str, DAY[:23])))
    assert message in refusal(example("cyclic", {"load": load}))


@pytest.mark.parametrize(("resistivity", "is_unsafe"), [("0.6 K·m/W", False), ("1.8 K·m/W", True)])
def test_a_backfill_that_is_worse_than_the_soil_is_said_to_be_unsafe(resistivity, is_unsafe):
    backfill = {"resistivity": resistivity, "width": "0.6 m", "height": "0.5 m"}
    changes = {"soil.dry_resistivity": None, "layout.T4": None, "layout.backfill": backfill}
    warnings = " ".join(run("cyclic", changes).warnings)
    assert "that of uniform soil" in warnings
    assert ("the cyclic factor may be too high" in warnings) == is_unsafe
