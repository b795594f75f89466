"""A cable with layers. Whatever parameter the case leaves out is derived from them."""

from calcreport.cables import figures
from calcreport.cables.conductor import ConductorResistance, dielectric_loss
from calcreport.cables.description import assumed
from calcreport.cables.description.keys import (
    CableOptions,
    FinishedCable,
    System,
    loss_factors_to_derive,
)
from calcreport.cables.layers import Layers
from calcreport.cables.metal_losses import MetalLosses
from calcreport.cables.model import CableModel, Laying, Paths, Position
from calcreport.cables.multi_core import MultiCoreLosses
from calcreport.cables.resistances import Resistances
from calcreport.cables.single_core import SingleCoreLosses
from calcreport.engine.errors import CalcReportError
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287 import iec60287_1_1_losses as iec
from calcreport.standards.iec60287 import iec60287_2_1_layers as rings

_COMPARED = {q.T_1: "T1", q.T_2: "T2", q.T_3: "T3", q.W_d: "dielectric_loss"}
_LEAST_SHARE = 0.85


class ConstructedCable(CableModel):
    conductor: ConductorResistance
    resistances: Resistances
    losses: MetalLosses | None = None

    def __init__(
        self,
        sheet: Worksheet,
        cable: FinishedCable,
        system: System,
        options: CableOptions,
        paths: Paths,
    ) -> None:
        super().__init__(sheet, cable, system, options, paths)
        assert cable.structure  # the rules of a circuit's keys ensure this
        self.structure = cable.structure
        self.layers = Layers(sheet, cable.structure, system.voltage, paths)

    @property
    def cables_differ(self) -> bool:
        return self.losses is not None and self.losses.cables_differ

    @property
    def metal_temperatures(self) -> list[Symbol]:
        return self.losses.temperatures if self.losses else []

    def give(self) -> None:
        super().give()
        sheet, system = self.sheet, self.system
        sheet.group("Cable")
        self.layers.give(self.cable.all_cores)
        sheet.use(*self.cable.drawn_on)
        for diameter in self.cable.strained:
            sheet.warn(
                f"To meet the diameter of {diameter.typed}, the assumed dimensions are far from the "
                "usual ones.",
                "Check that diameter, or give the thickness of each layer.",
                kind="strained-dimensions",
            )
        self._name_the_metals()
        sheet.group("System")
        sheet.give_any((iec.U_0, system.voltage_to_earth), (iec.f, system.frequency))
        is_bonded = self.structure.cores == 1 and system.bonding
        if is_bonded and loss_factors_to_derive(self.cable, system):
            sheet.setting("Sheaths", system.bonding_text)
            sections = system.minor_sections or ()
            sheet.give_any(*zip((iec.l_1, iec.l_2, iec.l_3), sections, strict=False))

    def measure(self, *parameters: Symbol) -> None:
        """In place of `give` and `derive`, for a method that needs the dimensions but no losses.

        Of the parameters that a case may give, such as R and T1, it takes only those that are named.
        """
        self.given = {s: given if s in parameters else None for s, given in self.given.items()}
        with self.about():
            self.give()
            if self.sheet.recording:
                self.sheet.illustrate(figures.cross_section(self.structure))
        with self.deriving("Layers of the cable"):
            self.layers.measure()
            caption = (
                "The layers. Each outer diameter is the one beneath it and twice the thickness"
            )
            self.layers.work_each({}, caption, (rings.D,))
            self.layers.describe_metals_and_cores(needs_gap=False)
            self.take_outer_diameter()

    def derive(self, laying: Laying) -> None:
        self._derive(laying)
        for symbol, key in _COMPARED.items():
            if (given := self.given[symbol]) and (given.value or symbol is not q.W_d):
                self._compare(laying, symbol, key)
        if (
            self.cable.T1
            and laying.in_buried_trefoil
            and self.resistances.has_spaced_screen(self.sheet)
        ):
            self._warn_of_spaced_screen()
        if any(self.given.values()):
            self.sheet.assumption("A parameter among the inputs takes the place of its derivation.")
        assumed.state_how_many(self.sheet)
        if self.sheet.recording:
            self.sheet.illustrate(figures.cross_section(self.structure))

    def is_sheathed(self, sheet: Worksheet, formation: str) -> bool:
        if formation == "flat" and self.resistances.has_spaced_screen(sheet):
            sheet.interpretation(
                "Spaced wires do not even out a flat row's temperature, so count as no sheath."
            )
            return False
        return bool(self.structure.metals)

    def resistance(
        self, sheet: Worksheet, temperature: Symbol = q.theta, target: Symbol = q.R_theta
    ) -> None:
        if self.cable.ac_resistance:
            super().resistance(sheet, temperature, target)
        else:
            self.conductor.at_another_temperature(sheet, temperature, target)

    def warm_metals(self, sheet: Worksheet) -> None:
        if self.losses:
            self.losses.warm(sheet)

    def loss_factors(self, sheet: Worksheet, position: Position | None) -> None:
        if self.losses:
            self.losses.loss_factors(sheet, position)

    def show_temperatures(self, sheet: Worksheet, caption: str) -> None:
        known = self.resistances.with_own_resistance
        resistances = {k: self.layers[k][rings.T] for k in known}
        figures.tabulate_layer_temperatures(sheet, self.structure, resistances, caption)

    def _name_the_metals(self) -> None:
        """Describe the sheath and armour symbols anew for a cable with no sheath, or two screens."""
        metals = [self.structure.layers[k] for k in self.structure.metals]
        if not metals or self.structure.has_only_armour:
            self.sheet.identity.descriptions[steady.theta_sc] = "Temperature over the insulation"
        elif len(metals) == 2 and "armour" not in metals[1].role:
            inner, outer = (each.title.lower() for each in metals)
            self.sheet.identity.descriptions.update(
                {
                    q.lambda_1: f"Loss factor of the {inner}",
                    q.lambda_2: f"Loss factor of the {outer}",
                    q.T_2: f"Thermal resistance from the {inner} to the {outer}",
                    steady.theta_ar: f"Temperature of the {outer}",
                    steady.W_A: f"Loss in the {outer}",
                }
            )

    def _derive(self, laying: Laying) -> None:
        sheet, system = self.sheet, self.system
        neighbours = self.structure.loaded_cores if self.structure.cores > 1 else laying.cables
        self.conductor = ConductorResistance(self.layers, neighbours, system.is_dc)
        self.losses = self._metal_losses(laying)
        self.resistances = Resistances(self.layers, laying.in_buried_trefoil)
        self.layers.measure()
        with sheet.section("Layers and thermal resistances of the cable"):
            self.resistances.derive([s for s in (q.T_1, q.T_2, q.T_3) if self.given[s] is None])
            self.take_outer_diameter()
        with sheet.section("Conductor and dielectric"):
            if system.frequency and not system.is_dc:
                self._alternating(laying, neighbours)
            if self.cable.ac_resistance is None:
                self.take_metal()
                self.conductor.describe()
                self.conductor.at_temperature(sheet, q.theta_max, q.R)
            sheet.bind(steady.R_limit, q.R)
            if self.cable.dielectric_loss is None and not system.is_dc:
                if system.voltage_to_earth is None:
                    sheet.evaluate(iec.PHASE_VOLTAGE)
                dielectric_loss(self.layers, self.cable.capacitance)
        with sheet.section("Metal layers"):
            if self.losses:
                self.losses.describe()
        sheet.group("Cable")
        for factor in () if system.is_dc else (q.lambda_1, q.lambda_2):
            if self.given[factor] is None and not (self.losses and factor in self.losses.wanted):
                sheet.give(factor, None, "0", "No such layer")

    def take_outer_diameter(self) -> None:
        sheet, last = self.sheet, self.layers[-1].ref(rings.D)
        if self.cable.outer_diameter is None:
            sheet.alias(q.D_e, last)
        elif abs(sheet[q.D_e] / last.value - 1) > 0.02:
            sheet.warn(
                f"The outer diameter is given as {sheet.shown(q.D_e)}, but the layers add up to "
                f"{measured(last.value, q.D_e.unit)}.",
                kind="given-outer-diameter",
            )

    def _alternating(self, laying: Laying, neighbours: int) -> None:
        self.sheet.evaluate(iec.ANGULAR_FREQUENCY)
        if neighbours > 1:
            self.sheet.bind(iec.s_1, rings.D_core if self.structure.cores > 1 else laying.pitch)
        else:
            self.sheet.warn(
                "One single-core cable is rated alone, with no other phase near it.",
                "For a circuit, give layout.cables and layout.arrangement.",
                kind="lone-single-core",
            )

    def _compare(self, laying: Laying, symbol: Symbol, key: str) -> None:
        """Warn of a given parameter that is well below what the layers would give."""
        if symbol is q.W_d and (
            self.system.is_dc or not (self.system.voltage and self.system.frequency)
        ):
            return
        trial, without = self.sheet.trial(), self.cable.model_copy(update={key: None})
        other = ConstructedCable(trial, without, self.system, self.options, self.paths)
        try:
            other.give()
            other._derive(laying)
        except CalcReportError:
            return  # it is given because the layers cannot give it
        if self.sheet[symbol] < _LEAST_SHARE * trial[symbol]:
            self.sheet.warn(
                f"{symbol:m} is given as {self.sheet.shown(symbol)}, but the layers give "
                f"{trial.shown(symbol)}. The given value is used, and raises the rating.",
                kind="given-parameter",
            )

    def _metal_losses(self, laying: Laying) -> MetalLosses | None:
        wanted = loss_factors_to_derive(self.cable, self.system)
        always = self.options.eddy_losses == "always"
        if not wanted:
            return None
        if self.structure.cores > 1:
            return MultiCoreLosses(self.layers, wanted, always)
        return SingleCoreLosses(self.layers, wanted, always, self.system, laying)
