"""One metal that carries the whole of a fault current."""

from calcreport.engine.trace.worksheet import Worksheet
from calcreport.methods.withstand.cooling import Cooling
from calcreport.methods.withstand.metals import Metal
from calcreport.standards import iec60949 as iec


def rate(metal: Metal, sheet: Worksheet, cooling: Cooling | None) -> float:
    """Work the permissible current on a scope of the metal's, which holds the duration."""
    if cooling is None:
        return sheet.evaluate(iec.ADIABATIC.giving(iec.I_p))
    sheet.evaluate(iec.ADIABATIC)
    cooling.factor(metal, sheet)
    return sheet.evaluate(iec.NON_ADIABATIC)


def heat(metal: Metal, sheet: Worksheet, cooling: Cooling | None) -> None:
    """Then work the final temperature, at the current that the scope holds."""
    melts = iec.MELTS_NON_ADIABATIC if cooling else iec.MELTS
    if not sheet.trial({iec.theta_melt: metal.melting_point}).holds(melts):
        sheet.evaluate(iec.FINAL_NON_ADIABATIC if cooling else iec.FINAL)
        return
    sheet.state(iec.theta_melt, metal.melting_point, f"About that of {metal.material}")
    sheet.decide(melts, "The temperature is given as the melting point.", "")
    sheet.alias(iec.theta_f, iec.theta_melt)
    warn_of_melting(metal)


def warn_of_melting(metal: Metal) -> None:
    whose = "The conductor" if metal.k is None else f"Layer {metal.k + 1}, of {metal.material},"
    metal.sheet.warn(
        f"{whose} would melt before the fault is cleared. Its final temperature, and that of any "
        "layer in parallel, is given for the moment at which it reaches its melting point.",
        kind="melting",
    )
