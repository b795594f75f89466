"""More heat, worse soil, a warmer ambient or a longer overload never raises a rating."""

import copy

from laws.cases import amount, between, circuits, layouts, number, scaled, shifted
from laws.features import TUNNELS, drying, like_circuits, source_keys
from laws.law import Lower, NoHigher, NoLower, OneLower, law
from laws.methods import CROSSINGS, EMERGENCIES, RATINGS, THERMAL, TRANSIENTS

# A note must give both figures where a change of the case selects a model that rates higher.
MODEL_CHANGES = "The (rating|result) is higher because (the model changes|drying selects)"
BY_ELEMENTS_IF_DRYING = ("shared backfill", "finite elements", "soil layers", "bore")
WITH_SOURCES = ("steady-state", "load-history", "emergency", "layered", *CROSSINGS)


def derated(trial, case):
    """A warmer start lowers the withstand of a screen, but not that of a conductor at its limit."""
    return NoHigher(case) if trial.method == "withstand" else Lower(case)


def derated_nearby(trial, case):
    return OneLower(case) if trial.site.has("unlike circuits") else Lower(case)


def derated_by_heat(trial, case, claim):
    """Other heat changes an emergency to the layered response, unless the case states its model."""
    return claim(case, unless=MODEL_CHANGES if trial.method == "emergency" else None)


@law(THERMAL)
def warmer_ambient(trial, case):
    step = trial.rng.uniform(0.5, 6)
    for group, key in (
        ("soil", "temperature"),
        ("air", "temperature"),
        ("tunnel", "inlet_temperature"),
    ):
        if group in case:
            case[group][key] = shifted(case[group][key], step)
    return derated(trial, case)


@law(THERMAL, needs=("ground", *TUNNELS))
def worse_soil(trial, case):
    """The soil, or else one of the layers, backfills and grouts in it, conducts less well."""
    soil, layout = case["soil"], layouts(case)[0]
    fill = layout.get("duct", {}).get("fill")
    others = (case.get("backfill"), layout.get("backfill"), layout.get("bore"), fill)
    materials = [soil, *soil.get("layers", ()), *(m for m in others if isinstance(m, dict))]
    if trial.method in TRANSIENTS:
        soil["diffusivity"] = amount(0.5e-6 / number(soil["resistivity"]), "m²/s")
    reference, worse = copy.deepcopy(case), trial.rng.choice(materials)
    worse["resistivity"] = scaled(worse["resistivity"], trial.rng.uniform(1.02, 1.25))
    if trial.method == "tunnel":
        return Lower(case, unless="the ground may heat the air")
    if trial.method == "withstand":
        return NoHigher(case)
    rates_several = trial.site.has("unlike circuits") or trial.method == "mutual"
    return (OneLower if rates_several else Lower)(case, reference)


@law(
    TRANSIENTS,
    needs=(
        "ground",
        "single core by layers",
        "single point",
        "touching trefoil",
        "one circuit",
        "no duct",
        "no backfill",
        "no layers",
        "formulas",
        "no source",
    ),
)
def worse_soil_in_the_next_row_of_diffusivities(trial, case):
    reference, row = copy.deepcopy(case), trial.rng.choice((0.7, 0.9, 1.2))
    reference["soil"]["resistivity"] = amount(0.99 * row, "K·m/W")
    case["soil"]["resistivity"] = amount(row, "K·m/W")
    return Lower(case, reference, unless="reaches the next row can give a higher rating")


@law(("steady-state", "cyclic", *CROSSINGS), needs=("ground", "no drying"), adds=("drying",))
def soil_that_dries(trial, case):
    """Drying may select a more detailed model. The note says so if that gains over 0.1 %."""
    case = trial.case(adding=drying)
    if trial.method == "crossing" or trial.site.has(*BY_ELEMENTS_IF_DRYING):
        return NoHigher(case, within=1e-3, unless=MODEL_CHANGES)
    return NoHigher(case)


@law(
    [each for each in RATINGS if each != "two-loop"],
    needs=("one circuit", "no backfill"),
    excludes=("DC", "wall"),
    adds=("like circuits",),
)
def second_circuit(trial, case):
    """In air, a circuit that is far enough away has no effect."""
    case = trial.case(adding=like_circuits)
    if trial.method == "mutual":
        return OneLower(case)
    return NoHigher(case) if "air" in case else derated_by_heat(trial, case, Lower)


@law(WITH_SOURCES, needs=("ground", "no source", "hot pipe"), adds=("heat sources",))
def added_source(trial, case):
    source = source_keys(trial.site, 1, heat=between(trial.rng, 0.5, 25, "W/m"))
    if trial.method in CROSSINGS:
        source["angle"] = "0 °"
    case.setdefault("sources", []).append(source)
    return derated_by_heat(trial, case, type(derated_nearby(trial, case)))


def _strengthen(source, rng):
    if "heat" in source:
        source["heat"] = scaled(source["heat"], rng.uniform(1.05, 1.5))
    else:
        source["temperature"] = shifted(source["temperature"], rng.uniform(1, 8))


@law(("steady-state", "load-history", "layered"), needs=("heat sources", "hot pipe"))
def stronger_source(trial, case):
    _strengthen(trial.rng.choice(case["sources"]), trial.rng)
    return derated_nearby(trial, case)


@law(CROSSINGS)
def stronger_source_at_a_crossing(trial, case):
    _strengthen(trial.rng.choice(case["sources"]), trial.rng)
    return Lower(case)


@law(("steady-state", "load-history", "layered", "tunnel"), needs=("loaded neighbour",))
def more_load_on_a_neighbour(trial, case):
    neighbour = circuits(case)[1]
    neighbour["operating_current"] = scaled(neighbour["operating_current"], 1.4)
    return NoHigher(case) if "air" in case else Lower(case)


@law(("steady-state",), needs=("air", "wall", "sun"))
def stronger_sun(trial, case):
    air = case["air"]
    air.setdefault("absorption", 0.6)
    air["solar_intensity"] = shifted(
        air.get("solar_intensity", "0 W/m²"), trial.rng.uniform(50, 200)
    )
    return Lower(case)


@law(("tunnel",))
def slower_air(trial, case):
    """From any speed down to air that is almost still."""
    reference = copy.deepcopy(case)
    speed = 10 ** trial.rng.uniform(-2, 0.5)
    reference["tunnel"]["air_velocity"] = amount(speed, "m/s")
    case["tunnel"]["air_velocity"] = amount(speed * trial.rng.uniform(0.2, 0.9), "m/s")
    return Lower(case, reference, unless="it rates still air above slowly moving air")


@law(
    ("emergency",),
    needs=("one circuit", "no source", "no layers"),
    excludes=("bore", "three cores by parameters"),
)
def overload_that_passes_one_hour(trial, case):
    """At one hour the response changes from the layered one to that of the standard."""
    reference = copy.deepcopy(case)
    reference["emergency"]["duration"], case["emergency"]["duration"] = "57 min", "60 min"
    return Lower(case, reference, unless="The layered response gives .* may be on the unsafe side")


@law((*EMERGENCIES, "withstand"))
def longer_overload(trial, case):
    """The standard's formula is held at 2.5 times the continuous rating, so it may stay the same."""
    keys = case["fault" if trial.method == "withstand" else "emergency"]
    keys["duration"] = scaled(keys["duration"], trial.rng.uniform(1.02, 1.6))
    return NoHigher(case) if trial.method in ("emergency", "two-loop") else Lower(case)


@law(EMERGENCIES)
def higher_preload(trial, case):
    case["emergency"]["preload"] = scaled(case["emergency"]["preload"], trial.rng.uniform(1.1, 1.5))
    return NoHigher(case)


@law(("cyclic", "load-history"))
def fuller_load(trial, case):
    """The same peak, with more load in some of the other hours."""
    hourly = case["load"]["hourly"]
    case["load"]["hourly"] = [min(100, each + trial.rng.choice((0, 10))) for each in hourly]
    return Lower(case)


@law(("electrical",))
def longer_route_with_more_load(trial, case):
    """No voltage, drop or charging current falls."""
    case["route_length"] = scaled(case["route_length"], 1.2)
    case["operating_current"] = amount(1.2 * number(case["operating_current"]), "A")
    return NoLower(case)
