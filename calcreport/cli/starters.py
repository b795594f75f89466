"""Writes a case to start from."""

import os
from pathlib import Path

from calcreport.case.starters import starter_names, starter_with_files
from calcreport.engine.errors import CalcReportError, OutputError
from calcreport.reading.values.fields import OneOf
from calcreport.report.outputs import write_all


def write_starter(name: str, path: Path | None) -> Path:
    """A file that the starter names is written beside it, unless the user has one of that name."""
    try:
        name = OneOf("", *starter_names()).read(name)
    except ValueError as error:
        raise CalcReportError(str(error)) from None
    path = path or Path(f"{name}.yaml")
    if os.path.exists(path):  # noqa: PTH110 - takes any name
        raise OutputError(f"{path} already exists; name another file: calcreport new {name} FILE")
    case, files = starter_with_files(name)
    beside = {path.parent / each: content for each, content in files.items()}
    write_all(
        {p: content for p, content in beside.items() if not os.path.lexists(p)} | {path: case}
    )
    return path
