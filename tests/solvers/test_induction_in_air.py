"""Bonded circuits and parallel cables in air, and the warning where circuits have no places."""

import re

import numpy as np
import pytest
from support import (
    assert_calculator_rule,
    changed,
    example,
    record_of,
    refusal,
    result,
    slow_except,
)

from calcreport import calculate
from calcreport.engine.prose import plain

TWO_CIRCUITS = {
    "calcreport": 1,
    "method": "steady-state",
    "system": {"voltage": "20 kV", "frequency": "50 Hz", "bonding": "both-ends"},
    "cable": {
        "cores": 1,
        "conductor": {"material": "Cu", "area": "630 mm²"},
        "screen": {"material": "copper", "area": "50 mm²"},
    },
    "layout": {"cables": 6, "arrangement": "flat", "spacing": "120 mm", "phase_order": "RST RST"},
    "air": {"temperature": "30 °C"},
}
NO_ORDER = changed(TWO_CIRCUITS, {"layout.phase_order": None})
IN_TUNNEL = example("tunnel", {"design_current": None}) | {
    key: NO_ORDER[key] for key in ("system", "cable", "layout")
}


def separate_solution(order, *, parallel=False):
    """The rating of that row of six, by loop equations that use none of the product's code.

    The cable's parameters are those that its note prints, to four figures.
    """
    T_1, T_3, W_d, h, diameter, screen_radius = 0.1958, 0.0858, 0.07674, 5.195, 0.0508, 0.022215
    phases = np.array(["RST".index(letter) for letter in order.replace(" ", "")])
    apart = 0.12 * np.abs(np.subtract.outer(range(6), range(6)))

    def reactances(radius):
        return -2e-7j * 100 * np.pi * np.log(apart + radius * np.eye(6))

    def resistance(theta):
        direct = 2.83e-5 * (1 + 0.00393 * (theta - 20))
        x4, ratio = (8e-7 * np.pi * 50 / direct) ** 2, (0.02985 / 0.12) ** 2
        skin = x4 / (192 + 0.8 * x4)
        return direct * (1 + skin + skin * ratio * (0.312 * ratio + 1.18 / (skin + 0.27)))

    current, conductor, screen = 1000.0, np.full(6, 90.0), np.full(6, 80.0)
    for _ in range(200):
        R, R_s = resistance(conductor), 3.623e-4 * (1 + 0.00393 * (screen - 20))
        mutual, own = reactances(screen_radius), reactances(0.7788 * 0.02985 / 2)
        loops = np.block([[own + np.diag(R), mutual], [mutual, mutual + np.diag(R_s)]])
        groups = np.concatenate((phases if parallel else range(6), [6] * 6))
        joins = np.equal.outer(groups, np.unique(groups)).astype(float)
        totals = [*current * np.exp(-2j * np.pi / 3 * (np.arange(3) if parallel else phases)), 0]
        system = np.block([[loops, -joins], [joins.T, np.zeros((len(totals),) * 2)]])
        squares = np.abs(np.linalg.solve(system, [0] * 12 + totals)[:12]) ** 2
        W_c = squares[:6] * R
        heat = W_c + squares[6:] * R_s + W_d
        screen = 30 + (heat / (np.pi * diameter * h)) ** 0.8 + heat * T_3
        conductor = screen + (W_c + W_d / 2) * T_1
        current *= (60 / (conductor.max() - 30)) ** 0.4
    return current


def neglect(case):
    cautions = record_of(calculate(case)).trace.cautions
    return [each.text for each in cautions if each.kind == "induction-neglected"]


@pytest.mark.parametrize("order", slow_except(["RST RST", "RST TSR"], "RST RST"))
def test_two_bonded_circuits_in_air_are_coupled(order):
    """Release 0.2.0 gave 1074.6 A in any order."""
    calc = calculate(changed(TWO_CIRCUITS, {"layout.phase_order": order}))
    assert result(calc) == pytest.approx(separate_solution(order), rel=2e-4)
    assert_calculator_rule(calc)


@pytest.mark.parametrize("order", slow_except(["RST TSR", "RR SS TT", "RST RST"], "RR SS TT"))
def test_parallel_cables_in_air_share_their_current_by_their_impedances(order):
    case = changed(TWO_CIRCUITS, {"layout.phase_order": order, "layout.cables_per_phase": 2})
    expected = separate_solution(order, parallel=True)
    assert result(calculate(case)) == pytest.approx(expected, rel=2e-4)


@pytest.mark.slow
def test_parallel_cables_in_air_with_no_order_take_the_worst():
    found = result(calculate(changed(NO_ORDER, {"layout.cables_per_phase": 2})))
    assert found <= 1.0002 * separate_solution("RR SS TT", parallel=True)


def test_parallel_cables_in_air_need_their_places_even_beside_a_given_T4():
    layout = {"cables": 6, "arrangement": "trefoil", "cables_per_phase": 2, "T4": "0.6 K·m/W"}
    assert "circuit_spacing" in refusal(NO_ORDER | {"layout": layout})


def test_like_circuits_in_air_with_no_order_keep_the_standards_rating_and_are_warned():
    assert result(calculate(NO_ORDER)) == pytest.approx(1074.6, abs=0.05)
    assert len(neglect(NO_ORDER)) == 1


def test_circuits_with_no_places_are_warned_in_place_of_being_coupled():
    layout = {"cables": 6, "arrangement": "trefoil", "T4": "0.6 K·m/W"}
    ordered = NO_ORDER | {"layout": layout | {"phase_order": "RST RST"}}
    alone = NO_ORDER | {"layout": layout | {"cables": 3}}
    assert result(calculate(ordered)) == pytest.approx(result(calculate(alone)))
    assert len(neglect(ordered)) == 1


def test_a_tunnel_warns_of_induction_with_its_size():
    """The same row in air is warned that λ1′ rises from 1.06 to 1.48, which is 20 % of its loss."""
    (warning,) = neglect(IN_TUNNEL)
    added, whole = map(float, re.findall(r"([\d.]+)\sW/m", plain(warning)))
    assert added / whole == pytest.approx((1.48 - 1.06) / 2.06, abs=0.02)


@pytest.mark.slow
def test_listed_circuits_in_a_tunnel_are_warned_too():
    one = {"layout": NO_ORDER["layout"] | {"cables": 3}}
    (warning,) = neglect(changed(IN_TUNNEL, {"layout": None, "circuits": [one, one]}))
    assert "side by side" in warning
    apart = {"layout": one["layout"] | {"lateral_offset": "0.6 m"}}
    (warning,) = neglect(changed(IN_TUNNEL, {"layout": None, "circuits": [one, apart]}))
    assert "at their given spacing" in warning


@pytest.mark.parametrize(
    "changes",
    [
        {"layout.cables": 3},
        {"system.bonding": "single-point"},
        {"layout": {"cables": 6, "arrangement": "trefoil", "circuit_spacing": "2.5 m"}},
    ],
)
def test_a_tunnel_has_no_such_warning_where_the_induction_is_small(changes):
    assert neglect(changed(IN_TUNNEL, changes)) == []
