"""The thermal resistance of the filling between round cores, where no surface is isothermal."""

from dataclasses import dataclass

from calcreport.cables.laid_up import mie_factor, state_filling, sum_of
from calcreport.cables.layers import Layers
from calcreport.engine.equation import combined
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.scopes import Reference
from calcreport.standards.common import T_1
from calcreport.standards.derived import filling as derived
from calcreport.standards.derived import laid_up_cores as laid_up
from calcreport.standards.iec60287 import iec60287_2_1_layers as rings


@dataclass
class Filling:
    """The caller must first find the thermal resistance of each layer in `needed`."""

    layers: Layers

    def __post_init__(self) -> None:
        self.structure = self.layers.structure
        self.sheet = self.layers.sheet.scope("between the cores")

    @property
    def needed(self) -> list[int]:
        """The non-metallic layers out to the boundary, from the screens or else the conductors."""
        structure = self.structure
        first = next(filter(structure.in_core, structure.metals), 0)
        plain = (k for zone in structure.zones for k in zone)
        return [k for k in plain if first <= k <= structure.under_common_metal]

    def from_conductors(self) -> None:
        """Find T1, for cores that have no metal screen or sheath of their own."""
        sheet, structure = self.sheet, self.structure
        self._begin(T_1)
        self._sum(derived.T_ins, [k for k in self.needed if structure.in_core(k)])
        sheet.bind(derived.D_ins, rings.D_core)
        sheet.evaluate(*derived.INSULATION)
        sheet.bind(derived.B_core, derived.B_ins)
        self._filling_resistance()
        sheet.evaluate(derived.TO_BOUNDARY[self._sum_common(structure.zones[0])])
        self.layers.sheet.bind(T_1, sheet.ref(T_1))
        sheet.interpretation(
            "The standard's geometric factor is for cores in a sheath at one temperature. This cable "
            f"has no such sheath, so {T_1:m} is derived here, and allows for the uneven temperature "
            "round the cores."
        )

    def from_screens(self, target: Symbol) -> None:
        """Find T2, as `target`, for cores that each have a metal screen. T1 must be known."""
        sheet, structure, screen = self.sheet, self.structure, self.structure.metals[0]
        self._begin(target)
        sheet.bind(derived.B_screen, self._conductance(screen))
        sheet.bind(derived.D_ins, self.layers[screen].ref(rings.D_under))
        sheet.bind(derived.T_ins, T_1)
        sheet.evaluate(*derived.INSULATION)
        over = self._if_wires(screen) + [k for k in self.needed if structure.in_core(k)]
        if over:
            self._sum(derived.T_over, over)
        sheet.evaluate(derived.COVERED_CORE if over else derived.BARE_CORE)
        self._filling_resistance()
        parts = [derived.T_filling]
        if over:
            sheet.evaluate(derived.SHARE_OF_COVERINGS)
            parts.append(derived.T_coverings)
        if self._sum_common(structure.zones[1]):
            parts.append(laid_up.T_rings)
        sheet.evaluate(combined(target, "+", parts))
        self.layers.sheet.bind(target, sheet.ref(target))

    def _begin(self, target: Symbol) -> None:
        layers, sheet, structure = self.layers, self.sheet, self.structure
        layers.take_resistivity(structure.filling)
        sheet.bind(laid_up.rho_gaps, layers[structure.filling].ref(rings.rho_T))
        boundary = (
            "the cable's surface" if structure.common_metal is None else "the metal round them"
        )
        sheet.say(
            f"{target:m} is derived here. The heat of the cores leaves through their outward sides, so "
            f"the temperature is uneven round each core and round the boundary, which is {boundary}. "
            f"The geometric factor {derived.G_filling:m} lies between two limits, according to how "
            "well a core conducts heat relative to the filling."
        )
        sheet.assumption("The cores touch each other.")
        if structure.idle_cores:
            sheet.interpretation(
                "The filling has the resistance that it would have with all the cores loaded, which "
                "is on the safe side."
            )
        state_filling(sheet, structure)

    def _filling_resistance(self) -> None:
        """Find the thermal resistance of the filling from the conductance of a core."""
        sheet, metal = self.sheet, self.structure.common_metal
        sheet.state(
            derived.h_film, derived.FILM, "As in still air, which is on the safe side for soil"
        )
        sheet.bind(derived.D_surface, self.layers[-1].ref(rings.D))
        if metal is not None:
            sheet.bind(derived.B_boundary, self._conductance(metal))
        sheet.evaluate(derived.AT_SURFACE if metal is None else derived.AT_METAL)
        self._sum(derived.T_within, self._common(self.needed))
        sheet.evaluate(*derived.BOUNDARY)
        mie_factor(sheet, self.structure.cores)
        sheet.evaluate(*derived.FACTOR, derived.FILLING)

    def _conductance(self, k: int) -> Reference:
        """The circumferential conductance of a metal layer. Wires also get a radial resistance."""
        layer, scope = self.structure.layers[k], self.layers[k]
        scope.bind(laid_up.rho_gaps, self.sheet.ref(laid_up.rho_gaps))
        if layer.has_wires:
            scope.evaluate(derived.ROW_OF_WIRES, derived.ROUND_WIRES, derived.ACROSS_WIRES)
            scope.assumption(
                "The material of the filling also lies between the wires of a screen or armour. The "
                "heat that their lay carries round the cable is neglected, which is on the safe side."
            )
        else:
            usual = derived.METAL_RESISTIVITIES[layer.material or ""]
            origin = f"Usual for {layer.material}"
            scope.group("Materials")
            scope.give(derived.rho_metal, layer.thermal_resistivity, usual, origin)
            scope.evaluate(derived.ROUND_A_TUBE)
        return scope.ref(derived.B_metal)

    def _sum_common(self, zone: list[int]) -> bool:
        """Add up the layers of a zone that lie round all the cores, if there are any."""
        common = self._common(zone)
        if common and common == self._common(self.needed):
            self.sheet.bind(laid_up.T_rings, derived.T_within)
        elif common:
            self._sum(laid_up.T_rings, common)
        return bool(common)

    def _common(self, zone: list[int]) -> list[int]:
        """The layers of a zone that surround all the cores, with any wires at the boundary."""
        common = [k for k in zone if not self.structure.in_core(k)]
        return sorted(common + self._if_wires(self.structure.common_metal))

    def _if_wires(self, k: int | None) -> list[int]:
        return [k] if k is not None and self.structure.layers[k].has_wires else []

    def _sum(self, target: Symbol, zone: list[int]) -> None:
        sum_of(self.sheet, target, self.layers, zone)
