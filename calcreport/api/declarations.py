"""Declaring symbols and equations in Python."""

import warnings
from collections.abc import Iterable
from typing import Any, Literal, get_args

import pint

from calcreport.api.quantities import quantity_of
from calcreport.engine import equation as engine
from calcreport.engine import standard
from calcreport.engine.errors import CalculationError, UnitError
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.prose import listed, plain
from calcreport.engine.trace.entries import Given
from calcreport.engine.units import unit as units
from calcreport.reading.python_case import registry_in
from calcreport.reading.values.fields import Measure
from calcreport.standards.catalogue import one_of

Value = pint.Quantity[Any] | str | float
"""A pint quantity, text such as "300 mm²", or a plain number where there is no unit."""

Kind = Literal["temperature", "difference", "turns", "radians"]


def read_value(symbol: Symbol, value: Value, source: str = "") -> Given:
    try:
        return Measure(symbol).read({"value": value, "source": source})
    except ValueError as error:
        raise UnitError(f"{symbol.name}: {error}") from None


class Equation:
    """An equation whose units have been proved. It displays as maths in Jupyter."""

    def __init__(self, declared: engine.Equation) -> None:
        self._declared = declared

    @property
    def target(self) -> Symbol:
        """The symbol that it gives."""
        return self._declared.target

    @property
    def symbols(self) -> dict[str, Symbol]:
        """The symbols that it needs, by name."""
        return {each.name: each for each in self._declared.operands}

    @property
    def reference(self) -> str:
        return str(self._declared.citation)

    @property
    def expr(self) -> Any:
        """The right side as a sympy expression, for values in coherent SI and °C."""
        return self._declared.expr

    def __call__(self, **values: Value) -> pint.Quantity[float]:
        """Evaluate it alone, with no note."""
        symbols = self.symbols
        if unknown := values.keys() - symbols.keys():
            raise CalculationError(
                f"{self.target.name} does not depend on {', '.join(sorted(unknown))}"
            )
        numbers = {
            symbols[name]: read_value(symbols[name], value).value for name, value in values.items()
        }
        return quantity_of(self.target, self._declared.value(numbers), registry_in(values))

    def __repr__(self) -> str:
        return repr(self._declared)

    def _repr_html_(self) -> str:
        from calcreport.report.writers.html import formula_html

        return formula_html(self._declared)


class Standard:
    """A set of symbols and equations, under the name that a note cites them by.

    `uses` lists symbols declared elsewhere that its formulas may name.
    """

    def __init__(self, name: str, title: str = "", uses: Iterable[Symbol] = ()) -> None:
        self._declared = standard.Standard(name, title, uses)

    def symbol(
        self, name: str, unit: str, description: str, form: str = "", *, kind: Kind | None = None
    ) -> Symbol:
        """Declare a symbol. The unit °C makes it a temperature, and K a difference.

        Its printed form follows from its name, unless `form` gives it, as in `θ′_c(t)`. `kind`
        says that one in °C or °F is a difference, or whether one in rpm goes into formulas as
        turns or as radians.
        """
        if kind not in (None, *get_args(Kind)):
            raise UnitError(f"{name}: the kind must be {listed(get_args(Kind), 'or')}")
        return self._declared.symbol(name, units.of_kind(units.unit(unit), kind), description, form)

    def equation(
        self, number: str, target: Symbol, formula: str, description: str = ""
    ) -> Equation:
        """Declare an equation under its number or clause. Raises FormulaError if its units disagree."""
        declared = self._declared.equation(number, target, formula, description)
        declared.prove()
        for doubt in declared.doubts:
            warnings.warn(f"{target.name}: {plain(doubt)}", stacklevel=2)
        return Equation(declared)


def equation(reference: str, gives: str = "", variant: int = 0) -> Equation:
    """A built-in equation, such as `equation("IEC 60287-2-3 (10)", gives="T_e")`."""
    return Equation(one_of(reference, gives, variant))
