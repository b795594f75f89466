"""`run` has a second process print its PDF. That must change nothing but the time."""

import subprocess
import sys

import pytest
from support import example_path, example_pdf

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has a second process")

# Its last line says whether this process printed the PDF, and how many others it left running.
PROGRAM = """
import multiprocessing, os, sys
from unittest import mock
from calcreport.cli import commands

def after_ending_the_others(*arguments, worked=commands._worked):
    for each in multiprocessing.active_children():
        each.kill()
    return worked(*arguments)

os.sched_getaffinity = lambda _: {{0, 1}}
{fault}
try:
    commands.main()
finally:
    print("weasyprint" in sys.modules, len(multiprocessing.active_children()))
"""


def run(case, pdf, fault=""):
    program = PROGRAM.format(fault=fault)
    arguments = (sys.executable, "-c", program, "run", case, "-o", pdf)
    done = subprocess.run(arguments, capture_output=True, encoding="utf-8", timeout=300)
    return done.returncode, done.stdout.splitlines()[-1], done.stderr


def test_the_second_process_prints_the_same_bytes(tmp_path):
    assert run(example_path("custom"), tmp_path / "a.pdf") == (0, "False 0", "")
    assert (tmp_path / "a.pdf").read_bytes() == example_pdf("custom")


@pytest.mark.slow
@pytest.mark.parametrize(
    "fault",
    [
        "commands._worked = after_ending_the_others",
        "os.fork = mock.Mock(side_effect=BlockingIOError)",
        "os.sched_getaffinity = lambda _: {0}",
    ],
)
def test_the_first_prints_it_if_the_second_dies_or_cannot_help(tmp_path, fault):
    assert run(example_path("custom"), tmp_path / "a.pdf", fault=fault) == (0, "True 0", "")
    assert (tmp_path / "a.pdf").read_bytes() == example_pdf("custom")


@pytest.mark.slow
def test_a_fault_in_printing_is_named_once(tmp_path):
    case = tmp_path / "case.yaml"
    text = example_path("custom").read_text(encoding="utf-8")
    case.write_text(text.replace("title: ", "title: \U0001fbff "), encoding="utf-8")
    status, processes, message = run(case, tmp_path / "a.pdf")
    assert (status, processes) == (2, "True 0")
    assert message.count("no font on this machine") == len(message.splitlines()) == 1


def test_a_refused_case_leaves_no_process(tmp_path):
    status, processes, message = run(tmp_path / "absent.yaml", tmp_path / "a.pdf")
    assert (status, processes) == (2, "False 0")
    assert "no such file" in message
