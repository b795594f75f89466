"""A constant load gives the steady rating."""

from laws.cases import amount, circuits
from laws.features import UNLIKE
from laws.law import NoHigher, Same, law
from laws.methods import CROSSINGS, EMERGENCIES, TRANSIENTS
from laws.working import results_of


def _steady(trial, case, claim=Same, **more):
    reference = trial.case("steady-state")
    names = {name: name for name in results_of(reference) if name.startswith("rating")}
    return claim(case, reference, **{"names": names} | more)


@law(("cyclic", "load-history"))
def flat_load(trial, case):
    case["load"] = {"hourly": [100] * 24}
    return _steady(trial, case)


@law(EMERGENCIES)
def preload_at_the_steady_rating(trial, case):
    """There is then no margin for an overload, however short it is."""
    steady = results_of(trial.case("steady-state"))
    just_below = 1 - 1e-7
    if trial.site.has("unlike circuits"):
        for n, each in enumerate(circuits(case), start=1):
            each["preload"] = amount(just_below * steady[f"rating_{n}"], "A")
    case["emergency"]["preload"] = amount(just_below * steady["rating"], "A")
    return _steady(trial, case, within=1e-3)


@law((*TRANSIENTS, *CROSSINGS))
def one_continuous_rating(trial, case):
    if trial.method in CROSSINGS:  # whose continuous rating is that with none of its sources
        reference = trial.case("steady-state")
        reference.pop("sources", None)
        return Same(case, reference, names={"rating": "steady_rating"})
    return _steady(trial, case, names={"rating": "steady_rating"})


@law(CROSSINGS)
def crossing_with_no_heat(trial, case):
    """A parallel source is taken to be as near the hottest cable as it is to the nearest.

    A backfill is taken to dry at a crossing, and the note then gives both ratings.
    """
    for source in case["sources"]:
        if "position" in source:
            source["heat"] = "0.0001 W/m"
    if not trial.site.has("no source"):
        return _steady(trial, case, NoHigher)
    return _steady(trial, case, unless="where the backfill stays stable, the continuous rating is")


@law(("steady-state", "tunnel"), excludes=UNLIKE)
def rating_as_the_operating_current(trial, case):
    case["operating_current"] = amount(results_of(case)["rating"], "A")
    return Same(case, names={"conductor_temperature": "operating_conductor_temperature"})
