"""A circuit's power and its current. These are definitions, and cite nothing."""

from typing import NamedTuple

from calcreport.engine.equation import Equation
from calcreport.engine.standard import Standard
from calcreport.standards import common as q

_shared = Standard("", "", q.SYMBOLS)
symbol, geometry = _shared.symbol, _shared.geometry

cos_phi = symbol("cos_phi", "", "Power factor", "cosφ")
S = symbol("S", "MVA", "Apparent power")
P = symbol("P", "MW", "Active power")


class Supply(NamedTuple):
    power: Equation  # at the rating
    from_apparent: Equation  # the current
    from_active: Equation


_AT_RATING = "Permissible power of one circuit"
THREE_PHASE = Supply(
    geometry(S, "sqrt(3) * U_line * I_rated", _AT_RATING),
    geometry(q.I, "S / (sqrt(3) * U_line)"),
    geometry(q.I, "P / (sqrt(3) * U_line * cos_phi)"),
)
SINGLE_PHASE = Supply(
    geometry(S, "U_line * I_rated", _AT_RATING),
    geometry(q.I, "S / U_line"),
    geometry(q.I, "P / (U_line * cos_phi)"),
)
DIRECT = Supply(
    geometry(P, "U_line * I_rated", _AT_RATING),
    SINGLE_PHASE.from_apparent,
    geometry(q.I, "P / U_line"),
)
