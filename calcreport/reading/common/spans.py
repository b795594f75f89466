"""The keys that ask for a case to be worked at other values of one input: `solve` and `sweep`."""

import re
from dataclasses import dataclass
from typing import Annotated, Any

from calcreport.engine.errors import UnitError
from calcreport.engine.units.unit import Unit
from calcreport.reading.keys import Keys, Problems, rule
from calcreport.reading.values.fields import OneOf, Reader, Words
from calcreport.reading.values.quantities import (
    has_unit,
    read_quantity,
    unit_in,
    unit_to_share,
    with_unit,
)

MOST_POINTS = 1_000_000
MOST_LISTED = 50


@dataclass(frozen=True)
class Span:
    """Two different values, as numbers in one unit."""

    first: float
    last: float
    unit: Unit

    @classmethod
    def read(cls, first: str, last: str) -> "Span":
        """If the first value has no unit, it takes that of the last. Raises UnitError."""
        if not has_unit(first):
            first = f"{first} {unit_to_share(last)}"
        units = [unit_in(first), unit_in(last)]
        common = next((each for each in units if each.is_temperature), units[0])
        a, b = (read_quantity(text.strip(), common) for text in (first, last))
        if a.tolerance or b.tolerance or a.value == b.value:
            raise UnitError("its ends must differ, and have no tolerance")
        return cls(common.from_si(a.value), common.from_si(b.value), common)

    def typed(self, number: float | str) -> str:
        """A number of this span, as it would be typed into a case."""
        return f"{number} {self.unit.text}".strip()


@dataclass(frozen=True)
class Variation:
    name: str
    span: Span
    count: int

    def number(self, n: int) -> str:
        """The nth of the evenly spaced values."""
        first, last = self.span.first, self.span.last
        value = (first * (self.count - 1 - n) + last * n) / (self.count - 1)
        return f"{0 if abs(value) < 1e-12 * abs(last - first) else value:.12g}"


class Varied(Reader):
    description = "Inputs to vary, for a design chart"
    expected = "KEY=FROM..TO:COUNT, such as tunnel.length=100 m..10 km:50"

    def read(self, value: Any) -> Variation:
        found = re.fullmatch(r"([^=]+)=(.+?)(?:\.{2,3}|…)(.+):\s*([0-9]{1,9})", Words().read(value))
        if not found:
            raise self.refusal(value)
        if not 2 <= int(found[4]) <= MOST_POINTS:
            raise self.refusal(value, f"the count must be from 2 to {MOST_POINTS}")
        if "..." in found[0] and found[3][0].isdigit():
            raise self.refusal(value, "three dots could hide a decimal point; write two")
        try:
            return Variation(found[1].strip(), Span.read(found[2], found[3]), int(found[4]))
        except UnitError as error:
            raise self.refusal(value, str(error)) from None

    def json_schema(self) -> dict[str, Any]:
        return {"type": "string"}


class _Between(Reader):
    description = "The range to search"
    expected = "two values, such as [0.5 m/s, 5 m/s]"

    def read(self, value: Any) -> Span:
        if not isinstance(value, list) or len(value) != 2:
            raise self.refusal(value)
        try:
            return Span.read(*(Words().read(each) for each in value))
        except UnitError as error:
            raise self.refusal(value, str(error)) from None

    def json_schema(self) -> dict[str, Any]:
        plain = {"type": ["string", "number"]}
        return {"type": "array", "items": plain, "minItems": 2, "maxItems": 2}


@dataclass(frozen=True)
class ValueList:
    """The values are kept as text, since only the target key knows how to parse them."""

    texts: tuple[str, ...]

    def __str__(self) -> str:
        return f"[{', '.join(self.texts)}]"


class _Among(Reader):
    description = "The values to choose from, in any order"
    expected = f"a list of up to {MOST_LISTED} values, such as [150 mm², 240 mm², 400 mm²]"

    def read(self, value: Any) -> ValueList:
        if not isinstance(value, list) or not 0 < len(value) <= MOST_LISTED:
            raise self.refusal(value)
        if any(each is None or isinstance(each, dict | list) for each in value):
            raise self.refusal(value, "each item must be one value")
        *others, last = (Words(longest=200).read(each) for each in value)
        try:
            units = unit_to_share(last)
        except UnitError:
            units = ""
        shared = [with_unit(each, units) for each in others]
        is_bare = [new != old for new, old in zip(shared, others, strict=True)]
        if units == "%" and any(is_bare):
            raise self.refusal(value, "a bare number could be a ratio; give each value its %")
        return ValueList((*(shared if units and all(is_bare) else others), last))

    def json_schema(self) -> dict[str, Any]:
        plain = {"type": ["string", "number"]}
        return {"type": "array", "items": plain, "minItems": 1, "maxItems": MOST_LISTED}


class Solve(Keys):
    """The least or greatest value of one input that meets the checks. It replaces the case's own."""

    find: Annotated[str, OneOf("Which value that passes is wanted", "least", "greatest")]
    input: Annotated[str, Words("The key to find, such as tunnel.air_velocity", 200)]
    between: Annotated[Span | None, _Between()] = None
    among: Annotated[ValueList | None, _Among()] = None

    @rule
    def _has_values_to_try(self) -> Problems:
        yield from self.either("between", "among", needed=True)
