"""How the main result moves with each input, through the whole calculation."""

from dataclasses import dataclass

from calcreport.case.loading import LoadedCase
from calcreport.engine import progress
from calcreport.engine.errors import KeyPath, refuse
from calcreport.engine.prose import amount, listed
from calcreport.engine.trace.entries import Given
from calcreport.engine.trace.figures import Bars
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import axis_title, column_title
from calcreport.engine.units.practice import RISE
from calcreport.studies.trials import main_result, name_of, trial

MOST_INPUTS = 150
_PROBE = 0.05  # of a step, either way: small enough for a derivative, and far above any tolerance
_MOST_BARS = 14


@dataclass(frozen=True)
class _Effect:
    name: str
    words: str
    given: Given
    step: float  # 1 K of a temperature, or 1 % of anything else
    derivative: float

    @property
    def change(self) -> float:
        return self.derivative * self.step

    @property
    def step_text(self) -> str:
        return amount(1, "K" if self.given.unit and self.given.unit.is_temperature else "%")


def add_sensitivity(sheet: Worksheet, loaded: LoadedCase) -> None:
    inputs = loaded.variable_inputs()
    if len(inputs) > MOST_INPUTS:
        raise refuse(
            ("report", "sensitivity"),
            f"this takes at most {MOST_INPUTS} inputs, but the case has {len(inputs)}",
        )
    result, paths = sheet.trace.results[0], progress.counted("Sensitivity", inputs, len(inputs))
    found = {path: _effect(loaded, path, main_result(sheet.trace)) for path in paths}
    symbol, base = result.known.symbol, result.known.value
    effects = sorted(
        filter(None, found.values()), key=lambda each: -float(f"{abs(each.change):.5g}")
    )
    sheet.trace.studies["sensitivity"] = [
        {
            "input": each.name,
            "value": each.given.value,
            "unit": each.given.unit.coherent.text if each.given.unit else "",
            "derivative": each.derivative,
            "change": each.change,
        }
        for each in effects
    ]
    least = 1e-7 * max(abs(base), *(abs(each.change) for each in effects), 0)
    felt, unfelt = (
        [e for e in effects if abs(e.change) > least],
        [e.words for e in effects if abs(e.change) <= least],
    )
    units = RISE if symbol.unit.is_temperature else symbol.unit
    scale = float(units.scale)
    has_share = bool(base) and not symbol.unit.is_temperature
    with sheet.exhibit("Sensitivity"):
        sheet.say(
            f"Each input in turn is moved a little either way, and the whole calculation is worked "
            f"again. The table scales the effect on {symbol:m} to a rise of {amount(1, '%')}, or of "
            f"{amount(1, 'K')} for a temperature. It holds for small changes only."
        )
        if felt:
            sheet.tabulate(
                f"Effect of each input on {symbol:m}, the largest first",
                ["Input", "Value", "Raised by", column_title("Change", units), "Change\n%"],
                (
                    [
                        e.words,
                        e.given.typed,
                        e.step_text,
                        _rounded(e.change / scale),
                        _rounded(100 * e.change / base) if has_share else "–",
                    ]
                    for e in felt
                ),
            )
            bars = [(f"{e.words}, +{e.step_text}", e.change / scale) for e in felt[:_MOST_BARS]]
            axis = axis_title(f"Change in {symbol:m}", units)
            sheet.show(Bars("The inputs that matter most", axis, bars))
        if behind := [
            f"“{loaded.words_for(path)}”" for path in inputs if loaded.left_behind([path])
        ]:
            sheet.say(
                f"Some given values would really change with {listed(behind)}, but are "
                "held here. The effects of those inputs are therefore incomplete."
            )
        if unfelt:
            sheet.say(f"No effect: {'; '.join(unfelt)}.")
        if fixed := [loaded.words_for(path) for path, effect in found.items() if effect is None]:
            sheet.say(f"Not varied, being zero or at a limit: {'; '.join(fixed)}.")


def _effect(loaded: LoadedCase, path: KeyPath, base: float) -> _Effect | None:
    """By a central difference, or by a one-sided one where the case allows no other."""
    given = loaded.givens[path]
    step = 1.0 if given.unit and given.unit.is_temperature else given.value / 100
    ends = []
    for offset in (-_PROBE * step, _PROBE * step) if step else ():
        outcome = trial(loaded, {path: given.value + offset})
        ends.append((offset, main_result(outcome)) if outcome else (0.0, base))
    if not ends or ends[0][0] == ends[1][0]:
        return None
    return _Effect(
        name_of(path),
        loaded.words_for(path),
        given,
        step,
        (ends[1][1] - ends[0][1]) / (ends[1][0] - ends[0][0]),
    )


def _rounded(value: float) -> float:
    return float(f"{value:.3g}")
