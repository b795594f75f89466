"""The ground as a matrix: each buried body's heat raises each other's surface in proportion.

This is 4.2.3 of IEC 60287-2-1:2015, arranged here for any number of unlike circuits and sources.
"""

from calcreport.engine.units.practice import OPEN_AREA, RESISTIVITY, SIZE
from calcreport.standards.iec60287 import iec60287_1_1, iec60287_2_1
from calcreport.standards.iec60287.iec60287_2_1 import T_4, Delta_theta_p, d, d_image

standard = iec60287_2_1.standard.part(iec60287_1_1.standard)
symbol, derived, geometry = standard.symbol, standard.derived, standard.geometry

x = symbol("x_p", "m", "Offset across the route", "x")
x_k = symbol("x_k", "m", "Offset of another body", "x_{k}")
L_k = symbol("L_k", "m", "Depth of another body", "L_{k}")
x_G = symbol("x_G", "m", "Offset of the centre of the backfill")
n_t = symbol("n_t", "", "Number of cables that touch")
K_all = symbol("K_all", "", "Number of cables and sources", "K′")
G = symbol("G_pk", "K·m/W", "Rise of this cable's surface for each W/m of a body", "G_{k}")
G_b = symbol("G_b", "K·m/W", "Response of the soil outside the backfill to any body inside")

DISTANCE = geometry(d, "sqrt((x_p - x_k)^2 + (L - L_k)^2)")
IMAGE_DISTANCE = geometry(d_image, "sqrt((x_p - x_k)^2 + (L + L_k)^2)")
RESPONSE = derived(G, "rho/(2*pi) * ln(d_image/d)", basis="4.2.3")
RESPONSE_IN_BANK = derived(G, "rho_c/(2*pi) * ln(d_image/d) + G_b", basis="4.2.3")
BANK_RESPONSE = derived(G_b, "(rho - rho_c)/(2*pi) * acosh(L_G/r_b)")
OWN_SHARE = derived(G, "T_4_own / n_t")
OWN_IN_BANK = derived(G, "T_4_own + G_b")
OWN_SHARE_IN_BANK = derived(G, "T_4_own/n_t + G_b")
WITH_CORRECTION = derived(G.at(1), "G_pk + Delta_T_4")
OWN_CIRCUIT = derived(
    T_4,
    "sum(G_pk[k] * W_other[k], k, 1, K) / W",
    "Thermal resistance of the soil, with the heat of the cable's own circuit",
    basis="4.2.3",
)
OTHERS = derived(
    Delta_theta_p,
    "sum(G_pk[k] * W_other[k], k, K + 1, K_all)",
    "Temperature rise caused by the other circuits and the sources",
    basis="4.2.3",
)

# Finite elements

s_r = symbol("s_r", "m", "Spacing between rows")
t_soil = symbol("t_soil", "m", "Thickness of the layer", "t_g{}")
rho_layer = symbol("rho_layer", RESISTIVITY, "Thermal resistivity of the layer", "ρ_g{}")
rho_layer_dry = symbol("rho_layer_dry", RESISTIVITY, "Thermal resistivity when dry", "ρ_gd{}")
A_dry = symbol("A_dry", OPEN_AREA, "Area of the dry zone")
Delta_theta_z = symbol("Delta_theta_z", "K", "Constant part of the rise, with the dry zone held")
I_fe = symbol("I_fe", "A", "Permissible current by finite elements")
I_cont = symbol("I_cont", "A", "Continuous rating")
v_eq = symbol(
    "v_eq", "", "Equivalent ratio of the dry soil's resistivity to the moist soil's", "v′"
)
k_fe = symbol("k_fe", "", "Scale factor by finite elements")

EQUAL_LOSSES = derived(
    T_4, "sum(G_pk[k], k, 1, K)", "Thermal resistance of the soil, with every cable's heat alike"
)
OTHERS_AND_DRYING = derived(
    Delta_theta_p,
    f"{OTHERS.source} + Delta_theta_z",
    "Rise caused by the other bodies, with the constant part",
)
_AGREE = "Do finite elements bear out the standard's formula?"
RATINGS_AGREE = standard.condition("", "I_rated <= 1.01 * I_fe", _AGREE)
FACTORS_AGREE = standard.condition("", "k_scale <= 1.01 * k_fe", _AGREE)

# Sources

W_h = symbol("W_h", "W/m", "Heat of the source", "W_h{}")
L_h = symbol("L_h", "m", "Depth of the source", "L_h{}")
x_h = symbol("x_h", "m", "Lateral offset of the source", "x_h{}")
D_h = symbol("D_h", SIZE, "Outer diameter of the source", "D_h{}")
theta_h = symbol("theta_h", "°C", "Surface temperature of the source", "θ_h{}")
phi_h = symbol("phi_h", "K", "Rise of the source's surface, were the soil moist", "φ_h{}")

MOIST_RISE = geometry(phi_h, "theta_h - theta_a")
MOIST_RISE_WITH_DRYING = derived(
    phi_h, "min(theta_h - theta_a, (theta_h - theta_a + (v - 1)*Delta_theta_x) / v)"
)
HEAT_ALONE = derived(W_h, "2*pi*phi_h / (rho * acosh(2*L_h/D_h))", basis="4.2.2")
