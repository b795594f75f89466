"""A worksheet's number as its format shows it: with its unit, as a percentage, or as a time.

A format's rounding is not applied.
"""

import datetime
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from calcreport.reading.tables.rows import Unreadable, WorkbookNumber

_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]|General|E[-+]|AM/PM|A/P|.', re.I | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d+(?:\.\d+)?)\]")
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_DIGITS = ("0", "#", "?", "general", "@")
_DECORATION = " \xa0()+-$€£¥"
_MULTIPLES = {"k": 1, "K": 1, "M": 2}  # 10 000 shown as 10k is still 10 000
_LONGEST_DURATION = 367  # days; a larger number shown as a time of day has a date as well


@dataclass(frozen=True)
class _Section:
    """One of a format's parts between semicolons."""

    condition: tuple[str, float] | None = None
    before: str = ""
    after: str = ""
    thousands: int = 0  # each comma after the last digit divides by 1000
    is_percentage: bool = False
    splits_digits: bool = False
    shows_date: bool = False
    shows_time: bool = False
    is_for_text: bool = False


def number_shown(value: float, code: str, epoch: datetime.datetime) -> str:
    section = _section_for(value, _sections(code))
    if section.shows_date or section.shows_time:
        return _time_shown(value, section, epoch)
    plain = f"{value:.15g}"
    if section.thousands and section.thousands == _MULTIPLES.get(section.after):
        return WorkbookNumber(plain)
    if section.splits_digits or (section.thousands and not section.after):
        return Unreadable(plain).because(
            f"its number format, {code}, shows another number than it holds; format it as General"
        )
    if section.is_percentage:  # stored as 0.05, but seen and meant as 5 %
        return WorkbookNumber(f"{100 * value:.15g} %")
    return WorkbookNumber(
        f"{section.before} {value / 1000**section.thousands:.15g} {section.after}".strip()
    )


def text_shown(text: str, code: str) -> str:
    after = next((each.after for each in _sections(code) if each.is_for_text), "")
    return f"{text} {after}" if text and after else text


def _section_for(value: float, sections: tuple[_Section, ...]) -> _Section:
    """With no conditions, the sections are for positive numbers, negative numbers and zero."""
    numeric = [each for each in sections[:3] if not each.is_for_text] or [_Section()]
    if len(numeric) == 1:
        return numeric[0]
    usual = [(">" if len(numeric) == 3 else ">=", 0.0), ("<", 0.0)]
    for section, default in zip(numeric[:-1], usual, strict=False):
        sign, bound = section.condition or default
        if _COMPARISONS[sign](value, bound):
            return section
    return numeric[-1]


@lru_cache(maxsize=1024)
def _sections(code: str) -> tuple[_Section, ...]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return tuple(map(_section, parts))


def _section(tokens: list[str]) -> _Section:
    found = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    condition = (found[1], float(found[2])) if found else None
    codes = [token.lower() for token in tokens]
    digits = [n for n, code in enumerate(codes) if code in _DIGITS]
    letters = {code.strip("[]")[:1] for code in codes if re.fullmatch(r"[dmyhs]|\[[hms]+\]", code)}
    if letters and (not digits or "s.0" in "".join(codes)):
        shows_time = bool(letters & {"h", "s"})
        return _Section(
            condition,
            shows_date=bool(letters & {"d", "y"}) or not shows_time,
            shows_time=shows_time,
        )
    if not digits:
        return _Section(condition)
    first, last = digits[0], digits[-1]
    tail = "".join(codes[last + 1 :])
    before = _literal(tokens[:first])
    return _Section(
        condition,
        before=before if re.search(r"[^\W\dØø]$", before) else "",  # not `L =` or `Ø`
        after=_literal([token for token in tokens[last + 1 :] if token != ","]).removeprefix("."),
        thousands=len(re.split(r"[^,.]", tail)[0].replace(".", "")),
        is_percentage="%" in codes,
        splits_digits=any(re.match(r"""["\\].*[^\s"'’,]""", code) for code in codes[first:last]),
        is_for_text="@" in codes,
    )


def _literal(tokens: list[str]) -> str:
    """The text that some tokens print, without padding, brackets and signs."""
    text = ""
    for token in tokens:
        if token.startswith("[$"):  # a currency, which also serves for a unit
            text += token[2:-1].partition("-")[0]
        elif token[0] not in "[_*":
            text += token[1:] if token[0] == "\\" else token.strip('"')
    text = text.lstrip(_DECORATION)
    return text.strip() if "(" in text else text.rstrip(_DECORATION)


def _time_shown(days: float, section: _Section, epoch: datetime.datetime) -> str:
    try:
        seconds = round(days * 86400)
        if 0 <= days < (1 if section.shows_date else _LONGEST_DURATION):
            return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
        # Spreadsheets wrongly treat 1900 as a leap year.
        leap = 86400 if epoch.year < 1900 and days < 60 else 0
        return str(epoch + datetime.timedelta(seconds=seconds + leap)).removesuffix(" 00:00:00")
    except OverflowError:
        return Unreadable(f"{days:.15g}").because("it is formatted as a date, but cannot be one")
