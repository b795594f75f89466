"""What the formation of the cables decides: K_r, K_cv and h, all for the hottest cable."""

import math
import operator
from collections.abc import Sequence

from calcreport.engine.errors import refuse
from calcreport.engine.prose import amount
from calcreport.engine.trace.entries import Jump
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.formation import is_touching, one_circuit
from calcreport.installation.layout_keys import Layout
from calcreport.installation.tunnel_keys import Tunnel
from calcreport.solvers.air.still_air import dissipation_coefficient
from calcreport.solvers.circuit import Circuit
from calcreport.standards.common import D_e, h
from calcreport.standards.iec60287 import iec60287_2_3 as iec

_SPACED = Jump("The spacing is close to two diameters, where the convection factor changes.")


def give_surface(circuit: Circuit) -> None:
    sheet, layout = circuit.sheet, circuit.layout
    with circuit.about_cable():
        sheet.group("Cable")
        sheet.give(iec.K_t, circuit.installed.cable.emissivity, "0.9", "Default: as in Annex A")
    circuit.open_layout()
    sheet.give_any(
        (iec.K_r, layout.radiation_shape_factor),
        (iec.K_cv, layout.convection_factor),
        (h, layout.still_air_coefficient),
    )


def find_factors(circuit: Circuit) -> None:
    sheet, layout = circuit.sheet, circuit.layout
    if layout.count > layout.per_circuit:
        sheet.warn(
            f"All {layout.count} cables heat the tunnel, but the radiation and convection factors "
            "are those of one circuit. Circuits that shield each other are not modelled.",
            kind="tunnel-shielding",
        )
    if layout.formation == "trefoil" and not is_touching(layout, sheet[D_e]):
        sheet.interpretation(
            "Tables 1 and 2 have no row for a spaced trefoil. The rows for a touching trefoil are "
            "used, which is on the safe side."
        )
    if layout.radiation_shape_factor is None:
        _shape_factor(sheet, layout)
    else:
        own = sheet.trial()
        if sheet[iec.K_r] > _shape_factor(own, layout) + 0.005:  # more than a rounding
            sheet.warn(
                f"The given {iec.K_r:m}, {sheet.shown(iec.K_r)}, exceeds the formation's own, "
                f"{own.shown(iec.K_r)}. That raises the rating.",
                kind="given-shape-factor",
            )
    if layout.convection_factor is None:
        sheet.look_up(iec.CONVECTION_FACTORS, _convection_row(sheet, layout), iec.K_cv)
    dissipation_coefficient(sheet, circuit)


def refuse_misfit(sheet: Worksheet, circuits: Sequence[Circuit], tunnel: Tunnel) -> None:
    """Refuse cables that the tunnel cannot hold."""
    filled = 0.0
    for circuit in circuits:
        layout, radius = circuit.layout, circuit.sheet[D_e] / 2
        axes = one_circuit(layout, 2 * radius)
        if tunnel.width and tunnel.height:
            spans = (max(values) - min(values) + 2 * radius for values in zip(*axes, strict=True))
            fits = all(map(operator.le, spans, (tunnel.width.value, tunnel.height.value)))
        else:
            fits = all(math.hypot(x, y) + radius <= sheet[iec.D_t] / 2 for x, y in axes)
        filled += layout.count * math.pi * radius**2
        if not fits or filled >= sheet[iec.A_t]:
            spaced = (
                f" at {amount(layout.spacing.value, 'm')} between axes" if layout.spacing else ""
            )
            raise refuse(
                circuit.installed.paths.layout,
                f"cables of {amount(2 * radius, 'm')} diameter{spaced} do not fit in the tunnel",
            )


def _shape_factor(sheet: Worksheet, layout: Layout) -> float:
    two = layout.per_circuit == 2
    if layout.formation in ("single", "trefoil"):
        row = "single cable" if layout.formation == "single" else "trefoil touching"
        sheet.look_up(iec.VIEW_FACTORS, row, iec.F_m)
    elif not is_touching(layout, sheet[D_e]):
        sheet.evaluate(
            iec.SPACING_RATIO, iec.VIEW_ONE_NEIGHBOUR if two else iec.VIEW_TWO_NEIGHBOURS
        )
    else:
        row = "two cables touching" if two else "three cables touching, middle"
        sheet.look_up(iec.VIEW_FACTORS, row, iec.F_m)
    if layout.formation in ("flat", "vertical") and not two:
        sheet.interpretation(f"{iec.K_r:m} is that of the middle cable, which is the hottest.")
    return sheet.evaluate(iec.SHAPE_FACTOR)


def _convection_row(sheet: Worksheet, layout: Layout) -> str:
    if layout.formation == "single":
        return "single cable"
    if layout.formation == "trefoil":
        return "three cables touching in trefoil"
    if layout.per_circuit == 2:
        sheet.interpretation("Table 2 has no row for two cables. The row for three cables is used.")
    spaced = layout.spacing is not None and sheet.decide(
        iec.COUNTS_AS_SPACED,
        "The cables count as spaced.",
        "The cables count as touching.",
        _SPACED,
    )
    direction = "vertically" if layout.formation == "vertical" else "horizontally"
    return f"three cables {'spaced' if spaced else 'touching'} {direction}"
