"""The key `options` of a case in a tunnel."""

from typing import Annotated

from calcreport.engine.trace.entries import Given
from calcreport.installation.medium_keys import GroundOptions
from calcreport.reading.values.fields import Count, Measure, OneOf
from calcreport.standards.iec60287 import iec60287_2_3 as iec


class TunnelOptions(GroundOptions):
    convection: Annotated[
        str,
        OneOf(
            "Which of Formulae (5) and (6) applies in turbulent flow",
            *("higher-heat-transfer", "higher-resistance"),
            also={"lower-resistance": "higher-heat-transfer"},
        ),
    ] = "higher-heat-transfer"
    air_properties_at: Annotated[
        Given | None, Measure(iec.theta_air, above=-100, usual=(-20, 80))
    ] = None
    segments: Annotated[Given | None, Count("Number of elementary lengths", 1, 2000)] = None
