"""The circuits of a case: one under its top-level keys, or any number under `circuits`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, ClassVar

from pydantic import Field

from calcreport.cables.keys import Cable, System
from calcreport.cables.model import Paths
from calcreport.engine.errors import KeyPath
from calcreport.engine.trace import Given
from calcreport.installation.circuit_keys import DESIGN_CURRENT, OPERATING_CURRENT, CircuitKeys
from calcreport.installation.duty import POWER_FACTOR, CurrentOrPower
from calcreport.installation.keys import PlacedLayout
from calcreport.reading.fields import Words
from calcreport.reading.keys import Faults, Keys, rule, rules_of, where_whole
from calcreport.standards import common as q

MOST_CIRCUITS = 120
MOST_CABLES = 360
_WHAT_A_LAYOUT_IS = (
    "For one cable, write layout: {cables: 1}, and for three single cores, layout: {cables: 3, "
    "arrangement: trefoil}. In the ground, add their depth. Or list circuits"
)


@dataclass(frozen=True, eq=False)
class CircuitEntry:
    """One circuit with all its keys, wherever in the case each was given."""

    keys: CircuitKeys
    number: int = 0  # from 1, in a list
    name: str = ""
    paths: Paths = field(default_factory=Paths)
    operating_current: Given | None = None

    @classmethod
    def listed(cls, keys: CircuitKeys, number: int, name: str) -> "CircuitEntry":
        here = ("circuits", number - 1)
        return cls(
            keys, number, name, Paths(*((*here, key) for key in ("cable", "system", "layout")))
        )

    @property
    def title(self) -> str:
        return self.name or (f"Circuit {self.number}" if self.number else "The circuit")

    def placed(self, key: str | KeyPath) -> KeyPath:
        """Where one of its keys stands in the case."""
        first, *rest = key.split(".") if isinstance(key, str) else key or ("layout",)
        if first in ("cable", "system", "layout"):
            return (*getattr(self.paths, str(first)), *rest)
        return (first, *rest)


class ListedCircuit(Keys):
    name: Annotated[str, Words("Name", 100)] = ""
    system: Annotated[System | None, Field(description="The case's own if left out")] = None
    cable: Annotated[Cable | None, Field(description="The case's own if left out")] = None
    layout: PlacedLayout
    design_current: Annotated[Given | None, DESIGN_CURRENT] = None
    operating_current: Annotated[
        Given | None,
        CurrentOrPower(q.I_op, "Its load. A circuit with none is rated", at_least=0),
    ] = None
    power_factor: Annotated[Given | None, POWER_FACTOR] = None


class CircuitList(Keys):
    """A top-level `system` or `cable` serves each listed circuit that gives none."""

    system: System = Field(default_factory=System)
    cable: Cable | None = None
    layout: PlacedLayout | None = None
    design_current: Annotated[Given | None, DESIGN_CURRENT] = None
    operating_current: Annotated[Given | None, OPERATING_CURRENT] = None
    power_factor: Annotated[Given | None, POWER_FACTOR] = None
    circuits: Annotated[
        list[ListedCircuit] | None, Field(min_length=1, max_length=MOST_CIRCUITS)
    ] = None

    _OF_ONE_CIRCUIT: ClassVar = ("layout", "design_current", "operating_current")

    @cached_property
    def entries(self) -> list[CircuitEntry]:
        """While the case is being judged, this leaves out any circuit that is already at fault."""
        found: list[CircuitEntry] = []
        for number in range(1, len(self.circuits) + 1) if self.circuits else [0]:
            with where_whole():
                found += self._entry(number)
        return found

    def each_circuit(self, judge: Callable[[CircuitKeys], Faults]) -> Faults:
        """For a rule: the faults of every circuit, each at its own place."""
        for entry in self.entries:
            with where_whole():
                yield from ((entry.placed(key), message) for key, message in judge(entry.keys))

    @rule
    def _has_one_form(self) -> Faults:
        if self.circuits is None:
            yield from self.needs("cable", why="Or list circuits")
            yield from self.needs("layout", why=_WHAT_A_LAYOUT_IS)
            return
        yield from self.refuses(*self._OF_ONE_CIRCUIT, why="with circuits, each gives its own")
        for n, circuit in enumerate(self.circuits):
            if circuit.cable is None and self.cable is None:
                yield ("circuits", n, "cable"), "this key is missing. Give it here, or once for all"

    @rule
    def _each_circuit_holds(self) -> Faults:
        for judge in rules_of(CircuitKeys):
            yield from self.each_circuit(judge)
        loads = {id(entry.keys): entry.operating_current for entry in self.entries}
        yield from self.each_circuit(lambda keys: keys.power_faults(loads[id(keys)]))

    @rule
    def _can_be_told_apart(self) -> Faults:
        titles = [entry.title for entry in self.entries]
        for n, entry in enumerate(self.entries):
            if entry.title in titles[:n]:
                yield (
                    ("circuits", entry.number - 1, "name"),
                    f"two circuits are named '{entry.title}'",
                )
        if (count := sum(entry.keys.layout.count for entry in self.entries)) > MOST_CABLES:
            yield "circuits", f"a case may have at most {MOST_CABLES} cables, but this has {count}"

    def _entry(self, number: int) -> Iterator[CircuitEntry]:
        own = self.circuits[number - 1] if self.circuits else self
        cable = self.cable if own.cable is None else own.cable
        system = self.system if own.system is None else own.system
        if cable is None or own.layout is None:
            return
        keys = CircuitKeys.model_construct(
            system=system,
            cable=cable,
            layout=own.layout,
            design_current=own.design_current,
            power_factor=own.power_factor or self.power_factor,
        )
        here: KeyPath = ("circuits", number - 1) if number else ()
        paths = Paths(
            ("cable",) if own.cable is None else (*here, "cable"),
            ("system",) if own.system is None else (*here, "system"),
            (*here, "layout"),
        )
        name = own.name if isinstance(own, ListedCircuit) else ""
        yield CircuitEntry(keys, number, name, paths, own.operating_current)
