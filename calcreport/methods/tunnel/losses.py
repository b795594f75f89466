"""Losses that depend on temperature, settled at the current and temperatures of the tunnel."""

from collections.abc import Callable

from calcreport.cables.model import Position
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.solvers.circuit import Circuit
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_1_1 as steady

_TOLERANCE = 1e-4  # K; above what the tunnel's own iteration leaves
_FROM_TUNNEL = "The result of the tunnel's heat balance, with these losses"


def settle_losses(
    sheet: Worksheet,
    circuit: Circuit,
    title: str,
    hottest_end: Callable[[Worksheet], Worksheet],
    *,
    warm: bool = False,
) -> None:
    """Leave the loss factors on the sheet, and if `warm` also R, for the hottest end."""
    model, limit = circuit.model, sheet[q.theta_max]
    metals = model.metal_temperatures
    unknowns = dict.fromkeys(metals, limit - 10) | ({q.theta: limit} if warm else {})
    if not unknowns:
        return
    for symbol, estimate in unknowns.items():
        sheet.assume(symbol, estimate)
    position = worst_position(circuit)

    def one_pass() -> None:
        if warm:
            model.resistance(sheet)
            sheet.bind(q.R, q.R_theta)
        model.warm_metals(sheet)
        model.loss_factors(sheet, position)
        end = hottest_end(sheet.trial())
        sheet.state(q.theta, end[q.theta], _FROM_TUNNEL)
        if metals:
            sheet.state(q.W_c, end[q.W_c], _FROM_TUNNEL)
            sheet.evaluate(*(steady.SHEATH, steady.ARMOUR)[: len(metals)])

    with sheet.supporting(), sheet.section(title):
        sheet.iterate(title, one_pass, dict.fromkeys(unknowns, _TOLERANCE))


def worst_position(circuit: Circuit) -> Position | None:
    model, sheet = circuit.model, circuit.sheet
    if not model.cables_differ:
        return None

    def losses(position: Position) -> float:
        trial = sheet.trial(dict.fromkeys(model.metal_temperatures, sheet[q.theta_max] - 10))
        model.warm_metals(trial)
        model.loss_factors(trial, position)
        return trial[q.lambda_1] + trial[q.lambda_2]

    worst = max(Position, key=losses)
    sheet.interpretation(
        "The tunnel method takes a circuit's cables as alike, so each is given the highest sheath "
        f"losses of the three: those of the {worst.title.lower()}."
    )
    return worst
