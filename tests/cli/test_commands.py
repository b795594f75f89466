import json
import subprocess
import sys

import pytest
from support import command, example_path

TUNNEL = example_path("tunnel").read_text(encoding="utf-8")


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(tmp_path, *replacements):
    text = TUNNEL
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    (tmp_path / "case.yaml").write_text(text, encoding="utf-8")


def line_of(text):
    return next(n for n, line in enumerate(TUNNEL.splitlines(), start=1) if text in line)


def test_new_then_check_writes_nothing_more_and_overwrites_nothing(tmp_path):
    assert command("new", "tunnel").status == 0
    checked = command("check", "tunnel.yaml")
    assert (checked.status, "2755 A" in checked.out) == (0, True)
    assert [path.name for path in tmp_path.iterdir()] == ["tunnel.yaml"]
    assert "already exists" in command("new", "tunnel").err
    assert "slip for tunnel" in command("new", "tunel").err


def test_a_failed_check_gives_status_1_and_still_writes(tmp_path):
    write(tmp_path, ("2500 A", "3000 A"))
    done = command("run", "case.yaml", "-o", "a.json", "-o", "b.html")
    assert (done.status, "FAIL" in done.out) == (1, True)
    assert json.loads((tmp_path / "a.json").read_bytes())["checks"][0]["passed"] is False
    assert (tmp_path / "b.html").exists()


def test_every_fault_is_listed_with_file_line_and_key_and_no_output_is_touched(tmp_path):
    write(
        tmp_path,
        ("depth: 4.0 m", "depth: 4 kg"),
        ("  emissivity:", "  emisivity:"),
        ("spacing: 0.366 m", "spacing: 0.1 m"),
        ("  length: 1000 m\n", "\n"),
    )
    (tmp_path / "case.pdf").write_text("the last issue")
    done = command("run", "case.yaml")
    assert done.status == 2
    assert done.err.splitlines() == [
        f"Error: case.yaml:{line_of('emissivity')}: cable.emisivity: this key is not known. "
        "Did you mean emissivity?",
        f"Error: case.yaml:{line_of('spacing:')}: layout.spacing: the cables overlap: '0.1 m' "
        "between axes is less than their diameter, 122 mm",
        f"Error: case.yaml:{line_of('tunnel:')}: tunnel.length: this key is missing (Length of the "
        "tunnel). Expected a value in m or the like",
        f"Error: case.yaml:{line_of('depth')}: tunnel.depth: '4 kg' is refused: its unit is that "
        "of kg. Expected a value in m or the like",
    ]
    assert (tmp_path / "case.pdf").read_text() == "the last issue"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nothing.yaml"], "no such file"),
        (["."], "it is not a file"),
        (["case.yaml", "-o", "note.txt"], "must end in"),
        (["case.yaml", "-o", "case.yaml/note.json"], "cannot be written"),
        (["case.json", "-o", "case.json"], "would be overwritten"),
    ],
)
def test_bad_arguments(tmp_path, arguments, message):
    write(tmp_path)
    (tmp_path / "case.json").write_text(TUNNEL, encoding="utf-8")
    done = command("run", *arguments)
    assert (done.status, message in done.err) == (2, True)


def test_without_pango_the_pdf_gets_advice_and_other_formats_work(tmp_path, monkeypatch):
    write(tmp_path)
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    done = command("run", "case.yaml")
    assert done.status == 2
    assert all(word in done.err for word in ("apt install", "brew install", "Windows"))
    assert command("run", "case.yaml", "-o", "a.html", "-o", "a.json").status == 0


@pytest.mark.parametrize(
    ("name", "unneeded"),
    [("tunnel", {"sympy", "pint", "scipy", "weasyprint"}), ("custom", {"sympy", "pint", "scipy"})],
)
def test_a_command_loads_no_library_that_its_case_does_not_need(name, unneeded):
    arguments = ("-X", "importtime", "-m", "calcreport", "run", example_path(name), "-o", "a.json")
    done = subprocess.run([sys.executable, *arguments], capture_output=True, check=True)
    loaded = {line.rpartition(b"|")[2].strip().decode() for line in done.stderr.splitlines()}
    assert "calcreport.engine.trace.worksheet" in loaded
    assert not loaded & unneeded
