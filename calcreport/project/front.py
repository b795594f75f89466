"""A project's own results, checks and first page, from those of its parts."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from calcreport.engine.formula.symbols import symbol
from calcreport.engine.prose import amount
from calcreport.engine.trace.entries import DesignCheck, Part, Result
from calcreport.engine.trace.scopes import Known
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.project import tables
from calcreport.project.cautions import conclusions_of, warnings_of
from calcreport.project.working import AMPERE, PartOutcome, WorkedPart, least_rated, limiting
from calcreport.report.formatting import summary
from calcreport.report.formatting.text import Style

_RATING = symbol("I_min", AMPERE, "Lowest permissible current")
_UTILISATION = symbol("U_max", "%", "Highest utilisation")


class Front:
    def __init__(self, sheet: Worksheet, worked: Sequence[WorkedPart], style: Style) -> None:
        self.sheet, self.trace, self.worked, self.style = sheet, sheet.trace, worked, style
        self.outcomes = [outcome for each in worked for outcome in each.outcomes]
        self.limit, self.lowest = limiting(worked), least_rated(self.outcomes)

    def write(self) -> None:
        trace = self.trace
        self._publish()
        trace.checks += self._checks()
        for each in self.worked:
            trace.parts.append(self._part(each))
            trace.warnings.made += warnings_of(each)
        if self.sheet.recording:
            self._name_the_limit()
            trace.overview += tables.overview(self.worked, self.limit, self.style)
            trace.charts += filter(None, [tables.along_the_route(self.worked)])
            self._state_method()
        self._state_tolerances()
        if self.sheet.recording:
            for each in self.worked:
                self._state_solution(each.governing)
        trace.conclusions.made += conclusions_of(self.worked)

    def _publish(self) -> None:
        """The rating, the utilisation, and the main result of each part. The first is the headline."""
        sheet, results = self.sheet, self.trace.results
        if self.lowest and (rating := self.lowest.rating):
            known = rating.known
            if known.symbol.unit.text != AMPERE.text:
                known = Known(_RATING, known.value)
            results.append(Result("rating", _RATING.description, known, also=rating.also))
        if used := [each for each in self.outcomes if each.utilisation is not None]:
            fullest = max(used, key=lambda each: each.utilisation or 0)
            sheet.state(_UTILISATION, fullest.utilisation or 0, f"That of {fullest.label}")
            sheet.result("utilisation", _UTILISATION, is_tabulated=bool(results))
        outcomes = [each.governing for each in self.worked]
        for outcome in outcomes if results else sorted(outcomes, key=lambda o: o is not self.limit):
            if main := outcome.main:
                described = f"{outcome.label}: {main.description}"
                results.append(Result(_named(outcome, main), described, main.known, bool(results)))
        self.trace.headlines = min(1, len(results))

    def _checks(self) -> Iterator[DesignCheck]:
        counts = Counter[str]()
        for outcome in self.outcomes:
            for check in outcome.trace.checks:
                name = " / ".join(filter(None, (outcome.part.name, outcome.scenario, check.name)))
                counts[name] += 1
                if counts[name] > 1:
                    name += f" / {counts[name]}"
                yield replace(check, name=name, description=f"{outcome.label}: {check.description}")

    def _part(self, worked: WorkedPart) -> Part:
        governing = worked.governing
        governing.trace.authored = governing.as_worked.case.authored
        return Part(
            worked.part.name,
            worked.part.keys.method,
            governing.as_worked.method.title,
            {each.scenario: each.trace for each in worked.outcomes},
            governing.scenario,
            list(tables.comparison(worked, self.style)) if self.sheet.recording else [],
        )

    def _name_the_limit(self) -> None:
        limit, conclude = self.limit, self.sheet.conclude
        if limit is None:
            conclude("No part has a rating or a utilisation, so none is named as limiting.")
        elif limit.failed and (limit.utilisation or 0) <= 1:
            conclude(f"The limiting case is {limit.label}, where a check fails.")
        elif used := tables.utilisation_text(limit):
            conclude(f"The limiting case is {limit.label}, with a utilisation of {used}.")
        else:
            conclude(f"The limiting case is {limit.label}, which has the lowest rating.")
        if self.lowest and self.lowest is not limit:
            # Where the limit is no rating, a reader still asks how fully the rating is used.
            used = "" if limit and limit.current else tables.utilisation_text(self.lowest)
            conclude(
                f"The lowest permissible current is that of {self.lowest.label}"
                + (f", with a utilisation of {used}." if used else ".")
            )

    def _state_solution(self, outcome: PartOutcome) -> None:
        if solution := outcome.solution:
            value = summary.answer(solution, outcome.trace, self.style).value
            self.sheet.conclude(
                f"{outcome.label} is worked at the value that is solved for. "
                f"{solution.description}: {value}."
            )

    def _state_tolerances(self) -> None:
        """Each part has worked its own. The project's range follows from theirs."""
        studies = {
            o: o.trace.studies["tolerances"] for o in self.outcomes if _ranges(o) is not None
        }
        if not studies:
            return
        results = {
            _named(outcome, main): ends
            for outcome in (each.governing for each in self.worked)
            if (main := outcome.main) and (ends := (_ranges(outcome) or {}).get(main.name))
        }
        ends = [_rating_range(each) for each in self.outcomes if each.rating]
        if ends and None not in ends:
            low, high = map(min, zip(*filter(None, ends), strict=True))
            results = {"rating": {"low": low, "high": high, "unit": AMPERE.text}} | results
            self.sheet.conclude(
                f"{_RATING.description}, within the inputs' tolerances: from "
                f"{amount(low, AMPERE.text)} to {amount(high, AMPERE.text)}."
            )
        checks = [
            check | {"description": f"{outcome.label}: {check['description']}"}
            for outcome, study in studies.items()
            for check in study["checks"]
        ]
        if checks and all(c["passed"] for c in checks) and not any(o.failed for o in self.outcomes):
            self.sheet.conclude("Every check still holds at the unfavourable end.")
        self.trace.studies["tolerances"] = {"results": results, "checks": checks}

    def _state_method(self) -> None:
        method, outcomes = self.trace.method, self.outcomes
        method.append(
            "Each part is worked on its own, by its own method. No heat passes from one part to "
            "another. If any check fails, the limiting case is one that fails. Otherwise it has the "
            "highest utilisation (the demand divided by the capacity) or, if there is no "
            "utilisation, the lowest rating."
        )
        if len(outcomes) > len(self.worked):
            method.append(
                "Every part is worked in every scenario. Its most onerous scenario is shown in full, "
                "and the others are tabulated."
            )
        if self.lowest and any(each.current and not each.rating for each in outcomes):
            method.append("The lowest permissible current leaves the emergency ratings aside.")
        if any(each.utilisation and not each.fullest_check for each in outcomes):
            method.append(
                "Where every circuit of a part has a given load, its utilisation is the reciprocal "
                "of the factor by which those loads may be multiplied."
            )
        self._list_scenarios()

    def _list_scenarios(self) -> None:
        for n, scenario in enumerate(each.scenario for each in self.worked[0].outcomes):
            parts: dict[tuple[str, str], dict[str, None]] = {}
            for each in self.worked:
                for path in each.part.changes[scenario]:
                    words = tables.input_in_words(each.outcomes, path)
                    entry = words, tables.typed_at(each.outcomes[n], path)
                    parts.setdefault(entry, {})[each.part.name] = None
            self.sheet.group(f"Scenario: {scenario}")
            counts = Counter(words for words, _ in parts)
            for (words, typed), names in parts.items():
                is_for_some = counts[words] > 1 or len(names) == 1 < len(self.worked)
                self.sheet.setting(f"{words} ({', '.join(names)})" if is_for_some else words, typed)


def _named(outcome: PartOutcome, result: Result) -> str:
    name = "rating" if result is outcome.current else result.name
    return f"parts[{outcome.part.keys.index + 1}].{name}"


def _ranges(outcome: PartOutcome) -> dict[str, Any] | None:
    ranges: dict[str, Any] | None = outcome.trace.studies.get("tolerances", {}).get("results")
    return ranges


def _rating_range(outcome: PartOutcome) -> tuple[float, float] | None:
    """In amperes. None where the rating has tolerances, but is no headline, so has no range."""
    rating, ranges = outcome.rating, _ranges(outcome)
    assert rating
    if ranges is None:
        return rating.known.value, rating.known.value
    scale, ends = float(rating.known.symbol.unit.scale), ranges.get(rating.name)
    return (ends["low"] * scale, ends["high"] * scale) if ends else None
