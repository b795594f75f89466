"""What lies in the ground, as circles: cables or their ducts, and sources of heat."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from calcreport.engine.errors import KeyPath
from calcreport.engine.prose import amount
from calcreport.engine.trace.figures import Point
from calcreport.installation.circuits import InstalledCircuit
from calcreport.installation.formation import all_cables, within_a_duct
from calcreport.installation.source_keys import HeatSource
from calcreport.reading.keys import Problems

_LEAST_GAP = 0.01  # m between axes, where no diameter is known


@dataclass(frozen=True)
class Body:
    axis: Point  # from which its heat leaves, which is its duct's
    diameter: float  # 0 if it is not known
    owner: str  # the title of its circuit or source
    label: str
    path: KeyPath
    within: Point = (0.0, 0.0)  # where it lies in a duct that it shares

    @property
    def own_axis(self) -> Point:
        return self.axis[0] + self.within[0], self.axis[1] + self.within[1]


def bodies_of(circuits: Sequence[InstalledCircuit], sources: Sequence[HeatSource]) -> list[Body]:
    """The cables, circuit by circuit, and then the sources."""
    return [*(body for installed in circuits for body in _cables(installed)), *_sources(sources)]


def bores_of(circuits: Sequence[InstalledCircuit]) -> list[Body]:
    return [
        Body((layout.offset, layout.depth.value), layout.bore.outside, e.title, "", e.paths.layout)
        for e in circuits
        if (layout := e.layout).bore and layout.depth
    ]


def collision_problems(bodies: Sequence[Body]) -> Problems:
    """A circuit's own cables are judged by its own rules."""
    reported: set[tuple[KeyPath, KeyPath]] = set()
    for a, b in itertools.combinations(bodies, 2):
        needed = max((a.diameter + b.diameter) / 2, _LEAST_GAP)
        apart = math.dist(a.axis, b.axis)
        if apart < needed - 1e-9 and a.path != b.path and (a.path, b.path) not in reported:
            reported.add((a.path, b.path))
            yield (
                b.path,
                f"{b.owner} overlaps {a.owner}: their nearest axes are {amount(apart, 'm')} apart, "
                f"and need {amount(needed, 'm')}. Change a lateral_offset or a depth",
            )


def _cables(installed: InstalledCircuit) -> Iterator[Body]:
    diameter = installed.outside_diameter or 0.0
    circuit = f"C{installed.number}" if installed.number else ""
    axes = all_cables(installed.layout, diameter)
    within = within_a_duct(installed.layout, installed.cable.diameter or 0.0)
    for k, axis in enumerate(axes):
        letter = chr(ord("a") + k) if len(axes) <= 26 else f".{k + 1}"
        label = circuit if circuit and len(axes) == 1 else circuit + letter
        yield Body(
            axis, diameter, installed.title, label, installed.paths.layout, within[k % len(within)]
        )


def _sources(sources: Sequence[HeatSource]) -> Iterator[Body]:
    for n, source in enumerate(sources):
        x, diameter = (
            each.value if each else 0.0 for each in (source.lateral_offset, source.outer_diameter)
        )
        title = source.name or f"Source {n + 1}"
        yield Body((x, source.depth.value), diameter, title, f"S{n + 1}", ("sources", n))
