"""The position of each key and value in a YAML text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

import yaml

from calcreport.engine.errors import KeyPath
from calcreport.reading.text.yaml_text import events_of, with_plain_spaces

GAP = r"(?:\s|#.*)*+"  # what may stand between two tokens
_PROPERTIES = re.compile(rf"(?:{GAP}[&!][^\s,\[\]{{}}]*+)*+")
_COLON, _DASH, _NOTHING = (re.compile(GAP + sign) for sign in (":", "-", ""))


@dataclass
class Written:
    """A value. Its span leaves out its anchor and its tag, and is empty if it is left blank."""

    kind: Literal["scalar", "alias", "mapping", "sequence"]
    start: int
    end: int
    anchor: str = ""  # its own, or the one that an alias names
    style: str = ""  # of a scalar: a quote, | or >
    is_flow: bool = False
    members: list["Member"] = field(default_factory=list)

    @property
    def is_block(self) -> bool:
        return bool(self.members) and not self.is_flow

    def member(self, key: str | int) -> "Member | None":
        return next((each for each in self.members if each.key == key), None)

    def walk(self, path: KeyPath = ()) -> Iterator[tuple[KeyPath, "Written"]]:
        yield path, self
        for each in self.members:
            yield from each.value.walk((*path, each.key))


@dataclass
class Member:
    """A key with its value, or an item of a list."""

    key: str | int
    start: int  # of its key or its dash
    key_end: int
    opening: int  # after its colon or its dash, and after the anchor of its value
    value: Written

    @property
    def end(self) -> int:
        return self.value.end


def layout_of(text: str) -> Written:
    """The text must be valid for `parse_yaml`, and must hold a mapping or a list."""
    events = events_of(text := with_plain_spaces(text))
    first = next(each for each in events if isinstance(each, yaml.CollectionStartEvent))
    return _written(text, first, events)


def line_start(text: str, at: int) -> int:
    return text.rfind("\n", 0, at) + 1


def line_end(text: str, at: int) -> int:
    """The index of the next newline, or the length of the text."""
    found = text.find("\n", at)
    return len(text) if found < 0 else found


def column(text: str, at: int) -> int:
    return at - line_start(text, at)


def starts_its_line(text: str, at: int) -> bool:
    return not text[line_start(text, at) : at].strip()


def _written(text: str, event: Any, events: Iterator[Any]) -> Written:
    start, end, anchor = event.start_mark.index, event.end_mark.index, event.anchor or ""
    if isinstance(event, yaml.AliasEvent):
        return Written("alias", start, end, anchor)
    if anchor or event.tag:
        start = _past(_NOTHING, text, _past(_PROPERTIES, text, start))
    if isinstance(event, yaml.ScalarEvent):
        start = min(start, end)
        return Written(
            "scalar", start, start + len(text[start:end].rstrip()), anchor, event.style or ""
        )
    is_mapping = isinstance(event, yaml.MappingStartEvent)
    found = Written("mapping" if is_mapping else "sequence", start, start, anchor)
    found.is_flow = bool(event.flow_style)
    while not _ends_a_collection(event := next(events)):
        if is_mapping:
            key, begins, key_end = event.value, event.start_mark.index, event.end_mark.index
            opening, event = _past(_COLON, text, key_end), next(events)
        else:
            key = len(found.members)
            opening = event.start_mark.index if found.is_flow else _past(_DASH, text, found.end)
            begins = key_end = opening if found.is_flow else opening - 1
        value = _written(text, event, events)
        if getattr(event, "tag", None) or (value.anchor and value.kind != "alias"):
            opening = _past(_PROPERTIES, text, opening)
        if value.start == value.end:
            value.start = value.end = opening
        found.members.append(Member(key, begins, key_end, opening, value))
        found.end = value.end
    if found.is_flow and text[start] in "[{":  # [a: b] holds a mapping that has no braces
        found.end = event.end_mark.index
    return found


def _ends_a_collection(event: Any) -> bool:
    return isinstance(event, yaml.CollectionEndEvent)


def _past(pattern: re.Pattern[str], text: str, at: int) -> int:
    found = pattern.match(text, at)
    return found.end() if found else at
