"""A separate solution for one cable in a backfill under a daily load, in soil that dries.

It uses finite volumes on a rectangular grid, and sums the harmonics of the load. The native soil is
dry in each cell whose highest temperature of the day is above the critical one. The cable is a disc
of high conductivity with no heat capacity. It shares no code with the product.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

SAMPLES = 24 * 4  # in a day


def _edges(fine, step, far):
    """Equal cells from 0 to `fine`, and then cells that grow, with one edge at each of `far`."""
    edges = list(np.arange(0, fine + step / 2, step))
    for mark in far:
        count = int(np.ceil(np.log(mark / edges[-1]) / np.log(1.2)))
        edges += list(np.geomspace(edges[-1], mark, count + 1)[1:])
    return np.array(edges)


def surface_rises(losses, *, diameter, depth, side, backfill, soil, dry, critical, diffusivity):
    """The rise of the cable's surface through the day, for 24 hourly losses in W/m.

    The backfill is a square of that `side`. It and the dry soil have the moist soil's heat capacity.
    """
    fine = (0.6 * diameter, diameter / 20)
    across = _edges(*fine, (side / 2, 60))
    down = np.concatenate((-_edges(*fine, (side / 2, depth))[:0:-1], across))
    (x, y), (dx, dy) = (
        np.meshgrid(*((e[1:] + e[:-1]) / 2 for e in (across, down))),
        np.meshgrid(np.diff(across), np.diff(down)),
    )
    in_cable, in_backfill = np.hypot(x, y) < diameter / 2, np.maximum(x, abs(y)) < side / 2
    capacities = sparse.diags((~in_cable * dx * dy).ravel() / (soil * diffusivity))
    shares = in_cable.ravel() / in_cable.sum()
    harmonics = np.fft.rfft(np.repeat(losses, SAMPLES // 24))
    is_dry = np.zeros_like(in_cable)
    while True:
        resistivity = np.select((in_cable, in_backfill, is_dry), (1e-4, backfill, dry), soil)
        matrix = _conductances(resistivity, dx, dy)
        spectrum = [
            spsolve((matrix + 2j * np.pi * n / 86400 * capacities).tocsc(), shares / 2) * size
            if abs(size) > 1e-9
            else 0 * shares
            for n, size in enumerate(harmonics)
        ]
        rises = np.fft.irfft(spectrum, axis=0)
        now_dry = is_dry | (rises.max(axis=0).reshape(x.shape) > critical)
        if (now_dry == is_dry)[~in_backfill].all():
            return rises @ shares
        is_dry = now_dry


def _conductances(resistivity, dx, dy):
    """Of half the section. The surface and the far boundaries do not rise."""
    cells = np.arange(resistivity.size).reshape(resistivity.shape)
    half_x, half_y = resistivity * dx / dy / 2, resistivity * dy / dx / 2
    first = np.concatenate((cells[:, :-1].ravel(), cells[:-1].ravel()))
    second = np.concatenate((cells[:, 1:].ravel(), cells[1:].ravel()))
    between = ((half_x[:, :-1] + half_x[:, 1:]).ravel(), (half_y[:-1] + half_y[1:]).ravel())
    links = sparse.coo_matrix((1 / np.concatenate(between), (first, second)), (cells.size,) * 2)
    links = links + links.T
    outwards = np.zeros(cells.shape)
    outwards[[0, -1]] += 1 / half_y[[0, -1]]
    outwards[:, -1] += 1 / half_x[:, -1]
    return sparse.diags(links @ np.ones(cells.size) + outwards.ravel()) - links
