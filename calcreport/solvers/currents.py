"""The currents that bring conductors to their limits, with the resistances and loss factors held.

Every temperature is then linear in the squares of the currents, or linear by pieces where the soil
dries, so Newton's method ends in a few steps.
"""

from collections.abc import Callable, Sequence

import numpy as np

from calcreport.engine.arrays import Array

Excess = Callable[[Array], Array]
"""From the square of each circuit's current, the excess of each temperature over its limit."""

_MOST_STEPS = 30
_NUDGE = 1e-6


def at_own_limits(
    excess: Excess, squares: Array, limits: dict[int, Sequence[int]], start: Array
) -> Array:
    """`limits` lists, for each circuit that is rated, which of the temperatures are its own."""
    directions = np.eye(len(squares))[list(limits)]
    found = _newton(excess, squares, directions, list(limits.values()), start[list(limits)])
    return squares + found @ directions


def greatest_multiple(excess: Excess, squares: Array, direction: Array) -> float:
    """How many times a direction may be added to the squares, with every limit kept."""
    every = range(len(excess(squares)))
    return float(_newton(excess, squares, direction[None, :], [every], np.ones(1))[0])


def _newton(
    excess: Excess, base: Array, directions: Array, watched: Sequence[Sequence[int]], found: Array
) -> Array:
    """An unknown that would have to be negative is held at zero."""
    sizes = np.maximum(found, 1e5 / directions.max(axis=1))
    for _ in range(_MOST_STEPS):
        now = base + found @ directions
        here = excess(now)
        nudged = (excess(now + _NUDGE * s * d) for s, d in zip(sizes, directions, strict=True))
        slopes = (np.array(list(nudged)) - here).T / (_NUDGE * sizes)
        # Each unknown answers for the temperature that it would bring to its limit first.
        reach = -here[:, None] / np.maximum(slopes, 1e-30)
        rows = [own[int(np.argmin(reach[own, n]))] for n, own in enumerate(watched)]
        before, found = found, _not_negative(slopes[rows], slopes[rows] @ found - here[rows])
        if np.all(np.abs(found - before) <= 1e-11 * sizes):
            break
    return found


def _not_negative(matrix: Array, side: Array) -> Array:
    found, free = np.zeros(len(side)), np.flatnonzero(np.diag(matrix) > 0)
    while len(free):
        solved = np.linalg.solve(matrix[np.ix_(free, free)], side[free])
        if solved.min() >= 0:
            found[free] = solved
            break
        free = np.delete(free, np.argmin(solved))
    return found
