"""A peak temperature again, from a short table of losses by their age that can be added up by hand."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from calcreport.engine.arrays import Array, Indices
from calcreport.engine.digits import numeral
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.prose import amount
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.reading.series.model import HOUR, MINUTE
from calcreport.solvers.transient.heat import Port
from calcreport.solvers.transient.history import Course, History
from calcreport.standards import common as q
from calcreport.standards import iec60853_2 as iec
from calcreport.standards.derived import history as h
from calcreport.standards.iec60287.iec60287_2_1 import T_4

_COLUMNS = {
    Port.CONDUCTOR: (h.W_conductors, h.dZ_c),
    Port.SHEATH: (h.W_sheaths, h.dZ_s),
    Port.ARMOUR: (h.W_armour, h.dZ_a),
}
_NEGLIGIBLE = 1e-7  # K, and K·m/W


@dataclass
class _Sums:
    """A value for each row: the rise that some heat causes, and the increase of the response to it."""

    rises: Array
    increases: Array


def prove_peak(sheet: Worksheet, history: History, course: Course, p: int, first: int) -> None:
    """`sheet` is a scope of cable p's circuit, with θ_a at the peak. Row 1 has `first` steps."""
    steps, step = history.steps, course.peak_step(p)
    ages = steps.count if steps.repeats else step + 1
    starts = np.array([0, *(first << k for k in range(ages.bit_length()) if first << k < ages)])
    own, other = _by_age(history, course, p, ages, starts)
    titles = [*_titles([*starts.tolist(), ages], steps.length), "Earlier"]
    columns: dict[Symbol, Array] = {}
    for port, sums in own.items():
        is_felt = sums.increases > _NEGLIGIBLE
        loss, increase = _COLUMNS[port]
        columns[loss] = np.where(is_felt, sums.rises, 0) / np.where(is_felt, sums.increases, 1)
        columns[increase] = np.where(is_felt, sums.increases, 0)
    if (is_felt := np.abs(other) > _NEGLIGIBLE).any():
        columns[h.rise_other] = np.where(is_felt, other, 0)
    rows = [sheet.scope(("age", k), str(k), f"Row {k}") for k in range(1, len(titles) + 1)]
    equation = h.of_one_age(tuple(columns))
    for k, row in enumerate(rows):
        for symbol, values in columns.items():
            row.assume(symbol, float(values[k]))
        with row.quietly():
            sheet.assume(h.rise.at(k + 1), row.evaluate(equation))
    sheet.assume(h.K_age, len(rows))
    sheet.say(" ".join(_explanation(history, p, list(own))))
    sheet.tabulate(
        f"The rise at the peak, in {sheet.named(h.K_age)} rows by the age of the losses",
        ["k", "Age", *columns, h.rise],
        (
            [k, title, *map(row.ref, columns), h.rise.at(k)]
            for k, (title, row) in enumerate(zip(titles, rows, strict=True), start=1)
        ),
        in_caption=[h.K_age],
    )
    rows[0].evaluate(equation)
    sheet.evaluate(h.ALL_AGES)
    _constant_rise(sheet, history, p)
    sheet.evaluate(h.PEAK)


def _by_age(
    history: History, course: Course, p: int, ages: int, starts: Indices
) -> tuple[dict[Port, _Sums], Array]:
    """For each kind of loss of the cable's own circuit; and the rise from all else.

    These sums are direct, and so also check the transforms.
    """
    steps, cables = history.steps, history.cables
    latest_first = (course.peak_step(p) - np.arange(ages)) % steps.count
    own: dict[Port, _Sums] = {}
    other = np.zeros(len(starts) + 1)
    for k, responses in history.site.responses[p].items():
        for s, port in enumerate(cables[k].heat.sources):
            response, heat = responses[0, s], course.heats[k][s][latest_first]
            weights = steps.increases(response)[:ages]
            rest = float(response.final - weights.sum())
            if history.before:
                earlier = rest * history.before.heats[k][s, 0]
            else:
                earlier = steps.from_earlier_repeats(response) @ heat
            rises = np.append(np.add.reduceat(weights * heat, starts), earlier)
            if port is Port.GAP or cables[k].circuit is not cables[p].circuit:
                other += rises
                continue
            sums = own.setdefault(port, _Sums(0 * other, 0 * other))
            sums.rises += rises
            sums.increases += np.append(np.add.reduceat(weights, starts), rest)
    return own, other


def _titles(edges: list[int], step: float) -> Iterator[str]:
    size, name = next(
        (size, name)
        for size, name in ((HOUR, "h"), (MINUTE, "min"), (1, "s"))
        if round(edges[1] * step, 3) % size == 0 or size == 1
    )
    shown = [amount(numeral(edge * step / size, 6)) for edge in edges]
    return (f"{a} to {b} {name}".replace(" ", "\N{NO-BREAK SPACE}") for a, b in pairwise(shown))


def _explanation(history: History, p: int, ports: list[Port]) -> Iterator[str]:
    yield (
        "Ages are counted back from the peak. Each ΔZ is the increase of the step response over a "
        "row's ages, and each loss is one cable's mean over them, weighted by that increase. Every "
        "row is worked as the first is, below the table."
    )
    yield f"{h.W_conductors:m} is the loss of a cable's conductors."
    if Port.SHEATH in ports:
        yield f"{h.W_sheaths:m} is that of its sheaths or screens."
    if Port.ARMOUR in ports:
        yield f"{h.W_armour:m} is that of its armour or outer metal."
    if len(history.site.site.circuits) > 1:
        yield f"{h.rise_other:m} has the rise from the other circuits."
    if history.cables[p].heat.is_in_a_fluid:
        yield f"{h.rise_other:m} has the effect of the duct's resistance, which is higher when cool."
    yield (
        "The last row is the preload."
        if history.before
        else "The last row is every earlier repeat."
    )


def _constant_rise(sheet: Worksheet, history: History, p: int) -> None:
    cable, rise = history.cables[p], history.site.constant_rises[p][0]
    if history.site.is_as_rated(p) and sheet[q.W_d]:
        sheet.bind(T_4, cable.heat.cable.sheet.ref(T_4))
        sheet.evaluate(iec.DIELECTRIC_RISE.giving(h.rise_constant))
    elif rise:
        reason = "The dielectric losses and any sources, each times its steady response"
        sheet.state(h.rise_constant, rise, reason)
    else:
        sheet.state(h.rise_constant, 0, "There are none")
