"""Warns of a result that depends on lying just to one side of a change of formula."""

from calcreport.engine.errors import CalcReportError
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.methods.cautions.permissible import naming, overrated
from calcreport.methods.shared.question import Question, shown


def warn_of_jumps(sheet: Worksheet, question: Question) -> None:
    """Work the question again on the far side of each threshold that it came close to."""
    for jump, side in dict.fromkeys(sheet.trace.close_calls):
        try:
            beyond = question.outcome({jump: not side})
        except CalcReportError:
            continue  # no formula covers the far side, so there is nothing to compare with
        for here, there in overrated(sheet.trace, beyond).items():
            sheet.warn(
                f"{jump.nearby} On the other side of that change, the formulas give "
                f"{shown(there)} in place of {shown(here)}{naming(here, sheet.trace)}.",
                kind="near-threshold",
            )
