"""A case worked again with some of its keys changed, to see how far its results move."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeVar

from calcreport.engine.amounts import measured
from calcreport.engine.trace import Result, Trace
from calcreport.engine.worksheet import Worksheet
from calcreport.installation.impedances import LETTERS
from calcreport.installation.phase_orders import SearchedOrder
from calcreport.reading.keys import Keys

_KeysT = TypeVar("_KeysT", bound=Keys)
PHASE_ORDERS = "phase_order"  # among the studies: each order that was searched for, by circuit


def with_keys(keys: _KeysT, **changes: Any) -> _KeysT:
    """A copy that is not validated again. It drops all that was worked out from the old keys."""
    values = {name: vars(keys)[name] for name in type(keys).model_fields}
    return type(keys).model_construct(keys.model_fields_set, **values | changes)


def with_orders(case: _KeysT, letters: Mapping[str, str]) -> _KeysT:
    """`letters` gives the order of some circuits, by their number from 1."""

    def ordered(keys: Any, number: int) -> Any:
        if not (order := letters.get(str(number))):
            return keys
        phases = SearchedOrder(LETTERS.index(letter) for letter in order.replace(" ", ""))
        return with_keys(keys, layout=with_keys(keys.layout, phase_order=phases))

    if circuits := getattr(case, "circuits", None):
        return with_keys(case, circuits=[ordered(c, n) for n, c in enumerate(circuits, start=1)])
    found: _KeysT = ordered(case, 1)
    return found


def reworked(calculate: Callable[[Worksheet, Any], object], case: Keys) -> Trace:
    """The results and checks alone. Wrappers that only add a caution to a method are skipped."""
    sheet = Worksheet(recording=False)
    inspect.unwrap(calculate)(sheet, case)
    return sheet.trace


def paired_answers(trace: Trace, other: Trace) -> Iterator[tuple[Result, Result]]:
    """The main results and any others of their kind, such as each circuit's rating, in both."""
    kinds = {each.known.symbol for each in other.results[: other.headlines]}
    others = {each.name: each for each in other.results}
    for result in trace.results:
        if result.known.symbol in kinds and result.name in others:
            yield result, others[result.name]


def shift(result: Result, other: Result) -> float:
    """The change to `other`, in per cent."""
    value = result.known.value
    return 100 * (other.known.value - value) / abs(value) if value else 0.0


def newly_failed(trace: Trace, other: Trace) -> list[str]:
    """The checks that pass in `trace`, but not in `other`."""
    passed = {check.name for check in trace.checks if check.passed}
    return [
        check.description for check in other.checks if check.name in passed and not check.passed
    ]


def shown(result: Result) -> str:
    return measured(result.known.value, result.known.symbol.unit, 4)
