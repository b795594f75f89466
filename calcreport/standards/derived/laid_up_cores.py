"""Two, three or four cores laid up together: their thermal resistance, and the losses round them.

What is derived here is checked against a field solution in the tests.
"""

from calcreport.engine.equation import Equation
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.units.practice import LAYER_THICKNESS, RESISTIVITY, SIZE
from calcreport.standards.common import T_1, lambda_2
from calcreport.standards.iec60287 import iec60287_1_1_losses as losses
from calcreport.standards.iec60287 import iec60287_2_1_layers as layers

thermal = layers.standard.part()
symbol, derived, geometry = thermal.symbol, thermal.derived, thermal.geometry

D_iso = symbol("D_iso", SIZE, "Diameter of the first surface of one temperature round the cores")
t_1 = symbol(
    "t_1", LAYER_THICKNESS, "Thickness from a core's metal to the surface round all", "t_G"
)
X = symbol("X_G", "", "Thickness out to the boundary, over the diameter that it covers")
Y = symbol("Y_G", "", "Thickness round the cores over that of a core's insulation")
Z = symbol("Z_G", "", "Offset of a core's axis, over the radius that is covered")
p = symbol("p_M", "", "First term of Mie's formula")
q = symbol("q_M", "", "Second term of Mie's formula")
M = symbol("M_G", "", "Geometric factor by Mie's formula")
X_fit = symbol("X_fit", "", "Ratio of thickness to diameter, held within the correction's range")
g_0, g_half, g_1 = (
    symbol(f"g_{name}", "", f"Correction of the geometric factor, for Y = {value}", f"g_{value}")
    for name, value in (("0", "0"), ("half", "½"), ("1", "1"))
)
rho_core = symbol("rho_core", RESISTIVITY, "Thermal resistivity of a core's insulation")
rho_gaps = symbol("rho_gaps", RESISTIVITY, "Thermal resistivity of what fills the gaps")
T_cores = symbol("T_cores", "K·m/W", "Thermal resistance out to the circle round the cores")
T_gaps = symbol("T_gaps", "K·m/W", "Thermal resistance that the filling of the gaps adds")
T_rings = symbol("T_rings", "K·m/W", "Thermal resistance of the layers round the cores")

# The geometric factor of round cores, in one material out to an isothermal surface

TO_SURFACE = geometry(t_1, "(D_iso - D_core/sin(pi/N_c) - d_c) / 2")
RATIOS = (geometry(X, "t_1 / d_c"), geometry(Z, "D_core / (d_c*sin(pi/n))"))
LARGEST_RATIO = 2  # of X, in the corrections
WITHIN_RANGE = geometry(X_fit, f"min(X_G, {LARGEST_RATIO})")
IS_THINLY_COVERED = thermal.condition(
    "", "t_1 < t_c", "Is the covering of the cores thinner than their own insulation?"
)
COVERING_RATIO = geometry(Y, "2*t_1/t_c - 1")

_CORRECTIONS = {
    2: (
        "1.06019 - 0.0671778*X_G + 0.0179521*X_G^2",
        "1.06798 - 0.0651648*X_G + 0.0158125*X_G^2",
        "1.06700 - 0.0557156*X_G + 0.0123212*X_G^2",
    ),
    3: (
        "1.09414 - 0.0944045*X_G + 0.0234464*X_G^2",
        "1.09605 - 0.0801857*X_G + 0.0176917*X_G^2",
        "1.09831 - 0.0720631*X_G + 0.0145909*X_G^2",
    ),
}


class MieFactor:
    """Mie's geometric factor. The standard covers two and three cores; four use the fit for three."""

    def __init__(self, number: str, caveat: str, corrections: tuple[str, str, str]) -> None:
        def equation(target: Symbol, formula: str) -> Equation:
            return thermal.equation(number, target, formula, caveat=caveat)

        self.terms = (
            equation(p, "(1 + 2*X_G/(1 + Z_G))^(-n)"),
            equation(q, "p_M * (Z_G - n)/(Z_G + n)"),
            equation(M, "ln((1 - p_M*q_M + sqrt((1 - p_M^2)*(1 - q_M^2))) / (p_M - q_M))"),
        )
        self.corrections = tuple(map(equation, (g_0, g_half, g_1), corrections))
        self.thin = equation(
            layers.G,
            "M_G * (g_0 + (4*g_half - 3*g_0 - g_1)*Y_G + 2*(g_0 - 2*g_half + g_1)*Y_G^2)",
        )


MIE = {
    2: MieFactor("", "unconfirmed", _CORRECTIONS[2]),
    3: MieFactor("5.3", "", _CORRECTIONS[3]),
    4: MieFactor("5.3", "derived", _CORRECTIONS[3]),
}
THICKLY_COVERED = derived(layers.G, "M_G * g_1", basis="5.3")

# The same for sectors, of which an idle one sheds heat about half as well as a loaded one

SECTOR_FACTOR = derived(layers.F_2, "1 + N_c*t_c / (2*pi*(d_c + t_c) - t_c)")
OF_SECTORS = derived(layers.G, "(N_c + n)/2 * F_2 * ln(D_iso/d_1)")

# From the geometric factor to T1. Each layer round the cores keeps its own resistivity.

MEAN_RESISTIVITY = geometry(rho_core, "2*pi * T_sum / ln(D_core/d_c)")
ALL_INSULATION = thermal.equation("", T_1, "rho_core/(2*pi) * G")
OF_CORES = derived(T_cores, "rho_core/(2*pi) * (G - n*ln(D_iso/D_up))")
OF_GAPS = thermal.equation(
    "", T_gaps, "0.031 * (rho_gaps - rho_core) * exp(0.67*X_G)", caveat="unconfirmed"
)
TO_SHEATH = {  # by whether the gaps add resistance, and whether layers surround the cores
    (True, True): derived(T_1, "T_cores + T_gaps + n*T_rings"),
    (True, False): derived(T_1, "T_cores + T_gaps"),
    (False, True): derived(T_1, "T_cores + n*T_rings"),
}

# Losses

electrical = losses.standard.part()
_equation = electrical.equation
s_3 = electrical.symbol("s_3", SIZE, "Spacing of three cores on the same circle", "s_eq")
lambda_screen = electrical.symbol("lambda_screen", "", "Loss factor of the common screen", "λ_2s")
lambda_steel = electrical.symbol("lambda_steel", "", "Loss factor of the steel armour", "λ_2a")

CORE_OFFSET = electrical.geometry(losses.c, "s_1 / (2*sin(pi/N_c))")
CIRCLE_ROUND_CONDUCTORS = electrical.geometry(layers.d_1, "2*c + d_c")
EQUIVALENT_SPACING = electrical.geometry(s_3, "sqrt(3) * c")
ARMOUR_AREA = electrical.geometry(losses.A_a, "n_w * pi*d_w^2/4")
SHEATH_OF_TWO = _equation(
    "", losses.eddy, "16*omega^2/(R*R_s) * (c/d_s)^2 * (1 + (c/d_s)^2) * 1e-14 [H²/m²]"
)
_SECTOR_OFFSET = "(0.74*d_1 + t_c)"
SHEATH_OF_TWO_SECTORS = _equation(
    "",
    losses.eddy,
    f"10.8*omega^2/(R*R_s) * ({_SECTOR_OFFSET}/d_s)^2 * (12.2 + ({_SECTOR_OFFSET}/d_s)^2)"
    " * 1e-16 [H²/m²]",
)
ARMOUR_OF_TWO = _equation(
    "",
    lambda_2,
    "0.62*omega^2/(R*R_A) * 1e-14 [H²/m²]"
    f" + 3.82*A_a*omega/R * ({_SECTOR_OFFSET}/(d_A^2 + 95.7*A_a))^2 * 1e-5 [H/m]",
    caveat="unconfirmed",
)
ARMOUR_OF_SECTORS = _equation(
    "", lambda_2, "0.358 * (R_A/R) * (d_1/d_A)^2 / ((2.77*R_A * 1e6 [m/H]/omega)^2 + 1)"
)
BOTH_OUTER = electrical.geometry(lambda_2, "lambda_screen + lambda_steel")
BORROWED = {  # copies marked as unconfirmed, for a number of cores that the standard does not cover
    each: _equation("", each.target, each.source, caveat="unconfirmed")
    for each in (
        *(losses.COMMON_LOW, losses.COMMON_HIGH, losses.COMMON_SECTOR, losses.SEPARATE_SHEATHS),
        *(losses.TAPE_ARMOUR, losses.WIRE_ARMOUR, losses.SHIELDED_WIRE_ARMOUR),
        *(ARMOUR_OF_SECTORS, SHEATH_OF_TWO, SHEATH_OF_TWO_SECTORS),
    )
}
SQUARE_REACTANCE = electrical.derived(
    losses.X, f"F_c * ({losses.TRANSPOSED_REACTANCE.source})", basis="2.3.2"
)
