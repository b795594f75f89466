"""A method's question about an installation, which can be worked again with the installation changed."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from calcreport.case.keys import InstallationKeys
from calcreport.engine.trace.entries import Jump, Result, Trace
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured
from calcreport.installation.circuits import InstalledCircuit
from calcreport.installation.model import Installation
from calcreport.solvers.impedance.impedances import LETTERS
from calcreport.solvers.impedance.phase_orders import SearchedOrder

PHASE_ORDERS = "phase_order"  # among the studies: each order that was searched for, by circuit

Answer = Callable[[Worksheet, Installation, Any], None]
"""Works a method. It reads the installation from its second argument, and only its question from the case."""


@dataclass(frozen=True)
class Question:
    answer: Answer
    installation: Installation
    case: InstallationKeys

    def work(self, sheet: Worksheet) -> None:
        self.answer(sheet, self.installation, self.case)

    def outcome(self, forced: Mapping[Jump, bool] | None = None) -> Trace:
        """The results and checks alone."""
        sheet = Worksheet(recording=False, forced=forced)
        self.work(sheet)
        return sheet.trace

    def changed(self, **changes: Any) -> "Question":
        """With some fields of the installation replaced."""
        return replace(self, installation=replace(self.installation, **changes))

    def with_orders(self, letters: Mapping[str, str]) -> "Question":
        """`letters` gives the order of the phases of some circuits, by their number from 1."""

        def ordered(circuit: InstalledCircuit) -> InstalledCircuit:
            if not (order := letters.get(str(circuit.number or 1))):
                return circuit
            phases = SearchedOrder(LETTERS.index(letter) for letter in order.replace(" ", ""))
            return replace(
                circuit, layout=circuit.layout.model_copy(update={"phase_order": phases})
            )

        return self.changed(circuits=tuple(map(ordered, self.installation.circuits)))


def paired_answers(trace: Trace, other: Trace) -> Iterator[tuple[Result, Result]]:
    """The main results and any others of their kind, such as each circuit's rating, in both."""
    kinds = {each.known.symbol for each in other.results[: other.headlines]}
    others = {each.name: each for each in other.results}
    for result in trace.results:
        if result.known.symbol in kinds and result.name in others:
            yield result, others[result.name]


def shift(result: Result, other: Result) -> float:
    """The change to `other`, in per cent."""
    value = result.known.value
    return 100 * (other.known.value - value) / abs(value) if value else 0.0


def newly_failed(trace: Trace, other: Trace) -> list[str]:
    """The checks that pass in `trace`, but not in `other`."""
    passed = {check.name for check in trace.checks if check.passed}
    return [
        check.description for check in other.checks if check.name in passed and not check.passed
    ]


def shown(result: Result) -> str:
    return measured(result.known.value, result.known.symbol.unit, 4)
