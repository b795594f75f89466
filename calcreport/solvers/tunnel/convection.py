"""The air's properties, and convection at the cables and at the wall, by 4.2.4 and 4.2.5."""

import math
from collections import defaultdict
from itertools import pairwise

from calcreport.engine.citation import Citation
from calcreport.engine.equation import Condition
from calcreport.engine.trace.entries import Jump
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.layout_keys import Layout
from calcreport.installation.tunnel_options import TunnelOptions
from calcreport.solvers.air.still_air import warn_if_too_large
from calcreport.standards.iec60287 import iec60287_2_3 as iec

_AIR = (iec.CONDUCTIVITY, iec.VISCOSITY, iec.PRANDTL)
_AIR_AT_FIXED_TEMPERATURE = tuple(each.using({iec.theta_at: iec.theta_air}) for each in _AIR)
_LAMINAR, _TURBULENT = iec.LAMINAR.giving(iec.T_as), iec.TURBULENT.giving(iec.T_as)
_LAMINAR_REVERSED = _LAMINAR.using({iec.theta_s: iec.theta_at, iec.theta_at: iec.theta_s})
_AT_CABLE = Jump("The flow past the cables is close to the change from laminar to turbulent.")
_AT_WALL = Jump("The flow along the wall is close to the change from laminar to turbulent.")
_MOST_CHANGES = 5  # of regime, before the passes count as alternating


class Convection:
    """It remembers the regime of each pass, so each state has its own."""

    def __init__(self, options: TunnelOptions) -> None:
        self.takes_higher_resistance = options.convection == "higher-resistance"
        self.has_fixed_properties = options.air_properties_at is not None
        self._regimes: dict[tuple[Worksheet, Jump], list[bool]] = defaultdict(list)

    def forget_regimes(self) -> None:
        """For an iteration that starts again."""
        self._regimes.clear()

    def air_properties(self, sheet: Worksheet) -> None:
        sheet.evaluate(*(_AIR_AT_FIXED_TEMPERATURE if self.has_fixed_properties else _AIR))

    def at_cable(self, sheet: Worksheet, layout: Layout) -> None:
        """Work T_as."""
        sheet.evaluate(iec.CABLE_REYNOLDS)
        outcomes = "The flow past the cables is laminar.", "The flow past the cables is turbulent."
        is_worse = not (self.takes_higher_resistance and sheet.holds(iec.BRACKET_IS_POSITIVE))
        laminar = self._regime(sheet, iec.LAMINAR_AT_CABLE, _AT_CABLE, is_worse, *outcomes)
        (self._laminar if laminar else self._turbulent)(sheet, layout)

    def at_wall(self, sheet: Worksheet) -> None:
        """Work T_at."""
        sheet.evaluate(iec.TUNNEL_REYNOLDS)
        outcomes = "The flow along the wall is turbulent.", "The flow along the wall is laminar."
        if self._regime(sheet, iec.TURBULENT_AT_WALL, _AT_WALL, True, *outcomes):
            sheet.evaluate(iec.WALL_CONVECTION)
            return
        sheet.state(iec.T_at, 0, "Neglected in laminar flow", Citation(iec.standard, "4.2.5"))
        sheet.warn(
            f"With {iec.Re_t:m} below 2500 the standard takes {iec.T_at:m} as zero. That is "
            "optimistic: it rates still air above slowly moving air.",
            kind="laminar-at-wall",
        )

    def _regime(
        self,
        sheet: Worksheet,
        condition: Condition,
        jump: Jump,
        worse: bool,
        then: str,
        otherwise: str,
    ) -> bool:
        """Whether the condition holds. If the passes alternate, its `worse` side is kept."""
        earlier = self._regimes[sheet, jump]
        if sum(a != b for a, b in pairwise(earlier)) < _MOST_CHANGES:
            earlier.append(sheet.decide(condition, then, otherwise, jump))
            return earlier[-1]
        sheet.warn(
            "The air flow is at the boundary between laminar and turbulent, and the iteration "
            "alternates between the two. The less favourable regime is taken.",
            kind="flow-at-boundary",
        )
        outcome = then if worse else otherwise
        if worse != sheet.holds(condition):
            outcome = f"This is the boundary, so the less favourable is taken. {outcome}"
        sheet.decide(condition, outcome, outcome)
        return worse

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
