"""What a circuit must carry, as a current or as a power."""

from typing import Any

from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.entries import Given
from calcreport.engine.units.unit import unit
from calcreport.reading.values.fields import Measure
from calcreport.reading.values.quantities import as_text, unit_in
from calcreport.standards.derived import power

POWER_FACTOR = Measure(
    power.cos_phi, "Power factor of a load in MW", above=0, at_most=1, usual=(0.6, 1)
)
_USUAL_POWER = (1e3, 1e10)


class CurrentOrPower(Measure):
    """A current, or a circuit's power in MVA or MW. The unit of the value read says which."""

    expected = "a current, or a power in MVA or MW"

    def __init__(self, of: Symbol, description: str, **bounds: Any) -> None:
        super().__init__(of, description, usual=(1, 2e4), **bounds)
        self._powers = [
            Measure(unit(text), description, usual=_USUAL_POWER, **bounds) for text in ("W", "VA")
        ]

    def read(self, value: Any) -> Given:
        typed = value
        if isinstance(value, dict):
            typed = next((part for key, part in value.items() if str(key).lower() == "value"), "")
        try:
            found = unit_in(as_text(typed), self.unit)
        except ValueError:
            return super().read(value)
        if found.dimension != unit("W").dimension:
            return super().read(value)
        if "var" in found.text.lower():
            raise self.refusal(typed, "it is a reactive power")
        is_apparent = "va" in found.text.lower().replace("·", "") or "volt" in found.text
        return self._powers[is_apparent].read(value)


def power_symbol(given: Given) -> Symbol | None:
    """The symbol of a value that was given as a power."""
    return {"VA": power.S, "W": power.P}.get(given.unit.text if given.unit else "")
