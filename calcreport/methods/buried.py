"""Any list of circuits in the ground: its rules, and how it is put on a worksheet."""

from typing import Annotated

from pydantic import Field

from calcreport.engine.worksheet import Worksheet
from calcreport.installation.backfill import Bank
from calcreport.installation.bodies import bodies_of, bores_of, collision_faults
from calcreport.installation.circuit import Circuit
from calcreport.installation.circuit_keys import CircuitKeys
from calcreport.installation.circuit_list import CircuitList
from calcreport.installation.ground import Ground, give_soil
from calcreport.installation.induction import Induction, coupled_groups
from calcreport.installation.keys import SharedBackfill
from calcreport.installation.medium_keys import GroundOptions, ParallelSource, Soil
from calcreport.installation.site import Site
from calcreport.reading.keys import Faults


class BuriedCircuits(CircuitList):
    soil: Soil | None = None
    sources: Annotated[list[ParallelSource], Field(default_factory=list, max_length=100)]
    backfill: SharedBackfill | None = None
    options: GroundOptions = Field(default_factory=GroundOptions)

    @property
    def has_neighbours(self) -> bool:
        return len(self.entries) + len(self.sources) > 1

    @property
    def bank(self) -> Bank | None:
        first = self.entries[0]
        return Bank.of(self.backfill, first.keys.layout, first.paths.layout)

    def ground_faults(self) -> Faults:
        faults = list(self.each_circuit(self._burial_faults))
        yield from faults
        if self.backfill and self.backfill.depth is None and len(self.entries) > 1:
            yield from self.needs("backfill.depth", why="The circuits may lie at several depths")
        elif not faults and (self.has_neighbours or self.backfill) and self.entries:
            bodies = bodies_of(self.entries, self.sources)
            yield from collision_faults([*bores_of(self.entries), *bodies])
            if bank := self.bank:
                count = len(bodies) - len(self.sources)
                yield from bank.faults(bodies[:count], bodies[count:])

    def _burial_faults(self, keys: CircuitKeys) -> Faults:
        layout = keys.layout
        is_placed = bool(
            self.has_neighbours or self.backfill or layout.phases or layout.in_parallel > 1
        )
        yield from keys.burial_faults(placed=is_placed)
        if self.backfill or len(self.entries) > 1:
            yield from keys.refuses("layout.backfill", why="give one backfill, at the top level")
        elif is_placed and layout.backfill:
            yield from keys.needs("layout.backfill.width", "layout.backfill.height")


def bury(
    sheet: Worksheet, case: BuriedCircuits, circuits: list[Circuit]
) -> tuple[Site, Ground, list[Induction]]:
    """Take the inputs, and work all that does not depend on the load."""
    assert case.soil
    groups, layout = coupled_groups(circuits), circuits[0].layout
    site = Site(sheet, circuits, case.sources)
    ground = Ground(site, case.soil, case.options, case.backfill, finds_dry_zone=True)
    asks_for_coupling = groups and (case.circuits or layout.phases or layout.in_parallel > 1)
    site.is_alike = not (case.has_neighbours or asks_for_coupling or ground.has_dry_zone)
    coupled = groups if case.has_neighbours or asks_for_coupling else []
    give_soil(sheet, case.soil)
    for circuit in circuits:
        is_coupled = any(circuit in group for group in coupled)
        circuit.describe(buried=True, is_coupled=is_coupled)
    ground.describe()
    induction = [Induction(site, group) for group in coupled]
    for each in induction:
        each.describe()
    return site, ground, induction
