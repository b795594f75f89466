"""A cable of round cores by finite elements, which shares nothing with calcreport.

No surface is held at one temperature. Each tape and each wire is meshed with its own conductivity,
and the heat leaves through a film or through soil. Lengths are in mm, and the wires are straight.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve
from scipy.spatial import Delaunay, cKDTree

CONDUCTOR = 0.0026  # K·m/W
_SOIL_RADIUS = 8  # of the cable's radius; the field is radial well within that


class Ring(NamedTuple):
    """A layer. If it has `wires`, these are as thick as the layer, and `between` fills the rest."""

    thickness: float
    resistivity: float
    wires: int = 0
    between: float = 0.0


class Section(NamedTuple):
    """The cores touch, and the loaded ones are neighbours. `filler` is the gaps' resistivity."""

    cores: int
    loaded: int
    conductor: float
    core: list[Ring]
    filler: float
    common: list[Ring]


def rise_over_surface(section, *, film=None, soil=None, points=120):
    """Of the hottest conductor over the mean of the cable's surface, for 1 W/m in each.

    Give a `film` in W/(m²·K), or the resistivity of the `soil`. A core has so many `points` round it.
    """
    core = section.conductor / 2 + np.cumsum([0, *(each.thickness for each in section.core)])
    turns = np.exp(2j * np.pi * np.arange(section.cores) / section.cores)
    axes = core[-1] / np.sin(np.pi / section.cores) * turns if section.cores > 1 else 0 * turns
    common = abs(axes[0]) + core[-1] + np.cumsum([0, *(each.thickness for each in section.common)])
    stacks = [(0, common, section.common), *((axis, core, section.core) for axis in axes)]
    nodes = _nodes(stacks, 2 * np.pi * core[-1] / points, soil is not None)
    triangles = Delaunay(np.c_[nodes.real, nodes.imag]).simplices
    corners = nodes[triangles]
    sides = np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1)
    areas, centres = abs((sides[:, 0].conj() * sides[:, 1]).imag) / 2, corners.mean(axis=1)

    resistivity = np.where(abs(centres) < common[-1], section.filler, soil or section.filler)
    for axis, radii, rings in stacks:
        for (under, over), ring in zip(pairwise(radii), rings, strict=True):
            inside = (under < abs(centres - axis)) & (abs(centres - axis) <= over)
            resistivity[inside] = ring.between or ring.resistivity
            if ring.wires:
                near = _distances(centres, _wire_axes(axis, under, ring)) < ring.thickness / 2
                resistivity[near] = ring.resistivity
    conductors = [abs(centres - axis) < core[0] for axis in axes]
    resistivity[np.any(conductors, axis=0)] = CONDUCTOR

    stiffness = (sides[:, :, None] * sides[:, None].conj()).real
    stiffness /= (4 * areas * resistivity)[:, None, None]
    places = np.repeat(triangles, 3, axis=1).ravel(), np.tile(triangles, 3).ravel()
    matrix = sparse.csc_matrix((stiffness.ravel(), places))
    shares = [
        np.bincount(triangles[each].ravel(), np.repeat(areas[each], 3), len(nodes))
        for each in conductors[: section.loaded]
    ]
    shares = [each / each.sum() for each in shares]
    surface = np.isclose(abs(nodes), common[-1], rtol=1e-9)
    if soil:
        to_ambient = 1e3 * np.isclose(abs(nodes), abs(nodes).max())
    else:
        to_ambient = surface * film * 2e-3 * np.pi * common[-1] / surface.sum()
    rise = spsolve(matrix + sparse.diags(to_ambient), sum(shares))
    return max(each @ rise for each in shares) - rise[surface].mean()


def _nodes(stacks, step, has_soil):
    """Circles of points on every boundary, so that no triangle crosses one."""
    (_, common, _), *cores = stacks
    found = []
    for axis, radii, _ in stacks:
        count = 12 * round(2 * np.pi * radii[-1] / step / 12)
        for under, over in pairwise(radii):
            between = np.linspace(under, over, 1 + int(np.ceil((over - under) / step)))
            found += [_circle(axis, radius, count) for radius in between[1:]]
        found.append(_circle(axis, radii[0], count))
    line = np.arange(-common[0], common[0], step)
    grid = (line[:, None] + 1j * line).ravel()
    from_cores = _distances(grid, np.array([axis for axis, *_ in cores]))
    grid = grid[(abs(grid) < common[0] - step / 2) & (from_cores > cores[0][1][-1] + step / 2)]
    found += [grid, *(_circle(axis, radii[0] / 2, 12) for axis, radii, _ in cores)]
    if has_soil:
        radii = common[-1] * np.geomspace(1, _SOIL_RADIUS, 40)[1:]
        found += [_circle(0, radius, 120) for radius in radii]
    nodes = np.concatenate(found)
    for axis, radii, rings in stacks:
        for under, ring in zip(radii, rings, strict=False):
            if ring.wires:
                wires = _wire_axes(axis, under, ring)
                clear = nodes[_distances(nodes, wires) > 0.55 * ring.thickness]
                rims = wires[:, None] + _circle(0, ring.thickness / 2, 24)
                nodes = np.concatenate([clear, wires, rims.ravel()])
    twins = cKDTree(np.c_[nodes.real, nodes.imag]).query_pairs(step / 200, output_type="ndarray")
    return np.delete(nodes, twins[:, 1])


def _circle(centre, radius, count):
    return centre + radius * np.exp(2j * np.pi * (np.arange(count) + 0.5) / count)


def _wire_axes(axis, under, ring):
    return _circle(axis, under + ring.thickness / 2, ring.wires)


def _distances(points, others):
    """From each point to the nearest of the others."""
    return cKDTree(np.c_[others.real, others.imag]).query(np.c_[points.real, points.imag])[0]
