"""Checks a result by finite elements, where it rests on a formula that is known to overrate."""

from dataclasses import replace

from calcreport.engine.errors import CalcReportError
from calcreport.engine.prose import amount
from calcreport.engine.trace.entries import Result, Section
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured
from calcreport.methods.cautions.permissible import naming, overrated, paired_limits
from calcreport.methods.shared.question import Question
from calcreport.solvers.ground.responses import FIELD
from calcreport.standards import common as q
from calcreport.standards.iec60287 import superposition as matrix

_NAME = "the check by finite elements"


def check_by_elements(sheet: Worksheet, question: Question) -> None:
    """For a question that has just been worked on the sheet."""
    trace = sheet.trace
    if not (trace.wants_second_solution and sheet.cross_checks(_NAME)):
        return
    other = Worksheet(recording=sheet.recording, cross_check=False)
    try:
        question.changed(medium=replace(question.installation.ground, by_elements=True)).work(other)
    except CalcReportError as error:
        sheet.warn(
            "Finite elements do not confirm this result: they find no solution.",
            str(error),
            kind="elements-no-solution",
        )
        return
    pairs = paired_limits(trace, other.trace)
    too_high = overrated(trace, other.trace)
    with sheet.section("Independent check by finite elements"):
        sheet.say(
            "The whole calculation is repeated with the ground solved by finite elements, in "
            "place of the standard's formulas for the ground. The results show that solution. The "
            "check covers only the steady thermal resistances of the ground. The cables and their "
            "losses are modelled as before, and so are any response in time, and the heat and "
            "drying from any source that crosses the route."
        )
        for result, found in pairs.items():
            if result in too_high or result in trace.results[: trace.headlines]:
                _compare(sheet.scope(("finite elements", result.name)), result, found)
    fields = (e for e in other.trace.exhibits if isinstance(e, Section) and e.title == FIELD)
    trace.exhibits += fields


def _compare(sheet: Worksheet, result: Result, found: Result) -> None:
    units, value = result.known.symbol.unit, found.known.value
    if units.dimension == q.k_scale.unit.dimension:
        ours, theirs, condition = q.k_scale, matrix.k_fe, matrix.FACTORS_AGREE
    else:
        ours, theirs, condition = q.I_rated, matrix.I_fe, matrix.RATINGS_AGREE
    whose = naming(result, sheet.trace)
    stated = theirs if units is theirs.unit else replace(theirs, unit=units)
    sheet.state(stated, value, result.description if whose else "")
    sheet.bind(ours, result.known)
    sheet.bind(theirs, stated)
    figure = measured(value, units) + whose
    if sheet.decide(condition, "The result stands.", "The standard's result is too high."):
        sheet.conclude(
            "As an independent check of the ground's steady thermal resistance, finite elements "
            f"give {figure}."
        )
    else:
        excess = amount(100 * (result.known.value / value - 1), "%", 2)
        sheet.warn(
            f"Finite elements give {figure}. The standard's formula gives {excess} more, which is "
            "on the unsafe side.",
            "To use that result, give options.ground: finite-elements.",
            kind="elements-disagree",
        )
