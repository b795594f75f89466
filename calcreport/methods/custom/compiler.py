"""Compiles the keys of a custom case into actions. Every formula is parsed and proved."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cache
from typing import TypeVar

from calcreport.engine.citation import Citation
from calcreport.engine.equation import Condition, Equation, Formula
from calcreport.engine.errors import DimensionError, FormulaError, KeyPath
from calcreport.engine.formula import tree
from calcreport.engine.formula.parser import KEYWORDS, marked, parse
from calcreport.engine.formula.symbols import NAME, Symbol, symbol
from calcreport.engine.proof.angle_units import AngleCount, statement
from calcreport.engine.proof.bare_numbers import Scaling, doubt_about
from calcreport.engine.proof.dimensions import Kind, kind_of
from calcreport.engine.proof.expected_units import with_expected_unit
from calcreport.engine.proof.meaning import Conventions, Meaning
from calcreport.engine.proof.name_clashes import review_clashes
from calcreport.engine.trace.entries import Given
from calcreport.engine.units.unit import Unit, of_kind, unit
from calcreport.methods.custom import actions
from calcreport.methods.custom.actions import Action
from calcreport.methods.custom.degrees import Degrees
from calcreport.methods.custom.keys import (
    MOST_STEPS,
    CheckKeys,
    InputKeys,
    StepKeys,
    TableKeys,
    unit_of,
)
from calcreport.methods.custom.step_units import coherent_unit, unit_for
from calcreport.reading.keys import where_whole
from calcreport.reading.values.fields import Measure
from calcreport.standards.catalogue import numbered, one_of

_Formula = TypeVar("_Formula", bound=Formula)
_INTERPOLATION = "y1 + (y2 - y1) * ((x - x1) / (x2 - x1))"


class _Skipped(Exception):
    """A formula cannot be checked, because it names something that already has a problem."""


class Compiler:
    def __init__(self) -> None:
        self.names: dict[str, Symbol] = {}
        self.tables: dict[str, list[tuple[Symbol, Symbol]]] = {}
        self.results: dict[str, Symbol] = {}
        self.problems: list[tuple[KeyPath, str]] = []
        self.doubts: list[tuple[KeyPath, str]] = []
        self.interpretations: list[str] = []
        self.unstated: dict[str, KeyPath] = {}  # the steps that do not say what unit they give
        self._context: dict[Symbol, Conventions] = {}
        self._degrees = Degrees()
        self._place: KeyPath = ()  # the key that is being checked
        self._failed: set[str] = set()  # names whose definitions have a problem
        self._pending: set[str] = set()  # unknowns of an iteration that no step has updated yet
        self._count = 0

    @contextmanager
    def checking(self, path: KeyPath) -> Iterator[None]:
        """Record an error in a `with` block as a problem of the key at `path`, and continue."""
        outer, self._place = self._place, path
        try:
            with where_whole():
                yield
        except ValueError as error:
            self.problems.append((path, str(error)))
        except _Skipped:
            pass
        finally:
            self._place = outer

    def add_input(self, name: str, entry: InputKeys) -> None:
        with self.checking(("inputs", name)):
            length = len(entry.value) if isinstance(entry.value, list) else 0
            found = self._declare(name, entry.whole().unit, entry.description or name, entry.symbol)
            found.length = length
            if not entry.kind:
                self._context[found] = _conventions_of(name, found.unit, entry.items)
                self._doubt(self._degrees.add_input(found))
        self._mark_failed_if_missing(name)

    def add_table(self, name: str, table: TableKeys) -> None:
        with self.checking(("tables", name)):
            if isinstance(table.x, list) and isinstance(table.y, list):
                x = symbol("x", unit_of([each.typed for each in table.x]), "Argument", "x_{k}")
                y = symbol("y", unit_of([each.typed for each in table.y]), "Value", "y_{k}")
                self._context[x] = _conventions_of("x", x.unit, table.x)
                self._context[y] = _conventions_of("y", y.unit, table.y)
                self.tables[name] = [(x.at(k + 1), y.at(k + 1)) for k in range(len(table.x))]
        if name not in self.tables:
            self._failed.add(name)

    def steps(self, steps: list[StepKeys], path: KeyPath) -> list[Action]:
        found: list[Action] = []
        current = found
        for n, step in enumerate(steps):
            self._count += 1
            if self._count > MOST_STEPS:
                raise ValueError(f"a case may have at most {MOST_STEPS} steps")
            here = (*path, n)
            with self.checking(here):
                prose: list[Action] = [actions.Prose(step.text)] if step.whole().text else []
                if step.section is None:
                    current += [*prose, *self._step(step, here)]
                else:  # with no steps of its own, a heading stands over what follows
                    inner = [*prose, *self.steps(step.steps or [], (*here, "steps"))]
                    found.append(actions.UnderHeading(step.section, inner))
                    current = found if step.steps else inner
            with where_whole():
                self._mark_failed_if_missing(step.name or "")
        return found

    def condition(self, check: CheckKeys) -> Condition:
        self._skip_if_failed(check.whole().condition)
        citation = Citation(None, check.reference)
        condition = self._collect_remarks(
            Condition(check.condition, self.names, citation, self._context)
        )
        if lists := tree.lists_in(condition.tree):
            raise FormulaError(
                f"{lists[0].name} is a list; check its max(…), its min(…) or one item"
            )
        self._doubt(*self._degrees.in_condition(condition.tree, check.condition))
        return condition

    def scalar(self, name: str) -> Symbol:
        self._skip_if_failed(name)
        node = parse(name, self.names)
        if not isinstance(node, tree.Name) or node.symbol.length:
            raise FormulaError(f"'{name}' is not the name of a single value")
        return node.symbol

    def _step(self, step: StepKeys, path: KeyPath) -> list[Action]:
        for key, compile_ in (
            ("formula", self._formula),
            ("use", self._built_in),
            ("table", self._look_up),
        ):
            if getattr(step, key) is not None and step.name:
                with self.checking((*path, key)):
                    return compile_(step)
                self._declare_despite_problem(step)
                return []
        if step.iterate and step.steps:
            return self._iteration(step, path)
        if step.solve and step.name and step.between:
            return [self._solve(step, path)]
        return []

    def _formula(self, step: StepKeys) -> list[Action]:
        source = step.formula or ""
        self._skip_if_failed(source)
        node = parse(source, self.names)
        self._refuse_indexed_scalars(node, source)
        lists = tree.lists_in(node)
        if len({each.length for each in lists}) > 1:
            raise FormulaError("these lists have different lengths" + marked(source, node.span))
        stated = unit(step.unit).dimension if step.unit else None
        self._doubt(review_clashes(node, source, self.names, stated))
        target = self._target(step, kind_of(node, source), node, source)
        if lists and step.name in self._pending:
            raise FormulaError("the unknown of an iteration cannot be a list")
        citation = Citation(None, step.reference)
        equation = self._equation(target, source, citation, step.description)
        if not step.kind:
            self._doubt(self._degrees.add_step(target, node, source))
        target.length = lists[0].length if lists else 0
        if step.unit is None:
            self.unstated[target.name] = self._place
            self._expect_unit(equation)
            if target.unit.radians and not step.kind:  # the author did not ask for radians
                angles = Meaning(source, self._context).angles(equation.tree)
                self._context[target] = replace(
                    equation.conventions, angles=angles.for_later_steps(target)
                )
        self._publish(target)
        return [actions.EachItem(equation, lists) if lists else actions.Evaluate(equation)]

    def _built_in(self, step: StepKeys) -> list[Action]:
        gives = step.gives or next(
            (e.target.name for e in numbered(step.use or "") if e.target.name == step.name), ""
        )
        equation = one_of(step.use or "", gives, int(step.variant.value) if step.variant else 0)
        if any(isinstance(node, tree.Item) for node in tree.walk(equation.tree)):
            raise FormulaError(f"{step.use} sums over lists of its own, so cannot be used here")
        theirs = {each.name: each for each in equation.operands}
        if unknown := [name for name in step.where if name not in theirs]:
            raise FormulaError(
                f"{step.use} has no {unknown[0]}; its symbols are {', '.join(theirs)}"
            )
        names, before = {}, list[Action]()
        for name, operand in theirs.items():
            mine = step.where.get(name, name)
            if mine not in self.names and mine not in self._failed:
                units = operand.unit.text or "a pure number"
                raise FormulaError(
                    f"{step.use} needs {name} ({operand.description}; {units}). Define it, or "
                    f"give your own name for it as where: {{{name}: …}}"
                )
            names[operand] = self._held_like(self.scalar(mine), operand, before)
        gives_what = tree.Name(equation.target)
        target = self._target(step, Kind.of(equation.target.unit), gives_what, "", equation.title)
        action = actions.Evaluate(equation.using(names | {equation.target: target}))
        if step.unit is None:
            self._expect_unit(action.equation)
        self._publish(target)
        return [*before, action]

    def _look_up(self, step: StepKeys) -> list[Action]:
        name = step.table or ""
        self._skip_if_failed(name)
        if name not in self.tables:
            raise FormulaError(f"there is no table '{name}' under tables")
        if step.argument is None:
            raise _Skipped
        points, argument = self.tables[name], self.scalar(step.argument)
        if Kind.of(argument.unit) != Kind.of(points[0][0].unit):
            raise DimensionError(
                f"{step.argument} is {Kind.of(argument.unit)}, but the table's x is "
                f"{Kind.of(points[0][0].unit)}"
            )
        (x, y), before = points[0], list[Action]()
        argument = self._held_like(argument, x, before)
        target = self._target(step, Kind.of(y.unit), tree.Name(y), "", usual=y.unit)
        citation = Citation(None, step.reference or f"Interpolated in {name}")
        self._check_bare(y, target, target.name)
        if not target.unit.powers:
            self._context[target] = Meaning("", self._context).of(y)

        @cache
        def between(first: tuple[Symbol, Symbol], second: tuple[Symbol, Symbol]) -> Equation:
            (x1, y1), (x2, y2) = first, second
            names = {"x": argument, "x1": x1, "y1": y1, "x2": x2, "y2": y2}
            return Equation(
                target, _INTERPOLATION, names, citation, step.description, trusted=False
            )

        between(points[0], points[1])  # to prove the units now
        self._publish(target)
        return [*before, actions.Interpolate(name, argument, points, between)]

    def _held_like(self, mine: Symbol, theirs: Symbol, before: list[Action]) -> Symbol:
        """The symbol to pass to a table or built-in equation. Conversions are added to `before`."""
        if Kind.of(mine.unit) != Kind.of(theirs.unit):
            return mine  # the caller's proof will say so
        self._check_bare(mine, theirs, "the table's x" if theirs.family else theirs.name)
        self._check_bare(theirs, mine, mine.name)
        meaning = Meaning(mine.name, self._context)
        found, wanted = meaning.angles(tree.Name(mine)), AngleCount.of("", theirs.unit)
        if not wanted.counts or found.angle != wanted.angle or found.turns == wanted.turns:
            return mine
        form = f"{mine.form}^*" if mine.form.isidentifier() else "x"
        held = symbol(f"{mine.name[:30]}_held", theirs.unit, mine.description, form)
        title = f"{mine.description}, in {theirs.unit.text}"
        before.append(actions.Evaluate(self._equation(held, mine.name, Citation(), title)))
        return held

    def _check_bare(self, bare: Symbol, beside: Symbol, what: str) -> None:
        """Warn if a bare number is used directly for a value in per cent or in degrees."""
        first, second = (Meaning("", self._context).of(each).scaling for each in (bare, beside))
        scaling = second or Scaling.of(beside.unit)
        if beside.unit.is_angle:
            scaling = Scaling(scaling.unit)
        if first and first.bare:
            self._doubt(doubt_about(first.bare, scaling, what))

    def _iteration(self, step: StepKeys, path: KeyPath) -> list[Action]:
        estimates: dict[Symbol, Symbol | float] = {}
        inner = {each.name: each for each in step.steps or () if each.name}
        for name, text in (step.iterate or {}).items():
            with self.checking((*path, "iterate", name)):
                first = self.scalar(text) if NAME.fullmatch(text) else None
                own = inner[name].whole() if name in inner else None
                if own and own.unit:
                    units = of_kind(unit(own.unit).tidied, own.kind)
                else:
                    units = first.unit if first else unit_of([text])
                if first and Kind.of(first.unit) != Kind.of(units):
                    raise DimensionError(
                        f"{text} is {Kind.of(first.unit)}, but {name} is {Kind.of(units)}"
                    )
                estimate = first or Measure(units).read(text).value
                unknown = self._declare(
                    name, units, (own and own.description) or name, own.symbol if own else ""
                )
                estimates[unknown] = estimate
                self._pending.add(name)
            self._mark_failed_if_missing(name)
        body = self.steps(step.steps or [], (*path, "steps"))
        for unknown in (each for each in estimates if each.name in self._pending):
            self._pending.remove(unknown.name)
            if unknown.name not in inner:
                self.problems.append(
                    ((*path, "iterate", unknown.name), "no step of the iteration works this again")
                )
        tolerance = None
        with self.checking((*path, "tolerance")):
            for unknown in estimates if step.tolerance else ():
                units = unit("K") if unknown.unit.is_temperature else unknown.unit
                tolerance = Measure(units, above=0).read(step.tolerance).value
        relaxation = step.relaxation.value if step.relaxation else 1.0
        return [
            actions.Iterate(step.description or "Iteration", estimates, tolerance, relaxation, body)
        ]

    def _solve(self, step: StepKeys, path: KeyPath) -> Action:
        ends, name = step.between or [], step.name or ""
        units = of_kind(unit(step.unit).tidied if step.unit else unit_of(ends), step.kind)
        low, high = sorted(Measure(units).read(end).value for end in ends)
        unknown = self._declare(name, units, step.description or name, step.symbol)
        self._publish(unknown)
        body = self.steps(step.steps or [], (*path, "steps"))
        source = re.sub(r"(?<![<>=!])=(?!=)", "==", step.solve or "")
        with self.checking((*path, "solve")):
            node = tree.ungrouped(self.condition(CheckKeys.model_construct(condition=source)).tree)
            citation = Citation(None, step.reference)
            if not isinstance(node, tree.Comparison) or node.relations != ("==",):
                raise FormulaError(
                    "an equation such as a = b is expected" + marked(source, node.span)
                )
            sides = []
            for side, which in zip(node.sides, ("Left", "Right"), strict=True):
                target = symbol(
                    f"{name[:30]}_{which.lower()}",
                    with_expected_unit(coherent_unit(kind_of(side, source)), *node.sides),
                    f"{which} side of the equation",
                    which.lower(),
                )
                sides.append(Equation(target, source, {}, citation, trusted=False, part=side))
            return actions.FindRoot(
                unknown, step.solve or "", (sides[0], sides[1]), low, high, body
            )
        raise _Skipped

    def _equation(self, target: Symbol, source: str, citation: Citation, title: str) -> Equation:
        found = Equation(
            target, source, self.names, citation, title, trusted=False, context=self._context
        )
        self._context[target] = found.conventions
        return self._collect_remarks(found)

    def _expect_unit(self, equation: Equation) -> None:
        """Infer the unit of a step that states none. An iteration's unknown keeps its estimate's."""
        target = equation.target
        if target.name not in self._pending:
            target.unit = with_expected_unit(target.unit, equation.tree)

    def _doubt(self, *warnings: str) -> None:
        self.doubts += [(self._place, each) for each in warnings if each]

    def _collect_remarks(self, formula: _Formula) -> _Formula:
        self._doubt(*formula.doubts)
        self.interpretations += formula.interpretations
        return formula

    def _target(
        self,
        step: StepKeys,
        kind: Kind,
        node: tree.Node,
        source: str,
        description: str = "",
        usual: Unit | None = None,
    ) -> Symbol:
        name = step.name or ""
        if name in self._pending:
            return self.names[name]
        self._refuse_name(name)
        units = unit_for(step, kind, node, Meaning(source, self._context), usual)
        if step.unit:
            self._doubt(units.doubt)
        return symbol(name, units, step.description or description or name, step.symbol)

    def _declare(self, name: str, units: Unit, description: str, form: str) -> Symbol:
        self._refuse_name(name)
        self.names[name] = symbol(name, units, description, form)
        if units.counting:
            self.interpretations.append(statement(name, units))
        return self.names[name]

    def _declare_despite_problem(self, step: StepKeys) -> None:
        """Declare a failed step that states its unit, so that later formulas can still be checked."""
        if step.name and step.unit and step.name not in self.names:
            with suppress(ValueError):
                self.results[step.name] = self._declare(step.name, unit(step.unit), "", "")

    def _publish(self, target: Symbol) -> None:
        self.names[target.name] = self.results[target.name] = target
        self._pending.discard(target.name)
        if target.unit.counting:
            self.interpretations.append(statement(target.name, target.unit))

    def _refuse_name(self, name: str) -> None:
        if name in self.names:
            raise FormulaError(f"the name {name} is already taken")
        if name in (*KEYWORDS, "pi", "π"):
            raise FormulaError(f"{name} has its own meaning in a formula; choose another name")

    @staticmethod
    def _refuse_indexed_scalars(node: tree.Node, source: str) -> None:
        for each in tree.walk(node):
            if isinstance(each, tree.Item) and not each.family.length:
                raise FormulaError(f"{each.family.name} is not a list" + marked(source, each.span))

    def _mark_failed_if_missing(self, name: str) -> None:
        if name not in self.names:
            self._failed.add(name)

    def _skip_if_failed(self, source: str) -> None:
        if any(name in self._failed and name not in self.names for name in NAME.findall(source)):
            raise _Skipped


def _conventions_of(name: str, units: Unit, items: list[Given]) -> Conventions:
    return Conventions.of_typed(name, units, [item.value for item in items])
