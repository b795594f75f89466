"""The currents at which a sheath voltage is worked: in service, and in each kind of fault."""

from dataclasses import dataclass
from enum import Enum, auto

from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.entries import Given
from calcreport.methods.electrical.keys import ElectricalCase
from calcreport.standards import common as q
from calcreport.standards.derived import sheath_voltage as sheath


class Flow(Enum):
    BALANCED = auto()
    BETWEEN_PHASES = auto()
    TO_EARTH = auto()


@dataclass(frozen=True)
class Loading:
    name: str  # of its result
    when: str
    label: str  # its subscript
    current: Symbol
    flow: Flow

    @property
    def title(self) -> str:
        return f"Sheath voltage {self.when}"


IN_SERVICE = Loading("sheath_voltage", "in service", "op", q.I_op, Flow.BALANCED)
_FAULTS = {
    "current": Loading(
        "three_phase_sheath_voltage", "in a three-phase fault", "3ph", sheath.I_3, Flow.BALANCED
    ),
    "phase_to_phase_current": Loading(
        "phase_to_phase_sheath_voltage",
        "in a fault between phases",
        "2ph",
        sheath.I_2,
        Flow.BETWEEN_PHASES,
    ),
    "earth_current": Loading(
        "earth_fault_sheath_voltage", "in an earth fault", "E", sheath.I_E, Flow.TO_EARTH
    ),
}


def faults_of(case: ElectricalCase) -> dict[Loading, Given]:
    return {each: given for key, each in _FAULTS.items() if (given := case.fault.at(key))}
