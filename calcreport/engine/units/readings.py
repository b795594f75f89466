"""The possible meanings of one name in a unit, given the rest of that unit.

The letters may be one unit or several that are joined: `mK` is a millikelvin, but in `W/mK` it is a
metre and a kelvin. A letter may differ between trades: `k` is a kelvin or a kip.
"""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass

from calcreport.engine.errors import UnitError
from calcreport.engine.units import names as unit_names
from calcreport.engine.units.names import COHERENT
from calcreport.engine.units.sizes import LISTED
from calcreport.engine.units.text import Powers, UnitFactor

_JOINED_FREELY = (*COHERENT, "cm", "km", "mm", "°C")
# With a negative power, as in kVmm⁻¹, one of these may be joined to any usual unit before it.
_JOINED_LAST = (*_JOINED_FREELY, "h", "min", "ft")
_JOINED_FIRST = {
    **{name: name for name in LISTED if name not in ("min", "h")},
    **{name: name for name in ("l", "L", "rev")},
    "Km": "K m",
    "mK": "m K",
}
_NEVER_SPLIT = re.compile(r"mm|[mkMG]?(?:VA|Wh|Ah|VAh)")
_METRE_AND_DEGREE = {"mK": "m K", "Km": "K m", "mk": "m K", "mC": "m °C", "Cm": "°C m"}
_US_LENGTHS = ("ft", "in", "foot", "feet", "inch")
_METRIC_LENGTHS = ("µm", "um", "mm", "m")
_IMPULSE = re.compile("[µmkM][AVWN]s")  # pint takes the s for a plural


@dataclass(frozen=True)
class _Spellings:
    """The meanings of a name, the likeliest first. A space joins two units."""

    spellings: tuple[str, ...]
    is_doubtful: bool = False  # the second is likely too, unless the dimension is known

    @classmethod
    def of(cls, *spellings: str, is_doubtful: bool = False) -> "_Spellings":
        different = tuple(dict.fromkeys(spellings))
        return cls(different, is_doubtful and len(different) > 1)


def readings(factor: UnitFactor, whole_unit: Sequence[UnitFactor]) -> tuple[list[Powers], bool]:
    """Each meaning as names with powers, and whether the first is in doubt. Raises UnitError."""
    name, others = factor.name, [each for each in whole_unit if each is not factor]
    usual = (*unit_names.spellings(name), *_pairs(name))
    found = _by_context(factor, others, usual)
    if factor.exponent < 0 and (splits := _splits(name)):
        before = itertools.takewhile(lambda each: each is not factor, whole_unit)
        has_numerator = any(each.power > 0 for each in before)
        meanings, is_doubtful = _with_negative_exponent(factor, found, splits, has_numerator)
    else:
        meanings = [_powers(each, factor) for each in found.spellings]
        is_doubtful = found.is_doubtful
    if not meanings:
        raise UnitError(f"'{name}' is not a known unit")
    return meanings, is_doubtful


def _by_context(
    factor: UnitFactor, others: Sequence[UnitFactor], usual: tuple[str, ...]
) -> _Spellings:
    name, beside = factor.name, [each.name for each in others]
    is_thermal = any(re.search("(?i)[WJ]$|btu", each) for each in beside)
    is_beside_feet = bool(beside) and all(each in _US_LENGTHS for each in beside)
    is_above = factor.power > 0
    if name in _METRE_AND_DEGREE and is_thermal:
        could_be_kilometre = name == "Km" and not is_above and len(others) == 1
        return _Spellings.of(_METRE_AND_DEGREE[name], *usual, is_doubtful=could_be_kilometre)
    match name:
        case "mK" if not is_above and len(beside) == 1 and beside[0] in _METRIC_LENGTHS:
            return _Spellings.of("m K", *usual)  # thermal expansion, in µm/mK
        case "ms" if not is_above and beside == ["kg"]:
            return _Spellings.of("m s", *usual, is_doubtful=True)  # viscosity
        case "k" if is_above and is_beside_feet:
            return _Spellings.of("kip", *usual)
        case "k" if is_above and not is_thermal:
            return _Spellings.of("K", "kip", "kΩ", is_doubtful=True)
        case "K" if is_above and is_beside_feet:
            return _Spellings.of("K", "kip", is_doubtful=True)
        case "R" if is_above and not beside:
            return _Spellings.of("°R", "Ω", is_doubtful=True)
        case "F" if any(re.search("(?i)btu|^(in|lb)$", each) for each in beside):
            return _Spellings.of("°F", *usual)
        case "F" if is_thermal:
            return _Spellings.of("°F", *usual, is_doubtful=True)
        case "C" if is_above and _is_per(others, ("m", -2), ("m", -3), ("kg", -1), ("V", -1)):
            return _Spellings.of("coulomb", *usual, is_doubtful=True)
        case "T" if is_above and _is_per(others, ("m", -2), ("m", -3)):
            return _Spellings.of("t", *usual, is_doubtful=True)
    if _IMPULSE.fullmatch(name):
        return _Spellings.of(f"{name[:-1]} s", name[:-1], is_doubtful=True)
    return _Spellings.of(*usual)


def _with_negative_exponent(
    factor: UnitFactor, whole: _Spellings, splits: list[str], has_numerator: bool
) -> tuple[list[Powers], bool]:
    """In `Wm⁻²` the exponent is the metre's alone, but `W mK⁻¹` is typed for W/(m·K)."""
    name = factor.name
    on_last = [_powers(each, factor) for each in splits]
    on_all = [_powers(each, factor, is_all_divisor=True) for each in whole.spellings]
    if name == "KW":  # which is otherwise a kilowatt
        return on_last + on_all, has_numerator
    if has_numerator and on_all:
        is_usual = name.endswith("K") and len(on_all[0]) > 1
        return on_all + on_last, not is_usual
    if name in LISTED:
        return (on_last + on_all if name == "ms" else on_all + on_last), True
    return on_last + on_all, name == "Km"  # which is otherwise a kilometre


def _pairs(name: str) -> list[str]:
    cuts = ((name[:cut], name[cut:]) for cut in range(1, len(name)))
    return [" ".join(pair) for pair in cuts if all(part in _JOINED_FREELY for part in pair)]


def _splits(name: str) -> list[str]:
    """The ways to take the last unit off a name, with the shortest last unit first."""
    if _NEVER_SPLIT.fullmatch(name):
        return []
    cuts = [(name[:cut], name[cut:]) for cut in range(len(name) - 1, 0, -1)]
    found = [(head, last) for head, last in cuts if head in _JOINED_FIRST and last in _JOINED_LAST]
    if name != "mmm":  # which is mm/m, while Ωmm⁻¹ is Ω/mm
        found.sort(key=lambda pair: pair[1] != "mm")
    return [f"{_JOINED_FIRST[head]} {last}" for head, last in found]


def _is_per(others: Sequence[UnitFactor], *divisors: tuple[str, float]) -> bool:
    return len(others) == 1 and (others[0].name, float(others[0].power)) in divisors


def _powers(spelling: str, factor: UnitFactor, *, is_all_divisor: bool = False) -> Powers:
    """An exponent belongs to the last of some joined units. A slash or a bracket covers them all."""
    *first, last = spelling.split()
    shared = -factor.outer if is_all_divisor else factor.outer
    return (*((part, shared) for part in first), (last, factor.power))
