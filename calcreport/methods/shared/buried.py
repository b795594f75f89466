"""Puts any list of buried circuits on a worksheet."""

from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.model import Installation
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.ground.medium import Ground, give_soil
from calcreport.solvers.induction import Induction
from calcreport.solvers.site import Site


def circuits_on(sheet: Worksheet, installation: Installation) -> list[Circuit]:
    return [Circuit(sheet, each, installation.options) for each in installation.circuits]


def bury(
    sheet: Worksheet, installation: Installation, circuits: list[Circuit]
) -> tuple[Site, Ground, list[Induction]]:
    """Take the inputs, and work all that does not depend on the load."""
    coupled = [[circuits[n] for n in group] for group in installation.coupled]
    site = Site(sheet, circuits, installation.sources)
    ground = Ground(site, installation, finds_dry_zone=True)
    site.is_alike = not (installation.has_neighbours or coupled or ground.has_dry_zone)
    give_soil(sheet, installation.ground.soil)
    for circuit in circuits:
        circuit.describe(buried=True, is_coupled=any(circuit in group for group in coupled))
    ground.describe()
    induction = [Induction(site, group) for group in coupled]
    for each in induction:
        each.describe()
    return site, ground, induction
