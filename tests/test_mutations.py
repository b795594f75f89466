"""No mutation of an example's keys gives a traceback: only a note, or an error that says where."""

import copy
import json
import operator
import random
from functools import reduce
from unittest import mock

import pytest
from mutations import mutated, places
from support import EXAMPLES, example, record_of, refusal, render, run

import calcreport
from calcreport.engine.errors import key_text
from calcreport.engine.trace.worksheet import Worksheet

# Keys that no example has.
SOLVED = {"solve": {"find": "least", "input": "S", "between": ["50 mm²", "900 mm²"]}}
STUDIED = {
    "sweep": ["t=0.5 s..2 s:2"],
    "report": {"sensitivity": "true", "significant_figures": "5", "units_in_formulas": "true"},
    "document.revisions": [{"revision": "A", "date": "2026"}],
    "inputs.n": {"value": "1500 rpm", "kind": "turns"},
}
CASES = {name: example(name) for name in EXAMPLES}
CASES |= {"solved": example("custom", SOLVED), "studied": example("custom", STUDIED)}
NAMED_BY_THE_AUTHOR = {"inputs", "tables", "set"}

# A valid value of one key can make another key, or the whole calculation, impossible. These are the
# only errors that need not lead to the key that was spoilt.
CONSEQUENCES = [
    "break the surface",
    "cannot hold",
    "do not fit in the tunnel",
    "overlap",
    "is not below the conductor's limit",
    "this key is missing",
    "length over step is",
    "there is no check to meet",
    "thermal runaway",
    "There is no permissible current",
]
FORMULA_CONSEQUENCES = [
    "is not defined",
    "but must be",
    "the formula is in",
    "has no value",
    "No value of",
    "is outside the table",
]


def no_constant(name):
    raise AssertionError(f"the JSON holds {name}")


def leads_to_the_key(error, mutation):
    """Whether an error lies at the spoilt key, above, below or beside it, or else names it."""
    group = mutation.path[:-1]
    ends = (mutation.path, (*group, mutation.key))
    for fault in getattr(error, "faults", ()):
        is_beside = bool(group) and fault.path[: len(group)] == group
        is_in_line = any(all(map(operator.eq, fault.path, end)) for end in ends)
        if fault.path and (is_beside or is_in_line):
            return True
    return key_text(mutation.path) in " ".join([str(error), *getattr(error, "__notes__", ())])


def assert_note_or_its_refusal(mutation, *, composed):
    try:
        calc = calcreport.calculate(mutation.data)
    except calcreport.CalcReportError as error:
        assert "error in calcreport" not in str(error), mutation.description
        known = CONSEQUENCES + FORMULA_CONSEQUENCES * (mutation.data.get("method") == "custom")
        assert leads_to_the_key(error, mutation) or any(each in str(error) for each in known), (
            f"{mutation.description}: the error does not lead to this key: {error}"
        )
    else:
        json.loads(render(record_of(calc), ".json"), parse_constant=no_constant)
        if composed:
            render(record_of(calc), ".html")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "seeds", [range(3), pytest.param(range(3, 30), marks=pytest.mark.slow)], ids=["few", "more"]
)
@pytest.mark.parametrize("name", CASES)
def test_a_mutation_gives_a_note_or_an_error_that_leads_to_its_key(name, seeds):
    for seed in seeds:
        mutation = mutated(CASES[name], random.Random(f"{name} {seed}"))
        print(mutation.description)  # shown if there is a traceback
        assert_note_or_its_refusal(mutation, composed=seed % 8 == 0)


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_misspelt_key_is_refused_as_unknown(name):
    case = CASES[name]
    paths = [
        path
        for path in places(case)
        if isinstance(path[-1], str)
        and path[-1] not in ("calcreport", "method")  # these choose which keys are known
        and not NAMED_BY_THE_AUTHOR & set(path[:-1])
    ]
    for path in random.Random(name).sample(paths, 8):
        data = copy.deepcopy(case)
        holder = reduce(operator.getitem, path[:-1], data)
        holder[f"{path[-1]}x"] = holder.pop(path[-1])
        unknown = [line for line in refusal(data).splitlines() if "this key is not known" in line]
        assert [line.partition(": ")[0] for line in unknown] == [f"{key_text(path)}x"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "key", "typed"),
    [
        ("crossing", "layout.depth", "1e300 m"),
        ("crossing", "cable.max_temperature", "1e300 °C"),
        ("crossing-detailed", "cable.conductor.area", "1e-300 mm²"),
    ],
)
def test_arithmetic_that_fails_outside_an_equation_names_the_extreme_input(name, key, typed):
    with pytest.raises(calcreport.CalcReportError) as caught:
        run(name, {key: typed})
    assert typed in " ".join([str(caught.value), *getattr(caught.value, "__notes__", ())])


def test_a_division_by_zero_in_a_method_is_a_clear_error():
    with mock.patch.object(Worksheet, "evaluate", side_effect=ZeroDivisionError):
        assert "lead to a division by zero" in refusal(example("tunnel"))


def test_a_result_too_large_for_its_unit_is_a_clear_error():
    changes = {
        "steps": [{"name": "x", "formula": "1e305 m", "unit": "nm"}],
        "checks": None,
        "plots": None,
    }
    assert "too large" in refusal(example("custom", changes))
