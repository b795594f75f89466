"""Sheath and screen losses of single-core cables, in each formation and bonding."""

from dataclasses import dataclass
from functools import cached_property

from calcreport.cables.description.keys import System
from calcreport.cables.metal_losses import MetalLosses, cold_resistance
from calcreport.cables.model import Laying, Position
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.standards import common as q
from calcreport.standards.derived.induction import CIRCULATING_FROM_CURRENT
from calcreport.standards.iec60287 import iec60287_1_1_losses as iec
from calcreport.standards.iec60287.iec60287_2_1_layers import d_m


@dataclass
class SingleCoreLosses(MetalLosses):
    system: System
    laying: Laying

    @cached_property
    def formation(self) -> str:
        """Alone, two, trefoil, flat or transposed."""
        if self.laying.cables < 3 or self.laying.formation == "trefoil":
            return {1: "alone", 2: "two"}.get(self.laying.cables, "trefoil")
        return "transposed" if self.system.transposed else "flat"

    @property
    def cables_differ(self) -> bool:
        return self.formation == "flat" and (self._circulates or bool(self._tubes))

    @property
    def _is_solidly_bonded(self) -> bool:
        return self.system.bonding == "both-ends"

    @property
    def _circulates(self) -> bool:
        return self._is_solidly_bonded or bool(self.system.minor_sections)

    @cached_property
    def _tubes(self) -> list[int]:
        """The layers whose eddy losses count."""
        is_milliken = self.layers.structure.conductor.type == "milliken"
        if self._is_solidly_bonded and not (self.always_eddies or is_milliken):
            return []
        return [k for k in self.metals if not self.layers.keys[k].has_wires]

    def describe(self) -> None:
        self._refuse_what_is_not_covered()
        layers, sheet = self.layers, self.layers.sheet
        for k in self.metals:
            cold_resistance(self.layers, k)
        if len(self.metals) > 1:
            sheet.interpretation(
                f"The two metal layers carry current in parallel. The inner one's loss is {q.lambda_1:m} "
                f"and the outer one's {q.lambda_2:m}, and what lies between them is {q.T_2:m}."
            )
        if self._circulates:
            self._reactances(sheet)
        elif self.system.bonding == "cross-bonded":
            sheet.assumption(
                "The minor sections are equal, so no current circulates in the sheaths."
            )
        for k in self._tubes if self.formation != "alone" else ():
            layers[k].evaluate(iec.SPACING_RATIO)
        if self._is_solidly_bonded and not layers.structure.has_only_wires:
            self._state_eddy_option(bool(self._tubes))
        if self.formation == "transposed" and self._tubes:
            sheet.interpretation(
                "In a transposed circuit, every cable is given the eddy loss of the middle one."
            )

    def warm(self, sheet: Worksheet) -> None:
        if not (self._circulates or self._tubes):
            return
        metals = [self._metal_scope(sheet, k) for k in self.metals]
        for metal in metals:
            metal.evaluate(iec.METAL_RESISTANCE)
        if len(metals) == 1:
            sheet.bind(iec.R_s, metals[0].ref(iec.R_m))
        elif self._circulates:
            sheet.bind(iec.R_m, metals[0].ref(iec.R_m))
            sheet.bind(iec.R_m2, metals[1].ref(iec.R_m))
            sheet.evaluate(iec.PARALLEL)

    def loss_factors(self, sheet: Worksheet, position: Position | None) -> None:
        place = position.value if position and self.formation == "flat" else ""
        if self._is_solidly_bonded and self.laying.is_coupled:
            sheet.evaluate(CIRCULATING_FROM_CURRENT)
        elif self._circulates:
            sheet.evaluate(iec.CIRCULATING_IN_FLAT[place] if place else iec.CIRCULATING)
        if reduces := self._is_solidly_bonded and bool(self._tubes):
            sheet.evaluate(*(iec.RATIOS_IN_FLAT if place else iec.RATIOS_IN_TREFOIL))
            sheet.evaluate(iec.EDDY_REDUCTION)
        where = {"alone": "", "flat": place, "transposed": "mid"}.get(self.formation, "trefoil")
        is_shared = len(self.metals) > 1
        for k, factor in zip(self.metals, (q.lambda_1, q.lambda_2), strict=False):
            if factor not in self.wanted:
                continue
            if k in self._tubes:
                self._eddies(sheet, self._metal_scope(sheet, k), where)
            if self._circulates and is_shared:
                self._metal_scope(sheet, k).evaluate(iec.SHARE)
                sheet.bind(iec.share, self._metal_scope(sheet, k).ref(iec.share))
            total = iec.total_factor(
                circulates=self._circulates,
                is_shared=is_shared,
                cross=bool(self.system.minor_sections),
                eddies=("F_e" if reduces else "1") if k in self._tubes else "",
            )
            sheet.evaluate(iec.TOTALS[total].giving(factor))

    def _metal_scope(self, sheet: Worksheet, k: int) -> Worksheet:
        return self._metal(sheet, k, labelled=len(self.metals) > 1)

    def _reactances(self, sheet: Worksheet) -> None:
        first, *second = (self.layers[k].ref(d_m) for k in self.metals)
        if second:
            both = sheet.scope("both metals")
            both.bind(d_m, first)
            both.bind(iec.d_m2, second[0])
            both.evaluate(iec.MEAN_OF_TWO)
            first = both.ref(iec.d)
        sheet.bind(iec.d, first)
        if self._is_solidly_bonded and self.laying.is_coupled and not self._tubes:
            return
        is_transposed = self.formation == "transposed"
        sheet.evaluate(iec.TRANSPOSED_REACTANCE if is_transposed else iec.REACTANCE)
        if self.formation == "flat":
            sheet.evaluate(*iec.FLAT_REACTANCES)
        if self.system.minor_sections:
            sheet.evaluate(*iec.SECTION_RATIOS, iec.UNEQUAL_SECTIONS)

    def _refuse_what_is_not_covered(self) -> None:
        for applies, what in (
            (self.layers.structure.is_magnetic, "a single-core cable with a steel layer"),
            (len(self.metals) > 2, "more than two metal layers"),
            (
                self.formation == "alone" and self._circulates,
                "one single-core cable whose sheath carries current",
            ),
            (self.formation == "two" and self._tubes, "eddy currents in a circuit of two cables"),
        ):
            if applies:
                raise self._not_covered(what, self.wanted)
