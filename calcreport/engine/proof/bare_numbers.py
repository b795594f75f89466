"""Checks bare numbers (those with no unit) that meet values in per cent or in degrees.

All three are dimensionless, so `drop <= 5` passes the proof of units, but means 500 %. A bare
number is accepted if it is a likely ratio or angle in radians. Otherwise it gets a warning or is
refused.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeGuard

from calcreport.engine.digits import numeral
from calcreport.engine.errors import DimensionError
from calcreport.engine.formula import tree
from calcreport.engine.formula.functions import GIVING_ANGLES, OF_ANGLES, ROUNDINGS
from calcreport.engine.formula.parser import ROUNDING_ADVICE
from calcreport.engine.formula.remarks import Remarks
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.formula.tree import Node
from calcreport.engine.proof.angle_units import pi_power
from calcreport.engine.prose import amount
from calcreport.engine.units.base_units import PURE
from calcreport.engine.units.unit import Unit, unit

_SURE_RATIO, _LARGEST_RATIO = 1, 2
_LARGEST_ANGLE = 6.3  # 2π, however it is rounded
_DEGREE_FACTORS = (180, 360, 180 / math.pi)
_CONVERTED_TWICE = {
    "°": "'{}' converts between degrees and radians, which is done for you. Leave out the 180/π, "
    "or write 180° or 360° with its unit",
    "%": "'{}' has a factor of 100, but per cent is converted for you: 5 % is 0.05. Leave the "
    "factor out, or if it stands for something else make it an input",
}


@dataclass(frozen=True)
class Scaling:
    """How the author thinks of a pure number."""

    unit: Unit | None = None  # such as % or °
    is_sure: bool = True  # False if it may no longer be in that unit, such as a count
    bare: float | None = None  # the number, if it was typed with no unit
    by_hand: str = ""  # "%" or "°", if the formula converts it with a factor of 100 or 180

    @classmethod
    def of(cls, units: Unit) -> "Scaling":
        if units.is_angle:
            return cls(units, is_sure=units.scale != 1) if not units.turns else cls()
        return cls(units) if units.dimension == PURE and units.scale < 1 else cls()


def doubt_about(number: float, scaling: Scaling, what: str, *, strict: bool = True) -> str:
    """A warning, if one is due, where a bare number meets `what`. Raises DimensionError."""
    units = scaling.unit
    if units is None or not number:
        return ""
    most, sure = (_LARGEST_ANGLE, 0.0) if units.is_angle else (_LARGEST_RATIO, _SURE_RATIO)
    is_radians = units.is_angle and units.scale == 1
    if abs(number) <= (sure if scaling.is_sure and not is_radians else most):
        return ""
    shown = unit("°") if is_radians else units.tidied
    typed, meant = numeral(number, 6), amount(shown.from_si(number), shown.text)
    being = "is" if scaling.is_sure else "comes from a value"
    finding = f"{what} {being} in {units.tidied.text}, and beside it the bare number {typed} means {meant}"
    if abs(number) > most and scaling.is_sure and strict:
        raise DimensionError(f"{finding}. Write {amount(typed, shown.text)} if that is meant")
    return f"{finding}, and is used as that. Was {amount(typed, shown.text)} meant?"


class BareNumberCheck:
    def __init__(self, remarks: Remarks, carried: Callable[[Symbol], Scaling | None]) -> None:
        self.remarks, self.carried = remarks, carried

    def formula(self, node: Node, target: Symbol | None) -> Scaling:
        """Check a whole formula, and return the scaling of its target."""
        found = self.term(node)
        if target is None or target.unit.dimension != PURE:
            return Scaling()
        wanted = Scaling.of(target.unit)
        # A ratio that is only shown in per cent may well be above 2.
        is_strict = target.unit.is_angle or not tree.symbols_in(node)
        self._check_beside(node, found, wanted, target.name, strict=is_strict)
        return wanted if target.unit.powers else found

    def term(self, node: Node) -> Scaling:
        match node:
            case tree.Number(_, units):
                if units is None:
                    return Scaling(bare=float(node.exact))
                if units.doubt:
                    self.remarks.doubt(units.doubt)
                return Scaling.of(units)
            case tree.Name(symbol) | tree.Item(symbol):
                return self.carried(symbol) or Scaling.of(symbol.unit)
            case tree.Group(inner):
                return self.term(inner)
            case tree.Negation(operand):
                found = self.term(operand)
                return replace(found, bare=found.bare and -found.bare)
            case tree.Sum(term):
                return replace(self.term(term), bare=None)
            case tree.Product() | tree.Quotient():
                return self._product(node)
            case tree.Addition(terms, signs):
                return self._alike(terms, signs)
            case tree.Comparison(sides):
                self._alike(sides)
                return Scaling()
            case tree.Choice(then, condition, otherwise):
                self.term(condition)
                return self._alike((then, otherwise))
            case tree.Call():
                return self._call(node)
        for child in tree.children(node):
            self.term(child)
        return Scaling()

    def _call(self, node: tree.Call) -> Scaling:
        if node.function in ("min", "max", "abs"):
            return self._alike(node.arguments)
        found, *_ = map(self.term, node.arguments)
        text = self.remarks.text(node.arguments[0])
        if node.function in OF_ANGLES and abs(found.bare or 0) > _LARGEST_ANGLE:
            self.remarks.doubt(
                f"In {node.function}({text}), the bare number {numeral(found.bare or 0, 6)} is taken "
                "in radians. If degrees are meant, give it the unit °."
            )
        if node.function in ROUNDINGS and found.unit and found.is_sure:
            step = "1°" if found.unit.is_angle else amount(1, found.unit.tidied.text)
            raise self.remarks.refusal(
                node,
                f"'{text}' is in {found.unit.tidied.text}, but would be rounded as a plain number. "
                + ROUNDING_ADVICE.format(node.function, step),
            )
        return Scaling(unit("rad")) if node.function in GIVING_ANGLES else Scaling()

    def _alike(self, nodes: Sequence[Node], signs: Sequence[int] = ()) -> Scaling:
        """Check terms that are compared or chosen between, or added if `signs` are given."""
        found = [self.term(node) for node in nodes]
        scaled = [(each, node) for each, node in zip(found, nodes, strict=True) if each.unit]
        bare = [each.bare for each in found if each.bare is not None]
        if len(bare) == len(found):
            added = sum(sign * value for sign, value in zip(signs, bare, strict=False))
            return Scaling(bare=added if signs else max(bare, key=abs))
        if not scaled:
            return Scaling(by_hand=max(each.by_hand for each in found))
        leading, place = max(scaled, key=lambda pair: pair[0].is_sure)
        for each, node in zip(found, nodes, strict=True):
            self._check_beside(node, each, leading, f"'{self.remarks.text(place)}'")
        is_a_factor = signs and any(not each.unit and each.bare != 0 for each in found)
        return Scaling() if is_a_factor else leading  # 1 + margin is a plain factor

    def _check_beside(
        self, node: Node, found: Scaling, scaled: Scaling, what: str, *, strict: bool = True
    ) -> None:
        if scaled.unit is None:
            return
        if found.bare is not None and not (scaled.unit.is_angle and pi_power(found.bare) == 1):
            try:
                doubt = doubt_about(found.bare, scaled, what, strict=strict)
            except DimensionError as error:
                raise self.remarks.refusal(node, str(error)) from None
            if doubt:
                self.remarks.doubt(doubt)
        elif found.by_hand == scaled.unit.tidied.text and scaled.is_sure:
            raise self._converted_twice(node, found.by_hand)

    def _product(self, node: Node) -> Scaling:
        factors = [(each, sign, self.term(each)) for each, sign in _factors(node, 1)]
        scaled = [(sign, found) for _, sign, found in factors if found.unit]
        bare = [(each, found.bare**sign) for each, sign, found in factors if _is_factor(found.bare)]
        constants = [value for each, value in bare if isinstance(each, tree.Number)]
        has_pi = any(isinstance(each, tree.Pi) for each, *_ in factors) or any(
            map(pi_power, constants)
        )
        is_alone, by_hand = len(factors) - len(constants) <= 1, _by_hand(constants)
        if len(scaled) == 1 and scaled[0][0] > 0 and (units := scaled[0][1].unit):
            sign, is_sure = "°" if units.is_angle else units.tidied.text, scaled[0][1].is_sure
            if is_sure and not by_hand and _by_hand([1 / each for each in constants]) == sign:
                raise self._converted_twice(node, sign)
            if not has_pi and _is_modest(math.prod(value for _, value in bare)):
                return Scaling(units, is_sure and is_alone)
            return Scaling(by_hand=by_hand if units.is_angle else "")
        if len(bare) == len(factors) and is_alone and not has_pi:
            is_constant = len(constants) == len(factors)
            if is_constant or by_hand == "°" or _is_modest(math.prod(constants)):  # 360/n, 0.8*x
                value = math.prod(value for _, value in bare)
                return Scaling(bare=value if _is_factor(value) else None)
        return Scaling(by_hand="" if scaled else by_hand)

    def _converted_twice(self, node: Node, sign: str) -> DimensionError:
        return self.remarks.refusal(node, _CONVERTED_TWICE[sign].format(self.remarks.text(node)))


def _is_factor(number: float | None) -> TypeGuard[float]:
    return number is not None and 1e-100 < abs(number) < 1e100


def _is_modest(factor: float) -> bool:
    """Whether a value times this factor is likely to be in the same unit still."""
    return 0.1 <= abs(factor) <= 10


def _factors(node: Node, sign: int) -> Iterator[tuple[Node, int]]:
    """The factors of a product or a quotient, through its brackets, each with +1 or −1."""
    match tree.ungrouped(node):
        case tree.Product(factors):
            for factor in factors:
                yield from _factors(factor, sign)
        case tree.Quotient(numerator, denominator):
            yield from _factors(numerator, sign)
            yield from _factors(denominator, -sign)
        case other:
            yield other, sign


def _by_hand(factors: Sequence[float]) -> str:
    """ "%" or "°", if one of the factors would convert a ratio or radians into that unit."""
    if any(math.isclose(k, factor, rel_tol=3e-3) for k in _DEGREE_FACTORS for factor in factors):
        return "°"
    return "%" if any(math.isclose(factor, 100) for factor in factors) else ""
