"""A starter is there to be edited. No edit leaves a stale value in silence, or gives a traceback."""

import copy
import random
import re

import pytest
from mutations import places
from support import EXAMPLES, changed, example, example_path

import calcreport
from calcreport.case.dependence import left_behind
from calcreport.case.loading import load
from calcreport.reading.python_case import source_of
from calcreport.reading.text.source import Source
from calcreport.reading.text.yaml_text import parse_yaml

# These reproduce a published example, whose values they must give.
AS_PUBLISHED = {"tunnel", "steady-state", "steady-state-three-core"}
NUMBER = re.compile(r"-?\d[\d.]*(?:e-?\d+)?")


def starter(name, changes=None):
    data = parse_yaml(example_path(name).read_bytes(), name).data
    if name == "load-history":  # three days, in place of its file
        data["load"] = example(name)["load"]
    return changed(data, changes)


@pytest.mark.parametrize("name", sorted({*EXAMPLES} - AS_PUBLISHED))
def test_a_starter_gives_no_value_that_depends_on_another(name):
    paths = [
        path[path.index("cable") :] if path[0] == "common" and "cable" in path else path
        for path in load(Source.open(example_path(name))).givens
    ]
    assert [stale for path in paths for stale in left_behind(paths, path)] == []


@pytest.mark.parametrize("name", ["crossing", "crossing-detailed", "mutual-crossing", "cyclic"])
def test_worse_soil_lowers_the_rating_of_a_starter(name):
    before, after = (
        load(source_of(starter(name, changes))).tried().results[0].known.value
        for changes in ({}, {"soil.resistivity": "1.6 K·m/W"})
    )
    assert after < 0.95 * before


@pytest.mark.parametrize(
    ("name", "changes", "phrase"),
    [
        ("tunnel", {"layout.spacing": "0.2 m"}, "exceeds the formation's own"),
        ("tunnel", {"cable.outer_diameter": "50 mm"}, "cannot be that of this conductor"),
        ("steady-state", {"cable.conductor.area": "500 mm²"}, "cannot have a DC resistance"),
        ("steady-state", {"cable.conductor.area": "800 mm²"}, "cannot hold 800 mm²"),
        ("steady-state", {"cable.conductor.material": "Al"}, "cannot have a DC resistance"),
        ("steady-state-three-core", {"cable.conductor.area": "500 mm²"}, "cannot have a DC"),
    ],
)
def test_a_published_value_that_goes_stale_is_warned_of_or_refused(name, changes, phrase):
    try:
        said = " ".join(calcreport.calculate(starter(name, changes)).warnings)
    except calcreport.CalcReportError as error:
        said = str(error)
    assert phrase in said


def scaled(data):
    """The case with each number in turn scaled by each absurd factor."""
    for path in places(data):
        for factor in (1e-12, 1e-3, 1e3, 1e12):
            holder = case = copy.deepcopy(data)
            for key in path[:-1]:
                holder = holder[key]
            typed = holder[path[-1]]
            if isinstance(typed, str) and (found := NUMBER.match(typed)) and float(found[0]):
                holder[path[-1]] = f"{float(found[0]) * factor:g}{typed[found.end() :]}"
                yield case, path, factor


def assert_result_or_error(name, count):
    cases = [each for each in scaled(starter(name)) if each[1][0] not in ("document", "title")]
    for case, path, factor in random.Random(name).sample(cases, min(count, len(cases))):
        print(path, factor)  # shown if it fails
        try:
            warnings = calcreport.calculate(case).warnings
        except calcreport.CalcReportError as error:
            assert "error in calcreport" not in str(error)
        else:
            is_free = "custom" in name or path[-1] in ("name", "formula") or "hourly" in path
            assert warnings or factor < 1e12 or is_free


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["steady-state", "withstand", "tunnel"])
def test_an_absurd_value_gives_no_traceback(name):
    assert_result_or_error(name, 12)


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", EXAMPLES)
def test_nor_does_one_in_any_starter(name):
    assert_result_or_error(name, 25)
