"""The keys of the two crossing methods."""

from dataclasses import replace
from functools import partial
from typing import Annotated

from pydantic import Field

from calcreport.case import features
from calcreport.case.circuit_rules import needs_diameter, of_each
from calcreport.case.coverage import Coverage
from calcreport.case.features import Feature
from calcreport.case.keys import MOST_CIRCUITS, CircuitKeys, InstallationKeys
from calcreport.case.loads.load import Load
from calcreport.case.medium_rules import medium_problems
from calcreport.engine.trace.entries import Given
from calcreport.installation.circuits import InstalledCircuit
from calcreport.installation.medium_keys import GroundOptions, Soil
from calcreport.installation.model import Installation
from calcreport.installation.source_keys import HeatSource, is_parallel
from calcreport.reading.keys import Problems, rule
from calcreport.reading.values.fields import Measure, OneOf
from calcreport.standards.iec60287 import iec60287_3_3 as iec

MOST_SOURCES = 500
MOST_INTERVALS = 400_000


class SummationKeys(GroundOptions):
    step: Annotated[
        Given | None,
        Measure(
            iec.Delta_z,
            "Δz; chosen to meet (10) if left out",
            at_least=1e-4,
            at_most=1,
            usual=(5e-4, 0.5),
        ),
    ] = None
    length: Annotated[
        Given | None,
        Measure(iec.z_max, "z_max; chosen to meet (11) if left out", above=0, usual=(0.5, 1000)),
    ] = None
    summation: Annotated[
        str, OneOf("Which sides of the hottest point (16) sums", "both-sides", "as-printed")
    ] = "both-sides"

    @rule
    def _has_a_fair_number_of_terms(self) -> Problems:
        if (
            self.step
            and self.length
            and not 1 <= self.length.value / self.step.value <= MOST_INTERVALS
        ):
            yield "length", f"length over step must be from 1 to {MOST_INTERVALS}"


class CrossingOptions(SummationKeys):
    model: Annotated[
        str | None,
        OneOf(
            "detailed adds the screen and drying; soil.dry_resistivity selects it",
            "standard",
            "detailed",
        ),
    ] = None


_ISOLATED_RATING = Measure(
    iec.I_iso,
    "Continuous rating away from the crossing; from the cable's data if left out",
    above=0,
    usual=(1, 2e4),
)


def _conductor_is_known(circuit: InstalledCircuit) -> Problems:
    return circuit.needs("cable.conductor.material", "cable.conductor.area")


class CrossingCase(InstallationKeys):
    coverage = Coverage(
        uses=(
            *(*features.ANY_CIRCUIT, *features.BURIED, *features.MIXED_GROUND, features.DRYING),
            *(features.SOURCES, features.CROSSING_SOURCES),
            *(features.HELD_SOURCES, features.CYCLIC_SOURCES),
        ),
        limits={features.DRYING: "Not together with a daily cycle"},
    )
    sources_cross = True

    isolated_rating: Annotated[Given | None, _ISOLATED_RATING] = None
    soil: Soil
    sources: Annotated[list[HeatSource], Field(min_length=1, max_length=MOST_SOURCES)]
    load: Load | None = None
    options: CrossingOptions = Field(default_factory=CrossingOptions)

    @property
    def needs_places(self) -> bool:
        return self.load is not None

    def why_not(self, feature: Feature) -> str:
        has_cycle = self.load is not None or any(source.is_cyclic for source in self.sources)
        return "together with a cyclic load" if has_cycle else ""

    @rule
    def _circuit_can_be_crossed(self) -> Problems:
        with_T4 = [each for each in self.installed_circuits if each.layout.T4]
        yield from of_each(self.installed_circuits, _conductor_is_known)
        yield from of_each(with_T4, lambda circuit: circuit.needs("layout.depth"))
        if self.load is not None:
            yield from of_each(with_T4, partial(needs_diameter, why="A cyclic load needs it"))

    @rule
    def _sources_are_placed(self) -> Problems:
        for n, source in enumerate(self.sources):
            if source.lateral_offset and not is_parallel(source.angle):
                why = "only a parallel source, at 0°, has an offset; give position"
                yield ("sources", n, "lateral_offset"), why

    @rule
    def _drying_has_its_model(self) -> Problems:
        if self.options.model == "standard":
            why = "the standard model has no drying; leave out options.model"
            yield from self.refuses("soil.dry_resistivity", why=why)


class CrossedCircuit(CircuitKeys):
    isolated_rating: Annotated[Given | None, _ISOLATED_RATING] = None


class MutualCase(InstallationKeys):
    coverage = Coverage(
        uses=(
            *(features.CROSSING_CIRCUITS, features.LIKE_CIRCUITS, features.DESIGN_CURRENT),
            *(features.DIRECT_CURRENT, features.SINGLE_PHASE, features.PARAMETERS),
            *(features.GROUND, features.DUCTS, features.BACKFILL, features.ROWS),
            *(features.BORE, features.LAYERS, features.GIVEN_T4),
        )
    )
    circuits_cross = True

    circuits: Annotated[
        list[CrossedCircuit] | None, Field(min_length=1, max_length=MOST_CIRCUITS)
    ] = None  # type: ignore[assignment]
    soil: Soil
    options: SummationKeys = Field(default_factory=SummationKeys)

    def on_its_own(self, installation: Installation, index: int) -> Installation:
        """One of the circuits, in its own trench, away from the crossing."""
        ground = replace(installation.ground, bank=self.bank_of(index))
        return replace(installation, circuits=(installation.circuits[index],), medium=ground)

    def medium_problems(self, installation: Installation) -> Problems:
        for index in range(len(installation.circuits)):
            yield from medium_problems(self.on_its_own(installation, index), needs_places=True)

    @rule
    def _two_circuits_cross(self) -> Problems:
        yield from self.needs("circuits")
        if self.circuits and len(self.circuits) != 2:
            yield "circuits", f"this method is for two circuits, but there are {len(self.circuits)}"
        if is_parallel(self.angle):
            yield (
                "angle",
                "parallel circuits do not cross; use the method crossing with a parallel source",
            )

    @rule
    def _conductors_are_known(self) -> Problems:
        return of_each(self.installed_circuits, _conductor_is_known)
