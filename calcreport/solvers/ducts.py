"""The thermal resistances of a duct, from the cables in it to its outside."""

from calcreport.engine.equation import Equation
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.medium import Cables
from calcreport.standards import common as q
from calcreport.standards.iec60287 import ducts as beyond
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287 import iec60287_2_1 as iec

_BELOW_THE_LIMIT = 20  # K, from the conductor to the medium in a duct, as a first estimate
_SHARED = {
    iec.COVERING_AND_DUCT: beyond.COVERING_AND_DUCT,
    iec.IN_DUCT: beyond.IN_DUCT,
    steady.DUCT_MEDIUM: beyond.MEDIUM,
}


def describe_duct(circuit: Circuit) -> None:
    """Work all that does not depend on the load."""
    sheet, layout, duct = circuit.sheet, circuit.layout, circuit.layout.duct
    if duct is None:
        return
    with circuit.about_duct(), sheet.section("The duct"):
        sheet.group("Duct")
        sheet.give(iec.D_d, duct.inner_diameter)
        _count_cables(circuit)
        if duct.fill:
            sheet.give(beyond.rho_fill, duct.fill.resistivity)
            sheet.evaluate(beyond.FILLED_GAP.using(_inside(circuit)))
            sheet.assumption("The fill of a duct stays in place and does not dry out.")
        else:
            for constant, given in ((iec.U, duct.U), (iec.V, duct.V), (iec.Y, duct.Y)):
                sheet.give_or_look_up(constant, given, iec.DUCT_CONSTANTS, duct.kind)
            _warn_of_extrapolation(sheet)
        if duct.material == "steel" and duct.thermal_resistivity is None:
            sheet.state(iec.T_4_wall, 0, "Negligible for a metal")
        else:
            row = duct.material or ""
            sheet.give_or_look_up(iec.rho_duct, duct.thermal_resistivity, iec.DUCT_MATERIALS, row)
            sheet.evaluate(iec.DUCT_WALL)
    if duct.material == "steel":
        advice = "Include them in cable.armour_loss_factor."
        sheet.warn("Losses in a steel duct are not calculated.", advice, kind="steel-duct-losses")
    if layout.count > 1 and duct.cables is None:
        sheet.conclude(f"Each of the {layout.count} cables has a duct of its own.")


def first_estimates(cables: Cables) -> dict[Reference, float]:
    in_a_fluid = (cable.sheet for cable in cables if _holds_a_fluid(cable.circuit))
    return {sheet.ref(iec.theta_m): sheet[q.theta_max] - _BELOW_THE_LIMIT for sheet in in_a_fluid}


def gap_near_the_rating(circuit: Circuit) -> float:
    """T_4′, with any air or water at the first estimate of its temperature."""
    trial = circuit.sheet.trial({iec.theta_m: circuit.sheet[q.theta_max] - _BELOW_THE_LIMIT})
    work_inside(trial, circuit)
    return trial[iec.T_4_gap]


def work_inside(sheet: Worksheet, circuit: Circuit) -> None:
    """From the estimate of the medium's temperature, as far as the duct's outside."""
    if _holds_a_fluid(circuit):
        sheet.evaluate(iec.DUCT_GAP.using(_inside(circuit)))
    _work(sheet, circuit, iec.COVERING_AND_DUCT)


def work_total(sheet: Worksheet, circuit: Circuit) -> None:
    """T_4, once the part outside the duct is known."""
    _work(sheet, circuit, iec.IN_DUCT)


def work_medium(sheet: Worksheet, circuit: Circuit) -> None:
    if _holds_a_fluid(circuit):
        _work(sheet, circuit, steady.DUCT_MEDIUM)


def _work(sheet: Worksheet, circuit: Circuit, equation: Equation) -> None:
    if circuit.layout.duct:
        sheet.evaluate(_SHARED[equation] if circuit.layout.in_duct > 1 else equation)


def _holds_a_fluid(circuit: Circuit) -> bool:
    return circuit.layout.duct is not None and circuit.layout.duct.fill is None


def _inside(circuit: Circuit) -> dict[Symbol, Symbol]:
    return {q.D_e: beyond.D_eq} if circuit.layout.in_duct > 1 else {}


def _count_cables(circuit: Circuit) -> None:
    sheet, layout, duct = circuit.sheet, circuit.layout, circuit.layout.duct
    assert duct
    if layout.count > 1 or duct.cables:
        sheet.give(beyond.m_d, duct.cables, "1")
    if layout.in_duct == 1:
        return
    row = f"{layout.in_duct} cables"
    if circuit.is_packed_trefoil and circuit.model.is_sheathed(sheet, "trefoil"):
        row = "sheathed trefoil"
        circuit.warn_of_covering_factor()
    sheet.look_up(beyond.IN_A_SOLID if duct.fill else beyond.IN_A_FLUID, row, beyond.k_d)
    sheet.evaluate(beyond.EQUIVALENT_DIAMETER)
    sheet.assumption(
        "Cables that share a duct touch, and are each given the duct's mean temperature."
    )


def _warn_of_extrapolation(sheet: Worksheet) -> None:
    low, high = (measured(each, q.D_e.unit) for each in iec.DUCT_DIAMETERS)
    if not iec.DUCT_DIAMETERS[0] <= sheet[q.D_e] <= iec.DUCT_DIAMETERS[1]:
        sheet.warn(
            f"The formula for {iec.T_4_gap:m} is meant for cables of {low} to {high}, and is "
            "extrapolated here.",
            kind="duct-formula-range",
        )
