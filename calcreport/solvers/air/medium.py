"""Circuits in free air, in the sun, or in an unfilled trough."""

from collections.abc import Callable

import numpy as np

from calcreport.cables.description.assumed import Assumed
from calcreport.engine.arrays import Array
from calcreport.engine.equation import Equation
from calcreport.engine.errors import refuse
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.prose import amount
from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.design_basis import summarise_air
from calcreport.installation.medium_keys import Air
from calcreport.solvers import ducts
from calcreport.solvers.air.groups import allow_for_neighbours
from calcreport.solvers.air.still_air import dissipation_coefficient, warn_if_too_large
from calcreport.solvers.cable_state import CableState
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.medium import Cables, Medium
from calcreport.solvers.site import Site
from calcreport.standards import common as q
from calcreport.standards.iec60287 import ducts as beyond
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287 import iec60287_2_1 as iec


class FreeAir(Medium):
    """A trough's rise is part of T_4 for like cables, and a warmer ambient for unlike ones."""

    def __init__(self, site: Site, air: Air) -> None:
        self.site, self.sheet, self.air = site, site.sheet, air
        self._outermost = steady.SUNLIT_OUTERMOST if air.is_sunlit else steady.OUTERMOST
        self._trough_is_in_T4 = bool(air.trough_perimeter) and site.is_alike
        self._trough_warms_air = bool(air.trough_perimeter) and not site.is_alike

    def describe(self) -> None:
        sheet, air = self.sheet, self.air
        summarise_air(sheet, air)
        sheet.group("Air")
        sheet.give_any(
            (q.theta_a, air.temperature),
            (iec.H, air.solar_intensity),
            (iec.p_tr, air.trough_perimeter),
        )
        sheet.bind(beyond.theta_out, q.theta_a)
        for circuit in self.site.circuits:
            self._describe_circuit(circuit)
        sheet.assumption("The air is still, and a surface that is not bare metal is black.")

    def estimates(self, cables: Cables) -> dict[Reference, float]:
        first = {iec.Delta_theta_s: 16.0} | ({iec.W: 30.0} if self._weighs_losses(cables) else {})
        unknown = (cable.sheet for cable in cables if cable.circuit.layout.T4 is None)
        found = {sheet.ref(symbol): value for sheet in unknown for symbol, value in first.items()}
        return found | ducts.first_estimates(cables)

    def open_pass(self, cables: Cables) -> None:
        if self._weighs_losses(cables):
            own = cables[0].circuit.sheet
            own.gather(iec.W_other, (cable.sheet.ref(iec.W) for cable in cables))
            own.evaluate(iec.MEAN_LOSS)

    def resistances(self, cable: CableState, cables: Cables) -> None:
        sheet, circuit = cable.sheet, cable.circuit
        ducts.work_inside(sheet, circuit)
        if circuit.layout.T4 is None:
            sheet.evaluate(self._version(iec.FREE_AIR, circuit))
        if self._trough_is_in_T4:
            in_trough = iec.UNEQUAL_IN_TROUGH if len(cables) > 1 else iec.IN_TROUGH
            sheet.evaluate(in_trough.using(circuit.split))
        ducts.work_total(sheet, circuit)

    def response(self, cables: Cables) -> Callable[[Array], Array]:
        formula = self._outermost
        values: dict[Symbol, Array | float] = {
            s: np.array([c.sheet[self._names(c.circuit).get(s, s)] for c in cables])
            for s in formula.operands
            if s is not iec.W
        }

        def temperatures(losses: Array) -> Array:
            if self._trough_warms_air:
                total = {beyond.W_all: float(losses.sum())}
                values[q.theta_a] = beyond.TROUGH_AIR.value({**self.sheet.values, **total})
            return np.asarray(formula.over(values | {iec.W: losses}))

        return temperatures

    def rating(self, sheet: Worksheet, circuit: Circuit) -> float:
        if self.air.is_sunlit:
            return sheet.evaluate(self._version(steady.SUNLIT_RATING, circuit))
        return sheet.evaluate(steady.RATING)

    def take_losses(self, cables: Cables) -> None:
        if self._trough_warms_air:
            trough = self.sheet.scope("trough")
            with trough.section("The air in the trough"):
                trough.gather(iec.W_other, (cable.sheet.ref(iec.W) for cable in cables))
                trough.state(iec.K, len(cables), "In the trough")
                trough.evaluate(beyond.ALL_LOSSES, beyond.TROUGH_AIR)
            for cable in cables:
                cable.sheet.bind(q.theta_a, trough.ref(beyond.TROUGH_AIR.target))

    def outermost(self, cable: CableState, cables: Cables) -> None:
        cable.sheet.evaluate(self._version(self._outermost, cable.circuit))

    def close_pass(self, cable: CableState) -> None:
        ducts.work_medium(cable.sheet, cable.circuit)
        if cable.circuit.layout.T4 is None:
            surface = iec.SUNLIT_SURFACE if self.air.is_sunlit else iec.SHADED_SURFACE
            if not cable.sheet.evaluate(self._version(surface, cable.circuit)):
                path = cable.circuit.installed.paths.layout[:-1] or ("operating_current",)
                raise refuse(path, "a circuit in air with no loss has no T4; leave it out")

    def columns(self, cables: Cables) -> list[Symbol]:
        return [iec.T_4, steady.theta_o]

    def _names(self, circuit: Circuit) -> dict[Symbol, Symbol]:
        """A duct counts with the covering, and each cable in it has a share of its surface."""
        names = circuit.split | circuit.outside
        if circuit.layout.in_duct > 1:
            names[q.D_e] = beyond.D_share
        if not self._trough_is_in_T4:
            names[iec.T_4_air] = names.get(iec.T_4, iec.T_4)
        return names

    def _version(self, equation: Equation, circuit: Circuit) -> Equation:
        return equation.using(self._names(circuit))

    def _weighs_losses(self, cables: Cables) -> bool:
        return len(cables) > 1 and self._trough_is_in_T4

    def _describe_circuit(self, circuit: Circuit) -> None:
        sheet, layout = circuit.sheet, circuit.layout
        circuit.open_layout()
        if len(self.site.circuits) > 1:
            circuit.give_offset()
        sheet.give_any((iec.T_4, layout.T4), (q.h, layout.still_air_coefficient))
        sheet.identity.descriptions[iec.T_4_soil] = "Thermal resistance from the duct to the air"
        ducts.describe_duct(circuit)
        _warn_of_assumed_sectors(circuit)
        with sheet.section("Heat transfer to the air"):
            if layout.in_duct > 1:
                sheet.evaluate(beyond.SHARE_OF_DUCT)
            if self.air.is_sunlit:
                self._absorption(circuit)
            if layout.T4 is None and layout.still_air_coefficient is None:
                self._dissipation(circuit)

    def _dissipation(self, circuit: Circuit) -> None:
        sheet, air = circuit.sheet, self.air
        dissipation_coefficient(sheet, circuit, clipped=air.clipped_to_wall)
        warn_if_too_large(sheet, circuit.layout)
        if _is_bare_metal(circuit):
            sheet.evaluate(beyond.BARE_METAL)
            sheet.bind(q.h, beyond.BARE_METAL.target)
        allow_for_neighbours(circuit, self.site.circuits, air)
        if not (air.clipped_to_wall or air.wall_gap):
            sheet.assumption(
                "The cables are on brackets, ladders or cleats, at least half a diameter from any wall."
            )

    def _absorption(self, circuit: Circuit) -> None:
        layers, duct = circuit.installed.cable.layers, circuit.layout.duct
        surface = (duct.material if duct else layers[-1].material if layers else "") or ""
        if self.air.absorption is None and surface not in steady.ABSORPTION.rows:
            raise refuse(
                ("air", "absorption"),
                "this key is missing: the table has no value for this cable's surface",
            )
        circuit.sheet.group("Air")
        circuit.sheet.give_or_look_up(iec.sigma, self.air.absorption, steady.ABSORPTION, surface)


def _warn_of_assumed_sectors(circuit: Circuit) -> None:
    """A field solution confirms the formula, so the cause is in the dimensions or in the tables."""
    structure = circuit.installed.cable.structure
    if structure is None or not structure.is_sector or circuit.layout.duct:
        return
    if isinstance(structure.conductor.circumscribed_diameter, Assumed):
        circuit.sheet.warn(
            "The size of the sector-shaped conductors is assumed. In free air, such cables have been "
            f"rated up to {amount(5, '%')} above the tables of IEC 60364-5-52. Where those tables "
            "apply, use the lower of the two ratings.",
            "Give cable.conductor.circumscribed_diameter and the layers from the maker's datasheet.",
            kind="sectors-in-air",
        )


def _is_bare_metal(circuit: Circuit) -> bool:
    layers, duct = circuit.installed.cable.layers, circuit.layout.duct
    return duct.material == "steel" if duct else bool(layers and layers[-1].is_metal)
