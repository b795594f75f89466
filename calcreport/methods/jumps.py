"""Warns of a rating that depends on lying just to one side of a change of formula."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from calcreport.engine.errors import CalcReportError
from calcreport.engine.prose import amount
from calcreport.engine.worksheet import Worksheet

_CaseT = TypeVar("_CaseT")
_NOTICEABLE = 0.01


def minding_jumps(
    calculate: Callable[[Worksheet, _CaseT], None],
) -> Callable[[Worksheet, _CaseT], None]:
    """A rating method that works its case again on the far side of each jump that it came close to."""

    @wraps(calculate)
    def minded(sheet: Worksheet, case: _CaseT) -> None:
        calculate(sheet, case)
        ratings = sheet.trace.results[: sheet.trace.headlines]
        for jump, side in dict.fromkeys(sheet.trace.close_calls):
            beyond = Worksheet(recording=False, forced={jump: not side})
            try:
                calculate(beyond, case)
            except CalcReportError:
                continue  # no formula covers the far side, so there is nothing to compare with
            for here, there in zip(ratings, beyond.trace.results, strict=False):
                if here.known.value > (1 + _NOTICEABLE) * there.known.value:
                    sheet.warn(
                        f"{jump.nearby} On the other side of that change, the formulas give "
                        f"{amount(there.known.value, 'A')} in place of {amount(here.known.value, 'A')}."
                    )

    return minded
