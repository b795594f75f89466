"""Small projects for tests, and the files that they name."""

from pathlib import Path

import yaml
from support import as_json, example

import calcreport

COMMON = example("project")["common"]
CABLE = COMMON["cable"]
TREFOIL = {"cables": "3", "arrangement": "trefoil"}
TRENCH = {"name": "Trench", "method": "steady-state", "layout": TREFOIL | {"depth": "1 m"}}
DEEP = {"name": "Deep", "method": "steady-state", "layout": TREFOIL | {"depth": "3 m"}}
RACK = {
    "name": "Rack",
    "method": "steady-state",
    "layout": TREFOIL,
    "air": {"temperature": "30 °C"},
}
SOLVE = {"find": "greatest", "input": "soil.resistivity", "between": ["0.5 K·m/W", "4 K·m/W"]}
SEASONS = [
    {"name": "Summer", "set": {"soil.temperature": "25 °C"}},
    {"name": "Winter", "set": {"soil.temperature": "5 °C"}},
]


def project(*parts, common=COMMON, **keys):
    return {"calcreport": "1", "method": "project", "common": common, "parts": list(parts), **keys}


def alone(part, **keys):
    """A part as a case of its own, put together by hand."""
    case = {"calcreport": "1", **COMMON, **part, **keys}
    return {key: value for key, value in case.items() if key != "name" and value is not None}


def values(results):
    return {name: result["value"] for name, result in results.items()}


def results_alone(case):
    return values(as_json(calcreport.calculate(case))["results"])


def results_of_parts(case):
    parts = as_json(calcreport.calculate(case))["parts"]
    return {(each["name"], each["scenario"]): values(each["results"]) for each in parts}


def write(name, data):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    text = data if isinstance(data, str) else yaml.safe_dump(data, sort_keys=False)
    path.write_text(text, encoding="utf-8")
    return path


def line_of(name, text):
    lines = Path(name).read_text(encoding="utf-8").splitlines()
    return next(n for n, line in enumerate(lines, start=1) if text in line)
