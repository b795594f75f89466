"""Ducts that obstruct each other's heat. Expected values are from tests/helpers/ground_field.py."""

from dataclasses import replace

import pytest
import yaml
from ground_field import Layout, as_case, random_layout, rating
from support import ROOT, as_json, changed, refusal, result

from calcreport import calculate
from calcreport.case.loading import load
from calcreport.reading.python_case import source_of

BY_ELEMENTS = {"options.ground": "finite-elements"}
DAY = {"hourly": [0.6] * 8 + [1.0] * 10 + [0.6] * 6}
QUESTIONS = {
    "steady-state": {},
    "cyclic": {"load": DAY},
    "emergency": {"emergency": {"duration": "6 h", "preload": "400 A"}},
    "load-history": {"load": DAY},
    "crossing": {"sources": [{"heat": "20 W/m", "depth": "0.5 m", "angle": "90°"}]},
}


def sample(name, changes=None):
    path = ROOT / "tests" / "regressions" / "ratings" / f"{name}.yaml"
    return changed(yaml.safe_load(path.read_bytes()), changes)


def without_a_note(case):
    """The rating and the warnings, as a row of a batch has them."""
    trace = load(source_of(case)).tried()
    return trace.results[0].known.value, str(list(trace.warnings))


def test_the_field_solution_gives_the_exact_rating_of_a_lone_duct():
    """The standard's formulas are exact for concentric rings far below the surface."""
    layout = Layout(arrangement="single", columns=1, duct=("PE", 0.11, 0.102))
    assert rating(layout) == pytest.approx(without_a_note(as_case(layout))[0], rel=1.5e-3)


@pytest.mark.parametrize("fill", ["air", "water", 0.7])
def test_a_lone_duct_keeps_the_standards_resistances(fill):
    case = as_case(Layout(arrangement="single", columns=1, duct=("PVC", 0.125, 0.11), fill=fill))
    by_elements = without_a_note(changed(case, BY_ELEMENTS))[0]
    assert by_elements == pytest.approx(without_a_note(case)[0], rel=3e-4)


def test_ducts_that_are_made_of_soil_change_nothing():
    with_ducts = without_a_note(sample("ducts-elements-soil-like"))[0]
    without = without_a_note(sample("ducts-elements-soil-like", {"layout.duct": None}))[0]
    assert (with_ducts, without) == pytest.approx((385.4, 385.4), rel=3e-4)


@pytest.mark.parametrize(
    ("name", "by_formula", "by_field"),
    [
        pytest.param("ducts-bank-air", 372.7, 354, marks=pytest.mark.slow),
        ("ducts-touching-trefoil", 876.0, 858),
    ],
)
def test_the_standards_figure_stands_with_the_elements_beside_it(name, by_formula, by_field):
    calc, by_elements = calculate(sample(name)), without_a_note(sample(name, BY_ELEMENTS))
    assert result(calc) == pytest.approx(by_formula, rel=2e-4)
    assert by_elements == (pytest.approx(by_field, rel=2e-3), "[]")
    assert "The ducts lie close together" in calc.warnings[0]
    assert f"Finite elements give {by_elements[0]:.1f} A" in calc.warnings[1]
    assert "The mesh, the heat balance" in str(as_json(calc)["tables"])


@pytest.mark.parametrize("method", QUESTIONS)
def test_every_method_warns_of_ducts_that_touch(method):
    case = sample("ducts-touching-trefoil", {"method": method, **QUESTIONS[method]})
    assert "The ducts lie close together" in without_a_note(case)[1]


def test_ducts_that_are_well_apart_are_not_warned_of():
    assert calculate(sample("ducts-touching-trefoil", {"layout.spacing": "400 mm"})).warnings == []


def test_a_touching_trefoil_with_wire_screens_is_not_warned_of():
    """The standard's factors on T1 and T3 allow for it."""
    cable = {"cores": 1, "conductor": {"material": "Al", "area": "400 mm²"}}
    changes = {"cable": cable, "system.voltage": "33 kV", "layout.duct": None}
    assert "close together" not in without_a_note(sample("ducts-touching-trefoil", changes))[1]


def test_unsheathed_cables_obstruct_each_other_too():
    case = as_case(Layout(insulation=0.018, rows=3, spacing=0.068, soil=0.8))
    case = changed(case, {"cable.sheath_loss_factor": None, "cable.layers[2].thickness": "2.5 mm"})
    del case["cable"]["layers"][1]
    by_formula, warnings = without_a_note(case)
    assert by_formula > 1.02 * without_a_note(changed(case, BY_ELEMENTS))[0]
    assert "The cables lie close together" in warnings


@pytest.mark.parametrize(
    "seed", [pytest.param(n, marks=[pytest.mark.slow] * (n not in (2, 16, 30))) for n in range(40)]
)
def test_no_rating_is_over_the_field_solution_in_silence(seed):
    layout = random_layout(seed)
    case, expected = as_case(layout), rating(layout)
    as_stated, warnings = without_a_note(case)
    assert as_stated <= 1.01 * expected or "may overrate" in warnings
    by_elements = without_a_note(changed(case, BY_ELEMENTS))[0]
    assert by_elements == pytest.approx(expected, rel=0.006 if layout.in_duct > 1 else 0.003)


def test_a_cross_section_that_cannot_be_meshed_is_refused():
    case = as_case(replace(Layout(), spacing=90.0, columns=90))
    assert "cannot mesh this cross-section" in refusal(changed(case, BY_ELEMENTS))
