"""Expected ratings are those of IEC 60287-2-3 Annex A, or of the same case worked as a note."""

import csv
import pickle
from concurrent.futures import Executor, Future, ThreadPoolExecutor

import openpyxl
import pytest
from support import (
    EXAMPLES,
    case_path,
    command,
    example,
    example_path,
    record_of,
    result,
    run,
    slow_except,
    worked_example,
)

import calcreport
from calcreport.case.loading import load
from calcreport.reading.text.source import Source

TUNNEL = case_path("tunnel")


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(name="out.csv"):
    with open(name, encoding="utf-8-sig", newline="") as file:  # noqa: PTH123
        return list(csv.DictReader(file))


@pytest.fixture
def batch(tmp_path):
    def work(text, *more, case=TUNNEL, output="out.csv", encoding="utf-8"):
        (tmp_path / "in.csv").write_bytes(text.encode(encoding))
        return command("batch", case, "in.csv", "-o", output, *more)

    return work


def test_rows_override_the_case_and_an_empty_cell_keeps_it(batch):
    done = batch("Name,tunnel.length [km],design_current (A)\nA,,\nB,10,1900\nC,10000 m,1900\n")
    rows = read()
    assert done.status == 0
    assert "not used in the calculation: Name" in done.out
    assert [row["Name"] for row in rows] == ["A", "B", "C"]
    assert [float(row["rating [A]"]) for row in rows] == pytest.approx([2755, 1999, 1999], abs=1.5)
    assert {row["checks"] for row in rows} == {"pass"}


@pytest.mark.parametrize(
    ("name", "key", "value"),
    [
        ("tunnel", "tunnel.air_velocity", "0.01 m/s"),
        ("tunnel", "soil.resistivity", "1.2 ± 0.4 K·m/W"),
        ("tunnel", "operating_current", "2000 A"),
        ("tunnel-from-datasheet", "tunnel.length", "2 km"),
        ("crossing", "sources[2].heat", "60 W/m"),
        ("mutual-crossing", "soil.resistivity", "1.1 K·m/W"),
        ("cyclic", "soil.temperature", "12 °C"),
        ("steady-state", "system.bonding", "single-point"),
        ("emergency", "emergency.duration", "3 h"),
        ("custom", "inputs.t", "3 s"),
    ],
)
def test_a_row_gives_what_its_note_gives(batch, name, key, value):
    batch(f"{key}\n{value}\n", "--cross-check", case=case_path(name))
    (row,), note = read(), run(name, {key: value})
    by_name = {heading.split(" [")[0]: cell for heading, cell in row.items()}
    assert {n: float(by_name[n]) for n in note.results} == {
        n: pytest.approx(result(note, n), rel=1e-9) for n in note.results
    }
    own = [each for each in row["warnings"].split(" | ") if each and " is varied, " not in each]
    assert own == note.warnings
    assert row["checks"].startswith("FAIL") == (not note.passed)


def test_a_bad_row_is_reported_in_its_place(batch):
    done = batch("tunnel.length [m],tunnel.depth [m]\n500,4\n4 kg,4\n500,1\n1,5,4\n600,4\n")
    rows = read()
    assert done.status == 1
    assert [bool(row["rating [A]"]) for row in rows] == [True, False, False, False, True]
    assert "tunnel.length: '4 kg'" in rows[1]["errors"]
    assert "breaks the surface" in rows[2]["errors"]
    assert "more cells than headings" in rows[3]["errors"]
    assert "in.csv:3:" in done.err


def test_a_failed_check_gives_status_1(batch):
    assert batch("tunnel.length\n10 km\n").status == 1
    assert read()[0]["checks"].startswith("FAIL")


@pytest.mark.parametrize(
    ("heading", "cause"),
    [
        ("tunnel.lenght [m]", "Did you mean tunnel.length"),
        ("Tunnel length [m]", "Did you mean tunnel.length"),
        ("soil_resistivity", "Did you mean soil.resistivity"),
        ("Soil temp", "Did you mean soil.temperature"),
        ("Length", "Did you mean tunnel.length"),
        ("design curent", "Did you mean design_current"),
        ("Chainage [m]", "start it with #"),
        ("tunnel.length [mtrs]", "not a known unit"),
        ("Tunnel.Depth [ft]", "same key"),
        ("method", "cannot be varied"),
    ],
)
def test_a_doubtful_heading_is_refused_before_any_row(batch, tmp_path, heading, cause):
    (tmp_path / "out.csv").write_text("earlier")
    done = batch(f"tunnel.depth [m],{heading}\n4,1\n")
    assert (done.status, (tmp_path / "out.csv").read_text()) == (2, "earlier")
    assert cause in done.err
    assert "in.csv:1" in done.err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_table_as_a_continental_spreadsheet_saves_it(batch, encoding):
    text = "Schedule;;\r\n\r\ntunnel.length [m];soil.temperature [°C];tunnel.air_velocity [m/s]\r\n"
    batch(text + "1.000;20;2,0\r\n;;\r\n", encoding=encoding)
    (row,) = read()
    assert (row["tunnel.length [m]"], round(float(row["rating [A]"]))) == ("1000", 2755)


def test_a_workbook_in_and_out_and_no_text_becomes_a_formula(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["=Name", "tunnel.length [m]", "cable.sheath_loss_factor [%]"])
    book.active.append(["=1+1", 1000, 0.04503])
    book.active["C2"].number_format = "0.0%"
    book.active["A1"].data_type = book.active["A2"].data_type = "s"
    book.save("in.xlsx")
    for output in ("out.xlsx", "out.csv"):
        assert calcreport.batch(TUNNEL, "in.xlsx", output).rows == 1
    head, row = openpyxl.load_workbook("out.xlsx").active.iter_rows()
    assert [(c.value, c.data_type) for c in (head[0], row[0])] == [("=Name", "s"), ("=1+1", "s")]
    assert (head[3].value, round(row[3].value)) == ("rating [A]", 2755)
    assert read()[0]["'=Name"] == "'=1+1"


def test_a_star_sets_every_item_and_a_custom_input_goes_by_its_name(batch):
    batch("sources[*].depth [m]\n1.5\n", case=case_path("crossing"))
    moved = run("crossing", {f"sources[{n}].depth": "1.5 m" for n in (1, 2, 3)})
    assert float(read()[0]["rating [A]"]) == pytest.approx(result(moved), rel=1e-9)
    batch("t [s]\n1\n4\n", case=case_path("custom"))
    one, four = (float(row["I_AD [kA]"]) for row in read())
    assert four == pytest.approx(one / 2)  # an adiabatic current goes as 1/√t


@pytest.mark.slow
def test_notes_have_safe_distinct_names_and_verify(batch, tmp_path):
    text = "Name,t [s]\n../../Süd,0.5\n../../Süd,0.6\nCON,4 kg\n"
    batch(text, "--notes", "notes", case=case_path("custom"))
    assert [row["note"] for row in read()] == ["0001-Sud.pdf", "0002-Sud.pdf", ""]
    assert len(list((tmp_path / "notes").iterdir())) == 2
    assert command("verify", "notes/0002-Sud.pdf").status == 0
    assert "0.5 s → 0.6 s" in command("diff", "notes/0001-Sud.pdf", "notes/0002-Sud.pdf").out


class Elsewhere(Executor):
    """Gets its work as bytes, as a cluster does."""

    def submit(self, function, *arguments):
        function, arguments = pickle.loads(pickle.dumps((function, arguments)))
        future = Future()
        future.set_result(pickle.loads(pickle.dumps(function(*arguments))))
        return future


def test_any_executor_gives_the_same_table_in_order(tmp_path):
    (tmp_path / "in.csv").write_text("tunnel.length [m]\n" + "\n".join(map(str, range(100, 300))))
    with ThreadPoolExecutor(3) as threads:
        for n, executor in enumerate((None, threads, Elsewhere())):
            summary = calcreport.batch(example("tunnel"), "in.csv", f"{n}.csv", executor=executor)
            assert (summary.rows, summary.errors, summary.failed) == (200, 0, 0)
    ratings = [float(row["rating [A]"]) for row in read("0.csv")]
    assert ratings == sorted(ratings, reverse=True)
    assert read("0.csv") == read("1.csv") == read("2.csv")


def test_the_table_is_never_overwritten(batch):
    assert "is an input" in batch("tunnel.length\n1 km\n", output="in.csv").err


def test_a_column_with_no_effect_is_warned_of(batch):
    done = batch("cable.conductor.area [mm2]\n600\n", case=case_path("steady-state"))
    assert "is not needed" in read()[0]["warnings"]
    assert "warnings in 1" in done.out


@pytest.mark.parametrize("name", slow_except(EXAMPLES, "custom", "steady-state", "tunnel"))
def test_a_row_needs_the_same_inputs_as_its_note(name):
    loaded = load(Source.open(example_path(name)))
    assert loaded.tried().unused == record_of(worked_example(name)).trace.unused


def test_ordinary_labels_are_kept_and_a_title_row_is_not_the_header(batch):
    labels = "Location,Comment,Item,Type,Cable ID,Notes,Cable,Tunnel,Circuit,Ref,No.,Drum (spare)"
    above = "Project,Alpha\nTitle,Tunnel schedule,rev B\nRevision,2\n"
    batch(f"{above}{labels},tunnel.length [km]\n{'x,' * 12}10\n")
    (row,) = read()
    assert float(row["rating [A]"]) == pytest.approx(1999, abs=1.5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("t [s],Ik\n1,63\n", "Did you mean I_k"), ("t [s],Fault\n1,63 kA\n", "holds a quantity")],
)
def test_a_column_that_was_meant_as_an_input_is_not_a_label(batch, text, cause):
    assert cause in batch(text, case=case_path("custom")).err


def test_a_given_value_that_cannot_follow_a_change_is_warned_of(batch):
    text = "soil.resistivity [K.m/W],layout.T4 [K.m/W],isolated_rating [A]\n2,,\n2,1.1,400\n,,585\n"
    batch(text, case=case_path("crossing"))
    stale, *others = (row["warnings"] for row in read())
    assert "layout.T4" in stale
    assert "isolated_rating" in stale
    assert not any("should change too" in each for each in others)


def test_a_star_sets_a_whole_custom_list(batch):
    batch("Ref,phi[*] [deg]\nA,30\n", case=case_path("custom-pulling-tension"))
    same = run("custom-pulling-tension", {"inputs.phi": {"value": ["30°", "30°"]}})
    assert float(read()[0]["F [kN]"]) == pytest.approx(result(same, "F"), rel=1e-9)


def test_a_workbook_s_cell_is_read_with_the_unit_that_it_shows():
    book = openpyxl.Workbook()
    book.active.append(["tunnel.length [m]"])
    book.active.append([1])
    book.active["A2"].number_format = '0.0 "km"'
    book.save("in.xlsx")
    calcreport.batch(TUNNEL, "in.xlsx", "out.csv")
    assert round(float(read()[0]["rating [A]"])) == 2755
