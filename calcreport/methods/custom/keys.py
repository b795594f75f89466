"""The keys of a custom case's inputs, tables, steps, checks and plots."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Annotated, Any

from pydantic import Field

from calcreport.engine.errors import UnitError
from calcreport.engine.formula.parser import LONGEST_FORMULA
from calcreport.engine.trace.entries import Given
from calcreport.engine.units.algebra import text_of
from calcreport.engine.units.unit import Unit, of_kind, unit
from calcreport.reading.keys import Keys, Problems, rule
from calcreport.reading.text.yaml_text import key_form
from calcreport.reading.values.fields import LONGEST_TEXT, Count, Measure, OneOf, Reader, Words
from calcreport.reading.values.quantities import as_text, unit_in

LONGEST_LIST = 200
MOST_STEPS = 2000


class _Term(Words):
    """A name, a unit, a quantity or a formula."""

    is_prose = False


_KINDS = OneOf(
    "Whether K or °C is a temperature or a difference, or rpm is taken in turns or in radians",
    *("temperature", "difference", "turns", "radians"),
    also={"rise": "difference", "revolutions": "turns", "cycles": "turns"},
)
_NAME = _Term("Name in formulas and results", 60)
_SYMBOL = Words("Printed form, such as θ′_max; from the name if left out", 60)
_QUANTITY = _Term("A quantity", 200)


class Values(Reader):
    """A quantity of any kind, or a list of like ones."""

    description = "A quantity, or a list of them"
    expected = "a quantity, such as 300 mm², or a list of like quantities"

    def read(self, value: Any) -> list[Given] | Given:
        return self.of_kind(value, None)

    def of_kind(self, value: Any, kind: str | None) -> list[Given] | Given:
        if isinstance(value, list) and not 0 < len(value) <= LONGEST_LIST:
            raise ValueError(f"a list needs from 1 to {LONGEST_LIST} values")
        items = value if isinstance(value, list) else [value]
        try:
            measure = Measure(unit_of([as_text(item) for item in items], kind))
        except UnitError as error:
            raise self.refusal(value, str(error)) from None
        found = [measure.read(item) for item in items]
        if doubt := measure.unit.doubt:  # no key says what dimension is meant
            found[0] = replace(found[0], doubt=doubt)
        return found if isinstance(value, list) else found[0]

    def json_schema(self) -> dict[str, Any]:
        plain = {"type": ["string", "number"]}
        return {"anyOf": [plain, {"type": "array", "items": plain}]}


def unit_of(texts: list[str], kind: str | None = None) -> Unit:
    """The unit of the first value that has one. Raises UnitError."""
    kelvin = unit("K")
    is_thermal = kind in ("temperature", "difference")
    units = [unit_in(text, kelvin if is_thermal else None) for text in texts]
    first = of_kind(next((each for each in units if each.powers), units[0]).tidied, kind)
    if kind == "difference":
        return kelvin if first.is_held else replace(kelvin, as_typed=first)
    typed = text_of(first.powers)  # the author's mil, which results call thou, as pint does
    return first if typed == first.text else replace(first, as_typed=replace(first, text=typed))


@dataclass(frozen=True)
class _OfKind:
    value: Any
    kind: str


class _InputValues(Values):
    def read(self, value: Any) -> list[Given] | Given:
        if isinstance(value, _OfKind):
            return self.of_kind(value.value, value.kind)
        return super().read(value)


class InputKeys(Keys):
    """May be written as its value alone."""

    value: Annotated[Any, _InputValues()]
    description: Annotated[str, Words("What it is")] = ""
    source: Annotated[str, Words("Where it comes from")] = ""
    symbol: Annotated[str, _SYMBOL] = ""
    kind: Annotated[str | None, _KINDS] = None

    @classmethod
    def shorthand(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return {"value": data}
        keys = {key_form(key): key for key in data}
        if data.get(keys.get("kind")) is None or data.get(keys.get("value")) is None:
            return data
        try:  # the value is read with its kind
            kind = _KINDS.read(data[keys["kind"]])
        except ValueError:
            return data
        return {**data, keys["value"]: _OfKind(data[keys["value"]], kind)}

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: Any, handler: Any) -> dict[str, Any]:
        return {"anyOf": [handler(schema), *Values().json_schema()["anyOf"]]}

    @property
    def could_be_fahrenheit(self) -> bool:
        """Whether the unit is F and a value is implausible for a capacitance in farads."""
        is_farads = self.kind is None and self.unit.text == "F"
        return is_farads and any(not 0 < item.value < 1 for item in self.items)

    def in_fahrenheit(self, doubt: str) -> "InputKeys":
        value = Values().of_kind([item.typed for item in self.items], "temperature")
        assert isinstance(value, list)
        value[0] = replace(value[0], doubt=doubt)
        read = value if isinstance(self.value, list) else value[0]
        return self.model_copy(update={"value": read, "kind": "temperature"})

    @property
    def items(self) -> list[Given]:
        return self.value if isinstance(self.value, list) else [self.value]

    @property
    def unit(self) -> Unit:
        return unit_of([item.typed for item in self.items], self.kind)


class TableKeys(Keys):
    """Points to interpolate between, in a straight line."""

    x: Annotated[Any, Values()]
    y: Annotated[Any, Values()]
    description: Annotated[str, Words("What it is")] = ""
    source: Annotated[str, Words("Where it comes from")] = ""

    @rule
    def _is_a_curve(self) -> Problems:
        with_lengths = [len(c) if isinstance(c, list) else bool(c) for c in (self.x, self.y)]
        if with_lengths[0] != with_lengths[1] or with_lengths[0] < 2:
            yield "y", "x and y must be lists of the same length, with at least two values"
            return
        rises = {(b.value > a.value) - (b.value < a.value) for a, b in pairwise(self.x)}
        if rises not in ({1}, {-1}):
            yield "x", "the values must rise, or fall, from each to the next"


class StepKeys(Keys):
    """Has one of formula, use, table, solve, iterate or section, or else only text."""

    name: Annotated[str | None, _NAME] = None
    description: Annotated[str, Words("What it is")] = ""
    unit: Annotated[str | None, _Term("Unit of the result; coherent SI if left out", 60)] = None
    kind: Annotated[str | None, _KINDS] = None
    symbol: Annotated[str, _SYMBOL] = ""
    reference: Annotated[str, Words("Where the formula comes from", 200)] = ""
    formula: Annotated[str | None, _Term("The formula", LONGEST_FORMULA)] = None
    use: Annotated[str | None, _Term("A built-in equation, such as IEC 60287-2-3 (10)", 100)] = None
    gives: Annotated[str, _Term("With use: which symbol, if the number has several", 60)] = ""
    variant: Annotated[Given | None, Count("With use: which form, if there are several", 1, 50)] = (
        None
    )
    where: Annotated[
        dict[str, Annotated[str, _NAME]],
        Field(default_factory=dict, description="With use: your names for its symbols"),
    ]
    table: Annotated[str | None, _Term("A table to interpolate in", 60)] = None
    argument: Annotated[str | None, _Term("With table: the name of the value to look up", 60)] = (
        None
    )
    solve: Annotated[
        str | None, _Term("An equation, a = b, to solve for this step's name", LONGEST_FORMULA)
    ] = None
    between: Annotated[
        list[Annotated[str, _QUANTITY]] | None,
        Field(min_length=2, max_length=2, description="With solve: the range to search"),
    ] = None
    iterate: Annotated[
        dict[str, Annotated[str, _Term("A name or a quantity", 200)]] | None,
        Field(
            min_length=1,
            max_length=20,
            description="Names that its steps work again, each with a first estimate",
        ),
    ] = None
    tolerance: Annotated[str | None, _Term("With iterate: the change at which to stop", 200)] = None
    relaxation: Annotated[
        Given | None,
        Measure(
            unit_of(["1"]),
            "With iterate: the share of each change to take",
            usual=(0.01, 1),
            at_least=0.01,
            at_most=1,
        ),
    ] = None
    section: Annotated[
        str | None, Words("A heading over what follows, or over its own steps", 200)
    ] = None
    text: Annotated[str, Words("Prose, printed before the step", LONGEST_TEXT)] = ""
    steps: Annotated[
        list["StepKeys"] | None,
        Field(max_length=MOST_STEPS, description="Of a section, an iteration or a solve"),
    ] = None

    @rule
    def _is_of_one_kind(self) -> Problems:
        kinds = ("formula", "use", "table", "solve", "iterate", "section")
        yield from self.either(*kinds, needed=not self.text or self.name is not None)
        kind = next((each for each in kinds if getattr(self, each) is not None), "")
        if kind in kinds[:4]:
            yield from self.needs("name")
        for key, owners in (
            ("argument", ("table",)),
            ("between", ("solve",)),
            ("steps", ("iterate", "solve", "section")),
        ):
            if kind == owners[0]:
                yield from self.needs(key)
            elif kind not in owners:
                yield from self.refuses(key, why=f"this key goes with {owners[0]}")


class CheckKeys(Keys):
    condition: Annotated[str, _Term("Such as I_k <= I_AD", LONGEST_FORMULA)]
    description: Annotated[str, Words("What is checked")] = ""
    reference: Annotated[str, Words("Where the rule comes from", 200)] = ""


class PlotKeys(Keys):
    y: Annotated[str, _Term("A step", 60)]
    x: Annotated[str, _Term("An input", 60)]
    between: Annotated[
        list[Annotated[str, _QUANTITY]],
        Field(min_length=2, max_length=2, description="The range of x"),
    ]
    title: Annotated[str, Words("Caption", 200)] = ""
