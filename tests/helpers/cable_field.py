"""Conduction across a multi-core cable by finite differences, which shares nothing with calcreport."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

METAL = 1e-4  # K·m/W
_SAMPLES = 8  # along each link, whose resistances add


def hottest_rise(resistivity, loaded, diameter, cells=140):
    """Of the conductors over a circle of one temperature, for 1 W/m in each of those `loaded`.

    `resistivity` and each of `loaded` are functions of points in the complex plane.
    """
    line = np.linspace(-0.51 * diameter, 0.51 * diameter, cells)
    nodes, number = line[:, None] + 1j * line, np.arange(cells**2).reshape(cells, cells)
    shares, matrix = (np.arange(_SAMPLES) + 0.5) / _SAMPLES, 0
    for a, b in ((np.s_[:-1], np.s_[1:]), (np.s_[:, :-1], np.s_[:, 1:])):
        points = nodes[a][..., None] + (nodes[b] - nodes[a])[..., None] * shares
        links = np.where(abs(points) < diameter / 2, resistivity(points), METAL).mean(axis=-1)
        ends = [sparse.eye(cells**2, format="csr")[number[end].ravel()] for end in (a, b)]
        matrix += (ends[0] - ends[1]).T @ sparse.diags(1 / links.ravel()) @ (ends[0] - ends[1])
    free = (abs(nodes) < diameter / 2).ravel()
    conductors = [inside(nodes).ravel()[free] for inside in loaded]
    heat = sum(each / each.sum() for each in conductors)
    rise = splu(matrix.tocsr()[free][:, free].tocsc()).solve(heat)
    return max(rise[each].mean() for each in conductors)


def _with_rings(inner, laid_up, rings):
    """`rings` are the thickness and the resistivity of each layer round the laid-up cores."""
    edges = laid_up / 2 + np.cumsum([0, *(thickness for thickness, _ in rings)])

    def resistivity(z):
        outside = [abs(z) > edge for edge in edges[-2::-1]]
        return np.select(outside, [rho for _, rho in rings[::-1]], inner(z))

    return resistivity, 2 * edges[-1]


def round_cores(cores, loaded, conductor, thickness, insulation, filler, rings):
    """Cores that touch. The loaded ones are neighbours."""
    core = conductor + 2 * thickness
    axes = core / 2 / np.sin(np.pi / cores) * np.exp(2j * np.pi * (np.arange(cores) / cores + 0.03))

    def inner(z):
        across = 2 * abs(z[..., None] - axes).min(axis=-1)
        return np.select([across < conductor, across < core], [METAL, insulation], filler)

    resistivity, diameter = _with_rings(inner, 2 * abs(axes[0]) + core, rings)
    insides = [lambda z, axis=axis: 2 * abs(z - axis) < conductor for axis in axes[:loaded]]
    return hottest_rise(resistivity, insides, diameter)


def sectors(cores, loaded, circle, thickness, insulation, rings):
    """Sharp sectors within a `circle`, each with a `thickness` of insulation."""

    def sector(k):
        def inside(z):
            turned = z * np.exp(-2j * np.pi * (k / cores + 0.03))
            sides = turned.imag, -(turned * np.exp(-2j * np.pi / cores)).imag
            return (np.minimum(*sides) > thickness) & (2 * abs(z) < circle)

        return inside

    def inner(z):
        return np.where(np.any([sector(k)(z) for k in range(cores)], axis=0), METAL, insulation)

    resistivity, diameter = _with_rings(inner, circle + 2 * thickness, rings)
    return hottest_rise(resistivity, [sector(k) for k in range(loaded)], diameter)
