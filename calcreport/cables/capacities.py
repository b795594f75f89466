"""The heat capacities of a cable's parts, from the layers or as the case lists them."""

import math

from calcreport.cables.constructed import ConstructedCable
from calcreport.cables.description import assumed
from calcreport.cables.description.layer_keys import HeatCapacities
from calcreport.cables.description.structure import Construction
from calcreport.cables.layers import Layers
from calcreport.cables.model import CableModel
from calcreport.engine.equation import Equation, combined
from calcreport.engine.errors import CaseError, Problem, refuse
from calcreport.engine.formula.symbols import Symbol
from calcreport.standards import common as q
from calcreport.standards import iec60853_2_network as iec
from calcreport.standards.iec60287 import iec60287_2_1_layers as rings

_C_CONDUCTOR = iec.c.at("c", "Volumetric heat capacity of the conductor")
_KEYS = {
    iec.Q_cond: "conductors",
    iec.Q_ins: "insulation",
    iec.Q_fill: "fillers",
    iec.Q_sheath: "sheath",
    iec.Q_reinf: "reinforcement",
    iec.Q_f: "bedding",
    iec.Q_a: "armour",
    iec.Q_j: "oversheath",
    iec.A_all: "metal_area",
    iec.D_i: "diameter_under_sheath",
    iec.D_s: "diameter_under_oversheath",
    iec.rho_i: "insulation_resistivity",
}
_NEEDED = (iec.Q_cond, iec.Q_ins, iec.Q_sheath, iec.Q_j, iec.D_i, iec.D_s)
_OF_SEVERAL_CORES = (iec.A_all, iec.rho_i)


class Capacities:
    """Finds the heat capacities of the equivalent single-core cable, and of its outer parts."""

    def __init__(self, model: CableModel) -> None:
        self.model, self.sheet = model, model.sheet
        self.layers = model.layers if isinstance(model, ConstructedCable) else None
        is_single = model.cable.cores.value == 1
        by_cores = Construction.SINGLE_CORE if is_single else Construction.COMMON_SHEATH
        self.kind = self.layers.structure.kind if self.layers else by_cores
        self.parts: set[Symbol] = set()  # those of `_KEYS` that this cable has

    @property
    def is_armoured(self) -> bool:
        return bool(self.parts & {iec.Q_f, iec.Q_a})

    def describe_parts(self) -> None:
        """Put the heat capacity and the diameters of each part of the cable on the sheet."""
        sheet = self.sheet
        self._give_listed()
        if self.layers:
            self._derive(self.layers)
            assumed.state_how_many(sheet)
        self._require()
        if iec.Q_reinf in self.parts:
            sheet.evaluate(combined(iec.Q_s, "+", [iec.Q_sheath, iec.Q_reinf]))
        else:
            sheet.bind(iec.Q_s, iec.Q_sheath)

    def describe(self) -> None:
        """Also find Q_c, Q_i and p of the equivalent single core. T_A must be on the sheet."""
        sheet = self.sheet
        self.describe_parts()
        if self.kind is not Construction.COMMON_SHEATH:
            sheet.bind(iec.Q_c, iec.Q_cond)
            sheet.bind(iec.Q_i, iec.Q_ins)
            sheet.evaluate(iec.VAN_WORMER)
            return
        self.zero_if_absent(iec.Q_fill)
        sheet.evaluate(*iec.EQUIVALENT_CORE, iec.VAN_WORMER.using({rings.d_c: iec.d_eq}))
        sheet.interpretation(
            "The cores are replaced by one equivalent conductor. The insulation and the fillers are "
            "shared out between it and the ring round it by area."
        )
        if self.layers and self.layers.structure.idle_cores:
            sheet.interpretation(
                "An idle conductor is given the heat capacity of insulation, which is less."
            )

    def zero_if_absent(self, *parts: Symbol) -> None:
        self.sheet.group("Heat capacities")
        for part in (each for each in parts if each not in self.parts):
            self.sheet.give(part, None, "0", "No such layer")

    def _give_listed(self) -> None:
        sheet, conductor = self.sheet, self.model.cable.conductor
        listed = self.model.cable.heat_capacities or HeatCapacities()
        givens = {symbol: getattr(listed, key) for symbol, key in _KEYS.items()}
        needs_areas = self.kind is Construction.COMMON_SHEATH or self.layers is not None
        if not needs_areas:
            givens = {
                symbol: givens[symbol] for symbol in givens if symbol not in _OF_SEVERAL_CORES
            }
        sheet.group("Heat capacities")
        sheet.give_any(*givens.items())
        self.parts = {symbol for symbol, given in givens.items() if given}
        if conductor and conductor.diameter and not self.layers:
            sheet.give(rings.d_c, conductor.diameter)
        if needs_areas and conductor and conductor.area and iec.A_all not in self.parts:
            sheet.use(conductor.area)
            sheet.evaluate(iec.ALL_CONDUCTORS)
            self.parts.add(iec.A_all)

    def _require(self) -> None:
        sheet, conductor, path = self.sheet, self.model.cable.conductor, self.model.paths.cable
        is_common = self.kind is Construction.COMMON_SHEATH
        needed = (*_NEEDED, iec.A_all, iec.rho_i) if is_common else _NEEDED
        keys = [("heat_capacities", _KEYS[each]) for each in needed if each not in self.parts]
        if not is_common and not (conductor and conductor.diameter):
            keys.append(("conductor", "diameter"))
        if keys:
            message = "this key is missing, and the thermal network needs it"
            raise CaseError(Problem((*path, *key), message) for key in keys)
        inside = (4 * sheet[iec.A_all] / math.pi) ** 0.5 if is_common else sheet[rings.d_c]
        if not inside < sheet[iec.D_i] <= sheet[iec.D_s] <= sheet[q.D_e] * (1 + 1e-9):
            raise refuse(
                (*path, "heat_capacities"),
                "the diameters must grow from the conductor to the outside",
            )

    def _derive(self, layers: Layers) -> None:
        """Work each heat capacity and diameter that the case does not list."""
        sheet, structure, listed = self.sheet, layers.structure, self.parts.copy()
        inner, between, outer = structure.zones
        if iec.Q_cond not in listed:
            if iec.A_all not in listed:
                raise layers.refusal(
                    ("conductor", "area"), "this key is missing, and the thermal network needs it"
                )
            metal = structure.conductor.material or ""
            layers.take(None, _C_CONDUCTOR, "heat_capacity", iec.METALS, metal)
            sheet.evaluate(iec.OF_CONDUCTORS.using({iec.c: _C_CONDUCTOR}))
        covered = layers[outer[0]].ref(rings.D_under) if outer else layers[-1].ref(rings.D)
        is_common, laid_up = self.kind is Construction.COMMON_SHEATH, structure.find("laid-up")
        inside = layers[max(inner[-1], laid_up or 0) if is_common else inner[-1]].ref(rings.D)
        for symbol, source in ((iec.D_i, inside), (iec.D_s, covered)):
            if symbol not in listed:
                sheet.bind(symbol, source)
        sheaths = 0 if laid_up and structure.has_only_armour else 1
        zones = {iec.Q_ins: inner, iec.Q_sheath: structure.metals[:sheaths], iec.Q_j: outer}
        armour = structure.metals[sheaths:]
        zones |= {s: z for s, z in ((iec.Q_f, between), (iec.Q_a, armour)) if z}
        self.parts |= {iec.Q_cond, iec.D_i, iec.D_s, iec.rho_i, *zones}
        zones = {part: zone for part, zone in zones.items() if part not in listed}
        specific = SpecificHeats(layers)
        if is_common:
            insulation = layers[structure.insulation]
            if iec.rho_i not in listed:
                layers.take_resistivity(structure.insulation)
                sheet.bind(iec.rho_i, insulation.ref(rings.rho_T))
            if zones.pop(iec.Q_ins, None):
                specific.take(structure.insulation)
                sheet.bind(iec.c, insulation.ref(iec.c))
                sheet.evaluate(iec.OF_ALL_INSULATION)
        formulas = {k: _formula(layers, k) for k in sorted(k for z in zones.values() for k in z)}
        for k in formulas:
            specific.take(k)
        if formulas:
            layers.work_each(formulas, "Heat capacities of the layers", (iec.c, iec.Q))
        for part, zone in zones.items():
            self._total(layers, part, zone)

    def _total(self, layers: Layers, part: Symbol, zone: list[int]) -> None:
        self.sheet.gather(iec.Q, (layers[k].ref(iec.Q) for k in zone))
        if len(zone) > 1:
            self.sheet.evaluate(combined(part, "+", (iec.Q.at(n + 1) for n in range(len(zone)))))
        elif zone:
            self.sheet.bind(part, iec.Q.at(1))
        else:
            self.sheet.give(part, None, "0", "No such layer")


class SpecificHeats:
    def __init__(self, layers: Layers) -> None:
        self.layers, self.taken = layers, set[int]()

    def take(self, k: int) -> None:
        layers = self.layers
        layer, insulation = layers.keys[k], layers.structure.insulation
        row = layer.taken_as.replace("filled XLPE", "XLPE")
        table = iec.METALS if layer.is_metal else iec.NON_METALS
        if row not in table.rows and layer.heat_capacity is None and k != insulation:
            layers.sheet.interpretation(
                "A layer whose heat capacity is not tabulated or given takes the insulation's."
            )
            self.take(insulation)
            layers[k].bind(iec.c, layers[insulation].ref(iec.c))
        elif k not in self.taken:
            layers.take(k, iec.c, "heat_capacity", table, row)
            self.taken.add(k)


def _formula(layers: Layers, k: int) -> Equation:
    structure, layer = layers.structure, layers.keys[k]
    if layer.has_wires:
        return iec.OF_CORE_WIRES if structure.in_core(k) else iec.OF_WIRES
    is_separate = structure.kind is Construction.SEPARATE_SHEATHS
    if is_separate and k - 1 == structure.joint and not layer.is_metal:
        return iec.OF_FILLING
    return iec.OF_RINGS if structure.in_core(k) else iec.OF_RING
