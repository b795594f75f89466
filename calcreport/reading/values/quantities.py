"""Parses a typed quantity into a number in SI, given the unit that its field expects."""

import math
import re
import sys
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from numbers import Real
from typing import Any

from calcreport.engine.digits import exact_numeral
from calcreport.engine.errors import UnitError
from calcreport.engine.trace.entries import Given
from calcreport.engine.units.unit import ZERO_CELSIUS, Unit, dimension_text, is_unit, unit
from calcreport.engine.units.us_measures import us_value
from calcreport.reading.values.numbers import LONGEST_VALUE, split_number
from calcreport.reading.values.voltages import is_trade_voltage

_PLUS_MINUS = re.compile(r"±|\+/?[-−]")
_MAY_BE_US = re.compile(r"""(?i)\d[/⁄]\d|[¼-¾⅛-⅞'"′″’”]|f[eo]*t|awg|rho""")
_SLIPS = (
    *("mm", "m", "km", "cm", "mm²", "Ω/km", "µΩ/m", "Ω/m", "°C·cm/W", "K·m/W", "W/km", "W/m"),
    *("kV", "V", "A", "kA", "%", "°C", "°F", "K", "h", "min", "mm²/s", "kJ/(K·m)", "km/h"),
)


def is_pint_quantity(value: Any) -> bool:
    """Avoids the slow import of pint: if pint is not loaded, no value can be a pint quantity."""
    if "pint" not in sys.modules:
        return False
    import pint

    return isinstance(value, pint.Quantity)


def as_text(value: Any) -> str:
    """Returns a string, a Python number or a pint quantity as it would be typed in a case."""
    if isinstance(value, str):
        return value.strip()
    if is_pint_quantity(value):
        powers = value.unit_items()
        names = " ".join(_short(value, name) + ("" if p == 1 else f"^{p:g}") for name, p in powers)
        if [name for name, _ in powers] in (["delta_degree_Celsius"], ["delta_degree_Fahrenheit"]):
            return f"{as_text(value.to('kelvin').magnitude)} delta_degC"
        return f"{as_text(value.magnitude)} {names}".strip()
    if isinstance(value, int) and abs(value) > sys.float_info.max:
        raise UnitError("its power of ten is out of range")
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return repr(float(value)).removesuffix(".0")
    raise UnitError("it is not a single value")


@lru_cache(maxsize=4096)
def read_quantity(text: str, expected: Unit) -> Given:
    """Read a quantity of the same kind as `expected`."""
    if _PLUS_MINUS.search(text):
        return _with_tolerance(text, expected)
    number, unit_text = _number_and_unit(text)
    if not unit_text and not expected.is_plain_number:
        if number or expected.is_temperature:
            raise UnitError("it has no unit")
        return Given(0.0, text, "0")
    found = unit(unit_text, expected.dimension)
    if found.dimension != expected.dimension:
        raise UnitError(f"its unit is that of {dimension_text(found.dimension) or 'a pure number'}")
    if found.is_angle != expected.is_angle:
        raise UnitError("it is an angle" if found.is_angle else "it is not an angle")
    if expected.is_temperature and re.search("delta|Δ", unit_text):
        raise UnitError("it is a temperature difference")
    found = found.held_like(expected)
    exact = found.to_si(number, temperature=expected.is_temperature)
    if expected.is_temperature and exact <= -ZERO_CELSIUS:
        raise UnitError("it is not above absolute zero")
    if not math.isfinite(float(exact)) or (exact and not float(exact)):
        raise UnitError("its power of ten is out of range")
    keeps_digits = len(found.scale.as_tuple().digits) <= 2 or not exact
    return Given(float(exact) + 0.0, text, exact_numeral(exact) if keeps_digits else None)


def _with_tolerance(text: str, expected: Unit) -> Given:
    """`1.0 ± 0.2 K·m/W`, `1.0 K·m/W ± 0.2 K·m/W` or `1.0 K·m/W ± 20 %`."""
    nominal, spread = _split_tolerance(text)
    given = read_quantity(nominal, expected)
    size, spread_unit = _number_and_unit(spread)
    if "awg" in (spread if spread_unit else nominal).casefold():
        raise UnitError("a gauge cannot be a tolerance; give that in % or in mm²")
    if spread_unit == "%" and _number_and_unit(nominal)[1] != "%":
        if expected.is_temperature:
            raise UnitError("a temperature has no percentage; give its tolerance in K")
        tolerance = abs(given.value) * float(size) / 100
    else:
        difference = unit("K") if expected.is_temperature else expected
        tolerance = read_quantity(
            spread if spread_unit else f"{spread} {unit_to_share(nominal)}", difference
        ).value
    if tolerance < 0:
        raise UnitError("its tolerance is negative")
    return replace(given, typed=text, tolerance=tolerance)


def _split_tolerance(text: str) -> tuple[str, str]:
    """The nominal value, with its unit, and the tolerance."""
    if len(text) > LONGEST_VALUE:
        raise UnitError(f"a value may have at most {LONGEST_VALUE} characters")
    nominal, *rest = (
        part.strip() for part in _PLUS_MINUS.split(re.sub(r"^\((.*?)\)", r"\1", text))
    )
    if len(rest) > 1:
        raise UnitError("it has more than one tolerance")
    if rest and not _number_and_unit(nominal)[1]:
        shared = unit_to_share(rest[0])
        if shared == "%":
            raise UnitError(
                "the % could be its unit or a share of it; give both parts the same unit, or none"
            )
        nominal = f"{nominal} {shared}"
    return nominal, "".join(rest)


def _number_and_unit(text: str) -> tuple[Decimal, str]:
    return _us_value(text) or split_number(text)


def _us_value(text: str) -> tuple[Decimal, str] | None:
    return us_value(text) if len(text) <= LONGEST_VALUE and _MAY_BE_US.search(text) else None


def has_unit(text: str) -> bool:
    return bool(_number_and_unit(text)[1])


def unit_to_share(text: str) -> str:
    """A value's unit, for a number beside it that has none, as in 14..10 AWG."""
    if "awg" in text.casefold():
        return "AWG"
    units = _number_and_unit(text)[1]
    if units == "in" and re.search(r"(?i)f[eo]*t|\d ?['′’](?!')", text):
        raise UnitError("beside feet and inches, a number needs a unit of its own")
    return units


def nominal_part(text: str) -> str:
    return _split_tolerance(text)[0] if _PLUS_MINUS.search(text) else text


def with_unit(text: str, units: str) -> str:
    """Appends `units` to a value that has no unit. Text that cannot be parsed is left unchanged."""
    if is_trade_voltage(text):
        return text if "V" in text else f"{text} {units}"
    nominal, *spread = _PLUS_MINUS.split(text, maxsplit=1)
    try:
        if not spread and _us_value(f"{text} {units}"):
            return f"{text} {units}"
        if split_number(nominal)[1] or (spread and split_number(spread[0])[1] not in ("", "%")):
            return text
    except UnitError:
        return text
    return f"{nominal.strip()} {units} ±{spread[0]}" if spread else f"{text} {units}"


def unit_in(text: str, likely: Unit | None = None) -> Unit:
    """The unit of a quantity that may be of any kind."""
    return unit(_number_and_unit(nominal_part(text))[1], likely.dimension if likely else None)


def probable_slip(text: str, expected: Unit, usual: tuple[float, float]) -> str:
    """Suggests the typed number in another unit that brings it into the usual range, if any does."""
    number = exact_numeral(_number_and_unit(nominal_part(text))[0])
    for other in _SLIPS:
        try:
            if usual[0] <= read_quantity(f"{number} {other}", expected).value <= usual[1]:
                return f"{number} {other}"
        except UnitError:
            continue
    return ""


def _short(quantity: Any, name: str) -> str:
    """A unit's symbol, unless that would be read as something else."""
    short: str = quantity._REGISTRY.get_symbol(name)
    if name.startswith("delta_degree_"):
        return f"°{name.removeprefix('delta_degree_')[0]}"
    if short in ("C", "mK", "Nm", "M", "k", "mil") or (
        short == "F" and len(quantity.unit_items()) == 1
    ):
        return name
    if not is_unit(name):
        return short
    is_same = is_unit(short) and not unit(short).doubt and unit(short).scale == unit(name).scale
    return short if is_same else name
