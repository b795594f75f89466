"""A load read from a table. Each expected value is the one that the test wrote into it."""

import datetime as dt
import math
import traceback
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from load_files import DAY, ISO, LAYOUTS, START, each_row, read_series, text, timed, workbook

HALVES = [300.5 + 40 * hour for hour in range(24)]
POINTS, COMMAS = ([f"{value}".replace(".", mark) for value in HALVES] for mark in ".,")
CLOCK = [f"{hour}:00,{value}" for hour, value in enumerate(DAY)]


def values(content, **options):
    return read_series(content, **options).values.tolist()


def warnings(content, **options):
    return " ".join(read_series(content, **options).remarks.warnings)


def refused(content, **options):
    with pytest.raises(ValueError) as caught:
        read_series(content, **options)
    return str(caught.value)


def with_line(number, line, rows=CLOCK, heading="Time,Current"):
    """A day whose line of that number is replaced, or deleted."""
    return text(heading, [*rows[: number - 2], *filter(None, [line]), *rows[number - 1 :]])


@pytest.mark.parametrize("minutes", [60, 30, 15])
@pytest.mark.parametrize("days", [1, 4])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_series(layout, days, minutes):
    load = [200 + n * 37 % 801 for n in range(days * 1440 // minutes)]
    series = read_series(LAYOUTS[layout](timed(load, minutes)))
    shape = abs(series.values) / abs(series.values).max()
    assert shape == pytest.approx([x / max(load) for x in load])
    assert (series.timeline.interval, series.timeline.time_of_day) == (60 * minutes, 0)
    undated = ("French", "clock alone", "no headings", "periods of numbered days", "hours")
    undated += ("minutes", "fractions of a day", "hhmm under a title")
    if (layout, days) != ("day to a column", 1):
        assert series.timeline.start == (None if layout in undated else START)
    assert bool(series.remarks.warnings) == (layout in ("sorted by load", "other columns"))


@pytest.mark.parametrize(
    "table",
    [
        "hour,current\n" + "\n".join(f"{h},{v}" for h, v in enumerate(POINTS)),
        "\n".join(f"{h};{v}" for h, v in enumerate(COMMAS)),
        "Feeder 12, winter\n\nTime\tI [A]\tNote\n"
        + "\n\n".join(f"{h:02}:00\t{v}\tok" for h, v in enumerate(COMMAS)),
        "sep=;\nStrom;Stunde\r\n"
        + "\r\n".join(f"{v};{h + 1}" for h, v in enumerate(COMMAS))
        + "\r\n;\r\n",
        "current\n" + "\n".join(COMMAS),
        "\n".join(COMMAS),
        "t,I\n" + "".join(f"{h},{v}\n" for h, v in enumerate(POINTS)) + "Total,18252",
        "hour,current\n" + "\n".join(f'{h},"{v:,.1f}"' for h, v in enumerate(HALVES)),
        "hour,current\n" + "\n".join(f'{h},"{v}"' for h, v in enumerate(COMMAS)),
        "# time,current\n" + "\n".join(f"{h}-{h + 1},{v}" for h, v in enumerate(POINTS)),
        "Time of day,Load\n" + "\n".join(f"{h},{v}" for h, v in enumerate(POINTS)),
        "Hour,Load\n" + "\n".join(f"{h / 24:.6f},{v}" for h, v in enumerate(POINTS)),
        "Note,Time,2026\npeak," + "\n,".join(f"{h}:00,{v}" for h, v in enumerate(POINTS)),
        "\n".join(f"{h}:00 hrs,{v}" for h, v in enumerate(POINTS)),
        "Note,Load\n" + "\n".join(f"{'peak' * (h == 20)},{v}" for h, v in enumerate(POINTS)),
        "Tariff,Hour,Load\n" + "\n".join(f"Peak,HE{h + 1:02},{v}" for h, v in enumerate(POINTS)),
        "Time,Load\n" + "\n".join(f"{h}:00,{v},max" for h, v in enumerate(POINTS)),
        "\n".join(f"{h}:00,{v}" for h, v in reversed(list(enumerate(POINTS)))),
        "Time,"
        + ",".join(f"{h}:00" for h in range(24))
        + "\nVoltage"
        + ",11" * 24
        + "\nCurrent,"
        + ",".join(POINTS),
    ],
    ids=lambda table: table[:20],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_tables_as_spreadsheets_save_them(table, encoding):
    assert values(table.encode(encoding)) == HALVES


@pytest.mark.parametrize(
    ("heading", "quantity", "first"),
    [
        ("Current [kA]", "current", 302e3),
        ("Load (Amps)", "current", 302),
        ("demand_mw", "power", 302e6),
        ("P / kW", "power", 302e3),
        ("S in MVA", "apparent power", 302e6),
        ("LOAD [KVA]", "apparent power", 302e3),
        ("Import [kWh]", "power", 604e3),  # in half an hour
        ("Load (% of rating)", "ratio", 3.02),
        ("Load [p.u.]", "ratio", 302),
        ("Phase A", "number", 302),
        ("Load of the 5 MW plant", "number", 302),
    ],
)
def test_values_are_in_si(heading, quantity, first):
    series = read_series(each_row(f"Time,{heading}", "{t},{x}")(timed(DAY, 30)))
    assert (series.unit.quantity, series.values[0]) == (quantity, pytest.approx(first))
    assert series.heading == heading


def test_a_unit_may_be_in_a_cell_in_a_column_or_in_a_merged_heading():
    assert values(with_line(10, "8:00,1 kA", heading="Time,I [A]")) == DAY
    assert values(text("Time,Value,Unit", (f"{row},kW" for row in CLOCK)))[0] == 302e3
    rows = [("Time", "Current [kA]"), (None, "L1", "L2"), *((t, 1, x) for t, x in timed(DAY))]
    book = workbook(rows, dress=lambda sheet: [sheet.merge_cells(r) for r in ("A1:A2", "B1:C1")])
    assert values(book, column="L2")[0] == 302e3


@pytest.mark.parametrize("line", [2, 10, 25])
@pytest.mark.parametrize("cell", ["", "n/a", "NaN", "#DIV/0!", "-", "about 300", "-999", "9999"])
@pytest.mark.parametrize("form", ["{n}:00,{x}", "{n},{x}", "{x},{n}:00"])
def test_a_reading_that_is_missing_is_refused_by_its_line(form, cell, line):
    rows = [form.format(n=n, x=cell if n == line - 2 else x) for n, x in enumerate(DAY)]
    heading = "Current,Time" if form.startswith("{x}") else "Time,Current"
    assert refused(text(heading, rows)).startswith(f"line {line}:")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (with_line(10, None), "line 10: the time '9:00' is 2 h after '7:00' on line 9"),
        (with_line(10, "7:00,1000"), "line 10: the time '7:00' does not come after"),
        (with_line(10, "8:20,1000"), "line 10: the time '8:20' is 80 min after"),
        (with_line(10, ",1000"), "line 10: the time is missing"),
        (with_line(2, "O:00,302"), "line 2: 'O:00' is not a time"),
        (with_line(10, "Outage"), "line 10:"),
        (with_line(10, "8:00,1 MW", heading="Time,I [A]"), "line 10: this reading has MW"),
        (with_line(10, "8:00,1 kA"), "line 10: this reading has kA, but the first has no unit"),
        (with_line(10, "8:00,1.200"), "line 10: '1.200' could be 1.2 or 1200"),
        (with_line(10, '8:00,"1,200"'), "line 10: '1,200' is refused"),
        (with_line(10, "8:00,1,200", heading="Time,Current,Note"), "line 10 has more cells"),
        (with_line(10, '8:00,"1000'), "line 10 has a stray quotation mark"),
        (text("t;I", (f"{h};{'1.000' if h == 8 else 900}" for h in range(24))), "line 10"),
        (text("Hour,Load", (f"{h},{x}" for h, x in enumerate(DAY) if h != 8)), "line 10"),
        (text("Hour,Load", (f"{h}," for h in range(24))), "line 2: the reading is missing"),
        (text("Hour", map(str, range(24))), "none of currents"),
        (text("Load", ["n/a", *map(str, DAY)]), "25 readings"),
        (workbook([("Time", "I"), *timed([None, *DAY[1:], *DAY])]), "line 2: the reading is"),
        (workbook([("Time", "I"), *timed(["377,5", "1.250", *DAY[2:]])]), "could be 1.25 or 1250"),
        (text("Time,Load", CLOCK).replace(b"8:00", b"8:00\0", 1), "as line 10 shows"),
        (text("Time,Load", []), "no readings"),
        (b"", "no readings"),
        (ISO(timed(DAY) * 2), "does not come after '2026-01-30T00:00:00' on line 26"),
        (ISO(timed(DAY) + timed(DAY, start=dt.datetime(2026, 2, 5))), "line 26"),
        (ISO(timed(DAY * 2, 30) + timed(DAY, start=dt.datetime(2026, 1, 31))), "line 51"),
        (ISO(timed(DAY * 2)).replace(b"01-31T05", b"01-32T05"), "line 31: '2026-01-32' is not a"),
        (each_row("Time,Meter [kWh]", "{t},{number}0")(timed(DAY)), "running total"),
        (workbook([("Time", "I"), *timed([*DAY[:8], "=1+1", *DAY[9:]])]), "never calculated"),
        (workbook([("Time", "I"), *timed([*DAY[:8], "1.200", *DAY[9:]])]), "could be 1.2 or"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_table_is_refused(content, message):
    assert message in refused(content)


@pytest.mark.parametrize(
    "headings",
    [
        "L1,L2",
        "Ia,Ib",
        "Phase A,Phase B",
        "Phase (A),Phase (B)",
        "Min,Max",
        "Import MW,Export MW",
        "Feeder 7,Power [MW]",
    ],
)
def test_columns_that_are_as_likely_must_be_chosen_from(headings):
    content = text(
        f"Time,{headings}", (f"{row},{x + 1}" for row, x in zip(CLOCK, DAY, strict=True))
    )
    first, second = headings.split(",")
    assert f"set load.column to '{first}' or '{second}'" in refused(content)
    assert values(content, column=second) == values(content, column="3")
    assert values(content, column=second) != values(content, column=first)


def test_no_other_quantity_is_taken_for_the_load():
    assert "not clear" in refused(text("Time,Voltage [kV]", CLOCK))
    assert "not clear" in refused(text("Time,Feeder 7,Design current", (f"{r},900" for r in CLOCK)))
    empty = text("Time,Other,Current", CLOCK)
    assert "not clear" in refused(empty)
    assert "but only 'Time', 'Other' and 'Current'" in refused(empty, column="Load")


def test_a_column_that_is_passed_over_is_named():
    content = text("Time,Current,Other,Ambient", (f"{row},{n},5" for n, row in enumerate(CLOCK)))
    assert values(content) == DAY
    remarks = read_series(content).remarks
    assert (
        "Nothing is read from the column 'Other' or the column 'Ambient'."
        in remarks.interpretations
    )
    assert "and not from 'Other'" in warnings(text("Time,Load,Other", (f"{r},7" for r in CLOCK)))


def test_the_order_of_day_and_month_is_the_one_that_makes_the_times_regular():
    rows = timed(DAY * 3, start=dt.datetime(2026, 2, 3))
    for form, order in (("%d/%m/%Y", "day"), ("%m/%d/%Y", "month"), ("%y-%m-%d", "year")):
        series = read_series(each_row("Time,Load", f"{{t:{form} %H:%M}},{{x}}")(rows))
        assert series.timeline.start == rows[0][0]
        assert f"Dates are read with the {order} first." in series.remarks.interpretations


def test_a_list_with_no_times_is_one_day_unless_its_interval_is_given():
    content = text("Load", map(str, DAY * 4))
    assert read_series(content).timeline.interval == 900
    assert "taken as one day" in warnings(content)
    assert read_series(content, interval=3600).timeline.interval == 3600
    assert not warnings(content, interval=3600)
    assert "Empty lines" in warnings(content.replace(b"\n1000\n", b"\n\n", 1), interval=3600)
    assert "give load.interval" in refused(text("Load", map(str, DAY * 3)))
    assert "but load.interval is 30 min" in refused(text("Time,Load", CLOCK), interval=1800)


def test_hours_that_count_on_are_not_taken_for_parts_of_one_day():
    series = read_series(text("Hour,Load", (f"{n + 1},{x}" for n, x in enumerate(DAY * 4))))
    assert (series.timeline.interval, series.timeline.time_of_day) == (3600, 0)


def test_a_logger_may_be_seconds_late():
    rows = [(t + dt.timedelta(seconds=x % 7), x) for t, x in timed(DAY * 4, 15)]
    assert read_series(ISO(rows)).timeline.interval == 900


def test_sheets_and_what_is_hidden():
    first, second = ([("Time", "Load"), *timed(load)] for load in (DAY, DAY[::-1]))
    assert "Only the sheet 'S1' is read, and not 'S2'" in warnings(workbook(first, second))
    assert values(workbook(first, second), sheet="s2") == DAY[::-1]
    assert "only 'S1' and 'S2'" in refused(workbook(first, second), sheet="Winter")
    assert not warnings(
        workbook(first, second, dress=lambda s: setattr(s, "sheet_state", "hidden"))
    )

    def hide(sheet):
        sheet.row_dimensions[5].hidden = sheet.column_dimensions["B"].hidden = True

    assert values(book := workbook(first, dress=hide)) == DAY
    assert "Hidden rows are read like the others: line 5" in warnings(book)
    assert "'Load', which is hidden" in warnings(book)


@pytest.mark.slow
def test_a_year_of_quarter_hours():
    series = read_series(ISO(timed(DAY * 4 * 365, 15)))
    assert (series.timeline.start, series.timeline.interval) == (START, 900)
    assert series.values.tolist() == DAY * 4 * 365


TEXT_LAYOUTS = sorted(LAYOUTS.keys() - {"workbook", "merged dates"})


@pytest.mark.slow
@settings(max_examples=300)
@given(
    st.sampled_from(TEXT_LAYOUTS),
    st.floats(0, 1),
    st.integers(0, 40),
    st.text('019,;:."\n-#x ', max_size=4),
    st.sampled_from(["refuse", "higher", "envelope"]),
)
def test_no_damage_gives_anything_but_a_series_or_a_refusal(layout, where, cut, put, gaps):
    content = LAYOUTS[layout](timed(DAY * 2))
    at = int(where * len(content))
    try:
        series = read_series(content[:at] + put.encode() + content[at + cut :], gaps=gaps)
    except ValueError as error:
        # The reader's own refusal, and not an error from float(), numpy or an unpacking.
        frame = traceback.extract_tb(error.__traceback__)[-1]
        assert "reading" in Path(frame.filename).parts
        assert frame.line.startswith("raise ")
    else:
        assert len(series.values) == len(series.lines) > 1
        assert all(map(math.isfinite, series.values))
