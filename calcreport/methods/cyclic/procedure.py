"""The order of the steps of `cyclic`, its results and its checks."""

from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.model import Installation
from calcreport.methods.cyclic.keys import CyclicCase
from calcreport.solvers.drawings import trench
from calcreport.solvers.ground.medium import give_soil
from calcreport.solvers.lone import LoneCircuit
from calcreport.solvers.transient.cyclic_factor import CyclicFactor
from calcreport.solvers.transient.response import find_diffusivity
from calcreport.standards import common as q
from calcreport.standards import iec60853_3 as iec
from calcreport.standards.iec60287 import iec60287_1_1 as steady


def calculate(sheet: Worksheet, installation: Installation, case: CyclicCase) -> None:
    give_soil(sheet, installation.ground.soil)
    buried = LoneCircuit(sheet, installation, installation.only_circuit)
    find_diffusivity(sheet, installation.ground.soil)
    factor = CyclicFactor(buried, case.load)

    def peak(on: Worksheet) -> float:
        return _peak(on, factor)

    with sheet.supporting(), sheet.section("Continuous rating"):
        buried.settle(lambda: factor.work(peak, on_trial=True)[q.I_rated])
    rated = factor.work(peak)
    applied = iec.M_1 if buried.ground.dries and rated.holds(iec.DRIES_AT_PEAK) else iec.M
    rated.result("rating", q.I_rated, "Permissible peak current")
    buried.continuous.result("steady_rating", q.I, "Continuous rating")
    rated.result("cyclic_factor", applied, "Cyclic rating factor that is applied")
    rated.result("uniform_soil_factor", iec.M)
    buried.circuit.publish_power(rated)
    buried.circuit.check_design_current(rated)
    buried.list_parameters(rated)
    if sheet.recording:
        _state_basis(rated, factor, applied)
        sheet.illustrate(trench(buried.site, buried.ground.zones))
        factor.draw(rated)
        buried.show_field()


def _peak(sheet: Worksheet, factor: CyclicFactor) -> float:
    if not factor.buried.ground.dries:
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


def _state_basis(sheet: Worksheet, factor: CyclicFactor, applied: Symbol) -> None:
    sheet.trace.standards.append(iec.standard)
    sheet.trace.method.append(
        "A load that varies through the day may peak above the continuous rating, because the "
        "cable and the soil warm slowly. The last six hours before the hottest instant are taken "
        "one by one, and all before them at the mean loss. That gives a factor on the continuous "
        "rating, which is corrected if the soil dries."
    )
    sheet.assumption("Every day has the same load cycle, and the dielectric loss is constant.")
    if applied is iec.M_1:
        which = f"The soil dries. {sheet.named(applied)} multiplies the continuous rating with a "
        which += f"dry zone, {sheet.shown(steady.I_dry)}."
    else:
        moist = sheet.shown(steady.I_moist if factor.buried.ground.dries else q.I)
        which = f"{sheet.named(applied)} multiplies the continuous rating in moist soil, {moist}."
    sheet.conclude(which)
    surface = sheet[q.theta_a] + _peak_surface_rise(sheet.trial(), factor)
    factor.buried.ground.state_that_soil_stays_moist(surface, "at the peak")
    if factor.buried.ground.dries:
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
