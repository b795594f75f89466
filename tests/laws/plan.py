"""Chooses few and cheap installations, such that each law meets each feature in each method.

Nothing is calculated here. Every constraint is a set of features that may not all be present.
"""

import os
import random
from collections import defaultdict
from functools import cache

from laws import constant_loads, equivalents, monotony, worst_cases  # noqa: F401 (they add laws)
from laws.features import ASPECTS, FEATURES
from laws.law import LAWS, Trial
from laws.methods import METHODS
from laws.seams import SEAMS
from laws.takes import REFUSALS

SEED = int(os.environ.get("CALCREPORT_LAWS_SEED", "0"))
DRAWS = int(os.environ.get("CALCREPORT_LAWS_DRAWS", "1"))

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
    """Where the law applies, the method takes both of its cases, and no seam is known."""
    replaced = {name for added in law.adds for name in ASPECTS[FEATURES[added].aspect]} - law.adds
    refused = refused_by(method)
    return Space(
        [
            *refused,
            *(each - law.adds for each in refused if each & law.adds and not each & replaced),
            *(frozenset({name}) for name in law.scope.ruled_out()),
            *(each for seam in SEAMS for each in seam.combinations(law.name, method)),
        ]
    )


def _cost(trial):
    return METHODS[trial.method].cost * (3 + sum(FEATURES[name].cost for name in trial.features))


def _preference(wanted, rng):
    weights = {
        name: (1 if name in wanted else -each.cost) + rng.random() / 2
        for name, each in FEATURES.items()
    }
    return weights.get


@cache
def _trials_of(method, seed):
    """The trials of each law. Laws share installations where they can, and so share results."""
    rng, drawn, trials = random.Random(f"{seed} {method}"), [], {}
    for law in (each for each in LAWS.values() if method in each.methods):
        space, wanted = space_of(law, method), set(FEATURES)
        usable, trials[law] = [each for each in drawn if space.holds(each)], []
        while wanted:
            features = max(usable, key=lambda each: len(each & wanted), default=frozenset())
            if len(features & wanted) < 3:
                name = rng.choice(sorted(wanted))
                fresh = space.find({name}, _preference(wanted, rng))
                if fresh is None:
                    wanted.remove(name)
                    continue
                if len(fresh & wanted) > 2 * len(features & wanted):
                    features = fresh
                    drawn.append(fresh)
            wanted -= features
            own_seed = f"{seed} {method} {drawn.index(features)}"
            trials[law].append(Trial(law, method, features, own_seed))
    return trials


def full_draw(law, method, seed=SEED):
    """Trials that put the law to every feature with which the method takes it."""
    return _trials_of(method, seed)[law]


@cache
def _pairs(trial):
    law, method = trial.law.name, trial.method
    return {(law, method)} | {(each, name) for each in (law, method) for name in trial.features}


def _best(trials, wanted, met, chosen):
    """The trial with the most new pairs for its cost. It costs less if its first case is worked."""
    worked = {each.seed for each in chosen}

    def worth(trial):
        gain = len(_pairs(trial) & wanted) + len(_pairs(trial) - met) / 2
        return gain / _cost(trial) / (1 if trial.seed in worked else 2)

    return max((each for each in trials if _pairs(each) & wanted), key=worth)


@cache
def quick_draw():
    """A part of the full draw that still has every pair of a law, a method and a feature."""
    by_law = {
        law.name: [trial for method in law.methods for trial in full_draw(law, method)]
        for law in LAWS.values()
    }
    every = [trial for trials in by_law.values() for trial in trials]
    by_method = {name: [trial for trial in every if trial.method == name] for name in METHODS}
    chosen, met = [], set()
    for name, trials in (by_law | by_method).items():
        wanted = {pair for trial in trials for pair in _pairs(trial) if pair[0] == name}
        while wanted - met:
            chosen.append(_best(trials, wanted - met, met, chosen))
            met |= _pairs(chosen[-1])
    return chosen
