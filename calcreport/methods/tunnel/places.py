"""Finds the place and the limit that govern a tunnel of like cables. Each is one steady state."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.steady import SteadyState
from calcreport.solvers.tunnel.lengths import ElementaryLengths
from calcreport.solvers.tunnel.like_cables import LikeCables
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_2_3 as iec

_Currents = Mapping[Circuit, Reference] | None  # none for a rating
_ROWS = 10
_COLUMNS = (iec.theta_at_0, iec.T_st, iec.T_as, iec.T_at, iec.theta_at, iec.theta_s, q.theta)


@dataclass(frozen=True)
class Place:
    """A place in the tunnel with its settled values, and those of any elementary lengths."""

    name: str
    sheet: Worksheet
    lengths: Sequence[Worksheet] = ()


def rate(tunnel: LikeCables, name: str) -> tuple[Place, Place]:
    """The rating that governs, and the one that the conductor's limit alone would allow."""
    sheet, title = tunnel.sheet, "Permissible current"
    if not tunnel.keys.max_air_temperature:
        return (by_conductor := hottest_end(tunnel, name, title)), by_conductor
    is_brief = False
    if sheet.recording:  # only the limit that governs is shown in full
        with sheet.tentatively():
            first = hottest_end(tunnel, f"{name}, to choose the limit", title)
        is_brief = not first.sheet.holds(iec.AIR_WITHIN_LIMIT)
    with sheet.quietly(is_brief):
        by_conductor = hottest_end(tunnel, name, title)
    end = by_conductor.sheet
    with end.section("Limit on the air"):
        if is_brief:
            reason = "With the conductor at its limit, by Formula (14) and the steps below"
            end.state(iec.theta_at, end[iec.theta_at], reason)
        if end.decide(
            iec.AIR_WITHIN_LIMIT,
            "The conductor's limit governs.",
            "The air's limit governs, and the current must be lower.",
        ):
            return by_conductor, by_conductor
    by_air = replace(tunnel, rates_by_air=True)
    return _outlet(by_air, f"{name}, by the air", "Current at the air's limit"), by_conductor


def hottest_end(tunnel: LikeCables, name: str, title: str, given: _Currents = None) -> Place:
    """The outlet, unless warm air cools along the tunnel and the inlet is less favourable."""
    place = _outlet(tunnel, name, title, given)
    outlet = place.sheet
    if not outlet[iec.V] or not outlet.holds(iec.INLET_IS_HOTTEST):
        return place
    outlet.interpretation(
        "The standard rates the outlet. Here the inlet air is so warm that it cools along the "
        "tunnel, so the inlet is worked as well, and the less favourable end is taken."
    )
    state = SteadyState(tunnel.site, tunnel, f"{name}, at the inlet", given)
    inlet = state.governing.sheet
    with inlet.section(f"{title}: the inlet"):
        outlet.decide(iec.INLET_IS_HOTTEST, "The air cools along the tunnel.", "")
        inlet.state(iec.L, 0, "The inlet is the outlet of a tunnel of no length")
        state.settle()
        is_worse = (inlet[q.I], -inlet[q.theta]) <= (outlet[q.I], -outlet[q.theta])
        inlet.say(f"The {'inlet' if is_worse else 'outlet'} is the less favourable end.")
    return Place("inlet", inlet, place.lengths) if is_worse else place


def _outlet(tunnel: LikeCables, name: str, title: str, given: _Currents = None) -> Place:
    state = SteadyState(tunnel.site, tunnel, name, given)
    sheet = state.governing.sheet
    with sheet.section(title):
        if not (tunnel.options.segments and sheet[iec.V]):
            state.settle()
            return Place("outlet", sheet)
        every = SteadyState(tunnel.site, ElementaryLengths.of(tunnel), f"{name}, by lengths", given)
        with sheet.quietly():
            every.settle()
        _turn_to_hottest(sheet, every.medium)
        state.settle()
        current = every.governing.sheet[q.I]
        if sheet[q.I] > current * (1 + 1e-4):  # the flow regime changes within the hottest length
            sheet.state(q.I, current, "The highest current at which no length passes the limit")
    return Place("end of the hottest length", sheet, every.medium.lengths)


def _turn_to_hottest(sheet: Worksheet, tunnel: ElementaryLengths) -> None:
    """Tabulate the lengths, and make the hottest one the tunnel that the sheet works."""
    lengths, hottest = tunnel.lengths, tunnel.hottest
    sheet.evaluate(iec.ELEMENTARY_LENGTH)
    stride = max(1, len(lengths) // _ROWS)
    listed = sorted({0, hottest, len(lengths) - 1, *range(stride - 1, len(lengths), stride)})
    sheet.tabulate(
        "Elementary lengths. The air that leaves one enters the next",
        ["Length", *_COLUMNS],
        ([k + 1, *(_cell(lengths[k][column]) for column in _COLUMNS)] for k in listed),
    )
    sheet.say(
        f"Every length is worked in the same way. Length {hottest + 1} is the hottest, and is "
        "shown in full."
    )
    sheet.state(iec.L, sheet[iec.Delta_L], "One elementary length")
    sheet.state(iec.theta_at_0, lengths[hottest][iec.theta_at_0], f"Entering length {hottest + 1}")


def _cell(value: float) -> float | str:
    return value if math.isfinite(value) else "none"
