"""A slip of a unit, or a value left over from another case, is warned of or refused."""

import math
import typing
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from projects import project
from support import as_json, changed, command, example, record_of, refusal, render, run

import calcreport
from calcreport.audit.references import references
from calcreport.cables.description.layer_keys import SIZE_BY_ROLE
from calcreport.cables.description.names import ROLES
from calcreport.case.loading import load
from calcreport.case.registry import built_in_names, load_method
from calcreport.engine.prose import plain
from calcreport.reading.comparisons import doubts_in
from calcreport.reading.keys import Keys
from calcreport.reading.python_case import source_of
from calcreport.reading.text.yaml_text import parse_yaml
from calcreport.reading.values.fields import Count, Measure

FOLDER = Path(__file__).parent / "slips"


def sample(name, changes=None):
    return changed(parse_yaml((FOLDER / f"{name}.yaml").read_bytes(), name).data, changes)


def warnings_of(case):
    """As a row of a batch gets them, with no steps recorded."""
    return [plain(each) for each in load(source_of(case)).tried().warnings]


def among(key, *values):
    return {"solve": {"find": "least", "input": key, "among": list(values)}}


def measures_in(kind, key, seen):
    if isinstance(kind, Measure):
        yield key, kind
    elif not (isinstance(kind, type) and issubclass(kind, Keys)):
        for part in typing.get_args(kind):
            yield from measures_in(part, key, seen)
    elif kind not in seen:
        seen.add(kind)
        for name, field in kind.model_fields.items():
            for part in (field.annotation, *field.metadata):
                yield from measures_in(part, f"{kind.__name__}.{name}", seen)


def test_every_quantity_of_every_method_has_a_usual_range():
    seen = set()
    cases = [load_method(name).case for name in built_in_names()]
    found = [each for case in cases for each in measures_in(case, "", seen)]
    assert len(found) > 150
    lacking = {
        key
        for key, measure in found
        if not isinstance(measure, Count)  # whose bounds are its range
        and not -math.inf < measure.usual[0] < measure.usual[1] < math.inf
    }
    assert lacking <= {"Load.hourly", "LoadRecord.hourly"}  # which are on any scale


def test_every_role_of_layer_has_a_usual_size():
    assert set(SIZE_BY_ROLE) == set(ROLES) - {"laid-up"}  # which has no thickness


@pytest.mark.parametrize(
    ("name", "phrases"),
    [
        ("stale-T4", ["cannot be that of this soil and depth"]),
        ("foil-in", ["0.2 in is outside the usual range"]),
        ("electrical-amps", ["31.5 A is outside", "25 A is outside", "600 mm is outside"]),
        ("fault-40A", ["40 A is outside", "0 °C is outside"]),
        ("soil-minus20", ["Frozen ground is not modelled"]),
    ],
)
def test_a_sample_is_warned_of_in_the_terminal_in_the_note_and_in_a_batch(name, phrases):
    done = command("check", FOLDER / f"{name}.yaml")
    terminal = " ".join((done.out + done.err).split())
    note = render(record_of(calcreport.calculate(sample(name))), ".html").decode()
    for text in (terminal, " ".join(note.split()), " ".join(warnings_of(sample(name)))):
        assert [each for each in phrases if each not in text] == []


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("among-m2", "solve.among[4]: '630 m²' is refused as impossible"),
        ("duct-singular", "layout.depth: '1.2e12 m' is refused as impossible"),
        ("one-cable-in-air", "For one cable, write layout: {cables: 1}"),
    ],
)
def test_a_sample_is_refused_at_its_key(name, message):
    done = command("check", FOLDER / f"{name}.yaml")
    assert done.status == 2 and message in " ".join(done.err.split())


def test_the_advice_for_one_cable_in_air_leads_to_a_rating():
    assert (
        "rating" in calcreport.calculate(sample("one-cable-in-air", {"layout.cables": 1})).results
    )


def test_the_bound_on_a_stale_T4_by_hand():
    # Three cables of 0.16 m, 0.5 m apart and 1.2 m deep, in soil of 1.6 K·m/W.
    least = 1.6 / (2 * math.pi) * (math.acosh(15) + 2 * math.log(math.hypot(0.5, 2.4) / 0.5))
    assert f"at least {least:.2f} K·m/W" in warnings_of(sample("stale-T4"))[0]
    assert warnings_of(sample("stale-T4", {"soil.resistivity": "0.8 K·m/W"})) == []


@settings(max_examples=20)
@given(
    st.sampled_from(["flat", "vertical", "trefoil"]),
    st.sampled_from([None, "0.1 m", "0.4 m"]),
    st.floats(0.8, 8),
    st.floats(0.5, 3),
)
def test_a_derived_T4_is_not_doubted_until_the_soil_changes(formation, spacing, depth, resistivity):
    cable = example("trench")["circuits"][1]["cable"]
    spacing = spacing or ("0.2 m" if formation == "vertical" else None)
    layout = {"cables": 3, "arrangement": formation, "spacing": spacing, "depth": f"{depth} m"}
    case = example("steady-state", {"cable": cable, "layout": layout, "system": None})
    case = changed(case, {"soil.resistivity": f"{resistivity} K·m/W"})
    steps = as_json(calcreport.calculate(case))["steps"]
    derived = [each["value"] for each in steps if each["symbol"] == "T_4"][-1]
    case = changed(case, {"layout.T4": f"{derived} K·m/W"})
    assert "cannot be that of" not in " ".join(warnings_of(case))
    worse = changed(case, {"soil.resistivity": f"{1.3 * resistivity} K·m/W"})
    assert "cannot be that of" in " ".join(warnings_of(worse))


LAYERS = example("withstand")["cable"]["layers"]
SOIL = {"resistivity": "1 K·m/W", "temperature": "30 °C"}
BURIED = {key: example("steady-state")[key] for key in ("system", "layout")} | {"soil": SOIL}
IN_AIR = {"soil": None, "air": {"temperature": "25 °C"}, "layout.depth": None}
DUCT = {"material": "PE", "outer_diameter": "250 mm", "inner_diameter": "125 mm"}
BY_DIAMETER = {"role": "foil", "material": "aluminium", "outer_diameter": "81.1 mm"}
SLIPS = [
    ("tunnel", {"design_current": "2500 mA"}, "2500 mA is far below"),
    ("datasheet", {"design_current": "12 kVA"}, "12 kVA, which is 0.346 A, is far below"),
    ("datasheet", {"design_current": "9000 MVA"}, "is far above"),
    ("trench", {"circuits[2].operating_current": "1200 mA"}, "1200 mA is far below"),
    ("emergency", {"emergency.preload": "1200 mA"}, "1200 mA is far below"),
    ("emergency", {"emergency.max_temperature": "150 °C"}, "more than insulation usually"),
    ("electrical", {"fault.current": "650 A"}, "no more than the load, 700 A"),
    ("electrical", {"fault.current": "650 A", "operating_current": "160 MVA"}, "the load, 700 A"),
    ("electrical", {"fault.earth_current": "63 kA"}, "more than a system can supply"),
    ("electrical", {"sheath_temperature": "100 °C"}, "above the temperature of the conductor"),
    ("withstand", {"fault.current": "400 A"}, "carries in service"),
    ("withstand", {"fault.screen_initial_temperature": "30 °C"}, "too low for a metal round"),
    ("withstand", BURIED | {"fault.conductor_initial_temperature": "20 °C"}, "below the ambient"),
    ("withstand", {"cable.layers[2].material": "PVC"}, "above the usual limit for PVC"),
    ("withstand", {"cable.layers": [*LAYERS[:6], *LAYERS[5:]]}, "is listed twice"),
    ("withstand", {"cable.layers[4].wire_diameter": "0.14 in"}, None),
    ("withstand", {"cable.layers[6]": BY_DIAMETER}, "more than such a layer usually is"),
    ("steady-state", {"cable.layers[5].thickness": "3.5 cm"}, "Was 3.5 mm meant?"),
    ("steady-state", {"cable.layers[2].thermal_resistivity": "3.5 °C·cm/W"}, "3.5 K·m/W meant"),
    ("steady-state", {"cable.sheath_loss_factor": "0.08"}, "bonded at both ends at this spacing"),
    ("steady-state", {"cable.sheath_loss_factor": "0.294"}, None),  # that of CIGRE TB 880
    ("steady-state", {"layout.duct": DUCT}, "thicker wall than ducts have"),
    ("steady-state", {"layout.T4": "15 K·m/W", "soil.resistivity": "0.7 K·m/W"}, "far more than"),
    ("steady-state", IN_AIR | {"layout.T4": "0.1 K·m/W"}, "in still air has at least"),
    ("steady-state", {"soil.temperature": "20 °F"}, "Was 20 °C meant?"),
    ("tunnel", {"cable.T1": "0.0341 K·m/W"}, None),  # a large conductor could leave so little room
    ("tunnel", {"cable.T1": "2.9 K·m/W", "cable.T3": "0.9 K·m/W"}, "cannot be that of this cond"),
    ("tunnel", {"system.voltage": "400 kV"}, None),
    ("tunnel", {"system.voltage": "400 kV", "cable.T1": "0.1 K·m/W"}, "too low for insulation"),
    ("tunnel", {"system.voltage": "400 kV", "cable.dielectric_loss": "0.4 W/m"}, "any insulation"),
    ("cyclic", {"cable.T1": "1.2 K·m/W"}, "The resistances of the thermal network add up"),
    ("cyclic", {"soil.diffusivity": "2e-6 m²/s"}, "outside the range of soils"),
    ("emergency", {"cable.heat_capacities.conductors": "4244 J/(K·m)"}, "does not suit their area"),
    ("emergency", {"cable.heat_capacities.metal_area": "1230 mm²"}, "but each has 630 mm²"),
    ("crossing", {"soil.resistivity": "1.6 K·m/W"}, "cannot be that of this soil"),
    ("crossing", {"soil.temperature": "35 °C"}, "The isolated rating is given as 585 A"),
    ("mutual-crossing", {"soil.resistivity": "1.6 K·m/W"}, "cannot be that of this soil"),
    ("mutual-crossing", {"soil.temperature": "35 °C"}, "The isolated rating is given as 665 A"),
]


@pytest.mark.parametrize(("name", "changes", "phrase"), SLIPS)
def test_inputs_that_overlap_are_compared(name, changes, phrase):
    before = warnings_of(example(name))
    new = " ".join(each for each in warnings_of(example(name, changes)) if each not in before)
    if phrase:
        assert phrase in new and phrase not in " ".join(before)
    else:
        assert new == ""


def test_no_published_example_is_doubted():
    for each in (each for each in references() if "case" in each.entry):
        loaded = load(source_of(each.case))
        assert [value.doubt for value in loaded.givens.values() if value.doubt] == [], each.title
        assert list(doubts_in(loaded.case)) == [], each.title


def test_an_unusual_listed_value_with_no_result_is_refused():
    message = refusal(sample("among-m2", {"solve.among": ["6.3 m²", "800 mm²"]}))
    assert "solve.among[1]: '6.3 m²' is refused" in message


def test_an_unusual_listed_value_that_is_not_chosen_is_warned_of():
    calc = run("steady-state", among("layout.depth", "1 m", "120 m"))
    assert "120 m is outside the usual range" in calc.warnings[-1]


def test_a_listed_value_with_no_result_is_not_said_to_fail():
    calc = run("tunnel", among("layout.spacing", "0.4 m", "4 m"))  # which the tunnel cannot hold
    data = as_json(calc)
    assert [each["passed"] for each in data["solve"]["among"]] == [True, None]
    assert "does not pass" not in " ".join(data["conclusions"])
    assert "it is not known whether the case passes there" in calc.warnings[-1]


def test_a_scenario_with_no_result_is_not_said_to_fail():
    part = {
        "method": "custom",
        "inputs": {"gap": "1"},
        "steps": [{"name": "y", "formula": "1 / abs(x - gap)"}],
        "checks": [{"condition": "y <= 2"}],
    } | among("x", "1", "2", "3")
    scenarios = [{"name": name, "set": {"gap": gap}} for name, gap in (("A", "1"), ("B", "2"))]
    calc = calcreport.calculate(project(part, common={}, scenarios=scenarios))
    assert "The value chosen, 2, has no result in B." in " ".join(calc.warnings)


def test_an_end_of_a_tolerance_with_no_result_is_not_said_to_fail():
    study = as_json(run("tunnel", {"layout.spacing": "0.366 ± 0.3 m"}))["tolerances"]
    assert [each["passed"] for each in study["checks"]] == [None]
