"""A case gives the same cautions alone, as a batch's row, as a project's part and in the editor."""

import csv
import html
import random
import re
import shutil
from dataclasses import asdict
from pathlib import Path

import pytest
from support import (
    EXAMPLES,
    ROOT,
    as_json,
    changed,
    command,
    example_path,
    record_of,
    slow_except,
    worked_example,
)

import calcreport
from calcreport.case.loading import load
from calcreport.editor.outcome import outcome_of
from calcreport.engine.trace.statements import Statements
from calcreport.reading.python_case import dump
from calcreport.reading.text.source import Source
from calcreport.report.cautions import cautions_of
from calcreport.studies import rows
from calcreport.studies.outcome import results_of

# Touching cables in a flat row, whose formula is checked by finite elements.
FLAT_ROW = {
    "calcreport": 1,
    "method": "steady-state",
    "system": {"voltage": "33 kV", "frequency": "50 Hz", "bonding": "both-ends"},
    "cable": {"cores": 1, "conductor": {"material": "Al", "area": "400 mm²"}},
    "layout": {"arrangement": "flat", "depth": "1 m"},
    "soil": {"resistivity": "1.2 K·m/W", "temperature": "15 °C"},
}
TREFOIL = changed(FLAT_ROW, {"layout.arrangement": "trefoil"})
QUESTIONS = {
    "steady-state": {},
    "cyclic": {"load": {"loss_load_factor": 0.5}},
    "emergency": {
        "emergency": {"duration": "6 h", "preload": "100 A", "max_temperature": "105 °C"}
    },
    "load-history": {"load": {"hourly": [0.4] * 8 + [1] * 10 + [0.6] * 6}},
    "withstand": {"fault": {"duration": "1 s"}},
}
BATCH = ("batch", "rows.csv")
SKIPPED = "found without the check by finite elements"


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def varied(seed):
    pick = random.Random(seed).choice
    method = list(QUESTIONS)[seed % len(QUESTIONS)]
    changes = {
        "system.voltage": pick(["11 kV", "20 kV", "33 kV"]),
        "system.bonding": pick(["both-ends", "single-point"]),
        "cable.conductor.material": pick(["Cu", "Al"]),
        "cable.conductor.area": pick(["300 mm²", "500 mm²", "630 mm²"]),
        "layout.arrangement": pick(["trefoil", "flat"]),
        "layout.depth": pick(["0.8 m", "1.2 m", "3 m"]),
        "soil.resistivity": pick(["0.7 K·m/W", "1.2 K·m/W", "2.5 K·m/W"]),
    }
    return changed(FLAT_ROW, {"method": method, **QUESTIONS[method], **changes})


def written(data):
    Path("case.yaml").write_bytes(dump(data))
    return Path("case.yaml")


def only_row(output="out.csv"):
    (row,) = csv.DictReader(Path(output).read_text(encoding="utf-8-sig").splitlines())
    return row


def row_of(case, **options):
    Path("rows.csv").write_text("document.number\nCN-1\n")
    calcreport.batch(case, "rows.csv", "out.csv", **options)
    return only_row()


def sentences(cell):
    return cell.split(" | ") if cell else []


def letters(text):
    return re.sub(r"[\W_]", "", html.unescape(re.sub("<[^>]*>", "", text)))


def assert_same_everywhere(path, alone):
    trace, data = record_of(alone).trace, as_json(alone)
    assert data["cautions"] == [asdict(each) for each in alone.cautions]
    assert all(re.fullmatch("[a-z0-9]+(-[a-z0-9]+)*", each.kind) for each in alone.cautions)
    # The design chart belongs to the note, and a row has none.
    expected = [each for each in alone.cautions if not each.kind.startswith("chart-")]
    assert cautions_of(results_of(load(Source.open(path)), cross_check=True)) == expected

    row = row_of(path, cross_check=True)
    assert sentences(row["warnings"]) == alone.warnings
    qualifications = sentences(row.get("qualifications"))
    assert len(qualifications) == len(list(Statements(trace.qualifications)))
    assert set(qualifications) <= set(data["conclusions"])

    terminal, editor = command("check", path).out, outcome_of(Source.open(path)).results
    for text in (*trace.warnings, *Statements(trace.qualifications)):
        shown = letters(record_of(alone).style.plain(text))
        assert shown in letters(terminal)
        assert shown in letters(editor)


@pytest.mark.parametrize("name", slow_except(EXAMPLES, "steady-state", "tunnel"))
def test_an_example_has_the_same_cautions_everywhere(name):
    assert_same_everywhere(example_path(name), worked_example(name))


@pytest.mark.parametrize("seed", slow_except(range(15), 5))
def test_a_varied_case_has_the_same_cautions_everywhere_and_as_a_part(seed):
    data = varied(seed)
    alone = calcreport.calculate(written(data))
    assert "assumed-dimensions" in [each.kind for each in alone.cautions]
    assert_same_everywhere(Path("case.yaml"), alone)

    part = {"name": "Trench"} | {key: data[key] for key in data if key != "calcreport"}
    path = written({"calcreport": 1, "method": "project", "parts": [part]})
    project = calcreport.calculate(path)
    assert as_json(project)["parts"][0]["cautions"] == as_json(alone)["cautions"]
    assert {each.kind for each in project.cautions} == {each.kind for each in alone.cautions}
    assert cautions_of(results_of(load(Source.open(path)), cross_check=True)) == project.cautions


def test_a_row_keeps_the_cautions_on_drying_and_on_assumed_values():
    Path("rows.csv").write_text("soil.resistivity\n1.5 K·m/W\n", encoding="utf-8")
    done = command("batch", written(TREFOIL), "rows.csv", "-o", "out.csv")
    row = only_row()
    assert "Drying of the soil is not modelled" in row["qualifications"]
    assert "values of the cable are assumed" in row["qualifications"]
    assert "only assumed, and could change the result" in row["warnings"]
    assert SKIPPED not in row["warnings"]  # none applies to a trefoil
    assert "See the qualifications column for 1" in done.out


def test_a_row_skips_a_second_solution_only_by_saying_so():
    alone = calcreport.calculate(written(FLAT_ROW))
    *kept, last = sentences(row_of("case.yaml")["warnings"])
    assert SKIPPED in last and "--cross-check" in last
    assert kept == [text for text in alone.warnings if not text.startswith("Finite elements")]
    assert SKIPPED not in " ".join(alone.warnings)


@pytest.mark.parametrize(
    "how", slow_except([BATCH, ("sweep", "--vary", "layout.depth=1..1.1 m:2")], BATCH)
)
def test_cross_check_finds_a_formula_that_overrates(how):
    """Touching ducts in a row, which the standard's formula overrates."""
    duct = {"material": "PE", "outer_diameter": "160 mm", "inner_diameter": "140 mm"}
    case = written(changed(FLAT_ROW, {"layout.duct": duct, "layout.spacing": "161 mm"}))
    Path("rows.csv").write_text("layout.depth\n1 m\n")
    for flags, said, unsaid in (
        ((), SKIPPED, "Finite elements give"),
        (("--cross-check",), "Finite elements give", SKIPPED),
    ):
        assert command(how[0], case, *how[1:], "-o", "out.csv", *flags).status == 0
        table = Path("out.csv").read_text(encoding="utf-8-sig")
        assert said in table and unsaid not in table


def test_a_design_chart_has_the_qualification_that_only_its_points_have():
    cool = changed(TREFOIL, {"soil.resistivity": "0.3 K·m/W", "soil.temperature": "0 °C"})
    cool = changed(cool, {"layout.depth": "0.5 m", "sweep": ["soil.resistivity=0.3..2 K·m/W:2"]})
    texts = {each.kind: each.text for each in calcreport.calculate(cool).cautions}
    assert "drying-not-modelled" not in texts
    assert "Drying of the soil is not modelled" in texts["chart-qualification"]


def test_the_kinds_in_the_manual_exist():
    page = (ROOT / "docs" / "audit.md").read_text(encoding="utf-8")
    table = page[page.index("| Kind |") :].partition("\n\n")[0]
    kinds = re.findall("`([a-z-]+)`", "".join(re.findall(r"(?m)^\|[^|]*", table)))
    code = "".join(path.read_text("utf-8") for path in (ROOT / "calcreport").rglob("*.py"))
    assert kinds and [kind for kind in kinds if f'kind="{kind}"' not in code] == []


def test_cross_check_is_refused_for_a_note():
    done = command("sweep", written(FLAT_ROW), "-o", "chart.pdf", "--cross-check")
    assert (done.status, "for a .csv or .xlsx table" in done.err) == (2, True)


def with_a_cut_title():
    text = (ROOT / "examples" / "custom.yaml").read_text(encoding="utf-8")
    Path("case.yaml").write_text(re.sub("(?m)^title: .*", "title: Feeder #2", text), "utf-8")
    return "case.yaml"


@pytest.mark.slow
def test_a_row_and_its_note_warn_of_text_that_a_comment_cuts_short():
    (warning,) = calcreport.calculate(with_a_cut_title()).warnings
    assert "'#2' for a comment" in warning
    assert row_of("case.yaml")["warnings"] == warning
    row = row_of("case.yaml", notes="notes")
    assert row["warnings"] == warning
    shutil.copy(Path("notes", row["note"]), "note.pdf")
    assert command("verify", "note.pdf", "--extract", "again").status == 0
    assert calcreport.calculate("again/case.yaml").warnings == [warning]


def test_a_changed_case_keeps_that_warning_unless_the_text_is_replaced():
    base = load(Source.open(Path(with_a_cut_title())))
    rewritten = base.changed([(("document", "number"), "CN-1")]).rewritten()
    assert rewritten.doubts == load(rewritten.source).doubts == base.doubts != ()
    Path("rows.csv").write_text("title\nFeeder #3\n")
    calcreport.batch("case.yaml", "rows.csv", "out.csv")
    assert only_row()["warnings"] == ""


def test_a_bug_in_a_row_shows_its_traceback(monkeypatch):
    def with_a_bug(*_, **__):
        return {}["absent"]

    monkeypatch.setattr(rows, "results_of", with_a_bug)
    Path("rows.csv").write_text("layout.depth\n1 m\n")
    done = command("batch", written(TREFOIL), "rows.csv", "-o", "out.csv")
    assert (done.status, "KeyError('absent')" in only_row()["errors"]) == (1, True)
    assert "Traceback" in done.err and "in with_a_bug" in done.err


def test_the_traceback_of_a_refusal_can_be_asked_for(monkeypatch):
    Path("note.pdf").write_bytes(b"%PDF-1.7 and nothing else\n%%EOF\n")
    assert "Traceback" not in command("verify", "note.pdf").err
    monkeypatch.setenv("CALCREPORT_TRACEBACK", "1")
    with pytest.raises(calcreport.CalcReportError, match="damaged") as caught:
        command("verify", "note.pdf")
    assert type(caught.value.__cause__).__module__.startswith("pypdf")
