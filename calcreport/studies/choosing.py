"""`solve.among`: the least or greatest of some listed values at which a case passes its checks."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from calcreport.case.loading import LoadedCase
from calcreport.engine.errors import CaseError, KeyPath, UnitError, key_text
from calcreport.engine.prose import listed, plain
from calcreport.engine.trace.entries import DesignCheck, Given, Result, Trace
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import column_title, measured
from calcreport.engine.units.unit import Unit, unit
from calcreport.reading.common.spans import Solve, ValueList
from calcreport.reading.comparisons import about_range
from calcreport.reading.key_names import overlap
from calcreport.reading.values.fields import Measure
from calcreport.reading.values.quantities import unit_in
from calcreport.report.formatting import summary
from calcreport.report.formatting.text import Style
from calcreport.studies.solution import (
    NO_CHECK,
    Attempt,
    Solution,
    at_value,
    attempted,
    deciding_checks,
    fullest,
    in_a_sentence,
    passes,
)

_NUMBER = unit("")
_AREA = ("conductor", "area")
# With one of these held, every area would be rated as partly the same cable.
_OF_ONE_SIZE = (
    *("dc_resistance", "ac_resistance", "capacitance", "isolated_rating"),
    *("diameter", "circumscribed_diameter", "outer_diameter"),
)


@dataclass(frozen=True)
class _Candidate:
    given: Given
    attempt: Attempt

    @property
    def trace(self) -> Trace | None:
        return self.attempt if isinstance(self.attempt, Trace) else None

    @property
    def fails(self) -> bool:
        """A value with no result neither passes nor fails."""
        return self.trace is not None and not passes(self.attempt)

    @property
    def results(self) -> list[Result]:
        return self.trace.results if self.trace else []

    @property
    def figures(self) -> tuple[float, ...]:
        margins = (check.margin for check in self.trace.checks) if self.trace else ()
        return (*(each.known.value for each in self.results), *margins)

    @property
    def fullest_check(self) -> DesignCheck | None:
        return fullest(self.trace.checks) if self.trace else None

    @property
    def utilisation(self) -> str:
        check = self.fullest_check
        return summary.verdict(check, Style()).utilisation if check else ""

    @property
    def remark(self) -> str:
        """Why it does not pass, with no key in it."""
        if isinstance(self.attempt, Trace):
            return "" if passes(self.attempt) else deciding_checks(self.attempt)
        if not isinstance(self.attempt, CaseError):
            return self.attempt.cause
        text = " ".join("; ".join(problem.message for problem in self.attempt.problems).split())
        return text[0].upper() + text[1:]

    def line(self) -> str:
        """Its row of the table, for an error. A batch puts all the rows on one line."""
        if not isinstance(self.attempt, Trace):
            return f"{self.given.typed} has no result: {self.attempt.cause.rstrip('.')}."
        facts = [
            f"{each.name} {measured(each.known.value, each.known.symbol.unit)}"
            for each in self.results[:1]
            if each.name != "utilisation"
        ]
        facts += [f"utilisation {self.utilisation}"] if self.utilisation else []
        return f"{self.given.typed} fails{''.join(f', {each}' for each in facts)}: {self.remark}."

    def data(self, units: Unit) -> dict[str, Any]:
        check = self.fullest_check
        return {
            "typed": self.given.typed,
            "value": units.from_si(self.given.value),
            "unit": units.text,
            "results": {
                each.name: {"value": own.from_si(each.known.value), "unit": own.text}
                for each in self.results
                for own in [each.known.symbol.unit]
            },
            "utilisation": check.utilisation if check else None,
            "passed": passes(self.attempt) if self.trace else None,
            "warnings": list(map(plain, self.trace.warnings)) if self.trace else [],
            "error": "" if isinstance(self.attempt, Trace) else self.attempt.cause,
        }


@dataclass(frozen=True)
class _Choice(Solution):
    candidates: Sequence[_Candidate]  # from the least to the greatest
    chosen: _Candidate

    def _explain(self, sheet: Worksheet, words: str) -> None:
        find, what = self.request.find, in_a_sentence(words)
        sheet.trace.studies["solve"] = {
            "find": find,
            "input": self.request.input,
            "among": [c.data(self.unit) | {"chosen": c is self.chosen} for c in self.candidates],
        }
        in_turn = list(self.candidates if find == "least" else reversed(self.candidates))
        place = in_turn.index(self.chosen)
        if unknown := [each.given.typed for each in in_turn[:place] if not each.trace]:
            sheet.warn(
                f"There is no result with the {what} at {listed(unknown, 'or')}, so {self.typed} is "
                f"only the {find} of the listed values that have one.",
                kind="choice-without-result",
            )
        if unknown := [each.given.typed for each in in_turn[place:] if not each.trace]:
            sheet.warn(
                f"There is no result with the {what} at {listed(unknown, 'or')}, so it is not known "
                "whether the case passes there.",
                kind="choice-without-result",
            )
        for each in self.candidates:
            if each.given.doubt and each is not self.chosen:  # whose own note warns of it
                _, text, advice = about_range((), each.given.doubt)
                sheet.warn(
                    f"Among the values listed for the {what}, {text}",
                    advice,
                    kind="choice-not-monotonic",
                )
        if len(self.candidates) > 1 and len({each.figures for each in self.candidates}) == 1:
            sheet.warn(
                f"No result or check changes with the {what}, over the values listed.",
                kind="choice-without-effect",
            )
        sheet.conclude(
            f"Of the values listed for the {what}, the {find} that passes every check is "
            f"{self.typed}. The note is worked at that value."
        )
        if failing := [each.given.typed for each in in_turn[place:] if each.fails]:
            sheet.conclude(
                f"A value beyond that is not always safe: the case does not pass at "
                f"{listed(failing, 'or')}.",
                "A value beyond the one chosen is not always safe.",
                kind="choice-fails-beyond",
            )
        if not sheet.recording:
            return
        sheet.say(
            f"The whole calculation is repeated with the {what} at each of the values listed. The "
            "utilisation is that of the check in which it is highest."
        )
        self._tabulate(sheet, words)

    def _tabulate(self, sheet: Worksheet, words: str) -> None:
        remarks = dict[str, int]()
        rows = [self._row(each, remarks) for each in self.candidates]
        titles = (column_title(r.description, r.known.symbol.unit) for r in self._shown_results)
        headings = [words, *titles, "Utilisation", "Verdict"]
        sheet.tabulate("Results at each listed value", headings, rows)
        for text, number in remarks.items():
            sheet.say(f"Remark {number}. {text.rstrip('.')}.")

    @property
    def _shown_results(self) -> list[Result]:
        """The main one. That of a project may be the utilisation, which has its own column."""
        return [each for each in self.chosen.results[:1] if each.name != "utilisation"]

    def _row(self, candidate: _Candidate, remarks: dict[str, int]) -> list[float | str]:
        values = {each.name: each.known.value for each in candidate.results}
        results: list[float | str] = [
            each.known.symbol.unit.from_si(values[each.name]) if each.name in values else "–"
            for each in self._shown_results
        ]
        if passes(candidate.attempt):
            verdict = "passes, and is chosen" if candidate is self.chosen else "passes"
        elif candidate.trace and len(candidate.trace.checks) == 1 and candidate.utilisation:
            verdict = "✗ FAILS"  # and the row shows why
        else:
            number = remarks.setdefault(candidate.remark, len(remarks) + 1)
            verdict = f"{'✗ FAILS' if candidate.trace else 'no result'}: see remark {number}"
        return [candidate.given.typed, *results, candidate.utilisation or "–", verdict]


def choose(loaded: LoadedCase, request: Solve, values: ValueList) -> Solution:
    """Every value is worked, since one that passes says nothing of the next."""
    keys = loaded.keys_named(request.input, ("solve", "input"))
    givens = list(_read(loaded, keys, values))
    _refuse_a_cable_of_one_size(loaded, keys)
    candidates = [
        _Candidate(each, attempted(loaded, keys, each.typed))
        for each in sorted(givens, key=lambda each: each.value)
    ]
    _refuse_a_slip(loaded, givens, candidates)
    traces = [each.trace for each in candidates if each.trace]
    if traces and all(overlap([key], trace.unused) for key in keys for trace in traces):
        raise loaded.refusal(("solve", "input"), f"this calculation does not need {request.input}")
    if not all(trace.checks for trace in traces):
        raise loaded.refusal(("solve",), NO_CHECK)
    passing = [each for each in candidates if passes(each.attempt)]
    if not passing:
        table = "".join(f"\n    {each.line()}" for each in candidates)
        raise loaded.refusal(
            ("solve", "among"), f"no listed value of {request.input} passes every check:{table}"
        )
    chosen = passing[0 if request.find == "least" else -1]
    typed, value, units = chosen.given.typed, chosen.given.value, _unit_of(givens[0])
    return _Choice(at_value(loaded, keys, typed), request, typed, value, units, candidates, chosen)


def _read(loaded: LoadedCase, keys: Sequence[KeyPath], values: ValueList) -> Iterator[Given]:
    """As the key itself would read each."""
    own = loaded.givens_at(keys)
    if not own or any(each.tolerance for each in own):
        message = "this must be a quantity with no tolerance, or a count"
        raise loaded.refusal(("solve", "input"), message)
    measure = loaded.names.measure_of(keys[0]) or Measure(own[0].unit or _NUMBER)
    earlier: list[Given] = []
    for n, text in enumerate(values.texts):
        try:
            given = measure.read(text)
            _check_against(given, earlier)
        except ValueError as error:
            raise loaded.refusal(("solve", "among", n), str(error)) from None
        earlier.append(given)
        yield given


def _check_against(given: Given, earlier: Sequence[Given]) -> None:
    if given.tolerance:
        raise ValueError(f"'{given.typed}' is refused: a listed value cannot have a tolerance")
    for other in earlier:
        if other.unit != given.unit:  # such as a current and a power
            raise ValueError(
                f"'{given.typed}' cannot be ranked with '{other.typed}'; give all alike"
            )
        if math.isclose(other.value, given.value):
            raise ValueError(f"'{given.typed}' is the same as '{other.typed}'; list it once")


def _refuse_a_slip(
    loaded: LoadedCase, givens: Sequence[Given], candidates: Sequence[_Candidate]
) -> None:
    """An unusual value with no result was mistyped, so the one that was meant has not been tried."""
    for each in candidates:
        if each.given.doubt and not each.trace:
            question = about_range((), each.given.doubt).advice
            raise loaded.refusal(
                ("solve", "among", givens.index(each.given)),
                f"'{each.given.typed}' is refused: it is outside the usual range, and the case has "
                f"no result with it. {question}",
            )


def _refuse_a_cable_of_one_size(loaded: LoadedCase, keys: Sequence[KeyPath]) -> None:
    areas = [key for key in keys if key[-2:] == _AREA]
    if fixed := [key_text(path) for path in loaded.left_behind(areas) if path[-1] in _OF_ONE_SIZE]:
        raise loaded.refusal(
            ("solve",),
            f"the conductor cannot be sized while the case gives {listed(fixed)}, which would be the "
            "same for every area. Leave out what belongs to one size, and give each layer by its "
            "thickness. To compare makers' cables, run a batch with a column cable.file",
        )


def _unit_of(given: Given) -> Unit:
    """The unit that it was typed in, if that means the same without its key."""
    kind = given.unit or _NUMBER
    with suppress(UnitError):
        typed = unit_in(given.typed)
        if (typed.dimension, typed.is_temperature) == (kind.dimension, kind.is_temperature):
            return typed.held_like(kind)
    return kind.coherent
