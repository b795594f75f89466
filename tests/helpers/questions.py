"""Puts any cable method's question to any case, by adding only the keys that the question needs."""

import copy
import json

from support import ROOT

from calcreport.case.loading import load
from calcreport.reading.text.source import Source

SOIL = {"resistivity": "1.2 K·m/W", "temperature": "20 °C"}
TUNNEL = {
    "diameter": "3 m",
    "depth": "10 m",
    "length": "500 m",
    "air_velocity": "2 m/s",
    "inlet_temperature": "20 °C",
}
CROSSING_SOURCE = {"heat": "20 W/m", "depth": "0.3 m", "angle": "90 °"}
TREFOIL = {
    "calcreport": 1,
    "system": {"voltage": "33 kV", "frequency": "50 Hz", "bonding": "both-ends"},
    "cable": {"cores": 1, "conductor": {"material": "copper", "area": "630 mm²"}},
    "layout": {"cables": 3, "arrangement": "trefoil", "depth": "1.2 m"},
    "soil": SOIL,
}
_DAY = {"hourly": [50] * 16 + [100] * 8}
_QUESTIONS = {
    "steady-state": {},
    "tunnel": {"tunnel": TUNNEL},
    "cyclic": {"load": _DAY},
    "load-history": {"load": _DAY},
    "emergency": {"emergency": {"duration": "2 h", "preload": "100 A"}},
    "crossing": {"sources": [CROSSING_SOURCE]},
    "mutual-crossing": {},
    "withstand": {"fault": {"duration": "1 s"}},
    "electrical": {"route_length": "3 km"},
}
CABLE_METHODS = tuple(_QUESTIONS)


def asked(case, method):
    """The case with another `method`, and with those keys of its question that the case lacks."""
    case = copy.deepcopy(_QUESTIONS[method] | case | {"method": method})
    if method == "withstand":
        case["fault"].setdefault("duration", "1 s")
    if method == "load-history" and not case["load"].keys() & {"hourly", "file"}:
        case["load"] |= _DAY
    return case


def as_a_list(case):
    """The same case, with its one circuit under `circuits`."""
    own = ("system", "cable", "layout", "design_current", "operating_current")
    circuit = {key: case[key] for key in own if key in case}
    return {key: case[key] for key in case if key not in own} | {"circuits": [circuit]}


def loaded(case):
    return load(Source("case.yaml", json.dumps(case).encode(), ROOT / "examples"))


def outcome(case):
    """The results, and the utilisation of each check, without the cost of a note."""
    trace = loaded(case).tried()
    results = {each.name: each.known.value for each in trace.results}
    return results | {f"check {n}": each.utilisation for n, each in enumerate(trace.checks)}
