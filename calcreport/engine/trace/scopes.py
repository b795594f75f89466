"""Named scopes: a circuit, a cable, a layer or a trial holds its own values under the plain symbols."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

from calcreport.engine.formula.symbols import Symbol


@dataclass(frozen=True, eq=False)
class Scope:
    """Whose a value is. A note makes subscripts from the `label`, and headings from the `title`.

    A subject, such as a circuit, is also named before its inputs, warnings and conclusions.
    """

    label: str = ""
    title: str = ""
    parent: Scope | None = None
    is_subject: bool = False
    descriptions: dict[Symbol, str] = field(default_factory=dict)  # truer here than their own

    @cached_property
    def lineage(self) -> tuple[Scope, ...]:
        """This scope, and each that holds it."""
        return (self, *self.parent.lineage) if self.parent else (self,)

    @cached_property
    def owner(self) -> Scope | None:
        """The subject that this scope is, or is part of."""
        return next((each for each in self.lineage if each.is_subject), None)

    @property
    def subject(self) -> str:
        return self.owner.title if self.owner else ""

    def symbol_for(self, symbol: Symbol, context: Scope | None = None) -> Symbol:
        """One of this scope's symbols, as it is printed where another scope is being worked."""
        label = next((each.label for each in self._outside(context) if each.label), "")
        if (description := self.described(symbol)) != symbol.description:
            symbol = symbol.variant(symbol.name, symbol.form, description)
        return symbol.at(label) if label else symbol

    def described(self, symbol: Symbol) -> str:
        own = (each.descriptions[symbol] for each in self.lineage if symbol in each.descriptions)
        return next(own, symbol.description)

    def title_for(self, context: Scope | None = None) -> str:
        return next((each.title for each in self._outside(context) if each.title), "")

    def _outside(self, context: Scope | None) -> Iterable[Scope]:
        shared = context.lineage if context else ()
        return (each for each in self.lineage if each not in shared)


_NOBODY = Scope()


@dataclass(eq=False)
class Known:
    """A symbol's value at one moment. Its subclasses say where the value came from."""

    symbol: Symbol
    value: float
    scope: Scope = field(default=_NOBODY, kw_only=True)
    numeral: str | None = field(default=None, kw_only=True)  # where the digits are fixed

    def printed(self, context: Scope | None = None) -> Symbol:
        return self.scope.symbol_for(self.symbol, context)


@dataclass(eq=False)
class Alias(Known):
    """A value under a second name."""

    of: Known


class Reference(NamedTuple):
    """A symbol in one scope, for use in another."""

    holder: ScopedValues
    symbol: Symbol

    @property
    def value(self) -> float:
        return self.holder[self.symbol]


class ScopedValues:
    """Reads fall through to the parent, and writes stay in the child.

    Each scope holds all that it can see in one dict, and a write is handed down to the children.
    That keeps a read, which is far more common, as quick as it can be.
    """

    def __init__(self, scope: Scope, parent: Self | None = None) -> None:
        self.identity, self._parent = scope, parent
        self._values: dict[Symbol, float] = parent._values.copy() if parent else {}
        self._own: dict[Symbol, Known | None] = {}  # with its origin, if that was recorded
        self._children: dict[Hashable, Self] = {}

    def __getitem__(self, symbol: Symbol) -> float:
        return self._values[symbol]

    __iter__ = __contains__ = None  # what kind of case this is, typed objects say

    @property
    def values(self) -> Mapping[Symbol, float]:
        return self._values

    def scope(
        self,
        name: Hashable,
        label: str = "",
        title: str = "",
        *,
        is_subject: bool = False,
        seeing: ScopedValues | None = None,
    ) -> Self:
        """The child of this name. It may also be `seeing` what another scope holds by now."""
        if name not in self._children:
            child = self._children[name] = self._child(
                Scope(label, title, self.identity, is_subject)
            )
            for symbol in seeing._own if seeing else ():
                child.bind(symbol, Reference(seeing, symbol))  # type: ignore[arg-type]
        return self._children[name]

    def ref(self, symbol: Symbol) -> Reference:
        return Reference(self, symbol)

    def bind(self, symbol: Symbol, source: Reference | Symbol | Known) -> None:
        """Let a symbol stand for the present value of another. A note prints that other."""
        known = source if isinstance(source, Known) else self.known(source)
        self._write(symbol, known.value, known)

    def alias(self, symbol: Symbol, source: Reference | Symbol) -> None:
        """Like `bind`, where a note should print the new symbol, and say what it stands for."""
        known = self.known(source)
        named = Alias(symbol, known.value, known, scope=self.identity, numeral=known.numeral)
        self._write(symbol, known.value, named)

    def gather(self, family: Symbol, sources: Iterable[Reference], first: int = 1) -> None:
        """Bind the items of a list, for a sum over scopes."""
        for index, source in enumerate(sources, start=first):
            self.bind(family.at(index), source)

    def assume(self, symbol: Symbol, value: float) -> None:
        """Set a value with no step: a first estimate, or one that a table will show."""
        self._write(symbol, value, None)

    def known(self, source: Reference | Symbol) -> Known:
        """A value, with its origin if that was recorded."""
        holder, symbol = (self, source) if isinstance(source, Symbol) else source
        value, owner = holder[symbol], holder._owner(symbol)
        known = owner._own.get(symbol)
        # A trial keeps the values that it began with, though its parent may have moved on.
        if known is None or known.value != value:
            return Known(symbol, value, scope=owner.identity)
        return known

    def _owner(self, symbol: Symbol) -> ScopedValues:
        owner: ScopedValues = self
        while symbol not in owner._own and owner._parent:
            owner = owner._parent
        return owner

    def _child(self, scope: Scope) -> Self:
        return type(self)(scope, self)

    def _write(self, symbol: Symbol, value: float, known: Known | None) -> None:
        self._own[symbol] = known
        self._values[symbol] = value
        if self._children:
            self._hand_down(symbol, value)

    def _hand_down(self, symbol: Symbol, value: float) -> None:
        for child in self._children.values():
            if symbol not in child._own:
                child._values[symbol] = value
                child._hand_down(symbol, value)
