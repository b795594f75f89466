"""Puts an installation on a worksheet. This is the one place where its medium is chosen."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.medium_keys import Air
from calcreport.installation.model import InGround, Installation, InTunnel
from calcreport.installation.tunnel_options import TunnelOptions
from calcreport.solvers.air.medium import FreeAir
from calcreport.solvers.circuit import NO_INDUCTION, Circuit
from calcreport.solvers.ground.medium import Ground, give_soil
from calcreport.solvers.induction import Induction
from calcreport.solvers.medium import Medium
from calcreport.solvers.site import Site
from calcreport.solvers.steady import SteadyState
from calcreport.solvers.tunnel.like_cables import LikeCables
from calcreport.solvers.tunnel.site import TunnelSite
from calcreport.solvers.tunnel.unlike_circuits import UnlikeCircuits


class Setup(NamedTuple):
    """All of an installation that does not depend on its load. Every state starts from it."""

    site: Site
    medium: Medium
    induction: Sequence[Induction]

    @property
    def ground(self) -> Ground:
        """For a method that covers only buried cables."""
        assert isinstance(self.medium, Ground)
        return self.medium

    def state(self, name: str, given: Mapping[Circuit, Reference] | None = None) -> SteadyState:
        """A state that is still to be settled. The circuits with no current in `given` are rated."""
        return SteadyState(self.site, self.medium, name, given, induction=self.induction)


def circuits_on(sheet: Worksheet, installation: Installation) -> list[Circuit]:
    return [Circuit(sheet, each, installation.options) for each in installation.circuits]


def install(
    sheet: Worksheet,
    installation: Installation,
    circuits: Sequence[Circuit] = (),
    *,
    two_zones: bool = False,
) -> Setup:
    """Take the inputs, and work all that does not depend on the load.

    A method that needs its `circuits` earlier makes them with `circuits_on`, and passes them.
    With `two_zones`, soil that dries always takes the standard's model of two zones.
    """
    circuits = circuits or circuits_on(sheet, installation)
    site, medium = _place(sheet, installation, circuits, two_zones)
    groups = installation.coupled if site.is_buried or site.is_placed else []
    coupled = [[circuits[n] for n in group] for group in groups]
    for circuit in circuits:
        is_coupled = any(circuit in group for group in coupled)
        circuit.describe(buried=site.is_buried, is_coupled=is_coupled)
    medium.describe()
    induction = [Induction(site, group) for group in coupled]
    for each in induction:
        each.describe()
    if not (site.is_buried or coupled) and any(c.model.metal_temperatures for c in circuits[1:]):
        sheet.assumption(NO_INDUCTION)
    return Setup(site, medium, induction)


def _place(
    sheet: Worksheet, installation: Installation, circuits: Sequence[Circuit], two_zones: bool
) -> tuple[Site, Medium]:
    is_alike = not (installation.has_neighbours or installation.coupled)
    match installation.medium:
        case InGround(soil):
            site = Site(sheet, circuits, installation.sources)
            ground = Ground(site, installation, finds_dry_zone=not two_zones)
            site.is_alike = is_alike and not ground.dries_by_elements
            give_soil(sheet, soil)
            return site, ground
        case Air() as air:
            site = Site(sheet, circuits, is_buried=False)
            site.is_alike = is_alike if site.is_placed else not installation.has_neighbours
            return site, FreeAir(site, air)
        case InTunnel(tunnel, soil):
            site = TunnelSite(sheet, circuits, is_alike=not installation.is_listed, is_buried=False)
            options = installation.options
            options = options if isinstance(options, TunnelOptions) else TunnelOptions()
            model = LikeCables if site.is_alike else UnlikeCircuits
            return site, model(site, sheet, tunnel, soil, options)
    raise ValueError("An installation with no medium has no steady state")
