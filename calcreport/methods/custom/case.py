"""A custom case as a whole: its inputs, its steps, then its checks and plots."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Self

from pydantic import Field, model_validator

from calcreport.engine.equation import Condition
from calcreport.engine.errors import CalculationError, key_text
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.prose import amount
from calcreport.engine.trace import figures
from calcreport.engine.trace.entries import Given
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import axis_title
from calcreport.methods.custom.actions import Action, Execution
from calcreport.methods.custom.compiler import Compiler
from calcreport.methods.custom.keys import (
    MOST_STEPS,
    CheckKeys,
    InputKeys,
    PlotKeys,
    StepKeys,
    TableKeys,
)
from calcreport.methods.custom.step_units import is_of_engineering
from calcreport.reading.common.case import Case
from calcreport.reading.keys import Problems, rule, where_whole
from calcreport.reading.values.fields import Measure, Words

_PLOT_POINTS = 48


@dataclass
class _Chart:
    title: str
    x: Symbol
    y: Symbol
    ends: list[float]


@dataclass
class _Program:
    compiler: Compiler
    actions: list[Action]
    checks: list[tuple[Condition, str]]
    charts: list[_Chart]


class CustomCase(Case):
    inputs: Annotated[
        dict[str, InputKeys],
        Field(default_factory=dict, max_length=MOST_STEPS, description="By name"),
    ]
    tables: Annotated[
        dict[str, TableKeys], Field(default_factory=dict, max_length=100, description="By name")
    ]
    steps: Annotated[list[StepKeys], Field(min_length=1, max_length=MOST_STEPS)]
    checks: Annotated[list[CheckKeys], Field(default_factory=list, max_length=200)]
    plots: Annotated[list[PlotKeys], Field(default_factory=list, max_length=20)]
    results: Annotated[
        list[Annotated[str, Words("", 60)]],
        Field(
            default_factory=list,
            max_length=6,
            description="Steps for the first page; the last if left out",
        ),
    ]

    @model_validator(mode="after")
    def _with_fahrenheit(self) -> Self:
        """Read `90 F` as °F if the formulas then hold, unless the input's name starts with C."""
        with where_whole(), suppress(ValueError):
            names = [n for n, e in self.inputs.items() if n[:1] != "C" and e.could_be_fahrenheit]
            if names and (found := self._in_fahrenheit(names, "")).is_sound:
                doubt = "F is read as °F. For a capacitance write farad."
                return self._in_fahrenheit(names, doubt) if self.is_sound else found
        return self

    def _in_fahrenheit(self, names: list[str], doubt: str) -> Self:
        changed = {name: self.inputs[name].in_fahrenheit(doubt) for name in names}
        return self.model_copy(update={"inputs": self.inputs | changed})

    @property
    def is_sound(self) -> bool:
        return not self._compiled().compiler.problems

    @cached_property
    def program(self) -> _Program:
        return self._compiled()

    def _compiled(self) -> _Program:
        compiler = Compiler()
        for name, entry in self.inputs.items():
            compiler.add_input(name, entry)
        for name, table in self.tables.items():
            compiler.add_table(name, table)
        program = _Program(compiler, [], [], [])
        with compiler.checking(("steps",)):
            program.actions = compiler.steps(list(self.steps), ("steps",))
            self._compile_outputs(program)
        return program

    def _compile_outputs(self, program: _Program) -> None:
        compiler = program.compiler
        for n, check in enumerate(self.checks):
            with compiler.checking(("checks", n, "condition")):
                program.checks.append(
                    (compiler.condition(check), check.description or check.condition)
                )
        for n, plot in enumerate(self.plots):
            with compiler.checking(("plots", n)):
                x, y = compiler.scalar(plot.whole().x), compiler.scalar(plot.y)
                if plot.x not in self.inputs or plot.y not in compiler.results:
                    raise ValueError("x must be an input, and y a step")
                ends = sorted(Measure(x).read(end).value for end in plot.between)
                program.charts.append(_Chart(plot.title or f"{y:m} against {x:m}", x, y, ends))
        for n, name in enumerate(self.results):
            with compiler.checking(("results", n)):
                if compiler.scalar(name).name not in compiler.results:
                    raise ValueError(f"{name} is not a step")

    @rule
    def _formulas_hold(self) -> Problems:
        yield from self.program.compiler.problems


def calculate(sheet: Worksheet, case: CustomCase) -> None:
    program = case.program
    _give_inputs(sheet, case, program.compiler)
    for path, doubt in program.compiler.doubts:
        sheet.warn(f"{key_text(path)}: {doubt}", kind="doubtful-formula")
    for reading in program.compiler.interpretations:
        sheet.interpretation(reading)
    run = Execution(sheet)
    start = run.trial()
    run.do(program.actions)
    _publish(sheet, program.compiler.results, case.results)
    _doubt_odd_units(sheet, program.compiler)
    for condition, description in program.checks:
        sheet.check(condition, description)
    if sheet.recording:
        sheet.assumption(
            "A formula with no standard's reference is the author's own. The program has proved "
            "its units and done its arithmetic, but cannot vouch for the formula itself.",
        )
        with sheet.exhibit("Plots"):
            for chart in program.charts:
                sheet.show(_plot(sheet, start, program.actions, chart))


def _give_inputs(sheet: Worksheet, case: CustomCase, compiler: Compiler) -> None:
    def give(symbol: Symbol, given: Given, source: str) -> None:
        sheet.give(symbol, replace(given, source=source))
        sheet.use(given)

    for name, entry in case.inputs.items():
        symbol = compiler.names[name]
        if not symbol.length:
            sheet.group("")
            give(symbol, entry.value, entry.source)
        for k, item in enumerate(entry.items if symbol.length else (), start=1):
            sheet.group(f"List {symbol:m}" + (f" ({entry.source})" if entry.source else ""), str(k))
            sheet.give(symbol.at(k), item)
    for name, table in case.tables.items():
        caption = ". ".join(filter(None, (name, table.description, table.source)))
        for k, (x, y) in enumerate(compiler.tables[name]):
            sheet.group(caption, str(k + 1))
            sheet.give_any((x, table.x[k]), (y, table.y[k]))


def _publish(sheet: Worksheet, results: dict[str, Symbol], headlines: list[str]) -> None:
    single = [name for name, symbol in results.items() if not symbol.length]
    first = list(dict.fromkeys(headlines)) or single[-1:]
    sheet.trace.headlines = len(first)
    for name in dict.fromkeys((*first, *results)):
        symbol = results[name]
        if not symbol.length:
            sheet.result(name, symbol)
        for k in range(1, symbol.length + 1):
            sheet.result(f"{name}[{k}]", symbol.at(k), f"{symbol.description}, item {k}")


def _doubt_odd_units(sheet: Worksheet, compiler: Compiler) -> None:
    """Warn of a main result in an unusual unit, which suggests that an input's unit was misread."""
    for result in sheet.trace.results[: sheet.trace.headlines]:
        units, path = result.known.symbol.unit, compiler.unstated.get(result.name)
        if path and not is_of_engineering(units.dimension):
            sheet.warn(
                f"{key_text(path)}: {result.name} comes out in {amount('', units.text)}, which is "
                "no usual unit. Check the units of its inputs, or confirm it with the step's unit.",
                kind="unusual-result-unit",
            )


def _plot(sheet: Worksheet, start: Execution, actions: list[Action], chart: _Chart) -> figures.Plot:
    x, y, (low, high) = chart.x, chart.y, chart.ends
    xs, ys = [low + (high - low) * k / _PLOT_POINTS for k in range(_PLOT_POINTS + 1)], []
    for value in xs:
        trial = start.trial()
        trial.sheet.assume(x, value)
        try:
            trial.do(actions)
        except CalculationError as error:
            raise CalculationError(
                f"The plot of {y.name} fails at {trial.sheet.named(x)}. {error}"
            ) from None
        ys.append(y.unit.from_si(trial.sheet[y]))
    here = figures.Mark("This case", x.unit.from_si(sheet[x]), y.unit.from_si(sheet[y]))
    labels = (axis_title(f"{s.description}, {s:m}", s.unit) for s in (x, y))
    curve = figures.Curve("", [x.unit.from_si(value) for value in xs], ys)
    return figures.Plot(
        chart.title, next(labels), next(labels), [curve], [here] if low <= sheet[x] <= high else []
    )
