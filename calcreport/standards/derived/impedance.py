"""The impedances of a three-phase cable circuit with an earth return, its charging and its drop.

Everything follows from one formula: between two wires d apart, z = R_E + j·X(d). A complex
quantity is worked as its real and imaginary parts.
"""

from calcreport.engine.equation import Equation
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.standard import Standard
from calcreport.engine.units.practice import DISTANCE, SIZE, tagged
from calcreport.standards.derived import induction, power

standard = Standard(
    "CIGRE TB 531",
    "Cable systems electrical characteristics",
    uses=(*induction.standard.symbols.values(), power.cos_phi),
)
standard.is_second_hand = True
symbol, equation, derived = standard.symbol, standard.equation, standard.derived
condition, geometry = standard.condition, standard.geometry

length = symbol("l_route", DISTANCE, "Length of the route", "l")

# The terms

rho_E = symbol("rho_E", tagged("Ω·m", "Ω·m", "Ω·m"), "Electrical resistivity of the earth")
D_E = symbol("D_E", DISTANCE, "Equivalent depth of the return through the earth")
R_E = symbol("R_E", "Ω/m", "Resistance of the return through the earth")
r_s = symbol("r_s", SIZE, "Geometric mean radius of the screen's wires")
X_cc = symbol("X_cc", "Ω/m", "Reactance of a conductor with itself")
X_cs = symbol("X_cs", "Ω/m", "Reactance of a conductor with its own sheath")
X_ss = symbol("X_ss", "Ω/m", "Reactance of a sheath with itself")
X_adj = symbol("X_adj", "Ω/m", "Reactance between adjacent cables")
X_out = symbol("X_out", "Ω/m", "Reactance between the outer cables")
X_x = symbol("X_x", "Ω/m", "Mean reactance between the phases")


def _reactance(target: Symbol, ratio: str) -> Equation:
    return equation("", target, f"2*omega * 1e-7 [H/m] * ln({ratio})")


EARTH_RETURN = (
    equation("", D_E, "658.9 [m·Hz^0.5/(Ω·m)^0.5] * sqrt(rho_E / f)"),
    equation("", R_E, "omega * pi * 5e-8 [H/m]"),
)
RADIUS_OF_WIRES = derived(r_s, "d_s/2 * (0.779 * n_w * d_w / d_s)^(1/n_w)")
OF_CONDUCTOR = _reactance(X_cc, "D_E/r_g")
TO_OWN_SHEATH = _reactance(X_cs, "2*D_E/d_s")
OF_WIRES = _reactance(X_ss, "D_E/r_s")
TO_ADJACENT = _reactance(X_adj, "D_E/s_1")
TO_OUTER = _reactance(X_out, "D_E/(2*s_1)")
MEAN_IN_FLAT = derived(X_x, "(2*X_adj + X_out) / 3")

# An earth conductor

A_e = symbol("A_e", "m²", "Area of the earth conductor")
R_e = symbol("R_e", "Ω/m", "Resistance of the earth conductor")
d_e = symbol("d_e", SIZE, "Diameter of the earth conductor", "d_ec")
r_e = symbol("r_e", SIZE, "Geometric mean radius of the earth conductor")
x_e = symbol("x_e", SIZE, "Offset of the earth conductor across the route")
y_e = symbol("y_e", SIZE, "Offset of the earth conductor downwards")
x_c = symbol("x_c", SIZE, "Offset across the route", "x")
y_c = symbol("y_c", SIZE, "Offset downwards", "y")
s_e = symbol("s_e", SIZE, "Distance to the earth conductor")
X_ee = symbol("X_ee", "Ω/m", "Reactance of the earth conductor with itself")
X_e = symbol("X_e", "Ω/m", "Reactance with the earth conductor")
X_ce = symbol("X_ce", "Ω/m", "Mean reactance between a cable and the earth conductor")
OF_EACH_CABLE = tuple(symbol(f"X_e{n}", "Ω/m", X_e.description) for n in (1, 2, 3))

TO_EARTH_CONDUCTOR = (
    geometry(s_e, "sqrt((x_e - x_c)^2 + (y_e - y_c)^2)"),
    _reactance(X_e, "D_E/s_e"),
)
OF_EARTH_CONDUCTOR = _reactance(X_ee, "D_E/r_e")
MEAN_TO_EARTH_CONDUCTOR = derived(X_ce, "(X_e1 + X_e2 + X_e3) / 3")

# The positive sequence

R_pos = symbol("R_pos", "Ω/m", "Positive-sequence resistance")
X_pos = symbol("X_pos", "Ω/m", "Positive-sequence reactance")
k_c = symbol("k_c", "", "Square of the sheath's current over the conductor's")

_COUPLED = "(X_cs - X_x)^2 / (R_s^2 + (X_ss - X_x)^2)"
OPEN_POSITIVE = equation("", X_pos, "X_cc - X_x")
SHEATH_SHARE = derived(k_c, _COUPLED)
SHEATH_SHARE_LEFT = derived(k_c, f"F_x * {_COUPLED}")
BONDED_POSITIVE = (
    equation("", R_pos, "R + k_c*R_s"),
    equation("", X_pos, "X_cc - X_x - k_c*(X_ss - X_x)"),
)

# The zero sequence. A return path of impedance c + jd, coupled by a + jb, subtracts (a + jb)²/(c +
# jd).

R_zero = symbol("R_zero", "Ω/m", "Zero-sequence resistance")
X_zero = symbol("X_zero", "Ω/m", "Zero-sequence reactance")
R_g = symbol("R_g", "Ω/m", "Resistance that all zero-sequence loops share")
X_g = symbol("X_g", "Ω/m", "Reactance that all zero-sequence loops share")
R_k = symbol("R_k", "Ω/m", "Mutual resistance with the conductors")
X_k = symbol("X_k", "Ω/m", "Mutual reactance with the conductors")
R_l = symbol("R_l", "Ω/m", "Resistance of the loop through the earth")
X_l = symbol("X_l", "Ω/m", "Reactance of the loop through the earth")
Delta_R = symbol("Delta_R", "Ω/m", "Correction of the resistance for this return path")
Delta_X = symbol("Delta_X", "Ω/m", "Correction of the reactance for this return path")

TAKEN_OFF = (
    derived(Delta_R, "((R_k^2 - X_k^2)*R_l + 2*R_k*X_k*X_l) / (R_l^2 + X_l^2)"),
    derived(Delta_X, "(2*R_k*X_k*R_l - (R_k^2 - X_k^2)*X_l) / (R_l^2 + X_l^2)"),
)
LOOP_OF_EARTH_CONDUCTOR = derived(R_l, "R_e + R_E")
SHARED = (derived(R_g, "3*R_E"), derived(X_g, "2*X_x"))
SHARED_WITH_EARTH_CONDUCTOR = (
    derived(R_g, "3*(R_E - Delta_R)"),
    derived(X_g, "2*X_x - 3*Delta_X"),
)
LOOP_OF_SHEATHS = (
    derived(X_k, "X_cs + X_g"),
    derived(R_l, "R_s + R_g"),
    derived(X_l, "X_ss + X_g"),
)
OPEN_ZERO = (derived(R_zero, "R + R_g"), derived(X_zero, "X_cc + X_g"))
BONDED_ZERO = (derived(R_zero, "R + R_g - Delta_R"), derived(X_zero, "X_cc + X_g - Delta_X"))

# Both sequences from the phases' own matrix, which is symmetrical

R_phases = symbol("R_phases", "Ω/m", "Resistance", "R_ij")
X_phases = symbol("X_phases", "Ω/m", "Reactance", "X_ij")
ELEMENTS = {
    (i, j): (
        symbol(f"R_{i}{j}", "Ω/m", f"Resistance of phases {i} and {j}"),
        symbol(f"X_{i}{j}", "Ω/m", f"Reactance of phases {i} and {j}"),
    )
    for i, j in ((1, 1), (2, 2), (3, 3), (1, 2), (2, 3), (1, 3))
}
FROM_THE_MATRIX = tuple(
    derived(target, f"({z}_11 + {z}_22 + {z}_33 {mutual}({z}_12 + {z}_23 + {z}_13)) / 3")
    for target, z, mutual in (
        (R_pos, "R", "- "),
        (X_pos, "X", "- "),
        (R_zero, "R", "+ 2*"),
        (X_zero, "X", "+ 2*"),
    )
)

# Charging

I_C = symbol("I_C", "A", "Charging current of the route")
I_C_max = symbol("I_C_max", "A", "Highest permissible charging current")
Q_C = symbol("Q_C", "Mvar", "Reactive power that the route generates")

CHARGING = (
    geometry(I_C, "omega * C * l_route * U_line / sqrt(3)"),
    geometry(Q_C, "sqrt(3) * U_line * I_C"),
)
CHARGING_IS_PERMITTED = condition("", "I_C <= I_C_max")

# The voltage drop. With its charging, U_s = U·cosh(a + jb) + I·Z_w·sinh(a + jb).

phi = symbol("phi", "rad", "Angle by which the load's current lags")
Delta_U = symbol("Delta_U", "V", "Voltage drop, without charging")
Z_pos = symbol("Z_pos", "Ω/m", "Magnitude of the positive-sequence impedance")
psi = symbol("psi", "rad", "Angle of the surge impedance, taken as positive")
Z_w = symbol("Z_w", "Ω", "Magnitude of the surge impedance")
a = symbol("a_G", "", "Attenuation over the route", "a")
b = symbol("b_G", "rad", "Phase shift over the route", "b")
U_s_re = symbol("U_s_re", "V", "Phase voltage at the source, real part")
U_s_im = symbol("U_s_im", "V", "Phase voltage at the source, imaginary part")
Delta_U_C = symbol("Delta_U_C", "V", "Voltage drop, with charging")
drop = symbol("drop", "%", "Voltage drop or rise, the greater of the two", "δU")
drop_max = symbol("drop_max", "%", "Highest permissible voltage drop", "δU_max")

LAGGING = geometry(phi, "acos(cos_phi)")
LEADING = geometry(phi, "-acos(cos_phi)")
SHORT_DROP = geometry(Delta_U, "sqrt(3) * I_op * l_route * (R_pos*cos_phi + X_pos*sin(phi))")
_TURNED = "(psi + phi)"
LONG_DROP = (
    geometry(Z_pos, "sqrt(R_pos^2 + X_pos^2)"),
    derived(psi, "atan(R_pos / X_pos) / 2"),
    derived(Z_w, "sqrt(Z_pos / (omega*C))"),
    derived(a, "l_route * Z_pos/Z_w * sin(psi)"),
    derived(b, "l_route * Z_pos/Z_w * cos(psi)"),
    derived(
        U_s_re,
        "U_line/sqrt(3) * cosh(a_G)*cos(b_G)"
        f" + I_op*Z_w * (sinh(a_G)*cos(b_G)*cos{_TURNED} + cosh(a_G)*sin(b_G)*sin{_TURNED})",
    ),
    derived(
        U_s_im,
        "U_line/sqrt(3) * sinh(a_G)*sin(b_G)"
        f" + I_op*Z_w * (cosh(a_G)*sin(b_G)*cos{_TURNED} - sinh(a_G)*cos(b_G)*sin{_TURNED})",
    ),
    derived(Delta_U_C, "sqrt(3 * (U_s_re^2 + U_s_im^2)) - U_line"),
)
RELATIVE_DROP = geometry(drop, "max(abs(Delta_U), abs(Delta_U_C)) / U_line")
DROP_IS_PERMITTED = condition("", "drop <= drop_max")
