"""What the ground is made of, where it is not all one soil: layers, a backfill, grouted bores."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.backfill import Bank
from calcreport.installation.medium_keys import Soil, SoilLayer
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.elements.section import Material, Rectangle, Round
from calcreport.standards.iec60287 import ducts
from calcreport.standards.iec60287 import iec60287_2_1 as iec
from calcreport.standards.iec60287 import superposition as beyond

Region = tuple[Round | Rectangle, Material]


@dataclass(frozen=True)
class Zones:
    soil: Soil
    bank: Bank | None
    circuits: Sequence[Circuit]

    @property
    def layers(self) -> list[tuple[SoilLayer, Rectangle]]:
        keys = self.soil.layers or ()
        levels = pairwise(accumulate((each.thickness.value for each in keys), initial=0.0))
        return [(layer, Rectangle(*ends)) for layer, ends in zip(keys, levels, strict=True)]

    @property
    def in_bores(self) -> list[Circuit]:
        return [circuit for circuit in self.circuits if circuit.layout.bore]

    @property
    def is_uniform(self) -> bool:
        return not (self.soil.layers or self.bank or self.in_bores)

    def give(self, sheet: Worksheet) -> list[Reference]:
        """Take the inputs, and return each resistivity but the soil's own."""
        found = []
        for n, (layer, _) in enumerate(self.layers, start=1):
            own = sheet.scope(("soil layer", n), str(n), title := layer.name or f"Layer {n}")
            own.group("Layers of the ground, from the surface down", title)
            own.give_any(
                (beyond.t_soil, layer.thickness),
                (beyond.rho_layer, layer.resistivity),
                (beyond.rho_layer_dry, layer.dry_resistivity),
            )
            found.append(own.ref(beyond.rho_layer))
        if self.bank:
            self.bank.give(sheet)
            found.append(sheet.ref(iec.rho_c))
        return [*found, *map(_give_bore, self.in_bores)]

    def regions(self, *, dries: bool) -> Iterator[Region]:
        """A backfill and a grout are stable: only the native ground dries."""
        for layer, shape in self.layers:
            moist, dry = layer.resistivity.value, layer.dry_resistivity or self.soil.dry_resistivity
            yield shape, Material(moist, max(1.0, dry.value / moist) if dries and dry else 1.0)
        if bank := self.bank:
            (x, y), (width, height) = bank.centre, bank.size
            shape = Rectangle(y - height / 2, y + height / 2, x - width / 2, x + width / 2)
            yield shape, Material(bank.resistivity.value)
        for circuit in self.in_bores:
            sheet = circuit.sheet
            rounds: list[tuple[Symbol, Symbol]] = [(ducts.D_bore, ducts.rho_grout)]
            if circuit.layout.bore and circuit.layout.bore.casing:
                rounds.insert(0, (ducts.D_casing, ducts.rho_casing))
            for diameter, resistivity in rounds:
                centre = (circuit.layout.offset, sheet[iec.L])
                yield Round(centre, sheet[diameter] / 2), Material(sheet[resistivity])


def _give_bore(circuit: Circuit) -> Reference:
    sheet, bore = circuit.sheet, circuit.layout.bore
    assert bore
    sheet.group("Bore")
    sheet.give_any((ducts.D_bore, bore.diameter), (ducts.rho_grout, bore.resistivity))
    if casing := bore.casing:
        sheet.give(ducts.D_casing, casing.outer_diameter)
        if casing.material == "steel":
            sheet.give(ducts.rho_casing, None, str(ducts.STEEL), "Steel")
            advice = "Include them in cable.armour_loss_factor."
            sheet.warn(
                "Losses in a steel casing are not calculated.", advice, kind="steel-casing-losses"
            )
        else:
            sheet.look_up(iec.DUCT_MATERIALS, casing.material, iec.rho_duct, ducts.rho_casing)
    sheet.assumption("The bore is full, and what fills it does not dry out.")
    return sheet.ref(ducts.rho_grout)
