"""IEC 60287-1-1:2014, the rating equations, and the temperatures that go with them."""

from calcreport.engine.standard import Standard
from calcreport.engine.units.practice import RESISTIVITY
from calcreport.standards import common
from calcreport.standards.common import I, R_theta, W_c, alpha_20, theta
from calcreport.standards.iec60287 import iec60287_2_1 as thermal
from calcreport.standards.iec60287.iec60287_2_1 import W, theta_m

standard = Standard(
    "IEC 60287-1-1:2014",
    "Current rating equations (100 % load factor) and calculation of losses: general",
    uses=thermal.standard.symbols.values(),
)
symbol, equation, derived = standard.symbol, standard.equation, standard.derived
condition, geometry = standard.condition, standard.geometry

CONDUCTOR_METALS = standard.table(
    "Table 1", [alpha_20], {"copper": "0.00393", "aluminium": "0.00403"}
)
R_limit = symbol("R_limit", "Ω/m", "AC resistance of a conductor at its maximum temperature")
SCALED_RESISTANCE = derived(
    R_theta,
    "R_limit * (1 + alpha_20*(theta - 20 °C)) / (1 + alpha_20*(theta_max - 20 °C))",
    basis="2.1.1",
)

# The rating

rho_d = symbol("rho_d", RESISTIVITY, "Thermal resistivity of the dry soil")
v = symbol("v", "", "Ratio of the dry soil's resistivity to the moist soil's")
theta_x = symbol("theta_x", "°C", "Critical temperature, above which the soil dries")
Delta_theta_x = symbol("Delta_theta_x", "K", "Critical temperature rise of the soil")
I_moist = symbol("I_moist", "A", "Continuous rating in moist soil")
I_dry = symbol("I_dry", "A", "Continuous rating with a dry zone")

HEADROOM = "theta_max - theta_a - W_d * (T_1/2 + n*(T_2 + T_3 + T_4))"
PER_AMPERE = "(R*T_1 + n*R*(1 + lambda_1)*T_2 + n*R*(1 + lambda_1 + lambda_2)*(T_3 + T_4))"
RATING = equation("1.4.1.1", I, f"sqrt(({HEADROOM}) / {PER_AMPERE})", "Continuous rating")
DRY_RATIO = geometry(v, "rho_d / rho")
CRITICAL_RISE = geometry(Delta_theta_x, "theta_x - theta_a")
DRY_RATING = equation(
    "",
    I_dry,
    "sqrt((theta_max - theta_a - W_d*(T_1/2 + n*(T_2 + T_3 + v*T_4)) + (v - 1)*Delta_theta_x)"
    " / (R * (T_1 + n*(1 + lambda_1)*T_2 + n*(1 + lambda_1 + lambda_2)*(T_3 + v*T_4))))",
)
LOWER_RATING = geometry(I, "min(I_moist, I_dry)", "Continuous rating: the lower of the two")

# Beside other circuits and sources, whose heat uses up part of the permissible rise

theta_g = symbol("theta_g", "°C", "Temperature of the undisturbed soil")
Delta_theta_g = symbol("Delta_theta_g", "K", "Critical temperature rise of the undisturbed soil")
RAISED_AMBIENT = derived(
    common.theta_a.variant("theta_a_raised", "θ′_a", "Effective ambient temperature"),
    "theta_g + Delta_theta_p",
)
REMAINING_RISE = derived(
    Delta_theta_x.variant(
        "Delta_theta_x_left", "Δθ′_x", "Critical rise that the others' heat leaves"
    ),
    "Delta_theta_g - Delta_theta_p",
)

# Losses and temperatures at a current

theta_o = symbol("theta_o", "°C", "Temperature of the outermost surface")
theta_sc = symbol("theta_sc", "°C", "Temperature of the sheath or screen")
theta_ar = symbol("theta_ar", "°C", "Temperature of the armour or outer metal")
theta_e = symbol("theta_e", "°C", "Temperature of the cable's surface")
W_cn = symbol("W_cn", "W/m", "Loss in all the conductors of a cable")
W_s = symbol("W_s", "W/m", "Loss in the sheaths or screens of a cable")
W_A = symbol("W_A", "W/m", "Loss in the armour or outer metal of a cable")

ALL_CONDUCTORS = geometry(W_cn, "n * W_c")
SHEATH_LOSS = geometry(W_s, "n * lambda_1 * W_c")
ARMOUR_LOSS = geometry(W_A, "n * lambda_2 * W_c")
CONDUCTOR_LOSS = geometry(W_c, "I^2 * R")
TOTAL_LOSS = geometry(W, "n * (W_c*(1 + lambda_1 + lambda_2) + W_d)")
OUTERMOST = derived(theta_o, "theta_a + W*T_4", basis="1.4.1.1")
SOIL_DRIES = condition("", "W*T_4 > Delta_theta_x", "Does the soil dry?")
OUTERMOST_DRY = derived(theta_o, "theta_a + v*W*T_4 - (v - 1)*Delta_theta_x")
CONDUCTOR = derived(
    theta,
    "theta_o + W*T_3 + n*(W_c*(1 + lambda_1) + W_d)*T_2 + (W_c + W_d/2)*T_1",
    basis="1.4.1.1",
)
SHEATH = derived(theta_sc, "theta - (W_c + W_d/2)*T_1", basis="1.4.1.1")
ARMOUR = derived(theta_ar, "theta_sc - n*(W_c*(1 + lambda_1) + W_d)*T_2", basis="1.4.1.1")
SURFACE = derived(theta_e, "theta_ar - W*T_3", basis="1.4.1.1")
DUCT_MEDIUM = derived(theta_m, "theta_e - W*T_4_gap/2")

# In the sun

ABSORPTION = standard.table(
    "",
    [thermal.sigma],
    {"PE": "0.4", "PVC": "0.6", "lead": "0.6", "jute": "0.8", "polychloroprene": "0.8"},
)
SUNLIT_RATING = equation(
    "", I, f"sqrt(({HEADROOM} - sigma*D_e*H*T_4) / {PER_AMPERE})", "Continuous rating"
)
SUNLIT_OUTERMOST = derived(theta_o, "theta_a + (W + sigma*D_e*H)*T_4")
