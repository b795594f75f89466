"""The order of a tunnel calculation, and its basis."""

from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.model import Installation
from calcreport.methods.tunnel.alike import rate_alike
from calcreport.methods.tunnel.keys import TunnelCase
from calcreport.methods.tunnel.unlike import rate_unlike
from calcreport.solvers.install import install
from calcreport.solvers.tunnel.like_cables import LikeCables
from calcreport.solvers.tunnel.unlike_circuits import UnlikeCircuits
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_2_3 as iec


def calculate(sheet: Worksheet, installation: Installation, case: TunnelCase) -> None:
    match install(sheet, installation).medium:
        case LikeCables() as tunnel:
            rate_alike(sheet, tunnel)
        case UnlikeCircuits() as shared:
            rate_unlike(sheet, shared)
    _state_basis(sheet, case)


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
