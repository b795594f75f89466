"""A layout tree for maths, for any writer. Nodes hash by identity, so caching them is cheap."""

from dataclasses import dataclass
from typing import Literal

RELATION, ADDITIVE, MULTIPLICATIVE = 0, 1, 2  # the order in which a line prefers to break


@dataclass(frozen=True, eq=False)
class Text:
    text: str
    face: Literal["upright", "italic", "number", "bold"] = "upright"


@dataclass(frozen=True, eq=False)
class Operator:
    text: str
    rank: int


@dataclass(frozen=True, eq=False)
class Space:
    width: float  # in em


@dataclass(frozen=True, eq=False)
class Row:
    items: tuple["Markup", ...]


@dataclass(frozen=True, eq=False)
class Fraction:
    numerator: "Markup"
    denominator: "Markup"


@dataclass(frozen=True, eq=False)
class Root:
    radicand: "Markup"


@dataclass(frozen=True, eq=False)
class Fence:
    opening: str
    inner: "Markup"
    closing: str


@dataclass(frozen=True, eq=False)
class Scripts:
    base: "Markup"
    below: "Markup | None" = None
    above: "Markup | None" = None


@dataclass(frozen=True, eq=False)
class Summation:
    first: "Markup"
    last: "Markup"
    term: "Markup"


@dataclass(frozen=True, eq=False)
class Lines:
    """Lines flush left, each after its own indent in em."""

    lines: tuple[tuple[float, "Markup"], ...]


Markup = Text | Operator | Space | Row | Fraction | Root | Fence | Scripts | Summation | Lines

EQUALS = Operator("=", RELATION)


def row(*items: Markup) -> Markup:
    """Items side by side. Nested rows are flattened, so that a line can break inside them."""
    flat = [part for item in items for part in (item.items if isinstance(item, Row) else (item,))]
    return flat[0] if len(flat) == 1 else Row(tuple(flat))


def joined(items: list[Markup], *between: Markup) -> Markup:
    return row(*[part for item in items for part in (*between, item)][len(between) :])
