"""Works a case in the least favourable order of any phases that it leaves open.

Estimates pick a few orders out of all that could be stated. The method itself is then worked with
each of those, so the order that is used is the worst for the question that the case asks.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from calcreport.cables.description.keys import loss_factors_to_derive
from calcreport.engine.arrays import Array
from calcreport.engine.errors import CalculationError
from calcreport.engine.prose import listed, plain
from calcreport.engine.trace.entries import Trace
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.medium_keys import Air
from calcreport.installation.model import InGround, Installation
from calcreport.methods.shared.question import (
    PHASE_ORDERS,
    Question,
    newly_failed,
    paired_answers,
    shift,
    shown,
)
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.impedance.impedances import in_letters
from calcreport.solvers.impedance.phase_orders import Block, Orders, OrderSpace, Score
from calcreport.solvers.induction import list_order
from calcreport.solvers.install import install
from calcreport.solvers.order_estimates import Heating, OrderEstimates
from calcreport.solvers.steady import SteadyState
from calcreport.standards import common as q

_Order = tuple[int, ...]
Concerns = Callable[[OrderEstimates], Sequence[Score]]
"""What a method's result depends on, besides the continuous rating. A lower score is worse."""

_CLOSE, _MOST_CLOSE = 0.01, 4  # orders whose estimates are this near the worst are worked in full
_MOST_NAMED = 4  # circuits, whose orders a warning spells out


def short_term_heating(estimates: OrderEstimates) -> list[Score]:
    return [partial(_lowest, estimates, each) for each in estimates.heating.shorter_terms()]


def sheath_temperature(estimates: OrderEstimates) -> list[Score]:
    """In about the share by which it lowers a permissible fault current."""
    return [lambda orders: -estimates.hottest_sheath(orders) / 300]


class OrderSearch:
    def __init__(self, question: Question, state: SteadyState) -> None:
        self.question, self.state, self.site = question, state, state.site
        self.open = _open_circuits(state)
        self.space = OrderSpace(self._base(), list(self._blocks()))
        self.outcomes: dict[_Order, Trace] = {}

    @classmethod
    def of(cls, question: Question) -> "OrderSearch | None":
        """None if the question leaves no order open that could change its result."""
        state = _unsettled_state(question.installation) if question.case.is_rated else None
        return cls(question, state) if state else None

    def worst(self, concerns: Concerns) -> Question:
        """Search, and give the question with its phases in the worst order."""
        estimates = OrderEstimates(_settled(self.state))
        rating: Score = partial(_lowest, estimates, estimates.heating)
        for score in (rating, *concerns(estimates)):
            orders, scores = self.space.lowest(score)
            for order in orders[scores <= scores[0] + _CLOSE][:_MOST_CLOSE]:
                self._try(order)
        self._try(self.space.lowest(lambda orders: -rating(orders))[0][0])
        if len(self.state.rated) > 1:
            self._try(self._worst_for_another_circuit(estimates))
        return self.question.with_orders(self._letters(self._worst()))

    def report(self, sheet: Worksheet) -> None:
        """On the sheet where the question was worked in the worst order."""
        worst, best = self._worst(), max(self.outcomes, key=self._merit)
        sheet.trace.studies[PHASE_ORDERS] = self._letters(worst)
        self._list_uncoupled(sheet, worst)
        self._state_the_search(sheet)
        self._warn_of_gain(sheet, worst, best)
        self._warn_of_other_results(sheet, worst)

    def _base(self) -> list[int]:
        return [
            each.layout.phases[k] if each.layout.phases else k % 3
            for each in self.site.circuits
            for k in range(each.layout.count)
        ]

    def _blocks(self) -> Iterator[Block]:
        """Only the sequence of the phases counts in a circuit that is coupled with no other."""
        groups = [each.circuits for each in self.state.induction]
        for circuit in self.open:
            group = next((each for each in groups if circuit in each), None)
            leads = group and circuit is group[0] and all(each in self.open for each in group)
            places, size = self.site.places[circuit], 3 * circuit.layout.in_parallel
            for start in range(0, len(places), size):
                yield Block(places[start : start + size], not group or bool(leads and not start))

    def _try(self, phases: Orders) -> None:
        order = tuple(phases.tolist())
        if order in self.outcomes:
            return
        try:
            self.outcomes[order] = self.question.with_orders(self._letters(order)).outcome()
        except CalculationError as error:
            error.add_note(
                f"That is with the phases in the order {plain(self._text(order))}, one of those that "
                "the case leaves open. If they lie in another, give layout.phase_order."
            )
            raise

    def _merit(self, order: _Order) -> list[float]:
        """The main results: permissible currents or a scale factor, rounded so that ties are exact."""
        trace = self.outcomes[order]
        return [float(f"{e.known.value:.7g}") for e in trace.results[: trace.headlines]]

    def _worst(self) -> _Order:
        return min(self.outcomes, key=self._merit)

    def _worst_for_another_circuit(self, estimates: OrderEstimates) -> Orders:
        """The order that most lowers any circuit's rating from that in the worst order so far."""
        used = estimates.log_currents(np.array([self._worst()]), estimates.heating)
        orders, _ = self.space.lowest(
            lambda orders: (estimates.log_currents(orders, estimates.heating) - used).min(axis=1)
        )
        return np.asarray(orders[0])

    def _list_uncoupled(self, sheet: Worksheet, order: _Order) -> None:
        """Those in an impedance matrix are listed with it."""
        for circuit, letters in zip(self.open, self._letters(order).values(), strict=True):
            if not any(circuit in group.circuits for group in self.state.induction):
                list_order(sheet, circuit, letters, is_given=False)

    def _state_the_search(self, sheet: Worksheet) -> None:
        if self.space.is_listed:
            how = f"All {self.space.count} different orders were compared"
        else:
            how = (
                "The orders are too many to try them all, so a local search exchanged phases, from "
                "several starting orders, until no exchange was worse. A slightly worse order may "
                "exist. The orders were compared"
            )
        sheet.interpretation(
            "Where the case gives no order of the phases, the least favourable one is used. "
            f"{how} by an estimate, with the currents that each order causes in the conductors and "
            f"sheaths, but with fixed resistances. Then {len(self.outcomes)} of them, the worst and "
            "the best, were calculated in full."
        )

    def _warn_of_gain(self, sheet: Worksheet, worst: _Order, best: _Order) -> None:
        here, there = self.outcomes[worst], self.outcomes[best]
        for used, other in list(paired_answers(here, there))[: here.headlines]:
            if shift(used, other) > 1:
                sheet.warn(
                    "The order of the phases is not given, so the least favourable is used: "
                    f"{self._text(worst)}. With {self._text(best)}, the result would be "
                    f"{shown(other)} in place of {shown(used)}.",
                    self._advice(best),
                    kind="phase-order-gain",
                )
                return

    def _warn_of_other_results(self, sheet: Worksheet, worst: _Order) -> None:
        """One order cannot be the worst for every result and every check."""
        here = self.outcomes[worst]
        for n, used in enumerate(here.results):
            if used.known.symbol not in (q.I, q.I_rated) and n >= here.headlines:
                continue
            found = {
                o: e for o, t in self.outcomes.items() for e in t.results if e.name == used.name
            }
            order = min(found, key=lambda o: round(shift(used, found[o]), 4))
            if shift(used, found[order]) < -1:
                sheet.warn(
                    f"The order of the phases that is used is not the worst for “{used.description}”. "
                    f"With {self._text(order)}, that would be {shown(found[order])} in place of "
                    f"{shown(used)}.",
                    "Give layout.phase_order.",
                    kind="phase-order-other-result",
                )
        failing = {c: o for o, trace in self.outcomes.items() for c in newly_failed(here, trace)}
        for check, order in failing.items():
            sheet.warn(
                f"The order of the phases is not given. With {self._text(order)}, this check "
                f"FAILS: {check}.",
                "Give layout.phase_order.",
                kind="phase-order-fails-check",
            )

    @property
    def _is_brief(self) -> bool:
        return len(self.open) <= _MOST_NAMED

    def _advice(self, order: _Order) -> str:
        if self._is_brief:
            return "Give layout.phase_order."
        return f"Give layout.phase_order. That order is {', '.join(self._letters(order).values())}."

    def _letters(self, order: _Order) -> dict[str, str]:
        return {
            str(each.installed.number or 1): in_letters([order[k] for k in self.site.places[each]])
            for each in self.open
        }

    def _text(self, order: _Order) -> str:
        if not self._is_brief:
            return "that listed with the inputs" if order == self._worst() else "another order"
        letters = zip(self.open, self._letters(order).values(), strict=True)
        return listed(
            [f"{text} in {c.installed.title}" if c.label else text for c, text in letters]
        )


def _unsettled_state(installation: Installation) -> SteadyState | None:
    """On a sheet of its own. None if no order is open that could change the result."""
    installed = installation.circuits
    is_open = any(each.has_phases and not each.layout.phases for each in installed)
    matters = any(
        loss_factors_to_derive(each.cable, each.system) or each.layout.in_parallel > 1
        for each in installed
    )
    has_places = isinstance(installation.medium, InGround | Air)
    if not (has_places and installation.couples_circuits and is_open and matters):
        return None
    setup, given = install(Worksheet(recording=False), installation), {}
    for circuit in setup.site.circuits:
        if circuit.label and circuit.installed.operating_current:
            circuit.take_operating_current()
            given[circuit] = circuit.sheet.ref(q.I_op)
    state = setup.state("estimate", given)
    return state if _open_circuits(state) and not setup.site.is_alike else None


def _open_circuits(state: SteadyState) -> list[Circuit]:
    coupled = [circuit for group in state.induction for circuit in group.circuits]
    return [
        each
        for each in state.site.circuits
        if not each.layout.phases and (each in coupled or each.model.cables_differ)
    ]


def _settled(state: SteadyState) -> SteadyState:
    """A load that is too high to carry for ever may be carried for a time, so it is then left out."""
    try:
        state.settle()
    except CalculationError:
        if not state.given:
            raise
        state = state.another("rated")
        state.settle()
    for cable in state.cables:
        state.complete(cable)
    return state


def _lowest(estimates: OrderEstimates, heating: Heating, orders: Orders) -> Array:
    return np.asarray(estimates.log_currents(orders, heating).min(axis=1))
