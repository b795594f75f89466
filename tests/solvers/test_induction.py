"""Sheath currents and parallel cables, by the impedance matrix."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import as_json, assert_calculator_rule, changed, example, refusal, result

from calcreport import calculate
from calcreport.solvers.impedance.impedances import PHASES, CoupledWires, Wire, impedance_matrix

OMEGA = 100 * math.pi
ONE = example("steady-state", {"operating_current": None, "design_current": None})
TREFOIL, FLAT = ONE["layout"], ONE["layout"] | {"arrangement": "flat", "spacing": "0.2 m"}


def network(axes, radius, resistance):
    conductors = [Wire(axis, 33.86e-6, 0.01273) for axis in axes]
    sheaths = [Wire(axis, resistance, radius, radius) for axis in axes]
    return CoupledWires(impedance_matrix(conductors + sheaths, OMEGA), len(axes))


def listed(*circuits):
    return changed(ONE, {"layout": None, "circuits": list(circuits)})


def beside(layout, offset, **keys):
    return {"layout": layout | {"lateral_offset": f"{offset} m"} | keys}


def table(calc, caption):
    (found,) = (each for each in as_json(calc)["tables"] if each["caption"].startswith(caption))
    return {name: [row[n] for row in found["rows"]] for n, name in enumerate(found["columns"])}


def test_two_cables_a_phase_in_a_row():
    """From a separate solution: R S T T S R at 0.2 m, with 100 A in each phase."""
    row = network([(0.2 * k, 1) for k in range(6)], 0.024, 209e-6)
    sets = np.array([0, 1, 2, 2, 1, 0])
    conductors = row.shared(50 * PHASES[sets], sets)
    sheaths = row.coupling @ conductors
    assert np.abs(conductors) == pytest.approx(50)
    assert np.abs(sheaths[:3]) == pytest.approx([28.72, 25.30, 34.80], abs=0.005)
    assert np.abs(sheaths[:3] / 50) ** 2 * 209 / 33.86 == pytest.approx(
        [2.036, 1.580, 2.990], abs=5e-4
    )
    assert np.ptp(np.abs(row.drops(row.currents(conductors))[6:])) < 1e-12


@pytest.mark.parametrize("layout", [TREFOIL, FLAT], ids=["trefoil", "flat"])
@pytest.mark.parametrize("eddies", ["iec", "always"])
def test_far_apart_the_matrix_gives_the_standards_formulas(layout, eddies):
    options = {"options.eddy_losses": eddies}
    alone = calculate(changed(ONE, options | {"layout": layout}))
    far = beside(layout, 99) | {"system": ONE["system"] | {"bonding": "single-point"}}
    both = calculate(changed(listed(beside(layout, -99), far), options))
    # In a row the formulas take all three sheaths at one temperature, and the matrix does not.
    assert result(both, "rating_1") == pytest.approx(
        result(alone), rel=1e-4 if layout is TREFOIL else 2e-3
    )
    assert_calculator_rule(both)


@pytest.mark.parametrize(("apart", "least", "most"), [(0.3, 10, 35), (0.6, 2, 13)])
def test_a_second_trefoil_raises_the_worst_loss(apart, least, most):
    """The range over all orders of the phases, to a whole per cent, is from a separate solution."""
    rise = 0.0755 / math.sqrt(3)
    one = [(-0.03775, rise / 2), (0, -rise), (0.03775, rise / 2)]
    two = network(one + [(x + apart, y) for x, y in one], 0.03385, 2.064e-4)
    alone = np.abs(network(one, 0.03385, 2.064e-4).coupling @ PHASES).max()
    orders = itertools.product(itertools.permutations(range(3)), repeat=2)
    raised = [
        100 * (np.abs(two.coupling @ PHASES[[*a, *b]]).max() / alone) ** 2 - 100 for a, b in orders
    ]
    assert (min(raised), max(raised)) == pytest.approx((least, most), abs=1)


@pytest.mark.parametrize("layout", [TREFOIL, FLAT], ids=["trefoil", "flat"])
def test_an_order_that_is_not_given_is_about_the_least_favourable(layout):
    def scale(first, second):
        pair = beside(layout, 0, phase_order=first), beside(layout, 0.6, phase_order=second)
        return result(
            calculate(listed(*(each | {"operating_current": "500 A"} for each in pair))),
            "scale_factor",
        )

    every = [
        scale(first, "".join(second))
        for first in ("RST", "TSR")
        for second in itertools.permutations("RST")
    ]
    assert scale(None, None) == pytest.approx(min(every), rel=1e-3)
    assert max(every) > 1.002 * min(every)


def test_an_idle_circuit_has_a_sheath_loss():
    calc = calculate(listed(beside(FLAT, 0), beside(FLAT, 0.6) | {"operating_current": "0 A"}))
    currents, losses = table(calc, "Currents as phasors"), table(calc, "Losses of each cable")
    induced = [i**2 * r + 0.3851 for i, r in zip(currents["I_s"], currents["R_s"], strict=True)]
    assert losses["W"][3:] == pytest.approx(induced[3:], abs=1e-4)
    assert max(losses["W"][3:]) > 1
    assert_calculator_rule(calc)


@pytest.mark.slow
@given(
    st.sampled_from(["RST TSR", "RST RST", "RRS STT"]),
    st.sampled_from(["both-ends", "single-point"]),
)
def test_parallel_cables_share_their_phase(order, bonding):
    layout = FLAT | {"cables": 6, "cables_per_phase": 2, "phase_order": order}
    calc = calculate(changed(ONE, {"layout": layout, "system.bonding": bonding}))
    currents = table(calc, "Losses of each cable")["I"]
    if order == "RST TSR":  # by symmetry
        assert currents == pytest.approx([result(calc) / 2] * 6, rel=1e-5)
    else:
        assert max(currents) > 1.03 * result(calc) / 2
    assert result(calc, "conductor_temperature") == pytest.approx(90)
    assert_calculator_rule(calc)


def test_like_circuits_keep_their_result_and_are_warned_where_coupling_matters():
    def warned(apart):
        calc = calculate(changed(ONE, {"layout.cables": 6, "layout.circuit_spacing": f"{apart} m"}))
        return "induces current" in " ".join(calc.warnings)

    assert warned(0.3) and not warned(3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"phase_order": "RSS"}, "Expected the phase of each cable"),
        ({"phase_order": "RST RST"}, "names 6 phases, but the layout has 3 cables"),
        ({"cables": 6, "phase_order": "RRS STT"}, "as many cables of one phase as of another"),
        ({"cables_per_phase": 2}, "2 cables a phase make 6 in all"),
    ],
)
def test_refusals(changes, message):
    assert message in refusal(changed(ONE, {"layout": FLAT | changes}))
