"""Expected values are worked by hand, or by pint directly."""

import ast
import html
import io
import math
import re

import pdfplumber
import pint
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import (
    as_json,
    assert_calculator_rule,
    command,
    example,
    keyed_in,
    record_of,
    refusal,
    render,
    result,
    run,
)

import calcreport
from calcreport.engine.citation import Citation
from calcreport.engine.equation import Equation
from calcreport.engine.errors import CaseError, DimensionError
from calcreport.engine.formula.parser import parse
from calcreport.engine.formula.symbols import symbol
from calcreport.engine.proof.dimensions import kind_of
from calcreport.report.blocks import Working
from calcreport.report.compose import compose
from calcreport.report.formatting.substitution import spelled_out
from calcreport.report.formatting.text import Style
from calcreport.report.maths import markup as m
from calcreport.report.maths.notation import Notation


def case(steps, inputs=None, **more):
    steps = [{"name": "out", "formula": steps}] if isinstance(steps, str) else steps
    return {"calcreport": 1, "method": "custom", "inputs": inputs or {}, "steps": steps, **more}


def worked(steps, inputs=None, **more):
    return calcreport.calculate(case(steps, inputs, **more))


def as_read(node):
    """Typeset maths as a reader would key it in: from what is on the page, and not from the tree."""
    match node:
        case m.Text(text) | m.Operator(text):
            return {"π": "pi", "·": "*", "×": "*"}.get(
                text, text.replace("−", "-").replace("×", "*")
            )
        case m.Space():
            return ""
        case m.Row(items):
            return "".join(map(as_read, items))
        case m.Fraction(top, bottom):
            return f"(({as_read(top)})/({as_read(bottom)}))"
        case m.Root(inner):
            return f"sqrt({as_read(inner)})"
        case m.Fence(opening, inner):
            return f"{'abs' if opening == '|' else ''}({as_read(inner)})"
        case m.Scripts(base, None, above):
            return f"{as_read(base)}**({as_read(above)})"
        case m.Scripts(base, below, None):
            return f"{as_read(base)}_{as_read(below)}"
        case m.Lines(lines):
            return "".join(as_read(line) for _, line in lines)


def printed_forms(calc):
    row = next(block for block in compose(record_of(calc)).blocks if isinstance(block, Working))
    return as_read(row.maths).split("=")[1:]


@pytest.mark.parametrize(
    ("formula", "symbolic", "substituted"),
    [
        ("a*(b**2 + c)", "a*(b**(2)+c)", "2*((-3)**(2)+5)"),
        ("a - (b - c)", "a-(b-c)", "2-(-3-5)"),
        ("a/(b*c)", "((a)/(b*c))", "((2)/((-3)*5))"),
        ("(a**b)**c", "(a**(b))**(c)", "(2**(-3))**(5)"),
        ("-a**2", "-a**(2)", "-2**(2)"),
        ("a - b", "a-b", "2-(-3)"),
        ("c + a + 2", "c+a+2", "5+2+2"),
        ("2*(a - c)", "2*(a-c)", "2*(2-5)"),
        ("I**2*E*gamma", "I**(2)*E*γ", "4**(2)*6*7"),
        ("lambda^2", "λ**(2)", "(1.5*10**(-7))**(2)"),
    ],
)
def test_both_printed_forms_keep_order_and_meaning(formula, symbolic, substituted):
    inputs = {"a": 2, "b": -3, "c": 5, "I": 4, "E": 6, "gamma": 7, "lambda": "1.5e-7"}
    assert printed_forms(worked(formula, inputs))[:2] == [symbolic, substituted]


@pytest.mark.parametrize(
    ("formula", "inputs", "printed", "units"),
    [
        ("0.3 - 3*0.1", {}, "0", ""),
        ("a - 3*b", {"a": 0.3, "b": 0.1}, "0", ""),
        ("6 m/2 - 3 m", {}, "0", "m"),
        ("sigma * kelvin(T)**4", {"sigma": "5.670374e-8 W/(m²·K⁴)", "T": "20 °C"}, "418.8", "W/m²"),
        ("sqrt(x) if x >= 0 else 0", {"x": -1}, "0", ""),
        ("1 if 3 m <= 5000 mm else 2", {}, "1", ""),
        ("(v**1.4)**(1/1.4)", {"v": "0.8 m³/kg"}, "0.8", "m³/kg"),
        ("sin(30°) + 50 %", {}, "1", ""),
        ("sum(1/k^2, k, 1, 1000)", {}, "1.644", ""),
        ("sum(w*L) / len(L) + max(L) * w[2]", {"L": ["1 m", "300 cm"], "w": [2, 4]}, "19", "m"),
    ],
)
def test_values_that_other_tools_get_wrong(formula, inputs, printed, units):
    calc = worked(formula, inputs)
    (only,) = as_json(calc)["steps"]
    assert (only["printed"], only["unit"]) == (printed, units)
    assert_calculator_rule(calc)


@pytest.mark.parametrize(
    ("steps", "inputs", "message"),
    [
        ("sigma * T**4", {"sigma": "5.67e-8 W/(m²·K⁴)", "T": "20 °C"}, "Write kelvin(T)"),
        ("x / (x - x)", {"x": 2}, "division by zero"),
        ("x / x", {"x": 0}, "with x = 0"),
        ("sqrt(x)^2", {"x": -4}, "the argument of sqrt is -4"),
        ("ln(x)", {"x": -1}, "out (out) has no value"),
        ("2 m", {"m": "3 kg"}, "both a unit and one of your names"),
        ("L[3]", {"L": [1, 2]}, "L has no item 3"),
        ("a + b", {"a": [1, 2], "b": [1, 2, 3]}, "different lengths"),
        ("__import__('os').getcwd()", {}, "is expected here"),
        ("theta_mx", {"theta_max": "90 °C"}, "did you mean theta_max?"),
        ([{"name": "x", "formula": "1"}], {"x": 1}, "already taken"),
        ([{"name": "T", "use": "IEC 60287-2-3 (99)"}], {}, "no built-in equation"),
        ([{"name": "T", "use": "IEC 60287-2-3 (10)"}], {}, "gives u and T_e"),
        (
            [{"name": "T_e", "use": "IEC 60287-2-3 (10)"}],
            {"u": 2, "rho_soil": "1 m"},
            "stands for rho_soil",
        ),
        (
            [{"name": "x", "solve": "x^2 = -1", "between": [0, 9]}],
            {},
            "No value of x between 0 and 9",
        ),
        ([{"name": "x", "solve": "1/x = 0", "between": [-1, 2]}], {}, "No value of x"),
        ([{"name": "x", "solve": "x^2 = 2", "between": [-9, 9]}], {}, "2 values of x"),
        (
            [{"iterate": {"x": 1}, "steps": [{"name": "x", "formula": "x + 1"}]}],
            {},
            "did not settle",
        ),
        (
            [{"iterate": {"x": 1}, "steps": [{"name": "y", "formula": "x"}]}],
            {},
            "no step of the iteration",
        ),
        (
            [
                {
                    "iterate": {"x": 1},
                    "steps": [{"name": "x", "formula": "x + sum(k*k, k, 1, 9999)"}],
                }
            ],
            {},
            "operations",
        ),
    ],
)
def test_refusals(steps, inputs, message):
    assert message in refusal(case(steps, inputs))


def test_a_faulty_step_is_still_a_step_to_its_plot_and_to_the_results():
    plot = {"x": "I", "y": "W", "between": ["1 A", "9 A"]}
    steps = [{"name": "W", "formula": "I + 1 m", "unit": "A"}]
    keys = {"inputs": {"I": "5 A"}, "steps": steps, "plots": [plot], "results": ["W"]}
    with pytest.raises(calcreport.CaseError) as caught:
        calcreport.calculate({"calcreport": "1", "method": "custom"} | keys)
    assert len(caught.value.faults) == 1


def test_check_marks_each_offending_term_and_lists_every_fault(tmp_path):
    text = """calcreport: 1
method: custom
inputs: {I: 800 A, R: 0.04 Ω/km, x: 3 furlongz}
steps:
  - {name: W, formula: I^2 * R + R, unit: W/m}
  - {name: y, formula: 2 * x}
  - {name: z, formula: ln(W)}
"""
    (tmp_path / "loss.yaml").write_text(text, encoding="utf-8")
    lines = command("check", tmp_path / "loss.yaml").err.replace(f"{tmp_path}/", "").splitlines()
    assert lines[0].startswith("Error: loss.yaml:3: inputs.x.value: '3 furlongz' is refused")
    assert lines[1:4] == [
        "Error: loss.yaml:5: steps[1].formula: 'R' is in Ω/m, but 'I^2 * R' is in W/m",
        "    I^2 * R + R",
        "              ^",
    ]
    assert lines[4].startswith("Error: loss.yaml:7: steps[3].formula: 'W' is in W/m")


def test_the_examples_by_hand():
    assert result(run("custom"), "I_AD") == pytest.approx(
        0.226 * 300 * math.sqrt(math.log(484.5 / 324.5))
    )
    pull, weight = run("custom-pulling-tension"), 9.8 * 9.81

    def tension(mu):
        first = (500 + mu * weight * 120) * math.exp(mu * math.pi / 4)
        return (first + mu * weight * 180) * math.exp(mu * math.pi / 2) + mu * weight * 60

    assert result(pull, "F") == pytest.approx(tension(0.25) / 1000)
    assert tension(result(pull, "mu_max")) == pytest.approx(31500)
    sheath, heating = run("custom-sheath-voltage"), 700**2 * 31.5e-6 * 2.2
    assert result(sheath, "U") == pytest.approx(
        936 * 650 * 2e-7 * 100 * math.pi * math.log(151 / 67.7)
    )
    assert result(sheath, "theta") == pytest.approx(
        (12 + heating * (1 - 20 * 0.00393)) / (1 - heating * 0.00393), abs=1e-3
    )
    assert "IEC 60287-1-1:2014 2.3.1" in [each["reference"] for each in as_json(sheath)["steps"]]


def test_a_table_is_never_extrapolated():
    assert "outside the table" in refusal(
        example("custom-sheath-voltage", {"inputs.theta_soil": "26 °C"})
    )


def test_an_iteration_finds_its_own_tolerance():
    steps = [{"iterate": {"x": "1 nm"}, "steps": [{"name": "x", "formula": "(x + 2 nm² / x) / 2"}]}]
    assert result(worked(steps), "x") == pytest.approx(math.sqrt(2))


def test_a_numerator_of_twenty_terms_breaks_inside_the_margins():
    inputs = {f"theta_{k}": f"{k}.123456 K" for k in range(1, 21)}
    calc = worked(f"sqrt(({' + '.join(inputs)}) / 20 K)", inputs)
    with pdfplumber.open(io.BytesIO(render(record_of(calc), ".pdf"))) as pdf:
        assert max(c["x1"] for page in pdf.pages for c in page.chars) < pdf.pages[0].width - 50
    assert keyed_in(printed_forms(calc)[1]) == pytest.approx(result(calc, "out"))


TEXT = "<b>Ω & {{ 7*7 }} {% raw %} [red]Ζεύς Жук=1+1 $x_1$"


def test_a_users_text_comes_out_as_typed(tmp_path):
    inputs = {"x": {"value": "2 m", "description": TEXT, "source": TEXT}}
    steps = [
        {"section": TEXT, "text": TEXT},
        {"name": "y", "formula": "x*2", "description": TEXT, "reference": TEXT},
    ]
    data = case(
        steps,
        inputs,
        title=TEXT,
        document={"project": TEXT},
        checks=[{"condition": "x < y", "description": TEXT}],
    )
    record = record_of(calcreport.calculate(data))
    page = render(record, ".html").decode()
    assert html.unescape(page).count(TEXT) >= 12 and TEXT not in page
    with pdfplumber.open(io.BytesIO(render(record, ".pdf"))) as pdf:
        letters = "".join(c["text"] for each in pdf.pages for c in each.chars)
    assert re.sub(r"\s", "", letters).replace("\u2126", "Ω").count(TEXT.replace(" ", "")) >= 12
    (tmp_path / "case.yaml").write_bytes(record.source.content)
    assert command("check", tmp_path / "case.yaml").out.count(TEXT) == 3


# Random formulas

ATOMS = st.sampled_from(["a", "b", "c", "2", "0.25", "3e-5", "pi"])


def formulas(atoms, functions=("sqrt", "exp", "ln", "sin", "abs")):
    return st.recursive(
        atoms,
        lambda inner: st.one_of(
            st.tuples(inner, st.sampled_from([" + ", " - ", " * ", " / "]), inner).map("".join),
            st.tuples(inner, st.sampled_from(["2", "-1", "0.5", "(1/3)"])).map(
                lambda p: f"({p[0]})^{p[1]}"
            ),
            st.tuples(atoms, st.sampled_from(["2", "-2"])).map("^".join),
            inner.map("({})".format),
            inner.map("-{}".format),
            st.tuples(st.sampled_from(functions), inner).map(lambda p: f"{p[0]}({p[1]})"),
        ),
        max_leaves=9,
    )


NUMBERS = st.tuples(*[st.floats(1e-6, 1e4) | st.floats(-50, -0.01)] * 3)


@pytest.mark.slow
@settings(max_examples=300)
@given(formulas(ATOMS), NUMBERS)
def test_random_formulas_read_back_from_the_page_and_obey_the_calculator_rule(formula, numbers):
    inputs = {f"{name}0": value for name, value in zip("abc", numbers, strict=True)}
    steps = [
        {"name": name, "formula": f"{name}0 / 7"} for name in "abc"
    ]  # so that digits are not exact
    try:
        calc = worked([*steps, {"name": "out", "formula": formula}], inputs)
    except calcreport.CalculationError:
        assume(False)
    values = {name: result(calc, name) for name in "abc"}
    names = {name: symbol(name, "", "") for name in "abc"}
    page = as_read(Notation(Style()).of(spelled_out(parse(formula, names))))
    for text in (page, formula.replace("^", "**")):
        text = re.sub(r"\b[abc]\b", lambda name: f"({values[name[0]]!r})", text)
        assert keyed_in(text) == pytest.approx(result(calc, "out"), rel=1e-6, abs=1e-7), text
    assert_calculator_rule(calc)


@settings(max_examples=100)
@given(formulas(st.sampled_from(["a", "b", "c", "2"])), NUMBERS)
def test_the_compiled_function_and_the_tree_agree(formula, numbers):
    names = {name: symbol(name, "", "") for name in "abc"}
    values = dict(zip(names.values(), numbers, strict=True))
    by_tree, compiled = (
        Equation(names["a"], formula, names, Citation(), trusted=t) for t in (False, True)
    )
    try:
        expected = by_tree.value(values)
    except calcreport.CalculationError:
        assume(False)
    assert compiled.value(values) == pytest.approx(expected, rel=1e-6, abs=1e-7)


@settings(max_examples=300)
@given(formulas(st.sampled_from(["a", "b", "c", "d", "2"]), ("sqrt", "abs", "exp")))
def test_the_proof_agrees_with_pint_on_quantities(formula):
    typed = {"a": "1.3 m", "b": "0.7 m", "c": "1.9 s", "d": "0.4 m/s"}
    names = {name: symbol(name, text.split()[1], "") for name, text in typed.items()}
    scope = {name: pint.Quantity(text) for name, text in typed.items()}
    scope |= {
        "Q": pint.Quantity,
        "sqrt": lambda x: abs(x) ** 0.5,
        "abs": abs,
        "exp": lambda x: 1.7 + 0.01 * x + pint.Quantity(1.0),
    }
    source = ast.unparse(ast.parse(formula.replace("^", "**")))
    try:
        direct = pint.Quantity(1.0) * eval(source, scope)
    except pint.DimensionalityError:
        direct = None
    except (ZeroDivisionError, OverflowError):
        assume(False)
    try:
        proved = kind_of(parse(formula, names), formula).dimension
    except DimensionError:
        proved = None
    if proved is None and direct is not None:  # pint lets a value that happens to be 0 join any sum
        assume(not re.search(r"2.*-.*2|-.*2.*2", formula))
    assert (proved is None) == (direct is None)
    if direct is not None:
        assert {f"[{k}]": float(v) for k, v in proved._asdict().items() if v} == pytest.approx(
            dict(direct.dimensionality)
        )


WORDS = [
    *"ab L()[],.+-*/^<>=°%²",
    "9",
    "0",
    "1e308",
    "m",
    " K",
    "if",
    "else",
    "and",
    "sum(",
    "min(",
    "len(",
    "exp(",
    "kelvin(",
    "T",
    "i",
]


@pytest.mark.slow
@settings(max_examples=600)
@given(st.text(max_size=20) | st.lists(st.sampled_from(WORDS), max_size=14).map("".join))
def test_any_text_is_a_formula_or_a_clear_error(text):
    try:
        calc = worked(text, {"a": "2 m", "b": -3, "L": [1, 2], "T": "20 °C"})
        compose(record_of(calc))
    except CaseError as error:  # the formula is the only key that can be wrong
        assert {fault.path[:2] for fault in error.faults} == {("steps", 0)}
    except calcreport.CalculationError as error:
        assert "has no value" in str(error)
    else:
        assert_calculator_rule(calc)
