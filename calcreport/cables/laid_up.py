"""T1 of sectors, and of round cores under a belt or a metal tube, by the standard's geometric factor.

A geometric factor assumes one material, out to an isothermal surface. That surface is the first
metal round all the cores, or else the outside of the cable. The concentric layers within it are
then subtracted from the factor, so that each counts with its own resistivity.
"""

from dataclasses import dataclass

from calcreport.cables.description.structure import Structure
from calcreport.cables.layers import Layers
from calcreport.engine.equation import combined
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.standards.common import T_1, n
from calcreport.standards.derived import laid_up_cores as iec
from calcreport.standards.iec60287 import iec60287_2_1_layers as rings


@dataclass
class LaidUpCores:
    """The caller must first find the thermal resistance of each layer in `own_rings`."""

    layers: Layers

    @property
    def own_rings(self) -> list[int]:
        """The layers within T1 that count with their own resistivity."""
        structure = self.layers.structure
        if structure.find("belt") is not None:
            return []
        core = [k for k in structure.zones[0] if structure.in_core(k)]
        return [k for k in structure.zones[0] if k not in core or len(core) > 1]

    def to_common_sheath(self) -> None:
        """Find T1, for cores that have no metal screen or sheath of their own."""
        layers, structure = self.layers, self.layers.structure
        is_belted = structure.find("belt") is not None
        inside = layers.sheet.scope("inside the sheath")
        last = structure.zones[0][-1] if is_belted else structure.under_common_metal
        inside.bind(iec.D_iso, layers[last].ref(rings.D))
        self._core_resistivity(inside)
        if is_belted and structure.is_sector and structure.loaded_cores == structure.cores == 3:
            inside.bind(rings.rho_T, iec.rho_core)
            inside.bind(rings.D, iec.D_iso)
            inside.evaluate(rings.SECTOR_FACTOR, rings.BELTED)
        else:
            self._factor_of_conductors(inside)
            if is_belted:
                inside.evaluate(iec.ALL_INSULATION)
            else:
                self._with_own_resistivities(inside)
        layers.sheet.bind(T_1, inside.ref(T_1))
        if is_belted:
            inside.interpretation(
                "All that lies inside the sheath is taken to have the insulation's thermal resistivity."
            )

    def _core_resistivity(self, inside: Worksheet) -> None:
        layers, structure = self.layers, self.layers.structure
        if core := [k for k in self.own_rings if structure.in_core(k)]:
            sum_of(inside, rings.T_sum, layers, core)
            inside.evaluate(iec.MEAN_RESISTIVITY)
        else:
            layers.take_resistivity(structure.insulation)
            inside.bind(iec.rho_core, layers[structure.insulation].ref(rings.rho_T))

    def _factor_of_conductors(self, inside: Worksheet) -> None:
        structure = self.layers.structure
        if structure.is_sector:
            inside.evaluate(iec.SECTOR_FACTOR, iec.OF_SECTORS)
            return
        mie = iec.MIE[structure.loaded_cores]
        inside.evaluate(iec.TO_SURFACE, *iec.RATIOS, *mie.terms)
        names = _in_range(inside)
        outcomes = "The correction is interpolated.", "The correction for a thick covering applies."
        if inside.decide(iec.IS_THINLY_COVERED, *outcomes):
            corrections = (each.using(names) for each in mie.corrections)
            inside.evaluate(iec.COVERING_RATIO, *corrections, mie.thin)
        else:
            inside.evaluate(mie.corrections[-1].using(names), iec.THICKLY_COVERED)
        if structure.idle_cores:
            inside.interpretation(
                f"{T_1:m} is that of a cable with the loaded cores alone, and the same thicknesses."
            )

    def _with_own_resistivities(self, inside: Worksheet) -> None:
        layers, structure = self.layers, self.layers.structure
        common = [k for k in self.own_rings if not structure.in_core(k)]
        k, has_gaps = structure.filling, False
        if not structure.is_sector:
            layers.take_resistivity(k)
            inside.bind(iec.rho_gaps, layers[k].ref(rings.rho_T))
            has_gaps = inside[iec.rho_gaps] > inside[iec.rho_core]
        inside.evaluate(iec.OF_CORES if has_gaps or common else iec.OF_CORES.giving(T_1))
        if has_gaps:
            is_past = inside[iec.X] > iec.LARGEST_RATIO
            inside.evaluate(iec.OF_GAPS.using({iec.X: iec.X_fit} if is_past else {}))
        if common:
            sum_of(inside, iec.T_rings, layers, common)
        if has_gaps or common:
            inside.evaluate(iec.TO_SHEATH[has_gaps, bool(common)])
        self._state_method(inside)
        if has_gaps:
            state_filling(inside, structure)

    def _state_method(self, sheet: Worksheet) -> None:
        if self.layers.structure.common_metal is None:
            sheet.interpretation(
                "No metal lies round all the cores, so their geometric factor is taken out to the "
                "cable's surface. The layers within that are taken out of it, and counted apart."
            )
        else:
            sheet.interpretation(
                "The geometric factor of the cores is taken out to the first metal round them. The "
                "layers within that are taken out of it, and counted apart."
            )


def mie_factor(sheet: Worksheet, cores: int) -> None:
    """Work Mie's factor for so many cores, and its correction for a thick covering."""
    mie = iec.MIE[cores]
    sheet.evaluate(*(each.adapted({n: rings.N_c}) for each in mie.terms))
    sheet.evaluate(mie.corrections[-1].using(_in_range(sheet)))


def sum_of(sheet: Worksheet, target: Symbol, layers: Layers, zone: list[int]) -> None:
    resistances = [layers[k].ref(rings.T) for k in zone]
    if not resistances:
        sheet.state(target, 0, "No such layer")
    elif len(resistances) == 1:
        sheet.bind(target, resistances[0])
    else:
        sheet.gather(rings.T, resistances)
        sheet.evaluate(combined(target, "+", (rings.T.at(k + 1) for k in range(len(resistances)))))


def state_filling(sheet: Worksheet, structure: Structure) -> None:
    if structure.filling != structure.joint:
        sheet.assumption(
            "The gaps between the cores are filled with the material of this layer: "
            f"{structure.layers[structure.filling].label}."
        )


def _in_range(sheet: Worksheet) -> dict[Symbol, Symbol]:
    """The renaming that caps X for a correction, whose polynomial is invalid past its range."""
    if sheet[iec.X] <= iec.LARGEST_RATIO:
        return {}
    sheet.evaluate(iec.WITHIN_RANGE)
    return {iec.X: iec.X_fit}
