"""The kinds of value that a key of a case can hold. Each is an annotation for pydantic."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any

from pydantic_core import core_schema

from calcreport.engine.digits import numeral
from calcreport.engine.errors import UnitError
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.hints import slip_for
from calcreport.engine.prose import listed, literal, plain
from calcreport.engine.trace.entries import Given
from calcreport.engine.units import practice
from calcreport.engine.units.amounts import measured
from calcreport.engine.units.unit import Unit, unit
from calcreport.reading.text.parsed import key_form
from calcreport.reading.text.source import Source
from calcreport.reading.values.quantities import as_text, probable_slip, read_quantity

LONGEST_TEXT = 5000
_IMPOSSIBLE = 1e4  # times the largest usual value
_LARGEST_SIZE = 1.0  # m; a range of lengths below this is stated in mm


class Reader:
    """Reads one kind of value. `read` raises ValueError with the cause in plain words."""

    description = ""
    expected = ""

    def read(self, value: Any) -> Any:
        raise NotImplementedError

    def json_schema(self) -> dict[str, Any]:
        raise NotImplementedError

    def refusal(self, value: Any, cause: str = "") -> ValueError:
        because = f": {cause}" if cause else ""
        return ValueError(f"{quoted(value)} is refused{because}. Expected {self.expected}")

    def __get_pydantic_core_schema__(self, *_: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)

    def __get_pydantic_json_schema__(self, *_: Any) -> dict[str, Any]:
        return self.json_schema() | ({"description": self.description} if self.description else {})


class Measure(Reader):
    """A quantity, or `{value: …, source: …}`. Bounds are in SI.

    A value outside `usual` is possible but unlikely: it is used, with a warning, to which
    `if_low` adds a sentence. One that is many thousand times too large is refused.
    """

    def __init__(
        self,
        of: Symbol | Unit,
        description: str = "",
        *,
        above: float | None = None,
        at_least: float | None = None,
        at_most: float | None = None,
        usual: tuple[float, float] = (-math.inf, math.inf),
        if_low: str = "",
    ) -> None:
        self.unit = of.unit if isinstance(of, Symbol) else of
        self.description = description or (of.description if isinstance(of, Symbol) else "")
        self.above, self.at_least, self.at_most, self.usual = above, at_least, at_most, usual
        self.if_low = if_low

    @property
    def expected(self) -> str:  # type: ignore[override]
        if self.unit.is_temperature:
            return "a temperature, such as 20 °C"
        if self.unit.is_angle:
            return "an angle, such as 90° or 1.57 rad"
        return f"a value in {self.unit.text} or the like" if self.unit.text else "a pure number"

    def read(self, value: Any) -> Given:
        source = ""
        if isinstance(value, Mapping):
            parts = {key_form(key): part for key, part in value.items()}
            if "value" not in parts or not parts.keys() <= {"value", "source"}:
                found = ", ".join(map(str, value)) or "none"
                raise ValueError(f"a quantity has the keys value and source, but here has {found}")
            value, source = parts["value"], Words().read(parts.get("source") or "")
        try:
            typed = as_text(value)
            given = read_quantity(self.plainly(typed), self.unit)
        except UnitError as error:
            raise self.refusal(value, str(error)) from None
        self.within_bounds(given)
        # Each key gets a new object, since a calculation tracks the inputs it used by identity.
        return Given(
            given.value,
            typed,
            given.numeral,
            source,
            self.doubt_about(given),
            given.tolerance,
            self.unit,
            self.description,
        )

    def plainly(self, text: str) -> str:
        """Override to rewrite a trade notation for this key as a plain number and a unit."""
        return text

    def within_bounds(self, given: Given) -> None:
        low, high = given.value - given.tolerance, given.value + given.tolerance
        if self.above is not None and low <= self.above:
            raise self._out_of_bounds(given, "more than", self.above)
        if self.at_least is not None and low < self.at_least:
            raise self._out_of_bounds(given, "at least", self.at_least)
        if self.at_most is not None and high > self.at_most:
            raise self._out_of_bounds(given, "at most", self.at_most)
        if abs(given.value) > _IMPOSSIBLE * max(map(abs, self.usual)):
            raise ValueError(
                f"'{given.typed}' is refused as impossible: the usual range is {plain(self._range)}. "
                f"{self._question(given)}"
            )

    def json_schema(self) -> dict[str, Any]:
        bare = {"type": ["string", "number"]}
        sourced = {
            "type": "object",
            "properties": {"value": bare, "source": bare},
            "required": ["value"],
            "additionalProperties": False,
        }
        return {"anyOf": [bare, sourced]}

    def doubt_about(self, given: Given) -> str:
        """Returns a warning that ends in a question if the value is unusual, or else an empty string."""
        low, high = self.usual
        if low <= given.value <= high or (self.at_least == 0 and given.value == 0):
            return ""
        fact = f"{given.typed} is outside the usual range, {self._range}, and is used as given."
        more = self.if_low if given.value < low else ""
        return " ".join(filter(None, (fact, more, self._question(given))))

    def _question(self, given: Given) -> str:
        slip = probable_slip(self.plainly(given.typed), self.unit, self.usual)
        return f"Was {slip} meant?" if slip else "Is the unit right?"

    @property
    def _range(self) -> str:
        """The usual range, in the unit that engineers write."""
        held = self.unit.coherent
        is_a_size = held.text == "m" and self.usual[1] < _LARGEST_SIZE
        units = practice.SIZE if is_a_size else practice.usual(held.text)
        return " to ".join(measured(end, units) for end in self.usual)

    def _out_of_bounds(self, given: Given, relation: str, bound: float) -> ValueError:
        limit = f"{numeral(bound)} {self.unit.coherent.text}".strip()
        return ValueError(f"'{given.typed}' is refused: it must be {relation} {limit}")


class Count(Measure):
    """A whole number."""

    def __init__(self, description: str, low: int = 1, high: int = 1000) -> None:
        super().__init__(unit(""), description, at_least=low, at_most=high)

    @property
    def expected(self) -> str:  # type: ignore[override]
        return f"a whole number from {self.at_least} to {self.at_most}"

    def read(self, value: Any) -> Given:
        given = super().read(value)
        if not given.value.is_integer() or given.tolerance:
            raise self.refusal(given.typed)
        return replace(given, numeral=str(int(given.value)), unit=None)


class OneOf(Reader):
    """One of some names, in any letter case and with any separator."""

    def __init__(self, description: str, *names: str, also: Mapping[str, str] | None = None):
        self.description, self.names = description, names
        self.expected = listed(names, "or")
        self._meanings = {key_form(name): name for name in names}
        self._meanings |= {key_form(other): name for other, name in (also or {}).items()}

    def read(self, value: Any) -> str:
        form = key_form(value)
        if form in self._meanings:
            return self._meanings[form]
        meant = slip_for(form, self._meanings)
        raise self.refusal(value, f"it may be a slip for {self._meanings[meant]}" if meant else "")

    def json_schema(self) -> dict[str, Any]:
        return {"anyOf": [{"enum": list(self.names)}, {"type": "string"}]}


class YesNo(Reader):
    expected = "true or false"

    def __init__(self, description: str) -> None:
        self.description = description

    def read(self, value: Any) -> bool:
        form = key_form(value)
        if form not in ("true", "yes", "on", "false", "no", "off"):
            raise self.refusal(value)
        return form in ("true", "yes", "on")

    def json_schema(self) -> dict[str, Any]:
        return {"type": ["boolean", "string"]}


class Words(Reader):
    """A user's text, which is printed as typed."""

    expected = "text"
    is_prose = True  # a # after the value may have been meant as part of the text

    def __init__(self, description: str = "", longest: int = 500) -> None:
        self.description, self.longest = description, longest

    def read(self, value: Any) -> str:
        if not isinstance(value, str | int | float | datetime.date):
            raise self.refusal(value, "put quotes round text that starts with { or [")
        if len(text := str(value)) > self.longest:
            raise ValueError(f"this text may have at most {self.longest} characters")
        return literal(text).strip()

    def json_schema(self) -> dict[str, Any]:
        return {"type": ["string", "number"]}


@dataclass(frozen=True)
class NamedFile:
    name: str
    content: bytes


class FileName(Words):
    """A file in the case's folder. It is read during validation, and embedded in the note."""

    expected = "the name of a file beside the case"

    def __get_pydantic_core_schema__(self, *_: Any) -> core_schema.CoreSchema:
        def read(value: Any, info: core_schema.ValidationInfo) -> NamedFile:
            name = self.read(value)
            assert isinstance(info.context, Source)
            try:
                return NamedFile(*info.context.read(name))
            except ValueError as error:
                raise self.refusal(value, str(error)) from None

        return core_schema.with_info_plain_validator_function(read)


Text = Annotated[str, Words()]


def quoted(value: Any) -> str:
    if isinstance(value, dict | list):
        return "a list" if isinstance(value, list) else "a group of keys"
    text = literal(str(value))
    return f"'{text[:60]}…'" if len(text) > 60 else f"'{text}'"
