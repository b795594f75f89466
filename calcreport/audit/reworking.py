"""Compares a note's record with the record that its case gives now."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from calcreport.audit import outcomes
from calcreport.audit.stored import StoredAdditions, StoredRecord, StoredResult
from calcreport.engine.errors import KeyPath, key_text

# Processors and libraries round differently, and a matrix or a search magnifies that.
REPRODUCIBLE_FIGURES = 6
_TOLERANCE = 10.0**-REPRODUCIBLE_FIGURES
_NEARLY_ZERO = 1e-12


class RecordComparison(NamedTuple):
    differences: list[str]  # beyond the tolerance
    is_rounded_otherwise: bool  # some values differ within it, as they do on another processor


def compare_records(old: dict[str, Any], new: dict[str, Any]) -> RecordComparison:
    """Compares every value and text, for a note that was written by this same build."""
    found = [
        difference
        for key in dict.fromkeys((*old, *new))
        if key != "record"
        for difference in _differences(old.get(key), new.get(key), (key,))
    ]
    return RecordComparison(
        [
            f"The record has {a!r:.80} at {_place(path, old)}, but the case gives {b!r:.80}."
            for path, a, b in found
            if not _is_within_tolerance(path, a, b)
        ],
        any(_is_close(a, b, _TOLERANCE, _NEARLY_ZERO) for _, a, b in found),
    )


def printed_differences(
    old: StoredRecord, new: StoredRecord, figures: int
) -> tuple[list[str], list[str]]:
    """Returns the results and verdicts that differ as printed, and those that no longer exist."""
    added = old.record.added or StoredAdditions(results=[], checks=0)
    differences, absent, results = [], [], _published(new)
    for name, result in _published(old).items():
        if name in added.results:
            continue
        if name not in results:
            absent.append(f"The result {name}, which this release does not give.")
        elif moved := outcomes.shift(result, results[name], figures, old.size_of(result.unit)):
            by = f", a change of {moved.by}" if moved.by else ""
            differences.append(f"{name} is {moved.old} in the note, and {moved.new} now{by}.")
    pairs = list(outcomes.paired(old.checks[: len(old.checks) - added.checks], new.checks))
    has_new_checks = any(before is None for before, _ in pairs)
    for before, after in pairs:
        if before and after and not outcomes.is_same_outcome(before, after):
            differences.append(
                f"“{after.description}” is {outcomes.state(before)} in the note, and "
                f"{outcomes.state(after)} now."
            )
        elif after and not before and not after.passed:
            differences.append(
                f"“{after.description}” is {outcomes.state(after)} now. No check in the note has "
                "that outcome."
            )
        elif before and not after and not before.passed and has_new_checks:
            differences.append(
                f"“{before.description}” is {outcomes.state(before)} in the note. No check has "
                "that outcome now."
            )
        elif before and not after:
            absent.append(f"“{before.description}”: no check has its wording or its outcome now.")
    return differences, absent


def _published(stored: StoredRecord) -> dict[str, StoredResult]:
    """The results, with their ranges, and those of a design chart and of each listed value."""
    found = stored.every_result
    for name, ends in stored.tolerances.results.items():
        found[f"{name}.low"] = StoredResult(value=ends.low, unit=ends.unit)
        found[f"{name}.high"] = StoredResult(value=ends.high, unit=ends.unit)
    for number, point in enumerate(stored.sweep, start=1):
        for heading, value in point.results.items():
            found[f"sweep[{number}].{heading}"] = StoredResult(value=value, unit="")
    for listed in stored.solve.among:
        found |= {f"{name} at {listed.typed}": each for name, each in listed.results.items()}
    return found


def _differences(old: Any, new: Any, path: KeyPath) -> Iterator[tuple[KeyPath, Any, Any]]:
    if isinstance(old, dict) and isinstance(new, dict):
        for key in dict.fromkeys((*old, *new)):
            yield from _differences(old.get(key), new.get(key), (*path, key))
    elif isinstance(old, list) and isinstance(new, list):
        if len(old) != len(new):
            yield path, f"{len(old)} items", f"{len(new)} items"
        for n, (a, b) in enumerate(zip(old, new, strict=False)):
            yield from _differences(a, b, (*path, n))
    elif old != new:
        yield path, old, new


def _is_within_tolerance(path: KeyPath, old: Any, new: Any) -> bool:
    if path[0] == "sensitivity":  # a derivative magnifies the rounding error again
        return _is_close(old, new, 1e-5, 1e-7)
    return _is_close(old, new, _TOLERANCE, 1e-300)


def _is_close(old: Any, new: Any, relative: float, absolute: float) -> bool:
    are_numbers = isinstance(old, float) and isinstance(new, float)
    return are_numbers and math.isclose(old, new, rel_tol=relative, abs_tol=absolute)


def _place(path: KeyPath, data: dict[str, Any]) -> str:
    if path[0] == "steps" and len(path) > 2 and isinstance(path[1], int):
        step = data["steps"][path[1]]
        return f"{key_text(path)} ({': '.join(filter(None, (step.get('part'), step['symbol'])))})"
    return key_text(path)
