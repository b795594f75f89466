"""The key `tunnel`."""

from typing import Annotated

from calcreport.engine.trace.entries import Given
from calcreport.reading.keys import Keys, Problems, rule
from calcreport.reading.values.fields import Measure
from calcreport.standards.iec60287 import iec60287_2_3 as iec


class Tunnel(Keys):
    diameter: Annotated[Given | None, Measure(iec.D_t, above=0, usual=(0.5, 20))] = None
    width: Annotated[Given | None, Measure(iec.w_t, above=0, usual=(0.5, 20))] = None
    height: Annotated[Given | None, Measure(iec.h_t, above=0, usual=(0.5, 20))] = None
    depth: Annotated[Given, Measure(iec.L_t, above=0, usual=(0.5, 200))]
    length: Annotated[Given, Measure(iec.L, above=0, usual=(10, 60_000))]
    air_velocity: Annotated[Given, Measure(iec.V, at_least=0, usual=(0, 15))]
    inlet_temperature: Annotated[Given, Measure(iec.theta_at_0, above=-100, usual=(-40, 60))]
    max_air_temperature: Annotated[Given | None, Measure(iec.theta_at_max, usual=(20, 90))] = None

    @rule
    def _one_shape(self) -> Problems:
        yield from self.either("diameter", "width")
        yield from self.either("diameter", "height")
        if self.diameter is None and self.width is None and self.height is None:
            yield (), "give diameter, or width and height"
        elif self.diameter is None:
            yield from self.needs("width", "height")

    @rule
    def _below_ground(self) -> Problems:
        size = self.diameter or self.height
        if size and self.depth.value <= size.value / 2:
            yield (
                "depth",
                f"the tunnel breaks the surface: its axis is '{self.depth.typed}' deep, and it is "
                f"{size.typed} high",
            )

    @rule
    def _inlet_below_limit(self) -> Problems:
        limit = self.max_air_temperature
        if limit and self.inlet_temperature.value > limit.value:
            yield "max_air_temperature", f"'{limit.typed}' is below the inlet air's temperature"
