"""Temperatures under any load, as the sum of the responses to each step of loss.

The superposition is that of IEC 60853-2. The response is that of a ladder of thin rings, through the
cable and on into the ground. That is in no standard, and all of this is derived here.
"""

from functools import cache

from calcreport.engine.citation import Citation
from calcreport.engine.equation import Equation
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.standard import Standard
from calcreport.engine.units.practice import RISE
from calcreport.standards import iec60853_2
from calcreport.standards.common import I_rated, theta, theta_a
from calcreport.standards.iec60287 import ducts

standard = Standard("", "", uses=[*iec60853_2.standard.symbols.values(), ducts.m_d])
symbol, derived, geometry = standard.symbol, standard.derived, standard.geometry

SHORTEST = 60.0  # s, from which the response has been checked

# The ladder

c_soil = symbol("c_soil", "J/(m³·K)", "Volumetric heat capacity of the ground", "c_g")
T_shell = symbol("T_shell", "K·m/W", "Thermal resistance", "T")
Q_shell = symbol("Q_shell", "J/(K·m)", "Heat capacity", "Q")
Q_gap = symbol("Q_gap", "J/(K·m)", "Heat capacity of the duct's fill", "Q_df")
g = symbol("g_ring", "", "Outer diameter of a ring over its inner one", "g")
T_ring = symbol("T_ring", "K·m/W", "Thermal resistance of a ring of soil")
p_ring = symbol("p_ring", "", "Share of a ring's heat capacity at its inner face")
Z_c = symbol("Z_c", "K·m/W", "Response to the conductors' loss")
Z_s = symbol("Z_s", "K·m/W", "Response to the sheaths' loss")
Z_a = symbol("Z_a", "K·m/W", "Response to the armour's loss")
Z_final = symbol("Z_final", "K·m/W", "Steady response to the conductors' loss", "Z_c(∞)")

RING_RATIO = "1.05"
SOIL_CAPACITY = geometry(c_soil, "1 / (rho * delta)")
FILL_CAPACITY = geometry(Q_gap, "c_soil * pi/4 * (D_d^2 - D_e^2)")
SHARED_FILL_CAPACITY = geometry(Q_gap, "c_soil * pi/4 * (D_d^2 - m_d*D_e^2)")
RING = geometry(T_ring, "rho/(2*pi) * ln(g_ring)")
INNER_SHARE = derived(p_ring, "1/(2*ln(g_ring)) - 1/(g_ring^2 - 1)")
STEADY_RESPONSE = derived(Z_final, "T_1/n + T_2 + T_3 + T_4")

# Losses

R_sheath = symbol("R_sheath", "Ω/m", "Sheath loss of a core for each A²", "R_s,eq")
R_armour = symbol("R_armour", "Ω/m", "Armour loss of a core for each A²", "R_A,eq")

# The seasons

A_y = symbol("A_y", RISE, "Yearly swing of the ground's surface, either side of the mean")
N_y = symbol("N_y", "", "Day of the year on which the surface is warmest")
D_y = symbol("D_y", "m", "Depth at which the yearly swing has fallen to 1/e")
t_y = symbol("t_y", "s", "Time since the surface was warmest")
theta_y = symbol("theta_y", "°C", "Yearly mean temperature of the ground")

YEAR = 31_557_600  # s
DAMPING_DEPTH = derived(D_y, f"sqrt(delta * {YEAR} [s] / pi)")
SEASONAL = derived(
    theta_a.variant("theta_a_then", "θ_a(t)", "Temperature of the undisturbed ground at that time"),
    f"theta_y + A_y * exp(-L/D_y) * cos(2*pi*t_y/{YEAR} [s] - L/D_y)",
)
WARMEST = derived(
    theta_a.variant("theta_a_warmest", "θ_a,max", "Highest temperature of the undisturbed ground"),
    "theta_y + A_y * exp(-L/D_y)",
)

# The sum

I_peak = symbol("I_peak", "A", "Highest current in the record", "I_pk")
I_before = symbol("I_before", "A", "Steady current before the record", "I_0")
K_age = symbol("K_age", "", "Number of rows", "K_r")
W_conductors = symbol("W_conductors", "W/m", "Mean loss in a cable's conductors", "W_c,m")
W_sheaths = symbol("W_sheaths", "W/m", "Mean loss in its sheaths", "W_s,m")
W_armour = symbol("W_armour", "W/m", "Mean loss in its armour", "W_A,m")
dZ_c = symbol("dZ_c", "K·m/W", "Increase of the response", "ΔZ_c")
dZ_s = symbol("dZ_s", "K·m/W", "Increase of the response", "ΔZ_s")
dZ_a = symbol("dZ_a", "K·m/W", "Increase of the response", "ΔZ_a")
rise_other = symbol("rise_other", RISE, "Rise from other causes", "Δθ_o")
rise = symbol("rise_age", RISE, "Rise from the losses of one age", "Δθ_{k}")
rise_joule = symbol("rise_joule", RISE, "Rise from all the losses that follow the load", "Δθ_J")
rise_constant = symbol("rise_constant", RISE, "Rise from the constant losses", "Δθ_d")
theta_peak = symbol("theta_peak", "°C", "Highest conductor temperature", "θ_pk")
theta_chosen = symbol("theta_chosen", "°C", "Conductor temperature", "θ_n{}")
t_above = symbol("t_above", "h", "Time above it", "t_n")
M = symbol("M_history", "", "Permissible peak over the continuous rating", "M_h")

ALL_AGES = geometry(rise_joule, "sum(rise_age[k], k, 1, K_age)")
PEAK = derived(theta, "theta_a + rise_constant + rise_joule", "Conductor temperature at the peak")
FACTOR = geometry(M, "I_rated / I")
SCALED_PEAK = geometry(I_rated, "k_scale * I_peak", "Permissible peak current")
WITHIN_LIMIT = standard.condition("", "theta_peak <= theta_max")
CARRIES_PEAK = standard.condition("", "I_peak <= I_rated")


@cache
def of_one_age(columns: tuple[Symbol, ...]) -> Equation:
    """The sum of products for one row: pairs of a loss and a response, then any other rise."""
    pairs = (columns[n : n + 2] for n in range(0, len(columns), 2))
    source = " + ".join("*".join(each.name for each in pair) for pair in pairs)
    return Equation(rise, source, standard.symbols, Citation(), trusted=False)


# Beside the emergency rating of IEC 60853-2

I_layered = symbol("I_layered", "A", "Permissible current by the layered response", "I_lr")
RATINGS_AGREE = standard.condition(
    "", "I_rated <= 1.01 * I_layered", "Does the layered response bear out the standard's?"
)
