import json

import pypdf
import pytest
from support import ROOT, command, example, example_pdf

from calcreport.audit import references, validation
from calcreport.reading.python_case import dump


def diff(tmp_path, name, changes, old=None):
    (tmp_path / "old.yaml").write_bytes(dump(example(name)))
    (tmp_path / "new.yaml").write_bytes(dump(example(name, changes)))
    return command("diff", old or tmp_path / "old.yaml", tmp_path / "new.yaml").out.splitlines()


def test_the_same_quantity_in_other_units_is_no_change(tmp_path):
    changes = {
        "tunnel.length": "1 km",
        "soil.temperature": "68 °F",
        "layout.arrangement": "Vertical",
    }
    assert diff(tmp_path, "tunnel", changes) == ["Inputs: no change", "Results: no change"]


def test_a_key_that_only_another_method_reads_is_a_change(tmp_path):
    lines = diff(tmp_path, "cyclic", {"emergency.duration": "6 h"})
    assert lines[:3] == ["Inputs", "  emergency.duration: – → 6 h", "Results: no change"]


def test_a_note_against_its_next_revision(tmp_path):
    (tmp_path / "a.pdf").write_bytes(example_pdf("tunnel"))
    lines = diff(
        tmp_path, "tunnel", {"tunnel.length": "10 km", "document.revision": "B"}, tmp_path / "a.pdf"
    )
    assert lines[:4] == [
        "Inputs",
        "  tunnel.length: 1000 m → 10 km",
        "Results",
        "  rating: 2755 A → 1998 A  -758 A (-27.5 %)",
    ]
    assert "  The rating covers the design current: PASS, 90.7 % → FAIL, 125.1 %" in lines
    assert lines[-1] == "  document.revision: A → B"


def test_a_custom_case_by_its_names(tmp_path):
    lines = diff(
        tmp_path, "custom", {"inputs.S": "3 cm²", "inputs.I_k": "40 kA", "steps[1].unit": "A"}
    )
    assert lines[:4] == [
        "Inputs",
        "  inputs.I_k: 31.5 kA → 40 kA",
        "  steps[1].unit: kA → A",
        "Results: no change",
    ]


@pytest.mark.slow
def test_the_validation_report_tabulates_every_value(tmp_path):
    done = command("validate", "-o", tmp_path / "v.pdf", "-o", tmp_path / "v.json")
    values = [
        v
        for each in json.loads((tmp_path / "v.json").read_bytes())["validation"]
        for v in each["values"]
    ]
    text = " ".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / "v.pdf").pages)
    agreed = sum(each["agrees"] for each in values)
    assert done.status == 0 and f"{agreed} of {len(values)}" in text
    assert text.count("agrees") >= agreed > 200 and text.count("differs") >= len(values) - agreed
    for page in ("README.md", "docs/validation.md"):
        assert f"{agreed} of {len(values)} published values" in (ROOT / page).read_text("utf-8")
    assert "640, read as 657.7" in text


def test_a_miss_gives_status_1_and_still_writes_the_report(tmp_path, monkeypatch):
    first = references.references()[0]
    wrong = references.PublishedExample(
        "Wrong", "", "", first.entry | {"values": {"rating": "2757"}}
    )
    monkeypatch.setattr(validation, "references", lambda: [wrong])
    done = command("validate", "-o", tmp_path / "v.html")
    assert (done.status, "published 2757" in done.out) == (1, True)
    assert "MISS" in (tmp_path / "v.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "fault", [{"changes": {"tunnel.length": "-1 m"}}, {"values": {"rating": "2755", "x": "1"}}]
)
def test_an_example_that_gives_no_values_misses_them_all(fault, monkeypatch):
    entry = {"case": references.references()[0].case, "values": {"rating": "2755", "L": "1000"}}
    examples = [references.PublishedExample("", "", "", each) for each in (entry, entry | fault)]
    monkeypatch.setattr(validation, "references", lambda: examples)
    done = command("validate")
    assert (done.status, "2 of 4 published values" in done.out) == (1, True)
    assert [each.misses for each in validation.validate()] == [0, 2]


@pytest.mark.parametrize(
    ("published", "differs_by", "status", "tally"),
    [("2750", "5.3", 0, "0 of 1"), ("2750", "5.1", 1, "0 of 1"), ("2755", "0.3", 1, "1 of 1")],
)
def test_a_known_difference_is_held_to_its_record(
    published, differs_by, status, tally, monkeypatch
):
    values = {"rating": {"published": published, "differs_by": differs_by}}  # of 2755.3 A
    entry = {"case": references.references()[0].case, "values": values}
    examples = [references.PublishedExample("", "", "", entry)]
    monkeypatch.setattr(validation, "references", lambda: examples)
    done = command("validate")
    assert (done.status, tally in done.out) == (status, True)


def test_the_range_of_a_study_is_compared_as_quantities(tmp_path):
    old = tmp_path / "swept.yaml"
    old.write_bytes(dump(example("tunnel", {"sweep": ["tunnel.length=1..2 km:2"]})))
    lines = diff(tmp_path, "tunnel", {"sweep": ["tunnel.length=1000..3000 m:2"]}, old)
    assert lines == ["Inputs", "  sweep[1].between[2]: 2 km → 3000 m", "Results: no change"]
