"""Which unit a note shows a quantity in, by its `report.units` and by what its author typed."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from calcreport.engine.digits import numeral
from calcreport.engine.errors import UnitError
from calcreport.engine.prose import Amount
from calcreport.engine.trace.entries import Input, Trace
from calcreport.engine.units import practice as trade
from calcreport.engine.units.algebra import text_of
from calcreport.engine.units.base_units import PURE, TEMPERATURE
from calcreport.engine.units.unit import Practice, Unit, unit
from calcreport.reading.values.quantities import unit_in

Habits = tuple[tuple[Practice, Unit], ...]


@dataclass(frozen=True)
class UnitChoice:
    system: str = "SI"  # or "as-typed", or "US"
    habits: Habits = ()  # the author's units for built-in quantities

    def of(self, units: Unit, values: Iterable[float] = ()) -> Unit:
        """The unit in which to display some values of a quantity, which are given in SI."""
        practice = units.practice
        if practice is None:
            own = units if self.system == "SI" else units.own
            return trade.in_us(own) if self.system == "US" else own
        if habit := dict(self.habits).get(practice):
            return habit
        if max(map(abs, values), default=practice.least) < practice.least:
            return units
        return unit(practice.us if self._follows_us else practice.metric)

    def amount(self, written: Amount) -> Amount:
        """An amount of a sentence, in the note's unit."""
        source = written.source
        if self.system == "SI" or source is None or not source.number:
            return written
        if not (found := self.conversion(replace(written, unit=source.unit))):
            return written
        given, shown = found
        digits = _rounded(shown.from_si(given.held(float(source.number))), source.figures)
        return Amount(written.numeral and digits, written.unit and shown.text)

    def conversion(self, written: Amount) -> tuple[Unit, Unit] | None:
        """An amount's unit and the note's, if they differ."""
        source = written.source
        with suppress(UnitError):  # then its numbers stay in the unit that it names
            given = unit(written.unit)
            if source and source.us:
                shown = self.of(replace(given, practice=Practice(source.unit, source.us)))
            elif source and source.as_typed:
                typed = unit(source.as_typed, given.dimension)
                typed = typed if given.is_temperature else typed.as_difference
                shown = self.of(replace(given, as_typed=typed))
            else:
                shown = self._of_any(given)
            return None if shown.text == given.text else (given, shown)
        return None

    @property
    def _follows_us(self) -> bool:
        if self.system == "as-typed":
            return trade.are_us_lengths(each for _, each in self.habits)
        return self.system == "US"

    def _of_any(self, given: Unit) -> Unit:
        """The display unit for an amount that has a unit, but no known kind of quantity."""
        us = trade.in_us(given)
        if given.dimension in (PURE, TEMPERATURE) or us == given:
            return given
        return self.of(replace(given, practice=Practice(given.text, us.text)))


def habits_of(trace: Trace, system: str) -> Habits:
    """The unit that the author typed for each sort of built-in quantity, where that is clear."""
    if system == "SI":
        return ()
    typed: dict[Practice, dict[str, Unit]] = {}
    for entry in _inputs(trace):
        held = entry.symbol.unit
        if held.practice and held.text and not is_supplied(entry):
            for each in _typed_unit(entry):
                typed.setdefault(held.practice, {})[each.text] = each
    scale, rise = trade.TEMPERATURE_SCALE.practice, trade.RISE.practice
    assert scale and rise
    habits = {
        practice: habit
        for practice, units in typed.items()
        if system == "as-typed" and (habit := _habit(practice, list(units.values())))
    }
    if "°F" in typed.get(scale, ()) and (system == "US" or scale in habits):
        habits = {scale: unit("°F"), rise: unit("°F").as_difference} | habits
    return tuple(habits.items())


def is_supplied(entry: Input) -> bool:
    """Whether the program wrote an input, as it does a default, and not the author."""
    return not entry.origin.startswith(("Given", "Solved"))


def traces_in(trace: Trace) -> Iterator[Trace]:
    """A trace, and those of its parts."""
    yield trace
    for part in trace.parts:
        for each in part.traces.values():
            yield from traces_in(each)


def _rounded(number: float, figures: int) -> str:
    """Rounds a converted amount, and restores a round number such as 750 kcmil after a round trip."""
    near = float(numeral(number, figures + 1))
    return numeral(near if near == float(numeral(number, max(figures - 1, 1))) else number, figures)


def _inputs(trace: Trace) -> Iterator[Input]:
    return (e for each in traces_in(trace) for e in each.inputs if isinstance(e, Input))


def _typed_unit(entry: Input) -> Iterator[Unit]:
    held = entry.symbol.unit
    with suppress(UnitError):  # a method may have replaced the typed text with words
        found = unit("kcmil") if "awg" in entry.typed.casefold() else unit_in(entry.typed, held)
        found = found if held.is_temperature else found.as_difference
        is_like = (found.dimension, found.is_temperature) == (held.dimension, held.is_temperature)
        if is_like and found.powers and (found.radians, found.turns) == (held.radians, held.turns):
            yield replace(found, text=text_of(found.powers))


def _habit(practice: Practice, units: list[Unit]) -> Unit | None:
    if len({each.scale for each in units}) == 1:
        return units[0]
    if trade.are_us_lengths(units):  # inches here, and feet there
        return unit(practice.us)
    return unit(practice.metric) if units[0].dimension == trade.DISTANCE.dimension else None
