"""US measures that are not one number and one unit: 3/4 in, 5 ft 6 in, wire gauges and RHO-90."""

import math
import re
import unicodedata
from decimal import Decimal

from calcreport.engine.errors import UnitError

# Only halves to sixty-fourths of a few units are fractions: 12/20 kV is a cable's two voltages.
_FRACTION = r"(?P<top>[1-9]\d?)[/⁄](?P<bottom>2|4|8|16|32|64)(?!\d)"
_INCH = r"""(?:in(?:ch(?:es)?)?\b|["″”]|'')"""
_FOOT = r"(?:(?:ft|feet|foot)(?![a-z])\.?|['′’](?!'))"
_DECIMAL = r"\d{1,9}(?:\.\d{1,9})?"
_GAUGE = r"(?P<gauge>[1-4]/0|0{1,4}|[1-9]\d?)"
_VULGAR = re.compile("[¼½¾⅛⅜⅝⅞]")

_VALUES = [
    re.compile(pattern, re.ASCII | re.IGNORECASE)
    for pattern in (
        rf"(?:(?P<feet>\d{{1,9}}) ?{_FOOT}(?: ?- ?| ?))?"
        rf"(?:(?P<whole>{_DECIMAL})(?: ?- ?| |(?!\d)))?(?:{_FRACTION})? ?{_INCH}\.?",
        rf"(?:(?P<whole>\d{{1,9}})[ -])?{_FRACTION} ?(?P<unit>ft|hp)",
        rf"(?P<whole>{_DECIMAL}) ?(?P<unit>['′’])",
        rf"(?:#|No\.? )? ?{_GAUGE} ?AWG",
        rf"AWG ?#?{_GAUGE}",
        rf"RHO ?[-=]? ?(?P<rho>{_DECIMAL})",
        rf"(?P<rho>{_DECIMAL}) ?RHO",
    )
]
_CONSTANTS = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        rf"(?:(?P<feet>\d{{1,9}}) ?ft )?(?:(?P<whole>\d{{1,9}}) )?{_FRACTION} ?{_INCH}(?![\^²³])",
        rf"(?P<feet>\d{{1,9}}) ?ft (?P<whole>{_DECIMAL}) ?{_INCH}",
        rf"{_GAUGE} ?AWG\b",
    )
]


def us_value(text: str) -> tuple[Decimal, str] | None:
    """A whole value as a number and a unit, if it is one of these measures. Raises UnitError."""
    text = _VULGAR.sub(lambda found: f" {unicodedata.normalize('NFKC', found[0])}", text)
    text = " ".join(text.split())
    sign, text = (-1, text[1:].lstrip()) if text.startswith(("-", "−")) else (1, text)
    for pattern in _VALUES:
        if (match := pattern.fullmatch(text)) and _needs_reading(match):
            number, units = _measure(match.groupdict())
            return sign * number, units
    return None


def us_constant(source: str, start: int) -> tuple[Decimal, str, int] | None:
    """Like `us_value`, for a constant in a formula, and where it ends. A hyphen there is a minus."""
    for pattern in _CONSTANTS:
        if match := pattern.match(source, start):
            return *_measure(match.groupdict()), match.end()
    return None


def wire_diameter(text: str) -> str | None:
    """The diameter that a gauge stands for, as a quantity. Raises UnitError."""
    matches = (pattern.fullmatch(" ".join(text.split())) for pattern in _VALUES)
    gauge = next((match.groupdict().get("gauge") for match in matches if match), None)
    return f"{gauge_diameter(_gauge_number(gauge)):.5g} mm" if gauge else None


def gauge_diameter(number: int) -> float:
    """The diameter in mm. It is geometric, from 0.005 in at gauge 36 to 0.46 in at 4/0 (−3)."""
    return float(0.127 * 92 ** ((36 - number) / 39))


def _needs_reading(match: re.Match[str]) -> bool:
    """Whether the match is more than a plain number and unit, such as `6 in`."""
    parts = match.groupdict()
    if parts.get("top") or parts.get("gauge") or parts.get("rho"):
        return True
    return bool(parts["whole"] and (parts.get("feet") or not re.search("(?i)in", match[0])))


def _measure(parts: dict[str, str | None]) -> tuple[Decimal, str]:
    if gauge := parts.get("gauge"):
        return Decimal(f"{math.pi / 4 * gauge_diameter(_gauge_number(gauge)) ** 2:.6g}"), "mm²"
    if rho := parts.get("rho"):
        return Decimal(rho), "°C·cm/W"
    number = Decimal(parts.get("whole") or 0)
    if top := parts.get("top"):
        number += Decimal(top) / Decimal(parts["bottom"] or 1)
    if feet := parts.get("feet"):
        number += 12 * int(feet)
    units = (parts.get("unit") or "in").lower()
    return number, units if units.isalpha() else "ft"


def _gauge_number(gauge: str) -> int:
    if "/" in gauge:
        return 1 - int(gauge[0])
    number = int(gauge) or 1 - len(gauge)  # 0000 is another spelling of 4/0
    if number > 56:
        raise UnitError("wire gauges run from 4/0 to 56")
    return number
