"""The functions that a formula may call."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from calcreport.engine.units.unit import ZERO_CELSIUS


@dataclass(frozen=True)
class Function:
    calculate: Callable[..., float]
    sympy_name: str
    domain: str = ""  # what its argument must be
    takes_many: bool = False
    arguments: int = 1  # unless it takes many
    jumps: bool = False  # it is discontinuous, so the rounding error of its argument matters
    reading: str = ""  # a definition for the note, where calculators and spreadsheets differ


def _exponential_integral(x: float) -> float:
    from scipy.special import expi

    if x == 0:
        raise ValueError(x)
    return float(expi(x))


def _e1(x: float) -> float:
    if x <= 0:
        raise ValueError(x)
    return -_exponential_integral(-x)


def _cot(angle: float) -> float:
    sine = math.sin(angle)
    if abs(sine) <= 1e-14 * abs(angle):
        raise ValueError(angle)
    return math.cos(angle) / sine


def _atan2(y: float, x: float) -> float:
    if not (x or y):
        raise ValueError(y)
    return math.atan2(y + 0.0, x)  # adding 0 turns −0, which would give −180°, into 0


def jump_near(function: str, x: float) -> float | None:
    """The point where a rounding function jumps, if x differs from it only by rounding error.

    In floating point 0.3/0.1 is 2.9999999999999996, but its floor must be 3.
    """
    jump = math.floor(x) + 0.5 if function == "round" else float(round(x))
    return jump if abs(x - jump) <= min(1e-11 * abs(x) + 1e-15, 1e-4) else None


def _rounding(function: str, rule: Callable[[float], float]) -> Callable[[float], float]:
    def calculate(x: float) -> float:
        jump = jump_near(function, x)
        return rule(x if jump is None else jump) + 0.0

    return calculate


def _half_away_from_zero(x: float) -> float:
    return math.copysign(math.floor(abs(x) + 0.5), x)


ROUNDINGS = ("ceil", "floor", "round")
OF_ANGLES = ("sin", "cos", "tan", "cot")
GIVING_ANGLES = ("asin", "acos", "atan", "atan2")

_UNIT_RANGE = "between −1 and 1"
FUNCTIONS = {
    "sqrt": Function(math.sqrt, "sqrt", "zero or more"),
    "exp": Function(math.exp, "exp"),
    "ln": Function(math.log, "log", "more than zero"),
    "log10": Function(math.log10, "log", "more than zero"),
    "sin": Function(math.sin, "sin"),
    "cos": Function(math.cos, "cos"),
    "tan": Function(math.tan, "tan"),
    "cot": Function(_cot, "cot", "other than a multiple of 180°", jumps=True),
    "asin": Function(math.asin, "asin", _UNIT_RANGE),
    "acos": Function(math.acos, "acos", _UNIT_RANGE),
    "atan": Function(math.atan, "atan"),
    "atan2": Function(
        _atan2,
        "atan2",
        "other than zero if the second is zero",
        arguments=2,
        jumps=True,
        reading="atan2(y, x) is the angle of the point (x, y), from −180° to 180°. A spreadsheet's "
        "ATAN2 takes x first.",
    ),
    "sinh": Function(math.sinh, "sinh"),
    "cosh": Function(math.cosh, "cosh"),
    "tanh": Function(math.tanh, "tanh"),
    "asinh": Function(math.asinh, "asinh"),
    "acosh": Function(math.acosh, "acosh", "1 or more"),
    "atanh": Function(math.atanh, "atanh", _UNIT_RANGE),
    "abs": Function(abs, "Abs"),
    "ceil": Function(_rounding("ceil", math.ceil), "ceiling", jumps=True),
    "floor": Function(_rounding("floor", math.floor), "floor", jumps=True),
    "round": Function(
        _rounding("round", _half_away_from_zero),
        "",
        jumps=True,
        reading="round(x) is the nearest whole number, with a half rounded away from zero.",
    ),
    "min": Function(lambda *values: min(values), "Min", takes_many=True),
    "max": Function(lambda *values: max(values), "Max", takes_many=True),
    "Ei": Function(_exponential_integral, "Ei", "other than zero"),
    "E1": Function(_e1, "E1", "more than zero"),
    # A temperature is held in °C.
    "celsius": Function(lambda theta: theta, ""),
    "kelvin": Function(lambda theta: theta + float(ZERO_CELSIUS), ""),
}
