"""IEC 60853-2:1989, the two-loop network of a cable from its heat capacities."""

from calcreport.engine.units.practice import RESISTIVITY, SIZE
from calcreport.standards import iec60853_2
from calcreport.standards.iec60287 import ducts
from calcreport.standards.iec60287 import iec60287_2_1_layers as layers
from calcreport.standards.iec60853_2 import Q_A, Q_B

standard = iec60853_2.standard.part(ducts.standard, layers.standard)
symbol, equation, geometry = standard.symbol, standard.equation, standard.geometry

c = symbol("c_layer", "J/(m³·K)", "Volumetric heat capacity", "c_{k}")
Q = symbol("Q_layer", "J/(K·m)", "Heat capacity", "Q_ly{k}")
A_all = symbol("A_all", "m²", "Metal area of all the conductors")
Q_cond = symbol("Q_cond", "J/(K·m)", "Heat capacity of the conductors")
Q_ins = symbol("Q_ins", "J/(K·m)", "Heat capacity of the insulation and its screens")
Q_fill = symbol("Q_fill", "J/(K·m)", "Heat capacity of the fillers inside the sheath")
Q_sheath = symbol("Q_sheath", "J/(K·m)", "Heat capacity of the sheath")
Q_reinf = symbol("Q_reinf", "J/(K·m)", "Heat capacity of the reinforcement")
Q_c = symbol("Q_c", "J/(K·m)", "Heat capacity of the equivalent conductor")
Q_i = symbol("Q_i", "J/(K·m)", "Heat capacity of the equivalent insulation")
Q_s = symbol("Q_s", "J/(K·m)", "Heat capacity of the sheath and its reinforcement")
Q_f = symbol("Q_f", "J/(K·m)", "Heat capacity between the sheath and the armour")
Q_a = symbol("Q_a", "J/(K·m)", "Heat capacity of the armour or outer metal")
Q_j = symbol("Q_j", "J/(K·m)", "Heat capacity of the outer covering")
Q_duct = symbol("Q_duct", "J/(K·m)", "Heat capacity of the duct")
D_i = symbol("D_i", SIZE, "Diameter under the sheath")
D_s = symbol("D_s", SIZE, "Diameter under the outer covering")
d_eq = symbol("d_equivalent", SIZE, "Diameter of the equivalent conductor", "d_c,eq")
rho_i = symbol("rho_i", RESISTIVITY, "Thermal resistivity of the insulation")
p = symbol("p_i", "", "Van Wormer coefficient of the insulation", "p")
p_j = symbol("p_j", "", "Van Wormer coefficient of the covering", "p′")
q_s = symbol("q_s", "", "Loss inside the bedding over the conductor's")
q_a = symbol("q_a", "", "Loss inside the covering over the conductor's")

NON_METALS = standard.table(
    "Table E1",
    [c],
    dict.fromkeys(("XLPE", "PE"), "2.4e6")
    | dict.fromkeys(("PVC", "PVC and bitumen", "earthenware"), "1.7e6")
    | dict.fromkeys(
        ("EPR", "butyl rubber", "rubber", "rubber sandwich", "polychloroprene"), "2.0e6"
    )
    | dict.fromkeys(
        ("paper", "oil-filled paper", "external gas-pressure paper", "jute", "fibre", "asbestos"),
        "2.0e6",
    )
    | {"concrete": "1.9e6"},
)
METALS = standard.table(
    "Table E2",
    [c],
    {
        "copper": "3.45e6",
        "aluminium": "2.5e6",
        "lead": "1.45e6",
        "steel": "3.8e6",
        "bronze": "3.4e6",
        "stainless steel": "3.8e6",
    },
)

ALL_CONDUCTORS = geometry(A_all, "n * A_c")
OF_CONDUCTORS = geometry(Q_cond, "c_layer * A_all")
OF_RING = geometry(Q, "c_layer * pi/4 * (D_layer^2 - D_under^2)")
OF_RINGS = geometry(Q, "n * c_layer * pi/4 * (D_layer^2 - D_under^2)")
OF_WIRES = geometry(Q, "c_layer * n_w * pi/4 * d_w^2 * F_L")
OF_CORE_WIRES = geometry(Q, f"n * {OF_WIRES.source}")
OF_FILLING = geometry(Q, "c_layer * pi/4 * (D_layer^2 - n*D_core^2)")
OF_ALL_INSULATION = geometry(Q_ins, "c_layer * (pi/4 * D_i^2 - A_all)")
EQUIVALENT_CORE = (
    equation("4.2.1.2", d_eq, "D_i * exp(-2*pi*T_A/rho_i)"),
    equation("4.2.1.2", Q_i, "(Q_ins + Q_fill) * (D_i^2 - d_equivalent^2) / (D_i^2 - 4*A_all/pi)"),
    equation("4.2.1.2", Q_c, "Q_cond + Q_ins + Q_fill - Q_i"),
)
VAN_WORMER = equation("", p, "1/(2*ln(D_i/d_c)) - 1/((D_i/d_c)^2 - 1)")
LOSS_RATIOS = (geometry(q_s, "1 + lambda_1"), geometry(q_a, "1 + lambda_1 + lambda_2"))
FIRST_CAPACITY = equation("4.2.2.2", Q_A, "Q_c + p_i*Q_i")
UNARMOURED = equation("4.2.2.2", Q_B, "(1 - p_i)*Q_i + (Q_s + p_j*Q_j)/q_s")
_INSIDE = "(1 - p_i)*Q_i + (Q_s + Q_f/2)/q_s"
SEPARATE_SHEATHS = equation(
    "4.2.2.2 f)", Q_B, f"{_INSIDE} + (q_a*T_3/T_B)^2 * (Q_f/(2*q_s) + (Q_a + Q_j)/q_a)"
)
_ANY = f"{_INSIDE} + (q_a*T_3/T_B)^2 * (Q_f/(2*q_s) + (Q_a + p_j*Q_j)/q_a)"
ANY_CABLE = equation("Appendix A", Q_B, _ANY, caveat="unconfirmed")
IN_DUCT = equation(
    "Appendix A",
    Q_B,
    _ANY.replace("T_3", "T_3d")
    + " + q_a*((T_4_gap + T_4_wall)/T_B)^2 * (1 - p_j)*Q_j + q_a*(T_4_wall/T_B)^2 * Q_duct/2",
    caveat="unconfirmed",
)
# Each of the m_d cables in a duct has 1/m_d of its heat capacity, and m_d times its resistance.
IN_SHARED_DUCT = standard.derived(
    Q_B,
    _ANY.replace("T_3", "T_3d")
    + " + q_a*(m_d*(T_4_gap + T_4_wall)/T_B)^2 * (1 - p_j)*Q_j"
    + " + q_a*(m_d*T_4_wall/T_B)^2 * Q_duct/(2*m_d)",
    basis="Appendix A",
)
