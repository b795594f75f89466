"""Two spellings of one installation resolve to one object, and give the same results."""

import pytest
from questions import CABLE_METHODS, TREFOIL, as_a_list, asked, loaded, outcome
from support import changed, slow_except

_BACKFILL = {"resistivity": "0.8 K·m/W", "width": "0.9 m", "height": "0.5 m"}
_SIX = {"layout.cables": 6, "layout.circuit_spacing": "0.4 m"}
_OF_ONE_CIRCUIT = [each for each in CABLE_METHODS if each != "mutual-crossing"]
_BURIED = [each for each in _OF_ONE_CIRCUIT if each != "tunnel"]
_LAYOUTS = {
    "trefoil": {},
    "vertical": {"layout.arrangement": "vertical", "layout.spacing": "0.2 m"},
}


def question(case, method):
    """The spelling sets the default response of an emergency, so that is stated."""
    case = asked(case, method)
    return changed(case, {"emergency.response": "two-loop"}) if method == "emergency" else case


def installation(case, method="steady-state"):
    return loaded(question(case, method)).case.installation


def assert_alike(first, second, method):
    assert installation(first, method) == installation(second, method)
    expected, found = (outcome(question(each, method)) for each in (first, second))
    # A list numbers the results of its circuits, and has a few results fewer.
    found = {name.removesuffix("_1"): value for name, value in found.items()}
    names = expected.keys() & found.keys()
    assert next(iter(expected)) in names
    assert {n: found[n] for n in names} == pytest.approx({n: expected[n] for n in names}, rel=2e-5)


@pytest.mark.parametrize("layout", slow_except(_LAYOUTS, "trefoil"))
@pytest.mark.parametrize("method", _OF_ONE_CIRCUIT)
def test_a_layout_is_a_list_of_one_circuit(method, layout):
    case = changed(TREFOIL, _LAYOUTS[layout])
    assert_alike(case, as_a_list(case), method)


@pytest.mark.parametrize("method", slow_except(_BURIED, "steady-state", "cyclic"))
def test_a_backfill_is_the_same_under_either_key(method):
    in_layout, on_top = (changed(TREFOIL, {k: _BACKFILL}) for k in ("layout.backfill", "backfill"))
    assert_alike(in_layout, on_top, method)


@pytest.mark.parametrize("change", [{"layout.depth": "1.3 m"}, {"backfill": _BACKFILL}, _SIX])
def test_unlike_installations_are_not_equal(change):
    assert installation(changed(TREFOIL, change)) != installation(TREFOIL)


def test_the_key_of_a_backfill_in_drying_soil_sets_only_the_default_model():
    drying = changed(TREFOIL, {"soil.dry_resistivity": "2.5 K·m/W"})
    in_layout, on_top = (changed(drying, {k: _BACKFILL}) for k in ("layout.backfill", "backfill"))
    by_elements = changed(in_layout, {"options.ground": "finite-elements"})
    assert installation(on_top) == installation(by_elements) != installation(in_layout)


def test_a_list_couples_like_circuits_only_where_their_sheaths_carry_current():
    bonded = changed(TREFOIL, _SIX)
    assert installation(as_a_list(bonded)).coupled and not installation(bonded).coupled
    open_ended = changed(bonded, {"system.bonding": "single-point"})
    assert installation(as_a_list(open_ended)).coupled == []
