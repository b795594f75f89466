"""Works a case through the public API. A refusal is an error, never a reason to skip a law."""

import csv
import json
import tempfile
from functools import cache
from pathlib import Path

import calcreport


class Refused(Exception):
    pass


def results_of(case):
    """Each result as a number. A batch of one row gives them without the cost of a note."""
    return _results_of(json.dumps(case))


@cache
def _results_of(text):
    with tempfile.TemporaryDirectory() as folder:
        table, output = Path(folder, "row.csv"), Path(folder, "results.csv")
        table.write_text("title\nA law\n", encoding="utf-8")
        try:
            calcreport.batch(json.loads(text), table, output)
        except calcreport.CalcReportError as error:
            raise Refused(error.cause) from None
        (row,) = csv.DictReader(output.read_text(encoding="utf-8-sig").splitlines())
    if row["errors"]:
        raise Refused(row["errors"])
    words = ("title", "checks", "warnings", "qualifications", "errors")
    names = (name for name in row if name not in words)
    return {name.split(" [")[0]: float(row[name]) for name in names if row[name]}


def note_of(case, ending):
    """The text of the note's file."""
    return _note_of(json.dumps(case), ending)


@cache
def _note_of(text, ending):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "note").with_suffix(ending)
        calcreport.calculate(json.loads(text)).save(path)
        return path.read_text(encoding="utf-8")
