"""The keys of `common` and of the scenarios that change no part, and so are surely mistakes."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from calcreport.engine.errors import KeyPath, Problem, key_text
from calcreport.engine.hints import slip_for
from calcreport.project.common import NEVER_MIXED
from calcreport.project.names import sections_of
from calcreport.project.parts import AssembledPart, PartReader
from calcreport.project.scenarios import Scenario, below_its_group, is_for_one_part
from calcreport.reading.common.case import Case
from calcreport.reading.key_names import NotAKey, items_named, overlap, section_at
from calcreport.reading.keys import Keys, field_named
from calcreport.reading.text.parsed import NAMED_ITEMS, path_form

_NO_PART = "no part uses this key: each gives its own, or has no use for it. Leave it out"
_NOBODY_HAS = (
    "no part has this key, so it would change nothing. Give it a value in common, or in the parts "
    "that it is for"
)


def unused_keys(reader: PartReader, scenarios: Sequence[Scenario]) -> Iterator[Problem]:
    """A part that cannot be read might have used any key."""
    parts = [part for part in reader.parts if part]
    is_whole = bool(parts) and len(parts) == len(reader.parts)
    taken = [key for part in parts for key in part.sharing.taken.values()]
    yield from _unused_common(reader.common, sections_of(parts), taken if is_whole else None)
    if is_whole and not any(part.opened.problems for part in parts):
        for key in (key for scenario in scenarios for key in scenario.keys):
            why = "" if key.targets else _why_unused(parts, key.path)
            if why and not (why == _NOBODY_HAS and key.value is None):  # which is blank already
                yield Problem(key.place, why)


def _unused_common(
    common: Mapping[str, Any], sections: list[type[Keys]], taken: Iterable[KeyPath] | None
) -> Iterator[Problem]:
    """`sections` are the parts' keys. With no `taken`, a part is unread and could need any key."""
    used = {path_form(path) for path in taken or ()}
    above = {path[:-1] for path in used}

    def judge(keys: Mapping[str, Any], known: list[type[Keys]], path: KeyPath) -> Iterator[Problem]:
        forms = [path_form((*path, key)) for key in keys]
        for n, (key, value) in enumerate(keys.items()):
            here = (*path, key)
            fields = [(each, name) for each in known if (name := field_named(each, key))]
            names = {name for each in known for name in each.model_fields}
            if forms[n] in forms[:n]:
                yield Problem(here, "this key is given twice")
            elif _is_blank(value) or forms[n] in used or forms[n] == ("method",):
                continue
            elif not path and field_named(Case, key):
                yield Problem(here, "parts cannot share this key. Give it at the top level")
            elif not fields and (meant := slip_for(key, names)):
                yield Problem(here, f"this key is not known. Did you mean {meant}?")
            elif isinstance(value, dict) and not path and (forms[n] in above or taken is None):
                inner = [found for each in fields if (found := section_at(*each))]
                is_open = forms[n][0] not in (*NAMED_ITEMS, *NEVER_MIXED)
                yield from judge(value, inner if is_open else [], here)
            elif taken is not None:
                yield Problem(here, _NO_PART if fields or not known else _not_of_any(here))

    return (Problem(("common", *p.path), p.message) for p in judge(common, sections, ()))


def _is_blank(value: Any) -> bool:
    """A row that gives every part its own values may leave a common group with only blanks."""
    return value is None or (isinstance(value, dict) and all(v is None for v in value.values()))


def _not_of_any(path: KeyPath) -> str:
    return f"no part uses this key: the method of none has {key_text(path)}"


def _why_unused(parts: Sequence[AssembledPart], path: KeyPath) -> str:
    """For a scenario's key that changes no part."""
    if is_for_one_part(path) and path[1:]:
        try:
            parts = [parts[n] for n in items_named(path[1], [p.name for p in parts], "parts", 1)]
        except NotAKey as error:
            return str(error)
    path, errors = below_its_group(path), list[NotAKey]()
    if not path or field_named(Case, str(path[0])):
        return "a scenario cannot set this key"
    for part in parts:
        try:
            found = part.names.paths_at(path)
        except NotAKey as error:
            errors.append(error)
        else:
            is_solved = overlap(found, part.solved)
            return f"the part '{part.name}' solves for this key" if is_solved else _NOBODY_HAS
    deepest = max(errors, key=lambda error: error.depth)
    return f"no part has this key: {deepest}" if deepest.depth else "no part has this key"
