"""IEC 60287-2-1:2015, the thermal resistances within a cable."""

from calcreport.engine.units.practice import LAYER_THICKNESS, RESISTIVITY, SIZE
from calcreport.standards import cigre_tb880
from calcreport.standards.common import T_1, T_2, T_3
from calcreport.standards.iec60287 import iec60287_2_1

standard = iec60287_2_1.standard.part()
symbol, equation, geometry = standard.symbol, standard.equation, standard.geometry

# Layers

d_c = symbol("d_c", SIZE, "Diameter of the conductor")
D_under = symbol("D_under", SIZE, "Diameter under the layer")
D = symbol("D_layer", SIZE, "Outer diameter", "D_{k}")
t = symbol("t_layer", LAYER_THICKNESS, "Thickness", "t_L{}")
rho_T = symbol("rho_layer", RESISTIVITY, "Thermal resistivity", "ρ_{k}")
T = symbol("T_layer", "K·m/W", "Thermal resistance", "T_ly{}")
d_w = symbol("d_w", SIZE, "Diameter of a wire")
n_w = symbol("n_w", "", "Number of wires")
l_w = symbol("l_w", SIZE, "Length of lay")
A_w = symbol("A_w", "m²", "Area of the metal")
d_m = symbol("d_m", SIZE, "Mean diameter")
F_L = symbol("F_L", "", "Lay factor")
coverage = symbol("coverage", "", "Share of the circumference that the wires cover", "c_w")
theta_layer = symbol("theta_layer", "°C", "Temperature at the outside of the layer", "θ_{k}")

OVER_LAYER = geometry(D, "D_under + 2*t_layer")
OVER_WIRES = geometry(D, "D_under + 2*d_w")
THICKNESS = geometry(t, "(D_layer - D_under) / 2")
MEAN_DIAMETER = geometry(d_m, "(D_under + D_layer) / 2")
LAY_FACTOR = geometry(F_L, "sqrt(1 + (pi*d_m/l_w)^2)")
COVERAGE = geometry(coverage, "n_w * d_w * F_L / (pi*d_m)")
INNER_LAYER = equation("4.1.2.1", T, "rho_layer/(2*pi) * ln(D_layer/D_under)")
BEDDING_LAYER = equation("", T, INNER_LAYER.source)
OUTER_LAYER = equation("4.1.4.1", T, INNER_LAYER.source)

RESISTIVITIES = standard.table(
    "Table 1",
    [rho_T],
    {
        "XLPE": "3.5",
        "PE": "3.5",
        "PVC insulation up to 3 kV": "5.0",
        "PVC insulation above 3 kV": "6.0",
        "EPR up to 3 kV": "3.5",
        "EPR above 3 kV": "5.0",
        "butyl rubber": "5.0",
        "rubber": "5.0",
        "paper": "6.0",
        "oil-filled paper": "5.0",
        "external gas-pressure paper": "5.5",
        "PPL": "5.5",
        "PVC covering up to 35 kV": "5.0",
        "PVC covering above 35 kV": "6.0",
        "PVC and bitumen": "6.0",
        "jute": "6.0",
        "rubber sandwich": "6.0",
        "polychloroprene": "5.5",
    },
)

# Several cores

N_c = symbol("N_c", "", "Number of cores, loaded or not")
D_core = symbol("D_core", SIZE, "Diameter of one core")
D_up = symbol("D_up", SIZE, "Diameter over the laid-up cores")
l_c = symbol("l_c", SIZE, "Length of lay of the cores")
F_c = symbol("F_c", "", "Lay factor of the cores")
x = symbol("x", "", "Thickness from the cores to the armour, over a core's diameter")
G = symbol("G", "", "Geometric factor")
T_jacket = symbol("T_jacket", "K·m/W", "Thermal resistance of the cores' jackets")
T_sum = symbol("T_sum", "K·m/W", "Thermal resistance of the layers")
T_fill = T.variant("T_fill", "T_fill", "Thermal resistance of the filling")
d_1 = symbol("d_1", SIZE, "Diameter of the circle round the conductors", "d_r")
t_c = symbol("t_c", LAYER_THICKNESS, "Thickness of insulation between conductors")
F_2 = symbol("F_2", "", "Factor for sector-shaped conductors")

BETWEEN_CONDUCTORS = geometry(t_c, "D_core - d_c")
SECTOR_FACTOR = equation("", F_2, "1 + 3*t_c / (2*pi*(d_c + t_c) - t_c)")
BELTED = equation("", T_1, "rho_layer/(2*pi) * 3*F_2 * ln(D_layer/d_1)")
THIN_FILLING = standard.condition(
    "", "x <= 0.03", "Is the layer between the sheaths and the armour thin?"
)
THICKEST_FILLING = 0.15  # of x
THIN_FACTOR = equation("", G, "2*pi * (0.00022619 + 2.11429*x - 20.4762*x^2)")
THICK_FACTOR = equation("", G, "2*pi * (0.0142108 + 1.17533*x - 4.49737*x^2 + 10.6352*x^3)")
FILLING = equation("", T, "rho_layer/(6*pi) * G")

# Touching trefoil, directly in the ground

TREFOIL_COVERING = equation("4.2.4.3.2", T_3, "1.6 * T_sum")
IS_SPACED_SCREEN = standard.condition(
    "", "coverage < 0.5", "Do the wires cover less than half of the core?"
)
SPACED_SCREEN = {  # by the highest voltage, in V
    35e3: equation("4.2.4.3.3", T_1, "1.07 * T_sum"),
    150e3: equation("4.2.4.3.3", T_1, "1.16 * T_sum"),
}

# Not in the standard

theta_in = symbol("theta_in", "°C", "Temperature inside the layer")
Delta_theta_zone = symbol("Delta_theta_zone", "K", "Temperature drop across a group of layers")
LAYER_TEMPERATURE = standard.derived(theta_layer, "theta_in - Delta_theta_zone * T_layer/T_sum")

cigre = cigre_tb880.standard.part(standard)
CIGRE_RESISTIVITIES = cigre.table(
    "case 0",
    [rho_T],
    {
        "semiconducting": "2.5",
        "semiconducting tape": "6",
        "water-blocking tape": "12",
    },
)
CORE_LAY_FACTOR = cigre.equation("case 2", F_c, "sqrt(1 + (pi*1.29*D_core/l_c)^2)")
LAID_UP_CORE = cigre.equation("case 2", T_1, "T_sum / F_c")
JACKETS = cigre.equation("case 2", T_jacket, "T_sum / (3*F_c)")
FILLING_RATIO = cigre.equation("case 2", x, "(D_layer - D_up) / (2*D_core)")
SEPARATE_SHEATHS = cigre.equation("case 2", T_2, "T_jacket + T_layer")
