"""The features that an installation can have. Each method declares which of them it covers."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from calcreport.engine.errors import KeyPath
from calcreport.installation.bodies import bodies_of
from calcreport.installation.circuits import InstalledCircuit, coupled_groups
from calcreport.installation.model import InGround, Installation, InTunnel
from calcreport.installation.source_keys import HeatSource

Finder = Callable[[Installation], Iterable[KeyPath]]


@dataclass(frozen=True, eq=False)
class Feature:
    """A case has it wherever `finder` finds it or, with no finder, if it gives any of its `keys`.

    A key under `layout` stands for that of each circuit. A method that does not use a feature takes
    none of its `keys` from a project's `common`, and its form offers neither those nor the `details`.
    """

    words: str  # which complete "does not cover …"
    keys: tuple[str, ...] = ()
    finder: Finder | None = None
    remedy: str = ""  # a sentence on how to do without it
    details: tuple[str, ...] = ()  # further keys, which have no effect in a case that lacks it
    arises_from: tuple["Feature", ...] = ()  # where one of these is refused, this is not named too


def _in_circuits(key: str, has_it: Callable[[InstalledCircuit], object]) -> Finder:
    return lambda installation: [each.placed(key) for each in installation.circuits if has_it(each)]


def _in_sources(key: str, has_it: Callable[[HeatSource], object]) -> Finder:
    def find(installation: Installation) -> list[KeyPath]:
        sources = enumerate(installation.sources)
        return [("sources", n, key) for n, source in sources if has_it(source)]

    return find


def _at(path: KeyPath, has_it: Callable[[Installation], object]) -> Finder:
    return lambda installation: [path] if has_it(installation) else []


def _dries_in_mixed_ground(installation: Installation) -> bool:
    ground = installation.medium
    if not (isinstance(ground, InGround) and ground.soil.dry_resistivity):
        return False
    derived = [each.layout for each in installation.circuits if not each.layout.T4]
    return bool(derived and ground.soil.layers) or any(layout.bore for layout in derived)


def _outside_the_backfill(installation: Installation) -> Iterator[KeyPath]:
    ground = installation.medium
    if isinstance(ground, InGround) and (bank := ground.bank) and bank.path == ("backfill",):
        placed = [each for each in installation.circuits if each.layout.depth]
        is_placed = all(bank.size) and (bank.depth or len(installation.circuits) == 1)
        bodies = bodies_of(placed, ()) if is_placed else []
        yield from dict.fromkeys(body.path for body in bodies if not bank.holds(body))


def _lie_side_by_side(installation: Installation) -> bool:
    if installation.circuits_cross:
        return any(each.layout.lateral_offset for each in installation.circuits)
    return len(installation.circuits) > 1


def _coupled_layouts(installation: Installation) -> list[KeyPath]:
    circuits = installation.circuits
    first_of_each = [circuits[group[0]] for group in installation.coupled]
    if installation.circuits_cross:  # they do not couple, but the like circuits of one may
        first_of_each = [each for each in circuits if each.layout.phases and coupled_groups([each])]
    return [
        each.placed("layout.phase_order" if each.layout.phases else ()) for each in first_of_each
    ]


def _is_single_phase(circuit: InstalledCircuit) -> bool:
    cores = circuit.cable.cores.value
    conductors = circuit.layout.per_circuit if cores == 1 else cores
    return conductors == 2 and not circuit.system.is_dc


GROUND = Feature(
    "cables in the ground",
    ("soil",),
    _at(("soil",), lambda i: isinstance(i.medium, InGround)),
    details=("layout.depth", "options", "options.ground", "options.backfill"),
)
AIR = Feature("cables in air", ("air",), details=("layout.still_air_coefficient",))
TUNNEL = Feature(
    "a ventilated tunnel",
    ("tunnel", "soil"),
    _at(("tunnel",), lambda i: isinstance(i.medium, InTunnel)),
    details=("layout.radiation_shape_factor", "layout.convection_factor", "options", *AIR.details),
)
DUCTS = Feature("ducts", ("layout.duct",))
BACKFILL = Feature("a backfill or a duct bank", ("layout.backfill",))
SHARED_BACKFILL = Feature("a backfill that is placed apart from the layout", ("backfill",))
OUTSIDE_BACKFILL = Feature(
    "a cable outside the backfill", finder=_outside_the_backfill, arises_from=(SHARED_BACKFILL,)
)
BORE = Feature("a grouted bore", ("layout.bore",))
LAYERS = Feature("ground in layers", ("soil.layers",))
DRYING = Feature(
    "drying of the soil",
    ("soil.dry_resistivity",),
    details=("soil.critical_temperature", "soil.critical_rise"),
)
DRYING_IN_LAYERS = Feature(
    "drying in layers or round a bore",
    finder=_at(("soil", "dry_resistivity"), _dries_in_mixed_ground),
    arises_from=(DRYING, LAYERS, BORE),
)
SEASONS = Feature("the seasons of the ground", ("soil.seasons",))
GIVEN_T4 = Feature("a given T4", ("layout.T4",), remedy="Or leave it out, and describe the ground")

SOURCES = Feature(
    "sources of heat along the route",
    ("sources",),
    _at(("sources",), lambda i: i.sources),
    details=("layout.lateral_offset",),
)
HELD_SOURCES = Feature(
    "a source that is given by its temperature",
    finder=_in_sources("temperature", lambda source: source.temperature),
    remedy="Or give its heat",
    arises_from=(SOURCES,),
)
CYCLIC_SOURCES = Feature(
    "a source with a daily cycle",
    ("sources.loss_load_factor", "sources.constant_heat"),
    _in_sources("loss_load_factor", lambda source: source.is_cyclic),
    arises_from=(SOURCES,),
)
CROSSING_SOURCES = Feature(
    "a source that crosses the route",
    ("sources.angle", "sources.position"),
    _at(("sources",), lambda installation: installation.crossing_sources),
)

ONE_CIRCUIT = Feature(
    "a circuit on its own",
    finder=_at((), lambda each: len(each.circuits) == 1),
    remedy="Or list both circuits under circuits",
    details=("layout",),
)
SEVERAL_CIRCUITS = Feature(
    "unlike circuits side by side",
    ("circuits",),
    _at(("circuits",), _lie_side_by_side),
    details=("layout.lateral_offset",),
)
CROSSING_CIRCUITS = Feature(
    "circuits that cross each other",
    ("circuits", "angle"),
    _at(("angle",), lambda i: i.circuits_cross),
)
LIKE_CIRCUITS = Feature(
    "several like circuits in one layout",
    finder=_in_circuits("layout.cables", lambda circuit: circuit.has_like_circuits),
    details=("layout.circuit_spacing",),
)
ROWS = Feature(
    "rows and columns", ("layout.rows", "layout.columns"), details=("layout.row_spacing",)
)
PARALLEL_CABLES = Feature(
    "cables in parallel",
    ("layout.cables_per_phase",),
    _in_circuits("layout.cables_per_phase", lambda circuit: circuit.layout.in_parallel > 1),
)
INDUCTION = Feature(
    "induction between circuits",
    finder=_coupled_layouts,
    remedy="To take each circuit alone, give layout outside a list, and no phase_order",
    details=("layout.phase_order",),
    arises_from=(SEVERAL_CIRCUITS, LIKE_CIRCUITS, PARALLEL_CABLES),
)
DIRECT_CURRENT = Feature(
    "direct current", (), _in_circuits("system.frequency", lambda circuit: circuit.system.is_dc)
)
SINGLE_PHASE = Feature("a single-phase circuit", (), _in_circuits("cable", _is_single_phase))
PARAMETERS = Feature(
    "a cable that is given only by its parameters",
    finder=_in_circuits("cable", lambda circuit: not circuit.cable.has_construction),
    remedy="Or give cable.layers",
)

DESIGN_CURRENT = Feature(
    "a design current",
    ("design_current", "power_factor"),
    details=("circuits.design_current", "circuits.power_factor"),
)
OPERATING_CURRENT = Feature(
    "an operating current outside a list of circuits",
    ("operating_current",),
    remedy="Or give the load as design_current or, for a load history, as load.peak",
)
LOADED_CIRCUITS = Feature(
    "a listed circuit with a given load",
    ("circuits.operating_current",),
    lambda installation: [
        ("circuits", each.number - 1, "operating_current")
        for each in installation.circuits
        if each.number and each.operating_current
    ],
    arises_from=(SEVERAL_CIRCUITS,),
)

FEATURES = [each for each in globals().values() if isinstance(each, Feature)]

# Groups that several methods cover.
ANY_CIRCUIT = (ONE_CIRCUIT, LIKE_CIRCUITS, DIRECT_CURRENT, SINGLE_PHASE, PARAMETERS, DESIGN_CURRENT)
BURIED = (GROUND, DUCTS, BACKFILL, SHARED_BACKFILL, ROWS)
MIXED_GROUND = (OUTSIDE_BACKFILL, BORE, LAYERS, GIVEN_T4)
THERMAL = (
    *(GROUND, AIR, TUNNEL, BACKFILL, SHARED_BACKFILL, OUTSIDE_BACKFILL, LAYERS, GIVEN_T4, ROWS),
    *(DRYING, DRYING_IN_LAYERS, SEASONS, SOURCES, HELD_SOURCES, CYCLIC_SOURCES, CROSSING_SOURCES),
)
NEIGHBOURS = (SEVERAL_CIRCUITS, LOADED_CIRCUITS, SOURCES, PARALLEL_CABLES, INDUCTION)
