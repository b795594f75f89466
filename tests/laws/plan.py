"""Chooses few and cheap installations, such that each law meets each feature in each method.

Nothing is calculated here. Every constraint is a set of features that may not all be present.
"""

import math
import os
import random
from collections import defaultdict
from functools import cache

from laws import constant_loads, equivalents, monotony, worst_cases  # noqa: F401 (they add laws)
from laws.features import ASPECTS, FEATURES, REPEATED
from laws.law import LAWS, Trial
from laws.methods import METHODS
from laws.takes import REFUSALS

SEED = int(os.environ.get("CALCREPORT_LAWS_SEED", "0"))
DRAWS = int(os.environ.get("CALCREPORT_LAWS_DRAWS", "0"))

_AFFORDABLE = 24  # the cost of one installation, where the plainest costs 3
_SENSELESS = [
    frozenset({each.name, other}) for each in FEATURES.values() for other in each.scope.ruled_out()
]


class Space:
    """The installations that make sense, and that have none of the `forbidden` sets of features."""

    def __init__(self, forbidden):
        self._forbidden = [*_SENSELESS, *forbidden]
        self._partners = defaultdict(list)
        for features in self._forbidden:
            for name in features:
                self._partners[name].append(features - {name})

    def holds(self, features):
        return not any(each <= features for each in self._forbidden)

    def find(self, features, preference=lambda name: 0):
        """An installation that has these features, or None. The rest are those most preferred."""
        banned = {name for each in self._forbidden if len(each) == 1 for name in each}
        options = [
            sorted(set(names) & features or names, key=lambda n: (-preference(n), n))
            for names in ASPECTS.values()
        ]
        if frozenset() not in self._forbidden:
            return self._extend(frozenset(), options, banned)
        return None

    def _extend(self, chosen, options, banned):
        if not options:
            return chosen
        options = [[name for name in names if name not in banned] for names in options]
        first, *rest = sorted(options, key=len)
        for name in first:
            missing = (others - chosen for others in self._partners[name])
            now_banned = {other for others in missing if len(others) == 1 for other in others}
            if found := self._extend(chosen | {name}, rest, now_banned):
                return found
        return None


def refused_by(method):
    return [each.features for each in REFUSALS if each.method == method]


@cache
def space_of(law, method):
    """Where the law applies, and the method takes both of its cases."""
    replaced = {name for added in law.adds for name in ASPECTS[FEATURES[added].aspect]} - law.adds
    refused = refused_by(method)
    return Space(
        [
            *refused,
            *(each - law.adds for each in refused if each & law.adds and not each & replaced),
            *(frozenset({name}) for name in law.scope.ruled_out()),
        ]
    )


def _cost(features):
    repeats = math.prod(times for each, times in REPEATED if each <= features)
    return repeats * (3 + sum(FEATURES[name].cost for name in features))


def _new_installation(space, name, wanted, rng):
    """One with this feature and many of those `wanted`. Its other features are cheap ones."""
    weights = {each: (each in wanted) + rng.random() / 2 for each in FEATURES}
    features = space.find({name}, weights.get)
    for spare in sorted(features - {name}, key=weights.get) * 2 if features else ():
        if spare in wanted and _cost(features) <= _AFFORDABLE:
            continue
        aspect = set(ASPECTS[FEATURES[spare].aspect])
        others = (features - aspect | {each} for each in sorted(aspect, key=weights.get))
        features = min([features, *filter(space.holds, others)], key=_cost)
    return features


@cache
def _trials_of(method, seed):
    """The trials of each law. Laws share installations where they can, and so share results."""
    rng, drawn, trials = random.Random(f"{seed} {method}"), [], {}
    for law in (each for each in LAWS.values() if method in each.methods):
        space, wanted = space_of(law, method), set(FEATURES)
        usable, trials[law] = [each for each in drawn if space.holds(each)], []
        while wanted:
            name = rng.choice(sorted(wanted))
            new = _new_installation(space, name, wanted, rng)
            if new is None:
                wanted.remove(name)
                continue
            # A new installation costs twice as much, since neither of its cases is worked yet.
            worth = {new: len(new & wanted) / _cost(new) / 2}
            worth |= {each: len(each & wanted) / _cost(each) for each in usable}
            features = max(worth, key=lambda each: worth[each] * len(each & wanted))
            if features not in drawn:
                drawn.append(features)
            wanted -= features
            own_seed = f"{seed} {method} {drawn.index(features)}"
            trials[law].append(Trial(law, method, features, own_seed))
    return trials


def full_draw(law, method, seed=SEED):
    """Trials that put the law to every feature with which the method takes it."""
    return _trials_of(method, seed)[law]


def _best(trials, chosen):
    """The trial that adds most features to those chosen, for its cost."""
    met, worked = features_of(chosen), {each.seed for each in chosen}

    def worth(trial):
        cost = _cost(trial.features) * METHODS[trial.method].cost
        return (len(trial.features - met) + 0.1) / cost / (1 if trial.seed in worked else 2)

    return max(trials, key=worth)


def _completed(chosen, trials):
    """`chosen`, and enough of `trials` to have all of their features."""
    while missing := features_of(trials) - features_of(chosen):
        chosen = [*chosen, _best([each for each in trials if each.features & missing], chosen)]
    return chosen


def features_of(trials):
    return {name for each in trials for name in each.features}


@cache
def quick_draw(method):
    """A part of the full draw, in which the method still meets every law and every feature."""
    by_law, chosen = _trials_of(method, SEED).values(), []
    for trials in by_law:
        chosen.append(_best(trials, chosen))
    return _completed(chosen, [each for trials in by_law for each in trials])


def quick_trials(law, method):
    return [each for each in quick_draw(method) if each.law is law]


def larger_draw(law):
    """The quick trials of a law, and enough more that it meets every feature in some method."""
    quick = [each for method in law.methods for each in quick_trials(law, method)]
    return _completed(quick, [each for method in law.methods for each in full_draw(law, method)])
