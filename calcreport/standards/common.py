"""The quantities that mean the same in every part of IEC 60287 and IEC 60853."""

from calcreport.engine.standard import Standard
from calcreport.engine.units.practice import SIZE

_shared = Standard("", "")
symbol = _shared.symbol

I = symbol("I", "A", "Current in one conductor")
I_rated = symbol("I_rated", "A", "Permissible current")
I_design = symbol("I_design", "A", "Design current")
I_op = symbol("I_op", "A", "Operating current")
k_scale = symbol("k_scale", "", "Most by which all the currents may be multiplied")
n = symbol("n", "", "Number of loaded conductors in a cable")
N = symbol("N", "", "Number of cables")
A_c = symbol("A_c", "m²", "Cross-sectional area of the conductor")
U_line = symbol("U_line", "V", "Voltage between phases", "U_n")
D_e = symbol("D_e", SIZE, "Outer diameter of the cable")
s = symbol("s", SIZE, "Spacing between the axes of adjacent cables")
R = symbol("R", "Ω/m", "AC resistance of a conductor at its maximum temperature")
R_theta = symbol("R_theta", "Ω/m", "AC resistance of a conductor at its working temperature")
alpha_20 = symbol("alpha_20", "1/K", "Temperature coefficient of the conductor's resistance")
W_c = symbol("W_c", "W/m", "Loss in one conductor")
W_d = symbol("W_d", "W/m", "Dielectric loss of one core")
lambda_1 = symbol("lambda_1", "", "Sheath loss factor")
lambda_2 = symbol("lambda_2", "", "Armour loss factor")
T_1 = symbol("T_1", "K·m/W", "Thermal resistance of one core, from conductor to sheath")
T_2 = symbol("T_2", "K·m/W", "Thermal resistance from sheath to armour")
T_3 = symbol("T_3", "K·m/W", "Thermal resistance of the outer covering")
theta = symbol("theta", "°C", "Conductor temperature")
theta_max = symbol("theta_max", "°C", "Maximum permissible conductor temperature")
theta_a = symbol("theta_a", "°C", "Ambient temperature")
h = symbol("h", "W/(m²·K^1.25)", "Heat dissipation coefficient in still air")

SYMBOLS = tuple(_shared.symbols.values())

CARRIES_DESIGN_CURRENT = _shared.condition("", "I_design <= I_rated")
WITHIN_LIMIT = _shared.condition("", "theta <= theta_max")
SCALED = _shared.geometry(I, "k_scale * I_op")
