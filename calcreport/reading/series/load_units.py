"""The units of a load, as meters and their users write them."""

import re
from dataclasses import dataclass
from typing import Literal

Quantity = Literal["current", "power", "apparent power", "energy", "ratio", "number"]


@dataclass(frozen=True)
class LoadUnit:
    text: str
    quantity: Quantity
    scale: float  # to SI


BARE = LoadUnit("", "number", 1)

_BASES: dict[str, Quantity] = {
    "A": "current",
    "W": "power",
    "VA": "apparent power",
    "Wh": "energy",
    "VAh": "energy",
}
_UNITS = {
    prefix + base: LoadUnit(prefix + base, quantity, size * (3600 if quantity == "energy" else 1))
    for prefix, size in (("m", 1e-3), ("", 1), ("k", 1e3), ("M", 1e6), ("G", 1e9))
    for base, quantity in _BASES.items()
    if not (base == "A" and size > 1e3)
} | {"%": LoadUnit("%", "ratio", 0.01), "pu": LoadUnit("pu", "ratio", 1)}
# `mw` is a megawatt: no cable is rated for milliwatts.
_ANY_CASE = {text.lower(): each for text, each in _UNITS.items() if each.scale >= 0.01}
_ANY_CASE |= dict.fromkeys(("amp", "amps", "ampere", "amperes", "arms", "а"), _UNITS["A"])
_ANY_CASE |= {f"{prefix}wh/h": _ANY_CASE[f"{prefix}w"] for prefix in ("", "k", "m", "g")}
_ANY_CASE |= {"perunit": _UNITS["pu"], "percent": _UNITS["%"]}

BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


def load_unit(text: str) -> LoadUnit | None:
    return _UNITS.get(text) or _ANY_CASE.get(re.sub(r"[ .-]", "", text.lower()))


def unit_in_heading(heading: str) -> LoadUnit | None:
    """Finds the unit in `Current [kA]`, `Load (% of peak)`, `P / MW` or `demand_mw`.

    The A in `Phase A` is not taken for a unit.
    """
    for inside in reversed(BRACKETED.findall(heading)):
        if found := load_unit(inside) or load_unit(re.split("[ ,]", inside.strip())[0]):
            return found
    if found := load_unit(heading) or load_unit(
        "".join(re.findall(r"(?:\bin |[/,]) *(\S+)$", heading))
    ):
        return found
    for word in re.findall(
        r"(?<![\d.] )(?<![^\W_])(?:p\.u\.|[kMG]?Wh/h\b|[^\W\d_]{2,}|%)", heading
    ):
        if found := load_unit(word):
            return found if word.lower() not in ("va", "ga") else None  # `Va` is a phase's voltage
    return None
