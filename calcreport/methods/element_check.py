"""Sets the result by finite elements beside one that rests on a formula known to be unsafe at times."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, Protocol, TypeVar

from calcreport.engine.amounts import measured
from calcreport.engine.errors import CalcReportError
from calcreport.engine.prose import amount
from calcreport.engine.trace import Result, Section
from calcreport.engine.worksheet import Worksheet
from calcreport.installation.ground import Ground
from calcreport.installation.responses import FIELD
from calcreport.standards import common as q
from calcreport.standards import superposition as matrix


class _BuriedCase(Protocol):
    options: Any

    def model_copy(self, *, update: dict[str, Any]) -> Any: ...


_CaseT = TypeVar("_CaseT", bound=_BuriedCase)


def checked_by_elements(
    calculate: Callable[[Worksheet, _CaseT], Sequence[Ground]],
) -> Callable[[Worksheet, _CaseT], None]:
    """A method from one that returns the ground that it used. Only a note has the check."""

    @wraps(calculate)
    def checked(sheet: Worksheet, case: _CaseT) -> None:
        grounds = calculate(sheet, case)
        if not (sheet.recording and any(each.soil.wants_a_check for each in grounds)):
            return
        other, options = Worksheet(), case.options.model_copy(update={"ground": "finite-elements"})
        try:
            calculate(other, case.model_copy(update={"options": options}))
        except CalcReportError as error:
            sheet.warn("Finite elements do not bear out this result: they find none.", str(error))
            return
        with sheet.section("Independent check by finite elements"):
            sheet.say(
                "The whole calculation is repeated with the ground solved by finite elements, in "
                "place of the standard's formulas for the ground. The results show that solution."
            )
            ours = sheet.trace.results[: sheet.trace.headlines]
            for n, (result, found) in enumerate(zip(ours, other.trace.results, strict=False)):
                _compare(sheet.scope(("finite elements", n)), result, found.known.value)
        fields = (e for e in other.trace.exhibits if isinstance(e, Section) and e.title == FIELD)
        sheet.trace.exhibits += fields

    return checked


def _compare(sheet: Worksheet, result: Result, found: float) -> None:
    is_factor = result.known.symbol is q.k_scale
    ours, theirs = (q.k_scale, matrix.k_fe) if is_factor else (q.I_rated, matrix.I_fe)
    sheet.bind(ours, result.known)
    sheet.state(theirs, found, "" if sheet.trace.headlines == 1 else result.description)
    condition = matrix.FACTORS_AGREE if is_factor else matrix.RATINGS_AGREE
    value, excess = measured(found, theirs.unit), 100 * (result.known.value / found - 1)
    if sheet.decide(condition, "The result stands.", "The standard's result is too high."):
        sheet.conclude(f"As an independent check, finite elements give {value}.")
    else:
        sheet.warn(
            f"Finite elements give {value}. The standard's formula gives {amount(excess, '%', 2)} "
            "more, which is on the unsafe side.",
            "To use that result, give options.ground: finite-elements.",
        )
