"""Ducts that hold several cables or a solid fill, grouted bores, and ducts in air."""

from calcreport.engine.units.practice import RESISTIVITY, SIZE
from calcreport.standards.common import h, theta_a
from calcreport.standards.iec60287 import iec60287_1_1, iec60287_2_1
from calcreport.standards.iec60287.iec60287_2_1 import T_4, T_3d, T_4_gap, T_4_own, theta_m

standard = iec60287_2_1.standard.part(iec60287_1_1.standard)
symbol, equation, derived = standard.symbol, standard.equation, standard.derived

m_d = symbol("m_d", "", "Number of cables in each duct")
k_d = symbol("k_d", "", "Factor on the diameter of cables that share a duct")
D_eq = symbol("D_eq", SIZE, "Equivalent diameter of the cables in a duct")
rho_fill = symbol("rho_fill", RESISTIVITY, "Thermal resistivity of the duct's fill")

IN_A_FLUID = standard.table("", [k_d], {"2 cables": "1.65", "3 cables": "2.15", "4 cables": "2.50"})
# For a solid fill, each cable is a line of heat: k_d is the geometric mean of its own diameter and
# twice its distance to each other one. The sheaths of a trefoil even out its temperature.
IN_A_SOLID = standard.table(
    "",
    [k_d],
    {"2 cables": "1.41", "3 cables": "1.59", "4 cables": "1.83", "sheathed trefoil": "1.88"},
    caveat="derived",
)
EQUIVALENT_DIAMETER = standard.geometry(D_eq, "k_d * D_e")
FILLED_GAP = equation("", T_4_gap, "rho_fill/(2*pi) * ln(D_d/D_e)")

_ALL_LOSSES = "with the loss of all the cables in the duct"
COVERING_AND_DUCT = standard.geometry(T_3d, "T_3 + m_d*(T_4_gap + T_4_wall)")
IN_DUCT = derived(
    T_4, "m_d*(T_4_gap + T_4_wall) + T_4_soil", f"{T_4.description}, {_ALL_LOSSES}", basis="4.2.7.1"
)
MEDIUM = derived(theta_m, "theta_e - m_d*W*T_4_gap/2")
ISOLATED = derived(
    T_4_own,
    "m_d * rho/(2*pi) * ln(u + sqrt(u^2 - 1))",
    f"Thermal resistance of the soil, {_ALL_LOSSES}",
    basis="4.2.2",
)

# In air

D_share = symbol("D_share", SIZE, "Each cable's share of the duct's diameter", "D′_o")
W_all = symbol("W_all", "W/m", "Loss of all the cables in the trough")
theta_out = symbol("theta_out", "°C", "Temperature of the air outside the trough", "θ_a")
_OF_METAL = h.variant("h_metal", "h_m", "Heat dissipation coefficient of bare metal")
_IN_TROUGH = theta_a.variant("theta_trough", "θ_tr", "Temperature of the air in the trough")

SHARE_OF_DUCT = standard.geometry(D_share, "D_o / m_d")
BARE_METAL = equation("", _OF_METAL, "0.88 * h", caveat="unconfirmed")
ALL_LOSSES = standard.geometry(W_all, "sum(W_other[k], k, 1, K)")
TROUGH_AIR = equation("", _IN_TROUGH, "theta_out + W_all / (3 [W/(m²·K)] * p_tr)")

# Bores

D_bore = symbol("D_bore", SIZE, "Diameter of the bore, inside any casing")
D_casing = symbol("D_casing", SIZE, "Outer diameter of the casing")
rho_grout = symbol("rho_grout", RESISTIVITY, "Thermal resistivity of the grout or slurry")
rho_casing = symbol("rho_casing", RESISTIVITY, "Thermal resistivity of the casing")
STEEL = 0.02  # K·m/W
