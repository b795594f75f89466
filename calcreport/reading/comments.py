"""Text that a YAML comment may have cut short, as in `title: Feeder #2`."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from calcreport.engine.errors import KeyPath, key_text
from calcreport.engine.prose import literal
from calcreport.engine.trace.entries import Given
from calcreport.reading.key_names import parts_of
from calcreport.reading.keys import Keys, field_named
from calcreport.reading.text.overrides import value_at
from calcreport.reading.text.parsed import key_form
from calcreport.reading.values.fields import Words

# An intended comment has a space after its # or is set well apart, and seldom starts with a number.
_AFTER_TEXT = re.compile(r" #[^\s#]| +#\w*-?\d| # \d+\b(?![.,]\d)")
_AFTER_EMPTY_VALUE = re.compile(r" +#(?:\w*-?\d|[0-9a-fA-F]{6}\b)")


def cut_texts(case: Keys, comments: Mapping[KeyPath, tuple[str, str]]) -> Iterator[str]:
    """Yields a warning for each such text. `comments` maps a key to (value, rest of the line)."""
    for path, (text, rest) in comments.items():
        if (_AFTER_TEXT if text else _AFTER_EMPTY_VALUE).match(rest) and _holds_prose(case, path):
            yield (
                f"{key_text(path)}: YAML takes '{literal(rest.strip())[:60]}' for a comment, so it is "
                "left out. If it is part of the text, put quotes round the whole."
            )


def _holds_prose(holder: Any, path: KeyPath) -> bool:
    is_prose = False
    for key in path:
        if isinstance(holder, Keys) and (name := field_named(type(holder), str(key))):
            field = type(holder).model_fields[name]
            parts = (*field.metadata, *parts_of(field.annotation))
            is_prose = name != "method" and any(isinstance(p, Words) and p.is_prose for p in parts)
            holder = getattr(holder, name)
        elif isinstance(holder, Given):
            return key_form(key) == "source"
        elif isinstance(holder, dict | list):
            holder = value_at(holder, (key,))
        else:
            return False
    return is_prose
