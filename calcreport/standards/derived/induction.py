"""Currents in the sheaths of neighbouring circuits, and in parallel cables, in any geometry.

IEC 60287-1-3 has the same scope, but was not seen. All of this is derived here.
"""

from calcreport.engine.standard import Standard
from calcreport.engine.units.practice import SIZE
from calcreport.standards.common import I, theta
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287 import iec60287_1_1_losses as losses
from calcreport.standards.iec60287.iec60287_2_1 import W

standard = Standard("", "", uses=losses.standard.symbols.values())
symbol, derived = standard.symbol, standard.derived

d_ij = symbol("d_ij", SIZE, "Distance between two conductors or sheaths, or the radius of one")
X_ij = symbol("X_ij", "Ω/m", "Mutual reactance of two conductors or sheaths")
r_g = symbol("r_g", SIZE, "Geometric mean radius of the conductor")
I_s = symbol("I_s", "A", "Current in the sheath")
I_phase = symbol("I_phase", "A", "Current of a phase, in all its cables")
n_p = symbol("n_par", "", "Cables in parallel in each phase")
k_I = symbol("k_I", "", "Share of the phase's current in this cable")

REACTANCE = derived(X_ij, "2*omega * 1e-7 [H/m] * ln(1 [m] / d_ij)")
MEAN_RADIUS = derived(r_g, "0.779 * d_c/2")
CABLE_CURRENT = standard.geometry(I, "k_I * I_phase")
CIRCULATING_FROM_CURRENT = derived(losses.circulating, "I_s^2 * R_s / (I^2 * R)")

# A cable with no current of its own has no loss factor, but its sheath still has a loss.
IDLE = {
    steady.SHEATH_LOSS: derived(steady.W_s, "I_s^2 * R_s"),
    steady.TOTAL_LOSS: derived(W, "I_s^2 * R_s + W_d"),
    steady.CONDUCTOR: derived(theta, "theta_o + W*(T_2 + T_3) + W_d/2*T_1"),
    steady.ARMOUR: derived(steady.theta_ar, "theta_sc - W*T_2"),
}
