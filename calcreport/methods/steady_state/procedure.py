"""The order of the steps of `steady-state`, its results and its checks."""

from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.model import InGround, Installation
from calcreport.methods.shared.listed_circuits import (
    CircuitAnswers,
    check_operating_current,
    operating_currents,
)
from calcreport.methods.steady_state.keys import SteadyCase
from calcreport.solvers.air.medium import FreeAir
from calcreport.solvers.drawings import in_air, trench
from calcreport.solvers.ground.medium import Ground
from calcreport.solvers.induction import warn_of_neglect
from calcreport.solvers.install import install
from calcreport.solvers.steady import SteadyState
from calcreport.solvers.tables import list_parameters
from calcreport.solvers.unplaced_induction import warn_of_unplaced_circuits
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_1_1 as iec
from calcreport.standards.iec60287 import iec60287_2_1 as thermal
from calcreport.standards.iec60287.superposition import A_dry, W_h


def calculate(sheet: Worksheet, installation: Installation, case: SteadyCase) -> None:
    setup = install(sheet, installation)
    if installation.is_listed:
        state = setup.state("steady", operating_currents(setup.site))
        CircuitAnswers(state).answer()
    else:
        state = setup.state("rating")
        with sheet.section("Continuous rating"):
            state.settle()
        _answer_for_one(state)
    warn_of_neglect(setup.site, state.governing)
    medium, circuits = state.medium, setup.site.circuits
    if not (setup.induction or setup.site.is_placed):
        warn_of_unplaced_circuits(setup.site, {c: state.hottest(c).sheet for c in circuits})
    if isinstance(medium, Ground):
        _describe_ground(medium, state)
    elif isinstance(medium, FreeAir) and sheet.recording and circuits[0].diameter:
        sheet.illustrate(in_air(setup.site, medium.air))
    _state_basis(sheet, installation, is_coupled=bool(setup.induction))


def _answer_for_one(state: SteadyState) -> None:
    (circuit,), sheet = state.site.circuits, state.site.sheet
    rated = state.duties[circuit]
    rated.bind(q.I_rated, q.I)
    state.confirm_rating()
    rated.result("rating", q.I_rated)
    _temperatures(state, "", "at the rating")
    circuit.publish_power(rated)
    circuit.check_design_current(rated)
    list_parameters(state.governing.sheet, "at the rating")
    if circuit.installed.operating_current:
        circuit.take_operating_current()
        loaded = state.another("operating", {circuit: sheet.ref(q.I_op)})
        with sheet.section("Operating current"):
            loaded.settle()
        _temperatures(loaded, "operating_", "at the operating current")
        check_operating_current(circuit, loaded.governing.sheet, rated[q.I])


def _temperatures(state: SteadyState, prefix: str, when: str) -> None:
    hottest, sheet = state.governing, state.site.sheet
    with hottest.sheet.section(f"Losses and temperatures {when}"):
        for cable in state.cables:
            with sheet.quietly(cable is not hottest):
                state.complete(cable)
    with sheet.exhibit(f"Temperatures {when}"):
        if len(state.cables) > 1:
            columns = (q.theta, iec.theta_sc, iec.theta_e, q.W_c, iec.W_s, iec.W_A, thermal.W)
            rows = (cable.sheet.row(cable.short_title, columns) for cable in state.cables)
            sheet.tabulate(f"Each cable {when}", ["Cable", *columns], rows)
        hottest.circuit.model.show_temperatures(hottest.sheet, f"The hottest cable {when}")
    for name, symbol, description in (
        ("conductor_temperature", q.theta, "Conductor temperature"),
        ("sheath_temperature", iec.theta_sc, hottest.sheet.identity.described(iec.theta_sc)),
        ("surface_temperature", iec.theta_e, "Cable surface temperature"),
        ("losses", thermal.W, "Total loss of the hottest cable"),
    ):
        hottest.sheet.result(prefix + name, symbol, f"{description} {when}")


def _describe_ground(ground: Ground, state: SteadyState) -> None:
    site, sheet = state.site, state.site.sheet
    for n in ground.sources.held:
        described = f"Heat of {ground.sources.titles[n]}"
        ground.sources.scopes[n].result(f"source_heat_{n + 1}", W_h, described)
    surface = max(ground.surface(cable.sheet.trial(), cable.circuit) for cable in state.cables)
    when = "at the rating" if state.rated else "at these currents"
    ground.state_that_soil_stays_moist(surface, when)
    ground.show_field(state.heats(), when)
    if ground.has_dry_zone:
        if ground.bank:
            sheet.trace.method.append(
                "Finite elements find the dry zone, and the backfill stays moist. That is the default "
                "for a backfill that is given at the top level of the case. For one that is given in "
                "the layout, the default is the standard's formula for two zones."
            )
        dries = bool(ground.sheet[A_dry])
        sheet.conclude(
            f"The native soil dries over {ground.sheet.shown(A_dry)}."
            if dries
            else "The soil stays moist."
        )
    if ground.dries:
        dries = surface > sheet[q.theta_a] + sheet[iec.Delta_theta_x]
        sheet.conclude("The soil dries out round the cables." if dries else "The soil stays moist.")
    if sheet.recording and all(circuit.diameter for circuit in site.circuits) and site.is_placed:
        temperatures = {k: cable.sheet[q.theta] for cable in state.cables for k in cable.stands_for}
        sheet.illustrate(trench(site, ground.zones, None if site.is_alike else temperatures))


def _state_basis(sheet: Worksheet, installation: Installation, *, is_coupled: bool) -> None:
    sheet.trace.standards += [iec.standard, thermal.standard]
    sheet.trace.method.append(
        "The rating is the constant current at which the hottest conductor reaches its limit. The "
        "losses of the conductor, the dielectric and the metal layers flow out through the thermal "
        "resistances of the cable and its surroundings. Whatever depends on a temperature is iterated."
    )
    if installation.has_neighbours and isinstance(installation.medium, InGround):
        sheet.trace.method.append(
            "Every cable has its own losses and temperatures, and the limit of every one is tested. "
            "The rise at its surface is the sum of what each cable and source causes there (4.2.3 of "
            "IEC 60287-2-1:2015). Cables that touch keep the standard's formula among themselves."
        )
    if is_coupled:
        sheet.trace.method.append(
            "The currents in bonded sheaths and in parallel cables come from the impedance matrix of "
            "all the circuits. That is used where circuits are listed, have a stated order of the "
            "phases or cables in parallel, or lie beside a source. Otherwise, like circuits take the "
            "standard's formulas for one circuit alone."
        )
    sheet.assumption(
        "The load is constant and balanced, and there is no source of heat but those listed.",
        "The 2023 editions renumber the clauses. They also change the capacitance and the touching "
        "trefoil slightly, and the radius of a backfill.",
    )
