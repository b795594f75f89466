"""Puts each law to each method that it names. README.md says how to add to them."""

import pytest
from laws.features import FEATURES
from laws.law import LAWS
from laws.methods import METHODS
from laws.plan import (
    DRAWS,
    SEED,
    features_of,
    full_draw,
    larger_draw,
    quick_draw,
    quick_trials,
    space_of,
)
from laws.takes import TABLE

PAIRS = [(law, method) for method in METHODS for law in LAWS.values() if method in law.methods]
IDS = [f"{method}-{law.name}" for law, method in PAIRS]


def features_in_scope(law, *methods):
    spaces = [space_of(law, method) for method in methods]
    return {name for name in FEATURES if any(space.find({name}) for space in spaces)}


@pytest.mark.parametrize(("law", "method"), PAIRS, ids=IDS)
def test_the_law_holds(law, method):
    trials = quick_trials(law, method)
    assert trials
    for each in trials:
        each.run()


@pytest.mark.slow
@pytest.mark.parametrize("law", LAWS.values(), ids=LAWS)
def test_the_law_holds_with_every_feature(law):
    trials = larger_draw(law)
    assert features_of(trials) == features_in_scope(law, *law.methods)
    for each in trials:
        if each not in quick_draw(each.method):  # the test above runs those
            each.run()


if DRAWS:

    @pytest.mark.slow
    @pytest.mark.parametrize("seed", range(SEED, SEED + DRAWS))
    @pytest.mark.parametrize(("law", "method"), PAIRS, ids=IDS)
    def test_the_law_holds_with_every_feature_in_every_method(law, method, seed):
        trials = full_draw(law, method, seed)
        assert features_of(trials) == features_in_scope(law, method)
        for each in trials:
            each.run()


@pytest.mark.parametrize("method", METHODS)
def test_the_quick_draw_puts_every_feature_to_each_method_that_takes_it(method):
    met = features_of(quick_draw(method))
    assert met == {name for name in FEATURES if TABLE[method, name] == "+"}
