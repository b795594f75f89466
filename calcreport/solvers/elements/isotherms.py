"""Traces isotherms through a mesh of quadratic triangles."""

import numpy as np

from calcreport.engine.arrays import Array, Indices
from calcreport.engine.trace.figures import Point

_QUARTERS = [[0, 5, 4], [1, 3, 5], [2, 4, 3], [3, 4, 5]]

_Side = tuple[int, int]


def isotherms(nodes: Array, elements: Indices, rises: Array, level: float) -> list[list[Point]]:
    triangles = elements[:, _QUARTERS].reshape(-1, 3)
    is_above = rises > level
    crossed = triangles[np.isin(is_above[triangles].sum(axis=1), (1, 2))]
    neighbours: dict[_Side, list[_Side]] = {}
    for a, b, c in crossed.tolist():
        pairs = ((a, b), (b, c), (c, a))
        first, second = ((min(p), max(p)) for p in pairs if is_above[p[0]] != is_above[p[1]])
        neighbours.setdefault(first, []).append(second)
        neighbours.setdefault(second, []).append(first)

    def point_on(side: _Side) -> Point:
        a, b = side
        x, y = nodes[a] + (nodes[b] - nodes[a]) * (level - rises[a]) / (rises[b] - rises[a])
        return float(x), float(y)

    lines = []
    for start in sorted(neighbours, key=lambda side: len(neighbours[side])):  # open ends first
        chain = [start]
        while neighbours[chain[-1]]:
            chain.append(neighbours[chain[-1]].pop())
            neighbours[chain[-1]].remove(chain[-2])
        if len(chain) > 1:
            lines.append(list(map(point_on, chain)))
    return lines
