"""One installation has one continuous rating, and a change of model never hides behind a result."""

import re
from pathlib import Path

import numpy as np
import pytest
from cyclic_field import surface_rises
from support import assert_calculator_rule, changed

import calcreport
from calcreport.case.loading import load
from calcreport.case.registry import load_method
from calcreport.engine.prose import plain
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.reading.python_case import source_of
from calcreport.reading.text.yaml_text import parse_yaml

FOLDER = Path(__file__).parent / "seams"
TREFOIL = {
    "calcreport": 1,
    "method": "steady-state",
    "system": {"voltage": "33 kV", "frequency": "50 Hz", "bonding": "both-ends"},
    "cable": {"cores": 1, "conductor": {"material": "copper", "area": "630 mm²"}},
    "layout": {"cables": 3, "arrangement": "trefoil", "depth": "1.2 m"},
    "soil": {"resistivity": "1.2 K·m/W", "temperature": "20 °C"},
}
IN_BACKFILL = {
    "calcreport": 1,
    "method": "steady-state",
    "cable": {
        "cores": 1,
        "conductor": {"material": "copper", "area": "500 mm²"},
        "outer_diameter": "80 mm",
        "max_temperature": "90 °C",
        "ac_resistance": "0.05 Ω/km",
        "sheath_loss_factor": 0,
        "armour_loss_factor": 0,
        "dielectric_loss": "0 W/m",
        "T1": "0.3 K·m/W",
        "T2": "0 K·m/W",
        "T3": "0.05 K·m/W",
    },
    "layout": {
        "cables": 1,
        "depth": "1 m",
        "backfill": {"resistivity": "0.8 K·m/W", "width": "0.4 m", "height": "0.4 m"},
    },
    "soil": {
        "resistivity": "1.2 K·m/W",
        "temperature": "20 °C",
        "diffusivity": "0.4e-6 m²/s",
        "dry_resistivity": "3 K·m/W",
        "critical_rise": "25 K",
    },
    "options": {"ground": "finite-elements"},
}
SHIFT = [0] * 8 + [100] * 8 + [0] * 8
PIPE = [{"heat": "40 W/m", "depth": "0.5 m"}]


def sample(name, changes=None):
    return changed(parse_yaml((FOLDER / f"{name}.yaml").read_bytes(), name).data, changes)


def without(case, *keys):
    return {key: value for key, value in case.items() if key not in keys}


def cyclic(case, day):
    return case | {"method": "cyclic", "load": {"hourly": day}}


def trace_of(data, **settings):
    sheet = Worksheet(**{"recording": False} | settings)
    case = load(source_of(data)).case
    load_method(data["method"]).calculate(sheet, case)
    return sheet.trace


def results_of(case):
    return {each.name: each.known.value for each in trace_of(case).results}


def figures_in(case, kind):
    """The currents that each caution of a kind names."""
    texts = [plain(each.text) for each in trace_of(case).cautions if each.kind == kind]
    return [[float(n) for n in re.findall(r"([\d.]+)\sA\b", text)] for text in texts]


def printed(*cases):
    return [pytest.approx([results_of(case)["rating"] for case in cases], rel=6e-4)]


# One continuous rating


@pytest.mark.parametrize(
    "question",
    [
        {"method": "cyclic", "load": {"load_factor": "60 %"}},
        {"method": "crossing", "sources": PIPE},
        {"method": "emergency", "emergency": {"duration": "2 h", "preload": "300 A"}},
    ],
    ids=lambda question: question["method"],
)
def test_sheath_losses_of_another_current_do_not_change_the_continuous_rating(question):
    found = results_of(TREFOIL | question)["steady_rating"]
    assert found == pytest.approx(results_of(TREFOIL)["rating"], rel=1e-6)


def test_a_constant_cycle_gives_the_rating_with_the_dry_zone_by_elements():
    found = results_of(cyclic(IN_BACKFILL, [100] * 24))
    assert found["rating"] == pytest.approx(results_of(IN_BACKFILL)["rating"], rel=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize(
    "question",
    [{"method": "cyclic", "load": {"hourly": SHIFT}}, {"method": "crossing", "sources": PIPE}],
    ids=lambda question: question["method"],
)
def test_a_checker_can_follow_the_note_with_a_dry_zone_by_elements(question):
    assert_calculator_rule(calcreport.calculate(IN_BACKFILL | question))


def test_in_uniform_soil_the_equivalent_dry_ratio_gives_the_standards_peak():
    """By Kirchhoff's transform the standard's two zones are exact there, so v′ must be v."""
    uniform = cyclic(IN_BACKFILL | {"layout": without(IN_BACKFILL["layout"], "backfill")}, SHIFT)
    standard = results_of(without(uniform, "options"))["rating"]
    assert results_of(uniform)["rating"] == pytest.approx(standard, rel=2e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("backfill", "side", "dry", "critical"),
    [(0.8, 0.4, 3, 25), (0.5, 0.6, 3, 15), (1.2, 0.25, 2.5, 20)],
)
def test_the_peak_with_a_dry_zone_is_safe_by_a_separate_solution(backfill, side, dry, critical):
    case = changed(
        IN_BACKFILL,
        {"layout.backfill.resistivity": f"{backfill} K·m/W"}
        | {"layout.backfill.width": f"{side} m", "layout.backfill.height": f"{side} m"}
        | {"soil.dry_resistivity": f"{dry} K·m/W", "soil.critical_rise": f"{critical} K"},
    )

    def hottest(day):
        losses = 5e-5 * (results_of(cyclic(case, day))["rating"] * np.array(day) / 100) ** 2
        ground = {"backfill": backfill, "soil": 1.2, "dry": dry, "critical": critical}
        rises = surface_rises(losses, diameter=0.08, depth=1, side=side, diffusivity=4e-7, **ground)
        return 20 + (rises + 0.35 * np.repeat(losses, len(rises) // 24)).max()

    assert hottest([100] * 24) == pytest.approx(90, abs=1.5)  # the error of its coarse grid
    assert 80 < hottest(SHIFT) < 90


@pytest.mark.slow
def test_the_sample_has_the_continuous_rating_of_steady_state():
    case = sample("check-without-drying")
    steady = results_of(without(case, "load") | {"method": "steady-state"})["rating"]
    assert results_of(case)["steady_rating"] == pytest.approx(steady, rel=1e-6)
    assert steady == pytest.approx(204.3, abs=0.05)


def test_the_check_by_elements_works_the_drying_that_it_reports():
    case = cyclic(IN_BACKFILL, SHIFT)
    said = " ".join(trace_of(without(case, "options"), recording=True).conclusions)
    figure = re.search(r"finite elements give \D*([\d.]+)", said)[1]
    assert float(figure) == pytest.approx(results_of(case)["rating"], rel=6e-4)
    assert results_of(case)["steady_rating"] == pytest.approx(results_of(IN_BACKFILL)["rating"])


def test_a_crossing_lets_the_backfill_dry_and_gives_both_ratings():
    case = IN_BACKFILL | {"method": "crossing", "sources": PIPE}
    found = results_of(case)
    assert found["isolated_rating"] < 0.95 * found["steady_rating"]
    both = [found["isolated_rating"], results_of(IN_BACKFILL)["rating"]]
    assert figures_in(case, "crossing-dries-backfill") == [pytest.approx(both, rel=6e-4)]


# A change of model


def test_heat_that_raises_an_emergency_rating_is_warned_of_with_both_figures():
    case = sample("heat-raises-emergency")
    assert figures_in(case, "model-raises-rating") == printed(case, without(case, "sources"))


def test_under_one_stated_model_heat_lowers_the_rating_with_no_such_warning():
    case = sample("heat-raises-emergency", {"emergency.response": "layered"})
    assert results_of(case)["rating"] < results_of(without(case, "sources"))["rating"]
    assert not figures_in(case, "model-raises-rating")


def test_heat_that_lowers_an_emergency_rating_gets_no_such_warning():
    case = sample("heat-raises-emergency")
    case["sources"] = [{"heat": "90 W/m", "depth": "1.2 m", "lateral_offset": "0.6 m"}]
    assert not figures_in(case, "model-raises-rating")


def test_a_second_like_circuit_that_raises_an_emergency_rating_is_warned_of():
    alone = without(sample("heat-raises-emergency"), "sources")
    case = changed(alone, {"layout.cables": 6, "layout.circuit_spacing": "4 m"})
    assert figures_in(case, "model-raises-rating") == printed(case, alone)


def test_a_list_of_one_circuit_names_its_model_and_gives_both_figures():
    alone = without(sample("heat-raises-emergency"), "sources")
    case = without(alone, "layout") | {"circuits": [{"layout": alone["layout"]}]}
    assert figures_in(case, "model-raises-rating") == printed(case, alone)
    said = list(trace_of(case, recording=True).conclusions)
    assert "The layered response is used because the case lists its circuit." in said


def test_a_top_level_backfill_names_its_model_and_gives_both_figures():
    in_layout = without(IN_BACKFILL, "options")
    layout = without(in_layout["layout"], "backfill")
    case = in_layout | {"layout": layout, "backfill": in_layout["layout"]["backfill"]}
    assert figures_in(case, "backfill-selects-elements") == printed(case, in_layout)
    said = " ".join(trace_of(case, recording=True).conclusions)
    assert "by finite elements, because the case has a top-level backfill" in said


@pytest.mark.slow
def test_drying_that_selects_finite_elements_and_raises_a_rating_is_warned_of():
    backfill = {"resistivity": "0.7 K·m/W", "width": "1.3 m", "height": "0.5 m"}
    flat = {"layout.arrangement": "flat", "layout.spacing": "0.2 m"}
    moist = changed(TREFOIL, flat | {"system.bonding": "single-point"}) | {"backfill": backfill}
    drying = {"soil.dry_resistivity": "2.5 K·m/W", "soil.critical_temperature": "65 °C"}
    case = changed(moist, drying)
    assert figures_in(case, "model-raises-rating") == printed(case, moist)


def test_drying_that_selects_the_detailed_crossing_and_raises_a_rating_is_warned_of():
    moist = TREFOIL | {"method": "crossing", "sources": [{"heat": "60 W/m", "depth": "1 m"}]}
    moist["cable"] = {"cores": 1, "conductor": {"material": "aluminium", "area": "95 mm²"}}
    drying = {"soil.dry_resistivity": "2.5 K·m/W", "soil.critical_temperature": "89 °C"}
    case = changed(moist, drying)
    assert figures_in(case, "model-raises-rating") == printed(case, moist)


# Cautions


def test_a_warning_gives_a_scale_factor_as_a_ratio():
    warnings = list(map(plain, trace_of(sample("scale-factor-in-amps")).warnings))
    assert any("give 1.305 in place of 1.319." in each for each in warnings)
    assert not any(re.search(r"\b1\.\d+\sA\b", each) for each in warnings)


@pytest.mark.parametrize(
    "question",
    [
        {"method": "cyclic", "load": {"hourly": SHIFT}},
        {"method": "load-history", "load": {"hourly": SHIFT}},
        {"method": "crossing", "sources": PIPE},
        {"method": "emergency", "emergency": {"duration": "2 h", "preload": "300 A"}},
        {"method": "emergency", "emergency": {"duration": "0.9 h", "preload": "700 A"}},
    ],
    ids=lambda question: question["method"],
)
def test_the_cautions_do_not_depend_on_recording(question):
    row = trace_of(TREFOIL | question, cross_check=True).cautions
    assert "drying-not-modelled" in {each.kind for each in row}
    assert row == trace_of(TREFOIL | question, recording=True).cautions


def test_a_row_says_that_it_skipped_the_layered_response():
    case = without(sample("heat-raises-emergency"), "sources")
    assert trace_of(case).skipped == ["the check by the layered response"]
