"""Where the cables of a layout lie. x is across the route, and y is downwards."""

import itertools
import math

from calcreport.engine.trace.entries import Jump
from calcreport.engine.trace.figures import Point
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.layout_keys import Layout
from calcreport.reading.keys import Problems

_TOUCHING = 1e-6  # a spacing this close to the diameter is no gap
_TOUCHING_OR_SPACED = Jump(
    "The spacing is close to the diameter, where the formulas for touching and for spaced cables meet."
)


def pitch(layout: Layout, diameter: float) -> float:
    return layout.spacing.value if layout.spacing else diameter


def is_touching(layout: Layout, diameter: float) -> bool:
    """Whether a circuit's cables, or their separate ducts, touch."""
    return layout.per_circuit > layout.in_duct and pitch(layout, diameter) <= diameter * (
        1 + _TOUCHING
    )


def lie_touching(sheet: Worksheet, layout: Layout, diameter: float) -> bool:
    """Whether buried cables take the formulas for touching. With no spacing, they are meant to."""
    touching = is_touching(layout, diameter)
    if layout.cable_spacing is None or not diameter:
        return touching
    return sheet.side_of(_TOUCHING_OR_SPACED, touching, layout.cable_spacing.value / diameter)


def one_circuit(layout: Layout, diameter: float) -> list[Point]:
    """The axes of one circuit's cables, from its centre. Those that share a duct all have its axis."""
    if layout.in_duct > 1:
        return [(0.0, 0.0)] * layout.in_duct
    return _in_formation(layout, pitch(layout, diameter))


def within_a_duct(layout: Layout, diameter: float) -> list[Point]:
    """The axes of the cables of a duct, from their own centre."""
    if layout.in_duct == 4:
        return [(x * diameter / 2, y * diameter / 2) for y in (-1, 1) for x in (-1, 1)]
    return _in_formation(layout, diameter) if layout.in_duct > 1 else [(0.0, 0.0)]


def all_cables(layout: Layout, diameter: float) -> list[Point]:
    """The axes of all the cables, circuit by circuit from the top left, with y from the ground."""
    across, down = (e.value if e else 0.0 for e in (layout.group_spacing, layout.vertical_spacing))
    if layout.group_spacing is None and layout.in_a_row > layout.per_circuit:  # one long row
        row = [(x, 0.0) for x in _centred(layout.in_a_row, pitch(layout, diameter))]
    else:
        centres = _centred(layout.in_a_row // layout.per_circuit, across)
        row = [(centre + x, y) for centre in centres for x, y in one_circuit(layout, diameter)]
    depth = layout.depth.value if layout.depth else 0.0
    levels = _centred(layout.row_count, down)
    return [(layout.offset + x, depth + level + y) for level in levels for x, y in row]


def distances(cable: Point, other: Point, radius: float = 1e-9) -> tuple[float, float]:
    """To another cable, and to its image. One in the same duct acts from the duct's `radius`."""
    return max(math.dist(cable, other), radius), math.dist(cable, (other[0], -other[1]))


def most_heated(axes: list[Point], among: range | None = None) -> int:
    """The cable that the others heat most, if all have the same loss."""

    def heating(n: int) -> float:
        pairs = (distances(axes[n], other) for k, other in enumerate(axes) if k != n)
        return round(math.log(axes[n][1]) + sum(math.log(far / near) for near, far in pairs), 9)

    return max(among or range(len(axes)), key=heating)


def not_sheltered(axes: list[Point], first: int) -> list[int]:
    """`first`, and each cable that does not have every neighbour further off than another has."""
    gaps = [sorted(math.dist(axis, other) for other in axes) for axis in axes]

    def shelters(a: int, b: int) -> bool:
        nearer = all(x <= y + 1e-9 for x, y in zip(gaps[a], gaps[b], strict=True))
        return nearer and axes[a][1] >= axes[b][1] - 1e-9

    found = [first]
    for k in sorted(range(len(axes)), key=lambda k: round(sum(gaps[k]), 9)):
        if not any(shelters(other, k) for other in found):
            found.append(k)
    return found


def overlap_problems(layout: Layout, diameter: float | None) -> Problems:
    if layout.spacing and diameter and layout.spacing.value < diameter * (1 - _TOUCHING):
        yield (
            "layout.spacing",
            f"the {'ducts' if layout.duct else 'cables'} overlap: '{layout.spacing.typed}' between "
            f"axes is less than their diameter, {diameter * 1000:.4g} mm",
        )


def fit_problems(layout: Layout, diameter: float | None) -> Problems:
    """For cables of a diameter in their duct."""
    if layout.duct and diameter:
        needed = diameter + 2 * max(math.hypot(*axis) for axis in within_a_duct(layout, diameter))
        if layout.duct.inner_diameter.value <= needed:
            what = f"{layout.in_duct} cables that need" if layout.in_duct > 1 else "a cable of"
            message = (
                f"'{layout.duct.inner_diameter.typed}' cannot hold {what} {needed * 1000:.4g} mm"
            )
            yield "layout.duct.inner_diameter", message


def group_problems(layout: Layout, diameter: float) -> Problems:
    """What makes several circuits impossible. A diameter of 0 is one that is not known."""
    across, size, least = layout.group_spacing, layout.per_circuit, diameter * (1 - _TOUCHING)
    if layout.in_a_row > size:
        if across is None and not (layout.spacing and layout.formation in ("flat", "single")):
            yield "layout.circuit_spacing", "this key is missing: there are several circuits"
            return
        if across and layout.in_a_row % size:
            yield "layout.cables", f"{layout.count} cables do not make whole circuits of three"
            return
    axes = all_cables(layout, diameter)
    for key, spacing, axis, count in (
        ("circuit_spacing", layout.circuit_spacing, 0, size),
        ("row_spacing", layout.vertical_spacing, 1, layout.in_a_row),
    ):
        first, second = axes[:count], axes[count : 2 * count]
        if spacing and second:
            nearest = min(itertools.starmap(math.dist, itertools.product(first, second)))
            extent = max(each[axis] for each in first) - min(each[axis] for each in first)
            if nearest <= least or spacing.value <= extent:
                yield f"layout.{key}", f"at '{spacing.typed}' the circuits overlap"


def geometry_problems(layout: Layout, diameter: float) -> Problems:
    """What makes a buried layout impossible."""
    problems = list(group_problems(layout, diameter))
    yield from problems
    axes, radius = all_cables(layout, diameter), diameter / 2
    if problems or layout.depth is None or not axes:  # with none, the layout's count is wrong
        return
    if min(y for _, y in axes) <= radius:
        yield "layout.depth", f"at '{layout.depth.typed}' the cables break the surface"
    if bore := layout.bore:
        centre_of_bore = (layout.offset, layout.depth.value)
        needed = diameter + 2 * max(math.dist(centre_of_bore, axis) for axis in axes)
        if bore.diameter.value < needed * (1 - _TOUCHING):
            yield "layout.bore.diameter", f"the layout needs a bore of {needed * 1000:.4g} mm"
        if bore.outside / 2 >= layout.depth.value:
            yield "layout.depth", f"at '{layout.depth.typed}' the bore breaks the surface"
        if layout.T4:
            yield "layout.bore", "T4 and bore exclude each other: a given T4 includes the bore"


def trefoil(step: float) -> list[Point]:
    rise = step / math.sqrt(3)
    return [(-step / 2, rise / 2), (0, -rise), (step / 2, rise / 2)]


def _in_formation(layout: Layout, step: float) -> list[Point]:
    if layout.formation == "trefoil":
        return trefoil(step)
    offsets = _centred(layout.per_circuit, step)
    return [(0, offset) if layout.formation == "vertical" else (offset, 0) for offset in offsets]


def _centred(count: int, step: float) -> list[float]:
    return [step * (k - (count - 1) / 2) for k in range(count)]
