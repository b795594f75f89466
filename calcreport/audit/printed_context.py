"""Checks recorded numbers in their context on the page, for pages that have lost their digests.

The layout of another release is not known, so a number is reported only where the words around it
are recognised. All text here has been normalised by `squeezed`.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from calcreport.audit.pages import squeezed
from calcreport.audit.stored import StoredRecord, Value
from calcreport.engine.errors import UnitError
from calcreport.engine.units.unit import unit

_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_DECIMAL = re.compile(r"[0-9]+\.[0-9]+")
_ORIGIN = re.compile(r"\[(?:i|Table)?[0-9]+\]")  # such as [i3], which ends the step before
_FEWEST_LETTERS = 30  # a shorter sentence cannot be recognised reliably
# A printed step is longer than its recorded arithmetic, since it has units and intermediate lines.
_STEP_LENGTH_FACTOR, _STEP_EXTRA_CHARACTERS = 3, 60


def misplaced_numbers(stored: StoredRecord, lines: list[str]) -> Iterator[str]:
    shown = "".join(lines)
    yield from _in_sentences(stored, shown)
    # A range, a choice or another scenario puts other values beside the same descriptions.
    if not (stored.tolerances.results or stored.solve.among or stored.parts):
        yield from _beside_descriptions(stored, "\n".join(lines))
    yield from _in_checks(stored, shown)
    if stored.record.detail != "summary":
        yield from _in_steps(stored, shown)


def _in_sentences(stored: StoredRecord, shown: str) -> Iterator[str]:
    sentences = [*stored.conclusions, *stored.warnings]
    recorded = [squeezed(each).replace("_", "") for each in sentences]  # M_1 is printed as M₁
    for sentence, text in zip(sentences, recorded, strict=True):
        words = re.split(_NUMBER, text)
        if text in shown or sum(map(len, words)) < _FEWEST_LETTERS:
            continue
        matches = re.finditer(_NUMBER.join(map(re.escape, words)), shown)
        if any(match[0] not in recorded for match in matches):
            yield f"The pages have other numbers in the recorded sentence “{sentence}”"


def _beside_descriptions(stored: StoredRecord, shown: str) -> Iterator[str]:
    """A table of inputs or of results gives a description, then a number, then its unit, on one line."""
    described = defaultdict[str, list[Value]](list)
    for each in (*stored.inputs, *stored.steps, *stored.stated):
        described[squeezed(each.description)].append(each)
    typed = {squeezed(each.typed) for each in stored.inputs if each.typed}
    results = [*stored.every_result.values(), *stored.shown.values()]
    units = {result.unit for result in results}
    units |= {each.typed.partition(" ")[2] for each in stored.inputs if each.typed}
    units.discard("")
    endings = {squeezed(text): text for text in sorted(units, key=len, reverse=True)}
    after = re.compile(f"(-?{_NUMBER})({'|'.join(map(re.escape, endings))})(?![a-z/·×.±])")
    for description, values in described.items() if endings else ():
        if sum(description in other for other in described) > 1:
            continue  # `Load` is also found in `Dead Load` and in `Load 2`
        for end in _ends_of(description, shown):
            if not (match := after.match(shown, end)) or match[0] in typed:
                continue
            number, text = match[1], endings[match[2]]
            own = list(_in_unit(values, text))
            others = [result.value for result in results if result.unit == text]
            if own and not any(_is_rounded_from(number, value) for value in own + others):
                yield (
                    f"The pages give “{values[0].description}” as {number} {text}, which the "
                    "record does not."
                )


def _in_checks(stored: StoredRecord, shown: str) -> Iterator[str]:
    """A check's row gives its description, its two sides, and its utilisation."""
    percentages = [100 * each.utilisation for each in stored.checks if each.utilisation]
    row = re.compile(f"-?{_NUMBER}[^≤≥<>%]{{0,12}}[≤≥<>][^≤≥<>%]{{0,24}}?[A-Za-z]({_NUMBER})%")
    for check in (each for each in stored.checks if each.utilisation):
        for end in _ends_of(squeezed(check.description), shown):
            match = row.match(shown, end)
            # The exponent of a unit, as in mm², runs into the number.
            forms = (match[1], match[1][1:]) if match else ()
            if forms and not any(_is_rounded_from(f, p) for f in forms if f for p in percentages):
                yield f"The pages give “{check.description}” as {forms[0]} %, which the record does not."


def _in_steps(stored: StoredRecord, shown: str) -> Iterator[str]:
    """Checks that the substituted numbers of each step are printed just before its value."""
    for step in stored.steps:
        if not step.printed or not step.substituted or step.formula.isidentifier():
            continue
        room = _STEP_LENGTH_FACTOR * len(step.substituted) + _STEP_EXTRA_CHARACTERS
        needed = Counter(_DECIMAL.findall(step.substituted))
        ends = _ends_of(f"={step.printed.partition('e')[0]}", shown)
        places = [_ORIGIN.split(shown[max(0, end - room) : end])[-1] for end in ends]
        if places and not any(
            all(place.count(number) >= count for number, count in needed.items())
            for place in places
        ):
            yield f"No page has the recorded arithmetic of {step.symbol} = {step.printed}."


def _ends_of(text: str, shown: str) -> Iterator[int]:
    return (match.end() for match in re.finditer(re.escape(text), shown) if text)


def _in_unit(values: list[Value], text: str) -> Iterator[float]:
    """A value in °F may be a temperature or a rise, so both are given."""
    for each in values:
        with suppress(UnitError):
            dimension = unit(each.unit).dimension
            wanted = unit(text, dimension)
            # Releases differ on whether a speed of rotation counts turns or radians.
            if wanted.dimension == dimension and not dimension.bases <= {"time"}:
                yield from (wanted.from_si(each.value), wanted.as_difference.from_si(each.value))


def _is_rounded_from(number: str, value: float) -> bool:
    """To one unit of the last digit, since a safe value may be rounded down."""
    last_digit = 10.0 ** int(Decimal(number).as_tuple().exponent)
    return abs(float(number) - value) < last_digit
