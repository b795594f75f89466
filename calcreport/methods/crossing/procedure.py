"""The order of a crossing calculation."""

from dataclasses import replace

from calcreport.engine.errors import CalculationError
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured
from calcreport.installation.model import Installation
from calcreport.methods.crossing import figures
from calcreport.methods.crossing.detailed import derate_in_detail
from calcreport.methods.crossing.differences import Temperatures
from calcreport.methods.crossing.intervals import choose_intervals, confirm_intervals
from calcreport.methods.crossing.keys import CrossingCase
from calcreport.methods.crossing.profile import Profile
from calcreport.methods.crossing.rated import RatedCable, state_basis, thermal_constants
from calcreport.methods.crossing.rise import Rise
from calcreport.methods.crossing.sources import HeatLine, give_sources
from calcreport.solvers.continuous import (
    differs_from_continuous,
    match_dry_zone,
    state_continuous_rating,
)
from calcreport.solvers.install import install
from calcreport.solvers.transient.cyclic_factor import CyclicFactor
from calcreport.solvers.transient.response import find_diffusivity
from calcreport.standards import common as q
from calcreport.standards.derived import crossing_extensions as beyond
from calcreport.standards.iec60287 import iec60287_3_3 as iec
from calcreport.standards.iec60287.superposition import I_cont
from calcreport.standards.iec60853_3 import M


def calculate(sheet: Worksheet, installation: Installation, case: CrossingCase) -> None:
    installation = replace(installation, circuits=(installation.only_circuit,))
    is_detailed = case.options.model == "detailed" or bool(installation.ground.soil.dry_resistivity)
    state_basis(sheet, by_sums=not is_detailed)
    with sheet.supporting():
        setup = install(sheet, installation, two_zones=True)
    rated = RatedCable(setup, case.isolated_rating)
    with sheet.supporting(), sheet.section("Continuous rating"):
        state_continuous_rating(setup, installation)
        if setup.ground.dries_by_elements and setup.ground.zones.is_uniform:
            match_dry_zone(setup)
    with sheet.section("Heat of the sources"):
        lines = give_sources(sheet, installation.crossing_sources, rated.ground.dries)
        _cyclic_sources(sheet, [line for line in lines if line.cyclic])
    if case.load or any(line.cyclic for line in lines):
        find_diffusivity(sheet, installation.ground.soil)
        sheet.conclude("The treatment of a cyclic load at a crossing is derived here.")
    factor = CyclicFactor(rated, case.load) if case.load else None
    route = rated.route(lines, [])
    profile = Profile.of(sheet, route)
    solution: Temperatures | None = None

    def derate(on: Worksheet) -> float:
        nonlocal solution
        if factor:
            with on.section("Mean loss of the rated cable"):
                on.evaluate(beyond.MEAN_LOSS)
        if is_detailed:
            solution = derate_in_detail(on, rated, route, profile, cyclic=bool(factor))
            with on.section("Rating"):
                on.evaluate(beyond.CAPPED_PEAK if factor else beyond.CAPPED_RATING)
        else:
            _derate_by_standard(on, case, rated, Rise(route, profile, case.options))
        return on[q.I_rated]

    def derated(*, on_trial: bool) -> Worksheet:
        if factor:
            return factor.work(derate, on_trial=on_trial)
        derate(on := rated.rated(on_trial=on_trial))
        return on

    rated.rate_alone(lambda: derated(on_trial=True)[q.I_rated])
    end = derated(on_trial=False)
    end.result("rating", q.I_rated, "Permissible peak current" if factor else "")
    end.result("derating_factor", iec.DF)
    end.result("temperature_rise", iec.Delta_theta_0)
    end.result("hottest_position", iec.z_r)
    rated.continuous.result("isolated_rating", iec.I_iso)
    if factor:
        end.result("cyclic_factor", M)
    if solution is None:
        rated.check_independently(end, profile, cyclic=bool(factor))
        end.result(
            "finite_difference_factor", beyond.DF_fd, "Derating factor by the independent check"
        )
    rated.circuit.publish_power(end)
    rated.circuit.check_design_current(end)
    sheet.result("steady_rating", I_cont, is_tabulated=True)
    _compare_with_continuous(rated)
    rated.warn_of_drying()
    sheet.summarise("Sources", _in_brief(lines))
    if sheet.recording:
        sheet.illustrate(*figures.plan_and_section(sheet, route, rated.circuit))
        with end.exhibit("Along the route"):
            figures.show_profile(end, route, profile, solution)
        if factor:
            factor.draw(end)
    rated.show_state(end, "at the isolated rating")


def _compare_with_continuous(rated: RatedCable) -> None:
    """Explain an isolated rating that is not the one that `steady-state` gives."""
    sheet, ground = rated.continuous, rated.ground
    own, continuous = sheet.shown(q.I), sheet.shown(I_cont)
    if ground.dries_by_elements and not ground.zones.is_uniform:
        sheet.conclude(
            "The sources may dry the soil outside the backfill, so the whole ground is taken to dry, "
            f"which is on the safe side. The isolated rating is then {own}. Away from the crossing, "
            f"where the backfill stays stable, the continuous rating is {continuous}.",
            "At the crossing the backfill is taken to dry like the soil, which is on the safe side.",
            kind="crossing-dries-backfill",
        )
    elif rated.given_rating is None and differs_from_continuous(sheet, sheet[q.I]):
        sheet.conclude(
            f"The isolated rating, {own}, is worked with the loss factors and resistances at the "
            f"crossing. With those away from it, the continuous rating is {continuous}."
        )


def _in_brief(lines: list[HeatLine]) -> str:
    heat = measured(sum(line[iec.W_h] for line in lines), iec.W_h.unit)
    depths = sorted({line[iec.L_h] for line in lines})
    deep = " to ".join(dict.fromkeys(measured(depths[n], iec.L_h.unit) for n in (0, -1)))
    if len(lines) == 1:
        return f"{lines[0].name}, giving {heat}, {deep} deep"
    return f"{len(lines)}, giving {heat} in all, {deep} deep"


def _cyclic_sources(sheet: Worksheet, cyclic: list[HeatLine]) -> None:
    for line in cyclic:
        with sheet.quietly(line is not cyclic[0]):
            line.sheet.evaluate(beyond.MEAN_SHARE)
        sheet.assumption(
            "A source with a daily cycle is taken at its mean heat, but at its peak for the last twelve "
            "hours. This is derived here, and is not part of the standard."
        )
    if len(cyclic) > 1:
        rows = ((line.title, line.sheet.ref(beyond.m_h)) for line in cyclic)
        sheet.tabulate("Mean heat over the peak", ["Source", beyond.m_h], rows)


def _derate_by_standard(
    sheet: Worksheet, case: CrossingCase, rated: RatedCable, rise: Rise
) -> None:
    route = rise.route
    with sheet.section("Constants of the rated cable"):
        thermal_constants(sheet)
        if case.load:
            sheet.evaluate(beyond.MEAN_SLOPE)
        if route.crossing:
            choose_intervals(sheet, route, case.options)
    with sheet.section("Temperature rise at the hottest point"):
        rise.settle(sheet)
    if not sheet.holds(iec.LEAVES_CURRENT):
        raise CalculationError(
            "There is no permissible current: the sources raise the conductor by "
            f"{sheet.shown(iec.Delta_theta_0)}, of a permissible {sheet.shown(iec.Delta_theta_max)} "
            f"less {sheet.shown(iec.Delta_theta_d)} for the dielectric loss"
        )
    with sheet.section("Derating factor and rating"):
        rated.derating_factor(sheet, route)
        sheet.evaluate(beyond.PEAK if case.load else iec.RATING)
        if route.crossing:
            confirm_intervals(sheet, route, case.options)
