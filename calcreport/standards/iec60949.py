"""IEC 60949, the current that heats a conductor or a metal layer to its limit in a short circuit.

The standard's text was not available. Areas and thicknesses are in metres here, so its powers of
ten for mm are left out.
"""

from dataclasses import replace

from calcreport.engine.standard import Standard
from calcreport.engine.units.practice import FAULT_CURRENT, LAYER_THICKNESS, SIZE
from calcreport.engine.units.unit import Practice, unit
from calcreport.standards import iec60853_2_network as capacities
from calcreport.standards.iec60287 import iec60287_1_1_losses as losses

standard = Standard(
    "IEC 60949",
    "Thermally permissible short-circuit currents, with non-adiabatic heating",
    uses=(*losses.standard.symbols.values(), capacities.c),
)
standard.is_second_hand = True
symbol, equation, derived = standard.symbol, standard.equation, standard.derived
condition, geometry = standard.condition, standard.geometry

_PER_AREA = replace(unit("A·s^0.5/m²"), practice=Practice("A·s^0.5/mm²", "A·s^0.5/kcmil"))

I_k = symbol("I_k", FAULT_CURRENT, "Fault current in the conductor")
t = symbol("t_k", "s", "Duration of the fault")
I_E = symbol("I_E", FAULT_CURRENT, "Earth fault current")
t_E = symbol("t_E", "s", "Duration of the earth fault")
S = symbol("S", "m²", "Area that carries the fault current")
K = symbol("K", _PER_AREA, "Short-circuit constant")
beta = symbol("beta", "K", "Reciprocal of the temperature coefficient at 0 °C")
theta_i = symbol("theta_i", "°C", "Temperature before the fault")
theta_lim = symbol("theta_lim", "°C", "Highest permissible temperature in a fault")
theta_f = symbol("theta_f", "°C", "Temperature at the end of the fault")
theta_melt = symbol("theta_melt", "°C", "Melting point")
I_AD = symbol("I_AD", FAULT_CURRENT, "Permissible adiabatic current")
I_p = symbol("I_p", FAULT_CURRENT, "Permissible fault current")

CONSTANTS = standard.table(
    "", [K, beta], {"copper": "2.26e8 234.5", "aluminium": "1.48e8 228", "lead": "4.1e7 230"}
)
BETA = derived(beta, "1/alpha_m - 20 [K]")
CONSTANT = derived(K, "sqrt(c_layer * (beta + 20 [K]) / rho_20)")
MELTING_POINTS = {  # °C, and at the low end for an alloy
    "copper": 1085,
    "aluminium": 660,
    "lead": 327,
    "steel": 1400,
    "bronze": 900,
    "stainless steel": 1400,
}

# The area

w = symbol("w_t", SIZE, "Width of the tape")
A_m = symbol("A_m", "m²", "Area from the dimensions")
n_s = symbol("n_s", "", "Number of cores whose screens share the current")

AREA_OF_WIRES = geometry(A_m, "n_w * pi*d_w^2/4")
AREA_OF_TUBE = geometry(A_m, "pi * d_m * t_layer")
AREA_OF_HELIX = equation("", A_m, "w_t * t_layer", caveat="unconfirmed")
LESSER_AREA = geometry(A_m.variant("A_least", "A_min", "The lesser area"), "min(A_w, A_m)")
AREA_OF_ALL = geometry(S, "n_s * A_m")

# One metal alone

epsilon = symbol("epsilon", "", "Factor for the heat that leaves the metal")
_RATIO = "ln((celsius({}) + beta) / (celsius(theta_i) + beta))"
_EXPONENT = "(I_k / ({}K*S))^2 * t_k"
_FINAL = f"0 °C + (celsius(theta_i) + beta) * exp({_EXPONENT}) - beta"

ADIABATIC = equation("", I_AD, f"K * S * sqrt({_RATIO.format('theta_lim')} / t_k)")
NON_ADIABATIC = equation("", I_p, "epsilon * I_AD")
FINAL = derived(theta_f, _FINAL.format(""))
FINAL_NON_ADIABATIC = derived(theta_f, _FINAL.format("epsilon*"))
MELTS, MELTS_NON_ADIABATIC = (
    condition("", f"{_EXPONENT.format(factor)} > {_RATIO.format('theta_melt')}", "Does it melt?")
    for factor in ("", "epsilon*")
)
WITHSTANDS = condition("", "I_k <= I_p")

# The heat that leaves the metal

F = symbol("F_k", "", "Factor for imperfect thermal contact")
e = symbol("e_k", "W²·s/(K²·m⁴)", "Heat capacity over thermal resistivity", "e")
e_in = symbol("e_in", e.unit, "Heat capacity over thermal resistivity, inside")
e_out = symbol("e_out", e.unit, "Heat capacity over thermal resistivity, outside")
S_w = symbol("S_w", "m²", "Area of one wire")
delta = symbol("delta_k", LAYER_THICKNESS, "Thickness of the metal")
z = symbol("z_k", "s^0.5/m", "Argument of the factor for a conductor or a wire")
x = symbol("x_k", "", "Argument of the factor for a layer")

CONTACT = standard.table(
    "",
    [F],
    {
        "metal in firm contact": "0.7",
        "oil-filled cable": "1",
        "spaced wires, not fully embedded": "0.5",
    },
)
ABSORPTION = geometry(e, "c_layer / rho_layer")
ARE_SPACED = condition("", "coverage < 0.7", "Do the wires cover less than 70 % of the core?")
ONE_WIRE = geometry(S_w, "pi * d_w^2/4")
ARGUMENT_OF_CONDUCTOR = equation("", z, "F_k * sqrt(t_k / S)")
ARGUMENT_OF_WIRE = equation("", z, "F_k * sqrt(t_k / S_w)", caveat="unconfirmed")
FACTOR_OF_CONDUCTOR = equation(
    "",
    epsilon,
    "sqrt(1 + 2.464*sqrt(e_k)/c_layer * z_k + 1.22e-6 [m³·K/J] * e_k/c_layer * z_k^2)",
    caveat="unconfirmed",
)
ARGUMENT_OF_LAYER = equation(
    "",
    x,
    "F_k * (sqrt(e_in) + sqrt(e_out)) / (2*c_layer*delta_k) * sqrt(t_k)",
    caveat="unconfirmed",
)
IS_WITHIN_FIT = condition("", "x_k <= 5", "Is the argument within the range of the formula?")
LARGEST_ARGUMENT = 5  # beyond it, the cubic overstates what conduction gives
FACTOR_OF_LAYER = equation("", epsilon, "1 + 0.61*x_k - 0.069*x_k^2 + 0.0043*x_k^3")

# Layers in parallel. They have one voltage drop E, and adiabatic heating makes d(u²)/dt = 2·E².

B = symbol("B", "A·s^0.5", "Constant times area")
R_fault = symbol("R_fault", "Ω/m", "Resistance at 20 °C, for a metre of cable", "R_20")
u_i = symbol("u_i", "V·s^0.5/m", "Measure of the resistance before the fault")
u_f = symbol("u_f", u_i.unit, "Measure of the resistance at the end")
growth = symbol("growth", "V²·s/m²", "Growth of the squared measure of resistance", "Δ")
J = symbol("J", "A²·s", "Term of the Joule integral")
J_all = symbol("J_all", "A²·s", "Joule integral of the layers together", "ΣJ")
B_2, u_i2, u_f2 = (
    symbol(f"{each.name}_other", each.unit, each.description) for each in (B, u_i, u_f)
)

RESISTANCES = {  # by whether the layer is a helix, and whether it lies on a core
    (is_helix, on_core): geometry(R_fault, f"rho_20{own_lay}{core_lay} / S")
    for is_helix, own_lay in ((False, ""), (True, "*F_L"))
    for on_core, core_lay in ((False, ""), (True, "*F_c"))
}
RESISTANCE_OF_ALL = geometry(R_fault, "R_m0 / n_s")
STRENGTH = geometry(B, "K * S")
MEASURE = derived(u_i, "B * R_fault * (celsius(theta_i) + beta) / (beta + 20 [K])")
GROWTH_TO_LIMIT = derived(
    growth,
    "u_i^2 * (((celsius(theta_lim) + beta) / (celsius(theta_i) + beta))^2 - 1)",
    "Growth at which this layer reaches its limit",
)
GROWN_MEASURE = derived(u_f, "sqrt(u_i^2 + growth)")
SHARED_FINAL = derived(theta_f, "0 °C + (celsius(theta_i) + beta) * u_f/u_i - beta")
OWN_TERM = derived(J, "B^2 * ln(u_f / u_i)")
MUTUAL_TERM = derived(J, "2 * B * B_other * ln((u_f + u_f_other) / (u_i + u_i_other))")
SHARED_CURRENT = derived(I_p, "sqrt(J_all / t_k)")

# The temperature limits, which it leaves to IEC 60724 and others. They are second-hand too.

_EXTRUDED = ("XLPE", "filled XLPE", "EPR")
CONDUCTOR_LIMITS = dict.fromkeys((*_EXTRUDED, "oil-filled paper"), 250) | {"PVC": 160}  # °C
LARGE_IN_PVC, LIMIT_OF_LARGE_IN_PVC = 300e-6, 140  # m² and °C; unconfirmed
LIMITS_UNDER = {"PE": 150, "PVC": 200, "polychloroprene": 200}  # of a metal, by its covering
LIMIT_OF_FOIL, LIMIT_OF_LEAD = 160, 170  # unconfirmed
