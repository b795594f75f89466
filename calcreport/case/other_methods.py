"""What one method does with the features and the keys that belong to another.

A feature that it does not cover is refused, with the methods that do cover it. A key of another
method's question cannot change the answer, so it is set aside, and the note lists it.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from calcreport.case.features import FEATURES, Feature
from calcreport.case.keys import InstallationKeys
from calcreport.case.registry import built_in_names, load_method
from calcreport.engine.errors import KeyPath, Problem
from calcreport.engine.prose import listed
from calcreport.reading.key_names import section_at
from calcreport.reading.keys import Keys, field_named, where_whole
from calcreport.reading.text.parsed import key_form

_SHARED_GROUPS = ("options", "fault", "load", "circuits")  # each method has its own keys in these


def cable_methods() -> dict[str, type[InstallationKeys]]:
    """By name, the case of each built-in method that takes an installation."""
    cases = {name: load_method(name).case for name in sorted(built_in_names())}
    return {name: case for name, case in cases.items() if issubclass(case, InstallationKeys)}


def uncovered(case: InstallationKeys) -> Iterator[Problem]:
    refused: set[Feature] = set()
    for feature in FEATURES:
        if refused.intersection(feature.arises_from):
            continue
        with where_whole():
            why = case.why_not(feature) if feature in case.coverage.limits else ""
            if why or not case.coverage.accepts(feature):
                for path in case.places_of(feature):
                    refused.add(feature)
                    yield Problem(path, _refusal(feature, case.method, why))


def _refusal(feature: Feature, method: str, why: str) -> str:
    others = [
        name
        for name, case in cable_methods().items()
        if feature in case.coverage.uses and name != method
    ]
    sentences = (
        f"the method {method} does not cover {feature.words} {why}".rstrip(),
        f"That is covered by {listed(others)}" if others else "",
        feature.remedy,
    )
    return ". ".join(filter(None, sentences))


def foreign_keys(section: type[Keys]) -> dict[str, dict[str, type[Keys]]]:
    """The keys that a group lacks and other methods have there: by method, the group that has each."""
    cases = cable_methods()
    families: list[Mapping[str, type[Keys]]] = [cases]
    for group in _SHARED_GROUPS:
        having = {name: case for name, case in cases.items() if group in case.model_fields}
        families.append({n: inner for n, c in having.items() if (inner := section_at(c, group))})
    found: dict[str, dict[str, type[Keys]]] = {}
    for family in (each for each in families if section in each.values()):
        for method, other in family.items():
            for key in other.model_fields.keys() - section.model_fields.keys():
                found.setdefault(key, {})[method] = other
    return found


def keys_of_other_methods(
    section: type[Keys], data: Any, path: KeyPath = ()
) -> Iterator[tuple[KeyPath, list[str]]]:
    """Each key of some data that only other methods know, with their names."""
    for n, item in enumerate(data) if isinstance(data, list) else ():
        yield from keys_of_other_methods(section, item, (*path, n))
    for key, value in data.items() if isinstance(data, dict) else ():
        name = field_named(section, key)
        if name is None:
            if owners := foreign_keys(section).get(key_form(key)):
                yield (*path, key), list(owners)
        elif name in _SHARED_GROUPS and (inner := section_at(section, name)):
            yield from keys_of_other_methods(inner, value, (*path, key))
