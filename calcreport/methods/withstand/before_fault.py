"""The steady state in which the conductor has the temperature that a fault starts from.

After a short overload the metal layers lag behind the conductor, so for the same conductor
temperature a steady state gives them their highest temperatures.
"""

import math

from calcreport.engine.trace.scopes import Reference
from calcreport.solvers.steady import SteadyState
from calcreport.standards import common as q

_I_BEFORE = q.I.variant("I_before", "I_0", "Steady current before the fault")
_LEAST_SHARE = 1e-3  # of the rating; below it the circuit is taken to have no load


def state_before_fault(rating: SteadyState, conductor: Reference) -> SteadyState | None:
    """`conductor` is that temperature. None if the cable is at least as warm with no load."""
    (circuit,) = rating.site.circuits
    sheet = circuit.sheet
    if math.isclose(conductor.value, sheet[q.theta_max]):
        return rating
    share = _share_of_rating(rating, conductor.value)
    if share < _LEAST_SHARE:
        return None
    with sheet.supporting(), sheet.section("Temperatures before the fault"):
        reason = "Solved so that the hottest conductor has its stated initial temperature"
        sheet.state(_I_BEFORE, share * rating.duties[circuit][q.I], reason)
        given = {circuit: sheet.ref(_I_BEFORE)}
        state = rating.another("before the fault", given)
        state.settle()
        for cable in state.cables:
            state.complete(cable)
    return state


def _share_of_rating(rating: SteadyState, temperature: float) -> float:
    """The multiple of the rating that takes the hottest conductor to a temperature."""
    (circuit,) = rating.site.circuits
    given = {circuit: rating.duties[circuit].ref(q.I)}
    search = rating.another("search", given, scaled=True)
    search.duties[circuit].assume(q.theta_max, temperature)
    with search.sheet.tentatively():
        search.settle()
    return search.scale
