"""Sentences that hold symbols and amounts, left for a writer to format.

Such a sentence is an ordinary string in which each symbol or amount is fenced by Unicode's
annotation characters. The reader removes those characters from a user's text, so that nothing a
user types is ever taken for markup.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from calcreport.engine.digits import FIGURES, numeral

_OPEN, _DIVIDE, _CLOSE = "\ufff9", "\ufffa", "\ufffb"
_MARK = re.compile(f"{_OPEN}([^{_CLOSE}]*){_CLOSE}")
_GUARD_FIGURES = 2  # few, so that sentences which print alike usually compare equal
_ALWAYS_AS_WRITTEN = ("", "A", "%", "K", "°C")  # the last two could be a temperature or a rise
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufff9-\ufffb\ufffe\uffff]"
)


@dataclass(frozen=True)
class Mention:
    """A symbol in a sentence, by its printed form."""

    form: str


@dataclass(frozen=True)
class Convertible:
    """What a note needs to print an amount in another unit."""

    number: str  # with guard figures; empty for the unit in a column's heading
    unit: str
    figures: int
    us: str = ""  # the US unit of a built-in quantity, whose metric unit is `unit`
    as_typed: str = ""  # the unit that the author typed, for a quantity of a custom case

    @classmethod
    def of(cls, number: float, unit: str, figures: int) -> "Convertible":
        return cls(numeral(number, figures + _GUARD_FIGURES), unit, figures)


@dataclass(frozen=True)
class Amount:
    """A number and its unit in a sentence. Either may be left out."""

    numeral: str
    unit: str
    source: Convertible | None = None

    @property
    def suffix(self) -> str:
        """The unit with the space before it. The degree of angle takes none."""
        return self.unit if self.unit in ("", "°") or not self.numeral else f" {self.unit}"

    @property
    def marked(self) -> str:
        parts = (self.numeral, self.unit, *(vars(self.source).values() if self.source else ()))
        return f"{_OPEN}{_DIVIDE.join(map(str, parts))}{_CLOSE}"


def mention(form: str) -> str:
    """Put a printed form such as `θ_s` into a sentence."""
    return f"{_OPEN}{form}{_CLOSE}"


def amount(value: float | str, unit: str = "", figures: int = FIGURES) -> str:
    """Put a number into a sentence, for the note to convert. A numeral is printed as it stands."""
    if isinstance(value, str):
        return Amount(value, unit).marked
    source = None if unit in _ALWAYS_AS_WRITTEN else Convertible.of(value, unit, figures)
    return Amount(numeral(value, figures), unit, source).marked


def pieces(sentence: str) -> Iterator[str | Mention | Amount]:
    """Take a sentence apart."""
    position = 0
    for match in _MARK.finditer(sentence):
        if match.start() > position:
            yield sentence[position : match.start()]
        yield _piece(match)
        position = match.end()
    if position < len(sentence):
        yield sentence[position:]


def plain(sentence: str) -> str:
    """A sentence as plain text, for the terminal, JSON and error messages."""
    return _MARK.sub(lambda match: _plain(_piece(match)), sentence)


def with_amounts(sentence: str, change: Callable[[Amount], Amount]) -> str:
    """Apply `change` to each amount, except one whose unit two numbers share: 25 to 100 mm."""
    parts = list(pieces(sentence))

    def marked(n: int, piece: str | Mention | Amount) -> str:
        if not isinstance(piece, Amount):
            return piece if isinstance(piece, str) else mention(piece.form)
        match parts[max(n - 2, 0) : n]:
            case [Amount(unit=""), " to " | " × " | " and " | " or "]:
                return piece.marked
        return change(piece).marked

    return "".join(marked(n, piece) for n, piece in enumerate(parts))


def literal(text: str) -> str:
    """A user's text, without the characters that cannot be printed or that mark up a sentence."""
    return _UNPRINTABLE.sub("", text)


def uncapitalised(words: str) -> str:
    """Lower the first letter, except that of an abbreviation such as DC or Cu."""
    return words[0].lower() + words[1:] if re.match(r".[a-z]{2}", words) else words


def listed(names: Sequence[str], word: str = "and") -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} {word} {names[-1]}"


def _piece(match: re.Match[str]) -> Mention | Amount:
    first, *rest = match[1].split(_DIVIDE)
    match rest:
        case [unit, number, source_unit, figures, us, as_typed]:
            return Amount(first, unit, Convertible(number, source_unit, int(figures), us, as_typed))
    return Amount(first, rest[0]) if rest else Mention(first)


def _plain(piece: Mention | Amount) -> str:
    return piece.form if isinstance(piece, Mention) else piece.numeral + piece.suffix
