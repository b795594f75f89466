"""Compiled functions against sympy, which shares none of their arithmetic."""

import math
import random

import numpy as np
import pytest
import sympy

from calcreport.engine.citation import Citation
from calcreport.engine.equation import Condition, Equation
from calcreport.engine.errors import CalculationError
from calcreport.engine.formula import compiled, tree
from calcreport.engine.formula.functions import FUNCTIONS
from calcreport.engine.formula.symbols import symbol
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.standards.catalogue import all_parts

NAMES = {name: symbol(name, "", "") for name in "xyz"}
x, y, z = NAMES.values()


def equation(formula):
    return Equation(z, formula, NAMES, Citation())


def by_sympy(declared, values):
    numbers = {sympy.Symbol(each.name): sympy.Float(value, 30) for each, value in values.items()}
    expression = declared.expr.xreplace(numbers)
    return float(expression.doit().evalf(30))


@pytest.mark.parametrize("module", all_parts())
def test_every_built_in_equation_gives_what_sympy_does(module):
    draw = random.Random(1).uniform
    for declared in (each for part in all_parts()[module] for each in part.equations):
        if any(isinstance(each, tree.Item | tree.Sum) for each in tree.walk(declared.tree)):
            continue
        for _ in range(500):  # until the values lie where the formula has a result
            values = {each: math.exp(draw(-3, 3)) for each in declared.operands}
            try:
                found = declared.value(values)
            except CalculationError:
                continue
            assert found == pytest.approx(by_sympy(declared, values), rel=1e-9), declared
            break
        else:
            pytest.fail(f"no values suit {declared}")


@pytest.mark.parametrize(
    "formula",
    [
        *(
            f"{name}(x, y)" if function.takes_many or function.arguments == 2 else f"{name}(x)"
            for name, function in FUNCTIONS.items()
            if name not in ("celsius", "kelvin", "acosh")
        ),
        "acosh(1 + x)",
        "-x^2 - y^-1.5 + x/y/2 - (x - pi)",
        "x if 0.2 < x <= y or x > 0.8 and y != 1 else -y",
        "sum(k * x^k, k, 1, 4) + y",
    ],
)
def test_floats_and_arrays_give_what_sympy_does(formula):
    declared, points = equation(formula), [0.1, 0.3, 0.7, 0.9]
    expected = pytest.approx([by_sympy(declared, {x: each, y: 0.5}) for each in points], rel=1e-12)
    function = compiled.for_floats(declared.tree)
    assert [function({x: each, y: 0.5}) for each in points] == expected
    assert list(declared.over({x: np.array(points), y: 0.5})) == expected


def test_a_root_of_a_negative_number_cannot_hide_in_its_size():
    with pytest.raises(CalculationError, match="-4 is negative"):
        equation("abs(x^0.5)").value({x: -4.0})


def test_a_run_gives_what_its_steps_do_and_hands_each_value_down():
    steps = Equation(y, "2*x", NAMES, Citation()), equation("y + x"), equation("z^2")
    for recording in (True, False):
        sheet = Worksheet(recording=recording)
        child = sheet.scope("child")
        sheet.assume(x, 1.5)
        assert sheet.evaluate(*steps) == 20.25
        assert (child[y], child[z]) == (3, 20.25)


@pytest.mark.parametrize("formula", ["1/(y - 3)", "y^600 * y^600", "sqrt(-y)"])
def test_a_run_stops_at_the_step_that_has_no_value(formula):
    sheet = Worksheet(recording=False)
    sheet.assume(x, 1.5)
    with pytest.raises(CalculationError, match=r"^z .* has no value"):
        sheet.evaluate(Equation(y, "2*x", NAMES, Citation()), equation(formula))
    assert sheet.values == {x: 1.5, y: 3}


def test_a_tie_within_rounding_error_is_a_tie():
    for formula, holds in (
        ("3*x > y", False),
        ("3*x <= y and x > 0", True),
        ("3*x - y == 0", True),
    ):
        condition = Condition(formula, NAMES, Citation(), trusted=True)
        assert condition.holds({x: 0.1, y: 0.3}) is holds
