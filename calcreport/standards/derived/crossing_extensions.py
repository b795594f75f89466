"""Beyond IEC 60287-3-3: cyclic loads, heat flow along the screen, and drying at a crossing.

All of it is derived here, from the energy balance that the standard itself rests on.
"""

from calcreport.engine.standard import Standard
from calcreport.engine.units.practice import RESISTIVITY
from calcreport.standards.common import I_rated
from calcreport.standards.iec60287 import iec60287_2_1_layers as layers
from calcreport.standards.iec60287 import iec60287_3_3 as iec
from calcreport.standards.iec60853_2 import delta
from calcreport.standards.iec60853_3 import M, mu

standard = Standard(
    "", "", uses=(*layers.standard.declared, *iec.standard.symbols.values(), delta, M, mu)
)
symbol, derived = standard.symbol, standard.derived

# Cyclic loads

mu_h = symbol("mu_h", "", "Loss-load factor of the source", "μ_{h}")
W_D = symbol("W_D", "W/m", "Constant part of the source's heat")
m_h = symbol("m_h", "", "Mean heat of the source over its peak", "m_{h}")
f = symbol("f", "", "Mean conductor loss over the loss at the continuous rating", "f_m")


def _cyclic(across: str) -> str:
    """The soil's response: steady for the mean heat, and after twelve hours for the rest."""
    ripple = f"E1(((L - L_h)^2 + {across}^2) / (4 * delta * 12 [h]))"
    return f"(m_h*{iec.kennelly(across)} + (1 - m_h)*{ripple})"


MEAN_SHARE = derived(m_h, "(mu_h*(W_h - W_D) + W_D) / W_h")
UNSPREAD = derived(iec.Delta_theta_uh, f"rho/(4*pi) * W_h * {_cyclic('(z*sin(beta))')}")
UNSPREAD_AT_PLACE = derived(
    iec.Delta_theta_uh, f"rho/(4*pi) * W_h * {_cyclic('((z - z_h)*sin(beta))')}"
)
AWAY, TOWARDS = (
    derived(side, f"rho * {iec.weighted(_cyclic(at))}") for side, at in iec.OFFSETS.items()
)
PARALLEL = derived(iec.T_mh, f"rho/(4*pi) * {_cyclic('x_h')}")
MEAN_LOSS = derived(f, "mu * M^2")
MEAN_SLOPE = derived(iec.Delta_W_0, "f * Delta_W_0", "Extra loss for each kelvin, at the mean load")
PEAK = derived(I_rated, "M * DF * I_iso", "Permissible peak current")

# The heat balance along the route. Temperatures are rises above the ambient.

A_s = symbol("A_s", "m²", "Cross-sectional area of the screen")
n_s = symbol("n_s", "", "Number of screens in the cable")
rho_s = symbol("rho_s", RESISTIVITY, "Thermal resistivity of the screen's metal")
T_Ls = symbol("T_Ls", "K/(m·W)", "Longitudinal thermal resistance of the screen")
I_fd = symbol("I_fd", "A", "Current that brings the hottest point to its limit")
I_own = symbol("I_own", "A", "Rating away from the crossing, from the cable's data")
DF_fd = symbol("DF_fd", "", "Derating factor by finite differences")
residual = symbol("residual", "", "Heat that is not accounted for, over the heat generated", "r")
conductor = symbol("rise_c", "K", "Rise of the conductor", "θ_c(z)")
screen = symbol("rise_s", "K", "Rise of the screen", "θ_s(z)")
outside = symbol("rise_e", "K", "Rise of the outermost surface", "θ_e(z)")
conductor_curve = symbol("curve_c", "K/m²", "Heat balance of a conductor", "θ″_c(z)")
screen_curve = symbol("curve_s", "K/m²", "Heat balance of the screen", "θ″_s(z)")
loss = symbol("loss", "W/m", "Loss in a conductor", "W_c(z)")
q = symbol("q", "W/m", "Heat that leaves a conductor radially", "q(z)")
p = symbol("p", "W/m", "Heat that leaves the screen radially", "p(z)")
P = symbol("P", "W/m", "Heat that leaves the cable", "P(z)")
u = symbol("u", "K", "Rise that the sources cause in moist soil", "u(z)")
phi = symbol("phi", "K", "Rise of the outermost surface, were the soil moist", "φ(z)")

SCREEN_RESISTIVITIES = {"copper": "0.0026", "aluminium": "0.0049", "lead": "0.0283"}
TUBE_AREA = standard.geometry(A_s, "n_s * pi * d_m * t_layer")
WIRES_AREA = derived(
    A_s, "n_s * n_w * pi * d_w^2 / (4*F_L)", "Area of the wires, reduced for their lay"
)
SCREEN_RESISTANCE = derived(T_Ls, "rho_s / A_s")
_COOLER_BY = "alpha_20*(Delta_theta_max - rise_c) / (1 + alpha_20*(theta_max - 20 °C))"
LOSS = derived(loss, f"I^2 * R * (1 - {_COOLER_BY})")
CYCLIC_LOSS = derived(loss, f"I^2 * R * (1 - f*{_COOLER_BY})")
LEAVING = derived(P, "p + n*lambda_2*loss")
MOIST = derived(phi, "P*T_4 + u")
DRYING = derived(outside, "max(phi, v*phi - (v - 1)*Delta_theta_x)")
SCREEN = derived(screen, "p*T_2 + P*T_3 + rise_e")
RADIAL = derived(q, "(rise_c - rise_s)/T_1 - W_d/2")
CONDUCTOR_BALANCE = derived(conductor_curve, "T_L * (q - loss)")
_REACHING_SCREEN = "n*(q + lambda_1*loss + W_d)"
SCREEN_BALANCE = derived(screen_curve, f"T_Ls * (p - {_REACHING_SCREEN})")
THROUGH_SCREEN = derived(p, _REACHING_SCREEN)
GENERATED = derived(
    symbol("generated", "W/m", "Heat generated"), "n*(loss*(1 + lambda_1 + lambda_2) + W_d)"
)
FACTOR = derived(DF_fd, "I_fd / I_own")
CAPPED_RATING = derived(I_rated, "min(DF * I_iso, I_fd)")
CAPPED_PEAK = derived(I_rated, "M * min(DF * I_iso, I_fd)", "Permissible peak current")
RISE = derived(iec.Delta_theta_0, "theta_max - theta")
AGREES = standard.condition("", "DF <= 1.01 * DF_fd", "Do the two solutions agree?")
