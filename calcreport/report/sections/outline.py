"""Builds the body of a note, and numbers its headings, tables, figures and steps."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from calcreport.engine import progress
from calcreport.engine.digits import numeral
from calcreport.engine.prose import amount, listed
from calcreport.engine.trace.authored import Photo
from calcreport.engine.trace.entries import Entry, Iteration, LookUp, Remark, Section, Tabulation
from calcreport.engine.trace.figures import Bars, Drawing, Figure, Plot
from calcreport.engine.trace.scopes import Known
from calcreport.report.blocks import Block, Bullets, Heading, Paragraph, Picture, Table
from calcreport.report.figures.bars import bars_scene
from calcreport.report.figures.drawings import drawing_scene
from calcreport.report.figures.photos import photo_scene
from calcreport.report.figures.plots import plot_scene
from calcreport.report.figures.scene import Scene
from calcreport.report.formatting.display_units import change_text, unit_for
from calcreport.report.sections import tables
from calcreport.report.sections.workings import Row, Workings, is_a_renaming


class Outline:
    """A step may refer to a later one, so a draft pass assigns the numbers before the real pass."""

    def __init__(self, workings: Workings, width: float, *, is_draft: bool) -> None:
        self.workings, self.style, self.width = workings, workings.style, width
        self.is_draft = is_draft
        self.shows_steps = True
        self.blocks: list[Block] = []
        self.add = self.blocks.append
        self._counts: Counter[str] = Counter()
        self._numbers: list[int] = []

    def heading(self, level: int, title: str) -> None:
        """Two levels are numbered."""
        number = ""
        if level <= 2:
            self._numbers = [*self._numbers, 0][:level]
            self._numbers[-1] += 1
            number = ".".join(map(str, self._numbers))
        self.add(Heading(min(level, 3), number, title))

    def bullets(self, title: str, items: Sequence[str]) -> None:
        if items:
            self.heading(3, title)
            self.add(Bullets(items))

    def add_table(self, table: Table, *shown: object) -> None:
        """Numbers and adds a table. References to the `shown` values then point to it."""
        table = replace(table, label=f"Table {self._next('table')}")
        self.workings.places |= dict.fromkeys(map(id, shown), (table.label, table.anchor))
        self.add(table)

    def add_figure(self, figure: Figure | Photo) -> None:
        label = f"Figure {self._next('figure')}"
        if not self.is_draft:
            self.add(Picture(label, figure.caption.removesuffix("."), self._scene(figure)))

    def add_row(self, entry: Row) -> None:
        progress.beat()
        label = str(self._next("step"))
        self.workings.places[id(entry)] = label, f"step-{label}"
        if not self.is_draft:
            self.add(self.workings.row(label, entry))

    def number_input(self, *inputs: object) -> tuple[str, str]:
        """The label and the anchor of one row of a table of inputs."""
        label = f"i{self._next('input')}"
        self.workings.places |= dict.fromkeys(map(id, inputs), place := (label, f"input-{label}"))
        return place

    def value_text(self, known: Known) -> str:
        units = unit_for(known.symbol, [known.value], self.style)
        digits = known.numeral if units.text == units.coherent.text else None
        return amount(digits or numeral(units.from_si(known.value), self.style.figures), units.text)

    def entries(self, entries: Sequence[Entry], level: int) -> None:
        for entry in entries:
            match entry:
                case Section():
                    self._section(entry, level)
                case Iteration():
                    self._iteration(entry, level)
                case Remark():
                    self.add(Paragraph(entry.text, leads=True))
                case Tabulation():
                    self.add_table(tables.tabulation_table(entry, self.style), entry)
                case Plot() | Drawing() | Bars():
                    self.add_figure(entry)
                case LookUp():
                    pass  # listed with the inputs
                case _ if self.shows_steps and not is_a_renaming(entry):
                    self.add_row(entry)

    def _section(self, section: Section, level: int) -> None:
        outer, self.workings.context = self.workings.context, section.scope
        whose, entries = section.scope.title_for(outer), section.entries
        if section.title and _shows_something(section):
            self.heading(level, f"{whose}: {section.title}" if whose else section.title)
        elif whose and not section.title:  # figures, which have captions
            figures = (each for each in entries if isinstance(each, Drawing))
            entries = [replace(each, caption=f"{whose}: {each.caption}") for each in figures]
        self.entries(entries, level + 1)
        self.workings.context = outer

    def _iteration(self, iteration: Iteration, level: int) -> None:
        by_tolerance: dict[str, list[str]] = {}
        for symbol, most in iteration.tolerances.items():
            by_tolerance.setdefault(change_text(symbol, most, self.style), []).append(f"{symbol:m}")
        rule = ", or ".join(
            f"{listed(s, 'or')} by more than {most}" for most, s in by_tolerance.items()
        )
        if iteration.unlisted:
            rule += ", or the like values of any other cable"
        start = "the results of the pass before"
        if iteration.relaxation != 1:
            start = f"values {amount(100 * iteration.relaxation, '%')} of the way to {start}"
        self.add(
            Paragraph(
                f"Each pass starts from {start}, until one does not move {rule}. The last, pass "
                f"{len(iteration.passes)}, is worked in full after the table.",
                leads=True,
            )
        )
        self.add_table(tables.passes_table(iteration, self.style), iteration)
        self.entries(iteration.entries, level)

    def _scene(self, figure: Figure | Photo) -> Scene:
        match figure:
            case Plot():
                return plot_scene(figure, self.width, self.style)
            case Drawing():
                return drawing_scene(figure, self.width, self.style)
            case Bars():
                return bars_scene(figure, self.width, self.style)
        return photo_scene(figure, self.width, self.style)

    def _next(self, kind: str) -> int:
        self._counts[kind] += 1
        return self._counts[kind]


def _shows_something(entry: Entry) -> bool:
    if isinstance(entry, Section):
        return any(map(_shows_something, entry.entries))
    return not (isinstance(entry, LookUp) or is_a_renaming(entry))
