"""One case, worked for each row of a table."""

import warnings
from concurrent.futures import Executor
from pathlib import Path

from calcreport.api.calculation import CaseLike, PathLike, open_case
from calcreport.studies.batch import BatchSummary, prepared, run_batch


def batch(
    case: CaseLike,
    table: PathLike,
    output: PathLike,
    *,
    notes: PathLike | None = None,
    style: PathLike | None = None,
    executor: Executor | None = None,
    cross_check: bool = False,
) -> BatchSummary:
    """Work a case for each row of a CSV or xlsx table, and write the results as either.

    `notes` is a folder for one PDF a row, in the house style of the file `style`. The rows go to
    `executor`, which is left running, or else to a process for each core. A doubt about the table
    as a whole is a `UserWarning`. With `cross_check`, each row also has the costly second solutions
    that a note has. Without it, a row that skips one says so in its warnings.
    """
    folder, style_file = Path(notes) if notes else None, Path(style) if style else None
    source, output = open_case(case), Path(output)
    with prepared(source, Path(table), output, folder, style_file, cross_check) as (job, schedule):
        for warning in schedule.warnings:
            warnings.warn(warning, stacklevel=2)
        return run_batch(job, schedule, output, folder, executor)
