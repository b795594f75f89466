"""A note that another program saved again is no forgery, and hides none."""

import shutil
import subprocess
from functools import cache
from pathlib import Path

import pdf_edits as edits
import pypdf
import pytest
from pdf_edits import altered, released, stream_of, verified
from pypdf.generic import ContentStream, DictionaryObject, NameObject, RectangleObject
from support import ROOT, command, example_pdf

from calcreport.audit import pages
from calcreport.audit import verify as verification
from calcreport.audit.findings import Verdict
from calcreport.audit.note_file import NoteFile
from calcreport.audit.printed_context import misplaced_numbers
from calcreport.audit.stored import Range, Tolerances

NOTES = {"old": lambda: released("custom-with-style"), "new": lambda: example_pdf("custom")}
either_release = pytest.mark.parametrize("note", NOTES.values(), ids=NOTES)


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # Setting the note again is the slow part, and it gives the same bytes each time.
    monkeypatch.setattr(verification, "render", lambda *_: example_pdf("custom"))


def compressed(content):
    return altered(content, lambda w: [page.compress_content_streams() for page in w.pages])


def reworded(content):
    """As Ghostscript does, this writes every operator afresh, and drops the digests."""

    def change(writer):
        drawings = [ContentStream(page.get_contents(), writer) for page in writer.pages]
        for page, drawing in zip(writer.pages, drawings, strict=True):
            drawing.operations = [([], b"q"), *drawing.operations, ([], b"Q")]
            page[NameObject("/Contents")] = writer._add_object(stream_of(drawing.get_data()))
        edits.drop_the_seal(writer)

    return altered(content, change)


def by_program(*arguments):
    def saved(content):
        if not shutil.which(arguments[0]):
            pytest.skip(f"the program {arguments[0]} is not installed")
        Path("in.pdf").write_bytes(content)
        subprocess.run(arguments, check=True, capture_output=True)
        return Path("out.pdf").read_bytes()

    return saved


by_ghostscript = by_program("gs", "-q", "-sDEVICE=pdfwrite", "-o", "out.pdf", "in.pdf")
by_mupdf = by_program("mutool", "clean", "-gggg", "-s", "in.pdf", "out.pdf")
each_program = pytest.mark.parametrize(
    "save",
    [
        pytest.param(compressed, id="pypdf"),
        pytest.param(reworded, id="afresh"),
        pytest.param(by_ghostscript, id="Ghostscript", marks=pytest.mark.slow),
        pytest.param(by_mupdf, id="MuPDF", marks=pytest.mark.slow),
    ],
)


def findings_of(content):
    return verification.verify(NoteFile(content, "note"))


@either_release
@each_program
def test_a_note_that_was_saved_again_has_a_verdict_of_its_own(note, save):
    done = verified(save(note()))
    assert (done.status, done.out.splitlines()[-1]) == (1, Verdict.REWRITTEN.value), done.out
    assert "FAILED" not in done.out


@either_release
@each_program
def test_a_forged_digit_is_found_in_a_note_that_was_saved_again(note, save):
    assert findings_of(save(altered(note(), edits.edit_a_digit))).verdict is Verdict.ALTERED


@either_release
@pytest.mark.parametrize(
    "change",
    [
        edits.edit_attachment("results.json", edits.change_a_value),
        edits.edit_attachment("case.yaml", lambda case: case.replace(b"mm", b"cm")),
        lambda writer: writer.remove_page(1),
    ],
    ids=["record", "case", "page"],
)
@pytest.mark.slow
def test_other_changes_are_found_too(note, change):
    assert findings_of(reworded(altered(note(), change))).verdict is Verdict.ALTERED


@either_release
def test_a_turned_page_is_rewritten_but_a_cropped_one_is_altered(note):
    def crop(writer):
        writer.pages[1].cropbox = RectangleObject((0, 400, 595, 841))

    turned = findings_of(altered(note(), lambda writer: writer.pages[1].rotate(90)))
    assert (turned.verdict, turned.rewrites) == (Verdict.REWRITTEN, ["Page 2 has been turned."])
    assert "Page 2 has been cropped." in findings_of(altered(note(), crop)).failures


def stamp(writer):
    """Its font joins the resources that every page shares, and it is larger than the result."""
    page = pypdf.PageObject.create_blank_page(width=595, height=842)
    font = {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica"}
    font = DictionaryObject({NameObject(key): NameObject(name) for key, name in font.items()})
    page["/Resources"][NameObject("/Font")] = DictionaryObject({NameObject("/Stamp"): font})
    page[NameObject("/Contents")] = stream_of(b"BT /Stamp 40 Tf 300 700 Td (APPROVED) Tj ET")
    writer.pages[0].merge_page(page)
    writer.pages[1]["/Resources"]["/Font"][NameObject("/Stamp")] = font


@pytest.mark.parametrize(
    "stamped",
    [
        lambda: altered(NOTES["old"](), stamp),
        lambda: altered(NOTES["new"](), stamp),
        lambda: reworded(altered(NOTES["new"](), stamp)),
    ],
    ids=["old", "new", "new and saved again"],
)
def test_a_flattened_stamp_blames_its_own_page(stamped):
    (failure,) = findings_of(stamped()).failures
    assert failure.startswith("Page 1 ")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["duct-bank", "load-history", "project"])
def test_a_note_of_the_second_release_is_not_altered_by_being_saved_again(name):
    note = (ROOT / "tests" / "released" / "0.2.0" / "notes" / f"{name}.pdf").read_bytes()
    findings = findings_of(reworded(note))
    assert findings.rewrites and not findings.failures


def test_diff_does_not_call_a_rewritten_note_altered():
    Path("a.pdf").write_bytes(released("custom-with-style"))
    Path("b.pdf").write_bytes(reworded(released("custom-with-style")))
    done = command("diff", "a.pdf", "b.pdf")
    assert (done.status, "rewrote the pages of b.pdf" in done.out) == (1, True)
    assert "altered" not in done.out and "Results: no change" in done.out


@cache
def record_and_text(name):
    content = released(name)
    note = NoteFile(content, name)
    return note.stored, "\n".join(line for page in note.pages for line in pages.lines_of(page))


@pytest.mark.parametrize(
    ("name", "right", "forged", "phrase"),
    [
        ("custom-with-style", "44.3%", "34.3%", "as 34.3 %"),
        ("custom-with-style", "bend4.118kN", "bend4.181kN", "as 4.181 kN"),
        ("custom-with-style", "straights360m", "straights260m", "as 260 m"),
        ("custom-with-style", "cable9.8kg/m", "cable8.9kg/m", "as 8.9 kg/m"),
        ("custom-with-style", "0.25×1.571", "0.35×1.571", "arithmetic of F_2"),
        ("load-file", "dryzone.519.6A", "dryzone.591.6A", "recorded sentence"),
    ],
)
def test_a_number_that_is_right_elsewhere_must_be_right_in_its_place(name, right, forged, phrase):
    stored, shown = record_and_text(name)
    assert list(misplaced_numbers(stored, shown.split())) == []
    (found,) = misplaced_numbers(stored, shown.replace(right, forged, 1).split())
    assert phrase in found


def test_a_label_of_a_figure_is_not_taken_for_the_value_of_the_line_before():
    stored, _ = record_and_text("custom-with-style")
    assert list(misplaced_numbers(stored, ["Lengthofthestraights", "75.5m"])) == []
    assert list(misplaced_numbers(stored, ["Lengthofthestraights75.5m"])) != []


def test_the_ends_of_a_range_are_not_taken_for_a_forged_result():
    stored, _ = record_and_text("custom-with-style")
    ranged = stored.model_copy(
        update={"tolerances": Tolerances(results={"F": Range(low=12.0, high=15.0, unit="kN")})}
    )
    assert list(misplaced_numbers(stored, ["Tensionatthewinch12.00kN"])) != []
    assert list(misplaced_numbers(ranged, ["Tensionatthewinch12.00kN"])) == []
