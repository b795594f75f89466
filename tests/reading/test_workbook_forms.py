"""Escapes in a workbook's text, and Strict Open XML. Expected cells are those that were written.

The Strict workbooks are made by rewriting the namespaces of ordinary ones, with dates as ISO text.
"""

import datetime as dt
import io
import zipfile

import pytest
from load_files import DAY, START, read_series, timed, workbook
from support import command, example_path

from calcreport.reading.tables import tables_in

STRICT = {
    "http://schemas.openxmlformats.org/spreadsheetml/2006/main": (
        "http://purl.oclc.org/ooxml/spreadsheetml/main"
    ),
    "http://schemas.openxmlformats.org/officeDocument/2006/relationships": (
        "http://purl.oclc.org/ooxml/officeDocument/relationships"
    ),
}


def rewritten(content, replacements, **more_parts):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file, "w") as new:
        parts = {name: old.read(name).decode() for name in old.namelist()} | more_parts
        for name, xml in parts.items():
            for before, after in replacements.items():
                xml = xml.replace(before, after)
            new.writestr(name, xml)
    return file.getvalue()


def with_cell(cell, shared=""):
    """A workbook of one cell, which is given as XML."""
    main = next(iter(STRICT))
    parts = {
        "xl/worksheets/sheet1.xml": (
            f'<worksheet xmlns="{main}"><sheetData><row r="1">{cell}</row></sheetData></worksheet>'
        ),
        "xl/sharedStrings.xml": f'<sst xmlns="{main}"><si>{shared}</si></sst>',
    }
    return rewritten(workbook([[dt.time(1)]]), {}, **parts)


def cells(content):
    return [row.cells for table in tables_in(io.BytesIO(content)) for row in table]


def with_iso_dates(sheet):
    sheet.parent.iso_dates = True


@pytest.mark.parametrize("namespaces", [{}, STRICT], ids=["transitional", "strict"])
@pytest.mark.parametrize(
    ("stored", "meant"),
    [
        ("Load_x000D_\n[kW]", "Load\n[kW]"),
        ("350_x000d_", "350"),
        ("_x005F_x000D_", "_x000D_"),
        ("bay_x005F_2", "bay_2"),
        ("_xD83D__xDD0C_", "\N{ELECTRIC PLUG}"),
        ("max_x1_", "max_x1_"),
    ],
)
def test_escapes_are_decoded_in_each_kind_of_text(stored, meant, namespaces):
    for book in (
        with_cell('<c t="s"><v>0</v></c>', f"<t>{stored}</t><rPh><t>guide</t></rPh>"),
        with_cell(f'<c t="inlineStr"><is><r><t>{stored}</t></r></is></c>'),
        with_cell(f'<c t="str"><f>B1</f><v>{stored}</v></c>'),
    ):
        assert cells(rewritten(book, namespaces)) == [[meant]]


@pytest.mark.parametrize("is_split", [False, True])
def test_a_load_in_strict_open_xml(is_split):
    rows = [(t.date(), t.time(), x) if is_split else (t, x) for t, x in timed(DAY * 2)]
    headings = ("Date", "Time", "Load") if is_split else ("Time", "Load")
    book = rewritten(workbook([headings, *rows], dress=with_iso_dates), STRICT)
    series = read_series(book)
    assert series.values.tolist() == DAY * 2
    assert (series.timeline.start, series.timeline.interval) == (START, 3600)


@pytest.mark.parametrize("stored", ["13:29:59.99999999999680", "1899-12-30T13:30:00"])
def test_a_strict_time_of_day_is_shown_to_the_second(stored):
    book = rewritten(with_cell(f'<c t="d" s="1"><v>{stored}</v></c>'), STRICT)
    assert cells(book) == [["13:30:00"]]


def test_a_schedule_in_strict_open_xml_with_an_escape_in_a_heading(tmp_path):
    plain = workbook([("Name", "tunnel.length [m]"), ("a", 500), ("b", 2000)])
    strict = rewritten(plain, STRICT | {"length [m]": "length_x000D_\n[m]"})
    results = []
    for name, content in (("plain", plain), ("strict", strict)):
        schedule, output = tmp_path / f"{name}.xlsx", tmp_path / f"{name}.csv"
        schedule.write_bytes(content)
        assert command("batch", example_path("tunnel"), schedule, "-o", output).status == 0
        results.append(output.read_text(encoding="utf-8-sig").splitlines()[-2:])
    assert results[0] == results[1]
    assert results[0][0].startswith("a,500,")
