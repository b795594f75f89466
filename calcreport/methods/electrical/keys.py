"""The keys of an `electrical` case, and what its formulas cover."""

import math
from typing import Annotated

from pydantic import Field

from calcreport.cables.description import names
from calcreport.cables.description.layer_keys import AREA, diameter_of
from calcreport.case import features
from calcreport.case.circuit_rules import conductor_problems, of_each
from calcreport.case.coverage import Coverage
from calcreport.case.keys import InstallationKeys
from calcreport.engine.trace.entries import Given
from calcreport.engine.trace.figures import Point
from calcreport.engine.units.practice import TEMPERATURE_SCALE
from calcreport.installation.circuits import InstalledCircuit
from calcreport.installation.duty import CurrentOrPower, power_symbol
from calcreport.methods.electrical.phases import ThreePhases
from calcreport.methods.shared.fault_currents import (
    compare_with_load,
    compare_with_three_phase,
    fault_current,
)
from calcreport.reading.comparisons import Doubt, Doubts, comparison
from calcreport.reading.keys import Keys, Problems, rule
from calcreport.reading.values.fields import Measure, OneOf, YesNo
from calcreport.solvers.impedance.routes import TURNS
from calcreport.standards import common as q
from calcreport.standards.derived import impedance, induction, power
from calcreport.standards.derived import sheath_voltage as sheath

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
    def _is_described(self) -> Problems:
        yield from self.either("diameter", "geometric_mean_radius")
        if self.area is None:
            yield from self.needs("resistance", why="Or give area")
            if self.geometric_mean_radius is None:
                yield from self.needs("diameter", why="Or give area")
        if self.vertical_offset is None:
            yield from self.needs("lateral_offset", why="Or give vertical_offset")


def _has_three_phases(circuit: InstalledCircuit) -> Problems:
    yield from circuit.needs("system.voltage", "system.frequency")
    if circuit.cable.cores.value == 1 and (circuit.layout.count, circuit.layout.per_circuit) != (
        3,
        3,
    ):
        yield (
            "layout.cables",
            "this method covers one three-phase circuit. For single-core cables, give a layout "
            "with cables: 3, and their arrangement",
        )


class ElectricalCase(InstallationKeys):
    coverage = Coverage(
        uses=(
            *(features.ONE_CIRCUIT, features.DUCTS, features.BORE),
            *(features.DESIGN_CURRENT, features.OPERATING_CURRENT, features.LOADED_CIRCUITS),
        ),
        without_effect=features.THERMAL,
        needs_medium=False,
    )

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

    @property
    def _phases(self) -> ThreePhases | None:
        """None while the circuit or its cable has a problem."""
        circuits = self.installed_circuits
        return ThreePhases(circuits[0]) if circuits and circuits[0].cable.structure else None

    @rule
    def _is_one_three_phase_circuit(self) -> Problems:
        return of_each(self.installed_circuits, _has_three_phases)

    @rule
    def _can_be_derived(self) -> Problems:
        if (phases := self._phases) is None:
            return
        conductor = phases.structure.conductor
        yield from of_each([phases.circuit], conductor_problems)
        if phases.sheaths and phases.structure.cores == 1:
            yield from of_each([phases.circuit], lambda each: each.needs("system.bonding"))
        if self.conductor_temperature and conductor.temperature_coefficient is None:
            why = "Its resistance is to follow its temperature"
            yield from of_each(
                [phases.circuit], lambda c: c.needs("cable.conductor.material", why=why)
            )
        radius, diameter = self.geometric_mean_radius, conductor.diameter
        if radius and diameter and radius.value > diameter.value / 2:
            yield "geometric_mean_radius", f"'{radius.typed}' is more than the conductor's radius"

    @rule
    def _sections_fit_the_route(self) -> Problems:
        if not self.installed_circuits:
            return
        circuit = self.installed_circuits[0]
        route, sections = self.route_length, circuit.system.minor_sections
        if sections:
            yield from self.refuses(
                "section_length", why="system.minor_sections already gives this"
            )
            if sum(each.value for each in sections) > _SLACK * route.value:
                yield (
                    circuit.placed("system.minor_sections"),
                    f"together they are longer than the route, {route.typed}",
                )
        elif self.section_length:
            count = 3 if circuit.system.bonding == "cross-bonded" else 1
            if count * self.section_length.value > _SLACK * route.value:
                what = "three such minor sections are" if count > 1 else "this is"
                yield "section_length", f"{what} longer than the route, {route.typed}"

    @rule
    def _earth_conductor_lies_clear(self) -> Problems:
        if not (self.earth_conductor and (phases := self._phases)):
            return
        cables = phases.axes if phases.structure.cores == 1 else [(0.0, 0.0)]
        radius = (phases.circuit.cable.diameter or 0) / 2
        if any(math.dist(self.earth_conductor.axis, axis) <= radius for axis in cables):
            yield "earth_conductor", "at these offsets it lies inside a cable"

    @comparison
    def _faults_exceed_the_load(self) -> Doubts:
        fault, circuit = self.fault, self.installation.only_circuit
        load = circuit.operating_current or circuit.design_current
        current = load.value if load else 0.0
        if load and power_symbol(load) and circuit.system.voltage:  # at least, for an active power
            values = {power.S: load.value, q.U_line: circuit.system.voltage.value}
            current = power.THREE_PHASE.from_apparent.value(values)
        for key in ("current", "phase_to_phase_current"):
            yield from compare_with_load(f"fault.{key}", fault.at(key), circuit.cable, current)
        for key in ("phase_to_phase_current", "earth_current"):
            yield from compare_with_three_phase(f"fault.{key}", fault.at(key), fault.current)

    @comparison
    def _sheath_is_cooler(self) -> Doubts:
        conductor = (
            self.conductor_temperature or self.installation.only_circuit.cable.max_temperature
        )
        if (own := self.sheath_temperature) and own.value > conductor.value:
            text = f"{own.typed} is above the temperature of the conductor, {conductor.typed}."
            yield Doubt("sheath_temperature", text)

    @rule
    def _checks_can_be_made(self) -> Problems:
        if (phases := self._phases) is None:
            return
        what, stands = phases.not_covered, phases.has_standing_voltage
        if what and stands:
            why = f"this cannot be checked, since the sheath voltage is not covered for {what}"
            yield from self.refuses("max_sheath_voltage", "max_fault_sheath_voltage", why=why)
        if what and self.max_voltage_drop:
            yield from self.needs("reactance", why=f"It is not derived for {what}")
        if not what:
            yield from self.refuses("reactance", why="it is derived for this cable; leave it out")
        if (self.max_voltage_drop or (self.max_sheath_voltage and stands)) and not (
            phases.circuit.design_current or phases.circuit.operating_current
        ):
            yield from self.needs("operating_current", why="A limit is to be checked at it")
        if self.max_fault_sheath_voltage and stands and not any(dict(self.fault).values()):
            yield from self.needs("fault.current", why="Or give another of the fault's currents")
