"""Metal layers that share a fault current by their resistances, which change as they heat."""

import itertools
from collections.abc import Sequence

from calcreport.engine.equation import combined
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured
from calcreport.methods.withstand.alone import warn_of_melting
from calcreport.methods.withstand.metals import Metal
from calcreport.standards import iec60949 as iec
from calcreport.standards.iec60287 import iec60287_1_1_losses as losses
from calcreport.standards.iec60287 import iec60287_2_1_layers as rings

_I_FOUND = iec.I_p.variant("I_found", "I_chk", "Current that this growth takes, as a check")
_MOST_RESISTANCE = 1.15  # of a given one, over that of the layer's area


class SharedPath:
    """`sheet` holds the duration. After `rate` and `heat`, `ends` has a scope for each metal."""

    def __init__(self, sheet: Worksheet, metals: Sequence[Metal]) -> None:
        self.sheet, self.metals = sheet, metals
        self.ends: list[Worksheet] = []

    def rate(self) -> Metal:
        """Work the permissible current, and return the layer that limits it."""
        sheet = self.sheet
        sheet.say(
            f"The layers have one voltage drop, so share the current by their resistances. With "
            f"{iec.u_i:m} proportional to a layer's resistance, its square then grows by the same "
            f"{iec.growth:m} in every layer. The first to reach its limit fixes {iec.growth:m}."
        )
        for metal in self.metals:
            _take_resistance(metal)
            metal.sheet.evaluate(iec.STRENGTH, iec.MEASURE, iec.GROWTH_TO_LIMIT)
        first = min(self.metals, key=lambda each: each.sheet[iec.growth])
        sheet.bind(iec.growth, first.sheet.ref(iec.growth))
        sheet.say(f"The least growth is that of layer {first.sheet.identity.label}.")
        self._integrate(sheet)
        sheet.evaluate(iec.SHARED_CURRENT)
        return first

    def heat(self, sheet: Worksheet) -> None:
        """Work the final temperatures on a scope under `self.sheet`, which holds the current."""
        from scipy.optimize import brentq

        def excess(growth: float) -> float:
            trial = sheet.trial({iec.growth: growth})
            self._integrate(trial)
            return trial.evaluate(iec.SHARED_CURRENT) ** 2 - sheet[iec.I_k] ** 2

        melting = {
            each: each.sheet.trial({iec.theta_lim: each.melting_point}).evaluate(
                iec.GROWTH_TO_LIMIT
            )
            for each in self.metals
        }
        first, most = min(melting.items(), key=lambda pair: pair[1])
        if excess(most) < 0:
            sheet.state(iec.growth, most, f"At which layer {first.sheet.identity.label} melts")
            warn_of_melting(first)
        else:
            found = brentq(excess, 0, most, xtol=1e-14 * most, rtol=1e-14)
            sheet.state(iec.growth, found, "Solved so that the layers carry the fault current")
        self.ends = self._integrate(sheet)
        sheet.evaluate(iec.SHARED_CURRENT.giving(_I_FOUND))
        for end in self.ends:
            end.evaluate(iec.SHARED_FINAL)

    def _integrate(self, sheet: Worksheet) -> list[Worksheet]:
        """Work the Joule integral for the growth that a sheet holds."""
        ends = []
        for metal in self.metals:
            end = sheet.scope(metal, metal.sheet.identity.label, metal.title)
            for symbol in (iec.B, iec.u_i, iec.theta_i, iec.beta):
                end.bind(symbol, metal.sheet.ref(symbol))
            end.evaluate(iec.GROWN_MEASURE, iec.OWN_TERM)
            ends.append(end)
        terms = list(ends)
        for one, other in itertools.combinations(ends, 2):
            labels = one.identity.label, other.identity.label
            pair = sheet.scope(labels, ",".join(labels), f"Layers {' and '.join(labels)}")
            for own, theirs in ((iec.B, iec.B_2), (iec.u_i, iec.u_i2), (iec.u_f, iec.u_f2)):
                pair.bind(own, one.ref(own))
                pair.bind(theirs, other.ref(own))
            pair.evaluate(iec.MUTUAL_TERM)
            terms.append(pair)
        sheet.gather(iec.J, (each.ref(iec.J) for each in terms))
        sheet.evaluate(combined(iec.J_all, "+", (iec.J.at(n + 1) for n in range(len(terms)))))
        return ends


def _take_resistance(metal: Metal) -> None:
    assert metal.k is not None
    sheet, layer = metal.sheet, metal.layers.keys[metal.k]
    on_core = metal.layers.structure.in_core(metal.k)
    is_helix = layer.has_wires or bool(layer.width and layer.lay_length)
    if layer.width and not (layer.lay_length or layer.resistance):
        raise metal.layers.refusal(
            metal.path("lay_length"),
            "this key is missing. A helical tape's share of the current follows from its length "
            "of lay. Or give its resistance",
        )
    metal.take_resistivity()
    if is_helix and not layer.has_wires:
        sheet.evaluate(rings.LAY_FACTOR)
    formula = iec.RESISTANCES[is_helix, on_core]
    if layer.resistance is None:
        sheet.evaluate(formula)
        return
    sheet.give(losses.R_m0, layer.resistance)
    if metal.is_on_all_cores:
        sheet.evaluate(iec.RESISTANCE_OF_ALL)
    else:
        sheet.alias(iec.R_fault, losses.R_m0)
    expected = formula.value(sheet.values)
    if sheet[iec.R_fault] > _MOST_RESISTANCE * expected and (is_helix or not layer.width):
        sheet.warn(
            f"Layer {metal.k + 1} is given a resistance of {sheet.shown(iec.R_fault)}, but its area "
            f"gives {measured(expected, iec.R_fault.unit)}. If it has less metal than that, it "
            "withstands less.",
            kind="given-layer-resistance",
        )
