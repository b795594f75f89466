"""Voltages as the cable trade writes them: 12/20 (24) kV, and ±320 kV."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from calcreport.engine.errors import UnitError
from calcreport.reading.values.numbers import LONGEST_VALUE, split_number

_NUMBER, _VOLTS = r"\d+(?:[.,]\d+)?", r"[kK]?V"
_SPREAD = rf"(?P<spread> ?(?:±|\+/?-) ?{_NUMBER} ?%)?"
_PAIR = re.compile(
    rf"(?P<first>{_NUMBER}) ?(?P<first_unit>{_VOLTS})?Y? ?/ ?"
    rf"(?P<second>{_NUMBER}) ?(?P<second_unit>{_VOLTS})? ?"
    rf"(?:\((?:Um ?=? ?)?(?P<highest>{_NUMBER}) ?(?P<highest_unit>{_VOLTS})?\))? ?"
    rf"(?P<unit>{_VOLTS})?{_SPREAD}"
)
_POLES = re.compile(rf"(?:±|\+/?[-−]) ?(?P<pole>{_NUMBER}) ?(?P<unit>{_VOLTS})?{_SPREAD}")
_SIGNS = frozenset("/±+")  # both forms contain one of these, which allows a quick test
_TO_EARTH = (Decimal("0.49"), Decimal(1))  # the range of U0/U
_OF_A_STAR = (Decimal("0.55"), Decimal("0.61"))  # the same for a pair written as U/U0


class TradeVoltage(NamedTuple):
    plain: str  # the voltage between phases or poles, as one quantity
    between: float  # the same in V
    to_earth: float
    is_bipolar: bool = False


def is_trade_voltage(text: str) -> bool:
    return not _SIGNS.isdisjoint(text) and _match(text) is not None


@lru_cache(maxsize=256)
def trade_voltage(text: str) -> TradeVoltage | None:
    """None for a text of any other form. Raises UnitError."""
    if (found := _match(text)) is None:
        return None
    if is_bipolar := found.re is _POLES:
        to_earth = _volts(found, "pole")
        between = 2 * to_earth
    else:
        to_earth, between = _pair(found)
    plain = f"{between.scaleb(-3).normalize():f} kV{found['spread'] or ''}"
    return TradeVoltage(plain, float(between), float(to_earth), is_bipolar)


def _match(text: str) -> re.Match[str] | None:
    text = " ".join(text[: LONGEST_VALUE + 1].split())
    return _PAIR.fullmatch(text) or _POLES.fullmatch(text)


def _pair(found: re.Match[str]) -> tuple[Decimal, Decimal]:
    first, second = _volts(found, "first"), _volts(found, "second")
    low, high = sorted((first, second))
    least, most = _OF_A_STAR if first > second else _TO_EARTH
    if not least * high <= low <= most * high:
        raise UnitError("these are not one system's voltages to earth and between phases")
    if found["highest"] and _volts(found, "highest") < high:
        raise UnitError("its highest voltage, in brackets, is below that between phases")
    return low, high


def _volts(found: re.Match[str], name: str) -> Decimal:
    parts = found.groupdict()
    names = (f"{name}_unit", "second_unit", "unit", "highest_unit")
    if not (units := next(filter(None, map(parts.get, names)), "")):
        raise UnitError("it has no unit")
    return split_number(found[name])[0].scaleb(0 if units == "V" else 3)
