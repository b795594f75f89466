"""A tunnel as the medium of unlike circuits. This extends IEC 60287-2-3, which needs all alike."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from calcreport.engine.arrays import Array
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.tunnel_keys import Tunnel
from calcreport.methods.tunnel.convection import AT_THE_BOUNDARY, Convection, has_convection
from calcreport.methods.tunnel.losses import worst_position
from calcreport.solvers.cable_state import CableState
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.medium import Cables, Medium
from calcreport.solvers.site import Site
from calcreport.standards import common as q
from calcreport.standards.derived import shared_tunnel as shared
from calcreport.standards.iec60287 import iec60287_2_3 as iec
from calcreport.standards.iec60287.iec60287_1_1 import theta_o
from calcreport.standards.iec60287.iec60287_2_1 import W

_HEAD_START = 20.0  # K, of the cables over the air
_BALANCE = (shared.theta_inf, shared.T_aw, shared.W_r)
_MOST_CHANGES = 5  # of regime


class TunnelSite(Site):
    """The tunnel gives cables no places, so one stands for all of its circuit."""

    def cable_states(self, circuit: Circuit, duty: Worksheet) -> Iterator[CableState]:
        own = self.places[circuit]
        yield CableState(circuit, duty, own.start, own, worst_position(circuit), circuit.title)


class SharedTunnel(Medium):
    pass_title = "Paths of heat from its surface"
    external = shared.T_sa
    has_rating_equation = lets_resistance_follow = False
    limit_title = "the tunnel's air"

    def __init__(self, sheet: Worksheet, keys: Tunnel, convection: Convection) -> None:
        self.sheet, self.keys, self.convection = sheet, keys, convection
        self._regimes: dict[CableState | None, list[bool]] = defaultdict(list)  # pass by pass

    def describe(self) -> None:
        """The method has taken the inputs."""

    def estimates(self, cables: Cables) -> dict[Reference, float]:
        self._regimes.clear()
        inlet = self.sheet[iec.theta_at_0]
        found = {self.sheet.ref(each): inlet for each in (iec.theta_at, iec.theta_t)}
        return found | {cable.sheet.ref(iec.theta_s): inlet + _HEAD_START for cable in cables}

    def open_pass(self, cables: Cables) -> None:
        with self.sheet.section("The air and the wall"):
            self.convection.air_properties(self.sheet)
            self._regimes[None].append(self.convection.at_wall(self.sheet, self._held(None, True)))
            if self.sheet[iec.V]:
                self.sheet.evaluate(iec.AIR_HEAT_CAPACITY, iec.FLOW_HEAT_CAPACITY)

    def resistances(self, cable: CableState, cables: Cables) -> None:
        sheet, held = cable.sheet, self._held(cable, not self.convection.takes_higher_resistance)
        sheet.evaluate(iec.RADIATION)
        self._regimes[cable].append(self.convection.at_cable(sheet, cable.circuit.layout, held))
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
            sheet.evaluate(shared.AIR_TO_WALL, *[shared.REFERENCE_LENGTH] * bool(sheet[iec.V]))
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
        cable.sheet.evaluate(shared.SURFACE)
        cable.sheet.bind(theta_o, iec.theta_s)

    def shared_values(self) -> list[Reference]:
        return [
            self.sheet.ref(each)
            for each in (iec.theta_at, iec.theta_t, *_BALANCE, *[iec.L_0] * bool(self.sheet[iec.V]))
        ]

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

    def _held(self, where: CableState | None, less_favourable: bool) -> bool | None:
        """The regime to keep to, once the passes have shown that they alternate."""
        if sum(a != b for a, b in pairwise(self._regimes[where])) < _MOST_CHANGES:
            return None
        self.sheet.warn(AT_THE_BOUNDARY, kind="flow-at-boundary")
        return less_favourable
