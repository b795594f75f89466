"""The currents in parallel conductors and bonded sheaths, from their impedance matrix."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from calcreport.engine.arrays import Array
from calcreport.engine.trace.figures import Point
from calcreport.standards.derived import induction
from calcreport.standards.iec60287.iec60287_1_1_losses import omega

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


@dataclass
class Impedances:
    """Of single-core cables. Those that are `bonded` at both ends are all bonded to each other."""

    angular_frequency: float
    axes: Sequence[Point]
    bonded: Sequence[int]
    sheath_radii: Sequence[float]  # of those
    sheath_resistances: Sequence[float]

    @cached_property
    def coupling(self) -> Phasors:
        """The current in each bonded sheath for each ampere in each conductor."""
        count, own = len(self.bonded), self._to_sheaths[:, list(self.bonded)]
        # The sheaths share one voltage drop, and no current returns through the earth.
        system = np.block(
            [[own + np.diag(self.sheath_resistances), -np.ones((count, 1))], [np.ones(count), 0]]
        )
        driven = np.vstack([-self._to_sheaths, np.zeros(len(self.axes))])
        return np.asarray(np.linalg.solve(system, driven)[:-1] if count else driven[:0])

    def sheath_drops(self, conductors: Phasors, sheaths: Phasors) -> Phasors:
        """The voltage drop along each sheath, in V/m. In a right solution all are the same."""
        everything = conductors.copy()
        everything[list(self.bonded)] += sheaths
        return np.asarray(
            self._to_sheaths @ everything + np.array(self.sheath_resistances) * sheaths
        )

    def shared(
        self, conductors: Phasors, sets: NDArray[np.intp], radii: Array, resistances: Array
    ) -> Phasors:
        """The same totals, shared out so that the conductors of each set have one voltage drop.

        `sets` numbers each conductor's set from 0, and is -1 for one that is in none. It and
        `conductors` may have a row for each of many orders of the same circuits' phases.
        """
        whole = self._reactances(radii) + np.diag(resistances) + self._to_sheaths.T @ self.coupling
        shares = np.atleast_2d(sets)[0] >= 0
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
    def _to_sheaths(self) -> Phasors:
        radii = np.ones(len(self.axes))
        radii[list(self.bonded)] = self.sheath_radii
        return self._reactances(radii)[list(self.bonded)]

    def _reactances(self, radii: Array) -> Phasors:
        places = np.array([complex(*axis) for axis in self.axes])
        distances = np.abs(places[:, None] - places) + np.diag(radii)
        values = {omega: self.angular_frequency, induction.d_ij: distances}
        return np.asarray(1j * induction.REACTANCE.over(values))
