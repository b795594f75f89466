"""The continuous rating of one buried circuit, for a method whose own steady state differs from it.

A cyclic or a derated current is a multiple of a steady current that has the losses of that result,
and whose soil dries in the standard's two zones. These functions relate that current to the rating
which `steady-state` gives.
"""

from functools import cache

from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.model import Installation
from calcreport.solvers.install import Setup, install
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287 import superposition as matrix

_NOTICEABLE = 5e-4  # two currents that differ by less than this share look alike in a note


def state_continuous_rating(setup: Setup, installation: Installation) -> None:
    """State the rating that `steady-state` gives, as I_cont."""
    sheet = setup.site.sheet
    if setup.ground.dries_by_elements:
        rating = _rating(install(sheet.trial(), installation))
        reason = "With the dry zone found by finite elements, as in a steady-state calculation"
    else:
        rating = _rating(setup)
        reason = "By the same equations, with the losses settled at this current"
    sheet.state(matrix.I_cont, rating, reason)


def differs_from_continuous(sheet: Worksheet, current: float) -> bool:
    return abs(current / sheet[matrix.I_cont] - 1) > _NOTICEABLE


def match_dry_zone(setup: Setup) -> None:
    """Replace the dry ratio v by the one with which two zones give I_cont, which must be stated.

    The two-zone model is then exact at the continuous rating. Below that, the true rise is convex in
    the loss, and the model is a chord above it. So it is on the safe side for a cyclic load, which
    leaves the ground cooler than the continuous rating does.
    """
    from scipy.optimize import brentq

    sheet = setup.site.sheet
    highest = 2 * sheet[steady.v]  # the true ratio is the limit, but for the errors of the mesh

    @cache
    def excess(ratio: float) -> float:
        sheet.assume(steady.v, ratio)
        return _rating(setup) / sheet[matrix.I_cont] - 1

    if excess(1.0) < 1e-7:
        ratio, reason = 1.0, "The native soil stays moist at the continuous rating"
    elif excess(highest) > 0:
        ratio, reason = highest, "The surface is too cool for the ratio to have more effect"
    else:
        ratio = float(brentq(excess, 1.0, highest, xtol=1e-7))
        reason = f"Solved so that the standard's two zones give {matrix.I_cont:m}"
    sheet.state(matrix.v_eq, ratio, reason)
    sheet.bind(steady.v, matrix.v_eq)
    sheet.interpretation(
        f"The formulas for drying assume uniform soil. They take the equivalent ratio "
        f"{matrix.v_eq:m} in place of {steady.v:m}, so that a constant load gives the continuous "
        "rating by finite elements. This is derived here. At any lower heat it overstates the rise, "
        "which is on the safe side."
    )


def _rating(setup: Setup) -> float:
    state = setup.state("steady")
    ((circuit, duty),) = state.duties.items()
    if not state.is_at_limit:
        circuit.model.take_metal()  # its inputs are taken only once, so must not be withdrawn below
    with state.sheet.tentatively():
        state.settle()
    return duty[q.I]
