"""Every example's note, read back as a checker would."""

import io
import json
import re
import subprocess
import sys

import pdfplumber
import pypdf
import pytest
from support import (
    EXAMPLES,
    ONE_OF_EACH_METHOD,
    as_json,
    assert_calculator_rule,
    command,
    example,
    example_path,
    example_pdf,
    slow_except,
    worked_example,
)

from calcreport.case.registry import method_names
from calcreport.report.blocks import SIDE_MARGINS


def test_the_default_run_reads_a_note_of_every_method():
    assert sorted(example(name)["method"] for name in ONE_OF_EACH_METHOD) == sorted(
        {example(name)["method"] for name in EXAMPLES} | set(method_names())
    )


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_substitution_gives_its_printed_result(name):
    assert_calculator_rule(worked_example(name))


@pytest.mark.parametrize("name", slow_except(EXAMPLES, "custom", "tunnel"))
def test_the_pdf_shows_every_number_inside_the_margins(name):
    data = as_json(worked_example(name))
    with pdfplumber.open(io.BytesIO(example_pdf(name))) as pdf:
        pages = ["".join(c["text"] for c in page.chars) for page in pdf.pages]
        for page in pdf.pages:
            for c in (c for c in page.chars if c["text"].strip()):
                assert (
                    SIDE_MARGINS[0] - 1 <= c["x0"] <= c["x1"] <= page.width - SIDE_MARGINS[1] + 1
                ), c
                assert 25 < c["top"] < c["bottom"] < page.height - 25, c
                assert c["size"] >= 7.99, c
                assert "Note-" in c["fontname"] or "STIX" in c["fontname"], (
                    c
                )  # none of the machine's
    for number, text in enumerate(pages, start=1):
        assert f"Page {number} of {len(pages)}" in text
    whole = "".join(pages)
    for each in data["steps"]:
        for digits in re.findall(r"\d+\.\d+", f"{each['substituted']} {each['printed']}"):
            assert digits in whole, each


@pytest.mark.parametrize("name", slow_except(EXAMPLES, *ONE_OF_EACH_METHOD))
def test_the_pdf_holds_its_record_and_its_links_lead_somewhere(name):
    reader = pypdf.PdfReader(io.BytesIO(example_pdf(name)))
    assert reader.attachments["case.yaml"] == [example_path(name).read_bytes()]
    assert json.loads(reader.attachments["results.json"][0]) == as_json(worked_example(name))
    assert len(reader.trailer["/Root"]["/AF"]) == len(reader.attachments)
    assert len(reader.outline) >= 6
    targets = {
        link.get_object()["/Dest"] for page in reader.pages for link in page.get("/Annots", [])
    }
    assert targets and targets <= set(reader.named_destinations)


@pytest.mark.parametrize("name", slow_except(EXAMPLES, "custom"))
def test_another_process_folder_and_time_zone_give_the_same_bytes(name, tmp_path, monkeypatch):
    monkeypatch.setenv("TZ", "Pacific/Auckland")
    monkeypatch.setenv("PYTHONHASHSEED", "7")
    assert command("new", name, tmp_path / f"{name}.yaml").status == 0
    line = [sys.executable, "-m", "calcreport", "run", f"{name}.yaml"]
    subprocess.run(line, cwd=tmp_path, check=True)
    assert (tmp_path / f"{name}.pdf").read_bytes() == example_pdf(name)


@pytest.mark.parametrize("name", slow_except(EXAMPLES, "custom", "steady-state", "tunnel"))
def test_the_html_needs_no_other_file(name, tmp_path):
    worked_example(name).save(tmp_path / "note.html")
    page = (tmp_path / "note.html").read_text(encoding="utf-8")
    assert "<math" in page and "<script" not in page
    addresses = re.findall(r'(?:src=|href=|url\()"?([^")]{1,5})', page)
    assert addresses and all(each.startswith(("#", "data:")) for each in addresses)
