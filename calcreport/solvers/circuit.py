"""A circuit on a worksheet: its scope, its cable, and where its cables lie."""

from contextlib import AbstractContextManager
from functools import cached_property

from calcreport.cables.constructed import ConstructedCable
from calcreport.cables.description.keys import CableOptions
from calcreport.cables.model import CableModel, Laying
from calcreport.engine.equation import Condition
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.prose import amount
from calcreport.engine.trace.entries import Given
from calcreport.engine.trace.figures import Point
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured
from calcreport.installation import design_basis, formation, plausibility
from calcreport.installation.circuits import InstalledCircuit
from calcreport.installation.duty import power_symbol
from calcreport.standards import common as q
from calcreport.standards.derived import power
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287 import iec60287_2_1 as thermal
from calcreport.standards.iec60287 import superposition

NO_INDUCTION = "The magnetic field of one circuit causes no loss in another."


class Circuit:
    """A listed circuit has a scope of its own under `sheet`. The only one needs none."""

    def __init__(
        self, sheet: Worksheet, installed: InstalledCircuit, options: CableOptions
    ) -> None:
        self.installed, self.layout = installed, installed.layout
        self.label = f"C{installed.number}" if installed.number else ""
        if installed.number:
            sheet = sheet.scope(self.label, self.label, installed.title, is_subject=True)
        self.sheet, self.model = sheet, _model(sheet, installed, options)
        self.diameter = self.installed.outside_diameter or 0.0
        self.is_touching = formation.is_touching(self.layout, self.diameter)
        duct = self.layout.duct
        self.outside: dict[Symbol, Symbol] = {q.D_e: thermal.D_o} if duct else {}
        """For a formula about the soil round the cable, which a duct's outside then stands for."""
        self.split = {q.T_3: thermal.T_3d, thermal.T_4: thermal.T_4_soil} if duct else {}
        """For a formula whose T_4 is the soil alone, so that a duct counts with the covering."""

    @cached_property
    def drying(self) -> Condition:
        return steady.SOIL_DRIES.using(self.split)

    @cached_property
    def axes(self) -> list[Point]:
        return formation.all_cables(self.layout, self.diameter)

    @property
    def is_arranged(self) -> bool:
        """Whether the layout says where its like circuits lie, as it need not beside a given T4."""
        return not any(formation.group_problems(self.layout, self.diameter))

    @property
    def title(self) -> str:
        return ", ".join(filter(None, (self.label, self.installed.title)))

    @property
    def formation_text(self) -> str:
        layout = self.layout
        touching = ", touching" if layout.per_circuit > 1 and not layout.cable_spacing else ""
        rows = f", in {layout.row_count} rows" if layout.row_count > 1 else ""
        return layout.formation + touching + rows

    @property
    def is_bare_trefoil(self) -> bool:
        """Whether single cores touch in trefoil, with no duct."""
        layout, is_single = self.layout, self.installed.cable.cores.value == 1
        return layout.formation == "trefoil" and self.is_touching and is_single and not layout.duct

    @property
    def is_packed_trefoil(self) -> bool:
        """Whether single cores touch in trefoil within a duct's solid fill."""
        layout, is_single = self.layout, self.installed.cable.cores.value == 1
        is_filled = layout.duct is not None and layout.duct.fill is not None
        return is_filled and is_single and layout.in_duct == 3 and layout.formation == "trefoil"

    def describe(self, *, buried: bool, is_coupled: bool = False) -> None:
        """Take the inputs, and derive all of the cable that does not depend on the current."""
        sheet, layout = self.sheet, self.layout
        with self.about_cable():
            self.model.give()
        self.open_layout()
        sheet.give(q.N, layout.cables, str(layout.count))
        if not self.label:
            sheet.setting("Formation", self.formation_text, given=layout.arrangement is not None)
        sheet.give_any((q.s, layout.cable_spacing), (thermal.s_c, layout.group_spacing))
        if layout.row_count > 1:
            sheet.give(
                superposition.s_r, layout.row_spacing, layout.vertical_spacing or "", "As across"
            )
        sheet.use(*filter(None, (layout.rows, layout.columns)))
        if layout.duct:
            with self.about_duct():
                sheet.group("Duct")
                sheet.give(thermal.D_o, layout.duct.outer_diameter)
        if buried:
            self.is_touching = formation.lie_touching(sheet, layout, self.diameter)
        touching = thermal.D_o if layout.duct and layout.in_duct == 1 else q.D_e
        laying = Laying(
            layout.formation,
            layout.per_circuit,
            q.s if layout.cable_spacing else touching,
            in_buried_trefoil=(buried and self.is_bare_trefoil) or self.is_packed_trefoil,
            is_coupled=is_coupled,
        )
        if sheet.recording:
            design_basis.summarise_circuit(sheet, self.installed, self.formation_text)
        with self.model.deriving("The cable" if self.label else None):
            self.model.derive(laying)
        plausibility.compare_sheath_loss(sheet, self.installed)
        if not buried:
            plausibility.compare_T4_in_air(sheet, self.installed)
        if self.model.metal_temperatures and layout.count > layout.per_circuit and not is_coupled:
            sheet.assumption(NO_INDUCTION)

    def warn_of_covering_factor(self) -> None:
        if self.installed.cable.T3:
            self.sheet.warn(
                f"{thermal.T_4:m} of a touching trefoil goes with {q.T_3:m} multiplied by "
                f"{amount(1.6)}. {q.T_3:m} is used as given, so it must include that factor.",
                kind="given-T3-in-trefoil",
            )

    def about_cable(self) -> AbstractContextManager[None]:
        """For what a note need show only once for each different cable."""
        return self.model.about()

    def about_duct(self) -> AbstractContextManager[None]:
        return self.sheet.about(
            repr((self.layout.duct, self.model.topic)) if self.sheet.recording else None
        )

    def open_layout(self) -> None:
        """Put the next inputs with the layout's. Listed circuits share one table of those."""
        if self.label:
            self.sheet.group("The circuits", f"{self.title}: {self.formation_text}")
        else:
            self.sheet.group("Layout")

    def give_offset(self) -> None:
        self.sheet.give(superposition.x, self.layout.lateral_offset, "0")

    def take_operating_current(self) -> float:
        assert self.installed.operating_current
        return self.take_load(self.sheet, q.I_op, self.installed.operating_current)

    def operating_current(self) -> float:
        """The same, with no mark on the note."""
        assert self.installed.operating_current
        return self.take_load(self.sheet.trial(), q.I_op, self.installed.operating_current)

    def check_design_current(self, sheet: Worksheet) -> None:
        """`sheet` is a scope of this circuit that holds its rating."""
        if self.installed.design_current:
            self.take_load(self.sheet, q.I_design, self.installed.design_current)
            name = f"design_current_{self.installed.number}".removesuffix("_0")
            sheet.check(q.CARRIES_DESIGN_CURRENT, "The rating covers the design current", name)

    def publish_power(self, sheet: Worksheet, name: str = "rating") -> None:
        """Give the result of that name as a power too, if the voltage is known."""
        if self.installed.system.voltage:
            own = self.sheet.scope("power")
            own.bind(q.I_rated, sheet.ref(q.I_rated))
            own.evaluate(equation := self._supply.power)
            whose = self.title if name != "rating" else ""
            own.result_in_other_terms(name, name.replace("rating", "power"), equation.target, whose)

    @property
    def _supply(self) -> power.Supply:
        if self.installed.system.is_dc:
            return power.DIRECT
        conductors = self.installed.cable.cores.value * self.layout.per_circuit
        is_pair = self.installed.cable.cores.value == 2 or conductors == 2
        return power.SINGLE_PHASE if is_pair else power.THREE_PHASE

    def take_load(self, sheet: Worksheet, current: Symbol, given: Given) -> float:
        """Take a current, or a power and its current."""
        amperes = self._as_current(sheet, current, given)
        if not given.doubt and (doubt := plausibility.doubt_about_load(self.installed, amperes)):
            at = f", which is {measured(amperes, current.unit, 3)}," if power_symbol(given) else ""
            sheet.warn(
                f"The load of {given.typed}{at} {doubt}", "Is its unit right?", kind="unusual-load"
            )
        return amperes

    def _as_current(self, sheet: Worksheet, current: Symbol, given: Given) -> float:
        self.open_duty()
        if not (symbol := power_symbol(given)):
            return sheet.give(current, given)
        whose = current.name.removeprefix("I_")
        named = symbol.at(whose, current.description.replace("current", "load"))
        sheet.give(named, given)
        equation = self._supply.from_active if symbol is power.P else self._supply.from_apparent
        if power.cos_phi in equation.operands:
            sheet.give(power.cos_phi, self.installed.power_factor, "1")
            if self.installed.power_factor is None:
                sheet.warn(
                    f"The load of {given.typed} is taken at a power factor of 1. Any lower one needs "
                    "more current.",
                    "Give power_factor.",
                    kind="unit-power-factor",
                )
        return sheet.evaluate(equation.using({symbol: named, q.I: current}))

    def open_duty(self) -> None:
        self.sheet.group(*(("Currents of the circuits", self.title) if self.label else ("Duty",)))


def _model(sheet: Worksheet, installed: InstalledCircuit, options: CableOptions) -> CableModel:
    kind = CableModel if installed.cable.layers is None else ConstructedCable
    return kind(sheet, installed.cable, installed.system, options, installed.paths)
