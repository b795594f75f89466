"""What the editor shows of a case: its results or its problems, and what stands under its controls."""

from collections.abc import Generator, Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from importlib import import_module
from typing import Any

from calcreport.case.loading import load
from calcreport.case.starters import starter_source
from calcreport.editor.figures import figures_of, figures_of_parts, scene_of
from calcreport.editor.file_previews import file_previews
from calcreport.editor.folder import digest_of
from calcreport.editor.form.parts import place_name
from calcreport.editor.formulas import MarkedMessage, typeset_formulas
from calcreport.editor.pages import html_of
from calcreport.engine.errors import CalcReportError, CaseError, Problem, key_text
from calcreport.engine.prose import plain
from calcreport.reading.text.parsed import path_form
from calcreport.reading.text.source import Source
from calcreport.reading.text.yaml_text import parse_yaml
from calcreport.report.publication import Publication
from calcreport.report.record import Record
from calcreport.report.saving import render
from calcreport.report.sections.front_page import front_page
from calcreport.studies.working import worked

_WIDTH = 330  # pt
_MOST_FIGURES = 6


@dataclass
class CaseOutcome:
    results: str = ""  # HTML; none if there are problems
    problems: list[dict[str, Any]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # that may explain the problems
    previews: dict[str, str] = field(default_factory=dict)  # HTML, by the place of a key
    files: str = ""  # the digests of those that the case names


def outcome_of(source: Source) -> CaseOutcome:
    outcome, problems = CaseOutcome(), list[Problem]()
    try:
        outcome.results = _results(worked(load(source)))
    except CalcReportError as error:
        problems += error.problems if isinstance(error, CaseError) else [Problem((), str(error))]
        outcome.notes = list(map(plain, getattr(error, "__notes__", ())))
    outcome.problems = [_described(each, source) for each in problems]
    outcome.previews = dict(_previews(source, problems))
    digests = (digest_of(content) for _, content in sorted(source.files.items()))
    outcome.files = "".join(digests)
    return outcome


def note_in(source: Source, ending: str) -> Generator[str, None, bytes]:
    yield "Working the case"
    publication = Publication.of(worked(load(source)))
    yield "Setting the formulas"
    yield f"Laying out {len(publication.note.blocks)} steps, tables and figures"
    return render(publication, ending)


def warm_up_for_results() -> None:
    outcome_of(starter_source("tunnel"))


def warm_up_for_notes() -> None:
    render(Publication.of(worked(load(starter_source("tunnel")))), ".html")
    import_module("calcreport.report.writers.pdf")


def _results(record: Record) -> str:
    figures = [("", each) for each in figures_of(record.trace)[:_MOST_FIGURES]]
    figures += [(place_name(("parts", n)), each) for n, each in figures_of_parts(record.trace)]
    return html_of(
        "results.html",
        note=front_page(record),
        warnings=list(record.trace.warnings),
        figures=[(each.caption, scene_of(each, _WIDTH, record.style), at) for at, each in figures],
    )


def _described(problem: Problem, source: Source) -> dict[str, Any]:
    """A problem in another file has no place in this form."""
    is_here = problem.file in ("", source.name)
    file = "" if is_here else f"{problem.file}:{problem.line}" if problem.line else problem.file
    return asdict(MarkedMessage.of(plain(problem.message))) | {
        "at": place_name(problem.path) if is_here and problem.path else "",
        "where": ", ".join(filter(None, (file, key_text(problem.path)))),
        "line": problem.line if is_here else None,
    }


def _previews(source: Source, problems: list[Problem]) -> Iterator[tuple[str, str]]:
    with suppress(CaseError):
        data = parse_yaml(source.content, source.name).data
        marked = {path_form(each.path): MarkedMessage.of(each.message) for each in problems}
        for path, page in (*typeset_formulas(data, marked), *file_previews(data, source)):
            yield place_name(path), page
