"""Changing `method` gives a result or a refusal that names the feature. Other keys are set aside."""

import csv

import jsonschema
import pytest
from questions import CABLE_METHODS, SOIL, TREFOIL, asked, loaded, outcome
from support import EXAMPLES, changed, command, example_path, record_of, refusal, render

import calcreport
from calcreport.case.schema import case_schema
from calcreport.reading.text.yaml_text import parse_yaml

_ALL = {name: parse_yaml(example_path(name).read_bytes(), name).data for name in EXAMPLES}
CABLE_EXAMPLES = {name: case for name, case in _ALL.items() if case["method"] in CABLE_METHODS}
_QUICK = {("datasheet", "cyclic"), ("us-feeder", "withstand"), ("duct-bank", "electrical")}
_QUICK |= {("cyclic", "withstand"), ("electrical", "steady-state"), ("tunnel", "emergency")}
# These examples leave out what their own questions do not need.
_COMPLETED = {
    "electrical": {"soil": SOIL, "layout.depth": "1.2 m"},
    "withstand": {
        "system.frequency": "50 Hz",
        "system.bonding": "both-ends",
        "layout": TREFOIL["layout"],
        "soil": SOIL,
    },
}


@pytest.mark.parametrize(
    ("name", "method"),
    [
        pytest.param(name, method, marks=() if (name, method) in _QUICK else pytest.mark.slow)
        for name, case in CABLE_EXAMPLES.items()
        for method in CABLE_METHODS
        if method != case["method"]
    ],
)
def test_an_example_answers_another_question_or_names_what_is_not_covered(name, method):
    case = asked(changed(CABLE_EXAMPLES[name], _COMPLETED.get(name)), method)
    try:
        assert outcome(case)
    except calcreport.CaseError as error:
        for problem in error.problems:
            assert f"the method {method} does not cover" in problem.message
            assert ". That is covered by " in problem.message


def test_a_feature_that_only_follows_from_a_refused_one_is_not_named_too():
    layout = {
        "layout.cables": 6,
        "layout.circuit_spacing": "0.4 m",
        "layout.phase_order": "RST TSR",
    }
    assert refusal(asked(changed(TREFOIL, layout), "electrical")).count("does not cover") == 1


FOREIGN = {
    "emergency": {"duration": "2 h", "preload": "100 A"},
    "route_length": "3 km",
    "options.heating": "adiabatic",
    "load.peak": "300 A",
}
PLAIN = asked(TREFOIL, "cyclic")
MIXED = changed(PLAIN, FOREIGN)


def test_the_keys_of_other_questions_are_set_aside_and_listed():
    assert outcome(MIXED) == outcome(PLAIN)
    assert loaded(MIXED).set_aside == {
        ("emergency",): ["emergency"],
        ("route_length",): ["electrical"],
        ("options", "heating"): ["withstand"],
        ("load", "peak"): ["load-history"],
    }
    note = render(record_of(calcreport.calculate(MIXED)), ".html").decode()
    assert all(key in note for key in FOREIGN)


def test_a_key_that_no_method_knows_is_still_refused():
    assert "options.heatin: this key is not known" in refusal(
        changed(MIXED, {"options.heatin": "x"})
    )


@pytest.mark.slow
def test_the_schema_allows_the_keys_of_other_questions():
    validator = jsonschema.Draft202012Validator(case_schema())
    validator.validate(MIXED)
    assert not validator.is_valid(changed(MIXED, {"options.heatin": "adiabatic"}))


@pytest.mark.slow
def test_verify_and_diff_take_a_note_with_keys_that_are_set_aside(tmp_path):
    first, second = tmp_path / "first.pdf", tmp_path / "second.pdf"
    calcreport.calculate(MIXED).save(first)
    calcreport.calculate(changed(MIXED, {"emergency.duration": "6 h"})).save(second)
    assert command("verify", first).status == 0
    assert "Results: no change" in command("diff", first, second).out


def test_one_cable_per_phase_is_not_taken_for_cables_in_parallel():
    case = asked(TREFOIL, "electrical")
    assert outcome(changed(case, {"layout.cables_per_phase": 1})) == outcome(case)


@pytest.mark.parametrize("label", ["Length", "Position", "Angle", "Phase order"])
def test_a_label_is_not_taken_for_a_key_that_the_method_does_not_use(label, tmp_path):
    """Release 0.2.0 took each of these headings for a label in a cyclic schedule."""
    table, results = tmp_path / "rows.csv", tmp_path / "results.csv"
    table.write_text(f"{label},soil.temperature [°C]\nNorth,15\n", encoding="utf-8")
    calcreport.batch(MIXED, table, results)
    (row,) = csv.DictReader(results.read_text(encoding="utf-8-sig").splitlines())
    assert row[label] == "North" and row["rating [A]"] and not row["errors"]
