"""The features of an installation. An installation has exactly one feature of each aspect.

The aspects are drawn in the order of this file, so a feature may rely on those above it.
"""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass, field

from laws import cables
from laws.cases import amount, between, circuits, layouts, number, set_option, take_circuit


@dataclass(frozen=True)
class Scope:
    """A set of installations. In each aspect that `needs` mentions, one of those named is needed."""

    needs: tuple = ()
    excludes: tuple = ()

    def ruled_out(self):
        aspects = {FEATURES[name].aspect for name in self.needs}
        others = {name for aspect in aspects for name in ASPECTS[aspect]} - set(self.needs)
        return others | {FEATURES[name].name for name in self.excludes}


@dataclass(frozen=True)
class Feature:
    name: str
    aspect: str
    draw: Callable
    scope: Scope  # the installations in which it makes physical sense
    cost: int  # of working it, roughly; the plan uses a costly feature as seldom as it can


@dataclass
class Installation:
    """Case data with no method, and what later features need to know. Lengths are in m."""

    features: frozenset
    rng: random.Random
    case: dict = field(default_factory=dict)
    cable: cables.Cable = None
    diameter: float = 0  # of a cable, or of its duct
    width: float = 0  # of all the circuits, which are centred on an offset of 0
    height: float = 0
    depth: float = 0

    def has(self, *names):
        return any(FEATURES[name].name in self.features for name in names)

    @property
    def layout(self):
        return self.case["layout"]

    def beside(self, side):
        """An offset on one side that is clear of the circuits and of any backfill."""
        return amount(side * round(self.width / 2 + self.rng.uniform(0.6, 1.2), 2), "m")


FEATURES = {}
ASPECTS = {}


def feature(aspect, name, needs=(), excludes=(), cost=0):
    def register(draw):
        FEATURES[name] = Feature(name, aspect, draw, Scope(needs, excludes), cost)
        ASPECTS.setdefault(aspect, []).append(name)
        return draw

    return register


def plain(aspect, name, **scope):
    """A feature that adds no key."""
    feature(aspect, name, **scope)(lambda site: None)


def draw(names, seed):
    site = Installation(frozenset(names), random.Random(seed))
    for each in FEATURES.values():
        if each.name in names:
            each.draw(site)
    return site


# The cable

SHEATHED = ("single core by size", "single core by layers", "armoured single core")
SINGLE_CORE = (*SHEATHED, "low-voltage single core", "single core by parameters")
MULTI_CORE = (
    "three cores by size",
    "three cores by layers",
    "three cores by parameters",
    "sectors",
)
BY_PARAMETERS = ("single core by parameters", "three cores by parameters")


def _cable(name, draw_cable):
    @feature("cable", name)
    def lay(site):
        site.cable = draw_cable(site.rng)
        site.diameter = site.cable.diameter
        site.case |= {"cable": site.cable.keys, "layout": {}}


_cable("low-voltage single core", cables.low_voltage_single_core)
_cable("single core by size", cables.single_core_by_size)
_cable("single core by layers", cables.single_core_by_layers)
_cable("armoured single core", cables.armoured_single_core)
_cable("single core by parameters", cables.single_core_by_parameters)
_cable("three cores by size", cables.three_core_by_size)
_cable("three cores by layers", cables.three_core_by_layers)
_cable("three cores by parameters", cables.three_core_by_parameters)
_cable("sectors", cables.four_core_with_sectors)


# The system


@feature("system", "no bonding", excludes=SHEATHED)
def alternating(site, **keys):
    frequency = site.rng.choice(("50 Hz", "60 Hz"))
    site.case["system"] = {"voltage": site.cable.voltage, "frequency": frequency, **keys}


@feature("system", "both ends", needs=SHEATHED)
def both_ends(site):
    alternating(site, bonding="both-ends")


@feature("system", "transposed", needs=(*SHEATHED, "spaced flat"))
def transposed(site):
    alternating(site, bonding="both-ends", transposed=True)


@feature("system", "single point", needs=SHEATHED)
def single_point(site):
    alternating(site, bonding="single-point")


@feature("system", "cross-bonded", needs=SHEATHED)
def cross_bonded(site):
    sections = [between(site.rng, 400, 600, "m") for _ in range(3)]
    alternating(site, bonding="cross-bonded", minor_sections=sections)


@feature("system", "DC", needs=("single core by layers", "touching flat", "spaced flat"))
def direct(site):
    site.case["system"] = {"voltage": "±150 kV", "frequency": "DC"}


# Ducts

AIR_FILLED = ("ducts", "shared duct")
DUCTED = (*AIR_FILLED, "water in ducts", "grout in ducts")
plain("duct", "no duct")


@feature("duct", "ducts")
def ducts(site, room=1.5, **keys):
    inner = round(1e3 * site.diameter * site.rng.uniform(room, room + 0.4))
    outer = round(1.12 * inner)
    site.diameter = outer / 1e3
    site.layout["duct"] = {
        "material": site.rng.choice(("PE", "PVC")),
        "inner_diameter": amount(inner, "mm"),
        "outer_diameter": amount(outer, "mm"),
        **keys,
    }


@feature("duct", "shared duct", needs=("touching trefoil",))
def shared_duct(site):
    ducts(site, room=2.6, cables=3)


@feature("duct", "water in ducts", needs=("ground",))
def water_in_ducts(site):
    ducts(site, fill="water")


@feature("duct", "grout in ducts", needs=("ground",))
def grout_in_ducts(site):
    ducts(site, fill={"resistivity": between(site.rng, 0.7, 1.2, "K·m/W")})


# The formation of one circuit

SPACED = ("spaced trefoil", "spaced flat", "vertical")
TOUCHING = ("touching trefoil", "touching flat")


@feature("formation", "one cable", needs=MULTI_CORE)
def one_cable(site):
    site.layout.update(cables=1, arrangement="single")
    site.width = site.height = site.diameter


def _formation(name, arrangement, across, down, cost=0):
    """`across` and `down` are its extent between axes, in spacings."""

    @feature("formation", name, needs=SINGLE_CORE, cost=cost)
    def arrange(site):
        site.layout.update(cables=2 if site.has("DC") else 3, arrangement=arrangement)
        spacing = 0 if site.has("shared duct") else site.diameter
        if name in SPACED:
            spacing = round(site.diameter * site.rng.uniform(1.8, 3), 3)
            site.layout["spacing"] = amount(spacing, "m")
        site.width, site.height = (site.diameter + each * spacing for each in (across, down))


_formation("touching trefoil", "trefoil", 1, 1.16)
_formation("spaced trefoil", "trefoil", 1, 1.16)
_formation("touching flat", "flat", 2, 0, cost=2)
_formation("spaced flat", "flat", 2, 0)
_formation("vertical", "vertical", 0, 2)


# Several circuits

LIKE = ("like circuits", "rows", "parallel cables")
UNLIKE = ("unlike circuits", "loaded neighbour")
plain("circuits", "one circuit")


def _clearance(site):
    """In air, only like cables or like trefoils may lie close together."""
    may_be_close = site.has(*LIKE, "one circuit") and site.has("one cable", "touching trefoil")
    if site.has(*IN_AIR) and not may_be_close:
        return max(site.rng.uniform(0.3, 0.5), 4.5 * site.diameter)
    return max(site.rng.uniform(0.1, 0.5), 1.5 * site.diameter)


@feature("circuits", "like circuits", excludes=("DC",), cost=1)
def like_circuits(site):
    spacing = round(site.width + _clearance(site), 2)
    key = "spacing" if site.has("one cable") else "circuit_spacing"
    site.layout.update({"cables": 2 * site.layout["cables"], key: amount(spacing, "m")})
    site.width += spacing


@feature("circuits", "rows", excludes=("DC", "vertical"), cost=1)
def rows(site):
    spacing = round(site.height + _clearance(site), 2)
    site.layout.update(cables=2 * site.layout["cables"], rows=2, row_spacing=amount(spacing, "m"))
    site.height += spacing


@feature("circuits", "parallel cables", needs=SINGLE_CORE, excludes=("DC",), cost=1)
def parallel_cables(site):
    like_circuits(site)
    site.layout["cables_per_phase"] = 2


@feature("circuits", "unlike circuits", cost=1)
def unlike_circuits(site):
    """A trefoil beside the first. If that is bonded at both ends, so is this, and they are coupled."""
    is_coupled = site.has("both ends")
    draw_cable = cables.single_core_by_size if is_coupled else cables.single_core_by_parameters
    first, cable = take_circuit(site.case), draw_cable(site.rng)
    frequency = "60 Hz" if first["system"]["frequency"] == "60 Hz" else "50 Hz"
    second = {
        "system": {"voltage": cable.voltage, "frequency": frequency}
        | ({"bonding": "both-ends"} if is_coupled else {}),
        "cable": cable.keys,
        "layout": {"cables": 3, "arrangement": "trefoil"},
    }
    width = site.width + max(_clearance(site), 2 * cable.diameter) + 2 * cable.diameter
    first["layout"]["lateral_offset"] = amount(round((site.width - width) / 2, 3), "m")
    second["layout"]["lateral_offset"] = amount(round(width / 2 - cable.diameter, 3), "m")
    site.case["circuits"] = [{"name": "A", **first}, {"name": "B", **second}]
    site.width, site.height = width, max(site.height, 2.2 * cable.diameter)
    return cable


@feature("circuits", "loaded neighbour", cost=1)
def loaded_neighbour(site):
    cable = unlike_circuits(site)
    site.case["circuits"][1]["operating_current"] = amount(cable.light_load, "A")


# The order of the phases

plain("phases", "no phase order")


@feature("phases", "phase order", needs=(*SINGLE_CORE, *LIKE, *UNLIKE), excludes=("DC",))
def phase_order(site):
    state_phases(site.case, site.rng)


def state_phases(case, rng):
    for each in circuits(case):
        if each["cable"]["cores"] == 1 and each["system"]["frequency"] != "DC":
            count = each["layout"]["cables"] // 3
            each["layout"]["phase_order"] = " ".join(
                "".join(rng.sample("RST", 3)) for _ in range(count)
            )


# The medium

IN_AIR = ("air", "wall", "sun", "trough")
TUNNELS = ("round tunnel", "rectangular tunnel")


@feature("medium", "ground")
def ground(site):
    """The top half metre is left free for whatever crosses."""
    site.depth = round(site.height / 2 + site.rng.uniform(0.85, 1.4), 2)
    _soil(site)
    for layout in layouts(site.case):
        layout["depth"] = amount(site.depth, "m")


def _soil(site):
    site.case["soil"] = {
        "resistivity": between(site.rng, 0.7, 1.6, "K·m/W"),
        "temperature": between(site.rng, 8, 28, "°C"),
    }


@feature("medium", "air")
def air(site, **keys):
    site.case["air"] = {"temperature": between(site.rng, 20, 40, "°C"), **keys}


@feature("medium", "wall", needs=("one cable", "touching trefoil", "one circuit"))
def wall(site):
    air(site, clipped_to_wall=True)


@feature("medium", "sun")
def sun(site):
    air(
        site,
        solar_intensity=between(site.rng, 500, 1000, "W/m²"),
        absorption=round(site.rng.uniform(0.4, 0.8), 2),
    )


@feature("medium", "trough")
def trough(site):
    air(site, trough_perimeter=amount(round(site.width + 2 * site.height + 0.8, 2), "m"))


def _tunnel(site, **size):
    _soil(site)
    site.case["tunnel"] = {
        **size,
        "depth": between(site.rng, 5, 20, "m"),
        "length": between(site.rng, 300, 3000, "m"),
        "air_velocity": between(site.rng, 0.8, 4, "m/s"),
        "inlet_temperature": between(site.rng, 10, 30, "°C"),
    }


@feature("medium", "round tunnel")
def round_tunnel(site):
    _tunnel(site, diameter=between(site.rng, 2.5, 4, "m"))


@feature("medium", "rectangular tunnel")
def rectangular_tunnel(site):
    _tunnel(site, width=between(site.rng, 2.2, 3, "m"), height=between(site.rng, 2.2, 3, "m"))


# What lies round the circuits

BACKFILLED = ("backfill", "duct bank", "shared backfill")
plain("surround", "no backfill")


def backfill_keys(site, resistivity):
    width = site.width + site.rng.uniform(0.25, 0.45)
    height = max(site.height + site.rng.uniform(0.25, 0.4), min(width / 2.5, site.height + 0.6))
    size = {"width": amount(round(width, 2), "m"), "height": amount(round(height, 2), "m")}
    return {"resistivity": resistivity, **size}


def _better_than_soil(site):
    return amount(
        round(number(site.case["soil"]["resistivity"]) * site.rng.uniform(0.6, 0.9), 2), "K·m/W"
    )


@feature("surround", "duct bank", needs=("ground", *DUCTED), excludes=UNLIKE, cost=3)
@feature("surround", "backfill", needs=("ground", "no duct"), excludes=UNLIKE, cost=3)
def backfill(site):
    site.layout["backfill"] = backfill_keys(site, _better_than_soil(site))


@feature("surround", "shared backfill", needs=("ground",), cost=3)
def shared_backfill(site):
    keys = backfill_keys(site, _better_than_soil(site))
    site.case["backfill"] = keys | {"depth": amount(site.depth, "m")}


def bore_keys(site, resistivity):
    diameter = round(math.hypot(site.width, site.height) + 0.08, 2)
    return {"diameter": amount(diameter, "m"), "resistivity": resistivity}


COMPACT = ("one cable", "touching trefoil", "spaced trefoil", "one circuit")


@feature("surround", "bore", needs=("ground", *COMPACT), cost=4)
def bore(site):
    site.layout["bore"] = bore_keys(site, between(site.rng, 0.7, 1.3, "K·m/W"))


# The soil

plain("layers", "no layers")


@feature("layers", "soil layers", needs=("ground",), cost=4)
def soil_layers(site):
    site.case["soil"]["layers"] = [
        {
            "thickness": between(site.rng, 0.15, 0.4, "m"),
            "resistivity": between(site.rng, 0.8, 2, "K·m/W"),
        }
    ]


plain("drying", "no drying")


@feature("drying", "drying", needs=("ground",), cost=2)
def drying(site):
    site.case["soil"] |= {
        "dry_resistivity": between(site.rng, 2.5, 3, "K·m/W"),
        "critical_temperature": between(site.rng, 42, 50, "°C"),
    }


plain("model", "formulas")


@feature("model", "finite elements", needs=("ground",), cost=4)
def finite_elements(site):
    set_option(site.case, "ground", "finite-elements")


# Other heat along the route

plain("sources", "no source")


def source_keys(site, side, **strength):
    depth = amount(round(site.depth + site.rng.uniform(-0.2, 0.3), 2), "m")
    return {
        **strength,
        "depth": depth,
        "lateral_offset": site.beside(side),
        "outer_diameter": "0.2 m",
    }


@feature("sources", "heat sources", needs=("ground",))
def heat_sources(site):
    site.case["sources"] = [
        source_keys(site, side, heat=between(site.rng, 8, 30, "W/m")) for side in (-1, 1)
    ]


@feature("sources", "hot pipe", needs=("ground",))
def hot_pipe(site):
    site.case["sources"] = [source_keys(site, -1, temperature=between(site.rng, 45, 60, "°C"))]


# Features with which the program works a case many times, and about how many. It searches for the
# worst order of the phases, and it varies each assumed value of a cable.
_ASSUMED = (
    "low-voltage single core",
    "single core by size",
    "armoured single core",
    "three cores by size",
    "sectors",
)
REPEATED = [
    ({"no phase order", "parallel cables"}, 6),
    *(({"no phase order", "both ends", each}, 6) for each in (*UNLIKE, "heat sources", "hot pipe")),
    *(({each}, 6) for each in _ASSUMED),
    *(({each}, 2) for each in ("single core by layers", "three cores by layers")),
]
