"""Wherever a method assumes or searches for a worst case, no case that could be stated is worse."""

import itertools
import random

import numpy as np
import pytest
from phase_layouts import SOIL, cable, layout, system, tried, values
from scipy.integrate import quad
from support import as_json, changed, example, result, run, step

from calcreport import CalcReportError, calculate
from calcreport.cables.model import Position
from calcreport.engine.prose import plain
from calcreport.installation import formation
from calcreport.solvers.impedance.routes import TURNS
from calcreport.solvers.tunnel import site as tunnel_site

SEEDS = [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 6))]
ORDERS = ["".join(each) for each in itertools.permutations("RST")]


def one_layout(draw, threes=1):
    case = {"calcreport": 1, "method": "steady-state", "soil": SOIL}
    return case | {"system": system(draw), "cable": cable(draw), "layout": layout(draw, threes)}


def rating(case):
    return values(tried(case))["rating"]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("arrangement", ["flat", "vertical"])
@pytest.mark.parametrize("medium", ["soil", "air"])
def test_the_order_of_a_lone_circuit(seed, arrangement, medium):
    draw = random.Random(seed)
    row = {"cables": 3, "arrangement": arrangement, "spacing": f"{draw.randint(90, 300)} mm"}
    case = one_layout(draw) | {"layout": row | {"depth": "1 m"}}
    if medium == "air":
        case = changed(case, {"soil": None, "air": {"temperature": "30 °C"}, "layout.depth": None})
    stated = [rating(changed(case, {"layout.phase_order": order})) for order in ("RST", "TSR")]
    assert rating(case) == pytest.approx(min(stated), rel=1e-4)


@pytest.mark.parametrize("seed", SEEDS)
def test_like_circuits_with_no_order_are_no_better_than_any_order_or_are_warned(seed):
    case = one_layout(random.Random(seed), 2)
    stated = (
        rating(changed(case, {"layout.phase_order": f"{a} {b}"}))
        for a in ORDERS[:2]
        for b in ORDERS
    )
    trace = tried(case)
    is_warned = any("induces current" in plain(each) for each in trace.warnings)
    assert is_warned or values(trace)["rating"] <= 1.005 * min(stated)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_tunnel_takes_the_position_with_the_lowest_rating(seed, monkeypatch):
    draw = random.Random(seed)
    row = {"cables": 3, "arrangement": "flat", "spacing": f"{draw.randint(90, 300)} mm"}
    keys = {"cable": cable(draw), "system": system(draw) | {"bonding": "both-ends"}, "layout": row}
    case = example("tunnel") | keys
    searched, each = rating(case), []
    for position in Position:
        monkeypatch.setattr(tunnel_site, "worst_position", lambda _, p=position: p)
        each.append(rating(case))
    assert searched == pytest.approx(min(each), rel=1e-6)
    assert max(each) > 1.001 * min(each)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_cable_that_governs_a_cyclic_load_is_found_among_all(seed, monkeypatch):
    draw = random.Random(seed)
    rows, columns = draw.randint(2, 4), draw.randint(2, 4)
    grid = {"rows": rows, "columns": columns, "arrangement": "single", "depth": "1.5 m"}
    grid |= {key: f"{draw.randint(150, 500)} mm" for key in ("spacing", "row_spacing")}
    hours = {"hourly": [round(draw.uniform(0.1, 1), 2) for _ in range(24)]}
    case = example("cyclic", {"layout": grid, "load": hours, "soil": SOIL})
    searched = rating(case)
    monkeypatch.setattr(formation, "not_sheltered", lambda axes, _: list(range(len(axes))))
    assert searched == pytest.approx(rating(case), rel=1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_worst_hour_is_the_worst_of_all_that_could_be_stated(seed):
    draw = random.Random(seed)
    hours = [round(draw.uniform(0.1, 1), 2) for _ in range(24)]
    losses = (np.array(hours) / max(hours)) ** 2

    def ending_at(hour):
        ordinates = [float(losses[hour - back]) for back in range(6)]
        load = {"loss_ordinates": ordinates, "loss_load_factor": float(losses.mean())}
        try:
            return rating(example("cyclic", {"load": load}))
        except CalcReportError:  # hours of less than the mean loss are refused
            return np.inf

    searched = rating(example("cyclic", {"load": {"hourly": hours}}))
    assert searched == pytest.approx(min(map(ending_at, range(24))), rel=1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_point_of_a_crossing_is_hotter_than_the_one_that_is_found(seed):
    """The second solution is the line sources' rise, convolved with the conductor's exponential."""
    draw = random.Random(seed)
    lines = [
        (draw.randint(10, 40), draw.choice([0.5, 0.6, 1.2, 1.5]), 0.9 * n + draw.randint(0, 5) / 10)
        for n in range(draw.randint(2, 4))
    ]
    sources = [{"heat": f"{w} W/m", "depth": f"{h} m", "position": f"{z} m"} for w, h, z in lines]
    calc = run("crossing", {"sources": sources})
    gamma, found = step(calc, "gamma"), result(calc, "hottest_position")

    def heating(z):
        return sum(
            w * np.log(((0.9 + h) ** 2 + (z - at) ** 2) / ((0.9 - h) ** 2 + (z - at) ** 2))
            for w, h, at in lines
        )

    def rise_at(z):
        return quad(lambda u: (heating(z + u) + heating(z - u)) * np.exp(-gamma * u), 0, 20)[0]

    assert rise_at(found) >= (1 - 1e-4) * max(map(rise_at, np.arange(-0.5, 4, 0.05)))


@pytest.mark.parametrize("seed", SEEDS)
def test_sheaths_with_no_stated_direction_cross_the_worse_way(seed):
    draw = random.Random(seed)
    changes = {
        "system.minor_sections": [f"{draw.randint(300, 700)} m" for _ in range(3)],
        "system.transposed": bool(seed % 2),
        "layout.spacing": f"{draw.randint(100, 500)} mm",
    }
    searched = values(tried(example("electrical", changes)))
    stated = [
        values(tried(example("electrical", changes | {"sheaths_cross_to": way}))) for way in TURNS
    ]
    for name, value in searched.items():
        if name.endswith("sheath_voltage"):
            assert value == pytest.approx(max(each[name] for each in stated), rel=1e-9)
        elif "drop" in name or "resistance" in name:
            assert value >= 0.995 * max(each[name] for each in stated)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_among_many_tolerances_no_corner_lies_outside_the_range(seed):
    draw = random.Random(seed)
    nominal = {
        "soil.resistivity": (1.2, "K·m/W"),
        "soil.temperature": (20, "°C"),
        "layout.depth": (1, "m"),
        "layout.spacing": (draw.randint(100, 300), "mm"),
        "cable.screen.area": (draw.choice([35, 95, 150]), "mm²"),
        "system.frequency": (50, "Hz"),
    }
    base = {"calcreport": 1, "method": "steady-state", "soil": SOIL}
    base["system"] = {"voltage": "20 kV", "bonding": "both-ends"}
    base["cable"] = {"cores": 1, "conductor": {"material": "Cu", "area": "400 mm²"}}
    base["cable"]["screen"] = {"material": "Cu"}
    base["layout"] = {"cables": 3, "arrangement": "flat"}
    ends = {key: round(value * draw.uniform(0.03, 0.25), 2) for key, (value, _) in nominal.items()}
    spans = {
        key: f"{v} {unit} ± {ends[key]} {'K' if unit == '°C' else unit}"
        for key, (v, unit) in nominal.items()
    }
    found = as_json(calculate(changed(base, spans)))["tolerances"]["results"]["rating"]
    corners = [
        rating(
            changed(
                base,
                {
                    k: f"{v + s * ends[k]} {u}"
                    for s, (k, (v, u)) in zip(signs, nominal.items(), strict=True)
                },
            )
        )
        for signs in itertools.product((-1, 1), repeat=len(nominal))
    ]
    assert (found["low"], found["high"]) == pytest.approx((min(corners), max(corners)), rel=1e-6)
