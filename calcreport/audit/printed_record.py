"""Checks a record against the text of its pages, for a note that cannot be typeset again."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from calcreport.audit import pages
from calcreport.audit.findings import Findings, shortened
from calcreport.audit.printed_context import misplaced_numbers
from calcreport.audit.recorded_arithmetic import FEWEST_FIGURES
from calcreport.audit.stored import StoredRecord
from calcreport.engine.digits import ALL_FIGURES, numeral

_DECIMAL = re.compile(r"[0-9]+\.[0-9]+")
_HEADLINE_SIZE = 28  # pt, as in note.css; a stamp may be larger
_FAILED = "CHECKFAILED"  # in the margin of every page
_ALL_SHOWN = "The pages show the recorded results, steps, verdict and digests."
_SUMMARY_SHOWN = "The pages show the recorded results, verdict and digests. A summary has no steps."


def check_printed(
    findings: Findings, stored: StoredRecord, own_pages: Sequence[Any], *, in_context: bool = False
) -> None:
    """`in_context` also checks each number in its place, for pages that have no digests."""
    runs = [run for page in own_pages for run in pages.sized_text(page)]
    largest = min(max((size for size, _ in runs), default=0), _HEADLINE_SIZE)
    shown = pages.squeezed("".join(text for _, text in runs))
    headlines = pages.squeezed("".join(text for size, text in runs if size >= largest))
    has_steps = stored.record.detail != "summary"
    absent = list(_absent_results(stored, shown, headlines))
    absent += _absent_steps(stored, shown) if has_steps else ()
    absent += (
        f"The recorded SHA-256 of {name} is on no page."
        for name, digest in stored.record.sha256.items()
        if digest not in shown
    )
    if in_context and not stored.record.is_newer:  # this holds whatever the template
        lines = [line for page in own_pages for line in pages.lines_of(page)]
        findings.failures += shortened(list(dict.fromkeys(misplaced_numbers(stored, lines))))
    if (_FAILED in shown) == all(check.passed for check in stored.checks):
        absent.append("The pages and the record differ on whether a check fails.")
    if absent and (stored.record.own_templates or stored.record.is_newer):
        findings.unchecked.append(
            f"The record against pages whose layout this release does not know. {absent[0]}"
        )
    else:
        findings.judge(absent, _ALL_SHOWN if has_steps else _SUMMARY_SHOWN)


def _absent_results(stored: StoredRecord, shown: str, headlines: str) -> Iterator[str]:
    for n, (name, result) in enumerate((stored.results | stored.shown).items()):
        is_main = n == 0 and not name.endswith("]")  # the items of a list are never the headline
        forms = (numeral(result.value, n) for n in range(FEWEST_FIGURES, ALL_FIGURES + 1))
        if not any(_digits(form) in (headlines if is_main else shown) for form in forms):
            value = f"{numeral(result.value)} {result.unit}".strip()
            yield f"The pages do not give {value} as the result {name}."


def _absent_steps(stored: StoredRecord, shown: str) -> Iterator[str]:
    """A look-up may be in a table, and a step that only renames a value may be left out."""
    for step in (each for each in stored.steps if not each.formula.isidentifier()):
        if step.printed and f"={_digits(step.printed)}" not in shown:
            yield f"The recorded {step.symbol} = {step.printed} is on no page."
        elif any(each not in shown for each in _DECIMAL.findall(step.substituted or "")):
            yield f"The recorded arithmetic of {step.symbol} is on no page."


def _digits(printed: str) -> str:
    return printed.partition("e")[0]
