"""The ground's responses by the method of images, with the standard's formulas for touching cables."""

import math
from collections.abc import Sequence

import numpy as np

from calcreport.engine.arrays import Array
from calcreport.engine.equation import Equation, combined
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.prose import amount
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import column_title
from calcreport.engine.units.practice import DISTANCE
from calcreport.installation import formation
from calcreport.installation.backfill import Bank
from calcreport.installation.bodies import Body
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.ground import obstruction
from calcreport.solvers.ground.responses import Responses
from calcreport.solvers.site import Site
from calcreport.standards import common as q
from calcreport.standards.iec60287 import ducts
from calcreport.standards.iec60287 import iec60287_2_1 as iec
from calcreport.standards.iec60287 import superposition as matrix

_OWN_DEPTH = iec.L.at("p", "Depth of this cable")
# Against finite elements, the true overrating was up to twice the estimate, and 1.5 times near 1 %.
_NOTICEABLE_OBSTRUCTION, _ON_THE_ESTIMATE = 0.006, 2


class Images(Responses):
    def __init__(self, site: Site, bank: Bank | None, as_tb880: bool) -> None:
        super().__init__(site)
        self.bank, self._is_per_cable = bank, as_tb880 and bank is not None
        self._formulas: dict[Circuit, Equation] = {}
        self._is_obstructed = False

    def choose_formula(self, circuit: Circuit, sheet: Worksheet) -> None:
        self._formulas[circuit] = _own_formula(circuit, sheet)

    def describe(self, sheet: Worksheet) -> None:
        if self.bank and not self.site.is_given:
            self.bank.describe(sheet, self.site.cables)
            with sheet.quietly(self.site.has_equal_losses):
                sheet.evaluate(iec.BANK_CORRECTION if self._is_per_cable else matrix.BANK_RESPONSE)
        if self._is_per_cable and not self.site.has_equal_losses:
            sheet.interpretation(
                "As in CIGRE TB 880, the backfill's correction is taken with each cable's own loss. The "
                "soil outside really carries the sum of the losses, so this overstates it for the cable "
                "that loses most."
            )
        if not self.site.is_given:
            self._warn_of_obstruction(sheet)

    def _warn_of_obstruction(self, sheet: Worksheet) -> None:
        if not obstruction.is_possible(self.site):
            return
        resistivity = sheet[iec.rho_c if self.bank else iec.rho]
        share = obstruction.overrating(self.site, self.responses, resistivity)
        self._is_obstructed = share > _NOTICEABLE_OBSTRUCTION
        if self._is_obstructed:
            bodies = "ducts" if any(each.layout.duct for each in self.site.circuits) else "cables"
            sheet.warn(
                f"The {bodies} lie close together, and conduct heat less well than the ground round "
                "them. The standard's formulas neglect that, and may overrate the cables by up to "
                f"about {amount(math.ceil(100 * _ON_THE_ESTIMATE * share), '%')}.",
                "To allow for it, give options.ground: finite-elements.",
                kind="close-ducts",
            )

    @property
    def wants_a_check(self) -> bool:
        has_a_row = any(each in iec.FLAT_TOUCHING.values() for each in self._formulas.values())
        has_a_bank = self.bank is not None and any(not c.layout.T4 for c in self.site.circuits)
        return has_a_row or has_a_bank or self._is_obstructed

    def equal_losses(self, sheet: Worksheet, place: int) -> None:
        circuit = self.circuit_of[place]
        target = circuit.split.get(iec.T_4, iec.T_4)
        others = [k for k in self.places[circuit] if k not in self._touching(place)]
        parts = [iec.T_4_own, iec.T_4_mutual] if others else [iec.T_4_own]
        if self.bank:
            parts.append(iec.Delta_T_4)
        self._own(sheet, place, iec.T_4_own if len(parts) > 1 else target)
        if others:
            tabulate_neighbours(sheet, self.bodies, place, others)
            sheet.evaluate(iec.MUTUAL.using(self._medium(place)))
            sheet.assumption(
                "All the cables carry the same current, and are taken to have the hottest one's losses."
            )
        if self.bank:
            sheet.evaluate(iec.BANK_CORRECTION)
        if len(parts) > 1:
            sheet.evaluate(combined(target, "+", parts))

    def _computed(self) -> Array:
        found = self._between_axes()
        for place, body in enumerate(self.bodies):
            circuit = self.circuit_of.get(place)
            if body.diameter and not (circuit and circuit.layout.T4):
                trial = (circuit or self.site).sheet.trial()
                found[place, self._block(place)] = self._own_response(trial, place)
                if self._is_per_cable and not self._is_shared:
                    found[place, place] = trial.evaluate(matrix.WITH_CORRECTION)
        return found

    def show_response(self, sheet: Worksheet, place: int, others: Sequence[int]) -> None:
        """Work two entries of a cable's row: its own, and that of the first of the `others` apart.

        A table has shown where each of those lies.
        """
        circuit = self.circuit_of[place]
        own = self.places[circuit] if circuit.layout.T4 else self._block(place)
        if not circuit.layout.T4:
            self._own_response(alone := sheet.scope("own response"), place)
            if self._is_per_cable and not self._is_shared:
                alone.evaluate(matrix.WITH_CORRECTION)
        k, other = next(((k, o) for k, o in enumerate(others, start=1) if o not in own), (0, 0))
        if not k:
            return
        row = sheet.scope(("row", k), str(k), f"Row {k}")
        point = 1 + others.index(self._receiver(place) if other in self.circuit_of else place)
        for here, there in ((matrix.x, matrix.x_k), (iec.L, matrix.L_k)):
            row.bind(here, there.at(point))
            row.bind(there, there.at(k))
        both_inside = self._is_inside(place) and self._is_inside(other)
        row.evaluate(matrix.DISTANCE, matrix.IMAGE_DISTANCE)
        row.evaluate(self._in_bank if both_inside else matrix.RESPONSE)

    def _own_response(self, sheet: Worksheet, place: int) -> float:
        """Work a body's response to its own heat, and to that of each other cable of its block."""
        block = self._block(place)
        if self._is_shared:
            self.equal_losses(sheet, self.site.most_heated)
            sheet.bind(iec.T_4_own, self.circuit_of[place].split.get(iec.T_4, iec.T_4))
            is_in_bank = False  # for that has been allowed for
        else:
            self._own(sheet, place, iec.T_4_own)
            is_in_bank = self._is_inside(place) and not self._is_per_cable
        if len(block) > 1:
            sheet.state(matrix.n_t, len(block), "Each has an equal part in that")
        if is_in_bank:
            return sheet.evaluate(
                matrix.OWN_SHARE_IN_BANK if len(block) > 1 else matrix.OWN_IN_BANK
            )
        if len(block) == 1:
            sheet.bind(matrix.G, iec.T_4_own)
            return sheet[matrix.G]
        return sheet.evaluate(matrix.OWN_SHARE)

    def _between_axes(self) -> Array:
        x, depth = np.array([body.axis for body in self.bodies]).T
        values = {**self.site.sheet.values, matrix.x: x[:, None], iec.L: depth[:, None]}
        values |= {matrix.x_k: x, matrix.L_k: depth}
        values[iec.d_image] = matrix.IMAGE_DISTANCE.over(values)
        values[iec.d] = matrix.DISTANCE.over(values) + 1e-30  # a body's own entries are replaced
        found: Array = matrix.RESPONSE.over(values)
        if self.bank:
            inside = np.array([self._is_inside(place) for place in range(len(x))])
            found = np.where(np.outer(inside, inside), self._in_bank.over(values), found)
        cables = len(self.circuit_of)
        found[:cables, :cables] = found[[self._receiver(k) for k in range(cables)], :cables]
        return found

    def _receiver(self, place: int) -> int:
        """Where other cables' heat is taken. The formula for a touching row is for its hottest cable."""
        circuit = self.circuit_of[place]
        if not circuit.is_touching or circuit.layout.formation != "flat" or circuit.layout.T4:
            return place
        return formation.most_heated(
            [body.axis for body in self.site.cables], self._touching(place)
        )

    def _block(self, place: int) -> range:
        """The cables whose mean loss heats this one. Like circuits that touch share one T_4."""
        is_alike = self.site.is_alike and self.site.circuits[0].is_touching
        return range(len(self.bodies)) if is_alike else self._touching(place)

    @property
    def _is_shared(self) -> bool:
        """Whether several like circuits share one T_4, which has the backfill's correction in it."""
        return len(self._block(0)) > len(self._touching(0))

    @property
    def _in_bank(self) -> Equation:
        return (
            matrix.RESPONSE.using({iec.rho: iec.rho_c})
            if self._is_per_cable
            else matrix.RESPONSE_IN_BANK
        )

    def _own(self, sheet: Worksheet, place: int, target: Symbol) -> None:
        body, circuit, depth = self.bodies[place], self.circuit_of.get(place), iec.L
        if circuit is None:
            sheet.assume(q.D_e, body.diameter)
            sheet.assume(iec.L, body.axis[1])
        elif abs((level := self._level(circuit, place)) - sheet[iec.L]) > 1e-12:
            sheet.state(depth := _OWN_DEPTH, level, "From the formation")
        outside = circuit.outside if circuit else {}
        sheet.evaluate(iec.DEPTH_RATIO.using(outside | {iec.L: depth}))
        formula = self._formulas[circuit] if circuit else iec.ISOLATED
        sheet.evaluate(formula.using(self._medium(place) | {iec.T_4_own: target}))

    def _level(self, circuit: Circuit, place: int) -> float:
        """The cables of one stack all take the lowest one's own term, which is on the safe side."""
        first = place - (place - self.places[circuit].start) % circuit.layout.per_circuit
        depths = [each.axis[1] for each in self.bodies[first : first + circuit.layout.per_circuit]]
        if circuit.is_touching:
            return sum(depths) / len(depths)
        if circuit.model.cables_differ and self.site.is_alike:
            return max(depths)
        return self.bodies[place].axis[1]

    def _touching(self, place: int) -> range:
        """The bodies that one formula of the standard covers together with this one."""
        circuit = self.circuit_of.get(place)
        if circuit is None or not (circuit.is_touching or circuit.layout.in_duct > 1):
            return range(place, place + 1)
        size = circuit.layout.per_circuit
        first = place - (place - self.places[circuit].start) % size
        return range(first, first + size)

    def _is_inside(self, place: int) -> bool:
        return self.bank is not None and self.bank.holds(self.bodies[place])

    def _medium(self, place: int) -> dict[Symbol, Symbol]:
        return {iec.rho: iec.rho_c} if self._is_inside(place) else {}


def tabulate_neighbours(
    sheet: Worksheet, bodies: Sequence[Body], place: int, others: Sequence[int]
) -> None:
    """Give d_k and d′_k, from one cable to others."""
    (x, y), rows = bodies[place].axis, list(enumerate(others, start=1))
    for k, other in rows:
        near, far = formation.distances((x, y), bodies[other].axis, bodies[place].diameter / 2)
        sheet.assume(iec.d.at(k), near)
        sheet.assume(iec.d_image.at(k), far)
    sheet.assume(iec.K, len(others))
    sheet.tabulate(
        f"Distances to the {sheet.named(iec.K)} other cables from the one that is rated, which lies "
        f"{amount(x, 'm')} across and {amount(y, 'm')} deep",
        [
            "k",
            column_title("Across", DISTANCE),
            column_title("Depth", DISTANCE),
            iec.d,
            iec.d_image,
        ],
        ([k, *bodies[other].axis, iec.d.at(k), iec.d_image.at(k)] for k, other in rows),
        in_caption=[iec.K],
    )


def _own_formula(circuit: Circuit, sheet: Worksheet) -> Equation:
    layout, model = circuit.layout, circuit.model
    if not circuit.is_touching:
        return ducts.ISOLATED if layout.in_duct > 1 else iec.ISOLATED
    metallic = not layout.duct and sheet[q.n] == 1 and model.is_sheathed(sheet, layout.formation)
    if layout.formation == "flat":
        if metallic and layout.per_circuit == 3:
            sheet.warn(
                "The standard's formula for three sheathed cables that touch in a row is "
                "optimistic. A field solution for the middle cable gives a rating about 2 % lower.",
                kind="touching-row",
            )
        return iec.FLAT_TOUCHING[layout.per_circuit, metallic]
    if not metallic:
        return iec.TREFOIL_NON_METALLIC
    circuit.warn_of_covering_factor()
    is_exact = model.options.trefoil_T4 == "exact"
    return iec.TREFOIL_METALLIC_EXACT if is_exact else iec.TREFOIL_METALLIC


def covers(circuit: Circuit) -> bool:
    """Whether the standard has a formula for a circuit's own T_4."""
    layout = circuit.layout
    if not circuit.is_touching or layout.formation == "trefoil" or not layout.depth:
        return True
    is_a_long_row = layout.in_a_row > layout.per_circuit and not layout.circuit_spacing
    is_deep = 2 * layout.depth.value / circuit.diameter >= iec.LEAST_FLAT_RATIO
    return layout.formation == "flat" and is_deep and not is_a_long_row
