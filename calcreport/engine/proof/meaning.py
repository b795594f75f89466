"""What a formula means beyond its dimensions: turns, per cent and degrees, and scales' zeros."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from calcreport.engine.formula import tree
from calcreport.engine.formula.functions import FUNCTIONS, GIVING_ANGLES
from calcreport.engine.formula.remarks import Remarks
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.formula.tree import Node
from calcreport.engine.proof.angle_proof import Follower
from calcreport.engine.proof.angle_units import Turning, pi_power
from calcreport.engine.proof.bare_numbers import Scaling, Watcher
from calcreport.engine.proof.dimensions import Kind, kind_of, prove, prove_condition
from calcreport.engine.proof.fraction_scope import review_fractions
from calcreport.engine.proof.temperatures import Zero, as_temperature, with_rises_read, zero_of
from calcreport.engine.units.base_units import LENGTH, PURE, RATE, TEMPERATURE
from calcreport.engine.units.unit import Unit, unit


@dataclass(frozen=True)
class Sense:
    """What is known of a value that its unit does not say, from how it was typed or worked."""

    turning: Turning | None = None
    scaling: Scaling | None = None
    zero: Zero | None = None

    @classmethod
    def of_typed(cls, name: str, units: Unit, values: Sequence[float]) -> "Sense":
        largest = max(values, key=abs)
        if units.powers:
            return cls(zero=Zero.of_amount(units, largest))
        if "pi" in name.casefold() and pi_power(largest):  # PI: 3.1416
            return cls(Turning.of_number(largest))
        return cls(scaling=Scaling(bare=largest))


Senses = Mapping[Symbol, Sense]
_UNKNOWN = Sense()


class Meaning:
    """Reads one formula, in the light of what is known of its operands."""

    def __init__(self, source: str, senses: Senses | None = None) -> None:
        self.remarks, self.senses = Remarks(source), senses or {}
        self._is_in_a_case = senses is not None
        self.sense = _UNKNOWN  # of the formula's target

    def proved(self, node: Node, target: Symbol | None) -> Node:
        """A formula, or with no target a condition, with the conversions that it needs put in.

        Raises FormulaError.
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
        scaling = Watcher(self.remarks, lambda each: self.of(each).scaling).formula(node, target)
        turning = None
        # A later step may need to know that a factor, a circumference or a rate holds a π.
        may_carry = target and self._is_in_a_case and target.unit.dimension in (PURE, LENGTH, RATE)
        if (
            may_carry
            or self._has_angles(node)
            or (target and (target.unit.radians or target.unit.turns))
        ):
            node, turning = self._follower().formula(node, target)
        for each in tree.walk(node):
            if isinstance(each, tree.Call) and FUNCTIONS[each.function].reading:
                self.remarks.interpretation(FUNCTIONS[each.function].reading)
        self.sense = Sense(turning, scaling, zero)
        return node

    def zero(self, node: Node) -> Zero | None:
        return zero_of(node, lambda each: self.of(each).zero)

    def turning(self, node: Node) -> Turning:
        return self._follower().formula(node, None)[1] if self._has_angles(node) else Turning()

    def of(self, symbol: Symbol) -> Sense:
        return self.senses.get(symbol) or self.senses.get(symbol.family or symbol, _UNKNOWN)

    def _has_angles(self, node: Node) -> bool:
        """Whether there is anything to follow. Most formulas have nothing."""
        for each in tree.walk(node):
            match each:
                case tree.Name(symbol) | tree.Item(symbol):
                    carried = self.of(symbol).turning or Turning.of(symbol.name, symbol.unit)
                    if carried.counts or carried.pi:
                        return True
                case tree.Number(_, units) if units:
                    if Turning.of("", units).counts:
                        return True
                case tree.Call(function) if function in GIVING_ANGLES:
                    return True
        return False

    def _follower(self) -> Follower:
        return Follower(self.remarks, lambda each: self.of(each).turning)


def _with_limits_read(node: Node) -> Node:
    """A unit with two meanings, as in `R <= 25 k`, has that of the value it is compared with."""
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
