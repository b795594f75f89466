"""The proof that a formula's units agree, made once over its tree."""

from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from operator import mul

from calcreport.engine.digits import numeral
from calcreport.engine.errors import DimensionError, FormulaError
from calcreport.engine.formula import tree
from calcreport.engine.formula.arithmetic import NoValue, value_of
from calcreport.engine.formula.functions import ROUNDINGS
from calcreport.engine.formula.parser import ROUNDING_ADVICE, marked
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.formula.tree import Node
from calcreport.engine.proof.weights import ARITHMETIC, NotWeighted, Weight, weight_of
from calcreport.engine.units.base_units import PURE, TEMPERATURE, Dimension
from calcreport.engine.units.unit import Unit, dimension_text

_LARGEST_POWER = 100


@dataclass(frozen=True)
class Kind:
    """What a term is: its dimension, and whether it is a temperature (a point on the scale)."""

    dimension: Dimension = PURE
    is_temperature: bool = False

    @classmethod
    def of(cls, units: Unit) -> "Kind":
        return cls(units.dimension, units.is_temperature)

    @property
    def unit_text(self) -> str:
        return "°C" if self.is_temperature else dimension_text(self.dimension)

    def __str__(self) -> str:
        if self.is_temperature:
            return "a temperature (°C)"
        if self.unit_text == "K":
            return "a temperature difference (K)"
        return f"in {self.unit_text}" if self.unit_text else "a pure number"


def kind_of(node: Node, source: str) -> Kind:
    """Prove a formula, and return what it gives."""
    return _Proof(source, node).kind(node)


def dimension_of(node: Node) -> Dimension:
    """The dimension of any term of a formula that has been proved."""
    return _Proof("", node).dimension(node)


def open_weight(node: Node) -> Node | None:
    """The sum of the weights in a mean of temperatures, if it must be checked to be 1 at run time."""
    weight = _Proof("", node).weight(node)
    return weight.formula if weight and weight.constant is None else None


def prove(target: Symbol, node: Node, source: str) -> None:
    """Prove that a formula gives what its target is declared to be."""
    found, wanted = kind_of(node, source), Kind.of(target.unit)
    if found != wanted:
        raise DimensionError(
            f"the formula is {found}, but {target.name} is {wanted}{_advice(found, wanted)}"
            + _misread_unit(node)
            + marked(source, node.span)
        )


def prove_condition(node: Node, source: str) -> None:
    _Proof(source, node).condition(node)


class _Proof:
    def __init__(self, source: str, whole: Node) -> None:
        self.source, self.whole = source, whole
        self._kinds: dict[int, Kind] = {}  # a cache, as each operand's kind is needed twice

    def kind(self, node: Node) -> Kind:
        if not isinstance(node, ARITHMETIC):
            if id(node) not in self._kinds:
                self._kinds[id(node)] = self._operand(node)
            return self._kinds[id(node)]
        dimension, weight = self.dimension(node), self.weight(node)
        if weight is None:
            return Kind(dimension)
        is_scaled = weight.constant not in (1, -1) and not weight.is_of_several
        if dimension != TEMPERATURE or is_scaled:
            raise self._scaled_temperature(weight.points[0])
        if weight.constant is None and node is not self.whole:
            raise self._error(
                node,
                "is a temperature only if its weights add up to 1, which their values must show. "
                "Make it a step of its own",
            )
        if weight.constant not in (1, None):
            raise self._error(
                node,
                f"adds temperatures with weights that come to {_shown(weight)}. They must come to "
                "1 for a temperature, as in a mean, or to 0 for a difference. Give a rise in K, or "
                "with kind: difference",
            )
        return Kind(dimension, is_temperature=True)

    def weight(self, node: Node) -> Weight | None:
        try:
            return weight_of(node, lambda each: self.kind(each).is_temperature)
        except NotWeighted as error:
            raise self._scaled_temperature(error.point) from None

    def dimension(self, node: Node) -> Dimension:
        match node:
            case tree.Group(inner) | tree.Negation(inner):
                return self.dimension(inner)
            case tree.Addition():
                return self._addition(node)
            case tree.Product(factors):
                return reduce(mul, map(self.dimension, factors))
            case tree.Quotient(numerator, denominator):
                return self.dimension(numerator) / self.dimension(denominator)
            case tree.Sum(term, _, first, last):
                self._pure(first, "a limit of a sum")
                self._pure(last, "a limit of a sum")
                return self.dimension(term)
        return self.kind(node).dimension

    def _operand(self, node: Node) -> Kind:
        match node:
            case tree.Number(_, units):
                return Kind.of(units) if units else Kind()
            case tree.Pi():
                return Kind()
            case tree.Name(symbol):
                return Kind.of(symbol.unit)
            case tree.Item(family, index):
                self._pure(index, "an index")
                return Kind.of(family.unit)
            case tree.Power():
                return self._power(node)
            case tree.Call():
                return self._call(node)
            case tree.Choice(then, condition, otherwise):
                self.condition(condition)
                return self._alike((then, otherwise))
        raise FormulaError("a value is expected, not a condition" + marked(self.source, node.span))

    def condition(self, node: Node) -> None:
        match tree.ungrouped(node):
            case tree.Comparison(sides):
                self._alike(sides)
            case tree.Logic(_, conditions):
                for each in conditions:
                    self.condition(each)
            case _:
                raise FormulaError(
                    "a condition such as a <= b is expected" + marked(self.source, node.span)
                )

    def _addition(self, node: tree.Addition) -> Dimension:
        kinds = [
            Kind(self.dimension(term)) if isinstance(term, ARITHMETIC) else self.kind(term)
            for term in node.terms
        ]
        first, wanted = self._leading(node.terms, kinds)
        for term, kind in zip(node.terms, kinds, strict=True):
            if kind.dimension != wanted.dimension and not is_bare_zero(term):
                self.kind(term)  # a temperature misused in a term is the likelier cause
                self.kind(first)
                raise self._error(term, f"is {kind}, but '{self._text(first)}' is {wanted}")
        return wanted.dimension

    def _alike(self, nodes: tuple[Node, ...]) -> Kind:
        kinds = [self.kind(node) for node in nodes]
        first, wanted = self._leading(nodes, kinds)
        for node, kind in zip(nodes, kinds, strict=True):
            if kind != wanted and (wanted.is_temperature or not is_bare_zero(node)):
                complaint = f"is {kind}, but '{self._text(first)}' is {wanted}"
                raise self._error(node, complaint + _advice(kind, wanted))
        return wanted

    @staticmethod
    def _leading(nodes: tuple[Node, ...], kinds: list[Kind]) -> tuple[Node, Kind]:
        """The term that the others must match. A bare 0 fits any unit, so it is chosen last."""
        return min(zip(nodes, kinds, strict=True), key=lambda pair: is_bare_zero(pair[0]))

    def _power(self, node: tree.Power) -> Kind:
        base = self._amount(node.base)
        self._pure(node.exponent, "an exponent")
        if base == PURE:
            return Kind()
        if any(isinstance(each, tree.Name | tree.Item) for each in tree.walk(node.exponent)):
            raise self._error(
                node.base,
                f"is {Kind(base)}, so its exponent must be a constant. Divide it by its unit first",
            )
        try:
            exponent = value_of(node.exponent, {})
        except NoValue as error:
            raise self._error(node.exponent, f"has no value: {error}") from None
        dimension = base ** Fraction(exponent).limit_denominator(10**6)
        if max(dimension) > _LARGEST_POWER or min(dimension) < -_LARGEST_POWER:
            raise self._error(node, f"raises a unit past the power {_LARGEST_POWER}")
        return Kind(dimension)

    def _call(self, node: tree.Call) -> Kind:
        argument = node.arguments[0]
        match node.function:
            case "min" | "max":
                return self._alike(node.arguments)
            case "abs":
                return Kind(self._amount(argument))
            case "sqrt":
                return Kind(self._amount(argument) ** Fraction(1, 2))
            case "celsius" | "kelvin":
                if not (kind := self.kind(argument)).is_temperature:
                    raise self._error(argument, f"is {kind}, but must be a temperature (°C)")
                return Kind(TEMPERATURE)
            case "atan2":
                self._amount(argument)
                self._alike(node.arguments)
                return Kind()
            case name if name in ROUNDINGS and (kind := self.kind(argument)) != Kind():
                step = f"1 [{dimension_text(kind.dimension)}]"
                advice = ROUNDING_ADVICE.format(name, step)
                if kind.is_temperature:
                    advice = f"Write 0 °C + {name}(celsius({self._text(argument)}) / 1 K) * 1 K"
                raise self._error(
                    argument, f"is {kind}, so how it rounds depends on its unit. {advice}"
                )
        self._pure(argument, f"the argument of {node.function}")
        return Kind()

    def _amount(self, node: Node) -> Dimension:
        """The dimension of a term that is multiplied or raised to a power. A temperature is refused."""
        if (kind := self.kind(node)).is_temperature:
            raise self._scaled_temperature(node)
        return kind.dimension

    def _scaled_temperature(self, temperature: Node) -> DimensionError:
        text = self._text(temperature)
        return self._error(
            temperature,
            f"is a temperature, which can only be added to, subtracted or averaged. Write "
            f"kelvin({text}) for the absolute temperature, or celsius({text}) for its distance "
            "from 0 °C",
        )

    def _pure(self, node: Node, role: str) -> None:
        if (kind := self.kind(node)) != Kind():
            raise self._error(node, f"is {kind}, but {role} must be a pure number")

    def _text(self, node: Node) -> str:
        return self.source[slice(*node.span)]

    def _error(self, node: Node, complaint: str) -> DimensionError:
        message = f"'{self._text(node)}' {complaint}{_misread_unit(self.whole)}"
        return DimensionError(message + marked(self.source, node.span))


def _misread_unit(formula: Node) -> str:
    """A unit with two meanings is the likeliest reason why a proof fails."""
    units = [each.unit for each in tree.walk(formula) if isinstance(each, tree.Number)]
    units += [each.unit for each in tree.symbols_in(formula)]
    found = next((each.ambiguity for each in units if each and each.ambiguity), "")
    return f". {found.removesuffix('.')}" if found else ""


def _advice(found: Kind, wanted: Kind) -> str:
    if found.dimension != wanted.dimension:
        return ""
    return (
        ". A value in °C or °F is a temperature and one in K a difference, unless its kind says "
        "otherwise; kelvin(…) gives a temperature in K"
    )


def _shown(weight: Weight) -> str:
    constant = weight.constant or Fraction(0)
    return numeral(float(constant), 6) if abs(constant) < 10**300 else "far too much"


def is_bare_zero(node: Node) -> bool:
    node = tree.ungrouped(node)
    return isinstance(node, tree.Number) and node.unit is None and not node.exact
