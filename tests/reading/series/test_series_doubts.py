"""Units in doubt, flags, gaps, running totals and several series in one table.

Each expected value is the one that the test wrote into the table, or is worked by hand.
"""

import datetime as dt
import itertools
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from load_files import DAY, LAYOUTS, START, each_row, read_series, text, timed

from calcreport.reading.series.load_units import load_unit

SOLAR = [0] * 6 + [5, 20, 45, 70, 88, 97, 100, 95, 82, 60, 33, 9] + [0] * 6


def plain(rows, zone=""):
    return text("Time,Load", (f"{t.isoformat()}{zone},{cell}" for t, cell in rows))


def table(heading, *columns, minutes=60, start=START):
    rows = timed(list(zip(*columns, strict=True)), minutes, start)
    return text(f"Time,{heading}", (",".join(map(str, (t, *cells))) for t, cells in rows))


def values(content, **options):
    return read_series(content, **options).values.tolist()


def warnings(content, **options):
    return " ".join(read_series(content, **options).remarks.warnings)


def refused(content, **options):
    with pytest.raises(ValueError) as caught:
        read_series(content, **options)
    return str(caught.value)


@pytest.mark.parametrize(
    "heading",
    [
        *("kW (A)", "MW [A]", "P [kW] (A)", "kVA (A)", "kWh (A-)", "kW (A phase)", "kW_total (A)"),
        *("Active power (A)", "Power (A)", "Energy (A-)", "Current (W)", "Amps (W)", "kW (W)"),
        *("Load (A phase)", "Demand kW (kWh)", "P_MW [kW]", "Load kW/kVA", "Power L1 kW (A)"),
    ],
)
def test_a_unit_in_doubt_gives_only_a_shape_until_it_is_named(heading):
    series = read_series(table(heading, DAY))
    assert heading in series.unit_doubt
    assert (series.unit.quantity, series.values.tolist()) == ("number", DAY)
    named = read_series(table(heading, DAY), unit=load_unit("kW"))
    assert (named.unit_doubt, named.values[0]) == ("", pytest.approx(302e3))


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        *(("Current (A)", "A"), ("Load (A)", "A"), ("Amps (A)", "A"), ("Power (W)", "W")),
        *(("Current (A) [kA]", "kA"), ("Power (A) [kW]", "kW"), ("Power cable 2 (A)", "A")),
        *(("Feeder KW12 (A)", "A"), ("5 MW plant (A)", "A"), ("30 MVA unit (A)", "A")),
        *(("MW loading (%)", "%"), ("Demand kW [kW]", "kW"), ("Current power (W)", "W")),
        *(
            ("Real load (A)", "A"),
            ("Load (k VA)", "kVA"),
            ("Load (K Wh/h)", "kW"),
            ("Current demand (W)", "W"),
            ("Flow (MWh/h)", "MW"),
            ("Load kWh/h", "kW"),
        ),
    ],
)
def test_a_unit_beyond_doubt_is_used(heading, unit):
    series = read_series(table(heading, DAY * 2, minutes=30))
    assert (series.unit.text, series.unit_doubt) == (unit, "")
    assert series.values[0] == pytest.approx(302 * load_unit(unit).scale)


def test_a_letter_is_a_phase_beside_the_other_phases():
    for headings, column in (("Load (A),Load (B)", "2"), ("Load (V),Load (W)", "3")):
        assert "may be a phase" in read_series(table(headings, DAY, DAY), column=column).unit_doubt
    assert read_series(table("Current (A),Current (B)", DAY, DAY), column="2").unit.text == "A"


def test_a_given_unit_may_not_contradict_the_file():
    assert "are in MW, but load.unit is kW" in refused(table("P [MW]", DAY), unit=load_unit("kW"))


@pytest.mark.parametrize(
    ("heading", "is_one"),
    [
        *itertools.product(
            ["kW (B)", "P L2 [kW]", "Phase C kW", "kW_A", "Pa (kW)", "kW/phase"], [True]
        ),
        *itertools.product(["kW", "3-phase kW", "L1+L2+L3 kW", "kWh A+", "Plant A kW"], [False]),
    ],
)
def test_the_power_of_one_phase_is_recognised(heading, is_one):
    assert read_series(table(heading, DAY)).is_of_one_phase == is_one


def flagged(heading, good, bad, reading=0):
    load, flags = [*DAY[:8], *[reading] * 4, *DAY[12:]], [good] * 8 + [bad] * 4 + [good] * 12
    return table(f"Load,{heading}", load, flags)


@pytest.mark.parametrize("reading", [0, 600])
@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        *(
            ("Status", "OK", "INVALID"),
            ("Quality", "Good", "Bad_CommFailure"),
            ("QC", "", "missing"),
        ),
        *(("Comment", "", "no data"), ("Status", "ok", "Comm Fail"), ("Valid", 1, 0)),
        *(("is_valid", "TRUE", "FALSE"), ("Missing", "N", "Y"), ("Qualität", "gültig", "ungültig")),
    ],
)
def test_a_reading_that_is_flagged_as_invalid_is_a_gap(heading, good, bad, reading):
    content = flagged(heading, good, bad, reading)
    assert f"line 10: the reading is marked '{bad}'" in refused(content)
    assert values(content, gaps="higher") == [*DAY[:8], *[892] * 4, *DAY[12:]]


@pytest.mark.parametrize(
    ("good", "bad", "reading"), [("A", "N", 0), (192, 24, 600), ("ok", "estimated", 0)]
)
def test_an_unknown_flag_on_one_constant_value_is_warned_of(good, bad, reading):
    content = flagged("Quality", good, bad, reading)
    assert f"marks '{bad}'" in warnings(content)
    chosen = values(content, rows=(("Quality", str(good)),), gaps="higher")
    assert chosen == [*DAY[:8], *[892] * 4, *DAY[12:]]


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [("Status", "Running", "Standby"), ("Breaker status", 1, 0), ("State of charge", 50, 100)],
)
def test_the_state_of_the_plant_is_no_flag(heading, good, bad):
    content = flagged(heading, good, bad)
    assert (values(content, column="Load")[8], warnings(content, column="Load")) == (0, "")


@pytest.mark.parametrize("headings", ["I1,I1 status,I2,I2 status", "I1,Status,I2,Status"])
def test_flags_belong_to_their_own_column(headings):
    content = table(headings, DAY, ["ok"] * 24, DAY, ["ok"] * 23 + ["bad"])
    assert values(content, column="I1") == DAY
    assert "line 25" in refused(content, column="I2")


def test_a_flag_may_stand_for_a_row_of_a_whole_day():
    days = [(1, DAY, "valid"), (2, [0] * 24, "invalid"), (3, DAY, "valid")]
    heading = ",".join(["Date", *(f"{hour}:00" for hour in range(24)), "Quality"])
    rows = (",".join(map(str, [f"2026-01-0{n}", *load, flag])) for n, load, flag in days)
    content = text(heading, rows)
    assert "line 3: the reading is marked 'invalid'" in refused(content)
    assert values(content, gaps="envelope") == DAY * 3


@pytest.mark.parametrize("cell", ["", "n/a", "NaN", "#N/A", "-", "-999", "9999", None])
@pytest.mark.parametrize(
    ("gaps", "fill"),
    [("higher", [950, 950]), ("interpolate", [510, 730]), ("envelope", [600, 1000])],
)
def test_each_kind_of_missing_reading_is_filled(cell, gaps, fill):
    rows = timed([*DAY[:7], cell, cell, *DAY[9:], *DAY])
    content = plain([row for row in rows if row[1] is not None])
    assert "load.gaps" in refused(content)
    assert values(content, gaps=gaps) == pytest.approx([*DAY[:7], *fill, *DAY[9:], *DAY])
    assert "2 of the 48 readings are missing" in warnings(content, gaps=gaps)


def test_a_gap_in_reverse_flow_or_at_an_end_is_filled_by_magnitude():
    content = plain(timed(["", 100, "", -300, *DAY[4:23], ""]))
    assert values(content, gaps="higher") == [100, 100, 300, -300, *DAY[4:23], 722]
    assert values(content, gaps="interpolate")[:4] == [100, 100, 200, -300]


@settings(max_examples=60)
@given(
    st.sampled_from(["ISO", "offset", "day first", "German", "Unix", "newest first", "workbook"]),
    st.sampled_from([60, 30]),
    st.integers(0, 2**32),
)
def test_filling_agrees_with_a_search_for_the_neighbours(layout, minutes, seed):
    draw = random.Random(seed)
    load = [draw.randint(100, 990) for _ in range(2 * 1440 // minutes)]
    lost = set(draw.sample(range(2, len(load) - 1), draw.randint(1, 6)))
    rows = [row for n, row in enumerate(timed(load, minutes)) if n not in lost]
    series = read_series(LAYOUTS[layout](rows), gaps="higher")
    expected = list(load)
    for n in lost:
        before = next(load[k] for k in range(n, -1, -1) if k not in lost)
        after = next(load[k] for k in range(n, len(load)) if k not in lost)
        expected[n] = max(before, after)
    assert series.values.tolist() == pytest.approx(expected)
    assert (series.filled, series.timeline.start) == (len(lost), START)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (plain(timed(DAY) + timed(DAY, start=dt.datetime(2062, 1, 31))), "at most half"),
        (plain(timed(DAY[:11] + [""] * 13)), "13 of its 24 readings are missing"),
        (plain(timed(DAY * 4, 30) + timed(DAY, start=dt.datetime(2026, 2, 1))), "is 1 h after"),
        (plain(timed(DAY)[:9] + timed(DAY)[8:]), "does not come after"),
        (plain(timed(DAY)).replace(b"T08:00", b"T08:20"), "is 80 min after"),
        (plain(timed([*DAY[:8], "about 300", *DAY[9:]])), "'about 300' is refused"),
    ],
    ids=range(6),
)
def test_what_is_not_a_gap_is_not_filled(content, message):
    assert message in refused(content, gaps="higher")


@pytest.mark.parametrize("minutes", [60, 15])
def test_empty_rows_in_the_hour_that_the_clocks_skip(minutes):
    hourly = [*DAY, *DAY[:2], "", *DAY[3:]]
    load = [x for x in hourly for _ in range(60 // minutes)]
    series = read_series(plain(timed(load, minutes, dt.datetime(2026, 3, 28))))
    assert series.values.tolist() == [x for x in load if x]
    assert series.timeline.clock_changes == [(26 * 60 // minutes, 3600)]
    assert "is missing" in refused(plain(timed(load, minutes, dt.datetime(2026, 3, 21))))
    assert "is missing" in refused(plain(timed(load, minutes, dt.datetime(2026, 3, 28)), "Z"))


@pytest.mark.parametrize("is_newest_first", [False, True])
def test_the_repeated_hour_in_rows_that_were_sorted_by_the_clock(is_newest_first):
    def sorted_rows(day):
        rows = timed(DAY * 4, 15, day)
        again = [(t, x + 1) for t, x in rows[8:12]]
        return plain(sorted(rows + again, reverse=is_newest_first))

    load = DAY * 4
    expected = [*load[:12], *(x + 1 for x in load[8:12]), *load[12:]]
    assert values(sorted_rows(dt.datetime(2026, 10, 25))) == expected
    assert "does not come after" in refused(sorted_rows(dt.datetime(2026, 10, 18)))


def total(load, start=0, reset_every=None):
    parts = (
        [load[n : n + reset_every] for n in range(0, len(load), reset_every)]
        if reset_every
        else [load]
    )
    return [start + x for part in parts for x in itertools.accumulate(part)]


@pytest.mark.parametrize("heading", ["Value", "Import T1 kWh", "Energy [kWh]"])
@pytest.mark.parametrize(
    "readings",
    [
        total(DAY, 5_000_000),
        total(DAY * 3),
        total(DAY * 3, reset_every=24),
        total(SOLAR * 2, reset_every=24),
        total(DAY * 21, reset_every=168),
        [x % 100_000 for x in total(DAY * 4, 70_000)],
        [0 if n % 9 == 4 else x for n, x in enumerate(total(DAY * 3, 80_000))],
        [-x for x in total(SOLAR * 3, 500)],
    ],
    ids=["offset", "plain", "daily", "solar", "weekly", "rollover", "dropouts", "negative"],
)
def test_a_running_total_is_refused_by_its_shape(heading, readings):
    assert "running total" in refused(table(heading, readings))


def test_a_running_total_is_known_across_its_gaps_and_under_a_unit_of_power():
    readings = total(DAY * 3, reset_every=24)
    assert "running total" in warnings(table("Load [kW]", readings))
    assert "running total" in warnings(table("Load", readings))
    readings[30] = ""
    assert "running total" in refused(table("Value", readings), gaps="higher")


@pytest.mark.parametrize("heading", ["Value", "Energy [kWh]", "Current"])
@pytest.mark.parametrize(
    "load",
    [DAY * 3, SOLAR * 3, SOLAR, [500] * 48, ([0] * 8 + [300] * 4 + [600] * 12) * 3],
    ids=range(5),
)
def test_a_load_is_no_running_total(heading, load):
    assert warnings(table(heading, load)) == ""


def two_series(form, heading, is_stacked=False, labels=("Import", "Export")):
    series = [
        each_row("", form.replace("LABEL", label))(timed(load * 2)).decode().split()
        for label, load in zip(labels, (DAY, SOLAR), strict=True)
    ]
    return text(heading, itertools.chain(*(series if is_stacked else zip(*series, strict=True))))


@pytest.mark.parametrize(
    ("form", "heading", "is_stacked"),
    [
        ("{t:%Y-%m-%dT%H:%M},LABEL,{x}", "Time,Kind,Load", False),
        ("{t:%Y-%m-%dT%H:%M},LABEL,{x}", "Time,Kind,Load", True),
        ("{t:%H:%M},LABEL,{x}", "Time,Kind,Load", False),
        ("{t:%Y-%m-%d},{t.hour},LABEL,{x}", "Date,Hour,Kind,Load", False),
        ("{t:%Y-%m-%d},LABEL,{x}", "Date,Kind,Load", False),
    ],
)
def test_several_series_lead_to_the_choice_of_rows(form, heading, is_stacked):
    content = two_series(form, heading, is_stacked)
    assert "load.rows: {Kind: Import}" in refused(content)
    assert values(content, rows=(("kind", "export"),)) == SOLAR * 2
    both = values(content, rows=(("Kind", "Import"),), reverse_rows=(("Kind", "Export"),))
    assert both == [a + b for a, b in zip(DAY, SOLAR, strict=True)] * 2


def test_numbered_channels_and_choices_that_match_nothing():
    content = two_series("{t:%Y-%m-%dT%H:%M},LABEL,{x}", "Time,Channel,Value", labels="12")
    assert "load.rows: {Channel: 1}" in refused(content)
    assert values(content, rows=(("Channel", "2"),)) == SOLAR * 2
    assert "but only '1' and '2'" in refused(content, rows=(("Channel", "3"),))
    assert "no column headed 'Meter'" in refused(content, rows=(("Meter", "1"),))
    same = (("Channel", "1"),)
    assert "both read from" in refused(content, rows=same, reverse_rows=same)


def test_rows_are_chosen_in_a_table_with_times_across_it():
    heading = ",".join(["Date", "Register", *(f"{hour}:00" for hour in range(24))])
    rows = [
        ",".join(map(str, [f"2026-01-0{day}", name, *load]))
        for day in (1, 2)
        for name, load in (("E1", DAY), ("B1", SOLAR))
    ]
    assert values(text(heading, rows), rows=(("Register", "B1"),)) == SOLAR * 2


def test_a_column_for_each_direction():
    content = table("Import MW,Export kW", DAY, SOLAR)
    assert "load.reverse_column" in warnings(content, column="Import MW")
    both = read_series(content, column="Import MW", reverse_column="Export kW")
    assert both.values[12] == pytest.approx(892e6 + 100e3)
    assert (both.remarks.warnings, len(both.remarks.interpretations)) == ([], 1)
    assert warnings(table("Import MW,Export MW", DAY, [0] * 24), column="2") == ""


@pytest.mark.parametrize(
    "form", ["%Y%m%d:%H%M", "%d%b%Y:%H:%M:%S", "%d/%b/%Y:%H:%M:%S", "%Y%m%d_%H%M"]
)
def test_a_time_that_is_joined_to_its_date(form):
    series = read_series(each_row("Time,Load", f"{{t:{form}}},{{x}}")(timed(DAY * 2)))
    assert (series.timeline.start, series.values.tolist()) == (START, DAY * 2)


@pytest.mark.parametrize("start", [(2025, 1, 30), (2025, 12, 30), (2024, 2, 28), (2025, 7, 1)])
@pytest.mark.parametrize(
    ("heading", "form"),
    [
        ("Time", "%b %d %H:%M"),
        ("Date/Time", "%m/%d  %H:%M:%S"),
        ("Time", "%d.%m. %H:%M"),
        ("Date,Time", "%d-%b,%H:%M"),
        ("Month,Day,Hour", "%m,%d,%H"),
    ],
)
def test_dates_without_a_year_keep_their_day_and_month(heading, form, start):
    rows = timed(DAY * 4, start=dt.datetime(*start))
    series = read_series(each_row(f"{heading},Load", f"{{t:{form}}},{{x}}")(rows))
    date = series.timeline.date_without_year
    assert (series.timeline.date, date.month, date.day) == (None, *start[1:])
    assert series.values.tolist() == DAY * 4


def test_dates_without_a_year_that_are_in_doubt_are_not_used():
    typical = timed(DAY) + timed(DAY, start=dt.datetime(2026, 7, 15))
    series = read_series(each_row("Time,Load", "{t:%b %d %H:%M},{x}")(typical))
    assert (series.timeline.date_without_year, series.values.tolist()) == (None, DAY * 2)
    assert "do not follow each other" in series.remarks.warnings[0]
    lone = each_row("Time,Load", "{t:%m/%d %H:%M},{x}")(timed(DAY, start=dt.datetime(2026, 7, 1)))
    assert read_series(lone).timeline.date_without_year is None


def test_a_column_is_named_above_a_row_of_units_that_are_not_known():
    rows = [f"{t},{x},7" for t, x in timed(DAY)]
    series = read_series(text("Time,E_out,Wind\n,kW,Bft", rows), column="E_out")
    assert (series.unit.text, series.values[0]) == ("kW", 302e3)
