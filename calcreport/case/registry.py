"""The methods that a case can name. Each is imported when it is first needed."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.metadata import entry_points
from typing import Any

from calcreport.engine.errors import CalcReportError, KeyPath, Problem
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.reading.common.case import Case
from calcreport.reading.text.parsed import Parsed
from calcreport.reading.text.source import Source

_BUILT_IN = {
    "tunnel": "methods.tunnel:METHOD",
    "crossing": "methods.crossing:METHOD",
    "mutual-crossing": "methods.crossing:MUTUAL",
    "cyclic": "methods.cyclic:METHOD",
    "steady-state": "methods.steady_state:METHOD",
    "emergency": "methods.emergency:METHOD",
    "load-history": "methods.load_history:METHOD",
    "withstand": "methods.withstand:METHOD",
    "electrical": "methods.electrical:METHOD",
    "custom": "methods.custom:METHOD",
    "project": "project:METHOD",
}
# To a plug-in, which could take these names in release 0.1.0.
_YIELDING = ("project", "load-history", "withstand", "electrical")

ENTRY_POINT = "calcreport.methods"


@dataclass(frozen=True)
class Method:
    """A kind of calculation: the keys of its case, and the function that works it."""

    title: str
    case: type[Case]
    calculate: Callable[[Worksheet, Any], None]
    starter: str = ""  # a case to start from, for a method that is not built in
    load: Callable[[Source, Parsed], Any] | None = None  # for a case that holds other cases
    # Adds the cautions that a note or a row has, but that each trial of a search does not need.
    review: Callable[[Worksheet, Any], None] | None = None
    # For a method that shares its keys with others: the keys of some data that only they read, with
    # their names, and the features of a case that only they cover.
    foreign_keys: Callable[[Any], Iterable[tuple[KeyPath, list[str]]]] = lambda _: ()
    uncovered: Callable[[Any], Iterable[Problem]] = lambda _: ()
    ratings: tuple[str, ...] = ("rating",)  # the results that are permissible currents
    rating_is_temporary: bool = False  # such a rating does not limit the continuous one of a route


def built_in_names() -> list[str]:
    return list(filter(is_built_in, _BUILT_IN))


def is_built_in(name: object) -> bool:
    if name in _YIELDING:
        return not _is_installed(name)
    return isinstance(name, str) and name in _BUILT_IN


def method_names() -> list[str]:
    return [
        *_BUILT_IN,
        *sorted({each.name for each in entry_points(group=ENTRY_POINT)} - {*_BUILT_IN}),
    ]


@cache
def load_method(name: str) -> Method:
    if not is_built_in(name):
        return _installed(name)
    module, attribute = _BUILT_IN[name].split(":")
    method: Method = getattr(import_module(f"calcreport.{module}"), attribute)
    return method


@cache
def _is_installed(name: str) -> bool:
    return bool(entry_points(group=ENTRY_POINT, name=name))


def _installed(name: str) -> Method:
    entry = entry_points(group=ENTRY_POINT)[name]
    try:
        method = entry.load()
    except Exception as error:  # another package's code may raise anything
        raise CalcReportError(
            f"the method {name} ({entry.value}) cannot be loaded: {error!r}"
        ) from error
    if not isinstance(method, Method):
        raise CalcReportError(
            f"the method {name} ({entry.value}) was not made by calcreport.method"
        )
    return method
