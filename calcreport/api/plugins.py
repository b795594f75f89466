"""A method from another package, which its cases can name like a built-in one."""

from collections.abc import Callable, Mapping
from typing import Annotated, Any

from pydantic import create_model

from calcreport.api.calculation import Calculation
from calcreport.case.registry import Method
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.entries import Given
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.reading.common.case import Case
from calcreport.reading.values.fields import Measure


def method(
    title: str,
    inputs: Mapping[str, Symbol],
    steps: Callable[[Calculation], object],
    starter: str = "",
) -> Method:
    """A method to name in an entry point of the group `calcreport.methods`.

    `inputs` maps each key of its cases to the symbol that takes the value. `steps` receives a
    calculation with those inputs given. `starter` is the text that `calcreport new` writes.
    """
    fields: dict[str, Any] = {
        key: (Annotated[Given, Measure(each)], ...) for key, each in inputs.items()
    }

    def calculate(sheet: Worksheet, case: Case) -> None:
        calculation = Calculation()
        calculation._sheet = sheet
        sheet.give_any(*((each, getattr(case, key)) for key, each in inputs.items()))
        steps(calculation)

    return Method(
        title, create_model(f"Case of {title}", __base__=Case, **fields), calculate, starter
    )
