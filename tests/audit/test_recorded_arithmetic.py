"""Every honest record agrees with itself, whichever release wrote it."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import EXAMPLES, ONE_OF_EACH_METHOD, ROOT, as_json, run, slow_except

import calcreport
from calcreport.audit.findings import Findings
from calcreport.audit.outcomes import shift
from calcreport.audit.recorded_arithmetic import check_arithmetic
from calcreport.audit.stored import StoredRecord, StoredResult

RECORDS = sorted((ROOT / "tests" / "released").glob("*/examples/*.json"))


def faults_of(data):
    check_arithmetic(findings := Findings(), StoredRecord.model_validate(data))
    return findings.failures + findings.unchecked


@pytest.mark.parametrize("path", RECORDS, ids=lambda path: f"{path.parts[-3]}/{path.stem}")
def test_a_released_record_agrees_with_itself_until_a_result_is_changed(path):
    data = json.loads(path.read_bytes())
    assert faults_of(data) == []
    names = list(data["results"])[:10]  # a longer list of faults would be cut short
    for name in names:
        data["results"][name]["value"] = data["results"][name]["value"] * 1.0001 + 1e-6
    faults = " ".join(faults_of(data))
    assert [name for name in names if f"The recorded result {name}," not in faults] == []


@pytest.mark.parametrize("name", slow_except(EXAMPLES, *ONE_OF_EACH_METHOD))
def test_a_record_of_this_release_will_satisfy_the_next(name):
    assert faults_of(as_json(run(name))) == []


@pytest.mark.slow
@given(
    st.floats(-1e6, 1e6).map(lambda x: round(x, 6)),
    st.floats(1e-6, 1e3),
    st.sampled_from(
        ["a - b", "a*b/(1 mm)", "a - a*1.0000001", "b*sum(i^2/7, i, -3, 20)", "3*b - b*3"]
    ),
    st.integers(3, 12),
)
def test_rounding_never_looks_like_an_alteration(a, b, formula, figures):
    case = {
        "calcreport": 1,
        "method": "custom",
        "report": {"significant_figures": figures},
        "inputs": {"a": f"{a!r} m", "b": f"{b!r} m"},
        "steps": [{"name": "x", "formula": formula, "unit": "ft"}],
    }
    assert faults_of(as_json(calcreport.calculate(case))) == []


@pytest.mark.parametrize(
    ("old", "new", "agree"),
    [
        (518.74, 518.76, True),  # either side of a rounding point
        (518.66, 518.74, True),  # both print as 518.7
        (518.70, 518.76, False),
        (0.0, 3e-12, True),
        (-2e-54, 6e-76, True),
        (0.0, 1e-6, False),
    ],
)
def test_results_are_compared_to_their_printed_digits(old, new, agree):
    a, b = (StoredResult(value=value, unit="m") for value in (old, new))
    assert (shift(a, b, 4, size=1.0) is None) == agree
