"""The currents and voltages of parallel wires that are magnetically coupled.

A wire is a cable's conductor, its sheath, or an earth conductor. Impedances are in Ω/m.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calcreport.engine.arrays import Array
from calcreport.engine.trace.figures import Point
from calcreport.standards.derived import impedance, induction
from calcreport.standards.iec60287.iec60287_1_1_losses import omega, s_1

Phasors = NDArray[np.complex128]
PHASES: Phasors = np.exp(-2j * np.pi / 3 * np.arange(3))  # each lags the one before
LETTERS = "RST"


def in_letters(phases: Sequence[int]) -> str:
    """Such as RST TSR, or RR SS TT where the cables of each phase lie together."""
    letters, size = "".join(LETTERS[phase] for phase in phases), len(phases) // 3
    if size == 1 or any(len(set(letters[k : k + size])) > 1 for k in (0, size, 2 * size)):
        size = 3
    return " ".join(letters[k : k + size] for k in range(0, len(letters), size))


def squared_fields(axes: Sequence[Point], currents: Phasors) -> Array:
    """In proportion to the mean square of the magnetic field that the others cause at each cable."""
    places = np.array([complex(*axis) for axis in axes])
    apart = places[:, None] - places
    per_ampere = np.divide(1, apart, out=np.zeros_like(apart), where=apart != 0)
    return np.asarray(abs(per_ampere.real @ currents) ** 2 + abs(per_ampere.imag @ currents) ** 2)


class Wire(NamedTuple):
    axis: Point
    resistance: float
    radius: float  # its geometric mean radius
    tube_radius: float = 0.0  # of a sheath: its distance from the conductor within it


class EarthReturn(NamedTuple):
    """The earth as one equivalent conductor, by Carson's shortened formula."""

    resistance: float
    depth: float


class Stretch(NamedTuple):
    """A length of route. For each wire, `places` numbers the wire whose place it takes there."""

    length: float
    places: Sequence[int]


def impedance_matrix(
    wires: Sequence[Wire], angular_frequency: float, earth: EarthReturn | None = None
) -> Phasors:
    """The voltage drop along each wire, for an ampere in each."""
    axes, resistances, radii, tubes = zip(*wires, strict=True)
    points = np.array([complex(*axis) for axis in axes])
    distances = np.maximum(np.abs(points[:, None] - points), np.maximum.outer(tubes, tubes))
    np.fill_diagonal(distances, radii)
    if earth is None:
        mutual = 1j * induction.REACTANCE.over(
            {omega: angular_frequency, induction.d_ij: distances}
        )
    else:
        values = {omega: angular_frequency, impedance.D_E: earth.depth, s_1: distances}
        mutual = earth.resistance + 1j * impedance.TO_ADJACENT.over(values)
    return np.asarray(mutual + np.diag(resistances))


@dataclass(frozen=True)
class CoupledWires:
    """The first wires are the `conductors`, which carry the load or the fault current.

    All the others are bonded to each other at both ends of the route. If they are `earthed` there,
    they have no voltage from end to end, and the matrix must include the return through the earth.
    Otherwise they have one voltage drop, and their currents add up to zero.
    """

    matrix: Phasors  # with every wire in its own place
    conductors: int
    earthed: bool = False
    route: Sequence[Stretch] = ()  # needed only where wires change places

    @cached_property
    def coupling(self) -> Phasors:
        """The current in each bonded wire, for an ampere in each conductor."""
        n = self.conductors
        own, induced = self._mean[n:, n:], -self._mean[n:, :n]
        if self.earthed or not len(own):
            return np.asarray(np.linalg.solve(own, induced))
        # The common voltage drop is one more unknown, and the sum of the currents one more equation.
        ones = np.ones((len(own), 1))
        system = np.block([[own, -ones], [ones.T, 0]])
        return np.asarray(np.linalg.solve(system, np.vstack([induced, np.zeros(n)]))[:-1])

    @cached_property
    def of_conductors(self) -> Phasors:
        """The conductors' own matrix, with the bonded wires eliminated (Kron's reduction)."""
        n = self.conductors
        return np.asarray(self._mean[:n, :n] + self._mean[:n, n:] @ self.coupling)

    def currents(self, conductors: Phasors) -> Phasors:
        """The currents of all the wires, from those of the conductors."""
        return np.concatenate([conductors, self.coupling @ conductors])

    def drops(self, currents: Phasors) -> Phasors:
        """The mean voltage drop along each wire, in V/m, for the currents of all."""
        return np.asarray(self._mean @ currents)

    def at_joints(self, currents: Phasors) -> Phasors:
        """The voltage drop along each wire up to the end of each stretch, with a row for each stretch."""
        drops = [each.length * self._within(each) @ currents for each in self.route]
        return np.asarray(np.cumsum(drops, axis=0))

    def shared(self, conductors: Phasors, sets: NDArray[np.intp]) -> Phasors:
        """The same totals, shared out so that the conductors of each set have one voltage drop.

        `sets` numbers each conductor's set from 0, and is -1 for one that is in none. It and
        `conductors` may have a row for each of many orders of the same circuits' phases.
        """
        whole, shares = self.of_conductors, np.atleast_2d(sets)[0] >= 0
        admittances = np.linalg.inv(whole[np.ix_(shares, shares)])
        members = (sets[..., None, shares] == np.arange(sets.max() + 1)[:, None]).astype(complex)
        # The currents with no drop at all, and those for 1 V/m along each set.
        induced = -conductors[..., ~shares] @ (admittances @ whole[np.ix_(shares, ~shares)]).T
        driven = members @ admittances.T
        missing = members @ (conductors[..., shares] - induced)[..., None]
        drops = np.linalg.solve(members @ driven.swapaxes(-1, -2), missing)
        found = conductors.copy()
        found[..., shares] = induced + (drops * driven).sum(axis=-2)
        return found

    @cached_property
    def _mean(self) -> Phasors:
        """The matrix, averaged over the route."""
        if not self.route:
            return self.matrix
        matrices = [self._within(each) for each in self.route]
        return np.asarray(np.average(matrices, 0, weights=[each.length for each in self.route]))

    def _within(self, stretch: Stretch) -> Phasors:
        return self.matrix[np.ix_(stretch.places, stretch.places)]
