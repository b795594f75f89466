"""The three phases of a circuit: where they lie, their sheaths, and what the formulas cover."""

from dataclasses import dataclass

from calcreport.cables.description.structure import Structure
from calcreport.engine.trace.figures import Point
from calcreport.installation import formation
from calcreport.installation.circuits import InstalledCircuit


@dataclass(frozen=True)
class ThreePhases:
    circuit: InstalledCircuit

    @property
    def structure(self) -> Structure:
        structure = self.circuit.cable.structure
        assert structure  # by the rules of a circuit
        return structure

    @property
    def sheaths(self) -> list[int]:
        """The metal layers that each phase has to itself."""
        structure = self.structure
        return [k for k in structure.metals if structure.cores == 1 or structure.in_core(k)]

    @property
    def bonding(self) -> str | None:
        if not self.sheaths:
            return None
        return self.circuit.system.bonding if self.structure.cores == 1 else "both-ends"

    @property
    def has_standing_voltage(self) -> bool:
        return self.bonding in ("single-point", "cross-bonded")

    @property
    def not_covered(self) -> str:
        """What keeps the formulas for impedance and sheath voltage from applying, if anything."""
        structure, layout = self.structure, self.circuit.layout
        casing = layout.bore.casing if layout.bore else None
        duct = layout.duct
        in_steel = (duct and (duct.material == "steel" or duct.kind == "metallic")) or (
            casing and casing.material == "steel"
        )
        reasons = {
            "a cable with a steel layer": structure.is_magnetic,
            "cables in a metal duct or casing": in_steel,
            "a cable of four cores": structure.cores == 4,
            "sector-shaped conductors": structure.is_sector,
            "so many metal layers on one core": len(self.sheaths) > 1 + (structure.cores == 1),
        }
        return next((reason for reason, is_so in reasons.items() if is_so), "")

    @property
    def axes(self) -> list[Point]:
        """Of the three phases, from their centre."""
        circuit, structure = self.circuit, self.structure
        if structure.joint is not None:
            return formation.trefoil(structure.diameters[structure.joint - 1][1])
        if circuit.layout.in_duct > 1:
            return formation.within_a_duct(circuit.layout, circuit.cable.diameter or 0)
        return formation.one_circuit(circuit.layout, circuit.outside_diameter or 0)
