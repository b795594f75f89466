"""Every built-in equation, and how to find one by its standard and number."""

import pkgutil
import re
from functools import cache
from importlib import import_module

from calcreport import standards
from calcreport.engine.equation import Equation
from calcreport.engine.errors import FormulaError
from calcreport.engine.prose import listed
from calcreport.engine.standard import Standard


@cache
def all_parts() -> dict[str, list[Standard]]:
    """The declarations of each module, by its full name."""
    found = pkgutil.walk_packages(standards.__path__, f"{standards.__name__}.")
    # The order numbers the variants of an equation, so it must not depend on the folders.
    names = sorted((each.name for each in found), key=lambda name: name.rpartition(".")[2])
    modules = {name: vars(import_module(name)) for name in names}
    return {
        name: [v for v in members.values() if isinstance(v, Standard)]
        for name, members in modules.items()
    }


def numbered(reference: str) -> list[Equation]:
    """The equations that a reference such as `IEC 60287-2-3 (10)` names, with or without the year."""
    found = _by_reference().get(_key(reference))
    if not found:
        raise FormulaError(
            f"there is no built-in equation '{reference}'. Write its standard and number, such as "
            "IEC 60287-2-3 (10); docs/reference/equations.md lists them"
        )
    return found


def one_of(reference: str, gives: str = "", variant: int = 0) -> Equation:
    """One equation. Those that share a number are told apart by `gives`, and then by `variant`."""
    candidates = numbered(reference)
    targets = list(dict.fromkeys(each.target.name for each in candidates))
    if (gives or len(targets) > 1) and gives not in targets:
        raise FormulaError(f"{reference} gives {listed(targets)}; say which with `gives`")
    candidates = [each for each in candidates if each.target.name == (gives or targets[0])]
    if (variant or len(candidates) > 1) and not 1 <= variant <= len(candidates):
        choices = "".join(f"\n    {n}: {each.source}" for n, each in enumerate(candidates, start=1))
        raise FormulaError(f"say which form of {reference} with `variant`:{choices}")
    return candidates[max(variant, 1) - 1]


@cache
def _by_reference() -> dict[str, list[Equation]]:
    found: dict[str, list[Equation]] = {}
    for part in (part for parts in all_parts().values() for part in parts):
        for equation in part.equations:
            citation = equation.citation
            if citation.standard and citation.number and citation.caveat != "derived":
                number = citation.number.partition(" (amended")[0]
                with_year = citation.standard.name
                for name in {with_year, re.sub(r":\d{4}| \(\d{4}\)", "", with_year)}:
                    found.setdefault(_key(f"{name} {number}"), []).append(equation)
    return found


def _key(reference: str) -> str:
    text = re.sub(r"\b(?:formula|equation|eq|clause)\b\.?|[(),]", " ", reference.casefold())
    return " ".join(text.split()).replace("iec ", "iec")
