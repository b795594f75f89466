"""What one method does with the features and the keys that belong to another.

A feature that it does not cover is refused, with the methods that do cover it. A key of another
method's question cannot change the answer, so it is set aside, and the note lists it.
"""

from collections.abc import Iterator
from typing import Any

from calcreport.case.features import FEATURES, Feature
from calcreport.case.keys import InstallationKeys
from calcreport.case.registry import built_in_names, load_method
from calcreport.engine.errors import KeyPath, Problem
from calcreport.engine.prose import listed
from calcreport.reading.key_names import section_at
from calcreport.reading.keys import Keys, field_named, where_whole

_SHARED_GROUPS = ("options", "fault", "circuits")  # in which each method has keys of its own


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


def keys_of_other_methods(
    section: type[Keys], data: Any, path: KeyPath = ()
) -> Iterator[tuple[KeyPath, list[str]]]:
    """Each key of some data that only other methods know, with their names."""
    for key, value in data.items() if isinstance(data, dict) else ():
        name, here = field_named(section, key), (*path, key)
        if name is None:
            if owners := [method for method, case in cable_methods().items() if _has(case, here)]:
                yield here, owners
        elif name in _SHARED_GROUPS and not path and (inner := section_at(section, name)):
            if isinstance(value, list):
                for n, item in enumerate(value):
                    yield from keys_of_other_methods(inner, item, (*here, n))
            else:
                yield from keys_of_other_methods(inner, value, here)


def _has(section: type[Keys], path: KeyPath) -> bool:
    key, *below = (part for part in path if isinstance(part, str))
    if (name := field_named(section, key)) is None or not below:
        return name is not None
    inner = section_at(section, name)
    return inner is not None and _has(inner, tuple(below))
