"""Warns of each assumed value of a cable whose plausible range moves the result by more than 1 %.

The case is worked again with one value at a time at the ends of its range, in all its cables.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from calcreport.cables.description.plausible import RANGES, Design, End, PlausibleRange
from calcreport.engine import progress
from calcreport.engine.errors import CalculationError, CaseError
from calcreport.engine.prose import amount, listed
from calcreport.engine.trace.entries import Result, Trace
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.circuits import InstalledCircuit
from calcreport.methods.shared.question import (
    PHASE_ORDERS,
    Question,
    newly_failed,
    paired_answers,
    shift,
    shown,
)

# A dimension that moves the result by less than this many per cent at the wider end of its range
# is not tried at the other end.
_NEGLIGIBLE = 0.4
_ADVICE = "Give the maker's values in cable.layers and cable.conductor."


class _Trial(NamedTuple):
    words: str  # for the value that was tried
    outcome: Trace | None  # None if the case then has no solution


def warn_of_assumed_values(sheet: Worksheet, question: Question) -> None:
    """For a question that has just been worked on the sheet."""
    trace = sheet.trace
    variants = _Variants(question.with_orders(trace.studies.get(PHASE_ORDERS, {})), trace)
    if not variants.designs:
        return
    with progress.stage("Assumed values"):
        tried = {each.title: found for each in RANGES if (found := list(variants.over(each)))}
    if not tried:
        return
    sheet.assumption(
        "The calculation was repeated with each assumed dimension and material of the cable at the "
        "ends of a plausible range, one at a time. A warning names any that changes the result by "
        f"more than {amount(1, '%')}. The ranges are this program's own, and are not from a standard."
    )
    moved: dict[Result, list[str]] = {}
    for title, trials in sorted(tried.items(), key=lambda each: -_largest_shift(trace, each[1])):
        for result, figures in _noticeable(trace, trials).items():
            moved.setdefault(result, []).append(f"{title} ({', '.join(figures)})")
        for trial in trials:
            _warn_of_failure(sheet, title, trial)
    for result, values in moved.items():
        whose = "the result" if result is trace.results[0] else f"“{result.description}”"
        which = "One value of the cable is" if len(values) == 1 else "Some values of the cable are"
        sheet.warn(
            f"{which} only assumed, and could change {whose} of {shown(result)} by more than "
            f"{amount(1, '%')}: {listed(values)}.",
            _ADVICE,
            kind="assumed-value-moves-result",
        )


class _Variants:
    def __init__(self, question: Question, nominal: Trace) -> None:
        self.question, self.nominal = question, nominal
        self.designs: list[Design] = []  # each different cable in each different system
        self.design_of = [self._design(each) for each in question.installation.circuits]

    def over(self, plausible: PlausibleRange) -> Iterator[_Trial]:
        for end in plausible.ends:
            if trial := self._at(plausible, end):
                yield trial
                if (
                    plausible.key != "material"
                    and _largest_shift(self.nominal, [trial]) < _NEGLIGIBLE
                ):
                    return

    def _design(self, circuit: InstalledCircuit) -> int | None:
        typed, system = circuit.typed_cable, circuit.system
        for n, design in enumerate(self.designs):
            if design.typed is typed and design.system is system:
                return n
        if not typed.has_construction:
            return None
        self.designs.append(Design(typed, system, circuit.cable))
        return len(self.designs) - 1

    def _at(self, plausible: PlausibleRange, end: End) -> _Trial | None:
        cables, words = {}, set[str]()
        for n, design in enumerate(self.designs):
            try:
                found = plausible.moved(design, end)
            except CaseError:
                continue  # no such cable has the diameters that are given
            if found:
                cables[n] = found[0]
                words |= found[1]
        if not cables:
            return None
        circuits = tuple(
            replace(each, cable=cables[n]) if n in cables else each
            for each, n in zip(self.question.installation.circuits, self.design_of, strict=True)
        )
        question = self.question.changed(circuits=circuits)
        if any(question.case.problems_in(question.installation)):
            return None  # the changed cable overlaps its neighbour, say, or does not fit its duct
        described = words.pop() if len(words) == 1 else end.words
        try:
            return _Trial(described, question.outcome())
        except CaseError:
            return None
        except CalculationError:
            return _Trial(described, None)


def _largest_shift(nominal: Trace, trials: list[_Trial]) -> float:
    if not all(trial.outcome for trial in trials):
        return math.inf
    pairs = (p for each in trials if each.outcome for p in paired_answers(nominal, each.outcome))
    return max((abs(shift(*pair)) for pair in pairs), default=0.0)


def _noticeable(nominal: Trace, trials: list[_Trial]) -> dict[Result, list[str]]:
    """The figures for the main results that move. Any other counts only if none of those does."""
    found: dict[Result, list[str]] = {}
    for trial in trials:
        for result, other in paired_answers(nominal, trial.outcome) if trial.outcome else ():
            if abs(shift(result, other)) > 1:
                found.setdefault(result, []).append(f"{shown(other)} with {trial.words}")
    return {result: found[result] for result in nominal.answers if result in found} or found


def _warn_of_failure(sheet: Worksheet, title: str, trial: _Trial) -> None:
    cause = f"{title[0].upper()}{title[1:]} is only assumed. With {trial.words},"
    if trial.outcome is None:
        sheet.warn(
            f"{cause} the calculation has no solution.", _ADVICE, kind="assumed-value-no-solution"
        )
        return
    for check in newly_failed(sheet.trace, trial.outcome):
        sheet.warn(f"{cause} this check FAILS: {check}.", _ADVICE, kind="assumed-value-fails-check")
