"""What the commands print. A user's text is never taken for markup."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from calcreport.engine.errors import CalcReportError
from calcreport.engine.prose import literal, plain
from calcreport.engine.trace.entries import Tabulation
from calcreport.report.formatting import summary
from calcreport.report.formatting.text import Style
from calcreport.report.record import Record

if TYPE_CHECKING:
    from calcreport.audit.findings import Findings
    from calcreport.audit.validation import Reproduction
    from calcreport.studies.batch import BatchSummary


def console(*, stderr: bool = False) -> Console:
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def say(*parts: str | tuple[str, str], stderr: bool = False) -> None:
    """Print one line, which the terminal wraps, so that it can be copied whole."""
    console(stderr=stderr).print(Text.assemble(*parts), soft_wrap=True)


def show_summary(record: Record) -> None:
    trace, style = record.trace, record.style
    say((record.title, "bold"))
    table = Table.grid(padding=(0, 0, 0, 2), pad_edge=True)
    seen = set()  # the least of several results is also published as one of them
    for n, result in enumerate(trace.results):
        value = (result.known.symbol, result.known.value)
        if n and result.is_tabulated and (trace.parts or value in seen):
            continue
        if not n or result.known is trace.results[0].also:
            seen.add(value)
        shown = summary.answer(result, trace, style)
        emphasis = "bold" if n < trace.headlines or result.is_solution else ""
        table.add_row(Text(plain(shown.description)), Text(plain(shown.value)), style=emphasis)
    for column in table.columns[1:]:
        column.no_wrap = True
    console().print(table)
    for overview in trace.overview if trace.parts else ():
        _show_table(overview, style)
    for conclusion in trace.conclusions:
        say(style.plain(conclusion))
    # A project's table already gives the utilisations.
    failed = [check for check in trace.checks if not check.passed]
    if trace.parts and (passes := len(trace.checks) - len(failed)):
        say(("PASS", "bold green"), f"  {passes} of {len(trace.checks)} checks")
    for check in failed if trace.parts else trace.checks:
        verdict = summary.verdict(check, style)
        badge = ("PASS", "bold green") if check.passed else ("FAIL", "bold white on red")
        figures = ", ".join(filter(None, (verdict.comparison, verdict.utilisation)))
        say(badge, plain(f"  {verdict.description}" + (f" ({figures})" if figures else "")))
    show_warnings(map(style.plain, trace.warnings))


def _show_table(shown: Tabulation, style: Style) -> None:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for heading in shown.headings:
        table.add_column(Text(plain(str(heading))), overflow="fold")
    for row in shown.rows:
        table.add_row(*(Text(style.plain(str(cell))) for cell in row))
    console().print(table)


def show_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(("Warning: ", "bold yellow"), literal(warning))


def show_batch(batch: "BatchSummary", labels: list[str]) -> None:
    for error in batch.first_errors:
        say(("Error: ", "bold red"), literal(error), stderr=True)
    if more := batch.errors - len(batch.first_errors):
        say(f"The errors column lists {more} more.", stderr=True)
    if batch.traceback:
        say("This is a bug in calcreport or a plug-in. Please report it with:", stderr=True)
        say(batch.traceback.rstrip(), stderr=True)
    if labels := [label for label in labels if label]:
        say(f"Repeated as labels, and not used in the calculation: {', '.join(labels)}")
    worked = f"{batch.rows - batch.errors} of {batch.rows} rows worked"
    warned = f"; there are warnings in {batch.warnings}" if batch.warnings else ""
    say((f"{worked}; a check fails in {batch.failed or 'none'}{warned}.", "bold"))
    if batch.qualified:
        say(f"See the qualifications column for {batch.qualified} of the results.")


def show_findings(findings: "Findings") -> None:
    for label, colour, texts in (
        ("Checked", "green", findings.checked),
        ("Not checked", "yellow", findings.unchecked),
        ("Warned now", "bold yellow", findings.warnings),
        ("Added", "bold yellow", findings.additions),
        ("Rewritten", "bold yellow", findings.rewrites),
        ("Corrected", "bold red", findings.corrections),
        ("Refused", "bold red", findings.refusals),
        ("FAILED", "bold red", findings.failures),
    ):
        for text in texts:
            say((f"{label:13}", colour), literal(text))
    say((findings.verdict.value, "bold"))


def show_differences(changes: dict[str, list[tuple[str, ...]]]) -> None:
    for heading, rows in changes.items():
        if rows or heading in ("Inputs", "Results"):
            say((heading, "bold"), "" if rows else ": no change")
        for what, old, new, *more in rows:
            say(literal(f"  {what}: {old} → {new}  {''.join(more)}".rstrip()))


def show_validation(outcomes: "list[Reproduction]", tally: str, remarks: Iterable[str]) -> None:
    for outcome in outcomes:
        badge = ("MISS  ", "bold red") if outcome.misses else ("ok    ", "green")
        say(
            badge, f"{outcome.reference.title} ({outcome.reference.count}) {outcome.error}".rstrip()
        )
        for each in (each for each in outcome.comparisons if each.is_missed or not each.agrees):
            known = f", on record as differing by {each.differs_by}" if each.differs_by else ""
            say(
                f"        {each.name}: published {each.expected}, computed {each.computed:.10g}{known}"
            )
    say((" ".join((f"{tally} published values are reproduced.", *remarks)), "bold"))


def show_written(paths: Iterable[Path]) -> None:
    for path in paths:
        say(f"Wrote {path}")


def show_error(error: CalcReportError) -> None:
    problems = getattr(error, "problems", [error])
    for problem in problems:
        say(("Error: ", "bold red"), literal(str(problem)), stderr=True)
    for note in getattr(error, "__notes__", ()):
        say(("Warning: ", "bold yellow"), note, stderr=True)
