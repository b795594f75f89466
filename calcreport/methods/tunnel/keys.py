"""The keys of a tunnel case."""

from typing import Annotated

from pydantic import Field

from calcreport.case import features
from calcreport.case.coverage import Coverage
from calcreport.case.features import Feature
from calcreport.case.keys import InstallationKeys
from calcreport.engine.trace.entries import Given
from calcreport.installation.medium_keys import GroundOptions, Soil
from calcreport.installation.tunnel_keys import Tunnel
from calcreport.reading.keys import Problems, rule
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


class TunnelCase(InstallationKeys):
    coverage = Coverage(
        uses=(
            *(*features.ANY_CIRCUIT, features.TUNNEL, features.OPERATING_CURRENT),
            *(features.SEVERAL_CIRCUITS, features.LOADED_CIRCUITS, features.INDUCTION),
        ),
        limits={features.INDUCTION: "It is neglected, so no order of the phases can be given"},
    )

    tunnel: Tunnel
    soil: Soil
    options: TunnelOptions = Field(default_factory=TunnelOptions)

    def why_not(self, feature: Feature) -> str:
        has_order = any(each.layout.phases for each in self.installed_circuits)
        return "in a stated order of the phases" if has_order else ""

    @rule
    def _lengths_are_for_like_cables(self) -> Problems:
        if self.circuits:
            yield from self.refuses("options.segments", why="this is not covered with circuits")
