"""A mesh of triangles that follows every circle and edge, and is coarser away from them."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.spatial import Delaunay, KDTree

from calcreport.engine.arrays import Array, Flags, Indices
from calcreport.engine.errors import CalculationError
from calcreport.solvers.elements.section import CrossSection, Rectangle, Round

REACH = 100  # to the far boundaries, in largest depths or widths; at 20, T4 is 0.13 % low
_SIDES = 48  # of the polygon that stands for a circle
_GROWTH = 0.36  # increase of a triangle's side for each unit of distance
_AT_A_CORNER = 0.08  # a triangle's side at a rectangle's corner, over its shorter side
_CLEAR = 0.55  # clear distance from an edge, in sides, so that the Delaunay triangles follow it
_WIDEST_RANGE = 3e7  # largest ratio of the model's depth to a radius that rounding allows
OUT_OF_PROPORTION = (
    "The finite elements cannot mesh this cross-section: a cable is too small beside the depth or "
    "the width. Check the units of the depths, offsets and diameters"
)


@dataclass(frozen=True)
class Mesh:
    points: Array
    triangles: Indices
    regions: Indices  # of each triangle, or -1 for the soil
    on_body: Indices  # of each point, or -1
    bounds: Rectangle


def mesh_of(section: CrossSection, fineness: float = 1.0) -> Mesh:
    return _Mesher(section, fineness).mesh()


class _Mesher:
    def __init__(self, section: CrossSection, fineness: float) -> None:
        self.section, self.rounds = section, section.rounds
        self.sides, self.growth = 4 * round(_SIDES * fineness / 4), _GROWTH / fineness
        self.angle = 2 * math.pi / self.sides
        # Each polygon is enlarged, so that it has the area of its circle.
        self.enlargement = math.sqrt(self.angle / math.sin(self.angle))
        self.boxes = [each for each in section.rectangles if math.isfinite(each.left)]
        self.centres = np.array([each.centre for each in self.rounds])
        self.radii = np.array([each.radius for each in self.rounds])
        self._centres_by_radius = {
            radius: KDTree(self.centres[self.radii == radius])
            for radius in set(self.radii.tolist())
        }
        self._at_a_corner = _AT_A_CORNER / fineness

    def mesh(self) -> Mesh:
        bounds, count = self._bounds(), len(self.section.bodies)
        if bounds.bottom > _WIDEST_RANGE * self.radii.min():
            raise CalculationError(OUT_OF_PROPORTION)
        turns = np.arange(self.sides) * self.angle
        spokes = self.enlargement * np.column_stack((np.cos(turns), np.sin(turns)))
        on_circles = (self.centres[:, None] + self.radii[:, None, None] * spokes).reshape(-1, 2)
        owners = np.repeat(np.arange(len(self.rounds)), self.sides)
        others = np.vstack((self._on_edges(bounds), self._filling(bounds)))
        is_clear = [gaps > _CLEAR * side for side, gaps in self._gaps(others)]
        others = others[np.all(is_clear, axis=0)]
        points = np.vstack((on_circles, others))
        on_body = np.concatenate((np.where(owners < count, owners, -1), np.full(len(others), -1)))
        kept = np.ones(len(points), dtype=bool)
        for n, body in enumerate(self.section.bodies):
            kept &= (on_body == n) | ~self._inside(body, points)
        points, on_body = points[kept], on_body[kept]
        triangles = Delaunay(points - self.centres.mean(axis=0)).simplices.astype(np.intp)
        tied = on_body[triangles]
        is_a_hole = (tied[:, 0] >= 0) & (tied == tied[:, :1]).all(axis=1)
        triangles = triangles[~is_a_hole & _has_an_area(points[triangles])]
        centroids, regions = points[triangles].mean(axis=1), np.full(len(triangles), -1)
        for n, (shape, _) in enumerate(self.section.regions):
            regions[self._inside(shape, centroids)] = n
        return Mesh(points, triangles, regions, on_body, bounds)

    def _bounds(self) -> Rectangle:
        xs = [*self.centres[:, 0], *(x for box in self.boxes for x in (box.left, box.right))]
        ys = [*self.centres[:, 1], *(each.bottom for each in self.section.rectangles)]
        far, middle = REACH * max(max(xs) - min(xs), *ys), (min(xs) + max(xs)) / 2
        return Rectangle(0.0, far, middle - far, middle + far)

    def _gaps(self, points: Array) -> Iterator[tuple[float, Array]]:
        """For each size of circle: its polygon's side, and each point's distance to the nearest."""
        for radius, centres in self._centres_by_radius.items():
            yield self.angle * radius, np.abs(centres.query(points)[0] - radius)

    def _sizes(self, points: Array) -> Array:
        """The side that a triangle should have at each point."""
        sizes = np.min([side + self.growth * gaps for side, gaps in self._gaps(points)], axis=0)
        for box in self.boxes:
            least = self._at_a_corner * min(box.right - box.left, box.bottom - box.top)
            across = np.abs(points[:, :1] - (box.left, box.right)).min(axis=1)
            down = np.abs(points[:, 1:] - (box.top, box.bottom)).min(axis=1)
            sizes = np.minimum(sizes, least + self.growth * np.hypot(across, down))
        return np.asarray(sizes)

    def _on_edges(self, bounds: Rectangle) -> Array:
        """The points on the rectangles. Parallel edges share positions, so thin layers mesh well."""
        every = (bounds, *self.section.rectangles)
        levels = _distinct(y for each in every for y in (each.top, each.bottom))
        uprights = _distinct(x for each in (bounds, *self.boxes) for x in (each.left, each.right))
        xs, ys = self._stations(uprights, levels, 0), self._stations(levels, uprights, 1)
        points = np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
        distances = np.min([_to_outline(each, points) for each in every], axis=0)
        return np.asarray(points[distances < 1e-6])

    def _stations(self, breaks: list[float], lines: list[float], axis: int) -> Array:
        stations = np.array(breaks)
        while True:
            middles = (stations[1:] + stations[:-1]) / 2
            points = np.stack(np.meshgrid(middles, lines), axis=-1).reshape(-1, 2)
            sizes = self._sizes(points[:, ::-1] if axis else points).reshape(len(lines), -1)
            if not (is_long := np.diff(stations) > sizes.min(axis=0)).any():
                return stations
            stations = np.sort(np.concatenate((stations, middles[is_long])))

    def _filling(self, bounds: Rectangle) -> Array:
        """The interior points: the centres of a quadtree's squares, split until small enough."""
        side, found = bounds.bottom, []
        centres = np.array(
            [[bounds.left + side / 2, side / 2], [bounds.right - side / 2, side / 2]]
        )
        quarters = np.array([[-1, -1], [1, -1], [-1, 1], [1, 1]]) / 4
        while len(centres):
            is_large = side > 1.3 * self._sizes(centres)
            found.append(centres[~is_large])
            centres = (centres[is_large, None] + side * quarters).reshape(-1, 2)
            side /= 2
        points = np.vstack(found)
        edges = [_to_outline(each, points) for each in (bounds, *self.section.rectangles)]
        return np.asarray(points[np.min(edges, axis=0) > _CLEAR * self._sizes(points)])

    def _inside(self, shape: Round | Rectangle, points: Array) -> Flags:
        x, y = points.T
        if isinstance(shape, Rectangle):
            return np.asarray(
                (shape.left < x) & (x < shape.right) & (shape.top < y) & (y < shape.bottom)
            )
        x, y, half = x - shape.centre[0], y - shape.centre[1], self.angle / 2
        to_corner = shape.radius * self.enlargement
        is_inside = (np.abs(x) < to_corner) & (np.abs(y) < to_corner)
        x, y = x[is_inside], y[is_inside]
        to_side = np.hypot(x, y) * np.cos(np.arctan2(y, x) % self.angle - half)
        is_inside[is_inside] = to_side < to_corner * math.cos(half)
        return np.asarray(is_inside)


def _distinct(values: Iterable[float]) -> list[float]:
    ordered = sorted(values)
    return [ordered[0], *(b for a, b in pairwise(ordered) if b - a > 1e-6)]


def _to_outline(box: Rectangle, points: Array) -> Array:
    x, y = points.T
    across, down = np.maximum(box.left - x, x - box.right), np.maximum(box.top - y, y - box.bottom)
    outside = np.hypot(np.maximum(across, 0), np.maximum(down, 0))
    return np.asarray(outside - np.minimum(np.maximum(across, down), 0))


def _has_an_area(corners: Array) -> Flags:
    a, b = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    doubled = np.abs(a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0])
    return np.asarray(doubled > 1e-10 * (a * a + b * b).sum(axis=1))
