"""The air's properties, and convection at the cables and at the wall, by 4.2.4 and 4.2.5."""

import math
from dataclasses import dataclass

from calcreport.engine.citation import Citation
from calcreport.engine.equation import Condition
from calcreport.engine.trace.entries import Jump
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.layout_keys import Layout
from calcreport.solvers.air.still_air import warn_if_too_large
from calcreport.standards.iec60287 import iec60287_2_3 as iec

_AIR = (iec.CONDUCTIVITY, iec.VISCOSITY, iec.PRANDTL)
_AIR_AT_FIXED_TEMPERATURE = tuple(each.using({iec.theta_at: iec.theta_air}) for each in _AIR)
_LAMINAR, _TURBULENT = iec.LAMINAR.giving(iec.T_as), iec.TURBULENT.giving(iec.T_as)
_LAMINAR_REVERSED = _LAMINAR.using({iec.theta_s: iec.theta_at, iec.theta_at: iec.theta_s})
_AT_CABLE = Jump("The flow past the cables is close to the change from laminar to turbulent.")
_AT_WALL = Jump("The flow along the wall is close to the change from laminar to turbulent.")
AS_ANNEX_A = "Clause 4.2.4 of IEC 60287-2-3 is read as its Annex A reads it, and not to the letter."
AT_THE_BOUNDARY = (
    "The air flow is at the boundary between laminar and turbulent, and the iteration alternates "
    "between the two. The less favourable regime is taken."
)


@dataclass(frozen=True)
class Convection:
    takes_higher_resistance: bool
    has_fixed_properties: bool

    def air_properties(self, sheet: Worksheet) -> None:
        sheet.evaluate(*(_AIR_AT_FIXED_TEMPERATURE if self.has_fixed_properties else _AIR))

    def at_cable(self, sheet: Worksheet, layout: Layout, forced: bool | None) -> bool:
        """Work T_as, and return whether the flow is laminar."""
        sheet.evaluate(iec.CABLE_REYNOLDS)
        outcomes = "The flow past the cables is laminar.", "The flow past the cables is turbulent."
        laminar = _flow(sheet, iec.LAMINAR_AT_CABLE, _AT_CABLE, forced, *outcomes)
        (self._laminar if laminar else self._turbulent)(sheet, layout)
        return laminar

    @staticmethod
    def at_wall(sheet: Worksheet, forced: bool | None) -> bool:
        """Work T_at, and return whether the flow is turbulent."""
        sheet.evaluate(iec.TUNNEL_REYNOLDS)
        outcomes = "The flow along the wall is turbulent.", "The flow along the wall is laminar."
        if _flow(sheet, iec.TURBULENT_AT_WALL, _AT_WALL, forced, *outcomes):
            sheet.evaluate(iec.WALL_CONVECTION)
            return True
        sheet.state(iec.T_at, 0, "Neglected in laminar flow", Citation(iec.standard, "4.2.5"))
        sheet.warn(
            f"With {iec.Re_t:m} below 2500 the standard takes {iec.T_at:m} as zero. That is "
            "optimistic: it rates still air above slowly moving air.",
            kind="laminar-at-wall",
        )
        return False

    @staticmethod
    def _laminar(sheet: Worksheet, layout: Layout) -> None:
        if not sheet.holds(iec.BRACKET_IS_POSITIVE):
            sheet.decide(iec.BRACKET_IS_POSITIVE, "", "Formula (5) has no value.")
            sheet.warn(
                "The air flow is laminar, and Formula (5) leaves no convection for this formation. "
                "The cables are cooled by radiation alone, which is on the safe side.",
                kind="radiation-alone",
            )
            sheet.assume(iec.T_as, math.inf)
            return
        warn_if_too_large(sheet, layout)
        if sheet[iec.theta_s] > sheet[iec.theta_at]:
            sheet.evaluate(_LAMINAR)
        elif sheet[iec.theta_s] == sheet[iec.theta_at]:
            sheet.assume(iec.T_as, math.inf)
        else:
            sheet.interpretation(
                "The air is warmer than the cables, so Formula (5) is taken in reverse."
            )
            sheet.evaluate(_LAMINAR_REVERSED)

    def _turbulent(self, sheet: Worksheet, layout: Layout) -> None:
        for needed in (iec.SURFACE_IS_WARMER, iec.BRACKET_IS_POSITIVE):
            if not sheet.holds(needed):
                sheet.decide(needed, "", "Formula (5) has no value, so Formula (6) is taken.")
                sheet.evaluate(_TURBULENT)
                if self.takes_higher_resistance:
                    sheet.warn(
                        "The higher of Formulae (5) and (6) is asked for, but (5) has no value here. "
                        "Formula (6) is taken, which is the more favourable.",
                        kind="convection-formula-missing",
                    )
                return
        choice = iec.HIGHER_RESISTANCE if self.takes_higher_resistance else iec.BETTER_COOLING
        if sheet.evaluate(iec.LAMINAR, iec.TURBULENT, choice) == sheet[iec.T_as_5]:
            warn_if_too_large(sheet, layout)


def has_convection(sheet: Worksheet) -> bool:
    return sheet[iec.T_as] < math.inf


def _flow(
    sheet: Worksheet,
    condition: Condition,
    jump: Jump,
    forced: bool | None,
    then: str,
    otherwise: str,
) -> bool:
    if forced is None:
        return sheet.decide(condition, then, otherwise, jump)
    if forced == sheet.holds(condition):
        return sheet.decide(condition, then, otherwise)
    outcome = (
        f"This is the boundary, so the less favourable is taken. {then if forced else otherwise}"
    )
    sheet.decide(condition, outcome, outcome)
    return forced
