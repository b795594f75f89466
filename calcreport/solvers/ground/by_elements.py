"""The ground's responses by finite elements."""

import math
from functools import cached_property

import numpy as np

from calcreport.engine.arrays import Array
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.elements.conduction import Conduction, Response, conduction_in
from calcreport.solvers.elements.section import CrossSection, Material, Round
from calcreport.solvers.ground.field import Field
from calcreport.solvers.ground.interiors import has_covering_factor, interior_of
from calcreport.solvers.ground.responses import Responses
from calcreport.solvers.site import Site
from calcreport.solvers.zones import Zones
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287 import iec60287_2_1 as iec
from calcreport.standards.iec60287 import superposition as matrix


class Elements(Responses):
    """With `dries`, the responses hold only for the dry zone that `follow` found last.

    The mesh reaches inside each cable and duct. The resistance that the standard's formulas already
    count for that interior is subtracted from the body's response to its own heat.
    """

    def __init__(self, site: Site, zones: Zones, *, dries: bool) -> None:
        super().__init__(site)
        self.zones, self.dries = zones, dries
        axes = list(dict.fromkeys(body.axis for body in self.bodies))
        self._round_of = np.array([axes.index(body.axis) for body in self.bodies])
        self._counted = np.zeros(len(axes))

    @cached_property
    def conduction(self) -> Conduction:
        return conduction_in(self._section())

    @cached_property
    def response(self) -> Response:
        return self.conduction.moist

    def describe(self, sheet: Worksheet) -> None:
        if self.zones.bank:
            self.zones.bank.give_size(sheet)
        self.site.rises = self.responses[:, : len(self.site.cables)].sum(axis=1)
        sheet.trace.method.append(
            "The ground is solved by finite elements, for steady conduction in two dimensions. They "
            "give the rise at each cable for the heat of each, in place of the standard's formulas "
            "for the soil. This is the program's own method, and claims conformity with no standard."
        )

    def choose_formula(self, circuit: Circuit, sheet: Worksheet) -> None:
        if has_covering_factor(circuit):
            circuit.warn_of_covering_factor()
            sheet.interpretation(
                f"The elements give the whole rise from the sheaths of a trefoil outwards. {q.T_3:m} "
                f"keeps the standard's factor, and {iec.T_4:m} is the rest."
            )

    def equal_losses(self, sheet: Worksheet, place: int) -> None:
        order = [place, *(k for k in range(len(self.bodies)) if k != place)]
        columns = (matrix.x_k, matrix.L_k, matrix.G)
        for n, k in enumerate(order, start=1):
            values = (*self.bodies[k].axis, self.responses[place, k])
            for symbol, value in zip(columns, values, strict=True):
                sheet.assume(symbol.at(n), float(value))
        sheet.assume(iec.K, len(order))
        sheet.tabulate(
            f"By finite elements, the rise of the cable in row 1 for the heat of each of the "
            f"{sheet.named(iec.K)}",
            ["k", *columns],
            ([n, *(symbol.at(n) for symbol in columns)] for n in range(1, len(order) + 1)),
            in_caption=[iec.K],
        )
        target = self.circuit_of[place].split.get(iec.T_4, iec.T_4)
        sheet.evaluate(matrix.EQUAL_LOSSES.giving(target))
        if len(order) > 1:
            sheet.assumption(
                "All the cables carry the same current, and are taken to have the hottest one's losses."
            )

    def _of_rounds(self, heats: Array) -> Array:
        """Cables that share a duct are one round of the mesh."""
        return np.bincount(self._round_of, heats).astype(float)

    def follow(self, heats: Array) -> float:
        start = self.response if heats.any() else self.conduction.moist
        self.response = self.conduction.dried(self._of_rounds(heats), start)
        vars(self).pop("responses", None)
        self.offsets = self.response.of_bodies[1][self._round_of]
        return self.conduction.area_of(self.response.is_dry)

    def show_field(self, sheet: Worksheet, heats: Array, when: str) -> None:
        heats = self._of_rounds(heats)
        rises = self.conduction.dried(heats, self.response).rises(heats)
        Field(self.site, self.zones, self.conduction, heats, rises).show(sheet, when)

    def _computed(self) -> Array:
        between_rounds = self.response.of_bodies[0] - np.diag(self._counted)
        return np.asarray(between_rounds[np.ix_(self._round_of, self._round_of)])

    def _section(self) -> CrossSection:
        sheet, firsts = self.site.sheet, np.unique(self._round_of, return_index=True)[1].tolist()
        regions, cores = list(self.zones.regions(dries=self.dries)), []
        for n, place in enumerate(firsts):
            body = self.bodies[place]
            inside = interior_of(self.circuit_of.get(place), body.diameter)
            regions += ((Round(body.axis, r.radius), Material(r.resistivity)) for r in inside.rings)
            cores.append(Round(body.axis, inside.core_radius))
            self._counted[n] = inside.counted
        soil = Material(sheet[iec.rho], sheet[steady.v] if self.dries else 1.0)
        critical = sheet[steady.Delta_theta_g] if self.dries else math.inf
        return CrossSection(soil, tuple(cores), tuple(regions), critical)
