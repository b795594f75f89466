"""Restores the letter case of a unit, as in a heading that was typed in capitals."""

import itertools
import re

from calcreport.engine.errors import UnitError
from calcreport.engine.prose import listed
from calcreport.engine.units.unit import Unit, is_unit, unit

_MOST_TRIED = 500


def recased(text: str, expected: Unit, *, is_in_capitals: bool) -> str:
    """The unit as typed if that suits the key, or else in the letter case that does.

    Raises UnitError if two letter cases suit it and differ in size, as mW and MW do.
    """
    if _suits(text, expected) and not is_in_capitals:
        return text
    parts = [_cases(part) for part in re.split(r"([^\W\d_²³]+)", text)]
    sizes: dict[object, str] = {}
    for choice in itertools.islice(itertools.product(*parts), _MOST_TRIED):
        if _suits(spelling := "".join(choice), expected):
            sizes.setdefault(unit(spelling, expected.dimension).scale, spelling)
    if len(sizes) > 1:
        raise UnitError(
            f"'{text}' could be {listed(sorted(sizes.values()), 'or')}; write the heading with its "
            "key in small letters, and its unit in its proper case"
        )
    return next(iter(sizes.values()), text)


def _suits(text: str, expected: Unit) -> bool:
    return is_unit(text) and unit(text, expected.dimension).dimension == expected.dimension


def _cases(name: str) -> list[str]:
    """The ways to write one unit: a prefix in either case, before a symbol such as m, V or Pa."""
    if not name.isalpha():
        return [name]
    first, rest = name[0], name[1:]
    forms = [
        prefix + symbol
        for prefix in (first.lower(), first.upper())
        for symbol in (rest.lower(), rest.upper(), rest.capitalize())
    ]
    # No engineer means megametres or petafarads.
    likely = (form for form in (name, *forms) if not re.fullmatch("Mm|P[A-ZΩ].*", form))
    return [form for form in dict.fromkeys(likely) if is_unit(form)] or [name]
