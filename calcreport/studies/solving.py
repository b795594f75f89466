"""`solve.between`: the least or greatest value in a range at which a case passes its checks."""

from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

from calcreport.case.loading import LoadedCase
from calcreport.engine.digits import exact_numeral, numeral
from calcreport.engine.errors import CalcReportError
from calcreport.engine.prose import amount
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.reading.common.spans import Solve, Span
from calcreport.reading.key_names import overlap
from calcreport.reading.values.quantities import read_quantity
from calcreport.studies.solution import (
    NO_CHECK,
    Attempt,
    Solution,
    at_value,
    attempted,
    deciding_checks,
    in_a_sentence,
    passes,
)

_SCAN = 16  # intervals of equal length, and as many again of equal ratio
_MOST_HALVINGS = 60


@dataclass(frozen=True)
class _Limit(Solution):
    span: Span
    numbers: tuple[str, str]  # the one found, and the next in its last figure, which fails
    attempts: tuple[Attempt, Attempt]  # at those two

    def _explain(self, sheet: Worksheet, words: str) -> None:
        if not sheet.recording:
            return
        find, span, units = self.request.find, self.span, self.unit.text
        sheet.conclude(
            f"The {find} {in_a_sentence(words)} that passes every check is "
            f"{amount(self.numbers[0], units)}. The note is worked at that value."
        )
        first, last = (amount(f"{end:.12g}", units) for end in (span.first, span.last))
        sheet.say(
            f"The whole calculation is repeated with the {in_a_sentence(words)} between {first} and "
            f"{last}. From the "
            f"{'upper' if find == 'least' else 'lower'} end, the input moves in steps of at "
            f"most 1/{_SCAN} of the range until a check fails, and that step is then halved until "
            "the figures settle. The value is rounded to the side that passes."
        )
        sheet.tabulate(
            "The solution, and the next value past it",
            [words, "Outcome"],
            (
                [amount(number, units), _outcome(attempt)]
                for number, attempt in zip(self.numbers, self.attempts, strict=True)
            ),
        )


class _Search:
    """Walks from the safe end of the range to the first failure, then halves that interval.

    So every value scanned on the safe side of the answer passes, even where the rating does not
    move one way only, as at very low air speeds.
    """

    def __init__(self, loaded: LoadedCase, request: Solve, span: Span) -> None:
        self.loaded, self.request, self.span = loaded, request, span
        self.keys = loaded.keys_named(request.input, ("solve", "input"))
        self.figures = loaded.case.report.figures
        self.least = request.find == "least"

    def solution(self) -> Solution:
        self._check_request()
        safe, failed = self._bracket()
        for _ in range(_MOST_HALVINGS):
            if abs(safe - failed) <= 0.1 ** (self.figures + 2) * abs(safe):
                break
            middle = (safe + failed) / 2
            safe, failed = (middle, failed) if passes(self._at(middle)) else (safe, middle)
        if isinstance(error := self._at(failed), CalcReportError):
            raise self._none(
                f"the checks pass as far as {self._shown(safe)}, and past that the case is "
                f"refused: {error.cause}"
            )
        digits = Context(self.figures, ROUND_CEILING if self.least else ROUND_FLOOR)
        step = digits.next_minus if self.least else digits.next_plus
        found = digits.create_decimal(repr(failed))  # the first round value on the safe side
        if not passes(self._at(str(found))):
            found = digits.create_decimal(repr(safe))
        number, beyond = (exact_numeral(each) for each in (found, step(found)))
        if not found:
            beyond = numeral(failed, self.figures)
        attempts = self._at(number), self._at(beyond)
        if not passes(attempts[0]):
            raise self._none(f"the checks pass only in a narrow band near {self._shown(safe)}")
        typed, units = self.span.typed(number), self.span.unit
        solved, value = at_value(self.loaded, self.keys, typed), read_quantity(typed, units).value
        return _Limit(
            solved, self.request, typed, value, units, self.span, (number, beyond), attempts
        )

    def _check_request(self) -> None:
        for given in self.loaded.givens_at(self.keys):
            if not given.unit or given.tolerance:
                raise self.loaded.refusal(
                    ("solve", "input"),
                    "this must be a quantity with no tolerance, and not a count. For a count, list "
                    "its values in solve.among",
                )

    def _bracket(self) -> tuple[float, float]:
        low, high = sorted((self.span.first, self.span.last))
        shares = [n / _SCAN for n in range(1, _SCAN)]
        start = low or high / 1000
        points = {low, high, *(low + (high - low) * share for share in shares)}
        points |= {start * (high / start) ** share for share in shares if start > 0}
        safe, *rest = sorted(points, reverse=self.least)
        first = self._at(safe)
        if isinstance(first, CalcReportError):
            raise self._none(f"at {self._shown(safe)} the case is refused: {first.cause}")
        if all(overlap([key], first.unused) for key in self.keys):
            raise self._none("this calculation does not need that input")
        if not first.checks:
            raise self.loaded.refusal(("solve",), NO_CHECK)
        if not passes(first):
            other = self._at(rest[-1])
            advice = ""
            if passes(other):
                wanted = "greatest" if self.least else "least"
                advice = f". The checks pass at {self._shown(rest[-1])}; is the {wanted} wanted?"
            raise self._none(f"even {self._shown(safe)} is not enough. {_outcome(first)}{advice}")
        for point in rest:
            if not passes(self._at(point)):
                return safe, point
            safe = point
        raise self._none(
            f"the checks pass all the way to {self._shown(safe)}, so the {self.request.find} "
            "value lies beyond the range"
        )

    def _at(self, number: float | str) -> Attempt:
        return attempted(self.loaded, self.keys, self.span.typed(number))

    def _shown(self, number: float) -> str:
        return self.span.typed(f"{number:.6g}")

    def _none(self, why: str) -> CalcReportError:
        span, name = self.span, self.request.input
        ends = f"{self._shown(span.first)} and {self._shown(span.last)}"
        return self.loaded.refusal(("solve",), f"no solution for {name} between {ends}: {why}")


def search(loaded: LoadedCase, request: Solve, span: Span) -> Solution:
    return _Search(loaded, request, span).solution()


def _outcome(attempt: Attempt) -> str:
    if isinstance(attempt, CalcReportError):
        return f"Refused: {attempt.cause}"
    return f"{'Passes' if passes(attempt) else 'Fails'}: {deciding_checks(attempt)}"
