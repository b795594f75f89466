"""The published examples in `published/`, and how the program's values compare with them.

An example in those files has these keys:

- `title`, `source`, and an optional `note`.
- `case`, with optional `changes`; or, to test single formulas, `equations` and the numbers `given`.
- `values`, each named by a result, a step's symbol, or `symbol, pass 2`. A value is a number, or has
  the keys `published`, `tolerance`, `note` and, for a misprint, `corrected`.
- `unit`, if the numbers are not in SI.
- `passes` and `rows`, short forms for a value in each pass, and for `symbol_1`, `symbol_2` and so on.
- `ratings`, each with its own `changes`; and `factors`, which are divided by the unchanged rating.

A tolerance is absolute, `0.1 %` or `1 digit`; of several, the widest applies. A value that is known
to lie outside it has `differs_by`. It is not counted as reproduced, and is a miss if that changes.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from importlib import import_module
from importlib.resources import files
from typing import Any

from calcreport.case.loading import load
from calcreport.engine.formula import symbols
from calcreport.engine.trace.entries import Iteration, Step, Tabulation, Trace, flattened
from calcreport.engine.trace.scopes import Known
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.unit import unit
from calcreport.reading.python_case import source_of
from calcreport.reading.text.overrides import read_path, with_value
from calcreport.reading.text.yaml_text import parse_yaml

AS_PRINTED = "0.5 digit"
_FACTOR = symbols.symbol("factor", "", "Rating over that of the case itself")


@dataclass(frozen=True)
class ComparedValue:
    name: str
    label: str  # the same as a sentence, with the symbol as maths
    unit: str
    published: str
    expected: str  # the same, unless the published value is a misprint
    computed: float
    allowed: float
    note: str
    differs_by: str = ""  # computed − published, where that is known to exceed the tolerance

    @property
    def difference(self) -> float:
        return self.computed - float(self.expected)

    @property
    def agrees(self) -> bool:
        return abs(self.difference) <= self.allowed

    @property
    def is_missed(self) -> bool:
        if not self.differs_by:
            return not self.agrees
        moved = abs(self.difference - float(self.differs_by))
        return self.agrees or moved > _allowance(AS_PRINTED, self.differs_by)


@dataclass(frozen=True)
class PublishedExample:
    title: str
    source: str
    note: str
    entry: dict[str, Any]

    @property
    def case(self) -> dict[str, Any]:
        return _changed(self.entry["case"], self.entry.get("changes", {}))

    @property
    def count(self) -> int:
        """How many values are published."""
        return sum(1 for _ in self._published())

    def compare(self) -> list[ComparedValue]:
        """Run the case, and set each published value beside the computed one."""
        sheet = Worksheet()
        if "case" in self.entry:
            load(source_of(self.case)).work(sheet)
        else:
            self._work_equations(sheet)
        computed, comparisons = dict(_values_in(sheet.trace)), []
        ratings, factors = self.entry.get("ratings", {}), self.entry.get("factors", {})
        for name, value in (ratings | factors).items():
            rating = load(source_of(_changed(self.case, value["changes"]))).tried().results[0]
            factor = Known(_FACTOR, rating.known.value / computed[rating.name].value)
            computed[name] = factor if name in factors else rating.known
        in_words = {*ratings, *factors, *(each.name for each in sheet.trace.results)}
        for name, value in self._published():
            known, published = computed[name], value["published"]
            expected = value.get("corrected", published)
            rule = value.get("tolerance", self.entry.get("tolerance", AS_PRINTED))
            units = known.symbol.unit.coherent
            units = unit(self.entry["unit"]) if "unit" in self.entry else units
            comparisons.append(
                ComparedValue(
                    name=name,
                    label=name.replace("_", " ") if name in in_words else _labelled(name, known),
                    unit=units.text,
                    published=published,
                    expected=expected,
                    computed=units.from_si(known.value),
                    allowed=max(_allowance(part, expected) for part in rule.split(" or ")),
                    note=value.get("note", ""),
                    differs_by=value.get("differs_by", ""),
                )
            )
        return comparisons

    def _work_equations(self, sheet: Worksheet) -> None:
        for name in self.entry["equations"]:
            module, attribute = name.rsplit(".", 1)
            equation = getattr(import_module(f"calcreport.standards.{module}"), attribute)
            for operand in equation.operands:
                if operand.name in self.entry["given"]:
                    sheet.assume(operand, float(self.entry["given"][operand.name]))
            sheet.evaluate(equation)

    def _published(self) -> Iterator[tuple[str, dict[str, str]]]:
        for name, row in self.entry.get("passes", {}).items():
            for n, value in enumerate(row.split(), start=1):
                yield f"{name}, pass {n}", {"published": value}
        for name, row in self.entry.get("rows", {}).items():
            for n, value in enumerate(row.split(), start=1):
                yield f"{name}_{n}", {"published": value}
        for name, value in self.entry.get("values", {}).items():
            yield name, value if isinstance(value, dict) else {"published": value}
        yield from self.entry.get("ratings", {}).items()
        yield from self.entry.get("factors", {}).items()


def references() -> list[PublishedExample]:
    folder = files("calcreport.audit") / "published"
    return [
        PublishedExample(entry["title"], entry["source"], entry.get("note", ""), entry)
        for file in sorted(folder.iterdir(), key=lambda each: each.name)
        for entry in parse_yaml(file.read_bytes(), file.name).data
    ]


def _changed(case: dict[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    for key, value in changes.items():
        case = with_value(case, read_path(key), value)
    return case


def _labelled(name: str, known: Known) -> str:
    quantity, comma, rest = name.partition(",")
    prefix = "assumed " if quantity.startswith("assumed ") else ""
    return f"{prefix}{known.symbol:m}{comma}{rest}"


def _allowance(rule: str, expected: str) -> float:
    size, _, kind = rule.partition(" ")
    if kind == "%":
        return abs(float(expected)) * float(size) / 100
    if kind == "digit":
        return float(Decimal(size).scaleb(int(Decimal(expected).as_tuple().exponent)))
    return float(size)


def _values_in(trace: Trace) -> Iterator[tuple[str, Known]]:
    """Every value of a trace by name. Where a name recurs, the last counts."""
    yield from ((each.printed().name, each) for each in trace.inputs if isinstance(each, Known))
    for entry in flattened([*trace.entries, *trace.exhibits]):
        if isinstance(entry, Step):  # its operands may come from a table
            yield from ((symbol.name, known) for symbol, known in entry.operands.items())
        if isinstance(entry, Known):
            yield entry.printed().name, entry
        elif isinstance(entry, Iteration):
            for n, each in enumerate(entry.passes, start=1):
                for symbol, value in each.assumed.items():
                    yield f"assumed {symbol.name}, pass {n}", Known(symbol, value)
                for symbol, value in each.found.items():
                    yield f"{symbol.name}, pass {n}", Known(symbol, value)
        elif isinstance(entry, Tabulation):
            yield from ((known.printed().name, known) for known in entry.values)
    yield from ((result.name, result.known) for result in trace.results)
