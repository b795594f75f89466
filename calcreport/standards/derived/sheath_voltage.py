"""The voltage that a circuit's currents induce along its sheaths. All of it is derived here.

IEEE 575 has the same scope, but was not seen.
"""

from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.standard import Standard
from calcreport.engine.units.practice import DISTANCE, FAULT_CURRENT, GRADIENT, tagged
from calcreport.engine.units.unit import Unit
from calcreport.standards.derived import impedance

standard = Standard("", "", uses=impedance.standard.symbols.values())
symbol, derived = standard.symbol, standard.derived
condition, geometry = standard.condition, standard.geometry

I_3 = symbol("I_3ph", FAULT_CURRENT, "Three-phase fault current")
I_2 = symbol("I_2ph", FAULT_CURRENT, "Current of a fault between two phases")
I_E = symbol("I_E", FAULT_CURRENT, "Earth fault current")
l_s = symbol("l_s", DISTANCE, "Length of a sheath section")
E = symbol("E", GRADIENT, "Voltage induced along the sheath")
U = symbol("U_sh", "V", "Sheath voltage")
U_known = symbol("U_known", "V", "Sheath voltage at another balanced current")
I_known = symbol("I_known", "A", "That current")
U_max = symbol("U_max", "V", "Highest permissible sheath voltage in service")
U_max_fault = symbol("U_max_fault", "V", "Highest permissible sheath voltage in a fault", "U_max,k")

IN_PROPORTION = derived(U, "U_known * I / I_known")
IS_PERMITTED = condition("", "U_sh <= U_max")
IS_PERMITTED_IN_A_FAULT = condition("", "U_sh <= U_max_fault")

# Bonded at one point

ADJACENT = derived(E, "I * X")
OUTER_OF_FLAT = derived(E, "I * sqrt(X^2 + X*X_m + X_m^2)", "Voltage along an outer sheath")
BETWEEN_OUTER_PHASES = derived(E, "I * (X + X_m)")
BY_EARTH_CONDUCTOR = derived(E, "I * sqrt(R_e^2 + (X_cs + X_ee - 2*X_e)^2)")
BY_EARTH = derived(E, "I * sqrt(R_E^2 + X_cs^2)")
AT_THE_OPEN_END = derived(U, "E * l_s")

# Cross-bonded

_VOLTS = tagged("V", "V", "V")  # never kV, so that the columns of a table are alike


def _phasor(name: str, unit: str | Unit, description: str, form: str) -> tuple[Symbol, Symbol]:
    real, imaginary = (
        symbol(f"{name}_{part}", unit, f"{description}, {words}", f"{form}{part}")
        for part, words in (("re", "real part"), ("im", "imaginary part"))
    )
    return real, imaginary


CONDUCTOR, *_OTHER_CONDUCTORS = (
    _phasor(f"Ic{n}", "A", "Conductor current", "I_") for n in ("", 2, 3)
)
SHEATH, *_OTHER_SHEATHS = (_phasor(f"Is{n}", "A", "Sheath current", "J_") for n in ("", 2, 3))
OTHERS = tuple(  # each of the other two cables: its currents, and the reactance to it
    (conductor, sheath, symbol(f"X_to{n}", "Ω/m", "Reactance to another cable"))
    for n, conductor, sheath in zip((2, 3), _OTHER_CONDUCTORS, _OTHER_SHEATHS, strict=True)
)
CURRENT = (symbol("I_real", "A", "Real part", "re"), symbol("I_imag", "A", "Imaginary part", "im"))
EARTH_CONDUCTOR = _phasor("Ie", "A", "Current in the earth conductor", "J_e,")
TOTAL = _phasor("It", "A", "Sum of all the currents", "ΣI_")
GRADIENT_PARTS = _phasor("E", GRADIENT, "Voltage along the sheath", "E_")
VOLTAGE = _phasor("U", _VOLTS, "Voltage at the section's end", "U_")
VOLTAGE_BEFORE = _phasor("Ub", _VOLTS, "Voltage at the section's start", "U_0,")


def _gradient(part: str, other: str, sign: str, *, has_earth_conductor: bool) -> str:
    linked = "X_cs*Ic_# + X_ss*Is_# + X_to2*(Ic2_# + Is2_#) + X_to3*(Ic3_# + Is3_#)"
    if has_earth_conductor:
        linked += " + X_e*Ie_#"
    return f"R_s*Is_{part} + R_E*It_{part} {sign} ({linked.replace('#', other)})"


GRADIENTS = {  # by whether an earth conductor carries current
    has: (
        derived(GRADIENT_PARTS[0], _gradient("re", "im", "-", has_earth_conductor=has)),
        derived(GRADIENT_PARTS[1], _gradient("im", "re", "+", has_earth_conductor=has)),
    )
    for has in (False, True)
}
AT_FIRST_JOINT = (derived(VOLTAGE[0], "E_re * l_s"), derived(VOLTAGE[1], "E_im * l_s"))
AT_NEXT_JOINT = (derived(VOLTAGE[0], "Ub_re + E_re*l_s"), derived(VOLTAGE[1], "Ub_im + E_im*l_s"))
SIZE_OF_VOLTAGE = geometry(U, "sqrt(U_re^2 + U_im^2)")
U_joint = symbol("U_joint", _VOLTS, "Size of the voltage at the section's end", "U")
ONE_MAJOR_SECTION = geometry(l_s, "l_route / 3", "Length of a minor section")
