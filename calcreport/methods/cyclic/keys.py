"""The keys of a `cyclic` case, and what the method covers."""

from calcreport.case import features
from calcreport.case.circuit_rules import needs_diameter, of_each
from calcreport.case.coverage import Coverage
from calcreport.case.keys import InstallationKeys
from calcreport.case.loads.load import Load
from calcreport.installation.medium_keys import Soil
from calcreport.reading.keys import Problems, rule


class CyclicCase(InstallationKeys):
    coverage = Coverage(
        uses=(*features.ANY_CIRCUIT, *features.BURIED, *features.MIXED_GROUND, features.DRYING)
    )

    soil: Soil
    load: Load

    @property
    def needs_places(self) -> bool:
        return True

    @rule
    def _cable_has_a_diameter(self) -> Problems:
        return of_each((c for c in self.installed_circuits if c.layout.T4), needs_diameter)
