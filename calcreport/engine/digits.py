"""Rounding for display. A numeral is a number in Python syntax, with just the digits shown."""

import math
from decimal import Decimal

FIGURES = 4
ALL_FIGURES = 17
_PLAIN_EXPONENTS = range(-3, 6)  # 0.001 to 999999 need no power of ten


def numeral(value: float, figures: int = FIGURES) -> str:
    """Round to significant figures, keeping every digit before the decimal point.

    A value that fewer figures give in full, such as 3 or 0.25, is not padded with zeros.
    """
    if value == 0 or not math.isfinite(value):
        return "0" if value == 0 else str(value)
    rounded = _round(value, figures)
    if math.isclose(float(rounded), value, rel_tol=1e-13):
        rounded = rounded.normalize()
    return exact_numeral(rounded)


def without_noise(value: float) -> float:
    """Round off the last few bits, which hold the rounding error of a unit conversion."""
    return float(f"{value:.14g}")


def last_place(value: float, figures: int = FIGURES) -> float:
    """One unit of the last figure that `numeral` rounds to."""
    return float(Decimal(1).scaleb(int(_round(value, figures).as_tuple().exponent)))


def exact_numeral(number: Decimal) -> str:
    """Write a decimal with the digits that it has."""
    if not number:
        return "0"
    if number.adjusted() in _PLAIN_EXPONENTS:
        return f"{number:f}"
    return f"{number:e}".replace("e+", "e")


def _round(value: float, figures: int) -> Decimal:
    rounded = Decimal(f"{value:.{figures - 1}e}")
    if rounded.adjusted() in _PLAIN_EXPONENTS and rounded.adjusted() >= figures:
        return Decimal(f"{value:.0f}")
    return rounded
