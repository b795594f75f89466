"""The keys of the two crossing methods."""

import math
from typing import Annotated

from pydantic import Field

from calcreport.engine.trace import Given
from calcreport.installation.circuit_keys import CircuitKeys
from calcreport.installation.medium_keys import USUAL_OFFSET, GroundOptions, ParallelSource, Soil
from calcreport.reading.case import Case
from calcreport.reading.fields import Measure, OneOf, Words
from calcreport.reading.keys import Faults, rule
from calcreport.standards import crossing_extensions as beyond
from calcreport.standards import iec60287_3_3 as iec
from calcreport.transient.load import Load

MOST_SOURCES = 500
MOST_INTERVALS = 400_000
_PARALLEL = 1e-4  # the sine of an angle that is 0° or 180° but for its rounding
_ANGLE = Measure(
    iec.beta,
    "Crossing angle; 90° if left out",
    at_least=0,
    at_most=math.pi + _PARALLEL,
    usual=(math.radians(2), math.pi + _PARALLEL),
)


def is_parallel(angle: Given | None) -> bool:
    return angle is not None and abs(math.sin(angle.value)) < _PARALLEL


class CrossingSource(ParallelSource):
    """A cable, a hot pipe or any other line of heat."""

    angle: Annotated[Given | None, _ANGLE] = None
    position: Annotated[
        Given | None,
        Measure(
            iec.z_h,
            "Where it crosses, along the route; 0 if left out",
            at_least=-1e6,
            at_most=1e6,
            usual=(-1000, 1000),
        ),
    ] = None
    lateral_offset: Annotated[
        Given | None,
        Measure(
            iec.x_h,
            "Of a parallel source, from the layout's centre; 0 if left out",
            usual=USUAL_OFFSET,
        ),
    ] = None
    loss_load_factor: Annotated[
        Given | None, Measure(beyond.mu_h, above=0, at_most=1, usual=(0.05, 1))
    ] = None
    constant_heat: Annotated[Given | None, Measure(beyond.W_D, at_least=0, usual=(0, 1000))] = None

    @property
    def is_cyclic(self) -> bool:
        return bool(
            self.heat
            and self.heat.value
            and self.loss_load_factor
            and self.loss_load_factor.value < 1
        )

    @rule
    def _is_placed(self) -> Faults:
        if not is_parallel(self.angle):
            yield from self.refuses(
                "lateral_offset", why="only a parallel source, at 0°, has an offset; give position"
            )
        elif self.position and self.position.value:
            yield "position", "a parallel source does not cross; give lateral_offset"

    @rule
    def _constant_part_is_a_part(self) -> Faults:
        if self.temperature:
            yield from self.refuses("loss_load_factor", "constant_heat", why="this goes with heat")
        elif self.heat and self.constant_heat and self.constant_heat.value > self.heat.value:
            yield (
                "constant_heat",
                f"'{self.constant_heat.typed}' is more than all the source's heat",
            )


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
    def _has_a_fair_number_of_terms(self) -> Faults:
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


class CrossedCircuit(CircuitKeys):
    isolated_rating: Annotated[
        Given | None,
        Measure(
            iec.I_iso,
            "Continuous rating away from the crossing; from the cable's data if left out",
            above=0,
            usual=(1, 2e4),
        ),
    ] = None

    @rule
    def _conductor_is_known(self) -> Faults:
        yield from self.needs("cable.conductor.material", "cable.conductor.area")


class CrossingCase(CrossedCircuit, Case):
    soil: Soil
    sources: Annotated[list[CrossingSource], Field(min_length=1, max_length=MOST_SOURCES)]
    load: Load | None = None
    options: CrossingOptions = Field(default_factory=CrossingOptions)

    @property
    def is_detailed(self) -> bool:
        return self.options.model == "detailed" or self.soil.dry_resistivity is not None

    @rule
    def _is_buried(self) -> Faults:
        yield from self.burial_faults(placed=self.load is not None)
        if self.layout.T4:
            yield from self.needs("layout.depth")
            if self.load is not None:
                yield from self.needs_diameter("A cyclic load needs it")

    @rule
    def _soil_is_cooler(self) -> Faults:
        yield from self.ambient_faults(self.soil.temperature, "soil.temperature")

    @rule
    def _drying_has_its_model(self) -> Faults:
        if self.soil.dry_resistivity is None:
            return
        if self.options.model == "standard":
            yield (
                "soil.dry_resistivity",
                "the standard model has no drying; leave out options.model",
            )
        if self.load is not None or any(source.is_cyclic for source in self.sources):
            yield (
                "soil.dry_resistivity",
                "drying together with a cyclic load is not covered at a crossing",
            )


class NamedCircuit(CrossedCircuit):
    name: Annotated[str, Words("Name", 100)] = ""

    @rule
    def _is_buried(self) -> Faults:
        yield from self.burial_faults(placed=True)


class MutualCase(Case):
    angle: Annotated[Given | None, _ANGLE] = None
    circuits: Annotated[list[NamedCircuit], Field(min_length=2, max_length=2)]
    soil: Soil
    options: SummationKeys = Field(default_factory=SummationKeys)

    @rule
    def _is_a_moist_crossing(self) -> Faults:
        yield from self.refuses(
            "soil.dry_resistivity", why="mutual-crossing has no drying; use the method crossing"
        )
        if is_parallel(self.angle):
            yield (
                "angle",
                "parallel circuits do not cross; use the method crossing with a parallel source",
            )

    @rule
    def _soil_is_cooler(self) -> Faults:
        for circuit in self.circuits:
            yield from circuit.ambient_faults(self.soil.temperature, "soil.temperature")
