"""The key `load`: a daily cycle by a factor, ordinates or hourly currents, or any days in a file."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from calcreport.cables.description.layer_keys import PURE
from calcreport.case.loads.load_days import Day, days_of
from calcreport.engine.errors import UnitError
from calcreport.engine.trace.entries import Given
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.unit import unit
from calcreport.reading.keys import Problems, rule
from calcreport.reading.series.keys import SeriesKeys
from calcreport.reading.series.model import HOUR, LoadRemarks, Series, duration
from calcreport.reading.values.fields import Measure
from calcreport.reading.values.quantities import as_text, read_quantity, unit_in

__all__ = ["ORDINATES", "Day", "Load", "LoadFile", "LoadOnAnyScale", "is_current"]

AMPERE = unit("A")
ORDINATES = 6


class LoadOnAnyScale(Measure):
    """A load on any scale: a bare number, a percentage or a current."""

    expected = "a number or a current"

    def read(self, value: Any) -> Given:
        try:
            text = as_text(value)
            given = read_quantity(text, AMPERE if is_current(text) else PURE)
        except UnitError as error:
            raise self.refusal(value, str(error)) from None
        self.within_bounds(given)
        return replace(given)  # a copy, as read_quantity is cached and use is tracked by identity


def is_current(text: str) -> bool:
    return unit_in(text, AMPERE).dimension == AMPERE.dimension


class LoadFile(SeriesKeys):
    """The keys of a load that is read from a table."""

    def describe_file(self, sheet: Worksheet, period: str, more: LoadRemarks | None = None) -> None:
        """List the file among the inputs, and say how it was read."""
        assert self.file is not None
        series, name, more = self.series(), self.file.name, more or LoadRemarks()
        sheet.setting("File of loads", name)
        sheet.setting("Read from", series.place)
        sheet.setting("Days read", period)
        sheet.interpretation(
            f"{name}: The load is read from {series.place}. Its {len(series.values)} readings are "
            f"{duration(series.timeline.interval)} apart, and cover {period}."
        )
        if series.unit.text:
            sheet.setting("Unit of the load", series.unit.text)
        if self.options().fills_gaps:
            sheet.setting("Missing readings filled", f"{series.filled} ({self.gaps})")
        if self.interval:
            sheet.setting("Time between readings", self.interval.typed)
            sheet.use(self.interval)
        for text in (*series.remarks.interpretations, *more.interpretations):
            sheet.interpretation(f"{name}: {text}")
        for text in (*series.remarks.warnings, *more.warnings, *_warnings(series)):
            fact, _, last = text.rpartition(". ")
            if "load." in last[:-1]:  # a last sentence that names a key is advice
                sheet.warn(f"{name}: {fact}.", last, kind="load-file")
            else:
                sheet.warn(f"{name}: {text}", kind="load-file")
        if series.unit.quantity in ("power", "apparent power"):
            sheet.interpretation(
                "The load is given as a power. The current is taken to be in proportion to it, as "
                "at a constant voltage and power factor."
            )


class Load(LoadFile):
    load_factor: Annotated[
        Given | None,
        Measure(
            PURE,
            "Load factor; mean load over the highest, if the shape is not known",
            above=0,
            at_most=1,
            usual=(0.1, 1),
        ),
    ] = None
    loss_ordinates: Annotated[
        list[Annotated[Given, Measure(PURE, at_least=0, at_most=1, usual=(0, 1))]] | None,
        Field(
            description="Y0 to Y5: the losses of the six hours before the hottest instant, latest first"
        ),
    ] = None
    loss_load_factor: Annotated[
        Given | None,
        Measure(PURE, "Mean loss over the highest", above=0, at_most=1, usual=(0.02, 1)),
    ] = None
    hourly: Annotated[
        list[Annotated[Given, LoadOnAnyScale(PURE, at_least=0)]] | None,
        Field(description="24 hourly currents from midnight, on any scale"),
    ] = None

    @property
    def has_days(self) -> bool:
        return self.hourly is not None or self.file is not None

    def days(self) -> list[Day]:
        if self.file is None:
            return [Day("", [reading.value for reading in self.hourly or ()])]
        return list(days_of(self.series()).days)

    def describe(self, sheet: Worksheet) -> None:
        """List the load among the inputs, and say how it was read."""
        sheet.group("Load")
        if self.file is None:
            sheet.setting("Daily load", "24 readings")
            sheet.use(*self.hourly or ())
            return
        days = days_of(self.series())
        self.describe_file(sheet, days.period, days.remarks)
        if self.series().timeline.interval % HOUR:
            sheet.interpretation(
                "Readings are averaged over each hour as their squares. The rating is the "
                "highest hourly mean."
            )

    @rule
    def _one_form(self) -> Problems:
        forms = ("loss_ordinates", "hourly", "file", "load_factor")
        yield from self.either(*forms, needed=self.loss_load_factor is None)
        if self.loss_ordinates is not None:
            yield from self.needs("loss_load_factor")
        elif self.has_days:
            yield from self.refuses(
                "loss_load_factor", why="this follows from the day's currents; leave it out"
            )
        else:
            yield from self.either("load_factor", "loss_load_factor")

    @rule
    def _whole_lists(self) -> Problems:
        for key, length in (("loss_ordinates", ORDINATES), ("hourly", 24)):
            if (values := getattr(self, key)) is not None and len(values) != length:
                yield key, f"this needs {length} values, but has {len(values)}"

    @rule
    def _hours_are_a_load(self) -> Problems:
        loaded = [reading for reading in self.hourly or () if reading.value]
        if self.hourly and not loaded:
            yield "hourly", "every value is zero"
        elif len({is_current(reading.typed) for reading in loaded}) > 1:
            yield "hourly", "some values have a unit and some have none"

    @rule
    def _file_is_a_load(self) -> Problems:
        if self.file is None:
            return
        try:
            if not self.series().values.any():
                raise ValueError("every value is zero")
            days_of(self.series())
        except ValueError as error:
            yield "file", f"{self.file.name}: {error}"


def _warnings(series: Series) -> Iterator[str]:
    if len(negative := np.flatnonzero(series.values < 0)):
        yield (
            f"The load is negative in {len(negative)} of the readings, first on line "
            f"{series.lines[negative[0]]}. That is taken as reverse flow, which heats the cable as much."
        )
    if series.timeline.interval > HOUR:
        yield (
            f"Each reading is taken to hold for {duration(series.timeline.interval)}. Any higher "
            "load within that time is not seen."
        )
