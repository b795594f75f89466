"""Chooses the column that holds the load. If the headings are ambiguous, the user must name it."""

import re
from collections.abc import Sequence

import numpy as np

from calcreport.reading.series.cells import CellKind, sample_of
from calcreport.reading.series.model import LoadColumn, LoadRemarks, Readings
from calcreport.reading.series.times.numeric_times import counts
from calcreport.reading.series.words import Likeness, Role, likeness_of, role_of
from calcreport.reading.tables.rows import some_of
from calcreport.reading.text.parsed import key_form


def named_column(
    columns: Sequence[LoadColumn], wanted: str, key: str = "load.column"
) -> LoadColumn:
    """Finds a column by its full heading, by its heading without the unit, or by its number."""
    headings = [[column.heading] for column in columns]
    without_units = [[re.sub(r"\s*[(\[].*", "", column.heading)] for column in columns]
    for names in (headings, without_units, [column.other_names for column in columns]):
        found = [
            column
            for column, each in zip(columns, names, strict=True)
            if key_form(wanted) in map(key_form, each)
        ]
        if len(found) == 1:
            return found[0]
        if found:
            raise ValueError(
                f"more than one column is headed '{wanted}'; give {key} as the whole "
                "heading, or as the column's number"
            )
    raise ValueError(f"it has no column headed '{wanted}', but only {_choices(columns, 'and')}")


def choose_load(body: Readings, excluded: Sequence[LoadColumn], remarks: LoadRemarks) -> LoadColumn:
    rest = [column for column in body.columns if column not in excluded]
    numeric = [column for column in rest if column.kind is CellKind.NUMBER]
    found = [column for column in numeric if not _is_time_or_index(column)]
    if not any(likeness_of(column.heading) >= Likeness.POWER for column in found):
        # A column that is headed as the load is the load, however many readings it lacks.
        found += [
            column
            for column in rest
            if column not in numeric and likeness_of(column.heading) >= Likeness.POWER
            if column.kind is CellKind.EMPTY or not found
        ]
    if not found:
        raise ValueError("it has a column of times, but none of currents or other loads")
    likeness = {column: likeness_of(column.heading) for column in found}
    best = max(found, key=likeness.__getitem__)
    rivals = [c for c in found if c is not best and likeness[c] > Likeness.OTHER]
    if likeness[best] is Likeness.OTHER or any(_is_as_likely(c, best) for c in rivals):
        raise ValueError(
            f"the column of the load is not clear; set load.column to {_choices(found, 'or')}"
        )
    if rivals or likeness[best] is Likeness.MIXED:
        others = f", and not from {_choices(rivals, 'or')}" if rivals else ""
        remarks.warn(
            f"The load is read from {best.name}{others}. If that is wrong, set load.column."
        )
    return best


def _is_time_or_index(column: LoadColumn) -> bool:
    role = role_of(column.heading)
    if role is Role.MINUTE and not (column.numbers <= 60).all():  # here `Min` means minimum
        return False
    if role and column.heading.lower() not in ("reading", "sample", "record"):
        return True
    start = LoadColumn("", "", column.cells[:100]).numbers
    return (
        counts(start) and not np.isnan(start).all() and likeness_of(column.heading) < Likeness.POWER
    )


def _is_as_likely(rival: LoadColumn, best: LoadColumn) -> bool:
    theirs, ours = likeness_of(rival.heading), likeness_of(best.heading)
    if theirs == ours or _varies(rival) > _varies(best):  # a constant is more likely a limit
        return True
    is_a_phase = re.sub(r"\(.\)", "", rival.heading) == re.sub(r"\(.\)", "", best.heading)
    return is_a_phase or (ours < Likeness.CURRENT and _varies(rival))


def _varies(column: LoadColumn) -> bool:
    return len(set(sample_of(column.cells))) > 1


def _choices(columns: Sequence[LoadColumn], word: str) -> str:
    return some_of([f"'{c.heading or ''.join(c.other_names[-1:])}'" for c in columns], word)
