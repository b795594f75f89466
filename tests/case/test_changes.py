"""Keys that a row or a study sets in one case. Expected values are of the case edited by hand."""

import csv
from pathlib import Path

import pytest
from projects import COMMON, RACK, TRENCH, alone, write
from pytest import approx
from support import changed, command, example

from calcreport.case.exclusions import EXCLUDES
from calcreport.case.loading import load
from calcreport.case.other_methods import cable_methods
from calcreport.engine.errors import CaseError
from calcreport.reading.headings import HeadingReader
from calcreport.reading.key_names import NotAKey, section_at, split_heading
from calcreport.reading.python_case import dump
from calcreport.reading.tables.rows import FileRow
from calcreport.reading.text.source import Source

DUCT = {"material": "PE", "outer_diameter": "140 mm", "inner_diameter": "119.4 mm"}
MAIN = {"name": "Main", "depth": "2 m", "outer_diameter": "300 mm"}
BURIED, IN_AIR = alone(TRENCH), alone(RACK, soil=None)
PAIR = alone(
    TRENCH,
    layout=None,
    design_current=None,
    circuits=[
        {"name": "No. 1", "layout": TRENCH["layout"], "design_current": "300 A"},
        {"layout": TRENCH["layout"] | {"lateral_offset": "0.6 m"}, "operating_current": "350 A"},
    ],
)


def loaded(data):
    return load(Source("case.yaml", dump(data)))


def with_row(data, row):
    case = loaded(data)
    return case.changed((key, v) for name, v in row.items() for key in case.names.paths(name))


def rating(case):
    return case.tried().results[0].known.value


def in_duct(**keys):
    return changed(BURIED, {"layout.duct": DUCT | keys})


@pytest.mark.parametrize(
    ("case", "row", "expected", "removed"),
    [
        (BURIED, {"air.temperature": "30 °C"}, IN_AIR, "soil and layout.depth"),
        (changed(BURIED, {"layout.T4": "1 K·m/W"}), {"air.temperature": "30 °C"}, IN_AIR, "T4"),
        (
            IN_AIR,
            {"soil.temperature": "20 °C", "soil.resistivity": "1 K·m/W", "layout.depth": "1 m"},
            BURIED,
            "air",
        ),
        (in_duct(type="plastic"), {"layout.duct.fill": "water"}, in_duct(fill="water"), "type"),
        (
            in_duct(fill="water"),
            {"layout.duct.fill.resistivity": "1 K·m/W"},
            in_duct(fill={"resistivity": "1 K·m/W"}),
            None,
        ),
        (
            BURIED | {"sources": [MAIN | {"heat": "30 W/m"}]},
            {"sources[main].temperature": "70 °C"},
            BURIED | {"sources": [MAIN | {"temperature": "70 °C"}]},
            "sources[1].heat",
        ),
    ],
)
def test_a_key_switches_its_group_and_says_what_was_removed(case, row, expected, removed):
    switched = with_row(case, row)
    assert rating(switched) == approx(rating(loaded(expected)))
    said = [w.advice for w in switched.tried().warnings.made if w.kind == "excluded-keys-removed"]
    assert [removed in each for each in said] == ([True] if removed else [])


def test_keys_that_exclude_each_other_in_one_row_are_refused():
    with pytest.raises(CaseError, match="exclude each other"):
        with_row(BURIED, {"air.temperature": "30 °C", "soil.temperature": "9 °C"})


def test_every_key_that_is_declared_exists_in_some_method():
    def exists(section, key):
        first, _, rest = key.partition(".")
        is_known = first in section.model_fields
        return is_known and (not rest or exists(section_at(section, first), rest))

    keys = {*EXCLUDES, *(key for others in EXCLUDES.values() for key in others)}
    assert [k for k in keys if not any(exists(c, k) for c in cable_methods().values())] == []


def test_a_name_that_two_items_have_is_refused():
    sources = [MAIN | {"heat": "9 W/m", "lateral_offset": f"{x} m"} for x in (1, 2)]
    with pytest.raises(NotAKey, match=r"sources\[1\] and sources\[2\] are each named 'Main'"):
        loaded(BURIED | {"sources": sources}).names.paths("sources[Main].heat")


@pytest.mark.parametrize("units", ["[m]", "(m)"])
def test_brackets_in_a_name_are_not_a_unit(units):
    name = "parts[Road (A1)].layout.depth"
    assert split_heading(f"{name} {units}") == (name, "m")
    assert split_heading(name) == (name, "")


@pytest.mark.parametrize("name", ["trench", "mutual-crossing", "cyclic"])
def test_usual_labels_are_not_taken_for_keys(name):
    labels = ["Cable", "System", "Layout", "Backfill", "Unit", "Gaps"]
    header = HeadingReader(loaded(example(name)).names).read(FileRow(1, labels))
    assert header.problems == []
    assert not any(column.keys for column in header.columns)


def test_a_batch_reaches_listed_circuits(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    own = {"circuits[2].cable": COMMON["cable"]}
    write("case.yaml", changed(PAIR, own))
    headings = "design_current [A],circuits[No. 1].layout.depth [m],cable.max_temperature [°C]"
    write("in.csv", f"{headings}\n2000,,\n,2,\n,,80\n")
    command("batch", "case.yaml", "in.csv", "-o", "out.csv")
    rows = list(csv.DictReader(Path("out.csv").read_text(encoding="utf-8-sig").splitlines()))
    overloaded, _, cooler = (" ".join(row.values()) for row in rows)
    assert "FAIL" in overloaded
    deeper = rating(loaded(changed(PAIR, own | {"circuits[1].layout.depth": "2 m"})))
    assert float(rows[1]["rating [A]"]) == approx(deeper)
    assert "does not apply to circuit 2, which has its own cable" in cooler
