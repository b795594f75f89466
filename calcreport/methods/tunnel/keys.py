"""The keys of a tunnel case."""

from pydantic import Field

from calcreport.case import features
from calcreport.case.coverage import Coverage
from calcreport.case.features import Feature
from calcreport.case.keys import InstallationKeys
from calcreport.installation.medium_keys import Soil
from calcreport.installation.tunnel_keys import Tunnel
from calcreport.installation.tunnel_options import TunnelOptions
from calcreport.reading.keys import Problems, rule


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
