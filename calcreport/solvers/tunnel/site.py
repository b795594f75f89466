"""The cables of a tunnel. It gives them no places, so one stands for all of its circuit."""

from collections.abc import Iterator

from calcreport.cables.model import Position
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.solvers.cable_state import CableState
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.site import Site
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287 import iec60287_2_3 as iec


class TunnelSite(Site):
    @property
    def is_placed(self) -> bool:
        return False

    @property
    def has_equal_losses(self) -> bool:
        return self.is_alike

    def cable_states(self, circuit: Circuit, duty: Worksheet) -> Iterator[CableState]:
        own, kind = self.places[circuit], _LikeCable if self.is_alike else CableState
        yield kind(circuit, duty, own.start, own, worst_position(circuit), circuit.title)


class _LikeCable(CableState):
    """It is worked by Formulae (1) to (3) of IEC 60287-2-3, as in Annex A."""

    def losses(self) -> None:
        self.sheet.evaluate(iec.CONDUCTOR_LOSS, iec.CABLE_HEAT)

    def conductor_temperature(self) -> None:
        self.sheet.evaluate(iec.CONDUCTOR)

    def outer_temperatures(self) -> None:
        """Only those that the loss factors depend on."""
        for equation in (steady.SHEATH, steady.ARMOUR)[
            : len(self.circuit.model.metal_temperatures)
        ]:
            self.sheet.evaluate(equation)


def worst_position(circuit: Circuit) -> Position | None:
    model, sheet = circuit.model, circuit.sheet
    if not model.cables_differ:
        return None

    def losses(position: Position) -> float:
        trial = sheet.trial(dict.fromkeys(model.metal_temperatures, sheet[q.theta_max] - 10))
        model.warm_metals(trial)
        model.loss_factors(trial, position)
        return trial[q.lambda_1] + trial[q.lambda_2]

    worst = max(Position, key=losses)
    sheet.interpretation(
        "The tunnel method takes a circuit's cables as alike, so each is given the highest sheath "
        f"losses of the three: those of the {worst.title.lower()}."
    )
    return worst
