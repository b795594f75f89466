"""The heat dissipation coefficient h of cables in still air."""

from calcreport.engine.errors import refuse
from calcreport.engine.formula.arithmetic import compare
from calcreport.engine.prose import amount
from calcreport.engine.trace.entries import Jump
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured
from calcreport.installation.layout_keys import Layout
from calcreport.solvers.circuit import Circuit
from calcreport.standards.common import D_e, h
from calcreport.standards.iec60287 import iec60287_2_1 as thermal

_SPACED = Jump("The spacing is close to that at which cables in air count as spaced.")


def dissipation_coefficient(sheet: Worksheet, circuit: Circuit, *, clipped: bool = False) -> None:
    """Find h for the formation, unless the case gave it."""
    layout = circuit.layout
    if layout.still_air_coefficient:
        return
    row = _row(sheet, layout, circuit.diameter)
    if clipped:
        row += " clipped to a wall"
        if row not in thermal.IN_AIR.rows or layout.formation in ("flat", "vertical"):
            raise refuse(
                (*circuit.installed.paths.layout, "still_air_coefficient"),
                "h is not covered for a row of cables on a wall; give it directly",
            )
    for constant in thermal.IN_AIR.columns:
        sheet.look_up(thermal.IN_AIR, row, constant)
    sheet.evaluate(thermal.DISSIPATION.using(circuit.outside))


def warn_if_too_large(sheet: Worksheet, layout: Layout) -> None:
    """For a calculation whose result depends on h."""
    outside = layout.duct.outer_diameter.value if layout.duct else sheet[D_e]
    if layout.still_air_coefficient is None and outside > thermal.LARGEST_IN_AIR:
        sheet.warn(
            f"{thermal.IN_AIR.citation} covers diameters up to "
            f"{measured(thermal.LARGEST_IN_AIR, D_e.unit)}, so {h:m} is extrapolated.",
            "Give layout.still_air_coefficient if it is known.",
            kind="diameter-range-in-air",
        )


def _row(sheet: Worksheet, layout: Layout, diameter: float) -> str:
    if layout.per_circuit == layout.in_duct:
        return "single cable"
    if layout.formation == "trefoil":
        return "three cables in trefoil"
    cables = "two cables" if layout.per_circuit == 2 else "three cables"
    diameters = layout.spacing.value / diameter if layout.spacing else 1.0
    least = 2 if layout.formation == "vertical" else thermal.SPACED_IN_A_ROW
    is_spaced = sheet.side_of(_SPACED, compare(diameters, ">=", least), diameters / least)
    if layout.formation == "vertical":
        return f"{cables} {'spaced' if is_spaced else 'touching'}, vertical"
    if is_spaced:
        gap = amount(least - 1)
        sheet.say(f"With gaps of at least {gap} {D_e:m}, a cable in a row cools as if alone.")
        return "single cable"
    return f"{cables} touching, horizontal"
