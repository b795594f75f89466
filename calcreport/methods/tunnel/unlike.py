"""The order of a tunnel calculation for a list of circuits."""

from dataclasses import replace

from calcreport.engine.errors import CalculationError
from calcreport.engine.prose import amount
from calcreport.engine.trace.figures import Curve, Plot
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.methods.shared.listed_circuits import CircuitAnswers
from calcreport.methods.tunnel import figures
from calcreport.methods.tunnel.convection import AS_ANNEX_A, Convection
from calcreport.methods.tunnel.keys import TunnelCase
from calcreport.methods.tunnel.shared import SharedTunnel, TunnelSite
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.drawings import temperature_alone
from calcreport.solvers.steady import SteadyState
from calcreport.standards import common as q
from calcreport.standards.derived import shared_tunnel as shared
from calcreport.standards.iec60287 import iec60287_2_3 as iec

_POINTS = 80
_MOST_CURVES = 3


def rate_unlike(
    sheet: Worksheet, case: TunnelCase, circuits: list[Circuit], convection: Convection
) -> None:
    tunnel = SharedTunnel(sheet, case.tunnel, convection)
    asked = CircuitAnswers(TunnelSite(sheet, circuits), tunnel)
    asked.answer()
    place = "inlet" if tunnel.inlet_is_hottest else "outlet"
    sheet.result("air_temperature", iec.theta_at, f"Air temperature at the {place}")
    sheet.result("wall_temperature", iec.theta_t, f"Tunnel wall temperature at the {place}")
    if case.tunnel.max_air_temperature and not asked.state.rated:
        sheet.check(iec.AIR_WITHIN_LIMIT, "The air is within its limit", "air_temperature")
    if len(circuits) > 1:
        sheet.warn(
            "Radiation between the circuits, their shielding of each other, and layering of the air "
            "are not modelled. That flatters a cool circuit close to a hot one.",
            kind="tunnel-shielding",
        )
    if sheet.recording:
        _explain(sheet, case, asked.state, tunnel)


def _explain(sheet: Worksheet, case: TunnelCase, state: SteadyState, tunnel: SharedTunnel) -> None:
    sheet.conclude(
        "This is an extension of IEC 60287-2-3, which covers only cables that are all alike."
    )
    sheet.trace.method.append(
        "The cables give their heat to the air by convection and to the wall by radiation, by the "
        "standard's formulas. Its star circuit needs all the cables alike, so the heat balance of "
        "unlike circuits is derived here. Each circuit has its own surface temperature, and all share "
        "the air and the wall. For like circuits this gives the standard's result."
    )
    sheet.assumption("The magnetic field of one circuit causes no loss in another.")
    _compare_readings(sheet, state, tunnel)
    lines = [[c.circuit.label, temperature_alone(c.sheet[q.theta])] for c in state.cables]
    sheet.illustrate(figures.cross_section(sheet, case.tunnel, state.site.circuits, lines))
    if sheet[iec.V] and not tunnel.inlet_is_hottest:
        with sheet.exhibit("Temperatures along the tunnel"):
            sheet.show(_profile(sheet, state))


def _compare_readings(sheet: Worksheet, state: SteadyState, tunnel: SharedTunnel) -> None:
    """State what 4.2.4, read to the letter, would give."""
    if tunnel.convection.takes_higher_resistance:
        sheet.interpretation(
            "Clause 4.2.4 is read to the letter: of Formulae (5) and (6), the higher "
            "thermal resistance is taken. Annex A takes the lower."
        )
        return
    sheet.interpretation(
        "Clause 4.2.4 asks for the higher of the values from Formulae (5) and (6). This is read as "
        "the higher heat transfer, which is the lower resistance, as Annex A reads it."
    )
    literal = SharedTunnel(
        sheet, tunnel.keys, replace(tunnel.convection, takes_higher_resistance=True)
    )
    other = SteadyState(state.site, literal, "to the letter", state.given, scaled=not state.rated)
    try:
        with sheet.tentatively(), literal.restoring():
            other.settle()
    except CalculationError:
        sheet.conclude(
            "Clause 4.2.4 is read as Annex A reads it. Read to the letter, it has no solution.",
            AS_ANNEX_A,
            kind="convection-as-annex-a",
        )
        return
    least = min((other.duties[circuit][q.I] for circuit in other.rated), default=other.scale)
    if least < sheet.trace.results[0].known.value * (1 - 1e-6):
        found = amount(least, "A" if other.rated else "")
        sheet.conclude(
            f"Clause 4.2.4 is read as Annex A reads it. Read to the letter, it gives {found}.",
            AS_ANNEX_A,
            kind="convection-as-annex-a",
        )


def _profile(sheet: Worksheet, state: SteadyState) -> Plot:
    distances = [sheet[iec.L] * k / _POINTS for k in range(_POINTS + 1)]
    points = [sheet.trial({iec.L: distance}) for distance in distances]
    for point in points:
        point.evaluate(shared.MOVING_AIR, shared.WALL)
    curves = []
    for cable in sorted(state.cables, key=lambda each: -each.excess)[:_MOST_CURVES]:
        over_surface = cable.sheet[q.theta] - cable.sheet[iec.theta_s]
        trials = (cable.sheet.trial({s: p[s] for s in (iec.theta_at, iec.theta_t)}) for p in points)
        conductor = [trial.evaluate(shared.SURFACE) + over_surface for trial in trials]
        curves.append(Curve(f"Conductor, {cable.circuit.label}", distances, conductor))
    for name, symbol in (("Tunnel wall", iec.theta_t), ("Air", iec.theta_at)):
        curves.append(Curve(name, distances, [point[symbol] for point in points]))
    return figures.along_the_tunnel("Temperatures along the tunnel", curves)
