"""What a client's reviewer looks for in any note. Powers and currents are worked by hand."""

import io
import math
import re
import zipfile

import pypdf
import pytest
from PIL import Image
from support import (
    EXAMPLES,
    ROOT,
    as_json,
    assert_calculator_rule,
    case_path,
    command,
    example,
    example_path,
    example_pdf,
    record_of,
    refusal,
    render,
    result,
    run,
    slow_except,
)

import calcreport
from calcreport.engine.prose import plain
from calcreport.reading.python_case import dump
from calcreport.report.blocks import Heading, Table, Working
from calcreport.report.compose import compose

TEXTS = {
    "scope": "The first paragraph.\nThe second <b>one</b>.",
    "basis": "A wrapped\nline.\n\nAnother paragraph.",
    "assumptions": ["The soil is as surveyed."],
    "references": "Survey SR-12\nDatasheet DS-3",
    "conclusion": "The cable suits.",
}


def note_of(calc):
    return compose(record_of(calc))


def text_of(calc):
    pages = pypdf.PdfReader(io.BytesIO(render(record_of(calc), ".pdf"))).pages
    return [" ".join(page.extract_text().split()) for page in pages]


def page_of(calc):
    html = render(record_of(calc), ".html").decode()
    return re.sub(r"<[^>]*>", "", html[html.index("<body") :]).replace("\xa0", " ")


def picture(kind, mode="RGB", size=(300, 200)):
    Image.new(mode, size).save(file := io.BytesIO(), kind)
    return file.getvalue()


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.slow
def test_the_first_page_says_what_was_rated_and_gives_the_power():
    calc = run("steady-state", {"cable.name": "2XS(FL)2Y 1×630"})
    first = text_of(calc)[0]
    for words in ("2XS(FL)2Y 1×630", "630 mm²", "132 kV", "both ends", "trefoil", "1 m deep"):
        assert words in first
    power = math.sqrt(3) * 0.132 * result(calc)
    assert f"{power:.1f} MVA" in first
    assert calc.results["power"].m_as("MVA") == pytest.approx(power)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["steady-state", "tunnel-from-datasheet", "emergency"])
@pytest.mark.parametrize(
    ("changes", "current"),
    [
        ({"design_current": "150 MVA"}, 656.080),
        ({"design_current": {"value": "150000 kVA", "source": "Study"}}, 656.080),
        ({"design_current": "150 MW", "power_factor": 0.9}, 728.978),
    ],
)
def test_a_design_load_may_be_a_power(name, changes, current):
    calc = run(name, changes)
    assert calc.checks[0].utilisation * result(calc) == pytest.approx(current, rel=1e-6)
    assert not any("power factor" in each for each in calc.warnings)
    assert_calculator_rule(calc)


def test_a_power_with_no_factor_is_warned_of_and_direct_current_needs_none():
    assert "power factor of 1" in run("steady-state", {"design_current": "150 MW"}).warnings[0]
    changes = {"system.frequency": "DC", "layout": {"cables": 2, "arrangement": "flat"}}
    calc = run("steady-state", changes | {"layout.depth": "1 m", "design_current": "66 MW"})
    assert calc.checks[0].utilisation * result(calc) == pytest.approx(500)
    assert not any("power factor" in each for each in calc.warnings)


def test_a_listed_circuit_may_be_loaded_by_a_power():
    loads = ("20 MVA", f"{20e3 / math.sqrt(3) / 33!r} A")
    calcs = [run("trench", {"circuits[1].operating_current": each}) for each in loads]
    assert result(calcs[0], "scale_factor") == pytest.approx(result(calcs[1], "scale_factor"))


@pytest.mark.parametrize(
    ("name", "load", "message"),
    [
        ("tunnel", "900 MVA", "system.voltage"),
        ("steady-state", "90 Mvar", "reactive"),
        ("steady-state", "90 MWh", "a current, or a power"),
    ],
)
def test_a_load_that_gives_no_current_is_refused(name, load, message):
    assert message in refusal(example(name, {"design_current": load}))


@pytest.mark.parametrize("name", ["tunnel", "custom"])
def test_the_authors_text_is_printed_as_text_in_every_format(name):
    calc = run(name, TEXTS)
    word = zipfile.ZipFile(io.BytesIO(render(record_of(calc), ".docx"))).read("word/document.xml")
    for shown in (page_of(calc), word.decode()):
        for text in ("The second &lt;b&gt;one", "A wrapped line.", "as surveyed", "cable suits"):
            assert text in shown
    authored = record_of(calc).trace.authored
    assert [len(each) for each in (authored.scope, authored.basis, authored.references)] == [2] * 3


@pytest.mark.slow
def test_figures_and_attachments_travel_with_the_note(folder):
    (folder / "route.png").write_bytes(picture("PNG", "P"))
    (folder / "site.jpg").write_bytes(picture("JPEG", "CMYK", (3000, 4000)))
    (folder / "sheet.pdf").write_bytes(sheet := b"%PDF-1.4 never opened")
    keys = {
        "figures": [{"file": "route.png", "caption": "The route"}, "site.jpg"],
        "attachments": [{"file": "sheet.pdf", "description": "Datasheet"}],
    }
    (folder / "case.yaml").write_bytes(dump(example("custom", keys)))
    assert command("run", "case.yaml", "-o", "note.pdf", "-o", "note.docx").status == 0
    pdf = pypdf.PdfReader("note.pdf")
    assert sum(len(page.images) for page in pdf.pages) >= 2
    assert b"/Interpolate true" not in (folder / "note.pdf").read_bytes()
    assert pdf.attachments["files/sheet.pdf"] == [sheet]
    assert "Datasheet: sheet.pdf" in "".join(page.extract_text() for page in pdf.pages)
    assert command("verify", "note.pdf", "--extract", "next").status == 0
    assert (folder / "next/site.jpg").read_bytes() == (folder / "site.jpg").read_bytes()


@pytest.mark.parametrize(
    ("key", "name", "content", "message"),
    [
        ("figures", "a.png", picture("GIF"), "not a PNG or JPEG"),
        ("figures", "a.png", picture("PNG")[:60], "not a PNG or JPEG"),
        ("attachments", "a.exe", b"MZ", "cannot be attached"),
        ("attachments", "a.pdf", b"MZ", "not the .pdf file"),
        ("attachments", "a.xlsx", b"PK", "not the .xlsx file"),
        ("attachments", "a.csv", b"\x00\x01\x02abcdefghijklmnop", "not the .csv file"),
    ],
    ids=range(6),
)
def test_a_file_that_is_not_what_it_claims_is_refused(folder, key, name, content, message):
    (folder / name).write_bytes(content)
    (folder / "case.yaml").write_bytes(dump(example("custom", {key: [name]})))
    assert message in refusal("case.yaml")


def test_files_that_are_too_large_together_are_refused(folder):
    for name in "ab":
        (folder / f"{name}.pdf").write_bytes(b"%PDF-" + bytes(13_000_000))
    (folder / "case.yaml").write_bytes(dump(example("custom", {"attachments": ["a.pdf", "b.pdf"]})))
    assert "at most 25 MB" in refusal("case.yaml")


@pytest.mark.slow
def test_a_summary_leaves_out_the_steps_says_so_and_keeps_the_record(folder):
    full, brief = run("crossing"), run("crossing", {"report.detail": "summary"})
    note = note_of(brief)
    assert [each.title for each in note.contents if each.level == 1] == [
        *("Basis", "Inputs", "Results and checks", "Record")
    ]
    assert [each.verdict for each in note.blocks if isinstance(each, Working)] == ["PASS"]
    assert "This is a summary" in note.conclusions[-1]
    assert as_json(brief)["steps"] == as_json(full)["steps"]
    brief.save("note.pdf")
    assert command("verify", "note.pdf").status == 0


@pytest.mark.parametrize(
    "name", slow_except(EXAMPLES, "cyclic", "steady-state", "tunnel", "withstand")
)
def test_a_note_has_the_clients_words_and_every_pointer_leads_somewhere(name):
    calc = calcreport.calculate(example_path(name))
    page, html = page_of(calc), render(record_of(calc), ".html").decode()
    unwanted = (
        r"\b(?:cable|layout|soil|system|options|load)\.[a-z]|not confirmed,|carries no|\bTest\b"
    )
    assert re.findall(unwanted, page) == []
    assert "not needed" not in page
    assert page.count("marks a formula") <= 1
    assert set(re.findall(r'href="#([^"]+)"', html)) <= set(re.findall(r' id="([^"]+)"', html))
    for row in (each for each in note_of(calc).blocks if isinstance(each, Working)):
        assert not any(origin.label == row.label for origin in row.origins)


@pytest.mark.parametrize("name", ["steady-state", "tunnel", "crossing", "cyclic", "emergency"])
def test_the_results_list_the_losses_and_resistances(name):
    tables = (each for each in note_of(run(name)).blocks if isinstance(each, Table))
    (results,) = (each for each in tables if each.caption == "Results")
    rows = {plain(row.cells[1]): row.cells[-1] for row in results.rows if len(row.cells) > 1}
    wanted = ("R", "W_c", "W_d", "W_s", "λ_1", "λ_2", "T_1", "T_2", "T_3")
    assert all(rows[symbol] for symbol in wanted)
    assert any(symbol.startswith("T_4") for symbol in rows)


def test_the_method_comes_before_the_cable():
    titles = [each.title for each in note_of(run("emergency")).blocks if isinstance(each, Heading)]
    order = ("Emergency rating", "Continuous rating", "Conductor and dielectric")
    assert sorted(order, key=titles.index) == list(order)


def test_advice_goes_to_the_terminal_and_a_foil_is_not_called_armour():
    layers = example("steady-state")["cable"]["layers"]
    wires = {"role": "screen-wires", "material": "Cu", "count": 50}
    wires |= {"wire_diameter": "1 mm", "lay_length": "500 mm"}
    foil = {"role": "foil", "material": "Al", "thickness": "0.2 mm"}
    changes = {"cable.layers": [*layers[:3], wires, foil, layers[4]], "design_current": "100 MW"}
    calc = run("steady-state", changes)
    assert "Give power_factor" in calc.warnings[0]
    assert re.findall("power_factor|.{20}[Aa]rmour", page_of(calc)) == []


@pytest.mark.slow
def test_the_notes_are_no_longer_than_they_need_be():
    def pages(name):
        is_starter = case_path(name) == example_path(name)
        note = example_pdf(name) if is_starter else render(record_of(run(name)), ".pdf")
        return len(pypdf.PdfReader(io.BytesIO(note)).pages)

    released = (path.stem for path in (ROOT / "tests/released/0.1.0/examples").glob("*.yaml"))
    assert sum(map(pages, released)) <= 110
    assert pages("project") <= 45
