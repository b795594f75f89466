"""The keys that describe an installation, as they are typed. Every cable method's case has them all."""

from collections.abc import Collection, Iterator
from functools import cached_property
from typing import Annotated, ClassVar

from pydantic import Field

from calcreport.cables.description.completion import finished
from calcreport.cables.description.keys import Cable, System
from calcreport.cables.model import Paths
from calcreport.case import circuit_rules
from calcreport.case.coverage import Coverage
from calcreport.case.features import Feature
from calcreport.case.medium_rules import medium_problems
from calcreport.engine.errors import KeyPath
from calcreport.engine.trace.entries import Given
from calcreport.installation.backfill import Bank
from calcreport.installation.circuits import InstalledCircuit
from calcreport.installation.duty import POWER_FACTOR, CurrentOrPower
from calcreport.installation.layout_keys import Layout, SharedBackfill
from calcreport.installation.medium_keys import Air, GroundOptions, Soil
from calcreport.installation.model import InGround, Installation, InTunnel
from calcreport.installation.source_keys import ANGLE, HeatSource
from calcreport.installation.tunnel_keys import Tunnel
from calcreport.reading.common.case import Case
from calcreport.reading.keys import Keys, Problems, rule, where_whole
from calcreport.reading.values.fields import Words
from calcreport.standards import common as q

MOST_CIRCUITS = 120
MOST_CABLES = 360
MOST_SOURCES = 100
_WHAT_A_LAYOUT_IS = (
    "For one cable, write layout: {cables: 1}, and for three single cores, layout: {cables: 3, "
    "arrangement: trefoil}. In the ground, add their depth. Or list circuits"
)
DESIGN_CURRENT = CurrentOrPower(q.I_design, "Current or power to check the rating against", above=0)
OPERATING_CURRENT = CurrentOrPower(
    q.I_op, "Current or power at which to find the temperatures", above=0
)


class CircuitKeys(Keys):
    name: Annotated[str, Words("Name", 100)] = ""
    system: Annotated[System | None, Field(description="The case's own if left out")] = None
    cable: Annotated[Cable | None, Field(description="The case's own if left out")] = None
    layout: Layout
    design_current: Annotated[Given | None, DESIGN_CURRENT] = None
    operating_current: Annotated[
        Given | None,
        CurrentOrPower(q.I_op, "Its load. A circuit with none is rated", at_least=0),
    ] = None
    power_factor: Annotated[Given | None, POWER_FACTOR] = None


class InstallationKeys(Case):
    """A top-level `system` or `cable` serves each listed circuit that gives none."""

    coverage: ClassVar[Coverage]
    sources_cross: ClassVar[bool] = False  # whether a source that has no angle crosses the route
    circuits_cross: ClassVar[bool] = False  # the same for listed circuits

    system: System = Field(default_factory=System)
    cable: Cable | None = None
    layout: Layout | None = None
    design_current: Annotated[Given | None, DESIGN_CURRENT] = None
    operating_current: Annotated[Given | None, OPERATING_CURRENT] = None
    power_factor: Annotated[Given | None, POWER_FACTOR] = None
    circuits: Annotated[list[CircuitKeys] | None, Field(min_length=1, max_length=MOST_CIRCUITS)] = (
        None
    )
    angle: Annotated[Given | None, ANGLE] = None
    tunnel: Tunnel | None = None
    soil: Soil | None = None
    air: Air | None = None
    sources: Annotated[list[HeatSource], Field(default_factory=list, max_length=MOST_SOURCES)]
    backfill: SharedBackfill | None = None
    options: GroundOptions = Field(default_factory=GroundOptions)

    @classmethod
    def unused_keys(cls) -> Collection[str]:
        keys = {*cls.coverage.unused_keys, *cls.coverage.unused_details}
        return keys | {f"circuits.{key}" for key in keys if key.startswith("layout.")}

    # What a method may override

    @property
    def is_rated(self) -> bool:
        """Whether the method finds the cables' temperatures, and so needs all that a rating needs."""
        return self.coverage.needs_medium

    @property
    def needs_places(self) -> bool:
        """Whether the method must know where buried cables lie, even beside a given T4."""
        return False

    def why_not(self, feature: Feature) -> str:
        """For a feature with a limit in `coverage`: why this case is beyond that limit, if it is."""
        return ""

    # Resolving

    @cached_property
    def installed_circuits(self) -> tuple[InstalledCircuit, ...]:
        """While the case is being validated, this leaves out any circuit that cannot be read."""
        found: list[InstalledCircuit] = []
        for number in range(1, len(self.circuits) + 1) if self.circuits else [0]:
            with where_whole():
                found += self._installed(number)
        return tuple(found)

    @cached_property
    def installation(self) -> Installation:
        circuits = self.installed_circuits
        do_sources_cross = self.sources_cross or any(each.crosses for each in self.sources)
        alongside = () if do_sources_cross else tuple(self.sources)
        has_order = any(each.layout.phases or each.layout.in_parallel > 1 for each in circuits)
        has_several = len(circuits) > 1 or any(each.layout.count > 3 for each in circuits)
        # Like circuits in a plain `layout` keep the standard's formulas, which take each alone.
        couples = bool(alongside or (has_several and (self.circuits or has_order)))
        return Installation(
            circuits=circuits,
            medium=self._medium(),
            sources=alongside,
            crossing_sources=tuple(self.sources) if do_sources_cross else (),
            circuits_cross=self.circuits_cross or self.angle is not None,
            couples_circuits=couples and not self.circuits_cross,
            options=self.options,
        )

    def _installed(self, number: int) -> Iterator[InstalledCircuit]:
        own = self.circuits[number - 1] if self.circuits else self
        typed = self.cable if own.cable is None else own.cable
        system = self.system if own.system is None else own.system
        if typed is None or (own.layout is None and self.is_rated):
            return
        here: KeyPath = ("circuits", number - 1) if number else ()
        cable, problems = finished(typed, system)
        yield InstalledCircuit(
            system=system,
            cable=cable,
            layout=Layout()
            if own.layout is None
            else own.layout.model_copy(update={"backfill": None}),
            design_current=own.design_current,
            operating_current=own.operating_current,
            power_factor=own.power_factor or self.power_factor,
            typed_cable=typed,
            cable_problems=problems,
            name=own.name if isinstance(own, CircuitKeys) else "",
            number=number,
            paths=Paths(
                ("cable",) if own.cable is None else (*here, "cable"),
                ("system",) if own.system is None else (*here, "system"),
                (*here, "layout"),
            ),
        )

    def _medium(self) -> InGround | Air | InTunnel | None:
        if self.air is not None or self.soil is None:
            return self.air
        if self.tunnel is not None:
            return InTunnel(self.tunnel, self.soil)
        # A top-level backfill stays stable while the soil dries, which only the elements can model.
        by_elements = bool(self.backfill and self.soil.dry_resistivity)
        if "ground" in self.options.model_fields_set:
            by_elements = self.options.ground == "finite-elements"
        return InGround(self.soil, self.bank_of(0), by_elements)

    def bank_of(self, index: int) -> Bank | None:
        """The backfill round a circuit, under either of its two keys."""
        if not self.installed_circuits:
            return None
        circuit = self.installed_circuits[index]
        if self.backfill:
            return Bank.of(self.backfill, circuit.layout, ("backfill",))
        typed = self.circuits[circuit.number - 1].layout if self.circuits else self.layout
        if typed is None or typed.backfill is None:
            return None
        return Bank.of(typed.backfill, circuit.layout, circuit.placed("layout.backfill"))

    def places_of(self, feature: Feature) -> list[KeyPath]:
        """Where this case has a feature, if it does."""
        if feature.finder:
            return list(feature.finder(self.installation))
        holders: dict[KeyPath, Keys] = {(): self}
        holders |= {("circuits", n): circuit for n, circuit in enumerate(self.circuits or ())}
        return [
            (*place, *key.split("."))
            for key in feature.keys
            for place, holder in holders.items()
            if (key.startswith("layout.") or not place) and holder.at(key)
        ]

    # Rules

    def problems_in(self, installation: Installation) -> Problems:
        """Why a variant of this case's installation, with other cables, could not be built."""
        yield from circuit_rules.of_each(installation.circuits, *circuit_rules.ALWAYS)
        yield from self.medium_problems(installation)

    def medium_problems(self, installation: Installation) -> Problems:
        if self.is_rated:
            yield from medium_problems(installation, needs_places=self.needs_places)

    @rule
    def _has_one_form(self) -> Problems:
        if self.circuits is None:
            yield from self.needs("cable", why="Or list circuits")
            if self.is_rated:
                yield from self.needs("layout", why=_WHAT_A_LAYOUT_IS)
            return
        of_one_circuit = ("layout", "design_current", "operating_current")
        yield from self.refuses(*of_one_circuit, why="with circuits, each gives its own")
        for n, circuit in enumerate(self.circuits):
            if circuit.cable is None and self.cable is None:
                yield ("circuits", n, "cable"), "this key is missing. Give it here, or once for all"

    @rule
    def _has_one_medium(self) -> Problems:
        yield from self.either("soil", "air", needed=self.is_rated and self.tunnel is None)
        yield from self.either("tunnel", "air")
        if self.tunnel is not None:
            yield from self.needs("soil", why="The tunnel lies in it")

    @rule
    def _has_one_backfill(self) -> Problems:
        why = ""
        if self.air is not None:
            yield from self.refuses("backfill", why=(why := "cables in air have no backfill"))
        elif self.backfill or (len(self.circuits or ()) > 1 and not self.circuits_cross):
            why = "give one backfill, at the top level"
        holders = enumerate(self.circuits) if self.circuits else [(None, self)]
        for n, holder in holders:
            if why and holder.at("layout.backfill"):
                yield (*(() if n is None else ("circuits", n)), "layout", "backfill"), why

    @rule
    def _each_circuit_holds(self) -> Problems:
        rules = circuit_rules.FOR_A_RATING if self.is_rated else circuit_rules.ALWAYS
        return circuit_rules.of_each(self.installed_circuits, *rules)

    @rule
    def _suits_its_medium(self) -> Problems:
        return self.medium_problems(self.installation)

    @rule
    def _can_be_told_apart(self) -> Problems:
        titles = [each.title for each in self.installed_circuits]
        for n, each in enumerate(self.installed_circuits):
            if each.title in titles[:n]:
                yield (
                    ("circuits", each.number - 1, "name"),
                    f"two circuits are named '{each.title}'",
                )
        if (count := sum(each.layout.count for each in self.installed_circuits)) > MOST_CABLES:
            yield "circuits", f"a case may have at most {MOST_CABLES} cables, but this has {count}"
