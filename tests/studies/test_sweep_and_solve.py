"""A solution is checked by working the case on either side of it, or against a closed form."""

import csv
import json
import math

import pytest
from support import (
    as_json,
    assert_calculator_rule,
    command,
    example,
    example_path,
    record_of,
    refusal,
    result,
    run,
)

from calcreport.engine.prose import plain

TUNNEL = example_path("tunnel")


def solving(find, key, *between):
    return {"solve": {"find": find, "input": key, "between": list(between)}}


@pytest.mark.slow
def test_a_sweep_is_a_table_of_every_combination(tmp_path):
    vary = (
        "--vary",
        "tunnel.length=1000 m..10 km:2",
        "--vary",
        "soil.temperature=293.15 K..30 °C:3",
    )
    assert command("sweep", TUNNEL, *vary, "-o", tmp_path / "s.csv").status == 0
    rows = list(csv.DictReader((tmp_path / "s.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["tunnel.length [m]"], row["soil.temperature [°C]"]) for row in rows] == [
        (length, soil) for soil in ("20", "25", "30") for length in ("1000", "10000")
    ]
    annex_a = [2755, 1999]
    assert [float(row["rating [A]"]) for row in rows[:2]] == pytest.approx(annex_a, abs=1.5)


@pytest.mark.slow
def test_a_swept_note_has_the_chart_and_the_base_case_and_verifies(tmp_path):
    vary = ("--vary", "tunnel.depth=1..5 m:5")
    for name in ("s.json", "s.html", "s.pdf"):
        assert (
            command("sweep", TUNNEL, *vary, "-o", tmp_path / name).status == 1
        )  # 1 m is too shallow
    data = json.loads((tmp_path / "s.json").read_text("utf-8"))
    assert data["steps"] == as_json(run("tunnel"))["steps"]
    assert "breaks the surface" in data["sweep"][0]["error"]
    assert data["sweep"][3]["results"]["rating [A]"] == pytest.approx(
        data["results"]["rating"]["value"], rel=1e-9
    )
    assert "Case worked above" in (tmp_path / "s.html").read_text("utf-8")
    assert command("verify", tmp_path / "s.pdf").status == 0


@pytest.mark.parametrize(
    ("vary", "cause"),
    [
        ("tunnel.length=100 m", "KEY=FROM..TO:COUNT"),
        ("tunnel.length=1 m..2 m:1", "from 2 to"),
        ("tunnel.length=1 m..2 kg:5", "unit is that of kg"),
        ("tunnel.length=100..200:5", "takes a value in m"),
        ("tunnel.lenght=1 m..2 m:5", "Did you mean tunnel.length"),
        ("tunnel.length=1 m..2 m:5000", "at most 1000 points"),
    ],
)
def test_a_bad_sweep_writes_nothing(tmp_path, vary, cause):
    done = command("sweep", TUNNEL, "--vary", vary, "-o", tmp_path / "s.pdf")
    assert (done.status, list(tmp_path.iterdir())) == (2, [])
    assert cause in done.err


@pytest.mark.parametrize(
    ("name", "find", "key", "between", "unit", "last_place"),
    [
        ("tunnel", "least", "tunnel.air_velocity", ("0", "5 m/s"), "m/s", -0.001),
        ("tunnel", "greatest", "tunnel.length", ("100 m", "20 km"), "m", 1),
        ("crossing", "least", "sources[*].depth", ("0.95 m", "3 m"), "m", -0.001),
    ],
)
def test_a_solution_passes_and_the_next_value_fails(name, find, key, between, unit, last_place):
    calc = run(name, solving(find, key, *between))
    value = result(calc, "solution")
    keys = [key.replace("*", n) for n in "123"]
    at, past = (
        run(name, dict.fromkeys(keys, f"{x:.6g} {unit}")) for x in (value, value + last_place)
    )
    assert (calc.passed, at.passed, past.passed) == (True, True, False)
    assert result(calc) == pytest.approx(result(at), rel=1e-9)
    assert any(each["origin"].startswith("Solved") for each in as_json(calc)["inputs"])
    assert_calculator_rule(calc)


def test_the_longest_fault_is_that_of_the_closed_form_rounded_down():
    exact = (226 * 300 / 31_500) ** 2 * math.log(484.5 / 324.5)
    found = result(run("custom", solving("greatest", "t", "0.1 s", "10 s")), "solution")
    assert found == pytest.approx(math.floor(exact * 1000) / 1000, rel=1e-9)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (solving("least", "tunnel.air_velocity", "0.2 m/s", "0.5 m/s"), "even 0.5 m/s"),
        (solving("least", "tunnel.air_velocity", "3 m/s", "5 m/s"), "beyond the range"),
        (solving("least", "tunnel.length", "100 m", "9 km"), "is the greatest wanted"),
        (solving("least", "tunnel.length", "1 kg", "9 kg"), "unit is that of kg"),
        (solving("least", "layout.cables", "1", "9"), "not a count"),
        (solving("least", "tunnel.speed", "1 m/s", "9 m/s"), "not known"),
        (
            solving("least", "tunnel.air_velocity", "1 m/s", "5 m/s") | {"design_current": None},
            "no check",
        ),
        (
            solving("least", "layout.spacing", "0.01 m", "0.5 m") | {"design_current": "1 kA"},
            "overlap",
        ),
    ],
)
def test_no_solution_is_a_clear_error(changes, cause):
    assert cause in refusal(example("tunnel", changes))


def test_a_sweep_solves_at_each_point():
    changes = solving("least", "tunnel.air_velocity", "0.5 m/s", "9 m/s")
    calc = run("tunnel", changes | {"sweep": ["tunnel.length=1..3 km:3"]})
    speeds = [point["results"]["solution [m/s]"] for point in as_json(calc)["sweep"]]
    assert speeds[0] == pytest.approx(result(calc, "solution"), rel=1e-9)
    assert speeds == sorted(set(speeds))
    clash = changes | {"sweep": ["tunnel.air_velocity=1..3 m/s:3"]}
    assert "cannot set it" in refusal(example("tunnel", clash))


def chart_of(name, *sweep):
    return record_of(run(name, {"sweep": list(sweep)})).trace.exhibits[-1].entries[1]


def test_a_chart_says_only_what_is_true_of_all_its_points():
    assert "6 h" not in plain(chart_of("emergency", "emergency.duration=2..48 h:3").y_label)
    assert "onductor" in chart_of("tunnel", "operating_current=1..2 kA:3").y_label
    above, below = chart_of("crossing", "sources[*].depth=0.3..1.5 m:5").curves  # it hits at 0.9 m
    assert (max(above.x), min(below.x)) == pytest.approx((0.6, 1.2), rel=1e-9)


def test_a_study_of_an_input_that_has_no_effect_says_so():
    key = "cable.conductor.area"
    assert "no effect" in run("steady-state", {"sweep": [f"{key}=240..630 mm2:2"]}).warnings[-1]
    assert "does not need" in refusal(
        example("steady-state", solving("least", key, "240", "630 mm2"))
    )
