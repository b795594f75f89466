"""Buried cables: the soil's part in their rating, with sources, backfill and drying."""

from collections.abc import Callable
from copy import copy
from typing import Self

import numpy as np

from calcreport.engine.arrays import Array
from calcreport.engine.errors import refuse
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import column_title, measured
from calcreport.engine.units.practice import RISE
from calcreport.installation.design_basis import summarise_soil
from calcreport.installation.medium_keys import Soil
from calcreport.installation.model import Installation
from calcreport.installation.plausibility import compare_T4_in_ground
from calcreport.solvers import ducts
from calcreport.solvers.cable_state import CableState
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.ground.images import Images, covers
from calcreport.solvers.ground.responses import Responses
from calcreport.solvers.ground.sources import Sources
from calcreport.solvers.medium import Cables, Medium
from calcreport.solvers.site import Site
from calcreport.solvers.zones import Zones
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287 import iec60287_2_1 as iec
from calcreport.standards.iec60287 import superposition as matrix

_MOIST_RATING = steady.RATING.giving(steady.I_moist)
_HIGHEST = iec.rho.variant("rho_highest", "ρ_max", "Highest thermal resistivity of the ground")
_USUAL_CRITICAL = 50.0  # °C


def give_soil(sheet: Worksheet, soil: Soil) -> None:
    """Circuits that cross are installed one by one, in soil that is given only once."""
    if sheet.has_used(soil.resistivity):
        return
    sheet.group("Soil")
    sheet.give(iec.rho, soil.resistivity)
    sheet.give(q.theta_a, soil.temperature)
    sheet.bind(steady.theta_g, q.theta_a)
    if soil.dry_resistivity is None:
        if soil.critical_rise or soil.critical_temperature:
            sheet.warn(
                "The soil has a critical temperature but no resistivity when dry, so drying is not "
                "modelled.",
                "Give soil.dry_resistivity.",
                kind="dry-resistivity-missing",
            )
        return
    sheet.give(steady.rho_d, soil.dry_resistivity)
    with sheet.section("Drying of the soil"):
        sheet.evaluate(steady.DRY_RATIO)
        if soil.critical_rise:
            sheet.give(steady.Delta_theta_x, soil.critical_rise)
        else:
            default = "Default: IEC 60853-3:2002 4.1"
            sheet.give(steady.theta_x, soil.critical_temperature, f"{_USUAL_CRITICAL:g}", default)
            sheet.evaluate(steady.CRITICAL_RISE)
    sheet.bind(steady.Delta_theta_g, steady.Delta_theta_x)


class Ground(Medium):
    """The soil and the circuits are described after this is made, and before its own `describe`.

    With `dries`, drying follows from the rise in moist soil, by the standard's two zones. With
    `has_dry_zone`, finite elements find the dry zone in each pass. `dries_by_elements` says that
    the continuous rating needs the latter, whichever of the two the method takes.
    """

    def __init__(
        self, site: Site, installation: Installation, *, finds_dry_zone: bool = False
    ) -> None:
        self.site, self.sheet, options = site, site.sheet, installation.options
        soil, self.bank = installation.ground.soil, installation.ground.bank
        self.zones = Zones(soil, self.bank, site.circuits)
        may_dry, self.by_elements = soil.dry_resistivity is not None, False
        if not site.is_given:
            self.by_elements = installation.ground.by_elements or not self._formulas_apply()
        self.dries_by_elements = may_dry and self.by_elements
        self.has_dry_zone = finds_dry_zone and self.dries_by_elements
        self.dries = may_dry and not self.has_dry_zone
        as_tb880 = options.backfill == "tb-880"
        self._refuse_what_is_not_covered(as_tb880)
        self.soil: Responses = (
            self._elements() if self.by_elements else Images(site, self.bank, as_tb880)
        )
        self.sources = Sources(site.sheet, site.sources, self.dries)
        # A top-level backfill in soil that dries selects finite elements, unless the case chooses.
        self._is_chosen_by_backfill = (
            self.dries_by_elements
            and installation.ground.by_elements
            and "ground" not in options.model_fields_set
            and self.bank is not None
            and self.bank.path == ("backfill",)
        )
        self.other_resistivities: list[Reference] = []  # than the soil's own
        self._losses: Array = np.empty(0)  # of every body, in the present pass

    def describe(self) -> None:
        """Take the inputs, and work all of the surroundings that does not depend on the load."""
        site, sheet = self.site, self.sheet
        for circuit in site.circuits:
            self._describe_circuit(circuit)
        self.other_resistivities = self.zones.give(sheet)
        self.sources.give()
        summarise_soil(sheet, self.zones.soil, self.bank)
        with sheet.section("Thermal resistance of the surroundings"):
            self.soil.describe(sheet)
            if site.has_equal_losses and not site.is_given:
                self.soil.equal_losses(site.circuits[0].sheet, site.most_heated)
        resistivities = [sheet[iec.rho], *(each.value for each in self.other_resistivities)]
        for circuit in site.circuits:
            compare_T4_in_ground(circuit.sheet, circuit.installed, resistivities)
        if site.is_given and not self.zones.is_uniform:
            what = "backfill" if self.bank else "layers of the ground"
            sheet.warn(
                f"{iec.T_4:m} is used as given, so it must already allow for the {what}.",
                kind="given-T4-in-mixed-ground",
            )
        sheet.trace.wants_second_solution |= self.soil.wants_a_check
        uniform = "each layer is uniform" if self.zones.layers else "the soil is uniform"
        sheet.assumption(
            f"The ground's surface is level and at the ambient temperature, and {uniform}."
        )
        if self.dries or self.has_dry_zone:
            self._state_drying_limits()

    def for_state(self, sheet: Worksheet) -> Self:
        """Each state has its own dry zone, and its own heat of the sources at a given temperature."""
        own = copy(self)
        own.sheet, own.soil, own.sources = sheet, copy(self.soil), self.sources.for_state(sheet)
        return own

    def estimates(self, cables: Cables) -> dict[Reference, float]:
        found = ducts.first_estimates(cables)
        if self.has_dry_zone:
            found[self.sheet.ref(matrix.A_dry)] = self.soil.follow(np.zeros(len(self.site.bodies)))
        return found

    def resistances(self, cable: CableState, cables: Cables) -> None:
        ducts.work_inside(cable.sheet, cable.circuit)
        if self.site.has_equal_losses:
            ducts.work_total(cable.sheet, cable.circuit)

    def response(self, cables: Cables) -> Callable[[Array], Array]:
        places = [cable.place for cable in cables]
        rows, offsets = self.soil.responses[places], self.soil.offsets[places]
        values: dict[Symbol, Array | float] = {**self.sheet.values, iec.T_4: 1.0}

        def temperatures(losses: Array) -> Array:
            values[iec.W] = rows @ self._of_every_body(cables, losses) + offsets
            moist: Array = steady.OUTERMOST.over(values)
            return np.maximum(moist, steady.OUTERMOST_DRY.over(values)) if self.dries else moist

        return temperatures

    def rating(self, sheet: Worksheet, circuit: Circuit) -> float:
        if not self.dries:
            return sheet.evaluate(steady.RATING)
        dry = steady.DRY_RATING.using(circuit.split)
        return sheet.evaluate(_MOIST_RATING, dry, steady.LOWER_RATING)

    def take_losses(self, cables: Cables) -> None:
        if not self.site.has_equal_losses:
            self._losses = self._of_every_body(cables, np.array([c.sheet[iec.W] for c in cables]))
            self.sources.state_heat(self._losses)

    def outermost(self, cable: CableState, cables: Cables) -> None:
        if not self.site.has_equal_losses:
            self._mutual_heating(cable, cables)
        self.surface(cable.sheet, cable.circuit)

    def surface(self, sheet: Worksheet, circuit: Circuit) -> float:
        """Work θ_o from a cable's loss and its T_4."""
        dries = self.dries and sheet.decide(
            circuit.drying, "A dry zone forms.", "The soil stays moist."
        )
        return sheet.evaluate(
            (steady.OUTERMOST_DRY if dries else steady.OUTERMOST).using(circuit.split)
        )

    def close_pass(self, cable: CableState) -> None:
        ducts.work_medium(cable.sheet, cable.circuit)

    def end_pass(self) -> None:
        if self.has_dry_zone:
            area = self.soil.follow(self._losses)
            self.sheet.state(matrix.A_dry, area, "By finite elements, with the losses of this pass")

    def columns(self, cables: Cables) -> list[Symbol]:
        if self._has_neighbours:
            return [iec.T_4, iec.Delta_theta_p, steady.theta_o]
        # A cyclic load may be limited by a cable that is only tabulated, and needs its soil's share.
        if self.site.circuits[0].layout.duct and (self.site.is_alike or self.dries_by_elements):
            return [iec.T_4_soil, iec.T_4, steady.theta_o]
        return [iec.T_4, steady.theta_o]

    def turn_to(self, sheet: Worksheet, place: int) -> None:
        """Make T_4 that of another of the cables that all have the same loss."""
        self.soil.equal_losses(sheet, place)
        ducts.work_total(sheet, self.site.circuits[0])

    def highest_resistivity(self, *others: Reference) -> dict[Symbol, Symbol]:
        """For a formula that needs uniform soil: the names that put the highest in its place."""
        own = self.sheet.ref(iec.rho)
        highest = max((own, *others, *self.other_resistivities), key=lambda each: each.value)
        if highest is own:
            return {}
        self.sheet.bind(_HIGHEST, highest)
        return {iec.rho: _HIGHEST}

    def show_field(self, heats: Array, when: str) -> None:
        """If finite elements were used, check their mesh and show the isotherms for these heats."""
        if not self.by_elements:
            return
        if not (self.sheet.recording or self.sheet.cross_checks("the check with a finer mesh")):
            return
        every = np.concatenate((heats, np.zeros(len(self.site.sources))))
        self.soil.show_field(self.sheet, self.sources.added_to(every, self.soil), when)

    def state_that_soil_stays_moist(self, surface: float, when: str) -> None:
        """Say on the first page where a result rests on soil that is hot, and yet does not dry."""
        if not (self.dries or self.has_dry_zone) and surface > _USUAL_CRITICAL:
            in_ducts = all(circuit.layout.duct for circuit in self.site.circuits)
            self.sheet.conclude(
                f"Drying of the soil is not modelled, though the surface of the "
                f"{'duct' if in_ducts else 'cable'} reaches {measured(surface, q.theta.unit, 3)} {when}. "
                f"Ordinary soil may dry above {measured(_USUAL_CRITICAL, q.theta.unit)}, which lowers "
                "the rating.",
                "Drying of the soil is not modelled, though it is hot enough that ordinary soil may "
                "dry. That would lower the rating.",
                kind="drying-not-modelled",
            )

    def _formulas_apply(self) -> bool:
        if self.zones.layers or self.zones.in_bores:
            return False
        derived = [each for each in self.site.circuits if each.layout.T4 is None]
        suits = not self.bank or self.bank.suits_the_formula(self.site.cables)
        return suits and all(map(covers, derived))

    def _elements(self) -> Responses:
        from calcreport.solvers.ground.by_elements import Elements  # loads scipy

        return Elements(self.site, self.zones, dries=self.dries_by_elements)

    def _refuse_what_is_not_covered(self, as_tb880: bool) -> None:
        if as_tb880 and len(self.site.circuits) + len(self.site.sources) > 1:
            raise refuse(
                ("options", "backfill"),
                "TB 880's convention is for one layout of equally loaded cables; leave it out",
            )
        for circuit in self.site.circuits if self.by_elements else ():
            path = circuit.installed.paths
            if not circuit.diameter:
                raise refuse((*path.cable, "outer_diameter"), "finite elements need this key")
            if circuit.layout.T4 and self.has_dry_zone:
                raise refuse(
                    (*path.layout, "T4"), "a given T4 cannot follow a dry zone; leave it out"
                )

    @property
    def _has_neighbours(self) -> bool:
        return len(self.site.circuits) + len(self.site.sources) > 1 or self.has_dry_zone

    def _describe_circuit(self, circuit: Circuit) -> None:
        sheet, layout = circuit.sheet, circuit.layout
        circuit.open_layout()
        sheet.give_any((iec.L, layout.depth))
        if layout.offset or len(self.site.circuits) + len(self.site.sources) > 1:
            circuit.give_offset()
        sheet.give_any((iec.T_4, layout.T4))
        if layout.T4 and self.bank and not self.site.is_given:
            sheet.warn(
                f"{iec.T_4:m} is used as given, so it must already allow for the backfill.",
                kind="given-T4-in-mixed-ground",
            )
        ducts.describe_duct(circuit)
        if layout.T4 is None:
            with circuit.about_cable(), sheet.section("The formation"):
                self.soil.choose_formula(circuit, sheet)

    def _of_every_body(self, cables: Cables, losses: Array) -> Array:
        heat = np.zeros(len(self.site.bodies))
        for cable, loss in zip(cables, losses, strict=True):
            heat[cable.stands_for] = loss
        return self.sources.added_to(heat, self.soil) if self.site.sources else heat

    def _mutual_heating(self, cable: CableState, cables: Cables) -> None:
        """The cable's own circuit makes its T_4, and all else raises its ambient."""
        sheet, circuit = cable.sheet, cable.circuit
        own, row = self.site.places[circuit], self.soil.responses[cable.place]
        soil = circuit.split.get(iec.T_4, iec.T_4)
        if sheet.recording and sheet[iec.W] and (self._has_neighbours or not circuit.layout.T4):
            self._show_row(cable, cables, soil)
        else:
            rises = row * self._losses
            mine = float(rises[own].sum())
            sheet.assume(soil, mine / sheet[iec.W] if sheet[iec.W] else float(row[own].sum()))
            sheet.assume(
                iec.Delta_theta_p, float(rises.sum() + self.soil.offsets[cable.place]) - mine
            )
        ducts.work_total(sheet, circuit)
        if self._has_neighbours:
            remaining = [steady.REMAINING_RISE] if self.dries else []
            for raised in (steady.RAISED_AMBIENT, *remaining):
                sheet.evaluate(raised)
                sheet.bind(raised.target.family or raised.target, raised.target)

    def _show_row(self, cable: CableState, cables: Cables, soil: Symbol) -> None:
        sheet, site, own = cable.sheet, self.site, self.site.places[cable.circuit]
        order = [cable.place, *(k for k in own if k != cable.place)]
        order += (k for k in range(len(site.bodies)) if k not in own)
        heats = {k: each.sheet.ref(iec.W) for each in cables for k in each.stands_for}
        heats |= dict(enumerate(self.sources.heats, start=len(site.cables)))
        row, columns = self.soil.responses[cable.place], (matrix.x_k, matrix.L_k, matrix.G)
        sheet.gather(iec.W_other, (heats[k] for k in order))
        for n, k in enumerate(order, start=1):
            for symbol, value in zip(columns, (*site.bodies[k].axis, row[k]), strict=True):
                sheet.assume(symbol.at(n), float(value))
        sheet.assume(iec.K, len(own))
        sheet.assume(matrix.K_all, len(order))
        sheet.tabulate(
            f"Mutual heating of this cable, which is row 1. The first {sheet.named(iec.K)} rows are "
            "its own circuit"
            + (f", of {sheet.named(matrix.K_all)} in all" if self._has_neighbours else ""),
            ["k", "Body", *columns, iec.W_other, column_title("Rise", RISE)],
            (
                [
                    *(n, site.bodies[k].label),
                    *(symbol.at(n) for symbol in columns),
                    *(heats[k].value, float(row[k]) * heats[k].value),
                ]
                for n, k in enumerate(order, start=1)
            ),
            in_caption=[iec.K, matrix.K_all],
        )
        self.soil.show_response(sheet, cable.place, order)
        sheet.evaluate(matrix.OWN_CIRCUIT.giving(soil))
        if self.has_dry_zone:
            reason = (
                "By finite elements. It is negative, as in the standard's formula for two zones"
            )
            sheet.state(matrix.Delta_theta_z, self.soil.offsets[cable.place], reason)
            sheet.evaluate(matrix.OTHERS_AND_DRYING)
        elif self._has_neighbours:
            sheet.evaluate(matrix.OTHERS)

    def _state_drying_limits(self) -> None:
        sheet, circuits = self.sheet, self.site.circuits
        if self._is_chosen_by_backfill:
            sheet.conclude(
                "The ground is solved by finite elements, because the case has a top-level backfill "
                "in soil that can dry."
            )
        if self.has_dry_zone:
            sheet.assumption(
                "The native soil is dry wherever it is above the critical temperature. A backfill or "
                "a grout keeps its resistivity. With the dry zone held, each rise is a constant and "
                "a part in proportion to each heat; each pass finds the zone again."
            )
            return
        if self.dries_by_elements:
            sheet.assumption(
                "For the continuous rating by finite elements, the native soil is dry wherever it is "
                "above the critical temperature, and a backfill keeps its resistivity. The rest of "
                "the calculation takes the standard's two zones."
            )
            return
        sheet.assumption(
            "The soil is dry wherever it is above the critical temperature. This two-zone model is "
            "meant for soil with no special backfill, and for one circuit or for circuits far "
            "enough apart for moisture to move between them."
        )
        if self.bank:
            sheet.warn(
                "The drying model assumes uniform soil, but there is a backfill.",
                "In steady-state and cyclic, options.ground: finite-elements keeps the backfill "
                "stable.",
                kind="drying-with-backfill",
            )
        if self._has_neighbours:
            sheet.interpretation(
                "The standard gives its drying model for one circuit. In uniform soil the same two "
                "zones follow exactly from the total rise that all the heat would cause in moist "
                "soil, and that is how they are found here."
            )
        elif circuits[0].installed.has_like_circuits:
            sheet.warn(
                "There are several circuits. The drying model holds only if moisture can move "
                "freely between them.",
                kind="drying-of-several-circuits",
            )
