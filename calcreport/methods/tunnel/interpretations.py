"""States how Clause 4.2.4 is interpreted, and what the other interpretation would give."""

from collections.abc import Callable
from typing import TypeVar

from calcreport.engine.errors import CalculationError
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured
from calcreport.solvers.tunnel.medium import TunnelMedium

_Tunnel = TypeVar("_Tunnel", bound=TunnelMedium)


def compare_convection(
    sheet: Worksheet, tunnel: _Tunnel, solve: Callable[[_Tunnel], float]
) -> None:
    """`solve` gives the sheet's main result for a variant of the tunnel."""
    if tunnel.convection.takes_higher_resistance:
        sheet.interpretation(
            "Clause 4.2.4 is read to the letter: of Formulae (5) and (6), the higher "
            "thermal resistance is taken. Annex A takes the lower."
        )
        return
    published = sheet.trace.results[0].known
    try:
        with sheet.tentatively():
            literal = solve(tunnel.to_the_letter())
    except CalculationError:
        literal, outcome = 0.0, "has no solution"
    else:
        outcome = f"gives {measured(literal, published.symbol.unit)}"
    sheet.interpretation(
        "Clause 4.2.4 asks for the higher of the values from Formulae (5) and (6). This is read as "
        "the higher heat transfer, which is the lower resistance: Annex A does so, and moving air "
        "cannot cool worse than still air. To the letter it means the higher resistance. That "
        f"reading {outcome}."
    )
    if literal < published.value * (1 - 1e-6):
        pointer = ": see the basis" if tunnel.site.is_alike else ""
        sheet.conclude(
            f"Clause 4.2.4 is read as Annex A reads it. Read to the letter, it {outcome}{pointer}.",
            "Clause 4.2.4 of IEC 60287-2-3 is read as its Annex A reads it, and not to the letter.",
            kind="convection-as-annex-a",
        )
