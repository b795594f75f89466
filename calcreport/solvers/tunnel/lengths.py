"""The elementary-length method of 4.1: each length has its own thermal resistances."""

from dataclasses import dataclass, field, replace

from calcreport.engine.errors import CalculationError
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.solvers.cable_state import CableState
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.medium import Cables
from calcreport.solvers.tunnel.like_cables import UNKNOWNS, LikeCables
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_2_3 as iec

_TOLERANCE = 1e-5  # K, and A


@dataclass
class ElementaryLengths(LikeCables):
    """Each pass marches along the tunnel, with the losses of the hottest length in every length."""

    lengths: list[Worksheet] = field(init=False, default_factory=list)  # from the inlet

    @classmethod
    def of(cls, whole: LikeCables) -> "ElementaryLengths":
        return cls(
            whole.site, whole.sheet, whole.keys, whole.soil, whole.options, whole.rates_by_air
        )

    @property
    def hottest(self) -> int:
        """The index of the length that is nearest the limit. Of several alike, it is the last."""
        watched, _ = self._limit
        return max(range(len(self.lengths)), key=lambda k: (round(self.lengths[k][watched], 4), k))

    def estimates(self, cables: Cables) -> dict[Reference, float]:
        return {}

    def resistances(self, cable: CableState, cables: Cables) -> None:
        cable.sheet.evaluate(iec.ELEMENTARY_LENGTH)

    def rating(self, sheet: Worksheet, circuit: Circuit) -> float:
        from scipy.optimize import brentq

        watched, limit = self._limit

        def excess(current: float) -> float:
            return max(length[watched] for length in self._march(sheet, current)) - sheet[limit]

        whole = self._started(sheet)
        self._settle(whole, is_rated=True)
        for spread in (1.02, 1.1, 1.5, 4):
            low, high = whole[q.I] / spread, whole[q.I] * spread
            if excess(low) < 0 < excess(high):
                current = brentq(excess, low, high, xtol=_TOLERANCE)
                return sheet.state(q.I, current, "Solved so that no length exceeds the limit")
        raise CalculationError("No current brings the hottest elementary length to its limit")

    def outermost(self, cable: CableState, cables: Cables) -> None:
        sheet = cable.sheet
        self.lengths = self._march(sheet, sheet[q.I])
        sheet.assume(iec.theta_s, self.lengths[self.hottest][iec.theta_s])
        for warning in (each for length in self.lengths for each in length.trace.warnings.made):
            sheet.warn(warning.text, warning.advice, kind=warning.kind)

    @property
    def _limit(self) -> tuple[Symbol, Symbol]:
        return (iec.theta_at, iec.theta_at_max) if self.rates_by_air else (q.theta, q.theta_max)

    def _started(self, sheet: Worksheet) -> Worksheet:
        return sheet.trial(dict(zip(UNKNOWNS, self._first_estimates(sheet), strict=True)))

    def _march(self, sheet: Worksheet, current: float) -> list[Worksheet]:
        """The air that leaves one length enters the next."""
        length = self._started(sheet.trial({q.I: current, iec.L: sheet[iec.Delta_L]}))
        lengths = []
        for _ in range(int(sheet[iec.m])):
            self._settle(length)
            lengths.append(length)
            length = length.trial({iec.theta_at_0: length[iec.theta_at]})
        return lengths

    def _settle(self, sheet: Worksheet, *, is_rated: bool = False) -> None:
        """The temperatures of one length, with the resistance and the loss factors held."""
        own = replace(self, rates_by_air=self.rates_by_air and is_rated)

        def one_pass() -> None:
            own._star_circuit(sheet)
            if is_rated:
                LikeCables.rating(own, sheet, self.site.circuits[0])
            sheet.evaluate(iec.CONDUCTOR_LOSS, iec.CABLE_HEAT)
            own._outlet(sheet)

        sheet.iterate("Elementary length", one_pass, dict.fromkeys(UNKNOWNS, _TOLERANCE))
        sheet.evaluate(iec.CONDUCTOR)
