"""One circuit's conductors, sheaths and earth conductor as coupled wires over a conducting earth.

`Impedances` serves a rating, where no current returns through the earth. Here it may.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from calcreport.solvers.impedance.impedances import Phasors

_IN_PLACE = (0, 1, 2)
TURNS = {"lagging": 1, "leading": -1}  # by the phase to which a sheath run passes at a joint


class Stretch(NamedTuple):
    """A length of route, with the place in the formation of each conductor and each sheath run."""

    length: float
    conductors: Sequence[int] = _IN_PLACE
    sheaths: Sequence[int] = _IN_PLACE


def cross_bonded(lengths: Sequence[float], *, transposed: bool, turn: int) -> list[Stretch]:
    """The sheaths change places at each joint or, if the cables are `transposed`, the conductors."""

    def moved(by: int) -> list[int]:
        return [(place + by) % 3 for place in _IN_PLACE]

    return [
        Stretch(length, conductors=moved(-turn * n))
        if transposed
        else Stretch(length, sheaths=moved(turn * n))
        for n, length in enumerate(lengths)
    ]


@dataclass(frozen=True)
class EarthConductor:
    own: complex
    to_cables: Sequence[complex]  # by place


@dataclass(frozen=True)
class CoupledWires:
    """In Ω/m. The wires are the three conductors, the three sheaths, then any earth conductor."""

    between: Phasors  # by place; on the diagonal, a conductor with its own sheath
    conductor: complex  # with itself
    sheath: complex
    earth_conductor: EarthConductor | None = None

    def matrix(self, stretch: Stretch) -> Phasors:
        places = [*stretch.conductors, *stretch.sheaths]
        found = self.between[np.ix_(places, places)]
        np.fill_diagonal(found, [self.conductor] * 3 + [self.sheath] * 3)
        if (earth := self.earth_conductor) is None:
            return found
        mutual = np.array(earth.to_cables)[places]
        return np.block([[found, mutual[:, None]], [mutual, np.array(earth.own)]])

    def coupling(self, route: Sequence[Stretch]) -> Phasors:
        """The current in each wire that is earthed at both ends, for each ampere in a conductor."""
        mean = self._mean(route)
        return np.asarray(-np.linalg.solve(mean[3:, 3:], mean[3:, :3]), dtype=complex)

    def of_phases(self, route: Sequence[Stretch]) -> Phasors:
        """The conductors' matrix, with the currents in the other wires allowed for."""
        mean = self._mean(route)
        return np.asarray(mean[:3, :3] + mean[:3, 3:] @ self.coupling(route))

    def at_joints(self, route: Sequence[Stretch], currents: Phasors) -> Phasors:
        """The voltage of each sheath run at the end of each stretch, for the currents of all."""
        drops = [each.length * (self.matrix(each) @ currents)[3:6] for each in route]
        return np.asarray(np.cumsum(drops, axis=0))

    def _mean(self, route: Sequence[Stretch]) -> Phasors:
        matrices, lengths = list(map(self.matrix, route)), [each.length for each in route]
        return np.asarray(np.average(matrices, axis=0, weights=lengths))
