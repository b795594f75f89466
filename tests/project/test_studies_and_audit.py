"""The commands on a project. Expected values are those of the project edited by hand."""

import csv
import json
from pathlib import Path

import jsonschema
import pytest
from projects import CABLE, COMMON, DEEP, RACK, SEASONS, SOLVE, TRENCH, alone, project, write
from pytest import approx
from support import as_json, changed, command, example, refusal, result

import calcreport
from calcreport.audit.findings import Findings
from calcreport.audit.recorded_arithmetic import check_arithmetic
from calcreport.audit.reworking import printed_differences
from calcreport.audit.stored import StoredRecord

IN_PLACE = project(TRENCH, DEEP, RACK, scenarios=SEASONS)


def rating(changes):
    return result(calcreport.calculate(changed(IN_PLACE, changes)))


def in_files(folder=".", changes=None, cable=CABLE):
    """The same project, with its cable and its limiting part in files."""
    write(f"{folder}/cables/a.yaml", cable)
    write(
        f"{folder}/case.yaml",
        {"calcreport": "1", "method": DEEP["method"], "layout": DEEP["layout"]},
    )
    moved = {
        "common.cable": {"file": "cables/a.yaml"},
        "parts[2]": {"name": "Deep", "file": "case.yaml"},
    }
    return write(f"{folder}/project.yaml", changed(IN_PLACE, moved | (changes or {})))


def batch(table, *more):
    write("in.csv", table)
    done = command("batch", in_files(), "in.csv", "-o", "out.csv", *more)
    text = Path("out.csv").read_text(encoding="utf-8-sig") if done.status < 2 else ""
    return done, list(csv.DictReader(text.splitlines()))


@pytest.mark.slow
def test_a_batch_sets_keys_of_common_of_parts_and_of_scenarios_in_any_file():
    changes = {
        "common.soil.resistivity": "1.4 K·m/W",
        "common.cable.layers[2].thickness": "17 mm",
        "parts[2].layout.depth": "5 m",
        "parts[2].soil.resistivity": "0.9 K·m/W",
    }
    rows = [",".join(v if k == key else "" for k, v in changes.items()) + ",," for key in changes]
    headings = [*changes, "scenarios[1].set.soil.temperature [°C]", "common.soil.temperature [°C]"]
    _, found = batch("\n".join([",".join(headings), *rows, ",,,,28,", ",,,,,3"]))
    hotter = [{"name": "Summer", "set": {"soil.temperature": "28 °C"}}]
    expected = [*({k: v} for k, v in changes.items()), {"scenarios": hotter}, {}]
    assert [float(row["rating [A]"]) for row in found] == approx(list(map(rating, expected)))
    assert ["has no effect" in row["warnings"] for row in found] == [False] * 5 + [True]


@pytest.mark.slow
def test_a_rows_note_holds_its_own_files_and_verifies():
    write("cables/b.yaml", CABLE | {"max_temperature": "80 °C"})
    table = "common.cable.file,parts[*].soil.resistivity\ncables/b.yaml,1.2 K·m/W"
    _, (row,) = batch(table, "--notes", "notes")
    changes = {"common.cable.max_temperature": "80 °C", "common.soil.resistivity": "1.2 K·m/W"}
    assert float(row["rating [A]"]) == approx(rating(changes))
    assert command("verify", f"notes/{row['note']}", "--extract", "next").status == 0
    names = {path.relative_to("next").as_posix() for path in Path("next").rglob("*.yaml")}
    assert names == {"main-case.yaml", "case.yaml", "cables/b.yaml"}
    assert result(calcreport.calculate("next/main-case.yaml")) == approx(rating(changes))


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        ("design_current", "name it as common.design_current"),
        ("Soil resistivity", "name it as common.soil.resistivity"),
        ("common.soil.resistivty", "Did you mean common.soil.resistivity?"),
        ("parts[1].cable.max_temperature", "takes the whole of this from common"),
        ("parts[9].layout.depth", "no such item"),
        ("parts[2].file", "not known"),
        ("scenarios[1].set.air.temperature", "no such scenario sets this key"),
    ],
)
def test_a_heading_that_would_set_nothing_is_refused(heading, words):
    done, _ = batch(f"parts[1].layout.depth,{heading}\n1 m,5\n")
    assert done.status == 2 and words in done.err, done.err


@pytest.mark.slow
def test_a_project_is_solved_and_swept():
    solve = SOLVE | {"input": "parts[2].soil.resistivity"}
    calc = calcreport.calculate(in_files(changes={"solve": solve}))
    case = changed(alone(DEEP, solve=SOLVE), SEASONS[0]["set"])
    assert result(calc, "solution") == result(calcreport.calculate(case), "solution")
    assert "(Deep) that passes every check" in " ".join(as_json(calc)["conclusions"])
    assert faults_in(as_json(calc)) == []
    vary = "common.soil.resistivity=1..1.5 K·m/W:2"
    assert command("sweep", in_files(), "--vary", vary, "-o", "chart.json").status == 0
    points = json.loads(Path("chart.json").read_bytes())["sweep"]
    assert points[1]["results"]["rating [A]"] == approx(
        rating({"common.soil.resistivity": "1.5 K·m/W"})
    )
    overridden = solve | {"input": "common.soil.temperature", "between": ["0 °C", "80 °C"]}
    assert "does not need that input" in refusal(IN_PLACE | {"solve": overridden})


@pytest.mark.slow
@pytest.mark.parametrize("solve", [None, SOLVE])
def test_the_sensitivity_is_that_of_the_limiting_part_alone(solve):
    report, deep = {"sensitivity": "true"}, DEEP | {"solve": solve}
    found, expected = (
        {
            each["input"]: each["derivative"]
            for each in as_json(calcreport.calculate(case))["sensitivity"]
        }
        for case in (project(RACK, deep, report=report), alone(deep, report=report))
    )
    for key in ("soil.temperature", "cable.layers[2].thickness"):
        assert found[f"common.{key}"] == approx(expected[key]) != 0
    assert found["parts[1].air.temperature"] == 0


def test_a_diff_names_the_part_and_looks_inside_its_files():
    cable = changed(CABLE, {"layers[2].thickness": "17 mm"})
    parts = [
        RACK,
        changed(TRENCH, {"layout.depth": "1.2 m"}),
        {"name": "Deep", "file": "case.yaml"},
    ]
    scenarios = [SEASONS[0], {"name": "Winter", "set": {"soil.temperature": "8 °C"}}]
    new = in_files("new", {"parts": parts, "scenarios": scenarios}, cable)
    inputs, _, rest = command("diff", in_files("old"), new).out.partition("Results")
    assert inputs.splitlines()[1:] == [
        "  order of the parts: Trench, Deep, Rack → Rack, Trench, Deep",
        "  common.cable.layers[2].thickness (Trench, Deep, Rack): 15.5 mm → 17 mm",
        "  parts[2].layout.depth (Trench): 1 m → 1.2 m",
        "  scenarios[2].set.soil.temperature (Trench, Deep): 5 °C → 8 °C",
    ]
    assert "Trench (Winter): rating: " in rest and "parts[" not in rest
    moved = changed(IN_PLACE, {"common.cable": {"file": "cables/a.yaml"}})
    assert "Inputs: no change" in command("diff", in_files("old"), write("old/a.yaml", moved)).out


def faults_in(data):
    findings = Findings()
    check_arithmetic(findings, StoredRecord.model_validate(data))
    return findings.failures


def test_another_release_can_tell_that_a_parts_record_was_changed():
    text = json.dumps(as_json(calcreport.calculate(IN_PLACE)))
    assert faults_in(json.loads(text)) == []
    for path, value, words in (
        ("results.rating.value", 999.0, "result rating, 999 A"),
        ("parts[1].results.losses.value", 9.0, "losses of Trench (Summer)"),
        ("parts[2].checks[1].utilisation", 0.1, "of Trench (Winter) is not among"),
    ):
        assert words in " ".join(faults_in(changed(json.loads(text), {path: value})))
    old = changed(json.loads(text), {"parts[2].results.rating.value": 999.0})
    records = (StoredRecord.model_validate(each) for each in (old, json.loads(text)))
    assert printed_differences(*records, 4)[0][0].startswith("Trench (Winter): rating is 999 A")


def test_the_schema_knows_the_keys_of_parts_and_takes_files():
    validator = jsonschema.Draft202012Validator(json.loads(command("schema").out))
    files = {"parts[1]": {"file": "a.yaml"}, "common.cable": {"file": "b.yaml"}}
    validator.validate(changed(IN_PLACE, files | {"parts[2].soil.resistivity": "2 K·m/W"}))
    validator.validate(example("mutual-crossing", {"circuits[1].cable": {"file": "a.yaml"}}))
    for wrong in ({"parts[1].layout.deep": "1 m"}, {"common.soyl": COMMON["soil"]}):
        assert not validator.is_valid(changed(IN_PLACE, wrong))
