"""Programs and files of earlier releases keep working. Expected values are what those wrote."""

import csv
import json
import subprocess
import sys
from dataclasses import dataclass
from functools import cache

import pytest
from support import ROOT, as_json, command

import calcreport
from calcreport.audit.findings import Verdict


@dataclass(frozen=True)
class Correction:
    """Why an example's results were wrong, and the right ones, in the units of its JSON.

    `checks[1]` is the utilisation of the first check of that JSON.
    """

    reason: str
    values: dict[str, float]


# By release and example, such as "0.2.0/trench". A value that is not listed here must not move.
CORRECTIONS = {
    "0.2.0/duct-bank": Correction(
        "The finite elements held the inner face of each duct at one temperature",
        {"rating": 257.866, "sheath_temperature": 87.5963, "surface_temperature": 87.1339}
        | {"losses": 7.0144, "power": 14.739, "checks[1]": 0.814166},
    ),
    "0.2.0/us-feeder": Correction(
        "The continuous rating had the sheath losses and the duct's air of the peak",
        {"steady_rating": 473.342},
    ),
}

RELEASED = ROOT / "tests" / "released"
RELEASES = ("0.1.0", "0.2.0")
CASES = [f"{path.parts[-3]}/{path.stem}" for path in sorted(RELEASED.glob("*/examples/*.yaml"))]
NAMED_BY_THE_CASE = ("results", "assumed", "found", "sha256", "shown")

each_release = pytest.mark.parametrize("release", RELEASES)


def as_printed(value):
    """A note prints four figures. A check of a temperature has no utilisation."""
    return None if value is None else pytest.approx(value, rel=1e-4, abs=1e-9)


@cache
def then_and_now(name):
    release, example = name.split("/")
    case = RELEASED / release / "examples" / f"{example}.yaml"
    return json.loads(case.with_suffix(".json").read_bytes()), as_json(calcreport.calculate(case))


def corrected_values(name):
    return CORRECTIONS[name].values if name in CORRECTIONS else {}


def keys_of(value, path=""):
    """Each path of keys that a program could rely on."""
    if isinstance(value, list):
        return {key for item in value for key in keys_of(item, path)}
    if not isinstance(value, dict):
        return {path}
    is_free = path.endswith(NAMED_BY_THE_CASE)
    below = (keys_of(item, f"{path}.{'*' if is_free else key}") for key, item in value.items())
    return {path}.union(*below)


def test_every_release_is_held_with_all_its_examples():
    assert sorted(path.parent.name for path in RELEASED.glob("*/program.py")) == list(RELEASES)
    assert [sum(name.startswith(each) for name in CASES) for each in RELEASES] == [12, 24]


def test_a_correction_changes_a_value_that_was_released():
    for name, correction in CORRECTIONS.items():
        then, _ = then_and_now(name)
        old = {key: result["value"] for key, result in then["results"].items()}
        old |= {f"checks[{n}]": each["utilisation"] for n, each in enumerate(then["checks"], 1)}
        assert correction.reason and correction.values, name
        for key, value in correction.values.items():
            assert value != as_printed(old[key]), (name, key)


@pytest.mark.parametrize("name", CASES)
def test_an_example_gives_the_results_that_it_gave(name):
    then, now = then_and_now(name)
    assert next(iter(now["results"])) == next(iter(then["results"]))
    moved = {}
    for key, old in then["results"].items():
        new = now["results"][key]
        assert new["unit"] == old["unit"], key
        if new["value"] != as_printed(corrected_values(name).get(key, old["value"])):
            moved[key] = float(f"{new['value']:.6g}")
    assert not moved, f"these results of {name} moved, and are not in CORRECTIONS: {moved}"


@pytest.mark.parametrize("name", CASES)
def test_an_example_keeps_its_checks_however_they_are_worded(name):
    then, now = then_and_now(name)
    found = [(check["passed"], check["utilisation"]) for check in now["checks"]]
    verdicts = []
    for n, check in enumerate(then["checks"], 1):
        passed, utilisation = check["passed"], check["utilisation"]
        if corrected := corrected_values(name).get(f"checks[{n}]"):
            passed, utilisation = corrected <= 1, corrected
        assert (passed, as_printed(utilisation)) in found, f"checks[{n}]"
        verdicts.append(passed)
    assert all(check["passed"] for check in now["checks"]) == all(verdicts)


@each_release
def test_the_json_keeps_every_key(release):
    pairs = [then_and_now(name) for name in CASES if name.startswith(release)]
    for then, now in pairs:
        assert then.keys() <= now.keys()
    thens, nows = map(list, zip(*pairs, strict=True))
    assert keys_of(thens) - keys_of(nows) == set()


@each_release
def test_the_schedule_gives_the_table_that_it_gave(release, tmp_path):
    folder, output = RELEASED / release / "examples", tmp_path / "results.csv"
    calcreport.batch(folder / "tunnel.yaml", folder / "tunnel-schedule.csv", output)
    thens, nows = (
        csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines())
        for path in (folder / "tunnel-schedule-results.csv", output)
    )
    for then, now in zip(thens, nows, strict=True):
        del then["warnings"]  # a later release may have more to say
        for heading, cell in then.items():
            if cell.replace(".", "").isdigit():
                assert float(now[heading]) == as_printed(float(cell)), heading
            else:
                assert now[heading] == cell


@each_release
def test_a_built_in_equation_keeps_its_reference_and_its_arguments(release):
    for held in json.loads((RELEASED / release / "equations.json").read_bytes()):
        found = calcreport.equation(held["reference"], held["gives"], held["variant"])
        assert sorted(found.symbols) == held["symbols"], held


@pytest.mark.parametrize(
    "example", ["project", "load-history", pytest.param("duct-bank", marks=pytest.mark.slow)]
)
def test_the_note_of_an_example_verifies_and_gives_its_files_back(example, tmp_path):
    """The notes of 0.1.0 each have a verdict of their own, in audit/test_verdicts.py."""
    folder = RELEASED / "0.2.0"
    is_corrected = f"0.2.0/{example}" in CORRECTIONS
    verdict = Verdict.CORRECTED if is_corrected else Verdict.CONSISTENT
    done = command("verify", folder / "notes" / f"{example}.pdf", "--extract", tmp_path)
    assert verdict.value in done.out.splitlines(), done.out + done.err
    assert done.status == is_corrected and "calcreport 0.2.0" in done.out

    files = {"case.yaml": f"{example}.yaml"}
    if example == "load-history":
        files["solar-farm.csv"] = "solar-farm.csv"
    for name, original in files.items():
        assert (tmp_path / name).read_bytes() == (folder / "examples" / original).read_bytes()


@pytest.mark.slow
@each_release
def test_a_program_that_uses_every_public_name_still_runs(release, tmp_path):
    program = RELEASED / release / "program.py"
    done = subprocess.run([sys.executable, program], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert f"calcreport {calcreport.__version__} runs" in done.stdout
