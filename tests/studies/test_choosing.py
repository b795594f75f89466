"""`solve.among`. Expected values are closed forms, or those of the case run at each value."""

import csv
import math
from pathlib import Path

import jsonschema
import pytest
from hypothesis import given
from hypothesis import strategies as st
from projects import COMMON, DEEP, SEASONS, TRENCH, project, write
from pytest import approx
from support import (
    as_json,
    assert_calculator_rule,
    changed,
    command,
    example,
    record_of,
    refusal,
    result,
    run,
)

import calcreport
from calcreport.audit.reworking import printed_differences
from calcreport.audit.stored import StoredRecord
from calcreport.case.schema import case_schema
from calcreport.engine.prose import plain
from calcreport.report.sections.front_page import front_page

AMPERES_PER_MM2 = 226 * math.sqrt(math.log(484.5 / 324.5))  # of the custom example, for 1 s
KCMIL = math.pi / 4 * 0.0254**2 * 1000  # mm²
SPEEDS = ["4 m/s", "1 m/s", "2 m/s", "0.5 m/s"]
DEPTHS = ["1 m", "3 m", "1.5 m", "10 m"]


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def among(find, key, *values):
    return {"solve": {"find": find, "input": key, "among": list(values)}}


def table(calc):
    return as_json(calc)["solve"]["among"]


def chosen(calc):
    return next(each["typed"] for each in table(calc) if each["chosen"])


def solved_inputs(calc):
    return [each["symbol"] for each in as_json(calc)["inputs"] if "Solved" in each["origin"]]


@pytest.mark.slow
@given(st.lists(st.integers(1, 900), max_size=7, unique=True), st.integers(0, 7), st.floats(1, 99))
def test_the_least_area_is_that_of_the_closed_form_in_any_order(areas, place, fault):
    areas = [*areas[:place], 1000, *areas[place:]]
    changes = among("least", "S", *(f"{each} mm²" for each in areas))
    calc = run("custom", changes | {"inputs.I_k": f"{fault} kA"})
    assert result(calc, "solution") == approx(
        min(each for each in areas if each * AMPERES_PER_MM2 >= 1000 * fault)
    )
    assert [each["value"] for each in table(calc)] == approx(sorted(areas))


@pytest.mark.parametrize("own", ["300 mm²", None, {"description": "Size"}, "left out"])
def test_gauges_and_metric_sizes_are_ranked_together(own):
    case = example("custom", among("least", "S", "500 kcmil", "4/0 AWG", "3 cm²", "185 mm2"))
    case["inputs"] = {k: v for k, v in (case["inputs"] | {"S": own}).items() if v != "left out"}
    calc = calcreport.calculate(case)
    assert [each["typed"] for each in table(calc)] == ["4/0 AWG", "185 mm2", "500 kcmil", "3 cm²"]
    assert (chosen(calc), result(calc, "solution")) == ("500 kcmil", approx(500))
    assert result(calc, "I_AD") == approx(500 * KCMIL * AMPERES_PER_MM2 / 1000)
    assert solved_inputs(calc) == ["S"]
    assert ("for the size," in as_json(calc)["conclusions"][0]) == isinstance(own, dict)


@pytest.mark.parametrize(
    ("name", "find", "key", "values"),
    [
        ("tunnel", "least", "tunnel.air_velocity", SPEEDS),
        ("tunnel", "greatest", "layout.cables", ["9", "3", "6"]),
        ("tunnel", "greatest", "soil.temperature", ["68 °F", "25 °C", "350 K"]),
        ("steady-state", "greatest", "layout.depth", DEPTHS),
        ("steady-state", "greatest", "design_current", ["100 MVA", "300 MVA", "150 MVA"]),
        ("steady-state", "greatest", "cable.layers[5].thickness", ["3 mm", "0.2 in"]),
        ("crossing", "least", "sources[*].depth", ["1.2 m", "2 m", "5 m"]),
    ],
)
def test_each_row_is_the_case_at_that_value(name, find, key, values):
    keys = [key.replace("*", n) for n in "123"]
    calc = run(name, dict.fromkeys(keys) | among(find, key, *values))
    alone = {value: run(name, dict.fromkeys(keys, value)) for value in values}
    for row in table(calc):
        assert row["results"]["rating"]["value"] == approx(result(alone[row["typed"]]))
        assert row["passed"] == alone[row["typed"]].passed
    passing = [row["typed"] for row in table(calc) if row["passed"]]
    assert chosen(calc) == passing[0 if find == "least" else -1]
    assert result(calc) == approx(result(alone[chosen(calc)]))
    assert len(solved_inputs(calc)) == len(set(keys))
    assert_calculator_rule(calc)


def test_a_slip_in_the_name_of_a_custom_input_does_not_make_a_new_one():
    assert "solve.input: 's' is refused" in refusal(example("custom", among("least", "s", "3 mm²")))


def test_a_custom_input_that_changes_nothing_is_warned_of():
    calc = run("custom", {"inputs.x": "1"} | among("least", "x", "1", "2"))
    assert "No result or check changes" in calc.warnings[-1]


def test_the_solution_has_a_unit_that_stands_alone():
    calc = run("tunnel", among("greatest", "soil.temperature", "68 F", "15 °C"))
    assert as_json(calc)["results"]["solution"] == {"value": approx(20), "unit": "°C"}


def test_bare_numbers_take_the_unit_of_the_last():
    changes = among("least", "S", "2", "1/0", "4/0 AWG") | {"inputs.I_k": "7 kA"}
    assert chosen(run("custom", changes)) == "1/0 AWG"


def test_a_value_that_passes_says_nothing_of_the_next():
    checks = {"checks": [{"condition": "abs(t - 2 [s]) >= 0.5 [s]"}]}
    calc = run("custom", checks | among("least", "t", "3 s", "2 s", "1 s"))
    assert [each["passed"] for each in table(calc)] == [True, False, True]
    assert "does not pass at 2 s" in as_json(calc)["conclusions"][-1]
    assert chosen(run("custom", checks | among("greatest", "t", "3 s", "2 s", "1 s"))) == "3 s"


def test_a_value_with_no_result_is_tabulated_and_warned_of():
    calc = run("tunnel", among("least", "layout.spacing", "10 mm", "0.4 m"))
    assert "overlap" in table(calc)[0]["error"] and "10 mm" in calc.warnings[-1]
    assert as_json(calc)["tables"][-1]["rows"][0] == ["10 mm", "–", "–", "no result: see remark 1"]


def test_a_key_that_is_left_out_needs_only_one_possible_value():
    load = {"design_current": "500 A"}
    calc = run("steady-state", among("least", "layout.spacing", "1 cm", "10 cm") | load)
    assert chosen(calc) == "10 cm"


def test_none_passing_is_an_error_with_the_table():
    write("a.yaml", example("custom", among("least", "S", "100 mm²", "50 mm²")))
    done = command("run", "a.yaml", "-o", "a.json")
    lines = done.err.splitlines()
    assert done.status == 2 and "no listed value of S passes" in lines[0]
    assert f"50 mm² fails, I_AD {0.05 * AMPERES_PER_MM2:.3f} kA, utilisation 440.3 %" in lines[1]
    assert "100 mm² fails" in lines[2] and not Path("a.json").exists()


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (among("least", "layout.depth"), "a list of up to 50"),
        (among("least", "layout.depth", "1 m", None), "one value"),
        (among("least", "layout.depth", "1 m", "2 kg"), "solve.among[2]: '2 kg' is refused"),
        (among("least", "layout.depth", "1 m", "2"), "no unit"),
        (among("least", "layout.depth", "1 m", "100 cm"), "list it once"),
        (among("least", "layout.depth", "1 m", "2 ± 0.1 m"), "cannot have a tolerance"),
        (among("least", "layout.depth", "2 kg") | {"layout.depth": None}, "solve.among[1]"),
        (
            among("least", "layout.dept", "1 m") | {"layout.depth": None},
            "Did you mean layout.depth",
        ),
        (among("least", "layout.depth", "1 m") | {"layout.depth": "1 ± 0.1 m"}, "no tolerance"),
        (among("least", "layout.depth", "1 m") | {"design_current": None}, "no check"),
        (among("least", "layout.cables", "3", "4.5"), "whole number"),
        (among("least", "system.bonding", "solid"), "must be a quantity"),
        (among("least", "design_current", "1 A", "1 MVA"), "cannot be ranked"),
        (among("least", "cable.emissivity", "0.5", "0.9"), "does not need"),
        (among("least", "cable.emissivity", "0.5", "90 %"), "give each value its %"),
        (among("least", "cable.conductor.area", "240", "630 mm²"), "conductor.dc_resistance"),
        (among("least", "layout.depth", "1 m") | {"solve.between": DEPTHS[:2]}, "exclude each"),
        ({"solve": {"find": "least", "input": "layout.depth"}}, "give between or among"),
        (among("least", "cable.T1", "1 K·m/W") | {"cable": {"file": "none.yaml"}}, "no such file"),
    ],
)
def test_what_is_refused(changes, cause):
    assert cause in refusal(example("steady-state", changes))


def test_a_decimal_comma_does_not_split_a_value():
    text = write("a.yaml", example("custom")).read_text(encoding="utf-8")
    write("a.yaml", f"{text}solve: {{find: least, input: S, among: [1,5 mm², 300 mm²]}}\n")
    assert "Quote it" in refusal("a.yaml")


def test_a_given_value_that_does_not_follow_is_warned_of():
    changes = among("greatest", "soil.resistivity", "1", "2 K·m/W") | {"layout.T4": "1.6 K·m/W"}
    assert "should change too" in run("cyclic", changes | {"design_current": "1 A"}).warnings[-1]


def test_a_conductor_is_not_sized_inside_given_diameters():
    changes = {
        "cable.outer_diameter": "75.5 mm",
        "cable.layers[5]": {"role": "oversheath", "material": "PE", "outer_diameter": "75.5 mm"},
    }
    cause = refusal(
        example("steady-state", changes | among("least", "cable.conductor.area", "630 mm²"))
    )
    for key in ("conductor.diameter", "layers[5].outer_diameter", "outer_diameter"):
        assert f"cable.{key}" in cause


def test_each_row_of_a_batch_and_each_point_of_a_sweep_chooses_for_itself():
    case = example("custom", among("least", "S", "95", "300", "150 mm²") | {"inputs.S": None})
    write("in.csv", "I_k [kA]\n10\n20\n40\n50\n")
    done = command("batch", write("a.yaml", case), "in.csv", "-o", "out.csv")
    rows = list(csv.DictReader(Path("out.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [float(row["solution [mm²]"]) for row in rows[:3]] == approx([95, 150, 300])
    assert done.status == 1 and "300 mm² fails" in rows[3]["errors"]
    points = as_json(calcreport.calculate(case | {"sweep": ["I_k=10..40 kA:3"]}))["sweep"]
    assert [each["results"]["solution [mm²]"] for each in points] == approx([95, 300, 300])
    assert "cannot set it" in refusal(case | {"sweep": ["S=10..40 mm²:3"]})


@pytest.mark.slow
def test_a_note_verifies_and_its_table_is_reworked():
    case = example("custom", among("least", "S", "95", "300 mm²") | {"inputs.S": None})
    jsonschema.validate(example("custom") | among("least", "S", 95, "300 mm²"), case_schema())
    assert command("run", write("a.yaml", case), "-o", "a.pdf").status == 0
    assert command("verify", "a.pdf").status == 0
    old, new = (as_json(calcreport.calculate(case)) for _ in range(2))
    new["solve"]["among"][0]["results"]["I_AD"]["value"] = 1.0
    differences, _ = printed_differences(*map(StoredRecord.model_validate, (old, new)), 4)
    assert "I_AD at 95 mm² is 13.59 kA in the note" in differences[0]


FLOATING = TRENCH | {"layout": {"cables": "3", "arrangement": "trefoil"}}
IN_SOIL = changed(project(TRENCH, DEEP, scenarios=SEASONS), {"common.soil.resistivity": None})
SOILS = ["0.7 K·m/W", "1.2 K·m/W", "4 K·m/W", "1 K·m/W"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "solve", "key", "values"),
    [
        (example("steady-state", {"layout.depth": None}), "solve", "layout.depth", DEPTHS),
        (project(FLOATING, scenarios=SEASONS), "parts[1].solve", "layout.depth", DEPTHS),
        (project(FLOATING, scenarios=SEASONS), "solve", "parts[1].layout.depth", DEPTHS),
        (IN_SOIL, "solve", "common.soil.resistivity", SOILS),
    ],
)
def test_diff_shows_the_list_and_no_value_for_a_key_that_is_left_out(case, solve, key, values):
    def inputs_changed(other):
        for name, listed in (("a.yaml", values), ("b.yaml", other)):
            write(name, changed(case, {solve: among("least", key, *listed)["solve"]}))
        return command("diff", "a.yaml", "b.yaml").out.partition("Results")[0].splitlines()

    assert inputs_changed(values[::-1]) == ["Inputs: no change"]
    _, line = inputs_changed(values[1:])
    assert "solve.among" in line and line.endswith(f"→ [{', '.join(values[1:])}]")


def test_a_project_chooses_one_value_for_all_its_parts_and_scenarios():
    calc = calcreport.calculate(IN_SOIL | among("greatest", "common.soil.resistivity", *SOILS))
    for row in table(calc):
        alone = calcreport.calculate(changed(IN_SOIL, {"common.soil.resistivity": row["typed"]}))
        assert (row["results"]["rating"]["value"], row["passed"]) == (
            approx(result(alone)),
            alone.passed,
        )
    assert chosen(calc) == [row["typed"] for row in table(calc) if row["passed"]][-1] != SOILS[2]


def test_a_part_chooses_in_each_scenario_and_the_safest_governs():
    depths = [f"{2**n} m" for n in range(9)]
    part = FLOATING | among("greatest", "layout.depth", *depths)
    case = project(part, common=COMMON, scenarios=SEASONS, report={"sensitivity": "yes"})
    summer, winter = as_json(calcreport.calculate(case))["parts"]
    assert summer["results"]["solution"]["value"] < winter["results"]["solution"]["value"]
    assert summer["governs"] and len(winter["solve"]["among"]) == len(depths)


def test_a_part_warns_if_its_choice_does_not_suit_another_scenario():
    part = {
        "method": "custom",
        "inputs": {"gap": "1"},
        "steps": [{"name": "y", "formula": "abs(x - gap)"}],
        "checks": [{"condition": "y >= 0.5"}],
    } | among("least", "x", "1", "2", "3")
    scenarios = [{"name": name, "set": {"gap": gap}} for name, gap in (("A", "1"), ("B", "2"))]
    calc = calcreport.calculate(project(part, common={}, scenarios=scenarios))
    assert "The value chosen, 2, does not pass in B." in calc.warnings[0]


def test_the_first_page_gives_the_size_as_an_answer_beside_its_rating():
    note = front_page(record_of(run("smallest-conductor")))
    assert [plain(each.value).split()[-1] for each in note.answers] == ["A", "mm²"]
