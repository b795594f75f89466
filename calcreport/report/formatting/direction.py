"""Finds a user's right-to-left text in a sentence, so that a writer can isolate it.

Otherwise the numbers and punctuation beside a Hebrew or Arabic name join it, and `NAME: 3 cables` is
shown as `3 :NAME cables`.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any, Literal

from calcreport.engine.errors import CalcReportError
from calcreport.engine.prose import literal
from calcreport.reading.text.source import Source, decode
from calcreport.reading.text.yaml_text import parse_yaml

Direction = Literal["", "ltr", "rtl"]  # of an isolated text; the note's own words have none
LEFT_TO_RIGHT_MARK = "\u200e"
ISOLATE, END_OF_ISOLATE = "\u2068", "\u2069"

_LETTER = (
    "[\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff]"
)
_IN_A_FILE = re.compile(rf"{_LETTER}|\\u(0[5-8]|f[b-e])", re.IGNORECASE)  # JSON may escape them
# The fallback for text that is not a whole line of the case: up to its last right-to-left letter.
_PHRASE = rf"{_LETTER}(?:[^A-Za-z\n]*{_LETTER})?\)?"
# An override or an embedding that a user leaves open would reverse the numbers that follow it.
_CONTROLS = re.compile("[\u202a-\u202e\u2066-\u2069]")


def right_to_left_texts(sources: Iterable[Source | None]) -> tuple[str, ...]:
    """Each line of a case, or of a case file that it names, that has right-to-left letters."""
    texts: set[str] = set()
    for source in filter(None, sources):
        named = (data for n, data in source.files.items() if n.endswith((".yaml", ".yml", ".json")))
        for content in (source.content, *named):
            with suppress(ValueError, CalcReportError):  # an attachment may hold anything
                if _IN_A_FILE.search(decode(content)):
                    texts.update(_lines_in(parse_yaml(content, source.name).data))
    found = (text for text in texts if re.search(_LETTER, text))
    return tuple(sorted(found, key=lambda text: (-len(text), text)))


def by_direction(text: str, typed: tuple[str, ...]) -> Iterator[tuple[str, Direction]]:
    """Splits a text into the note's own words and the right-to-left parts, with their directions."""
    if text.isascii():
        yield text, ""
        return
    for n, part in enumerate(_pattern(typed).split(_CONTROLS.sub("", text))):
        yield part, _direction_of(part) if n % 2 else ""


def isolated(text: str, typed: tuple[str, ...]) -> str:
    """Wraps right-to-left parts in Unicode isolates, for plain text such as a page header."""
    parts = by_direction(text, typed)
    return "".join(
        f"{ISOLATE}{part}{END_OF_ISOLATE}" if direction else part for part, direction in parts
    )


@lru_cache(maxsize=16)
def _pattern(typed: tuple[str, ...]) -> re.Pattern[str]:
    whole = (rf"{re.escape(text)}(?!{_LETTER})" for text in typed)
    return re.compile(f"({'|'.join((*whole, _PHRASE))})")


def _direction_of(text: str) -> Direction:
    """The direction of the first letter, as in HTML's `dir=auto`."""
    kinds = map(unicodedata.bidirectional, text)
    return "ltr" if next((k for k in kinds if k in ("L", "R", "AL")), "R") == "L" else "rtl"


def _lines_in(data: Any) -> Iterator[str]:
    if isinstance(data, str):
        yield from (line.strip() for line in _CONTROLS.sub("", literal(data)).splitlines())
    elif isinstance(data, dict | list):
        for item in (*data, *data.values()) if isinstance(data, dict) else data:
            yield from _lines_in(item)
