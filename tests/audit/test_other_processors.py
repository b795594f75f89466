"""Another processor rounds differently, and that is no forgery."""

import os
import platform
import subprocess
import sys

import pdf_edits as edits
import pytest
from pdf_edits import altered, resealed
from support import example_pdf

from calcreport.audit import verify as verification
from calcreport.audit.findings import Verdict
from calcreport.audit.note_file import NoteFile
from calcreport.audit.pages import differ_only_in_last_digits
from calcreport.audit.reworking import compare_records
from calcreport.report.data import as_data


def findings_of(content):
    return verification.verify(NoteFile(content, "note"))


@pytest.fixture
def elsewhere(monkeypatch):
    """The case is worked with another rounding error, and perhaps set with other digits."""

    def change(edit=lambda data: None, pages=lambda writer: None):
        def worked_there(record):
            data = as_data(record)
            data["steps"][0]["value"] *= 1 + 5e-8
            edit(data)
            return data

        monkeypatch.setattr(verification, "as_data", worked_there)
        monkeypatch.setattr(
            verification, "render", lambda *_: altered(example_pdf("custom"), pages)
        )

    return change


def test_rounding_error_leaves_the_full_check_in_place(elsewhere):
    elsewhere()
    findings = findings_of(example_pdf("custom"))
    assert findings.verdict is Verdict.CONSISTENT
    assert any("mark for mark" in each for each in findings.checked)


@pytest.mark.parametrize(
    "consequence",
    [
        {"edit": lambda data: data["steps"][0].update(printed="1.001")},
        {"edit": lambda data: data["steps"].append(data["steps"][0])},
        {"pages": edits.edit_a_digit},
    ],
    ids=["a printed digit", "one more pass", "a digit on a page"],
)
def test_what_follows_from_rounding_error_is_said_and_hides_no_forgery(elsewhere, consequence):
    elsewhere(**consequence)
    note = example_pdf("custom")
    findings = findings_of(note)
    assert findings.verdict is Verdict.CONSISTENT, findings.failures
    assert any("rounds differently" in each for each in findings.unchecked)
    forged = resealed(altered(note, edits.edit_attachment("results.json", edits.change_a_value)))
    assert findings_of(forged).verdict is Verdict.ALTERED
    twice = altered(altered(note, edits.edit_a_digit), edits.edit_a_digit)
    assert findings_of(twice).verdict is Verdict.ALTERED


def test_another_processor_does_not_excuse_another_result(elsewhere):
    elsewhere(lambda data: data["results"]["I_AD"].update(value=43.0))
    assert findings_of(example_pdf("custom")).verdict is Verdict.ALTERED


@pytest.mark.parametrize(
    ("other", "differs", "is_rounding"),
    [(1.0, False, False), (1 + 5e-8, False, True), (1 + 1e-5, True, False)],
)
def test_the_tolerance_is_far_below_a_printed_digit(other, differs, is_rounding):
    found = compare_records({"tables": [1.487e-4]}, {"tables": [1.487e-4 * other]})
    assert (bool(found.differences), found.is_rounded_otherwise) == (differs, is_rounding)


@pytest.mark.parametrize(
    ("shown", "is_excused"),
    [
        ("rise 22.19 K", True),
        ("rise 22.20 K", False),
        ("rise 23.18 K", False),
        ("rise 2.219 K", False),
    ],
)
def test_a_rewritten_page_may_differ_by_one_in_a_last_digit(shown, is_excused):
    assert differ_only_in_last_digits(shown.split(), ["rise", "22.18", "K"]) == is_excused


@pytest.mark.slow
@pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="it names an x86 kernel")
def test_a_load_history_verifies_with_the_arithmetic_of_an_older_processor(tmp_path):
    (tmp_path / "note.pdf").write_bytes(example_pdf("load-history"))
    done = subprocess.run(
        [sys.executable, "-m", "calcreport", "verify", tmp_path / "note.pdf"],
        env=os.environ | {"OPENBLAS_CORETYPE": "Sandybridge"},
        capture_output=True,
        encoding="utf-8",
    )
    assert (done.returncode, "pages are, mark for mark" in done.stdout) == (0, True), done.stdout
