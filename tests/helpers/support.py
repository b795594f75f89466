"""What many tests share: the example cases, and an independent pocket calculator."""

import contextlib
import io
import json
import math
import os
import sys
from decimal import Decimal
from functools import cache, lru_cache
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pint
import pytest
from scipy.special import exp1, expi

import calcreport
from calcreport.cli import main
from calcreport.engine.trace.entries import flattened
from calcreport.reading.text.overrides import read_path, with_value
from calcreport.reading.text.yaml_text import parse_yaml
from calcreport.report import saving
from calcreport.report.publication import Publication

ROOT = Path(__file__).parents[2]
EXAMPLES = sorted(path.stem for path in (ROOT / "examples").glob("*.yaml"))
ONE_OF_EACH_METHOD = (
    *("crossing", "custom", "cyclic", "electrical", "emergency", "load-history"),
    *("mutual-crossing", "project", "steady-state", "tunnel", "withstand"),
)

_KEYS = {name: getattr(math, name) for name in dir(math) if not name.startswith("_")}
_KEYS |= {"ln": math.log, "Ei": expi, "E1": exp1, "abs": abs, "min": min, "max": max}
_KEYS |= {
    "cot": lambda x: 1 / math.tan(x),
    "round": lambda x: math.trunc(x + math.copysign(0.5, x)),
}


def slow_except(values, *quick):
    """Parameters of a test, of which the default run takes only those listed in `quick`."""
    assert set(quick) <= set(values), quick
    return [pytest.param(v, marks=() if v in quick else pytest.mark.slow) for v in values]


def example_path(name):
    return ROOT / "examples" / f"{name}.yaml"


def case_path(name):
    """The starter, or its copy with a maker's or an annex's data, on which hand-worked values rest."""
    fixed = ROOT / "tests" / "cases" / f"{name}.yaml"
    return fixed if fixed.exists() else example_path(name)


def changed(data, changes):
    for key, value in (changes or {}).items():
        data = with_value(data, read_path(key), value)
    return data


def example(name, changes=None):
    """An example's data, with dotted keys changed. None leaves a key out."""
    data = parse_yaml(case_path(name).read_bytes(), name).data
    if name == "load-history":  # a dict has no folder, so it holds three days of the file itself
        lines = (ROOT / "examples" / data["load"]["file"]).read_text(encoding="utf-8").splitlines()
        days = [line.split(",") for line in lines[1:]][24 * 225 : 24 * 228]
        data["load"] = {"hourly": [f"{mw} MW" for _, mw in days], "start": days[0][0][:10]}
    return changed(data, changes)


def run(name, changes=None):
    return calcreport.calculate(example(name, changes))


def result(calc, name="rating"):
    return calc.results[name].magnitude


def record_of(calc):
    return calc._record


def render(record, ending):
    return saving.render(Publication.of(record), ending)


def as_json(calc):
    return json.loads(render(record_of(calc), ".json"))


@lru_cache(maxsize=4)
def _shown_values(calc):
    data = as_json(calc)
    entries = data["inputs"] + data["stated"] + data["steps"]
    return {entry["symbol"]: entry["value"] for entry in entries}


def step(calc, symbol):
    """The last value that the note shows for a symbol, or else for a flat row's lagging cable."""
    values = _shown_values(calc)
    return values[symbol if symbol in values else f"{symbol}_lag"]


def refusal(case):
    with pytest.raises(calcreport.CalcReportError) as caught:
        calcreport.calculate(case)
    return with_slashes(caught.value)


def with_slashes(message):
    """A message with its paths as they are written outside Windows."""
    return str(message).replace(os.sep, "/")


def keyed_in(text):
    """Python's own arithmetic, which shares nothing with the program's."""
    return eval(text, {"__builtins__": {}}, _KEYS)


def assert_traceable(calc):
    """Every operand of every step is an input, a step or a cell of a table."""
    trace = record_of(calc).trace
    traces = [trace, *(each for part in trace.parts for each in part.traces.values())]
    entries = [
        e for t in traces for e in (*t.inputs, *flattened([*t.entries, *t.exhibits]), *t.checks)
    ]
    shown = set(map(id, entries))
    for entry in entries:
        for known in getattr(entry, "operands", {}).values():
            origin = getattr(known, "of", known)
            assert id(getattr(origin, "table", origin)) in shown, (known.symbol, known.scope.title)


def assert_calculator_rule(calc):
    assert_traceable(calc)
    worked = [each for each in as_json(calc)["steps"] if each["substituted"] is not None]
    assert worked
    for each in worked:
        printed = Decimal(each["printed"])
        unit = 10.0 ** printed.as_tuple().exponent
        assert abs(keyed_in(each["substituted"]) - float(printed)) <= unit, each
        value = each["value"]
        if "printed_unit" in each:  # the author's own
            value = pint.Quantity(value, each["unit"]).m_as(each["printed_unit"])
        assert abs(value - float(printed)) <= 0.51 * unit, each


@cache
def worked_example(name):
    """The starter, worked once for all the tests that only read it."""
    return calcreport.calculate(example_path(name))


def example_pdf(name):
    """The starter's note. The first process of a run that needs it writes it for the others."""
    path = Path(os.environ["CALCREPORT_TESTS_SHARED"]) / f"{name}.pdf"  # see conftest.py
    if not path.exists():
        draft = path.with_suffix(f".{os.getpid()}")
        draft.write_bytes(render(record_of(worked_example(name)), ".pdf"))
        with contextlib.suppress(PermissionError):  # on Windows, if another process is reading it
            draft.replace(path)
    return path.read_bytes()


def command(*arguments):
    """Run the command line in this process."""
    out, err = io.StringIO(), io.StringIO()
    with (
        mock.patch("gc.set_threshold"),  # a command's setting suits a process that soon ends
        mock.patch.object(sys, "argv", ["calcreport", *map(str, arguments)]),
        mock.patch.dict("os.environ", COLUMNS="200"),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        pytest.raises(SystemExit) as stop,
    ):
        main()
    return SimpleNamespace(status=stop.value.code or 0, out=out.getvalue(), err=err.getvalue())
