"""IEC 60287-3-3:2007, cables crossing external heat sources."""

from calcreport.engine.standard import Standard
from calcreport.engine.units.practice import RESISTIVITY
from calcreport.standards.common import I_rated
from calcreport.standards.iec60287 import iec60287_1_1, superposition

W_h, L_h, x_h = superposition.W_h, superposition.L_h, superposition.x_h
standard = Standard(
    "IEC 60287-3-3:2007",
    "Sections on operating conditions: cables crossing external heat sources",
    uses=(*iec60287_1_1.standard.symbols.values(), W_h, L_h, x_h),
)
symbol, equation, derived = standard.symbol, standard.equation, standard.derived
condition, geometry = standard.condition, standard.geometry

# The rated cable

A = symbol("A", "m²", "Cross-sectional area of the conductor", "A_c")
I_iso = symbol("I_iso", "A", "Rating of the cable away from the crossing")
rho_cr = symbol("rho_cr", RESISTIVITY, "Thermal resistivity of the conductor")
T_L = symbol("T_L", "K/(m·W)", "Longitudinal thermal resistance of a conductor")
T_r = symbol("T_r", "K·m/W", "Total thermal resistance of the cable, per conductor")
T = symbol("T", "K·m/W", "Equivalent thermal resistance of the cable, per conductor")
Delta_theta_max = symbol("Delta_theta_max", "K", "Permissible temperature rise of the conductor")
Delta_theta_d = symbol("Delta_theta_d", "K", "Temperature rise due to the dielectric loss")
Delta_W_0 = symbol("Delta_W_0", "W/(K·m)", "Extra conductor loss for each kelvin, at the rating")
Delta_W = symbol("Delta_W", "W/(K·m)", "Extra conductor loss for each kelvin, at the crossing")
gamma = symbol("gamma", "1/m", "Attenuation factor")
Delta_theta_0 = symbol(
    "Delta_theta_0", "K", "Temperature rise at the hottest point, due to the sources", "Δθ(0)"
)
DF = symbol("DF", "", "Derating factor")

CONDUCTOR_RESISTIVITY = standard.table("4.2", [rho_cr], {"copper": "0.0026", "aluminium": "0.0049"})
LONGITUDINAL = equation("(4)", T_L, "rho_cr / A")
TOTAL = equation("(5)", T_r, "T_1 + n*(T_2 + T_3 + T_4)")
EQUIVALENT = equation(
    "(6)", T, "T_1 + n*((1 + lambda_1)*T_2 + (1 + lambda_1 + lambda_2)*(T_3 + T_4))"
)
PERMISSIBLE_RISE = geometry(Delta_theta_max, "theta_max - theta_a")
DIELECTRIC_RISE = equation("(7)", Delta_theta_d, "W_d * (T_1/2 + n*(T_2 + T_3 + T_4))")
LOSS_SLOPE = equation(
    "(9)", Delta_W_0, "R * alpha_20 * I_iso^2 / (1 + alpha_20*(theta_max - 20 °C))"
)
LEAVES_CURRENT = condition("(1)", "Delta_theta_0 < Delta_theta_max - Delta_theta_d")
DERATED_SLOPE = equation(
    "(8)", Delta_W, "Delta_W_0 * (1 - Delta_theta_0 / (Delta_theta_max - Delta_theta_d))"
)
IS_STABLE = condition("(3)", "Delta_W * T < 1")
ATTENUATION = equation("(3)", gamma, "sqrt((1 - Delta_W*T) * (T_L/T_r))")
_DERATING = "sqrt(1 - Delta_theta_0 / (Delta_theta_max - Delta_theta_d))"
DERATING = equation("(1)", DF, _DERATING)
DERATING_FOR_SEVERAL = equation("(14)", DF, _DERATING)
RATING = equation("4.1", I_rated, "DF * I_iso")

# The sources

k = symbol("k", "", "Number of heat sources", "n_h")
z_h = symbol("z_h", "m", "Position along the route", "z_h{}")
beta = symbol("beta", "rad", "Crossing angle")
z = symbol("z", "m", "Distance along the route")
z_r = symbol("z_r", "m", "Position of the hottest point")
a_h = symbol("a_h", "m", "Distance from the hottest point to the source", "a_h{}")
Delta_z = symbol("Delta_z", "m", "Length of an interval")
L_r = symbol("L_r", "m", "Depth of the cable that the sources heat most")
z_max = symbol("z_max", "m", "Length of route that the sums cover")
N = symbol("N", "", "Number of intervals", "N_z")
epsilon = symbol("epsilon", "", "Small value of the standard's two rules")
Delta_theta_uh = symbol("Delta_theta_uh", "K", "Temperature rise with no longitudinal heat flow")
Delta_theta_z = symbol(
    "Delta_theta_z", "K", "Temperature rise with longitudinal heat flow", "Δθ(z)"
)
T_mh = symbol(
    "T_mh", "K·m/W", "Mutual thermal resistance between the cable and the source", "T_m{h}"
)
T_away = symbol(
    "T_away", "K·m/W", "Mutual thermal resistance, summed away from the source", "T_m{h}^+"
)
T_towards = symbol(
    "T_towards", "K·m/W", "Mutual thermal resistance, summed towards the source", "T_m{h}^−"
)

SMALL = "0.01"


def kennelly(across: str, item: str = "") -> str:
    """Kennelly's logarithm for a source and its image, at the horizontal distance `across`."""
    more = f" + {across}^2" if across else ""
    return f"ln(((L + L_h{item})^2{more}) / ((L - L_h{item})^2{more}))"


def weighted(term: str) -> str:
    """A term summed along the route, with the weights of (2) and (16)."""
    return f"(exp(gamma*Delta_z) - 1)/(4*pi) * sum(exp(-nu*gamma*Delta_z) * {term}, nu, 1, N)"


OFFSETS = {
    T_away: "((a_h + nu*Delta_z)*sin(beta))",
    T_towards: "((a_h - nu*Delta_z)*sin(beta))",
}
ONE_SOURCE = equation(
    "(2)", Delta_theta_0, f"W_h * rho * {weighted(kennelly('(nu*Delta_z*sin(beta))'))}"
)
STEP_IS_SMALL = condition("(10)", "gamma * Delta_z < epsilon", "Is the step small enough?")
INTERVALS = equation("(11)", N, "z_max / Delta_z")
TAIL_IS_SMALL = condition(
    "(11)", "Delta_theta_uh < epsilon * 1 [K]", "Do the sums reach far enough?"
)
UNSPREAD = equation("(12)", Delta_theta_uh, f"rho/(4*pi) * W_h * {kennelly('(z*sin(beta))')}")
_ESTIMATE = "First estimate of the temperature rise"
FIRST_ESTIMATE = equation("(13)", Delta_theta_0, f"rho/(4*pi) * W_h * {kennelly('')}", _ESTIMATE)
DISTANCE = geometry(a_h, "abs(z_r - z_h)")
ALL_SOURCES = equation("(15)", Delta_theta_0, "sum(T_mh[h] * W_h[h], h, 1, k)")
AWAY = equation("(16)", T_away, f"rho * {weighted(kennelly(OFFSETS[T_away]))}")
TOWARDS = derived(T_towards, f"rho * {weighted(kennelly(OFFSETS[T_towards]))}", basis="(16)")
BOTH_SIDES = derived(T_mh, "(T_away + T_towards) / 2", basis="(16)")
PARALLEL = derived(T_mh, f"rho/(4*pi) * {kennelly('x_h')}", basis="(16)")
FIRST_ESTIMATE_FOR_SEVERAL = equation(
    "(17)",
    Delta_theta_0,
    f"rho/(4*pi) * sum(W_h[h] * {kennelly('a_h[h]', '[h]')}, h, 1, k)",
    _ESTIMATE,
)
DECAY = equation("Annex B", symbol("decay", "", "Decay over one interval"), "exp(-gamma*Delta_z)")
carried = symbol("carried", "K", "Rise carried along the route from one end", "F_{m}")
carried_before = symbol("carried_before", "K", "The same, one interval nearer that end", "F_m−1")
from_left = symbol("from_left", "K", "Rise carried from the start of the route", "F^+(z)")
from_right = symbol("from_right", "K", "Rise carried from the end of the route", "F^−(z)")
CARRIED = derived(
    carried,
    "carried_before*exp(-gamma*Delta_z) + Delta_theta_uh*(1 - exp(-gamma*Delta_z))",
    basis="Annex B",
)
SPREAD = derived(Delta_theta_z, "(from_left + from_right) / 2", basis="Annex B")
UNSPREAD_AT_PLACE = derived(
    Delta_theta_uh, f"rho/(4*pi) * W_h * {kennelly('((z - z_h)*sin(beta))')}", basis="(12)"
)

# Two circuits (4.4)

I_w = symbol("I_w", "A", "Derated current of the last pass")
theta_w = symbol("theta_w", "°C", "Conductor temperature at that current, away from the crossing")
Delta_theta_w = symbol("Delta_theta_w", "K", "Conductor temperature rise at that current")

Delta_W_w = Delta_W_0.variant(
    "Delta_W_w", "ΔW_0w", "Extra conductor loss for each kelvin, at the derated current"
)
POSITION = geometry(z_h, "x_h / sin(beta)")
CIRCUIT_HEAT = derived(
    W_h,
    "n * ((DF*I_iso)^2 * R * (1 + lambda_1 + lambda_2) + W_d)",
    "Heat of each cable",
    basis="4.4",
)
WORKING = (
    equation("4.4", I_w, "DF * I_iso"),
    derived(Delta_theta_w, "Delta_theta_d + DF^2 * (Delta_theta_max - Delta_theta_d)", basis="4.4"),
    geometry(theta_w, "theta_a + Delta_theta_w"),
)
