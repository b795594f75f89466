"""Which method takes which feature, and the cause of each refusal."""

import itertools
from pathlib import Path
from typing import NamedTuple

from laws.features import FEATURES, LIKE, UNLIKE

CAUSES = {
    "unknown": r"\b{key}: this key is not known",
    "soil": r"\bsoil: this key is not known",
    "unusable": r"\b{key}: the tunnel method cannot use this key",
    "no-tunnel": r"\btunnel: this key is missing",
    "layers": r"cable.layers: this key is missing. This method needs the construction",
    "capacity": r"cable: the layered response needs the heat capacity of each part",
    "unchecked": r"\b{key}: the layered response has not been checked",
    "pipe": r"sources\[1\].temperature: its heat would change with the load",
    "drying": r"soil.dry_resistivity: (drying is not covered|mutual-crossing has no drying)",
    "alone": r"emergency.response: two-loop is refused: it is for one circuit",
    "own-fill": r"emergency.response: two-loop is refused: it takes only layout.backfill",
    "pair": r"circuits: this needs at most 2 items",
    "single": r"layout.cables: this method covers one three-phase circuit",
    "AC": r"system.frequency: this method is for alternating current",
}


class Refusal(NamedTuple):
    method: str
    features: frozenset  # it is refused when it has all of these
    cause: str  # a pattern in the message


def _read_table():
    lines = Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").splitlines()
    heading, *rows = ([c.strip() for c in line.split("|")] for line in lines if line[0] != "#")
    for feature, key, *cells in rows:
        for method, cell in zip(heading[2:], cells, strict=True):
            yield method, feature, key, cell


def together(methods, cause, *groups):
    """Refusals of features that are taken singly: one from each group, in any combination."""
    return [
        Refusal(method, frozenset(features), cause)
        for method in methods
        for features in itertools.product(*groups)
        if not any(FEATURES[name].scope.ruled_out().intersection(features) for name in features)
    ]


TABLE = {(method, feature): cell for method, feature, _, cell in _read_table()}
REFUSALS = [
    Refusal(method, frozenset({feature}), CAUSES[cell].format(key=key))
    for method, feature, key, cell in _read_table()
    if cell not in ("+", "-")
]

_LAYERED = (*LIKE, *UNLIKE, "shared backfill", "heat sources")  # these select the layered response
_SHARING = ("steady-state", "load-history", "emergency", "layered")
REFUSALS += [
    *together(["emergency"], CAUSES["unchecked"].format(key="layers"), _LAYERED, ["soil layers"]),
    *together(["emergency"], CAUSES["unchecked"].format(key="bore"), ["heat sources"], ["bore"]),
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
        "drying in layers or round a bore is covered only by the method steady-state",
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
    *together(
        ["steady-state", "withstand"],
        "cables_per_phase: this is not covered in air",
        ["parallel cables"],
        ["air", "sun", "trough"],
    ),
]
