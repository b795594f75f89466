"""A cable as a rating method sees it: R, W_d, the loss factors, and T1 to T3."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from enum import Enum

from calcreport.cables.description import assumed
from calcreport.cables.description.cross_checks import disagreements
from calcreport.cables.description.keys import CableOptions, FinishedCable, System
from calcreport.engine.errors import KeyPath
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.prose import amount
from calcreport.engine.trace.entries import Given
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_1_1 as steady

# Cables are rated 300/500 V or 0.6/1 kV, but no system has these ratios.
_LOW_VOLTAGE, _RATED_RATIO = 1e3, 0.595


class Position(Enum):
    """A cable's place in a flat circuit, which sets its sheath loss. The values are subscripts."""

    LAGGING, MIDDLE, LEADING = "lag", "mid", "lead"

    @property
    def title(self) -> str:
        return (
            "Middle cable" if self is Position.MIDDLE else f"Outer cable, {self.name.lower()} phase"
        )


@dataclass(frozen=True)
class Laying:
    """The facts about its installation that a cable's own losses and resistances depend on."""

    formation: str
    cables: int  # of one circuit
    pitch: Symbol  # the symbol for the distance between their axes
    in_buried_trefoil: bool  # touching, and directly in the ground
    is_coupled: bool  # its sheath currents come from the impedance matrix


@dataclass(frozen=True)
class Paths:
    """Where a circuit's keys stand in the case. It may share its cable or system with others."""

    cable: KeyPath = ("cable",)
    system: KeyPath = ("system",)
    layout: KeyPath = ("layout",)


class CableModel:
    """A cable given by its parameters alone. `sheet` is the scope of its circuit."""

    def __init__(
        self,
        sheet: Worksheet,
        cable: FinishedCable,
        system: System,
        options: CableOptions,
        paths: Paths,
    ) -> None:
        self.sheet, self.cable, self.system = sheet, cable, system
        self.options, self.paths = options, paths
        self._has_metal = False
        self.given: dict[Symbol, Given | None] = {
            q.R: cable.ac_resistance,
            q.W_d: cable.dielectric_loss,
            q.lambda_1: cable.sheath_loss_factor,
            q.lambda_2: cable.armour_loss_factor,
            q.T_1: cable.T1,
            q.T_2: cable.T2,
            q.T_3: cable.T3,
        }

    @property
    def topic(self) -> object:
        """Equal for cables that are described alike, so that a note derives one of them."""
        return repr((self.cable, self.system))

    @property
    def knows_metal(self) -> bool:
        """Whether R can follow the conductor's temperature."""
        conductor = self.cable.conductor
        return bool(conductor and (conductor.material or conductor.temperature_coefficient))

    @property
    def cables_differ(self) -> bool:
        """Whether the cables of a circuit have different loss factors by their `Position`."""
        return False

    @property
    def metal_temperatures(self) -> list[Symbol]:
        """The temperatures that the loss factors depend on."""
        return []

    def about(self) -> AbstractContextManager[None]:
        """For what a note need show only once for each different cable."""
        return self.sheet.about(self.topic if self.sheet.recording else None)

    @contextmanager
    def deriving(self, title: str | None) -> Iterator[None]:
        """For steps about the cable alone, which a note shows after its method."""
        with self.about(), self.sheet.supporting(), self.sheet.section(title):
            yield

    def give(self) -> None:
        """Take the inputs."""
        sheet, cable = self.sheet, self.cable
        for text in disagreements(cable, self.system):
            sheet.warn(text, kind="conflicting-inputs")
        sheet.group("Cable")
        if cable.name:
            sheet.setting("Designation", cable.name)
        sheet.identify(q.A_c, cable.conductor.area if cable.conductor else None)
        assumed.give(
            sheet,
            (q.n, cable.cores),
            (q.theta_max, cable.max_temperature),
            (q.D_e, cable.outer_diameter),
            *self.given.items(),
        )
        if cable.loaded_cores:
            sheet.use(cable.all_cores)
            if cable.layers is None:
                sheet.setting("Number of cores, loaded or not", cable.all_cores.typed)
        if cable.sheath:
            sheet.setting("Metal round the core", cable.sheath.replace("-", " "))
        if self.system.is_dc:
            for symbol in (q.W_d, q.lambda_1, q.lambda_2):
                if self.given[symbol] is None:
                    sheet.give(symbol, None, "0", "Direct current")
        sheet.group("System")
        if self.system.voltage:
            sheet.give(q.U_line, self.system.voltage)
            self._explain_voltage()

    def derive(self, laying: Laying) -> None:
        """Work all that does not depend on the current."""
        self.sheet.group("Cable")
        for symbol in (q.T_2,) if self.system.is_dc else (q.lambda_2, q.T_2):
            if self.given[symbol] is None:
                self.sheet.give(symbol, None, "0", "No armour")
        self.sheet.bind(steady.R_limit, q.R)
        if laying.in_buried_trefoil and self.cable.sheath == "spaced-wires":
            self._warn_of_spaced_screen()

    def take_metal(self) -> None:
        """Find the conductor's temperature coefficient, for a calculation in which R varies."""
        if self.knows_metal and not self._has_metal and (conductor := self.cable.conductor):
            given, row = conductor.temperature_coefficient, conductor.material or ""
            self.sheet.group("Cable")
            self.sheet.give_or_look_up(q.alpha_20, given, steady.CONDUCTOR_METALS, row)
            self._has_metal = True

    def is_sheathed(self, sheet: Worksheet, formation: str) -> bool:
        """Whether touching cables take the formulas for a metallic sheath."""
        kind, losses = self.cable.sheath, self.cable.sheath_loss_factor
        if kind:
            return kind == "continuous" or (kind == "spaced-wires" and formation != "flat")
        if formation == "flat" and losses and losses.value:
            sheet.warn(
                "The cables have a sheath loss, so are taken to have a continuous metal sheath. With "
                "a screen of spaced wires, a touching row rates about 4 % lower.",
                "Give cable.sheath.",
                kind="sheath-assumed-continuous",
            )
        return bool(losses and losses.value)

    def resistance(
        self, sheet: Worksheet, temperature: Symbol = q.theta, target: Symbol = q.R_theta
    ) -> None:
        """Work the conductor's resistance at a temperature."""
        sheet.evaluate(steady.SCALED_RESISTANCE.using({q.theta: temperature, q.R_theta: target}))

    def warm_metals(self, sheet: Worksheet) -> None:
        """Work the resistance of the metal layers at one cable's temperatures."""

    def loss_factors(self, sheet: Worksheet, position: Position | None) -> None:
        """Find λ1 and λ2. `warm_metals` must be called first."""

    def show_temperatures(self, sheet: Worksheet, caption: str) -> None:
        """Tabulate the temperature of each layer, if the layers are known."""

    def _explain_voltage(self) -> None:
        sheet, written = self.sheet, self.system.trade_voltage
        if written is None:
            return
        if written.is_bipolar:
            sheet.identity.descriptions[q.U_line] = "Voltage between the poles"
        elif written.between <= _LOW_VOLTAGE and written.to_earth >= _RATED_RATIO * written.between:
            sheet.warn(
                f"Any power is worked at {sheet.shown(q.U_line)}, the cable's rated voltage. A system "
                "at a lower voltage needs more current for the same power.",
                "Give the system's own voltage, such as 400 V.",
                kind="power-at-rated-voltage",
            )
        else:
            sheet.assumption(f"The system runs at {sheet.shown(q.U_line)} between phases.")

    def _warn_of_spaced_screen(self) -> None:
        self.sheet.warn(
            f"With spaced wires in a touching trefoil, {q.T_1:m} is multiplied by {amount(1.07)} "
            f"or {amount(1.16)}. It is used as given, so it must include that factor.",
            kind="given-T1-in-trefoil",
        )
