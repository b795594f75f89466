"""Repeats a pass until it settles, and keeps what a note shows of that."""

from collections.abc import Callable, Mapping, Sequence

from calcreport.engine import progress
from calcreport.engine.digits import numeral
from calcreport.engine.errors import ConvergenceError
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.entries import (
    Iteration,
    Pass,
    Stated,
    Step,
    Tabulated,
    Tabulation,
    flattened,
)
from calcreport.engine.trace.recorder import Recorder
from calcreport.engine.trace.scopes import Reference


def iterate(
    recorder: Recorder,
    title: str,
    one_pass: Callable[[], object],
    tolerances: Mapping[Reference, float],
    relaxation: float,
    limit: int,
    listed: Sequence[Reference],
) -> None:
    record = (
        _Record(recorder, title, tolerances, relaxation, listed) if recorder.recording else None
    )
    said = recorder.mark()
    places = [(each, each.holder.values, each.symbol, most) for each, most in tolerances.items()]
    for count in range(1, limit + 1):
        progress.beat()
        assumed = [values[symbol] for _, values, symbol, _ in places]
        if record:
            record.take(one_pass)
        else:
            one_pass()
        moved = (
            (unknown, before)
            for (unknown, values, symbol, most), before in zip(places, assumed, strict=True)
            if abs(values[symbol] - before) > most
        )
        if not (first := next(moved, None)):
            break
        recorder.withdraw_since(said)  # only what the last pass says is true of the result
        if count == limit:
            raise _not_settled(title, limit, [first, *moved])
        if relaxation != 1:
            for (holder, symbol), before in zip(tolerances, assumed, strict=True):
                holder.assume(symbol, before + relaxation * (holder[symbol] - before))
    if record:
        recorder.entries.append(record.iteration)


class _Record:
    def __init__(
        self,
        recorder: Recorder,
        title: str,
        tolerances: Mapping[Reference, float],
        relaxation: float,
        listed: Sequence[Reference],
    ) -> None:
        self.recorder, self.listed = recorder, listed
        scopes = {scope for each in listed for scope in each.holder.identity.lineage}
        self.shown = [each for each in tolerances if not listed or each.holder.identity in scopes]
        printed = {self._printed(each): tolerances[each] for each in self.shown}
        self.iteration = Iteration(title, printed, relaxation, len(tolerances) - len(self.shown))

    def take(self, one_pass: Callable[[], object]) -> None:
        iteration, context = self.iteration, self.recorder.context
        assumed = {self._printed(each): each.value for each in self.shown}
        for holder, symbol in self.shown:
            value = holder[symbol]
            holder._write(symbol, value, Tabulated(symbol, value, iteration, scope=holder.identity))
        iteration.entries = []
        with self.recorder.set_to(entries=iteration.entries):
            one_pass()
        entries = flattened(iteration.entries)
        steps = [entry for entry in entries if isinstance(entry, Step | Stated)]
        cells = [
            each for entry in entries if isinstance(entry, Tabulation) for each in entry.values
        ]
        listed = [each.holder.known(each) for each in self.listed]
        found = {known.printed(context): known.value for known in (*steps, *cells, *listed)}
        iteration.passes.append(Pass(assumed, found))
        iteration.shown = list(dict.fromkeys(known.printed(context) for known in listed or steps))

    def _printed(self, unknown: Reference) -> Symbol:
        return unknown.holder.identity.symbol_for(unknown.symbol, self.recorder.context)


def _not_settled(title: str, limit: int, moved: list[tuple[Reference, float]]) -> ConvergenceError:
    changes = "; ".join(
        f"{holder.identity.symbol_for(s).name} from {numeral(before, 7)} to "
        f"{numeral(holder[s], 7)} {s.unit.coherent.text}"
        for (holder, s), before in moved[:5]
    )
    return ConvergenceError(f"'{title}' did not settle in {limit} passes. The last moved {changes}")
