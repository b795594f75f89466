"""A custom case on one line: `n: 1450 rpm as turns; D: 0.2 m | v = pi*D*n -> m/s ? v <= 20 m/s`."""

import re

import pytest
from support import as_json, assert_calculator_rule

import calcreport


def case(line, **more):
    """Inputs, then steps, then checks. The last step is the result, and is `out` if unnamed."""
    inputs, rest = line.split(" | ")
    steps, *checks = rest.split(" ? ")
    pairs = (each.split(": ") for each in inputs.split("; "))
    return {
        "calcreport": 1,
        "method": "custom",
        "inputs": {name: _input(text) for name, text in pairs},
        "steps": [_step(text) for text in steps.split("; ")],
        "checks": [{"condition": each} for each in checks],
        **more,
    }


def _input(text):
    value, _, kind = text.partition(" as ")
    return {"value": value[1:-1].split(", ") if value[0] == "[" else value, "kind": kind or None}


def _step(text):
    text, _, kind = text.partition(" as ")
    name, formula, units = re.fullmatch(r"(?:(\w+) = )?(.*?)(?: -> (.+))?", text).groups()
    return {"name": name or "out", "formula": formula, "unit": units, "kind": kind or None}


def worked(line, **more):
    return calcreport.calculate(case(line, **more))


def assert_gives(line, number, units="", *, warning=""):
    """The result as the JSON has it, with no warning but one that holds these words."""
    calc = worked(line)
    result = next(iter(as_json(calc)["results"].values()))
    assert (result["value"], result["unit"]) == (pytest.approx(number, rel=1e-5), units)
    assert [warning in each for each in calc.warnings] == [True] * bool(warning), calc.warnings
    assert_calculator_rule(calc)
