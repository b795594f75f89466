"""Symbols: a name for formulas, a unit, a description and a printed form."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import lru_cache

from calcreport.engine.errors import FormulaError
from calcreport.engine.prose import mention
from calcreport.engine.units.unit import Unit, unit

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
)
_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
_GREEK |= {name.title(): letter.upper() for name, letter in _GREEK.items()}
_FORM = re.compile(
    r"(?P<base>[^_^(′″‴]+)(?P<early>[′″‴]?)(?:_(?P<sub>[^^(′″‴]+))?(?P<late>[′″‴]?)"
    r"(?:\^(?P<sup>[^(]+))?(?:\((?P<argument>.*)\))?"
)
LONGEST_NAME = 40
NAME = re.compile(r"[^\W\d_⁰¹²³⁴-⁹][^\W⁰¹²³⁴-⁹]*")


@dataclass(frozen=True)
class Form:
    """The parts of a printed form such as `θ′_c(t)` or `D_e^*`."""

    base: str
    prime: str
    subscript: str
    superscript: str
    argument: str


@dataclass(eq=False, repr=False)
class Symbol:
    """A quantity that equations can name. Two symbols are the same only if they are one object."""

    name: str
    unit: Unit
    description: str
    form: str
    family: Symbol | None = None  # the symbol that this one is a variant of
    pattern: str = ""  # the form, with # where an index goes
    length: int = 0  # the number of items, if it is a list; they are `at(1)` and so on
    _variants: dict[tuple[str, str, str], Symbol] = field(default_factory=dict, init=False)

    def at(self, index: int | str, description: str = "") -> Symbol:
        """One member of a family of quantities: an item of a list, a layer or a cable.

        The index takes the place of the one declared in braces, or else joins the subscript.
        """
        form = self.pattern or self.form
        if not self.pattern:
            cut = re.search(r"[(^]|(?<=\w)[′″‴]$|$", form)
            assert cut  # the pattern matches the end of any string
            form = f"{form[: cut.start()]}{',' if '_' in form else '_'}#{form[cut.start() :]}"
        return self.variant(f"{self.name}_{index}", form.replace("#", str(index)), description)

    def variant(self, name: str, form: str, description: str = "") -> Symbol:
        """A quantity of the same kind under another name. Equal arguments give the same symbol."""
        key = (name, form, description)
        if key not in self._variants:
            made = _made(name, self.unit, description or self.description, form, self)
            self._variants.setdefault(key, made)  # another thread may have made it meanwhile
        return self._variants[key]

    def __format__(self, spec: str) -> str:
        """`f"{T_e:m}"` puts the symbol, as maths, into a sentence of a note."""
        return mention(self.form) if spec == "m" else format(self.name, spec)

    def __repr__(self) -> str:
        return f"<Symbol {self.name} [{self.unit.text}]>"


def symbol(name: str, units: str | Unit, description: str, form: str = "") -> Symbol:
    """Declare a symbol. The unit °C makes it a temperature, and K a temperature difference.

    The printed form follows from the name (`Delta_theta_max` gives Δθ with the subscript max)
    unless `form` gives it, as in `θ′_c(t)` or `D_e^*`. Braces mark an index, as in `W_{k}`.
    """
    if not NAME.fullmatch(name) or len(name) > LONGEST_NAME:
        raise FormulaError(
            f"'{name}' cannot be a name: start with a letter, and use at most "
            f"{LONGEST_NAME} letters, digits and _"
        )
    form = form or _form_of(name)
    for part in form.split("/"):
        read_form(part)
    return _made(name, unit(units) if isinstance(units, str) else units, description, form, None)


def _made(name: str, units: Unit, description: str, form: str, family: Symbol | None) -> Symbol:
    pattern = re.sub(r"\{.*?\}", "#", form) if "{" in form else ""
    return Symbol(name, units, description, re.sub("[{}]", "", form), family, pattern)


@lru_cache(maxsize=4096)
def read_form(form: str) -> Form:
    match = _FORM.fullmatch(form)
    if not match:
        raise FormulaError(f"'{form}' cannot be printed as a symbol; write it like θ_max or D_e^*")
    parts = match.groupdict("")
    prime = parts["early"] + parts["late"]
    return Form(parts["base"], prime, parts["sub"], parts["sup"], parts["argument"])


def _form_of(name: str) -> str:
    words = [word for word in name.split("_") if word]
    prefix = ""
    if len(words) > 1 and words[0] in ("Delta", "Δ") and not words[1].isdigit():
        prefix, words = "Δ", words[1:]
    if numbered := re.fullmatch(r"(\D+)(\d\w*)", words[0]):
        words[:1] = numbered.groups()
    base, *subscripts = (_GREEK.get(word, word) for word in words)
    return prefix + base + (f"_{','.join(subscripts)}" if subscripts else "")
