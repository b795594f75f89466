"""What a method works on: a calculator, with the means to lay out its note."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext

from calcreport.engine.equation import Equation, Formula
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.calculator import Calculator
from calcreport.engine.trace.entries import (
    Relation,
    Remark,
    Section,
    Setting,
    Tabulated,
    Tabulation,
)
from calcreport.engine.trace.figures import Figure
from calcreport.engine.trace.scopes import Known, Reference
from calcreport.engine.trace.statements import Statement, Statements
from calcreport.engine.units.amounts import measured

Cell = Symbol | Reference | float | str
_NOTHING = nullcontext()


class Worksheet(Calculator):
    """Nothing that this class adds can change a result, and it keeps the layout only while recording."""

    # Values in sentences

    def shown(self, symbol: Symbol) -> str:
        """A symbol's value and unit, for a sentence."""
        known = self.known(symbol)
        return measured(known.numeral or known.value, symbol.unit.coherent)

    def named(self, symbol: Symbol) -> str:
        """The same, with the symbol before it: `L = 1000 m`."""
        return f"{symbol:m} = {self.shown(symbol)}"

    # The list of inputs

    def group(self, title: str, row: str = "") -> None:
        """Name the group of the next inputs. A group with rows gets a table of its own."""
        self._recorder.group = title, row

    def setting(self, description: str, text: str, *, given: bool = True) -> None:
        """List an input that is not a quantity."""
        if self._recorder.recording:
            origin = "Given" if given else "Default"
            (group, _), topic = self._recorder.group, self._recorder.topic
            self.trace.inputs.append(
                Setting(description, text, origin, group, self.identity, topic)
            )

    # Sections

    def section(self, title: str | None) -> AbstractContextManager[None]:
        """Put the steps of a `with` block under a heading, as this scope's. None leaves them be."""
        recorder = self._recorder
        if title is None or not recorder.recording:
            return _NOTHING
        return recorder.section(title, self.identity, recorder.entries)

    def exhibit(self, title: str) -> AbstractContextManager[None]:
        """Like `section`, for figures and tables that belong with the results."""
        recorder = self._recorder
        return (
            recorder.section(title, self.identity, recorder.trace.exhibits)
            if recorder.recording
            else _NOTHING
        )

    def about(self, topic: Hashable) -> AbstractContextManager[None]:
        """Mark the inputs and sections of a `with` block, so that a note need not repeat them."""
        return self._recorder.set_to(topic=topic) if self._recorder.recording else _NOTHING

    def supporting(self) -> AbstractContextManager[None]:
        """Mark the sections of a `with` block, so that a note shows the method before them."""
        return self._recorder.set_to(is_supporting=True) if self._recorder.recording else _NOTHING

    # Text, tables and figures

    def relate(self, equations: Iterable[Equation], unknowns: Collection[Symbol]) -> None:
        """Show equations that are solved together, with numbers for all but their unknowns."""
        if self._recorder.recording:
            for equation in equations:
                known = {s: self.known(s) for s in equation.operands if s not in unknowns}
                self._recorder.entries.append(Relation(equation, known))

    def say(self, text: str) -> None:
        if self._recorder.recording:
            self._recorder.entries.append(Remark(text))

    def show(self, figure: Figure) -> None:
        if self._recorder.recording:
            self._recorder.entries.append(figure)

    def illustrate(self, *figures: Figure) -> None:
        """Show figures with the inputs."""
        if self._recorder.recording:
            section = Section("", self.identity, self._recorder.topic, list(figures))
            self.trace.drawings.append(section)

    def tabulate(
        self,
        caption: str,
        headings: Sequence[Symbol | str],
        rows: Iterable[Sequence[Cell]],
        *,
        in_caption: Iterable[Symbol] = (),
        on_first_page: bool = False,
    ) -> None:
        """Show a table. A symbol in a cell shows its value, which later steps can refer back to."""
        if self._recorder.recording:
            shown: list[list[float | str]] = []
            table = Tabulation(caption, headings, shown)
            shown += ([self._in_cell(cell, table) for cell in row] for row in rows)
            for symbol in in_caption:
                self._in_cell(symbol, table)
            self._recorder.entries.append(table)
            if on_first_page:
                self.trace.overview.append(table)

    def row(self, title: float | str, symbols: Iterable[Symbol]) -> list[Cell]:
        """This scope's values, as a row of another's table."""
        return [title, *map(self.ref, symbols)]

    # The first page and the basis

    def summarise(self, heading: str, text: str) -> None:
        """Add a line to the design basis on the first page."""
        if self._recorder.recording and text:
            lines = self.trace.design.setdefault(heading, Statements())
            lines.add(Statement(text, self.identity.subject))

    def list_parameters(self, title: str, symbols: Iterable[Symbol]) -> None:
        """List a circuit's losses and resistances with the results."""
        if self._recorder.recording:
            self.trace.parameters[title] = {symbol: self.known(symbol) for symbol in symbols}

    def remark_on(self, formula: Formula) -> None:
        """Say what is doubtful in how a user wrote a formula, and how it was taken."""
        for doubt in formula.doubts:
            self.warn(doubt, kind="doubtful-formula")
        for text in formula.interpretations:
            self.interpretation(text)

    def interpretation(self, text: str) -> None:
        """State how a point that the standard leaves open, or gets wrong, was taken."""
        if self._recorder.recording and text not in self.trace.interpretations:
            self.trace.interpretations.append(text)

    def assumption(self, *texts: str) -> None:
        if self._recorder.recording:
            self.trace.assumptions += (text for text in texts if text not in self.trace.assumptions)

    def _in_cell(self, cell: Cell, table: Tabulation) -> float | str:
        if not isinstance(cell, Symbol | Reference):
            return cell
        holder, symbol = self._reference(cell)
        if type(known := holder.known(symbol)) is Known:
            table.values.append(Tabulated(known.symbol, known.value, table, scope=known.scope))
            holder._owner(symbol)._own[symbol] = table.values[-1]
        return known.value
