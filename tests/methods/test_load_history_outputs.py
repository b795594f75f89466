"""A load history's files, in and out, and its place in projects and studies."""

import csv
import datetime
import math
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from histories import BATTERY, DAY, FLAT, TREFOIL, WIND, history, tried, written
from projects import TRENCH, alone, project, write
from support import as_json, changed, command, example_path, record_of, refusal, render, result

import calcreport
from calcreport.engine.trace.entries import flattened
from calcreport.engine.trace.figures import Plot


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def rows_of(name):
    return list(csv.reader(Path(name).read_text(encoding="utf-8-sig").splitlines()))


def test_the_saved_temperatures_hold_the_peak_and_the_hours_above_a_level():
    case = history(FLAT, file=written(np.repeat(BATTERY * 2, 12), 5), peak="1700 A")
    write("case.yaml", case | {"hours_above": ["60 °C", "200 °C"]})
    assert command("run", "case.yaml", "-o", "t.csv", "-o", "t.xlsx").status == 0
    headings, *rows = rows_of("t.csv")
    assert headings[-1] == "Hottest conductor at the end [°C]"
    assert rows[17 * 12][:4] == ["2026-01-01 17:00:00", "17.0833", "1700.0", "20.0"]
    temperatures, calc = [float(row[-1]) for row in rows], calcreport.calculate("case.yaml")
    assert max(temperatures) == pytest.approx(result(calc, "peak_temperature"), abs=1e-4)
    counted = sum(each > 60 for each in temperatures) / 12
    assert result(calc, "hours_above_1") == pytest.approx(counted, abs=2 / 12) and counted > 3
    assert result(calc, "hours_above_2") == 0
    _, *cells = openpyxl.load_workbook("t.xlsx").active.values
    assert cells[0][0] == datetime.datetime(2026, 1, 1)
    assert [row[-1] for row in cells] == temperatures


def test_a_table_is_in_the_units_of_its_note():
    case = changed(history(FLAT, hourly=DAY), {"soil.temperature": "68 °F", "report.units": "US"})
    calcreport.calculate(case).save("t.csv")
    headings, *rows = rows_of("t.csv")
    assert headings[-1].endswith("[°F]")
    assert max(float(row[-1]) for row in rows) == pytest.approx(194, abs=1e-3)


def test_a_table_never_replaces_the_record_and_nothing_is_half_written():
    write("case.yaml", history(FLAT, file=written(DAY)))
    before = Path("load.csv").read_bytes()
    done = command("run", "case.yaml", "-o", "t.xlsx", "-o", "load.csv")
    assert done.status == 2 and "is an input" in done.err
    assert Path("load.csv").read_bytes() == before and not Path("t.xlsx").exists()


def test_another_method_has_no_table_to_save():
    done = command("run", example_path("cyclic"), "-o", "t.csv")
    assert done.status == 2 and "must end in .pdf" in done.err and not Path("t.csv").exists()


def test_a_change_of_the_clocks_leaves_the_readings_in_real_time():
    values, hours = (DAY * 3)[:71], [hour for hour in range(72) if hour != 26]
    start = datetime.datetime(2026, 3, 28)
    times = [str(start + datetime.timedelta(hours=hour)) for hour in hours]
    write("local.csv", "\n".join(["Time,Load", *map("{},{}".format, times, values)]))
    calc = calcreport.calculate(history(FLAT, file="local.csv"))
    assert result(calc) == pytest.approx(tried(history(FLAT, file=written(values)))["rating"])
    assert (
        "The clocks change once" in " ".join(record_of(calc).trace.interpretations)
        and not calc.warnings
    )
    calc.save("t.csv")
    assert [row[0] for row in rows_of("t.csv")[1:]] == times


@pytest.mark.parametrize(("copies", "words"), [(0, "2 h after"), (2, "does not come after")])
def test_a_gap_or_a_duplicate_is_refused_with_its_line(copies, words):
    lines = Path(written(DAY * 2)).read_text(encoding="utf-8").splitlines()
    write("load.csv", "\n".join([*lines[:12], *[lines[12]] * copies, *lines[13:]]))
    assert words in (message := refusal(history(FLAT, file="load.csv"))) and "line 1" in message


def test_a_power_becomes_a_current_and_reverse_flow_heats_as_much():
    megawatts = written([200 * each * (-1) ** n for n, each in enumerate(DAY)], heading="P [MW]")
    found = tried(history(TREFOIL, file=megawatts) | {"power_factor": "0.9"})
    amperes = 200e6 / (math.sqrt(3) * 132e3 * 0.9)
    assert found == pytest.approx(tried(history(TREFOIL, hourly=DAY, peak=f"{amperes} A")))


def test_a_row_of_dashes_does_not_hide_the_unit_in_the_heading():
    heading, *rows = Path(written(DAY, heading="I [kA]")).read_text(encoding="utf-8").splitlines()
    expected = tried(history(FLAT, hourly=DAY, peak="1 kA"))
    for rule in (",-", "----,----"):
        write("load.csv", "\n".join([heading, rule, *rows]))
        assert tried(history(FLAT, file="load.csv")) == pytest.approx(expected)


def test_a_plot_of_a_long_record_is_small_and_keeps_its_peak():
    calc = calcreport.calculate(history(FLAT, file=written(np.tile(WIND[::6], 3), 360)))
    plots = [each for each in flattened(record_of(calc).trace.exhibits) if isinstance(each, Plot)]
    assert len(plots) == 4 and max(len(c.x) for plot in plots for c in plot.curves) <= 1600
    assert max(plots[0].curves[0].y) == pytest.approx(result(calc))
    assert max(plots[1].curves[0].y) == pytest.approx(90, abs=1e-3)
    assert b">2027-" in render(record_of(calc), ".html")


def test_the_starter_brings_its_record_and_keeps_one_that_is_there():
    assert command("new", "load-history", "site/case.yaml").status == 0
    assert Path("site/solar-farm.csv").stat().st_size > 100_000
    write("site/solar-farm.csv", "mine")
    assert command("new", "load-history", "site/other.yaml").status == 0
    assert Path("site/solar-farm.csv").read_text(encoding="utf-8") == "mine"


def test_in_a_project_it_has_a_rating_a_utilisation_and_a_table():
    solar = TRENCH | {"name": "Solar", "method": "load-history", "design_current": None}
    solar["load"] = {"hourly": DAY, "peak": "5 kA"}
    rating = tried(alone(solar, load={"hourly": DAY}))["rating"]
    solar["load"]["peak"] = f"{0.99 * rating} A"
    short = TRENCH | {"name": "Short", "method": "emergency"}
    short["emergency"] = {"duration": "10 min", "preload": "100 A"}
    calc = calcreport.calculate(project(solar, short))
    assert (result(calc), result(calc, "utilisation")) == pytest.approx((rating, 99), rel=1e-5)
    assert as_json(calc)["parts"][1]["results"]["rating"]["value"] > 2 * rating
    calc.save("t.csv")
    assert rows_of("t.csv")[0][-1] == "Solar: Hottest conductor at the end [°C]"


@pytest.mark.slow
def test_a_batch_may_change_the_record_and_a_solve_finds_the_rating():
    case = history(FLAT, file=written(DAY), peak="1000 A")
    write("case.yaml", case)
    write("rows.csv", f"Name,load.file\na,load.csv\nb,{written(BATTERY, name='battery.csv')}\n")
    assert command("batch", "case.yaml", "rows.csv", "-o", "out.csv").status == 0
    headings, *rows = rows_of("out.csv")
    ratings = [float(row[headings.index("rating [A]")]) for row in rows]
    assert ratings == pytest.approx([1317.4, 1802.2], rel=3e-3)
    solve = {"find": "greatest", "input": "load.peak", "between": ["500 A", "1500 A"]}
    assert result(calcreport.calculate(case | {"solve": solve}), "solution") == pytest.approx(
        ratings[0], abs=1
    )
