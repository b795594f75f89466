"""The fault current that a cable's conductor and metal layers withstand, by IEC 60949."""

from calcreport.methods.registry import Method
from calcreport.methods.steady_state import SteadyCase
from calcreport.methods.withstand.keys import WithstandCase
from calcreport.methods.withstand.procedure import calculate
from calcreport.methods.worst_order import at_worst_order, sheath_temperature


def _installation(case: WithstandCase) -> SteadyCase | None:
    return case.as_steady() if case.soil else None


METHOD = Method(
    "Short-circuit withstand",
    WithstandCase,
    at_worst_order(calculate, sheath_temperature, _installation),
)
