"""A schedule's cells, as its author saw them. Each expected value is the one that was typed."""

import csv
import io
import zipfile

import pytest
from load_files import workbook
from support import ROOT, command, example_path, result, run

import calcreport
from calcreport.case.loading import load
from calcreport.reading.schedule import open_schedule
from calcreport.reading.text.source import Source

SAMPLES = ROOT / "tests" / "regressions" / "schedules"
LENGTH, DEPTH = "tunnel.length [m]", "tunnel.depth [m]"


@pytest.fixture
def batch(tmp_path):
    """The outcome of the command, and the rows that it wrote."""

    def work(table, case="tunnel"):
        if not isinstance(table, str):
            (tmp_path / "in").write_bytes(table)
        path, output = (
            SAMPLES / table if isinstance(table, str) else tmp_path / "in",
            tmp_path / "out.csv",
        )
        done = command("batch", example_path(case), path, "-o", output)
        text = output.read_text(encoding="utf-8-sig") if output.exists() else ""
        return done, list(csv.DictReader(io.StringIO(text)))

    return work


@pytest.fixture
def read(tmp_path):
    """Each row's values or its fault, and the warnings on the table."""

    def rows(table, case="tunnel"):
        (tmp_path / "in").write_bytes(table.encode() if isinstance(table, str) else table)
        loaded = load(Source.open(example_path(case)))
        with open_schedule(tmp_path / "in", loaded.names) as schedule:
            found = [
                row.problem
                or [c.value(x) for c, x in zip(schedule.columns, row.cells, strict=True) if c.keys]
                for row in schedule
            ]
            assert len(found) == schedule.count
            return found, " ".join(schedule.warnings)

    return rows


def ratings(rows):
    return [float(row["rating [A]"]) for row in rows]


def rating(length, **changes):
    return result(run("tunnel", {"tunnel.length": length} | changes))


def merging(*ranges):
    return lambda sheet: [sheet.merge_cells(each) for each in ranges]


def patched(book, old, new):
    """A workbook with some of its sheet's XML replaced, as another program would write it."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as before, zipfile.ZipFile(file, "w") as after:
        assert any(old in before.read(name) for name in before.namelist())
        for name in before.namelist():
            after.writestr(name, before.read(name).replace(old, new))
    return file.getvalue()


@pytest.mark.slow
def test_the_sample_of_merged_cells(batch):
    done, rows = batch("merged.xlsx")
    soil = {"soil.resistivity": "2.5 K·m/W"}
    assert ratings(rows) == pytest.approx([rating(f"{x} m", **soil) for x in (500, 1000, 3000)])
    assert [row["checks"][:4] for row in rows] == ["pass", "FAIL", "FAIL"]
    assert done.status == 1


def test_the_sample_of_units_in_number_formats(batch):
    assert ratings(batch("unit-formats.xlsx")[1]) == pytest.approx([rating("10 km")] * 9)


def test_the_sample_of_thousands_as_text(batch):
    done, (row,) = batch("thousands-as-text.xlsx")
    doubt = "'2.900' under design_current [A] is read as 2.9. If 2900 is meant"
    assert doubt in done.err
    assert doubt in row["warnings"]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("ditto.csv", "line 3 has a stray quotation mark"),
        ("open-quote.csv", "line 2 has a stray quotation mark"),
        ("501-columns.csv", "line 1 has 501 columns"),
    ],
)
def test_samples_that_are_refused(batch, name, message):
    done, rows = batch(name)
    assert (done.status, rows) == (2, [])
    assert message in done.err


def test_the_sample_of_labels_that_start_with_a_hash(batch):
    _, rows = batch("hash-label.csv")
    assert [row["Route"] for row in rows] == ["#1", "#2", "#3"]
    assert ["sets nothing" in row["warnings"] for row in rows] == [False, True, False]


def test_the_sample_of_blank_formulas(batch):
    """No formula of the sample has a saved value, so the one that is not blank has none to read."""
    _, (first, second) = batch("blank-formulas.xlsx")
    assert "never calculated" in first["errors"]
    assert ratings([second]) == [result(run("tunnel"))]


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("upper-case.csv", None),
        ("cp1251.csv", "read as Windows-1252"),
        ("second-sheet.xlsx", "Only the sheet 'Sheet' is read"),
    ],
)
def test_samples_of_the_example_s_schedule(batch, name, warning):
    expected = ratings(batch((ROOT / "examples" / "tunnel-schedule.csv").read_bytes())[1])
    done, rows = batch(name)
    assert ratings(rows) == expected
    assert warning in done.err if warning else not done.err


def test_python_is_warned_too(tmp_path):
    with pytest.warns(UserWarning, match="Windows-1252"):
        calcreport.batch(example_path("tunnel"), SAMPLES / "cp1251.csv", tmp_path / "out.csv")


def test_a_formula_is_read_by_its_saved_value(read):
    book = workbook([("Route", LENGTH), ("A", "=X9")])
    cell = b'<c r="B2"><f>X9</f><v></v></c>'
    if cell not in zipfile.ZipFile(io.BytesIO(book)).read("xl/worksheets/sheet1.xml"):
        cell = cell.replace(b"<v></v>", b"<v />")  # as openpyxl writes it without lxml

    def saved(kind, value):
        new = f'<c r="B2" t="{kind}"><f>X9</f><v>{value}</v></c>'
        return read(patched(book, cell, new.encode()))[0][0]

    assert (saved("n", 700), saved("str", ""), saved("str", "2 km")) == (["700 m"], [""], ["2 km"])
    assert "error value" in saved("e", "#REF!")
    assert "never calculated" in saved("n", 0)  # what some programs write in place of a value


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (2.5, "#,##0.00_);[Red](#,##0.00)", "2.5 m"),
        (2.5, '_-* #,##0.0_-;\\-* #,##0.0_-;_-* "-"??_-;_-@_-', "2.5 m"),
        (2500, "0.00E+00", "2500 m"),
        (2.5, "# ?/?", "2.5 m"),
        (1.234, "0.000", "1.234 m"),
        (2500, "#\\ ##0", "2500 m"),
        (2.5, '"L = "0.0" km"', "2.5 km"),
        (2.5, "0.0 [$km-409]", "2.5 km"),
        (2.5, "0.0 km", "2.5 km"),
        (2.5, '[Blue]0.0" km"', "2.5 km"),
        (2500, '[>=1000]0.0," km";0" m"', "2.5 km"),
        (250, '[>=1000]0.0," km";0" m"', "250 m"),
        (-2.5, '0.0" km";-0.0" ft"', "-2.5 ft"),
        (2500, '0.0,"k"', "2500 m"),
        (0.05, "0%", "5 %"),
        (5, '0"%"', "5 %"),
        (5, '0" furlongs or so"', "5 furlongs or so"),
        ("2.5", '@" km"', "2.5 km"),
        (2500, "0.0,", None),
        (2500, '0\\.000" km"', None),
        (2500, '0"+"000', None),
    ],
)
def test_a_number_is_read_as_its_format_shows_it_or_is_refused(read, value, code, shown):
    book = workbook([[LENGTH], [value]], dress=lambda s: setattr(s["A2"], "number_format", code))
    (row,), warnings = read(book)
    assert row == [shown] if shown else "shows another number than it holds" in row
    assert not warnings


def test_merges_across_columns_and_in_the_headings(read):
    rows = [("Schedule",), ("Route", "Tunnel", None, "design_current"), (None, LENGTH, DEPTH)]
    rows += [("A", 6, None, "1 kA"), ("B",), ("C", 7, 8)]
    dress = merging("A1:D1", "A2:A3", "B2:C2", "D2:D3", "B4:C5")
    assert read(workbook(rows, dress=dress))[0] == [
        ["6 m", "6 m", "1 kA"],
        ["6 m", "6 m", ""],
        ["7 m", "8 m", ""],
    ]


def test_what_is_hidden_is_worked_and_warned_of(read):
    def hide(sheet):
        sheet.row_dimensions[3].hidden = sheet.column_dimensions["A"].hidden = True

    rows, warnings = read(workbook([[LENGTH], [5], [6]], dress=hide))
    assert rows == [["5 m"], ["6 m"]]
    assert "Hidden rows are worked like the others: line 3" in warnings
    assert f"Hidden columns are used like the others: '{LENGTH}'" in warnings


def test_a_second_schedule_in_a_workbook_is_named_and_a_cover_is_passed_over(read):
    rows, warnings = read(workbook([("Title", "Cover")], [[LENGTH], [5]], [[LENGTH], [6]]))
    assert rows == [["5 m"]]
    assert "Only the sheet 'S2' is read, and not 'S1' and 'S3'" in warnings


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        ("A,5\n# checked on site\nB,6", "not worked: line 3"),
        (
            "A,5\nB,6\n\nAll lengths are as surveyed\n* to be confirmed,",
            "not worked: lines 5 and 6",
        ),
        ("A,5\nB,6\nNote: preliminary", "not worked: line 4"),
        (f"A,5\nRoute,{LENGTH}\nB,6", "not worked: line 3"),
        ("A,5\nTotal,6", "row of totals is worked like the others: line 3"),
        ("A,5\n6,6,", "more commas than the headings: line 3"),
        ('"A, B\nand C",5\n"12"" duct",6', ""),
        ('6" duct,5\n"Big" one,6', ""),
    ],
)
def test_no_row_is_dropped_in_silence(read, table, warning):
    rows, warnings = read(f"Route,{LENGTH}\n{table}")
    assert rows == [["5 m"], ["6 m"]]
    assert warning in warnings if warning else not warnings


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        (f"Route,,{LENGTH}\nA,7,5", "no heading are not used in the calculation: line 2"),
        (f"soil.resistivity,2.5\nRoute,{LENGTH},{DEPTH}\nA,5,4", "above the headings is not set"),
        (f"{LENGTH};{DEPTH}\n1,200;4", "'1,200' under tunnel.length [m] is read as 1.2"),
        (f"{LENGTH}\t{DEPTH}\n1.200\t4", "If 1200 is meant"),
        (f"{LENGTH},{DEPTH}\n1.200,4.5\n900,4", "If 1200 is meant"),
        (f"{LENGTH},{DEPTH}\n900,4.5\n900,4.125", ""),
    ],
)
def test_no_cell_is_ignored_or_guessed_at_in_silence(read, table, warning):
    assert warning in read(table)[1] if warning else not read(table)[1]


def test_an_error_value_is_neither_a_comment_nor_a_title(read):
    assert "error value" in read(f"{LENGTH}\n#N/A")[0][0]
    assert "error value" in read(f"title,{LENGTH}\n#REF!,5")[0][0]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (f'Route,{LENGTH},{DEPTH}\nA,5,4\n",6,4\n",7,4', "line 3 has a stray"),
        (f'Route,{LENGTH},{DEPTH}\nA,5,4\nB,",4\nC,",4', "line 3 has a stray"),
        (f'Route,{LENGTH},{DEPTH},Ref\nA,5,4,x\nB,",",y', "line 3 has a stray"),
        (f'{LENGTH},Remarks\n5,"as drawn\n6,ok\n7,duct of 6"', "line 2 has a stray"),
        (f'{LENGTH}\n5\n"\n"\n6', "line 3 has a stray"),
        (f"Route,{LENGTH}\nA,5\n\nRoute,{DEPTH}\nB,6", "line 4 starts a second table"),
        (f"{LENGTH}\nkm\n5", "has another unit, km, below it"),
        ("CABLE.AC_RESISTANCE [MΩ/KM]\n5", "could be"),
        ("CABLE.DIELECTRIC_LOSS [MW/M]\n5", "could be MW/M or mW/M"),
    ],
)
def test_what_would_spoil_other_rows_is_refused(read, table, message):
    with pytest.raises(calcreport.CaseError, match=message):
        read(table)


def test_units_may_have_a_row_of_their_own(read):
    table = "Route,tunnel.length,cable.sheath_loss_factor,soil.temperature\n-,[km],%,°C\nA,2,4,15"
    assert read(table) == ([["2 km", "4 %", "15 °C"]], "")
    assert read(f"Route,{LENGTH}\n,-\nA,5") == ([["5 m"]], "")


@pytest.mark.parametrize(
    ("heading", "cell", "key", "value"),
    [
        ("TUNNEL.LENGTH [FT]", "3000", "tunnel.length", "3000 ft"),
        ("TUNNEL.DEPTH [MM]", "5000", "tunnel.depth", "5 m"),
        ("TUNNEL.AIR_VELOCITY (KM/H)", "9", "tunnel.air_velocity", "2.5 m/s"),
        ("SOIL.RESISTIVITY [°C·CM/W]", "120", "soil.resistivity", "1.2 K·m/W"),
        ("CABLE.AC_RESISTANCE [UOHM/M]", "15", "cable.ac_resistance", "15 µΩ/m"),
        ("cable.dielectric_loss [mW/m]", "900", "cable.dielectric_loss", "0.9 W/m"),
        ("operating_current [a]", "900", "operating_current", "900 A"),
    ],
)
def test_a_unit_s_letter_case_follows_from_its_key(batch, heading, cell, key, value):
    _, rows = batch(f"{heading}\n{cell}".encode())
    assert ratings(rows) == pytest.approx([result(run("tunnel", {key: value}))])


def test_the_letter_case_of_a_custom_input_s_unit(read):
    assert read("t [S]\n2", "custom")[0] == [["2 s"]]
