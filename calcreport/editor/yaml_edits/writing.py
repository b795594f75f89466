"""New values as YAML, quoted only where they must be."""

import json
import re
import textwrap
from dataclasses import dataclass
from typing import Any

_WIDTH = 100
_NOT_PLAIN = re.compile(
    r"""^(?:[\s,\[\]{}#&*!|>'"%@`?:]|-(?![\w.])|\.\.\.|(?:~|null|Null|NULL|<<|)$)|:\s|\s#|[\s:]$"""
)
_NOT_PLAIN_IN_FLOW = re.compile(r"[,\[\]{}?:]")
_ESCAPED = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")


class OneToALine(list[str]):
    """A list of texts that is always written in block style, however short they are."""


@dataclass(frozen=True)
class Dialect:
    """A case in JSON stays JSON."""

    is_json: bool = False

    def scalar(self, text: str | None, *, in_flow: bool, quote: str = "") -> str:
        if text is None:
            return "null"
        if self.is_json or quote == '"' or _ESCAPED.search(text):
            quoted = json.dumps(text, ensure_ascii=False)
            return _ESCAPED.sub(lambda found: f"\\u{ord(found[0]):04x}", quoted)
        if quote == "'":
            return "'" + text.replace("'", "''") + "'"
        if _NOT_PLAIN.search(text) or (in_flow and _NOT_PLAIN_IN_FLOW.search(text)):
            return self.scalar(text, in_flow=in_flow, quote='"')
        return text

    def inline(self, value: Any, *, in_flow: bool = True) -> str:
        if isinstance(value, dict):
            return "{" + ", ".join(self.pair(*each) for each in value.items()) + "}"
        if isinstance(value, list):
            return "[" + ", ".join(map(self.inline, value)) + "]"
        return self.scalar(value, in_flow=in_flow)

    def pair(self, key: str, value: Any) -> str:
        return f"{self.inline(key)}: {self.inline(value)}"

    def lines(self, value: dict[str, Any] | list[Any]) -> list[str]:
        """A collection in block style."""
        if isinstance(value, list):
            return [line for item in value for line in self._item(item)]
        found = []
        for key, item in value.items():
            head = f"{self.inline(key, in_flow=False)}:"
            if takes_lines(item):
                found += [head, *(f"  {line}" for line in self.lines(item))]
            else:
                found.append(head if item is None else f"{head} {self.inline(item, in_flow=False)}")
        return found

    def _item(self, item: Any) -> list[str]:
        first, *rest = self.lines(item) if takes_lines(item) else [self.inline(item, in_flow=False)]
        return [f"- {first}", *(f"  {line}" for line in rest)]


def takes_lines(value: Any) -> bool:
    """Whether to write a value in block style. A list of scalars reads better on one line."""
    if isinstance(value, list):
        return isinstance(value, OneToALine) or any(isinstance(each, dict | list) for each in value)
    return isinstance(value, dict) and bool(value)


def folded(text: str, indent: int) -> list[str] | None:
    """The lines of a folded (`>-`) scalar, or None if folding would change the text."""
    paragraphs = text.split("\n")
    is_tidy = all(
        each == " ".join(each.split()) and not _ESCAPED.search(each) for each in paragraphs
    )
    if not (is_tidy and paragraphs[0] and paragraphs[-1]):
        return None
    width, found = max(_WIDTH - indent, 40), []
    for each in paragraphs:
        found += ["", *textwrap.wrap(each, width, break_long_words=False, break_on_hyphens=False)]
    return [line and " " * indent + line for line in found[1:]]
