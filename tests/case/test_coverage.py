"""The manual's table of coverage, cell by cell, with a real case for each feature and method."""

import runpy
from functools import cache

import pytest
from questions import (
    CABLE_METHODS,
    CROSSING_SOURCE,
    TREFOIL,
    TUNNEL,
    as_a_list,
    asked,
    loaded,
    outcome,
)
from support import ROOT, changed, example, refusal

import calcreport
from calcreport.case import features
from calcreport.engine.prose import listed

_BACKFILL = {"resistivity": "0.8 K·m/W", "width": "0.6 m", "height": "0.5 m"}
_LAYERS = {"soil.layers": [{"thickness": "0.2 m", "resistivity": "2 K·m/W"}]}
_DRYING = {"soil.dry_resistivity": "2.5 K·m/W", "soil.critical_temperature": "35 °C"}
_SOURCE = {"depth": "1.2 m", "lateral_offset": "1 m", "outer_diameter": "0.2 m", "angle": "0 °"}
_HEAT = _SOURCE | {"heat": "30 W/m"}
_SIX = {"layout.cables": 6, "layout.circuit_spacing": "0.4 m"}
_FLAT = {"layout.arrangement": "flat", "layout.spacing": "0.3 m"}
_PAIR = _FLAT | {"layout.cables": 2}
_BORE = {"diameter": "0.3 m", "resistivity": "0.7 K·m/W"}
_CONSTRUCTION = [
    {"role": "insulation", "material": "XLPE", "thickness": "8 mm"},
    {"role": "sheath", "material": "lead", "thickness": "2 mm"},
    {"role": "oversheath", "material": "PE", "thickness": "3 mm"},
]
_DUCT = {"material": "PE", "inner_diameter": "100 mm", "outer_diameter": "110 mm"}
_BY_PARAMETERS = {
    "cores": 1,
    "conductor": {"material": "copper", "area": "630 mm²", "diameter": "30.3 mm"},
    "max_temperature": "90 °C",
    "outer_diameter": "75.5 mm",
    "ac_resistance": "0.0393 Ω/km",
    "dielectric_loss": "0.46 W/m",
    "sheath_loss_factor": 0.25,
    "T1": "0.458 K·m/W",
    "T3": "0.0835 K·m/W",
    "heat_capacities": {
        "conductors": "2170 J/(K·m)",
        "insulation": "6700 J/(K·m)",
        "sheath": "425 J/(K·m)",
        "oversheath": "1900 J/(K·m)",
        "diameter_under_sheath": "66.9 mm",
        "diameter_under_oversheath": "68.5 mm",
    },
}


def _circuit(**layout):
    return {"layout": TREFOIL["layout"] | layout}


_BESIDE = {"layout": None, "circuits": [_circuit(), _circuit(lateral_offset="0.6 m")]}
_ABOVE = {"system": TREFOIL["system"], "cable": TREFOIL["cable"], **_circuit(depth="0.5 m")}
# These are not given a second circuit to cross.
_AS_TYPED = ("ONE_CIRCUIT", "CROSSING_CIRCUITS", "OPERATING_CURRENT")

# For each feature: the keys that give it to a buried trefoil, and any that it needs beneath it.
SAMPLES = {
    "GROUND": ({"soil.resistivity": "2 K·m/W"}, {}),
    "AIR": ({"soil": None, "layout.depth": None, "air": {"temperature": "30 °C"}}, {}),
    "TUNNEL": ({"tunnel": TUNNEL | {"length": "2 km"}, "layout.depth": None}, {}),
    "DUCTS": ({"layout.duct": _DUCT}, {}),
    "BACKFILL": ({"layout.backfill": _BACKFILL}, {}),
    "SHARED_BACKFILL": ({"backfill": _BACKFILL | {"depth": "1.2 m"}}, {}),
    "OUTSIDE_BACKFILL": (
        {"backfill.width": "0.3 m"},
        _FLAT | {"backfill": _BACKFILL | {"width": "1.2 m"}},
    ),
    "BORE": ({"layout.bore": _BORE}, {}),
    "LAYERS": (_LAYERS, {}),
    "DRYING": (_DRYING, {}),
    "DRYING_IN_LAYERS": (_DRYING, _LAYERS),
    "SEASONS": ({"soil.seasons": {"amplitude": "8 K", "warmest_day": 200}}, {}),
    "GIVEN_T4": ({"layout.T4": "2.6 K·m/W"}, {}),
    "SOURCES": ({"sources": [_HEAT]}, {}),
    "HELD_SOURCES": ({"sources": [_SOURCE | {"temperature": "60 °C"}]}, {}),
    "CYCLIC_SOURCES": ({"sources[1].loss_load_factor": 0.5}, {"sources": [_HEAT]}),
    "CROSSING_SOURCES": ({"sources": [CROSSING_SOURCE | {"heat": "40 W/m"}]}, {}),
    "ONE_CIRCUIT": ({"cable.conductor.area": "400 mm²"}, {}),
    "SEVERAL_CIRCUITS": (_BESIDE, {"system.bonding": "single-point"}),
    "CROSSING_CIRCUITS": ({"angle": "45 °"}, {"layout": None, "circuits": [_circuit(), _ABOVE]}),
    "LIKE_CIRCUITS": (_SIX, {}),
    "ROWS": ({"layout.cables": 6, "layout.rows": 2, "layout.row_spacing": "0.4 m"}, {}),
    "PARALLEL_CABLES": ({"layout.cables_per_phase": 2, "layout.phase_order": "RST RST"}, _SIX),
    "INDUCTION": ({"layout.phase_order": "RST TSR"}, _SIX),
    "DIRECT_CURRENT": (
        {"system": {"voltage": "33 kV", "frequency": "DC"}},
        _PAIR | {"cable.layers": _CONSTRUCTION},
    ),
    "SINGLE_PHASE": (_PAIR, {}),
    "PARAMETERS": ({"cable": _BY_PARAMETERS}, {}),
    "DESIGN_CURRENT": ({"design_current": "300 A"}, {}),
    "OPERATING_CURRENT": ({"operating_current": "300 A"}, {}),
    "LOADED_CIRCUITS": (
        {"circuits[1].operating_current": "300 A"},
        {"system.bonding": "single-point"} | _BESIDE,
    ),
}

_OUTSIDE, _AROUND = SAMPLES["OUTSIDE_BACKFILL"]
_TWO_LOOPS = {"emergency": {"duration": "2 h", "preload": "100 A", "response": "two-loop"}}
_CASED = _BORE | {"casing": {"material": "steel", "outer_diameter": "0.32 m"}}
FOR_ONE_METHOD = {
    # Within the method's limit
    ("INDUCTION", "tunnel"): (_BESIDE, {}),
    ("OUTSIDE_BACKFILL", "emergency"): (_OUTSIDE, _AROUND | _TWO_LOOPS),
    # In the only form that the method takes, or in which it has an effect
    ("ROWS", "electrical"): ({"layout.rows": 1, "layout.columns": 3}, _FLAT),
    ("BORE", "electrical"): ({"layout.bore": _CASED}, {}),
    ("TUNNEL", "withstand"): ({"tunnel": TUNNEL, "soil": TREFOIL["soil"]}, {"soil": None}),
    ("OPERATING_CURRENT", "mutual-crossing"): (
        SAMPLES["OPERATING_CURRENT"][0],
        SAMPLES["CROSSING_CIRCUITS"][1],
    ),
}


@cache
def manual():
    """The cell of each feature and method, as the page prints it."""
    page = runpy.run_path(str(ROOT / "docs" / "generate.py"))["coverage_page"]()
    lines = (line for line in page.split("\n## ")[0].splitlines() if line.startswith("|"))
    heading, _, *rows = ([c.strip(" `*") for c in line.split("|")[1:-1]] for line in lines)
    return {row[0].lower(): dict(zip(heading[1:], row[1:], strict=True)) for row in rows}


def cell(feature, method):
    return manual()[feature.words.lower()][method]


def sample(name, method, *, has_feature=True):
    own, beneath = FOR_ONE_METHOD.get((name, method), SAMPLES[name])
    if name == "LOADED_CIRCUITS" and cell(features.SEVERAL_CIRCUITS, method) == "no":
        beneath = {"layout": None, "circuits": [_circuit()]}
    case = changed(changed(TREFOIL, beneath), own if has_feature else {})
    case = {key: value for key, value in case.items() if value is not None}
    if method == "mutual-crossing" and name not in _AS_TYPED:
        case = case if "circuits" in case else as_a_list(case)
        case["circuits"] = [*case["circuits"], _ABOVE]
    return asked(case, method)


def test_the_table_has_a_sample_of_every_feature_and_a_question_for_every_method():
    assert [getattr(features, name).words.lower() for name in SAMPLES] == list(manual())
    assert all(row.keys() == set(CABLE_METHODS) for row in manual().values())


def cells(*wanted, quick=None):
    return [
        pytest.param(name, method, marks=() if quick in (None, method) else pytest.mark.slow)
        for name in SAMPLES
        for method in CABLE_METHODS
        if cell(getattr(features, name), method) in wanted
    ]


@pytest.mark.parametrize(("name", "method"), cells("no"))
def test_a_feature_that_is_not_covered_is_refused_with_the_methods_that_cover_it(name, method):
    case, feature = sample(name, method), getattr(features, name)
    if (name, method) == ("GROUND", "tunnel"):
        del case["tunnel"]
    with pytest.raises(calcreport.CaseError) as caught:
        loaded(case)
    refusals = ["tunnel: this key is missing"] if name == "GROUND" else []
    for each in (feature, *feature.arises_from):
        others = listed([m for m in sorted(CABLE_METHODS) if cell(each, m) in ("yes", "limited")])
        refusals.append(f"{method} does not cover {each.words}. That is covered by {others}")
    assert any(each in str(caught.value) for each in refusals), caught.value


@pytest.mark.parametrize(("name", "method"), cells("yes", "limited", quick="cyclic"))
def test_a_feature_that_is_covered_changes_the_outcome(name, method):
    case, without = sample(name, method), sample(name, method, has_feature=False)
    assert outcome(case) != pytest.approx(outcome(without))


@pytest.mark.parametrize(("name", "method"), cells("no effect", quick="electrical"))
def test_a_feature_with_no_effect_leaves_the_outcome_as_it_is(name, method):
    case, without = sample(name, method), sample(name, method, has_feature=False)
    assert case != without
    assert outcome(case) == pytest.approx(outcome(without))


def test_a_case_in_air_is_not_also_asked_for_its_soil():
    case = example("cyclic", {"soil": None, "air.temperature": "25 °C"})
    assert refusal(case).splitlines() == [
        "air: the method cyclic does not cover cables in air. That is covered by steady-state and "
        "withstand"
    ]
