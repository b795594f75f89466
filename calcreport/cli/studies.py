"""What `batch` and `sweep` do once their arguments are read."""

import gc
from pathlib import Path

from calcreport.case.loading import LoadedCase, load
from calcreport.cli.terminal import say, show_batch, show_summary, show_written
from calcreport.cli.waiting import waiting
from calcreport.engine.errors import CalcReportError, CaseError
from calcreport.reading.common.house_style import Branding
from calcreport.reading.text.source import Source
from calcreport.report import saving
from calcreport.report.outputs import refuse_to_overwrite
from calcreport.report.publication import Publication
from calcreport.report.writers import sheets
from calcreport.studies.batch import prepared, run_batch
from calcreport.studies.rows import Job
from calcreport.studies.variants import Grid
from calcreport.studies.working import worked

_LONG_RUN = 20_000  # new objects between collections: often enough to keep memory flat


def batch(
    case: Path, table: Path, output: Path, notes: Path | None, style: Path | None, cross_check: bool
) -> bool:
    """Whether every row has a result, and passes its checks."""
    gc.set_threshold(_LONG_RUN)
    with (
        waiting(table.name),
        prepared(Source.open(case), table, output, notes, style, cross_check) as (job, schedule),
    ):
        summary = run_batch(job, schedule, output, notes)
    for warning in schedule.warnings:
        say(("Warning: ", "bold yellow"), warning, stderr=True)
    show_batch(summary, [column.heading for column in job.columns if not column.keys])
    show_written([output, *([notes] if notes and summary.errors < summary.rows else [])])
    return not (summary.errors or summary.failed)


def sweep(case: Path, vary: list[str], output: Path, style: Path | None, cross_check: bool) -> bool:
    """Whether every point has a result. A sweep is meant to cross a limit, so that is no failure."""
    ending = saving.check_ending(output, (*sheets.ENDINGS, *saving.ENDINGS))
    if cross_check and ending not in sheets.ENDINGS:
        # `verify` repeats a note from its case alone, so a flag must not change the note.
        raise CalcReportError(
            "--cross-check is for a .csv or .xlsx table. In a note, the case itself has every "
            "second solution, and the chart's table says which its points skip"
        )
    loaded = load(Source.open(case))
    style_source = Source.open(style) if style else None
    refuse_to_overwrite(
        [output], [*loaded.source.paths, *Branding.of(loaded.case.style, style_source).paths]
    )
    if vary:
        loaded = _sweeping(loaded, vary)
    elif not loaded.case.sweep:
        raise CalcReportError('give --vary, such as --vary "tunnel.length=100 m..10 km:50"')
    if ending in sheets.ENDINGS:
        gc.set_threshold(_LONG_RUN)
        grid = Grid(loaded)
        with waiting(case.name):
            job = Job(loaded.source, loaded.parsed, grid.columns, cross_check=cross_check)
            summary = run_batch(job, grid, output)
        show_batch(summary, [])
        show_written([output])
        return not summary.errors
    with waiting(case.name):
        record = worked(loaded, style_source)
        saving.save(Publication.of(record), [output])
    show_summary(record)
    show_written([output])
    points = record.trace.studies.get("sweep", ())
    return record.passed and not any(point["error"] for point in points)


def _sweeping(loaded: LoadedCase, vary: list[str]) -> LoadedCase:
    """The sweep joins the case, so that the note carries it and can be verified."""
    try:
        loaded = loaded.changed([(("sweep",), vary)]).rewritten()
        Grid(loaded)
    except CaseError as error:
        raise CalcReportError("\n".join(f"--vary: {f.message}" for f in error.problems)) from None
    return loaded
