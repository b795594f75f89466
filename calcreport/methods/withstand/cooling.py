"""The non-adiabatic factor: what a metal gains from the heat that its neighbours take."""

from calcreport.cables.capacities import SpecificHeats
from calcreport.cables.layers import Layers
from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.methods.withstand.metals import Metal
from calcreport.standards import iec60949 as iec
from calcreport.standards.iec60287 import iec60287_2_1_layers as rings

_SEMICONDUCTING = ("conductor-screen", "insulation-screen")
_EXTRUDED_OVER = ("oversheath", "core-jacket", "bedding")


class Cooling:
    def __init__(self, layers: Layers) -> None:
        self.layers, self._heats = layers, SpecificHeats(layers)
        self._absorbing: dict[int, Reference] = {}
        self._as_wires: dict[Metal, bool] = {}

    def describe(self, metal: Metal) -> None:
        """Work what does not depend on the duration."""
        sheet, k = metal.sheet, metal.k
        metal.take_heat_capacity()
        if k is None:
            absorbing = self._absorption(0)
            assert absorbing  # no metal lies directly on a conductor
            sheet.bind(iec.e, absorbing)
            self._take_contact(metal, is_loose=False)
            return
        layer, sides = self.layers.keys[k], [self._absorption(k - 1), self._absorption(k + 1)]
        is_spaced = layer.has_wires and self._are_spaced(sheet)
        self._as_wires[metal] = is_spaced
        if not is_spaced:
            sheet.alias(iec.delta, rings.d_w if layer.has_wires else rings.t)
        elif any(sides):
            sides = [min(filter(None, sides), key=lambda each: each.value)]
            sheet.interpretation(
                "Spaced wires are given the poorer of the two materials beside them."
            )
        for symbol, side in zip(
            (iec.e,) if is_spaced else (iec.e_in, iec.e_out), sides, strict=False
        ):
            if side:
                sheet.bind(symbol, side)
            else:
                sheet.state(symbol, 0, "No solid non-metal lies there, so none of the heat leaves")
        over = self.layers.keys[k + 1 : k + 2]
        is_embedded = bool(over) and over[0].role in _EXTRUDED_OVER
        self._take_contact(metal, is_loose=is_spaced and not is_embedded)
        if is_spaced:
            sheet.evaluate(iec.ONE_WIRE)

    def factor(self, metal: Metal, sheet: Worksheet) -> None:
        """Work ε on a scope of the metal's, which holds the duration."""
        if metal.k is None or self._as_wires[metal]:
            argument = iec.ARGUMENT_OF_CONDUCTOR if metal.k is None else iec.ARGUMENT_OF_WIRE
            sheet.evaluate(argument, iec.FACTOR_OF_CONDUCTOR)
            return
        sheet.evaluate(iec.ARGUMENT_OF_LAYER)
        held = "It is held at the end of the range, past which the formula is on the unsafe side."
        if not sheet.decide(iec.IS_WITHIN_FIT, "The formula applies.", held):
            sheet.state(iec.x, iec.LARGEST_ARGUMENT, "Held at the end of the range")
        sheet.evaluate(iec.FACTOR_OF_LAYER)

    @staticmethod
    def _are_spaced(sheet: Worksheet) -> bool:
        sheet.evaluate(rings.COVERAGE)
        outcomes = "Each wire cools like a small conductor.", "The wires cool like a sheath."
        return sheet.decide(iec.ARE_SPACED, *outcomes)

    def _take_contact(self, metal: Metal, *, is_loose: bool) -> None:
        structure = self.layers.structure
        row = "spaced wires, not fully embedded" if is_loose else "metal in firm contact"
        if (
            metal.k is None
            and structure.layers[structure.insulation].material == "oil-filled paper"
        ):
            row = "oil-filled cable"
        metal.sheet.group("Materials")
        given = getattr(metal.keys, "contact_factor", None)
        metal.sheet.give_or_look_up(iec.F, given, iec.CONTACT, row)

    def _absorption(self, k: int) -> Reference | None:
        """That of a layer, unless it is a metal, a gap between cores, or the surroundings."""
        layers = self.layers
        if k >= len(layers.keys) or layers.keys[k].is_metal or layers.keys[k].role == "laid-up":
            return None
        layer = layers.keys[k]
        if layer.role in _SEMICONDUCTING and not (layer.thermal_resistivity or layer.heat_capacity):
            layers.sheet.interpretation(
                "A semiconducting screen takes up heat as the insulation does, which is a little "
                "less than it would."
            )
            k = layers.structure.insulation
        if k not in self._absorbing:
            layers.take_resistivity(k)
            self._heats.take(k)
            layers[k].evaluate(iec.ABSORPTION)
            self._absorbing[k] = layers[k].ref(iec.e)
        return self._absorbing[k]
