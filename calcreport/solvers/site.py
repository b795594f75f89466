"""Circuits and sources together: the bodies, their phases, and which cables are worked."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from calcreport.cables.model import Position
from calcreport.engine.arrays import Array
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation import formation
from calcreport.installation.bodies import Body, bodies_of
from calcreport.installation.source_keys import HeatSource
from calcreport.solvers.cable_state import CableState
from calcreport.solvers.circuit import Circuit

POSITIONS = (Position.MIDDLE, Position.LAGGING, Position.LEADING)


def positions_in(threes: NDArray[np.intp]) -> NDArray[np.intp]:
    """From the phases of three cables in a row, the index of each in `POSITIONS`.

    Three that are not of three phases all count as the middle one, which has the highest eddy loss.
    """
    behind_middle = (threes - threes[..., 1:2]) % 3
    is_circuit = behind_middle[..., :1] * behind_middle[..., 2:] == 2
    return np.where(is_circuit, behind_middle, 0)


class Site:
    """With `is_alike`, every cable of the only circuit takes the losses of the hottest.

    That is the standard's own treatment of one circuit, and of like circuits side by side. The
    cables of a flat circuit may still differ by their phase.
    """

    def __init__(
        self,
        sheet: Worksheet,
        circuits: Sequence[Circuit],
        sources: Sequence[HeatSource] = (),
        *,
        is_alike: bool = True,
        is_buried: bool = True,
    ) -> None:
        self.sheet, self.circuits, self.sources, self.is_alike = sheet, circuits, sources, is_alike
        self.is_buried = is_buried
        self.places: dict[Circuit, range] = {}
        for circuit in circuits:
            first = sum(map(len, self.places.values()))
            self.places[circuit] = range(first, first + circuit.layout.count)
        self.rises: Array | None = None  # for equal losses, where images would not tell

    @cached_property
    def bodies(self) -> list[Body]:
        return bodies_of([circuit.installed for circuit in self.circuits], self.sources)

    @property
    def cables(self) -> list[Body]:
        return self.bodies[: len(self.bodies) - len(self.sources)]

    @property
    def is_placed(self) -> bool:
        """Whether the case says where every cable lies, as it need not beside a given T4."""
        return all(
            (each.layout.depth if self.is_buried else each.is_arranged)
            and (each.layout.count == 1 or each.layout.cable_spacing or each.diameter)
            for each in self.circuits
        )

    @property
    def is_given(self) -> bool:
        """Whether a given T4 is all that there is to know of the ground."""
        return len(self.circuits) + len(self.sources) == 1 and bool(self.circuits[0].layout.T4)

    @property
    def has_equal_losses(self) -> bool:
        return self.is_alike and not self.circuits[0].model.cables_differ

    @cached_property
    def most_heated(self) -> int:
        return self._most_heated(range(len(self.cables)))

    @cached_property
    def hottest_three(self) -> range:
        middle = self._most_heated(range(1, len(self.cables), 3))
        return range(middle - 1, middle + 2)

    def phase_of(self, circuit: Circuit, place: int) -> int:
        """From 0 for the leading phase. If none is known, the lagging one is on the hotter side."""
        index = place - self.places[circuit].start
        if circuit.layout.phases:
            return circuit.layout.phases[index]
        if not self.is_alike:
            return index % 3  # until `worst_order` has given it one
        first = self.hottest_three.start
        is_left = self._most_heated(range(first, first + 3, 2)) == first
        return 2 - index % 3 if is_left else index % 3

    def cable_states(self, circuit: Circuit, duty: Worksheet) -> Iterator[CableState]:
        """The cables of a circuit to work, each in a scope under the one that holds its current."""
        own = self.places[circuit]
        if self.has_equal_losses:
            yield CableState(circuit, duty, self.most_heated, own, None, circuit.installed.title)
            return
        for place in self.hottest_three if self.is_alike else own:
            position = self._position(circuit, place)
            if self.is_alike and position:
                label, title, like = (
                    circuit.label + position.value,
                    position.title,
                    own[place % 3 :: 3],
                )
            else:
                label, like = self.bodies[place].label, range(place, place + 1)
                title = f"Cable {label}"
            yield CableState(circuit, duty.scope(place, label, title), place, like, position, title)

    def _position(self, circuit: Circuit, place: int) -> Position | None:
        if not circuit.model.cables_differ:
            return None
        first = place - (place - self.places[circuit].start) % 3
        three = np.array([self.phase_of(circuit, k) for k in range(first, first + 3)])
        return POSITIONS[int(positions_in(three)[place - first])]

    def _most_heated(self, among: range) -> int:
        layout = self.circuits[0].layout
        if self.rises is not None:
            return max(among, key=np.round(self.rises, 3).__getitem__)
        if layout.depth is None or (
            layout.count > 1 and not (layout.spacing or self.circuits[0].diameter)
        ):
            return among[0]  # the cables have no places, and need none
        return formation.most_heated([body.axis for body in self.bodies], among)
