"""Makes a method from a function that answers one question about an installation.

Every such method gets the same search for the worst order of the phases, and the same cautions.
"""

from functools import partial

from calcreport.case.keys import InstallationKeys
from calcreport.case.other_methods import keys_of_other_methods, uncovered
from calcreport.case.registry import Method
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.methods.cautions.assumed_values import warn_of_assumed_values
from calcreport.methods.cautions.changed_model import warn_of_changed_model
from calcreport.methods.cautions.element_check import check_by_elements
from calcreport.methods.cautions.jumps import warn_of_jumps
from calcreport.methods.cautions.worst_order import Concerns, OrderSearch
from calcreport.methods.shared.question import Answer, Question
from calcreport.methods.shared.unneeded import unneeded_in_a_rating


def cable_method(
    title: str,
    case: type[InstallationKeys],
    answer: Answer,
    concerns: Concerns = lambda _: (),
    *,
    ratings: tuple[str, ...] = ("rating",),
    rating_is_temporary: bool = False,
) -> Method:
    def calculate(sheet: Worksheet, case: InstallationKeys) -> None:
        question = Question(answer, case.installation, case)
        if search := OrderSearch.of(question):
            question = search.worst(concerns)
        question.work(sheet)
        if case.is_rated:
            sheet.trace.unused += unneeded_in_a_rating(case.installation)
        check_by_elements(sheet, question)
        warn_of_jumps(sheet, question)
        warn_of_changed_model(sheet, question)
        if search:
            search.report(sheet)

    def review(sheet: Worksheet, case: InstallationKeys) -> None:
        warn_of_assumed_values(sheet, Question(answer, case.installation, case))

    return Method(
        title,
        case,
        calculate,
        review=review,
        foreign_keys=partial(keys_of_other_methods, case),
        uncovered=uncovered,
        ratings=ratings,
        rating_is_temporary=rating_is_temporary,
    )
