"""The one solver of the steady state, for any list of circuits in any medium.

A pass holds the resistances and loss factors of the last temperatures, finds the currents that are
not given, and works the temperatures again from the declared equations.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Generic

import numpy as np

from calcreport.engine.arrays import Array
from calcreport.engine.errors import CalculationError, ConvergenceError
from calcreport.engine.prose import listed
from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.solvers import currents, tables
from calcreport.solvers.cable_state import CableState
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.induction import Induction
from calcreport.solvers.medium import AnyMedium
from calcreport.solvers.site import Site
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_1_1 as iec

TOLERANCE = 1e-6  # K, W/m and A
I_FINAL = q.I.variant("I_final", "I_final", "Current at which the losses are settled")
_FIRST_CURRENT = 500.0
_LEAST_CURRENT = 1e-3  # A; a loss factor has no value at none
_RUNNING_AWAY = 1000.0  # °C


class SteadyState(Generic[AnyMedium]):
    """One state of a site, in scopes of its `name`.

    A circuit with a current in `given` carries it. All others are rated together: each is at its
    own limit, unless a given circuit or the medium reaches its limit first. With `scaled`, the
    given currents are all multiplied by the most that the limits allow.
    """

    def __init__(
        self,
        site: Site,
        medium: AnyMedium,
        name: str,
        given: Mapping[Circuit, Reference] | None = None,
        *,
        induction: Sequence[Induction] = (),
        scaled: bool = False,
    ) -> None:
        self.site, self.induction = site, induction
        self.given, self.is_scaled = given or {}, scaled
        self.sheet = site.sheet.scope(("state", name))
        self.medium = medium.for_state(self.sheet)
        self.duties = {circuit: circuit.sheet.scope(name) for circuit in site.circuits}
        self.rated = [circuit for circuit in site.circuits if circuit not in self.given]
        self.cables = [
            c for each in site.circuits for c in site.cable_states(each, self.duties[each])
        ]
        stands_for_all = len(self.cables) == 1 and site.has_equal_losses
        self._by_equation = bool(self.rated) and stands_for_all and medium.has_rating_equation
        self.is_at_limit = self._by_equation and not medium.works_forwards
        self.governing = self.cables[0]
        self.medium_governs = False
        self.scale = 1.0
        self._has_unknowns = False
        self._final_current: Callable[[], float] | None = None

    def another(
        self, name: str, given: Mapping[Circuit, Reference] | None = None, *, scaled: bool = False
    ) -> "SteadyState[AnyMedium]":
        """Another state of the same site, which is still to be settled. This one stays as it is."""
        return SteadyState(
            self.site, self.medium, name, given, induction=self.induction, scaled=scaled
        )

    def settle(self, final_current: Callable[[], float] | None = None) -> None:
        """A method that goes on to scale the rating passes `final_current`, which works its result
        on a trial. The losses then settle at that current."""
        self._final_current = final_current
        for circuit, current in self.given.items():
            self.duties[circuit].bind(q.I_op if self.is_scaled else q.I, current)
        if self.medium.lets_resistance_follow and not self._by_equation:
            for circuit in self.site.circuits:
                circuit.model.take_metal()
        if len(self.cables) > 1 and self.sheet.recording:
            with self.sheet.tentatively():  # to learn which cables are worth showing
                self._iterate()
            tables.choose_shown(self.cables, self.governing)
        self._iterate()
        self._refuse_no_current()
        for group in self.induction if self.rated or len(self.site.circuits) > 1 else ():
            group.warn_of_stronger_field(self.cables, self.duties)

    def hottest(self, circuit: Circuit) -> CableState:
        own = (cable for cable in self.cables if cable.circuit is circuit)
        return max(own, key=lambda cable: round(cable.excess, 7))

    def cable_at(self, place: int) -> CableState:
        return next(cable for cable in self.cables if place in cable.stands_for)

    def heats(self) -> Array:
        """The loss of the cable at each place, at the currents that were found."""
        of = {cable: cable.at_current(self.duties[cable.circuit][q.I])[0] for cable in self.cables}
        return np.array([of[self.cable_at(k)] for k in range(len(self.site.cables))])

    def as_rated(self, cable: CableState, sheet: Worksheet) -> Worksheet:
        """In a scope under a cable's, let I be the constant current that takes it to its own limit."""
        if not self.is_at_limit:
            sheet.bind(q.R, iec.R_limit)
            self.medium.rating(sheet, cable.circuit)
        return sheet

    def confirm_rating(self) -> None:
        """Where a current was solved for, show that the standard's rating equation gives it."""
        if self.is_at_limit or not self.sheet.recording:
            return
        sheet = self.governing.sheet.scope("rated")
        with sheet.section("The standard's rating equation"):
            sheet.say(
                "With the values of the last pass, it gives the current of the cable that governs."
            )
            self.as_rated(self.governing, sheet)

    def complete(self, cable: CableState) -> None:
        """Work a cable's losses and inner temperatures, where the passes had no need to."""
        if not self._has_unknowns:
            if self.is_at_limit:
                cable.losses()
            cable.outer_temperatures()
        if cable.sheet[q.n] > 1:
            cable.evaluate(iec.ALL_CONDUCTORS)
        cable.evaluate(iec.SHEATH_LOSS)
        with cable.sheet.quietly(not (cable.sheet[q.lambda_2] or cable.stand_ins)):
            cable.evaluate(iec.ARMOUR_LOSS)

    def _iterate(self) -> None:
        try:
            with suppress(ConvergenceError):
                return self._passes(1.0, 100)
            return self._passes(0.5, 1000)  # where the passes overshoot, or creep
        except CalculationError:
            hot = (c for c in self.cables if c.sheet.values.get(q.theta, 0) > _RUNNING_AWAY)
            if names := [c.installed.title for c in dict.fromkeys(cable.circuit for cable in hot)]:
                raise self._runaway(names) from None
            raise

    def _passes(self, relaxation: float, limit: int) -> None:
        unknowns = self._estimates()
        self._has_unknowns = bool(unknowns)
        for (holder, symbol), value in unknowns.items():
            holder.assume(symbol, value)
        if not unknowns:
            self._one_pass()
            return
        duties = [self.duties[circuit] for circuit in self.rated]
        shared = [each for each in unknowns if each.holder is self.sheet]
        self.sheet.iterate(
            "Losses and temperatures",
            self._one_pass,
            dict.fromkeys(unknowns, TOLERANCE),
            relaxation=relaxation,
            limit=limit,
            listed=tables.listed_in_passes(self.cables, duties, shared),
        )

    def _estimates(self) -> dict[Reference, float]:
        found: dict[Reference, float] = {}
        for cable in self.cables:
            sheet, limit = cable.sheet, cable.sheet[q.theta_max]
            if self.is_at_limit:
                sheet.bind(q.theta, q.theta_max)
            elif self._follows(cable):
                found[sheet.ref(q.theta)] = limit
            found |= {
                sheet.ref(each): limit - 10 for each in cable.circuit.model.metal_temperatures
            }
        for circuit in self.site.circuits if self.induction else ():
            if circuit in self.rated:
                found[self.duties[circuit].ref(q.I)] = _FIRST_CURRENT
            elif self.is_scaled:
                self.duties[circuit].bind(q.I, q.I_op)
        return found | self.medium.estimates(self.cables)

    def _follows(self, cable: CableState) -> bool:
        """Whether its resistance is that at its own temperature, and not at its limit."""
        follows = self.medium.lets_resistance_follow and cable.circuit.model.knows_metal
        return follows and not self._by_equation

    def _one_pass(self) -> None:
        medium, cables = self.medium, self.cables
        medium.open_pass(cables)
        self._loss_factors()
        self._currents()
        if not self.is_at_limit or (self._has_unknowns and not self._final_current):
            self._losses()
        if not self.is_at_limit:
            medium.take_losses(cables)
            for cable in cables:
                with cable.working("Temperatures", cable.shows_temperatures):
                    medium.outermost(cable, cables)
                    cable.conductor_temperature()
                    self._outwards(cable, wanted=not self._final_current)
            self.governing = max(cables, key=lambda cable: round(cable.excess, 7))
            if self._has_unknowns and self.governing.sheet[q.theta] > 10 * _RUNNING_AWAY:
                raise CalculationError("There is no steady temperature")
        if self._final_current and self._has_unknowns:
            self._at_final_current(self._final_current)
        elif self.is_at_limit:
            self._outwards(cables[0], wanted=True)
        if len(cables) > 1:
            tables.temperatures(self.sheet, cables, medium.columns(cables), self._has_unknowns)
        medium.end_pass()

    def _loss_factors(self) -> None:
        def warm(cable: CableState) -> None:
            if self._follows(cable):
                cable.circuit.model.resistance(cable.sheet)
                cable.sheet.bind(q.R, q.R_theta)
            cable.circuit.model.warm_metals(cable.sheet)

        for cable in self.cables if self.induction else ():
            with cable.working("Resistances", cable.shows_losses):
                warm(cable)
        for group in self.induction:
            group.work(self.sheet, self.cables, self.duties)
        for cable in self.cables:
            with cable.working(self.medium.pass_title, cable.shows_losses):
                if not self.induction:
                    warm(cable)
                cable.share_current(self.duties[cable.circuit])
                if not cable.stand_ins:
                    cable.circuit.model.loss_factors(cable.sheet, cable.position)
                self.medium.resistances(cable, self.cables)

    def _currents(self) -> None:
        if self._by_equation:
            try:
                self.medium.rating(self.cables[0].sheet, self.cables[0].circuit)
            except CalculationError as error:
                raise CalculationError(
                    "There is no permissible current: the surroundings and the dielectric loss "
                    f"alone bring the conductor to its limit. {error}"
                ) from None
            return
        excess, circuits = self._excess(), self.site.circuits
        given = np.array([self.given[c].value ** 2 if c in self.given else 0.0 for c in circuits])
        if self.is_scaled:
            self.scale = math.sqrt(currents.greatest_multiple(excess, 0 * given, given))
            squares = given * max(self.scale, 1e-6) ** 2
            for circuit in circuits:
                self.duties[circuit].assume(q.k_scale, max(self.scale, 1e-6))
                self.duties[circuit].evaluate(q.SCALED)
        elif self.rated:
            squares = self._rate(excess, given)
        else:
            return
        self.medium_governs = int(np.argmax(np.round(excess(squares), 7))) >= len(self.cables)

    def _rate(self, excess: currents.Excess, given: Array) -> Array:
        circuits = self.site.circuits
        limits: dict[int, Sequence[int]] = {
            n: [k for k, cable in enumerate(self.cables) if cable.circuit is circuit]
            for n, circuit in enumerate(circuits)
            if circuit in self.rated
        }
        start = np.full(len(circuits), _FIRST_CURRENT**2)
        rated = currents.at_own_limits(excess, given, limits, start) - given
        reason = "Solved so that its hottest conductor is at its limit"
        if rated.any() and excess(given + rated).max() > TOLERANCE:
            rated *= currents.greatest_multiple(excess, given, rated)
            reason = "Solved so that no limit is exceeded"
        with self.sheet.section("Currents"), self.sheet.quietly(len(limits) > 3):
            for n in limits:
                current = max(math.sqrt(rated[n]), _LEAST_CURRENT)
                self.duties[circuits[n]].state(q.I, current, reason)
        return np.asarray(given + rated)

    def _excess(self) -> currents.Excess:
        """Each loss and each inner rise is found at two currents, being linear in the square."""
        response = self.medium.response(self.cables)
        if not (self.rated or self.is_scaled):
            return response  # which nothing will call
        idle, loaded = (np.array([c.at_current(i) for c in self.cables]).T for i in (0.0, 1e3))
        slopes = (loaded - idle) / 1e6
        owners = [self.site.circuits.index(cable.circuit) for cable in self.cables]

        def excess(squares: Array) -> Array:
            losses, inner = idle + slopes * squares[owners]
            found = response(losses)
            found[: len(inner)] += inner
            return found

        return excess

    def _losses(self) -> None:
        for cable in self.cables:
            with cable.working("Losses", cable.shows_temperatures):
                cable.share_current(self.duties[cable.circuit])
                cable.losses()
        if len(self.cables) > 1:
            tables.losses(self.sheet, self.cables)

    def _outwards(self, cable: CableState, *, wanted: bool) -> None:
        if wanted and self._has_unknowns:
            cable.outer_temperatures()
            self.medium.close_pass(cable)

    def _at_final_current(self, find: Callable[[], float]) -> None:
        (duty,) = self.duties.values()
        duty.interpretation(
            "Whatever depends on a temperature inside the cable is settled at the current that this "
            "note finds, and not at the continuous rating. The steady current that the result is a "
            "multiple of has the same losses."
        )
        duty.state(I_FINAL, find(), "The result of this note, with these losses")
        for cable in self.cables:
            with cable.working("At that current", cable.shows_temperatures):
                cable.evaluate(iec.CONDUCTOR_LOSS.using({q.I: I_FINAL}), iec.TOTAL_LOSS)
                self._outwards(cable, wanted=True)

    def _refuse_no_current(self) -> None:
        starved = [c for c in self.rated if self.duties[c][q.I] <= _LEAST_CURRENT]
        if not starved:
            return
        names, hottest = listed([circuit.installed.title for circuit in starved]), self.governing
        if self.medium_governs:
            cause = f"with no load on it, {self.medium.limit_title} is already at its limit"
        elif hottest.circuit in self.given:
            cause = (
                f"with no load on it, {hottest.circuit.installed.title} is already at "
                f"{hottest.sheet.shown(q.theta)}, against a limit of {hottest.sheet.shown(q.theta_max)}"
            )
        elif others := [c.installed.title for c in self.site.circuits if c not in starved]:
            cause = f"the heat of {listed(others)} and the surroundings alone bring it to its limit"
        else:
            cause = "the surroundings and the dielectric loss alone bring it to its limit"
        raise CalculationError(f"There is no permissible current for {names}: {cause}")

    def _runaway(self, names: list[str]) -> CalculationError:
        if len(self.site.circuits) == 1 and self.given:
            shown = self.duties[self.site.circuits[0]].shown(q.I)
            return CalculationError(
                f"At {shown} there is no steady temperature: the cable runs away"
            )
        return CalculationError(
            f"There is no steady temperature: at the given currents there is thermal runaway "
            f"in {listed(names)}"
        )
