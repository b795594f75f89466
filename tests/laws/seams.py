"""Laws that are known to fail through a fault of the design.

Each seam has one fixed case, which is a strict expected failure, and a scope that the draws avoid.
When the case passes, delete the seam, and the draws will enter its scope.
"""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

from laws.features import SHEATHED
from laws.law import Lower, NoHigher, Same


@dataclass(frozen=True)
class Seam:
    reason: str
    laws: tuple
    methods: tuple
    groups: tuple  # its scope is the installations with a feature from each of these groups
    show: Callable  # returns the Claim that fails, with its reference

    def combinations(self, law, method):
        if law not in self.laws or method not in self.methods:
            return []
        return [frozenset(each) for each in itertools.product(*self.groups)]


SEAMS = []


def seam(reason, laws, methods, *groups):
    def register(show):
        SEAMS.append(Seam(reason, laws, methods, groups, show))
        return show

    return register


def _case(method, bonding="both-ends", arrangement="trefoil", soil=None, layout=None, **more):
    return {
        "calcreport": 1,
        "method": method,
        "system": {"voltage": "33 kV", "frequency": "50 Hz", "bonding": bonding},
        "cable": {"cores": 1, "conductor": {"material": "copper", "area": "630 mm²"}},
        "layout": {"cables": 3, "arrangement": arrangement, "depth": "1.2 m", **(layout or {})},
        "soil": {"resistivity": "1.2 K·m/W", "temperature": "20 °C", **(soil or {})},
        **more,
    }


_DRYING = {"dry_resistivity": "2.5 K·m/W"}
_BACKFILL = {"resistivity": "0.9 K·m/W", "width": "0.5 m", "height": "0.4 m"}
_RATING = {"rating": "rating"}


@seam(
    "A source, a second circuit or a top-level backfill changes an emergency to the layered "
    "response, which rates higher, and the note does not give both figures",
    ("added_source", "second_circuit", "backfill_at_the_top_level", "circuit_as_a_list_of_one"),
    ("emergency",),
    ("one circuit",),
    ("no source",),
    ("no backfill", "backfill", "duct bank", "bore"),
)
def heat_raises_an_emergency_rating():
    emergency = {"duration": "2 h", "preload": "300 A"}
    alone = _case(
        "emergency", "single-point", "flat", layout={"spacing": "0.25 m"}, emergency=emergency
    )
    source = {"heat": "30 W/m", "depth": "1.2 m", "lateral_offset": "2 m"}
    return Lower(alone | {"sources": [source]}, alone, _RATING)


@seam(
    "Only steady-state finds the dry zone by finite elements, so the methods differ in their "
    "continuous rating",
    ("flat_load", "one_continuous_rating", "crossing_with_no_heat"),
    ("cyclic", "crossing", "detailed"),
    ("drying",),
    ("finite elements",),
)
def drying_by_elements_in_one_method_only():
    keys = {
        "soil": _DRYING,
        "layout": {"backfill": _BACKFILL},
        "options": {"ground": "finite-elements"},
    }
    flat = _case("cyclic", **keys, load={"hourly": [100] * 24})
    return Same(flat, _case("steady-state", **keys), _RATING)


@seam(
    "The continuous rating of a cyclic note has the sheath losses and the duct's air of the peak",
    ("one_continuous_rating",),
    ("cyclic",),
    (
        *SHEATHED,
        "three cores by size",
        "three cores by layers",
        "sectors",
        "ducts",
        "shared duct",
        "water in ducts",
    ),
)
def continuous_rating_with_the_losses_of_the_peak():
    cyclic = _case("cyclic", load={"load_factor": "60 %"})
    return Same(cyclic, _case("steady-state"), {"rating": "steady_rating"})


@seam(
    "The spelling of a backfill chooses the model of drying: layout.backfill takes the standard's "
    "formula, in which the backfill dries too, and a top-level one takes finite elements",
    ("backfill_at_the_top_level",),
    ("steady-state", "withstand"),
    ("drying",),
)
def spelling_of_a_backfill_chooses_the_model():
    in_layout = _case("steady-state", soil=_DRYING, layout={"backfill": _BACKFILL})
    return Same(_case("steady-state", soil=_DRYING, backfill=_BACKFILL), in_layout, _RATING)


@seam(
    "Drying round a top-level backfill changes the ground from the standard's formulas to finite "
    "elements, which may rate higher, and the note does not give both figures",
    ("soil_that_dries",),
    ("steady-state",),
    ("shared backfill",),
    ("formulas",),
    ("no layers",),
)
def drying_raises_a_rating():
    backfill = {"resistivity": "0.7 K·m/W", "width": "1.3 m", "height": "0.5 m"}
    moist = _case(
        "steady-state", "single-point", "flat", layout={"spacing": "0.2 m"}, backfill=backfill
    )
    soil = moist["soil"] | _DRYING | {"critical_temperature": "65 °C"}
    return NoHigher(moist | {"soil": soil}, moist, _RATING)
