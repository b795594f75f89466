"""How quickly the soil round a cable responds to a step of current."""

from calcreport.engine.trace.entries import Jump
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.medium_keys import Soil
from calcreport.solvers.ground.images import tabulate_neighbours
from calcreport.solvers.site import Site
from calcreport.solvers.steady import SteadyState
from calcreport.standards import common as q
from calcreport.standards import iec60853_2 as iec
from calcreport.standards.iec60287 import iec60287_2_1 as thermal

_DIFFUSIVITY_ROW = Jump(
    "The soil's diffusivity is not given, and its resistivity is close to one at which the tabulated "
    "diffusivity changes.",
    0.02,
)


def find_diffusivity(sheet: Worksheet, soil: Soil) -> None:
    rows = list(iec.DIFFUSIVITY.rows)
    # The row at or below the resistivity gives the quicker soil, which is the safe side.
    below = [row for row in rows if float(row.split()[0]) <= soil.resistivity.value + 1e-9]
    if soil.diffusivity is None and len(below) > 1:
        ratio = soil.resistivity.value / float(below[-1].split()[0])
        below = below if sheet.side_of(_DIFFUSIVITY_ROW, True, ratio) else below[:-1]
    sheet.group("Soil")
    with sheet.section("Diffusivity of the soil"):
        sheet.give_or_look_up(iec.delta, soil.diffusivity, iec.DIFFUSIVITY, (below or rows[:1])[-1])
    if soil.diffusivity is None:
        sheet.interpretation(
            "The soil's diffusivity is not given. It is taken from IEC 60853-2:1989 Table D1, in the row "
            "at or below the soil's resistivity. The tabulated value falls in steps, so a slightly "
            "higher resistivity that reaches the next row can give a higher rating."
        )


def place_in_group(sheet: Worksheet, state: SteadyState, place: int) -> None:
    """Give the distances from one cable to every other and, if their losses differ, those too."""
    site, circuit = state.site, state.site.circuits[0]
    others = [k for k in range(len(site.cables)) if k != place]
    is_plain = not (circuit.is_touching or circuit.layout.T4 or circuit.layout.in_duct > 1)
    if not (site.has_equal_losses and is_plain and site.rises is None):  # or T_4 needed them
        tabulate_neighbours(sheet, site.bodies, place, others)
    if not site.has_equal_losses:
        losses = {}
        for cable in state.cables:
            own = sheet.scope(("joule loss", cable.place), cable.sheet.identity.label, cable.title)
            for factor in (q.lambda_1, q.lambda_2):
                own.bind(factor, cable.sheet.ref(factor))
            if place not in cable.stands_for or len(cable.stands_for) > 1:
                own.evaluate(iec.JOULE_LOSS)
            losses[cable] = own.ref(iec.W_I)
        sheet.gather(thermal.W_other, (losses[state.cable_at(k)] for k in others))


def unexplained_resistance(sheet: Worksheet, site: Site) -> float:
    """How far a given T4 exceeds that of the layout in plain soil. A group must be placed."""
    sheet.evaluate(thermal.DEPTH_RATIO, thermal.ISOLATED)
    if len(site.cables) > 1:
        sheet.evaluate(thermal.MUTUAL)
    else:
        sheet.state(thermal.T_4_mutual, 0, "The cable is alone")
    return sheet.evaluate(iec.UNEXPLAINED)
