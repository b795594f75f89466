"""A searched worst case is no better than any case that could be stated."""

import copy

from laws.cases import amount
from laws.features import LIKE, SINGLE_CORE, UNLIKE, state_phases
from laws.law import NoHigher, NoLower, law

COUPLING_LEFT_OUT = "also induces current in the sheaths of the others, which is left out"


@law(
    ("steady-state", "load-history", "layered", "withstand"),
    needs=("no phase order", *SINGLE_CORE, *LIKE, *UNLIKE),
    excludes=("DC",),
    adds=("phase order",),
)
def stated_phase_order(trial, case):
    """Like circuits with no neighbour are not searched. The note warns if that loses 0.5 %."""
    state_phases(case, trial.rng)
    names = None if trial.method == "withstand" else {"rating": "rating"}
    if trial.site.has("like circuits", "rows") and trial.site.has("no source"):
        return NoLower(case, names=names, within=5e-3, unless=COUPLING_LEFT_OUT)
    return NoLower(case, names=names)


@law(("electrical",), needs=("cross-bonded",))
def stated_crossing_of_sheaths(trial, case):
    case["sheaths_cross_to"] = trial.rng.choice(("lagging", "leading"))
    return NoHigher(case, names={"sheath_voltage": "sheath_voltage"})


@law(("cyclic",))
def stated_shape_of_the_day(trial, case):
    """A loss-load factor alone stands for the worst day that has it."""
    reference = copy.deepcopy(case)
    factor = sum((each / 100) ** 2 for each in case["load"]["hourly"]) / 24
    reference["load"] = {"loss_load_factor": max(factor, 0.25)}
    return NoLower(case, reference)


@law(("load-history",))
def stated_time_of_year(trial, case):
    """A record with no dates takes the warmest ground."""
    case["soil"]["seasons"] = {
        "amplitude": amount(trial.rng.randint(5, 12), "K"),
        "warmest_day": 205,
    }
    reference = copy.deepcopy(case)
    case["load"]["start"] = f"2026-{trial.rng.randint(7, 10):02}-15"
    return NoLower(case, reference)
