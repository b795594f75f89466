"""The order of a tunnel calculation: inputs, constants, the rating, then what follows from it."""

from dataclasses import dataclass, replace

from calcreport.engine.errors import CalculationError, refuse
from calcreport.engine.prose import amount
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured
from calcreport.installation.design_basis import summarise_soil
from calcreport.installation.model import Installation
from calcreport.installation.tunnel_keys import Tunnel
from calcreport.methods.shared.buried import circuits_on
from calcreport.methods.shared.listed_circuits import check_operating_current
from calcreport.methods.tunnel import arrangement, figures
from calcreport.methods.tunnel.balance import Balance, Limit
from calcreport.methods.tunnel.convection import AS_ANNEX_A, Convection, has_convection
from calcreport.methods.tunnel.keys import TunnelCase
from calcreport.methods.tunnel.lengths import settle_by_lengths
from calcreport.methods.tunnel.losses import settle_losses
from calcreport.methods.tunnel.unlike import rate_unlike
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.tables import work_parameters
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_2_3 as iec

_TEMPERATURES = (
    ("air_temperature", iec.theta_at, "Air temperature"),
    ("surface_temperature", iec.theta_s, "Cable surface temperature"),
    ("wall_temperature", iec.theta_t, "Tunnel wall temperature"),
    ("conductor_temperature", q.theta, "Conductor temperature"),
)


@dataclass
class State:
    """The tunnel at one current: the sheet of its hottest place, and its lengths if it has any."""

    sheet: Worksheet
    place: str
    lengths: list[Worksheet]
    limit: Limit


def calculate(sheet: Worksheet, installation: Installation, case: TunnelCase) -> None:
    circuits = circuits_on(sheet, installation)
    for circuit in circuits:
        circuit.describe(buried=False)
        _give_surface(circuit)
    _give_inputs(sheet, case)
    with sheet.section("Heat flow into the soil"):
        _soil(sheet, case)
    arrangement.refuse_misfit(sheet, circuits, case.tunnel)
    for circuit in circuits:
        with circuit.about_cable(), circuit.sheet.section("Factors of the formation"):
            arrangement.find_factors(circuit)
    options = case.options
    convection = Convection(
        options.convection == "higher-resistance", bool(options.air_properties_at)
    )
    if installation.is_listed:
        rate_unlike(sheet, case, circuits, convection)
    else:
        _rate_alike(sheet, case, circuits[0], convection)
    if sheet.recording:
        _state_basis(sheet, case)


def _rate_alike(
    sheet: Worksheet, case: TunnelCase, circuit: Circuit, convection: Convection
) -> None:
    by_lengths, minds_air = bool(case.options.segments), bool(case.tunnel.max_air_temperature)
    balance = Balance(circuit.layout, convection, Limit.CONDUCTOR, by_lengths, minds_air)
    rated = _rate_with_losses(sheet.scope("rating"), circuit, balance)
    end = rated.sheet
    with end.section("Rating and heat balance"):
        end.bind(q.I_rated, q.I)
        end.say(
            f"As a check on the star circuit, the heat that leaves the cables at the {rated.place} "
            "is found again from the resistances of the delta. It equals the heat generated."
        )
        end.evaluate(
            iec.HEAT_GENERATED, iec.HEAT_SHED if has_convection(end) else iec.HEAT_RADIATED
        )
    end.result("rating", q.I_rated)
    for name, symbol, description in _TEMPERATURES:
        end.result(name, symbol, f"{description} at the {rated.place}")
    circuit.publish_power(end)
    circuit.check_design_current(end)
    outside = iec.T_4t if rated.limit is Limit.CONDUCTOR and not rated.lengths else None
    work_parameters(end, "at the rating", outside, of_current=False)
    if sheet.recording:
        _state_method(sheet)
        _state_what_governs(sheet, rated, circuit, balance)
        _compare_readings(end, circuit, balance)
        sheet.illustrate(figures.cross_section(sheet, case.tunnel, [circuit]))
        figures.draw(sheet, end, rated.lengths)
    if circuit.installed.operating_current:
        _operate(circuit, balance, end[q.I_rated])


def _give_surface(circuit: Circuit) -> None:
    sheet, layout = circuit.sheet, circuit.layout
    with circuit.about_cable():
        sheet.group("Cable")
        sheet.give(iec.K_t, circuit.installed.cable.emissivity, "0.9", "Default: as in Annex A")
    circuit.open_layout()
    sheet.give_any(
        (iec.K_r, layout.radiation_shape_factor),
        (iec.K_cv, layout.convection_factor),
        (q.h, layout.still_air_coefficient),
    )


def _give_inputs(sheet: Worksheet, case: TunnelCase) -> None:
    tunnel, options = case.tunnel, case.options
    if sheet.recording:
        sheet.summarise("Tunnel", _in_brief(tunnel))
    sheet.group("Tunnel")
    sheet.give_any(
        (iec.D_t, tunnel.diameter),
        (iec.w_t, tunnel.width),
        (iec.h_t, tunnel.height),
        (iec.L_t, tunnel.depth),
        (iec.L, tunnel.length),
        (iec.V, tunnel.air_velocity),
        (iec.theta_at_0, tunnel.inlet_temperature),
        (iec.theta_at_max, tunnel.max_air_temperature),
        (iec.theta_air, options.air_properties_at),
        (iec.m, options.segments),
    )
    sheet.give(iec.sigma_b, None, iec.STEFAN_BOLTZMANN, "Physical constant")
    summarise_soil(sheet, case.soil)
    sheet.group("Soil")
    sheet.give(iec.rho_soil, case.soil.resistivity)
    sheet.give(q.theta_a, case.soil.temperature)


def _in_brief(tunnel: Tunnel) -> str:
    sizes = filter(None, (tunnel.diameter, tunnel.width, tunnel.height))
    section = " by ".join(amount(each.value, "m") for each in sizes)
    speed, inlet = tunnel.air_velocity.value, measured(tunnel.inlet_temperature.value, q.theta.unit)
    air = f"Air enters at {inlet} and {amount(speed, 'm/s')}" if speed else "The air is still"
    return (
        f"{section} across, {amount(tunnel.length.value, 'm')} long and "
        f"{amount(tunnel.depth.value, 'm')} deep. {air}"
    )


def _soil(sheet: Worksheet, case: TunnelCase) -> None:
    if case.tunnel.diameter:
        sheet.evaluate(iec.CIRCLE_AREA, iec.DEPTH_RATIO, iec.SOIL_CIRCULAR)
        return
    sheet.evaluate(iec.RECTANGLE_AREA, iec.HYDRAULIC_DIAMETER)
    if sheet.evaluate(iec.SOIL_RECTANGULAR) <= 0:
        raise refuse(
            ("tunnel", "depth"), "Formula (11) does not hold for so wide and shallow a tunnel"
        )
    sheet.interpretation(
        f"Formula (7) is given for a circular tunnel. The hydraulic diameter stands for {iec.D_t:m}."
    )


def _rate_with_losses(sheet: Worksheet, circuit: Circuit, balance: Balance) -> State:
    settle_losses(sheet, circuit, "Sheath losses at the rating", lambda s: _rate(s, balance).sheet)
    return _rate(sheet, balance)


def _rate(sheet: Worksheet, balance: Balance) -> State:
    """The lowest of the ratings that the outlet, the inlet and the air's limit allow."""
    title, is_brief = "Permissible current", False
    if balance.minds_air and sheet.recording:  # only the limit that governs is worked in full
        is_brief = not _hottest_end(sheet.trial(), balance, title).sheet.holds(iec.AIR_WITHIN_LIMIT)
    with sheet.quietly(is_brief):
        state = _hottest_end(sheet, balance, title)
    end = state.sheet
    if balance.minds_air:
        with end.section("Limit on the air"):
            if is_brief:
                reason = "With the conductor at its limit, by Formula (14) and the steps below"
                end.state(iec.theta_at, end[iec.theta_at], reason)
            within = end.decide(
                iec.AIR_WITHIN_LIMIT,
                "The conductor's limit governs.",
                "The air's limit governs, and the current must be lower.",
            )
        if not within:
            return _outlet(sheet, replace(balance, limit=Limit.AIR), "Current at the air's limit")
    return state


def _state_what_governs(sheet: Worksheet, rated: State, circuit: Circuit, balance: Balance) -> None:
    if rated.limit is Limit.CONDUCTOR:
        limit = sheet.shown(q.theta_max)
        sheet.conclude(f"The conductor's limit of {limit} governs, at the {rated.place}.")
        return
    current = _rate_with_losses(sheet.trial(), circuit, replace(balance, minds_air=False)).sheet[
        q.I
    ]
    sheet.conclude(
        f"The air's limit of {sheet.shown(iec.theta_at_max)} governs. The conductor's limit alone "
        f"would allow {amount(current, 'A')}"
        + (", with the sheath losses of that current." if circuit.model.metal_temperatures else ".")
    )


def _outlet(sheet: Worksheet, balance: Balance, title: str) -> State:
    outlet = sheet.scope(title)
    with outlet.section(title):
        if balance.by_lengths and sheet[iec.V]:
            lengths = settle_by_lengths(outlet, balance, "Temperatures of the hottest length")
            return State(outlet, "end of the hottest length", lengths, balance.limit)
        balance.settle(outlet, "Temperatures at the outlet")
    return State(outlet, "outlet", [], balance.limit)


def _hottest_end(sheet: Worksheet, balance: Balance, title: str) -> State:
    state = _outlet(sheet, balance, title)
    outlet = state.sheet
    if not sheet[iec.V] or not outlet.holds(iec.INLET_IS_HOTTEST):
        return state
    sheet.interpretation(
        "The standard rates the outlet. Here the inlet air is so warm that it cools along the "
        "tunnel, so the inlet is worked as well, and the less favourable end is taken."
    )
    inlet = sheet.scope("inlet")
    with inlet.section(f"{title}: the inlet"):
        outlet.decide(iec.INLET_IS_HOTTEST, "The air cools along the tunnel.", "")
        inlet.state(iec.L, 0, "The inlet is the outlet of a tunnel of no length")
        balance.settle(inlet, "Temperatures at the inlet")
        worse = (inlet[q.I], -inlet[q.theta]) <= (outlet[q.I], -outlet[q.theta])
        inlet.say(f"The {'inlet' if worse else 'outlet'} is the less favourable end.")
    return State(inlet, "inlet", state.lengths, balance.limit) if worse else state


def _operate(circuit: Circuit, balance: Balance, rating: float) -> None:
    current = circuit.take_operating_current()
    loaded, fixed = circuit.sheet.scope("operating"), replace(balance, limit=Limit.CURRENT)
    loaded.bind(q.I, q.I_op)

    def hottest_end(on: Worksheet) -> State:
        return _hottest_end(on, fixed, "Temperatures in operation")

    try:
        with loaded.section("Operating current"):
            circuit.model.take_metal()
            warm = circuit.model.knows_metal
            settle_losses(loaded, circuit, "Losses", lambda s: hottest_end(s).sheet, warm=warm)
        state = hottest_end(loaded)
    except CalculationError as error:
        raise CalculationError(
            f"The operating_current of {amount(current, 'A')} gives no steady temperature; the "
            f"rating is {amount(rating, 'A')}. {error}"
        ) from None
    for name, symbol, description in _TEMPERATURES:
        where = f"at the {state.place}, at the operating current"
        state.sheet.result(f"operating_{name}", symbol, f"{description} {where}")
    check_operating_current(circuit, state.sheet, rating)
    if balance.minds_air:
        described = "The air is within its limit at the operating current"
        state.sheet.check(iec.AIR_WITHIN_LIMIT, described, "operating_air_temperature")


def _compare_readings(end: Worksheet, circuit: Circuit, balance: Balance) -> None:
    """State what 4.2.4, read to the letter, would give."""
    sheet = circuit.sheet
    if end.holds(iec.LAMINAR_AT_CABLE):
        return
    if balance.convection.takes_higher_resistance:
        sheet.interpretation(
            "Clause 4.2.4 is read to the letter: of Formulae (5) and (6), the higher "
            "thermal resistance is taken. Annex A takes the lower."
        )
        return
    try:
        to_the_letter = replace(
            balance, convection=replace(balance.convection, takes_higher_resistance=True)
        )
        literal = _rate_with_losses(sheet.trial(), circuit, to_the_letter).sheet[q.I]
    except CalculationError:
        outcome = "That reading has no solution here."
    else:
        outcome = f"That reading gives {amount(literal, 'A')}."
        if literal < end[q.I] * (1 - 1e-6):
            sheet.conclude(
                f"Clause 4.2.4 is read as Annex A reads it. Read to the letter, it gives "
                f"{amount(literal, 'A')}: see the basis.",
                AS_ANNEX_A,
                kind="convection-as-annex-a",
            )
    sheet.interpretation(
        "Clause 4.2.4 asks for the higher of the values from Formulae (5) and (6). This is read as "
        "the higher heat transfer, which is the lower resistance: Annex A does so, and moving air "
        f"cannot cool worse than still air. To the letter it means the higher resistance. {outcome}"
    )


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


def _state_basis(sheet: Worksheet, case: TunnelCase) -> None:
    sheet.trace.standards.append(iec.standard)
    sheet.assumption(
        "The load and the inlet air are steady, and the tunnel's cross-section does not change "
        "(Clause 1).",
        "No heat flows along the cables or through the soil along the tunnel (Clause 1).",
        "Each elementary length has its own thermal resistances (4.1)."
        if case.options.segments
        else "The thermal resistances at the outlet, and the losses at the maximum conductor "
        "temperature, apply along the whole tunnel (4.1).",
        "The soil is uniform and does not dry out. Formulae (10) and (11) are conservative for a "
        "deep tunnel, whose soil warms slowly (4.2.7).",
    )
    if not sheet[iec.V]:
        sheet.interpretation(
            f"In still air {iec.L_0:m} is zero, so the exponentials of Formulae (15), (16) and "
            "(18) take their limit, zero. The length and the inlet air then play no part."
        )
    elif sheet[iec.theta_at_0] < sheet[q.theta_a]:
        sheet.assumption(
            "The inlet air is colder than the ground, so the ground may heat the air. A higher "
            "soil resistivity can then raise the rating, and is not always on the safe side."
        )
