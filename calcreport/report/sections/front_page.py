"""The first page: the result, the checks, the warnings and the design basis."""

from dataclasses import replace

from calcreport.engine.trace.entries import Trace
from calcreport.engine.trace.statements import Statements
from calcreport.report.blocks import Column, Note, Picture, Table, TableRow, text_width
from calcreport.report.figures.bars import bars_scene
from calcreport.report.formatting import summary
from calcreport.report.record import Record
from calcreport.report.sections import tables

_MOST_DETAILS = 8
_MOST_BARS = 30  # in one figure, which cannot break across pages
_MOST_LINES = 4  # of the design basis, under one heading


def front_page(record: Record) -> Note:
    trace, style = record.trace, record.style
    traces = [trace, *(part.traces[part.governing] for part in trace.parts)]
    standards = dict.fromkeys(each.name for one in traces for each in one.standards)
    subject = "" if record.subject == record.title else record.subject
    note = Note(record.title, " · ".join(filter(None, (subject, ", ".join(standards)))), style)
    rest = trace.results[trace.headlines :]
    shown = [each for each in rest if not (each.is_tabulated or each.is_solution)]
    note.details = [summary.answer(result, trace, style) for result in shown[:_MOST_DETAILS]]
    for result in trace.answers:
        also = result.also and summary.answer(replace(result, known=result.also), trace, style)
        note.also.append(also.value if also else "")
        note.answers.append(summary.answer(result, trace, style))
    note.overview = [
        replace(tables.tabulation_table(each, style), width=1.0) for each in trace.overview
    ]
    width = text_width(record.report.paper)
    note.charts = [
        Picture("", chart.caption, bars_scene(piece, width, style))
        for chart in trace.charts
        for start in range(0, len(chart.bars), _MOST_BARS)
        for piece in [replace(chart, bars=chart.bars[start : start + _MOST_BARS])]
    ]
    # A project's overview gives every utilisation, so it lists only the checks that fail.
    checks = [check for check in trace.checks if not (trace.parts and check.passed)]
    note.verdicts = [summary.verdict(check, style) for check in checks]
    note.checks = len(trace.checks)
    note.history = tables.history_table(record.document.revisions)
    note.conclusions, note.warnings = list(trace.conclusions), trace.warnings.without_advice()
    note.design = design_table(_of_parts(trace) if trace.parts else trace.design)
    note.contents_depth = 1 if trace.parts else 2
    return note


def design_table(design: dict[str, Statements]) -> Table | None:
    rows = []
    for heading, statements in design.items():
        lines = statements.unnamed_if_shared()
        text = "\n".join(lines) if len(lines) <= _MOST_LINES else "Various: see the inputs"
        rows.append(TableRow([heading, text]))
    return Table("", "", [Column("Design basis", 15), Column("", 85)], rows) if rows else None


def _of_parts(project: Trace) -> dict[str, Statements]:
    """What the parts have in common. Each chapter gives the rest."""
    found: dict[str, Statements] = {}
    for part in project.parts:
        for heading in ("Cable", "System"):
            for each in part.traces[part.governing].design.get(heading, Statements()).made:
                found.setdefault(heading, Statements()).add(each._replace(subject=part.name))
    return found
