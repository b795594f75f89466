"""Troubles of Windows and macOS, by mocks, and those of a full disk and of Ctrl-C."""

import os
import platform
import subprocess
import sys
import tempfile
from concurrent.futures import wait
from ctypes.macholib import dyld
from pathlib import Path
from types import SimpleNamespace

import pytest
import typer.core
from support import command, example_path, example_pdf

from calcreport.engine import processes
from calcreport.report.writers import pango

on_posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and limits")
CASE = example_path("custom")


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def named_nt():
    """A stand-in for the module `os` in one other module, which then acts as on Windows."""
    return SimpleNamespace(**vars(os) | {"name": "nt"})


@pytest.fixture
def accented_temp(tmp_path, monkeypatch):
    """As on Windows, the name of a font's file is then encoded in two ways that differ."""
    example_pdf("custom")
    (folder := tmp_path / "José").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.setattr(pango.load_weasyprint().text.fonts, "PREFERRED_ENCODING", "cp1252")
    monkeypatch.delenv("PUBLIC", raising=False)
    monkeypatch.delenv("PROGRAMDATA", raising=False)


def test_fonts_go_to_an_ascii_folder(accented_temp, tmp_path, monkeypatch):
    (tmp_path / "shared").mkdir()
    monkeypatch.setenv("PROGRAMDATA", str(tmp_path / "absent"))
    monkeypatch.setenv("PUBLIC", str(tmp_path / "shared"))
    assert command("run", CASE, "-o", "note.pdf").status == 0
    assert Path("note.pdf").read_bytes() == example_pdf("custom")


def test_a_pdf_whose_fonts_did_not_load_is_refused(accented_temp):
    done = command("run", CASE, "-o", "note.pdf")
    assert (done.status, "fonts could not be loaded" in done.err) == (2, True), done.err
    assert "José" in done.err and not Path("note.pdf").exists()


def test_a_template_may_choose_another_font():
    Path("note.html").write_text(
        '{% extends "default/note.html" %}{% block style %}'
        "* { font-family: serif !important } @page { font-family: serif }{% endblock %}"
    )
    assert command("run", CASE, "-o", "note.pdf", "--templates", ".").status == 0


def test_brackets_in_a_name_are_no_pattern_on_windows(monkeypatch):
    monkeypatch.setattr(typer.core, "os", named_nt())
    Path("note1.json").write_text("earlier")
    assert command("run", CASE, "-o", "note[1].json").status == 0
    assert Path("note1.json").read_text() == "earlier" and Path("note[1].json").is_file()


def test_a_batch_is_refused_at_once_in_a_read_only_folder_on_windows(tmp_path, monkeypatch):
    Path("rows.csv").write_text("t [s]\n1\n")
    attempts, real_open = [], os.open

    def refusing(path, *arguments, **options):
        if "protected" not in str(path):
            return real_open(path, *arguments, **options)
        attempts.append(path)
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(os, "open", refusing)
    monkeypatch.setattr(tempfile, "_os", named_nt())
    monkeypatch.setattr(tempfile, "TemporaryFile", tempfile.NamedTemporaryFile)
    monkeypatch.setattr(tempfile, "TMP_MAX", 50)  # it is over two thousand million on Windows
    done = command("batch", CASE, "rows.csv", "-o", "protected/out.csv")
    assert (done.status, "Permission denied" in done.err, len(attempts)) == (2, True, 1), done.err


@pytest.mark.skipif(os.name != "posix", reason="a path must hold no colon")
@pytest.mark.parametrize(("machine", "is_found"), [("arm64", True), ("x86_64", False)])
def test_python_finds_the_pango_of_homebrew_on_apple_silicon(
    machine, is_found, tmp_path, monkeypatch
):
    """The search is Python's own for macOS, which runs anywhere."""
    library = tmp_path / "libpango-1.0.dylib"
    library.touch()
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(platform, "machine", lambda: machine)
    monkeypatch.setitem(pango._HOMEBREW_FOLDERS, "arm64", str(tmp_path))
    monkeypatch.setenv("DYLD_FALLBACK_LIBRARY_PATH", "/own")
    pango._offer_homebrew_pango()
    searched = list(dyld.dyld_default_search(library.name))
    assert (str(library) in searched, f"/own/{library.name}" in searched) == (is_found, True)


FULL_DISK = """
import resource, signal
from calcreport.cli import main
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))
main()
"""


@on_posix
@pytest.mark.slow
@pytest.mark.parametrize("name", ["out.xlsx", "out.csv", "out.pdf"])
def test_a_full_disk_gives_a_message(name):
    """A limit on the size of a file stands in for the disk."""
    arguments = ["-B", "-c", FULL_DISK, "run", example_path("load-history"), "-o", name]
    done = subprocess.run([sys.executable, *arguments], capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stderr
    assert f"{name} cannot be written" in done.stderr and not list(Path().iterdir())


def test_a_workbook_that_cannot_be_drafted_names_the_folder(monkeypatch):
    Path("rows.csv").write_text("t [s]\n1\n")
    monkeypatch.setattr(tempfile, "tempdir", "absent")
    done = command("batch", CASE, "rows.csv", "-o", "out.xlsx")
    assert (done.status, "its draft in absent failed" in done.err) == (2, True), done.err


INTERRUPTED_WORKER = """
import os, signal
from calcreport.editor.worker import JobWorker

signal.signal(signal.SIGINT, signal.default_int_handler)
worker = JobWorker(int)
worker.wake()
first = worker._process.pid
os.kill(first, signal.SIGINT)  # long before it has imported its modules
try:
    print(worker.run(os.getpid, 600) == first)
finally:
    worker.close()
"""


@on_posix
def test_ctrl_c_does_not_reach_a_worker_of_the_editor_while_it_starts():
    done = subprocess.run(
        [sys.executable, "-c", INTERRUPTED_WORKER], capture_output=True, text=True
    )
    assert (done.stdout, done.stderr) == ("True\n", "")


def test_on_windows_a_new_process_is_told_to_ignore_ctrl_c(monkeypatch):
    calls = []
    kernel = SimpleNamespace(SetConsoleCtrlHandler=lambda *arguments: calls.append(arguments))
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(processes.ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    with processes.ctrl_c_withheld():
        calls.append("start")
    assert calls == [(None, True), "start", (None, False)]


WORK = """
import pathlib, time
from calcreport.engine import progress
pathlib.Path("started").touch()
for _ in range(3000):
    time.sleep(0.01)
    progress.beat()
pathlib.Path("finished").touch()
"""


def test_a_pool_that_is_interrupted_abandons_the_work_in_hand():
    with pytest.raises(KeyboardInterrupt), processes.WorkerPool(1) as pool:
        future = pool.submit(exec, WORK, {})
        while not Path("started").exists() and not future.done():
            wait([future], timeout=0.01)
        raise KeyboardInterrupt
    assert Path("started").exists() and not Path("finished").exists()
