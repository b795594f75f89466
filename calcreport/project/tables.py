"""The tables and the chart that set a project's parts and scenarios side by side."""

import math
import re
from collections.abc import Iterator, Sequence

from calcreport.case.loading import LoadedCase
from calcreport.engine.errors import KeyPath
from calcreport.engine.prose import amount, literal
from calcreport.engine.trace.entries import Remark, Result, Tabulation
from calcreport.engine.trace.figures import Bars, Mark
from calcreport.project.working import PartOutcome, WorkedPart
from calcreport.reading.key_words import key_in_words
from calcreport.reading.text.overrides import CABLE_FILE, value_at
from calcreport.report.formatting import summary
from calcreport.report.formatting.text import NO_BREAK, Style

_ACROSS_THE_OVERVIEW, _ACROSS_A_COMPARISON = 4, 6  # scenarios that fit on A4
_IN_ONE_LINE = 2  # scenarios, with a result beside its utilisation
_NOTHING, _FAILS = "–", f"✗{NO_BREAK}FAILS"


def overview(
    worked: Sequence[WorkedPart], limit: PartOutcome | None, style: Style
) -> Iterator[Tabulation]:
    """Parts against scenarios. Scenarios that do not fit across the page get another table."""

    def marks(outcome: PartOutcome) -> str:
        found = {_FAILS: outcome.failed, "limiting": outcome is limit}
        return ", ".join(mark for mark, applies in found.items() if applies)

    scenarios = [outcome.scenario for outcome in worked[0].outcomes]
    gap = " " if len(scenarios) <= _IN_ONE_LINE else "\n"

    shown = {o: _as_in(each.governing, o) for each in worked for o in each.outcomes}

    def cell(outcome: PartOutcome) -> str:
        used = utilisation_text(outcome)
        texts = (_value(shown[outcome], outcome, style), used and f"({used})", marks(outcome))
        return gap.join(filter(None, texts))

    starts = [[each.part.name, _described([shown[o] for o in each.outcomes])] for each in worked]
    if scenarios == [""]:
        rows = [
            [*start, _value(shown[o], o, style), utilisation_text(o) or _NOTHING, marks(o)]
            for start, o in zip(starts, (each.governing for each in worked), strict=True)
        ]
        headings = ["Part", "Result", "Value", "Utilisation", "Remark"]
        yield Tabulation("The result of each part", headings, rows)
        return
    is_used = any(o.utilisation is not None for each in worked for o in each.outcomes)
    headings = ["Part", "Result (utilisation)" if is_used else "Result"]
    for columns in _shared_out(len(scenarios), _ACROSS_THE_OVERVIEW):
        rows = [
            [*start, *map(cell, each.outcomes[columns])]
            for start, each in zip(starts, worked, strict=True)
        ]
        yield Tabulation(
            "The result of each part in each scenario", [*headings, *scenarios[columns]], rows
        )


def comparison(worked: WorkedPart, style: Style) -> Iterator[Tabulation | Remark]:
    """One part's changed inputs, results and utilisation, with a column for each scenario."""
    outcomes = worked.outcomes
    if len(outcomes) < 2:
        return
    changed = dict.fromkeys(path for each in worked.part.changes.values() for path in each)
    if not changed:
        yield Remark("This part is the same in every scenario.")
        return
    rows = [
        [input_in_words(outcomes, path), *(typed_at(each, path) for each in outcomes)]
        for path in changed
    ]
    for name in dict.fromkeys(result.name for each in outcomes for result in each.trace.results):
        results = [each.result(name) for each in outcomes]
        values = (_value(r, each, style) for r, each in zip(results, outcomes, strict=True))
        rows.append([_described(results), *values])
    if any(each.utilisation is not None for each in outcomes):
        rows.append(["Utilisation", *(utilisation_text(each) or _NOTHING for each in outcomes)])
    if any(each.trace.checks for each in outcomes):
        rows.append(["Checks", *map(_verdict, outcomes)])
    headings = [
        f"{o.scenario}\n(governs)" if o is worked.governing else o.scenario for o in outcomes
    ]
    for columns in _shared_out(len(outcomes), _ACROSS_A_COMPARISON):
        yield Tabulation(
            f"{worked.part.name} in each scenario",
            ["Quantity", *headings[columns]],
            [[title, *cells[columns]] for title, *cells in rows],
        )


def along_the_route(worked: Sequence[WorkedPart]) -> Bars | None:
    """Of the utilisations, unless more of the parts have a rating."""
    outcomes = [each.governing for each in worked]
    used = [(o.label, 100 * o.utilisation) for o in outcomes if o.utilisation is not None]
    rated = [(o.label, o.rating.known.value) for o in outcomes if o.rating]
    bars = max(used, rated, key=len)
    if len(bars) < 2:
        return None
    what, units = ("Utilisation", "%") if bars is used else ("Permissible current", "A")
    caption = f"{what} along the route"
    if len(bars) < len(outcomes):
        caption = f"{what} along the route, in the parts that have one"
    level = Mark("Limit", None, 100) if bars is used else None
    return Bars(caption, f"{what} ({amount('', units)})", bars, level)


def utilisation_text(outcome: PartOutcome) -> str:
    check = outcome.fullest_check
    if check and check.utilisation == outcome.utilisation:
        return summary.verdict(check, Style()).utilisation
    return "" if outcome.utilisation is None else amount(f"{100 * outcome.utilisation:.1f}", "%")


def input_in_words(outcomes: Sequence[PartOutcome], path: KeyPath) -> str:
    cases = (each.as_worked for each in outcomes if value_at(each.as_worked.opened.data, path))
    return key_in_words(next(cases, outcomes[0].as_worked).case, path)


def typed_at(outcome: PartOutcome, path: KeyPath) -> str:
    return typed_in(outcome.as_worked, path)


def typed_in(case: LoadedCase, path: KeyPath) -> str:
    value = value_at((case.parsed if path[-2:] == CABLE_FILE else case.opened).data, path)
    items = value if isinstance(value, list) else [value]
    texts = (value_at(item, ("value",)) for item in items)
    return "; ".join(_as_amount(literal(str(text))) for text in texts if text) or _NOTHING


def _as_in(governing: PartOutcome, outcome: PartOutcome) -> Result | None:
    """The result that decides a part's governing scenario, in another."""
    if outcome.current or outcome is governing or governing.deciding is None:
        return outcome.deciding
    return outcome.result(governing.deciding.name)


def _as_amount(typed: str) -> str:
    """So that it takes the note's decimal mark, and stays on one line."""
    found = re.fullmatch(r"(-?\d+(?:\.\d+)?)(?: (\S+))?", typed)
    return amount(found[1], found[2] or "") if found else typed


def _value(result: Result | None, outcome: PartOutcome, style: Style) -> str:
    return summary.answer(result, outcome.trace, style).value if result else _NOTHING


def _verdict(outcome: PartOutcome) -> str:
    return _FAILS if outcome.failed else "pass" if outcome.trace.checks else _NOTHING


def _described(results: Sequence[Result | None]) -> str:
    """In words that are true in every scenario, which "… for 6 h" may not be."""
    found = [each for each in results if each]
    if not found:
        return _NOTHING
    words = [each.description for each in found]
    if len(set(words)) == 1:
        return words[0]
    return found[0].known.symbol.description


def _shared_out(count: int, most: int) -> list[slice]:
    size = math.ceil(count / math.ceil(count / most))
    return [slice(start, start + size) for start in range(0, count, size)]
