"""The iteration of 4.5: the heat balance at the outlet of a tunnel, or of one length of it."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from calcreport.engine.errors import CalculationError, ConvergenceError
from calcreport.engine.prose import amount
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.layout_keys import Layout
from calcreport.methods.tunnel.convection import AT_THE_BOUNDARY, Convection, has_convection
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_2_3 as iec

TOLERANCE = 1e-5  # K
_LAMINAR_HEAD_START = 30.0  # K
_OUTLET = (iec.theta_s, iec.theta_t, iec.theta_at)


class Limit(Enum):
    """What fixes the current."""

    CONDUCTOR = auto()  # its temperature limit, by (14)
    AIR = auto()  # its temperature limit
    CURRENT = auto()  # the sheet's own


class Regime(NamedTuple):
    laminar_at_cable: bool
    turbulent_at_wall: bool


@dataclass
class Balance:
    layout: Layout
    convection: Convection
    limit: Limit
    by_lengths: bool
    minds_air: bool  # whether the air has a limit

    def settle(self, sheet: Worksheet, title: str, *, estimate: bool = True) -> None:
        """Iterate to convergence, from the first estimates or from the sheet's temperatures."""
        seen: list[Regime] = []
        try:
            self._iterate(sheet, title, None, seen, estimate)
        except ConvergenceError:
            regimes = list(dict.fromkeys(seen[-10:]))
            if len(regimes) < 2:
                raise
            worst = max(regimes, key=lambda regime: self._severity(sheet.trial(), regime))
            self._iterate(sheet, title, worst, seen, True)
            sheet.warn(AT_THE_BOUNDARY, kind="flow-at-boundary")

    def _severity(self, trial: Worksheet, regime: Regime) -> float:
        self._iterate(trial, "Outlet temperatures", regime, [], True)
        return -trial[q.I] if self.limit in (Limit.CONDUCTOR, Limit.AIR) else trial[q.theta]

    def _iterate(
        self,
        sheet: Worksheet,
        title: str,
        forced: Regime | None,
        seen: list[Regime],
        estimate: bool,
    ) -> None:
        if estimate:
            self._first_estimates(sheet, forced)

        def one_pass() -> None:
            seen.append(self._resistances(sheet, forced))
            self._current(sheet)
            self._temperatures(sheet)

        sheet.iterate(title, one_pass, dict.fromkeys(_OUTLET, TOLERANCE))

    def _first_estimates(self, sheet: Worksheet, forced: Regime | None) -> None:
        for symbol in _OUTLET:
            sheet.assume(symbol, sheet[iec.theta_at_0])
        trial = sheet.trial()
        self.convection.air_properties(trial)
        trial.evaluate(iec.CABLE_REYNOLDS)
        if forced.laminar_at_cable if forced else trial.holds(iec.LAMINAR_AT_CABLE):
            sheet.assume(iec.theta_s, sheet[iec.theta_s] + _LAMINAR_HEAD_START)
            sheet.interpretation(
                f"The first estimates of 4.5 make Formula (5) infinite, so {iec.theta_s:m} starts "
                f"{amount(_LAMINAR_HEAD_START, 'K')} above the air. The result is the same."
            )
        else:
            sheet.interpretation(
                "The first estimates of 4.5 make Formula (5) infinite, so the first pass takes "
                "Formula (6), as Annex A does."
            )

    def _resistances(self, sheet: Worksheet, forced: Regime | None) -> Regime:
        at_cable, at_wall = forced or (None, None)
        sheet.evaluate(iec.RADIATION)
        self.convection.air_properties(sheet)
        laminar = self.convection.at_cable(sheet, self.layout, at_cable)
        turbulent = self.convection.at_wall(sheet, at_wall)
        sheet.evaluate(*(iec.STAR if has_convection(sheet) else iec.RADIATION_ALONE))
        if sheet[iec.V]:
            sheet.evaluate(iec.AIR_HEAT_CAPACITY, iec.FLOW_HEAT_CAPACITY, iec.REFERENCE_LENGTH)
        return Regime(laminar, turbulent)

    def _current(self, sheet: Worksheet) -> None:
        moving = bool(sheet[iec.V])
        if self.limit is Limit.CONDUCTOR:
            if moving:
                sheet.evaluate(iec.AMBIENT_RISE, iec.SURROUNDINGS)
            else:
                sheet.state(iec.Delta_theta_0, 0, "The limit of Formula (15) in still air")
                sheet.evaluate(iec.STILL_SURROUNDINGS)
            try:
                sheet.evaluate(iec.RATING)
            except CalculationError as error:
                if sheet.holds(iec.HAS_RATING):
                    raise
                raise CalculationError(
                    "There is no permissible current: the ambient and the dielectric loss alone "
                    f"bring the conductor to its limit. {error}"
                ) from None
        elif self.limit is Limit.AIR:
            sheet.evaluate(iec.HEAT_AT_AIR_LIMIT if moving else iec.HEAT_AT_STILL_AIR_LIMIT)
            if not sheet.holds(iec.AIR_LIMIT_LEAVES_CURRENT):
                raise CalculationError(
                    "There is no permissible current: with no load, the air already reaches "
                    f"tunnel.max_air_temperature, {sheet.shown(iec.theta_at_max)}"
                )
            sheet.evaluate(iec.CURRENT_AT_AIR_LIMIT)

    def _temperatures(self, sheet: Worksheet) -> None:
        sheet.evaluate(
            iec.CONDUCTOR_LOSS,
            iec.CABLE_HEAT,
            iec.OUTLET_AIR if sheet[iec.V] else iec.STILL_AIR,
            iec.HEAT_TO_AIR,
            iec.OUTLET_SURFACE,
            iec.OUTLET_WALL,
            iec.CONDUCTOR,
        )
