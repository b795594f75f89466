"""Word, house style, templates, and writing whole or not at all."""

import io
import os
import re
import zipfile

import docx
import pypdf
import pytest
from PIL import Image
from support import EXAMPLES, as_json, command, example, record_of, render, run, slow_except

from calcreport.reading.python_case import dump

HISTORY = [
    {"revision": "A", "description": "First issue"},
    {"revision": "B", "description": "Longer <route>"},
]
FRONT = {"document.status": "DRAFT", "document.revisions": HISTORY}


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "case.yaml").write_bytes(dump(example("custom", FRONT)))


@pytest.mark.parametrize(
    "name",
    slow_except(
        ["tunnel", "crossing", *(name for name in EXAMPLES if "custom-" in name)], "tunnel"
    ),
)
def test_word_has_every_step_as_a_native_equation(name):
    calc = run(name, FRONT | {"title": "<b>{{ 7*7 }} & =1+1"})
    content = render(record_of(calc), ".docx")
    assert content == render(record_of(calc), ".docx")
    document = docx.Document(io.BytesIO(content))
    xml = zipfile.ZipFile(io.BytesIO(content)).read("word/document.xml").decode()
    maths = "".join(re.findall(r"<m:t[^>]*>([^<]*)", xml))
    for each in as_json(calc)["steps"]:
        assert all(
            digits in maths
            for digits in re.findall(r"\d+\.\d+", f"{each['substituted']} {each['printed']}")
        )
    assert xml.count("<m:rad>") == xml.count("<m:deg/>")
    styles = {paragraph.style.name: paragraph.text for paragraph in document.paragraphs}
    assert (
        styles["Title"] == "<b>{{ 7*7 }} & =1+1"
        and {"Heading 1", "Heading 2", "Caption"} <= styles.keys()
    )
    assert "DRAFT · CN-0" in document.sections[0].header.paragraphs[0].text
    assert "NUMPAGES" in document.sections[0].footer._element.xml
    assert document.tables[1].cell(2, 2).text == "Longer <route>"
    assert len(document.inline_shapes) == xml.count(">Figure ")


def test_a_style_file_dresses_the_note_and_travels_with_it(tmp_path):
    (tmp_path / "house").mkdir()
    Image.new("CMYK", (300, 100), (0, 200, 100, 0)).save("house/logo.jpg")
    (tmp_path / "house" / "style.yaml").write_text(
        "company: Example Cables\nlogo: logo.jpg\naccent: '#7A1F3D'\n"
    )
    assert (
        command(
            "run",
            "case.yaml",
            "--style",
            "house/style.yaml",
            "-o",
            "a.pdf",
            "-o",
            "a.html",
            "-o",
            "a.docx",
        ).status
        == 0
    )
    pages = pypdf.PdfReader("a.pdf").pages
    assert all(
        "DRAFT" in (text := page.extract_text()) and "Example Cables" in text for page in pages
    )
    assert "Longer <route>" in pages[0].extract_text()
    (logo,) = pages[0].images
    assert logo.indirect_reference["/Interpolate"].value is False  # as PDF/A asks
    assert "#7a1f3d" in (tmp_path / "a.html").read_text(encoding="utf-8")
    (tmp_path / "house").rename("gone")
    assert command("verify", "a.pdf").status == 0


@pytest.mark.parametrize(
    ("style", "message"),
    [
        ("accent: red;}body{display:none", "Expected a colour"),
        ("accent: #7a1f3d", "in quotes"),
        ("logo: case.yaml", "not a PNG or JPEG"),
        ("logo: ../logo.png", "inside its own folder"),
        ("compnay: X", "Did you mean company?"),
    ],
)
def test_a_bad_style_is_refused(style, message, tmp_path):
    (tmp_path / "style.yaml").write_text(style)
    done = command("run", "case.yaml", "--style", "style.yaml")
    assert (done.status, "style.yaml:1" in done.err, message in done.err) == (2, True, True), (
        done.err
    )


def with_block(tmp_path, text, output="a.html"):
    (tmp_path / "own").mkdir(exist_ok=True)
    (tmp_path / "own" / "note.html").write_text(
        f'{{% extends "default/note.html" %}}\n{{% block heading %}}{text}{{% endblock %}}'
    )
    return command("run", "case.yaml", "--templates", "own", "-o", output)


def test_a_template_overrides_one_block(tmp_path):
    assert with_block(tmp_path, "<h1>Ours: {{ document.number }}</h1>").status == 0
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "Ours: CN-010" in page and "Proof of units" in page


@pytest.mark.parametrize(
    "text",
    [
        "{{ note.__class__.__init__.__globals__ }}",
        "{% include '../case.yaml' %}",
        "{{ nothing }}",
        "{% if %}",
    ],
)
def test_a_template_stays_in_its_sandbox_and_its_faults_are_placed(text, tmp_path):
    done = with_block(tmp_path, text)
    assert (done.status, "note.html:2" in done.err) == (2, True), done.err


def test_a_template_cannot_have_a_file_fetched(tmp_path):
    Image.new("RGB", (30, 30)).save("secret.png")
    assert (
        with_block(tmp_path, f'<img src="{(tmp_path / "secret.png").as_uri()}">', "a.pdf").status
        == 0
    )
    assert not pypdf.PdfReader("a.pdf").pages[0].images


@pytest.mark.parametrize(
    ("failure", "status"), [(KeyboardInterrupt(), 130), (OSError(28, "No space left on device"), 2)]
)
def test_a_failed_or_interrupted_run_leaves_the_old_output_whole(
    failure, status, tmp_path, monkeypatch
):
    def fail(_):
        raise failure

    (tmp_path / "a.json").write_text("the last issue")
    monkeypatch.setattr(os, "fsync", fail)
    assert command("run", "case.yaml", "-o", "a.json").status == status
    assert (tmp_path / "a.json").read_text() == "the last issue"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.json", "case.yaml"]
