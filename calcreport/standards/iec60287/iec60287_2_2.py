"""IEC 60287-2-2, groups of cables in shaded air. It is known second-hand."""

from calcreport.engine.standard import Standard
from calcreport.engine.units.practice import SIZE
from calcreport.standards.common import h
from calcreport.standards.iec60287 import ducts

standard = Standard(
    "IEC 60287-2-2",
    "Reduction factors for groups of cables in free air, protected from solar radiation",
    uses=ducts.standard.symbols.values(),
)
standard.is_second_hand = True
symbol, equation, geometry = standard.symbol, standard.equation, standard.geometry

gap = symbol("gap", SIZE, "Clear gap to the next cable or trefoil", "e")
wall_gap = symbol("wall_gap", SIZE, "Clear gap to the nearest surface", "e_s")
f_h = symbol("f_h", "", "Factor by which a group lessens the heat dissipation")
a_h = symbol("a_h", "", "Constant of a stacked group", "a_g")
b_h = symbol("b_h", "", "Exponent of a stacked group", "b_g")
h_g = symbol("h_g", h.unit, "Heat dissipation coefficient, as installed")

# For each kind and number of items: the gap, in diameters, from which they do not interact.
ENOUGH_ACROSS = {
    ("cables", 2): 0.5,
    ("cables", 3): 0.75,
    ("trefoils", 2): 1.0,
    ("trefoils", 3): 1.5,
}
CLOSE_STACK = NEAR_A_SURFACE = 0.5  # diameters
CLOSE_GROUPS = standard.table(
    "",
    [f_h],
    {
        "2 cables side by side": "1.41",
        "3 cables side by side": "1.65",
        "2 trefoils side by side": "1.2",
        "3 trefoils side by side": "1.25",
        "2 cables stacked": "1.35",
        "3 cables stacked": "1.57",
        "2 trefoils stacked": "1.39",
        "near a surface": "1.23",
    },
)
STACKS = standard.table(
    "",
    [a_h, b_h],
    {
        "2 cables stacked": "1.085 0.128",
        "3 cables stacked": "1.19 0.135",
        "2 trefoils stacked": "1.106 0.078",
    },
)
STACKED = equation("", f_h, "max(1, a_h / (gap/D_e)^b_h)")
IN_A_GROUP = equation("", h_g, "h / f_h")
