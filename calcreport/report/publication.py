"""The input of a writer: a document, its data, and its house style."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from calcreport.reading.common.case import Document
from calcreport.reading.common.house_style import Branding
from calcreport.report.data import as_data
from calcreport.report.record import Record

if TYPE_CHECKING:
    from calcreport.report.blocks import Note


@dataclass
class Publication:
    """The note and the data are each built once, and only if a format needs them."""

    make_note: Callable[[float], Note]  # takes the `maths_scale` of `compose`
    make_data: Callable[[], dict[str, Any]]
    document: Document
    paper: str
    branding: Branding
    inputs: dict[str, bytes]
    read_from: list[Path] = field(default_factory=list)  # a writer adds the templates that it reads
    record: Record | None = None  # for its temperatures, which are saved as a table

    @classmethod
    def of(cls, record: Record) -> Publication:
        def make_note(maths_scale: float) -> Note:
            # Imported here because it loads the font libraries, which JSON does not need.
            from calcreport.report.compose import compose

            return compose(record, maths_scale)

        return cls(
            make_note,
            lambda: as_data(record),
            record.document,
            record.report.paper,
            record.branding,
            record.inputs,
            record.source.paths if record.source else [],
            record,
        )

    @cached_property
    def note(self) -> Note:
        return self.make_note(1.0)

    @cached_property
    def json(self) -> bytes:
        return (
            json.dumps(self.make_data(), ensure_ascii=False, indent=1, allow_nan=False) + "\n"
        ).encode()
