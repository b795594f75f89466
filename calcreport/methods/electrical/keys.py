"""The keys of an `electrical` case, and what its formulas cover."""

import math
from functools import cached_property
from typing import Annotated

from pydantic import Field

from calcreport.cables import names
from calcreport.cables.layer_keys import AREA, diameter_of
from calcreport.cables.structure import Structure
from calcreport.engine.figures import Point
from calcreport.engine.practice import TEMPERATURE_SCALE
from calcreport.engine.trace import Given
from calcreport.installation import formation
from calcreport.installation.circuit_list import CircuitEntry
from calcreport.installation.duty import CurrentOrPower, power_symbol
from calcreport.installation.earth_return import TURNS
from calcreport.methods.fault_currents import (
    compare_with_load,
    compare_with_three_phase,
    fault_current,
)
from calcreport.methods.one_circuit import OneCircuit
from calcreport.reading.case import Case
from calcreport.reading.comparisons import Doubt, Doubts, comparison
from calcreport.reading.fields import Measure, OneOf, YesNo
from calcreport.reading.keys import Faults, Keys, rule
from calcreport.standards import common as q
from calcreport.standards import impedance, induction, power
from calcreport.standards import sheath_voltage as sheath

_SLACK = 1.001  # for lengths that are rounded


def _temperature(description: str) -> Measure:
    return Measure(TEMPERATURE_SCALE, description, above=-200, usual=(-40, 250))


class ThroughFaults(Keys):
    """Faults beyond the cables, whose r.m.s. current passes along the whole route."""

    current: Annotated[Given | None, fault_current(sheath.I_3)] = None
    phase_to_phase_current: Annotated[Given | None, fault_current(sheath.I_2)] = None
    earth_current: Annotated[Given | None, fault_current(sheath.I_E)] = None


class EarthContinuityConductor(Keys):
    """A conductor beside the cables, earthed at both ends."""

    material: Annotated[
        str,
        OneOf(
            "Metal, for a resistance that is left out",
            "copper",
            "aluminium",
            also=names.METAL_NAMES,
        ),
    ] = "copper"
    area: Annotated[
        Given | None,
        Measure(
            AREA,
            "Area of the earth conductor; it gives the resistance and diameter that are left out",
            above=0,
            usual=(1e-5, 2e-3),
        ),
    ] = None
    resistance: Annotated[Given | None, Measure(impedance.R_e, above=0, usual=(5e-6, 5e-3))] = None
    diameter: Annotated[Given | None, diameter_of("Diameter of the earth conductor's metal")] = None
    geometric_mean_radius: Annotated[
        Given | None,
        Measure(
            impedance.r_e,
            "Geometric mean radius of the earth conductor; in place of its diameter",
            above=0,
            usual=(5e-4, 0.05),
        ),
    ] = None
    lateral_offset: Annotated[
        Given | None,
        Measure(
            impedance.x_e,
            "Offset of the earth conductor across the route; from the formation's centre",
            usual=(-10, 10),
        ),
    ] = None
    vertical_offset: Annotated[
        Given | None,
        Measure(
            impedance.y_e,
            "Offset of the earth conductor downwards; from the formation's centre",
            usual=(-10, 10),
        ),
    ] = None

    @property
    def axis(self) -> Point:
        x, y = (each.value if each else 0.0 for each in (self.lateral_offset, self.vertical_offset))
        return x, y

    @rule
    def _is_described(self) -> Faults:
        yield from self.either("diameter", "geometric_mean_radius")
        if self.area is None:
            yield from self.needs("resistance", why="Or give area")
            if self.geometric_mean_radius is None:
                yield from self.needs("diameter", why="Or give area")
        if self.vertical_offset is None:
            yield from self.needs("lateral_offset", why="Or give vertical_offset")


class ElectricalCase(OneCircuit, Case):
    route_length: Annotated[Given, Measure(impedance.length, above=0, usual=(5, 2e5))]
    section_length: Annotated[
        Given | None,
        Measure(
            sheath.l_s,
            "Length of a sheath section; the longest from an earthed point to an open end, or that "
            "of equal minor sections. The route, or a third of it, if left out",
            above=0,
            usual=(5, 3000),
        ),
    ] = None
    sheaths_cross_to: Annotated[
        str | None,
        OneOf(
            "The phase to which a cross-bonded sheath passes at each joint, in the order of the "
            "minor sections; the worse if left out",
            *TURNS,
        ),
    ] = None
    operating_current: Annotated[
        Given | None,
        CurrentOrPower(
            q.I_op, "Current or power of the load; for the voltages in service", above=0
        ),
    ] = None
    design_current: Annotated[
        Given | None,
        CurrentOrPower(
            q.I_design, "Design current; it serves if no operating one is given", above=0
        ),
    ] = None
    power_factor: Annotated[
        Given | None,
        Measure(power.cos_phi, "Power factor of the load", above=0, at_most=1, usual=(0.6, 1)),
    ] = None
    leading: Annotated[bool, YesNo("Whether the load's current leads its voltage")] = False
    fault: Annotated[
        ThroughFaults,
        Field(default_factory=ThroughFaults, description="For the sheath voltages in faults"),
    ]
    earth_conductor: Annotated[
        EarthContinuityConductor | None,
        Field(description="For an earth fault, and the zero-sequence impedance"),
    ] = None
    earth_resistivity: Annotated[
        Given | None,
        Measure(
            impedance.rho_E,
            "Electrical resistivity of the earth; 100 Ω·m if left out",
            above=0,
            usual=(0.1, 3e4),
        ),
    ] = None
    conductor_temperature: Annotated[
        Given | None,
        _temperature("Conductor temperature, for its resistance; its limit if left out"),
    ] = None
    sheath_temperature: Annotated[
        Given | None,
        _temperature(
            "Sheath temperature, for its resistance; if left out, conductor_temperature, or else "
            "10 K below the conductor's limit"
        ),
    ] = None
    geometric_mean_radius: Annotated[
        Given | None,
        Measure(
            induction.r_g,
            "Geometric mean radius of the conductor; that of a solid one if left out",
            above=0,
            usual=(3e-4, 0.05),
        ),
    ] = None
    reactance: Annotated[
        Given | None,
        Measure(
            impedance.X_pos,
            "Positive-sequence reactance; the maker's, for the voltage drop where none is derived",
            above=0,
            usual=(4e-5, 5e-4),
        ),
    ] = None
    max_sheath_voltage: Annotated[Given | None, Measure(sheath.U_max, above=0, usual=(10, 1e3))] = (
        None
    )
    max_fault_sheath_voltage: Annotated[
        Given | None, Measure(sheath.U_max_fault, above=0, usual=(100, 5e4))
    ] = None
    max_voltage_drop: Annotated[
        Given | None, Measure(impedance.drop_max, above=0, at_most=0.5, usual=(1e-3, 0.15))
    ] = None
    max_charging_current: Annotated[
        Given | None, Measure(impedance.I_C_max, above=0, usual=(1, 2e3))
    ] = None

    @cached_property
    def entry(self) -> CircuitEntry:
        load = self.operating_current or self.design_current
        return CircuitEntry(self.circuit_keys(self.power_factor), operating_current=load)

    @property
    def structure(self) -> Structure:
        structure = self.entry.keys.cable.structure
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
        return self.system.bonding if self.structure.cores == 1 else "both-ends"

    @property
    def has_standing_voltage(self) -> bool:
        return self.bonding in ("single-point", "cross-bonded")

    @property
    def not_covered(self) -> str:
        """What keeps the formulas for impedance and sheath voltage from applying, if anything."""
        structure, layout = self.structure, self.entry.keys.layout
        casing = layout.bore.casing if layout.bore else None
        in_steel = (layout.duct and layout.duct.kind == "metallic") or (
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
        keys, structure = self.entry.keys, self.structure
        if structure.joint is not None:
            return formation.trefoil(structure.diameters[structure.joint - 1][1])
        if keys.layout.in_duct > 1:
            return formation.within_a_duct(keys.layout, keys.cable.diameter or 0)
        return formation.one_circuit(keys.layout, keys.outside_diameter or 0)

    @property
    def _is_whole(self) -> bool:
        return self.entry.keys.cable.structure is not None

    @rule
    def _system_alternates(self) -> Faults:
        yield from self.needs("system.voltage", "system.frequency")
        if self.system.is_dc:
            yield "system.frequency", "this method is for alternating current"

    @rule
    def _is_one_three_phase_circuit(self) -> Faults:
        cores, layout = self.cable.cores.value, self.entry.keys.layout
        if cores == 1 and self.layout is None:
            yield from self.needs("layout", why="Give cables: 3, and their arrangement")
        elif layout.count != (3 if cores == 1 else 1) or layout.per_circuit != layout.count:
            yield (
                "layout.cables",
                "this method covers one three-phase circuit: three single-core cables, flat, "
                "vertical or in trefoil, or one cable of several cores",
            )
        if cores > 1 and (self.cable.loaded_cores or self.cable.cores).value < 3:
            key = "loaded_cores" if self.cable.loaded_cores else "cores"
            yield f"cable.{key}", "this method covers three-phase circuits only"

    @rule
    def _can_be_derived(self) -> Faults:
        if not self._is_whole:
            return
        keys = self.entry.keys
        yield from keys.conductor_faults()
        yield from formation.overlap_faults(keys.layout, keys.outside_diameter)
        yield from formation.fit_faults(keys.layout, keys.cable.diameter)
        if self.sheaths and self.structure.cores == 1:
            yield from self.needs("system.bonding")
        conductor = self.structure.conductor
        if self.conductor_temperature and conductor.temperature_coefficient is None:
            yield from keys.needs(
                "cable.conductor.material", why="Its resistance is to follow its temperature"
            )
        radius, diameter = self.geometric_mean_radius, conductor.diameter
        if radius and diameter and radius.value > diameter.value / 2:
            yield "geometric_mean_radius", f"'{radius.typed}' is more than the conductor's radius"

    @rule
    def _sections_fit_the_route(self) -> Faults:
        route, sections = self.route_length, self.system.minor_sections
        if sections:
            yield from self.refuses(
                "section_length", why="system.minor_sections already gives this"
            )
            if sum(each.value for each in sections) > _SLACK * route.value:
                yield (
                    "system.minor_sections",
                    f"together they are longer than the route, {route.typed}",
                )
        elif self.section_length:
            count = 3 if self.system.bonding == "cross-bonded" else 1
            if count * self.section_length.value > _SLACK * route.value:
                what = "three such minor sections are" if count > 1 else "this is"
                yield "section_length", f"{what} longer than the route, {route.typed}"

    @rule
    def _earth_conductor_lies_clear(self) -> Faults:
        if not (self.earth_conductor and self._is_whole):
            return
        cables = self.axes if self.structure.cores == 1 else [(0.0, 0.0)]
        radius = (self.entry.keys.cable.diameter or 0) / 2
        if any(math.dist(self.earth_conductor.axis, axis) <= radius for axis in cables):
            yield "earth_conductor", "at these offsets it lies inside a cable"

    @comparison
    def _faults_exceed_the_load(self) -> Doubts:
        fault, load = self.fault, self.entry.operating_current
        current = load.value if load else 0.0
        if load and power_symbol(load) and self.system.voltage:  # at least, for an active power
            values = {power.S: load.value, q.U_line: self.system.voltage.value}
            current = power.THREE_PHASE.from_apparent.value(values)
        for key in ("current", "phase_to_phase_current"):
            yield from compare_with_load(f"fault.{key}", fault.at(key), self.cable, current)
        for key in ("phase_to_phase_current", "earth_current"):
            yield from compare_with_three_phase(f"fault.{key}", fault.at(key), fault.current)

    @comparison
    def _sheath_is_cooler(self) -> Doubts:
        conductor = self.conductor_temperature or self.entry.keys.cable.max_temperature
        if (own := self.sheath_temperature) and own.value > conductor.value:
            text = f"{own.typed} is above the temperature of the conductor, {conductor.typed}."
            yield Doubt("sheath_temperature", text)

    @rule
    def _checks_can_be_made(self) -> Faults:
        if not self._is_whole:
            return
        what, stands = self.not_covered, self.has_standing_voltage
        if what and stands:
            why = f"this cannot be checked, since the sheath voltage is not covered for {what}"
            yield from self.refuses("max_sheath_voltage", "max_fault_sheath_voltage", why=why)
        if what and self.max_voltage_drop:
            yield from self.needs("reactance", why=f"It is not derived for {what}")
        if not what:
            yield from self.refuses("reactance", why="it is derived for this cable; leave it out")
        if (
            self.max_voltage_drop or (self.max_sheath_voltage and stands)
        ) and not self.design_current:
            yield from self.needs("operating_current", why="A limit is to be checked at it")
        if self.max_fault_sheath_voltage and stands and not any(vars(self.fault).values()):
            yield from self.needs("fault.current", why="Or give another of the fault's currents")
