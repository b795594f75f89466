"""One installation that is described in two ways gives one result."""

import copy
import json

from laws.cases import amount, circuits, layouts, number, scaled, set_option, shifted, take_circuit
from laws.features import (
    BY_PARAMETERS,
    SHEATHED,
    SPACED,
    TUNNELS,
    UNLIKE,
    backfill_keys,
)
from laws.law import NoLower, Same, law
from laws.methods import BURIED, CROSSINGS, EVERY_METHOD
from laws.working import note_of, results_of
from laws.worst_cases import COUPLING_LEFT_OUT

MESHED = 3e-3  # two meshes of one ground, each within 0.2 % of the exact resistance
TWO_LOOPS = ("cyclic", "emergency", "two-loop")
LISTING = ("steady-state", "load-history", "layered", "tunnel")  # these take a list of circuits

# A derived value typed in


def _derived(trial, symbols):
    """What the continuous rating derives for the first circuit, by the key that would state it."""
    case = trial.case("tunnel" if trial.site.has(*TUNNELS) else "steady-state")
    note = json.loads(note_of(case, ".json"))
    entries = (*note["inputs"], *note["stated"], *note["steps"])
    values = {e["symbol"]: e for e in entries if not e.get("scope", "").startswith("Cable ")}
    suffix = "_C1" if trial.site.has(*UNLIKE) else ""
    found = {
        key: values.get(symbol + suffix, values.get(symbol)) for key, symbol in symbols.items()
    }
    return {key: amount(e["value"], e["unit"]).strip() for key, e in found.items() if e}


def _some(rng, values):
    names = rng.sample(sorted(values), rng.randint(1, len(values)))
    return {name: values[name] for name in names}


@law(EVERY_METHOD, excludes=BY_PARAMETERS)
def cable_values_typed_in(trial, case):
    symbols = {
        "T1": "T_1",
        "T2": "T_2",
        "T3": "T_3",
        "outer_diameter": "D_e",
        "capacitance": "C",
        "dielectric_loss": "W_d",
        "max_temperature": "theta_max",
    }
    cable = circuits(case)[0]["cable"]
    if "layers" not in cable:  # with either of these, it would be a cable by its parameters
        del symbols["T1"], symbols["T3"]
    cable |= _some(trial.rng, _derived(trial, symbols))
    return Same(case)


@law(
    ("steady-state", "tunnel", "withstand"),
    needs=("one circuit", "one cable", "touching trefoil", "no source"),
    excludes=(*BY_PARAMETERS, "drying"),
)
def losses_typed_in(trial, case):
    """These depend on the temperature, so one value is true only where all the cables are alike."""
    symbols = {
        "ac_resistance": "R",
        "sheath_loss_factor": "lambda_1",
        "armour_loss_factor": "lambda_2",
    }
    case["cable"] |= _some(trial.rng, _derived(trial, symbols))
    return Same(case)


@law(
    ("steady-state", "withstand"),
    needs=(
        "ground",
        "no duct",
        "one circuit",
        "no source",
        "no backfill",
        "no layers",
        "formulas",
        "no drying",
    ),
    excludes=("touching flat", "spaced flat", "vertical"),
)
def external_resistance_typed_in(trial, case):
    case["layout"]["T4"] = _derived(trial, {"T4": "T_4"})["T4"]
    return Same(case)


@law(CROSSINGS)
def isolated_rating_typed_in(trial, case):
    case["isolated_rating"] = amount(results_of(case)["isolated_rating"], "A")
    return Same(case)


# Things that are made of the soil round them


@law(
    BURIED,
    needs=("ground", "no duct", "no backfill", "no drying", "one cable", *SPACED),
    adds=("grout in ducts",),
)
def ducts_made_of_soil(trial, case, outer=None):
    """IEC 60853 lumps a duct into the cable's two loops, so there the continuous rating is compared."""
    soil = case["soil"]
    soil["diffusivity"] = amount(0.5e-6 / number(soil["resistivity"]), "m²/s")
    reference = copy.deepcopy(case)
    outer = outer or trial.site.diameter * trial.rng.uniform(1.4, 1.75)
    layouts(case)[0]["duct"] = {
        "outer_diameter": amount(outer, "m"),
        "inner_diameter": amount(0.9 * outer, "m"),
        "material": "PE",
        "thermal_resistivity": soil["resistivity"],
        "heat_capacity": "2e6 J/(m³·K)",
        "fill": {"resistivity": soil["resistivity"]},
    }
    names = {"steady_rating": "steady_rating"} if trial.method in TWO_LOOPS else None
    return Same(case, reference, names, within=MESHED)


@law(
    ("steady-state", "two-loop"),
    needs=("finite elements", "no duct", "no backfill", "no drying", "one circuit", *SPACED),
    adds=("grout in ducts",),
)
def touching_ducts_made_of_soil(trial, case):
    """Only finite elements are exact here, since the standard's formulas for touching are empirical."""
    return ducts_made_of_soil(trial, case, outer=number(case["layout"]["spacing"]))


def _by_elements(case):
    case = copy.deepcopy(case)
    set_option(case, "ground", "finite-elements")
    return case


@law(
    [each for each in BURIED if each not in ("load-history", "layered")],
    needs=("ground", "no layers"),
    adds=("soil layers", "finite elements"),
)
def layer_like_its_soil(trial, case):
    """A layer selects finite elements, so the reference is solved by them too."""
    reference = _by_elements(case)
    thickness = amount(trial.rng.uniform(0.2, 0.6), "m")
    case["soil"]["layers"] = [{"thickness": thickness, "resistivity": case["soil"]["resistivity"]}]
    return Same(case, reference, within=MESHED)


@law(BURIED, needs=("ground", "no backfill", "no drying"), excludes=UNLIKE, adds=("backfill",))
def backfill_like_its_soil(trial, case):
    """With drying it would differ, since a backfill keeps its resistivity."""
    layouts(case)[0]["backfill"] = backfill_keys(trial.site, case["soil"]["resistivity"])
    return Same(case, within=MESHED)


# Mirrored and reordered


def _mirror_phases(layout):
    groups = layout["phase_order"].split()
    if layout["arrangement"] != "vertical" or "cables" in layout.get("duct", {}):
        groups = [each[::-1] for each in groups]
    layout["phase_order"] = " ".join(groups if "rows" in layout else reversed(groups))


def _mirror(case):
    for each in (*layouts(case), *case.get("sources", ())):
        for key in each.keys() & {"lateral_offset", "position"}:
            each[key] = scaled(each[key], -1)
        if "phase_order" in each:
            _mirror_phases(each)


def _tolerance(trial):
    meshed = ("finite elements", "soil layers", "bore", "shared backfill", "backfill", "duct bank")
    return {"within": MESHED} if trial.site.has(*meshed) else {}


@law(LISTING, needs=UNLIKE)
def circuits_mirrored(trial, case):
    _mirror(case)
    return Same(case, **_tolerance(trial))


@law(
    ("steady-state", "load-history", "layered", "withstand"),
    needs=("heat sources", "hot pipe"),
    excludes=UNLIKE,
)
def sources_mirrored_and_reordered(trial, case):
    _mirror(case)
    case["sources"].reverse()
    return Same(case, **_tolerance(trial))


@law(CROSSINGS)
def crossing_turned_reordered_and_moved(trial, case):
    """Seen from the other end of the route, with another origin along it."""
    _mirror(case)
    case["sources"].reverse()
    for source in case["sources"]:
        if "position" in source:
            source["position"] = shifted(source["position"], 7)
    return Same(case, within=1e-3)


@law(LISTING, needs=UNLIKE)
def circuits_reordered(trial, case):
    case["circuits"].reverse()
    names = {"rating_1": "rating_2"}
    if not trial.site.has("loaded neighbour"):
        names["rating_2"] = "rating_1"
    return Same(case, names=names, **_tolerance(trial))


@law(("mutual",))
def crossing_circuits_reordered(trial, case):
    case["circuits"].reverse()
    return Same(case, names={"rating_1": "rating_2", "rating_2": "rating_1"}, within=1e-3)


@law(("cyclic", "load-history"))
def load_that_starts_at_another_hour(trial, case):
    hourly, start = case["load"]["hourly"], trial.rng.randrange(1, 24)
    case["load"]["hourly"] = hourly[start:] + hourly[:start]
    return Same(case)


# Another spelling


def _with_one_model(trial, case):
    """A spelling sets the default of a model, so two spellings are compared under a stated one."""
    if trial.method == "emergency":
        alone = trial.site.has("one circuit") and trial.site.has("no source")
        case["emergency"]["response"] = "two-loop" if alone else "layered"
    if "dry_resistivity" in case.get("soil", {}) and "ground" not in case.get("options", {}):
        set_option(case, "ground", trial.rng.choice(("formulas", "finite-elements")))
    return copy.deepcopy(case)


@law((*LISTING, "emergency"), excludes=UNLIKE)
def circuit_as_a_list_of_one(trial, case):
    reference = _with_one_model(trial, case)
    case["circuits"] = [{"name": "A", **take_circuit(case)}]
    return Same(case, reference, names={"rating": "rating"})


@law(
    ("steady-state", "load-history", "layered", "emergency", "withstand"),
    needs=("backfill", "duct bank"),
    adds=("shared backfill",),
)
def backfill_at_the_top_level(trial, case):
    reference = _with_one_model(trial, case)
    case["backfill"] = case["layout"].pop("backfill")
    return Same(case, reference)


@law(
    ("steady-state", "load-history", "layered", "tunnel"),
    needs=("like circuits", "no backfill", "no source", "no phase order"),
    adds=("unlike circuits",),
)
def like_circuits_listed(trial, case):
    """Like circuits all take the losses of the hottest, which errs on the safe side.

    Their coupling is left out, with a warning where it adds 1 % to a loss, or 0.5 % to a current.
    """
    circuit = take_circuit(case)
    layout = circuit["layout"]
    spacing = number(layout.pop("spacing" if trial.site.has("one cable") else "circuit_spacing"))
    layout["cables"] //= 2
    case["circuits"] = [{"name": name, **copy.deepcopy(circuit)} for name in "AB"]
    for n, each in enumerate(layouts(case)):
        each["lateral_offset"] = amount((n - 0.5) * spacing, "m")
    if trial.site.has(*SHEATHED):
        return NoLower(case, names={"rating": "rating"}, within=5e-3, unless=COUPLING_LEFT_OUT)
    return NoLower(case, names={"rating": "rating"}, **_tolerance(trial))
