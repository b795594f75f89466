"""The order of the steps of `withstand`, its results and its checks."""

from collections.abc import Iterator, Mapping, Sequence

from calcreport.cables.constructed import ConstructedCable
from calcreport.cables.description import assumed
from calcreport.cables.description.structure import Structure
from calcreport.engine.errors import KeyPath
from calcreport.engine.prose import uncapitalised
from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation import design_basis
from calcreport.installation.circuits import InstalledCircuit
from calcreport.installation.medium_keys import Air
from calcreport.installation.model import InGround, Installation
from calcreport.methods.shared.unneeded import unneeded_without_temperatures
from calcreport.methods.withstand import alone, shown
from calcreport.methods.withstand.before_fault import state_before_fault
from calcreport.methods.withstand.carrier import Carrier
from calcreport.methods.withstand.cooling import Cooling
from calcreport.methods.withstand.keys import ShortCircuit, WithstandCase
from calcreport.methods.withstand.metals import Metal, a_layer, take_area, the_conductor
from calcreport.methods.withstand.parallel import SharedPath
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.install import install
from calcreport.solvers.steady import SteadyState
from calcreport.standards import common as q
from calcreport.standards import iec60949 as iec
from calcreport.standards.iec60287 import iec60287_1_1 as steady


def calculate(sheet: Worksheet, installation: Installation, case: WithstandCase) -> None:
    installed = installation.only_circuit
    fault, structure = case.fault, installed.cable.structure
    assert structure
    path = fault.path(structure)
    circuit = Circuit(sheet, installed, installation.options)
    assert isinstance(circuit.model, ConstructedCable)  # by the coverage of the method
    state = None
    is_rated = isinstance(installation.medium, InGround | Air)
    if is_rated and not all(fault.at(fault.initial_key(structure, k)) for k in path):
        state = _settle_rating(circuit, installation, case)
    else:
        circuit.model.measure()
        design_basis.summarise_cable(sheet, circuit.installed)
    _give_fault(sheet, case)
    layers = circuit.model.layers
    cooling = Cooling(layers) if case.options.heating == "non-adiabatic" else None
    conductor = the_conductor(layers, fault)
    is_given = fault.conductor_initial_temperature is not None
    hottest = conductor.sheet.ref(iec.theta_i) if is_given else sheet.ref(q.theta_max)
    before = state_before_fault(state, hottest) if state else None
    initial = _layer_temperatures(structure, before) if before else dict.fromkeys(path, hottest)
    metals = [a_layer(layers, k, fault, conductor, initial[k]) for k in path]
    phase, in_worst_fault = _work_conductor(conductor, fault, cooling)
    earth = _work_layers(sheet, metals, fault, cooling) if metals else None
    _publish(sheet, phase, in_worst_fault, earth, metals)
    if state:
        title = "Continuous rating, before the fault" if before is state else "Continuous rating"
        state.duties[circuit].result("steady_rating", q.I, title)
    sheet.trace.unused += _unneeded(installed, structure, path, has_steady_state=bool(state))
    shown.warn(sheet, case, metals)
    if sheet.recording:
        shown.exhibit(sheet, in_worst_fault, earth, metals)
        shown.state_basis(sheet, case, metals, before, at_rating=before is state)
    assumed.state_how_many(sheet)


def _settle_rating(
    circuit: Circuit, installation: Installation, case: WithstandCase
) -> SteadyState:
    sheet = circuit.sheet
    with sheet.supporting():
        state = install(sheet, installation, [circuit]).state("rating")
        purpose = ", for the temperatures before the fault"
        is_given = case.fault.conductor_initial_temperature is not None
        with sheet.section("Continuous rating" + ("" if is_given else purpose)):
            state.settle()
            for cable in state.cables:
                state.complete(cable)
    return state


def _unneeded(
    circuit: InstalledCircuit, structure: Structure, path: Sequence[int], *, has_steady_state: bool
) -> Iterator[KeyPath]:
    """The keys whose words and flags have had no effect."""
    if not any(map(structure.in_core, path)):
        yield "fault", "core_screens"
    if not structure.metals:
        yield "fault", "earth_path"
    if not has_steady_state:
        yield from unneeded_without_temperatures(circuit)
        yield from map(circuit.placed, ("system.bonding", "system.transposed", "layout"))
        yield circuit.placed("cable.conductor.wires")


def _give_fault(sheet: Worksheet, case: WithstandCase) -> None:
    fault = case.fault
    sheet.group("Fault")
    sheet.give_any(
        (iec.I_k, fault.current),
        (iec.t, fault.duration),
        (iec.I_E, fault.earth_current),
        (iec.t_E, fault.earth_duration),
    )
    if fault.earth_duration is None:
        sheet.bind(iec.t_E, iec.t)
    heating = case.options.heating
    sheet.setting("Heating", heating, given="heating" in case.options.model_fields_set)
    faults = [
        f"{sheet.shown(current)} {where} for {sheet.shown(duration)}"
        for given, current, duration, where in (
            (fault.current, iec.I_k, iec.t, "in the conductor"),
            (fault.earth_current, iec.I_E, iec.t_E, "to earth"),
        )
        if given
    ]
    sheet.summarise("Fault", f"{', '.join(faults) or sheet.shown(iec.t)}; {heating} heating")


def _layer_temperatures(structure: Structure, state: SteadyState) -> Mapping[int, Reference]:
    """The highest temperature of each metal layer in any cable."""
    metals = structure.metals
    is_outer = metals[-1] if len(metals) > 1 or structure.has_only_armour else None
    return {
        k: max(
            (
                c.sheet.ref(steady.theta_ar if k == is_outer else steady.theta_sc)
                for c in state.cables
            ),
            key=lambda each: round(each.value, 7),
        )
        for k in metals
    }


def _in_the_earth_fault(sheet: Worksheet, fault: ShortCircuit) -> Worksheet:
    sheet.bind(iec.t, iec.t_E)
    if fault.earth_current:
        sheet.bind(iec.I_k, iec.I_E)
    return sheet


def _alone(metal: Metal, sheet: Worksheet, cooling: Cooling | None, *, heats: bool) -> Carrier:
    alone.rate(metal, sheet, cooling)
    carrier = Carrier(metal.title, sheet, lambda trial: alone.rate(metal, trial, cooling), metal)
    if heats:
        alone.heat(metal, sheet, cooling)
        carrier.ends[metal] = sheet
    return carrier


def _work_conductor(
    conductor: Metal, fault: ShortCircuit, cooling: Cooling | None
) -> tuple[Carrier, Carrier]:
    """In the fault between phases, and in the worse of that and the earth fault."""
    sheet = conductor.sheet
    with sheet.section("Withstand"):
        conductor.take_constants()
        if cooling:
            cooling.describe(conductor)
        phase = _alone(conductor, sheet, cooling, heats=bool(fault.current))
    if fault.earth_current is None:
        return phase, phase
    earth = _in_the_earth_fault(sheet.scope("earth fault", "cE"), fault)
    if fault.current and phase.utilisation >= earth[iec.I_k] / phase.at_duration(earth.trial()):
        return phase, phase
    with earth.section("Withstand of the earth fault, which it also carries"):
        return phase, _alone(conductor, earth, cooling, heats=True)


def _work_layers(
    sheet: Worksheet, metals: Sequence[Metal], fault: ShortCircuit, cooling: Cooling | None
) -> Carrier:
    is_shared, heats = len(metals) > 1, bool(fault.earth_current)
    for metal in metals:
        own = _in_the_earth_fault(metal.sheet, fault)
        with own.section("Withstand if it were alone" if is_shared else "Withstand"):
            take_area(metal)
            metal.take_constants()
            if cooling:
                cooling.describe(metal)
            carrier = _alone(metal, own, cooling, heats=heats and not is_shared)
    if not is_shared:
        return carrier
    together = _in_the_earth_fault(sheet.scope("layers in parallel"), fault)
    shared = SharedPath(together, metals)
    with together.section("The metal layers in parallel"):
        limiting = shared.rate()
    if any(each.sheet[iec.I_p] > together[iec.I_p] for each in metals if each is not limiting):
        sheet.conclude(
            "One layer alone could carry more than they do together, but layer "
            f"{limiting.sheet.identity.label} takes its share and reaches its limit first."
        )
    if heats:
        with (in_fault := together.scope("in the fault")).section("Their final temperatures"):
            shared.heat(in_fault)
    return Carrier(
        "Metal layers in parallel",
        together,
        lambda trial: trial.evaluate(iec.SHARED_CURRENT),
        limiting,
        dict(zip(metals, shared.ends, strict=False)),
    )


def _publish(
    sheet: Worksheet,
    phase: Carrier,
    worst: Carrier,
    earth: Carrier | None,
    metals: Sequence[Metal],
) -> None:
    def publish_current(carrier: Carrier, name: str, whose: str) -> None:
        duration = carrier.rated.shown(iec.t)
        carrier.rated.result(name, iec.I_p, f"Permissible current of the {whose} for {duration}")

    publish_current(phase, "conductor_withstand", "conductor")
    if earth:
        publish_current(earth, "screen_withstand", uncapitalised(earth.title))
        sheet.trace.headlines = 2
        if earth.ends and not phase.ends:  # only an earth fault is stated, so studies follow that
            sheet.trace.results.reverse()
    for end in worst.ends.values():
        end.result("conductor_final_temperature", iec.theta_f, "Final temperature of the conductor")
        which = "fault" if worst is phase else "earth fault"
        worst.rated.check(iec.WITHSTANDS, f"The conductor withstands the {which}", "conductor")
    if earth is None:
        return
    is_shared = len(metals) > 1
    if earth.ends:
        whose = "layer that limits" if is_shared else uncapitalised(earth.title)
        earth.ends[earth.limiting].result(
            "screen_final_temperature",
            iec.theta_f,
            f"Final temperature of the {whose}",
            is_tabulated=is_shared,
        )
        earth.rated.check(iec.WITHSTANDS, "The cable's metal withstands the earth fault", "screen")
    for metal in metals if is_shared else ():
        name, whose = f"layer_{metal.sheet.identity.label}", uncapitalised(metal.title)
        described = f"Permissible current of the {whose} alone"
        metal.sheet.result(f"{name}_withstand", iec.I_p, described)
        if earth.ends:
            earth.ends[metal].result(
                f"{name}_final_temperature",
                iec.theta_f,
                f"Final temperature of the {whose}",
            )
