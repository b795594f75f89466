"""An equation, declared once. Its value, printed form and unit proof all come from its tree."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property, lru_cache, partial
from typing import Any, Self

from calcreport.engine.citation import Citation
from calcreport.engine.digits import numeral
from calcreport.engine.errors import CalculationError, DimensionError
from calcreport.engine.formula import compiled, tree
from calcreport.engine.formula.arithmetic import NoValue, Values, value_of
from calcreport.engine.formula.parser import marked, parse
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.formula.tree import Node
from calcreport.engine.proof.dimensions import Kind, kind_of, open_weight
from calcreport.engine.proof.meaning import Conventions, Meaning, ProofContext
from calcreport.engine.proof.name_clashes import review_clashes

_ORDERINGS = (("<",), ("<=",), (">",), (">=",))

_Term = Callable[[Values], float]


class Formula:
    """What equations and conditions share: the source text, its tree, and its citation.

    The text is parsed and its units are proved at once, or on first use if it is `deferred`. A
    `trusted` formula is compiled when it is first evaluated. A formula from a case file is never
    compiled: it is evaluated from its tree.
    """

    target: Symbol | None = None

    def __init__(
        self,
        source: str,
        names: Mapping[str, Symbol],
        citation: Citation,
        context: ProofContext | None,
        trusted: bool,
        deferred: bool,
    ) -> None:
        self.source, self.citation, self.trusted = source, citation, trusted
        self._names, self._context = dict(names) if deferred else names, context
        if not deferred:
            self.prove()

    def prove(self) -> None:
        """Raises FormulaError if it cannot be read, or its units do not agree."""
        _ = self.tree

    @cached_property
    def tree(self) -> Node:
        return self._proof[0]

    @cached_property
    def operands(self) -> tuple[Symbol, ...]:
        return tree.symbols_in(self.tree)

    @property
    def doubts(self) -> list[str]:
        """Warnings about how it is written."""
        return self._proof[1].remarks.doubts

    @property
    def interpretations(self) -> list[str]:
        """Statements for the note about how its values and functions were interpreted."""
        return self._proof[1].remarks.interpretations

    @property
    def conventions(self) -> Conventions:
        return self._proof[1].conventions

    @property
    def expr(self) -> Any:
        """The sympy expression, in symbols of the same names, for values in coherent SI."""
        from calcreport.engine.formula.symbolic import expression

        return expression(self.tree)

    @cached_property
    def _proof(self) -> tuple[Node, Meaning]:
        meaning, node = Meaning(self.source, self._context), parse(self.source, self._names)
        # The result's dimension is known here, so a clash is resolved or refused, with no warning.
        wanted = self.target.unit.dimension if self.target else None
        review_clashes(node, self.source, self._names, wanted)
        return meaning.proved(node, self.target), meaning

    @property
    def _compiles(self) -> bool:
        return self.trusted and compiled.compiles(self.tree)

    @cached_property
    def _for_floats(self) -> _Term:
        return self._function()

    def _function(self) -> _Term:
        return compiled.for_floats(self.tree) if self._compiles else partial(value_of, self.tree)

    def _renamed(self, names: Mapping[Symbol, Symbol]) -> Self:
        """A copy in other symbols, without the functions that were cached for the old tree."""
        node, variant = tree.renamed(self.tree, dict(names)), copy.copy(self)
        for cached in ("_for_floats", "_for_arrays", "_weight"):
            vars(variant).pop(cached, None)
        variant.tree, variant.operands = node, tree.symbols_in(node)
        return variant

    def _value_from_tree(self, values: Values, what: str) -> float:
        try:
            return value_of(self.tree, values)
        except KeyError as error:
            raise CalculationError(f"{what} needs a value for {error.args[0].name}") from None
        except NoValue as error:
            numbers = ", ".join(
                f"{each.name} = {numeral(values[each], 6)} {each.unit.coherent.text}".strip()
                for each in self.operands
                if each in values
            )
            raise CalculationError(
                f"{what} has no value: {error}{marked(self.source, error.node.span)}"
                + (f"\n    with {numbers}" if numbers else "")
            ) from None


class Condition(Formula):
    """A comparison that decides a branch or a check."""

    def __init__(
        self,
        source: str,
        names: Mapping[str, Symbol],
        citation: Citation,
        context: ProofContext | None = None,
        question: str = "",
        *,
        trusted: bool = False,
        deferred: bool = False,
    ) -> None:
        self.question = question
        super().__init__(source, names, citation, context, trusted, deferred)

    def using(self, names: Mapping[Symbol, Symbol]) -> Condition:
        """The same condition on other quantities of the same kind."""
        return self._renamed(names)

    def holds(self, values: Values) -> bool:
        try:
            return bool(self._for_floats(values))
        except compiled.FAILURES:
            return bool(self._value_from_tree(values, "A condition"))

    def ratio(self, values: Values) -> float:
        """The left side divided by the right side, for a single comparison."""
        left, right = (value_of(side, values) for side in self._sides)
        return left / right

    def measure(self, values: Values) -> tuple[float | None, float]:
        """A check's utilisation and margin. Temperatures have no ratio, so give no utilisation."""
        node = tree.ungrouped(self.tree)
        if not isinstance(node, tree.Comparison) or node.relations not in _ORDERINGS:
            return None, value_of(node, values) - 0.5
        demand, capacity = (value_of(side, values) for side in node.sides)
        if node.relations[0] in (">", ">="):
            demand, capacity = capacity, demand
        has_ratio = demand >= 0 and capacity > 0 and not self._is_of_temperatures
        utilisation = demand / capacity if has_ratio and demand < 1e300 * capacity else None
        return utilisation, capacity - demand

    @property
    def _sides(self) -> tuple[Node, ...]:
        node = tree.ungrouped(self.tree)
        assert isinstance(node, tree.Comparison)
        return node.sides

    @cached_property
    def _is_of_temperatures(self) -> bool:
        return kind_of(self._sides[0], "").is_temperature


class Equation(Formula):
    """A symbol and the formula that gives it. It is refused if the units do not agree.

    `part` is a subtree of a formula that is already proved. It is used in place of parsing.
    """

    target: Symbol

    def __init__(
        self,
        target: Symbol,
        source: str,
        names: Mapping[str, Symbol],
        citation: Citation,
        description: str = "",
        *,
        trusted: bool = True,
        context: ProofContext | None = None,
        part: Node | None = None,
        deferred: bool = False,
    ) -> None:
        self.target, self.description = target, description
        if part:
            self._proof = part, Meaning(source, context)
        super().__init__(source, names, citation, context, trusted, deferred)
        self.original = self
        self._variants: dict[tuple[tuple[Symbol, Symbol], ...], Equation] = {}

    def __repr__(self) -> str:
        return f"<Equation {self.target.name} = {self.source}>"

    @property
    def title(self) -> str:
        return self.description or self.target.description

    def using(self, names: Mapping[Symbol, Symbol]) -> Equation:
        """The same equation for other quantities of the same kind: another layer, another time."""
        key = tuple(names.items())
        if not key:
            return self
        if key not in self._variants:
            for old, new in key:
                if Kind.of(old.unit) != Kind.of(new.unit):
                    raise DimensionError(
                        f"{new.name} is {Kind.of(new.unit)}, but stands for {old.name}, "
                        f"which is {Kind.of(old.unit)}"
                    )
            variant = self._renamed(names)
            variant.target = names.get(self.target, self.target)
            variant._variants = {}
            self._variants[key] = variant
        return self._variants[key]

    def adapted(self, names: Mapping[Symbol, Symbol]) -> Equation:
        """Like `using`, but it ignores the symbols that this equation does not have."""
        return self.using({s: names[s] for s in (self.target, *self.operands) if s in names})

    def giving(self, target: Symbol) -> Equation:
        """The same equation, with its result kept under another symbol."""
        return self.using({self.target: target})

    def value(self, values: Values) -> float:
        """The target's value, from floats in coherent SI."""
        try:
            result = self._for_floats(values)
            if type(result) is float and math.isfinite(result):
                return result
        except compiled.FAILURES:
            pass
        where = f", {self.citation}" if str(self.citation) else ""
        return float(self._value_from_tree(values, f"{self.target.name} ({self.title}{where})"))

    def over(self, values: Mapping[Symbol, Any]) -> Any:
        """The target's values as a numpy array, where some operands are arrays."""
        return self._for_arrays(values)

    def total(self, node: tree.Sum, values: Values) -> float:
        """The value of one of this equation's sums."""
        return compiled.summing(node)(values) if self._compiles else value_of(node, values)

    @cached_property
    def _for_floats(self) -> _Term:
        return partial(self._weighted_mean, self._weight) if self._weight else self._function()

    @cached_property
    def _weight(self) -> Node | None:
        return open_weight(self.tree) if self.target.unit.is_temperature else None

    @cached_property
    def _for_arrays(self) -> compiled.Compiled:
        return compiled.for_arrays(self.tree)

    def _weighted_mean(self, weight: Node, values: Values) -> float:
        total = value_of(weight, values)
        if not math.isclose(total, 1, rel_tol=1e-9):
            raise CalculationError(
                f"{self.target.name} ({self.title}) is a temperature only if its weights add up to "
                f"1, but they come to {numeral(total, 10)}. Divide by their sum, or take a "
                f"difference before you multiply{marked(self.source, self.tree.span)}"
            )
        return value_of(self.tree, values)


def combined(
    target: Symbol, pattern: str, parts: Iterable[Symbol], citation: Citation | None = None
) -> Equation:
    """An equation over as many symbols as a case has: their sum (`+`), product, min or max."""
    return _combined(target, pattern, tuple(parts), citation or Citation())


@lru_cache(maxsize=1024)
def _combined(
    target: Symbol, pattern: str, parts: tuple[Symbol, ...], citation: Citation
) -> Equation:
    names = {f"x{n}": part for n, part in enumerate(parts)}
    if pattern in "+*" or len(parts) == 1:
        source = f" {pattern} ".join(names)
    else:
        source = f"{pattern}({', '.join(names)})"
    return Equation(target, source, names, citation, trusted=False)
