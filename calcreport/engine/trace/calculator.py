"""The arithmetic of a worksheet: its inputs, steps, results, checks and cautions."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Self

from calcreport.engine.citation import Citation
from calcreport.engine.equation import Condition, Equation, Formula
from calcreport.engine.errors import CalculationError
from calcreport.engine.formula.arithmetic import items_read
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.standard import LookUpTable
from calcreport.engine.trace import iterating
from calcreport.engine.trace.entries import (
    Branch,
    DesignCheck,
    Given,
    Input,
    Jump,
    LookUp,
    Result,
    Stated,
    Step,
    Trace,
)
from calcreport.engine.trace.recorder import Recorder
from calcreport.engine.trace.scopes import Known, Reference, Scope, ScopedValues
from calcreport.engine.trace.statements import Statement

_NOTHING = nullcontext()
_UNCITED = Citation()


class Calculator(ScopedValues):
    """Values are floats in coherent SI, with temperatures in °C.

    With `recording` off, the same method code gives the same results, checks and cautions, and
    keeps nothing else. `cross_check` says whether costly second solutions are wanted; by default
    they are wanted on a sheet that records. `forced` names the side to take of any jump that the
    case is close to.
    """

    def __init__(
        self,
        *,
        recording: bool = True,
        cross_check: bool | None = None,
        forced: Mapping[Jump, bool] | None = None,
    ) -> None:
        super().__init__(Scope())
        wanted = recording if cross_check is None else cross_check
        self._recorder = Recorder(recording, forced or {}, wanted)

    @property
    def trace(self) -> Trace:
        return self._recorder.trace

    @property
    def recording(self) -> bool:
        return self._recorder.recording

    # Inputs

    def give(
        self,
        symbol: Symbol,
        given: Given | None,
        default: str | Given = "",
        origin: str = "Default",
    ) -> float:
        """Take an input from the case or, if it has none, the `default`: a numeral in SI."""
        recorder, entry = self._recorder, None
        if given is None and isinstance(default, Given):
            given = default
        elif given is None:
            assert isinstance(default, str)
            typed = f"{default} {symbol.unit.coherent.text}".strip()
            given = Given(float(default), typed, default)
        else:
            origin = f"Given: {given.source}" if given.source else "Given"
            recorder.used.add(id(given))
        if recorder.recording:
            group, row = recorder.group
            entry = Input(
                *(symbol, given.value, given.typed, origin, group, row, recorder.topic),
                scope=self.identity,
                numeral=given.numeral,
            )
            recorder.trace.inputs.append(entry)
        self._write(symbol, given.value, entry)
        return given.value

    def give_any(self, *inputs: tuple[Symbol, Given | None]) -> None:
        """Take those of some inputs that the case has."""
        for symbol, given in inputs:
            if given is not None:
                self.give(symbol, given)

    def give_or_look_up(
        self,
        symbol: Symbol,
        given: Given | None,
        table: LookUpTable,
        row: str,
        column: Symbol | None = None,
    ) -> float:
        """Take a value from the case if it overrides the table."""
        if given is not None:
            return self.give(symbol, given)
        return self.look_up(table, row, column or symbol.family or symbol, symbol)

    def identify(self, symbol: Symbol, given: Given | None) -> None:
        """List an input that says what a thing is. Whatever then calculates with it must `use` it."""
        if given:
            self.give(symbol, given)
            self._recorder.used.remove(id(given))
            self._recorder.named.add(id(given))

    def has_listed(self, given: Given) -> bool:
        return id(given) in self._recorder.named or self.has_used(given)

    def use(self, *givens: Given) -> None:
        """Count inputs as needed, though no symbol takes them."""
        self._recorder.used.update(map(id, givens))

    def has_used(self, given: Given) -> bool:
        return id(given) in self._recorder.used

    # Steps

    def evaluate(self, *equations: Equation) -> float:
        """Work each equation in turn, and return the last value."""
        values, recording = self._values, self._recorder.recording
        for equation in equations:
            target, value = equation.target, equation.value(values)
            if recording:
                operands = self._operands(equation)
                self._record(Step(target, value, equation, operands, scope=self.identity))
            else:
                self._write(target, value, None)
        return value

    def look_up(
        self, table: LookUpTable, row: str, column: Symbol, into: Symbol | None = None
    ) -> float:
        """Read a value from a table, into its column's symbol or into another."""
        digits = table.numeral(row, column)
        if digits is None:
            raise CalculationError(f"{table.citation} has no {column.name} for '{row}'")
        symbol, value, scope = into or column, float(digits), self.identity
        if self._recorder.recording:
            self._record(LookUp(symbol, value, table.citation, row, scope=scope, numeral=digits))
        else:
            self._write(symbol, value, None)
        return value

    def state(
        self, symbol: Symbol, value: float, reason: str, citation: Citation = _UNCITED
    ) -> float:
        """Set a value that no formula gives, and say why."""
        self._record(Stated(symbol, float(value), reason, citation, scope=self.identity))
        return self[symbol]

    def holds(self, condition: Condition) -> bool:
        """Test a condition that the note need not show."""
        return condition.holds(self._values)

    def decide(
        self, condition: Condition, then: str, otherwise: str, jump: Jump | None = None
    ) -> bool:
        """Test a condition, and say what follows either way."""
        holds = condition.holds(self._values)
        if jump:
            holds = self.side_of(jump, holds, condition.ratio(self._values))
        if self._recorder.recording:
            outcome = then if holds else otherwise
            self._recorder.entries.append(
                Branch(condition, self._operands(condition), holds, outcome)
            )
        return holds

    def side_of(self, jump: Jump, side: bool, ratio: float) -> bool:
        """The side of a jump to take, where `ratio` is the deciding value over its threshold."""
        if abs(ratio - 1) > jump.within:
            return side
        self.trace.close_calls.append((jump, side))
        return self._recorder.forced.get(jump, side)

    def iterate(
        self,
        title: str,
        one_pass: Callable[[], object],
        tolerances: Mapping[Symbol, float] | Mapping[Reference, float],
        *,
        relaxation: float = 1.0,
        limit: int = 200,
        listed: Sequence[Reference] = (),
    ) -> None:
        """Repeat `one_pass` until it moves no symbol of `tolerances` by more than its tolerance.

        Those symbols hold their first estimates on entry. With a `relaxation` below 1, a pass
        starts only that share of the way from the last estimates to the last results. The table of
        passes shows every step, or only what is `listed` and the unknowns of those scopes and above.
        """
        unknowns = {self._reference(each): most for each, most in tolerances.items()}
        iterating.iterate(self._recorder, title, one_pass, unknowns, relaxation, limit, listed)

    # Side calculations

    def blank(self) -> Self:
        """An empty worksheet with the same settings, for another case such as a project's part."""
        return type(self)(recording=self.recording, cross_check=self._recorder.cross_check)

    def cross_checks(self, name: str) -> bool:
        """Whether to run a costly second solution, such as "the check by finite elements".

        If not, the result will say that it was skipped. So ask only when it applies to the case.
        """
        if not (self._recorder.cross_check or name in self.trace.skipped):
            self.trace.skipped.append(name)
        return self._recorder.cross_check

    def trial(self, values: Mapping[Symbol, float] | None = None) -> Self:
        """A scope to try something in, from the present values. Nothing in it reaches the note."""
        trial = self._child(self.identity)
        trial._recorder = Recorder(False, self._recorder.forced)
        if values:
            trial._values.update(values)
            trial._own = dict.fromkeys(values)
        return trial

    def quietly(self, quiet: bool = True) -> AbstractContextManager[None]:
        """Work steps without showing them, because a table will."""
        return (
            self._recorder.set_to(recording=False)
            if quiet and self._recorder.recording
            else _NOTHING
        )

    @contextmanager
    def tentatively(self) -> Iterator[None]:
        """Like `quietly`, and withdraw the warnings too: for a trial that spans several scopes."""
        said = self._recorder.mark()
        try:
            with self.quietly():
                yield
        finally:
            self._recorder.withdraw_since(said)

    # Results, checks and cautions

    def result(
        self, name: str, symbol: Symbol, description: str = "", *, is_tabulated: bool = False
    ) -> None:
        """Publish a value. The first is the main result."""
        known = self.known(symbol)
        if known.symbol.unit is not symbol.unit:
            known = Known(symbol, known.value)
        described = description or symbol.description
        self.trace.results.append(Result(name, described, known, is_tabulated))

    def result_in_other_terms(self, of: str, name: str, symbol: Symbol, whose: str = "") -> None:
        """Publish a value that a note shows beside the result `of`."""
        result = next(each for each in self.trace.results if each.name == of)
        result.also = self.known(symbol)
        described = f"{symbol.description}: {whose}" if whose else symbol.description
        self.trace.results.append(Result(name, described, result.also, is_tabulated=True))

    def check(self, condition: Condition, description: str, name: str = "") -> bool:
        """Make a design check. One with no `name` goes by its condition."""
        passed = condition.holds(self._values)
        utilisation, margin = condition.measure(self._values)
        if subject := self.identity.subject:
            description = f"{subject}: {description}"
        self.trace.checks.append(
            DesignCheck(
                *(name or condition.source, description, passed, utilisation, margin),
                *(condition, self._operands(condition)),
            )
        )
        return passed

    def warn(self, text: str, advice: str = "", *, kind: str) -> None:
        self.trace.warnings.add(Statement(text, self.identity.subject, advice, kind=kind))

    def conclude(self, text: str, brief: str = "", *, kind: str = "") -> None:
        """Add a sentence that belongs beside the result on the first page.

        One that qualifies the result is a caution. It has a `brief` and a `kind`, and is always kept.
        """
        if kind or self._recorder.recording:
            self.trace.conclusions.add(
                Statement(text, self.identity.subject, brief=brief, kind=kind)
            )

    def _child(self, scope: Scope) -> Self:
        child = object.__new__(type(self))
        ScopedValues.__init__(child, scope, self)
        child._recorder = self._recorder
        return child

    def _reference(self, source: Symbol | Reference) -> Reference:
        return self.ref(source) if isinstance(source, Symbol) else source

    def _record(self, entry: Step | LookUp | Stated) -> None:
        recording = self._recorder.recording
        self._write(entry.symbol, entry.value, entry if recording else None)
        if recording:
            self._recorder.entries.append(entry)

    def _operands(self, formula: Formula) -> dict[Symbol, Known]:
        symbols = [*formula.operands, *items_read(formula.tree, self._values)]
        return {symbol: self.known(symbol) for symbol in symbols if symbol in self._values}
