"""A part gives what the same case gives alone, which is each expected value here."""

import shutil
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from projects import (
    CABLE,
    COMMON,
    DEEP,
    RACK,
    SEASONS,
    SOLVE,
    TREFOIL,
    TRENCH,
    alone,
    project,
    results_alone,
    results_of_parts,
    write,
)
from pytest import approx
from support import (
    EXAMPLES,
    ROOT,
    as_json,
    changed,
    example,
    example_path,
    record_of,
    refusal,
    result,
)

import calcreport
from calcreport.case import registry
from calcreport.reading.text.yaml_text import parse_yaml

SINGLES = [name for name in EXAMPLES if name != "project"]


def assert_as_alone(case, *expected):
    found = list(results_of_parts(case).values())
    assert found == [approx(results_alone(each), rel=1e-12) for each in expected]


@pytest.mark.slow
def test_every_example_gives_in_a_project_what_it_gives_alone():
    for name in SINGLES:
        shutil.copy(example_path(name), ".")
    shutil.copy(example_path(name).with_name("solar-farm.csv"), ".")
    parts = ({"name": name, "file": f"{name}.yaml"} for name in SINGLES)
    found = as_json(calcreport.calculate(project(*parts, common=None)))
    for name, part in zip(SINGLES, found["parts"], strict=True):
        expected = as_json(calcreport.calculate(example_path(name)))
        for key in ("method", "results", "checks", "warnings"):
            assert part[key] == expected[key], (name, key)
        steps = [each for each in found["steps"] if each["part"] == name]
        if "units" in example(name).get("report", {}):  # which in a project are the project's
            data = parse_yaml(example_path(name).read_bytes(), name).data
            expected = as_json(calcreport.calculate(data | {"report": None}))
        assert steps == [{"part": name} | each for each in expected["steps"]]


def test_the_example_gives_each_part_in_each_season():
    expected = []
    for part in example("project")["parts"]:
        for soil, air in (("20 °C", "35 °C"), ("10 °C", "10 °C")):
            if "air" in part:
                expected.append(alone(part, soil=None, air={"temperature": air}))
            else:
                expected.append(changed(alone(part), {"soil.temperature": soil}))
    assert_as_alone(example("project"), *expected)


@settings(max_examples=10)
@given(st.lists(st.sampled_from(["common", "part", "scenario"]), min_size=2, max_size=2))
def test_it_does_not_matter_where_a_value_is_written(places):
    wanted = {"soil.resistivity": "1.7 K·m/W", "layout.depth": "2 m"}
    case = project(
        changed(TRENCH, {"layout": TREFOIL}),
        DEEP,
        common=changed(COMMON, {"layout.depth": "5 m"}),
        scenarios=[{"name": "Only", "set": {}}],
    )
    case["parts"][1] = case["parts"][0] | {"name": "Other"}
    for place, (key, value) in zip(places, wanted.items(), strict=True):
        if place == "scenario":
            case["scenarios"][0]["set"][key] = value
        else:
            case = changed(case, {f"{'common' if place == 'common' else 'parts[1]'}.{key}": value})
    expected = results_alone(changed(alone(TRENCH), wanted))
    assert results_of_parts(case)["Trench", "Only"] == approx(expected)


def test_a_group_is_filled_key_by_key_but_a_cable_is_never_mixed():
    by_parameters = example("trench")["circuits"][1]["cable"]
    own = DEEP | {"soil": {"resistivity": "2 K·m/W"}, "cable": by_parameters}
    soil = {"resistivity": "2 K·m/W", "temperature": "20 °C"}
    assert_as_alone(project(TRENCH, own), alone(TRENCH), alone(own, soil=soil))
    half = DEEP | {"cable": {"max_temperature": "70 °C"}}
    assert "parts[2].cable.cores: in the part 'Deep'" in refusal(project(TRENCH, half))


def test_a_blank_does_without_a_common_key():
    common = changed(COMMON, {"soil.dry_resistivity": "2.5 K·m/W"})
    moist = DEEP | {"soil": {"dry_resistivity": None}, "design_current": None}
    case = project(TRENCH, moist, common=common)
    assert_as_alone(case, alone(TRENCH, soil=common["soil"]), alone(DEEP))
    assert len(calcreport.calculate(case).checks) == 1


def test_a_part_takes_no_key_that_its_own_exclude():
    sources = [{"heat": "30 W/m", "depth": "1 m", "lateral_offset": "1 m"}]
    common = COMMON | {"sources": sources, "layout": TREFOIL | {"depth": "1 m"}}
    circuits = [{"layout": TRENCH["layout"], "design_current": "500 A"}]
    listed = {"name": "Listed", "method": "steady-state", "circuits": circuits}
    assert_as_alone(
        project(
            {"method": "steady-state"},
            RACK,
            listed,
            example("custom", {"document": None}),
            common=common,
        ),
        alone(TRENCH, sources=sources),
        alone(RACK, soil=None),
        alone(listed, sources=sources, design_current=None),
        example("custom"),
    )


def test_with_soil_and_air_in_common_the_depth_decides_and_the_note_says_so():
    bare = changed(RACK, {"name": "Rack"})
    del bare["air"]
    case = project(TRENCH, bare, common=COMMON | {"air": RACK["air"]})
    assert_as_alone(case, alone(TRENCH), alone(RACK, soil=None))
    assert calcreport.calculate(case).warnings[0].startswith("Rack: It has no depth")
    assert calcreport.calculate(changed(case, {"parts[2].air": {}})).warnings == []
    assert "give soil or air" in refusal(changed(case, {"common.soil": None}))


@pytest.mark.slow
def test_circuits_that_cross_each_take_the_common_cable_and_its_changes():
    layouts = [TREFOIL | {"depth": depth} for depth in ("1 m", "1.6 m")]
    part = {"method": "mutual-crossing", "circuits": [{"layout": each} for each in layouts]}
    common = {key: COMMON[key] for key in ("system", "cable", "soil")}
    cooler = [{"name": "Cool", "set": {"cable.max_temperature": "70 °C"}}]
    own = {"system": COMMON["system"], "cable": CABLE | {"max_temperature": "70 °C"}}
    circuits = [own | each for each in part["circuits"]]
    expected = alone(part, circuits=circuits, system=None, cable=None, design_current=None)
    case = project(part, common=common, scenarios=cooler)
    assert_as_alone(case, expected)
    ratings = results_alone(expected)
    assert result(calcreport.calculate(case)) == min(ratings["rating_1"], ratings["rating_2"])


def test_a_custom_part_takes_the_inputs_that_it_names_in_their_own_letter_case():
    common = {"method": "custom", "inputs": {"t": "2 s", "T": "5 s", "v": "3 m/s"}}
    first = {"inputs": {"T": "7 s"}, "steps": [{"name": "v", "formula": "t/T"}]}
    second = {"steps": [{"name": "x", "formula": "v*T"}]}
    scenarios = [{"name": "A"}, {"name": "B", "set": {"t": "14 s"}}]
    found = results_of_parts(project(first, second, common=common, scenarios=scenarios))
    assert list(found.values()) == [{"v": approx(2 / 7)}, {"v": 2}, {"x": 15}, {"x": 15}]


def test_a_common_spacing_is_not_guessed_to_suit_another_formation():
    common = COMMON | {"layout": {"cables": "3", "arrangement": "flat", "spacing": "0.3 m"}}
    flat = {"name": "Flat", "method": "steady-state", "layout": {"depth": "1 m"}}
    assert "layout.spacing may not be meant" in refusal(project(flat, TRENCH, common=common))
    touching = changed(TRENCH, {"layout.spacing": None})
    found = results_of_parts(project(flat, touching, common=common))
    assert found["Trench", None] == approx(results_alone(alone(TRENCH)))


EMERGENCY = TRENCH | {
    "name": "Overload",
    "method": "emergency",
    "emergency": {"duration": "6 h", "preload": "400 A"},
}


@pytest.mark.parametrize(
    ("more", "other", "words"),
    [
        (
            {"soil.dry_resistivity": "2.5 K·m/W"},
            EMERGENCY,
            "Overload: The method does not cover drying",
        ),
        (
            {"sources": [{"heat": "9 W/m", "depth": "2 m"}]},
            TRENCH | {"name": "Daily", "method": "cyclic", "load": {"load_factor": "0.8"}},
            "Daily: The method does not cover sources of heat",
        ),
        ({"layout.T4": "1.6 K·m/W"}, DEEP, "Trench and Deep: One value is given for “External"),
        (
            {},
            {"name": "Two", "method": "steady-state", "circuits": [{"layout": DEEP["layout"]}]},
            "Two: The design current is not checked",
        ),
    ],
)
def test_what_a_part_cannot_rightly_share_is_warned_of(more, other, words):
    calc = calcreport.calculate(project(TRENCH, other, common=changed(COMMON, more)))
    assert [each for each in calc.warnings if each.startswith(words)], calc.warnings


def test_a_scenario_sets_only_what_a_part_has_and_the_narrower_key_prevails():
    sources = [{"heat": "9 W/m", "depth": f"{n} m", "lateral_offset": "1 m"} for n in (1, 2)]
    beside = DEEP | {"sources": sources}
    values = {"parts[2].soil.temperature": "12 °C", "soil": {"temperature": "25 °C"}}
    scenario = {"name": "Hot", "set": values | {"sources[*].heat": "40 W/m"}}
    hot = [each | {"heat": "40 W/m"} for each in sources]
    assert_as_alone(
        project(TRENCH, beside, RACK, scenarios=[scenario]),
        changed(alone(TRENCH), {"soil.temperature": "25 °C"}),
        changed(alone(DEEP, sources=hot), {"soil.temperature": "12 °C"}),
        alone(RACK, soil=None),
    )


def test_a_scenario_warns_of_a_given_value_that_cannot_follow_it():
    fixed = changed(TRENCH, {"layout.T4": "1.6 K·m/W"})
    scenarios = [{"name": "Wet"}, {"name": "Dry", "set": {"soil.resistivity": "2 K·m/W"}}]
    *_, warning = calcreport.calculate(project(fixed, scenarios=scenarios)).warnings
    assert warning.startswith("Trench (Dry): One value is given") and "layout.T4" in warning


def test_a_part_is_solved_as_it_is_alone_and_the_safest_solution_governs():
    case = alone(TRENCH, solve=SOLVE, report={"significant_figures": "6"})
    write("deep.yaml", case)
    whole = project({"file": "deep.yaml"}, common=None, scenarios=SEASONS[::-1])
    assert_as_alone(whole, *(changed(case, each["set"]) for each in SEASONS[::-1]))
    data = as_json(calcreport.calculate(whole))
    assert [each["scenario"] for each in data["parts"] if each["governs"]] == ["Summer"]
    assert any(each.startswith("deep (Summer) is worked at") for each in data["conclusions"])


def test_tolerances_are_worked_once_and_give_the_projects_range():
    soil = {"resistivity": "1.1 ± 0.8 K·m/W", "temperature": "20 °C"}
    data = as_json(calcreport.calculate(project(TRENCH, DEEP, common=COMMON | {"soil": soil})))
    expected = as_json(calcreport.calculate(alone(DEEP, soil=soil)))
    assert data["parts"][1]["tolerances"] == expected["tolerances"]
    assert data["tolerances"]["results"]["rating"] == expected["tolerances"]["results"]["rating"]
    assert data["warnings"] == [f"Deep: {each}" for each in expected["warnings"]] != []
    assert sum(each["caption"] == "Range of the result" for each in data["tables"]) == 2


def test_a_parts_file_names_its_own_files_from_its_own_folder():
    load = (ROOT / "tests/regressions/loads/clean.csv").read_text(encoding="utf-8")
    case = alone(TRENCH, method="cyclic", load={"file": "day.csv"}, cable={"file": "lib/a.yaml"})
    write("east/day.csv", load)
    write("east/lib/a.yaml", CABLE)
    write("day.csv", "not this one")
    style = {"style": {"logo": "missing.png"}, "title": "East end"}
    write("east/cycle.yaml", case | style)
    whole = project({"file": "east/cycle.yaml", "layout": {"depth": "2 m"}}, common=None)
    expected = results_alone(write("east/alone.yaml", changed(case, {"layout.depth": "2 m"})))
    assert results_of_parts(whole) == {("East end", None): approx(expected)}


def test_a_whole_cable_beside_a_parts_file_replaces_the_files():
    write("a.yaml", alone(TRENCH, cable=CABLE | {"T1": "0.9 K·m/W"}))
    write("cable.yaml", CABLE)
    parts = [
        {"name": n, "file": "a.yaml", "cable": c}
        for n, c in (("A", CABLE), ("B", {"file": "cable.yaml"}))
    ]
    assert_as_alone(project(*parts, common=None), alone(TRENCH), alone(TRENCH))


PLUG_IN = """
import calcreport
from calcreport.reading.text.yaml_text import parse_yaml
own = calcreport.Standard("Own")
x, y = own.symbol("x", "m", "Length"), own.symbol("y", "m", "Twice that")
twice = own.equation("(1)", y, "2*x")
METHOD = calcreport.method("Doubling", {"file": x}, lambda calc: calc.evaluate(twice))
"""


@pytest.fixture
def install(tmp_path, monkeypatch):
    def forget():
        registry.load_method.cache_clear()
        registry._is_installed.cache_clear()
        sys.modules.pop("doubling", None)

    def as_named(name):
        write("doubling.py", PLUG_IN)
        write("doubling-1.dist-info/METADATA", "Name: doubling\nVersion: 1\n")
        write(
            "doubling-1.dist-info/entry_points.txt",
            f"[calcreport.methods]\n{name} = doubling:METHOD\n",
        )
        monkeypatch.syspath_prepend(tmp_path)
        forget()

    yield as_named
    forget()


def test_a_plug_in_is_a_part_even_with_an_input_called_file(install):
    install("doubling")
    scenarios = [{"name": "Long", "set": {"file": "4 m"}}]
    case = project(TRENCH, {"name": "P", "method": "doubling", "file": "3 m"}, scenarios=scenarios)
    assert results_of_parts(case)["P", "Long"] == {"y": 8}


@pytest.mark.parametrize("name", registry._YIELDING)
def test_a_plug_in_with_the_name_of_a_later_method_is_not_displaced(install, name):
    install(name)
    assert results_alone({"calcreport": 1, "method": name, "file": "3 m"}) == {"y": 6}


def test_a_parts_own_text_and_files_go_with_it():
    write("east/survey.txt", "Three boreholes")
    write("east/a.yaml", alone(TRENCH, scope="The east end.", attachments=["survey.txt"]))
    (part,) = record_of(
        calcreport.calculate(project({"file": "east/a.yaml"}, common=None))
    ).trace.parts
    authored = part.traces[""].authored
    assert (authored.scope, authored.attachments[0].name) == (["The east end."], "east/survey.txt")
