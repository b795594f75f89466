"""Tracks angles through a formula, to tell turns from radians.

Dimensions cannot tell them apart: Hz, rpm and rad/s are all 1/s. A value in Hz is held in turns per
second. One in rpm or rad/s is held in radians per second, which suits `T * omega`. A factor π in a
product converts between the two. Where they meet without π, the factor 2π is inserted if it is
certainly needed. Otherwise the author is asked to state a `kind`.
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
from calcreport.engine.proof.angle_units import AngleCount, is_near, is_rate, statement
from calcreport.engine.proof.dimensions import dimension_of, is_bare_zero
from calcreport.engine.units.base_units import LENGTH, PURE, RATE, TIME, Dimension

_NONE = Fraction(0)
_RIM_SPEED_DIMENSIONS = {PURE, TIME, LENGTH, LENGTH * RATE}
_MINUTE = (60, 120)  # factors that convert minutes in a handbook's formula for rpm
_PI_MINUTE = (30, 9.55, 9550, 5252, 63025, 0.1047)  # such factors that include π, or go with it
_ADD_KIND = "Add kind: turns to {name} if the formula counts its turns, or kind: radians if not"
_ADD_STEP = (
    "'{text}' could count turns or radians, which differ by 2π. Give it a step of its own with "
    "kind: turns or kind: radians"
)
_UNITS_CONVERT = "Units are converted for you, so the {factor} of a formula for rpm must go"


Counted = tuple[Node, AngleCount]  # a term with any 2π inserted, and the angle in it


class AngleProof:
    """Checks one formula. `carried` gives what earlier steps found about a symbol."""

    def __init__(self, remarks: Remarks, carried: Callable[[Symbol], AngleCount | None]) -> None:
        self.remarks, self.carried = remarks, carried
        self.prefers_turns = False

    def formula(self, node: Node, target: Symbol | None) -> Counted:
        """Check a whole formula, and convert it to the turns or radians of its target, if any."""
        units = target.unit if target else None
        self.prefers_turns = bool(units and units.turns)
        node, written = self.term(node)
        node, found = self._complete(node, written, as_angle=not units or units.is_angle)
        if not target or not units:
            return node, found
        wanted = AngleCount.of(target.name, units)
        if units.dimension not in (PURE, RATE) and not wanted.counts and is_rate(units.dimension):
            return node, found  # an intermediate value, such as an acceleration or a square
        if not wanted.counts:
            self._drop_angle(node, found, units.dimension, strict=units.dimension != PURE)
            return node, found.for_later_steps(target)
        is_mislabelled = written.pi and found.angle == wanted.angle and found.turns != wanted.turns
        if is_mislabelled and not (found.pi or units.is_typed_in_turns or units.counting):
            self.remarks.doubt(
                f"'{self.remarks.text(node)}' counts {'turns' if found.turns else 'radians'}, by its "
                f"2π, but is shown in {units.text} as it stands. Is the unit right?"
            )
            return node, found
        if not wanted.radians and found.angle != wanted.angle and not units.counting:
            self._drop_angle(node, found, units.dimension)
        return self._matched(node, found, wanted, is_declared=bool(units.counting)), wanted

    def term(self, node: Node) -> Counted:
        match node:
            case tree.Number(digits, units):
                number = AngleCount.of_number(float(digits))
                if units is None:
                    return node, number
                found = AngleCount.of(self.remarks.text(node), units)
                if found.pi:  # typed as 2 pi
                    found = replace(found, log2_factor=number.log2_factor)
                return node, found
            case tree.Pi():
                return node, AngleCount(pi=Fraction(1))
            case tree.Name(symbol) | tree.Item(symbol):
                return node, self.carried(symbol) or AngleCount.of(symbol.name, symbol.unit)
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
                product = math.prod((found for _, found in pairs), start=AngleCount())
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
                return replace(node, sides=self._alike(sides, compared=True)[0]), AngleCount()
        return tree.map_children(node, lambda child: self.term(child)[0]), AngleCount()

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
                    argument, found = self._complete(argument, found)
                found **= Fraction(1, 2)
            elif node.function in (*OF_ANGLES, "exp"):
                argument, found = self._complete(argument, found, as_angle=True)
                self._record_interpretations(found)
                found = AngleCount()
            else:
                argument, found = self._number(argument, found), AngleCount()
            arguments = (argument,)
        if node.function in GIVING_ANGLES:
            found = AngleCount(radians=Fraction(1))
        return replace(node, arguments=arguments), found

    def _number(self, node: Node, found: AngleCount) -> Node:
        """A term that is used as a plain number."""
        node, found = self._complete(node, found)
        if found.without_kind:
            self._drop_angle(node, found, dimension_of(node))
        return node

    def _alike(
        self, nodes: Sequence[Node], *, compared: bool = False
    ) -> tuple[tuple[Node, ...], AngleCount]:
        """Check terms that are added, compared or chosen between. Their angles must agree."""
        pairs = [self.term(node) for node in nodes]
        nonzero = [pair for pair in pairs if not is_bare_zero(pair[0])] or pairs
        first = nonzero[0][1]
        if (
            len({(found.radians, found.turns, found.pi) for _, found in nonzero}) == 1
            and not compared
        ):
            return tuple(node for node, _ in pairs), _merged(first, nonzero)
        pairs = [self._complete(*pair) for pair in pairs]
        nonzero = [pair for pair in pairs if not is_bare_zero(pair[0])] or pairs
        dimension, counting = (
            dimension_of(nonzero[0][0]),
            [pair for pair in nonzero if pair[1].counts],
        )
        others = [found for _, found in nonzero if not found.counts]
        is_one_angle = len({found.angle for _, found in counting}) == 1
        if is_one_angle and is_rate(dimension) and (dimension != PURE or all(f.pi for f in others)):
            wanted = self._leading(counting, compared=compared)
            nodes = [n if is_bare_zero(n) else self._matched(n, f, wanted) for n, f in pairs]
            return tuple(nodes), _merged(wanted, counting)
        return tuple(node for node, _ in pairs), self._unlike(nonzero, dimension)

    def _unlike(self, terms: list[Counted], dimension: Dimension) -> AngleCount:
        """For terms with different angles, as in R + ωL, keep only the angle that all share."""
        shared = terms[0][1]
        if len({(found.radians, found.turns) for _, found in terms}) > 1 or dimension == TIME:
            for node, found in terms:
                self._drop_angle(node, found, dimension)
            shared = AngleCount()
        circumference = max((f.pi for _, f in terms), key=abs) if dimension == LENGTH else _NONE
        whole = _merged(replace(shared, pi=circumference), terms)
        return whole if whole.counts else replace(whole, without_kind=())

    def _leading(self, counting: list[Counted], *, compared: bool) -> AngleCount:
        """Choose turns or radians for all the terms. A check follows its named value."""
        if compared:
            return min(counting, key=lambda pair: not isinstance(pair[0], tree.Name))[1]
        return min(counting, key=lambda pair: bool(pair[1].turns) != self.prefers_turns)[1]

    def _complete(self, node: Node, written: AngleCount, *, as_angle: bool = False) -> Counted:
        """Check a complete product, to which no further factor π can be applied."""
        found = written.with_pi_applied()
        if found.without_kind and found.pi * found.radians > 0:
            raise self._kind_needed(node, found, "is multiplied by π, as only a count of turns is")
        if written.per_minute:
            self._check_minutes(node, written, strict=bool(written.pi))
        if found.pi or found.radians * found.turns >= 0:
            return node, found
        are_cycles = found.without_kind and all(units.is_angle for _, units in found.without_kind)
        if are_cycles or (found.is_plain and not found.angle and dimension_of(node) == TIME):
            power = min(-found.radians, found.turns, key=abs)
            node, found = self._converted(node, power), found.in_radians_by(power)
            return node, found if found.radians else replace(found, without_kind=())
        if found.without_kind and not as_angle:
            raise self._kind_needed(node, found, "meets a frequency with no 2π between them")
        if found.is_plain and not as_angle and not found.has_kind:
            self.remarks.doubt(
                f"'{self.remarks.text(node)}' sets radians against turns, with no 2π between them. "
                "Is one missing?"
            )
        return node, found

    def _matched(
        self, node: Node, found: AngleCount, wanted: AngleCount, *, is_declared: bool = False
    ) -> Node:
        """Convert a term to the angle `wanted`. If `is_declared`, an unclear term is accepted."""
        if not found.counts:
            if found.pi:
                self._check_minutes(node, found * wanted, strict=True)
            is_open = wanted.radians and not is_declared and dimension_of(node) == RATE
            return self._inferred(node, found, wanted) if is_open else node
        if found.angle != wanted.angle or found.turns == wanted.turns or found.pi:
            return node
        if found.is_plain or (found.has_kind and found.turns):
            self._check_minutes(node, found * wanted, strict=True)
            return self._converted(node, found.turns - wanted.turns)
        if not is_declared:
            raise self.remarks.refusal(node, _ADD_STEP.format(text=self.remarks.text(node)))
        return node

    def _inferred(self, node: Node, found: AngleCount, wanted: AngleCount) -> Node:
        """Decide whether a rate with no angle, such as 1/T, v/(π·D) or v/r, is turns or radians."""
        text, has_length = self.remarks.text(node), LENGTH in found.others
        is_by_period = found.others == {TIME} and not found.pi
        is_by_rim = found.pi == -1 and has_length and found.others <= _RIM_SPEED_DIMENSIONS
        if wanted.without_kind and (is_by_period or is_by_rim):
            self._check_minutes(node, found * wanted, strict=True)
            return self._converted(node, Fraction(1))
        if wanted.without_kind and (found.pi < 0 or (found.is_plain and not found.pi)):
            raise self.remarks.refusal(node, _ADD_STEP.format(text=text))
        is_over_a_turn = found.pi == -1 and (has_length or abs(found.log2_factor + 1) < 0.01)
        if is_over_a_turn or (wanted.without_kind and not found.pi and not found.has_mass):
            self.remarks.doubt(
                f"'{text}' is taken as radians a second. If it counts turns it is out by 2π; a "
                "step's kind: turns or kind: radians says which."
            )
        return node

    def _drop_angle(
        self, node: Node, found: AngleCount, dimension: Dimension, *, strict: bool = True
    ) -> None:
        """Check a term whose angle is dropped, because the result's unit has none."""
        if not found.without_kind or not found.radians:
            return
        are_cycles = all(units.is_angle for _, units in found.without_kind)
        is_motion = dimension in (PURE, TIME) and not found.has_mass
        is_winding = are_cycles and (dimension.current or dimension == TIME)
        if strict and (is_motion or is_winding or dimension in (RATE, LENGTH**3 * RATE)):
            raise self._kind_needed(node, found, "would count 2π for each turn")
        if are_cycles or not found.has_mass:
            name = found.without_kind[0][0]
            self.remarks.doubt(
                f"In '{self.remarks.text(node)}', {name} is taken in radians, 2π for each turn, as "
                f"suits a radius but not a pitch. {_ADD_KIND.format(name=name)}."
            )
        self._record_interpretations(found)

    def _record_interpretations(self, found: AngleCount) -> None:
        for name, units in found.without_kind:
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

    def _check_minutes(self, node: Node, found: AngleCount, *, strict: bool) -> None:
        """Refuse or warn of a factor such as 60, with which a handbook's formula converts rpm."""
        if not found.per_minute:
            return
        for factor in sorted(found.constants):
            is_certain = factor != 30 and is_near(factor, _PI_MINUTE)
            if is_certain or (strict and factor in (*_MINUTE, 30)):
                raise self.remarks.refusal(node, _UNITS_CONVERT.format(factor=f"{factor:g}"))
            if factor in _MINUTE:
                self.remarks.doubt(
                    f"'{self.remarks.text(node)}' has the factor {factor:g}, but units are converted "
                    "already. If it stands for the minute, it must go."
                )

    def _kind_needed(self, node: Node, found: AngleCount, complaint: str) -> Exception:
        name, units = found.without_kind[0]
        message = f"{name} is in {units.text}, is held in radians, and here {complaint}. "
        return self.remarks.refusal(node, message + _ADD_KIND.format(name=name))


def _merged(leading: AngleCount, terms: Sequence[Counted]) -> AngleCount:
    """Merge the counts of several terms. The powers of the angle and of π are those of `leading`."""
    whole = math.prod((found for _, found in terms), start=AngleCount())
    return replace(
        whole,
        radians=leading.radians,
        turns=leading.turns,
        pi=leading.pi,
        log2_factor=leading.log2_factor if leading.pi else 0.0,
        constants=whole.constants if whole.per_minute else frozenset(),
    )
