"""Leaves out of a note what it has already shown, such as for another circuit with the same cable."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from calcreport.engine.trace.entries import Branch, Entry, Remark, Section, Step, flattened
from calcreport.engine.trace.scopes import Known


class Repeats:
    """Records in `first` the entry that is shown in place of each omitted one, by its `id`."""

    def __init__(self, first: dict[int, object]) -> None:
        self.first = first
        self._seen: dict[Hashable, Entry] = {}
        self._shown_for: dict[Hashable, str] = {}  # the subject, by topic

    def without(self, entries: Sequence[Entry], topic: Hashable = None) -> list[Entry]:
        kept: list[Entry] = []
        for entry in entries:
            if isinstance(entry, Section):
                kept += self._section(entry, is_outermost=topic is None)
                continue
            key = (topic, _printed_key(entry)) if topic else _identity_key(entry)
            if (first := self._seen.setdefault(key, entry)) is entry:
                kept.append(entry)
            else:
                self.first[id(entry)] = first
        return kept

    def _section(self, section: Section, *, is_outermost: bool) -> list[Section]:
        entries = self.without(section.entries, section.topic)
        subject = self._shown_for.setdefault(section.topic, section.scope.subject)
        is_shortened = len(flattened(entries)) < len(flattened(section.entries))
        if entries and is_outermost and is_shortened and subject != section.scope.subject:
            entries.insert(
                0, Remark(f"This is worked for {subject}. Only what differs is shown here.")
            )
        return [replace(section, entries=entries)] if entries else []


def _identity_key(entry: Entry) -> Hashable:
    """A key that is equal for two steps of one built-in formula with the same operand objects."""
    if isinstance(entry, Step) and entry.equation.trusted and entry.operands:
        return entry.printed(), entry.equation.source, *entry.operands.values()
    return id(entry)


def _printed_key(entry: Entry) -> Hashable:
    """A key that is equal for entries that would print the same."""
    if isinstance(entry, Step | Branch):
        formula = entry.equation if isinstance(entry, Step) else entry.condition
        shown: Hashable = formula.source, tuple(each.value for each in entry.operands.values())
    else:
        shown = entry.value if isinstance(entry, Known) else repr(getattr(entry, "rows", entry))
    return (entry.printed(entry.scope.owner), shown) if isinstance(entry, Known) else shown
