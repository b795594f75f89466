"""The keys of an installation that exclude each other.

A project's part does not take a common key that its own keys exclude. A scenario, a row or a study
that adds a key to a case removes the keys that it excludes.
"""

from collections.abc import Iterator
from typing import Any

from calcreport.engine.errors import KeyPath
from calcreport.reading.text.overrides import read_path, value_at

OF_THE_GROUND = ("sources", "backfill", "layout.depth", "layout.backfill", "layout.bore")

# A case that has the first key cannot have the others. Within an item of `circuits` or of
# `sources`, they are those of the same item.
EXCLUDES = {
    "circuits": ("layout", "design_current", "operating_current"),
    "layout": ("circuits",),
    "air": ("soil", *OF_THE_GROUND),
    "soil": ("air",),
    "tunnel": (*OF_THE_GROUND, "soil.dry_resistivity", "soil.layers"),
    "backfill": ("layout.backfill",),
    "layout.backfill": ("backfill",),
    "layout.T4": ("layout.duct",),
    "layout.duct": ("layout.T4",),
    "layout.duct.fill": ("layout.duct.type", "layout.duct.U", "layout.duct.V", "layout.duct.Y"),
    "layout.duct.type": ("layout.duct.fill",),
    "soil.critical_rise": ("soil.critical_temperature",),
    "soil.critical_temperature": ("soil.critical_rise",),
    "air.solar_intensity": ("air.trough_perimeter",),
    "air.trough_perimeter": ("air.solar_intensity",),
    "tunnel.diameter": ("tunnel.width", "tunnel.height"),
    "tunnel.width": ("tunnel.diameter",),
    "tunnel.height": ("tunnel.diameter",),
    "sources.heat": ("sources.temperature",),
    "sources.temperature": ("sources.heat", "sources.loss_load_factor", "sources.constant_heat"),
    "load.file": (
        "load.hourly",
        "load.load_factor",
        "load.loss_load_factor",
        "load.loss_ordinates",
    ),
    "load.load_factor": (
        "load.hourly",
        "load.file",
        "load.loss_load_factor",
        "load.loss_ordinates",
    ),
    "load.loss_load_factor": ("load.hourly", "load.file", "load.load_factor"),
}
_OTHER_MEDIUM = {"air": "soil", "soil": "air"}


def excluded_by(key: str, data: Any) -> tuple[str, ...]:
    """The keys that must go from some data if it gains a key.

    A given T4 is valid in either medium, but its value holds only for the one that it was given
    with. Data that has both media gives it for the soil.
    """
    medium = next((each for each in ("soil", "air") if value_at(data, (each,)) is not None), "")
    keys = EXCLUDES.get(key, ())
    return (*keys, "layout.T4") if _OTHER_MEDIUM.get(key) == medium else keys


def displaced_by(path: KeyPath, data: Any) -> Iterator[KeyPath]:
    """The keys of a case that must go if a value is set at a path."""
    for size in range(1, len(path) + 1):
        if value_at(data, added := path[:size]) is None:
            in_circuit = added[2:] if added[0] == "circuits" else added
            name = ".".join(part for part in in_circuit if isinstance(part, str))
            for key in excluded_by(name, data):
                places = _places_of(read_path(key), added, data)
                yield from (each for each in places if value_at(data, each) is not None)


def _places_of(key: KeyPath, added: KeyPath, data: Any) -> list[KeyPath]:
    if added[0] == "circuits":
        return [(*added[:2], *key)]
    if added[0] == "sources":
        return [(*added[:2], *key[1:])]
    circuits = value_at(data, ("circuits",)) if key[0] == "layout" else None
    return [("circuits", n, *key) for n in range(len(circuits))] if circuits else [key]
