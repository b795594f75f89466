"""All that a note is made from."""

import hashlib
import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

from calcreport.engine.trace.entries import Trace
from calcreport.reading.common.case import Document, Report
from calcreport.reading.common.house_style import Branding
from calcreport.reading.text.source import Source
from calcreport.report.formatting.direction import right_to_left_texts
from calcreport.report.formatting.text import Style
from calcreport.report.formatting.unit_choice import habits_of
from calcreport.version import VERSION

CASE_FILE, CASE_FOLDER = "case.yaml", "files/"
STYLE_FILE, STYLE_FOLDER = "style.yaml", "style/"
RESULTS_FILE = "results.json"

_LIBRARIES = ("sympy", "pint", "numpy", "scipy", "weasyprint")


@dataclass(frozen=True)
class Added:
    """What a program added to a worked case: the names of its results, and how many checks."""

    results: list[str]
    checks: int


@dataclass(frozen=True)
class Record:
    trace: Trace
    method: str
    title: str
    subject: str
    document: Document
    report: Report
    source: Source | None  # None for a calculation written in Python
    branding: Branding = field(default_factory=Branding)
    added: Added | None = None

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.trace.checks)

    @cached_property
    def style(self) -> Style:
        return Style(
            "," if self.report.decimal == "comma" else ".",
            self.report.figures,
            self.report.units_in_formulas,
            self.report.units,
            habits_of(self.trace, self.report.units),
            right_to_left_texts((self.source, self.branding.source)),
        )

    @property
    def inputs(self) -> dict[str, bytes]:
        """Every file that the note was made from, by the name that it has inside the PDF."""
        found: dict[str, bytes] = {}
        for source, name, folder in (
            (self.source, CASE_FILE, CASE_FOLDER),
            (self.branding.source, STYLE_FILE, STYLE_FOLDER),
        ):
            if source:
                named = sorted(source.files.items())  # as they come back out of the PDF
                found |= {name: source.content} | {folder + n: data for n, data in named}
        return found

    @property
    def digests(self) -> dict[str, str]:
        return {name: hashlib.sha256(data).hexdigest() for name, data in self.inputs.items()}


@cache
def versions() -> dict[str, str]:
    return {"calcreport": VERSION, "build": _build()} | {name: version(name) for name in _LIBRARIES}


def _build() -> str:
    """A fingerprint of the program's own files, which tells two states of one version apart."""
    digest = hashlib.sha256()
    package, templates = Path(__file__).parent.parent, Path(str(files("calcreport.templates")))
    for path in (*_files_in(package, (".py",)), *_files_in(templates, (".html", ".css"))):
        with open(path, "rb", buffering=0) as file:  # noqa: PTH123
            digest.update(file.read().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]


def _files_in(folder: Path | os.DirEntry[str], endings: tuple[str, ...]) -> Iterator[str]:
    """Yields the files in name order, on any system. pathlib would take three times as long."""
    for entry in sorted(os.scandir(folder), key=lambda each: each.name):
        if entry.name.endswith(endings):
            yield entry.path
        elif entry.is_dir() and entry.name not in ("__pycache__", "templates", "examples"):
            yield from _files_in(entry, endings)
