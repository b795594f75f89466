"""The order of the steps of `cyclic`, its results and its checks."""

from dataclasses import replace

from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.model import Installation
from calcreport.methods.cyclic.keys import CyclicCase
from calcreport.solvers.continuous import (
    differs_from_continuous,
    match_dry_zone,
    state_continuous_rating,
)
from calcreport.solvers.drawings import trench
from calcreport.solvers.governing import GoverningCable
from calcreport.solvers.ground.medium import Ground
from calcreport.solvers.install import install
from calcreport.solvers.transient.cyclic_factor import CyclicFactor
from calcreport.solvers.transient.response import find_diffusivity
from calcreport.standards import common as q
from calcreport.standards import iec60853_3 as iec
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287.superposition import I_cont, v_eq


def calculate(sheet: Worksheet, installation: Installation, case: CyclicCase) -> None:
    installation = replace(installation, circuits=(installation.only_circuit,))
    with sheet.supporting():
        setup = install(sheet, installation, two_zones=True)
    governing, ground = GoverningCable(setup), setup.ground
    find_diffusivity(sheet, installation.ground.soil)
    factor = CyclicFactor(governing, case.load)

    def peak(on: Worksheet) -> float:
        return _peak(on, factor)

    with sheet.supporting(), sheet.section("Continuous rating"):
        if ground.dries_by_elements:
            state_continuous_rating(setup, installation)
            match_dry_zone(setup)
        governing.settle(lambda: factor.work(peak, on_trial=True)[q.I_rated])
        if not ground.dries_by_elements:
            state_continuous_rating(setup, installation)
    rated = factor.work(peak)
    applied = iec.M_1 if ground.dries and rated.holds(iec.DRIES_AT_PEAK) else iec.M
    rated.result("rating", q.I_rated, "Permissible peak current")
    sheet.result("steady_rating", I_cont)
    rated.result("cyclic_factor", applied, "Cyclic rating factor that is applied")
    rated.result("uniform_soil_factor", iec.M)
    governing.circuit.publish_power(rated)
    governing.circuit.check_design_current(rated)
    _say_what_is_multiplied(rated, ground, applied)
    surface = sheet[q.theta_a] + _peak_surface_rise(rated.trial(), factor)
    ground.state_that_soil_stays_moist(surface, "at the peak")
    if sheet.recording:
        _state_basis(rated, factor)
        sheet.illustrate(trench(setup.site, ground.zones))
        factor.draw(rated)
    governing.show_state(rated, "at the continuous rating")


def _peak(sheet: Worksheet, factor: CyclicFactor) -> float:
    if not factor.governing.ground.dries:
        with sheet.section("Peak current"):
            return sheet.evaluate(iec.PEAK_IN_MOIST_SOIL.using({steady.I_moist: q.I}))
    with sheet.section("Drying of the soil, and the peak current"):
        _peak_surface_rise(sheet, factor)
        dries = sheet.decide(
            iec.DRIES_AT_PEAK,
            "The soil dries at the peak, so the factor is corrected.",
            "The soil stays moist under this cycle.",
        )
        return sheet.evaluate(
            *((iec.CORRECTED_FACTOR, iec.PEAK_WITH_DRYING) if dries else (iec.PEAK_IN_MOIST_SOIL,))
        )


def _peak_surface_rise(sheet: Worksheet, factor: CyclicFactor) -> float:
    if factor.cable:
        sheet.evaluate(iec.RECENT_IN_CABLE, iec.PEAK_RATIO)
    else:
        sheet.evaluate(iec.SIMPLE_PEAK_RATIO)
    joule_rise = iec.ARMOURED_JOULE_RISE if sheet[q.T_2] else iec.JOULE_RISE
    sheet.evaluate(iec.PERMISSIBLE_RISE, iec.CABLE_DIELECTRIC_LOSS)
    split = factor.circuit.split
    return sheet.evaluate(joule_rise.using(split), iec.PEAK_SURFACE_RISE.using(split))


def _say_what_is_multiplied(sheet: Worksheet, ground: Ground, applied: Symbol) -> None:
    if applied is iec.M_1:
        start, soil, base = "The soil dries. ", "with a dry zone", steady.I_dry
        if ground.dries_by_elements:
            start = f"Drying is taken from finite elements, as an equivalent ratio {sheet.named(v_eq)}. "
    else:
        start, soil, base = "", "in moist soil", steady.I_moist if ground.dries else q.I
    text = f"{start}{sheet.named(applied)} multiplies the continuous rating {soil}"
    if differs_from_continuous(sheet, sheet[base]) and sheet[base] == sheet[q.I]:
        text += ", worked with the loss factors and resistances of the peak"
    sheet.conclude(f"{text}, {sheet.shown(base)}.")


def _state_basis(sheet: Worksheet, factor: CyclicFactor) -> None:
    sheet.trace.standards.append(iec.standard)
    sheet.trace.method.append(
        "A load that varies through the day may peak above the continuous rating, because the "
        "cable and the soil warm slowly. The last six hours before the hottest instant are taken "
        "one by one, and all before them at the mean loss. That gives a factor on the continuous "
        "rating, which is corrected if the soil dries."
    )
    sheet.assumption("Every day has the same load cycle, and the dielectric loss is constant.")
    if factor.governing.ground.dries:
        sheet.interpretation(
            f"Where the soil dries at the peak, {iec.M_1:m} multiplies the rating with a dry zone. "
            f"Where it does not, {iec.M:m} multiplies the rating in moist soil, even if a constant "
            "load would dry it. The two meet at the threshold."
        )
        sheet.interpretation(
            f"The standard's dielectric loss is that of the whole cable, {iec.W_dc:m} here, and its "
            f"critical temperature is a rise above the ambient, {steady.Delta_theta_x:m} here."
        )
    if factor.circuit.layout.T4 is None and factor.circuit.layout.count == 1:
        sheet.interpretation(
            "The external thermal resistance is that of IEC 60287-2-1. Annex A takes its "
            "approximation for a deep cable, which is very slightly higher."
        )
