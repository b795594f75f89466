"""The software-validation report: every published example, run through the installed program."""

import math
from dataclasses import dataclass
from typing import Any

from calcreport.audit.references import ComparedValue, PublishedExample, references
from calcreport.engine.digits import FIGURES
from calcreport.engine.errors import CalcReportError
from calcreport.engine.prose import amount
from calcreport.reading.common.case import Document
from calcreport.reading.common.house_style import Branding
from calcreport.report import blocks
from calcreport.report.blocks import Column, TableRow
from calcreport.report.compose import record_table
from calcreport.report.formatting import summary
from calcreport.report.formatting.text import Style
from calcreport.report.publication import Publication
from calcreport.report.record import versions
from calcreport.version import FORMAT, VERSION

_METHOD = (
    "Each example below was run through the installed program, by the same code that writes a "
    "note. The program's own tests use the same reference data. A value agrees if it differs from "
    "the published one by no more than is allowed. That is half a unit of the last printed digit, "
    "unless the table shows more. Where a published value is a misprint, the corrected value is "
    "the one compared, and the reason is given.",
    "Where a source leaves out inputs, they are assumed, and the example says which. No allowance "
    "is widened for that. A value that then lies outside it is marked “differs”, and is not counted "
    "as reproduced. Its difference is on record, and any change in that is a miss.",
    "The annexes of IEC 60287-2-3, IEC 60287-3-3 and IEC 60853-3, and Annex B of IEC 60502-2:2014, "
    "were read at first hand. CIGRE TB 531 and TB 880, IEC 60287-1-1, IEC 60287-2-1, the rest of "
    "IEC 60502-2, IEC 60853-2 and IEC 60949 were not: their formulas and figures are as quoted by the "
    "public programs and pages that each source names.",
    "No published result was found for soil in layers, a bore, groups in air, "
    "unlike circuits, a rectangular tunnel, laminar flow in "
    "a tunnel, a whole emergency rating, a measured load history, non-adiabatic heating in a fault, "
    "or a sheath voltage. Those, and whatever a note marks as derived, are outside this report.",
)
_COLUMNS = (
    Column("Quantity", 19),
    Column("Unit", 10),
    Column("Published", 23, "right"),
    Column("Computed", 16, "right"),
    Column("Difference", 12, "right"),
    Column("Allowed", 11, "right"),
    Column("Verdict", 10, "right"),
)


@dataclass(frozen=True)
class Reproduction:
    reference: PublishedExample
    comparisons: list[ComparedValue]
    error: str = ""

    @property
    def misses(self) -> int:
        """An example that gives no values misses them all."""
        return self.reference.count - sum(not each.is_missed for each in self.comparisons)


def validate() -> list[Reproduction]:
    outcomes = []
    for reference in references():
        try:
            outcomes.append(Reproduction(reference, reference.compare()))
        except (CalcReportError, KeyError) as error:
            outcomes.append(
                Reproduction(reference, [], f"The example did not give its values: {error}")
            )
    return outcomes


def tally(outcomes: list[Reproduction]) -> str:
    reproduced = sum(each.agrees for outcome in outcomes for each in outcome.comparisons)
    return f"{reproduced} of {sum(outcome.reference.count for outcome in outcomes)}"


def known_differences(outcomes: list[Reproduction]) -> list[str]:
    """A sentence on the values that are neither reproduced nor missed, if there are any."""
    rows = (each for outcome in outcomes for each in outcome.comparisons)
    count = sum(not each.agrees and not each.is_missed for each in rows)
    text = f"Values that differ by a known amount, which the report explains: {count}."
    return [text] if count else []


def publication(outcomes: list[Reproduction], branding: Branding) -> Publication:
    return Publication(
        lambda _: _note(outcomes), lambda: _data(outcomes), Document(), "A4", branding, {}
    )


def _note(outcomes: list[Reproduction]) -> blocks.Note:
    note = blocks.Note(
        f"Validation of calcreport {VERSION}",
        "Against published examples",
        Style(),
        kind="Software validation report",
    )
    misses = sum(outcome.misses for outcome in outcomes)
    description = f"Published values that are reproduced, in {len(outcomes)} examples"
    note.answers = [summary.Answer(description, "", tally(outcomes))]
    misprints = sum(each.expected != each.published for o in outcomes for each in o.comparisons)
    note.conclusions = [
        f"{misprints} of them are misprinted in their source, and are compared as corrected.",
        *known_differences(outcomes),
    ]
    note.verdicts = [
        summary.CheckVerdict(
            "Every value agrees, or differs as recorded", not misses, f"{misses} missed", ""
        )
    ]
    note.blocks += [blocks.Heading(1, "1", "Method and scope"), *map(blocks.Paragraph, _METHOD)]
    note.blocks.append(blocks.Heading(1, "2", "Examples"))
    for n, outcome in enumerate(outcomes, start=1):
        reference = outcome.reference
        title = f"{reference.title} ✗ MISSED" if outcome.misses else reference.title
        source = f"Source: {reference.source}. {reference.note} {outcome.error}"
        note.blocks += [
            blocks.Heading(2, f"2.{n}", title),
            blocks.Paragraph(source, leads=True),
            blocks.Table("", "", _COLUMNS, [_row(each) for each in outcome.comparisons]),
        ]
        note.blocks += (
            blocks.Paragraph(f"{each.label}: {each.note}")
            for each in outcome.comparisons
            if each.note
        )
    note.blocks += [blocks.Heading(1, "A", "Record"), record_table({})]
    return note


def _row(each: ComparedValue) -> TableRow:
    published = amount(each.published)
    if each.expected != each.published:
        published += f", read as {amount(each.expected)}"
    size = abs(each.computed) / each.allowed
    figures = min(max(FIGURES, math.ceil(math.log10(size)) + 1 if size > 1 else 0), 10)
    difference = each.difference if abs(each.difference) > 1e-12 * abs(each.computed) else 0.0
    numbers = (
        amount(each.computed, "", figures),
        amount(difference, "", 2),
        amount(float(f"{each.allowed:.2g}")),
    )
    verdict = "✗ MISS" if each.is_missed else "agrees" if each.agrees else "differs"
    return TableRow([each.label, amount("", each.unit), published, *numbers, verdict])


def _data(outcomes: list[Reproduction]) -> dict[str, Any]:
    examples = [
        {
            "title": outcome.reference.title,
            "source": outcome.reference.source,
            "note": outcome.reference.note,
            "error": outcome.error,
            "values": [
                {k: v for k, v in vars(each).items() if k != "label"}
                | {"difference": each.difference, "agrees": each.agrees, "missed": each.is_missed}
                for each in outcome.comparisons
            ],
        }
        for outcome in outcomes
    ]
    return {"calcreport": FORMAT, "validation": examples, "record": {"versions": versions()}}
