"""The former name of `solvers.install`, until its last callers have moved."""

from collections.abc import Sequence

from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.model import Installation
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.ground.medium import Ground
from calcreport.solvers.induction import Induction
from calcreport.solvers.install import circuits_on, install
from calcreport.solvers.site import Site

__all__ = ["bury", "circuits_on"]


def bury(
    sheet: Worksheet, installation: Installation, circuits: list[Circuit]
) -> tuple[Site, Ground, Sequence[Induction]]:
    setup = install(sheet, installation, circuits)
    return setup.site, setup.ground, setup.induction
