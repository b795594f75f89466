"""Estimates of the permissible currents for thousands of orders of the phases at once.

The currents of each order come from the impedance matrix, so parallel cables have their true
shares. The resistances are held at those of one settled state. The estimates only pick the orders
that are worth calculating in full, and no note prints them.
"""

from dataclasses import dataclass, replace

import numpy as np

from calcreport.cables.model import Position
from calcreport.engine.arrays import Array
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.solvers.cable_state import CableState
from calcreport.solvers.impedance.phase_orders import Orders
from calcreport.solvers.site import POSITIONS, positions_in
from calcreport.solvers.steady import SteadyState
from calcreport.standards import common as q
from calcreport.standards.derived import induction
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287.iec60287_1_1_losses import R_s
from calcreport.standards.iec60287.iec60287_2_1 import W

_ROUNDS = 12  # in which several rated circuits come to their limits together
_TINY = 1e-12


@dataclass(frozen=True)
class Heating:
    """A linear model of the conductors' temperatures. `headroom` is the rise that the load may cause."""

    by_conductor: Array  # the rise within a cable for each W/m of its conductor's loss
    by_metal: Array  # and for each W/m in its sheath and armour
    by_ground: Array  # the rise at each cable for each W/m of each
    headroom: Array

    def rises(self, conductor: Array, metal: Array) -> Array:
        inside = conductor * self.by_conductor + metal * self.by_metal
        return np.asarray(inside + (conductor + metal) @ self.by_ground.T)

    def shorter_terms(self) -> list["Heating"]:
        """The same for days, hours and minutes, in which the heat has spread less and less far."""
        own = np.diag(np.diag(self.by_ground))
        return [
            replace(self, by_ground=(own + self.by_ground) / 4),
            replace(self, by_ground=own / 4),
            replace(self, by_ground=0 * own, by_metal=0 * self.by_metal),
        ]


class OrderEstimates:
    """From a settled state in which every cable is worked."""

    def __init__(self, state: SteadyState) -> None:
        self.state, cables, circuits = state, state.cables, state.site.circuits
        self._owners = np.array([circuits.index(cable.circuit) for cable in cables])
        self._firsts = [state.site.places[each].start for each in circuits]
        self._currents = np.array([state.duties[each][q.I] for each in circuits])
        self._is_rated = np.array([each in state.rated for each in circuits])
        self._resistances = np.array([cable.sheet[q.n] * cable.sheet[q.R] for cable in cables])
        self._loss_factors = np.array([[_loss_factor(c, p) for p in POSITIONS] for c in cables])
        self._threes = np.array(
            [
                state.site.places[each][start : start + 3]
                for each in circuits
                if each.model.cables_differ
                for start in range(0, each.layout.count, 3)
            ],
            dtype=int,
        ).reshape(-1, 3)
        self._networks = [each.network(self._sheets(each.places)) for each in state.induction]
        self.heating = self._steady_heating()

    def log_currents(self, orders: Orders, heating: Heating) -> Array:
        """The logarithm of each rated circuit's rating, or else of the scale factor, for each order."""
        squares = self._squares(*self._losses(orders), heating)
        if not self._is_rated.any():
            return np.asarray(np.log(squares[:, :1]) / 2)
        rated = self._is_rated
        return np.asarray(np.log(squares[:, rated]) / 2 + np.log(self._currents[rated]))

    def hottest_sheath(self, orders: Orders) -> Array:
        """Its temperature less the conductor's limit, at each order's own rating."""
        heating, (conductor, metal) = self.heating, self._losses(orders)
        squares = self._squares(conductor, metal, heating)[:, self._owners]
        outwards = replace(heating, by_conductor=heating.by_metal)
        rises = outwards.rises(squares * conductor, squares * metal)
        return np.asarray((rises - heating.headroom).max(axis=1))

    def _squares(self, conductor: Array, metal: Array, heating: Heating) -> Array:
        """The square of each circuit's permissible current, over that of the settled state."""
        varies = self._is_rated if self._is_rated.any() else ~self._is_rated
        held = ~varies[self._owners]
        left = np.maximum(heating.headroom - heating.rises(conductor * held, metal * held), _TINY)
        squares = np.tile(varies.astype(float), (len(conductor), 1))

        def allowed() -> Array:
            scale = squares[:, self._owners]
            rises = np.maximum(heating.rises(conductor * scale, metal * scale), _TINY)
            return np.minimum.reduceat(left / rises, self._firsts, axis=1)

        for _ in range(_ROUNDS if self._is_rated.sum() > 1 else 0):
            squares *= allowed()
        return np.where(varies, np.maximum(squares * allowed().min(axis=1)[:, None], _TINY), 1.0)

    def _losses(self, orders: Orders) -> tuple[Array, Array]:
        """In the conductors and in the metal layers of each cable, at the settled state's currents."""
        totals = self._currents[self._owners]
        squares, induced = np.tile(totals**2, (len(orders), 1)), np.zeros(orders.shape)
        for group, network in zip(self.state.induction, self._networks, strict=True):
            places, sheets = np.array(group.places), self._sheets(group.places)
            conductors = group.conductors(network, totals[places], orders[:, places])
            squares[:, places] = np.abs(conductors) ** 2
            sheaths = np.abs(conductors @ network.coupling.T) ** 2
            induced[:, places[group.bonded]] = sheaths * [sheets[n][R_s] for n in group.bonded]
        positions = np.zeros_like(orders)
        positions[:, self._threes] = positions_in(orders[:, self._threes])
        conductor = squares * self._resistances
        return conductor, induced + conductor * self._loss_factors[range(len(totals)), positions]

    def _sheets(self, places: list[int]) -> list[Worksheet]:
        return [self.state.cables[place].sheet for place in places]

    def _steady_heating(self) -> Heating:
        cables = self.state.cables
        response = self.state.medium.response(cables)
        heats = np.array([cable.sheet[W] for cable in cables])
        surfaces = response(heats)
        by_ground = np.array([response(heats + one) - surfaces for one in np.eye(len(cables))]).T
        dielectric, idle = np.array([_inside(cable, 0.0, 0.0) for cable in cables]).T
        by_conductor = np.array([_inside(cable, 1.0, 0.0)[1] for cable in cables]) - idle
        by_both = np.array([_inside(cable, 1.0, 1.0)[1] for cable in cables]) - idle
        headroom = -(surfaces + by_ground @ (dielectric - heats) + idle)
        return Heating(by_conductor, by_both - by_conductor, by_ground, headroom)


def _inside(cable: CableState, heat: float, factor: float) -> tuple[float, float]:
    """A cable's loss, and its conductor's excess over its limit if its outermost surface were at
    0 °C, for a `heat` in its conductors and a loss `factor`."""
    values = {q.W_c: heat / cable.sheet[q.n], q.lambda_1: factor, q.lambda_2: 0.0}
    trial = cable.sheet.trial(values | {steady.theta_o: 0.0})
    theta = trial.evaluate(steady.TOTAL_LOSS, steady.CONDUCTOR.using(cable.circuit.split))
    return trial[W], theta - trial[q.theta_max]


def _loss_factor(cable: CableState, position: Position) -> float:
    """Without the sheath current that the impedance matrix gives."""
    model, trial = cable.circuit.model, cable.sheet.trial({induction.I_s: 0.0, q.I: 1.0})
    model.warm_metals(trial)
    model.loss_factors(trial, position if model.cables_differ else None)
    return trial[q.lambda_1] + trial[q.lambda_2]
