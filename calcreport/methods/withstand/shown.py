"""What a note of `withstand` says beside its steps: warnings, a table, plots and the basis."""

from collections.abc import Sequence

import numpy as np

from calcreport.engine.prose import amount, listed, uncapitalised
from calcreport.engine.trace.figures import Curve, Mark, Plot
from calcreport.engine.trace.worksheet import Cell, Worksheet
from calcreport.engine.units.amounts import axis_title
from calcreport.engine.units.unit import unit
from calcreport.methods.withstand.carrier import Carrier
from calcreport.methods.withstand.keys import WithstandCase
from calcreport.methods.withstand.metals import Metal
from calcreport.solvers.steady import SteadyState
from calcreport.standards import iec60949 as iec

_KILOAMPERE, _SECOND = unit("kA"), unit("s")


def warn(sheet: Worksheet, case: WithstandCase, metals: Sequence[Metal]) -> None:
    if metals and case.fault.current and case.fault.earth_current is None:
        sheet.warn(
            "No earth fault current is stated, so the metal layers are not checked.",
            "Give fault.earth_current.",
            kind="no-earth-fault",
        )
    if len(metals) < 2:
        return
    if any(each.material == "steel" for each in metals):
        sheet.warn(
            "The steel shares the current by its DC resistance. Its impedance to alternating "
            "current is higher, so the other layers would take more than is found here.",
            "To rely on the screen alone, give fault.earth_path: screen.",
            kind="steel-shares-current",
        )
    if case.options.heating != "adiabatic":
        sheet.warn(
            "The layers in parallel are worked as adiabatic, since they heat each other and what "
            "lies between them. The non-adiabatic factor is applied only to each metal alone.",
            kind="parallel-layers-adiabatic",
        )


def exhibit(
    sheet: Worksheet,
    worst: Carrier,
    earth: Carrier | None,
    metals: Sequence[Metal],
) -> None:
    ends = worst.ends | (earth.ends if earth else {})
    columns = (iec.S, iec.t, iec.I_p, iec.theta_i, iec.theta_lim)

    def row(metal: Metal) -> list[Cell]:
        final: Cell = ends[metal].ref(iec.theta_f) if metal in ends else "–"
        rated = worst.rated if metal is worst.limiting else metal.sheet
        own = rated.row(metal.row_title, columns)
        return [*own, final] if ends else own

    with sheet.exhibit("Each metal, and other durations"):
        sheet.tabulate(
            "Each metal: its area, the current that it could carry alone, and its temperatures "
            "before the fault, at the limit and after the fault",
            ["Metal", *columns, iec.theta_f] if ends else ["Metal", *columns],
            map(row, (worst.limiting, *metals)),
        )
        for carrier in filter(None, (worst, earth)):
            sheet.show(_against_duration(carrier))


def _against_duration(carrier: Carrier) -> Plot:
    rated, duration = carrier.rated, carrier.rated[iec.t]
    times = np.geomspace(duration / 4, min(3 * duration, 5), 40).tolist()
    currents = [_KILOAMPERE.from_si(carrier.at_duration(rated.trial({iec.t: t}))) for t in times]
    marks = []
    if carrier.ends:
        marks.append(Mark("The fault", duration, _KILOAMPERE.from_si(rated[iec.I_k])))
    return Plot(
        f"{carrier.title}: permissible current against the duration of the fault",
        axis_title("Duration", _SECOND),
        axis_title("Current", _KILOAMPERE),
        [Curve("Permissible current", times, currents)],
        marks,
        from_zero=True,
    )


def state_basis(
    sheet: Worksheet,
    case: WithstandCase,
    metals: Sequence[Metal],
    state: SteadyState | None,
    *,
    at_rating: bool,
) -> None:
    method = sheet.trace.method
    sheet.trace.standards.append(iec.standard)
    method.append(
        "The permissible fault current takes a metal from its temperature before the fault to its "
        "limit, while its resistance rises. The formulas and constants of IEC 60949 are taken from "
        "published accounts, and not from the standard itself. The adiabatic formula reproduces a "
        "maker's table."
    )
    if case.options.heating == "adiabatic":
        sheet.assumption("All the heat of a fault stays in the metal, which is on the safe side.")
    else:
        method.append(
            f"The factor {iec.epsilon:m} allows for the heat that passes from a metal to its "
            "neighbours. No published example checks it: it was compared only with a model of "
            "conduction."
        )
    sheet.assumption(
        "Each current is the steady r.m.s. value that gives the same heat as the real one, with "
        "any DC offset and any reclosing. It is spread evenly over the metal.",
        "Only heating is checked. Forces between the cables, and the limits of joints and "
        f"terminations, such as {amount(160, '°C')} for soldered ones, are not.",
    )
    if metals:
        names = listed([uncapitalised(each.title) for each in metals])
        sheet.assumption(
            f"The whole earth fault current returns in one cable, through its {names}. None "
            "returns through another cable, an earth conductor or the earth."
        )
    if len(metals) > 1:
        method.append(
            "The sharing of current between layers is derived here. Their separate ratings cannot "
            "be added, since one layer reaches its limit before the others do."
        )
        sheet.assumption("The layers are bonded to each other, and their reactance is neglected.")
    if state:
        load = (
            "its continuous rating"
            if at_rating
            else "the steady current that gives the conductor its stated temperature"
        )
        sheet.assumption(
            f"Before the fault the circuit carries {load}. A metal layer with no stated "
            "temperature starts at the highest that it then has in any cable."
        )
    elif not all(each.has_stated_start for each in metals):
        sheet.assumption(
            "A metal layer with no stated temperature starts at the conductor's, which is on the "
            "safe side."
        )
