"""Each study on a list of circuits. The expected values are those of the case run alone."""

import csv
from pathlib import Path

import pytest
from support import as_json, case_path, command, example, result, run

import calcreport
from calcreport.reading.python_case import dump

NEIGHBOUR = "circuits[2].operating_current"
pytestmark = pytest.mark.parametrize("name", ["trench", "shared-tunnel"])


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def ratings(path):
    with Path(path).open(encoding="utf-8-sig") as file:
        return [float(row["rating_1 [A]"]) for row in csv.DictReader(file)]


def alone(name, *currents):
    return pytest.approx([result(run(name, {NEIGHBOUR: f"{each} A"})) for each in currents])


@pytest.mark.slow
def test_a_batch_and_a_sweep_change_one_circuit(name):
    Path("rows.csv").write_text(f"{NEIGHBOUR} [A]\n200\n400\n", encoding="utf-8")
    assert command("batch", case_path(name), "rows.csv", "-o", "batch.csv").status == 0
    vary = f"{NEIGHBOUR}=200..400 A:2"
    assert command("sweep", case_path(name), "--vary", vary, "-o", "sweep.csv").status == 0
    assert ratings("batch.csv") == alone(name, 200, 400)
    assert ratings("sweep.csv") == alone(name, 200, 400)


@pytest.mark.slow
def test_solve_finds_the_most_that_a_neighbour_may_carry(name):
    wanted = result(run(name, {NEIGHBOUR: "500 A"}))
    solve = {"find": "greatest", "input": NEIGHBOUR, "between": ["100 A", "650 A"]}
    calc = run(name, {"circuits[1].design_current": f"{wanted!r} A", "solve": solve})
    assert result(calc, "solution") == pytest.approx(500, rel=2e-3)


@pytest.mark.slow
def test_sensitivity_tells_the_circuits_apart(name):
    study = as_json(run(name, {"report.sensitivity": True, NEIGHBOUR: "500 A"}))["sensitivity"]
    above, below = (result(run(name, {NEIGHBOUR: f"{each} A"})) for each in (501, 499))
    (found,) = (each["derivative"] for each in study if each["input"] == NEIGHBOUR)
    assert found == pytest.approx((above - below) / 2, rel=1e-3)


@pytest.mark.slow
def test_a_note_verifies_and_diff_names_the_circuit(name):
    calcreport.calculate(case_path(name)).save("old.pdf")
    Path("new.yaml").write_bytes(dump(example(name, {NEIGHBOUR: "300 A"})))
    assert command("verify", "old.pdf").status == 0
    changes = command("diff", "old.pdf", "new.yaml").out
    assert NEIGHBOUR in changes
    assert "rating_1" in changes or "Permissible current" in changes
