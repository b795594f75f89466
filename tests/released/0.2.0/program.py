"""Uses every public name, argument, command, flag and JSON key that release 0.2.0 added, and passes
under it. The program of 0.1.0 uses the rest.

Run it in an empty folder. Never edit it to suit a later release.
"""

import contextlib
import csv
import io
import json
import math
import runpy
import shutil
import socket
import subprocess
import sys
import urllib.request
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import openpyxl
import pint

import calcreport
from calcreport import Standard, UnitError, batch, calculate

EXAMPLES = Path(__file__).parent / "examples"
METHODS = ("load-history", "withstand", "electrical", "project")
HEADINGS = {
    "Start of the interval",
    "Time at its end [h]",
    "Current [A]",
    "Undisturbed ground [°C]",
    "Hottest conductor at the end [°C]",
}

own = Standard("Site rules")
n = own.symbol("n", "rpm", "Speed of the drum", kind="turns")
omega = own.symbol("omega", "rpm", "Speed of the drum", kind="radians")
D = own.symbol("D", "m", "Diameter of the drum")
v = own.symbol("v", "m/s", "Speed of the cable")
theta_a = own.symbol("theta_a", "°F", "Ambient temperature", kind="temperature")
rise = own.symbol("rise", "°F", "Temperature rise", kind="difference")
theta = own.symbol("theta", "°C", "Temperature")
WARMED = own.equation("(1)", theta, "theta_a + rise")


def is_near(quantity, value, unit=""):
    return math.isclose(quantity.to(unit).magnitude, value, rel_tol=1e-4)


def read_json(name):
    return json.loads(Path(name).read_bytes())


def read_csv(name):
    return list(csv.DictReader(Path(name).read_text(encoding="utf-8-sig").splitlines()))


def command(line, status=0):
    sys.argv, shown = ["calcreport", *line.split()], io.StringIO()
    try:
        with contextlib.redirect_stdout(shown), contextlib.redirect_stderr(shown):
            runpy.run_module("calcreport", run_name="__main__")
    except SystemExit as stop:
        assert (stop.code or 0) == status, (line, stop.code, shown.getvalue())
        return shown.getvalue()
    raise AssertionError(f"{line} gave no status")


def lay_out_files():
    shutil.copytree(EXAMPLES, ".", dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.json"))
    lines = Path("solar-farm.csv").read_text(encoding="utf-8").splitlines()
    week = lines[1:][24 * 180 : 24 * 187]
    Path("solar-farm.csv").write_text("\n".join([lines[0], *week]), encoding="utf-8")


def use_kinds():
    by_turns = own.equation("(2)", v, "pi * D * n")
    by_radians = own.equation("(3)", v, "omega * D / 2")
    assert is_near(by_turns(D="2 m", n="30 rpm"), math.pi, "m/s")
    assert is_near(by_radians(D="2 m", omega="30 rpm"), math.pi, "m/s")
    assert is_near(WARMED(theta_a="68 °F", rise="18 °F"), 30, "degC")
    try:
        own.symbol("x", "°C", "Unknown", kind="heat")
    except UnitError:
        pass
    else:
        raise AssertionError("an unknown kind was taken")

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        own.symbol("speed", "rpm", "A speed that does not say its kind")
        own.equation("(4)", v, "speed * D / 2")
    assert [each.category for each in caught] == [UserWarning]


def add_to_a_case():
    calc = calculate("custom.yaml")
    before = dict(calc.results)
    calc.give(theta_a, pint.Quantity(20, "degC"))
    calc.give(rise, "10 K")
    with calc.section("Site"):
        assert is_near(calc.evaluate(WARMED), 30, "degC")
        assert calc.decide("theta > theta_a", "It warms.", "It does not.", question="Is it warm?")
    I_AD = own.symbol("I_AD", "kA", "A namesake of the case's result")
    calc.evaluate(own.equation("(5)", I_AD, "2 kA"))
    assert calc.results.keys() == {"I_AD", "added_I_AD", "theta"}
    assert next(iter(calc.results)) == "I_AD" and calc.results["I_AD"] == before["I_AD"]
    calc.save("added.json", "added.html")
    assert read_json("added.json")["record"]["added"]
    assert "Is it warm?" in Path("added.html").read_text(encoding="utf-8")


def use_a_load_history():
    calc = calculate("load-history.yaml")
    assert calc.results["rating"].check("[current]")
    calc.save("from-python.csv", "from-python.xlsx")
    command("run load-history.yaml -o temperatures.csv --output temperatures.xlsx")
    rows = read_csv("temperatures.csv")
    assert rows == read_csv("from-python.csv") and len(rows) == 7 * 24
    assert HEADINGS <= rows[0].keys(), rows[0]
    sheet = openpyxl.load_workbook("temperatures.xlsx").worksheets[0]
    assert [cell.value for cell in sheet[1]] == list(rows[0])


def use_a_project():
    calc = calculate("project.yaml")
    assert {"rating", "utilisation", "parts[1].rating"} <= calc.results.keys()
    calc.save("project.json")
    parts = read_json("project.json")["parts"]
    assert (parts[0]["name"], parts[0]["scenario"]) == ("Trench", "Summer")
    assert {"method", "governs", "results", "checks", "warnings", "conclusions"} <= parts[0].keys()


def use_studies():
    command("run smallest-conductor.yaml -o smallest.json")
    solve = read_json("smallest.json")["solve"]
    assert (solve["find"], solve["input"]) == ("least", "cable.conductor.area")
    keys = {"typed", "value", "unit", "results", "utilisation", "passed", "warnings", "error"}
    assert all(keys <= each.keys() for each in solve["among"])
    assert sum(each["chosen"] for each in solve["among"]) == 1

    command("run withstand.yaml -o withstand.json")
    assert read_json("withstand.json")["shown"]["conductor_withstand"]["unit"] == "kA"
    command("run custom-beam.yaml -o beam.json")
    assert any("printed_unit" in step for step in read_json("beam.json")["steps"])

    book = openpyxl.Workbook()
    book.active.append(["Name", "t [s]"])
    book.active.append(["Main", 1])
    book.create_sheet("Other").append(["Name", "t [s]"])
    book["Other"].append(["Spare", 2])
    book.save("faults.xlsx")
    with warnings.catch_warnings(record=True) as caught, ThreadPoolExecutor(1) as threads:
        warnings.simplefilter("always")
        assert batch("custom.yaml", "faults.xlsx", "faults.csv", executor=threads).rows == 1
    assert UserWarning in [each.category for each in caught]


def use_the_starters():
    for name in {*METHODS, *(path.stem for path in EXAMPLES.glob("*.yaml"))}:
        command(f"new {name} new/{name}/case.yaml")
    assert Path("new/load-history/solar-farm.csv").is_file()


def use_the_editor():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    line = f"-m calcreport edit custom.yaml --no-browser --port {port} --time-limit 20"
    editor = subprocess.Popen([sys.executable, *line.split()], stdout=subprocess.PIPE, text=True)
    try:
        address = editor.stdout.readline().split()[-1]
        assert address.startswith(f"http://127.0.0.1:{port}/"), address
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address) as page:
            assert b"custom.yaml" in page.read()
    finally:
        editor.terminate()
        editor.wait()
    command("edit --browser --help")


if __name__ == "__main__":
    lay_out_files()
    use_kinds()
    add_to_a_case()
    use_a_load_history()
    use_a_project()
    use_studies()
    use_the_starters()
    use_the_editor()
    print(f"calcreport {calcreport.__version__} runs this program")
