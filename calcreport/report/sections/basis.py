"""The author's own sections, and the basis: method, standards, assumptions and interpretations."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from calcreport.engine.citation import DERIVED, SECOND_HAND, UNCONFIRMED, Citation
from calcreport.engine.prose import amount, listed
from calcreport.engine.trace.authored import Authored
from calcreport.engine.trace.entries import LookUp, Relation, Stated, Step, Trace, flattened
from calcreport.report.blocks import Paragraph
from calcreport.report.sections.outline import Outline

_MARKS = {
    DERIVED: "marks a formula that the standard does not print, and that is derived here from it or "
    "from first principles.",
    SECOND_HAND: "marks one that is taken from published accounts of the document named; its clause "
    "was not confirmed in that edition.",
    UNCONFIRMED: "marks one that could not be checked against the standard or a published result, "
    "and is to be confirmed by the checker.",
}
_MOST_NAMED = 3


def add_scope(outline: Outline, authored: Authored, level: int = 1) -> None:
    if authored.scope or authored.figures:
        outline.heading(level, "Scope" if authored.scope else "Figures")
        outline.blocks += map(Paragraph, authored.scope)
        for photo in authored.figures:
            outline.add_figure(photo)
    if authored.conclusion:
        outline.heading(level, "Conclusion")
        outline.blocks += map(Paragraph, authored.conclusion)


def add_basis(outline: Outline, own: Trace, parts: Mapping[str, Trace]) -> None:
    """Adds one basis for a note and its `parts`. A statement that not all parts share names its parts."""
    traces = [own, *parts.values()]

    def gathered(sentences: Callable[[Trace], Iterable[str]]) -> list[str]:
        whose: dict[str, list[str]] = {text: [] for text in sentences(own)}
        for name, trace in parts.items():
            for text in sentences(trace):
                whose.setdefault(text, []).append(name)
        return [_for_parts(text, names, len(parts)) for text, names in whose.items()]

    citations = [each for trace in traces for each in _citations(trace)]
    editions = [each for trace in traces for each in trace.standards]
    standards = dict.fromkeys(
        ", ".join(filter(None, (each.name, each.title)))
        for each in (*editions, *(c.standard for c in citations if c.standard))
    )
    paragraphs = gathered(lambda trace: (*trace.authored.basis, *trace.method))
    lists = {
        "Standards and references": [*standards, *gathered(lambda t: t.authored.references)],
        "Attached to the PDF of this note": gathered(_attachments),
        "Assumptions of the design": gathered(lambda trace: trace.authored.assumptions),
        "Assumptions and limits of the method": gathered(lambda trace: trace.assumptions),
        "Readings": gathered(lambda trace: trace.interpretations),
    }
    if paragraphs or any(lists.values()):
        outline.heading(1, "Basis")
    outline.blocks += map(Paragraph, paragraphs)
    for title, items in lists.items():
        outline.bullets(title, items)
    _add_provenance(outline, citations)


def _for_parts(text: str, names: Sequence[str], count: int) -> str:
    if len(names) in (0, count):
        return text
    return f"{text} ({listed(names) if len(names) <= _MOST_NAMED else f'{len(names)} parts'})"


def _attachments(trace: Trace) -> Iterable[str]:
    for each in trace.authored.attachments:
        size = amount(max(1, round(each.size / 1000)), "kB")
        yield ": ".join(filter(None, (each.description, f"{each.name}, {size}")))


def _citations(trace: Trace) -> Iterable[Citation]:
    for entry in flattened([*trace.entries, *trace.exhibits]):
        if isinstance(entry, Step | Relation):
            yield entry.equation.citation
        elif isinstance(entry, LookUp | Stated):
            yield entry.citation


def _add_provenance(outline: Outline, citations: Sequence[Citation]) -> None:
    used = {each.mark for each in citations}
    if not (marks := [f"{mark} {text}" for mark, text in _MARKS.items() if mark in used]):
        return
    if outline.shows_steps:
        opening = "Each formula and tabulated value has its reference beside it."
    else:
        opening = "The full note has a reference beside each formula and tabulated value."
    if DERIVED not in used:
        marks[0] = marks[0].replace("marks one", "marks a formula or value")
    outline.heading(3, "Provenance of the formulas")
    outline.add(Paragraph(" ".join((opening, *marks))))
