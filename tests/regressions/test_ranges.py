"""Each rating method, as one input moves through its usual range."""

from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from support import changed, example, slow_except

from calcreport.case.loading import load
from calcreport.reading.python_case import source_of
from calcreport.reading.text.overrides import read_path

LAYERED = example("steady-state", {"operating_current": None, "design_current": None})
del LAYERED["operating_current"]
WIRES = changed(
    LAYERED,
    {
        "cable.layers[4]": {
            "role": "screen-wires",
            "material": "copper",
            "count": "60",
            "wire_diameter": "1.5 mm",
            "lay_length": "600 mm",
        }
    },
)
FLAT = {"layout.arrangement": "flat", "layout.spacing": "0.2 m"}
DUCTS = {"layout.duct": {"material": "PE", "outer_diameter": "140 mm", "inner_diameter": "120 mm"}}
IN_AIR = {"soil": None, "layout.depth": None, "air": {"temperature": "25 °C"}}
SINGLE_POINT = {"system.bonding": "single-point"}
DAY = {"method": "cyclic", "load": {"hourly": [20] * 18 + [100] * 6}}
SLOW = {
    "layout.arrangement": "flat",
    "layout.spacing": "0.2 m",
    "layout.radiation_shape_factor": None,
}
SHORT_PEAK = {
    "load": DAY["load"],
    "soil.diffusivity": None,
    "soil.dry_resistivity": None,
    "soil.critical_temperature": None,
}
CROSSED = {"method": "crossing", "sources": [{"heat": "40 W/m", "depth": "0.4 m"}]}

SPEED = ("tunnel.air_velocity", "m/s")
SPACING = ("layout.spacing", "m", 0.0755, 0.2)
SOIL = ("soil.resistivity", "K·m/W", 0.5, 3)
RANGES = {
    "air speed": (example("tunnel"), *SPEED, 0, 10),
    "slow air": (example("tunnel", SLOW), *SPEED, 0, 0.5),
    "slow air by lengths": (example("tunnel", SLOW | {"options.segments": "4"}), *SPEED, 0, 0.5),
    "slow air to the letter": (
        example("tunnel", {"options.convection": "higher-resistance"}),
        *(*SPEED, 0, 0.5),
    ),
    "slow air with layers": (example("tunnel-from-datasheet"), *SPEED, 0, 0.8),
    "spacing in a tunnel": (example("tunnel", SLOW), "layout.spacing", "m", 0.122, 0.4),
    "inlet air": (example("tunnel"), "tunnel.inlet_temperature", "°C", -20, 55),
    "tunnel length": (example("tunnel"), "tunnel.length", "m", 10, 20_000),
    "trefoil": (LAYERED, *SPACING),
    "flat": (changed(LAYERED, FLAT), *SPACING),
    "flat with wires": (changed(WIRES, FLAT | SINGLE_POINT), "layout.spacing", "m", 0.0769, 0.2),
    "flat ducts": (changed(LAYERED, FLAT | DUCTS), "layout.spacing", "m", 0.14, 0.3),
    "wires": (
        changed(WIRES, {"layout.arrangement": "flat"}),
        "cable.layers[4].wire_diameter",
        "mm",
        1,
        3,
    ),
    "flat in air": (changed(LAYERED, FLAT | IN_AIR), *SPACING),
    "stack in air": (
        changed(LAYERED, FLAT | IN_AIR | {"layout.arrangement": "vertical"}),
        *SPACING,
    ),
    "voltage": (WIRES, "system.voltage", "kV", 10, 150),
    "depth": (changed(LAYERED, DUCTS), "layout.depth", "m", 0.3, 20),
    "cyclic soil": (changed(LAYERED, DAY), *SOIL),
    "cyclic spacing": (changed(LAYERED, DAY), *SPACING),
    "short peak": (example("cyclic", SHORT_PEAK), "soil.resistivity", "K·m/W", 2.4, 2.6),
    "critical temperature": (example("cyclic"), "soil.critical_temperature", "°C", 25, 80),
    "emergency soil": (example("emergency", {"emergency.preload": "200 A"}), *SOIL),
    "duration": (example("emergency"), "emergency.duration", "h", 1, 200),
    "source depth": (example("crossing"), "sources[1].depth", "m", 1.05, 5),
    "crossing spacing": (changed(LAYERED, CROSSED), *SPACING),
    "crossing angle": (example("crossing"), "sources[1].angle", "°", 1, 179),
}
JUMPS = {
    "slow air",
    "spacing in a tunnel",
    "trefoil",
    "flat",
    "wires",
    "flat in air",
    "short peak",
}
# More cooling raises a rating, and more heat or thermal resistance lowers it. With sheaths bonded at
# both ends, a wider spacing raises the circulating loss, which outweighs the better cooling here.
RISING = {
    "air speed",
    "spacing in a tunnel",
    "flat with wires",
    "source depth",
    "critical temperature",
}
FALLING = {"inlet air", "tunnel length", "voltage", "depth", "duration", "cyclic soil"}
FALLING |= {"trefoil", "flat", "cyclic spacing", "crossing spacing"}
NEAR_A_JUMP = ("close to", "still air above", "boundary", "the more favourable")


@cache
def loaded(name):
    return load(source_of(RANGES[name][0]))


@cache
def point(name, value):
    """The input's value, the rating, and the warnings."""
    _, key, units, *_ = RANGES[name]
    trace = loaded(name).changed([(read_path(key), f"{value} {units}")]).tried()
    return value, trace.results[0].known.value, " ".join(trace.warnings)


def points(name):
    *_, low, high = RANGES[name]
    inside = np.random.default_rng(1).uniform(0.2, 0.8, 12) + np.arange(12)
    return [point(name, value) for value in (low, *(low + (high - low) * inside / 12), high)]


@pytest.mark.parametrize("name", sorted(RISING | FALLING))
def test_a_rating_moves_the_way_that_the_heat_balance_requires(name):
    ratings = np.array([rating for _, rating, _ in points(name)])
    gains = np.diff(ratings) * (1 if name in RISING else -1)
    assert gains.min() > -1e-6 * ratings[0] and gains.sum() > 0.01 * ratings[0], ratings


def test_a_crossing_is_most_favourable_at_a_right_angle_and_alike_on_either_side():
    at_30, at_60, at_90, at_150 = (point("crossing angle", each)[1] for each in (30, 60, 90, 150))
    assert at_30 < at_60 < at_90 and at_30 == pytest.approx(at_150)


@pytest.mark.parametrize("name", slow_except(RANGES, "flat", "flat in air", "slow air", "trefoil"))
def test_the_favourable_side_of_a_jump_is_warned(name):
    def change(a, b):
        return abs(a[1] / b[1] - 1)

    jumps = 0
    for a, b in pairwise(points(name)):
        for _ in range(12):  # a slope halves with the interval, but a jump does not
            if change(a, b) < 0.0105:
                break
            middle = point(name, (a[0] + b[0]) / 2)
            a, b = (a, middle) if change(a, middle) > change(middle, b) else (middle, b)
        else:
            value, _, warnings = max(a, b, key=lambda each: each[1])
            assert any(words in warnings for words in NEAR_A_JUMP), (value, a[1], b[1])
            jumps += 1
    assert jumps or name not in JUMPS
