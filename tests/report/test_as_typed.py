"""A custom case in its author's units. Expected values are worked by hand, or from the sizes below."""

import math
import random
from decimal import Decimal

import pint
import pytest
from support import as_json, keyed_in, record_of

import calcreport
from calcreport.audit.findings import Findings
from calcreport.audit.recorded_arithmetic import check_arithmetic
from calcreport.audit.stored import StoredRecord
from calcreport.engine.formula import tree
from calcreport.engine.proof.conversions import Factor
from calcreport.engine.prose import plain
from calcreport.report.formatting import substitution, summary
from calcreport.report.formatting.display_units import input_texts
from calcreport.report.sections.step_maths import convention

INPUTS = {
    "F_y": "50 ksi",
    "E": "29000 ksi",
    "Z": "101 in³",
    "I": "800 in⁴",
    "L": "30 ft",
    "a": "6 in",
    "h": "5 ft 6 in",
    "t": "20 mil",
    "w": "0.75 kip/ft",
    "q": "40 psf",
    "P": ["2 kip", "3500 lbf"],
    "N": "1.2 kN",
    "A": "300 mm²",
    "J": "800 A",
    "U": "11 kV",
    "R": "0.04 Ω/km",
    "phi": "90 %",
    "beta": "30°",
    "n": "1500 rpm",
    "T_1": "41 °F",
    "T_2": "104 °F",
    "T_3": "45 °C",
    "dT": {"value": "9 °F", "kind": "difference"},
}


def worked(steps, inputs=INPUTS, units="as-typed", report=None, **more):
    case = {"calcreport": 1, "method": "custom", "inputs": inputs, "steps": steps, **more}
    return calcreport.calculate(case | {"report": {"units": units, **(report or {})}})


def one(formula, unit=None, **more):
    return worked([{"name": "x", "formula": formula, "unit": unit}], **more)


@pytest.mark.parametrize(
    ("formula", "unit", "substituted", "printed"),
    [
        ("F_y*Z", None, "50*101", "5050 kip·in"),
        ("F_y*Z", "kip·ft", "50*101/12", "420.8 kip·ft"),
        ("phi*F_y*Z", "kip·ft", "90*50*101/(100*12)", "378.8 kip·ft"),
        ("w*L^2/8", None, "0.75*30**2/8", "84.38 kip·ft"),
        ("w*L^2/(8*Z)", None, "0.75*30**2/(8*101)*12", "10.02 ksi"),
        ("5*w*L^4/(384*E*I)", None, "5*0.75*30**4/(384*29000*800)*1728", "0.5892 in"),
        ("q*L", None, "40*30", "1200 lbf/ft"),
        ("L + a", None, "30+6/12", "30.5 ft"),
        ("L + a", "in", "30*12+6", "366 in"),
        ("h - 2*t", None, "66-2*20/1000", "65.96 in"),
        ("2*t", None, "2*20", "40 mil"),
        ("sqrt(L*a)", None, "sqrt(30*6*12)", "46.48 in"),
        ("2*sqrt(F_y/1 psi)", None, "2*sqrt(50/1*1000)", "447.2"),
        ("2^(L/h)", None, "2**((30/66)*12)", "43.85"),
        ("ceil(L/16 in)", None, "ceil(30/16*12)", "23"),
        ("sum(P)", None, "2+3.5", "5.5 kip"),
        ("P[1] + N", None, "2+1.2/4.448", "2.270 kip"),
        ("N/A", None, "1.2/300*1000", "4 MPa"),
        ("J^2*R", None, "800**2*0.04", "25600 W/km"),
        ("U*J", None, "11*800", "8800 kW"),
        ("L*sin(beta)", None, "30*sin(30*pi/180)", "15 ft"),
        ("beta/2", None, "30/2", "15 °"),
        ("atan(a/L)", "°", "atan(6/(30*12))*180/pi", "0.9548 °"),
        ("1 + phi", None, "1+90/100", "1.9"),
        ("a/L", "%", "6/(30*12)*100", "1.667 %"),
        ("2*n", None, "2*1500", "3000 rpm"),
        ("(T_1 + T_2)/2 + dT", None, "(41+104)/2+9", "81.5 °F"),
        ("T_2 - T_1", None, "104-41", "63 °F"),
        ("T_3 - T_1", "°F", "(45*1.8+32)-41", "72 °F"),
        ("T_1 + dT", "°C", "(41+9-32)/1.8", "10 °C"),
        ("kelvin(T_1)", None, "41+459.67", "500.7 °R"),
        ("celsius(T_2)", "K", "(104-32)/1.8", "40 K"),
        ("T_1 - 41 [°R]", None, "41-41", "0 °F"),
        ("L if 360 in >= L else a", None, "30", "30 ft"),
    ],
)
def test_numbers_go_in_as_typed_with_each_factor_shown(formula, unit, substituted, printed):
    step = as_json(one(formula, unit))["steps"][0]
    shown = f"{step['printed']} {step.get('printed_unit', step['unit'])}".strip()
    assert (step["substituted"], shown) == (substituted, printed)


@pytest.mark.parametrize(
    ("formula", "unit", "labels"),
    [
        ("F_y*Z", None, []),
        ("phi*F_y*Z", "kip·ft", ["100 %", "12 in/ft"]),
        ("5*w*L^4/(384*E*I)", "in", ["1728 in³/ft³"]),
        ("J^2*R", "W/m", ["1000 m/km"]),
        ("sin(beta)", None, ["180 °"]),
    ],
)
def test_a_factor_says_what_it_converts(formula, unit, labels):
    record = record_of(one(formula, unit))
    nodes = tree.walk(substitution.work(record.trace.entries[0], record.style).arithmetic)
    assert [f"{n.numeral} {n.label}" for n in nodes if isinstance(n, Factor)] == labels


def test_only_the_printing_changes():
    steps = [{"name": "M", "formula": "F_y*Z"}, {"name": "T", "formula": "T_1 + dT"}]
    si, typed = (as_json(worked(steps, units=units)) for units in ("SI", "as-typed"))
    assert typed["results"] == si["results"] and si["results"]["M"]["unit"] == "N·m"
    assert [(s["value"], s["unit"]) for s in typed["steps"]] == [
        (s["value"], s["unit"]) for s in si["steps"]
    ]
    assert typed["shown"]["M"] == {"value": pytest.approx(5050), "unit": "kip·in"}
    assert si["shown"] == {} and "printed_unit" not in si["steps"][0]


def test_an_input_is_listed_as_it_goes_in():
    record = record_of(one("h"))
    listed = {e.typed: plain(input_texts(e, record.style)[1]) for e in record.trace.inputs}
    assert {typed: used for typed, used in listed.items() if used} == {
        "5 ft 6 in": "66 in",
        "3500 lbf": "3.5 kip",
    }
    assert "author's units" in convention(record.style, record.trace)
    assert "SI" not in convention(record.style, record.trace)


@pytest.mark.parametrize(
    ("condition", "line", "front"),
    [
        ("w*L^2/8 <= F_y*Z", "0.75*30**2/8 <= 50*101/12", "84.38 kip·ft ≤ 420.8 kip·ft"),
        ("L <= 360 in", "30 <= 360/12", "30 ft ≤ 30 ft"),
        ("L <= 359.99 in", "30 <= 359.99/12", "30 ft > 29.999 ft"),
        ("T_2 >= T_3", "104 >= (45*1.8+32)", "104 °F < 113 °F"),
    ],
)
def test_a_check_is_in_those_units_too(condition, line, front):
    record = record_of(one("L", checks=[{"condition": condition}]))
    (check,) = record.trace.checks
    tested = substitution.test(check.condition.tree, check.operands, record.style)
    assert tree.python_text(tested.lines[0]) == line
    assert [keyed_in(tree.python_text(each)) for each in tested.lines] == [check.passed] * 2
    assert plain(summary.verdict(check, record.style).comparison) == front


def test_tables_iterations_and_built_in_equations():
    inputs = {"T": "50 °C", "D_e": "3 in", "L": "3 ft", "y_0": "2 ft"}
    steps = [
        {"name": "k", "table": "stress", "argument": "T"},
        {"name": "u", "use": "IEC 60287-2-1 4.2.2"},
        {"iterate": {"y": "y_0"}, "steps": [{"name": "y", "formula": "(y + L*D_e/y)/2"}]},
    ]
    tables = {"stress": {"x": ["100 °F", "200 °F"], "y": ["20 ksi", "10 ksi"]}}
    k, u, y = as_json(worked(steps, inputs, tables=tables))["steps"]
    assert k["substituted"] == "20+(10-20)*(((50*1.8+32)-100)/(200-100))"
    assert (k["printed"], u["substituted"], u["printed"]) == ("17.8", "2*3/3*12", "24")
    assert (y["printed"], y["printed_unit"]) == ("0.8660", "ft")  # √(3 ft × 0.25 ft)


# Each unit's size in SI, from its definition.
FOOT, POUND = 0.3048, 0.45359237 * 9.80665
SIZES = {
    "length": {"m": 1, "mm": 1e-3, "km": 1e3, "ft": FOOT, "in": FOOT / 12, "mil": FOOT / 12e3},
    "force": {"N": 1, "kN": 1e3, "lbf": POUND, "kip": 1e3 * POUND},
    "stress": {"MPa": 1e6, "bar": 1e5, "ksi": 144e3 * POUND / FOOT**2, "psf": POUND / FOOT**2},
    "ratio": {"": 1, "%": 0.01},
    "angle": {"°": math.pi / 180, "rad": 1},
    "rise": {"K": 1, "°R": 1 / 1.8},
    "temperature": {"°C": 1, "°F": 1 / 1.8},
}
FORMS = {
    "length": [
        "{force}/({stress}*{length})",
        "sqrt({force}/{stress})",
        "({length}^2*{length})^(1/3)",
        "sum({length}/i + {length}, i, 1, 15)",
        "sum(lengths*{ratio})",
        "max(lengths)",
        "abs({length} - {length})",
        "{length}*ceil({length}/{length})",
    ],
    "force": ["{stress}*{length}^2", "sum(forces*lengths)/{length}", "{force}*cos({angle})^2"],
    "stress": ["{force}/({length}*{length})", "{stress}*{rise}/kelvin({temperature})"],
    "ratio": ["{length}/{length}", "ln(1 + {force}/{force})", "({rise}/{rise})^tanh({ratio})"],
    "angle": ["atan2({length}, {length})", "atan({stress}/{stress})"],
    "rise": ["abs({temperature} - {temperature})", "abs(celsius({temperature}))"],
    "temperature": [
        "{temperature} + {rise}",
        "({temperature} + {temperature})/2",
        "sum(forces*temperatures)/sum(forces)",
    ],
}
OF_ANY_KIND = ["min({0}, {0})", "{0} if {length} < {length} else {0}"]
OF_AMOUNTS = ["{0} + {0}", "{0}*{ratio}", "{0} - (-{0})"]


class RandomCase:
    def __init__(self, seed):
        self.draw = draw = random.Random(seed)
        self.names = {kind: [f"{kind}_{k}" for k in range(3)] for kind in SIZES}
        self.inputs = {n: self.quantity(kind) for kind, names in self.names.items() for n in names}
        count = draw.choice([3, 14])
        for kind in ("length", "force", "temperature"):
            self.inputs[f"{kind}s"] = [self.quantity(kind) for _ in range(count)]
        self.steps, self.kinds = [], []
        for n in range(6):
            kind = draw.choice(list(SIZES))
            unit = draw.choice([None, *SIZES[kind]]) or None
            self.steps.append({"name": f"x{n}", "formula": self.formula(kind, 2), "unit": unit})
            self.kinds.append(kind)
            self.names[kind].append(f"x{n}")

    def quantity(self, kind):
        unit = self.draw.choice(list(SIZES[kind]))
        most = 1 if unit in ("", "rad") else 99
        return f"{self.draw.uniform(0.05 * most, most):.{self.draw.randint(3, 6)}g} {unit}".strip()

    def formula(self, kind, depth):
        if depth == 0 or (depth == 1 and self.draw.random() < 0.5):
            is_constant = self.draw.random() < 0.15
            return self.quantity(kind) if is_constant else self.draw.choice(self.names[kind])
        forms = [*FORMS[kind], *OF_ANY_KIND, *OF_AMOUNTS * (kind != "temperature")]
        first, *rest = self.draw.choice(forms).replace("{0}", f"{{{kind}}}").split("{")
        depth *= "sum(" not in first  # a sum cannot hold another
        pairs = (part.split("}") for part in rest)
        return first + "".join(f"({self.formula(k, max(depth - 1, 0))}){text}" for k, text in pairs)


def check_random_case(seed):
    """Returns how many steps were checked."""
    case = RandomCase(seed)
    try:
        calc = worked(case.steps, case.inputs, report={"significant_figures": 3 + seed % 4})
    except calcreport.CalcReportError as error:
        # A difference of 0 may be divided by, and a weighted mean must be a step of its own.
        assert "division by zero" in str(error) or "Make it a step of its own" in str(error), seed
        return 0
    data = as_json(calc)
    for step, kind in zip(data["steps"], case.kinds, strict=True):
        printed = Decimal(step["printed"])
        last = 10.0 ** printed.as_tuple().exponent if printed else 1e-9
        assert abs(keyed_in(step["substituted"]) - float(printed)) <= last, (seed, step)
        unit = step.get("printed_unit")
        sizes = SIZES[kind] | {"°F": 1 / 1.8, "%": 0.01, None: 1}
        number = step["value"] / (sizes.get(unit) or size_by_pint(unit))
        number += 32 * (kind == "temperature" and unit == "°F")
        assert float(printed) == pytest.approx(number, abs=0.51 * last, rel=1e-9), (seed, step)
    check_arithmetic(findings := Findings(), StoredRecord.model_validate(data))
    assert findings.failures == [], seed
    return len(data["steps"])


def size_by_pint(text):
    """Of a unit that the program made up from the operands', by pint alone."""
    return pint.Quantity(1, text.replace("mil", "thou")).to_base_units().magnitude


def test_the_calculator_rule_holds_for_random_formulas_in_random_units():
    assert sum(map(check_random_case, range(60))) > 250
