"""Compares the results and checks of two records, regardless of their steps, wording and order."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from calcreport.audit.stored import StoredCheck, StoredResult
from calcreport.engine.digits import ALL_FIGURES, FIGURES, last_place, numeral
from calcreport.engine.errors import UnitError
from calcreport.engine.units.unit import unit

_NOISE = 1e-9
_UTILISATION_PRINTED_TO = 0.001


@dataclass(frozen=True)
class Shift:
    """A result's two values, with the figures that tell them apart, and their difference."""

    old: str
    new: str
    by: str = ""


def shift(old: StoredResult, new: StoredResult, figures: int | None, size: float) -> Shift | None:
    """Returns None if the results agree to `figures`, or to rounding error if that is None.

    With `figures`, values that are negligible beside `size` also agree: a solver never finds exactly 0.
    """
    a, b = _in_unit_of(old, new), new.value
    if a is None:
        return Shift(shown(old), shown(new))
    if math.isclose(a, b, rel_tol=_NOISE) or (figures and _print_alike(a, b, figures)):
        return None
    if figures and max(abs(a), abs(b)) < _NOISE * size:
        return None
    needed = next(
        n for n in range(figures or FIGURES, ALL_FIGURES + 1) if numeral(a, n) != numeral(b, n)
    )
    is_temperature = new.unit == "°C"
    sign = "+" if b > a else ""
    by = f"{sign}{numeral(b - a, 3)} {'K' if is_temperature else new.unit}".strip()
    if a and not is_temperature:
        by += f" ({100 * (b - a) / abs(a):+.3g} %)"
    return Shift(shown(old, needed), shown(new, needed), by)


def shown(result: StoredResult, figures: int = FIGURES) -> str:
    return f"{numeral(result.value, figures)} {result.unit}".strip()


def state(check: StoredCheck) -> str:
    used = "" if check.utilisation is None else f", {100 * check.utilisation:.1f} %"
    return ("PASS" if check.passed else "FAIL") + used


def is_same_outcome(old: StoredCheck, new: StoredCheck) -> bool:
    """Whether two checks have the same verdict, and the same utilisation as printed."""
    if old.utilisation is None or new.utilisation is None:
        return (old.passed, old.utilisation) == (new.passed, new.utilisation)
    is_near = abs(old.utilisation - new.utilisation) <= _UTILISATION_PRINTED_TO / 2
    return state(old) == state(new) or (is_near and old.passed == new.passed)


def paired(
    old: Sequence[StoredCheck], new: Sequence[StoredCheck]
) -> Iterator[tuple[StoredCheck | None, StoredCheck | None]]:
    """Each check with its counterpart, if it has one: by its wording, or else by its outcome."""
    tests: tuple[Callable[[StoredCheck, StoredCheck], bool], ...] = (
        lambda a, b: a.description == b.description and is_same_outcome(a, b),
        lambda a, b: a.description == b.description,
        is_same_outcome,
    )
    partners, free = dict[int, StoredCheck](), list(new)
    for is_match in tests:
        for n, check in enumerate(old):
            found = next((each for each in free if is_match(check, each)), None)
            if found and n not in partners:
                partners[n] = found
                free.remove(found)
    yield from ((check, partners.get(n)) for n, check in enumerate(old))
    yield from ((None, check) for check in free)


def _print_alike(a: float, b: float, figures: int) -> bool:
    """Close values on either side of a rounding point are alike too."""
    half = last_place(max(abs(a), abs(b)), figures) / 2
    return numeral(a, figures) == numeral(b, figures) or abs(a - b) <= half


def _in_unit_of(result: StoredResult, other: StoredResult) -> float | None:
    if result.unit == other.unit:
        return result.value
    try:
        own, wanted = unit(result.unit), unit(other.unit)
    except UnitError:
        return None
    if own.dimension != wanted.dimension or own.is_temperature or wanted.is_temperature:
        return None
    return wanted.from_si(result.value * float(own.scale))
