"""A unit as text: from what is typed to names with powers, and back.

It is read here because pint's parser evaluates arithmetic, and knows few of the ways to type one.
"""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from calcreport.engine.errors import UnitError

Powers = tuple[tuple[str, Fraction], ...]

LONGEST_UNIT = 60
_MOST_NAMES = 8
_LARGEST_POWER = 12

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
FROM_SUPERSCRIPT = str.maketrans(SUPERSCRIPTS, "0123456789-+")
TO_SUPERSCRIPT = str.maketrans("0123456789-+", SUPERSCRIPTS)

_NUMBER = r"[-+]?\d{1,3}(?:\.\d{1,4})?"
_POWER = re.compile(
    rf"\^(?:\(({_NUMBER}(?:/[1-9]\d{{0,3}})?)\)|({_NUMBER}))|(-?\d)(?!\d)", re.ASCII
)
_NAME = re.compile(r"°(?:[CF]|R\b)?|[%‰]|[^\W\d]+(?:(?<=H)2O)?")
# Spellings of several words or signs, and their replacements. The order matters.
_PHRASES = [
    (re.compile(pattern), meaning)
    for pattern, meaning in (
        (r"(?i)(?:°|\bdeg(?:rees?)?[ _.]?) ?c(?:elsius)?|\bcelsius\b", "°C"),
        (r"(?i)(?:°|\bdeg(?:rees?)?[ _.]?) ?f(?:ahrenheit)?", "°F"),
        (r"(?:Δ|delta[ _]?)°([CF])", r"delta_deg\1"),
        (r"(?:°|\bdeg(?:rees?)?) ?R(?:ankine)?\b", "°R"),
        (r"(?:°|\bdeg(?:rees?)?) ?K(?:elvin)?", "K"),
        (r"(?i)^thermal[ -]ohms?[ ·.-]?(cm|m|ft)$", r"K·\1/W"),
        (r"(?i)ohms?", "Ω"),
        (r"(?: ?/ ?| per )(?:1[, ]?000 ?(?:ft\.?|feet|')|M(?:ft|FT))$", "/kft"),
        (r"(?: ?/ ?| per )1[, ]?000 ?m$", "/km"),
        (r"(?i)\bsquare ([a-z]+)", r"\1^2"),
        (r"(?i)\bcubic ([a-z]+)", r"\1^3"),
        (r"(?i)\b([mck]?m|in|ft)[ .-]?(?:sq\b\.?|squared?\b)(?= ?[/)]|$)", r"\1^2"),
        (r"\b(?:qmm|mmq)\b", "mm^2"),
        (r"(?i)\bsq\.? ?([a-z]+)\.?$", r"\1^2"),
        (r"(?i)\bsq\.? ?([a-z]+)", r"\1^2"),
        (r"\bcu\.? ?(in|ft|yd|m)\b(?:\.$)?", r"\1^3"),
        (r"(?i)\bp\. ?u\b\.?|^per[ -]unit$", "pu"),
        (r"\b(?:r|U|tr)(?= ?/ ?(?:min|s)\b)", "rev"),
        (r"(?i)\b(in|ft|mm|cm|m)\.? ?(?:H2O|w\.?[cg]\b\.?)", r"\1H2O"),
        (r"\b(in|mm)\.? Hg\b", r"\1Hg"),
        (r"\b(in|ft|lbs?)\.$", r"\1"),
    )
]


class UnitFactor(NamedTuple):
    """One name in a unit, with its power."""

    name: str
    exponent: Fraction = Fraction(1)  # typed directly after it
    outer: Fraction = Fraction(1)  # from a slash before it, and from brackets round it

    @property
    def power(self) -> Fraction:
        return self.exponent * self.outer

    def raised(self, power: Fraction | int) -> "UnitFactor":
        return self._replace(outer=self.outer * power)


def names_in(text: str, *, slash_takes_rest: bool) -> tuple[UnitFactor, ...]:
    """Each name of a typed unit, with its power. `slash_takes_rest` reads J/K·m as J/(K·m)."""
    if len(text) > LONGEST_UNIT:
        raise UnitError(f"a unit may have at most {LONGEST_UNIT} characters")
    names = _UnitReader(_tidy(text), text, slash_takes_rest).read()
    if len(names) > _MOST_NAMES or any(abs(each.power) > _LARGEST_POWER for each in names):
        raise UnitError(f"the unit '{text}' is too complicated to be meant")
    return tuple(names)


def written(powers: Iterable[tuple[str, Fraction]]) -> str:
    def raised(name: str, power: Fraction) -> str:
        if power.denominator > 1:
            return f"{name}^({power})"
        return name if power == 1 else name + str(power).translate(TO_SUPERSCRIPT)

    powers = list(powers)
    above = "·".join(raised(name, power) for name, power in powers if power > 0)
    below = [raised(name, -power) for name, power in powers if power < 0]
    if not below:
        return above
    return f"{above or 1}/" + (below[0] if len(below) == 1 else f"({'·'.join(below)})")


def _tidy(text: str) -> str:
    text = re.sub(f"[{SUPERSCRIPTS}]+", lambda m: "^" + m[0].translate(FROM_SUPERSCRIPT), text)
    text = unicodedata.normalize("NFKC", re.sub("[º˚]", "°", text))
    text = text.replace("μ", "µ").replace("−", "-").replace("**", "^")
    for pattern, meaning in _PHRASES:
        text = pattern.sub(meaning, text)
    return text


class _UnitReader:
    """Reads names, powers, products, slashes and brackets into a list of factors."""

    def __init__(self, text: str, typed: str, slash_takes_rest: bool) -> None:
        self.text, self.position = text, 0
        self.slash_takes_rest = slash_takes_rest
        self.unreadable = UnitError(f"'{typed}' cannot be read as a unit")

    def read(self) -> list[UnitFactor]:
        if self.text in ("", "-", "1"):
            return []
        names = self._product()
        if self.position < len(self.text):
            raise self.unreadable
        return names

    def _product(self) -> list[UnitFactor]:
        names, sign = [] if self._take(r"1(?= */)|(?=/)") else self._factor(), 1
        while not self._take(r" *(?=\)|$)"):
            if self._take(" */ *| per "):
                sign = -1
            else:
                self._take(r" *[·⋅∙•*×.-]? *")
                sign = sign if self.slash_takes_rest else 1
            names += [each.raised(sign) for each in self._factor()]
        return names

    def _factor(self) -> list[UnitFactor]:
        if self._take(r"\( *"):
            names = self._product()
            if not self._take(r"\)"):
                raise self.unreadable
            power = self._exponent()
            return [each.raised(power) for each in names]
        if name := self._take(_NAME):
            return [UnitFactor(name[0], self._exponent())]
        raise self.unreadable

    def _exponent(self) -> Fraction:
        raised = self._take(_POWER)
        if not raised:
            return Fraction(1)
        top, _, bottom = (raised[1] or raised[2] or raised[3]).partition("/")
        return Fraction(top) / int(bottom or 1)

    def _take(self, pattern: str | re.Pattern[str]) -> re.Match[str] | None:
        match = re.compile(pattern).match(self.text, self.position)
        if match:
            self.position = match.end()
        return match
