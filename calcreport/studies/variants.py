"""A case with the changes of one row, and the rows of a sweep."""

import math
from collections.abc import Iterator, Sequence

from calcreport.case.loading import LoadedCase
from calcreport.engine.errors import KeyPath
from calcreport.engine.trace.entries import Trace
from calcreport.reading.common.spans import MOST_POINTS
from calcreport.reading.key_names import overlap
from calcreport.reading.schedule import KeyColumn, Variant, thousands_doubt
from calcreport.reading.tables.marks import could_be_thousands
from calcreport.studies.outcome import heading
from calcreport.studies.trials import caution


class Grid:
    """Every combination of the values that a case sweeps. The first input moves fastest."""

    def __init__(self, loaded: LoadedCase) -> None:
        self.variations = loaded.case.sweep
        self.count = math.prod(each.count for each in self.variations)
        if self.count > MOST_POINTS:
            raise loaded.refusal(("sweep",), f"{self.count} points exceed the limit, {MOST_POINTS}")
        self.columns: list[KeyColumn] = []
        for n, each in enumerate(self.variations):
            keys, units = loaded.keys_named(each.name, ("sweep", n)), each.span.unit.text
            if any(overlap(keys, other.keys) for other in self.columns):
                raise loaded.refusal(("sweep", n), f"{each.name} is varied twice")
            self.columns.append(KeyColumn(heading(each.name, units), keys, units))
        refuse_solved(loaded, self.columns)
        self._check_kinds(loaded)
        self.words = [loaded.in_words(each.name) for each in self.variations]

    def __iter__(self) -> Iterator[Variant]:
        for n in range(self.count):
            cells, rest = [], n
            for each in self.variations:
                rest, index = divmod(rest, each.count)
                cells.append(each.number(index))
            yield Variant(f"point {n + 1}", cells)

    def _check_kinds(self, loaded: LoadedCase) -> None:
        for n, (each, column) in enumerate(zip(self.variations, self.columns, strict=True)):
            for given in loaded.givens_at(column.keys):
                if given.unit and given.unit.dimension != each.span.unit.dimension:
                    wanted = f"a value in {given.unit.text} or the like" if given.unit.text else ""
                    message = f"{each.name} takes {wanted or 'a pure number'}"
                    message += "" if each.span.unit.text else ", but the range has no unit"
                    raise loaded.refusal(("sweep", n), message)


def refuse_solved(loaded: LoadedCase, columns: Sequence[KeyColumn]) -> None:
    """A value for the input that the case solves for would be ignored without a sign."""
    if request := loaded.case.solve:
        solved = loaded.keys_named(request.input, ("solve", "input"))
        for column in columns:
            if overlap(solved, column.keys):
                message = (
                    f"the case solves for {request.input}, so '{column.heading}' cannot set it"
                )
                raise loaded.refusal(("solve",), message)


class Variants:
    """A case, and the columns by which each row changes it. An empty cell changes nothing."""

    def __init__(self, base: LoadedCase, columns: Sequence[KeyColumn]) -> None:
        self._base, self._columns = base, columns
        self._behind = [base.left_behind(column.keys) for column in columns]

    def case(self, cells: Sequence[str]) -> LoadedCase:
        return self._base.changed(self._changes(cells))

    def _changes(self, cells: Sequence[str]) -> list[tuple[KeyPath, str]]:
        return [
            (key, column.value(cell))
            for column, cell in zip(self._columns, cells, strict=True)
            for key in (column.keys if cell else ())
        ]

    def cautions(self, cells: Sequence[str], trace: Trace) -> Iterator[str]:
        """Where a row's change has another effect than its author may expect."""
        if not any(cell for column, cell in zip(self._columns, cells, strict=True) if column.keys):
            yield "This row sets nothing, so its results are those of the case itself."
        for column, behind, cell in zip(self._columns, self._behind, cells, strict=True):
            if column.may_hold_thousands and could_be_thousands(cell):
                yield thousands_doubt(column, cell)
            if not cell or not (behind or trace.unused):
                continue
            if overlap(trace.unused, column.keys):
                yield f"{column.heading} is not needed by this calculation, and has no effect."
                continue
            keys = [k for c, x in zip(self._columns, cells, strict=True) if x for k in c.keys]
            if fixed := [path for path in behind if path not in keys]:
                yield caution(column.heading, fixed)
