"""The keys of a source of heat, which lies beside the cables or crosses them."""

import math
from typing import Annotated

from calcreport.engine.trace.entries import Given
from calcreport.installation.medium_keys import USUAL_OFFSET
from calcreport.reading.keys import Keys, Problems, rule
from calcreport.reading.values.fields import Measure, Words
from calcreport.standards.derived import crossing_extensions as beyond
from calcreport.standards.iec60287 import iec60287_3_3 as iec
from calcreport.standards.iec60287 import superposition as buried

_PARALLEL = 1e-4  # the sine of an angle that is 0° or 180° but for its rounding
ANGLE = Measure(
    iec.beta,
    "Crossing angle; if left out, 90° in the methods for a crossing",
    at_least=0,
    at_most=math.pi + _PARALLEL,
    usual=(math.radians(2), math.pi + _PARALLEL),
)


def is_parallel(angle: Given | None) -> bool:
    return angle is not None and abs(math.sin(angle.value)) < _PARALLEL


class HeatSource(Keys):
    """A hot pipe, a cable of known loss, or any other line of heat."""

    name: Annotated[str, Words("Name", 100)] = ""
    heat: Annotated[
        Given | None, Measure(buried.W_h, "All its heat", at_least=0, usual=(0.2, 1000))
    ] = None
    temperature: Annotated[
        Given | None,
        Measure(buried.theta_h, "Of its outermost surface, in place of its heat", usual=(0, 200)),
    ] = None
    depth: Annotated[Given, Measure(buried.L_h, above=0, usual=(0.1, 50))]
    lateral_offset: Annotated[
        Given | None,
        Measure(
            buried.x_h, "Across the route, if parallel to it; 0 if left out", usual=USUAL_OFFSET
        ),
    ] = None
    outer_diameter: Annotated[Given | None, Measure(buried.D_h, above=0, usual=(0.004, 3))] = None
    angle: Annotated[Given | None, ANGLE] = None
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

    @property
    def crosses(self) -> bool:
        """Whether its own keys say that it crosses the route."""
        return not is_parallel(self.angle) and bool(self.angle or self.position)

    @rule
    def _is_parallel_or_crosses(self) -> Problems:
        if is_parallel(self.angle) and self.position and self.position.value:
            yield "position", "a parallel source does not cross; give lateral_offset"

    @rule
    def _has_a_strength(self) -> Problems:
        yield from self.either("heat", "temperature", needed=True)
        if self.temperature:
            yield from self.needs("outer_diameter", why="Its heat follows from its size")

    @rule
    def _is_buried(self) -> Problems:
        if self.outer_diameter and self.outer_diameter.value / 2 >= self.depth.value:
            yield "depth", f"at '{self.depth.typed}' the source breaks the surface"

    @rule
    def _constant_part_is_a_part(self) -> Problems:
        if self.temperature:
            yield from self.refuses("loss_load_factor", "constant_heat", why="this goes with heat")
        elif self.heat and self.constant_heat and self.constant_heat.value > self.heat.value:
            yield (
                "constant_heat",
                f"'{self.constant_heat.typed}' is more than all the source's heat",
            )
