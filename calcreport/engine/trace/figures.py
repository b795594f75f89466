"""What a figure shows. How it looks is left to the writers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Point = tuple[float, float]
Side = Literal["left", "right", "above", "below", "centre"]
Fill = Literal[
    "none",
    "white",
    "pale",
    "sand",
    "clay",
    "loam",
    "stone",
    "sky",
    "amber",
    "grey",
    "steel",
    "slate",
    "dark",
    "accent",
]


@dataclass(frozen=True)
class Curve:
    label: str
    x: Sequence[float]
    y: Sequence[float]


@dataclass(frozen=True)
class Mark:
    """A labelled point of a plot or, without `x`, a level across it."""

    label: str
    x: float | None
    y: float


@dataclass(frozen=True)
class Plot:
    caption: str
    x_label: str
    y_label: str
    curves: Sequence[Curve]
    marks: Sequence[Mark] = ()
    x_step: float | None = None  # between ticks, where round tens do not suit, as for hours
    from_zero: bool = False
    x_ticks: Sequence[
        tuple[float, str]
    ] = ()  # places with names, such as dates, in place of numbers

    @property
    def labels(self) -> list[str]:
        """Curves with the same label are pieces of one."""
        return list(dict.fromkeys(curve.label for curve in self.curves))


@dataclass(frozen=True)
class Circle:
    centre: Point
    diameter: float
    fill: Fill = "white"


@dataclass(frozen=True)
class Area:
    corners: Sequence[Point]
    fill: Fill = "white"
    outlined: bool = True

    @classmethod
    def box(
        cls, centre: Point, width: float, height: float, fill: Fill, outlined: bool = True
    ) -> "Area":
        (x, y), signs = centre, ((-1, -1), (1, -1), (1, 1), (-1, 1))
        return cls([(x + a * width / 2, y + b * height / 2) for a, b in signs], fill, outlined)


@dataclass(frozen=True)
class Line:
    points: Sequence[Point]
    style: Literal["plain", "heavy", "dashed", "arrow", "accent"] = "plain"


@dataclass(frozen=True)
class Label:
    """Text on one side of a point."""

    at: Point
    text: str
    side: Side = "centre"
    is_boxed: bool = False  # on a white ground, for it lies on a line


@dataclass(frozen=True)
class Measurement:
    """A dimension line, with its text on one side of its middle."""

    start: Point
    end: Point
    text: str
    side: Side = "above"


Shape = Circle | Area | Line | Label | Measurement


@dataclass(frozen=True)
class Callout:
    """Lines of text beneath a drawing, with a leader to a point in it."""

    at: Point
    lines: Sequence[str]


@dataclass(frozen=True)
class Drawing:
    """Shapes with x to the right and y downwards, in metres if the drawing is to scale."""

    caption: str
    shapes: Sequence[Shape]
    legend: Sequence[tuple[Fill, str]] = ()
    to_scale: bool = True
    callouts: Sequence[Callout] = ()
    is_large: bool = False


@dataclass(frozen=True)
class Bars:
    caption: str
    axis_label: str
    bars: Sequence[tuple[str, float]]
    level: Mark | None = None  # a limit, drawn across the bars


Figure = Plot | Drawing | Bars
