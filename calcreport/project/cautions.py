"""What the first page of a project must say about its parts, each sentence once."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from calcreport.case.dependence import left_behind
from calcreport.engine.errors import KeyPath, key_text
from calcreport.engine.prose import listed
from calcreport.engine.trace.statements import Statement
from calcreport.project.cases import LoadedPart
from calcreport.project.working import PartOutcome, WorkedPart
from calcreport.reading.key_words import key_in_words
from calcreport.reading.text.overrides import overrides_in, value_at

_MOST_NAMED = 6
_FIGURE = re.compile(r"\d[\d.]*")


def warnings_of(worked: WorkedPart) -> Iterator[Statement]:
    """With the part as their subject, and the scenarios too of one that is not given in all."""
    scenarios: dict[Statement, dict[str, None]] = {}
    for outcome in worked.outcomes:
        for each in (*outcome.trace.warnings.made, *_held(outcome)):
            scenarios.setdefault(each, {})[outcome.scenario] = None
    repeats = _take_out_repeats(scenarios, worked.governing.scenario)
    for each, names in scenarios.items():
        only = list(names) if len(names) < len(worked.outcomes) else []
        if others := repeats.get(each):
            sentence = f"The same applies, with other figures, in {listed(others)}."
            each = each._replace(text=f"{each.text} {sentence}")
        within = ", ".join(filter(None, (each.subject, *only)))
        yield each._replace(subject=worked.part.name + (f" ({within})" if within else ""))
    yield from _of_a_choice(worked)


def conclusions_of(worked: Sequence[WorkedPart]) -> Iterator[Statement]:
    """The parts' qualifications in brief, merged by their kind. The chapters have them in full."""
    whose: dict[tuple[str, str], dict[str, None]] = {}
    for each in worked:
        for statement in (s for outcome in each.outcomes for s in outcome.trace.qualifications):
            brief = statement.brief or statement.text
            whose.setdefault((statement.kind, brief), {})[each.part.name] = None
    for (kind, brief), parts in whose.items():
        names = list(parts)
        if len(names) > _MOST_NAMED:
            names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} more parts"]
        yield from (Statement(brief, name, brief=brief, kind=kind) for name in names)


def about_common(parts: Sequence[LoadedPart], common: dict[str, Any]) -> Iterator[Statement]:
    """What a part goes without, and the common values that cannot suit all who take them."""
    takers: dict[KeyPath, list[LoadedPart]] = {}
    for part in parts:
        yield from (each._replace(subject=part.name) for each in part.keys.sharing.cautions)
        for path in part.base.givens if part.base else ():
            if part.keys.common_key(path) == path:
                takers.setdefault(path, []).append(part)
    keys = dict.fromkeys(k.path for part in parts for k in overrides_in(part.keys.typed.data))
    for key in keys:
        for path in left_behind(takers, key):
            values = [value_at(part.keys.opened.data, key) for part in takers[path]]
            values += filter(None, [value_at(common, key)] if key[0] != "cable" else [])
            if any(value != values[0] for value in values):
                yield from (_not_following(part, path, key[:2]) for part in takers[path])


def _take_out_repeats(
    scenarios: dict[Statement, dict[str, None]], governing: str
) -> dict[Statement, list[str]]:
    """Remove the warnings that differ from one of the governing scenario only in their figures.

    Returns the scenarios that had them, by the warning that is kept.
    """

    def form(warning: Statement) -> Statement:
        text, advice = (_FIGURE.sub("", each) for each in (warning.text, warning.advice))
        return warning._replace(text=text, advice=advice)

    kept = {form(each): each for each, names in scenarios.items() if governing in names}
    repeats: dict[Statement, list[str]] = {}
    for each, names in list(scenarios.items()):
        if governing not in names and (like := kept.get(form(each))):
            others = repeats.setdefault(like, [])
            others += [name for name in scenarios.pop(each) if name not in others]
    return repeats


def _of_a_choice(worked: WorkedPart) -> Iterator[Statement]:
    """Each scenario chooses from a list for itself, and the safest choice may not suit another."""
    tried = {o.scenario: o.trace.studies.get("solve", {}).get("among", ()) for o in worked.outcomes}
    for n, value in enumerate(tried[worked.governing.scenario]):
        for passed, outcome in ((False, "does not pass"), (None, "has no result")):
            names = [name for name, values in tried.items() if values[n]["passed"] is passed]
            if value["chosen"] and names:
                yield Statement(
                    f"The value chosen, {value['typed']}, {outcome} in {listed(names, 'or')}.",
                    worked.part.name,
                    "For one value that suits every scenario, give solve at the project's top level.",
                    kind="choice-fails-in-scenario",
                )


def _held(outcome: PartOutcome) -> Iterator[Statement]:
    """The given values that should follow what a scenario sets."""
    part, changed = outcome.part, list(outcome.part.changes[outcome.scenario])
    for key in changed:
        if part.changes[outcome.scenario][key].value == part.keys.value_at(key):
            continue
        for path in outcome.as_worked.left_behind([key]):
            if path not in changed and path not in outcome.trace.unused:
                yield _not_following(part, path, key)._replace(subject="")


def _not_following(part: LoadedPart, path: KeyPath, cause: KeyPath) -> Statement:
    case = next(each.case for each in part.every_case.values() if path in each.givens)
    return Statement(
        f"One value is given for “{key_in_words(case, path)}”, though what it depends on varies.",
        part.name,
        f"Give {key_text(path)} wherever {key_text(cause)} differs, or let it be derived.",
        kind="given-value-stays",
    )
