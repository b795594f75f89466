"""IEC 60287-2-3:2017, cables installed in ventilated tunnels."""

from calcreport.engine.standard import Standard
from calcreport.engine.units.practice import OPEN_AREA, RESISTIVITY
from calcreport.standards import common
from calcreport.standards.common import I, W_c, theta

standard = Standard(
    "IEC 60287-2-3:2017",
    "Thermal resistance: cables installed in ventilated tunnels",
    uses=common.SYMBOLS,
)
symbol, equation, derived = standard.symbol, standard.equation, standard.derived
condition, geometry = standard.condition, standard.geometry

# The tunnel and the soil

D_t = symbol("D_t", "m", "Inner diameter of the tunnel")
w_t = symbol("w_t", "m", "Inner width of the tunnel")
h_t = symbol("h_t", "m", "Inner height of the tunnel")
A_t = symbol("A_t", OPEN_AREA, "Inner cross-sectional area of the tunnel")
L = symbol("L", "m", "Length of the tunnel")
L_t = symbol("L_t", "m", "Depth of the tunnel axis")
rho_soil = symbol("rho_soil", RESISTIVITY, "Thermal resistivity of the soil")
u = symbol("u", "", "Depth of the axis over the radius of the tunnel")
T_e = symbol("T_e", "K·m/W", "External thermal resistance of the tunnel")

CIRCLE_AREA = geometry(A_t, "pi * D_t^2 / 4")
RECTANGLE_AREA = geometry(A_t, "w_t * h_t")
HYDRAULIC_DIAMETER = derived(D_t, "2*w_t*h_t / (w_t + h_t)", "Hydraulic diameter of the tunnel")
DEPTH_RATIO = equation("(10)", u, "2*L_t / D_t")
SOIL_CIRCULAR = equation("(10)", T_e, "rho_soil / (2*pi) * ln(u + sqrt(u^2 - 1))")
SOIL_RECTANGULAR = equation("(11)", T_e, "rho_soil / (2*pi) * ln(3.388 * (L_t / sqrt(A_t)))")

# Temperatures

theta_at_0 = symbol("theta_at_0", "°C", "Air temperature at the inlet", "θ_at(0)")
theta_at = symbol("theta_at", "°C", "Air temperature at the outlet", "θ_at(L)")
theta_s = symbol("theta_s", "°C", "Cable surface temperature at the outlet", "θ_s(L)")
theta_t = symbol("theta_t", "°C", "Tunnel wall temperature at the outlet", "θ_t(L)")

# Radiation

K_t = symbol("K_t", "", "Effective emissivity of the cable surface")
K_r = symbol("K_r", "", "Radiation shape factor")
F_m = symbol("F_m", "", "Share of the hottest cable's view that other cables take")
s_D = symbol("s_D", "", "Spacing over cable diameter")
sigma_b = symbol("sigma_b", "W/(m²·K⁴)", "Stefan–Boltzmann constant")
T_st = symbol("T_st", "K·m/W", "Radiation thermal resistance, cable to wall")

STEFAN_BOLTZMANN = "5.67e-8"
VIEW_FACTORS = standard.table(
    "Table 1",
    [F_m],
    {
        "single cable": "0",
        "two cables touching": "0.182",
        "two cables spaced 2 diameters": "0.081",
        "two cables spaced 3 diameters": "0.054",
        "three cables touching, middle": "0.363",
        "three cables touching, outer": "0.182",
        "three cables spaced 2 diameters, middle": "0.163",
        "three cables spaced 2 diameters, outer": "0.081",
        "three cables spaced 3 diameters, middle": "0.107",
        "three cables spaced 3 diameters, outer": "0.054",
        "trefoil touching": "0.348",
    },
)
SPACING_RATIO = equation("C.2", s_D, "s / D_e")
VIEW_ONE_NEIGHBOUR = equation("Table C.1", F_m, "1/pi * (asin(1/s_D) + (s_D^2 - 1)^0.5 - s_D)")
VIEW_TWO_NEIGHBOURS = equation("Table C.1", F_m, "2/pi * (asin(1/s_D) + (s_D^2 - 1)^0.5 - s_D)")
VIEW_TREFOIL = equation("Table C.1", F_m, "1/6 + 1/pi * (pi/2 - 1)")
SHAPE_FACTOR = equation("4.2.3", K_r, "(1 - F_m) / (1 - (1 - K_t)*F_m)")
RADIATION = equation(
    "(4)",
    T_st,
    "1 / (pi*D_e*K_t*K_r*sigma_b * ((celsius(theta_s) + 273 K)^2 + (celsius(theta_t) + 273 K)^2))"
    " * (1 / ((celsius(theta_s) + 273 K) + (celsius(theta_t) + 273 K)))",
)

# The air

V = symbol("V", "m/s", "Air velocity")
k_air = symbol("k_air", "W/(m·K)", "Thermal conductivity of the air")
nu = symbol("nu", "m²/s", "Kinematic viscosity of the air")
Pr = symbol("Pr", "", "Prandtl number")
C_vair = symbol("C_vair", "J/(m³·K)", "Volumetric heat capacity of the air")
C_av = symbol("C_av", "W/K", "Heat capacity of the air flow")
theta_air = symbol("theta_air", "°C", "Temperature at which the air's properties are taken")

CONDUCTIVITY = equation("(22)", k_air, "2.42e-2 [W/(m·K)] + 7.2e-5 [W/(m·K²)] * celsius(theta_at)")
VISCOSITY = equation("(23)", nu, "1.32e-5 [m²/s] + 9.5e-8 [m²/(s·K)] * celsius(theta_at)")
PRANDTL = equation("(24)", Pr, "0.715 - 2.5e-4 [1/K] * celsius(theta_at)")
AIR_HEAT_CAPACITY = equation("(25)", C_vair, "Pr * (k_air / nu)")
FLOW_HEAT_CAPACITY = equation("(9)", C_av, "C_vair * V * A_t")

# Convection

K_cv = symbol("K_cv", "", "Convection factor")
Re_c = symbol("Re_c", "", "Reynolds number of the flow past a cable")
Re_t = symbol("Re_t", "", "Reynolds number of the flow in the tunnel")
T_as = symbol("T_as", "K·m/W", "Convection thermal resistance, cable to air")
T_as_5 = symbol("T_as_5", "K·m/W", "Convection thermal resistance in laminar flow", "T_as,lam")
T_as_6 = symbol("T_as_6", "K·m/W", "Convection thermal resistance in turbulent flow", "T_as,turb")
T_at = symbol("T_at", "K·m/W", "Convection thermal resistance, air to wall")

CONVECTION_FACTORS = standard.table(
    "Table 2",
    [K_cv],
    {
        "single cable": "0.130",
        "three cables touching horizontally": "0.086",
        "three cables spaced horizontally": "0.115",
        "three cables touching vertically": "0.086",
        "three cables spaced vertically": "0.115",
        "three cables touching in trefoil": "0.070",
    },
)
COUNTS_AS_SPACED = condition("Table 2", "s > 2*D_e", "Do the cables count as spaced?")
CABLE_REYNOLDS = equation("(6)", Re_c, "V*D_e / nu")
TUNNEL_REYNOLDS = equation("(7)", Re_t, "V*D_t / nu")
LAMINAR_AT_CABLE = condition("4.2.4", "Re_c < 2000", "Is the flow past the cables laminar?")
TURBULENT_AT_WALL = condition("4.2.5", "Re_t > 2500", "Is the flow along the wall turbulent?")
_BRACKET = "(pi*D_e*h - 1/((30 K)^0.25 * T_st))"
BRACKET_IS_POSITIVE = condition("(5)", f"{_BRACKET} > 0", "Does Formula (5) have a value?")
SURFACE_IS_WARMER = condition("(5)", "theta_s > theta_at", "Are the cables warmer than the air?")
LAMINAR = equation("(5)", T_as_5, f"1 / ({_BRACKET} * (theta_s - theta_at)^0.25)")
TURBULENT = equation("(6)", T_as_6, "1 / (pi * k_air * K_cv * Re_c^0.65)")
BETTER_COOLING = derived(T_as, "min(T_as_5, T_as_6)", basis="4.2.4")
HIGHER_RESISTANCE = equation("4.2.4", T_as, "max(T_as_5, T_as_6)")
WALL_CONVECTION = equation("(7)", T_at, "1 / (pi * k_air * 0.023 * Re_t^0.8 * Pr^0.4)")

# The star circuit

T_s = symbol("T_s", "K·m/W", "Star thermal resistance of the cables")
T_t = symbol("T_t", "K·m/W", "Star thermal resistance of the wall")
T_a = symbol("T_a", "K·m/W", "Star thermal resistance of the air")

_DELTA = "(T_st/N + T_as/N + T_at)"
STAR = (
    equation("(13)", T_s, f"(T_st/N) * (T_as/N) / {_DELTA}"),
    equation("(13)", T_t, f"T_at * (T_st/N) / {_DELTA}"),
    equation("(13)", T_a, f"T_at * (T_as/N) / {_DELTA}"),
)

# The rating, and the temperatures at the outlet

L_0 = symbol("L_0", "m", "Reference length")
Delta_theta_0 = symbol("Delta_theta_0", "K", "Fictitious rise of the ambient, for the ventilation")
T_4t = symbol("T_4t", "K·m/W", "Equivalent thermal resistance of the cable's surroundings")
W_k = symbol("W_k", "W/m", "Heat generated by one cable")
W_a = symbol("W_a", "W/m", "Heat removed by the air at the outlet", "W_a(L)")

REFERENCE_LENGTH = equation("(17)", L_0, "(T_a + T_t + T_e) * C_av")
AMBIENT_RISE = equation(
    "(15)",
    Delta_theta_0,
    "(theta_at_0 - theta_a) * ((T_t + T_e) / (T_a + T_t + T_e)) * exp(-L/L_0)",
)
SURROUNDINGS = equation(
    "(16)", T_4t, "N * (T_s + (T_t + T_e) * (1 - (T_t + T_e) / (T_a + T_t + T_e) * exp(-L/L_0)))"
)
_HEADROOM = "theta_max - (theta_a + Delta_theta_0) - W_d * (T_1/2 + n*(T_2 + T_3 + T_4t))"
HAS_RATING = condition("(14)", f"{_HEADROOM} > 0")
RATING = equation(
    "(14)",
    I,
    f"sqrt(({_HEADROOM})"
    " / (R * (T_1 + n*(1 + lambda_1)*T_2 + n*(1 + lambda_1 + lambda_2)*(T_3 + T_4t))))",
    "Permissible current",
)
CONDUCTOR_LOSS = equation("(2)", W_c, "R * I^2")
CABLE_HEAT = equation("(1)", W_k, "n * (W_c*(1 + lambda_1 + lambda_2) + W_d)")
OUTLET_AIR = equation(
    "(18)",
    theta_at,
    "theta_at_0 + (theta_a + (T_t + T_e)*N*W_k - theta_at_0) * (1 - exp(-L/L_0))",
)
HEAT_TO_AIR = equation(
    "(21)", W_a, "((T_t + T_e)*N*W_k - (theta_at - theta_a)) / (T_a + T_t + T_e)"
)
OUTLET_SURFACE = equation("(19)", theta_s, "theta_at + T_a*W_a + T_s*N*W_k")
OUTLET_WALL = equation("(20)", theta_t, "theta_at + T_a*W_a - T_t*(N*W_k - W_a)")
CONDUCTOR = equation(
    "(3)",
    theta,
    "theta_s + W_c*(T_1 + n*(1 + lambda_1)*T_2 + n*(1 + lambda_1 + lambda_2)*T_3)"
    " + W_d*(T_1/2 + n*(T_2 + T_3))",
)

# Along the tunnel

z = symbol("z", "m", "Distance from the inlet")
theta_at_z = symbol("theta_at_z", "°C", "Air temperature", "θ_at(z)")
theta_t_z = symbol("theta_t_z", "°C", "Tunnel wall temperature", "θ_t(z)")
theta_e_z = symbol("theta_e_z", "°C", "Temperature of the star point", "θ_e(z)")
theta_s_z = symbol("theta_s_z", "°C", "Cable surface temperature", "θ_s(z)")
theta_z = symbol("theta_z", "°C", "Conductor temperature", "θ(z)")
gradient = symbol("gradient", "K/m", "Rise of the air temperature along the tunnel", "θ′_at(z)")
W_a_z = symbol("W_a_z", "W/m", "Heat removed by the air", "W_a(z)")

AIR_PROFILE = equation(
    "(26)",
    theta_at_z,
    "theta_at_0 + (theta_a + (T_t + T_e)*N*W_k - theta_at_0) * (1 - exp(-z/L_0))",
)
AIR_GRADIENT = derived(
    gradient, "(theta_a + (T_t + T_e)*N*W_k - theta_at_0) / L_0 * exp(-z/L_0)", basis="(26)"
)
HEAT_CARRIED = equation("(8)", W_a_z, "C_av * gradient")
PROFILE = (
    equation("(12)", theta_t_z, "theta_a + T_e*(N*W_k - W_a_z)"),
    equation("(12)", theta_e_z, "theta_t_z + T_t*(N*W_k - W_a_z)"),
    equation("(12)", theta_s_z, "theta_e_z + T_s*N*W_k"),
)

# What follows from the standard but is not printed in it

theta_at_max = symbol("theta_at_max", "°C", "Highest permissible air temperature")
W_lim = symbol("W_lim", "W/m", "Heat of one cable that brings the air to its limit")
W_in = symbol("W_in", "W/m", "Heat generated by all the cables")
W_out = symbol("W_out", "W/m", "Heat that leaves by convection to the air and radiation")
m = symbol("m", "", "Number of elementary lengths", "m_L")
Delta_L = symbol("Delta_L", "m", "Elementary length")

STILL_SURROUNDINGS = derived(T_4t, "N * (T_s + T_t + T_e)", basis="(16)")
RADIATION_ALONE = (  # the limit of the star as T_as grows without bound
    derived(T_s, "T_st / N", basis="(13)"),
    derived(T_t, "0 [K·m/W]", basis="(13)"),
    derived(T_a, "T_at", basis="(13)"),
)
STILL_AIR = derived(theta_at, "theta_a + (T_t + T_e)*N*W_k", basis="(18)")
INLET_IS_HOTTEST = condition(
    "", "theta_at_0 > theta_a + (T_t + T_e)*N*W_k", "Is the inlet the hotter end?"
)
AIR_WITHIN_LIMIT = condition("", "theta_at <= theta_at_max", "Is the air within its limit?")
HEAT_AT_AIR_LIMIT = derived(
    W_lim,
    "((theta_at_max - theta_at_0) / (1 - exp(-L/L_0)) + (theta_at_0 - theta_a)) / ((T_t + T_e)*N)",
    basis="(18)",
)
HEAT_AT_STILL_AIR_LIMIT = derived(W_lim, "(theta_at_max - theta_a) / ((T_t + T_e)*N)", basis="(18)")
AIR_LIMIT_LEAVES_CURRENT = condition("", "W_lim > n*W_d")
CURRENT_AT_AIR_LIMIT = derived(
    I,
    "sqrt((W_lim/n - W_d) / (R*(1 + lambda_1 + lambda_2)))",
    "Current that brings the air to its limit",
    basis="(1) and (2)",
)
HEAT_GENERATED = geometry(W_in, "N * W_k")
HEAT_SHED = derived(
    W_out, "N * ((theta_s - theta_at)/T_as + (theta_s - theta_t)/T_st)", basis="4.2"
)
HEAT_RADIATED = derived(W_out, "N * (theta_s - theta_t)/T_st", basis="4.2")
ELEMENTARY_LENGTH = geometry(Delta_L, "L / m")
