"""The heat balance along the route, solved by finite differences.

It shares no sum with the standard's method, so serves as a check on it, and it can also follow
heat along the screen and drying of the soil. Its residuals are the declared equations themselves.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from calcreport.engine.arrays import Array
from calcreport.engine.equation import Equation
from calcreport.engine.errors import CalculationError, ConvergenceError
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.standards import common as q
from calcreport.standards.derived import crossing_extensions as model
from calcreport.standards.iec60287 import iec60287_3_3 as iec

UNKNOWNS = (
    model.conductor,
    model.screen,
    model.outside,
    model.loss,
    model.q,
    model.p,
    model.P,
    model.u,
    model.phi,
    q.I,
)
_NUDGE = 1e-4  # for derivatives; the equations are linear by pieces
_MOST_STEPS = 60


@dataclass
class Temperatures:
    current: float
    conductor: Array  # rises above the ambient
    surface: Array
    residual: float


def governing_equations(
    split: dict[Symbol, Symbol], *, cyclic: bool, dries: bool = False, along_screen: bool = False
) -> list[Equation]:
    """In the order of evaluation, ending with the balances of the conductor and of the screen."""
    equations = [model.CYCLIC_LOSS if cyclic else model.LOSS, model.LEAVING]
    if dries:
        equations += [model.MOIST, model.DRYING]
    else:
        equations.append(model.MOIST.giving(model.outside))
    equations += [model.SCREEN, model.RADIAL, model.CONDUCTOR_BALANCE]
    equations.append(model.SCREEN_BALANCE if along_screen else model.THROUGH_SCREEN)
    return [equation.using(split) for equation in equations]


def solve(sheet: Worksheet, equations: list[Equation], z: Array, heating: Array) -> Temperatures:
    """Newton's method for the rise of the conductor and the heat p at each point, and for I²."""
    from scipy.linalg import solve_banded

    system = _System(sheet, equations, z, heating)
    limit, square = sheet[iec.Delta_theta_max], sheet[model.I_own] ** 2
    state = np.stack(
        [np.full_like(z, limit), np.full_like(z, sheet[q.n] * square * sheet[q.R])], axis=1
    )
    for _ in range(_MOST_STEPS):
        residuals = system.residuals(state, square)
        by_square = system.residuals(state, square + 1) - residuals
        sides = -np.stack([residuals.ravel(), by_square.ravel()], axis=1)
        solved = solve_banded((3, 3), system.jacobian(state, square), sides)
        free, driven = solved[:, 0], solved[:, 1]
        if driven[::2].min() <= 0:
            raise CalculationError("The cable runs away thermally at the crossing")
        change = float(np.min((limit - state[:, 0] - free[::2]) / driven[::2]))
        step = (free + change * driven).reshape(-1, 2)
        state, square = state + step, square + change
        if np.abs(step).max() < 1e-7:
            return system.solution(state, square)
    raise ConvergenceError(f"The finite-difference solution did not settle in {_MOST_STEPS} steps")


class _System:
    def __init__(
        self, sheet: Worksheet, equations: list[Equation], z: Array, heating: Array
    ) -> None:
        self.equations = equations
        self.known: dict[Symbol, Any] = {**sheet.values, model.u: heating}
        gaps = np.diff(z)
        self.widths = (np.append(gaps, 0) + np.insert(gaps, 0, 0)) / 2
        # The weights of a second derivative, with no heat flow through either end.
        self.after = np.append(1 / gaps, 0) / self.widths
        self.before = np.insert(1 / gaps, 0, 0) / self.widths
        self.follows_screen = equations[-1].target is model.screen_curve

    def residuals(self, state: Array, square: float) -> Array:
        curved, wanted = self._terms(state, square)
        after, before = np.roll(curved, -1, axis=0) - curved, np.roll(curved, 1, axis=0) - curved
        return np.asarray(self.after[:, None] * after + self.before[:, None] * before - wanted)

    def jacobian(self, state: Array, square: float) -> Array:
        """In the banded form of `solve_banded`, with the two unknowns of each point adjacent."""
        curved, wanted = self._terms(state, square)
        bands = np.zeros((7, state.size))
        for column in (0, 1):
            nudged = self._terms(state + _NUDGE * np.eye(2)[column], square)
            slopes, pulls = (nudged[0] - curved) / _NUDGE, (nudged[1] - wanted) / _NUDGE
            for row in (0, 1):
                band, slope = 3 + row - column, slopes[:, row]
                bands[band, column::2] = -(self.after + self.before) * slope - pulls[:, row]
                bands[band - 2, column + 2 :: 2] = self.after[:-1] * slope[1:]
                bands[band + 2, column:-2:2] = self.before[1:] * slope[:-1]
        return bands

    def solution(self, state: Array, square: float) -> Temperatures:
        if square <= 0:
            raise CalculationError(
                "There is no permissible current: with no load, the sources already bring the "
                "conductor to its limit"
            )
        values = self._values(state, square)
        generated = model.GENERATED.over(values) @ self.widths
        residual = abs(values[model.P] @ self.widths - generated) / generated
        return Temperatures(math.sqrt(square), state[:, 0], values[model.outside], float(residual))

    def _values(self, state: Array, square: float) -> dict[Symbol, Any]:
        # On the way to finding that there is no solution, I² may be negative.
        resistance = math.copysign(self.known[q.R], square)
        values = self.known | {q.I: math.sqrt(abs(square)), q.R: resistance}
        values |= {model.conductor: state[:, 0], model.p: state[:, 1]}
        for equation in self.equations[:-1]:
            values[equation.target] = equation.over(values)
        return values

    def _terms(self, state: Array, square: float) -> tuple[Array, Array]:
        """The two quantities whose second derivatives are wanted, and what those must be."""
        values = self._values(state, square)
        screen, last = values[model.screen], self.equations[-1].over(values)
        if not self.follows_screen:
            screen, last = np.zeros_like(screen), state[:, 1] - last
        return np.stack([state[:, 0], screen], axis=1), np.stack(
            [values[model.conductor_curve], last], axis=1
        )
