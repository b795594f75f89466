"""Consistency checks between related keys. A rule refuses a case; a comparison only warns."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeVar

from calcreport.engine.errors import KeyPath
from calcreport.reading.keys import Keys, marked_methods


class Doubt(NamedTuple):
    """The reason why the value of a key is probably a typing mistake."""

    key: str | KeyPath  # a dotted path, relative to the section that makes the comparison
    text: str  # sentences for the note, which follow the key's description
    advice: str = ""  # for the author


Doubts = Iterator[Doubt]

_Comparison = TypeVar("_Comparison", bound=Callable[..., Doubts])


def comparison(method: _Comparison) -> _Comparison:
    """Mark a method of a section as a comparison. It is called only when the whole case is valid."""
    method.is_comparison = True  # type: ignore[attr-defined]
    return method


def about_range(key: str | KeyPath, doubt: str) -> Doubt:
    """Splits the text of `Measure.doubt_about` into the statement and the question for the author."""
    fact, _, question = doubt.rpartition(". ")
    return Doubt(key, f"{fact or question}.", question)


def doubts_in(section: Keys, path: KeyPath = ()) -> Iterator[tuple[KeyPath, Doubt]]:
    """Yields the doubts of a section and its subsections, each with the full path of its key."""
    kind: Any = type(section)
    values = vars(section)
    for key in kind.model_fields:
        if (value := values[key]) is None:
            continue
        if isinstance(value, Keys):
            yield from doubts_in(value, (*path, key))
        elif type(value) is list and value and isinstance(value[0], Keys):
            for n, item in enumerate(value):
                yield from doubts_in(item, (*path, key, n))
    for compare in marked_methods(kind, "is_comparison"):
        for doubt in compare(section):
            below = doubt.key.split(".") if isinstance(doubt.key, str) else doubt.key
            yield (*path, *below), doubt
