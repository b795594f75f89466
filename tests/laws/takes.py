"""Which method takes which feature, and the cause of each refusal."""

import itertools
from pathlib import Path
from typing import NamedTuple

from laws.features import FEATURES, LIKE, UNLIKE

from calcreport.case import features as declared

CAUSES = {
    "capacity": r"cable: the layered response needs the heat capacity of each part",
    "no-tunnel": r"\btunnel: this key is missing",
    "alone": r"emergency.response: two-loop is refused: it is for one circuit",
}


def uncovered(name):
    """The refusal of a declared feature, which must name the methods that do cover it."""
    return rf"does not cover {getattr(declared, name).words}[^.]*\. That is covered by"


class Refusal(NamedTuple):
    method: str
    features: frozenset  # it is refused when it has all of these
    cause: str  # a pattern in the message


def _read_table():
    lines = Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").splitlines()
    heading, *rows = ([c.strip() for c in line.split("|")] for line in lines if line[0] != "#")
    for feature, *cells in rows:
        for method, cell in zip(heading[1:], cells, strict=True):
            yield method, feature, cell


def together(methods, cause, *groups):
    """Refusals of features that are taken singly: one from each group, in any combination."""
    return [
        Refusal(method, frozenset(features), cause)
        for method in methods
        for features in itertools.product(*groups)
        if not any(FEATURES[name].scope.ruled_out().intersection(features) for name in features)
    ]


TABLE = {(method, feature): cell for method, feature, cell in _read_table()}
REFUSALS = [
    Refusal(method, frozenset({feature}), CAUSES.get(cell) or uncovered(cell))
    for (method, feature), cell in TABLE.items()
    if cell not in ("+", "-")
]

_LAYERED = (*LIKE, *UNLIKE, "shared backfill", "heat sources")  # these select the layered response
_SHARING = ("steady-state", "load-history", "emergency", "layered")
_UNCOUPLED = ("tunnel", "cyclic", "crossing", "detailed", "mutual")
REFUSALS += [
    *together(_UNCOUPLED, uncovered("INDUCTION"), ["phase order"], ["both ends"]),
    *together(["emergency"], uncovered("LAYERS"), _LAYERED, ["soil layers"]),
    *together(["emergency"], uncovered("BORE"), ["heat sources"], ["bore"]),
    *together(["emergency"], CAUSES["capacity"], _LAYERED, ["three cores by parameters"]),
    *together(
        ["steady-state", "withstand"],
        "h is not covered for a stack",
        ["rows"],
        ["spaced trefoil", "touching flat"],
        ["air", "sun", "trough"],
    ),
    *together(
        ["cyclic", "crossing", "detailed"],
        uncovered("DRYING_IN_LAYERS"),
        ["drying"],
        ["soil layers", "bore"],
    ),
    *together(
        _SHARING,
        "cable.layers: this key is missing. The sharing of current",
        ["parallel cables"],
        ["single core by parameters"],
    ),
    *together(
        [*_SHARING, "withstand"],
        "transposed cables share their current equally",
        ["parallel cables"],
        ["transposed"],
    ),
]
