"""The work that a batch hands to each process: a few rows in, and their outcomes back."""

import re
import traceback
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from calcreport.case.loading import LoadedCase, load
from calcreport.engine.errors import CalcReportError, CaseError
from calcreport.engine.prose import plain
from calcreport.engine.trace.statements import Statements
from calcreport.reading.schedule import KeyColumn, Variant
from calcreport.reading.text.source import Source, confined
from calcreport.reading.text.yaml_text import Parsed
from calcreport.reading.values.fields import FileName, quoted
from calcreport.report.publication import Publication
from calcreport.report.saving import render
from calcreport.studies.outcome import RowOutcome, results_of
from calcreport.studies.variants import Variants
from calcreport.studies.working import worked

Worked = tuple[Variant, RowOutcome, bytes]  # with its note, if one was asked for


@dataclass(frozen=True)
class Job:
    """A case and the columns that change it. Once `packed`, all that another machine needs."""

    source: Source
    parsed: Parsed
    columns: Sequence[KeyColumn]
    with_notes: bool = False
    style: Source | None = None
    cross_check: bool = False  # a row with a note always has its second solutions

    def packed(self, rows: Sequence[Variant]) -> tuple["Job", list[Variant]]:
        """The job with the files that some rows name, and with no folder to look for more in."""
        source, ready = replace(self.source, files=self.source.files.copy()), []
        for row in rows:
            for column, cell in self._file_cells(row):
                try:
                    source.read(FileName().read(cell))
                except ValueError as error:
                    problem = f"{column.heading}: {quoted(cell)} is refused: {error}"
                    row = row._replace(problem=row.problem or problem)
            ready.append(row)
        style = self.style and replace(self.style, folder=None)
        return replace(self, source=replace(source, folder=None), style=style), ready

    def paths(self, rows: Iterable[Variant] = ()) -> set[Path]:
        """The files that the case and the style were read from, and those that some rows name."""
        found = {*self.source.paths, *(self.style.paths if self.style else ())}
        if self.file_columns and (folder := self.source.folder):
            for _, cell in (each for row in rows for each in self._file_cells(row)):
                with suppress(ValueError):  # which is that row's error
                    found.add(folder / confined(FileName().read(cell)))
        return found

    @cached_property
    def file_columns(self) -> list[int]:
        names = load(self.source, self.parsed).names
        return [n for n, c in enumerate(self.columns) if any(map(names.names_a_file, c.keys))]

    def work(self, rows: Sequence[Variant]) -> list[Worked]:
        variants = Variants(load(self.source, self.parsed), self.columns)
        return [self._one(variants, row) for row in rows]

    def note_name(self, number: int, count: int, variant: Variant) -> str:
        """Distinct by its number, and safe on any system whatever the row holds."""
        cells = list(zip(self.columns, variant.cells, strict=True))
        keys = (("title",), ("document", "number"))
        names = [cell for key in keys for column, cell in cells if key in column.keys]
        names += [cell for column, cell in cells if not column.keys]
        label = unicodedata.normalize("NFKD", next(filter(None, names), ""))
        words = re.findall("[A-Za-z0-9]+", label.encode("ascii", "ignore").decode())
        return "-".join((f"{number:0{max(4, len(str(count)))}}", *words))[:60].rstrip("-") + ".pdf"

    def _file_cells(self, row: Variant) -> Iterator[tuple[KeyColumn, str]]:
        return ((self.columns[n], row.cells[n]) for n in self.file_columns if row.cells[n])

    def _one(self, variants: Variants, variant: Variant) -> Worked:
        if variant.problem:
            return variant, RowOutcome(error=variant.problem), b""
        try:
            loaded, note = variants.case(variant.cells), b""
            if self.with_notes:
                record = worked(_on_its_own(loaded), self.style)
                trace, note = record.trace, render(Publication.of(record), ".pdf")
            else:
                trace = results_of(loaded, cross_check=self.cross_check)
            outcome = RowOutcome.of(trace)
            if self.with_notes:  # whose case no longer shows what the row changed
                outcome.warnings += map(plain, Statements(list(loaded.change_cautions)))
            outcome.warnings += variants.cautions(variant.cells, trace)
            return variant, outcome, note
        except CalcReportError as error:
            doubts = list(getattr(error, "__notes__", ()))
            return variant, RowOutcome(warnings=doubts, error=self._cause(error)), b""
        except Exception as error:  # not even a bug in the program may cost another row
            cause = f"calcreport failed on this row: {error!r}"
            return variant, RowOutcome(error=cause, traceback=traceback.format_exc()), b""

    def _cause(self, error: CalcReportError) -> str:
        """A line of the case would mislead, since the row changed it. One of another file helps."""
        if not isinstance(error, CaseError):
            return error.cause
        problems = (
            replace(f, file="") if f.file == self.source.name else f for f in error.problems
        )
        return " ".join("; ".join(map(str, problems)).split())


def _on_its_own(loaded: LoadedCase) -> LoadedCase:
    """A row's note carries that row's case, and only the files that it names."""
    source = load(replace(loaded.source), loaded.parsed).source
    files = {name: source.files[name] for name in source.asked_for}
    return replace(loaded, source=replace(loaded.source, files=files)).rewritten()
