"""No command overwrites an input or a protected file, or leaves its work half done."""

import csv
import errno
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image
from support import command, example, example_path, example_pdf

import calcreport
from calcreport.reading.python_case import dump

LONG = "n" * 300
DAY = "\n".join(str(100 + 7 * (hour % 9)) for hour in range(24))
SWEEP = "--vary t=1..2s:2"


@pytest.fixture(autouse=True)
def _in_a_folder_of_inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(example_path("custom"), "case.yaml")
    Path("rows.csv").write_text("t [s]\n0.5\n1\n")
    for name in ("house.json", "house.csv"):
        Path(name).write_text('{"company": "Example", "logo": "logo.html"}')
    Image.new("RGB", (4, 4)).save("logo.html", "PNG")
    Path("own").mkdir()
    Path("own/note.html").write_text('{% include "part.html" %}')
    Path("own/part.html").write_text("<head></head>")
    for name in ("day.json", "day.csv", "other.csv"):
        Path(name).write_text(DAY)
        Path(f"{name}.yaml").write_bytes(dump(example("cyclic", {"load": {"file": name}})))
    Path("days.csv").write_text("load.file\nother.csv\n")


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def assert_refused(line, message):
    before, done = files(), command(*line.split())
    assert (done.status, message in done.err) == (2, True), done.out + done.err
    assert files() == before


def lock(monkeypatch, name):
    """As Windows does to a file that a viewer has open."""
    rename = Path.replace

    def replace(self, target):
        if Path(target).name == name:
            raise PermissionError(errno.EACCES, "Access is denied")
        return rename(self, target)

    monkeypatch.setattr(Path, "replace", replace)


@pytest.mark.parametrize(
    "line",
    [
        "run case.yaml --style house.json -o house.json",
        "run case.yaml --style house.json -o a.json -o logo.html",
        "run case.yaml --style house.json -o new/../house.json",
        "run case.yaml --templates own -o own/note.html",
        "run case.yaml --templates own -o own/part.html",
        "run day.json.yaml -o day.json",
        "batch case.yaml rows.csv --style house.csv -o house.csv",
        "batch day.csv.yaml days.csv -o day.csv",
        "batch day.csv.yaml days.csv -o other.csv",
        f"sweep case.yaml {SWEEP} --style house.json -o house.json",
        f"sweep case.yaml {SWEEP} --style house.csv -o house.csv",
        "validate --style house.json -o house.json",
    ],
)
def test_an_input_is_never_overwritten(line):
    assert_refused(line, "is an input")


def test_nor_is_it_from_python_or_under_another_name():
    calc, before = calcreport.calculate("day.json.yaml", style="house.json"), files()
    Path("link.json").hardlink_to("day.json")
    for name in ("day.json", "house.json", "logo.html", "link.json"):
        with pytest.raises(calcreport.OutputError, match="is an input"):
            calc.save(name)
    assert before.items() <= files().items()


def test_a_note_beside_its_templates_can_be_written_again():
    for _ in range(2):
        assert command("run", "case.yaml", "--templates", "own", "-o", "own/out.html").status == 0


@pytest.mark.parametrize(
    "line",
    [
        "run case.yaml -o new.html -o issued.json",
        "batch case.yaml rows.csv -o issued.csv --notes notes",
        f"sweep case.yaml {SWEEP} -o issued.csv",
        f"sweep case.yaml {SWEEP} -o issued.json",
    ],
)
def test_a_write_protected_file_is_never_overwritten(line):
    for path in (Path("issued.json"), Path("issued.csv")):
        path.write_text("issued")
        path.chmod(0o444)
    assert_refused(line, "write-protected")


@pytest.mark.parametrize("locked", ["a.json", "b.html", "c.json"])
@pytest.mark.parametrize("has_links", [True, False])
def test_with_one_output_locked_none_is_replaced(monkeypatch, locked, has_links):
    def no_links(*_):
        raise OSError(errno.EPERM, "Operation not permitted")

    for name in ("a.json", "b.html", "c.json"):
        Path(name).write_text("earlier")
    lock(monkeypatch, locked)
    if not has_links:
        monkeypatch.setattr(Path, "hardlink_to", no_links)
    assert_refused("run case.yaml -o new.json -o a.json -o b.html -o c.json", "another program")


def test_outputs_that_are_replaced_keep_their_mode_and_leave_nothing_behind():
    for name in ("a.json", "b.json"):
        Path(name).write_text("earlier")
        Path(name).chmod(0o640)
    before, mode = files(), Path("a.json").stat().st_mode
    assert command("run", "case.yaml", "-o", "a.json", "-o", "b.json").status == 0
    assert files().keys() == before.keys() and b"I_AD" in Path("a.json").read_bytes()
    assert Path("a.json").stat().st_mode == mode


@pytest.mark.slow
@pytest.mark.parametrize("how", ["locked", "protected"])
def test_a_note_that_cannot_be_written_costs_neither_the_table_nor_its_row(monkeypatch, how):
    Path("notes").mkdir()
    (issued := Path("notes/0001.pdf")).write_text("issued")
    lock(monkeypatch, issued.name) if how == "locked" else issued.chmod(0o444)
    done = command("batch", "case.yaml", "rows.csv", "-o", "out.csv", "--notes", "notes")
    first, second = csv.DictReader(Path("out.csv").read_text(encoding="utf-8-sig").splitlines())
    assert (done.status, "0001.pdf cannot be written" in done.err) == (1, True)
    assert float(first["I_AD [kA]"]) == pytest.approx(42.925 / 0.5**0.5, rel=1e-4)
    assert (first["note"], second["note"], second["errors"]) == ("", "0002.pdf", "")
    assert "cannot be written" in first["errors"] and issued.read_text() == "issued"
    assert sorted(path.name for path in Path("notes").iterdir()) == ["0001.pdf", "0002.pdf"]


@pytest.mark.parametrize(
    "line",
    [
        "run NAME.yaml",
        "check NAME.yaml",
        "run case.yaml -o NAME.json",
        "run case.yaml -o NAME/a.json",
        "run case.yaml -o a.json -o NAME.json",
        "run case.yaml --style NAME",
        "run case.yaml --templates NAME",
        "run names-it.yaml",
        "batch case.yaml NAME.csv -o out.csv",
        "batch case.yaml rows.csv -o NAME.csv",
        "batch case.yaml rows.csv -o out.csv --notes NAME",
        f"sweep case.yaml {SWEEP} -o NAME.csv",
        f"sweep case.yaml {SWEEP} -o NAME.json",
        "new tunnel NAME.yaml",
        "new NAME",
        "verify NAME.pdf",
        "verify note.pdf --extract NAME",
        "diff NAME.pdf case.yaml",
        "diff case.yaml NAME.yaml",
    ],
)
def test_a_name_of_300_characters_is_refused(line):
    Path("note.pdf").write_bytes(example_pdf("custom"))
    Path("names-it.yaml").write_bytes(dump(example("cyclic", {"load": {"file": LONG}})))
    assert_refused(line.replace("NAME", LONG), LONG[:50])


def test_the_longest_name_that_a_system_takes_is_written():
    assert command("run", "case.yaml", "-o", f"{LONG[:200]}.json").status == 0


@pytest.mark.skipif(os.name != "posix", reason="needs links and pipes")
def test_what_is_no_ordinary_file_is_left_alone():
    Path("loop.json").symlink_to("loop.json")
    os.mkfifo("pipe.json")
    for name in ("loop.json", "pipe.json", "case.yaml/a.json"):
        assert_refused(f"run case.yaml -o {name}", "cannot be written")
    assert_refused("batch case.yaml rows.csv -o out.csv --notes case.yaml", "cannot be written")


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_a_request_to_stop_waits_until_the_files_are_in_place():
    script = (
        "import os, signal, pathlib; from calcreport.report.outputs import write_all\n"
        "os.fsync = lambda _: os.kill(os.getpid(), signal.SIGTERM)\n"
        "write_all({pathlib.Path(name): b'new' for name in 'ab'})"
    )
    before = files()
    assert subprocess.run([sys.executable, "-c", script]).returncode == -signal.SIGTERM
    assert files() == before | {Path("a"): b"new", Path("b"): b"new"}


STOPPED_BATCH = """
import multiprocessing, time
import calcreport.studies.batch as batch
from calcreport.cli import main

def count(summary, *_):
    if workers := multiprocessing.active_children():
        print(len(workers), flush=True)
        time.sleep(600)

batch._count, batch.usable_cores = count, lambda: 2
main()
"""


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("stop", ["SIGTERM", "SIGKILL", "SIGINT"])
def test_a_batch_that_is_stopped_leaves_no_worker_and_no_draft(stop):
    Path("rows.csv").write_text("t [s]\n" + "1\n" * 200)
    Path("out.csv").write_text("earlier")
    before = files()
    arguments = ["-c", STOPPED_BATCH, "batch", "case.yaml", "rows.csv", "-o", "out.csv"]
    with subprocess.Popen(
        [sys.executable, *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert int(process.stdout.readline()) >= 1
            process.send_signal(getattr(signal, stop))
            _, errors = process.communicate(
                timeout=120
            )  # the pipes close when the last worker ends
        except BaseException:
            os.killpg(process.pid, signal.SIGKILL)
            raise
    assert process.returncode and b"Traceback" not in errors
    assert files() == before
