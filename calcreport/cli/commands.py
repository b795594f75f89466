"""The commands, their arguments, and their exit status."""

import atexit
import gc
import io
import os
import sys
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from calcreport.cli.waiting import waiting
from calcreport.engine.errors import CalcReportError
from calcreport.version import VERSION

if TYPE_CHECKING:
    from calcreport.report.record import Record

DONE, FAILED, REFUSED = 0, 1, 2

app = typer.Typer(
    help="Calculation notes for power-cable ratings, with every formula and its numbers shown.",
    epilog="Exit status: 0 done; 1 a check, a row or a verification failed; 2 bad input or no solution.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

CaseFile = Annotated[Path, typer.Argument(metavar="CASE", help="A case file, in YAML or JSON.")]
StyleFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A house style: company, logo and accent.")
]
TemplateFolder = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Templates that override the built-in ones.")
]
CrossCheck = Annotated[
    bool,
    typer.Option(
        "--cross-check",
        help="Run the costly second solutions, such as finite elements, for each row too.",
    ),
]


def main() -> None:
    for stream in (sys.stdout, sys.stderr):  # an old console must not stop a run at an Ω
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    # Imports and page layout make a great many objects and little garbage.
    gc.set_threshold(2_000_000)
    atexit.register(gc.freeze)
    try:
        # On Windows, typer would expand note[1].pdf as a pattern, and so overwrite note1.pdf.
        app(_arguments(), prog_name="calcreport", windows_expand_args=False)
    except CalcReportError as error:
        from calcreport.cli.terminal import show_error

        if os.environ.get("CALCREPORT_TRACEBACK"):
            _reveal_causes(error)
            raise
        show_error(error)
        sys.exit(REFUSED)


def _reveal_causes(error: BaseException | None) -> None:
    """Let the traceback show each error that another was raised for, even `from None`."""
    while error:
        error.__suppress_context__ = False
        error = error.__context__


def _arguments() -> list[str]:
    """The shells of Windows leave ~ for the program to expand."""
    given = sys.argv[1:]
    return list(map(os.path.expanduser, given)) if sys.platform == "win32" else given


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"calcreport {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_show_version)
    ] = False,
) -> None:
    pass


@app.command()
def run(
    case: CaseFile,
    output: Annotated[
        list[Path] | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="A .pdf, .html, .docx or .json file, or a .csv or .xlsx of a load history's "
            "temperatures; may be repeated. By default a PDF beside the case.",
        ),
    ] = None,
    style: StyleFile = None,
    templates: TemplateFolder = None,
) -> None:
    """Work a case and write its note."""
    paths = output or [case.parent / f"{case.stem}.pdf"]
    with _ready_for(paths), waiting(case.name):
        from calcreport.cli.terminal import show_summary, show_written
        from calcreport.report.publication import Publication
        from calcreport.report.saving import WITH_TABLES, check_ending, save

        for path in output or ():
            check_ending(path, WITH_TABLES)
        record = _worked(case, style, templates)
        save(Publication.of(record), paths)
    show_summary(record)
    show_written(paths)
    raise typer.Exit(DONE if record.passed else FAILED)


@app.command()
def check(case: CaseFile) -> None:
    """Check a case's units and ranges, and show its results. Writes nothing."""
    from calcreport.cli.terminal import show_summary

    with waiting(case.name):
        record = _worked(case)
    show_summary(record)
    raise typer.Exit(DONE if record.passed else FAILED)


@app.command()
def batch(
    case: CaseFile,
    table: Annotated[
        Path, typer.Argument(metavar="TABLE", help="CSV or xlsx, headed like tunnel.length [m].")
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="A .xlsx or .csv file.")
    ],
    notes: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Also write a PDF for each row.")
    ] = None,
    style: StyleFile = None,
    cross_check: CrossCheck = False,
) -> None:
    """Work a case for each row of a table."""
    from calcreport.cli import studies

    passed = studies.batch(case, table, output, notes, style, cross_check)
    raise typer.Exit(DONE if passed else FAILED)


@app.command()
def sweep(
    case: CaseFile,
    output: Annotated[
        Path,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="A .xlsx or .csv table, or a .pdf, .html, .docx or .json note with a design chart.",
        ),
    ],
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=FROM..TO:COUNT",
            help='Such as "tunnel.length=100 m..10 km:50"; may be repeated.',
        ),
    ] = None,
    style: StyleFile = None,
    cross_check: CrossCheck = False,
) -> None:
    """Work a case over a range of one or more inputs."""
    from calcreport.cli import studies

    raise typer.Exit(
        DONE if studies.sweep(case, vary or [], output, style, cross_check) else FAILED
    )


@app.command()
def new(
    method: Annotated[
        str,
        typer.Argument(metavar="METHOD", help="A method, such as tunnel, or an example's name."),
    ],
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="By default METHOD.yaml.")
    ] = None,
) -> None:
    """Write a commented case to start from."""
    from calcreport.cli.starters import write_starter

    path = write_starter(method, file)
    typer.echo(f"Wrote {path}. Edit it, then: calcreport run {path}")


@app.command()
def edit(
    case: Annotated[
        Path,
        typer.Argument(
            metavar="CASE",
            help="A case, or a folder of cases. By default this folder.",
            show_default=False,
        ),
    ] = Path(),
    browser: Annotated[bool, typer.Option(help="Open the editor in the browser.")] = True,
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, metavar="N", help="By default one is chosen.")
    ] = None,
    time_limit: Annotated[
        float,
        typer.Option(
            min=0.1, metavar="SECONDS", help="For working a case. A note has ten times that."
        ),
    ] = 30,
) -> None:
    """Edit cases in a form in the browser, with the result always in view."""
    import threading
    import webbrowser

    from calcreport.editor.server import serve

    def ready(address: str) -> None:
        typer.echo(f"The editor is at {address}\nKeep this window open. Ctrl+C stops the editor.")
        if browser:  # which may not return until it is closed
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    gc.set_threshold(50_000)  # this command runs for hours
    serve(case, port, time_limit, ready)


@app.command()
def schema() -> None:
    """Print the JSON Schema of a case, for an editor to complete and check it."""
    import json

    from calcreport.case.schema import case_schema

    typer.echo(json.dumps(case_schema(), indent=1))


@app.command()
def verify(
    note: Annotated[Path, typer.Argument(metavar="NOTE.pdf", help="A note that calcreport wrote.")],
    extract: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Also recover the case and its files.")
    ] = None,
) -> None:
    """Work a note's attached case again, and check its record and pages against it."""
    from calcreport.audit import verify as verification
    from calcreport.audit.findings import Verdict
    from calcreport.audit.note_file import NoteFile, files_to_extract
    from calcreport.cli.terminal import show_findings, show_written
    from calcreport.report.outputs import write_all

    with waiting(f"Verifying {note.name}"):
        opened = NoteFile.open(note)
        files = files_to_extract(opened, extract) if extract else {}
        findings = verification.verify(opened)
    write_all(files)
    show_findings(findings)
    show_written(files)
    raise typer.Exit(DONE if findings.verdict is Verdict.CONSISTENT else FAILED)


@app.command()
def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="A note's PDF, or a case.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="A note's PDF, or a case.")],
) -> None:
    """List the inputs that changed, and what that did to the results and checks."""
    from calcreport.audit.diff import NoteVersion, differences
    from calcreport.cli.terminal import show_differences, show_warnings

    with waiting(f"Comparing {old.name} with {new.name}"):
        before, after = NoteVersion.open(old), NoteVersion.open(new)
    show_warnings(dict.fromkeys(before.warnings + after.warnings))
    show_differences(differences(before, after))
    is_in_doubt = any(each.is_altered or each.is_rewritten for each in (before, after))
    raise typer.Exit(FAILED if is_in_doubt else DONE)


@app.command()
def validate(
    output: Annotated[
        list[Path] | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="A .pdf, .html, .docx or .json report."
        ),
    ] = None,
    style: StyleFile = None,
) -> None:
    """Run every published example, and compare the values."""
    from calcreport.audit import validation
    from calcreport.cli.terminal import show_validation, show_written
    from calcreport.reading.common.house_style import Branding, HouseStyle
    from calcreport.reading.text.source import Source
    from calcreport.report.saving import save

    branding = Branding.of(HouseStyle(), Source.open(style) if style else None)
    with waiting("The published examples"):
        outcomes = validation.validate()
        save(validation.publication(outcomes, branding), output or ())
    show_validation(outcomes, validation.tally(outcomes), validation.known_differences(outcomes))
    show_written(output or ())
    raise typer.Exit(FAILED if any(outcome.misses for outcome in outcomes) else DONE)


def _ready_for(paths: list[Path]) -> AbstractContextManager[None]:
    if all(path.suffix.lower() != ".pdf" for path in paths):
        return nullcontext()
    from calcreport.report.writers.second_process import preloaded_writer

    return preloaded_writer()


def _worked(case: Path, style: Path | None = None, templates: Path | None = None) -> "Record":
    from calcreport.case.loading import load
    from calcreport.reading.text.source import Source
    from calcreport.studies.working import worked

    return worked(load(Source.open(case)), Source.open(style) if style else None, templates)
