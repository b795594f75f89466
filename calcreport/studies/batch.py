"""Many rows, worked on every core and written in order, in a fixed amount of memory."""

import itertools
import pickle
import tempfile
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from calcreport.case.loading import load
from calcreport.engine import progress
from calcreport.engine.errors import CalculationError, OutputError
from calcreport.engine.processes import WorkerPool, usable_cores
from calcreport.reading.common.house_style import Branding
from calcreport.reading.schedule import Schedule, Variant, bare_number, open_schedule
from calcreport.reading.text.source import Source
from calcreport.report.outputs import (
    blamed_on,
    check_takes_files,
    check_writable,
    refuse_to_overwrite,
    write_all,
)
from calcreport.report.saving import check_ending
from calcreport.report.writers.sheets import ENDINGS, MOST_IN_A_WORKBOOK, Cell, write_table
from calcreport.studies.outcome import RowOutcome
from calcreport.studies.rows import Job, Worked
from calcreport.studies.variants import Grid, refuse_solved

MOST_ERRORS_KEPT = 20
_LARGEST_CHUNK = 100  # rows
_MOST_PENDING = 32  # chunks, or twice the cores if that is more
_FEW = 16  # rows, which take less time than starting processes would


@dataclass
class BatchSummary:
    """How many `rows` there were, and how many `failed` a check, had `warnings` or had `errors`.

    `first_errors` holds the first errors, each with its place in the table. `qualified` counts
    the rows whose result has a qualification. If the program itself failed on a row, `traceback`
    is that of the first such row.
    """

    rows: int = 0
    failed: int = 0
    warnings: int = 0
    errors: int = 0
    first_errors: list[str] = field(default_factory=list)
    # A program for an earlier release may compare a summary with one that lacks these two.
    qualified: int = field(default=0, compare=False)
    traceback: str = field(default="", compare=False)


@contextmanager
def prepared(
    case: Source,
    table: Path,
    output: Path,
    notes: Path | None,
    style: Path | None,
    cross_check: bool,
) -> Iterator[tuple[Job, Schedule]]:
    """Refuses, before any row is worked, what would spoil them all."""
    loaded, style_source = load(case), Source.open(style) if style else None
    Branding.of(loaded.case.style, style_source)
    with open_schedule(table, loaded.names) as schedule:
        refuse_solved(loaded, schedule.columns)
        job = Job(
            loaded.source, loaded.parsed, schedule.columns, bool(notes), style_source, cross_check
        )
        refuse_to_overwrite([output], [table, *job.paths(schedule)])
        yield job, schedule


def run_batch(
    job: Job,
    variants: Schedule | Grid,
    output: Path,
    notes: Path | None = None,
    executor: Executor | None = None,
) -> BatchSummary:
    ending = check_ending(output, ENDINGS)
    if ending == ".xlsx" and variants.count >= MOST_IN_A_WORKBOOK:
        raise OutputError(f"{output}: a worksheet cannot hold {variants.count} rows; write a .csv")
    summary, headings = BatchSummary(), dict[str, None]()
    folder = check_writable(output).parent
    if notes:
        with blamed_on(notes):
            notes.mkdir(parents=True, exist_ok=True)
    # Rows wait in a file, because the last may add a column of results.
    with _nameless_file(folder, output) as spool, _nameless_file(folder, output) as table:
        with closing(_in_order(job, variants, executor)) as worked:
            for variant, outcome, note in progress.counted("Rows", worked, variants.count):
                name = ""
                if notes and note:
                    path = notes / job.note_name(summary.rows + 1, variants.count, variant)
                    outcome.error = _failure_to_write(path, note, job)
                    name = "" if outcome.error else path.name
                _count(summary, variant, outcome)
                headings |= dict.fromkeys(outcome.results)
                with blamed_on(output):
                    pickle.dump((variant.cells, vars(outcome), name), spool)
        with blamed_on(output):
            spool.seek(0)
            write_table(table, ending, _table(job, list(headings), spool, summary))
            table.seek(0)
        write_all({output: table})
    return summary


@contextmanager
def _nameless_file(folder: Path, output: Path) -> Iterator[IO[bytes]]:
    """However a batch is stopped, this is not left behind."""
    with blamed_on(output):
        folder.mkdir(parents=True, exist_ok=True)
        check_takes_files(folder)
        file = tempfile.TemporaryFile(dir=folder)  # noqa: SIM115
    try:
        yield file
    finally:
        with suppress(OSError):  # a full disk has already been reported
            file.close()


def _failure_to_write(path: Path, note: bytes, job: Job) -> str:
    """A note that cannot be written is its row's error, and the row keeps its results."""
    try:
        refuse_to_overwrite([path], job.paths())
        write_all({path: note})
    except OutputError as error:
        return error.cause
    return ""


def _count(summary: BatchSummary, variant: Variant, outcome: RowOutcome) -> None:
    summary.rows += 1
    summary.failed += bool(outcome.failed)
    summary.warnings += bool(outcome.warnings)
    summary.qualified += bool(outcome.qualifications)
    summary.errors += bool(outcome.error)
    summary.traceback = summary.traceback or outcome.traceback
    if outcome.error and summary.errors <= MOST_ERRORS_KEPT:
        summary.first_errors.append(f"{variant.place}: {outcome.error}")


def _in_order(
    job: Job, variants: Schedule | Grid, executor: Executor | None
) -> Generator[Worked, None, None]:
    cores = min(usable_cores(), variants.count)
    size, rows = _chunk_size(job, variants, cores), iter(variants)
    most_pending = max(_MOST_PENDING, 2 * cores)
    with ExitStack() as stack:
        if executor is None:
            # The first row loads and compiles what forked processes then share.
            is_small = cores == 1 or (variants.count <= _FEW and not job.with_notes)
            for chunk in _chunks(rows if is_small else itertools.islice(rows, 1), size):
                yield from Job.work(*job.packed(chunk))
            if is_small:
                return
            executor = stack.enter_context(WorkerPool(cores))
        pending = deque[Future[list[Worked]]]()
        try:
            for chunk in _chunks(rows, size):
                pending.append(executor.submit(Job.work, *job.packed(chunk)))
                if len(pending) >= most_pending:
                    yield from pending.popleft().result()
            while pending:
                yield from pending.popleft().result()
        except BrokenExecutor:
            raise CalculationError(
                "A process of the batch stopped, perhaps for want of memory. A script must call "
                'calcreport.batch under `if __name__ == "__main__":`'
            ) from None
        finally:
            for future in pending:
                future.cancel()


def _chunk_size(job: Job, variants: Schedule | Grid, cores: int) -> int:
    """Small enough to keep every core busy, and for a batch to stop soon when it is told to."""
    if job.with_notes or job.file_columns:
        return 1
    return max(1, min(_LARGEST_CHUNK, variants.count // (8 * cores)))


def _chunks(rows: Iterable[Variant], size: int) -> Iterator[list[Variant]]:
    rows = iter(rows)
    while chunk := list(itertools.islice(rows, size)):
        yield chunk


def _table(
    job: Job, results: list[str], spool: IO[bytes], summary: BatchSummary
) -> Iterator[list[Cell]]:
    last = ["checks", "warnings", "errors"]
    if job.with_notes:
        last.append("note")
    if summary.qualified:
        last.append("qualifications")
    yield [*(column.heading for column in job.columns), *results, *last]
    for _ in progress.counted("Rows written", range(summary.rows), summary.rows):
        cells, fields, note = pickle.load(spool)
        outcome = RowOutcome(**fields)
        is_unread = bool(outcome.error) and not outcome.results
        texts = {
            "checks": outcome.verdict,
            "warnings": " | ".join(outcome.warnings),
            "errors": outcome.error,
            "note": note,
            "qualifications": " | ".join(outcome.qualifications),
        }
        yield [
            *(
                _repeated(cell, column.holds_text or is_unread)
                for column, cell in zip(job.columns, cells, strict=True)
            ),
            *(outcome.results.get(heading, "") for heading in results),
            *(texts[heading] for heading in last),
        ]


def _repeated(cell: str, is_text: bool) -> Cell:
    """A number as a number. A label such as 007 or 1.10 keeps its digits."""
    number = bare_number(cell)
    if number is None or (is_text and f"{number:.15g}" != cell):
        return cell
    return int(number) if number.is_integer() and abs(number) < 1e15 else number
