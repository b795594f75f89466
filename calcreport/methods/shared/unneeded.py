"""The settings of an installation that cannot change a result, so that the note can list them.

A worksheet knows which quantities a method has taken. Words and flags never pass through it, so the
keys of those that have no effect are named here, whether or not the case gives them.
"""

from collections.abc import Iterator

from calcreport.cables.description.keys import loss_factors_to_derive
from calcreport.engine.errors import KeyPath
from calcreport.installation.circuits import InstalledCircuit
from calcreport.installation.model import InGround, Installation

_SURROUNDINGS = ("soil", "air", "tunnel", "sources", "backfill")
_THERMAL_OPTIONS = ("eddy_losses", "trefoil_T4", "ground", "backfill")


def unneeded_in_a_rating(installation: Installation) -> list[KeyPath]:
    circuits = installation.circuits
    ground = installation.medium if isinstance(installation.medium, InGround) else None
    options = {
        "eddy_losses": any(map(_may_neglect_eddies, circuits)),
        "trefoil_T4": ground and any(map(_is_bare_trefoil, circuits)),
        "ground": ground and not all(each.layout.T4 for each in circuits),
        "backfill": ground and (ground.bank or installation.circuits_cross),
    }
    needs: list[tuple[KeyPath, object]] = [(("options", key), it) for key, it in options.items()]
    for circuit in circuits:
        needs += _needs_of(circuit, installation)
    # Circuits may share a cable or a system, so a key is needed if any of them needs it.
    needed = {path for path, is_needed in needs if is_needed}
    return [path for path, _ in needs if path not in needed]


def unneeded_without_temperatures(circuit: InstalledCircuit) -> list[KeyPath]:
    """For a method that works no steady state."""
    return [
        *((key,) for key in _SURROUNDINGS),
        *(("options", key) for key in _THERMAL_OPTIONS),
        *map(circuit.placed, ("cable.sheath", "layout.phase_order")),
    ]


def _needs_of(
    circuit: InstalledCircuit, installation: Installation
) -> Iterator[tuple[KeyPath, object]]:
    """Each of a circuit's settings, and whether it can matter."""
    cable, layout = circuit.cable, circuit.layout
    is_single_core = cable.cores.value == 1
    has_sheath_loss = is_single_core and loss_factors_to_derive(cable, circuit.system)
    has_other_phases = len(installation.circuits) > 1 or layout.count > 3
    is_in_a_row = layout.formation != "trefoil" and layout.per_circuit == 3
    needs = {
        "system.bonding": has_sheath_loss,
        "system.transposed": is_single_core
        and not circuit.system.is_dc
        and (has_other_phases or (has_sheath_loss and is_in_a_row)),
        "layout.phase_order": circuit.has_phases and (has_other_phases or has_sheath_loss),
        "cable.sheath": is_single_core and isinstance(installation.medium, InGround),
        "cable.conductor.type": cable.has_construction,
        "cable.conductor.wires": cable.conductor and cable.conductor.type == "milliken",
    }
    return ((circuit.placed(key), is_needed) for key, is_needed in needs.items())


def _may_neglect_eddies(circuit: InstalledCircuit) -> bool:
    is_optional = circuit.cable.cores.value > 1 or circuit.system.bonding == "both-ends"
    return is_optional and bool(loss_factors_to_derive(circuit.cable, circuit.system))


def _is_bare_trefoil(circuit: InstalledCircuit) -> bool:
    layout = circuit.layout
    return layout.formation == "trefoil" and circuit.cable.cores.value == 1 and not layout.duct
