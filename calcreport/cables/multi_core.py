"""Sheath, screen and armour losses of cables with two, three or four cores."""

from dataclasses import dataclass
from functools import cached_property

from calcreport.cables.description.layer_keys import Layer
from calcreport.cables.description.names import ARMOUR_ROLES
from calcreport.cables.metal_losses import MetalLosses, cold_resistance
from calcreport.cables.model import Position
from calcreport.engine.equation import Equation
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.prose import amount
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.standards import common as q
from calcreport.standards.derived import laid_up_cores as laid_up
from calcreport.standards.iec60287 import iec60287_1_1_losses as iec
from calcreport.standards.iec60287.iec60287_1_1 import theta_ar, theta_sc
from calcreport.standards.iec60287.iec60287_2_1_layers import d_m


@dataclass
class MultiCoreLosses(MetalLosses):
    """λ1 is the loss of the first sheath or screen. λ2 is that of the armour and other metal."""

    @property
    def temperatures(self) -> list[Symbol]:
        return [theta_sc] if self.metals == [self.innermost] else [theta_sc, theta_ar]

    @property
    def innermost(self) -> int | None:
        return None if self.layers.structure.has_only_armour else self.metals[0]

    @cached_property
    def _steel(self) -> list[int]:
        keys = self.layers.keys
        return [
            k for k in self.metals if keys[k].role in ARMOUR_ROLES and keys[k].material == "steel"
        ]

    @cached_property
    def _outer(self) -> list[int]:
        """The metal layers other than the first sheath and steel armour. They have only eddy loss."""
        return [k for k in self.metals if k != self.innermost and k not in self._steel]

    @property
    def _armour(self) -> Layer | None:
        return self.layers.keys[self._steel[0]] if self._steel else None

    @property
    def _is_separate(self) -> bool:
        return self.layers.structure.in_core(self.metals[0])

    @property
    def _is_pair(self) -> bool:
        return self.layers.structure.loaded_cores == 2

    @property
    def _has_eddies(self) -> bool:
        return self.always_eddies and not self.layers.keys[self.metals[0]].has_wires

    @property
    def _has_steel_tapes(self) -> bool:
        return self._armour is not None and not self._armour.has_wires

    def describe(self) -> None:
        self._refuse_what_is_not_covered()
        layers, sheet, structure = self.layers, self.layers.sheet, self.layers.structure
        if self._is_separate:
            self._describe_screens(sheet, self.metals[0])
        else:
            if self.innermost is not None:
                sheet.bind(iec.d, layers[self.innermost].ref(d_m))
                self._describe_common(self.innermost)
            if not structure.is_sector:
                sheet.evaluate(iec.CORE_OFFSET if structure.cores == 3 else laid_up.CORE_OFFSET)
        for k in self._outer if q.lambda_2 in self.wanted else ():
            self._describe_common(k)
        for k in self._steel[:1]:
            sheet.bind(iec.d_A, layers[k].ref(d_m))
            if self._has_steel_tapes:
                self._describe_tapes(sheet, k)
            elif q.lambda_2 in self.wanted:
                self._describe_wires(sheet, k)

    def warm(self, sheet: Worksheet) -> None:
        if self.innermost is not None and (
            self._is_separate or self._counts_as_tube(self.innermost)
        ):
            sheath = self._metal(sheet, self.innermost)
            sheath.evaluate(iec.METAL_RESISTANCE)
            sheet.bind(iec.R_s, sheath.ref(iec.R_m))

    def loss_factors(self, sheet: Worksheet, position: Position | None) -> None:
        if self._is_separate:
            sheet.evaluate(
                self._for_cores(iec.SEPARATE_SHEATHS) if self._steel else iec.CIRCULATING
            )
        if q.lambda_1 in self.wanted:
            sheet.evaluate(
                self._total(self._separate_eddies(sheet), circulates=True)
                if self._is_separate
                else self._total(self._common_eddies(sheet, self.metals[0]))
            )
        if q.lambda_2 not in self.wanted:
            return
        is_shared = bool(self._outer and self._steel)
        for k in self._outer:
            self._outer_loss(sheet, k, laid_up.lambda_screen if is_shared else q.lambda_2)
        for k in self._steel:
            self._armour_loss(sheet, k, laid_up.lambda_steel if is_shared else q.lambda_2)
        if is_shared:
            sheet.evaluate(laid_up.BOTH_OUTER)

    def _for_cores(self, formula: Equation, cores: int = 3) -> Equation:
        """A formula for `cores` cores, marked as unconfirmed if this cable has another number."""
        structure = self.layers.structure
        is_own = structure.cores == structure.loaded_cores == cores
        return formula if is_own else laid_up.BORROWED[formula]

    def _counts_as_tube(self, k: int) -> bool:
        return self.always_eddies or not self.layers.keys[k].has_wires

    @staticmethod
    def _total(eddies: str, *, circulates: bool = False) -> Equation:
        return iec.TOTALS[iec.total_factor(circulates=circulates, eddies=eddies)]

    def _separate_eddies(self, sheet: Worksheet) -> str:
        if not self._has_eddies:
            return ""
        sheet.evaluate(*iec.RATIOS_IN_TREFOIL, iec.EDDY_REDUCTION)
        self._eddies(sheet, self._metal(sheet, self.metals[0]), "trefoil")
        return "F_e"

    def _common_eddies(self, sheet: Worksheet, k: int) -> str:
        """Work λ1″ of a layer round all the cores, and return what multiplies it."""
        if not self._counts_as_tube(k):
            return ""
        is_sector = self.layers.structure.is_sector
        if self._is_pair:
            formula = laid_up.SHEATH_OF_TWO_SECTORS if is_sector else laid_up.SHEATH_OF_TWO
        elif is_sector:
            formula = iec.COMMON_SECTOR
        else:
            outcomes = "The sheath's resistance is low.", "The sheath's resistance is high."
            is_low = sheet.decide(iec.IS_LOW_RESISTANCE, *outcomes)
            formula = iec.COMMON_LOW if is_low else iec.COMMON_HIGH
        sheet.evaluate(self._for_cores(formula, 2 if self._is_pair else 3))
        return "F_t" if self._has_steel_tapes else "1"

    def _outer_loss(self, sheet: Worksheet, k: int, factor: Symbol) -> None:
        metal = self._metal(sheet, k, labelled=True)
        if self._counts_as_tube(k):
            metal.evaluate(iec.METAL_RESISTANCE)
            metal.bind(iec.R_s, iec.R_m)
            metal.bind(iec.d, d_m)
            if self._has_steel_tapes:
                metal.evaluate(iec.TAPE_INCREASE)
        total = self._total(self._common_eddies(metal, k)).giving(factor)
        whole = sheet.scope("outer metal")
        for symbol in total.operands:
            whole.bind(symbol, metal.ref(symbol))
        whole.evaluate(total)
        sheet.bind(factor, whole.ref(factor))

    def _armour_loss(self, sheet: Worksheet, k: int, factor: Symbol) -> None:
        structure = self.layers.structure
        if self._has_steel_tapes:
            names = {iec.s_1: laid_up.s_3} if structure.cores == 4 else {}
            sheet.evaluate(self._for_cores(iec.TAPE_ARMOUR).using(names | {q.lambda_2: factor}))
            return
        armour = self._metal(sheet, k)
        armour.evaluate(iec.WARM_ARMOUR.giving(iec.R_A))
        sheet.bind(iec.R_A, armour.ref(iec.R_A))
        if self._is_pair:
            formula = laid_up.ARMOUR_OF_TWO
        elif structure.is_sector:
            formula = self._for_cores(laid_up.ARMOUR_OF_SECTORS)
        elif self._is_separate:
            formula = self._for_cores(iec.SHIELDED_WIRE_ARMOUR)
        else:
            formula = self._for_cores(iec.WIRE_ARMOUR)
        if sheet.evaluate(formula if factor is q.lambda_2 else formula.giving(factor)) < 0:
            sheet.state(factor, 0, "Held at zero, as a loss cannot be negative")

    def _describe_screens(self, sheet: Worksheet, k: int) -> None:
        sheet.bind(iec.d, self.layers[k].ref(d_m))
        cold_resistance(self.layers, k)
        is_square = self.layers.structure.cores == 4
        sheet.evaluate(laid_up.SQUARE_REACTANCE if is_square else iec.WITH_LAY[iec.REACTANCE])
        sheet.evaluate(iec.LAID_UP_OFFSET)
        if self._has_eddies:
            self.layers[k].evaluate(iec.SPACING_RATIO)
        self._state_eddy_option(self._has_eddies)
        sheet.assumption("The cores' sheaths or screens are bonded together at both ends.")

    def _describe_common(self, k: int) -> None:
        if self._counts_as_tube(k):
            cold_resistance(self.layers, k)
        if not self.layers.keys[k].has_wires:
            return
        self.layers.sheet.interpretation(
            "Wires round all the cores are given the eddy loss of a tube of the same resistance."
            if self.always_eddies
            else "Non-magnetic wires round all the cores carry no current on a balanced load, and "
            "their eddy loss is neglected."
        )

    def _describe_tapes(self, sheet: Worksheet, k: int) -> None:
        layer, structure = self.layers.keys[k], self.layers.structure
        sheet.group("Materials")
        sheet.give(iec.mu, layer.permeability, "300")
        if layer.area:
            sheet.give(iec.A_a, layer.area)
        else:
            self.layers[k].evaluate(iec.TAPE_AREA)
            sheet.bind(iec.A_a, self.layers[k].ref(iec.A_a))
        sheet.evaluate(*iec.TAPE_TERMS)
        if self.innermost is not None and not self._is_separate:
            sheet.evaluate(iec.TAPE_INCREASE)
        if structure.cores == 4:
            if structure.is_sector:
                sheet.evaluate(laid_up.CORE_OFFSET)
            sheet.evaluate(laid_up.EQUIVALENT_SPACING)
        sheet.assumption(
            f"The armour's formula is for steel tapes of {amount(0.3)} to {amount('1.0', 'mm')}."
        )
        if sheet[iec.f] != 50:
            sheet.warn(
                "The formula for tape armour is given at 50 Hz. Its scaling with frequency is unconfirmed.",
                kind="tape-armour-frequency",
            )

    def _describe_wires(self, sheet: Worksheet, k: int) -> None:
        structure = self.layers.structure
        self.layers[k].evaluate(iec.ARMOUR_AC_FACTOR)
        cold_resistance(self.layers, k, iec.ARMOUR_RESISTANCE)
        if self._is_pair:
            self.layers[k].evaluate(laid_up.ARMOUR_AREA)
            sheet.bind(iec.A_a, self.layers[k].ref(iec.A_a))
            if not structure.is_sector:
                sheet.evaluate(laid_up.CIRCLE_ROUND_CONDUCTORS)
            return
        area = structure.conductor.area
        if area and area.value > iec.LARGEST_IN_WIRE_ARMOUR:
            sheet.interpretation(
                "One source limits the formula for wire armour to conductors of 400 mm². It is applied "
                "to these larger ones, as CIGRE TB 880 applies it."
            )
        if self._is_separate:
            sheet.interpretation(
                f"The sheaths' shielding of the armour is found from {iec.circulating:m} with its factor "
                f"{amount(1.5)}, as in CIGRE TB 880. Another source leaves that factor out."
            )

    def _refuse_what_is_not_covered(self) -> None:
        structure = self.layers.structure
        if sum(map(structure.in_core, self.metals)) > 1:
            raise self._not_covered("two metal layers on each core", self.wanted)
        if q.lambda_2 in self.wanted and max(len(self._steel), len(self._outer)) > 1:
            raise self._not_covered("so many metal layers round the cores", (q.lambda_2,))
