"""IEC 60853-2:1989, the transient response of a cable and of the soil round it."""

from calcreport.engine.standard import Standard
from calcreport.engine.units.practice import SOIL_DIFFUSIVITY
from calcreport.standards.common import I_rated
from calcreport.standards.iec60287 import iec60287_1_1

standard = Standard(
    "IEC 60853-2:1989",
    "Cyclic rating of cables greater than 18/30 (36) kV, and emergency ratings",
    uses=iec60287_1_1.standard.symbols.values(),
)
symbol, equation, derived = standard.symbol, standard.equation, standard.derived
condition, geometry = standard.condition, standard.geometry

# The two-loop network

T_A = symbol("T_A", "K·m/W", "First thermal resistance of the cable's network")
T_B = symbol("T_B", "K·m/W", "Second thermal resistance of the cable's network")
Q_A = symbol("Q_A", "J/(K·m)", "First heat capacity of the cable's network")
Q_B = symbol("Q_B", "J/(K·m)", "Second heat capacity of the cable's network")
M_0 = symbol("M_0", "s", "Half the sum of the network's time constants")
N_0 = symbol("N_0", "s²", "Product of the network's time constants")
a = symbol("a", "1/s", "Rate of the faster response")
b = symbol("b", "1/s", "Rate of the slower response")
T_a = symbol("T_a", "K·m/W", "Apparent thermal resistance of the faster response")
T_b = symbol("T_b", "K·m/W", "Apparent thermal resistance of the slower response")

INNER_RESISTANCE = equation("4.2.1.2", T_A, "T_1 / n")
OUTER_RESISTANCE = equation("4.2.2.2", T_B, "(1 + lambda_1)*T_2 + (1 + lambda_1 + lambda_2)*T_3")
RESPONSE = (
    equation("4.2.3", M_0, "(Q_A*(T_A + T_B) + Q_B*T_B) / 2"),
    equation("4.2.3", N_0, "Q_A * T_A * Q_B * T_B"),
    equation("4.2.3", a, "(M_0 + sqrt(M_0^2 - N_0)) / N_0"),
    equation("4.2.3", b, "(M_0 - sqrt(M_0^2 - N_0)) / N_0"),
    equation("4.2.3", T_a, "(1/Q_A - b*(T_A + T_B)) / (a - b)"),
    equation("4.2.3", T_b, "T_A + T_B - T_a"),
)

# The soil

t = symbol("t", "s", "Time since the step of current")
delta = symbol("delta", SOIL_DIFFUSIVITY, "Thermal diffusivity of the soil")
alpha = symbol("alpha", "", "Attainment factor of the conductor over the surface", "α({t})")
W_I = symbol("W_I", "W/m", "Joule loss of one cable at the rating")
F = symbol("F", "", "Mutual heating factor of the group")
d_f = symbol("d_f", "m", "Mean distance of the group")
gamma = symbol("gamma", "", "Attainment factor of the surface, in a group", "γ({t})")

DIFFUSIVITY = standard.table(
    "Table D1",
    [delta],
    {
        "0.5 K·m/W": "8e-7",
        "0.6 K·m/W": "7e-7",
        "0.7 K·m/W": "6e-7",
        "0.8 K·m/W": "6e-7",
        "0.9 K·m/W": "5e-7",
        "1.0 K·m/W": "5e-7",
        "1.2 K·m/W": "4e-7",
        "1.5 K·m/W": "4e-7",
        "2.0 K·m/W": "3e-7",
        "2.5 K·m/W": "2e-7",
        "3.0 K·m/W": "2e-7",
    },
)
ONE_LOOP = derived(alpha, "1 - exp(-t/(Q_A*T_A))", basis="4.2.3")
HEATING_FACTOR = equation("", F, "exp(sum(ln(d_image[k]/d[k]), k, 1, K))")
MEAN_DISTANCE = equation("", d_f, "4*L / F^(1/(N - 1))")
_IMAGE = "E1(L^2/(t*delta))"
OWN_RESPONSE = f"E1(D_e^2/(16*t*delta)) - {_IMAGE}"
_OTHER_RESPONSE = "E1(d[k]^2/(4*t*delta)) - E1(d_image[k]^2/(4*t*delta))"
OTHERS_RESPONSE = f"sum({_OTHER_RESPONSE}, k, 1, K)"
_FINAL = "(2*ln(4*L*F/D_e))"
GROUP_SURFACE = equation(
    "", gamma, f"({OWN_RESPONSE} + (N - 1)*(E1(d_f^2/(16*t*delta)) - {_IMAGE})) / {_FINAL}"
)
GROUP_SURFACE_EXACT = derived(gamma, f"({OWN_RESPONSE} + {OTHERS_RESPONSE}) / {_FINAL}")
UNEQUAL_GROUP_SURFACE = derived(
    gamma,
    f"(W_I*({OWN_RESPONSE}) + sum(W_other[k]*({_OTHER_RESPONSE}), k, 1, K))"
    " / (2*(W_I*ln(4*L/D_e) + sum(W_other[k]*ln(d_image[k]/d[k]), k, 1, K)))",
)

# The emergency rating

I_R = symbol("I_R", "A", "Continuous rating")
I_1 = symbol("I_1", "A", "Steady current before the emergency")
I_2 = symbol("I_2", "A", "Current that reaches the emergency limit in the time")
h_1 = symbol("h_1", "", "Current before the emergency over the continuous rating")
R_1 = symbol("R_1", "Ω/m", "AC resistance before the emergency")
R_max = symbol("R_max", "Ω/m", "AC resistance at the emergency limit")
theta_i = symbol("theta_i", "°C", "Conductor temperature before the emergency")
theta_em = symbol("theta_em", "°C", "Conductor temperature allowed at the end of the emergency")
theta_d = symbol("theta_d", "K", "Temperature rise due to the dielectric loss")
final_rise = symbol(
    "theta_R_final", "K", "Steady rise due to the joule losses at the rating", "θ_R(∞)"
)
rise = symbol("theta_R", "K", "Rise after a step of the rated current", "θ_R(t)")
cable_rise = symbol("theta_ct", "K", "Rise of the conductor over the surface", "θ_c(t)")
line_rise = symbol("theta_line", "K", "Rise of the surface, in soil of one resistivity", "θ_e0(t)")
surface_rise = symbol("theta_et", "K", "Rise of the surface over the ambient", "θ_e(t)")
T_x = symbol(
    "T_x", "K·m/W", "Part of the given external thermal resistance that the soil does not explain"
)
r = symbol("r_em", "", "Permitted rise over the steady rise at the rating", "r")
theta_t = symbol("theta_t", "°C", "Conductor temperature during the emergency", "θ(t)")
beta = symbol("beta_0", "K", "Reciprocal of the temperature coefficient at 0 °C", "β")
corrected = symbol(
    "theta_corrected", "K", "Rise, corrected for the conductor's resistance", "θ_α(t)"
)

SHORTEST_EMERGENCY = 3600.0  # s
DIELECTRIC_RISE = geometry(theta_d, "W_d * (T_1/2 + n*(T_2 + T_3 + T_4))")
FINAL_RISE = geometry(final_rise, "theta_max - theta_a - theta_d")
JOULE_LOSS = geometry(W_I, "n * I_R^2 * R * (1 + lambda_1 + lambda_2)")
PRELOAD_RATIO = geometry(h_1, "I_1 / I_R")
INITIAL_TEMPERATURE = derived(
    theta_i, "theta_a + theta_d + h_1^2 * (R_1/R) * theta_R_final", basis="8.1"
)
CABLE_RISE = equation("4.2.3", cable_rise, "n * I_R^2 * R * (T_A + T_B) * alpha")
LINE_RISE = equation("4.2.4", line_rise, f"rho*W_I/(4*pi) * ({OWN_RESPONSE})")
GROUP_RISE = derived(
    line_rise, f"rho*W_I/(4*pi) * ({OWN_RESPONSE} + {OTHERS_RESPONSE})", basis="4.2.4"
)
UNEQUAL_GROUP_RISE = derived(
    line_rise,
    f"rho/(4*pi) * (W_I*({OWN_RESPONSE}) + sum(W_other[k]*({_OTHER_RESPONSE}), k, 1, K))",
    basis="4.2.4",
)
UNEXPLAINED = derived(T_x, "max(T_4 - T_4_own - T_4_mutual, 0)")
SURFACE_RISE_WITH_REST = derived(surface_rise, "min(theta_line + W_I*T_x, W_I*T_4)")
WARMER_START = derived(theta_em, "theta_em - (theta - theta_i) * (1 - theta_R/theta_R_final)")
SURFACE_RISE = derived(
    surface_rise, "min(theta_line, W_I*T_4)", "Rise of the surface, at most its steady value"
)
TOTAL_RISE = equation("4.4", rise, "theta_ct + alpha*theta_et")
PERMITTED_RATIO = derived(r, "(theta_em - theta_a - theta_d) / theta_R_final", basis="8.1")
EMERGENCY = equation(
    "8.1 (amended 2008)",
    I_2,
    "I_R * sqrt(h_1^2*R_1/R_max + (R/R_max) * (r_em - h_1^2*(R_1/R)) / (theta_R/theta_R_final))",
)
WITHIN_RANGE = condition("", "I_2 <= 2.5*I_R", "Is the current within the formula's range?")
CAPPED = geometry(I_rated, "min(I_2, 2.5*I_R)", "Permissible emergency current")
COURSE = derived(
    theta_t, "theta_i + (I_rated^2*R_max - I_1^2*R_1)/(I_R^2*R) * theta_R", basis="8.1"
)
RESISTANCE_CORRECTION = equation(
    "8.3 (amended 2008)",
    corrected,
    "theta_R / (1 + (theta_R_final - theta_R)/(beta_0 + celsius(theta_i)))",
)
