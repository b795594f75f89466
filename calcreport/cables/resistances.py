"""T1, T2 and T3 from the layers, each with its own resistivity."""

from collections.abc import Collection
from dataclasses import dataclass, field

from calcreport.cables.description.structure import Construction
from calcreport.cables.filling import Filling
from calcreport.cables.laid_up import LaidUpCores
from calcreport.cables.layers import Layers
from calcreport.engine.equation import Equation, combined
from calcreport.engine.errors import CaseError
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.entries import Jump
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.standards.common import T_1, T_2, T_3, n
from calcreport.standards.derived.filling import T_2_derived
from calcreport.standards.iec60287 import iec60287_2_1_layers as iec

_COVERAGE = Jump(
    "The wires cover close to half the circumference, where they begin to count as a sheath."
)
_MOST_SHORTFALL = 0.02  # of the cable's thermal resistance; less changes a rating by under 1 %


@dataclass
class Resistances:
    layers: Layers
    in_buried_trefoil: bool
    with_own_resistance: set[int] = field(default_factory=set)  # layers whose T is known

    def derive(self, wanted: Collection[Symbol]) -> None:
        """Tabulate the layers, then work those of T1, T2 and T3 that are wanted."""
        layers, structure = self.layers, self.layers.structure
        inner, between, outer = structure.zones
        cores, is_common = LaidUpCores(layers), structure.kind is Construction.COMMON_SHEATH
        jackets = [k for k in between if structure.in_core(k)]
        fillings = [k for k in between if k not in jackets]
        is_separate = structure.kind is Construction.SEPARATE_SHEATHS
        has_standard_filling = is_separate and self._has_standard_filling(fillings)
        filling, finds_filling = Filling(layers), self._finds_filling(wanted)
        rings = (
            (T_1, cores.own_rings if is_common else inner, iec.INNER_LAYER),
            (T_2, jackets if has_standard_filling else between, iec.BEDDING_LAYER),
            (T_3, outer, iec.OUTER_LAYER),
        )
        formulas = {k: formula for s, zone, formula in rings if s in wanted for k in zone}
        if finds_filling:
            for (*_, formula), zone in zip(rings, structure.zones, strict=True):
                formulas |= {k: formula for k in zone if k in filling.needed}
        for k in formulas:
            layers.take_resistivity(k)
        layers.work_each(
            formulas,
            "The layers. Each outer diameter is the one beneath it and twice the thickness",
            (iec.D, iec.rho_T, iec.T) if formulas else (iec.D,),
        )
        layers.describe_metals_and_cores(
            needs_gap=is_common and T_1 in wanted and not finds_filling
        )
        self.with_own_resistance = set(formulas).difference(
            inner if is_common else fillings if is_separate else ()
        )
        if T_1 in wanted and is_common and finds_filling:
            filling.from_conductors()
        elif T_1 in wanted and is_common:
            cores.to_common_sheath()
        elif T_1 in wanted:
            self._insulation(inner)
        if T_2 in wanted and has_standard_filling:
            self._by_standard_curve(jackets, fillings[0])
        elif T_2 in wanted and is_separate:
            self._round_screens(filling)
        elif T_2 in wanted:
            self._total(T_2, between)
        if T_3 in wanted:
            is_raised = self.in_buried_trefoil and bool(structure.metals)
            self._total(T_3, outer, iec.TREFOIL_COVERING if is_raised else None)
        if has_standard_filling and finds_filling:
            self._check_standard_curve(filling)

    def share_out_insulation(self) -> None:
        """Find the layers' resistances within a given T1, so that a transient can divide it up."""
        layers, structure = self.layers, self.layers.structure
        inner = structure.zones[0]
        if structure.kind is Construction.COMMON_SHEATH or self.with_own_resistance >= set(inner):
            return
        try:
            for k in inner:
                layers.take_resistivity(k)
        except CaseError:
            return  # T1 is given because the layers cannot give it, so it stays in one piece
        caption = f"The layers within {T_1:m}, among which its given value is shared out"
        layers.work_each(dict.fromkeys(inner, iec.INNER_LAYER), caption, (iec.rho_T, iec.T))
        self.with_own_resistance.update(inner)

    def has_spaced_screen(self, sheet: Worksheet) -> bool:
        structure = self.layers.structure
        if not structure.has_only_wires:
            return False
        wires = sheet.scope("wires", seeing=self.layers[structure.metals[-1]])
        wires.evaluate(iec.COVERAGE)
        return wires.decide(
            iec.IS_SPACED_SCREEN, "The wires are spaced.", "The wires count as a sheath.", _COVERAGE
        )

    def _insulation(self, zone: list[int]) -> None:
        layers, factor = self.layers, None
        if len(zone) > 1:
            layers.sheet.interpretation(
                f"{T_1:m} is summed layer by layer, each with its own resistivity, as in CIGRE TB 880. "
                "IEC 60287-2-1:2015 counts the semiconducting layers as insulation."
            )
        if layers.structure.kind is Construction.SEPARATE_SHEATHS:
            factor = iec.LAID_UP_CORE
        elif self.in_buried_trefoil and self.has_spaced_screen(layers.sheet):
            factor = next(
                (e for most, e in iec.SPACED_SCREEN.items() if layers.is_up_to(most, 0)), None
            )
            if factor is None:
                raise layers.refusal(
                    ("T1",),
                    "a spaced screen in a touching trefoil is not covered above 150 kV; give T1",
                )
        self._total(T_1, zone, factor)

    def _total(self, target: Symbol, zone: list[int], factor: Equation | None = None) -> None:
        sheet = self.layers.sheet
        if not zone:
            sheet.group("Cable")
            sheet.give(target, None, "0", "No such layer")
            return
        if factor and len(zone) == 1:
            sheet.bind(iec.T_sum, self.layers[zone[0]].ref(iec.T))
        elif len(zone) == 1:
            sheet.alias(target, self.layers[zone[0]].ref(iec.T))
        else:
            sheet.gather(iec.T, (self.layers[k].ref(iec.T) for k in zone))
            parts = (iec.T.at(k + 1) for k in range(len(zone)))
            sheet.evaluate(combined(iec.T_sum if factor else target, "+", parts))
        if factor:
            sheet.evaluate(factor)

    def _has_standard_filling(self, fillings: list[int]) -> bool:
        """Whether the standard's curve gives T2.

        The curve is for three cores with solid sheaths, in one thin layer under metal. It is also
        used for sectors, which have no other formula.
        """
        structure = self.layers.structure
        if len(fillings) != 1:
            return False
        is_as_standard = (
            structure.cores == structure.loaded_cores == 3
            and structure.layers[structure.metals[0]].role == "sheath"
            and structure.common_metal == fillings[0] + 1
        )
        if not (is_as_standard or structure.is_sector):
            return False
        joint, diameters = structure.joint or 0, structure.diameters
        sizes = {
            iec.D: diameters[fillings[0]][1],
            iec.D_up: diameters[joint][1],
            iec.D_core: diameters[joint - 1][1],
        }
        return iec.FILLING_RATIO.value(sizes) <= iec.THICKEST_FILLING

    def _finds_filling(self, wanted: Collection[Symbol]) -> bool:
        """Whether the filling's resistance is derived. Under a belt or a tube, T1 is the standard's."""
        structure = self.layers.structure
        if structure.kind is Construction.SINGLE_CORE or structure.is_sector:
            return False
        if structure.kind is Construction.SEPARATE_SHEATHS:
            return T_2 in wanted
        metal = structure.common_metal
        has_tube = metal is not None and not structure.layers[metal].has_wires
        return T_1 in wanted and structure.find("belt") is None and not has_tube

    def _round_screens(self, filling: Filling) -> None:
        if self.layers.structure.is_sector:
            raise self.layers.refusal(
                ("T2",), "T2 is not covered for these sectors with metal screens; give it directly"
            )
        filling.from_screens(T_2)
        self.layers.sheet.interpretation(
            f"The standard's curve for {T_2:m} is for three cores with solid sheaths, in one thin "
            f"layer under armour. For this cable {T_2:m} is derived here instead, and allows for the "
            "uneven temperature round each screen."
        )

    def _check_standard_curve(self, filling: Filling) -> None:
        """Warn if T2 is too low. The curve takes sheaths, jackets and armour as isothermal."""
        sheet = self.layers.sheet
        filling.from_screens(T_2_derived)
        inside = sheet[T_1] + sheet[n] * (sheet[T_2] + sheet[T_3])
        if sheet[n] * (sheet[T_2_derived] - sheet[T_2]) > _MOST_SHORTFALL * inside:
            sheet.warn(
                f"{T_2:m} is {sheet.shown(T_2)} by the standard's curve, and that value is used. "
                "Allowing for the uneven temperature round the cores gives "
                f"{sheet.shown(T_2_derived)}, so the rating may be too high.",
                "To use the higher value, give it as cable.T2.",
                kind="filling-curve",
            )

    def _by_standard_curve(self, jackets: list[int], k: int) -> None:
        layers, sheet = self.layers, self.layers.sheet
        self._total(iec.T_jacket, jackets, iec.JACKETS)
        layers.take_resistivity(k)
        filling = sheet.scope("filling", seeing=layers[k])
        filling.evaluate(iec.FILLING_RATIO)
        is_thin = filling.decide(
            iec.THIN_FILLING, "The first range applies.", "The second range applies."
        )
        filling.evaluate(iec.THIN_FACTOR if is_thin else iec.THICK_FACTOR)
        filling.evaluate(
            iec.FILLING.giving(iec.T_fill), iec.SEPARATE_SHEATHS.using({iec.T: iec.T_fill})
        )
        sheet.bind(T_2, filling.ref(T_2))
        sheet.assumption("The cores touch each other.")
        if layers.structure.is_sector:
            sheet.warn(
                f"{T_2:m} is from the standard's curve for round cores under armour. It has not been "
                "checked for sectors with metal screens, and the rating may be too high.",
                "Give cable.T2 if the maker states it.",
                kind="filling-curve-unchecked",
            )
