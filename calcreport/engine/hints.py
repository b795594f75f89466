"""Suggests the intended name when a typed name is unknown.

A similar name often means something else: `multi-point` is not `single-point`, and `dc_resistance`
is not the AC resistance. So only a typing error gets a suggestion. Otherwise the caller lists the
choices.
"""

import re
from collections.abc import Iterable

_SHORTEST_NAME = 3
_SHORTEST_LOOSE_WORD = 5  # shorter words are too often different words: sin and sign
_SHORTEST_TWICE_MISSPELT = 8  # from this length, a doubled letter may be wrong as well


def slip_for(typed: str, choices: Iterable[str]) -> str | None:
    """The choice of which `typed` is a misspelling, if there is exactly one.

    Letter case, separators and doubled letters may differ. Besides, one word may have one letter
    missing, added, wrong or swapped with the next. Digits must agree.
    """
    words = _words(typed[:100])
    if len("".join(words)) < _SHORTEST_NAME:
        return None
    close = {tuple(meant): each for each in choices if _is_slip(words, meant := _words(each))}
    return close.popitem()[1] if len(close) == 1 else None


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", name.casefold())


def _is_slip(typed: list[str], meant: list[str]) -> bool:
    if "".join(typed) == "".join(meant):
        return True
    if len(typed) != len(meant):
        return False
    differing = [(a, b) for a, b in zip(typed, meant, strict=True) if a != b]
    return len(differing) == 1 and _is_misspelt(*differing[0])


def _is_misspelt(typed: str, meant: str) -> bool:
    if len(meant) < _SHORTEST_NAME or not (typed + meant).isalpha():
        return False
    a, b = (re.sub(r"(.)\1", r"\1", word) for word in (typed, meant))
    if a == b:
        return True
    if len(meant) >= _SHORTEST_TWICE_MISSPELT and _is_one_edit(a, b, is_long=True):
        return True
    return _is_one_edit(typed, meant, is_long=len(meant) >= _SHORTEST_LOOSE_WORD)


def _is_one_edit(typed: str, meant: str, *, is_long: bool) -> bool:
    """A changed first or last letter is no typing error: height and weight, sigmax and sigmay."""
    shared = min(len(typed), len(meant))
    at = next((n for n in range(shared) if typed[n] != meant[n]), shared)
    a, b = typed[at:], meant[at:]
    if len(a) > 1 and a == b[1::-1] + b[2:]:
        return True  # two letters swapped
    if not at:
        return False
    if a == b[1:]:
        return is_long or bool(a)  # one missing
    return is_long and (a[1:] == b or (len(b) > 1 and a[1:] == b[1:]))  # one added, or wrong
