"""A load's file as days. Expected hours are worked by hand, and ratings come from `load.hourly`."""

import datetime as dt
import math
import random

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from load_files import DAY, ISO, LAYOUTS, each_row, text, timed
from support import ROOT, as_json, changed, command, refusal, result, slow_except

import calcreport
from calcreport.case.loading import load
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.reading.python_case import dump
from calcreport.reading.text.source import Source
from calcreport.reading.text.yaml_text import parse_yaml

SAMPLES = ROOT / "tests" / "regressions" / "loads"
CASE = parse_yaml((SAMPLES / "case.yaml").read_bytes(), "case.yaml").data
OTHER = [x // 2 + 400 for x in DAY]


def case(**keys):
    return changed(CASE, {"load": keys})


def loaded(content, **keys):
    return load(Source("case.yaml", dump(case(file="f", **keys)), None, {"f": content}))


def days(content, **keys):
    return {
        day.label: pytest.approx(day.hourly) for day in loaded(content, **keys).case.load.days()
    }


def warnings(content):
    sheet = Worksheet()
    loaded(content).case.load.describe(sheet)
    return " ".join(sheet.trace.warnings)


@pytest.fixture(autouse=True)
def _among_the_samples(monkeypatch):
    monkeypatch.chdir(SAMPLES)


@pytest.mark.parametrize(
    ("name", "column", "period"),
    [
        ("clean", "the column 'Current [A]'", "1 day, undated"),
        ("timestamp-hhmm", "the column 'Ia'", "1 day, undated"),
        ("timestamp-unix", "the column 'Value'", "1 day, 2026-01-15"),
        ("ampacity-column", "the column 'Demand'", "1 day, undated"),
        ("five-minutes", "the column 'current'", "1 day, 2026-01-15"),
        ("reverse-flow", "the column 'current'", "1 day, undated"),
        ("day-in-a-row", "each row", "1 day, 2026-01-15"),
    ],
)
def test_samples_of_one_day(name, column, period):
    calc = calcreport.calculate(case(file=f"{name}.csv"))
    assert result(calc) == pytest.approx(result(calcreport.calculate(case(hourly=DAY))))
    assert result(calc) == pytest.approx(649.2, abs=0.05)
    assert any(column in each and period in each for each in as_json(calc)["readings"])
    assert ["reverse flow" in text for text in calc.warnings] == [True] * (name == "reverse-flow")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("decimal-comma", "line 2 has more cells than the heading"),
        ("thousands-unquoted", "line 10 has more cells than the heading"),
        ("thousands-semicolon", "line 9: '1,200' could be 1.2 or 1200"),
        ("missing-reading", "line 2: 'n/a'"),
    ],
)
def test_samples_that_are_refused(name, message, tmp_path):
    (tmp_path / "case.yaml").write_bytes(dump(case(file="load.csv")))
    (tmp_path / "load.csv").write_bytes((SAMPLES / f"{name}.csv").read_bytes())
    done = command("run", tmp_path / "case.yaml", "-o", tmp_path / "note.json")
    assert done.status == 2
    assert f"load.file: load.csv: {message}" in done.err


def test_the_sample_of_four_days_is_four_days():
    found = loaded((SAMPLES / "four-days.csv").read_bytes()).case.load.days()
    assert [day.label for day in found] == [f"2026-01-0{n}" for n in (1, 2, 3, 4)]
    assert [found[n].hourly for n in (0, 2, 3)] == [pytest.approx(DAY)] * 3
    worst = calcreport.calculate(case(hourly=found[1].hourly))
    assert result(worst) == pytest.approx(557.8, abs=0.05)


@pytest.mark.slow
def test_four_days_are_rated_by_the_worst():
    assert result(calcreport.calculate(case(file="four-days.csv"))) == pytest.approx(
        557.8, abs=0.05
    )


def test_the_sample_of_a_clock_change():
    calc = calcreport.calculate(case(file="clock-change.csv"))
    filled = calcreport.calculate(case(hourly=[302, 247, 247, *DAY[3:]]))
    assert result(calc) == pytest.approx(result(filled))
    assert "2026-03-29, which makes a short day" in calc.warnings[0]


@pytest.mark.parametrize("layout", slow_except(LAYOUTS, "French", "day to a column"))
@settings(max_examples=3, phases=[Phase.generate])
@given(st.integers(0, 2**32), st.integers(1, 3), st.sampled_from([60, 30, 15]))
def test_a_load_gives_the_same_rating_in_every_layout_of_file(layout, seed, count, minutes):
    draw = random.Random(seed)
    hours = [[draw.randint(100, 990) for _ in range(24)] for _ in range(count)]
    rows = timed([x for day in hours for x in day for _ in range(60 // minutes)], minutes)
    rating = loaded(LAYOUTS[layout](rows)).tried().results[0].known.value
    plain = loaded(ISO(timed([x for day in hours for x in day])))
    assert rating == pytest.approx(plain.tried().results[0].known.value)
    if count == 1:
        assert rating == pytest.approx(result(calcreport.calculate(case(hourly=hours[0]))))


def test_days_share_one_scale_and_keep_the_file_s_unit():
    content = each_row("Time,P [MW]", "{t},{x}")(timed(DAY + OTHER))
    assert days(content) == {"2026-01-30": DAY, "2026-01-31": OTHER}
    assert days(text("Load", map(str, DAY + OTHER)), interval="1 h") == {
        "day 1": DAY,
        "day 2": OTHER,
    }


def test_intervals_that_do_not_divide_an_hour_or_exceed_it():
    # Each 2 h is 40 min at 3, 40 min at 6 and 40 min at 0.
    first, second = math.sqrt((2 * 9 + 36) / 3), math.sqrt(36 / 3)
    assert days(ISO(timed([3, 6, 0] * 12, 40))) == {"": [first, second] * 12}
    content = ISO(timed([1, 2, 4, 3], 360))
    assert days(content) == {"": [1] * 6 + [2] * 6 + [4] * 6 + [3] * 6}
    assert "hold for 6 h" in warnings(content)


def test_a_part_of_a_day_is_completed_from_its_neighbour_and_never_dropped():
    content = ISO(timed(OTHER + DAY + OTHER)[18:54])
    assert days(content) == {
        "2026-01-30": DAY[:18] + OTHER[18:],
        "2026-01-31": DAY,
        "2026-02-01": OTHER[:6] + DAY[6:],
    }
    assert "only part of 2026-01-30 and 2026-02-01" in warnings(content)


def test_a_part_of_an_hour_does_not_stand_for_all_of_it():
    found = loaded(ISO(timed([1] * 96 + [5], 15))).case.load.days()
    assert found[1].hourly[0] == pytest.approx(math.sqrt((25 + 3) / 4))


@pytest.mark.parametrize("hours", [slice(6, 30), slice(0, 25)])
def test_one_day_may_start_at_any_hour_or_repeat_its_first_reading(hours):
    for write in (ISO, LAYOUTS["clock alone"]):
        content = write(timed(DAY * 2)[hours])
        assert (days(content), warnings(content)) == ({"": DAY}, "")


def local_times(date, change, minutes):
    """Three days about a change of the clocks at 02:00, each reading with its offset."""
    load = [*DAY, *DAY[:2], *([] if change > 0 else [DAY[2], 500]), *DAY[3:], *DAY]
    rows = timed([x for x in load for _ in range(60 // minutes)], minutes, date - dt.timedelta(1))
    moves_at = date + dt.timedelta(hours=2 if change > 0 else 3)
    return [
        (t + dt.timedelta(hours=change * (t >= moves_at)), x, 1 + change * (t >= moves_at))
        for t, x in rows
    ]


@pytest.mark.parametrize("minutes", [60, 30])
@pytest.mark.parametrize("form", ["clock", "offset", "period", "newest first"])
@pytest.mark.parametrize(
    ("date", "change", "hour", "word"),
    [(dt.datetime(2026, 3, 29), 1, 247, "short"), (dt.datetime(2026, 10, 25), -1, 500, "long")],
)
def test_the_days_on_which_clocks_change(date, change, hour, word, form, minutes):
    rows, lines, count = local_times(date, change, minutes), [], {}
    for t, x, offset in rows:
        count[t.date()] = count.get(t.date(), 0) + 1
        written = {"offset": f"{t}+0{offset}:00", "period": f"{t.date()},{count[t.date()]}"}
        lines.append(f"{written.get(form, t)},{x}")
    heading = "Date,Period,Load" if form == "period" else "Time,Load"
    content = text(heading, lines[::-1] if form == "newest first" else lines)
    before, changed_day, after = loaded(content).case.load.days()
    assert before.hourly == after.hourly == pytest.approx(DAY)
    assert changed_day.hourly == pytest.approx([302, 247, hour, *DAY[3:]])
    assert f"{date.date()}, which makes a {word} day" in warnings(content)


def test_a_missing_hour_on_another_day_is_no_clock_change():
    rows = timed(DAY * 2, start=dt.datetime(2026, 3, 25))
    with pytest.raises(calcreport.CaseError, match=r"line 4: .* is 2 h after"):
        loaded(ISO(rows[:2] + rows[3:]))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (ISO(timed(DAY, 30)), "24 readings, 30 min apart, cover 12 h"),
        (ISO(timed(DAY[1:])), "cover 23 h"),
        (ISO(timed([1, 2, 3], 60 * 24 * 3000)), "to 4000 days"),
        (ISO(timed([0] * 24)), "every value is zero"),
    ],
    ids=range(4),
)
def test_what_is_no_daily_cycle_is_refused(content, message):
    with pytest.raises(calcreport.CaseError, match=message):
        loaded(content)


def test_the_keys_of_a_file_need_one():
    message = refusal(case(hourly=DAY, interval="1 h", sheet="A"))
    assert message.count("only for a file") == 2
