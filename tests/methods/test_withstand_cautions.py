"""A withstand that starts from a steady state has the second solutions of that state."""

import pytest
from support import as_json, changed, example, result

from calcreport import calculate

STEADY = example("steady-state", {"operating_current": None, "design_current": None})
DUCT = {"material": "PE", "outer_diameter": "140 mm", "inner_diameter": "119.4 mm"}


def withstand(changes):
    return changed(STEADY, {"method": "withstand", "fault": {"duration": "1 s"}} | changes)


def warnings_with(calc, words):
    return [each for each in as_json(calc)["warnings"] if words in each]


@pytest.mark.slow
def test_finite_elements_check_the_rating_before_the_fault():
    """The standard's formula overrates ducts that touch in trefoil."""
    changes = {"layout.duct": DUCT, "system.bonding": "single-point"}
    by_formulas = calculate(withstand(changes))
    by_elements = calculate(withstand(changes | {"options.ground": "finite-elements"}))
    lower = result(by_elements, "steady_rating")
    assert result(by_formulas, "steady_rating") > 1.01 * lower
    assert warnings_with(by_formulas, f"Finite elements give {lower:.1f}")


def test_a_spacing_near_a_change_of_formula_is_warned_of_as_in_a_rating():
    found = []
    for spacing in ("75.5 mm", "76 mm", "200 mm"):
        changes = {"layout.arrangement": "flat", "layout.spacing": spacing}
        cases = changed(STEADY, changes), withstand(changes)
        in_rating, in_withstand = (bool(warnings_with(calculate(c), "other side")) for c in cases)
        assert in_withstand == in_rating
        found.append(in_withstand)
    assert any(found)
    assert not found[-1]
