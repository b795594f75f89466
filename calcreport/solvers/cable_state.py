"""One cable of a circuit in one steady state: its losses and its temperatures."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from calcreport.cables.model import Position
from calcreport.engine.equation import Equation
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.solvers.circuit import Circuit
from calcreport.standards import common as q
from calcreport.standards.derived import induction
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287.iec60287_2_1 import W


@dataclass(eq=False)
class CableState:
    """It lies at `place` among all the bodies, and every cable of `stands_for` is given its losses."""

    circuit: Circuit
    sheet: Worksheet
    place: int
    stands_for: Sequence[int]
    position: Position | None
    title: str
    share: float = 1.0  # of its phase's current
    stand_ins: dict[Equation, Equation] | None = None  # for a cable with only induced losses
    shows_losses: bool = True
    shows_temperatures: bool = True

    @property
    def excess(self) -> float:
        """Of the conductor's temperature over its limit."""
        return self.sheet[q.theta] - self.sheet[q.theta_max]

    @property
    def short_title(self) -> str:
        return self.title.removeprefix("Cable ")

    @property
    def formulas(self) -> object:
        """Equal for cables of one kind whose losses come from the same formulas."""
        return self.position, bool(self.stand_ins)

    def take_share(self, share: float) -> None:
        if self.circuit.layout.in_parallel > 1:
            self.share = share
            self.sheet.assume(induction.k_I, share)

    def share_current(self, duty: Worksheet) -> None:
        """Work its own current from its phase's, if it is one of several in parallel."""
        if self.circuit.layout.in_parallel > 1:
            self.sheet.alias(induction.I_phase, duty.ref(q.I))
            self.sheet.evaluate(induction.CABLE_CURRENT)

    def evaluate(self, *equations: Equation) -> None:
        self.sheet.evaluate(*map(self._version, equations))

    def losses(self) -> None:
        self.evaluate(steady.CONDUCTOR_LOSS, steady.TOTAL_LOSS)

    def conductor_temperature(self) -> None:
        self.sheet.evaluate(self._version(steady.CONDUCTOR).using(self.circuit.split))

    def outer_temperatures(self) -> None:
        self.evaluate(steady.SHEATH)
        if self.sheet[q.T_2] or steady.theta_ar in self.circuit.model.metal_temperatures:
            self.evaluate(steady.ARMOUR)
        else:
            self.sheet.bind(steady.theta_ar, steady.theta_sc)
        self.evaluate(steady.SURFACE)

    def at_current(self, current: float) -> tuple[float, float]:
        """Its loss, and its conductor's excess if its outermost surface were at 0 °C."""
        trial = self.sheet.trial({q.I: current * self.share, steady.theta_o: 0.0})
        trial.evaluate(steady.CONDUCTOR_LOSS, self._version(steady.TOTAL_LOSS))
        theta = trial.evaluate(self._version(steady.CONDUCTOR).using(self.circuit.split))
        return trial[W], theta - trial[q.theta_max]

    @contextmanager
    def working(self, title: str, shown: bool) -> Iterator[None]:
        """One of several cables has a heading of its own, or else is left to a table."""
        with (
            self.sheet.quietly(not shown),
            self.sheet.section(title if self.sheet.identity.title_for() else None),
        ):
            yield

    def _version(self, equation: Equation) -> Equation:
        return self.stand_ins.get(equation, equation) if self.stand_ins else equation
