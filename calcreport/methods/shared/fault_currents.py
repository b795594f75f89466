"""What the methods with a fault share: the usual range of its currents, and their comparison."""

from calcreport.cables.description.cross_checks import typical_rating
from calcreport.cables.description.keys import FinishedCable
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.entries import Given
from calcreport.engine.units.amounts import measured
from calcreport.reading.comparisons import Doubt, Doubts
from calcreport.reading.values.fields import Measure
from calcreport.standards import common as q

_USUAL = (100, 2e5)  # A; any current in kA that is typed as A lies below this
# With no zero-sequence impedance at all, an earth fault has 1.5 times the three-phase current.
_MOST_OVER_THREE_PHASE = 1.5


def fault_current(of: Symbol, description: str = "") -> Measure:
    return Measure(of, description, above=0, usual=_USUAL)


def compare_with_load(
    key: str, fault: Given | None, cable: FinishedCable, load: float = 0
) -> Doubts:
    """For a fault between phases. That of an earth fault may be limited on purpose."""
    if fault is None:
        return
    if fault.value <= load:
        text = f"{fault.typed} is no more than the load, {measured(load, q.I.unit, 3)}."
        yield Doubt(key, text, "Is the unit of each right?")
    elif fault.value < typical_rating(cable):
        text = f"{fault.typed} is no more than a conductor of this size carries in service."
        yield Doubt(key, text, "Is the unit right?")


def compare_with_three_phase(key: str, other: Given | None, three_phase: Given | None) -> Doubts:
    if not (other and three_phase) or three_phase.doubt:
        return
    if other.value > _MOST_OVER_THREE_PHASE * three_phase.value:
        yield Doubt(
            key,
            f"{other.typed} is more than a system can supply whose fault current in the conductors "
            f"is {three_phase.typed}.",
            "Check both currents.",
        )
