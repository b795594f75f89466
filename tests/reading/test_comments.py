import pytest
from support import EXAMPLES, command, example_path

import calcreport
from calcreport.case.loading import load
from calcreport.reading.text.source import Source

CASE = """calcreport: 1
method: custom #own
title: Feeder Ω 𝜃
document:
  number: CN-1
assumptions:
  - Level
inputs:
  a: 2 m #assumed
  b:
    value: 3 m #2
    source: Survey
steps:
  - name: c
    formula: a * b #area
"""


def warnings_of(text, folder):
    (folder / "case.yaml").write_text(text, encoding="utf-8")
    return calcreport.calculate(folder / "case.yaml").warnings


@pytest.mark.parametrize(
    ("old", "new", "key", "lost"),
    [
        ("𝜃", "𝜃 #2", "title", "#2"),
        ("𝜃", "𝜃 # 2", "title", "# 2"),
        ("𝜃", "𝜃  #B2, north", "title", "#B2, north"),
        ("CN-1", "#123", "document.number", "#123"),
        ("Level", "Level from pit #A", "assumptions[1]", "#A"),
        ("Survey", "Survey #12", "inputs.b.source", "#12"),
    ],
)
def test_text_cut_short_is_warned_of(old, new, key, lost, tmp_path):
    (warning,) = warnings_of(CASE.replace(old, new), tmp_path)
    assert warning.startswith(f"{key}: YAML takes '{lost}' for a comment")


@pytest.mark.parametrize(
    "title", ["Feeder # as agreed", "Feeder    #draft", "'Feeder #2'", "Feeder#2", "# to come"]
)
def test_an_ordinary_comment_is_quiet(title, tmp_path):
    assert warnings_of(CASE.replace("Feeder Ω 𝜃", title), tmp_path) == []


def test_the_source_of_a_built_in_key_and_the_terminal(tmp_path):
    text = example_path("tunnel").read_text(encoding="utf-8")
    text = text.replace("length: 1000 m", "length:\n    value: 1000 m\n    source: Drawing #7 ")
    (tmp_path / "case.yaml").write_text(text, encoding="utf-8")
    assert (
        "Warning: tunnel.length.source: YAML takes '#7"
        in command("check", tmp_path / "case.yaml").out
    )


def test_inside_braces_the_refusal_names_the_hash(tmp_path):
    with pytest.raises(calcreport.CaseError, match="text that holds a #"):
        warnings_of(CASE.replace("\n  number: CN-1", " {number: CN #1}"), tmp_path)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_comments_of_the_examples_are_quiet(name):
    assert load(Source.open(example_path(name))).doubts == ()


def test_a_company_name_cut_short_in_a_style_file_is_warned_of(tmp_path):
    (tmp_path / "style.yaml").write_text("company: Acme #1\n")
    (warning,) = calcreport.calculate(
        example_path("custom"), style=tmp_path / "style.yaml"
    ).warnings
    assert "company" in warning and "#1" in warning
