"""Sets the result by finite elements beside one that rests on a formula known to be unsafe at times."""

from dataclasses import replace

from calcreport.engine.errors import CalcReportError
from calcreport.engine.prose import amount
from calcreport.engine.trace.entries import Result, Section
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured
from calcreport.methods.shared.question import Question
from calcreport.solvers.ground.responses import FIELD
from calcreport.standards import common as q
from calcreport.standards.iec60287 import superposition as matrix


def check_by_elements(sheet: Worksheet, question: Question) -> None:
    """For a question that has just been worked on the sheet."""
    if not (
        sheet.trace.wants_second_solution and sheet.cross_checks("the check by finite elements")
    ):
        return
    other = Worksheet(recording=sheet.recording, cross_check=False)
    try:
        question.changed(medium=replace(question.installation.ground, by_elements=True)).work(other)
    except CalcReportError as error:
        sheet.warn(
            "Finite elements do not bear out this result: they find none.",
            str(error),
            kind="elements-find-none",
        )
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
            kind="elements-disagree",
        )
