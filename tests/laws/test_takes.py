"""Holds each method to the table of what it takes, so that no refusal hides a law."""

import itertools
import re

import pytest
from laws.features import FEATURES, draw
from laws.methods import METHODS
from laws.plan import SEED, Space, refused_by
from laws.takes import REFUSALS, TABLE

import calcreport


def test_the_table_has_every_method_and_feature():
    assert TABLE.keys() == set(itertools.product(METHODS, FEATURES))


@pytest.mark.parametrize("method", METHODS)
def test_a_dash_stands_only_for_a_feature_that_needs_a_refused_one(method):
    for name in FEATURES:
        others = Space(each for each in refused_by(method) if each != {name})
        if TABLE[method, name] in "+-":
            assert bool(others.find({name})) == (TABLE[method, name] == "+"), name


@pytest.mark.parametrize(
    "refusal", REFUSALS, ids=lambda each: "-".join([each.method, *sorted(each.features)])
)
def test_a_refusal_names_its_cause(refusal):
    """The rest of the installation is taken by the method, wherever that is possible."""
    others = [each for each in refused_by(refusal.method) if each != refusal.features]
    features = Space(others).find(refusal.features) or Space([]).find(refusal.features)
    case = METHODS[refusal.method].case_for(draw(features, SEED), SEED)
    with pytest.raises(calcreport.CaseError) as caught:
        calcreport.calculate(case)
    assert re.search(refusal.cause, caught.value.cause), caught.value.cause
