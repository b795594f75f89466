"""The full proof of a formula: its dimensions, angles, per cent, and temperature scales."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from calcreport.engine.formula import tree
from calcreport.engine.formula.functions import FUNCTIONS, GIVING_ANGLES
from calcreport.engine.formula.remarks import Remarks
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.formula.tree import Node
from calcreport.engine.proof.angle_proof import AngleProof
from calcreport.engine.proof.angle_units import AngleCount, pi_power
from calcreport.engine.proof.bare_numbers import BareNumberCheck, Scaling
from calcreport.engine.proof.dimensions import Kind, kind_of, prove, prove_condition
from calcreport.engine.proof.fraction_scope import review_fractions
from calcreport.engine.proof.temperatures import Zero, as_temperature, with_rises_read, zero_of
from calcreport.engine.units.base_units import LENGTH, PURE, RATE, TEMPERATURE
from calcreport.engine.units.unit import Unit, unit


@dataclass(frozen=True)
class Conventions:
    """What a value's unit does not say, but is known from how it was typed or calculated."""

    angles: AngleCount | None = None
    scaling: Scaling | None = None
    zero: Zero | None = None

    @classmethod
    def of_typed(cls, name: str, units: Unit, values: Sequence[float]) -> "Conventions":
        largest = max(values, key=abs)
        if units.powers:
            return cls(zero=Zero.of_amount(units, largest))
        if "pi" in name.casefold() and pi_power(largest):  # PI: 3.1416
            return cls(AngleCount.of_number(largest))
        return cls(scaling=Scaling(bare=largest))


ProofContext = Mapping[Symbol, Conventions]  # of the inputs and earlier steps of a custom case
_UNKNOWN = Conventions()


class Meaning:
    """Proves one formula, using what is known of the conventions of its operands."""

    def __init__(self, source: str, context: ProofContext | None = None) -> None:
        self.remarks, self.context = Remarks(source), context or {}
        self._is_in_a_case = context is not None
        self.conventions = _UNKNOWN  # of the formula's target

    def proved(self, node: Node, target: Symbol | None) -> Node:
        """Prove a formula, and return it with the conversions that it needs.

        A condition has no target. Raises FormulaError.
        """
        review_fractions(node, self.remarks)
        source, node, zero = self.remarks.source, with_rises_read(_with_limits_read(node)), None
        if target is None:
            prove_condition(node, source)
        else:
            if target.unit.is_temperature and kind_of(node, source) == Kind(TEMPERATURE):
                node = as_temperature(node, self.zero(node))
            prove(target, node, source)
            if target.unit.dimension.bases == TEMPERATURE.bases:
                is_settled = target.unit.is_temperature or target.unit.is_rise_in_degrees
                zero = None if is_settled else self.zero(node)
        scaling = BareNumberCheck(self.remarks, lambda each: self.of(each).scaling).formula(
            node, target
        )
        angles = None
        # A later step may need to know that a factor, a circumference or a rate holds a π.
        may_carry = target and self._is_in_a_case and target.unit.dimension in (PURE, LENGTH, RATE)
        gives_angle = target and (target.unit.radians or target.unit.turns)
        if may_carry or gives_angle or self._has_angles(node):
            node, angles = self._angle_proof().formula(node, target)
        for each in tree.walk(node):
            if isinstance(each, tree.Call) and FUNCTIONS[each.function].reading:
                self.remarks.interpretation(FUNCTIONS[each.function].reading)
        self.conventions = Conventions(angles, scaling, zero)
        return node

    def zero(self, node: Node) -> Zero | None:
        return zero_of(node, lambda each: self.of(each).zero)

    def angles(self, node: Node) -> AngleCount:
        return (
            self._angle_proof().formula(node, None)[1] if self._has_angles(node) else AngleCount()
        )

    def of(self, symbol: Symbol) -> Conventions:
        return self.context.get(symbol) or self.context.get(symbol.family or symbol, _UNKNOWN)

    def _has_angles(self, node: Node) -> bool:
        """Whether any operand has an angle or a factor π. Most formulas have none."""
        for each in tree.walk(node):
            match each:
                case tree.Name(symbol) | tree.Item(symbol):
                    carried = self.of(symbol).angles or AngleCount.of(symbol.name, symbol.unit)
                    if carried.counts or carried.pi:
                        return True
                case tree.Number(_, units) if units:
                    if AngleCount.of("", units).counts:
                        return True
                case tree.Call(function) if function in GIVING_ANGLES:
                    return True
        return False

    def _angle_proof(self) -> AngleProof:
        return AngleProof(self.remarks, lambda each: self.of(each).angles)


def _with_limits_read(node: Node) -> Node:
    """Read an ambiguous unit, as in `R <= 25 k`, in the dimension of the value compared with it."""
    node = tree.map_children(node, _with_limits_read)
    sides = node.sides if isinstance(node, tree.Comparison) else ()
    named = next((side.symbol for side in sides if isinstance(side, tree.Name)), None)
    if named is None:
        return node

    def settled(side: Node) -> Node:
        if isinstance(side, tree.Number) and side.unit and side.unit.ambiguity:
            return replace(side, unit=unit(side.unit.text, named.unit.dimension).tidied)
        return side

    return tree.map_children(node, settled)
