"""The elementary-length method of 4.1: each length has its own thermal resistances."""

import math
from dataclasses import replace

from calcreport.engine.errors import CalculationError
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.methods.tunnel.balance import Balance, Limit
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_2_3 as iec

_ROWS = 10
_COLUMNS = (iec.theta_at_0, iec.T_st, iec.T_as, iec.T_at, iec.theta_at, iec.theta_s, q.theta)


def settle_by_lengths(sheet: Worksheet, balance: Balance, title: str) -> list[Worksheet]:
    """Leave the hottest length worked on the sheet, and return the state of every length."""
    sheet.evaluate(iec.ELEMENTARY_LENGTH)
    rates = balance.limit in (Limit.CONDUCTOR, Limit.AIR)
    watched = iec.theta_at if balance.limit is Limit.AIR else q.theta
    walk = replace(balance, limit=Limit.CURRENT) if rates else balance
    current = _current_at_limit(sheet, balance, walk) if rates else sheet[q.I]
    lengths = _march(sheet, walk, current)
    hottest = max(range(len(lengths)), key=lambda k: (round(lengths[k][watched], 4), k))
    for warning in (each for length in lengths for each in length.trace.warnings.made):
        sheet.warn(warning.text, warning.advice, kind=warning.kind)

    stride = max(1, len(lengths) // _ROWS)
    listed = sorted({0, hottest, len(lengths) - 1, *range(stride - 1, len(lengths), stride)})
    sheet.tabulate(
        "Elementary lengths. The air that leaves one enters the next",
        ["Length", *_COLUMNS],
        ([k + 1, *(_cell(lengths[k][column]) for column in _COLUMNS)] for k in listed),
    )
    sheet.say(
        f"Every length is worked in the same way. Length {hottest + 1} is the hottest, and is "
        "shown in full."
    )
    sheet.state(iec.L, sheet[iec.Delta_L], "One elementary length")
    sheet.state(iec.theta_at_0, lengths[hottest][iec.theta_at_0], f"Entering length {hottest + 1}")
    balance.settle(sheet, title)
    if sheet[q.I] > current * (1 + 1e-4):  # the flow regime changes within the hottest length
        sheet.state(q.I, current, "The highest current at which no length passes the limit")
    return lengths


def _cell(value: float) -> float | str:
    return value if math.isfinite(value) else "none"


def _march(sheet: Worksheet, walk: Balance, current: float) -> list[Worksheet]:
    length, lengths = sheet.trial({q.I: current, iec.L: sheet[iec.Delta_L]}), list[Worksheet]()
    for _ in range(int(sheet[iec.m])):
        walk.settle(length, "Elementary length", estimate=not lengths)
        lengths.append(length)
        length = length.trial({iec.theta_at_0: length[iec.theta_at]})
    return lengths


def _current_at_limit(sheet: Worksheet, balance: Balance, walk: Balance) -> float:
    from scipy.optimize import brentq

    watched, limit = (q.theta, q.theta_max)
    if balance.limit is Limit.AIR:
        watched, limit = iec.theta_at, iec.theta_at_max

    def excess(current: float) -> float:
        return max(length[watched] for length in _march(sheet, walk, current)) - sheet[limit]

    whole = sheet.trial()
    balance.settle(whole, "The tunnel as one length")
    for spread in (1.02, 1.1, 1.5, 4):
        low, high = whole[q.I] / spread, whole[q.I] * spread
        if excess(low) < 0 < excess(high):
            return float(brentq(excess, low, high, xtol=1e-5))
    raise CalculationError("No current brings the hottest elementary length to its limit")
