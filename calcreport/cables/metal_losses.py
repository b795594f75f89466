"""The loss factors of a cable's metal layers. The first is λ1; a second, or the armour, is λ2."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from calcreport.cables.layers import Layers
from calcreport.cables.model import Position
from calcreport.engine.equation import Equation
from calcreport.engine.errors import CaseError
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_1_1_losses as iec
from calcreport.standards.iec60287.iec60287_1_1 import theta_ar, theta_sc


def cold_resistance(layers: Layers, k: int, formula: Equation | None = None) -> None:
    """Put a metal layer's resistance at 20 °C, and its temperature coefficient, in its scope."""
    layer = layers.keys[k]
    layers.take(k, iec.rho_20, "electrical_resistivity", iec.METALS, layer.material or "")
    layers.take(k, iec.alpha_m, "temperature_coefficient", iec.METALS, layer.material or "")
    if layer.resistance:
        layers[k].give(iec.R_m0, layer.resistance)
        return
    layers[k].evaluate(formula or _resistance_formula(layers, k))
    if layer.role == "screen-tape":
        layers.sheet.assumption(
            "A screen of tape conducts as a tube of its thickness. Poor contact between its "
            "turns would lower its loss."
        )


def _resistance_formula(layers: Layers, k: int) -> Equation:
    """The formula for a layer's resistance. A layer on a core is lengthened by the cores' lay."""
    formula = iec.WIRES_RESISTANCE if layers.keys[k].has_wires else iec.TUBE_RESISTANCE
    return iec.WITH_LAY[formula] if layers.structure.in_core(k) else formula


@dataclass
class MetalLosses(ABC):
    """What single-core and multi-core cables share."""

    layers: Layers
    wanted: tuple[Symbol, ...]  # those of λ1 and λ2 that the case does not give
    always_eddies: bool

    @property
    def metals(self) -> list[int]:
        return self.layers.structure.metals

    @property
    def innermost(self) -> int | None:
        """The layer that is at the sheath's temperature. Any other is at the armour's."""
        return self.metals[0]

    @property
    def temperatures(self) -> list[Symbol]:
        return [theta_sc, theta_ar][: len(self.metals)]

    @property
    def cables_differ(self) -> bool:
        return False

    @abstractmethod
    def describe(self) -> None:
        """Work what does not depend on temperature."""

    @abstractmethod
    def warm(self, sheet: Worksheet) -> None:
        """Work R_s at one cable's temperatures."""

    @abstractmethod
    def loss_factors(self, sheet: Worksheet, position: Position | None) -> None: ...

    def _metal(self, sheet: Worksheet, k: int, *, labelled: bool = False) -> Worksheet:
        """The scope of one metal layer of one cable, at that layer's temperature."""
        label, title = (str(k + 1), self.layers.keys[k].title) if labelled else ("", "")
        metal = sheet.scope(("metal", k), label, title, seeing=self.layers[k])
        if k != self.innermost:
            metal.bind(theta_sc, sheet.ref(theta_ar))
        return metal

    @staticmethod
    def _eddies(sheet: Worksheet, metal: Worksheet, position: str) -> None:
        """Find the eddy loss factor λ1″ of a tube. An empty `position` means an isolated cable."""
        steps = (*iec.EDDY_TERMS, *iec.EDDY_BY_POSITION[position], iec.EDDY) if position else ()
        metal.evaluate(iec.EDDY_DEPTH, *(steps or [iec.EDDY_ALONE]))
        sheet.bind(iec.eddy, metal.ref(iec.eddy))

    def _state_eddy_option(self, included: bool) -> None:
        if included and self.always_eddies:
            self.layers.sheet.interpretation(
                "Eddy losses are added to the circulating losses, as in CIGRE TB 880."
            )
        elif not included:
            self.layers.sheet.interpretation(
                "Eddy losses are left out beside the circulating losses, as the standard allows. CIGRE "
                "TB 880 includes them, which lowers the rating."
            )

    def _not_covered(self, what: str, wanted: tuple[Symbol, ...]) -> CaseError:
        keys = {q.lambda_1: "cable.sheath_loss_factor", q.lambda_2: "cable.armour_loss_factor"}
        names = " and ".join(keys[each] for each in wanted)
        return self.layers.refusal((), f"losses are not covered for {what}; give {names} directly")
