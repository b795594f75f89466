"""The calculation as JSON: the results, and every step exactly as the note prints it."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

from calcreport.engine import progress
from calcreport.engine.formula.tree import python_text
from calcreport.engine.prose import plain
from calcreport.engine.trace.entries import (
    Branch,
    Entry,
    Input,
    Iteration,
    LookUp,
    Part,
    Stated,
    Step,
    Tabulation,
    Trace,
    flattened,
)
from calcreport.engine.trace.scopes import Alias, Known
from calcreport.report.cautions import cautions_of
from calcreport.report.formatting.shown_data import arithmetic_of, shown_results
from calcreport.report.formatting.text import Style
from calcreport.report.record import Record, versions
from calcreport.version import FORMAT


def as_data(record: Record) -> dict[str, Any]:
    trace, style = record.trace, record.style
    workings = _workings(trace, (), style)
    readings = list(trace.interpretations)
    if trace.parts:
        workings = {key: _marked(items, None) for key, items in workings.items()}
    for part in trace.parts:
        shown = part.traces[part.governing]
        readings += shown.interpretations
        for key, items in _workings(shown, part.comparison, style).items():
            workings[key] += _marked(items, part.name)
    return {
        "calcreport": FORMAT,
        "method": record.method,
        "title": record.title,
        **_outcome(trace),
        "shown": shown_results(trace, style),
        **({"parts": list(_parts(trace.parts))} if trace.parts else {}),
        "readings": list(map(plain, dict.fromkeys(readings))),
        **workings,
        **trace.studies,
        "record": {
            "versions": versions(),
            "sha256": record.digests,
            "detail": record.report.detail,
            "own_templates": record.branding.templates is not None,
            "added": asdict(record.added) if record.added else None,
        },
    }


def _outcome(trace: Trace) -> dict[str, Any]:
    return {
        "results": {
            each.name: {
                "value": each.known.symbol.unit.from_si(each.known.value),
                "unit": each.known.symbol.unit.text,
            }
            for each in trace.results
        },
        "checks": [
            {
                "name": c.name,
                "description": plain(c.description),
                "passed": c.passed,
                "utilisation": c.utilisation,
            }
            for c in trace.checks
        ],
        "warnings": list(map(plain, trace.warnings)),
        "conclusions": list(map(plain, trace.conclusions)),
        "cautions": [asdict(each) for each in cautions_of(trace)],
    }


def _parts(parts: Sequence[Part]) -> Iterator[dict[str, Any]]:
    for part in parts:
        for scenario, trace in part.traces.items():
            yield {
                "name": part.name,
                "scenario": scenario or None,
                "method": part.method,
                "governs": scenario == part.governing,
                **_outcome(trace),
                **trace.studies,
            }


def _workings(trace: Trace, more: Sequence[Entry], style: Style) -> dict[str, list[dict[str, Any]]]:
    entries = flattened([*trace.entries, *trace.exhibits, *more])
    return {
        "inputs": [
            _value(each) | {"typed": each.typed, "origin": plain(each.origin)}
            for each in trace.inputs
            if isinstance(each, Input)
        ],
        "steps": [_step(each, style) for each in entries if isinstance(each, Step | LookUp)],
        "stated": [
            _value(each) | {"reason": plain(each.reason)}
            for each in entries
            if isinstance(each, Stated)
        ]
        + _without_a_step(entries),
        "branches": [
            {
                "condition": python_text(e.condition.tree),
                "holds": e.holds,
                "outcome": plain(e.outcome),
            }
            for e in entries
            if isinstance(e, Branch)
        ],
        "iterations": [_iteration(each) for each in entries if isinstance(each, Iteration)],
        "tables": [_table(each) for each in entries if isinstance(each, Tabulation)],
    }


def _marked(items: list[dict[str, Any]], part: str | None) -> list[dict[str, Any]]:
    return [{"part": part} | item for item in items]


def _value(known: Known) -> dict[str, Any]:
    symbol = known.symbol
    return {
        "symbol": known.printed().name,
        "scope": known.scope.title_for(),
        "description": plain(symbol.description),
        "value": known.value,
        "unit": symbol.unit.coherent.text,
    }


def _without_a_step(entries: Sequence[Entry]) -> list[dict[str, Any]]:
    """The values that the note shows only in a table, or as another name for one that it works."""
    found: dict[Known, str] = {}
    for entry in entries:
        if isinstance(entry, Tabulation):
            found |= dict.fromkeys(entry.values, f"In the table: {entry.caption}")
        for known in entry.operands.values() if isinstance(entry, Step) else ():
            if isinstance(known, Alias):
                found[known] = f"The same as {known.of.printed():m}"
    return [_value(known) | {"reason": plain(reason)} for known, reason in found.items()]


def _step(entry: Step | LookUp, style: Style) -> dict[str, Any]:
    progress.beat()
    if isinstance(entry, LookUp):
        reference = f"{entry.citation}, {entry.row}"
        return _value(entry) | {"reference": reference, "substituted": None, "printed": None}
    return _value(entry) | {
        "reference": str(entry.equation.citation),
        "formula": python_text(entry.equation.tree),
        **arithmetic_of(entry, style),
    }


def _iteration(iteration: Iteration) -> dict[str, Any]:
    passes = [
        {
            "assumed": {symbol.name: value for symbol, value in each.assumed.items()},
            "found": {symbol.name: value for symbol, value in each.found.items()},
        }
        for each in iteration.passes
    ]
    return {"title": plain(iteration.title), "passes": passes}


def _table(table: Tabulation) -> dict[str, Any]:
    return {
        "caption": plain(table.caption),
        "columns": [plain(h) if isinstance(h, str) else h.name for h in table.headings],
        "rows": [[plain(c) if isinstance(c, str) else c for c in row] for row in table.rows],
    }
