"""The keys `soil`, `air` and `options`, which mean the same in every method."""

from typing import Annotated

from pydantic import Field

from calcreport.cables.description.keys import CableOptions
from calcreport.cables.description.layer_keys import RESISTANCE
from calcreport.engine.prose import amount
from calcreport.engine.trace.entries import Given
from calcreport.engine.units.practice import SIZE
from calcreport.engine.units.unit import unit
from calcreport.reading.comparisons import Doubt, Doubts, comparison
from calcreport.reading.keys import Keys, Problems, rule
from calcreport.reading.values.fields import Count, Measure, OneOf, Words, YesNo
from calcreport.standards import common as q
from calcreport.standards.derived import history
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287 import iec60287_2_1 as thermal
from calcreport.standards.iec60287 import superposition as buried

USUAL_OFFSET = (-100, 100)  # m
_SOIL_HEAT_CAPACITY = (0.6e6, 4.5e6)  # J/(m³·K), from loose dry sand to water


class SoilLayer(Keys):
    name: Annotated[str, Words("Name", 60)] = ""
    thickness: Annotated[Given, Measure(buried.t_soil, above=0, usual=(0.02, 30))]
    resistivity: Annotated[Given, Measure(buried.rho_layer, above=0, usual=(0.2, 5))]
    dry_resistivity: Annotated[
        Given | None,
        Measure(buried.rho_layer_dry, "When dry; the soil's if left out", above=0, usual=(0.5, 10)),
    ] = None

    @rule
    def _dries_to_a_higher_resistivity(self) -> Problems:
        if self.dry_resistivity and self.dry_resistivity.value < self.resistivity.value:
            yield (
                "dry_resistivity",
                f"'{self.dry_resistivity.typed}' is less than the moist layer's",
            )


class Seasons(Keys):
    amplitude: Annotated[Given, Measure(history.A_y, at_least=0, usual=(0, 25))]
    warmest_day: Annotated[
        Given, Count("Day of the year on which the surface is warmest; 1 January is 1", 1, 366)
    ]


class Soil(Keys):
    resistivity: Annotated[Given, Measure(thermal.rho, above=0, usual=(0.2, 5))]
    temperature: Annotated[
        Given,
        Measure(
            q.theta_a,
            "Temperature of the undisturbed soil",
            usual=(0, 50),
            if_low="Frozen ground is not modelled.",
        ),
    ]
    diffusivity: Annotated[
        Given | None,
        Measure(
            unit("m²/s"),
            "Thermal diffusivity; from the resistivity if left out",
            above=0,
            usual=(1e-7, 2e-6),
        ),
    ] = None
    dry_resistivity: Annotated[
        Given | None,
        Measure(
            RESISTANCE,
            "Thermal resistivity when dry; no drying if left out",
            above=0,
            usual=(0.5, 10),
        ),
    ] = None
    critical_temperature: Annotated[Given | None, Measure(steady.theta_x, usual=(20, 80))] = None
    critical_rise: Annotated[
        Given | None, Measure(steady.Delta_theta_x, at_least=0, usual=(0, 70))
    ] = None

    layers: Annotated[
        list[SoilLayer] | None,
        Field(
            max_length=20, description="From the surface down. The soil itself lies beneath them"
        ),
    ] = None

    seasons: Annotated[
        Seasons | None,
        Field(description="The surface's yearly swing. `temperature` is then the yearly mean"),
    ] = None

    @rule
    def _layers_dry_with_the_soil(self) -> Problems:
        if any(layer.dry_resistivity for layer in self.layers or ()):
            yield from self.needs("dry_resistivity", why="A layer has one")

    @rule
    def _one_threshold(self) -> Problems:
        yield from self.either("critical_temperature", "critical_rise")

    @rule
    def _dries_to_a_higher_resistivity(self) -> Problems:
        if self.dry_resistivity and self.dry_resistivity.value < self.resistivity.value:
            yield "dry_resistivity", f"'{self.dry_resistivity.typed}' is less than the moist soil's"

    @rule
    def _starts_moist(self) -> Problems:
        if self.dry_resistivity and self.critical_rise is None:
            critical = self.critical_temperature.value if self.critical_temperature else 50
            if critical < self.temperature.value:
                yield "critical_temperature", f"{critical:g} °C is below the soil's own temperature"

    @comparison
    def _diffusivity_suits_resistivity(self) -> Doubts:
        if self.diffusivity is None:
            return
        capacity = 1 / (self.diffusivity.value * self.resistivity.value)
        if not _SOIL_HEAT_CAPACITY[0] <= capacity <= _SOIL_HEAT_CAPACITY[1]:
            yield Doubt(
                "diffusivity",
                f"{self.diffusivity.typed} does not suit a resistivity of {self.resistivity.typed}. "
                f"The two imply a heat capacity of {amount(capacity / 1e6, 'MJ/(m³·K)', 2)}, which "
                "is outside the range of soils.",
                "Leave the diffusivity out, and it follows the resistivity.",
            )


class Air(Keys):
    temperature: Annotated[Given, Measure(q.theta_a, "Temperature of the air", usual=(-40, 60))]
    solar_intensity: Annotated[
        Given | None,
        Measure(thermal.H, "Intensity of the sun; shade if left out", at_least=0, usual=(10, 1400)),
    ] = None
    absorption: Annotated[
        Given | None, Measure(thermal.sigma, at_least=0, at_most=1, usual=(0.1, 1))
    ] = None
    clipped_to_wall: Annotated[bool, YesNo("Whether the cables are clipped directly to a wall")] = (
        False
    )
    wall_gap: Annotated[
        Given | None,
        Measure(
            SIZE, "Clear gap to the nearest surface; ample if left out", above=0, usual=(1e-3, 9)
        ),
    ] = None
    trough_perimeter: Annotated[
        Given | None,
        Measure(
            thermal.p_tr,
            "Perimeter that sheds heat, of an unfilled trough",
            above=0,
            usual=(0.3, 10),
        ),
    ] = None

    @property
    def is_sunlit(self) -> bool:
        return bool(self.solar_intensity and self.solar_intensity.value)

    @rule
    def _trough_is_covered(self) -> Problems:
        yield from self.either("trough_perimeter", "solar_intensity")
        if self.clipped_to_wall:
            yield from self.refuses("wall_gap", why="cables clipped to a wall have no gap")


class GroundOptions(CableOptions):
    ground: Annotated[
        str,
        OneOf(
            "formulas are the standard's, with finite elements only where those do not apply",
            *("formulas", "finite-elements"),
            also={"FE": "finite-elements", "FEM": "finite-elements", "images": "formulas"},
        ),
    ] = "formulas"
    backfill: Annotated[
        str,
        OneOf(
            "tb-880 takes the backfill's correction with each cable's own loss, and not the mean",
            *("mean-loss", "tb-880"),
            also={"TB880": "tb-880"},
        ),
    ] = "mean-loss"
