"""Chooses the response of an emergency, and says where that choice raises the rating."""

from dataclasses import replace

from calcreport.engine.errors import CalcReportError
from calcreport.engine.trace.entries import Given
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured
from calcreport.installation.circuits import InstalledCircuit
from calcreport.installation.model import Installation
from calcreport.methods.emergency import by_ladders, two_loops
from calcreport.methods.emergency.keys import EmergencyCase
from calcreport.standards import common as q
from calcreport.standards import iec60853_2 as iec


def calculate(sheet: Worksheet, installation: Installation, case: EmergencyCase) -> None:
    if not case.uses_ladders:
        two_loops.calculate(sheet, installation, case)
        return
    ratings = by_ladders.calculate(sheet, installation, case)
    if not case.why_ladders_by_default:
        return
    sheet.conclude(f"The layered response is used because {case.why_ladders_by_default}.")
    if sheet[iec.t] >= iec.SHORTEST_EMERGENCY:
        for circuit, rated in ratings.items():
            _warn_of_a_higher_rating(rated, circuit.installed, installation, case)


def _warn_of_a_higher_rating(
    sheet: Worksheet, circuit: InstalledCircuit, installation: Installation, case: EmergencyCase
) -> None:
    """Compare with the rating that the circuit would be given alone, by the standard's two loops."""
    if circuit.layout.in_parallel > 1:
        return  # its cables are one circuit, which the two loops never rate
    alone = replace(installation, circuits=(_one_of(circuit),), sources=(), couples_circuits=False)
    keys = case.emergency.model_copy(update={"preload": Given(sheet[iec.I_1], "")})
    try:
        overload = two_loops.TwoLoopOverload(Worksheet(recording=False), alone, keys)
        standard = overload.rating(sheet[iec.t], sheet[iec.I_1])
    except CalcReportError:
        return  # the two loops give no rating to compare with
    if sheet[q.I_rated] <= standard:
        return
    ours, theirs = sheet.shown(q.I_rated), measured(standard, q.I.unit)
    if installation.has_neighbours or circuit.has_like_circuits:
        sheet.warn(
            f"With the other heat nearby, the layered response gives {ours}. Without that heat, the "
            f"two loops of IEC 60853-2 would be used, and give only {theirs}. The rating is higher "
            "because the model changes, and not because of the heat.",
            "To compare such cases, give emergency.response: layered in both.",
            kind="model-raises-rating",
        )
    else:
        sheet.warn(
            f"The layered response gives {ours}. The two loops of IEC 60853-2, which are otherwise "
            f"the default for one circuit, give only {theirs}.",
            "To choose the model, give emergency.response.",
            kind="model-raises-rating",
        )


def _one_of(circuit: InstalledCircuit) -> InstalledCircuit:
    """One of the like circuits of a layout, at its centre."""
    if not circuit.has_like_circuits:
        return circuit
    changes = dict.fromkeys(("rows", "columns", "row_spacing", "circuit_spacing", "phase_order"))
    count = circuit.layout.per_circuit if circuit.cable.cores.value == 1 else 1
    changes["cables"] = Given(count, str(count))
    if count == 1:
        changes |= {"arrangement": "single", "spacing": None}
        if duct := circuit.layout.duct:
            changes["duct"] = duct.model_copy(update={"cables": None})
    return replace(circuit, layout=circuit.layout.model_copy(update=changes))
