"""What the steady solver needs to know of the world outside the cables."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Self

from typing_extensions import TypeVar

from calcreport.engine.arrays import Array
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.solvers.cable_state import CableState
from calcreport.solvers.circuit import Circuit
from calcreport.standards.iec60287.iec60287_2_1 import T_4

Cables = Sequence[CableState]


class Medium(ABC):
    """From `open_pass` to `end_pass`, each pass of the solver calls these in the order given here."""

    pass_title = "Loss factors"  # over what a pass first works for each cable
    external = T_4  # the thermal resistance outside a cable
    has_rating_equation = True
    works_forwards = False  # whether to work the conductor's temperature even after that equation
    lets_resistance_follow = True  # whether R is that at the conductor's own temperature
    limit_title = ""  # of a limit of its own, which `response` then gives last

    @abstractmethod
    def describe(self) -> None:
        """Take the inputs, and work all that does not depend on the load. This is called once."""

    def for_state(self, sheet: Worksheet) -> Self:
        """The medium of one state, whose own scope is `sheet`.

        A medium that finds values for all the cables together returns a copy, which keeps them in
        that scope. One state then never changes another.
        """
        return self

    def estimates(self, cables: Cables) -> dict[Reference, float]:
        """First estimates of whatever its resistances depend on."""
        return {}

    def open_pass(self, cables: Cables) -> None:  # noqa: B027
        """Work what all the cables' resistances share."""

    def resistances(self, cable: CableState, cables: Cables) -> None:  # noqa: B027
        """Work one cable's resistances from the estimates."""

    @abstractmethod
    def response(self, cables: Cables) -> Callable[[Array], Array]:
        """The temperature of each cable's outermost surface, as a function of all their losses."""

    def rating(self, sheet: Worksheet, circuit: Circuit) -> float:
        """Work the current that brings one cable to its limit, by the standard's equation."""
        raise NotImplementedError

    def take_losses(self, cables: Cables) -> None:  # noqa: B027
        """Work what follows from all the losses together."""

    @abstractmethod
    def outermost(self, cable: CableState, cables: Cables) -> None:
        """Work θ_o."""

    def close_pass(self, cable: CableState) -> None:  # noqa: B027
        """Work new estimates from the cable's surface temperature."""

    def end_pass(self) -> None:  # noqa: B027
        """Work new estimates of what all the cables share."""

    def columns(self, cables: Cables) -> list[Symbol]:
        """What a table of the cables' temperatures shows of their surroundings."""
        return []


AnyMedium = TypeVar("AnyMedium", bound=Medium, default=Medium, covariant=True)
