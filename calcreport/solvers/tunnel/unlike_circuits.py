"""A tunnel as the medium of unlike circuits. This extends IEC 60287-2-3, which needs all alike."""

from collections.abc import Callable

import numpy as np

from calcreport.engine.arrays import Array
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.solvers.cable_state import CableState
from calcreport.solvers.medium import Cables
from calcreport.solvers.tunnel.convection import has_convection
from calcreport.solvers.tunnel.medium import TunnelMedium
from calcreport.standards import common as q
from calcreport.standards.derived import shared_tunnel as shared
from calcreport.standards.iec60287 import iec60287_2_3 as iec
from calcreport.standards.iec60287.iec60287_1_1 import theta_o
from calcreport.standards.iec60287.iec60287_2_1 import W

_HEAD_START = 20.0  # K, of the cables over the air


class UnlikeCircuits(TunnelMedium):
    """Each circuit has its own surface. The state's scope holds the air and the wall."""

    pass_title = "Paths of heat from its surface"
    external = shared.T_sa
    has_rating_equation = lets_resistance_follow = False
    limit_title = "the tunnel's air"

    def estimates(self, cables: Cables) -> dict[Reference, float]:
        self.convection.forget_regimes()
        inlet = self.sheet[iec.theta_at_0]
        found = {self.sheet.ref(each): inlet for each in (iec.theta_at, iec.theta_t)}
        return found | {cable.sheet.ref(iec.theta_s): inlet + _HEAD_START for cable in cables}

    def open_pass(self, cables: Cables) -> None:
        with self.sheet.section("The air and the wall"):
            self.convection.air_properties(self.sheet)
            self.convection.at_wall(self.sheet)
            if self.sheet[iec.V]:
                self.sheet.evaluate(iec.AIR_HEAT_CAPACITY, iec.FLOW_HEAT_CAPACITY)

    def resistances(self, cable: CableState, cables: Cables) -> None:
        sheet = cable.sheet
        self._share(cable, iec.theta_at, iec.theta_t, iec.k_air, iec.nu)
        sheet.evaluate(iec.RADIATION)
        self.convection.at_cable(sheet, cable.circuit.layout)
        sheet.evaluate(*(shared.SURFACE_PATHS if has_convection(sheet) else shared.RADIATION_ALONE))

    def response(self, cables: Cables) -> Callable[[Array], Array]:
        sheet, columns = self.sheet, (q.N, iec.T_st, shared.f_r, shared.g_aw, shared.T_sa)
        with sheet.section("The circuits together"):
            rows = (cable.sheet.row(cable.title, columns) for cable in cables)
            sheet.assume(shared.c, len(cables))
            sheet.tabulate(
                f"The surfaces of the {sheet.named(shared.c)} circuits",
                ["Circuit", *columns],
                rows,
                in_caption=[shared.c],
            )
            for family in (q.N, shared.f_r, shared.g_aw):
                sheet.gather(family, (cable.sheet.ref(family) for cable in cables))
            sheet.evaluate(shared.AIR_TO_WALL)
            if sheet[iec.V]:
                sheet.evaluate(shared.REFERENCE_LENGTH)
        paths = {
            s: np.array([cable.sheet[s] for cable in cables]) for s in (shared.f_r, shared.T_sa)
        }
        heats = [W.at(n + 1) for n in range(len(cables))]

        def temperatures(losses: Array) -> Array:
            trial = sheet.trial(dict(zip(heats, losses.tolist(), strict=True)))
            self._air_and_wall(trial)
            surfaces = shared.SURFACE.over({**trial.values, **paths, W: losses})
            limit = self.keys.max_air_temperature
            return np.append(surfaces, [trial[iec.theta_at] - limit.value] if limit else [])

        return temperatures

    def take_losses(self, cables: Cables) -> None:
        self.sheet.gather(W, (cable.sheet.ref(W) for cable in cables))
        with self.sheet.section("Temperatures of the air and the wall"):
            self._air_and_wall(self.sheet)

    def outermost(self, cable: CableState, cables: Cables) -> None:
        self._share(cable, iec.theta_at, iec.theta_t)
        cable.sheet.evaluate(shared.SURFACE)
        cable.sheet.bind(theta_o, iec.theta_s)

    def columns(self, cables: Cables) -> list[Symbol]:
        return [iec.theta_s]

    @property
    def inlet_is_hottest(self) -> bool:
        return bool(self.sheet[iec.V]) and self.sheet.holds(shared.INLET_IS_HOTTEST)

    @staticmethod
    def _air_and_wall(sheet: Worksheet) -> None:
        sheet.evaluate(*shared.HEAT)
        if not sheet[iec.V]:
            sheet.evaluate(shared.STILL_AIR)
        elif sheet.decide(
            shared.INLET_IS_HOTTEST,
            "The air cools along the tunnel, so the inlet is worked in place of the outlet.",
            "The air warms along the tunnel, so the outlet is hottest.",
        ):
            sheet.state(iec.theta_at, sheet[iec.theta_at_0], "That of the inlet")
        else:
            sheet.evaluate(shared.MOVING_AIR)
        sheet.evaluate(shared.WALL)

    def _share(self, cable: CableState, *symbols: Symbol) -> None:
        for symbol in symbols:
            cable.sheet.bind(symbol, self.sheet.ref(symbol))
