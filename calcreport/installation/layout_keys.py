"""The keys `layout` and `backfill`, which mean the same in every method."""

import re
from typing import Annotated, Any

from calcreport.cables.description.layer_keys import LENGTH, PURE
from calcreport.engine.trace.entries import Given
from calcreport.installation.duct_keys import Bore, Duct
from calcreport.reading.keys import Keys, Problems, rule
from calcreport.reading.values.fields import Count, Measure, OneOf, Words
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_2_1 as thermal
from calcreport.standards.iec60287 import superposition as buried


class Backfill(Keys):
    """A rectangle of backfill, or a duct bank, centred on the cables."""

    resistivity: Annotated[Given, Measure(thermal.rho_c, above=0, usual=(0.2, 5))]
    width: Annotated[Given | None, Measure(LENGTH, "Width", above=0, usual=(0.1, 10))] = None
    height: Annotated[Given | None, Measure(LENGTH, "Height", above=0, usual=(0.1, 10))] = None
    depth: Annotated[
        Given | None,
        Measure(
            thermal.L_G, "Depth of its centre; the cables' if left out", above=0, usual=(0.2, 50)
        ),
    ] = None


class _PhaseOrder(Words):
    expected = "the phase of each cable from the left or from the top, such as RST TSR or 123"

    def read(self, value: Any) -> list[int]:  # type: ignore[override]
        text = " ".join(map(str, value)) if isinstance(value, list) else super().read(value)
        letters = re.sub(r"[\s,/-]|L(?=[123])", "", text.upper())
        for names in ("RST", "ABC", "UVW", "RYB", "123"):
            if set(letters) == set(names):
                return [names.index(letter) for letter in letters]
        raise self.refusal(value)


class Layout(Keys):
    cables: Annotated[Given | None, Count("Number of cables, of all circuits", 1, 120)] = None
    arrangement: Annotated[
        str | None,
        OneOf(
            "Formation of one circuit",
            "single",
            "flat",
            "vertical",
            "trefoil",
            also={"horizontal": "flat", "triplex": "trefoil", "triangular": "trefoil"},
        ),
    ] = None
    spacing: Annotated[
        Given | None,
        Measure(
            q.s,
            "Between the axes of cables, or of their ducts; touching if left out",
            above=0,
            usual=(0.004, 10),
        ),
    ] = None
    circuit_spacing: Annotated[Given | None, Measure(thermal.s_c, above=0, usual=(0.02, 50))] = None
    rows: Annotated[Given | None, Count("Rows, one above another; 1 if left out", 1, 20)] = None
    columns: Annotated[Given | None, Count("Ducts, trefoils or cables in each row", 1, 40)] = None
    row_spacing: Annotated[
        Given | None,
        Measure(buried.s_r, "Between rows; as across them if left out", above=0, usual=(0.02, 10)),
    ] = None
    depth: Annotated[Given | None, Measure(thermal.L, above=0, usual=(0.2, 50))] = None
    lateral_offset: Annotated[
        Given | None, Measure(LENGTH, "Of its centre, across the route", usual=(-100, 100))
    ] = None
    cables_per_phase: Annotated[
        Given | None, Count("Cables in parallel. Currents are then those of a whole phase", 1, 40)
    ] = None
    phase_order: Annotated[
        list[int] | None, _PhaseOrder("Phases in sequence are RST, ABC, UVW, RYB or 123", 400)
    ] = None
    T4: Annotated[
        Given | None,
        Measure(
            thermal.T_4,
            "External thermal resistance of the hottest cable",
            above=0,
            usual=(0.05, 10),
        ),
    ] = None
    duct: Duct | None = None
    backfill: Backfill | None = None
    bore: Bore | None = None
    radiation_shape_factor: Annotated[
        Given | None,
        Measure(PURE, "Radiation shape factor, in a tunnel", above=0, at_most=1, usual=(0.05, 1)),
    ] = None
    convection_factor: Annotated[
        Given | None, Measure(PURE, "Convection factor, in a tunnel", above=0, usual=(0.03, 0.2))
    ] = None
    still_air_coefficient: Annotated[Given | None, Measure(q.h, above=0, usual=(1, 20))] = None

    @property
    def offset(self) -> float:
        """Of its centre, across the route."""
        return self.lateral_offset.value if self.lateral_offset else 0.0

    @property
    def in_parallel(self) -> int:
        """How many cables share the current of a phase."""
        return int(self.cables_per_phase.value) if self.cables_per_phase else 1

    @property
    def phases(self) -> list[int] | None:
        """Of each cable, from 0 for the leading phase, if the case says."""
        return self.phase_order

    @property
    def in_duct(self) -> int:
        """How many cables share a duct. They touch each other."""
        return int(self.duct.cables.value) if self.duct and self.duct.cables else 1

    @property
    def formation(self) -> str:
        return self.arrangement or {1: "single", 3: "trefoil"}.get(self.in_duct, "flat")

    @property
    def count(self) -> int:
        if self.cables:
            return int(self.cables.value)
        columns = int(self.columns.value) * self._per_column if self.columns else self._usual
        return self.row_count * columns

    @property
    def per_circuit(self) -> int:
        """How many cables lie together in the formation."""
        return self.in_duct if self.in_duct > 1 else min(self.count, self._usual)

    @property
    def row_count(self) -> int:
        return int(self.rows.value) if self.rows else 1

    @property
    def in_a_row(self) -> int:
        return self.count // self.row_count

    @property
    def cable_spacing(self) -> Given | None:
        """Within a circuit."""
        return self.spacing if self.in_duct == 1 else None

    @property
    def group_spacing(self) -> Given | None:
        """Across the route, between circuits or between the ducts that hold them."""
        return self.circuit_spacing or (self.spacing if self.in_duct > 1 else None)

    @property
    def vertical_spacing(self) -> Given | None:
        is_a_grid = self._per_column == 1 or self.in_duct > 1
        return self.row_spacing or (self.group_spacing or self.spacing if is_a_grid else None)

    @property
    def _usual(self) -> int:
        """Cables in a circuit."""
        return self.in_duct if self.in_duct > 1 else 1 if self.formation == "single" else 3

    @property
    def _per_column(self) -> int:
        is_a_row = self.formation == "flat" and self.in_duct == 1 and not self.circuit_spacing
        return 1 if is_a_row else self._usual

    @rule
    def _spacings_have_something_to_space(self) -> Problems:
        if self.count == 1:
            yield from self.refuses(
                "spacing", why="there is only one cable; give cables and arrangement"
            )
        elif self.count == self.in_duct:
            yield from self.refuses("spacing", why="there is one duct, and the cables in it touch")
        elif self.in_duct > 1:
            yield from self.either("spacing", "circuit_spacing")
        if self.in_a_row <= self.per_circuit:
            yield from self.refuses(
                "circuit_spacing",
                why="there is only one circuit across; cables counts those of all circuits",
            )
        if self.row_count == 1:
            yield from self.refuses("row_spacing", why="there is only one row; give rows")
        elif self.vertical_spacing is None:
            yield from self.needs("row_spacing")

    @rule
    def _count_suits_formation(self) -> Problems:
        if self.count > 1 and self.in_duct == 1:
            yield from self.needs("arrangement", why=f"There are {self.count} cables")
        if self.in_duct > 1:
            yield from self._duct_problems()
        elif self.formation == "trefoil" and self.count % 3:
            yield "cables", f"{self.count} cables cannot lie in trefoil. Expected 3, 6, 9 and so on"
        elif self.formation != "single" and self.count == 1:
            yield "arrangement", f"one cable has no {self.formation} formation. Expected single"

    @rule
    def _rows_are_whole(self) -> Problems:
        rows, count = self.row_count, self.count
        if self.columns and (expected := rows * self.columns.value * self._per_column) != count:
            yield (
                "columns",
                f"{rows} by {self.columns.typed} holds {expected:g} cables, not {count}",
            )
        elif rows > 1 and count % (rows * self._usual):
            yield (
                "rows",
                f"{count} cables do not make {rows} like rows of whole circuits. For cables that "
                "each stand alone, give the arrangement single",
            )

    @rule
    def _phases_have_their_cables(self) -> Problems:
        count, order = self.count, self.phase_order
        if self.in_parallel > 1 and (count != 3 * self.in_parallel or self.per_circuit != 3):
            yield (
                "cables",
                f"{self.in_parallel} cables a phase make {3 * self.in_parallel} in all, "
                "flat, vertical or in trefoil",
            )
        elif order and (len(order) != count or self.per_circuit != 3):
            yield (
                "phase_order",
                f"this names {len(order)} phases, but the layout has {count} cables, which must be in threes",
            )
        elif order:
            size = 3 * self.in_parallel
            groups = (order[start : start + size] for start in range(0, count, size))
            if any(3 * group.count(phase) != size for group in groups for phase in range(3)):
                yield "phase_order", "each circuit needs as many cables of one phase as of another"

    def _duct_problems(self) -> Problems:
        if self.count % self.in_duct:
            yield (
                "cables",
                f"each duct holds {self.in_duct}, so the cables cannot number {self.count}",
            )
        if self.formation not in ("flat", "trefoil" if self.in_duct == 3 else "flat"):
            expected = "trefoil or flat" if self.in_duct == 3 else "flat"
            yield "arrangement", f"this is how the cables lie in one duct. Expected {expected}"


class SharedBackfill(Backfill):
    """A rectangle of backfill, or a duct bank, round some or all of the circuits."""

    lateral_offset: Annotated[
        Given | None, Measure(buried.x_G, "Of its centre; 0 if left out", usual=(-100, 100))
    ] = None

    @rule
    def _has_a_size(self) -> Problems:
        yield from self.needs("width", "height")
