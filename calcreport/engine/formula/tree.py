"""A formula as it was written: order, brackets and digits are all kept."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import Any

from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.units.unit import Unit


@dataclass(frozen=True)
class Node:
    """A term. `span` is where it stands in the source text."""

    span: tuple[int, int] = field(default=(0, 0), kw_only=True, compare=False)


@dataclass(frozen=True)
class Number(Node):
    numeral: str
    unit: Unit | None = None
    # The parts of the unit that are also the names of symbols, as m may be in 10 kN/m.
    hidden_names: frozenset[str] = field(default=frozenset(), kw_only=True, compare=False)

    @cached_property
    def exact(self) -> Decimal:
        """The value in coherent SI."""
        number = Decimal(self.numeral)
        if self.unit is None:
            return number
        return self.unit.to_si(number, temperature=self.unit.is_temperature)


@dataclass(frozen=True)
class Pi(Node):
    pass


@dataclass(frozen=True)
class Name(Node):
    symbol: Symbol


@dataclass(frozen=True)
class Item(Node):
    """One of a family of symbols: `Y[i + 1]`."""

    family: Symbol
    index: Node


@dataclass(frozen=True)
class Group(Node):
    """Brackets."""

    inner: Node


@dataclass(frozen=True)
class Negation(Node):
    operand: Node


@dataclass(frozen=True)
class Addition(Node):
    terms: tuple[Node, ...]
    signs: tuple[int, ...]  # the first is always +1


@dataclass(frozen=True)
class Product(Node):
    factors: tuple[Node, ...]


@dataclass(frozen=True)
class Quotient(Node):
    numerator: Node
    denominator: Node


@dataclass(frozen=True)
class Power(Node):
    base: Node
    exponent: Node


@dataclass(frozen=True)
class Call(Node):
    function: str
    arguments: tuple[Node, ...]


@dataclass(frozen=True)
class Sum(Node):
    term: Node
    index: Symbol
    first: Node
    last: Node


@dataclass(frozen=True)
class Comparison(Node):
    """A chain such as `a < b <= c`."""

    sides: tuple[Node, ...]
    relations: tuple[str, ...]


@dataclass(frozen=True)
class Logic(Node):
    word: str  # "and" or "or"
    conditions: tuple[Node, ...]


@dataclass(frozen=True)
class Choice(Node):
    """`then if condition else otherwise`."""

    then: Node
    condition: Node
    otherwise: Node


def children(node: Node) -> Iterator[Node]:
    for value in vars(node).values():
        if isinstance(value, Node):
            yield value
        elif isinstance(value, tuple):
            yield from (item for item in value if isinstance(item, Node))


def walk(node: Node) -> Iterator[Node]:
    """A node and all below it, in the order written."""
    yield node
    for child in children(node):
        yield from walk(child)


def map_children(node: Node, change: Callable[[Node], Node]) -> Node:
    """A copy of a node with each of its children changed."""
    changes: dict[str, Any] = {}
    for name, value in vars(node).items():
        if isinstance(value, Node):
            changes[name] = change(value)
        elif isinstance(value, tuple) and value and isinstance(value[0], Node):
            changes[name] = tuple(map(change, value))
    return replace(node, **changes) if changes else node


def ungrouped(node: Node) -> Node:
    while isinstance(node, Group):
        node = node.inner
    return node


def symbols_in(node: Node) -> tuple[Symbol, ...]:
    """The symbols that need a value, in the order written. The index of a sum needs none."""
    nodes = list(walk(node))
    indices = {each.index for each in nodes if isinstance(each, Sum)}
    named = (each.symbol for each in nodes if isinstance(each, Name))
    return tuple(dict.fromkeys(symbol for symbol in named if symbol not in indices))


def renamed(node: Node, names: dict[Symbol, Symbol]) -> Node:
    """The same formula in other symbols."""
    if isinstance(node, Name):
        return replace(node, symbol=names.get(node.symbol, node.symbol))
    if isinstance(node, Item):
        node = replace(node, family=names.get(node.family, node.family))
    return map_children(node, lambda child: renamed(child, names))


def lists_in(node: Node) -> list[Symbol]:
    """The lists that a formula names without an index."""
    return [symbol for symbol in symbols_in(node) if symbol.length]


def indexed(node: Node, index: Node) -> Node:
    """The same formula for one item of each list that it names."""
    if isinstance(node, Name) and node.symbol.length:
        return Item(node.symbol, index, span=node.span)
    return map_children(node, lambda child: indexed(child, index))


def python_text(node: Node) -> str:
    """A formula in Python syntax. Brackets are in the tree, so none is added."""
    text = python_text
    match node:
        case Number(numeral, unit):
            return f"{numeral} [{unit.text}]" if unit else numeral
        case Pi():
            return "pi"
        case Name(symbol):
            return symbol.name
        case Item(family, index):
            return f"{family.name}[{text(index)}]"
        case Group(inner):
            return f"({text(inner)})"
        case Negation(operand):
            return f"-{text(operand)}"
        case Addition(terms, signs):
            signed = (("-" if s < 0 else "+") + text(t) for s, t in zip(signs, terms, strict=True))
            return "".join(signed)[1:]
        case Product(factors):
            return "*".join(map(text, factors))
        case Quotient(numerator, denominator):
            return f"{text(numerator)}/{text(denominator)}"
        case Power(base, exponent):
            return f"{text(base)}**{text(exponent)}"
        case Call(function, arguments):
            return f"{function}({','.join(map(text, arguments))})"
        case Sum(term, index, first, last):
            return f"sum({text(term)},{index.name},{text(first)},{text(last)})"
        case Comparison(sides, relations):
            rest = (f" {r} {text(side)}" for r, side in zip(relations, sides[1:], strict=True))
            return text(sides[0]) + "".join(rest)
        case Logic(word, conditions):
            return f" {word} ".join(map(text, conditions))
        case Choice(then, condition, otherwise):
            return f"{text(then)} if {text(condition)} else {text(otherwise)}"
    raise TypeError(node)
