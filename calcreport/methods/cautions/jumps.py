"""Warns of a rating that depends on lying just to one side of a change of formula."""

from calcreport.engine.errors import CalcReportError
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.methods.shared.question import Question, shown

_NOTICEABLE = 0.01


def warn_of_jumps(sheet: Worksheet, question: Question) -> None:
    """Work the question again on the far side of each jump that it came close to."""
    ratings = sheet.trace.results[: sheet.trace.headlines]
    for jump, side in dict.fromkeys(sheet.trace.close_calls):
        try:
            beyond = question.outcome({jump: not side})
        except CalcReportError:
            continue  # no formula covers the far side, so there is nothing to compare with
        for here, there in zip(ratings, beyond.results, strict=False):
            if here.known.value > (1 + _NOTICEABLE) * there.known.value:
                sheet.warn(
                    f"{jump.nearby} On the other side of that change, the formulas give "
                    f"{shown(there)} in place of {shown(here)}.",
                    kind="near-a-threshold",
                )
