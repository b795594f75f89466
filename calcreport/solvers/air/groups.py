"""How neighbours and walls hinder the cooling of cables in still air."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from calcreport.engine.errors import CaseError, refuse
from calcreport.engine.trace.entries import Jump
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation import formation
from calcreport.installation.medium_keys import Air
from calcreport.solvers.circuit import Circuit
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_2_2 as iec
from calcreport.standards.iec60287.iec60287_2_1 import SPACED_IN_A_ROW

_APART = Jump("The gap is close to that at which cables in air no longer hinder each other.")
_WIDEST = max(iec.ENOUGH_ACROSS.values())


def allow_for_neighbours(circuit: Circuit, circuits: Sequence[Circuit], air: Air) -> None:
    """Make h that of the hottest cable of its group."""
    sheet = circuit.sheet
    across, stacked = _across(circuit, circuits), _stacked(circuit)
    if across and stacked:
        raise _not_covered(circuit, "a group that is close both across and upwards")
    if across:
        sheet.look_up(iec.CLOSE_GROUPS, across, iec.f_h)
    if across or stacked:
        sheet.evaluate(iec.IN_A_GROUP)
        sheet.bind(q.h, iec.h_g)
        sheet.assumption(
            "Every cable of a group in air is taken to be as hot as the one that is rated."
        )
        if air.is_sunlit:
            sheet.warn(
                "The factors for groups in air are meant for shade, but there is sun.",
                kind="group-in-sun",
            )
    if air.wall_gap:
        sheet.give(iec.wall_gap, air.wall_gap)
        if air.wall_gap.value < iec.NEAR_A_SURFACE * circuit.diameter:
            near = sheet.scope("near a surface", "w")
            near.look_up(iec.CLOSE_GROUPS, "near a surface", iec.f_h)
            near.evaluate(iec.IN_A_GROUP)
            sheet.bind(q.h, near.ref(iec.h_g))


def _kind(circuit: Circuit) -> str:
    """What the standard's groups are made of, or nothing for a row that it does not cover."""
    layout = circuit.layout
    if layout.per_circuit == layout.in_duct or (layout.formation == "flat" and layout.spacing):
        return "cables"
    return "trefoils" if layout.formation == "trefoil" and circuit.is_touching else ""


def _across(circuit: Circuit, circuits: Sequence[Circuit]) -> str:
    """The row of the table for things side by side, if they are close enough to have one."""
    if len(circuits) == 1 and circuit.layout.in_a_row == circuit.layout.per_circuit:
        return ""  # the formation's own h allows for it
    things = sorted((thing for each in circuits for thing in _things(each)), key=lambda t: t[0])
    groups: list[list[tuple[Circuit, float]]] = [[(things[0][2], _WIDEST)]]
    for (_, end, before), (start, _, after) in pairwise(things):
        gap = (start - end) / max(before.diameter, after.diameter)
        both_are_cables = _kind(before) == _kind(after) == "cables"
        if gap >= (iec.ENOUGH_ACROSS["cables", 3] if both_are_cables else _WIDEST) - 1e-9:
            groups.append([])
        groups[-1].append((after, gap))
    own = max((group for group in groups if any(c is circuit for c, _ in group)), key=len)
    if len(own) == 1:
        return ""
    enough = iec.ENOUGH_ACROSS.get((_kind(circuit), len(own)))
    if enough is None or not all(_kind(each) for each, _ in own):
        raise _not_covered(
            circuit, "rows of cables that touch, or more than three things close together"
        )
    least = min(gap for _, gap in own[1:])
    is_apart = circuit.sheet.side_of(_APART, least >= enough - 1e-9, least / enough)
    return "" if is_apart else f"{len(own)} {_kind(circuit)} side by side"


def _things(circuit: Circuit) -> Iterator[tuple[float, float, Circuit]]:
    """The left and right of each cable, duct or formation of a circuit's top row."""
    layout, radius = circuit.layout, circuit.diameter / 2
    size = layout.in_duct if _kind(circuit) == "cables" else layout.per_circuit
    for start in range(0, layout.in_a_row, size):
        xs = [x for x, _ in circuit.axes[start : start + size]]
        yield min(xs) - radius, max(xs) + radius, circuit


def _stacked(circuit: Circuit) -> bool:
    """Work the factor of rows one above another, and return whether they hinder each other."""
    layout, sheet = circuit.layout, circuit.sheet
    if layout.vertical_spacing is None or layout.row_count == 1:
        return False
    row = f"{layout.row_count} {_kind(circuit)} stacked"
    is_a_close_row = layout.formation == "flat" and layout.spacing and layout.in_duct == 1
    least_pitch = SPACED_IN_A_ROW * circuit.diameter
    if is_a_close_row and formation.pitch(layout, 0) < least_pitch * (1 - 1e-9):
        raise _not_covered(circuit, "a group that is close both across and upwards")
    if row not in iec.STACKS.rows:
        raise _not_covered(circuit, "a stack of more than three cables or two trefoils")
    ys = [y for _, y in formation.one_circuit(layout, circuit.diameter)]
    gap = layout.vertical_spacing.value - (max(ys) - min(ys)) - circuit.diameter
    if gap < iec.CLOSE_STACK * circuit.diameter:
        sheet.look_up(iec.CLOSE_GROUPS, row, iec.f_h)
    else:
        _from_the_gap(sheet, circuit, row, gap)
    return sheet[iec.f_h] > 1


def _from_the_gap(sheet: Worksheet, circuit: Circuit, row: str, gap: float) -> None:
    sheet.state(iec.gap, gap, "From the spacing of the rows")
    for constant in iec.STACKS.columns:
        sheet.look_up(iec.STACKS, row, constant)
    sheet.evaluate(iec.STACKED.using(circuit.outside))


def _not_covered(circuit: Circuit, what: str) -> CaseError:
    path = (*circuit.installed.paths.layout, "still_air_coefficient")
    return refuse(path, f"h is not covered for {what} in air; give it, or move them apart")
