"""What a law is: a function that changes a case, and says what that must do to its results."""

import copy
import json
import random
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import yaml
from laws.features import Scope, draw
from laws.methods import METHODS
from laws.working import Refused, note_of, results_of

SOLVED = 2e-5  # the relative precision to which the methods iterate


@dataclass(frozen=True)
class Law:
    name: str
    state: Callable  # takes a Trial and a copy of its case, and returns a Claim
    methods: tuple
    scope: Scope
    adds: frozenset  # features that the changed case has, so that the method must take them too


LAWS = {}


def law(methods, needs=(), excludes=(), adds=()):
    def register(state):
        name = state.__name__
        LAWS[name] = Law(name, state, tuple(methods), Scope(needs, excludes), frozenset(adds))
        return state

    return register


class Broken(AssertionError):
    """The cases were worked, and their results break the law."""


@dataclass
class Claim:
    """How the results of `case` stand to those of `reference`, which is the trial's own by default.

    `names` maps each result of the reference to its name in `case`. By default they are those that
    the method compares. `unless` is a pattern for a sentence by which a note explains a breach.
    """

    case: dict
    reference: dict = None
    names: dict = None
    within: float = SOLVED
    unless: str = None

    def holds(self, ratios):
        raise NotImplementedError


class Same(Claim):
    def holds(self, ratios):
        return all(abs(ratio - 1) <= self.within for ratio in ratios)


class NoHigher(Claim):
    def holds(self, ratios):
        return max(ratios) <= 1 + self.within


class NoLower(Claim):
    def holds(self, ratios):
        return min(ratios) >= 1 - self.within


class Lower(Claim):
    """None rises and one falls, so that an input which is ignored breaks the law too."""

    def holds(self, ratios):
        return max(ratios) <= 1 + self.within and min(ratios) < 1


class OneLower(Claim):
    """For heat near one of several rated circuits. As its current falls, another's may rise."""

    def holds(self, ratios):
        return min(ratios) < 1


@dataclass(frozen=True)
class Trial:
    """One law, put to one method on one installation."""

    law: Law = field(repr=False)
    method: str
    features: frozenset
    seed: str

    @cached_property
    def site(self):
        return draw(self.features, self.seed)

    @cached_property
    def rng(self):
        return random.Random(f"{self.seed} {self.law.name}")

    def case(self, method=None, adding=None):
        """A new copy of the case. It may be for another method, or have one more feature drawn."""
        site = copy.deepcopy(self.site) if adding else self.site
        if adding:
            adding(site)
        return METHODS[method or self.method].case_for(site, self.seed)

    def run(self):
        """Raises unless two cases were worked, and their results obey the law."""
        claim = self.law.state(self, self.case())
        judge(claim, claim.reference or self.case(), self.method, ", ".join(sorted(self.features)))


def judge(claim, reference, method, subject):
    assert claim.case != reference, f"the law changed nothing for {subject}"
    try:
        before, after = results_of(reference), results_of(claim.case)
    except Refused as refusal:
        text = f"takes.py does not list this refusal of {subject}: {refusal}"
        raise AssertionError(text + _listing(reference, claim.case)) from None
    names = claim.names or {name: name for name in before if METHODS[method].compares(name)}
    assert names, f"{method} has no result to compare for {subject}"
    pairs = {name: (before[name], after[other]) for name, other in names.items()}
    if claim.holds([new / old if new != old else 1 for old, new in pairs.values()]):
        return
    if claim.unless and _is_explained(claim.unless, reference, claim.case):
        return
    changes = "; ".join(f"{name} {old:.7g} to {new:.7g}" for name, (old, new) in pairs.items())
    text = f"{type(claim).__name__} does not hold for {subject}: {changes}"
    raise Broken(text + _listing(reference, claim.case))


def _is_explained(pattern, *cases):
    return any(re.search(pattern, note_of(case, ".html")) for case in cases)


def _listing(*cases):
    """Case files for `calcreport check`."""
    options = {"allow_unicode": True, "sort_keys": False, "default_flow_style": None, "width": 120}
    return "".join(
        f"\n---\n{yaml.safe_dump(json.loads(json.dumps(case)), **options)}" for case in cases
    )
