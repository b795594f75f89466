"""The ground as a matrix. The solver does not know whether images or finite elements gave it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from calcreport.engine.arrays import Array
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.site import Site

FIELD = "The ground by finite elements"  # the title of its exhibit


class Responses(ABC):
    """A `place` counts the site's bodies. Their rises are `responses @ heats + offsets`."""

    def __init__(self, site: Site) -> None:
        self.site, self.places, self.bodies = site, site.places, site.bodies
        self.circuit_of = {place: circuit for circuit, own in site.places.items() for place in own}
        self.offsets: Array = np.zeros(len(self.bodies))

    @cached_property
    def responses(self) -> Array:
        """The rise at each body's surface for each W/m of each."""
        count = len(self.bodies)
        found = np.zeros((count, count)) if self.site.is_given else self._computed()
        for place, circuit in self.circuit_of.items():
            if circuit.layout.T4:  # which allows for its own circuit
                found[place, self.places[circuit]] = 0
                found[place, place] = circuit.layout.T4.value
        return found

    @property
    def wants_a_check(self) -> bool:
        """Whether it rests on a formula that is known to be unsafe in some layouts."""
        return False

    def follow(self, heats: Array) -> float:
        """Take the dry zone that the bodies' heats make, and return its area."""
        raise NotImplementedError

    def show_field(self, sheet: Worksheet, heats: Array, when: str) -> None:  # noqa: B027
        """Show the temperatures that the bodies' heats make in the ground, if they are known."""

    def choose_formula(self, circuit: Circuit, sheet: Worksheet) -> None:  # noqa: B027
        """Decide how a circuit's own T_4 is to be found."""

    @abstractmethod
    def describe(self, sheet: Worksheet) -> None:
        """Work what all the responses share."""

    @abstractmethod
    def equal_losses(self, sheet: Worksheet, place: int) -> None:
        """Work the soil's T_4 for one cable of the only circuit, if all have its loss."""

    def show_response(self, sheet: Worksheet, place: int, others: Sequence[int]) -> None:  # noqa: B027
        """Work some entries of a cable's row, which a table has just shown."""

    @abstractmethod
    def _computed(self) -> Array: ...
