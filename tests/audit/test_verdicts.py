"""The verdicts on notes of another release, and on notes that were commented on or bound."""

import hashlib
import io
from pathlib import Path

import pdf_edits as edits
import pypdf
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pdf_edits import altered, edit_attachment, edit_record, released, resealed, verified
from pypdf.annotations import FreeText, Highlight, Popup, Text
from pypdf.generic import ArrayObject, FloatObject, RectangleObject
from support import command, example_pdf, record_of, render, run

from calcreport.audit import verify as verification
from calcreport.audit.binding import Binding, page_numbers
from calcreport.audit.findings import Verdict
from calcreport.engine.errors import refuse
from calcreport.report import data as record_data
from calcreport.report.record import versions

NOTES = {"old": lambda: released("custom-with-style"), "new": lambda: example_pdf("custom")}
either_release = pytest.mark.parametrize("note", NOTES.values(), ids=NOTES)


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def assert_verdict(content, verdict, *phrases):
    done = verified(content)
    assert done.out.splitlines()[-1:] == [verdict.value], done.out + done.err
    assert done.status == (verdict is not Verdict.CONSISTENT)
    assert ("FAILED" in done.out) == (verdict is Verdict.ALTERED)
    assert [each for each in phrases if each not in done.out] == [], done.out


@pytest.fixture
def now(monkeypatch):
    """Makes this release's record of any case differ, as a later release's would."""

    def change(edit):
        def as_data(record):
            edit(data := record_data.as_data(record))
            return data

        monkeypatch.setattr(verification, "as_data", as_data)

    return change


def scale(name, factor):
    return lambda data: data["results"][name].update(value=data["results"][name]["value"] * factor)


@pytest.mark.parametrize("name", ["custom-with-style", "load-file"])
def test_a_note_of_the_first_release_is_consistent_and_gives_its_case_back(name):
    assert_verdict(released(name), Verdict.CONSISTENT, "calcreport 0.1.0")
    assert verified(released(name), "--extract", "next").status == 0
    assert verified(released(name), "--extract", "next").status == 0
    done = command("diff", "note.pdf", "next/case.yaml")
    assert (done.status, done.out.splitlines()[:2]) == (
        0,
        ["Inputs: no change", "Results: no change"],
    )


def test_the_rating_of_the_wrong_hour_is_corrected():
    assert_verdict(released("cyclic-hour"), Verdict.CORRECTED, "518.7 A", "491.3 A")
    assert verified(released("cyclic-hour"), "--extract", "next").status == 1
    assert "518.7 A → 491.3 A" in command("diff", "note.pdf", "next/case.yaml").out


def test_impossible_ordinates_are_now_refused():
    assert_verdict(released("ordinates-impossible"), Verdict.REFUSED, "load")
    assert verified(released("ordinates-impossible"), "--extract", "next").status == 1
    assert "loss_ordinates" in Path("next/case.yaml").read_text(encoding="utf-8")
    Path("other.pdf").write_bytes(released("load-file"))
    done = command("diff", "note.pdf", "other.pdf")
    assert (done.status, "923.0 A → 649.2 A" in done.out) == (0, True)


def test_a_rebuilt_method_does_not_make_an_old_note_a_forgery(now):
    def rebuild(data):
        for step in data["steps"]:
            step.update(symbol="x", value=2 * step["value"])
        data["steps"].reverse()
        data["checks"].append({"description": "A new check", "passed": True, "utilisation": 0.5})
        data["checks"].reverse()
        for check in data["checks"]:
            check.update(description="Other words", utilisation=check["utilisation"] * 1.00001)
        data["results"] = {"new": {"value": 1.0, "unit": ""}} | data["results"]
        data["results"]["p"] = {"value": 1000 * data["results"]["p"]["value"], "unit": "N/m"}
        data["warnings"].append("Mind the bends.")
        scale("F", 1.00002)(data)

    now(rebuild)
    assert_verdict(released("custom-with-style"), Verdict.CONSISTENT, "Mind the bends.")


def check_1(**changes):
    return lambda data: data["checks"][0].update(changes)


@pytest.mark.parametrize(
    ("edit", "phrase"),
    [
        (scale("F", 0.9), "F is 13.95 kN in the note, and 12.55 kN now"),
        (scale("F", 1.0008), "F is 13.95 kN in the note, and 13.96 kN now"),
        (check_1(passed=False, utilisation=1.2), "PASS, 44.3 % in the note, and FAIL, 120.0 % now"),
        (check_1(passed=False, utilisation=1.2, description="New"), "“New” is FAIL, 120.0 % now"),
    ],
)
def test_a_correction_is_given_with_both_values(now, edit, phrase):
    now(edit)
    assert_verdict(released("custom-with-style"), Verdict.CORRECTED, phrase)


def test_a_correction_does_not_excuse_an_alteration(now):
    now(scale("F", 0.9))
    assert_verdict(altered(released("custom-with-style"), edits.edit_a_digit), Verdict.ALTERED)


@pytest.mark.slow
def test_a_note_whose_case_is_refused_can_be_extracted_and_compared(monkeypatch):
    def load(source):
        raise refuse(("load",), "it is impossible")

    monkeypatch.setattr(verification, "load", load)
    monkeypatch.setattr("calcreport.audit.diff.load", load)
    note = released("ordinates-impossible")
    assert_verdict(note, Verdict.REFUSED, "load: it is impossible")
    assert_verdict(altered(note, edits.edit_a_digit), Verdict.ALTERED)
    assert verified(note, "--extract", "next").status == 1 and Path("next/case.yaml").is_file()
    Path("other.pdf").write_bytes(released("load-file"))
    done = command("diff", "note.pdf", "other.pdf")
    assert done.status == 0 and "soil." not in done.out
    for phrase in ("refuses the case", "design_current: – → 620 A", "923.0 A → 649.2 A", "SHA-256"):
        assert phrase in done.out


def step_1(**changes):
    return edit_record(lambda data: data["steps"][0].update(changes))


def swap_the_case(writer):
    case = next(each for each in writer.attachment_list if each.name == "case.yaml").content
    case = case.replace(b"0.25", b"0.35")
    digest = {"case.yaml": hashlib.sha256(case).hexdigest()}
    edit_attachment("case.yaml", lambda _: case)(writer)
    edit_record(lambda data: data["record"]["sha256"].update(digest))(writer)


@pytest.mark.parametrize(
    ("change", "phrase"),
    [
        (edit_record(scale("F", 0.9)), "comes from no recorded step"),
        (edit_record(lambda d: d["results"]["F"].update(value=31.5)), "do not give 31.5 kN as"),
        (step_1(value=2000.0), "but prints 2884"),
        (step_1(value=2000.0, printed="2000"), "gives 2884.14, not 2000"),
        (step_1(value=2000.0, printed="2000", substituted="2*1000"), "= 2000 is on no page"),
        (step_1(substituted="__import__('os').mkdir('ran')"), "is not arithmetic"),
        (step_1(value="2884"), "is not a record"),
        (edit_record(check_1(passed=False)), "contradicts its utilisation"),
        (edit_record(check_1(passed=False, utilisation=None)), "whether a check fails"),
        (swap_the_case, "SHA-256 of case.yaml is on no page"),
    ],
)
def test_an_old_note_is_altered_even_with_its_digests_renewed(change, phrase):
    forged = resealed(altered(released("custom-with-style"), change))
    assert_verdict(forged, Verdict.ALTERED, phrase)
    assert not Path("ran").exists()


def test_renewing_the_digests_alone_changes_nothing():
    assert_verdict(resealed(released("custom-with-style")), Verdict.CONSISTENT)


def test_a_new_note_that_claims_to_be_old_must_still_show_its_record():
    def edit(data):
        data["record"]["versions"]["calcreport"] = "0.1.0"
        data["results"]["I_AD"]["value"] = 31.5

    assert_verdict(resealed(altered(example_pdf("custom"), edit_record(edit))), Verdict.ALTERED)


def test_the_range_and_the_chart_of_an_old_note_are_corrected_too(now, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(record_data, "versions", lambda: versions() | {"calcreport": "0.0.9"})
        note = render(
            record_of(run("custom", {"inputs.t": "1 ± 0.1 s", "sweep": ["t=1..4 s:2"]})), ".pdf"
        )

    def edit(data):
        data["tolerances"]["results"]["I_AD"]["low"] = 40.0
        data["sweep"][1]["results"]["I_AD [kA]"] = 20.0

    now(edit)
    # 42.93 kA at 1 s, over the roots of 1.1 and of 4
    assert_verdict(note, Verdict.CORRECTED, "I_AD.low is 40.93 kA", "[kA] is 21.46 in the note")


def comment(writer):
    box = (60, 500, 200, 540)
    text = writer.add_annotation(1, Text(text="Where is this from?", rect=box))
    writer.add_annotation(1, Popup(rect=box, parent=text))
    writer.add_annotation(0, FreeText(text="3755 A", rect=box))
    corners = ArrayObject(map(FloatObject, (60, 500, 200, 500, 60, 540, 200, 540)))
    writer.add_annotation(0, Highlight(rect=RectangleObject(box), quad_points=corners))


def interleave(writer):
    writer.add_blank_page()
    writer.insert_blank_page(595, 842, 2)
    edits.add_a_cover(writer)


@pytest.mark.slow
@either_release
@pytest.mark.parametrize(
    ("change", "phrase"),
    [
        (comment, "Page 2 has an annotation (Text) over it: “Where is this from?”"),
        (interleave, "not checked: 1, 4 and "),
        (lambda writer: writer.add_attachment("review.txt", b"Agreed"), "review.txt"),
    ],
)
def test_what_is_added_to_a_note_is_no_forgery_and_hides_none(note, change, phrase):
    assert_verdict(altered(note(), change), Verdict.ADDED_TO, phrase)
    assert_verdict(altered(altered(note(), edits.edit_a_digit), change), Verdict.ALTERED)


@pytest.mark.slow
@either_release
def test_a_note_is_found_where_binding_dropped_its_digests(note):
    unsealed = altered(note(), edits.drop_the_seal)
    assert_verdict(altered(unsealed, interleave), Verdict.ADDED_TO)
    short = altered(altered(unsealed, lambda writer: writer.remove_page(1)), edits.add_a_cover)
    assert_verdict(short, Verdict.ALTERED, "Page 2 of the note is missing")


@pytest.mark.slow
def test_an_old_note_with_no_digests_must_still_show_its_results():
    note = altered(released("custom-with-style"), edits.drop_the_seal)
    assert_verdict(note, Verdict.REWRITTEN, "lost its digest")
    other = altered(altered(note, edit_record(scale("F", 31.5 / 13.94821278369954))), interleave)
    assert_verdict(other, Verdict.ALTERED, "do not give 31.5 kN")


def test_the_record_travels_with_the_first_page():
    note = edits.bound(example_pdf("custom"))
    assert not pypdf.PdfReader(io.BytesIO(note)).attachments
    assert_verdict(note, Verdict.ADDED_TO, "mark for mark", "not checked: 1.")
    assert verified(note, "--extract", "next").status == 1
    assert command("diff", "note.pdf", "next/case.yaml").status == 0
    for content, message in (
        (edits.bound(example_pdf("custom"), example_pdf("custom")), "several notes"),
        (edits.bound(released("load-file")), "use the PDF as it was issued"),
    ):
        done = verified(content)
        assert (done.status, message in done.err) == (2, True), done.err


@pytest.mark.slow
@either_release
@pytest.mark.parametrize("algorithm", ["RC4-128", "AES-128", "AES-256"])
def test_a_note_that_is_protected_against_editing_opens(note, algorithm):
    def protect(password):
        return lambda writer: writer.encrypt(password, "owner", algorithm=algorithm)

    assert_verdict(altered(note(), protect("")), Verdict.CONSISTENT)
    done = verified(altered(note(), protect("secret")))
    assert (done.status, "needs a password" in done.err) == (2, True)


@either_release
@pytest.mark.parametrize(
    ("change", "is_altered"),
    [
        (edit_attachment("results.json", edits.change_a_value), True),
        (edit_attachment("results.json", lambda _: b"{"), True),
        (edit_attachment("case.yaml", lambda case: case.replace(b"mm", b"cm")), True),
        (edit_attachment("case.yaml", lambda _: b"["), True),
        (edits.edit_a_digit, True),
        (comment, False),
        (interleave, False),
    ],
)
def test_diff_notices_a_note_that_fails_its_own_digests(note, change, is_altered):
    Path("a.pdf").write_bytes(note())
    Path("b.pdf").write_bytes(altered(note(), change))
    done = command("diff", "a.pdf", "b.pdf")
    assert (done.status, "b.pdf is altered" in done.out) == (is_altered, is_altered)
    assert "Inputs" in done.out and "a.pdf" not in done.out


@pytest.mark.slow
@given(st.integers(1, 12), st.lists(st.integers(0, 20), max_size=6), st.integers(0, 11))
def test_the_pages_are_found_among_any_others(count, insertions, lost):
    own = [f"own {n}" for n in range(count)]
    found = own.copy()
    for place in insertions:
        found.insert(place, "other")
    binding = Binding.of(own, found)
    assert [found[place] for place in binding.places.values()] == own
    assert binding.others == [n for n, page in enumerate(found) if page == "other"]
    assert not binding.altered and not binding.missing
    found.remove(own[lost % count])
    binding = Binding.of(own, found)
    assert binding.altered + binding.missing == [lost % count]


def test_pages_are_listed_as_a_reader_counts_them():
    assert page_numbers([0, 2, 3, 4, 8]) == "1, 3 to 5 and 9"
