"""The inputs and the calculation of one note, and a project's chapters."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace

from calcreport.engine.prose import listed
from calcreport.engine.trace.entries import (
    Entry,
    Input,
    LookUp,
    Part,
    Section,
    Setting,
    Trace,
    flattened,
)
from calcreport.report.blocks import Paragraph
from calcreport.report.sections.basis import add_scope
from calcreport.report.sections.front_page import design_table
from calcreport.report.sections.input_tables import add_inputs, add_look_ups
from calcreport.report.sections.outline import Outline
from calcreport.report.sections.repeats import Repeats
from calcreport.report.sections.results import add_results
from calcreport.report.sections.step_maths import convention

_POINTERS = "Beside each step, [i3] points to input 3 and [3] to step 3."
_METHOD_FIRST = "The method comes first, and what it takes from the cable is derived after it."
_CABLES_LAST = "Each cable is derived once, after the parts."
_MOST_NAMED = 6


def add_calculation(outline: Outline, trace: Trace) -> None:
    texts = [convention(outline.style, trace), _POINTERS]
    if any(map(_is_supporting, trace.entries)):
        texts.append(_METHOD_FIRST)
    _add_sections(outline, trace, 1, " ".join(texts))


def add_chapters(outline: Outline, project: Trace) -> None:
    """A chapter for each part, and then one for each different cable."""
    if outline.shows_steps:
        outline.heading(3, "How to read the calculations")
        texts = (convention(outline.style, project), _POINTERS, _CABLES_LAST)
        outline.add(Paragraph(" ".join(texts)))
    if project.inputs:
        outline.heading(1, "Scenarios")
        add_inputs(outline, project.inputs)
    cables: dict[Hashable, _Cable] = {}
    for part in project.parts:
        _add_part(outline, part, _without_cables(part, cables))
    for number, cable in enumerate(cables.values(), start=1):
        cable.add_to(outline, f"Cable {number}" if len(cables) > 1 else "The cable")
    if project.exhibits:
        outline.heading(1, "Studies of the whole project")
        outline.entries(project.exhibits, 2)


def _add_sections(outline: Outline, trace: Trace, level: int, introduction: str = "") -> None:
    outline.heading(level, "Inputs")
    _add_inputs(outline, trace.inputs, [*trace.entries, *trace.exhibits], trace.drawings)
    if outline.shows_steps:
        outline.heading(level, "Calculation")
        if introduction:
            outline.add(Paragraph(introduction))
        _add_steps(outline, trace.entries, level + 1)
    outline.heading(level, "Results and checks")
    add_results(outline, trace, level + 1)


def _add_inputs(
    outline: Outline,
    inputs: Sequence[Input | Setting],
    entries: Sequence[Entry],
    drawings: Sequence[Section],
) -> None:
    add_inputs(outline, inputs)
    add_look_ups(outline, [each for each in flattened(entries) if isinstance(each, LookUp)])
    outline.entries(Repeats({}).without(drawings), 2)


def _add_steps(outline: Outline, entries: Sequence[Entry], level: int) -> None:
    shown = Repeats(outline.workings.stand_ins).without(entries)
    # The method's own steps come first, then the supporting sections, and last the cable's.
    order = sorted(shown, key=lambda each: _is_supporting(each) + _is_of_a_cable(each))
    outline.entries(order, level)


def _is_supporting(entry: Entry) -> bool:
    return isinstance(entry, Section) and entry.is_supporting


def _is_of_a_cable(entry: Entry) -> bool:
    return isinstance(entry, Section) and entry.is_supporting and entry.topic is not None


def _add_part(outline: Outline, part: Part, trace: Trace) -> None:
    outline.heading(1, part.name)
    standards = listed([each.name for each in trace.standards] or [""])
    texts = [f"{part.subject}, by {standards}." if standards else f"{part.subject}."]
    if len(part.traces) > 1:
        texts.append(f"It is worked for the scenario that governs, {part.governing}.")
    outline.add(Paragraph(" ".join((*texts, *trace.conclusions)), leads=True))
    if design := design_table(trace.design):
        outline.add(design)
    outline.entries(part.comparison, 3)
    add_scope(outline, trace.authored, 2)
    _add_sections(outline, trace, 2)


@dataclass
class _Cable:
    """The inputs, drawings and sections of one cable, gathered from the parts that use it."""

    inputs: list[Input | Setting] = field(default_factory=list)
    drawings: list[Section] = field(default_factory=list)
    sections: dict[str, list[Section]] = field(default_factory=dict)

    def add_to(self, outline: Outline, title: str) -> None:
        outline.heading(1, title)
        names = list(self.sections)
        where = listed(names) if len(names) <= _MOST_NAMED else f"{len(names)} parts"
        outline.add(Paragraph(f"This cable is laid in {where}.", leads=True))
        outline.heading(2, "Inputs")
        every = [section for own in self.sections.values() for section in own]
        _add_inputs(outline, self.inputs, every, self.drawings)
        repeats = Repeats(outline.workings.stand_ins)
        for name, sections in self.sections.items() if outline.shows_steps else ():
            if shown := repeats.without(sections):
                is_first = name == names[0]
                outline.heading(2, f"As laid in {name}" if is_first else f"What differs in {name}")
                outline.entries(shown, 3)


def _without_cables(part: Part, cables: dict[Hashable, _Cable]) -> Trace:
    """Moves a part's cable sections into `cables`, and returns the rest of its governing trace."""
    trace = part.traces[part.governing]
    sections = [e for e in trace.entries if isinstance(e, Section) and _is_of_a_cable(e)]
    own = {each.topic: cables.setdefault(each.topic, _Cable()) for each in sections}
    for topic, cable in own.items():
        cable.inputs += (each for each in trace.inputs if each.topic == topic)
        cable.drawings += (each for each in trace.drawings if each.topic == topic)
        cable.sections[part.name] = [each for each in sections if each.topic == topic]
    return replace(
        trace,
        inputs=[each for each in trace.inputs if each.topic not in own],
        drawings=[each for each in trace.drawings if each.topic not in own],
        entries=[each for each in trace.entries if not _is_of_a_cable(each)],
    )
