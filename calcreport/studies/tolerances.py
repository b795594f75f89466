"""The range of the results, and the state of each check, over the inputs' tolerances."""

import itertools
from collections.abc import Callable

from calcreport.case.loading import LoadedCase
from calcreport.engine import progress
from calcreport.engine.errors import KeyPath
from calcreport.engine.prose import listed, plain
from calcreport.engine.trace.entries import DesignCheck, Trace
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured
from calcreport.report.formatting import summary
from calcreport.report.formatting.text import Style
from calcreport.studies.trials import trial, warn_of_what_stays

MOST_TOLERANCES = 40
_EVERY_CORNER_UP_TO = 5  # inputs


class _Corners:
    """The case at the ends of its tolerances. A corner holds −1, 0 or 1 for each such input."""

    def __init__(self, loaded: LoadedCase, paths: list[KeyPath], nominal: Trace) -> None:
        self.loaded, self.paths = loaded, paths
        self.outcomes: dict[tuple[int, ...], Trace | None] = {(0,) * len(paths): nominal}
        if len(paths) <= _EVERY_CORNER_UP_TO:
            for corner in itertools.product((-1, 1), repeat=len(paths)):
                self.at(corner)

    def at(self, corner: tuple[int, ...]) -> Trace | None:
        if corner not in self.outcomes:
            givens = (
                (path, self.loaded.givens[path], sign)
                for path, sign in zip(self.paths, corner, strict=True)
            )
            self.outcomes[corner] = trial(
                self.loaded, {p: g.value + sign * g.tolerance for p, g, sign in givens}
            )
        return self.outcomes[corner]

    def least(self, measure: Callable[[Trace], float]) -> Trace:
        """The outcome with the least of a measure. Each input is taken the way that lowers it."""

        def worse_way(n: int) -> int:
            ends = {
                sign: self.at(tuple(sign if k == n else 0 for k in range(len(self.paths))))
                for sign in (-1, 1)
            }
            return min(
                ends, key=lambda sign: measure(found) if (found := ends[sign]) else float("-inf")
            )

        def value(corner: tuple[int, ...]) -> float:
            return measure(found) if (found := self.at(corner)) else float("inf")

        # An input's worse way may turn round when the others move, so each is tried again there.
        corner = tuple(worse_way(n) for n in range(len(self.paths)))
        while True:
            turned = ((*corner[:n], -sign, *corner[n + 1 :]) for n, sign in enumerate(corner))
            before, corner = corner, min((corner, *turned), key=value)
            if corner == before:
                break
        return min(filter(None, self.outcomes.values()), key=measure)


def add_tolerances(sheet: Worksheet, loaded: LoadedCase) -> None:
    paths = loaded.toleranced()
    if not paths:
        return
    if len(paths) > MOST_TOLERANCES:
        raise loaded.refusal(
            paths[MOST_TOLERANCES], f"at most {MOST_TOLERANCES} inputs may have a tolerance"
        )
    trace = sheet.trace
    for path in paths:
        warn_of_what_stays(sheet, loaded, [path])
    with progress.stage("Tolerances"):
        corners = _Corners(loaded, paths, trace)
        ranges = [_range(corners, n) for n in range(min(trace.headlines, len(trace.results)))]
        worst = [_worst(corners, n) for n in range(len(trace.checks))]
    is_whole = all(corners.outcomes.values())
    if not is_whole:
        sheet.warn(
            "At some end of the tolerances the case is impossible or has no solution. The range "
            "leaves that end out, and no check can be said to hold there.",
            kind="tolerance-without-result",
        )
    rows, data = [], {}
    for result, ends in zip(trace.results, ranges, strict=False):
        units = result.known.symbol.unit
        low, high = (measured(end, units) for end in ends)
        rows.append([result.description, low, summary.answer(result, trace, Style()).value, high])
        data[result.name] = {
            "low": units.from_si(ends[0]),
            "high": units.from_si(ends[1]),
            "unit": units.text,
        }
        sheet.conclude(
            f"{result.description}, within the inputs' tolerances: from {low} to {high}."
        )
    for nominal, check in zip(trace.checks, worst, strict=True):
        if nominal.passed and not check.passed:
            comparison = summary.verdict(check, Style()).comparison
            sheet.warn(
                f"At the unfavourable end of the tolerances this check FAILS: "
                f"{check.description}. {comparison}",
                kind="tolerance-fails-check",
            )
    if worst and is_whole and all(check.passed for check in worst):
        sheet.conclude("Every check still holds at the unfavourable end.")
    trace.studies["tolerances"] = {
        "results": data,
        "checks": [
            # A check that holds wherever there is a result is not known to hold at the other ends.
            {"description": plain(c.description), "passed": c.passed and (is_whole or None)}
            for c in worst
        ],
    }
    with sheet.exhibit("Tolerances"):
        names = listed([f"“{loaded.words_for(path)}”" for path in paths])
        sheet.say(
            f"The calculation is worked again with {names} at the "
            "ends of their tolerances, in the most and least favourable combinations. An extreme "
            "that lies inside a tolerance would be missed."
        )
        sheet.tabulate("Range of the result", ["Result", "Lowest", "Nominal", "Highest"], rows)
        if worst:
            verdicts = [summary.verdict(check, Style()) for check in worst]
            held = "holds" if is_whole else "not known"
            sheet.tabulate(
                "Each check at its unfavourable end",
                ["Check", "Values", "Verdict"],
                ([v.description, v.comparison, held if v.passed else "✗ FAILS"] for v in verdicts),
            )


def _range(corners: _Corners, n: int) -> tuple[float, float]:
    def value(trace: Trace) -> float:
        return trace.results[n].known.value

    return value(corners.least(value)), value(corners.least(lambda trace: -value(trace)))


def _worst(corners: _Corners, n: int) -> DesignCheck:
    return corners.least(lambda trace: trace.checks[n].margin).checks[n]
