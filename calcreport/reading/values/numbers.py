"""Numbers as people type them: decimal commas, digit groups, and powers of ten."""

import math
import re
from decimal import Decimal
from functools import lru_cache

from calcreport.engine.errors import UnitError
from calcreport.engine.units.text import FROM_SUPERSCRIPT, SUPERSCRIPTS

LONGEST_VALUE = 200

_MANTISSA = r"""
    (?P<sign>[-+]?)\ ?
    (?:
        (?P<english>[1-9]\d{0,2}(?:(?:,\d{3}){2,}(?:\.\d+)?|,\d{3}\.\d+))
      | (?P<continental>[1-9]\d{0,2}(?:(?:\.\d{3}){2,}(?:,\d+)?|\.\d{3},\d+))
      | (?=[.,]?\d)
        (?P<whole>[1-9]\d{0,2}(?:[\ '’]\d{3}(?!\d))+|\d*)
        (?:(?P<mark>[.,])(?P<fraction>\d{3}(?:\ (?!1\ ?/)\d{1,4}(?!\d))+|\d*))?
    )
"""
_EXPONENT = rf"""
    (?:
        [eE](?P<plain>[-+]?\d+)
      | \ ?[×xX*·⋅]\ ?10
        (?:(?:\^|\*\*)\(?(?P<caret>[-+]?\d+)\)?|(?P<signed>[-+]\d+)|(?P<raised>[{SUPERSCRIPTS}]+))
    )?
"""
_PLAIN = re.compile(r"(-?[0-9]{1,15}(?:\.[0-9]{1,20})?)(?: ([°A-WYZa-wyz][!-~·°²]*))?")
_NUMBER = re.compile(_MANTISSA + _EXPONENT, re.VERBOSE | re.ASCII)


@lru_cache(maxsize=256)
def split_number(text: str) -> tuple[Decimal, str]:
    """The number that a text starts with, in its own digits, and the rest of the text."""
    if len(text) > LONGEST_VALUE:
        raise UnitError(f"a value may have at most {LONGEST_VALUE} characters")
    if plain := _PLAIN.fullmatch(text):  # the usual case, without the cost of the others
        return Decimal(plain[1]), plain[2] or ""
    tidy = re.sub("[−–‑]", "-", re.sub(r"\s+", " ", text.strip()))
    match = _NUMBER.match(tidy)
    if not match or re.match(r"[\d.,:]| (?!1 ?/)\d", tidy[match.end() :], re.ASCII):
        raise UnitError("it is not a number")
    exponent = match["plain"] or match["caret"] or match["signed"] or match["raised"] or "0"
    exponent = exponent.translate(FROM_SUPERSCRIPT)
    if not re.fullmatch(r"[-+]?\d{1,3}", exponent):
        raise UnitError("its power of ten is out of range")
    number = Decimal(f"{match['sign']}{_digits(match, exponent)}e{exponent}")
    if not math.isfinite(float(number)) or (number and not float(number)):
        raise UnitError("its power of ten is out of range")
    return number, tidy[match.end() :].strip()


def _digits(match: re.Match[str], exponent: str) -> str:
    if match["english"]:
        return match["english"].replace(",", "")
    if match["continental"]:
        return match["continental"].replace(".", "").replace(",", ".")
    whole, fraction, mark = match["whole"], match["fraction"] or "", match["mark"]
    could_group = re.fullmatch(r"[1-9]\d{0,2}", whole) and len(fraction) == 3 and exponent == "0"
    if could_group and mark == ",":
        raise UnitError(
            f"the comma could mean {whole}.{fraction} or {whole}{fraction}; write one of those"
        )
    return re.sub("[ '’]", "", f"{whole or 0}.{fraction}")
