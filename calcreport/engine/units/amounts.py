"""Quantities for sentences, tables and figures, which each note prints in its own units."""

from dataclasses import replace
from decimal import Decimal

from calcreport.engine.digits import FIGURES, numeral
from calcreport.engine.prose import Amount, Convertible
from calcreport.engine.units.unit import Unit, unit


def measured(value: float | str, units: Unit, figures: int = FIGURES) -> str:
    """A value in SI, with its unit, for a sentence. As plain text it is in the usual metric unit."""
    return _amount(value, units, figures).marked


def number_alone(value: float, units: Unit, figures: int = FIGURES) -> str:
    """Like `measured` without the unit, for a figure whose caption has `unit_alone`."""
    return replace(_amount(value, units, figures), unit="").marked


def unit_alone(units: Unit) -> str:
    return replace(_amount(0.0, units, FIGURES), numeral="").marked


def column_title(words: str, units: Unit) -> str:
    """The heading over numbers that are in `units`. A note converts the two together."""
    return f"{words}\n{_heading_unit(units)}" if units.text else words


def axis_title(words: str, units: Unit) -> str:
    """Like `column_title`, for an axis of a plot."""
    return f"{words} ({_heading_unit(units)})" if units.text else words


def _amount(value: float | str, units: Unit, figures: int) -> Amount:
    held, practice = float(value), units.practice
    if practice and abs(held) < practice.least:
        return Amount(value if isinstance(value, str) else numeral(held, figures), units.text)
    shown = unit(practice.metric) if practice else units
    number = shown.for_print(held)
    if isinstance(value, str):
        figures = max(figures, len(Decimal(value).as_tuple().digits))
    digits = value if isinstance(value, str) and shown.is_held else numeral(number, figures)
    source = _with_alternatives(Convertible.of(number, shown.text, figures), units)
    return Amount(digits, shown.text, source)


def _heading_unit(units: Unit) -> str:
    source = Convertible("", units.practice.metric if units.practice else units.text, FIGURES)
    return Amount("", units.text, _with_alternatives(source, units)).marked


def _with_alternatives(source: Convertible, units: Unit) -> Convertible:
    if units.practice:
        return replace(source, us=units.practice.us)
    # A unit's text does not say whether it counts turns or radians, so such a unit is left out.
    return replace(source, as_typed="" if units.own.counting else units.own.text)
