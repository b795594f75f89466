"""Warnings where a scenario does less, or more, than its author may expect."""

from collections import Counter
from collections.abc import Iterator, Sequence

from calcreport.case.changes import removals
from calcreport.case.exclusions import EXCLUDES
from calcreport.engine.errors import CalcReportError, KeyPath, key_text
from calcreport.engine.prose import listed
from calcreport.engine.trace.entries import DesignCheck
from calcreport.engine.trace.statements import Statement
from calcreport.project.cases import LoadedPart
from calcreport.project.parts import AssembledPart
from calcreport.project.scenarios import Scenario, below_its_group, group_of, paths_in
from calcreport.project.tables import typed_at, typed_in
from calcreport.project.working import PartOutcome, WorkedPart
from calcreport.reading.key_names import overlap
from calcreport.reading.key_words import key_in_words
from calcreport.reading.text.overrides import read_path
from calcreport.reading.text.parsed import key_form


def about_scenarios(
    worked: Sequence[WorkedPart], scenarios: Sequence[Scenario]
) -> Iterator[Statement]:
    for each in worked:
        yield from _keys_passed_over(each.part, scenarios)
        yield from _own_values_never_used(each)
        for outcome in each.outcomes:
            yield from _checks_removed(outcome)


def _keys_passed_over(part: LoadedPart, scenarios: Sequence[Scenario]) -> Iterator[Statement]:
    """A key for every part is not set where it is left to its default."""
    missed: dict[KeyPath, list[str]] = {}
    for scenario in scenarios:
        changed = list(part.changes[scenario.name])
        settled = [*changed, *removals(part.keys.opened.data, changed), *part.keys.solved]
        for key in scenario.keys:
            if key.value is None or group_of(key.path) == "common" or key.precedence > 1:
                continue
            for path in paths_in(part.keys, below_its_group(key.path)):
                if not overlap([path], settled) and _could_have(part.keys, path):
                    missed.setdefault(path, []).append(scenario.name)
    for path, names in missed.items():
        yield Statement(
            f"“{key_in_words(part.as_given.case, path)}” is set in {listed(names)} for other parts or "
            "circuits, but not here, where it has no value to replace.",
            part.name,
            f"Set parts[{part.keys.index + 1}].{key_text(path)} too or, to confirm that it does not "
            "apply, leave it blank in the part.",
            kind="scenario-misses-part",
        )


def _could_have(part: AssembledPart, path: KeyPath) -> bool:
    """Whether a part has the group that a key belongs in, and nothing says that it goes without."""
    in_circuit = path[2:] if path[0] == "circuits" else path
    media = (each for each in ("air", "tunnel") if part.value_at((each,)) is not None)
    excluded = [read_path(key) for each in media for key in EXCLUDES[each]]
    if overlap([in_circuit], excluded) or part.sharing.is_blank(path):
        return False
    return part.value_at(path[:-1]) is not None


def _own_values_never_used(worked: WorkedPart) -> Iterator[Statement]:
    """A value that lies between those of two scenarios is covered by them, so needs no warning."""
    part, outcomes = worked.part, worked.outcomes
    for path in part.changes[outcomes[0].scenario]:
        is_own = part.keys.value_at(path) is not None and not part.keys.common_key(path)
        if not (is_own and all(path in changes for changes in part.changes.values())):
            continue
        own, used = typed_in(part.as_given, path), [typed_at(each, path) for each in outcomes]
        if key_form(own) in map(key_form, used) or _lies_between(part, path):
            continue
        values = [
            f"{value if part.changes[each.scenario][path].value else 'no value'} in {each.scenario}"
            for value, each in zip(used, outcomes, strict=True)
        ]
        yield Statement(
            f"Its own value of “{key_in_words(part.as_given.case, path)}”, {own}, is never used. It is "
            f"worked with {listed(values)}.",
            part.name,
            f"To use it, set parts[{part.keys.index + 1}].{key_text(path)} in the scenarios, or "
            "name the key as common.… so that it changes only the common value.",
            kind="own-value-never-used",
        )


def _lies_between(part: LoadedPart, path: KeyPath) -> bool:
    own = part.as_given.givens_at([path])
    used = [given for case in part.cases.values() for given in case.givens_at([path])]
    if len(own) != 1:
        return False
    values = [given.value for given in used if given.unit == own[0].unit]
    return bool(values) and min(values) <= own[0].value <= max(values)


def _checks_removed(outcome: PartOutcome) -> Iterator[Statement]:
    """Found by working the scenario again, with the values that it leaves blank."""
    part = outcome.part
    blanks = [
        path
        for path, key in part.changes[outcome.scenario].items()
        if key.value is None and part.keys.value_at(path) is not None
    ]
    if not blanks:
        return
    try:
        restored = outcome.as_worked.changed((path, part.keys.value_at(path)) for path in blanks)
        checks, can_judge = restored.tried().checks, True
    except CalcReportError:  # the scenario's other values cannot stand beside those
        checks, can_judge = _checks_as_given(part), False
    made = Counter(check.name for check in outcome.trace.checks)
    descriptions = {check.description for check in outcome.trace.checks}
    keys = listed([f"“{key_in_words(part.as_given.case, path)}”" for path in blanks])
    for check in checks:
        is_lost = sum(each.name == check.name for each in checks) > made[check.name]
        if is_lost and check.description not in descriptions:
            verdict = " With the value, that check fails." if can_judge and not check.passed else ""
            yield Statement(
                f"The scenario leaves {keys} blank, so the check “{check.description}” is not "
                f"made.{verdict}",
                f"{part.name} ({outcome.scenario})",
                kind="check-removed",
            )


def _checks_as_given(part: LoadedPart) -> list[DesignCheck]:
    try:
        return part.as_given.tried().checks
    except CalcReportError:  # a part that has no result without its scenarios has no checks to lose
        return []
