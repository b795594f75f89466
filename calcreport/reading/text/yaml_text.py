"""YAML or JSON into lists, mappings and text, with the line of every key.

Every scalar stays text, so that `no`, `010`, `1.10` and `1:30` mean what their field says.
"""

import json
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import yaml

from calcreport.engine.errors import CaseError, KeyPath, Problem
from calcreport.reading.text.parsed import Parsed, key_form, path_form
from calcreport.reading.text.source import decode

__all__ = [
    "DEEPEST_NESTING",
    "Parsed",
    "events_of",
    "is_json",
    "key_form",
    "parse_yaml",
    "with_plain_spaces",
]

DEEPEST_NESTING = 20
MOST_VALUES = 50_000  # with every alias expanded

_SPACES = re.compile("[\u00a0\u2007\u202f]")
_COMMENT = re.compile(r" +#.*")
_WHOLE_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]*)")
_NULLS = ("", "~", "null", "Null", "NULL")


def parse_yaml(content: bytes, file: str) -> Parsed:
    """Raises CaseError if the text cannot be read at all. Other problems are in the result."""
    try:
        text = with_plain_spaces(decode(content))
    except ValueError as error:
        raise CaseError([Problem((), str(error), file)]) from None
    builder = _Builder(text, file)
    try:
        return builder.build()
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        line = min(mark.line, text.count("\n")) if mark else 0
        row = text.split("\n")[line]
        advice = ""
        if row.lstrip(" ").startswith("\t"):
            advice = "; indent with spaces, not tabs"
        elif "mapping values" in str(error.problem):
            advice = "; check the indentation, and put quotes round text that holds ': '"
        elif "flow" in str(error.context) and re.search(r"(?m)[{\[].* #.*[}\]]\s*$", text):
            advice = "; put quotes round text that holds a #, which starts a comment"
        elif re.search(r"\{.*\w\[", row):
            advice = "; put quotes round text that holds [ or ]"
        elif "nesting" in str(error.problem):
            advice = f"; a case may nest at most {DEEPEST_NESTING} deep"
        message = f"this is not valid YAML: {error.problem}{advice}"
        raise CaseError([Problem((), message, file, line + 1)]) from None
    except yaml.YAMLError as error:
        raise CaseError([Problem((), f"this is not valid YAML: {error}", file)]) from None


def with_plain_spaces(text: str) -> str:
    return _SPACES.sub(" ", text)


def events_of(text: str) -> Iterator[Any]:
    """YAML's events, whose marks count the characters of the text."""
    if is_json(text):  # libyaml is quick, but refuses the surrogate pairs that JSON writes
        return iter(yaml.parse(text.replace("\t", " "), yaml.BaseLoader))
    return iter(yaml.parse(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader)))


def is_json(text: str) -> bool:
    try:
        return isinstance(json.loads(text), dict)
    except (ValueError, RecursionError):
        return False


def _are_hours_of_days(items: list[Any], split: list[tuple[Any, Any]]) -> bool:
    """Whether a list such as [0,0,0,3,15,…] is 24 whole numbers for each day, and not decimals.

    `split` holds the pairs of events that have only a comma between them.
    """
    are_whole = all(isinstance(each, str) and _WHOLE_NUMBER.fullmatch(each) for each in items)
    if len(items) % 24 or not are_whole:
        return False
    # A number has one decimal comma at most, so three items with no space are not one number.
    has_three_together = any(first[1] is second[0] for first, second in pairwise(split))
    could_be_per_unit = len(items) > 24 and set(items[::2]) <= {"0", "1"}  # as 0,5,0,7,1,0
    return has_three_together and not could_be_per_unit


class _Builder:
    def __init__(self, text: str, file: str) -> None:
        self.file, self.is_json = file, is_json(text)
        self.text, self.events = text, events_of(text)
        self.parsed = Parsed()
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.count = 0

    def build(self) -> Parsed:
        documents = 0
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                data = self._value(event, ())
                if data is not None:
                    self.parsed.data, documents = data, documents + 1
                if documents > 1:
                    raise self._fatal(event, "a file holds one case, but a second starts here")
        return self.parsed

    def _value(self, event: Any, path: KeyPath) -> Any:
        before = self.count
        self.count += 1
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self._fatal(event, f"the alias *{event.anchor} has no anchor before it")
            value, size = self.anchors[event.anchor]
            self.count += size
        elif len(path) > DEEPEST_NESTING:
            raise self._fatal(event, f"a case may nest at most {DEEPEST_NESTING} deep")
        elif isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in _NULLS else event.value
            if value and self.is_json:
                value = value.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
            end = event.end_mark
            if end and not event.style and (comment := _COMMENT.match(self.text, end.index)):
                self.parsed.comments[path] = event.value, comment[0]
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._sequence(event, path)
        else:
            value = self._mapping(event, path)
        if self.count > MOST_VALUES:
            raise self._fatal(event, f"a case may hold at most {MOST_VALUES} values, with aliases")
        if event.anchor and not isinstance(event, yaml.AliasEvent):
            self.anchors[event.anchor] = value, self.count - before
        return value

    def _sequence(self, start: Any, path: KeyPath) -> list[Any]:
        items: list[Any] = []
        events = []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            self._mark((*path, len(items)), event)
            items.append(self._value(event, (*path, len(items))))
            events.append(event)
        split = [pair for pair in pairwise(events) if self._splits_number(start, *pair)]
        # A long list with no spaces at all, as [302,247,227,232,235], holds whole numbers.
        plain_list = len(split) == len(items) - 1 > 3 and not any(i[0] == "0" for i in items)
        if split and not plain_list and not _are_hours_of_days(items, split):
            self._comma_problem(path, *split[0])
        return items

    def _mapping(self, start: Any, path: KeyPath) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        last: Any = None
        last_key = ""
        while not isinstance(key := next(self.events), yaml.MappingEndEvent):
            if not isinstance(key, yaml.ScalarEvent):
                raise self._fatal(key, "a key must be plain text; put quotes round {…} in a text")
            here, event = (*path, key.value), next(self.events)
            value = self._value(event, here)
            if self._splits_number(start, last, key):
                self._comma_problem((*path, last_key), last, key)
                mapping[last_key] = f"{last.value}.{key.value}"  # avoids a second message
            elif key.value == "<<":
                for other in value if isinstance(value, list) else [value]:
                    if not isinstance(other, dict):
                        raise self._fatal(key, "<< can merge only a group of keys")
                    merged = other | merged
            elif key.value in mapping:
                self._problem(here, key, "this key is given twice")
            else:
                self._mark(here, key)
                mapping[key.value] = value
            last, last_key = event, key.value
        return merged | mapping

    def _splits_number(self, start: Any, left: Any, right: Any) -> bool:
        """Whether YAML has cut one number in two at its comma."""
        return bool(
            start.flow_style
            and not self.is_json
            and all(isinstance(e, yaml.ScalarEvent) and not e.style for e in (left, right))
            and right.start_mark.index == left.end_mark.index + 1
            and re.search(r"(?<![\d.])\d+$", left.value)
            and re.match(r"\d+(?![\d.])|\d{3}\.", right.value)
        )

    def _comma_problem(self, path: KeyPath, left: Any, right: Any) -> None:
        whole = f"{left.value},{right.value}"
        self._problem(
            path,
            left,
            f'YAML splits {whole} at its comma inside […] or {{…}}. Quote it as "{whole}" or '
            "write a decimal point; if two values are meant, put a space after the comma",
        )

    def _mark(self, path: KeyPath, event: Any) -> None:
        self.parsed.lines[path_form(path)] = event.start_mark.line + 1

    def _problem(self, path: KeyPath, event: Any, message: str) -> None:
        self.parsed.problems.append(Problem(path, message, self.file, event.start_mark.line + 1))

    def _fatal(self, event: Any, message: str) -> CaseError:
        return CaseError([Problem((), message, self.file, event.start_mark.line + 1)])
