"""Detects an ambiguous unit in a heading: two units, or an A or W that may name a phase."""

import re
from collections.abc import Sequence

from calcreport.reading.series.load_units import (
    BRACKETED,
    LoadUnit,
    load_unit,
    unit_in_heading,
)
from calcreport.reading.series.words import words_of

_OTHER_PHASES = {"A": "BC", "W": "UV"}
_CURRENT_WORDS = {"current", "currents", "amps", "amperage", "i", "irms", "strom", "courant"}
_POWER_WORDS = {"power", "energy", "p", "leistung", "wirkleistung", "puissance", "potencia"}
_KINDS_OF_POWER = {"active", "real", "apparent"}
# Matches a separate word, but not the unit in `5 MW plant` or `KW12`.
_UNIT_WORD = re.compile(
    r"(?<![\d.])(?<!\b\d )(?<!\d\d )(?<!\.\d )(?<![^\W_])[^\W\d_]{2,}(?![^\W_])"
)
_PHASE = re.compile(
    r"(?<![^\W_])(?:(?i:l[123]|ph(?:ase)?[ _.:]*(?:[abcrstuvwy123]|red|yellow|blue)"
    r"|(?:[abcrstuvwy]|red|yellow|blue|per)[ _-]ph(?:ase)?)|P[abc])(?![^\W_])"
    r"|[(\[][ABC][)\]]|(?<=[kM]W|VA|Wh)[ _][ABC](?![\w+-])|/ ?(?i:ph)"
)
_ALL_PHASES = re.compile(r"total|sum|(?:3|three)[ _-]?ph", re.IGNORECASE)


def unit_doubt(heading: str, other_headings: Sequence[str]) -> str:
    """Returns the reason why the unit in a heading is ambiguous, or an empty string."""
    unit = unit_in_heading(heading)
    if unit is None or unit.quantity == "ratio":
        return ""
    if rival := next((each for each in _units_named(heading) if not _agree(each, unit)), None):
        return f"the heading '{heading}' names two units, {rival.text} and {unit.text}"
    if unit.text in _OTHER_PHASES and _may_be_a_phase(unit.text, heading, other_headings):
        return f"the {unit.text} in the heading '{heading}' may be a phase, and not a unit"
    return ""


def names_one_phase(heading: str) -> bool:
    phases = {found.lower() for found in _PHASE.findall(heading)}
    return len(phases) == 1 and not _ALL_PHASES.search(heading)


def _units_named(heading: str) -> list[LoadUnit]:
    """Returns the units of two or more letters in a heading. A single letter may be a phase."""
    # `(k Wh)` is one unit.
    joined = BRACKETED.sub(lambda m: m[0].replace(" ", "") if load_unit(m[1]) else m[0], heading)
    words = [word for word in _UNIT_WORD.findall(joined) if word.lower() not in ("va", "ga")]
    units = filter(None, map(load_unit, words))
    return [unit for unit in units if unit.quantity != "ratio"]


def _agree(named: LoadUnit, unit: LoadUnit) -> bool:
    """`MWh/h` is MW, and `Amps [kA]` uses the name of a unit for the quantity."""
    return named.text in (unit.text, f"{unit.text}h") or (named.text, unit.text) == ("A", "kA")


def _may_be_a_phase(letter: str, heading: str, other_headings: Sequence[str]) -> bool:
    words = words_of(BRACKETED.sub(" ", heading))
    says_current = bool(_CURRENT_WORDS & set(words))
    # `Power cable (A)` names no power.
    says_power = bool(_POWER_WORDS & set(words if _KINDS_OF_POWER & set(words) else words[-1:]))
    if letter == "A" and (says_current or says_power):
        return not says_current
    if letter == "W" and says_current and not {*_POWER_WORDS, "demand", "output"} & set(words):
        return True
    if len(re.findall(rf"[(\[]{letter}[)\]]", heading)) > 1 or _units_named(heading):
        return False  # as in `Load (A) [A]` and `Amps (A)`
    siblings = {re.sub(rf"(?<=[(\[]){letter}\b", other, heading) for other in _OTHER_PHASES[letter]}
    is_said = re.search(rf"[(\[]{letter}[ -]ph", heading, re.IGNORECASE)
    return bool(is_said or (siblings - {heading}) & set(other_headings))
