"""IEC 60287-1-1:2014, the losses in the conductor, the dielectric, the sheath and the armour.

The standard gives lengths in mm. They are in metres here, so its powers of ten for mm are left out.
"""

from itertools import product

from calcreport.engine.units.practice import LAYER_THICKNESS, SIZE
from calcreport.standards import cigre_tb880
from calcreport.standards.common import R_theta, W_d, lambda_1, lambda_2
from calcreport.standards.iec60287 import iec60287_1_1
from calcreport.standards.iec60287 import iec60287_2_1_layers as layers

standard = iec60287_1_1.standard.part(layers.standard)
symbol, equation, derived = standard.symbol, standard.equation, standard.derived
condition, geometry = standard.condition, standard.geometry

f = symbol("f", "Hz", "Frequency")
omega = symbol("omega", "rad/s", "Angular frequency")
U_0 = symbol("U_0", "V", "Voltage to earth")
s_1 = symbol("s_1", SIZE, "Distance between the axes of adjacent conductors")

ANGULAR_FREQUENCY = geometry(omega, "2*pi*f")
PHASE_VOLTAGE = geometry(U_0, "U_line / sqrt(3)")

# The conductor

d_i = symbol("d_i", SIZE, "Diameter of the conductor's duct")
d_eq = symbol("d_eq", SIZE, "Diameter of a solid conductor with the same metal and duct")
R_0 = symbol("R_0", "Ω/m", "DC resistance of the conductor at 20 °C")
R_dc = symbol("R_dc", "Ω/m", "DC resistance of the conductor", "R′")
k_s = symbol("k_s", "", "Skin effect coefficient")
k_p = symbol("k_p", "", "Proximity effect coefficient")
x_s = symbol("x_s", "", "Argument of the skin effect")
x_p = symbol("x_p", "", "Argument of the proximity effect")
F_p = symbol("F_p", "", "Function of the proximity effect")
y_s = symbol("y_s", "", "Skin effect factor")
y_p = symbol("y_p", "", "Proximity effect factor")

CONDUCTOR_COEFFICIENTS = standard.table(
    "Table 2",
    [k_s, k_p],
    {
        "copper, solid": "1 1",
        "copper, stranded, paper": "1 0.8",
        "copper, stranded, extruded": "1 1",
        "copper, milliken, paper": "0.435 0.37",
        "copper, milliken, extruded, insulated wires": "0.35 0.20",
        "copper, milliken, extruded, unidirectional wires": "0.62 0.37",
        "copper, milliken, extruded, bidirectional wires": "0.80 0.37",
        "copper, sector, paper": "1 0.8",
        "copper, sector, extruded": "1 1",
        "copper, hollow": "- 0.8",
        "aluminium, solid": "1 1",
        "aluminium, stranded": "1 0.8",
        "aluminium, milliken": "0.25 0.15",
        "aluminium, hollow": "- 0.8",
    },
)
SOLID_DIAMETER = geometry(d_eq, "sqrt(4*A_c/pi + d_i^2)")
HOLLOW = equation("Table 2", k_s, "(d_eq - d_i)/(d_eq + d_i) * ((d_eq + 2*d_i)/(d_eq + d_i))^2")
DC_RESISTANCE = equation("2.1.1", R_dc, "R_0 * (1 + alpha_20*(theta - 20 °C))")
SKIN_ARGUMENT = equation("2.1.2", x_s, "sqrt(8*pi*f/R_dc * 1e-7 [H/m] * k_s)")
SKIN_RANGES = (
    (
        condition("2.1.2", "x_s <= 2.8", "Is the skin effect in the first range?"),
        equation("2.1.2", y_s, "x_s^4 / (192 + 0.8*x_s^4)"),
    ),
    (
        condition("2.1.2", "x_s <= 3.8", "Is it in the second range?"),
        equation("2.1.2", y_s, "-0.136 - 0.0177*x_s + 0.0563*x_s^2"),
    ),
)
STRONG_SKIN = equation("2.1.2", y_s, "0.354*x_s - 0.733")
PROXIMITY_ARGUMENT = equation("2.1.4.1", x_p, "sqrt(8*pi*f/R_dc * 1e-7 [H/m] * k_p)")
LARGEST_PROXIMITY_ARGUMENT = 2.8
PROXIMITY_FUNCTION = equation("2.1.4.1", F_p, "x_p^4 / (192 + 0.8*x_p^4)")
_THREE = "F_p * (d_c/s_1)^2 * (0.312*(d_c/s_1)^2 + 1.18/(F_p + 0.27))"
PROXIMITY_OF_THREE = equation("2.1.4.1", y_p, _THREE)
PROXIMITY_OF_SECTORS = equation("", y_p, f"2/3 * {_THREE}")
PROXIMITY_OF_TWO = equation("", y_p, "2.9 * F_p * (d_c/s_1)^2", caveat="unconfirmed")
AC_RESISTANCE = equation("2.1", R_theta, "R_dc * (1 + y_s + y_p)")

# The dielectric

eps_r = symbol("eps_r", "", "Relative permittivity of the insulation", "ε_r")
tan_delta = symbol("tan_delta", "", "Loss factor of the insulation", "tanδ")
C = symbol("C", "F/m", "Capacitance of one core")
C_layers = symbol("C_layers", "F/m", "Capacitance that the layers give", "C_ly")
c = symbol("c", SIZE, "Distance from a conductor's axis to the cable's")

DIELECTRICS = standard.table(
    "Table 3",
    [eps_r, tan_delta],
    {
        "XLPE up to 36 kV": "2.5 0.004",
        "XLPE above 36 kV": "2.5 0.001",
        "filled XLPE up to 36 kV": "2.5 0.004",
        "filled XLPE above 36 kV": "3.0 0.005",
        "PE": "2.3 0.001",
        "EPR up to 36 kV": "3.0 0.020",
        "EPR above 36 kV": "3.0 0.005",
        "PVC": "8 0.1",
        "butyl rubber": "4 0.050",
        "paper": "4 0.01",
        "oil-filled paper up to 36 kV to earth": "3.6 0.0035",
        "oil-filled paper up to 87 kV to earth": "3.6 0.0033",
        "oil-filled paper up to 160 kV to earth": "3.5 0.0030",
        "oil-filled paper up to 220 kV to earth": "3.5 0.0028",
        "external gas-pressure paper": "3.6 0.0040",
    },
)
CAPACITANCE = equation("2.2", C, "eps_r / (18*ln(D_layer/D_under)) * 1e-9 [F/m]")
DIELECTRIC_LOSS = equation("2.2", W_d, "omega * C * U_0^2 * tan_delta")

# Sheaths and screens

rho_20 = symbol("rho_20", "Ω·m", "Electrical resistivity at 20 °C")
alpha_m = symbol("alpha_m", "1/K", "Temperature coefficient of resistance")
R_m0 = symbol("R_m0", "Ω/m", "Resistance at 20 °C", "R_s0")
R_m = symbol("R_m", "Ω/m", "Resistance of the metal, when warm", "R_s")
R_m2 = symbol("R_m2", "Ω/m", "Resistance of the second metal layer")
R_s = symbol("R_s", "Ω/m", "Resistance of the sheath or screen")
d = symbol("d_s", SIZE, "Mean diameter of the sheath or screen", "d")
d_m2 = symbol("d_m2", SIZE, "Mean diameter of the second metal layer")
X = symbol("X", "Ω/m", "Reactance of the sheath")
X_m = symbol("X_m", "Ω/m", "Mutual reactance of an outer sheath and the other two conductors")
P = symbol("P", "Ω/m", "Reactance term of a flat formation")
Q = symbol("Q", "Ω/m", "Reactance term of a flat formation")
l_1, l_2, l_3 = (symbol(f"l_{n}", "m", f"Length of minor section {n}") for n in (1, 2, 3))
p = symbol("p", "", "Second minor section over the first", "p_x")
q = symbol("q", "", "Third minor section over the first", "q_x")
F_x = symbol("F_x", "", "Share of the circulating loss that cross-bonding leaves")
circulating = symbol("lambda_circulating", "", "Loss factor of circulating currents", "λ_1′")
eddy = symbol("lambda_eddy", "", "Loss factor of eddy currents", "λ_1″")
share = symbol("share", "", "Share of the circulating loss in this metal layer", "w")

METALS = standard.table(
    "Table 1",
    [rho_20, alpha_m],
    {
        "copper": "1.7241e-8 0.00393",
        "aluminium": "2.84e-8 0.00403",
        "lead": "2.14e-7 0.0040",
        "steel": "1.38e-7 0.0045",
        "bronze": "3.5e-8 0.0030",
        "stainless steel": "7.0e-7 0",
    },
)
TUBE_RESISTANCE = geometry(R_m0, "rho_20 / (pi*d_m*t_layer)")
WIRES_RESISTANCE = geometry(R_m0, "rho_20 * F_L / (n_w * pi*d_w^2/4)")
METAL_RESISTANCE = equation("2.3", R_m, "R_m0 * (1 + alpha_m*(theta_sc - 20 °C))")
_REACTANCE = "2*omega * 1e-7 [H/m]"
REACTANCE = equation("2.3.1", X, f"{_REACTANCE} * ln(2*s_1/d_s)")
TRANSPOSED_REACTANCE = equation("2.3.2", X, f"{_REACTANCE} * ln(2 * 2^(1/3) * s_1/d_s)")
FLAT_REACTANCES = (
    equation("2.3.3", X_m, f"{_REACTANCE} * ln(2)"),
    equation("2.3.3", P, "X + X_m"),
    equation("2.3.3", Q, "X - X_m/3"),
)
_BONDED = "R_s/R * (1 / (1 + (R_s/X)^2))"
CIRCULATING = equation("2.3.1", circulating, _BONDED)
_OUTER = (
    "R_s/R * (0.75*P^2/(R_s^2 + P^2) + 0.25*Q^2/(R_s^2 + Q^2)"
    " {} 2*R_s*P*Q*X_m/(sqrt(3)*(R_s^2 + P^2)*(R_s^2 + Q^2)))"
)
CIRCULATING_IN_FLAT = {
    "lag": equation("2.3.3", circulating, _OUTER.format("+")),
    "mid": equation("2.3.3", circulating, "R_s/R * (Q^2/(R_s^2 + Q^2))"),
    "lead": equation("2.3.3", circulating, _OUTER.format("-")),
}
SECTION_RATIOS = (geometry(p, "l_2 / l_1"), geometry(q, "l_3 / l_1"))
UNEQUAL_SECTIONS = equation("2.3.6.2", F_x, "(p^2 + q^2 + 1 - p - q - p*q) / (p + q + 1)^2")

# Eddy currents in a tube

beta_1 = symbol("beta_1", "1/m", "Depth coefficient of the eddy currents", "β_e")
m = symbol("m", "", "Reactance term of the eddy currents")
z = symbol("z", "", "Sheath radius over the spacing", "z_e")
g_s = symbol("g_s", "", "Thickness correction of the eddy currents")
lambda_0 = symbol("lambda_0", "", "Eddy loss factor of a thin sheath")
Delta_1 = symbol("Delta_1", "", "First correction of the eddy loss")
Delta_2 = symbol("Delta_2", "", "Second correction of the eddy loss")
M = symbol("M_e", "", "Resistance over reactance")
N = symbol("N_e", "", "Resistance over reactance")
F = symbol("F_e", "", "Reduction of the eddy loss by the circulating currents")

_EDDY = "2.3.6.1"
EDDY_DEPTH = equation(
    _EDDY, beta_1, "sqrt(4*pi*omega / (1e7 [m/H] * rho_20*(1 + alpha_m*(theta_sc - 20 °C))))"
)
SPACING_RATIO = equation(_EDDY, z, "d_m / (2*s_1)")
EDDY_TERMS = (
    equation(_EDDY, m, "omega/R_m * 1e-7 [H/m]"),
    equation(_EDDY, g_s, "1 + (t_layer/D_layer)^1.74 * (beta_1*D_layer - 1.6)"),
)
EDDY_BY_POSITION = {
    position: (
        equation(_EDDY, lambda_0, f"{factor} * (m^2/(1 + m^2)) * z^2"),
        equation(_EDDY, Delta_1, first),
        equation(_EDDY, Delta_2, second),
    )
    for position, (factor, first, second) in {
        "trefoil": ("3", "(1.14*m^2.45 + 0.33) * z^(0.92*m + 1.66)", "0"),
        "mid": ("6", "0.86 * m^3.08 * z^(1.4*m + 0.7)", "0"),
        "lead": ("1.5", "4.7 * m^0.7 * z^(0.16*m + 2)", "21 * m^3.3 * z^(1.47*m + 5.06)"),
        "lag": (
            "1.5",
            "-0.74*(m + 2)*m^0.5/(2 + (m - 0.3)^2) * z^(m + 1)",
            "0.92 * m^3.7 * z^(m + 2)",
        ),
    }.items()
}
_OWN_EDDIES = "(beta_1*t_layer)^4/12"
EDDY = equation(_EDDY, eddy, f"R_m/R * (g_s*lambda_0*(1 + Delta_1 + Delta_2) + {_OWN_EDDIES})")
EDDY_ALONE = derived(eddy, f"R_m/R * ({_OWN_EDDIES})", basis=_EDDY)
RATIOS_IN_TREFOIL = (equation("2.3.5", M, "R_s / X"), equation("2.3.5", N, "R_s / X"))
RATIOS_IN_FLAT = (
    equation("2.3.5", M, "R_s / (X + X_m)"),
    equation("2.3.5", N, "R_s / (X - X_m/3)"),
)
EDDY_REDUCTION = equation(
    "2.3.5", F, "(4*M_e^2*N_e^2 + (M_e + N_e)^2) / (4*(M_e^2 + 1)*(N_e^2 + 1))"
)

# Three cores

A_a = symbol("A_a", "m²", "Cross-sectional area of the armour")
d_A = symbol("d_A", SIZE, "Mean diameter of the armour")
delta = symbol("delta_A", LAYER_THICKNESS, "Equivalent thickness of the armour")
mu = symbol("mu_A", "", "Relative permeability of the steel tape")
k = symbol("k_t", "", "Shielding factor of the steel tape")
k_A = symbol("k_A", "", "AC resistance of the armour over its DC resistance")
R_A = symbol("R_A", "Ω/m", "AC resistance of the armour")
F_t = symbol("F_t", "", "Increase of the sheath loss by the steel tape")

WARM_ARMOUR = equation("", R_m, METAL_RESISTANCE.source)
CORE_OFFSET = geometry(c, "s_1 / sqrt(3)")
IS_LOW_RESISTANCE = condition("", "R_s <= 1e-4 [Ω/m]", "Is the sheath's resistance low?")
_SLIP = "(R_s * 1e7 [m/H] / omega)^2"
COMMON_LOW = equation(
    "", eddy, f"3*R_s/R * ((2*c/d_s)^2/(1 + {_SLIP}) + (2*c/d_s)^4/(1 + 4*{_SLIP}))"
)
COMMON_HIGH = equation("", eddy, "3.2*omega^2/(R*R_s) * (2*c/d_s)^2 * 1e-14 [H²/m²]")
COMMON_SECTOR = equation("", eddy, f"0.94 * (R_s/R) * ((d_1 + t_c)/d_s)^2 / (1 + {_SLIP})")
SEPARATE_SHEATHS = equation("", circulating, f"1.5 * {_BONDED}")
TAPE_AREA = geometry(A_a, "pi * d_A * t_layer")
TAPE_TERMS = (
    equation("", delta, "A_a / (pi*d_A)"),
    equation("", k, "1 / (1 + d_A/(mu_A*delta_A))"),
)
TAPE_INCREASE = equation("", F_t, "(1 + (d_s/d_A)^2 * k_t)^2")
TAPE_ARMOUR = equation(
    "",
    lambda_2,
    "(s_1^2*k_t^2 * 1e-7 [Ω/m]/(R*d_A*delta_A)"
    " + 2.25*s_1^2*k_t^2*delta_A * 0.01 [Ω/m³]/(R*d_A)) * (f / 50 [Hz])^2",
)
_WIRE_ARMOUR = "1.23 * (R_A/R) * (2*c/d_A)^2 / ((2.77*R_A * 1e6 [m/H]/omega)^2 + 1)"
WIRE_ARMOUR = equation("", lambda_2, _WIRE_ARMOUR)
SHIELDED_WIRE_ARMOUR = equation("", lambda_2, f"{_WIRE_ARMOUR} * (1 - R/R_s * lambda_circulating)")
LARGEST_IN_WIRE_ARMOUR = 400e-6  # m², the conductors that the formula is given for

# The total loss factor of one metal layer, for each kind of bonding


def total_factor(
    *, circulates: bool, eddies: str, is_shared: bool = False, cross: bool = False
) -> str:
    """The formula of λ1. `eddies` is the factor on λ1″, or empty if there is no eddy loss."""
    factors = ("share*" if is_shared else "") + ("F_x*" if cross else "")
    first = f"{factors}lambda_circulating" if circulates else ""
    second = f"{eddies}*lambda_eddy".removeprefix("1*") if eddies else ""
    return " + ".join(filter(None, (first, second))) or "0"


cigre = cigre_tb880.standard.part(standard)
_TOTAL_SOURCES = {
    total_factor(circulates=circulates, is_shared=is_shared, cross=cross, eddies=eddies)
    for circulates, is_shared, cross in product((False, True), repeat=3)
    for eddies in ("", "1", "F_e", "F_t")
}
TOTALS = {
    source: cigre.equation("case 1", lambda_1, source)
    if "share" in source
    else equation("2.3", lambda_1, source)
    for source in sorted(_TOTAL_SOURCES)
}

# Not in the standard

BELTED_OFFSET = cigre.equation("case 10", c, "0.55*(d_1/2) + 0.29*t_c", caveat="unconfirmed")
BELTED_CAPACITANCE = cigre.equation(
    "case 10",
    C,
    "eps_r / (9*ln(3*c^2*((D_layer/2)^2 - c^2)^3 / ((d_c/2)^2*((D_layer/2)^6 - c^6)))) * 1e-9 [F/m]",
    caveat="unconfirmed",
)
ARMOURED_RESISTANCE = cigre.equation("guidance point 25", R_theta, "R_dc * (1 + 1.5*(y_s + y_p))")
PARALLEL = cigre.equation(
    "case 1", R_s, "R_m * R_m2 / (R_m + R_m2)", "Resistance of the two metal layers in parallel"
)
MEAN_OF_TWO = cigre.equation("case 1", d, "sqrt((d_m^2 + d_m2^2) / 2)")
SHARE = cigre.equation("case 1", share, "R_s / R_m")
LAID_UP_OFFSET = cigre.equation("case 2", c, "(D_up - s_1) / 2")
ARMOUR_AC_FACTOR = cigre.equation("case 2", k_A, "1.2 + 0.2*(d_w - 2 [mm]) / 3 [mm]")
WITH_LAY = {
    each: cigre.equation("case 2", each.target, f"F_c * ({each.source})")
    for each in (CAPACITANCE, REACTANCE, TUBE_RESISTANCE, WIRES_RESISTANCE)
}
ARMOUR_RESISTANCE = cigre.equation("case 2", R_m0, f"k_A * {WIRES_RESISTANCE.source}")
