"""A cross-section of the ground. x is across the route, y is downwards, and the surface is y = 0."""

import math
from dataclasses import dataclass

from calcreport.engine.trace.figures import Point


@dataclass(frozen=True)
class Material:
    resistivity: float
    dry_ratio: float = 1.0  # of its resistivity when dry to that when moist


@dataclass(frozen=True)
class Round:
    centre: Point
    radius: float


@dataclass(frozen=True)
class Rectangle:
    top: float
    bottom: float
    left: float = -math.inf
    right: float = math.inf


@dataclass(frozen=True)
class CrossSection:
    """Each body is isothermal. A region overlays the soil and the regions listed before it."""

    soil: Material
    bodies: tuple[Round, ...]
    regions: tuple[tuple[Round | Rectangle, Material], ...] = ()
    critical_rise: float = math.inf

    @property
    def rounds(self) -> list[Round]:
        return [*self.bodies, *(shape for shape, _ in self.regions if isinstance(shape, Round))]

    @property
    def rectangles(self) -> list[Rectangle]:
        return [shape for shape, _ in self.regions if isinstance(shape, Rectangle)]
