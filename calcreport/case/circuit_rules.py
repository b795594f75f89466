"""The rules that a circuit must meet, in any medium."""

from collections.abc import Callable, Iterable

from calcreport.cables.description.keys import loss_factors_to_derive
from calcreport.engine.trace.entries import Given
from calcreport.installation.circuits import InstalledCircuit
from calcreport.installation.duty import power_symbol
from calcreport.installation.formation import fit_problems, overlap_problems
from calcreport.reading.keys import Problems, where_whole

_PARAMETERS = ("ac_resistance", "T1", "T3", "dielectric_loss", "sheath_loss_factor")
_OR_THE_CONSTRUCTION = (
    "Or give the construction, as cable.layers, or only the conductor's material and area"
)


def of_each(
    circuits: Iterable[InstalledCircuit], *rules: Callable[[InstalledCircuit], Problems]
) -> Problems:
    """The problems of every circuit, each at its own place in the case."""
    for circuit in circuits:
        for judge in rules:
            with where_whole():
                yield from ((circuit.placed(key), message) for key, message in judge(circuit))


def _cable_is_finished(circuit: InstalledCircuit) -> Problems:
    return ((problem.path, problem.message) for problem in circuit.cable_problems)


def _cable_is_described(circuit: InstalledCircuit) -> Problems:
    cable = circuit.cable
    is_ac, why = not circuit.system.is_dc, _OR_THE_CONSTRUCTION
    if not cable.has_construction:
        for key in _PARAMETERS if is_ac else _PARAMETERS[:3]:
            if getattr(cable, key) is None:
                yield from circuit.needs(f"cable.{key}", why=why)
        return
    yield from conductor_problems(circuit)
    if is_ac and cable.dielectric_loss is None:
        yield from circuit.needs(
            "system.voltage", "system.frequency", why="Or give cable.dielectric_loss"
        )
    only_armour = cable.structure is not None and cable.structure.has_only_armour
    if only_armour and is_ac and cable.cores.value == 1 and cable.sheath_loss_factor:
        why = "The loss of a single core's only metal is derived as its sheath loss, which is given"
        yield from circuit.needs("cable.armour_loss_factor", why=why)
    if loss_factors_to_derive(circuit.cable, circuit.system):
        why = "Or give the loss factors"
        yield from circuit.needs("system.frequency", why=why)
        if cable.cores.value == 1:
            yield from circuit.needs("system.bonding", why=why)


def _single_cores_make_circuits(circuit: InstalledCircuit) -> Problems:
    layout = circuit.layout
    derives = loss_factors_to_derive(circuit.cable, circuit.system) or (
        circuit.cable.layers and not circuit.cable.ac_resistance
    )
    is_loose = layout.count > layout.per_circuit and (
        layout.formation == "single" or layout.count % 3
    )
    if derives and is_loose and circuit.cable.cores.value == 1 and not circuit.system.is_dc:
        yield (
            "layout.cables",
            "to derive their losses, single-core cables must make circuits of three, or one of two",
        )


def _phases_are_single_cores(circuit: InstalledCircuit) -> Problems:
    if circuit.layout.in_parallel > 1:
        why = "The sharing of current follows from it"
        if not circuit.cable.has_construction:
            yield from circuit.needs("cable.layers", why=why)
        yield from circuit.needs("system.frequency", why=why)
    if (circuit.layout.phases or circuit.layout.in_parallel > 1) and (
        circuit.cable.cores.value > 1 or circuit.system.is_dc
    ):
        key = "layout.phase_order" if circuit.layout.phases else "layout.cables_per_phase"
        yield key, "this is for single-core cables with alternating current"

    if circuit.layout.in_parallel > 1 and circuit.system.transposed:
        yield (
            "system.transposed",
            "transposed cables share their current equally; list them as circuits",
        )


def _cables_are_apart(circuit: InstalledCircuit) -> Problems:
    yield from overlap_problems(circuit.layout, circuit.outside_diameter)


def _cable_fits_its_duct(circuit: InstalledCircuit) -> Problems:
    yield from fit_problems(circuit.layout, circuit.cable.diameter)


def _power_has_a_voltage(circuit: InstalledCircuit) -> Problems:
    yield from power_problems(circuit, circuit.design_current)
    yield from power_problems(circuit, circuit.operating_current)


def conductor_problems(circuit: InstalledCircuit) -> Problems:
    """For a cable with a construction: what its resistance needs."""
    cable, is_ac = circuit.cable, not circuit.system.is_dc
    if cable.ac_resistance is None:
        why = "Or give cable.ac_resistance"
        yield from circuit.needs("cable.conductor.material", "system.frequency", why=why)
        if circuit.at("cable.conductor.area") is None:
            why = "Or give cable.conductor.area, or cable.ac_resistance"
            yield from circuit.needs("cable.conductor.dc_resistance", why=why)
        if (
            is_ac
            and cable.conductor
            and cable.conductor.type == "hollow"
            and cable.conductor.ks is None
        ):
            yield from circuit.needs("cable.conductor.area", "cable.conductor.duct_diameter")


def power_problems(circuit: InstalledCircuit, load: Given | None) -> Problems:
    if load and power_symbol(load):
        yield from circuit.needs("system.voltage", why=f"It turns {load.typed} into a current")


def needs_diameter(circuit: InstalledCircuit, why: str = "") -> Problems:
    if not circuit.cable.has_construction:
        yield from circuit.needs("cable.outer_diameter", why=why)


ALWAYS = (_cable_is_finished, _cables_are_apart, _cable_fits_its_duct)
FOR_A_RATING = (
    *ALWAYS,
    _cable_is_described,
    _single_cores_make_circuits,
    _phases_are_single_cores,
    _power_has_a_voltage,
)
