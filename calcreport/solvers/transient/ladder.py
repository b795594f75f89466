"""A ladder of thin rings, from a conductor out into the ground, and its response to a step of heat."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calcreport.engine.arrays import Array
from calcreport.standards.derived import history
from calcreport.standards.iec60287.iec60287_2_1 import rho

_RATIO = float(history.RING_RATIO)
_FEWEST_RINGS = 4  # of a layer
_LEAST_CAPACITY = 1.0  # J/(K·m), which the solution needs at every node
_QUICKEST = 1e-6  # s; rounding can make a quicker mode's time negative


@dataclass(frozen=True)
class Shell:
    """A layer round the conductor. A metal has no resistance, and air has no capacity."""

    title: str
    resistance: float = 0.0
    capacity: float = 0.0
    ratio: float = _RATIO  # of its outer diameter to its inner one


@dataclass(frozen=True)
class Surroundings:
    """The ground from a `radius` out to a `reach`, with a backfill as far as `near_radius`."""

    radius: float
    reach: float
    resistivity: float
    capacity: float  # of a cubic metre
    near_resistivity: float
    near_radius: float
    sharers: int = 1  # cables in one duct, each of which has its share of the ground

    @property
    def radii(self) -> Array:
        count = math.ceil(math.log(self.reach / self.radius, _RATIO))
        return self.radius * _RATIO ** np.arange(count + 1.0)


class Ladder:
    """Its last node, far out in the ground, is held at zero.

    A place is a vector over the modes. The rise at `a` for 1 W/m at `b` is the sum of
    `a * b * (1 - exp(-t / time_constants))`.
    """

    def __init__(self, shells: Sequence[Shell], ground: Surroundings) -> None:
        self.ground = ground
        self._resistances, self._capacities = list[float](), [0.0]
        self._outside: list[int] = []
        for shell in shells:
            self._add_shell(shell)
            self._outside.append(len(self._resistances))
        self._add_ground(ground)
        self.time_constants, self._places = self._modes()

    def outside(self, shell: int) -> Array:
        """The place at the outer face of a shell."""
        return np.asarray(self._places[self._outside[shell]])

    def at_radius(self, radius: float) -> Array:
        """A place in the ground."""
        rings = math.log(max(radius / self.ground.radius, 1.0), _RATIO)
        node, share = self._outside[-1] + int(rings), rings % 1
        return np.asarray((1 - share) * self._places[node] + share * self._places[node + 1])

    def _add_shell(self, shell: Shell) -> None:
        if not shell.resistance:
            self._capacities[-1] += shell.capacity
            return
        ratio = max(shell.ratio, 1.001)
        count = max(math.ceil(math.log(ratio, _RATIO)), _FEWEST_RINGS) if shell.capacity else 1
        areas = np.diff(ratio ** (2 * np.arange(count + 1) / count))
        resistances = np.full(count, shell.resistance / count)
        self._add_rings(resistances, shell.capacity * areas / areas.sum(), ratio ** (1 / count))

    def _add_ground(self, ground: Surroundings) -> None:
        radii = ground.radii
        inner, outer = radii[:-1], radii[1:]
        edge = np.clip(ground.near_radius, inner, outer)
        near = history.RING.over({rho: ground.near_resistivity, history.g: edge / inner})
        far = history.RING.over({rho: ground.resistivity, history.g: outer / edge})
        capacities = ground.capacity * np.pi * np.diff(radii**2)
        self._add_rings((near + far) * ground.sharers, capacities / ground.sharers, _RATIO)

    def _add_rings(self, resistances: Array, capacities: Array, ratio: float) -> None:
        share = history.INNER_SHARE.value({history.g: ratio})
        self._resistances += resistances.tolist()
        for capacity in capacities.tolist():
            self._capacities[-1] += share * capacity
            self._capacities.append((1 - share) * capacity)

    def _modes(self) -> tuple[Array, Array]:
        """From the resistances and not the conductances, so that the slow modes are the exact ones."""
        remaining = np.cumsum(self._resistances[::-1])[::-1]
        roots = np.sqrt(np.maximum(self._capacities[:-1], _LEAST_CAPACITY))
        times, vectors = np.linalg.eigh(
            np.minimum.outer(remaining, remaining) * np.outer(roots, roots)
        )
        times = np.maximum(times, _QUICKEST)
        return times, vectors * np.sqrt(times) / roots[:, None]


@dataclass(frozen=True)
class StepResponse:
    """Rises after a step of 1 W/m, as sums over a ladder's modes, which are the last axis."""

    amplitudes: Array
    time_constants: Array

    @property
    def final(self) -> Array:
        return np.asarray(self.amplitudes.sum(axis=-1))

    def at(self, times: Array) -> Array:
        """With the times as the last axis."""
        return np.asarray(self.amplitudes @ -np.expm1(-times / self.time_constants[:, None]))

    def __getitem__(self, index: int | tuple[int, ...]) -> "StepResponse":
        return StepResponse(self.amplitudes[index], self.time_constants)
