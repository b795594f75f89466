"""Shared and filled ducts, banks, and groups in air. Expected values are worked here by hand."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq
from support import assert_calculator_rule, changed, example, refusal, result, step

from calcreport import calculate
from calcreport.solvers.elements.conduction import Conduction
from calcreport.solvers.elements.section import CrossSection, Material, Round

R, W_D, LAMBDA, T1, T3, DE, DO, DD = 9.76e-5, 0.108, 0.0435, 0.411, 0.08, 0.044, 0.16, 0.141
CABLE = {
    "cores": 1,
    "outer_diameter": "44 mm",
    "max_temperature": "90 °C",
    "ac_resistance": f"{R} Ω/m",
    "dielectric_loss": f"{W_D} W/m",
    "sheath_loss_factor": LAMBDA,
    "T1": f"{T1} K·m/W",
    "T3": f"{T3} K·m/W",
}
DUCT = {"material": "PE", "outer_diameter": "160 mm", "inner_diameter": "141 mm", "cables": 3}
CASE = {"calcreport": 1, "method": "steady-state", "cable": CABLE}
BURIED = CASE | {
    "layout": {"depth": "1 m", "duct": DUCT},
    "soil": {"resistivity": "1 K·m/W", "temperature": "20 °C"},
}
IN_AIR = CASE | {"layout": {"arrangement": "trefoil"}, "air": {"temperature": "20 °C"}}
WALL = 3.5 / math.tau * math.log(DO / DD)


def rating(rise_outside):
    """`rise_outside` gives the rise of a cable's surface from its loss."""

    def excess(current):
        own = current**2 * R
        loss = own * (1 + LAMBDA) + W_D
        return rise_outside(loss) + loss * T3 + (own + W_D / 2) * T1 - 70

    return brentq(excess, 10, 3000)


def through_duct(heat, outside, factor=2.15):
    """The rise of the cables' surface, for the heat of them all and the rise outside the duct."""
    inside = outside + heat * WALL

    def gap(mean):
        return heat * 1.87 / (1 + 0.1 * (0.312 + 0.0037 * (20 + mean)) * factor * 44)

    return inside + gap(brentq(lambda mean: inside + gap(mean) / 2 - mean, 0, 1e4))


def in_still_air(heat, diameter, constants, factor=1.0):
    z, e, g = constants
    return (heat * factor / (math.pi * diameter * (z / diameter**g + e))) ** 0.8


SINGLE, TREFOIL = (0.21, 3.94, 0.6), (0.96, 1.25, 0.2)


def check(base, changes, expected):
    calc = calculate(changed(base, changes))
    assert result(calc) == pytest.approx(expected, rel=1e-6)
    assert_calculator_rule(calc)
    return calc


@pytest.mark.parametrize(("count", "factor"), [(2, 1.65), (3, 2.15), (4, 2.5)])
def test_cables_that_share_a_duct(count, factor):
    soil = math.acosh(2 / DO) / math.tau
    expected = rating(lambda w: through_duct(count * w, count * w * soil, factor))
    check(BURIED, {"layout.duct.cables": count}, expected)


@pytest.mark.slow
def test_a_bank_of_three_by_two_ducts_with_three_cables_in_each():
    axes = [(x, y) for y in (0.875, 1.125) for x in (-0.25, 0, 0.25)]
    here = axes.pop(4)
    soil = math.acosh(2.25 / DO) + sum(
        math.log(math.dist(here, (x, -y)) / math.dist(here, (x, y))) for x, y in axes
    )
    expected = rating(lambda w: through_duct(3 * w, 3 * w * soil / math.tau))
    grid = {"layout.rows": 2, "layout.spacing": "250 mm"}
    for size in ({"layout.columns": 3}, {"layout.cables": 18}):
        check(BURIED, grid | size, expected)
    listed = [
        {"layout": {"depth": f"{y} m", "lateral_offset": f"{x} m", "duct": DUCT}}
        | {"operating_current": f"{expected} A"}
        for x, y in (*axes, here)
    ]
    calc = calculate(changed(BURIED, {"layout": None, "circuits": listed}))
    assert result(calc, "scale_factor") == pytest.approx(1, rel=1e-5)
    exact = calculate(changed(BURIED, grid | size | {"options.ground": "finite-elements"}))
    assert 0.97 < result(exact) / expected < 1  # the ducts obstruct each other's heat


def test_a_filled_duct_round_one_cable():
    inner = 0.8 / math.tau * math.log(DD / DE) + WALL + math.acosh(2 / DO) / math.tau
    fill = {"layout.duct.cables": 1, "layout.duct.fill.resistivity": "0.8 K·m/W"}
    check(BURIED, fill, rating(lambda w: w * inner))


@pytest.mark.parametrize("count", [2, 3, 4])
def test_the_factors_for_a_solid_fill_are_close_to_a_field_solution_and_safe(count):
    calc = calculate(
        changed(BURIED, {"layout.duct.cables": count, "layout.duct.fill.resistivity": "1 K·m/W"})
    )
    covering = T3 * (1.6 if count == 3 else 1)
    ours = covering + count * step(calc, "T_4_gap")
    ring, sheath = DE / 2 / math.sin(math.pi / count), DE / 2 * math.exp(-math.tau * T3 / 3.5)
    axes = [
        (ring * math.cos(a), 9 + ring * math.sin(a)) for a in np.arange(count) * math.tau / count
    ]
    regions = [
        (Round((0, 9), DD / 2), Material(1)),
        *((Round(a, DE / 2), Material(3.5)) for a in axes),
    ]
    field = Conduction(
        CrossSection(Material(1e-5), tuple(Round(a, sheath) for a in axes), tuple(regions))
    )
    assert 0.98 < ours / field.moist.of_bodies[0].sum(axis=1).max() < 1.35


def test_water_is_a_fill():
    rows = ({"layout.duct.fill": "water"}, {"layout.duct.type": "water-filled"}, {})
    water, by_type, air = (result(calculate(changed(BURIED, each))) for each in rows)
    assert water == by_type > air


@pytest.mark.parametrize("sun", [0, 1000])
def test_a_duct_in_air(sun):
    def rise(w):
        return through_duct(3 * w, in_still_air(3 * w + 0.4 * DO * sun, DO, SINGLE))

    check(IN_AIR, {"layout.duct": DUCT, "air.solar_intensity": f"{sun} W/m²"}, rating(rise))


@pytest.mark.parametrize(
    ("layout", "constants", "factor"),
    [
        ({"cables": 6, "circuit_spacing": "110 mm"}, TREFOIL, 1.2),
        ({"cables": 6, "circuit_spacing": "140 mm"}, TREFOIL, 1),
        ({"cables": 9, "circuit_spacing": "140 mm"}, TREFOIL, 1.25),
        ({"cables": 15, "circuit_spacing": "160 mm"}, TREFOIL, 1),
        ({"rows": 2, "row_spacing": "90 mm"}, TREFOIL, 1.39),
        ({"arrangement": "single", "cables": 2, "spacing": "50 mm"}, SINGLE, 1.41),
        ({"arrangement": "single", "rows": 3, "row_spacing": "132 mm"}, SINGLE, 1.19 * 2**-0.135),
        ({"arrangement": "flat", "spacing": "88 mm", "rows": 2}, SINGLE, 1.085),
    ],
)
def test_groups_in_air(layout, constants, factor):
    changes = {f"layout.{key}": value for key, value in layout.items()}
    check(IN_AIR, changes, rating(lambda w: in_still_air(w, DE, constants, factor)))


def test_a_wall_close_by():
    expected = rating(lambda w: in_still_air(w, DE, TREFOIL, 1.23))
    check(IN_AIR, {"air.wall_gap": "10 mm"}, expected)


def test_like_and_listed_circuits_in_a_trough():
    trough = {"air.trough_perimeter": "1.5 m"}
    expected = rating(lambda w: in_still_air(w, DE, TREFOIL, 1.2) + 6 * w / 4.5)
    check(IN_AIR, trough | {"layout.cables": 6, "layout.circuit_spacing": "100 mm"}, expected)
    listed = [{"layout": {"arrangement": "trefoil", "lateral_offset": f"{x} mm"}} for x in (0, 100)]
    check(IN_AIR, trough | {"layout": None, "circuits": listed}, expected)
    other = 300**2 * R * (1 + LAMBDA) + W_D
    expected = rating(lambda w: in_still_air(w, DE, TREFOIL, 1.2) + 3 * (w + other) / 4.5)
    listed[1] |= {"operating_current": "300 A"}
    check(IN_AIR, trough | {"layout": None, "circuits": listed}, expected)


@pytest.mark.parametrize("name", ["emergency", "steady-state"])
def test_layers_in_a_shared_duct_lie_between_the_direct_and_the_dry(name):
    duct = DUCT | {"outer_diameter": "225 mm", "inner_diameter": "198 mm"}
    direct, shared = (calculate(example(name, {"layout.duct": each})) for each in (None, duct))
    assert 0.75 < result(shared) / result(direct) < 1
    assert step(shared, "X") == pytest.approx(step(direct, "X"))  # they still touch
    assert_calculator_rule(shared)


@pytest.mark.parametrize(
    ("base", "changes", "message"),
    [
        (
            BURIED,
            {"layout.duct.inner_diameter": "94 mm"},
            "cannot hold 3 cables that need 94.81 mm",
        ),
        (BURIED, {"layout.cables": 4}, "each duct holds 3"),
        (BURIED, {"layout.duct.cables": 5}, "at most 4"),
        (BURIED, {"layout.spacing": "0.2 m"}, "the cables in it touch"),
        (BURIED, {"layout.cables": 6, "layout.spacing": "0.1 m"}, "ducts overlap"),
        (BURIED, {"layout.rows": 2, "layout.row_spacing": "0.1 m"}, "row_spacing"),
        (BURIED, {"layout.rows": 2}, "row_spacing"),
        (IN_AIR, {"layout.cables": 12, "layout.circuit_spacing": "0.1 m"}, "still_air_coefficient"),
        (IN_AIR, {"layout.rows": 3, "layout.row_spacing": "0.2 m"}, "still_air_coefficient"),
    ],
)
def test_refusals(base, changes, message):
    assert message in refusal(changed(base, changes))
