"""The circuit as wires: their resistances, the capacitance, and the reactance of each pair."""

from collections.abc import Sequence
from typing import Literal

from calcreport.cables.conductor import ConductorResistance, find_capacitance
from calcreport.cables.constructed import ConstructedCable
from calcreport.cables.description import assumed, nominal
from calcreport.cables.description.assumed import Assumed
from calcreport.cables.description.keys import CableOptions
from calcreport.cables.metal_losses import cold_resistance
from calcreport.engine.digits import numeral
from calcreport.engine.errors import refuse
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.prose import amount
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation import design_basis
from calcreport.installation.circuits import InstalledCircuit
from calcreport.methods.electrical.keys import EarthContinuityConductor, ElectricalCase
from calcreport.methods.electrical.phases import ThreePhases
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.impedance.impedances import (
    CoupledWires,
    EarthReturn,
    Wire,
    impedance_matrix,
)
from calcreport.solvers.impedance.routes import cross_bonded
from calcreport.standards import common as q
from calcreport.standards.derived import impedance as z
from calcreport.standards.derived import induction
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287 import iec60287_1_1_losses as losses
from calcreport.standards.iec60287 import iec60287_2_1 as thermal
from calcreport.standards.iec60287 import iec60287_2_1_layers as rings

_SHEATH_BELOW_LIMIT = 10  # K
EarthConductor = Literal["idle", "in place", "transposed"]  # how any earth conductor takes part


class WiredCircuit:
    """Leaves its values on `sheet`. `places` has a scope for each cable beside an earth conductor."""

    def __init__(self, sheet: Worksheet, installed: InstalledCircuit, case: ElectricalCase) -> None:
        self.sheet, self.case = sheet, case
        self.phases, self.system = ThreePhases(installed), installed.system
        self.load = installed.operating_current or installed.design_current
        self.circuit = Circuit(sheet, installed, CableOptions())
        assert isinstance(self.circuit.model, ConstructedCable)  # by the coverage of the method
        self.model = self.circuit.model
        self.is_flat = (
            self.phases.structure.cores == 1 and self.circuit.layout.formation != "trefoil"
        )
        self.places: list[Worksheet] = []
        self._has_wire_screen = False

    def describe(self) -> None:
        """Take the cable and the layout, and derive the resistance and the capacitance."""
        sheet, model = self.sheet, self.model
        has_resistance = bool(self.case.reactance or not self.phases.not_covered)
        model.measure(*([q.R] if has_resistance else []))
        self._give_layout()
        with model.deriving("Conductor and dielectric" if has_resistance else "Dielectric"):
            sheet.evaluate(losses.ANGULAR_FREQUENCY)
            if has_resistance:
                self._resistance_at_the_limit()
            if self.system.voltage_to_earth is None:
                with sheet.quietly():  # it only picks a row of a table
                    sheet.evaluate(losses.PHASE_VOLTAGE)
            find_capacitance(model.layers, model.cable.capacitance)
        if has_resistance and self.case.conductor_temperature:
            model.take_metal()
            sheet.group("Route")
            sheet.give(q.theta, self.case.conductor_temperature)
            with sheet.section("Resistance of the conductor at its temperature"):
                model.resistance(sheet)
                sheet.bind(q.R, q.R_theta)

    def describe_sheaths(self) -> None:
        """Work the diameter and the resistance of a phase's metal layers, taken together."""
        sheet, layers, sheaths = self.sheet, self.model.layers, self.phases.sheaths
        first, *second = (layers[k].ref(rings.d_m) for k in sheaths)
        with self.model.deriving("Metal layers"):
            if second:
                both = sheet.scope("both metals")
                both.bind(rings.d_m, first)
                both.bind(losses.d_m2, second[0])
                both.evaluate(losses.MEAN_OF_TWO)
                first = both.ref(losses.d)
                sheet.assumption("The two metal layers are joined at each end of every section.")
            sheet.bind(losses.d, first)
            for k in sheaths if self.sheaths_conduct else ():
                cold_resistance(layers, k)
        if self.sheaths_conduct:
            with sheet.section("Resistance of the sheath"):
                self._warm_sheaths()

    @property
    def sheaths_conduct(self) -> bool:
        return self.phases.bonding in ("both-ends", "cross-bonded")

    def work_terms(self) -> None:
        sheet, case = self.sheet, self.case
        sheet.group("Route")
        sheet.give(z.rho_E, case.earth_resistivity, "100")
        sheet.give_any((induction.r_g, case.geometric_mean_radius))
        sheet.say(
            f"The impedance between any two wires, with a return through the earth, is {z.R_E:m} "
            "plus j times a reactance that follows from their distance. That of a wire with itself "
            "also has its own resistance."
        )
        sheet.evaluate(*z.EARTH_RETURN)
        if case.geometric_mean_radius is None:
            sheet.evaluate(induction.MEAN_RADIUS)
            sheet.assumption("The conductor's inductance is that of a solid one of its diameter.")
        sheet.evaluate(z.OF_CONDUCTOR, z.TO_ADJACENT)
        if self.is_flat:
            sheet.evaluate(z.TO_OUTER, z.MEAN_IN_FLAT)
        else:
            sheet.bind(z.X_x, z.X_adj)
        if self.sheaths_conduct or (self.phases.sheaths and case.fault.earth_current):
            sheet.evaluate(z.TO_OWN_SHEATH)
        if self.sheaths_conduct:
            self._sheath_with_itself()
        if case.earth_conductor:
            self._earth_conductor(case.earth_conductor)

    def reactance_between(self, one: int, other: int) -> Symbol:
        """Of two places in the formation."""
        if one == other:
            return z.X_cs
        return z.X_out if self.is_flat and abs(one - other) == 2 else z.X_adj

    def wires(
        self, lengths: Sequence[float], turn: int, *, earth_conductor: EarthConductor
    ) -> CoupledWires:
        """For sheaths that conduct. `lengths` are those of any cross-bonded minor sections."""
        sheet, axes = self.sheet, self.phases.axes
        tube = sheet[losses.d] / 2
        radius = sheet[z.r_s] if self._has_wire_screen else tube
        wires = [Wire(axis, sheet[q.R], sheet[induction.r_g]) for axis in axes]
        wires += [Wire(axis, sheet[losses.R_s], radius, tube) for axis in axes]
        if self.case.earth_conductor and earth_conductor != "idle":
            wires.append(Wire(self.case.earth_conductor.axis, sheet[z.R_e], sheet[z.r_e]))
        earth = EarthReturn(sheet[z.R_E], sheet[z.D_E])
        matrix = impedance_matrix(wires, sheet[losses.omega], earth)
        if self.case.earth_conductor and earth_conductor == "transposed":
            matrix[6, :6] = matrix[:6, 6] = complex(earth.resistance, sheet[z.X_ce])
        route = cross_bonded(lengths, len(wires), transposed=self.system.transposed, turn=turn)
        return CoupledWires(matrix, conductors=3, earthed=True, route=route)

    def _give_layout(self) -> None:
        sheet, circuit, layout = self.sheet, self.circuit, self.circuit.layout
        sheet.group("Layout")
        sheet.use(*filter(None, (layout.cables, layout.duct.cables if layout.duct else None)))
        sheet.identify(thermal.L, layout.depth)
        if self.phases.structure.cores > 1:
            pitch = rings.D_core
        else:
            sheet.setting("Formation", circuit.formation_text)
            in_own_ducts = layout.duct is not None and layout.in_duct == 1
            pitch = q.s if layout.cable_spacing else thermal.D_o if in_own_ducts else q.D_e
            sheet.give_any((q.s, layout.cable_spacing))
            if layout.duct and pitch is thermal.D_o:
                sheet.give(thermal.D_o, layout.duct.outer_diameter)
        sheet.bind(losses.s_1, pitch)
        if sheet.recording:
            design_basis.summarise_circuit(sheet, circuit.installed, circuit.formation_text)

    def _resistance_at_the_limit(self) -> None:
        model = self.model
        model.conductor = ConductorResistance(model.layers, 3, is_dc=False)
        if model.cable.ac_resistance is None:
            model.take_metal()
            model.conductor.describe()
            model.conductor.at_temperature(self.sheet, q.theta_max, q.R)
        self.sheet.bind(steady.R_limit, q.R)

    def _warm_sheaths(self) -> None:
        sheet, case, layers = self.sheet, self.case, self.model.layers
        sheet.group("Route")
        if case.sheath_temperature is None and case.conductor_temperature:
            sheet.alias(steady.theta_sc, q.theta)
        else:
            usual = numeral(sheet[q.theta_max] - _SHEATH_BELOW_LIMIT, 12)
            sheet.give(steady.theta_sc, case.sheath_temperature, usual)
        metals = [
            sheet.scope(("metal", k), str(k + 1), layers.keys[k].title, seeing=layers[k])
            for k in self.phases.sheaths
        ]
        for metal in metals:
            metal.evaluate(losses.METAL_RESISTANCE)
        if len(metals) == 1:
            sheet.bind(losses.R_s, metals[0].ref(losses.R_m))
        else:
            sheet.bind(losses.R_m, metals[0].ref(losses.R_m))
            sheet.bind(losses.R_m2, metals[1].ref(losses.R_m))
            sheet.evaluate(losses.PARALLEL)

    def _sheath_with_itself(self) -> None:
        sheet, layers, (k, *others) = self.sheet, self.model.layers, self.phases.sheaths
        if others or not layers.keys[k].has_wires:
            sheet.bind(z.X_ss, z.X_cs)
            return
        for symbol in (rings.n_w, rings.d_w):
            sheet.bind(symbol, layers[k].ref(symbol))
        self._has_wire_screen = True
        sheet.evaluate(z.RADIUS_OF_WIRES, z.OF_WIRES)
        sheet.assumption("The inductance that comes from the lay of the wires is neglected.")

    def _earth_conductor(self, keys: EarthContinuityConductor) -> None:
        sheet = self.sheet
        sheet.group("Earth conductor")
        sheet.identify(z.A_e, keys.area)
        resistance, diameter = keys.resistance, keys.diameter
        if keys.area and resistance is None:
            sheet.setting("Metal", keys.material, given="material" in keys.model_fields_set)
            resistance = nominal.dc_resistance(keys.material, "stranded", keys.area.value)
            sheet.assumption(f"The earth conductor has its DC resistance at {amount(20, '°C')}.")
        if keys.area and not (diameter or keys.geometric_mean_radius):
            diameter = nominal.conductor_diameter("stranded", keys.area.value)
        if resistance is None:
            message = "this key is missing, and has no nominal value for this area"
            raise refuse(("earth_conductor", "resistance"), message)
        if keys.area and any(isinstance(each, Assumed) for each in (resistance, diameter)):
            sheet.use(keys.area)
        assumed.give(
            sheet, (z.R_e, resistance), (z.d_e, diameter), (z.r_e, keys.geometric_mean_radius)
        )
        sheet.give(z.x_e, keys.lateral_offset, "0")
        sheet.give(z.y_e, keys.vertical_offset, "0")
        if diameter:
            sheet.evaluate(induction.MEAN_RADIUS.using({rings.d_c: z.d_e, induction.r_g: z.r_e}))
        sheet.evaluate(z.OF_EARTH_CONDUCTOR)
        self._place_cables()

    def _place_cables(self) -> None:
        sheet = self.sheet
        for n, (x, y) in enumerate(self.phases.axes, start=1):
            self.places.append(place := sheet.scope(("place", n), str(n), f"Place {n}"))
            place.assume(z.x_c, x)
            place.assume(z.y_c, y)
        sheet.tabulate(
            "The places of the phases, from the centre of the formation",
            ["Place", z.x_c, z.y_c],
            (each.row(each.identity.label, (z.x_c, z.y_c)) for each in self.places),
        )
        for place, name in zip(self.places, z.OF_EACH_CABLE, strict=True):
            place.evaluate(*z.TO_EARTH_CONDUCTOR)
            sheet.bind(name, place.ref(z.X_e))
        sheet.evaluate(z.MEAN_TO_EARTH_CONDUCTOR)
