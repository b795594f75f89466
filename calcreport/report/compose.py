"""Puts a trace in the order of a note: first page, scope, basis, calculation, results, appendices."""

from dataclasses import replace

from calcreport.engine.trace.entries import Relation, Step, Trace, flattened
from calcreport.report.blocks import GUTTER, Column, Heading, Note, Table, TableRow, text_width
from calcreport.report.record import Record, versions
from calcreport.report.sections.basis import add_basis, add_scope
from calcreport.report.sections.chapters import add_calculation, add_chapters
from calcreport.report.sections.front_page import front_page
from calcreport.report.sections.outline import Outline
from calcreport.report.sections.proofs import proofs
from calcreport.report.sections.workings import Workings

_SUMMARY = (
    "This is a summary: it leaves out the steps of the calculation and the proofs of units. Its PDF "
    "still holds the whole record, from which the full note can be written."
)


def compose(record: Record, maths_scale: float = 1.0) -> Note:
    """`maths_scale` is the width of a formula in the target format, relative to the PDF."""
    note, width = front_page(record), text_width(record.report.paper)
    workings = Workings(record.style, (width - GUTTER) / maths_scale)
    for is_draft in (True, False):
        outline = Outline(workings, width, is_draft=is_draft)
        outline.shows_steps = record.report.detail == "full"
        _add_body(outline, record.trace)
    if outline.shows_steps:
        _add_proofs(outline, record.trace)
    else:
        note.kind, note.conclusions = "Summary of a calculation", [*note.conclusions, _SUMMARY]
    _add_record(outline, record)
    note.blocks = outline.blocks
    return note


def record_table(digests: dict[str, str]) -> Table:
    libraries = versions().copy()
    program = f"calcreport {libraries.pop('calcreport')}, build {libraries.pop('build')}"
    rows = [
        TableRow(["Program", program]),
        TableRow(
            ["Libraries", ", ".join(f"{name} {version}" for name, version in libraries.items())]
        ),
        *(TableRow([f"SHA-256 of {name}", digest]) for name, digest in digests.items()),
    ]
    return Table("", "", [Column("", 26), Column("", 74)], rows)


def _add_body(outline: Outline, trace: Trace) -> None:
    add_scope(outline, trace.authored)
    add_basis(outline, trace, {part.name: part.traces[part.governing] for part in trace.parts})
    (add_chapters if trace.parts else add_calculation)(outline, trace)


def _add_proofs(outline: Outline, own: Trace) -> None:
    traces = (own, *(part.traces[part.governing] for part in own.parts))
    entries = (each for trace in traces for each in flattened([*trace.entries, *trace.exhibits]))
    equations = [entry.equation for entry in entries if isinstance(entry, Step | Relation)]
    outline.add(Heading(1, "A", "Proof of units"))
    outline.blocks += proofs(equations, outline.style, outline.width)


def _add_record(outline: Outline, record: Record) -> None:
    outline.add(Heading(1, "B" if outline.shows_steps else "A", "Record"))
    table = record_table(record.digests)
    if record.source:
        check = "“calcreport verify” checks the PDF against the case and results that it holds"
        table = replace(table, rows=[*table.rows, TableRow(["Checking", check])])
    outline.add(table)
