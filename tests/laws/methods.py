"""The methods. Each adds its own question to an installation's case data."""

import copy
import random
import re
from collections.abc import Callable
from dataclasses import dataclass

from laws import cables
from laws.cases import amount, between, circuits, set_option, take_circuit


@dataclass(frozen=True)
class Method:
    name: str
    key: str  # the case's `method`
    add_question: Callable
    compared: str  # a pattern for the names of the results that the laws compare
    cost: int  # of working a case, roughly

    def case_for(self, site, seed):
        case = {"calcreport": 1, "method": self.key, **copy.deepcopy(site.case)}
        self.add_question(case, site, random.Random(seed))
        return case

    def compares(self, name):
        return re.fullmatch(self.compared, name)


METHODS = {}


def method(name, key=None, compared=r"rating(_\d+)?", cost=1):
    def register(add_question):
        METHODS[name] = Method(name, key or name, add_question, compared, cost)
        return add_question

    return register


@method("tunnel")
@method("steady-state")
def no_question(case, site, rng):
    pass


def daily_load(rng):
    """Hourly loads in per cent: a base load, with a peak of some hours at any time of day."""
    base, start, hours = rng.randint(20, 60), rng.randrange(24), rng.randint(3, 10)
    day = [rng.randint(85, 99) if hour < hours else base + rng.randint(0, 15) for hour in range(24)]
    day[rng.randrange(hours)] = 100
    return day[start:] + day[:start]


@method("cyclic")
def cyclic(case, site, rng):
    case["load"] = {"hourly": daily_load(rng)}


@method("load-history")
def load_history(case, site, rng):
    case["load"] = {"hourly": daily_load(rng) + daily_load(rng)}


@method("emergency")
def emergency(case, site, rng, hours=(1.5, 24), **keys):
    """The program chooses the response."""
    loads = [cables.Cable(each["cable"], "", 0).light_load for each in circuits(case)]
    preload = amount(min(loads), "A")
    case["emergency"] = {"duration": between(rng, *hours, "h"), "preload": preload, **keys}


@method("two-loop", key="emergency")
def two_loop(case, site, rng):
    emergency(case, site, rng, response="two-loop")


@method("layered", key="emergency")
def layered(case, site, rng):
    emergency(case, site, rng, rng.choice(((0.1, 1), (1, 24))), response="layered")


@method("crossing")
def crossing(case, site, rng):
    """Two sources cross above the circuits, and any source of the installation stays parallel."""
    for source in case.setdefault("sources", []):
        source["angle"] = "0 °"
    angle = between(rng, 35, 90, "°")
    case["sources"] += [
        {
            "heat": between(rng, 10, 35, "W/m"),
            "depth": between(rng, 0.35, 0.5, "m"),
            "position": between(rng, start, start + 0.3, "m"),
            "angle": angle,
        }
        for start in (-0.5, 0.2)
    ]


@method("detailed", key="crossing")
def detailed_crossing(case, site, rng):
    crossing(case, site, rng)
    set_option(case, "model", "detailed")


@method("mutual", key="mutual-crossing", cost=6)
def mutual_crossing(case, site, rng):
    """A three-core cable crosses above the circuits."""
    cable = cables.three_core_by_parameters(rng)
    other = {
        "name": "Crossing cable",
        "system": {"voltage": cable.voltage, "frequency": "50 Hz"},
        "cable": cable.keys,
        "layout": {"cables": 1, "arrangement": "single", "depth": between(rng, 0.4, 0.5, "m")},
    }
    own = case.get("circuits") or [{"name": "A", **take_circuit(case)}]
    case |= {"circuits": [*own, other], "angle": between(rng, 45, 90, "°")}


@method("withstand", compared=r"(conductor|screen)_withstand")
def withstand(case, site, rng):
    case["fault"] = {"duration": between(rng, 0.2, 3, "s")}
    set_option(case, "heating", rng.choice(("adiabatic", "non-adiabatic")))


@method("electrical", compared=r".*(voltage|resistance|reactance|drop|charging_current)")
def electrical(case, site, rng):
    case |= {
        "route_length": between(rng, 1.8, 5, "km"),
        "operating_current": amount(3 * site.cable.light_load, "A"),
        "power_factor": round(rng.uniform(0.85, 0.98), 2),
    }


EMERGENCIES = ("emergency", "two-loop", "layered")
CROSSINGS = ("crossing", "detailed")
TRANSIENTS = ("cyclic", "load-history", *EMERGENCIES)
BURIED = ("steady-state", *TRANSIENTS, *CROSSINGS, "mutual")
RATINGS = (*BURIED, "tunnel")
THERMAL = (*RATINGS, "withstand")
EVERY_METHOD = tuple(METHODS)
