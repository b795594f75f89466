"""The one description of an installation, which every cable method takes."""

from dataclasses import dataclass, field, replace

from calcreport.installation.backfill import Bank
from calcreport.installation.circuits import InstalledCircuit, coupled_groups
from calcreport.installation.medium_keys import Air, GroundOptions, Soil
from calcreport.installation.source_keys import HeatSource
from calcreport.installation.tunnel_keys import Tunnel


@dataclass(frozen=True)
class InGround:
    soil: Soil
    bank: Bank | None
    by_elements: bool  # whether to use finite elements even where the standard has a formula


@dataclass(frozen=True)
class InTunnel:
    tunnel: Tunnel
    soil: Soil


@dataclass(frozen=True)
class Installation:
    """It is resolved once from the keys of a case. A variant of it is made with `replace`."""

    circuits: tuple[InstalledCircuit, ...]
    medium: InGround | Air | InTunnel | None  # none where a question needs no temperatures
    sources: tuple[HeatSource, ...]  # along the route
    crossing_sources: tuple[HeatSource, ...]
    circuits_cross: bool  # each other, and do not lie side by side
    couples_circuits: bool  # whether one circuit's magnetic field acts on the others
    options: GroundOptions = field(compare=False)

    @property
    def ground(self) -> InGround:
        """For a method that covers only buried cables."""
        assert isinstance(self.medium, InGround)
        return self.medium

    @property
    def only_circuit(self) -> InstalledCircuit:
        """For a method that covers only one. It needs no number, even if the case lists it."""
        (circuit,) = self.circuits
        return replace(circuit, number=0)

    @property
    def is_listed(self) -> bool:
        """Whether the circuits are numbered, and so have results of their own."""
        return any(each.number for each in self.circuits)

    @property
    def has_neighbours(self) -> bool:
        return len(self.circuits) + len(self.sources) > 1

    @property
    def coupled(self) -> list[list[int]]:
        """The groups of circuits whose currents come from one impedance matrix."""
        return coupled_groups(self.circuits) if self.couples_circuits else []
