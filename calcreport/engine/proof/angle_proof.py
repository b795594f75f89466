"""Follows angles through a formula, to tell turns from radians.

Dimensions cannot: Hz, rpm and rad/s are all 1/s. A value in Hz is held as turns a second, and one
in rpm or rad/s as radians a second, which suits `T * omega`. Each π in a product changes one count
into the other. Where the two meet with no π between them, the 2π is put into the formula if that
is certain, and otherwise the author is asked.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction

from calcreport.engine.formula import tree
from calcreport.engine.formula.arithmetic import NoValue, value_of
from calcreport.engine.formula.functions import GIVING_ANGLES, OF_ANGLES
from calcreport.engine.formula.remarks import Remarks
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.formula.tree import Node
from calcreport.engine.proof.angle_units import Turning, is_near, is_rate, statement
from calcreport.engine.proof.dimensions import dimension_of, is_bare_zero
from calcreport.engine.units.base_units import LENGTH, PURE, RATE, TIME, Dimension

_NONE = Fraction(0)
_OF_A_RIM = {PURE, TIME, LENGTH, LENGTH * RATE}
_MINUTE = (60, 120)  # in a handbook's formula for numbers in rpm
_PI_MINUTE = (30, 9.55, 9550, 5252, 63025, 0.1047)  # the same, where π is in it or beside it
_SETTLE = "Add kind: turns to {name} if the formula counts its turns, or kind: radians if not"
_SETTLE_STEP = (
    "'{text}' could count turns or radians, which differ by 2π. Give it a step of its own with "
    "kind: turns or kind: radians"
)
_UNITS_CONVERT = "Units are converted for you, so the {factor} of a formula for rpm must go"


Counted = tuple[Node, Turning]


class Follower:
    """Works down one formula. A `Counted` is a term, with any 2π put in, and what it counts."""

    def __init__(self, remarks: Remarks, carried: Callable[[Symbol], Turning | None]) -> None:
        self.remarks, self.carried = remarks, carried
        self.prefers_turns = False

    def formula(self, node: Node, target: Symbol | None) -> Counted:
        """A whole formula, made to count what its target does. With no target, as it is."""
        units = target.unit if target else None
        self.prefers_turns = bool(units and units.turns)
        node, written = self.term(node)
        node, found = self._closed(node, written, as_angle=not units or units.is_angle)
        if not target or not units:
            return node, found
        wanted = Turning.of(target.name, units)
        if units.dimension not in (PURE, RATE) and not wanted.counts and is_rate(units.dimension):
            return node, found  # an acceleration or a square, on its way to something else
        if not wanted.counts:
            self._spend(node, found, units.dimension, insists=units.dimension != PURE)
            return node, found.kept_by(target)
        is_mislabelled = written.pi and found.angle == wanted.angle and found.turns != wanted.turns
        if is_mislabelled and not (found.pi or units.is_typed_in_turns or units.counting):
            self.remarks.doubt(
                f"'{self.remarks.text(node)}' counts {'turns' if found.turns else 'radians'}, by its "
                f"2π, but is shown in {units.text} as it stands. Is the unit right?"
            )
            return node, found
        if not wanted.radians and found.angle != wanted.angle and not units.counting:
            self._spend(node, found, units.dimension)
        return self._matched(node, found, wanted, is_declared=bool(units.counting)), wanted

    def term(self, node: Node) -> Counted:
        match node:
            case tree.Number(digits, units):
                number = Turning.of_number(float(digits))
                if units is None:
                    return node, number
                found = Turning.of(self.remarks.text(node), units)
                if found.pi:  # typed as 2 pi
                    found = replace(found, doublings=number.doublings)
                return node, found
            case tree.Pi():
                return node, Turning(pi=Fraction(1))
            case tree.Name(symbol) | tree.Item(symbol):
                return node, self.carried(symbol) or Turning.of(symbol.name, symbol.unit)
            case tree.Group(inner):
                inner, found = self.term(inner)
                if not (found.counts or found.is_plain) and dimension_of(inner) == PURE:
                    found = replace(found, others=frozenset([PURE]))  # a ratio, as of two pulleys
                return replace(node, inner=inner), found
            case tree.Negation(operand):
                operand, found = self.term(operand)
                return replace(node, operand=operand), found
            case tree.Sum(term):
                term, found = self.term(term)
                return replace(node, term=term), found
            case tree.Product(factors):
                pairs = [self.term(factor) for factor in factors]
                product = math.prod((found for _, found in pairs), start=Turning())
                return replace(node, factors=tuple(factor for factor, _ in pairs)), product
            case tree.Quotient(numerator, denominator):
                (top, above), (bottom, below) = self.term(numerator), self.term(denominator)
                return replace(node, numerator=top, denominator=bottom), above * below**-1
            case tree.Power():
                return self._power(node)
            case tree.Call():
                return self._call(node)
            case tree.Addition(terms):
                terms, found = self._alike(terms)
                return replace(node, terms=terms), found
            case tree.Choice(then, condition, otherwise):
                (then, otherwise), found = self._alike((then, otherwise))
                return tree.Choice(then, self.term(condition)[0], otherwise, span=node.span), found
            case tree.Comparison(sides):
                return replace(node, sides=self._alike(sides, compared=True)[0]), Turning()
        return tree.map_children(node, lambda child: self.term(child)[0]), Turning()

    def _power(self, node: tree.Power) -> Counted:
        base, found = self.term(node.base)
        try:
            power = Fraction(value_of(node.exponent, {})).limit_denominator(1000)
        except (KeyError, NoValue):
            base = self._number(base, found)
            power, found = Fraction(1), found.without_angle()
        exponent = self._number(*self.term(node.exponent))
        return replace(node, base=base, exponent=exponent), found**power

    def _call(self, node: tree.Call) -> Counted:
        if node.function in ("min", "max", "abs", "atan2"):
            arguments, found = self._alike(node.arguments)
        else:
            argument, found = self.term(node.arguments[0])
            if node.function == "sqrt":
                if dimension_of(argument) == TIME:
                    argument, found = self._closed(argument, found)
                found **= Fraction(1, 2)
            elif node.function in (*OF_ANGLES, "exp"):
                argument, found = self._closed(argument, found, as_angle=True)
                self._state(found)
                found = Turning()
            else:
                argument, found = self._number(argument, found), Turning()
            arguments = (argument,)
        if node.function in GIVING_ANGLES:
            found = Turning(radians=Fraction(1))
        return replace(node, arguments=arguments), found

    def _number(self, node: Node, found: Turning) -> Node:
        """A term that is used as a plain number."""
        node, found = self._closed(node, found)
        if found.unsettled:
            self._spend(node, found, dimension_of(node))
        return node

    def _alike(
        self, nodes: Sequence[Node], *, compared: bool = False
    ) -> tuple[tuple[Node, ...], Turning]:
        """Terms that are added, compared or chosen between, and so must count the same."""
        pairs = [self.term(node) for node in nodes]
        live = [pair for pair in pairs if not is_bare_zero(pair[0])] or pairs
        first = live[0][1]
        if len({(found.radians, found.turns, found.pi) for _, found in live}) == 1 and not compared:
            return tuple(node for node, _ in pairs), _together(first, live)
        pairs = [self._closed(*pair) for pair in pairs]
        live = [pair for pair in pairs if not is_bare_zero(pair[0])] or pairs
        dimension, counting = dimension_of(live[0][0]), [pair for pair in live if pair[1].counts]
        others = [found for _, found in live if not found.counts]
        is_one_angle = len({found.angle for _, found in counting}) == 1
        if is_one_angle and is_rate(dimension) and (dimension != PURE or all(f.pi for f in others)):
            wanted = self._leading(counting, compared=compared)
            nodes = [n if is_bare_zero(n) else self._matched(n, f, wanted) for n, f in pairs]
            return tuple(nodes), _together(wanted, counting)
        return tuple(node for node, _ in pairs), self._unlike(live, dimension)

    def _unlike(self, terms: list[Counted], dimension: Dimension) -> Turning:
        """Terms that are no one kind of angle, as in R + ωL, keep only what they all count."""
        shared = terms[0][1]
        if len({(found.radians, found.turns) for _, found in terms}) > 1 or dimension == TIME:
            for node, found in terms:
                self._spend(node, found, dimension)
            shared = Turning()
        circumference = max((f.pi for _, f in terms), key=abs) if dimension == LENGTH else _NONE
        whole = _together(replace(shared, pi=circumference), terms)
        return whole if whole.counts else replace(whole, unsettled=())

    def _leading(self, counting: list[Counted], *, compared: bool) -> Turning:
        """The count that all will take. A check keeps that of a name, whose unit it is shown in."""
        if compared:
            return min(counting, key=lambda pair: not isinstance(pair[0], tree.Name))[1]
        return min(counting, key=lambda pair: bool(pair[1].turns) != self.prefers_turns)[1]

    def _closed(self, node: Node, written: Turning, *, as_angle: bool = False) -> Counted:
        """Judge a product that no later π can complete."""
        found = written.with_pi_spent()
        if found.unsettled and found.pi * found.radians > 0:
            raise self._unsettled(node, found, "is multiplied by π, as only a count of turns is")
        if written.per_minute:
            self._doubt_minutes(node, written, insists=bool(written.pi))
        if found.pi or found.radians * found.turns >= 0:
            return node, found
        are_cycles = found.unsettled and all(units.is_angle for _, units in found.unsettled)
        if are_cycles or (found.is_plain and not found.angle and dimension_of(node) == TIME):
            power = min(-found.radians, found.turns, key=abs)
            node, found = self._converted(node, power), found.in_radians_by(power)
            return node, found if found.radians else replace(found, unsettled=())
        if found.unsettled and not as_angle:
            raise self._unsettled(node, found, "meets a frequency with no 2π between them")
        if found.is_plain and not as_angle and not found.is_settled:
            self.remarks.doubt(
                f"'{self.remarks.text(node)}' sets radians against turns, with no 2π between them. "
                "Is one missing?"
            )
        return node, found

    def _matched(
        self, node: Node, found: Turning, wanted: Turning, *, is_declared: bool = False
    ) -> Node:
        """A term that counts as `wanted`. `is_declared` says that it does, where that is unclear."""
        if not found.counts:
            if found.pi:
                self._doubt_minutes(node, found * wanted, insists=True)
            is_open = wanted.radians and not is_declared and dimension_of(node) == RATE
            return self._inferred(node, found, wanted) if is_open else node
        if found.angle != wanted.angle or found.turns == wanted.turns or found.pi:
            return node
        if found.is_plain or (found.is_settled and found.turns):
            self._doubt_minutes(node, found * wanted, insists=True)
            return self._converted(node, found.turns - wanted.turns)
        if not is_declared:
            raise self.remarks.refusal(node, _SETTLE_STEP.format(text=self.remarks.text(node)))
        return node

    def _inferred(self, node: Node, found: Turning, wanted: Turning) -> Node:
        """A rate that names no angle, where radians are held: 1/T, v/(π·D), v/r."""
        text, has_length = self.remarks.text(node), LENGTH in found.others
        is_by_period = found.others == {TIME} and not found.pi
        is_by_rim = found.pi == -1 and has_length and found.others <= _OF_A_RIM
        if wanted.unsettled and (is_by_period or is_by_rim):
            self._doubt_minutes(node, found * wanted, insists=True)
            return self._converted(node, Fraction(1))
        if wanted.unsettled and (found.pi < 0 or (found.is_plain and not found.pi)):
            raise self.remarks.refusal(node, _SETTLE_STEP.format(text=text))
        is_over_a_turn = found.pi == -1 and (has_length or abs(found.doublings + 1) < 0.01)
        if is_over_a_turn or (wanted.unsettled and not found.pi and not found.has_mass):
            self.remarks.doubt(
                f"'{text}' is taken as radians a second. If it counts turns it is out by 2π; a "
                "step's kind: turns or kind: radians says which."
            )
        return node

    def _spend(
        self, node: Node, found: Turning, dimension: Dimension, *, insists: bool = True
    ) -> None:
        """Judge a term whose angle goes no further."""
        if not found.unsettled or not found.radians:
            return
        are_cycles = all(units.is_angle for _, units in found.unsettled)
        is_motion = dimension in (PURE, TIME) and not found.has_mass
        is_winding = are_cycles and (dimension.current or dimension == TIME)
        if insists and (is_motion or is_winding or dimension in (RATE, LENGTH**3 * RATE)):
            raise self._unsettled(node, found, "would count 2π for each turn")
        if are_cycles or not found.has_mass:
            name = found.unsettled[0][0]
            self.remarks.doubt(
                f"In '{self.remarks.text(node)}', {name} is taken in radians, 2π for each turn, as "
                f"suits a radius but not a pitch. {_SETTLE.format(name=name)}."
            )
        self._state(found)

    def _state(self, found: Turning) -> None:
        for name, units in found.unsettled:
            self.remarks.interpretation(statement(name, units))

    def _converted(self, node: Node, power: Fraction) -> Node:
        """Multiply by a power of 2π."""
        counts = ("turns", "radians") if power > 0 else ("radians", "turns")
        self.remarks.interpretation(
            f"'{self.remarks.text(node)}' counts {counts[0]} where {counts[1]} are needed, so its "
            "formula is given the 2π of one turn."
        )
        turn: Node = tree.Product((tree.Number("2"), tree.Pi()))
        if abs(power) != 1:
            turn = tree.Power(tree.Group(turn), tree.Number(f"{float(abs(power)):g}"))
        is_loose = isinstance(node, tree.Addition | tree.Choice | tree.Negation | tree.Quotient)
        term = tree.Group(node, span=node.span) if is_loose else node
        if power > 0:
            return tree.Product((turn, term), span=node.span)
        if isinstance(node, tree.Quotient):
            return replace(node, denominator=tree.Group(tree.Product((turn, node.denominator))))
        return tree.Quotient(term, tree.Group(turn), span=node.span)

    def _doubt_minutes(self, node: Node, found: Turning, *, insists: bool) -> None:
        """A handbook's formula for numbers in rpm converts the minutes itself."""
        if not found.per_minute:
            return
        for factor in sorted(found.constants):
            is_certain = factor != 30 and is_near(factor, _PI_MINUTE)
            if is_certain or (insists and factor in (*_MINUTE, 30)):
                raise self.remarks.refusal(node, _UNITS_CONVERT.format(factor=f"{factor:g}"))
            if factor in _MINUTE:
                self.remarks.doubt(
                    f"'{self.remarks.text(node)}' has the factor {factor:g}, but units are converted "
                    "already. If it stands for the minute, it must go."
                )

    def _unsettled(self, node: Node, found: Turning, complaint: str) -> Exception:
        name, units = found.unsettled[0]
        message = f"{name} is in {units.text}, is held in radians, and here {complaint}. "
        return self.remarks.refusal(node, message + _SETTLE.format(name=name))


def _together(leading: Turning, terms: Sequence[Counted]) -> Turning:
    """Terms as one, which counts what `leading` does."""
    whole = math.prod((found for _, found in terms), start=Turning())
    return replace(
        whole,
        radians=leading.radians,
        turns=leading.turns,
        pi=leading.pi,
        doublings=leading.doublings * bool(leading.pi),
        constants=whole.constants if whole.per_minute else frozenset(),
    )
