"""Any cable, in any layout, in any ground: each feature is tested alone elsewhere, and here together."""

import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, as_json, assert_calculator_rule, changed, example, refusal, result, step

import calcreport
from calcreport.engine.errors import CaseError, key_text
from calcreport.reading.text.yaml_text import parse_yaml

CABLES = parse_yaml((ROOT / "tests" / "datasheets.yaml").read_bytes(), "cables").data
DUCT = {"material": "PE", "outer_diameter": "225 mm", "inner_diameter": "205 mm"}
BANK = {"resistivity": "0.8 K·m/W", "width": "1.6 m", "height": "1 m"}
FORMATIONS = (
    {},
    {"cables": "1"},
    {"cables": "2", "arrangement": "flat", "spacing": "0.3 m"},
    {"arrangement": "trefoil"},
    {"arrangement": "flat"},
    {"arrangement": "flat", "spacing": "0.3 m"},
    {"arrangement": "vertical", "spacing": "0.3 m"},
    {"arrangement": "trefoil", "cables": "6", "circuit_spacing": "0.6 m"},
    {"arrangement": "single", "rows": "2", "columns": "2", "spacing": "0.3 m"},
)
ENCLOSURES = (
    {},
    {"layout.duct": DUCT},
    {"layout.duct": DUCT | {"fill": {"resistivity": "0.9 K·m/W"}}},
    {"layout.duct": DUCT | {"cables": "3"}, "layout.cables": None},
    {"layout.backfill": BANK},
    {"backfill": BANK},
    {"layout.bore": {"diameter": "1.3 m", "resistivity": "0.8 K·m/W"}},
)
GROUNDS = (
    {},
    {"soil.dry_resistivity": "2.5 K·m/W"},
    {"soil.layers": [{"thickness": "0.3 m", "resistivity": "2 K·m/W"}]},
    {"options.ground": "finite-elements"},
)
PLACE = {"depth": "1.2 m", "lateral_offset": "2 m"}
SOURCES = (PLACE | {"heat": "40 W/m"}, PLACE | {"temperature": "70 °C", "outer_diameter": "0.2 m"})
DUTIES = (
    {},
    {"operating_current": "20 A"},
    {"method": "cyclic", "load": example("cyclic")["load"]},
    {"method": "emergency", "emergency": {"duration": "2 h", "preload": "10 A"}},
    {"method": "crossing", "sources": [{"heat": "20 W/m", "depth": "0.2 m"}]},
)


def buried(cable, formation, *changes):
    case = {"calcreport": "1", "method": "steady-state", **CABLES[cable]}
    case |= {"layout": formation | {"depth": "1.5 m"}}
    case |= {"soil": {"resistivity": "1.2 K·m/W", "temperature": "15 °C"}}
    for each in changes:
        case = changed(case, each)
    return case


def worked(case):
    calc = calcreport.calculate(case)
    assert_calculator_rule(calc)
    return calc


def reasons_to_refuse(case):
    """The key and the words of each refusal that the manual's limits allow for this case."""
    layout, soil, method = case["layout"], case["soil"], case["method"]
    if "dry_resistivity" in soil and method == "emergency":
        yield "soil.dry_resistivity", "does not cover drying of the soil"
    elif "dry_resistivity" in soil and "bore" in layout and method != "steady-state":
        yield "soil.dry_resistivity", "does not cover drying in layers or round a bore"
    if method == "emergency":
        yield "soil.layers", "ground in layers with the layered response"
        yield "layout.bore", "a grouted bore with the layered response"
    if layout.get("duct", {}).get("cables"):  # three cables share one duct
        yield "layout.duct.inner_diameter", "cannot hold 3 cables"
        yield "layout.spacing", "there is one duct, and the cables in it touch"
        yield "layout.arrangement", "this is how the cables lie in one duct"
        yield "layout.circuit_spacing", "there is only one circuit across"
    if case["cable"]["cores"] == "1" and case["system"]["frequency"] != "DC":
        if "rows" in layout:
            yield "layout.cables", "must make circuits of three, or one of two"
        elif layout.get("cables") == "2":
            yield "cable", "not covered for eddy currents in a circuit of two cables"
        elif "arrangement" not in layout:
            yield "cable", "not covered for one single-core cable whose sheath carries current"


def bounds_of_the_steady_rating(case, calc):
    """By hand, from Δθ = n·I²·R·T, with the best and the worst R and T that the case could have.

    At best, the only loss is the conductors' d.c. loss, and the only thermal resistance is that of
    one cylinder alone in the best of the soils. At worst, the losses are doubled, all the cables
    lie on top of each other in the worst soil, and each has 1.5 K·m/W inside it and as much again
    in its duct.
    """
    layout, soil = case["layout"], case["soil"]
    limit, data = step(calc, "theta_max"), as_json(calc)
    values = (*data["inputs"], *data["stated"], *data["steps"])
    diameter = max(each["value"] for each in values if re.match("D_e|D_layer", each["symbol"]))
    cores = int(case["cable"].get("loaded_cores", case["cable"]["cores"]))
    resistance = step(calc, "R_0") * (1 + 0.0039 * (limit - 20))
    shape = math.acosh(2 * 1.5 / diameter) / (2 * math.pi)

    is_improved = "backfill" in case or layout.keys() & {"backfill", "bore", "duct"}
    best = shape * (0.8 if is_improved else 1.2)
    count = 4 if "rows" in layout else int(layout.get("cables") or 3)
    worst = count * shape * (2.5 if soil.keys() & {"dry_resistivity", "layers"} else 1.2)
    worst += 3 if "duct" in layout else 1.5
    return [math.sqrt((limit - 15) / (cores * resistance * each)) for each in (2 * worst, best)]


def assert_rated_within_bounds_or_refused_for_a_known_reason(case):
    try:
        calc = worked(case)
    except CaseError as error:
        allowed = list(reasons_to_refuse(case))
        for fault in error.faults:
            place = key_text(fault.path)
            assert any(place == key and words in fault.message for key, words in allowed), fault
        return
    rating = result(calc)
    steady = result(calc, "steady_rating") if "steady_rating" in calc.results else rating
    least, most = bounds_of_the_steady_rating(case, calc)
    assert least < steady < most
    if case["method"] in ("cyclic", "emergency"):  # the peak lasts for hours, and not for ever
        assert rating > steady
    if case["method"] == "crossing":
        assert result(calc, "derating_factor") < 1


one_of = st.sampled_from
BURIED = st.tuples(one_of(sorted(CABLES)), one_of(FORMATIONS), one_of(ENCLOSURES), one_of(GROUNDS))


@pytest.mark.parametrize("count", [6, pytest.param(30, marks=pytest.mark.slow)])
def test_a_case_is_rated_within_physical_bounds_or_refused_for_a_known_reason(count):
    @settings(max_examples=count)
    @given(BURIED, one_of(DUTIES))
    def check(installation, duty):
        assert_rated_within_bounds_or_refused_for_a_known_reason(buried(*installation, duty))

    check()


def test_too_few_cables_for_a_shared_duct_are_refused_by_their_count():
    assert "layout.cables: each duct holds 3" in refusal(
        example("datasheet", {"layout.cables": "1"})
    )


def test_the_cable_that_limits_a_cycle_can_be_traced_though_another_limits_a_steady_load():
    worked(buried("size-alone", FORMATIONS[6], ENCLOSURES[1], GROUNDS[1], DUTIES[2]))


@pytest.mark.slow
@pytest.mark.parametrize("source", SOURCES)
@pytest.mark.parametrize("ground", GROUNDS)
def test_one_cable_alone_is_derated_by_a_source(ground, source):
    alone = buried("three-cores-by-size", {}, ground)
    ratio = result(worked(alone | {"sources": [source]})) / result(worked(alone))
    assert 0.85 < ratio < 0.99
