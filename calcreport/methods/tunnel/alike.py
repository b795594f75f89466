"""The order of a tunnel calculation for like cables, as in Annex A of IEC 60287-2-3."""

from calcreport.engine.errors import CalculationError
from calcreport.engine.prose import amount
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.methods.shared.listed_circuits import check_operating_current
from calcreport.methods.tunnel import figures
from calcreport.methods.tunnel.interpretations import compare_convection
from calcreport.methods.tunnel.places import Place, hottest_end, rate
from calcreport.solvers.tables import work_parameters
from calcreport.solvers.tunnel.convection import has_convection
from calcreport.solvers.tunnel.like_cables import LikeCables
from calcreport.solvers.unplaced_induction import warn_of_unplaced_circuits
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_2_3 as iec

_TEMPERATURES = (
    ("air_temperature", iec.theta_at, "Air temperature"),
    ("surface_temperature", iec.theta_s, "Cable surface temperature"),
    ("wall_temperature", iec.theta_t, "Tunnel wall temperature"),
    ("conductor_temperature", q.theta, "Conductor temperature"),
)


def rate_alike(sheet: Worksheet, tunnel: LikeCables) -> None:
    (circuit,) = tunnel.site.circuits
    rated, by_conductor = rate(tunnel, "rating")
    end = rated.sheet
    with end.section("Rating and heat balance"):
        end.bind(q.I_rated, q.I)
        end.say(
            f"As a check on the star circuit, the heat that leaves the cables at the {rated.name} "
            "is found again from the resistances of the delta. It equals the heat generated."
        )
        end.evaluate(
            iec.HEAT_GENERATED, iec.HEAT_SHED if has_convection(end) else iec.HEAT_RADIATED
        )
    end.result("rating", q.I_rated)
    for name, symbol, description in _TEMPERATURES:
        end.result(name, symbol, f"{description} at the {rated.name}")
    circuit.publish_power(end)
    circuit.check_design_current(end)
    outside = tunnel.external if rated is by_conductor and not rated.lengths else None
    work_parameters(end, "at the rating", outside, of_current=False)
    warn_of_unplaced_circuits(tunnel.site, {circuit: end})
    _state_method(sheet)
    _state_what_governs(tunnel, rated, by_conductor)
    if not end.holds(iec.LAMINAR_AT_CABLE):
        compare_convection(sheet, tunnel, lambda other: rate(other, "to the letter")[0].sheet[q.I])
    if sheet.recording:
        sheet.illustrate(figures.cross_section(sheet, tunnel.keys, [circuit]))
        figures.draw(sheet, end, rated.lengths)
    if circuit.installed.operating_current:
        _operate(tunnel, end[q.I_rated])


def _state_what_governs(tunnel: LikeCables, rated: Place, by_conductor: Place) -> None:
    sheet, (circuit,) = tunnel.sheet, tunnel.site.circuits
    if rated is by_conductor:
        limit = sheet.shown(q.theta_max)
        sheet.conclude(f"The conductor's limit of {limit} governs, at the {rated.name}.")
        return
    sheet.conclude(
        f"The air's limit of {sheet.shown(iec.theta_at_max)} governs. The conductor's limit alone "
        f"would allow {amount(by_conductor.sheet[q.I], 'A')}"
        + (", with the sheath losses of that current." if circuit.model.metal_temperatures else ".")
    )


def _operate(tunnel: LikeCables, rating: float) -> None:
    (circuit,) = tunnel.site.circuits
    with circuit.sheet.section("Operating current"):
        current = circuit.take_operating_current()
        circuit.model.take_metal()
    given = {circuit: circuit.sheet.ref(q.I_op)}
    try:
        place = hottest_end(tunnel, "operating", "Temperatures in operation", given)
    except CalculationError as error:
        raise CalculationError(
            f"The operating_current of {amount(current, 'A')} gives no steady temperature; the "
            f"rating is {amount(rating, 'A')}. {error}"
        ) from None
    for name, symbol, description in _TEMPERATURES:
        where = f"at the {place.name}, at the operating current"
        place.sheet.result(f"operating_{name}", symbol, f"{description} {where}")
    check_operating_current(circuit, place.sheet, rating)
    if tunnel.keys.max_air_temperature:
        described = "The air is within its limit at the operating current"
        place.sheet.check(iec.AIR_WITHIN_LIMIT, described, "operating_air_temperature")


def _state_method(sheet: Worksheet) -> None:
    sheet.trace.method.append(
        "The cables give their heat to the air by convection and to the wall by radiation. The air "
        "carries some along the tunnel, and the rest passes through the soil to the surface. The "
        "thermal resistances depend on the temperatures, so the rating is found by the iteration "
        "of 4.5."
    )
    sheet.assumption("All the cables are alike and equally loaded (Clause 1).")
    if sheet[iec.V]:
        sheet.interpretation(
            f"The list of symbols points to Formula (16) for {iec.L_0:m}. It is (17)."
        )
