"""A cable's layers on a worksheet: a scope for each, with its dimensions and its material."""

from collections.abc import Mapping, Sequence

from calcreport.cables.description import assumed
from calcreport.cables.description.assumed import Assumed
from calcreport.cables.description.names import STAND_INS
from calcreport.cables.description.structure import Structure
from calcreport.cables.model import Paths
from calcreport.engine.equation import Equation
from calcreport.engine.errors import CaseError, KeyPath, refuse
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.standard import LookUpTable
from calcreport.engine.trace.entries import Given, Jump
from calcreport.engine.trace.worksheet import Cell, Worksheet
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_2_1_layers as iec

_VOLTAGE = Jump(
    "The voltage is close to one at which the standard's tables change their row.", 0.02
)


class Layers:
    """`layers[k]` is the scope of layer k, counted from 0. `sheet` is that of the circuit."""

    def __init__(
        self, sheet: Worksheet, structure: Structure, voltage: Given | None, paths: Paths
    ) -> None:
        self.sheet, self.structure, self.keys = sheet, structure, structure.layers
        self.voltage, self.paths = voltage, paths
        self._scopes = [
            sheet.scope(("layer", k), str(k + 1), layer.title) for k, layer in enumerate(self.keys)
        ]
        self._with_resistivity: set[int] = set()

    def __getitem__(self, k: int) -> Worksheet:
        return self._scopes[k]

    def give(self, cores: Given) -> None:
        """List the dimensions as inputs. `cores` includes the idle cores."""
        sheet, conductor = self.sheet, self.structure.conductor
        sheet.setting("Conductor", ", ".join(filter(None, (conductor.material, conductor.type))))
        if self.structure.idle_cores:
            sheet.give(iec.N_c, cores)
        else:
            sheet.bind(iec.N_c, q.n)
        assumed.give(sheet, (iec.d_c, conductor.diameter))
        if self.structure.is_sector:
            assumed.give(sheet, (iec.d_1, conductor.circumscribed_diameter))
        for k, (layer, scope) in enumerate(zip(self.keys, self._scopes, strict=True)):
            scope.group("Layers, from the inside out", f"{k + 1}. {layer.label}")
            is_by_area = any(
                isinstance(e, Assumed) for e in (layer.thickness, layer.count, layer.wire_diameter)
            )
            assumed.give(
                scope,
                (iec.t, layer.thickness),
                (iec.D, layer.outer_diameter),
                (iec.A_w, layer.area if is_by_area and layer.is_metal else None),
            )
            if layer.has_wires:
                assumed.give(scope, (iec.n_w, layer.count), (iec.d_w, layer.wire_diameter))
            if layer.is_metal or k == self.structure.joint:
                assumed.give(scope, (iec.l_w, layer.lay_length))

    def measure(self) -> None:
        with self.sheet.quietly():
            for k, (layer, scope) in enumerate(zip(self.keys, self._scopes, strict=True)):
                self._bind_beneath(k)
                if layer.outer_diameter is None and k == self.structure.joint:
                    scope.assume(iec.D, self.structure.diameters[k][1])
                elif layer.outer_diameter is None:
                    scope.evaluate(iec.OVER_WIRES if layer.has_wires else iec.OVER_LAYER)

    def work_each(
        self, formulas: Mapping[int, Equation], caption: str, columns: Sequence[Symbol]
    ) -> None:
        """Tabulate a formula's value for some layers, and show the steps of each formula once."""
        with self.sheet.quietly():
            for k, formula in formulas.items():
                self[k].evaluate(formula)

        def cells(k: int) -> list[Cell]:
            wanted = (column is iec.D or k in formulas for column in columns)
            return [self[k].ref(c) if w else "–" for c, w in zip(columns, wanted, strict=True)]

        listed = range(len(self.keys)) if iec.D in columns else formulas
        rows = ([f"{k + 1}. {self.keys[k].label}", *cells(k)] for k in listed)
        self.sheet.tabulate(caption, ["Layer", *columns], rows)
        for k in range(len(self.keys)):
            self._bind_beneath(k)  # again, so that the steps refer to the table
        firsts = {formula.source: k for k, formula in sorted(formulas.items(), reverse=True)}
        for k in sorted(firsts.values()):
            self[k].evaluate(formulas[k])

    def describe_metals_and_cores(self, *, needs_gap: bool) -> None:
        """Find the metals' and cores' geometry. `needs_gap` adds the insulation between conductors."""
        sheet, joint = self.sheet, self.structure.joint
        for k in self.structure.metals:
            self[k].evaluate(iec.MEAN_DIAMETER)
            if self.keys[k].has_wires:
                self[k].evaluate(iec.LAY_FACTOR)
            elif self.keys[k].thickness is None:
                self[k].evaluate(iec.THICKNESS)
        if joint is None:
            return
        sheet.bind(iec.D_core, self[joint].ref(iec.D_under))
        sheet.bind(iec.D_up, self[joint].ref(iec.D))
        if self.structure.is_sector or self.structure.loaded_cores == 2 or needs_gap:
            sheet.evaluate(iec.BETWEEN_CONDUCTORS)
        if self.keys[joint].lay_length:
            sheet.bind(iec.l_c, self[joint].ref(iec.l_w))
            sheet.evaluate(iec.CORE_LAY_FACTOR)
        else:
            sheet.state(iec.F_c, 1, "No length of lay is given")

    def take(self, k: int | None, symbol: Symbol, key: str, table: LookUpTable, row: str) -> None:
        """Take a property of layer k, or of the conductor if k is None, from the case or a table."""
        keys = self.structure.conductor if k is None else self.keys[k]
        scope = self.sheet if k is None else self[k]
        given, column = getattr(keys, key), symbol.family or symbol
        if given is None and (row not in table.rows or table.numeral(row, column) is None):
            raise self.refusal(
                ("conductor", key) if k is None else self.structure.path(k, key),
                f"this key is missing: {table.citation} has no value for '{row or 'no material'}'",
            )
        scope.group("Materials")
        if given is None and k is not None and (why := self._why_assumed(k)):
            value = float(table.numeral(row, column) or 0)
            given = Assumed.of(value, column.unit.text, f"{why} {row}, in {table.citation.place}")
        if given is None:
            scope.look_up(table, row, column, symbol)
        else:
            assumed.give(scope, (symbol, given))

    def take_resistivity(self, k: int) -> None:
        if k not in self._with_resistivity:
            row = "" if self.keys[k].thermal_resistivity else self._resistivity_row(k)
            is_cigre = row in iec.CIGRE_RESISTIVITIES.rows
            table = iec.CIGRE_RESISTIVITIES if is_cigre else iec.RESISTIVITIES
            self.take(k, iec.rho_T, "thermal_resistivity", table, row)
            self._with_resistivity.add(k)

    def is_up_to(self, highest: float, k: int, voltage: float | None = None) -> bool:
        """Whether the system's voltage, or another, falls in a table's row for layer k."""
        if self.voltage is None:
            raise refuse(
                (*self.paths.system, "voltage"),
                f"this key is missing, and a value of layer {k + 1} depends on it",
            )
        voltage = voltage or self.voltage.value
        return self.sheet.side_of(_VOLTAGE, voltage <= highest, voltage / highest)

    def refusal(self, key: KeyPath, message: str) -> CaseError:
        return refuse((*self.paths.cable, *key), message)

    def _why_assumed(self, k: int) -> str:
        layer = self.keys[k]
        if layer.is_guessed and not layer.is_metal:
            return "no material is named, so it is taken as"
        if layer.material in STAND_INS:
            return f"{layer.material} is not tabulated, so is taken as"
        return ""

    def _bind_beneath(self, k: int) -> None:
        self[k].bind(iec.D_under, self[k - 1].ref(iec.D) if k else iec.d_c)

    def _resistivity_row(self, k: int) -> str:
        material = self.keys[k].taken_as.replace("filled XLPE", "XLPE")
        if material not in ("EPR", "PVC"):
            return material
        is_covering = material == "PVC" and (
            k not in self.structure.zones[0] or k > (self.structure.joint or len(self.keys))
        )
        use = "" if material == "EPR" else " covering" if is_covering else " insulation"
        limit = 35 if is_covering else 3
        return f"{material}{use} {'up to' if self.is_up_to(limit * 1e3, k) else 'above'} {limit} kV"
