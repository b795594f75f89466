"""The printed forms of steps and results, stored so that any release can check the pages."""

from dataclasses import replace
from typing import Any

from calcreport.engine.formula.tree import python_text
from calcreport.engine.trace.entries import Step, Trace
from calcreport.report.formatting.display_units import unit_for
from calcreport.report.formatting.substitution import work
from calcreport.report.formatting.text import Style


def arithmetic_of(step: Step, style: Style) -> dict[str, str]:
    """A step's substituted arithmetic and its printed result, in SI unless `printed_unit` is set."""
    worked = work(step, replace(style, units_in_formulas=False))
    found = {"substituted": python_text(worked.arithmetic), "printed": worked.printed}
    return found if worked.unit.is_held else found | {"printed_unit": worked.unit.text}


def shown_results(trace: Trace, style: Style) -> dict[str, dict[str, Any]]:
    """The results that the pages give in another unit than `results` does."""
    found = {}
    for result in trace.results:
        symbol, value = result.known.symbol, result.known.value
        if (units := unit_for(symbol, [value], style)).text != symbol.unit.text:
            found[result.name] = {"value": units.for_print(value), "unit": units.text}
    return found
