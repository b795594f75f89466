"""A cable from a file gives what the same keys give in place, which is each expected value here."""

import csv
from pathlib import Path

import pytest
from projects import line_of, results_alone, write
from pytest import approx
from support import as_json, changed, command, example, record_of, refusal, result, run

import calcreport
from calcreport.engine.trace.entries import Setting

CASE = example("steady-state")
CABLE = CASE["cable"]


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def with_file(cable=CABLE, folder=".", changes=None, **beside):
    write(f"{folder}/cables/a.yaml", cable)
    case = CASE | {"cable": {"file": "cables/a.yaml", **beside}}
    return write(f"{folder}/case.yaml", changed(case, changes))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("tunnel", "cable"),
        ("trench", "circuits[1].cable"),
        ("mutual-crossing", "circuits[2].cable"),
    ],
)
@pytest.mark.parametrize("is_bare", [True, False])
def test_a_file_may_stand_wherever_a_cable_does(name, key, is_bare):
    case = example(name)
    cable = case["cable"] if key == "cable" else case["circuits"][int(key[9]) - 1]["cable"]
    write("a.yaml", cable if is_bare else {"Cable": cable})
    assert results_alone(changed(case, {key: {"File": "a.yaml"}})) == results_alone(case)


def test_keys_beside_the_file_override_its_own():
    path = with_file(
        CABLE | {"T1": "0.9 K·m/W"},
        T1=None,
        max_temperature="70 °C",
        conductor={"ks": "0.5"},
        layers={"2": {"thickness": "17 mm"}},
    )
    changes = {"max_temperature": "70 °C", "conductor.ks": "0.5", "layers[2].thickness": "17 mm"}
    assert results_alone(path) == results_alone(CASE | {"cable": changed(CABLE, changes)})


def test_each_fault_is_placed_in_its_own_file():
    cable = changed(CABLE, {"layers[2].thickness": "15 kg", "cores": None})
    path = with_file(
        cable, "job", {"layout.depth": "4 s"}, max_temperature="hot", layers={"9": {"name": "x"}}
    )
    lines = refusal(path).splitlines()
    assert len(lines) == 5
    for file, text, key in (
        (path, "hot", "cable.max_temperature"),
        (path, "name: x", "cable.layers[9].name"),
        (path, "4 s", "layout.depth"),
        ("job/cables/a.yaml", "15 kg", "cable.layers[2].thickness"),
        ("job/cables/a.yaml", "cores", "cable.cores"),
    ):
        place = f"{Path(file).as_posix()}:{line_of(file, text)}: {key}:"
        assert any(each.startswith(place) for each in lines), lines


@pytest.mark.parametrize(
    ("content", "name", "words"),
    [
        (CABLE, "../cables/a.yaml", "only files inside its own folder"),
        (CABLE, "b.yaml", "cable.file: 'b.yaml' is refused: there is no such file"),
        (CABLE, None, "cable.file: '' is refused"),
        ("cores: [1", "cables/a.yaml", "cables/a.yaml:1: this is not valid YAML"),
        ("", "cables/a.yaml", "holds the keys of one cable"),
        (CASE, "cables/a.yaml", "holds the keys of one cable"),
        ({"file": "cables/a.yaml"}, "cables/a.yaml", "cannot name another"),
    ],
)
def test_a_file_that_is_no_cable_is_one_fault(content, name, words):
    (line,) = refusal(with_file(content, file=name)).splitlines()
    assert words in line


@pytest.mark.parametrize("is_in_place", [True, False])
def test_a_batch_chooses_the_file_and_changes_what_is_in_it(is_in_place):
    other = changed(CABLE, {"max_temperature": "80 °C"})
    write("b.yaml", other)
    write("bad.yaml", other | {"cores": "x"})
    path = write("case.yaml", CASE) if is_in_place else with_file()
    write(
        "in.csv", "cable.layers[2].thickness [mm],cable.file\n17,\n,b.yaml\n17,b.yaml\n,bad.yaml\n"
    )
    command("batch", path, "in.csv", "-o", "out.csv")
    *rows, bad = csv.DictReader(Path("out.csv").read_text(encoding="utf-8-sig").splitlines())
    thick = {"layers[2].thickness": "17 mm"}
    cables = (changed(CABLE, thick), other, changed(other, thick))
    expected = [result(run("steady-state", {"cable": each})) for each in cables]
    assert [float(row["rating [A]"]) for row in rows] == approx(expected)
    assert bad["errors"].startswith(f"bad.yaml:{line_of('bad.yaml', 'cores')}: cable.cores")


def test_a_tolerance_in_the_file_is_worked():
    cable = changed(CABLE, {"layers[2].thickness": "15.5 ± 1 mm"})
    found, expected = (
        calcreport.calculate(each) for each in (with_file(cable), CASE | {"cable": cable})
    )
    assert as_json(found)["tolerances"] == as_json(expected)["tolerances"]


@pytest.mark.slow
def test_the_file_travels_with_the_note_and_a_diff_looks_inside_it():
    assert command("run", with_file(folder="old"), "-o", "old.pdf").status == 0
    assert command("verify", "old.pdf", "--extract", "new").status == 0
    assert Path("new/cables/a.yaml").read_bytes() == Path("old/cables/a.yaml").read_bytes()
    write("new/cables/a.yaml", CABLE | {"max_temperature": "80 °C"})
    assert "cable.max_temperature: 90 °C → 80 °C" in command("diff", "old.pdf", "new/case.yaml").out


def test_custom_inputs_may_still_be_called_cable_and_file():
    inputs = {"cable": {"value": "2 m"}, "file": "3 m"}
    steps = [{"name": "x", "formula": "cable + file"}]
    path = write(
        "case.yaml", {"calcreport": 1, "method": "custom", "inputs": inputs, "steps": steps}
    )
    write("in.csv", "cable [m],file [m]\n5,\n,7\n")
    command("batch", path, "in.csv", "-o", "out.csv")
    rows = csv.DictReader(Path("out.csv").read_text(encoding="utf-8-sig").splitlines())
    assert [float(row["x [m]"]) for row in rows] == [8, 9]


def test_an_input_that_is_not_needed_is_listed_in_the_clients_words():
    changes = {
        "circuits[1].cable.layers[2].heat_capacity": "2.4e6 J/(m³·K)",
        "circuits[2].cable.thermal_network": {"QA": "900 J/(K·m)", "QB": "900 J/(K·m)"},
        "soil.diffusivity": "5e-7 m²/s",
    }
    inputs = record_of(run("trench", changes)).trace.inputs
    listed = {e.description for e in inputs if isinstance(e, Setting) and "not needed" in e.group}
    assert listed >= {
        "33 kV feeder, Insulation: Volumetric heat capacity",
        "132 kV circuit, Thermal network: First heat capacity",
        "Thermal diffusivity",
    }
    assert not [each for each in listed if "[" in each or "_" in each]
