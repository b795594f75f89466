"""The keys of a case that name a load's file, and say how it is to be read."""

from typing import Annotated, Any

from pydantic import Field

from calcreport.engine.trace.entries import Given
from calcreport.engine.units.unit import unit
from calcreport.reading.keys import Keys, Problems, rule
from calcreport.reading.series import read_series
from calcreport.reading.series.load_units import load_unit
from calcreport.reading.series.model import DAY, Series, SeriesOptions
from calcreport.reading.values.fields import FileName, Measure, NamedFile, OneOf, Text, Words


class _UnitOfLoad(Words):
    expected = "a unit of load, such as A, kW, MVA, kWh or %"

    def read(self, value: Any) -> str:
        if not load_unit(text := super().read(value)):
            raise self.refusal(value)
        return text


class SeriesKeys(Keys):
    file: Annotated[
        NamedFile | None, FileName("A CSV or xlsx file of loads, at any regular interval")
    ] = None
    column: Annotated[str, Words("Heading or number of the file's column of loads")] = ""
    sheet: Annotated[str, Words("Name of the workbook's sheet of loads")] = ""
    interval: Annotated[
        Given | None,
        Measure(
            unit("s"),
            "Time between readings, for a file with no times",
            at_least=1,
            at_most=DAY,
            usual=(60, DAY),
        ),
    ] = None
    unit: Annotated[str, _UnitOfLoad("Unit of the readings, if the file leaves it in doubt")] = ""
    gaps: Annotated[
        str,
        OneOf("What fills a missing reading", "refuse", "higher", "interpolate", "envelope"),
    ] = "refuse"
    rows: Annotated[
        dict[str, Text] | None,
        Field(description="The rows to read, by a column's value, such as {Register: Import}"),
    ] = None
    reverse_rows: Annotated[
        dict[str, Text] | None,
        Field(description="The rows that hold the flow in the other direction, which is added"),
    ] = None
    reverse_column: Annotated[
        str, Words("The column that holds the flow in the other direction, which is added")
    ] = ""

    def options(self) -> SeriesOptions:
        return SeriesOptions(
            column=self.column,
            sheet=self.sheet,
            interval=self.interval.value if self.interval else 0,
            unit=load_unit(self.unit) if self.unit else None,
            gaps=self.gaps,
            rows=tuple((self.rows or {}).items()),
            reverse_column=self.reverse_column,
            reverse_rows=tuple((self.reverse_rows or {}).items()),
        )

    def series(self) -> Series:
        """The file's readings. Raises ValueError."""
        assert self.file is not None
        return read_series(self.file.content, self.options())

    @rule
    def _details_are_of_a_file(self) -> Problems:
        if self.file is None:
            for key in SeriesKeys.model_fields:
                # Release 0.2.0 accepted `column` without `file`, so that stays valid.
                if key != "column" and getattr(self, key) not in (None, "", "refuse"):
                    yield key, "this is only for a file; leave it out"

    @rule
    def _reverse_flow_is_beside_a_load(self) -> Problems:
        if self.reverse_rows and not self.rows:
            yield (
                "rows",
                "this key is missing. With reverse_rows, give the rows of the forward flow",
            )
        if self.reverse_column and not self.column:
            yield "column", "this key is missing. With reverse_column, give the forward flow's"
