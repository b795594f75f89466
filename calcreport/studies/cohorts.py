"""Rows that change only quantities, worked in lockstep: all that they share is derived once."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from calcreport.engine.errors import KeyPath
from calcreport.engine.lockstep import Cohort, OutOfStep, Several, Unshared
from calcreport.engine.trace import Given, Trace
from calcreport.methods.loading import LoadedCase
from calcreport.methods.registry import is_built_in
from calcreport.studies.outcome import RowOutcome, results_of

FEWEST = 8  # rows; fewer are quicker one by one

Rows = Mapping[int, Sequence[Given]]  # by its number, a row's quantity for each key


def may_go_in_lockstep(base: LoadedCase) -> bool:
    """A study or a project works cases of its own, and a plug-in may count on a call for each row."""
    is_one_calculation = not (base.case.solve or base.method.load or base.toleranced())
    return is_one_calculation and is_built_in(base.method_name)


def in_lockstep(
    base: LoadedCase, paths: tuple[KeyPath, ...], rows: Rows, alone: Callable[[int], Trace]
) -> list[tuple[int, RowOutcome, Trace]]:
    """Each row that can be worked so, with its outcome and the trace of the first of its cohort.

    That first row is also worked `alone`, and the cohort counts only if the two agree exactly. Any
    row that is left out must be worked alone, and will then say for itself what is wrong with it.
    """
    found: list[tuple[int, RowOutcome, Trace]] = []
    waiting = _differing_only_in_value(rows)
    while len(waiting) >= FEWEST:
        cohort = Cohort(waiting)
        with suppress(OutOfStep, Exception), np.errstate(all="ignore"):
            columns = zip(*(rows[row] for row in waiting), strict=True)
            loaded = base.holding(paths, [_as_one(column, cohort) for column in columns])
            outcomes = _parted(RowOutcome.of(results_of(loaded)), cohort)
            trace = alone(first := min(outcomes))
            if outcomes[first] == RowOutcome.of(trace):
                found += ((row, outcome, trace) for row, outcome in outcomes.items())
        if len(cohort.rows) < FEWEST:
            break
        waiting = sorted(set(waiting).difference(cohort.rows.tolist()))
    return found


def _differing_only_in_value(rows: Rows) -> list[int]:
    """A key that takes a current or a power keeps to the kind of the first row."""
    first = next(iter(rows.values()), ())
    return [
        row
        for row, givens in rows.items()
        if not any(
            each.doubt or each.tolerance or each.unit is not like.unit
            for each, like in zip(givens, first, strict=True)
        )
    ]


def _as_one(givens: Sequence[Given], cohort: Cohort) -> Given:
    value: Any = cohort.several([each.value for each in givens])
    text: Any = Unshared()
    return replace(givens[0], value=value, typed=text, numeral=text)


def _parted(shared: RowOutcome, cohort: Cohort) -> dict[int, RowOutcome]:
    rows, values = cohort.rows.tolist(), list[Any](shared.results.values())
    columns = [v.numbers().tolist() if type(v) is Several else [v] * len(rows) for v in values]
    return {
        row: RowOutcome(
            dict(zip(shared.results, numbers, strict=True)),
            shared.checks,
            shared.failed,
            shared.warnings.copy(),
        )
        for row, *numbers in zip(rows, *columns, strict=True)
    }
