"""Compares the permissible values of two solutions of one question, of which the lower is the safer."""

import math

from calcreport.engine.trace.entries import Result, Trace
from calcreport.standards import common as q

_NOTICEABLE = 0.01


def paired_limits(trace: Trace, other: Trace) -> dict[Result, Result]:
    """The main results and the other ratings, each with its value in `other`.

    A result that both solutions share is left out, unless it is the only main result.
    """
    others = {each.name: each for each in other.results}
    main = trace.results[: trace.headlines]
    return {
        each: others[each.name]
        for each in trace.results
        if each.name in others
        and (each in main or _is_a_rating(each))
        and (main == [each] or not math.isclose(each.known.value, others[each.name].known.value))
    }


def overrated(trace: Trace, other: Trace) -> dict[Result, Result]:
    """The main results that are over 1 % lower in `other`, or else the rating that falls most."""
    found = {
        here: there
        for here, there in paired_limits(trace, other).items()
        if here.known.value > (1 + _NOTICEABLE) * there.known.value
    }
    main = [each for each in trace.results[: trace.headlines] if each in found]
    by_fall = sorted(found, key=lambda each: found[each].known.value / each.known.value)
    return {each: found[each] for each in main or by_fall[:1]}


def naming(result: Result, trace: Trace) -> str:
    """The words that follow a figure to name its result. The only main result needs none."""
    return "" if trace.results[: trace.headlines] == [result] else f" for “{result.description}”"


def _is_a_rating(result: Result) -> bool:
    return "rating" in result.name and result.known.symbol.unit.dimension == q.I.unit.dimension
