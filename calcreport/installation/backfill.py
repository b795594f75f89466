"""A rectangle of backfill, or a duct bank, by the standard's equivalent circle."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from calcreport.engine.errors import KeyPath
from calcreport.engine.prose import amount
from calcreport.engine.trace.entries import Given
from calcreport.engine.trace.figures import Point
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.bodies import Body
from calcreport.installation.layout_keys import Backfill, Layout, SharedBackfill
from calcreport.reading.keys import Problems
from calcreport.standards.iec60287 import iec60287_2_1 as iec
from calcreport.standards.iec60287 import superposition

_DEEP = 1.5  # L_G/r_b
_CENTRED = 0.1  # of a side


@dataclass(frozen=True)
class Bank:
    """A `backfill` or a `layout.backfill`, in its place in the ground."""

    resistivity: Given
    width: Given | None
    height: Given | None
    depth: Given | None
    centre: Point
    lateral_offset: Given | None = field(compare=False)
    path: KeyPath = field(compare=False)

    @classmethod
    def of(cls, keys: Backfill, layout: Layout, path: KeyPath) -> "Bank":
        """What its keys leave out of its place follows from the layout."""
        offset = keys.lateral_offset if isinstance(keys, SharedBackfill) else layout.lateral_offset
        x, depth = (each.value if each else 0.0 for each in (offset, keys.depth or layout.depth))
        return cls(keys.resistivity, keys.width, keys.height, keys.depth, (x, depth), offset, path)

    @property
    def size(self) -> Point:
        """Zero if it is only named, beside a given T4."""
        width, height = self.width, self.height
        return (width.value, height.value) if width and height else (0.0, 0.0)

    def holds(self, body: Body) -> bool:
        return self._margin(body) >= body.diameter / 2 - 1e-9

    def problems(self, cables: Sequence[Body], sources: Sequence[Body]) -> Problems:
        if self.height and self.centre[1] < self.height.value / 2:
            yield (
                (*self.path, "height"),
                f"at '{self.height.typed}' the backfill breaks the surface",
            )
        if self.path[-2:] == ("layout", "backfill") and not all(map(self.holds, cables)):
            yield self.path, "the cables do not all lie inside it"
            return
        cut = (b for b in (*cables, *sources) if abs(self._margin(b)) < b.diameter / 2 - 1e-9)
        for owner in dict.fromkeys(body.owner for body in cut):
            yield self.path, f"its edge cuts through {owner}"
        if not any(map(self.holds, cables)):
            yield self.path, "no cable lies inside it; check its lateral_offset and depth"

    def give(self, sheet: Worksheet) -> None:
        sheet.group("Backfill")
        sheet.give(iec.rho_c, self.resistivity)

    def suits_the_formula(self, cables: Sequence[Body]) -> bool:
        shorter, longer = sorted(self.size)
        if longer >= iec.LONGEST_BANK * shorter * (1 - 1e-12) or not all(map(self.holds, cables)):
            return False
        return iec.BANK_RADIUS.value({iec.x_b: shorter, iec.y_b: longer}) < self.centre[1]

    def give_size(self, sheet: Worksheet) -> None:
        assert self.width and self.height  # by the rules of a buried circuit
        sheet.group("Backfill")
        shorter, longer = sorted((self.width, self.height), key=lambda side: side.value)
        sheet.give_any((iec.x_b, shorter), (iec.y_b, longer))
        sheet.give(iec.L_G, self.depth, str(self.centre[1]), "That of the cables")
        sheet.give_any((superposition.x_G, self.lateral_offset))

    def describe(self, sheet: Worksheet, cables: Sequence[Body]) -> None:
        """Work its equivalent radius."""
        self.give_size(sheet)
        sheet.evaluate(iec.BANK_RADIUS)
        sheet.interpretation(f"{iec.r_b:m} is the closed form of the editions before 2023.")
        self._warn_outside_safe_range(sheet, cables)

    def _margin(self, body: Body) -> float:
        """How far inside the nearest edge its axis lies."""
        return min(
            s / 2 - abs(a - c) for s, a, c in zip(self.size, body.axis, self.centre, strict=True)
        )

    def _warn_outside_safe_range(self, sheet: Worksheet, cables: Sequence[Body]) -> None:
        """The errors are those found against finite elements, over some hundreds of layouts."""
        inside = [body.axis for body in cables]
        middle = [sum(values) / len(inside) for values in zip(*inside, strict=True)]
        is_aside = any(
            abs(m - c) > _CENTRED * s
            for m, c, s in zip(middle, self.centre, self.size, strict=True)
        )
        for is_outside, sentence, percent in (
            (sheet[iec.L_G] < _DEEP * sheet[iec.r_b], "The backfill is large for its depth.", 10),
            (is_aside, "The backfill is not centred on the cables.", 8),
            (
                sheet[iec.rho_c] > sheet[iec.rho],
                "The backfill conducts heat less well than the soil.",
                4,
            ),
        ):
            if is_outside:
                sheet.warn(
                    f"{sentence} The standard's formula may then overrate the cables by up to about "
                    f"{amount(percent, '%')}.",
                    kind="backfill-formula",
                )
                return
