"""Values that a case leaves out and the program supplies, and how a note marks and counts them."""

from dataclasses import dataclass

from calcreport.engine.digits import numeral
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.entries import Given
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.unit import unit


@dataclass(frozen=True, slots=True)
class Assumed(Given):
    """Its `source` is the table or the rule that it comes from."""

    @classmethod
    def of(cls, value: float, shown_in: str, source: str) -> "Assumed":
        """The value is not rounded, so that it moves smoothly with those that it follows."""
        typed = f"{numeral(unit(shown_in).from_si(value))} {shown_in}".strip()
        digits = numeral(value)
        is_round = abs(float(digits) - value) <= 1e-12 * abs(value)
        return cls(
            float(digits) if is_round else value, typed, digits if is_round else None, source
        )


def give(sheet: Worksheet, *inputs: tuple[Symbol, Given | None]) -> None:
    """Like `Worksheet.give_any`, for values that may be assumed."""
    for symbol, given in inputs:
        if type(given) is Assumed:
            sheet.give(symbol, None, given, f"Assumed: {given.source}")
            sheet.trace.assumed.append(sheet.identity)
        elif given is not None:
            sheet.give(symbol, given)


def state_how_many(sheet: Worksheet) -> None:
    """Count one circuit's assumed values for the first page, in place of any earlier count."""
    trace, owner = sheet.trace, sheet.identity.owner
    count = sum(scope.owner is owner for scope in trace.assumed)
    if not count:
        return
    earlier = {_in_brief(fewer) for fewer in range(1, count)}
    trace.conclusions.made[:] = (
        each
        for each in trace.conclusions.made
        if not (each.brief in earlier and each.subject == sheet.identity.subject)
    )
    rest = (
        "It is listed with the inputs, and is to be confirmed by the maker."
        if count == 1
        else "They are listed with the inputs, and are to be confirmed by the maker."
    )
    sheet.conclude(f"{_in_brief(count)} {rest}", _in_brief(count), kind="assumed-dimensions")


def _in_brief(count: int) -> str:
    if count == 1:
        return "1 value of the cable is assumed."
    return f"{count} values of the cable are assumed."
