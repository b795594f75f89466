"""Expected values are worked by hand."""

import math
import re

import pytest
import sympy

from calcreport.engine.errors import CalculationError, DimensionError, FormulaError
from calcreport.engine.formula.symbols import symbol
from calcreport.engine.formula.tree import python_text
from calcreport.engine.standard import Standard
from calcreport.standards.catalogue import all_parts

standard = Standard("Test 1:2026", "A standard for tests")
UNITS = {"a": "m", "b": "m", "x": "", "I": "A", "R": "Ω", "P": "W", "T": "°C", "U": "°C", "d": "K"}
S = {name: standard.symbol(name, units, f"The {name}") for name, units in UNITS.items()}


def equation(target, formula):
    declared = standard.equation("(1)", S[target], formula)
    declared.prove()
    return declared


def value(target, formula, **values):
    return equation(target, formula).value({S[name]: float(v) for name, v in values.items()})


@pytest.mark.parametrize(
    "formula", ["x+2+x", "2*(x-0.630)", "-x**2", "(x**2)**3", "x-(1-x)", "x/(2*x)", "(x)+(1)"]
)
def test_the_written_form_is_kept(formula):
    assert python_text(equation("x", formula).tree) == formula


def test_the_expression_is_true_sympy_and_i_is_the_current():
    current, resistance = sympy.symbols("I R")
    assert sympy.diff(equation("P", "I**2*R").expr, current) == 2 * current * resistance


@pytest.mark.parametrize(
    ("target", "formula", "message"),
    [
        ("a", "a + b*b", "'b*b' is in m², but 'a' is in m"),
        ("x", "ln(a)", "'a' is in m, but the argument of ln must be a pure number"),
        ("P", "I*R", "the formula is in V, but P is in W"),
        ("a", "a^x", "its exponent must be a constant"),
        ("T", "T + U", "adds temperatures"),
        ("d", "d - T", "adds temperatures"),
        ("d", "2*T", "kelvin(T)"),
        ("d", "T + d", "the formula is a temperature (°C), but d is a temperature difference"),
        ("T", "T - U", "the formula is a temperature difference (K), but T is a temperature"),
        ("d", "celsius(d)", "must be a temperature"),
        ("T", "min(T, d)", "'d' is a temperature difference"),
    ],
)
def test_wrong_dimensions_are_refused_naming_the_term(target, formula, message):
    with pytest.raises(DimensionError, match=re.escape(message)):
        equation(target, formula)


def test_nothing_can_be_had_from_an_equation_before_its_proof():
    for use in (lambda e: e.value({S["a"]: 1.0}), lambda e: e.over({}), lambda e: e.operands):
        with pytest.raises(DimensionError, match="the formula is in m, but x is a pure number"):
            use(standard.equation("(1)", S["x"], "2 * a"))


def test_a_formula_keeps_the_names_that_it_was_declared_with():
    part = standard.part()
    declared = part.equation("(1)", S["a"], "2 * b")
    part.symbol("b", "s", "A time, by the same name")
    assert declared.operands == (S["b"],)


@pytest.mark.parametrize("module", all_parts())
def test_every_built_in_formula_is_proved_and_is_in_no_doubt(module):
    for part in all_parts()[module]:
        for formula in (*part.equations, *part.conditions):
            formula.prove()
            assert formula.doubts == [], formula.source


def test_temperatures_and_differences():
    assert value("T", "T - 20 K", T=90) == 70
    assert value("d", "T - U", T=90, U=20) == 70
    assert value("d", "kelvin(T)", T=20) == pytest.approx(293.15)
    assert value("d", "T - 68 °F", T=30) == pytest.approx(10)
    assert value("d", "T - -10 °C", T=30) == 40


def test_fractional_powers_of_units_are_exact():
    assert value("d", "(d^1.25)^0.8", d=7) == pytest.approx(7)


@pytest.mark.parametrize(
    ("formula", "x", "cause"),
    [
        ("1/(x - 2)", 2, "division by zero"),
        ("sqrt(x)", -1, "sqrt is -1"),
        ("ln(x)", 0, "ln is 0"),
        ("x^0.65", -8, "-8 is negative"),
        ("exp(x)", 1000, "too large"),
        ("asin(x)", 2, "between"),
        ("E1(x)", 0, "more than zero"),
    ],
)
def test_a_step_without_a_value_is_named_with_its_numbers(formula, x, cause):
    with pytest.raises(CalculationError) as caught:
        value("x", formula, x=x)
    for part in ("The x", "Test 1:2026 (1)", cause, f"x = {x}"):
        assert part in str(caught.value)


def test_a_long_sum_is_the_geometric_series():
    found = value("x", "2 * sum(exp(-k*x), k, 1, 50000)", x=0.001)
    assert found == pytest.approx(2 / math.expm1(0.001))


def test_an_equation_serves_other_symbols_of_the_same_kind_only():
    declared, c = equation("a", "a - 2*b"), symbol("c", "m", "Another length")
    assert declared.using({S["b"]: c}).value({S["a"]: 5.0, c: 1.0}) == 3
    assert declared.using({S["a"]: S["b"], S["b"]: S["a"]}).value({S["a"]: 5.0, S["b"]: 1.0}) == -9
    with pytest.raises(DimensionError, match="I is in A, but stands for b"):
        declared.using({S["b"]: S["I"]})


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("x +", "a number, a name or a bracket is expected"),
        ("(x", "')' is expected"),
        ("x.real", "'.' is not expected"),
        ("__import__('os')", "a number, a name or a bracket is expected"),
        ("2 x", "write * to multiply"),
        ("y", "'y' is not defined"),
        ("x = 1", "'=' is not expected"),
    ],
)
def test_what_is_not_a_formula_is_refused(formula, message):
    with pytest.raises(FormulaError, match=re.escape(message)):
        equation("x", formula)


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("theta_max", "θ_max"),
        ("Delta_theta", "Δθ"),
        ("λ1", "λ_1"),
        ("T_4t", "T_4t"),
        ("lambda", "λ"),
    ],
)
def test_printed_form_follows_the_name(name, form):
    assert symbol(name, "", "").form == form
