"""Different circuits in one ventilated tunnel: an extension of IEC 60287-2-3, derived here.

The standard's star circuit needs identical cables. Here each circuit's surface node is eliminated
from the delta circuit instead, which gives the same result for identical cables.
"""

from calcreport.engine.standard import Standard
from calcreport.standards.iec60287 import iec60287_2_3 as iec
from calcreport.standards.iec60287.iec60287_2_1 import W

standard = Standard("", "", uses=(*iec.standard.symbols.values(), W))
symbol, derived = standard.symbol, standard.derived

c = symbol("c", "", "Number of circuits", "n_c")
f_r = symbol("f_r", "", "Share of the cable's own heat that it radiates to the wall")
g_aw = symbol(
    "g_aw", "W/(K·m)", "Conductance from the air to the wall through the circuit's surfaces"
)
T_sa = symbol("T_sa", "K·m/W", "Thermal resistance of convection and radiation together", "T_cr")
T_aw = symbol("T_aw", "K·m/W", "Thermal resistance from the air to the wall, by all paths")
W_all = symbol("W_all", "W/m", "Heat of all the cables")
W_r = symbol("W_r", "W/m", "Heat that the cables radiate straight to the wall")
theta_inf = symbol("theta_inf", "°C", "Air temperature in a tunnel of great length", "θ_at(∞)")

SURFACE_PATHS = (
    derived(f_r, "T_as / (T_st + T_as)"),
    derived(g_aw, "N / (T_st + T_as)"),
    derived(T_sa, "T_st * T_as / (T_st + T_as)"),
)
RADIATION_ALONE = (derived(f_r, "1"), derived(g_aw, "0 [W/(K·m)]"), derived(T_sa, "T_st"))
AIR_TO_WALL = derived(T_aw, "T_at / (1 + T_at * sum(g_aw[i], i, 1, c))")
REFERENCE_LENGTH = derived(iec.L_0, "(T_aw + T_e) * C_av")
HEAT = (
    derived(W_all, "sum(N[i] * W[i], i, 1, c)"),
    derived(W_r, "sum(N[i] * f_r[i] * W[i], i, 1, c)"),
    derived(theta_inf, "theta_a + T_e*W_all + T_aw*(W_all - W_r)"),
)
MOVING_AIR = derived(iec.theta_at, "theta_inf + (theta_at_0 - theta_inf) * exp(-L/L_0)")
STILL_AIR = derived(iec.theta_at, "theta_inf")
WALL = derived(iec.theta_t, "theta_a + T_e * (theta_at - theta_a + T_aw*W_r) / (T_aw + T_e)")
SURFACE = derived(iec.theta_s, "theta_at + f_r*(theta_t - theta_at) + W*T_sa")
INLET_IS_HOTTEST = standard.condition("", "theta_at_0 > theta_inf", "Is the inlet the hotter end?")
