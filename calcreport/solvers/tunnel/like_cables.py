"""A tunnel of like cables, by the star circuit of IEC 60287-2-3. A pass is that of its 4.5."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from calcreport.engine.arrays import Array
from calcreport.engine.errors import CalculationError
from calcreport.engine.prose import amount
from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.solvers.cable_state import CableState
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.medium import Cables
from calcreport.solvers.tunnel.convection import has_convection
from calcreport.solvers.tunnel.medium import TunnelMedium
from calcreport.standards.iec60287 import iec60287_2_3 as iec

UNKNOWNS = (iec.theta_s, iec.theta_t, iec.theta_at)
_LAMINAR_HEAD_START = 30.0  # K


@dataclass
class LikeCables(TunnelMedium):
    """It works the outlet. One cable stands for all, so its scope holds the air and the wall too."""

    rates_by_air: bool = False  # whether a rating brings the air to its limit, not the conductor

    external = iec.T_4t
    works_forwards = True

    def estimates(self, cables: Cables) -> dict[Reference, float]:
        self.convection.forget_regimes()
        sheet = cables[0].sheet
        first = self._first_estimates(sheet)
        return {sheet.ref(symbol): value for symbol, value in zip(UNKNOWNS, first, strict=True)}

    def resistances(self, cable: CableState, cables: Cables) -> None:
        self._star_circuit(cable.sheet)

    def response(self, cables: Cables) -> Callable[[Array], Array]:
        def temperatures(losses: Array) -> Array:
            trial = cables[0].sheet.trial({iec.W_k: float(losses[0])})
            self._outlet(trial)
            return np.array([trial[iec.theta_s]])

        return temperatures

    def rating(self, sheet: Worksheet, circuit: Circuit) -> float:
        if self.rates_by_air:
            return sheet.evaluate(iec.CURRENT_AT_AIR_LIMIT)
        if sheet[iec.V]:
            sheet.evaluate(iec.AMBIENT_RISE, iec.SURROUNDINGS)
        else:
            sheet.state(iec.Delta_theta_0, 0, "The limit of Formula (15) in still air")
            sheet.evaluate(iec.STILL_SURROUNDINGS)
        return sheet.evaluate(iec.RATING)

    def outermost(self, cable: CableState, cables: Cables) -> None:
        self._outlet(cable.sheet)

    def _first_estimates(self, sheet: Worksheet) -> tuple[float, float, float]:
        """Of the `UNKNOWNS`."""
        inlet = sheet[iec.theta_at_0]
        trial = sheet.trial({iec.theta_at: inlet})
        self.convection.air_properties(trial)
        trial.evaluate(iec.CABLE_REYNOLDS)
        if trial.holds(iec.LAMINAR_AT_CABLE):
            sheet.interpretation(
                f"The first estimates of 4.5 make Formula (5) infinite, so {iec.theta_s:m} starts "
                f"{amount(_LAMINAR_HEAD_START, 'K')} above the air. The result is the same."
            )
            return inlet + _LAMINAR_HEAD_START, inlet, inlet
        sheet.interpretation(
            "The first estimates of 4.5 make Formula (5) infinite, so the first pass takes "
            "Formula (6), as Annex A does."
        )
        return inlet, inlet, inlet

    def _star_circuit(self, sheet: Worksheet) -> None:
        sheet.evaluate(iec.RADIATION)
        self.convection.air_properties(sheet)
        self.convection.at_cable(sheet, self.site.circuits[0].layout)
        self.convection.at_wall(sheet)
        sheet.evaluate(*(iec.STAR if has_convection(sheet) else iec.RADIATION_ALONE))
        if sheet[iec.V]:
            sheet.evaluate(iec.AIR_HEAT_CAPACITY, iec.FLOW_HEAT_CAPACITY, iec.REFERENCE_LENGTH)
        if self.rates_by_air:
            sheet.evaluate(iec.HEAT_AT_AIR_LIMIT if sheet[iec.V] else iec.HEAT_AT_STILL_AIR_LIMIT)
            if not sheet.holds(iec.AIR_LIMIT_LEAVES_CURRENT):
                raise CalculationError(
                    "There is no permissible current: with no load, the air already reaches "
                    f"tunnel.max_air_temperature, {sheet.shown(iec.theta_at_max)}"
                )

    @staticmethod
    def _outlet(sheet: Worksheet) -> None:
        air = iec.OUTLET_AIR if sheet[iec.V] else iec.STILL_AIR
        sheet.evaluate(air, iec.HEAT_TO_AIR, iec.OUTLET_SURFACE, iec.OUTLET_WALL)
