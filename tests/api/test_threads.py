"""Threads and other machines give what one process gives, and disturb nothing around them."""

import csv
import logging
import pickle
import subprocess
import sys
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from pathlib import Path

import pypdf
import pytest
from PIL import Image
from support import command, example, example_path, example_pdf, result, run

import calcreport
from calcreport.engine.formula import symbols
from calcreport.reading.python_case import dump

NO_FONT_HAS = "\U0010fffd"


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(name):
    return list(csv.DictReader(Path(name).read_text(encoding="utf-8-sig").splitlines()))


FIRST_USE = """
import sys, threading
from concurrent.futures import ThreadPoolExecutor
import calcreport

cases, stdout = sys.argv[1:], sys.stdout
together = threading.Barrier(len(cases), timeout=120)

def work(n):
    together.wait()
    calc = calcreport.calculate(cases[n])
    together.wait()
    main = next(iter(calc.results.values()))
    if "custom" in cases[n]:
        saving = threading.Thread(target=calc.save, args=[f"{n}.pdf"])
        saving.start()
        while saving.is_alive():
            assert sys.stdout is stdout
            saving.join(0.01)
    return f"{main.magnitude:.4g}"

sys.setswitchinterval(1e-4)
with ThreadPoolExecutor(len(cases)) as threads:
    print(*threads.map(work, range(len(cases))))
"""


@pytest.mark.slow
def test_the_first_use_of_everything_may_come_from_many_threads_at_once():
    """The expected values are those of the same cases, worked one after another."""
    cases = [example_path(name) for name in ("custom", "cyclic", "emergency") * 2]
    alone = [next(iter(calcreport.calculate(case).results.values())) for case in cases]
    done = subprocess.run([sys.executable, "-c", FIRST_USE, *cases], capture_output=True, text=True)
    assert done.stdout.split() == [f"{main.magnitude:.4g}" for main in alone], done.stderr
    assert Path("0.pdf").read_bytes() == Path("3.pdf").read_bytes() == example_pdf("custom")


def test_a_symbol_that_another_thread_made_meanwhile_is_not_replaced(monkeypatch):
    family, theirs = symbols.symbol("x", "m", ""), []

    def overtaken(*arguments):
        monkeypatch.setattr(symbols, "_made", make)
        theirs.append(family.at(1))
        return make(*arguments)

    make = symbols._made
    monkeypatch.setattr(symbols, "_made", overtaken)
    assert family.at(1) is theirs[0]


@pytest.mark.slow
def test_a_missing_glyph_fails_its_own_row_alone():
    titles = [f"Bad {NO_FONT_HAS}", "Good"] * 2
    Path("rows.csv").write_text("\n".join(["title", *titles]), encoding="utf-8")
    logger = logging.getLogger("weasyprint")
    calcreport.calculate(example_path("custom")).save("first.pdf")
    before = logger.level, logger.handlers.copy(), sys.stdout
    with ThreadPoolExecutor(4) as threads:
        calcreport.batch(example_path("custom"), "rows.csv", "out.csv", notes="n", executor=threads)
    assert ["U+10FFFD" in row["errors"] for row in read("out.csv")] == [True, False] * 2
    assert (logger.level, logger.handlers, sys.stdout) == before


def test_a_missing_glyph_is_noticed_with_logging_switched_off():
    logging.disable()
    try:
        with pytest.raises(calcreport.OutputError, match="10FFFD"):
            run("custom", {"title": NO_FONT_HAS}).save("note.pdf")
    finally:
        logging.disable(logging.NOTSET)


class WithNoSharedFolder(Executor):
    def submit(self, function, *arguments):
        function, arguments = pickle.loads(pickle.dumps((function, arguments)))
        future, hidden = Future(), Path("project").rename("out of reach")
        try:
            future.set_result(function(*arguments))
        finally:
            hidden.rename("project")
        return future


@pytest.mark.slow
def test_the_files_that_a_row_names_travel_with_it():
    Path("project").mkdir()
    days = {name: [100 + step * (h % 9) for h in range(24)] for name, step in (("a", 7), ("b", 30))}
    for name, day in days.items():
        Path(f"project/{name}.csv").write_text("\n".join(map(str, day)))
    Image.new("RGB", (4, 4)).save("project/logo.png")
    Path("project/case.yaml").write_bytes(dump(example("cyclic", {"load": {"file": "a.csv"}})))
    Path("rows.csv").write_text(
        "Name,load.file,style.logo\nB,b.csv,logo.png\nC,c.csv,\nD,../rows.csv,\n"
    )
    calcreport.batch(
        "project/case.yaml", "rows.csv", "out.csv", notes="notes", executor=WithNoSharedFolder()
    )
    b, absent, outside = read("out.csv")
    expected = result(run("cyclic", {"load": {"hourly": list(map(str, days["b"]))}}))
    assert float(b["rating [A]"]) == pytest.approx(expected, rel=1e-9)
    assert "load.file: 'c.csv' is refused: there is no such file" in absent["errors"]
    assert "only files inside its own folder" in outside["errors"]
    note = f"notes/{b['note']}"
    named = {name for name in pypdf.PdfReader(note).attachments if name.startswith("files/")}
    assert named == {"files/b.csv", "files/logo.png"}
    assert command("verify", note).status == 0
