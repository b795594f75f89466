"""Values that a case may give in place of their derivation, and what each really depends on."""

from collections.abc import Iterable, Iterator

from calcreport.engine.errors import KeyPath

_CIRCUIT = ("layout.spacing", "layout.arrangement")
_ROWS = ("layout.rows", "layout.columns", "layout.row_spacing")
_FORMATION = (*_CIRCUIT, "layout.cables", "layout.circuit_spacing", *_ROWS, "layout.duct")
_GROUND = ("soil.resistivity", "soil.layers", "layout.backfill", "layout.bore")
_AREA = "cable.conductor.area"  # which whatever is nominal follows
_OUTSIDE = ("cable.outer_diameter", _AREA)
_LAYERS = ("cable.layers", _AREA)
_LOSSES = (*_FORMATION, "system.bonding", "system.frequency", "cable.loaded_cores", *_LAYERS)
_DEPENDS_ON = {
    "isolated_rating": ("cable", "layout", "system", *_GROUND, "soil.temperature"),
    "layout.T4": (*_FORMATION, "layout.depth", *_GROUND, *_OUTSIDE),
    "layout.radiation_shape_factor": (*_CIRCUIT, *_OUTSIDE, "cable.emissivity"),
    "layout.convection_factor": _CIRCUIT,
    "layout.still_air_coefficient": (*_CIRCUIT, *_OUTSIDE),
    "cable.ac_resistance": ("cable.conductor", "cable.max_temperature", "system.frequency"),
    "cable.conductor.dc_resistance": ("cable.conductor.material", _AREA),
    "cable.conductor.diameter": (_AREA,),
    "cable.conductor.circumscribed_diameter": (_AREA,),
    "cable.layers.outer_diameter": (_AREA,),  # of any layer
    "cable.outer_diameter": (_AREA,),
    "cable.capacitance": _LAYERS,
    "cable.dielectric_loss": ("system.voltage", "system.frequency", "cable.capacitance", *_LAYERS),
    "cable.sheath_loss_factor": _LOSSES,
    "cable.armour_loss_factor": _LOSSES,
    "geometric_mean_radius": ("cable.conductor",),
    "reactance": (*_FORMATION[:2], "system.frequency", "system.bonding", *_LAYERS),
    "cable.T1": (*_LAYERS, "cable.loaded_cores"),
    "cable.T2": (_AREA,),
    "cable.T3": _LAYERS,
}


def left_behind(given: Iterable[KeyPath], varied: KeyPath) -> Iterator[KeyPath]:
    """The given keys that would have to change with a varied one, but stay as they are."""
    for path in given:
        circuit = path[:2] if path[0] == "circuits" else ()
        name = ".".join(part for part in path[len(circuit) :] if isinstance(part, str))
        for cause in _DEPENDS_ON.get(name, ()):
            parts = tuple(cause.split("."))
            # A key outside the list of circuits is shared by them, and so may be another's cause.
            own = varied[2:] if varied[0] == "circuits" and circuit in ((), varied[:2]) else varied
            if own[: len(parts)] == parts:
                yield path
                break
