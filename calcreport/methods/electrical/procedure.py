"""The order of the steps of `electrical`, its results and its checks."""

from collections.abc import Mapping, Sequence

from calcreport.cables.description import assumed
from calcreport.engine.errors import KeyPath
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.figures import Curve, Mark, Plot
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import axis_title
from calcreport.engine.units.practice import DISTANCE
from calcreport.engine.units.unit import unit
from calcreport.installation.duty import power_symbol
from calcreport.installation.model import Installation
from calcreport.methods.electrical.cross_bonding import CrossBonding
from calcreport.methods.electrical.keys import ElectricalCase
from calcreport.methods.electrical.loadings import IN_SERVICE, Flow, Loading, faults_of
from calcreport.methods.electrical.sequences import work_sequences
from calcreport.methods.electrical.single_point import SinglePoint
from calcreport.methods.electrical.wires import WiredCircuit
from calcreport.methods.shared.unneeded import unneeded_without_temperatures
from calcreport.standards import common as q
from calcreport.standards.derived import impedance as z
from calcreport.standards.derived import power
from calcreport.standards.derived import sheath_voltage as sheath
from calcreport.standards.iec60287 import iec60287_1_1_losses as losses

_VOLT = unit("V")
_NAMES = {
    z.R_pos: "positive_sequence_resistance",
    z.X_pos: "positive_sequence_reactance",
    z.R_zero: "zero_sequence_resistance",
    z.X_zero: "zero_sequence_reactance",
}


def calculate(sheet: Worksheet, installation: Installation, case: ElectricalCase) -> None:
    line = WiredCircuit(sheet, installation.only_circuit, case)
    line.describe()
    _give_route(line)
    has_drop = bool(line.load and (case.reactance or not line.phases.not_covered))
    if has_drop:
        _give_load(line)
    if line.phases.bonding and line.system.bonding not in (None, line.phases.bonding):
        sheet.warn(
            "The screens of a cable of several cores are taken as earthed at both ends. The "
            "bonding that is stated applies only to single-core cables.",
            kind="screens-earthed-at-both-ends",
        )
    voltages: Mapping[Loading, Worksheet] = {}
    parts: Sequence[Symbol] = ()
    if line.phases.not_covered:
        _without_impedances(line)
    else:
        if line.phases.sheaths:
            line.describe_sheaths()
        with sheet.section("Self and mutual impedances"):
            line.work_terms()
        if line.phases.has_standing_voltage:
            voltages = _sheath_voltages(line)
        parts = work_sequences(line)
    with sheet.section("Charging"):
        sheet.evaluate(*z.CHARGING)
    if has_drop:
        _voltage_drop(sheet, case)
    _publish(sheet, voltages, parts, has_drop=has_drop)
    _check(sheet, case, voltages)
    sheet.trace.unused += _unneeded(line, voltages, has_drop=has_drop)
    if sheet.recording:
        _state_basis(line, voltages, parts)
    assumed.state_how_many(sheet)


def _give_route(line: WiredCircuit) -> None:
    sheet, case = line.sheet, line.case
    sheet.group("Route")
    sheet.give(z.length, case.route_length)
    sheet.summarise("Route", f"{sheet.shown(z.length)} long")
    sections = line.system.minor_sections or ()
    if line.phases.has_standing_voltage and sections and not sheet.has_used(sections[0]):
        sheet.give_any(*zip((losses.l_1, losses.l_2, losses.l_3), sections, strict=True))


def _give_load(line: WiredCircuit) -> None:
    sheet, case, load = line.sheet, line.case, line.load
    assert load
    if line.circuit.installed.operating_current is None:
        sheet.identity.descriptions[q.I_op] = q.I_design.description
    with sheet.section("Current of the load" if power_symbol(load) else None):
        line.circuit.take_load(sheet, q.I_op, load)
    if power_symbol(load) is not power.P:  # which has taken the power factor already
        sheet.give(power.cos_phi, line.circuit.installed.power_factor, "1")
    if line.circuit.installed.power_factor is None:
        sheet.warn(
            "The voltage drop is worked at a power factor of 1. A lagging load has a greater one.",
            "Give power_factor.",
            kind="unit-power-factor",
        )
    factor = f" at a power factor of {sheet.shown(power.cos_phi)}"
    if sheet[power.cos_phi] < 1:
        factor += ", leading" if case.leading else ", lagging"
    sheet.summarise("Load", sheet.shown(q.I_op) + factor)


def _without_impedances(line: WiredCircuit) -> None:
    sheet, case = line.sheet, line.case
    what = "impedances and sheath voltages" if line.phases.has_standing_voltage else "impedances"
    text = f"The {what} are left out, since the formulas do not cover {line.phases.not_covered}."
    if case.reactance is None:
        sheet.warn(
            text, "For the voltage drop, give the maker's reactance.", kind="impedances-left-out"
        )
        return
    sheet.warn(
        f"{text} The voltage drop takes the reactance that is given, and the conductor's resistance "
        "alone. Any loss in a sheath, armour or duct would add to it.",
        kind="impedances-left-out",
    )
    sheet.group("Route")
    sheet.give(z.X_pos, case.reactance)
    sheet.alias(z.R_pos, q.R)


def _sheath_voltages(line: WiredCircuit) -> dict[Loading, Worksheet]:
    sheet, case = line.sheet, line.case
    faults = faults_of(case)
    loadings = [IN_SERVICE, *faults] if line.load else list(faults)
    if not loadings:
        sheet.warn(
            "No current is stated, so no sheath voltage is worked.",
            "Give operating_current, or fault.",
            kind="no-current-stated",
        )
        return {}
    sheet.group("Fault")
    sheet.give_any(*((each.current, given) for each, given in faults.items()))
    sheet.group("Route")
    bonding = CrossBonding(line) if line.sheaths_conduct else SinglePoint(line)
    bonding.describe()
    found: dict[Loading, Worksheet] = {}
    for loading in loadings:
        own = found[loading] = sheet.scope(loading, loading.label)
        own.bind(q.I, loading.current)
        with own.section(loading.title):
            if loading.flow is Flow.BALANCED and loading is not loadings[0]:
                own.bind(sheath.U_known, found[IN_SERVICE].ref(sheath.U))
                own.bind(sheath.I_known, q.I_op)
                own.evaluate(sheath.IN_PROPORTION)
                continue
            curves = bonding.work(own, loading.flow)
        if loading is loadings[0] and sheet.recording:
            with sheet.exhibit("Sheath voltage along the route"):
                sheet.show(_profile(case, loading, curves, bonding.origin))
    return found


def _profile(case: ElectricalCase, loading: Loading, curves: Sequence[Curve], origin: str) -> Plot:
    limit = case.max_sheath_voltage if loading is IN_SERVICE else case.max_fault_sheath_voltage
    return Plot(
        loading.title,
        axis_title(f"Distance from {origin}", DISTANCE),
        axis_title("Voltage", _VOLT),
        curves,
        [Mark("Limit", None, limit.value)] if limit else [],
        from_zero=True,
    )


def _voltage_drop(sheet: Worksheet, case: ElectricalCase) -> None:
    with sheet.section("Voltage drop"):
        sheet.evaluate(z.LEADING if case.leading else z.LAGGING, z.SHORT_DROP)
        sheet.say(
            "The charging current changes the drop. The equations of a long line allow for it, and "
            "give the voltage at the source from the voltage and the current at the load."
        )
        sheet.evaluate(*z.LONG_DROP, z.RELATIVE_DROP)
    sheet.assumption(
        "The system's voltage and the stated current are those at the load, at the far end of the "
        "route. A drop is between phases, and a negative one is a rise."
    )


def _publish(
    sheet: Worksheet,
    voltages: Mapping[Loading, Worksheet],
    parts: Sequence[Symbol],
    *,
    has_drop: bool,
) -> None:
    """The first sheath voltage and the voltage drop are the answers, where there are those."""
    each_voltage = list(voltages.items())
    for loading, own in each_voltage[:1]:
        own.result(loading.name, sheath.U, loading.title)
    if has_drop:
        sheet.result("relative_voltage_drop", z.drop, "Voltage drop or rise")
    sheet.trace.headlines = len(sheet.trace.results) or min(len(parts), 2) or 1
    for loading, own in each_voltage[1:]:
        own.result(loading.name, sheath.U, loading.title)
    for part in parts:
        sheet.result(_NAMES[part], part)
    sheet.result("charging_current", z.I_C)
    if has_drop:
        sheet.result("voltage_drop", z.Delta_U)
        sheet.result("voltage_drop_with_charging", z.Delta_U_C)
    sheet.result("charging_power", z.Q_C)
    sheet.result("capacitance", losses.C)


def _check(sheet: Worksheet, case: ElectricalCase, voltages: Mapping[Loading, Worksheet]) -> None:
    sheet.group("Limits")
    if voltages:
        sheet.give_any(
            (sheath.U_max, case.max_sheath_voltage),
            (sheath.U_max_fault, case.max_fault_sheath_voltage),
        )
    sheet.give_any((z.drop_max, case.max_voltage_drop), (z.I_C_max, case.max_charging_current))
    for loading, own in voltages.items():
        in_service = loading is IN_SERVICE
        if case.max_sheath_voltage if in_service else case.max_fault_sheath_voltage:
            condition = sheath.IS_PERMITTED if in_service else sheath.IS_PERMITTED_IN_A_FAULT
            own.check(
                condition, f"The sheath voltage {loading.when} is within its limit", loading.name
            )
    if case.max_voltage_drop:
        sheet.check(z.DROP_IS_PERMITTED, "The voltage drop is within its limit", "voltage_drop")
    if case.max_charging_current:
        described = "The charging current is within its limit"
        sheet.check(z.CHARGING_IS_PERMITTED, described, "charging_current")


def _unneeded(
    line: WiredCircuit, voltages: Mapping[Loading, Worksheet], *, has_drop: bool
) -> list[KeyPath]:
    """The keys whose words and flags have had no effect."""
    sheet, phases, circuit = line.sheet, line.phases, line.circuit.installed
    conducts = line.sheaths_conduct and not phases.not_covered
    is_cross_bonded = conducts and phases.bonding == "cross-bonded"
    conductor, earth = phases.structure.conductor, line.case.earth_conductor
    needs = {
        circuit.placed("system.bonding"): phases.sheaths and phases.structure.cores == 1,
        circuit.placed("system.transposed"): is_cross_bonded or (conducts and line.is_flat),
        circuit.placed("cable.conductor.wires"): conductor.type == "milliken",
        ("sheaths_cross_to",): is_cross_bonded and (line.is_flat or voltages),
        ("leading",): has_drop and sheet[power.cos_phi] < 1,
        ("earth_conductor",): line.places and earth and earth.resistance is None,
    }
    own = [path for path, is_needed in needs.items() if not is_needed]
    return own + unneeded_without_temperatures(circuit)


def _state_basis(
    line: WiredCircuit, voltages: Mapping[Loading, Worksheet], parts: Sequence[Symbol]
) -> None:
    sheet, case, method = line.sheet, line.case, line.sheet.trace.method
    method.append(
        "The charging current follows from the capacitance of the insulation, and a voltage drop "
        "from the positive-sequence impedance, both without and with that current."
    )
    if parts:
        sheet.trace.standards.append(z.standard)
        method.insert(
            0,
            "The conductors, the sheaths and any earth conductor are parallel wires with a return "
            "through the earth. The formula for their impedances is taken from a published account "
            "of CIGRE TB 531, and not from the brochure itself. It reproduces the matrix of a cable "
            "of the IEEE test feeders. The zero-sequence impedance is derived from it.",
        )
        sheet.assumption(
            "The formation is the same along the whole route, and no other circuit or long metal "
            "is near. Eddy currents in the sheaths are neglected.",
            "The earth is uniform, and the resistances of the earth electrodes are not included.",
        )
    if voltages:
        method.insert(
            1,
            "The sheath voltages are derived from the same formula. No published example of one "
            "was found to check them against.",
        )
        sheet.assumption(
            "The sheath voltages are steady, at power frequency. Surges and the rise of earth "
            "potential are left out, so these values alone cannot size a voltage limiter."
        )
    if voltages.keys() - {IN_SERVICE}:
        sheet.assumption("A fault lies beyond the cables, so its current passes along all of them.")
    if parts and case.earth_conductor:
        sheet.assumption(
            "The earth conductor carries current only in an earth fault, as it does where it is "
            "transposed. For the sequence impedances it lies at its mean distance from the phases."
        )
    if parts and line.phases.bonding == "both-ends":
        sheet.conclude("The sheaths are earthed at both ends, so have no standing voltage.")
    if line.phases.structure.cores == 1 and not line.phases.structure.has_screened_cores:
        sheet.interpretation(
            "The cable is given the capacitance that it would have with a screen, which is more "
            "than it has."
        )
