"""Calculation notes for power-cable ratings, with every formula and its numbers shown.

The names in `__all__` are the public API. Every module is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from calcreport.version import VERSION as __version__

if TYPE_CHECKING:
    from calcreport.api.calculation import Calculation, Check, calculate
    from calcreport.api.declarations import Equation, Standard, equation
    from calcreport.api.plugins import method
    from calcreport.api.schedules import batch
    from calcreport.engine.errors import (
        CalcReportError,
        CalculationError,
        CaseError,
        FormulaError,
        OutputError,
        UnitError,
    )
    from calcreport.engine.formula.symbols import Symbol
    from calcreport.report.cautions import Caution
    from calcreport.studies.batch import BatchSummary

__all__ = [
    "BatchSummary",
    "CalcReportError",
    "Calculation",
    "CalculationError",
    "CaseError",
    "Caution",
    "Check",
    "Equation",
    "FormulaError",
    "OutputError",
    "Standard",
    "Symbol",
    "UnitError",
    "__version__",
    "batch",
    "calculate",
    "equation",
    "method",
]

_HOMES = {
    "batch": "api.schedules",
    "BatchSummary": "studies.batch",
    "calculate": "api.calculation",
    "Calculation": "api.calculation",
    "Caution": "report.cautions",
    "Check": "api.calculation",
    "equation": "api.declarations",
    "Equation": "api.declarations",
    "Standard": "api.declarations",
    "method": "api.plugins",
    "Symbol": "engine.formula.symbols",
}


def __getattr__(name: str) -> Any:
    """Load on first use, so that `calcreport --help` does not wait for pint."""
    if name not in __all__:
        raise AttributeError(f"module 'calcreport' has no attribute '{name}'")
    return getattr(import_module(f"calcreport.{_HOMES.get(name, 'engine.errors')}"), name)


def __dir__() -> list[str]:
    return __all__
