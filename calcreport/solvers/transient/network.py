"""The two-loop network of a cable, which gives the share α(t) of its own rise."""

from calcreport.cables.capacities import Capacities
from calcreport.cables.description.keys import Network
from calcreport.cables.description.structure import Construction
from calcreport.engine.equation import Equation
from calcreport.engine.prose import amount
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.duct_keys import Duct
from calcreport.solvers.circuit import Circuit
from calcreport.standards import common as q
from calcreport.standards import iec60853_2 as iec
from calcreport.standards import iec60853_2_network as network
from calcreport.standards import iec60853_3 as cyclic
from calcreport.standards.iec60287 import iec60287_2_1 as thermal
from calcreport.standards.iec60287 import iec60287_2_1_layers as rings

_SIMPLE_FORM_UP_TO = 36e3  # V


class CableNetwork:
    def __init__(self, circuit: Circuit) -> None:
        cable = circuit.installed.cable
        self.circuit, self.keys = circuit, cable.thermal_network or Network()
        self.has_capacity = bool(cable.thermal_network or cable.layers or cable.heat_capacities)
        self._outer = iec.OUTER_RESISTANCE.using(circuit.split)
        self._second_capacity: Equation | None = None

    def describe(self) -> None:
        """Work the part that does not depend on the loss factors."""
        sheet, keys = self.circuit.sheet, self.keys
        with (
            self.circuit.about_cable(),
            sheet.supporting(),
            sheet.section("Thermal network of the cable"),
        ):
            sheet.group("Thermal network of the cable")
            sheet.give_any(
                (iec.T_A, keys.TA), (iec.T_B, keys.TB), (iec.Q_A, keys.QA), (iec.Q_B, keys.QB)
            )
            if keys.TA is None:
                sheet.evaluate(iec.INNER_RESISTANCE)
            if not self.has_capacity:
                self._state_simple_form(sheet)
            elif not (keys.QA and keys.QB):
                self._derive_capacities(sheet)

    def work(self, sheet: Worksheet) -> Equation | None:
        """Work the rest for one cable, and return the equation for α(t), or None if α is 1."""
        if self.keys.TB is None:
            sheet.evaluate(self._outer)
        if not self.has_capacity:
            return None
        own = sheet.trial()
        own.evaluate(iec.INNER_RESISTANCE, self._outer)
        total, expected = (each[iec.T_A] + each[iec.T_B] for each in (sheet, own))
        if abs(total - expected) > 0.02 * expected:
            sheet.warn(
                f"The given {iec.T_A:m} + {iec.T_B:m} is {amount(total, 'K·m/W')}, but the cable's "
                f"thermal resistances, with any duct, give {amount(expected, 'K·m/W')}.",
                kind="given-network",
            )
        if not sheet[iec.T_B]:
            return iec.ONE_LOOP
        if self._second_capacity:
            sheet.evaluate(*network.LOSS_RATIOS, self._second_capacity)
        sheet.evaluate(*iec.RESPONSE)
        return cyclic.CABLE

    def _derive_capacities(self, sheet: Worksheet) -> None:
        capacities, duct = Capacities(self.circuit.model), self.circuit.layout.duct
        capacities.describe()
        if self.keys.QA is None:
            sheet.evaluate(network.FIRST_CAPACITY)
        if self.keys.QB:
            return
        if capacities.kind is Construction.SEPARATE_SHEATHS and not duct:
            self._second_capacity = network.SEPARATE_SHEATHS
        else:
            self._covering(sheet)
            armour = self.circuit.installed.cable.armour_loss_factor
            is_armoured = capacities.is_armoured or sheet[q.T_2] or (armour and armour.value)
            self._second_capacity = (
                (network.IN_SHARED_DUCT if self.circuit.layout.in_duct > 1 else network.IN_DUCT)
                if duct
                else network.ANY_CABLE
                if is_armoured
                else network.UNARMOURED
            )
        if self._second_capacity is not network.UNARMOURED:
            capacities.zero_if_absent(network.Q_f, network.Q_a)
        if duct:
            take_duct_capacity(sheet, duct)

    @staticmethod
    def _covering(sheet: Worksheet) -> None:
        if sheet[q.D_e] > sheet[network.D_s] * (1 + 1e-6):
            names = {network.p: network.p_j, network.D_i: q.D_e, rings.d_c: network.D_s}
            sheet.evaluate(network.VAN_WORMER.using(names))
        else:
            sheet.state(network.p_j, 0.5, "The cable has no covering")

    def _state_simple_form(self, sheet: Worksheet) -> None:
        sheet.interpretation(
            "Neither a thermal network nor the construction is given, so the cable's own heat capacity "
            "is neglected, as is usual up to 18/30 (36) kV. Any dielectric loss is kept."
        )
        voltage = self.circuit.installed.system.voltage
        if voltage and voltage.value > _SIMPLE_FORM_UP_TO:
            sheet.warn(
                f"At {voltage.typed} the cable's heat capacity should not be neglected.",
                "Give cable.thermal_network or the construction.",
                kind="heat-capacity-neglected",
            )


def take_duct_capacity(sheet: Worksheet, duct: Duct) -> float:
    """The heat capacity of the whole duct."""
    if duct.material is None and duct.heat_capacity is None:
        return sheet.state(network.Q_duct, 0, "Neglected, as its material is not given")
    specific = network.c.at("duct", "Volumetric heat capacity of the duct")
    table = network.METALS if duct.material == "steel" else network.NON_METALS
    sheet.group("Duct")
    sheet.give_or_look_up(specific, duct.heat_capacity, table, duct.material or "")
    names = {
        network.Q: network.Q_duct,
        network.c: specific,
        rings.D: thermal.D_o,
        rings.D_under: thermal.D_d,
    }
    return sheet.evaluate(network.OF_RING.using(names))
