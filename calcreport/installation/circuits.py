"""A circuit with its finished cable, wherever in the case each of its keys was given."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from calcreport.cables.description.keys import Cable, FinishedCable, System, loss_factors_to_derive
from calcreport.cables.model import Paths
from calcreport.engine.errors import KeyPath, Problem
from calcreport.engine.trace.entries import Given
from calcreport.installation.layout_keys import Layout
from calcreport.reading.keys import KeyHolder


@dataclass(frozen=True)
class InstalledCircuit(KeyHolder):
    """Its `layout` has no backfill, since that belongs to the ground.

    Where its keys were typed does not count in a comparison.
    """

    system: System
    cable: FinishedCable
    layout: Layout
    design_current: Given | None
    operating_current: Given | None
    power_factor: Given | None
    typed_cable: Cable = field(compare=False)
    cable_problems: Sequence[Problem] = field(compare=False)  # why the cable could not be finished
    name: str = field(compare=False)
    number: int = field(compare=False)  # from 1 in a list, and 0 under the top-level keys
    paths: Paths = field(compare=False)

    @property
    def title(self) -> str:
        return self.name or (f"Circuit {self.number}" if self.number else "The circuit")

    @property
    def outside_diameter(self) -> float | None:
        """Of the duct if there is one, and otherwise of the cable."""
        return self.layout.duct.outer_diameter.value if self.layout.duct else self.cable.diameter

    @property
    def has_like_circuits(self) -> bool:
        """Whether its layout holds several circuits, which are alike and equally loaded."""
        return self.layout.count > (self.layout.per_circuit if self.cable.cores.value == 1 else 1)

    @property
    def has_phases(self) -> bool:
        """Whether its cables are single cores, each of which keeps one place and one of three phases."""
        return (
            self.cable.cores.value == 1
            and self.layout.per_circuit == 3
            and self.layout.count % 3 == 0
            and not (self.system.is_dc or self.system.transposed)
        )

    @property
    def has_sheath_currents(self) -> bool:
        """Whether its sheaths carry a circulating current that is to be calculated."""
        is_bonded = self.system.bonding == "both-ends"
        return is_bonded and bool(loss_factors_to_derive(self.cable, self.system))

    def placed(self, key: str | KeyPath) -> KeyPath:
        """Where one of its keys stands in the case."""
        first, *rest = key.split(".") if isinstance(key, str) else key or ("layout",)
        if first in ("cable", "system", "layout"):
            return (*getattr(self.paths, str(first)), *rest)
        return (first, *rest)


def coupled_groups(circuits: Sequence[InstalledCircuit]) -> list[list[int]]:
    """By index, the three-phase circuits of each frequency whose fields drive or share a current."""
    frequencies = {n: each.system.frequency for n, each in enumerate(circuits) if each.has_phases}
    groups = (
        [n for n, own in frequencies.items() if own is None or own.value == frequency]
        for frequency in dict.fromkeys(each.value for each in frequencies.values() if each)
    )
    return [
        group
        for group in groups
        if sum(circuits[n].layout.count for n in group) > 3
        and any(
            circuits[n].has_sheath_currents or circuits[n].layout.in_parallel > 1 for n in group
        )
    ]
