"""Puts each law to each method that it names. README.md says how to add to them."""

import pytest
from laws.features import FEATURES
from laws.law import LAWS, Broken, judge
from laws.methods import METHODS
from laws.plan import DRAWS, SEED, full_draw, quick_draw, space_of
from laws.seams import SEAMS
from laws.takes import TABLE

each_law_and_method = pytest.mark.parametrize(
    ("law", "method"),
    [
        pytest.param(law, method, id=f"{method}-{law.name}")
        for method in METHODS
        for law in LAWS.values()
        if method in law.methods
    ],
)


def quick_trials(law, method):
    return [each for each in quick_draw(method) if each.law is law]


def features_of(trials):
    return {name for each in trials for name in each.features}


@each_law_and_method
def test_the_law_holds(law, method):
    trials = quick_trials(law, method)
    assert trials
    for each in trials:
        each.run()


@pytest.mark.slow
@each_law_and_method
def test_the_law_holds_with_every_feature(law, method):
    """The quick trials are left out, because the test above runs them."""
    quick = quick_trials(law, method)
    for seed in range(SEED, SEED + DRAWS):
        trials = full_draw(law, method, seed)
        space = space_of(law, method)
        assert features_of(trials) == {name for name in FEATURES if space.find({name})}
        for each in trials:
            if each not in quick:
                each.run()


@pytest.mark.parametrize("method", METHODS)
def test_the_quick_draw_puts_every_feature_to_each_method_that_takes_it(method):
    met = features_of(quick_draw(method))
    assert met == {name for name in FEATURES if TABLE[method, name] == "+"}


def expected_failure(seam):
    mark = pytest.mark.xfail(strict=True, raises=Broken, reason=seam.reason)
    return pytest.param(seam, marks=mark, id=seam.show.__name__)


@pytest.mark.parametrize("seam", [expected_failure(each) for each in SEAMS])
def test_the_law_holds_at_a_seam(seam):
    claim = seam.show()
    judge(claim, claim.reference, seam.methods[0], seam.show.__name__)


def test_each_seam_names_laws_and_features_that_exist():
    for seam in SEAMS:
        assert set(seam.laws) <= LAWS.keys()
        assert set(seam.methods) <= METHODS.keys()
        assert {name for group in seam.groups for name in group} <= FEATURES.keys()
