"""Checks that a record is self-consistent. This runs no method, so it works for any release."""

import math
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from calcreport.audit.findings import Findings
from calcreport.audit.outcomes import shift
from calcreport.audit.stored import StoredRecord, StoredResult, StoredStep, Value
from calcreport.engine.digits import last_place
from calcreport.engine.errors import FormulaError, UnitError
from calcreport.engine.formula import tree
from calcreport.engine.formula.arithmetic import NoValue, value_of
from calcreport.engine.formula.parser import DEEPEST_NESTING, LONGEST_FORMULA, parse
from calcreport.engine.units.base_units import Dimension
from calcreport.engine.units.unit import Unit, unit

FEWEST_FIGURES = 3  # that a note may print
_NOISE = 1e-9
# In release 0.1.0, the printed terms of a long sum could miss its total by this many last digits.
_UNITS_MISSED_BY_A_SUM = 20
_PER_TURN = (1.0, math.tau, 1 / math.tau)  # releases differ on whether a unit counts turns


def check_arithmetic(findings: Findings, stored: StoredRecord) -> None:
    _check_steps(findings, stored)
    _check_results(findings, stored)
    findings.judge(
        list(_wrong_verdicts(stored)), "Each recorded verdict agrees with its utilisation."
    )
    if stored.parts:
        findings.judge(list(_stray_checks(stored)), "The project's checks are those of its parts.")


def _check_steps(findings: Findings, stored: StoredRecord) -> None:
    failures, count = [], 0
    for number, step in enumerate(stored.steps, start=1):
        if step.printed is None and step.substituted is None:
            continue  # a look-up
        whose = f"{step.part}: " if step.part else ""
        place, arithmetic = f"steps[{number}] ({whose}{step.symbol})", step.substituted or ""
        printed = float(step.printed or "nan")
        allowed = _last_digit(step.printed or "0") + _NOISE * abs(printed)
        slack = allowed / 2 + _cancelled(arithmetic, printed)
        values = _as_printed(step)
        if not values and stored.record.is_newer:
            findings.unchecked.append(f"The unit at {place}, which this release cannot read.")
        elif not any(abs(value - printed) <= slack for value in values):
            failures.append(f"The record has {step.value} at {place}, but prints {step.printed}.")
        found = _evaluated(arithmetic)
        allowed *= _UNITS_MISSED_BY_A_SUM if "sum(" in step.formula else 1
        if found is None and (stored.record.is_newer or _is_past_the_limits(arithmetic)):
            findings.unchecked.append(f"The arithmetic at {place}, which this release cannot read.")
        elif found is None:
            failures.append(f"What the record has at {place} is not arithmetic that has a value.")
        elif abs(found - printed) <= allowed:
            count += 1
        else:
            failures.append(f"The arithmetic at {place} gives {found:.6g}, not {step.printed}.")
    findings.judge(
        failures, f"The recorded arithmetic of each step gives its value ({count} in all)."
    )


def _as_printed(step: StoredStep) -> list[float]:
    """The possible values of a step in the unit that it is printed in."""
    if step.printed_unit is None:
        return [step.value]
    try:
        held = unit(step.unit)
        units = unit(step.printed_unit, held.dimension)
    except UnitError:
        return []
    units = units if held.is_temperature else units.as_difference
    return list(_conversions(step.value, units)) if units.dimension == held.dimension else []


def _conversions(value: float, units: Unit) -> Iterator[float]:
    """Converts a value from SI. A unit such as 1/s may count radians or turns, so both are tried."""
    may_count_turns = units.dimension.bases <= {"time"} and bool(units.text)
    for factor in _PER_TURN if may_count_turns else (1.0,):
        yield units.from_si(value * factor)


def _evaluated(arithmetic: str) -> float | None:
    try:
        node = parse(arithmetic, {})
        is_written_out = not any(isinstance(each, tree.Sum) for each in tree.walk(node))
        return value_of(node, {}) if is_written_out else None
    except (FormulaError, UnitError, NoValue):
        return None


def _is_past_the_limits(arithmetic: str) -> bool:
    """Whether the arithmetic is too long or too deep to parse, as it can be after substitution."""
    levels = sum(map(arithmetic.count, ("(", "/", "**")))
    return len(arithmetic) > LONGEST_FORMULA or levels >= DEEPEST_NESTING - 2


def _last_digit(printed: str) -> float:
    """One unit of the last printed digit. An exact value, such as 3, has no trailing zeros."""
    value = float(printed)
    if not value or math.isinf(value):
        return _NOISE
    shown = float(Decimal(1).scaleb(int(Decimal(printed).as_tuple().exponent)))
    return min(shown, last_place(value, FEWEST_FIGURES))


def _cancelled(arithmetic: str, printed: float) -> float:
    """The rounding error that may remain where terms cancel, and 0 is printed."""
    if printed or _evaluated(arithmetic) is None:
        return 0.0
    numbers = (n for n in tree.walk(parse(arithmetic, {})) if isinstance(n, tree.Number))
    return _NOISE * max((abs(float(each.exact)) for each in numbers), default=0.0)


def _check_results(findings: Findings, stored: StoredRecord) -> None:
    """Checks that each result is a recorded value. Only a part's governing scenario has steps."""
    failures = []
    of_parts = [result for part in stored.parts for result in part.results.values()]
    owners = [
        (part.name, f" of {part.label}", part.results) for part in stored.parts if part.governs
    ]
    for owner, whose, results in [(None, "", stored.results), *owners]:
        named = [e for e in (*stored.inputs, *stored.steps, *stored.stated) if e.part == owner]
        values = [each.value for each in named]
        rows = (row for table in stored.tables if table.part == owner for row in table.rows)
        values += (cell for row in rows for cell in row if isinstance(cell, float))
        if stored.parts and owner is None:  # what a project solves for is an input of a part
            values += (each.value for each in stored.inputs)
        for name, result in results.items():
            if _is_among(result, values) or (owner is None and _is_one_of(result, of_parts)):
                continue
            if _is_read_otherwise_now(name, result, named):
                findings.unchecked.append(
                    f"The result {name}{whose} against its step: this release reads "
                    f"'{result.unit}' otherwise."
                )
            else:
                value = f"{result.value:.6g} {result.unit}".strip()
                failures.append(
                    f"The recorded result {name}{whose}, {value}, comes from no recorded step."
                )
    for name, shown in stored.shown.items():
        agrees = name in stored.results and _is_the_same(stored.results[name], shown)
        if agrees is None:
            findings.unchecked.append(
                f"The result {name} in {shown.unit}, which this release cannot read."
            )
        elif not agrees:
            failures.append(
                f"The result {name} is shown as {shown.value:.6g} {shown.unit}, which it is not."
            )
    findings.judge(failures, "The recorded results are values of the recorded calculation.")


def _is_one_of(result: StoredResult, others: list[StoredResult]) -> bool:
    return any(shift(each, result, None, 0.0) is None for each in others)


def _stray_checks(stored: StoredRecord) -> Iterator[str]:
    count = len(stored.checks) - (stored.record.added.checks if stored.record.added else 0)
    own = Counter((check.passed, check.utilisation) for check in stored.checks[:count])
    for part in stored.parts:
        for check in part.checks:
            own[check.passed, check.utilisation] -= 1
            if own[check.passed, check.utilisation] < 0:
                yield f"“{check.description}” of {part.label} is not among the project's checks."
    if own.total() > 0:
        yield "The project has a check that none of its parts has."


def _is_among(result: StoredResult, values: list[float], like: Dimension | None = None) -> bool:
    return any(
        math.isclose(found, result.value, rel_tol=_NOISE, abs_tol=_NOISE * units.is_temperature)
        for units in _meanings(result.unit, like)
        for value in values
        for found in _conversions(value, units)
    )


def _is_the_same(result: StoredResult, shown: StoredResult) -> bool | None:
    """None if this release cannot read one of the two units."""
    given = _meanings(result.unit)
    if not given or not (others := _meanings(shown.unit, dimension := given[0].dimension)):
        return None
    held = [units.held(result.value) for units in given]
    return others[0].dimension == dimension and _is_among(shown, held, dimension)


def _meanings(text: str, like: Dimension | None = None) -> list[Unit]:
    """A result in °F may be a temperature or a rise."""
    try:
        units = unit(text, like)
    except UnitError:
        return []
    return [units, units.as_difference] if units.is_temperature else [units]


def _is_read_otherwise_now(name: str, result: StoredResult, named: list[Value]) -> bool:
    """Whether this release gives a custom result's unit another dimension than its step has."""
    symbol = name.replace("[", "_").removesuffix("]")
    try:
        dimension = unit(result.unit).dimension
        return any(
            unit(each.unit).dimension != dimension for each in named if each.symbol == symbol
        )
    except UnitError:
        return True


def _wrong_verdicts(stored: StoredRecord) -> Iterator[str]:
    for check in stored.checks:
        used = check.utilisation
        if used is not None and abs(used - 1) > _NOISE and check.passed != (used < 1):
            yield (
                f"The verdict of “{check.description}” contradicts its utilisation, "
                f"{100 * used:.4g} %."
            )
