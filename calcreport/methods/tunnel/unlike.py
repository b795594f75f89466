"""The order of a tunnel calculation for a list of circuits."""

from functools import partial

from calcreport.engine.trace.figures import Curve, Plot
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.methods.shared.listed_circuits import CircuitAnswers, operating_currents
from calcreport.methods.tunnel import figures
from calcreport.methods.tunnel.interpretations import compare_convection
from calcreport.solvers.circuit import NO_INDUCTION
from calcreport.solvers.drawings import temperature_alone
from calcreport.solvers.steady import SteadyState
from calcreport.solvers.tunnel.unlike_circuits import UnlikeCircuits
from calcreport.solvers.unplaced_induction import warn_of_unplaced_circuits
from calcreport.standards import common as q
from calcreport.standards.derived import shared_tunnel as shared
from calcreport.standards.iec60287 import iec60287_2_3 as iec

_POINTS = 80
_MOST_CURVES = 3


def rate_unlike(sheet: Worksheet, tunnel: UnlikeCircuits) -> None:
    state = SteadyState(tunnel.site, tunnel, "steady", operating_currents(tunnel.site))
    CircuitAnswers(state).answer()
    place = "inlet" if state.medium.inlet_is_hottest else "outlet"
    state.sheet.result("air_temperature", iec.theta_at, f"Air temperature at the {place}")
    state.sheet.result("wall_temperature", iec.theta_t, f"Tunnel wall temperature at the {place}")
    if tunnel.keys.max_air_temperature and not state.rated:
        state.sheet.check(iec.AIR_WITHIN_LIMIT, "The air is within its limit", "air_temperature")
    if len(state.cables) > 1:
        sheet.warn(
            "Radiation between the circuits, their shielding of each other, and layering of the air "
            "are not modelled. That flatters a cool circuit close to a hot one.",
            kind="tunnel-shielding",
        )
    warn_of_unplaced_circuits(state.site, {each.circuit: each.sheet for each in state.cables})
    _state_method(sheet)
    compare_convection(sheet, tunnel, partial(_main_result, state))
    if sheet.recording:
        _illustrate(sheet, state)


def _main_result(state: SteadyState[UnlikeCircuits], variant: UnlikeCircuits) -> float:
    """The lowest rating, or else the scale factor, in a variant of the tunnel."""
    other = SteadyState(state.site, variant, "variant", state.given, scaled=not state.rated)
    other.settle()
    return min((other.duties[circuit][q.I] for circuit in other.rated), default=other.scale)


def _state_method(sheet: Worksheet) -> None:
    sheet.conclude(
        "This is an extension of IEC 60287-2-3, which covers only cables that are all alike."
    )
    sheet.trace.method.append(
        "The cables give their heat to the air by convection and to the wall by radiation, by the "
        "standard's formulas. Its star circuit needs all the cables alike, so the heat balance of "
        "unlike circuits is derived here. Each circuit has its own surface temperature, and all share "
        "the air and the wall. For like circuits this gives the standard's result."
    )
    sheet.assumption(NO_INDUCTION)


def _illustrate(sheet: Worksheet, state: SteadyState[UnlikeCircuits]) -> None:
    tunnel = state.medium
    lines = [[c.circuit.label, temperature_alone(c.sheet[q.theta])] for c in state.cables]
    sheet.illustrate(figures.cross_section(sheet, tunnel.keys, state.site.circuits, lines))
    if sheet[iec.V] and not tunnel.inlet_is_hottest:
        with sheet.exhibit("Temperatures along the tunnel"):
            sheet.show(_profile(state))


def _profile(state: SteadyState) -> Plot:
    sheet = state.sheet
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
