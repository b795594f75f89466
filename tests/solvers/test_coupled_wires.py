"""The impedance solver, on more wires than one circuit has."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcreport.solvers.impedance.impedances import (
    PHASES,
    CoupledWires,
    EarthReturn,
    Wire,
    impedance_matrix,
)
from calcreport.solvers.impedance.routes import cross_bonded

OMEGA = 100 * math.pi
EARTH = EarthReturn(49.35e-6, 931.8)  # at 50 Hz and 100 Ω·m
ROW = [(0.25 * k, 0.0) for k in range(3)]


def cables(axes):
    return [Wire(a, 38e-6, 0.012) for a in axes] + [Wire(a, 2e-4, 0.034, 0.034) for a in axes]


def double_circuit(apart):
    """With an earth conductor between the circuits, and another beside them."""
    axes = ROW + [(x + 0.5 + apart, y) for x, y in ROW]
    earth_conductors = [Wire((x, 0.1), 75e-6, 0.007) for x in (0.5 + apart / 2, -0.4)]
    return cables(axes) + earth_conductors


def test_the_sheath_of_one_cable_returns_what_its_loop_with_the_earth_allows():
    """By hand: I_s = −I·Z_m/(R_s + Z_m), with Z_m = R_E + j·2ω·1e-7·ln(D_E/r_s)."""
    mutual = complex(EARTH.resistance, 2e-7 * OMEGA * math.log(EARTH.depth / 0.034))
    wires = CoupledWires(impedance_matrix(cables([(0, 0)]), OMEGA, EARTH), 1, earthed=True)
    assert wires.coupling[0, 0] == pytest.approx(-mutual / (2e-4 + mutual))


@settings(max_examples=20)
@given(st.floats(0.3, 3), st.permutations([0, 1, 2, 0, 1, 2]), st.booleans())
def test_the_conductors_supply_the_losses_of_all_wires_and_of_the_earth(apart, order, earthed):
    """Energy is conserved, with an unbalanced load too."""
    wires = double_circuit(apart)
    matrix = impedance_matrix(wires, OMEGA, EARTH if earthed else None)
    coupled = CoupledWires(matrix, 6, earthed)
    load = PHASES[order] * [500, 500, 500, 300, 300, 900]
    currents = coupled.currents(load)
    losses = np.abs(currents) ** 2 @ [each.resistance for each in wires]
    if earthed:
        losses += EARTH.resistance * abs(currents.sum()) ** 2
    assert (load.conj() @ coupled.of_conductors @ load).real == pytest.approx(losses)


def test_an_earth_of_very_high_resistance_is_no_return():
    wires, load = double_circuit(1), 500 * PHASES[[0, 1, 2, 2, 1, 0]]
    without = CoupledWires(impedance_matrix(wires, OMEGA), 6)
    matrix = impedance_matrix(wires, OMEGA, EarthReturn(1e3, EARTH.depth))
    assert CoupledWires(matrix, 6, earthed=True).currents(load) == pytest.approx(
        without.currents(load), abs=1e-3
    )


@pytest.mark.parametrize("turn", [1, -1])
def test_transposed_cables_in_equal_sections_induce_no_sheath_current(turn):
    matrix = impedance_matrix(cables(ROW), OMEGA, EARTH)
    transposed, straight = (
        CoupledWires(matrix, 3, True, cross_bonded([500] * 3, 6, transposed=each, turn=turn))
        for each in (True, False)
    )
    assert np.abs(transposed.coupling @ PHASES).max() < 1e-12
    assert np.abs(straight.coupling @ PHASES).min() > 1e-3
    at_the_end = straight.at_joints(straight.currents(700 * PHASES))[-1, 3:]
    assert np.abs(at_the_end).max() < 1e-9
