"""Says where drying, or the way that a backfill is given, changes the model and so raises a rating."""

from collections.abc import Iterator
from dataclasses import replace

from calcreport.engine.errors import CalcReportError
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.model import InGround
from calcreport.methods.cautions.permissible import naming, paired_limits
from calcreport.methods.shared.question import Question, shown

_NOTICEABLE = 1e-3


def warn_of_changed_model(sheet: Worksheet, question: Question) -> None:
    """For a question that has just been worked on the sheet."""
    installation = question.installation
    ground = installation.medium
    if not (question.case.is_rated and isinstance(ground, InGround)):
        return
    if not ground.soil.dry_resistivity:
        return
    is_chosen = "ground" in installation.options.model_fields_set
    by_default = replace(ground, by_elements=ground.by_elements and is_chosen)
    moist = replace(by_default, soil=ground.soil.model_copy(update={"dry_resistivity": None}))
    for ours, theirs in _higher_than(sheet, question.changed(medium=moist)):
        sheet.warn(
            f"With drying of the soil the result is {ours}, but without it only {theirs}. Drying "
            "cannot raise a rating. The result is higher because drying selects a more detailed "
            "model.",
            kind="model-raises-rating",
        )
    if by_default != ground and len(installation.circuits) == 1:
        for ours, theirs in _higher_than(sheet, question.changed(medium=by_default)):
            sheet.conclude(
                f"Finite elements keep the backfill stable, and give {ours}. The standard's formulas, "
                f"in which the backfill dries too, give only {theirs}. They are the default for a "
                "backfill that is given in the layout.",
                "The rating depends on a backfill that does not dry out.",
                kind="backfill-selects-elements",
            )


def _higher_than(sheet: Worksheet, other: Question) -> Iterator[tuple[str, str]]:
    """Each main result that is higher than the other question's, with that one."""
    trace = sheet.trace
    try:
        pairs = paired_limits(trace, other.outcome())
    except CalcReportError:
        return  # the other model gives no result to compare with
    for ours in trace.results[: trace.headlines]:
        if ours in pairs and ours.known.value > (1 + _NOTICEABLE) * pairs[ours].known.value:
            yield shown(ours) + naming(ours, trace), shown(pairs[ours])
