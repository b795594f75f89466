"""The changes between two projects, as they affect each part. Parts are matched by name."""

from collections.abc import Iterator, Sequence
from typing import Any

from calcreport.audit.key_changes import ABSENT, KeyChange, as_read, key_changes
from calcreport.case.loading import LoadedCase
from calcreport.engine.errors import KeyPath, key_text
from calcreport.project.cases import LoadedPart, project_key
from calcreport.project.loading import LoadedProject

OF_PARTS = ("common", "parts", "scenarios")
_MOST_NAMED = 6

Row = tuple[str, str, str]


def part_changes(old: LoadedProject, new: LoadedProject) -> Iterator[Row]:
    parts = _paired([each.name for each in old.parts], [each.name for each in new.parts])
    scenarios = _paired([each.name for each in old.scenarios], [s.name for s in new.scenarios])
    yield from _list_changes("part", parts, [each.name for each in new.parts])
    yield from _list_changes("scenario", scenarios, [each.name for each in new.scenarios])
    olds, news = ({part.name: part for part in each.parts} for each in (old, new))
    affected: dict[tuple[str, str, str, str], dict[str, None]] = {}
    for before, after in ((olds[a], news[b]) for a, b in parts.items() if b):
        for key, change in _changes_in_part(before, after, scenarios, (old.left_out, new.left_out)):
            affected.setdefault((key, *change[1:]), {})[after.name] = None
    for (key, aspect, was, now), names in affected.items():
        whose = ", ".join(names) if len(names) <= _MOST_NAMED else f"{len(names)} parts"
        yield f"{key}{aspect} ({whose})", was, now


def _paired(old: Sequence[str], new: Sequence[str]) -> dict[str, str]:
    """Maps each old name to its new one, or to "". A new name in the same position is a rename."""
    renamed = {a: b for a, b in zip(old, new, strict=False) if a not in new and b not in old}
    return {name: name if name in new else renamed.get(name, "") for name in old}


def _list_changes(kind: str, pairs: dict[str, str], new: Sequence[str]) -> Iterator[Row]:
    yield from ((kind, a, b or ABSENT) for a, b in pairs.items() if a != b)
    yield from ((kind, ABSENT, name) for name in new if name not in pairs.values())
    before = [name for name in pairs.values() if name]
    after = [name for name in new if name in before]
    if before != after:
        yield f"order of the {kind}s", ", ".join(before), ", ".join(after)


def _changes_in_part(
    old: LoadedPart,
    new: LoadedPart,
    scenarios: dict[str, str],
    left_out: tuple[Sequence[KeyPath], Sequence[KeyPath]],
) -> Iterator[tuple[str, KeyChange]]:
    """Yields each change with its key in the project. A change to all scenarios is given once."""
    olds, news, seen = old.every_case, new.every_case, set[KeyChange]()
    pairs = [("", ""), *((a, b) for a, b in scenarios.items() if b)]
    pairs += (("", name) for name in news if name and name not in scenarios.values())
    for before, after in ((olds[a], news[b]) for a, b in pairs):
        changes = list(key_changes(_given(before, left_out[0]), _given(after, left_out[1])))
        yield from ((_key(each, before, after), each) for each in changes if each not in seen)
        seen = seen if after is not new.base else set(changes)


def _given(case: LoadedCase, left_out: Sequence[KeyPath]) -> dict[KeyPath, Any]:
    """A part's keys, except those that the project's `solve` fills in."""
    return {p: value for p, value in as_read(case).items() if project_key(case, p) not in left_out}


def _key(change: KeyChange, before: LoadedCase, after: LoadedCase) -> str:
    old, new = project_key(before, change.path), project_key(after, change.path)
    is_withdrawn = old[0] == "scenarios" != new[0]
    return key_text(old if is_withdrawn else new)
