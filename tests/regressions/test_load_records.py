"""Load files that release 0.2.0 misread or refused, as whole cases.

The expected figures were supplied with the made-up files, and do not come from this reader.
"""

import csv
import datetime as dt
import shutil

import pytest
from load_files import DAY, ISO, each_row, timed
from support import ROOT, as_json, changed, command, example, refusal, result

import calcreport
from calcreport.editor.load_preview import load_preview
from calcreport.reading.python_case import dump
from calcreport.reading.text.yaml_text import parse_yaml

SAMPLES = ROOT / "tests" / "regressions" / "load_records"


@pytest.fixture(autouse=True)
def _among_the_samples(monkeypatch):
    monkeypatch.chdir(SAMPLES)


def case(name, **load):
    data = parse_yaml((SAMPLES / f"{name}.yaml").read_bytes(), name).data
    return changed(data, {f"load.{key}": value for key, value in load.items()})


def worked(name, **load):
    return calcreport.calculate(case(name, **load))


def warnings(calc):
    return " ".join(calc.warnings)


@pytest.mark.parametrize(
    ("name", "rating"),
    [
        ("blank-row-in-lost-hour", 613.5),
        ("repeated-hour-sorted", 584.5),
        ("date-colon-time", 688.3),
        ("column-above-unit-row", 650.9),
        ("dates-without-year", 614.5),
        ("false-warning-whole-days", 614.4),
    ],
)
def test_records_that_need_no_further_key(name, rating):
    calc = worked(name)
    assert result(calc) == pytest.approx(rating, abs=0.05)
    for doubt in (f"{name}.csv", "whole number of days", "no dates"):
        assert doubt not in warnings(calc)


@pytest.mark.parametrize(
    ("name", "cause", "remedy"),
    [
        ("phase-letter-read-as-amperes", "names two units, kW and A", "load.unit"),
        ("zeros-flagged-invalid", "line 26: the reading is marked 'invalid'", "load.gaps"),
        ("running-total-bare-heading", "never fall", "the energy of each interval"),
        ("total-that-resets-daily", "running total", "the energy of each interval"),
        ("gap-in-record", "line 62: the time '2025-08-11 13:00' is 190 min after", "load.gaps"),
        ("import-and-export-rows", "'Import' and 'Export'", "load.rows: {Register: Import}"),
    ],
)
def test_records_that_are_refused_with_a_remedy(name, cause, remedy):
    done = command("check", f"{name}.yaml")
    message = " ".join(done.err.split())
    assert done.status == 2
    assert cause in message
    assert remedy in message


def test_a_power_with_a_phase_letter_fails_once_its_unit_is_given():
    """Release 0.2.0 gives 105.7 °C for this load in kW. Its T1 of these four cores was too low."""
    calc = worked("phase-letter-read-as-amperes", unit="kW")
    assert result(calc, "peak_temperature") == pytest.approx(108.9, abs=0.05)
    assert not calc.passed
    assert "the power of one phase" in warnings(calc)


def test_a_peak_makes_the_unit_needless():
    calc = worked("phase-letter-read-as-amperes", peak="260 kW")
    assert result(calc, "peak_temperature") == pytest.approx(108.9, abs=0.05)
    assert "one phase" not in warnings(calc)


def test_invalid_days_are_filled_like_the_others():
    calc = worked("zeros-flagged-invalid", gaps="envelope")
    assert result(calc, "peak_temperature") == pytest.approx(94.19, abs=0.005)
    assert not calc.passed
    assert "48 of the 96 readings are missing" in warnings(calc)
    assert "may have run hotter" not in warnings(calc)


@pytest.mark.parametrize("gaps", ["higher", "interpolate"])
def test_a_fill_that_hides_daily_peaks_is_warned_of(gaps):
    assert "may have run hotter" in warnings(worked("zeros-flagged-invalid", gaps=gaps))


def test_a_gap_is_filled_and_counted():
    calc = worked("gap-in-record", gaps="higher")
    assert result(calc) == pytest.approx(544.8, abs=0.05)
    assert "18 of the 288 readings are missing" in warnings(calc)
    assert "lasts 3 h, from 10:00 on 2025-08-11" in warnings(calc)


def test_both_directions_give_the_rating_of_the_net_flow():
    calc = worked(
        "import-and-export-rows", rows={"Register": "Import"}, reverse_rows={"register": "export"}
    )
    assert result(calc) == pytest.approx(655.6, abs=0.05)
    assert "other direction" not in warnings(calc)


def test_one_direction_alone_is_warned_of():
    calc = worked("import-and-export-rows", rows={"Register": "Import"})
    assert "Flow in the other direction heats the cable as much" in warnings(calc)
    assert any("where Register is 'Import'" in each for each in as_json(calc)["readings"])


def test_dates_without_a_year_take_one_from_the_start_if_it_agrees():
    calc = worked("dates-without-year", start="2026-01-01")
    assert result(calc) == pytest.approx(614.5, abs=0.05)
    assert "it starts on 1 January" in refusal(case("dates-without-year", start="2026-07-01"))


def test_a_record_that_is_not_whole_days_is_still_warned_of(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "load.csv").write_bytes(ISO(timed(DAY + DAY[:6], start=dt.datetime(2026, 8, 1))))
    calc = worked("gap-in-record", file="load.csv", peak="400 A")
    assert "30 h, which is not a whole number of days" in warnings(calc)


@pytest.mark.parametrize("method", ["cyclic", "crossing"])
def test_the_daily_methods_choose_rows_and_fill_gaps(method, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ours = each_row("Time,Feeder,Load", "{t},F1,{x}")(timed(DAY)[:7] + timed(DAY)[8:])
    (tmp_path / "load.csv").write_bytes(ours + each_row("", "{t},F2,5")(timed(DAY)))
    base = example("cyclic")
    if method == "crossing":
        base = example("crossing", {"cable.outer_diameter": "122 mm"})
    load = {"file": "load.csv", "rows": {"Feeder": "F1"}, "gaps": "higher"}
    calc = calcreport.calculate(changed(base, {"load": load}))
    by_hand = calcreport.calculate(changed(base, {"load": {"hourly": [*DAY[:7], 1000, *DAY[8:]]}}))
    assert result(calc) == pytest.approx(result(by_hand))
    assert "1 of the 24 readings is missing" in warnings(calc)


def test_a_schedule_may_choose_the_rows(tmp_path):
    (schedule := tmp_path / "rows.csv").write_text("load.rows.Register\nImport\nExport\n")
    shutil.copy("import-and-export-rows.csv", tmp_path)
    (tmp_path / "case.yaml").write_bytes(
        dump(case("import-and-export-rows", rows={"Register": "Import"}))
    )
    command("batch", tmp_path / "case.yaml", schedule, "-o", tmp_path / "out.csv")
    lines = (tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines()
    for line, register in zip(csv.reader(lines[1:]), ("Import", "Export"), strict=True):
        alone = worked("import-and-export-rows", rows={"Register": register})
        assert float(line[1]) == pytest.approx(result(alone), abs=0.05)


def test_the_editor_plots_the_file_with_the_keys_beside_it():
    content = (SAMPLES / "import-and-export-rows.csv").read_bytes()
    assert "<svg" not in load_preview(content, {"file": "a.csv"})
    assert "<svg" in load_preview(content, {"file": "a.csv", "Rows": {"Register": "Import"}})


def test_the_new_keys_need_a_file():
    load = {"hourly": DAY, "gaps": "higher", "rows": {"a": "b"}, "unit": "A"}
    assert refusal(example("cyclic", {"load": load})).count("only for a file") == 3


def test_a_reverse_flow_needs_the_forward_one():
    assert "load.rows: this key is missing" in refusal(
        case("import-and-export-rows", reverse_rows={"Register": "Export"})
    )
