"""IEC 60287-2-1:2015, thermal resistances."""

from calcreport.engine.standard import Standard
from calcreport.engine.units.practice import RESISTIVITY, SIZE
from calcreport.standards import common
from calcreport.standards.common import h

standard = Standard("IEC 60287-2-1:2015", "Calculation of thermal resistance", uses=common.SYMBOLS)
symbol, equation, derived = standard.symbol, standard.equation, standard.derived

# Buried cables

L = symbol("L", "m", "Depth of the cable's axis, or of the centre of its formation")
s_c = symbol("s_c", "m", "Spacing between the centres of adjacent circuits")
rho = symbol("rho", RESISTIVITY, "Thermal resistivity of the moist soil")
u = symbol("u", "", "Depth over outer radius")
K = symbol("K", "", "Number of other cables")
d = symbol("d", "m", "Distance to another cable", "d_{k}")
d_image = symbol("d_image", "m", "Distance to that cable's image above the ground", "d′_{k}")
W = symbol("W", "W/m", "Total loss of one cable")
W_other = symbol("W_other", "W/m", "Total loss of another cable", "W_{k}")
W_mean = symbol("W_mean", "W/m", "Mean loss of the cables of a circuit")
Delta_theta_p = symbol("Delta_theta_p", "K", "Temperature rise caused by the other cables")
T_4 = symbol("T_4", "K·m/W", "External thermal resistance")
T_4_own = symbol("T_4_own", "K·m/W", "Thermal resistance of the soil, with no other cables")
T_4_mutual = symbol("T_4_mutual", "K·m/W", "Thermal resistance added by the other cables")
T_4_soil = symbol("T_4_soil", "K·m/W", "Thermal resistance of the soil outside the duct", "T_4‴")

DEPTH_RATIO = equation("4.2.2", u, "2*L / D_e")
ISOLATED = equation("4.2.2", T_4_own, "rho/(2*pi) * ln(u + sqrt(u^2 - 1))")
_TOUCHING = "Thermal resistance of the soil, for a touching formation"
TREFOIL_METALLIC = equation("4.2.4.3.2", T_4_own, "1.5/pi * rho * (ln(2*u) - 0.630)", _TOUCHING)
TREFOIL_METALLIC_EXACT = derived(
    T_4_own, "1.5/pi * rho * (acosh(u) - 0.630)", _TOUCHING, basis="4.2.4.3.2"
)
TREFOIL_NON_METALLIC = equation("4.2.4.3.4", T_4_own, "rho/(2*pi) * (ln(2*u) + 2*ln(u))", _TOUCHING)
FLAT_TOUCHING = {  # by the number of cables, and whether they have a metallic sheath
    (2, True): equation("", T_4_own, "rho/pi * (ln(2*u) - 0.451)", _TOUCHING, caveat="unconfirmed"),
    (2, False): equation("", T_4_own, "rho/pi * (ln(2*u) - 0.295)", _TOUCHING),
    (3, True): equation("", T_4_own, "rho * (0.475*ln(2*u) - 0.346)", _TOUCHING),
    (3, False): equation("", T_4_own, "rho * (0.475*ln(2*u) - 0.142)", _TOUCHING),
}
LEAST_FLAT_RATIO = 5  # of u
MUTUAL = equation("4.2.3", T_4_mutual, "rho/(2*pi) * sum(ln(d_image[k]/d[k]), k, 1, K)")
MUTUAL_RISE = equation(
    "4.2.3", Delta_theta_p, "rho/(2*pi) * sum(W_other[k] * ln(d_image[k]/d[k]), k, 1, K)"
)
MEAN_LOSS = standard.geometry(W_mean, "sum(W_other[k], k, 1, 3) / 3")

# Backfill and duct banks

rho_c = symbol("rho_c", RESISTIVITY, "Thermal resistivity of the backfill or duct bank")
x_b = symbol("x_b", "m", "Shorter side of the backfill")
y_b = symbol("y_b", "m", "Longer side of the backfill")
L_G = symbol("L_G", "m", "Depth of the centre of the backfill")
r_b = symbol("r_b", "m", "Equivalent radius of the backfill")
Delta_T_4 = symbol("Delta_T_4", "K·m/W", "Correction for the soil outside the backfill")

BANK_RADIUS = equation(
    "", r_b, "x_b/2 * exp(1/2 * (x_b/y_b) * (4/pi - x_b/y_b) * ln(1 + y_b^2/x_b^2))"
)
BANK_CORRECTION = equation("", Delta_T_4, "N/(2*pi) * (rho - rho_c) * acosh(L_G/r_b)")
LONGEST_BANK = 3  # y_b/x_b

# Ducts

D_o = symbol("D_o", SIZE, "Outer diameter of the duct")
D_d = symbol("D_d", SIZE, "Inner diameter of the duct")
rho_duct = symbol("rho_duct", RESISTIVITY, "Thermal resistivity of the duct")
U = symbol("U", "K·m/W", "Constant of the duct")
V = symbol("V", "", "Constant of the duct")
Y = symbol("Y", "1/K", "Constant of the duct")
theta_m = symbol("theta_m", "°C", "Mean temperature of the medium in the duct")
T_4_gap = symbol("T_4_gap", "K·m/W", "Thermal resistance from cable to duct", "T_4′")
T_4_wall = symbol("T_4_wall", "K·m/W", "Thermal resistance of the duct's wall", "T_4″")
T_3d = symbol("T_3d", "K·m/W", "Thermal resistance of the covering and the duct")

DUCT_CONSTANTS = standard.table(
    "Table 4",
    [U, V, Y],
    {
        "plastic": "1.87 0.312 0.0037",
        "metallic": "5.2 1.4 0.011",
        "fibre in air": "5.2 0.83 0.006",
        "fibre in concrete": "5.2 0.91 0.010",
        "asbestos cement in air": "5.2 1.2 0.006",
        "asbestos cement in concrete": "5.2 1.1 0.011",
        "earthenware": "1.87 0.28 0.0036",
        "water-filled": "0.1 0.03 0.001",
    },
)
DUCT_MATERIALS = standard.table(
    "Table 1",
    [rho_duct],
    {
        "PE": "3.5",
        "PVC": "6.0",
        "concrete": "1.0",
        "fibre": "4.8",
        "asbestos": "2.0",
        "earthenware": "1.2",
    },
)
DUCT_DIAMETERS = (0.025, 0.1)  # m, the cables that T_4′ is meant for
DUCT_GAP = equation("4.2.7.2", T_4_gap, "U / (1 + 0.1*(V + Y*celsius(theta_m)) * (D_e / 1 mm))")
DUCT_WALL = equation("4.2.7.3", T_4_wall, "rho_duct/(2*pi) * ln(D_o/D_d)")
IN_DUCT = equation("4.2.7.1", T_4, "T_4_gap + T_4_wall + T_4_soil")
COVERING_AND_DUCT = standard.geometry(T_3d, "T_3 + T_4_gap + T_4_wall")

# Cables in free air

Z = symbol("Z", "W/(m²·K^1.25)", "Constant of the arrangement in air")
E = symbol("E", "W/(m²·K^1.25)", "Constant of the arrangement in air")
g = symbol("g", "", "Exponent of the arrangement in air")

IN_AIR = standard.table(
    "Table 2",
    [Z, E, g],
    {
        "single cable": "0.21 3.94 0.60",
        "two cables touching, horizontal": "0.29 2.35 0.50",
        "three cables in trefoil": "0.96 1.25 0.20",
        "three cables touching, horizontal": "0.62 1.95 0.25",
        "two cables touching, vertical": "1.42 0.86 0.25",
        "two cables spaced, vertical": "0.75 2.80 0.30",
        "three cables touching, vertical": "1.61 0.42 0.20",
        "three cables spaced, vertical": "1.31 2.00 0.20",
        "single cable clipped to a wall": "1.69 0.63 0.25",
        "three cables in trefoil clipped to a wall": "0.94 0.79 0.20",
    },
)
LARGEST_IN_AIR = 0.15  # m, the largest diameter that Table 2 covers
SPACED_IN_A_ROW = 1.75  # diameters between axes, from which a cable in a row cools as if alone
DISSIPATION = equation("4.2.1.1", h, "Z / (D_e / 1 m)^g + E")

Delta_theta_s = symbol("Delta_theta_s", "K", "Rise of the cable's surface over the air round it")
T_4_air = symbol("T_4_air", "K·m/W", "Thermal resistance from the surface to the air")
H = symbol("H", "W/m²", "Intensity of the sun")
sigma = symbol("sigma", "", "Absorption coefficient of the surface")
p_tr = symbol("p_tr", "m", "Perimeter of the trough that sheds heat")

FREE_AIR = equation("4.2.1.1", T_4_air, "1 / (pi * D_e * h * Delta_theta_s^(1/4))")
SHADED_SURFACE = derived(Delta_theta_s, "W * T_4_air", basis="4.2.1.1")
SUNLIT_SURFACE = derived(Delta_theta_s, "(W + sigma*D_e*H) * T_4_air", basis="4.2.1.2")
_TROUGH = "Thermal resistance with the trough's air, which rises by all the losses over 3·p"
IN_TROUGH = derived(T_4, "T_4_air + N / (3 [W/(m²·K)] * p_tr)", _TROUGH)
UNEQUAL_IN_TROUGH = derived(T_4, "T_4_air + N*W_mean / (3 [W/(m²·K)] * p_tr * W)", _TROUGH)
