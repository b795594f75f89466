"""The keys of a `steady-state` case, and what the method covers."""

from calcreport.case import features
from calcreport.case.coverage import Coverage
from calcreport.case.keys import InstallationKeys


class SteadyCase(InstallationKeys):
    coverage = Coverage(
        uses=(
            *(
                *features.ANY_CIRCUIT,
                *features.BURIED,
                *features.MIXED_GROUND,
                *features.NEIGHBOURS,
            ),
            *(features.AIR, features.DRYING, features.DRYING_IN_LAYERS),
            *(features.HELD_SOURCES, features.OPERATING_CURRENT),
        )
    )
