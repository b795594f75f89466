"""Δz and N: chosen to meet (10) and (11), or taken as given and tested against them."""

import math

from calcreport.engine.citation import Citation
from calcreport.engine.errors import CalculationError, refuse
from calcreport.engine.prose import amount
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.methods.crossing.keys import MOST_INTERVALS, SummationKeys
from calcreport.methods.crossing.sources import OF_A_SOURCE, Route
from calcreport.standards.derived import crossing_extensions as beyond_standard
from calcreport.standards.iec60287 import iec60287_3_3 as iec

_DECAYS = 20.0  # γ·z at which the weight e^(−γ·z) is negligible
_STEPS_ACROSS_CLEARANCE = 50
_LONGEST = 250.0  # m; past this, (11) is given up for the weights
_MOST_TERMS = 4_000_000  # over all the sources


def choose_intervals(sheet: Worksheet, route: Route, options: SummationKeys) -> None:
    """The choice holds for any load of the rated cable up to its isolated rating."""
    sheet.group("Summation")
    sheet.state(
        iec.epsilon, float(iec.SMALL), "As the standard suggests", Citation(iec.standard, "4.2")
    )
    slowest, quickest = (_attenuation(sheet, slope) for slope in (sheet[iec.Delta_W_0], 0.0))
    if options.step:
        step = sheet.give(iec.Delta_z, options.step)
    else:
        clearance = min(route.clearance(sheet, line) for line in route.crossing)
        step = _round_down(
            min(0.999 * sheet[iec.epsilon] / quickest, clearance / _STEPS_ACROSS_CLEARANCE)
        )
        sheet.state(iec.Delta_z, step, "Chosen to meet (10), and to be small beside the clearance")
    if options.length:
        length = sheet.give(iec.z_max, options.length)
    else:
        length = math.ceil(_length(sheet, route, _DECAYS / slowest, step))
        sheet.state(iec.z_max, length, "Chosen to reach past the sources")
    if not 1 <= length / step <= MOST_INTERVALS:
        raise refuse(
            ("options",),
            f"length over step is {length / step:.3g}, but must be from 1 to {MOST_INTERVALS}",
        )
    if math.isclose(length / step, round(length / step), rel_tol=1e-13):
        sheet.evaluate(iec.INTERVALS)
    else:
        reason = f"{iec.z_max:m}/{iec.Delta_z:m}, rounded up"
        sheet.state(iec.N, math.ceil(length / step), reason, Citation(iec.standard, "(11)"))


def confirm_intervals(sheet: Worksheet, route: Route, options: SummationKeys) -> None:
    """Show (10) and (11) at the result."""
    if not sheet.decide(
        iec.STEP_IS_SMALL, "The interval is short enough.", "The interval is too long."
    ):
        sheet.warn(
            f"The given step, {sheet.shown(iec.Delta_z)}, breaks rule (10) of the standard.",
            "Leave out options.step to have it chosen.",
            kind="crossing-step",
        )
    length, hottest = sheet[iec.z_max], sheet[iec.z_r]
    beyond = {line.number: length - abs(hottest - line[iec.z_h]) for line in route.crossing}
    tail = sum(route.rise_at(sheet, line, max(0.0, beyond[line.number])) for line in route.crossing)
    sheet.say(f"One source causes this rise at a distance {iec.z:m} from where it crosses:")
    unspread = beyond_standard.UNSPREAD if route.has_cycles else iec.UNSPREAD
    sheet.relate([unspread.using(route.names)], (iec.z, *OF_A_SOURCE))
    sheet.state(iec.Delta_theta_uh, tail, "The sum of that over the sources, where the sums end")
    if sheet.decide(
        iec.TAIL_IS_SMALL, "The sums are long enough.", "The sums end where the sources still heat."
    ):
        return
    if options.length:
        sheet.warn(
            f"The given length, {sheet.shown(iec.z_max)}, breaks rule (11) of the standard.",
            "Leave out options.length to have it chosen.",
            kind="crossing-length",
        )
    else:
        weight = amount(math.exp(-sheet[iec.gamma] * length), figures=1)
        sheet.say(f"That does not matter: the weight of a term there is only {weight}.")
        sheet.interpretation(
            "At a small angle, or on a long route, rule (11) cannot be met. The sums stop where "
            "the weights have become negligible."
        )


def require_stability(sheet: Worksheet) -> None:
    if not sheet.holds(iec.IS_STABLE):
        raise CalculationError(
            f"The cable runs away thermally: {sheet.named(iec.Delta_W)} times {sheet.named(iec.T)} "
            "is not below 1. Check isolated_rating and the thermal resistances"
        )


def _attenuation(sheet: Worksheet, slope: float) -> float:
    trial = sheet.trial({iec.Delta_W: slope})
    require_stability(trial)
    return trial.evaluate(iec.ATTENUATION)


def _length(sheet: Worksheet, route: Route, decayed: float, step: float) -> float:
    places = route.positions
    span, beyond = places[-1] - places[0], decayed
    longest = min(_LONGEST, step * min(MOST_INTERVALS, _MOST_TERMS / len(route.crossing)) - 1)
    while span + beyond <= longest:
        if sum(route.rise_at(sheet, line, beyond) for line in route.crossing) < sheet[iec.epsilon]:
            return span + beyond
        beyond *= 1.1
    return max(decayed, min(span + decayed, longest))


def _round_down(value: float) -> float:
    power = math.floor(math.log10(value))
    return max(size for k in (1, 2, 5) if (size := float(f"{k}e{power}")) <= value * (1 + 1e-12))
