"""The thermal resistance of the filling between round cores, where no surface is isothermal.

All of this is derived here, and is checked against finite elements in the tests.

The heat of a core leaves through the side that faces outwards. Two limits have closed forms:
Mie's factor for isothermal cores, and line sources for cores that conduct like the filling.
The first multipole of a core has the strength (B - 1)/(B + 1), where B is its conductance round its
circumference over that of the filling, and that places the true factor between the two limits.
"""

from calcreport.engine.units.practice import RESISTIVITY, SIZE
from calcreport.standards.common import T_1
from calcreport.standards.derived import laid_up_cores as laid_up
from calcreport.standards.iec60287 import iec60287_2_1_layers as layers

part = laid_up.thermal.part()
symbol, derived, geometry = part.symbol, part.derived, part.geometry

rho_metal = symbol("rho_metal", RESISTIVITY, "Thermal resistivity of the metal", "ρ_mt{}")
h_film = symbol("h_film", "W/(m²·K)", "Heat transfer coefficient that evens out the surface", "h_G")
c_row = symbol("c_row", "", "Share of the circumference that the wires fill", "c_G{}")
B_metal = symbol("B_metal", "", "Conductance round the layer, relative to the filling", "B_m{}")
B_screen = symbol("B_screen", "", "Conductance round the screen, relative to the filling", "B_s")
B_boundary = symbol(
    "B_boundary", "", "Conductance round the common metal, relative to the filling", "B_b"
)
D_ins = symbol("D_ins", SIZE, "Diameter over the insulation and its screens", "D_ins")
D_surface = symbol("D_surface", SIZE, "Diameter over the last layer", "D_sf")
T_ins = symbol("T_ins", "K·m/W", "Thermal resistance of the insulation of one core")
T_over = symbol("T_over", "K·m/W", "Thermal resistance of what covers one core's screen")
L_ins = symbol("L_ins", "", "Logarithm of the ratio of the diameters of the insulation", "L_G")
B_ins = symbol("B_ins", "", "Conductance across a core, relative to the filling", "B_i")
B_core = symbol("B_core", "", "Conductance of the whole core, relative to the filling", "B_c")
B_out = symbol("B_out", "", "Conductance round the boundary, relative to the filling", "B_o")
T_within = symbol("T_within", "K·m/W", "Thermal resistance from the cores to the boundary", "T_G")
D_axes = symbol("D_axes", SIZE, "Diameter of the circle through the axes of the cores", "D_ax")
D_bound = symbol("D_bound", SIZE, "Diameter of the boundary, if all within it were filling", "D_G")
b = symbol("b_M", "", "Unevenness of the heat flux at the boundary")
S = symbol("S_M", "", "Sum over the harmonics of that heat flux")
m = symbol("m_M", "", "Mean order of those harmonics")
G_iso = symbol("G_iso", "", "Geometric factor if the cores were isothermal")
G_line = symbol("G_line", "", "Geometric factor if the cores conducted like the filling")
G_filling = symbol("G_filling", "", "Geometric factor of the filling", "G_f")
T_filling = symbol(
    "T_filling", "K·m/W", "Thermal resistance of the filling, for the whole cable", "T_f"
)
T_coverings = symbol(
    "T_coverings", "K·m/W", "Thermal resistance of the cores' coverings together", "T_cov"
)
T_2_derived = symbol(
    "T_2_derived",
    "K·m/W",
    "Thermal resistance from the sheaths to the armour, as derived here",
    "T_2d",
)

METAL_RESISTIVITIES = {  # K·m/W, from usual thermal conductivities
    "copper": "0.0026",
    "aluminium": "0.0049",
    "lead": "0.0283",
    "steel": "0.02",
    "bronze": "0.02",
    "stainless steel": "0.067",
}
FILM = 10  # W/(m²·K), of convection and radiation in still air. Soil evens out a surface more.

# A metal layer. For wires, these are Rayleigh's results for a row of cylinders in another material.

ROUND_A_TUBE = derived(B_metal, "2*t_layer/d_m * rho_gaps/rho_metal")
ROW_OF_WIRES = geometry(c_row, "n_w*d_w / (pi*d_m)")
ROUND_WIRES = derived(B_metal, "2*d_w/d_m * (1 + 6*pi*c_row/(12 - (pi*c_row)^2))")
ACROSS_WIRES = derived(
    layers.T, "rho_gaps/(2*pi) * ln(D_layer/D_under) * (1 - 6*pi*c_row/(12 + (pi*c_row)^2))"
)

# A core

INSULATION = (
    geometry(L_ins, "ln(D_ins/d_c)"),
    derived(B_ins, "rho_gaps*L_ins / (2*pi*T_ins*tanh(L_ins))"),
)
BARE_CORE = derived(B_core, "B_ins + B_screen")
COVERED_CORE = derived(B_core, "1 / (1/(B_ins + B_screen) + 2*pi*T_over/rho_gaps)")

# The boundary is the first metal round all the cores, or else the surface of the cable

_FILM = "h_film*rho_gaps*D_surface / (2*N_c)"
AT_SURFACE = derived(B_out, _FILM)
AT_METAL = derived(B_out, f"N_c*B_boundary + {_FILM}")
BOUNDARY = (
    geometry(D_axes, "D_core / sin(pi/N_c)"),
    # The factors have no value for cores in perfect contact with the boundary.
    derived(D_bound, "max(D_up*exp(2*pi*T_within/rho_gaps), D_axes + 1.01*D_core)"),
    geometry(laid_up.X, "(D_bound - D_axes - D_core) / (2*D_core)"),
    geometry(laid_up.Z, "D_axes / D_core"),
)

# The two limits, and the factor between them

FACTOR = (
    derived(b, "(p_M + q_M) / (1 + p_M*q_M + sqrt((1 - p_M^2)*(1 - q_M^2)))"),
    derived(S, "-2*ln(1 - b_M^2)"),
    derived(m, "2*b_M^2 / ((1 - b_M^2)*S_M)"),
    derived(G_iso, "M_G*g_1 + S_M/(1/tanh(m_M*M_G) + B_out)"),
    derived(
        G_line,
        "N_c*ln(D_bound/D_axes) + ln(Z_G/N_c)"
        " + (B_out - 1)/(B_out + 1) * ln(1 - (D_axes/D_bound)^(2*N_c))",
    ),
    derived(G_filling, "G_iso + 2*(G_line - G_iso)/(1 + B_core)"),
)
FILLING = derived(T_filling, "rho_gaps/(2*pi*n) * (G_filling - N_c*ln(D_bound/D_up))")
SHARE_OF_COVERINGS = derived(T_coverings, "T_over / (n*F_c)")
TO_BOUNDARY = {  # by whether any layer of T1 lies round all the cores
    False: derived(T_1, "T_ins + n*T_filling"),
    True: derived(T_1, "T_ins + n*(T_filling + T_rings)"),
}
