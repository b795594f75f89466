"""What the name of a unit means: first as engineers use it, and only then as pint does.

pint joins any prefix to any unit, so it finds a meaning for almost any short word: `pu` is a
picodalton, and `cfm` a hundredth of a femtometre. So a name that engineers do not use gets a
warning or is refused.
"""

import re
from functools import lru_cache

from calcreport.engine.errors import UnitError
from calcreport.engine.units.sizes import LISTED, Size, parts, size_by_pint

COHERENT = (
    *("m", "kg", "s", "A", "K", "mol", "W", "J", "N", "Pa"),
    *("V", "Ω", "F", "H", "S", "Hz", "T"),
)

_WATER = 9806.65  # Pa for each metre of the conventional column: 1000 kg/m³ at standard gravity
_HEADS = {"m": 1, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
_VARS = ("var", "Var", "VAr", "VAR")

# Units that pint lacks or misreads, each as a multiple of a unit that every registry has.
_TRADE: dict[str, tuple[float, str]] = {
    "°C": (1, "delta_degC"),
    "°F": (1, "delta_degF"),
    "°R": (1, "degR"),
    "‰": (1e-3, ""),
    "ppb": (1e-9, ""),
    "pu": (1, ""),
    "rev": (1, "turn"),
    **{f"{prefix}{var}": (1, f"{prefix}VA") for prefix in ("", *"kMG") for var in _VARS},
    **{f"{prefix}{var}h": (1, f"{prefix}VA*hour") for prefix in ("", *"kMG") for var in _VARS},
    **{f"{prefix}VAh": (1, f"{prefix}VA*hour") for prefix in ("", *"kMG")},
    "G": (1e-4, "T"),
    "gauss": (1e-4, "T"),
    "mG": (1e-7, "T"),
    "milligauss": (1e-7, "T"),
    **{f"{head}H2O": (_WATER * metres, "Pa") for head, metres in _HEADS.items()},
    "psf": (1, "lbf/ft**2"),
    "ksf": (1, "kip/ft**2"),
    "psia": (1, "psi"),
    "bara": (1, "bar"),
    "plf": (1, "lbf/ft"),
    "klf": (1, "kip/ft"),
    "pli": (1, "lbf/inch"),
    "pcf": (1, "lbf/ft**3"),
    "kcf": (1, "kip/ft**3"),
    "pci": (1, "lbf/inch**3"),
    "cfs": (1, "ft**3/s"),
    "cfm": (1, "ft**3/min"),
    "cfh": (1, "ft**3/hour"),
    "gpm": (1, "gallon/min"),
    "gph": (1, "gallon/hour"),
    "gpd": (1, "gallon/day"),
    "mgd": (1, "megagallon/day"),
    "lpm": (1, "liter/min"),
    "lps": (1, "liter/s"),
    "fpm": (1, "ft/min"),
    "kmh": (1, "km/hour"),
    "kmph": (1, "km/hour"),
    "MMBtu": (1, "megaBtu"),
    "Btuh": (1, "Btu/hour"),
    "MBH": (1, "kBtu/hour"),
    "PS": (1, "metric_horsepower"),
}
_AS_MASS = {"pcf": "lb/ft**3", "plf": "lb/ft"}  # where a key or a step asks for a mass
_TRADE |= {f"{name}_mass": (1, meaning) for name, meaning in _AS_MASS.items()}

# Other spellings, each with its meanings, the likeliest first. A space joins two units.
_SPELLINGS = {
    "C": ("°C", "coulomb"),
    "F": ("F", "°F"),
    "R": ("°R",),
    "k": ("K",),
    "Km": ("km", "K m"),
    "KM": ("km",),
    "M": ("m",),
    "MM": ("mm",),
    "CM": ("cm",),
    **{f"{prefix}Nm": (f"{prefix}N m",) for prefix in ("", "m", "c", "da", *"kMG")},
    "KNm": ("kN m",),
    "kNmm": ("kN mm",),
    "kNcm": ("kN cm",),
    "Nms": ("N m s",),
    "Pas": ("Pa s",),
    "mPas": ("mPa s",),
    "µΩm": ("µΩ m",),
    "µΩcm": ("µΩ cm",),
    "ftlb": ("ft lbf",),
    "ftlbf": ("ft lbf",),
    "lbft": ("lbf ft",),
    "inlb": ("in lbf",),
    "lb": ("lb", "lbf"),
    "lbs": ("lbs", "lbf"),
    "lbm": ("lb",),
    **{name: (name, f"{name}_mass") for name in _AS_MASS},
    "v": ("V",),
    "w": ("W",),
    "hrs": ("h",),
    "Kg": ("kg",),
    "KG": ("kg",),
    "ka": ("kA", "ka"),
    "amps": ("A",),
    "Amp": ("A",),
    "Amps": ("A",),
    "Volts": ("V",),
    "Watts": ("W",),
    "AT": ("At",),
    "mins": ("min",),
    "MCM": ("kcmil",),
    "mcm": ("kcmil",),
    "mil": ("thou",),
    "mils": ("thou",),
    "°": ("deg",),
    "%": ("percent",),
    "rads": ("rad", "rads"),
    "revs": ("rev",),
}
# These mean the same in any letter case.
_ANY_CASE = {
    name.casefold(): name
    for name in (
        *("pu", "rpm", "rps", "Hz", "hp", "psi", "ksi", "psia", "psf", "ksf", "plf", "klf", "pcf"),
        *("cfs", "cfm", "cfh", "gpm", "gph", "gpd", "mgd", "lpm", "lps", "fpm", "fps", "kcmil"),
        *("Btu", "MMBtu", "Btuh", "VA", "var", "ft", "lb", "lbs", "lbf", "kip", "kips"),
        *(f"{head}H2O" for head in _HEADS),
    )
}
# These also mean the same in any letter case, after the prefix k, K, M or G.
_AFTER_PREFIX = {
    name.casefold(): name
    for name in ("VA", "var", "VAh", "varh", "W", "Wh", "V", "A", "Hz", "Pa", "N", "J", "Ω")
}
_LEVEL = "'{}' is a level on a logarithmic scale; give the ratio as a plain number"
_GAUGE = (
    "'{}' is measured from the pressure of the air, which is not known here; write psi, bar or "
    "kPa, and add the air's pressure where a formula needs it"
)
_REFUSED = {
    **dict.fromkeys(("db", "dba", "dbm", "dbw", "dbv", "dbu"), _LEVEL),
    **dict.fromkeys(("psig", "barg", "kpag", "mpag"), _GAUGE),
    **dict.fromkeys(
        ("mva", "mvar", "mw", "mwh", "mpa"), "'{}' could be mega or milli; write M for mega"
    ),
    "awg": "'{}' is a gauge and not a unit; a wire's area may be given as 12 AWG or 4/0 AWG",
}

# The units that engineers use, by pint's names. Only `_PREFIXED` take the common prefixes.
_COMMON_PREFIXES = ("", "pico", "nano", "micro", "milli", "kilo", "mega", "giga")
_PREFIXED = {
    *("meter", "gram", "second", "ampere", "kelvin", "mole", "watt", "joule", "newton", "pascal"),
    *("volt", "ohm", "farad", "henry", "siemens", "hertz", "tesla", "weber", "coulomb", "liter"),
    *("volt_ampere", "watt_hour", "ampere_hour", "ampere_turn", "bar", "radian", "calorie"),
}
_USUAL = {
    *("minute", "hour", "day", "week", "month", "year", "degree", "turn", "grade", "steradian"),
    *("revolutions_per_minute", "revolutions_per_second", "counts_per_second", "percent", "ppm"),
    *("pi", "micron", "thou", "inch", "foot", "yard", "mile", "nautical_mile", "circular_mil"),
    *("hectare", "acre", "gallon", "cubic_centimeter", "metric_ton", "pound", "ounce", "slug"),
    *("force_pound", "kip", "force_kilogram", "force_metric_ton", "standard_atmosphere", "torr"),
    *("pound_force_per_square_inch", "kip_per_square_inch", "meter_Hg", "inch_Hg", "horsepower"),
    *("british_thermal_unit", "therm", "mile_per_hour", "kilometer_per_hour", "foot_per_second"),
    *("meter_per_second", "knot", "candela", "lumen", "lux", "degree_Rankine"),
    *("square_inch", "square_foot", "square_yard", "cubic_inch", "cubic_foot", "cubic_yard"),
    *("foot_pound", "force_ounce", "delta_degree_Celsius", "delta_degree_Fahrenheit"),
}
_USUAL_AS_TYPED = {
    *("cm", "dm", "dl", "dL", "cl", "cL", "hl", "hL", "hPa", "daN", "cN", "dS", "cP", "cSt", "eV"),
    *("TW", "TWh", "TJ", "PJ", "PWh", "EJ", "TΩ", "THz", "fF", "fA", "fC", "fs", "kft", "kcmil"),
    *("klb", "klbf", "kpsi", "kBtu", "kgal", "krpm", "mmHg", "µin", "klx", "mcd", "Mt", "g0"),
}
_RARE_PREFIXES = (
    *("quecto", "ronto", "yocto", "zepto", "atto", "femto"),
    *("peta", "exa", "zetta", "yotta", "ronna", "quetta"),
)
_LONGEST_ABBREVIATION = 5  # a longer name is a word, which says what it means
_AMBIGUOUS = {
    **dict.fromkeys(("ton", "tons"), "the US ton of 2000 lb. For 1000 kg write t"),
    **dict.fromkeys(("kn", "kt"), "the knot. For a force write kN"),
    "MT": "the megatesla. For 1000 kg write t",
    "a": "the year. For a current write A",
    "Mm": "1000 km. For the millimetre write mm",
    "MBtu": "a million Btu. For a thousand write kBtu",
}


def in_pint(name: str) -> tuple[float, str]:
    """A named unit as a multiple of one that pint reads rightly."""
    return _TRADE.get(name, (1, name))


@lru_cache(maxsize=1024)
def size(name: str) -> Size:
    """Raises KeyError if there is no such unit."""
    factor, text = in_pint(name)
    if factor == 1 and text in LISTED:
        return LISTED[text]
    return size_by_pint(factor, text, is_one_name=name not in _TRADE)


def spellings(name: str) -> tuple[str, ...]:
    """The possible meanings of a name, the likeliest first. Raises UnitError if it is refused."""
    if meanings := _engineers_meanings(name):
        return meanings
    is_known = _is_known(name)
    if (reason := _REFUSED.get(name.casefold())) and not (is_known and _is_usual(name)):
        raise UnitError(reason.format(name))
    if not is_known:
        return ()
    prefix, root = parts(name)
    is_odd = prefix in _RARE_PREFIXES or (
        prefix not in ("", "micro", "milli", "kilo", "mega", "giga") and root not in _PREFIXED
    )
    return () if is_odd and not _is_usual(name) else (name,)


def in_words(name: str) -> str:
    """A unit's name in full, such as millisecond for ms."""
    if name in _TRADE:
        return name
    return "tonne" if name == "t" else "".join(parts(name))


def is_trade_spelling(name: str) -> bool:
    """Whether only calcreport takes this for a unit."""
    return bool(_engineers_meanings(name)) and not parts(name)[1]


def doubt(name: str) -> str:
    """A warning, if a name is likely to have been meant as something else."""
    if name in _AMBIGUOUS:
        return f"'{name}' is read as {_AMBIGUOUS[name]}."
    if _is_usual(name):
        return ""
    meaning = "".join(parts(name)).replace("_", " ")
    return f"'{name}' is read as the {meaning}, which engineers seldom use. Is that meant?"


def _engineers_meanings(name: str) -> tuple[str, ...]:
    if name in _SPELLINGS:
        return _SPELLINGS[name]
    if name in _TRADE:
        return (name,)
    if usual := _ANY_CASE.get(name.casefold()):
        return _SPELLINGS.get(usual, (name if name == "BTU" else usual,))
    prefix, rest = name[:1].replace("K", "k"), name[1:]
    stem = rest if rest in _TRADE and "var" in rest.lower() else _AFTER_PREFIX.get(rest.casefold())
    if stem and prefix in "kMG" and (prefix == "k" or len(stem) > 1 or stem == "W"):
        return () if name in _AMBIGUOUS else (prefix + stem,)
    if qualified := re.fullmatch(r"([kKmM]?[VA])(?:rms|RMS|ac|AC|dc|DC)", name):
        return (qualified[1].replace("K", "k"),)
    return ()


def _is_usual(name: str) -> bool:
    if name in _TRADE or name in _USUAL_AS_TYPED or len(name) > _LONGEST_ABBREVIATION:
        return True
    prefix, root = parts(name)
    if name.removesuffix("s") == root:
        return True
    return prefix in _COMMON_PREFIXES if root in _PREFIXED else not prefix and root in _USUAL


def _is_known(name: str) -> bool:
    try:
        size(name)
    except KeyError:
        return False
    return True
