"""The actions that the steps of a custom case perform, after they are parsed and proved."""

import bisect
import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from calcreport.engine.equation import Equation
from calcreport.engine.errors import CalculationError
from calcreport.engine.formula import tree
from calcreport.engine.formula.arithmetic import MOST_TERMS, NoValue, indices
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured

MOST_OPERATIONS = 2_000_000  # in one case, so that none can hang the program
_SEARCH_POINTS = 40


@dataclass
class Execution:
    """One run of the steps. Trials count against the same limit of operations as the main run."""

    sheet: Worksheet
    spent: list[int] = field(default_factory=lambda: [0])

    def trial(self) -> "Execution":
        self.spend(len(self.sheet.values) // 50)
        return Execution(self.sheet.trial(), self.spent)

    def evaluate(self, equation: Equation) -> float:
        size, sums = _size(equation)
        for node, weight in sums:
            try:
                run = indices(node, self.sheet.values)
            except NoValue:
                continue  # the equation itself will say what is wrong
            size += weight * min(max(run.stop - run.start, 0), MOST_TERMS)
        self.spend(size)
        return self.sheet.evaluate(equation)

    def spend(self, operations: int) -> None:
        self.spent[0] += operations
        if self.spent[0] > MOST_OPERATIONS:
            raise TooMuchWork(
                f"This case needs more than the limit of {MOST_OPERATIONS} operations. Shorten its "
                "sums, iterations or plots"
            )

    def do(self, actions: Sequence["Action"]) -> None:
        for action in actions:
            action(self)


class TooMuchWork(CalculationError):
    pass


Action = Callable[[Execution], object]


@lru_cache(maxsize=4096)
def _size(equation: Equation) -> tuple[int, list[tuple[tree.Sum, int]]]:
    nodes = list(tree.walk(equation.tree))
    return len(nodes), [(n, sum(1 for _ in tree.walk(n))) for n in nodes if isinstance(n, tree.Sum)]


@dataclass
class UnderHeading:
    title: str
    actions: list[Action]

    def __call__(self, run: Execution) -> None:
        with run.sheet.section(self.title):
            run.do(self.actions)


@dataclass
class Prose:
    text: str

    def __call__(self, run: Execution) -> None:
        for paragraph in paragraphs(self.text):
            run.sheet.say(paragraph)


@dataclass
class Evaluate:
    equation: Equation

    def __call__(self, run: Execution) -> None:
        run.evaluate(self.equation)


@dataclass
class EachItem:
    """A formula on lists, worked item by item. A short list is shown in full."""

    equation: Equation
    lists: list[Symbol]

    def __call__(self, run: Execution) -> None:
        columns = [*self.lists, self.equation.target]
        numbers = range(1, self.equation.target.length + 1)
        for k in numbers:
            with run.sheet.quietly(k > 1 and len(numbers) > 4):
                run.evaluate(self.equation.using({each: each.at(k) for each in columns}))
        shown = columns[-6:]
        run.sheet.tabulate(
            self.equation.title, ["Item", *shown], ([k, *(c.at(k) for c in shown)] for k in numbers)
        )


@dataclass
class Interpolate:
    name: str
    argument: Symbol
    points: list[tuple[Symbol, Symbol]]
    between: Callable[[tuple[Symbol, Symbol], tuple[Symbol, Symbol]], Equation]

    def __call__(self, run: Execution) -> None:
        sheet = run.sheet
        points = sorted(self.points, key=lambda point: sheet[point[0]])
        xs, at = [sheet[x] for x, _ in points], sheet[self.argument]
        run.spend(len(xs))
        slack = 1e-12 * (xs[-1] - xs[0])
        if not xs[0] - slack <= at <= xs[-1] + slack:
            raise CalculationError(
                f"{sheet.named(self.argument)} is outside the table {self.name}, which runs from "
                f"{sheet.shown(points[0][0])} to {sheet.shown(points[-1][0])}"
            )
        after = min(max(bisect.bisect_right(xs, at), 1), len(xs) - 1)
        run.evaluate(self.between(points[after - 1], points[after]))


@dataclass
class Iterate:
    title: str
    estimates: dict[Symbol, Symbol | float]
    tolerance: float | None
    relaxation: float
    actions: list[Action]

    def __call__(self, run: Execution) -> None:
        sheet = run.sheet
        first = {s: sheet[e] if isinstance(e, Symbol) else e for s, e in self.estimates.items()}
        for symbol, estimate in first.items():
            sheet.assume(symbol, estimate)
        tolerances = (
            dict.fromkeys(first, self.tolerance) if self.tolerance else self._tolerances(run)
        )
        sheet.iterate(
            self.title,
            lambda: run.do(self.actions),
            tolerances,
            relaxation=self.relaxation,
            limit=500,
        )

    def _tolerances(self, run: Execution) -> dict[Symbol, float]:
        """About a ten-millionth of each unknown, whose size is estimated by a trial of 30 passes."""
        trial, sizes = run.trial(), dict.fromkeys(self.estimates, 0.0)
        for _ in range(30):
            before = {s: trial.sheet[s] for s in sizes}
            trial.do(self.actions)
            for s, old in before.items():
                new = old + self.relaxation * (trial.sheet[s] - old)
                trial.sheet.assume(s, new)
                sizes[s] = max(abs(new), 100.0 if s.unit.is_temperature else 0.0)
        # Cap the size, so that an unknown that diverges does not get a huge tolerance.
        starts = {s: 1e3 * max(abs(run.sheet[s]), 1.0) for s in sizes}
        return {
            s: 10.0 ** (math.floor(math.log10(max(min(size, starts[s]), 1e-30))) - 7)
            for s, size in sizes.items()
        }


@dataclass
class FindRoot:
    unknown: Symbol
    equation: str
    sides: tuple[Equation, Equation]
    low: float
    high: float
    actions: list[Action]

    def __call__(self, run: Execution) -> None:
        units = self.unknown.unit
        span = " and ".join(measured(end, units) for end in (self.low, self.high))
        root = self._root(run.trial(), span)
        how = f"Solved numerically between {span}, so that the two sides below agree"
        run.sheet.state(self.unknown, root, how)
        self._gap(run)

    def _gap(self, run: Execution) -> float:
        run.do(self.actions)
        return run.evaluate(self.sides[0]) - run.evaluate(self.sides[1])

    def _root(self, trial: Execution, span: str) -> float:
        from scipy.optimize import brentq

        def gap(value: float) -> float:
            trial.sheet.assume(self.unknown, value)
            return self._gap(trial)

        points, last_error = [], ""
        for k in range(_SEARCH_POINTS + 1):
            value = self.low + (self.high - self.low) * k / _SEARCH_POINTS
            try:
                points.append((value, gap(value)))
            except TooMuchWork:
                raise
            except CalculationError as error:  # such as at an end of the range
                last_error = f". In part of that range: {error}"
        roots = [value for value, found in points if not found]
        for (a, at_a), (b, at_b) in itertools.pairwise(points):
            if at_a and at_b and (at_a < 0) != (at_b < 0):
                try:
                    root = brentq(gap, a, b, xtol=1e-300, rtol=1e-14, maxiter=500, disp=False)
                except TooMuchWork:
                    raise
                except CalculationError:
                    continue  # a pole
                if abs(gap(root)) <= 1e-6 * max(abs(at_a), abs(at_b)):  # a discontinuity is no root
                    roots.append(float(root))
        name = self.unknown.name
        if not roots:
            raise CalculationError(
                f"No value of {name} between {span} gives {self.equation}{last_error}"
            )
        if len(roots) > 1:
            raise CalculationError(
                f"{len(roots)} values of {name} between {span} give {self.equation}; narrow the range"
            )
        return roots[0]


def paragraphs(text: str) -> list[str]:
    return [" ".join(part.split()) for part in text.split("\n\n") if part.strip()]
