"""The rules that circuits must meet to be rated in the ground, in air or in a tunnel."""

from functools import partial

from calcreport.case.circuit_rules import needs_diameter, of_each
from calcreport.engine.trace.entries import Given
from calcreport.installation.bodies import bodies_of, bores_of, collision_problems
from calcreport.installation.circuits import InstalledCircuit
from calcreport.installation.formation import geometry_problems, group_problems
from calcreport.installation.medium_keys import Air
from calcreport.installation.model import InGround, Installation, InTunnel
from calcreport.reading.keys import Problems

_IN_AIR = "this is not covered in air"


def medium_problems(installation: Installation, *, needs_places: bool) -> Problems:
    """A method `needs_places` if it must know where the cables lie even beside a given T4."""
    circuits = installation.circuits
    match installation.medium:
        case InGround(soil):
            yield from _ambient_problems(installation, soil.temperature, "soil.temperature")
            yield from _ground_problems(installation, needs_places)
        case Air() as air:
            yield from _ambient_problems(installation, air.temperature, "air.temperature")
            yield from _air_problems(installation, air)
        case InTunnel(tunnel, soil):
            inlet = tunnel.inlet_temperature
            yield from of_each(circuits, needs_diameter)
            yield from _ambient_problems(installation, soil.temperature, "soil.temperature")
            yield from _ambient_problems(installation, inlet, "tunnel.inlet_temperature")


def _ambient_problems(installation: Installation, ambient: Given, key: str) -> Problems:
    def is_cooler(circuit: InstalledCircuit) -> Problems:
        limit = circuit.cable.max_temperature
        if limit and ambient.value >= limit.value:
            yield key, f"'{ambient.typed}' is not below the conductor's limit, {limit.typed}"

    return of_each(installation.circuits, is_cooler)


def _ground_problems(installation: Installation, needs_places: bool) -> Problems:
    circuits, bank = installation.circuits, installation.ground.bank
    has_order = any(each.layout.phases or each.layout.in_parallel > 1 for each in circuits)
    placed = installation.has_neighbours or has_order or bool(bank and bank.path == ("backfill",))
    problems = list(of_each(circuits, partial(_burial_problems, placed=placed or needs_places)))
    if bank and not all(bank.size) and (placed or not circuits[0].layout.T4):
        sides = (key for key in ("width", "height") if getattr(bank, key) is None)
        problems += (((*bank.path, key), "this key is missing") for key in sides)
    yield from problems
    if problems or not circuits:
        return
    if circuits[0].layout.T4 and not (placed or needs_places):
        return
    bodies = bodies_of(circuits, installation.sources)
    yield from collision_problems([*bores_of(circuits), *bodies])
    if bank and bank.depth is None and len(circuits) > 1:
        yield (*bank.path, "depth"), "this key is missing. The circuits may lie at several depths"
    elif bank and all(bank.size):
        count = len(bodies) - len(installation.sources)
        yield from bank.problems(bodies[:count], bodies[count:])


def _burial_problems(circuit: InstalledCircuit, *, placed: bool) -> Problems:
    layout = circuit.layout
    if layout.T4 and layout.duct:
        yield "layout.T4", "T4 and duct exclude each other: a given T4 includes the duct"
    if layout.T4 is None:
        yield from circuit.needs("layout.depth", why="Or give layout.T4")
        yield from needs_diameter(circuit, "Or give layout.T4")
    elif placed:
        yield from circuit.needs("layout.depth")
        if layout.count > 1 and layout.cable_spacing is None:
            yield from needs_diameter(circuit, "Or give layout.spacing")
    if layout.T4 is None or placed:
        yield from geometry_problems(layout, circuit.outside_diameter or 0.0)


def _air_problems(installation: Installation, air: Air) -> Problems:
    circuits = installation.circuits
    if installation.sources:
        yield "sources", "other sources of heat are covered only in the ground"
    # Parallel cables share their current by the impedance matrix, which needs every cable's place.
    placed = any(each.layout.in_parallel > 1 for each in circuits)
    problems = list(of_each(circuits, partial(_problems_in_air, air=air, placed=placed)))
    yield from problems
    if len(circuits) > 1 and not problems:
        yield from of_each(circuits, needs_diameter, _has_no_depth)
        yield from collision_problems(bodies_of(circuits, ()))


def _has_no_depth(circuit: InstalledCircuit) -> Problems:
    return circuit.refuses("layout.depth", why=_IN_AIR)


def _problems_in_air(circuit: InstalledCircuit, air: Air, *, placed: bool) -> Problems:
    layout = circuit.layout
    yield from circuit.refuses("layout.bore", why=_IN_AIR)
    if layout.duct:
        yield from circuit.refuses("layout.T4", why="a given T4 includes the duct; leave one out")
    if air.trough_perimeter:
        why = "a given T4 includes the trough; leave out air.trough_perimeter"
        yield from circuit.refuses("layout.T4", why=why)
    if layout.T4 is None or air.solar_intensity or placed:
        yield from needs_diameter(circuit)
    if (layout.T4 is None and layout.still_air_coefficient is None) or placed:
        yield from group_problems(layout, circuit.outside_diameter or 0.0)
