"""The state that all the scopes of a worksheet share: the trace, and the place reached in it."""

from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from calcreport.engine.trace.entries import Entry, Jump, Section, Trace
from calcreport.engine.trace.scopes import Scope


@dataclass
class Recorder:
    recording: bool
    forced: Mapping[Jump, bool]
    cross_check: bool = False  # whether costly second solutions are wanted
    trace: Trace = field(default_factory=Trace)
    used: set[int] = field(default_factory=set)  # the identities of the values taken from the case
    named: set[int] = field(default_factory=set)  # and of those that are listed, though not needed
    group: tuple[str, str] = ("", "")  # and row, of the next inputs
    topic: Hashable = None
    is_supporting: bool = False
    context: Scope | None = None  # of the section that is open

    def __post_init__(self) -> None:
        self.entries: list[Entry] = self.trace.entries

    @contextmanager
    def set_to(self, **state: Any) -> Iterator[None]:
        before = {name: getattr(self, name) for name in state}
        vars(self).update(state)
        try:
            yield
        finally:
            vars(self).update(before)

    @contextmanager
    def section(self, title: str, scope: Scope, holder: list[Entry]) -> Iterator[None]:
        """A section with nothing in it is left out."""
        holder.append(section := Section(title, scope, self.topic, [], self.is_supporting))
        try:
            with self.set_to(entries=section.entries, context=scope):
                yield
        finally:
            if not section.entries:
                holder.remove(section)

    def mark(self) -> list[tuple[list[Any], int]]:
        return [(items, len(items)) for items in self._said()]

    def withdraw_since(self, mark: list[tuple[list[Any], int]]) -> None:
        for items, length in mark:
            del items[length:]

    def _said(self) -> tuple[list[Any], ...]:
        trace = self.trace
        return (
            trace.warnings.made,
            trace.conclusions.made,
            trace.close_calls,
            trace.interpretations,
            trace.assumptions,
            trace.inputs,
            trace.assumed,
        )
