"""Import and export that a meter records separately. Flow in either direction heats the cable."""

from dataclasses import replace

import numpy as np

from calcreport.reading.series.cells import CellKind
from calcreport.reading.series.chosen_rows import in_words
from calcreport.reading.series.model import LoadColumn, LoadRemarks, Readings, Series, SeriesOptions
from calcreport.reading.series.words import direction_of
from calcreport.reading.text.parsed import key_form


def reverse_options(options: SeriesOptions) -> SeriesOptions:
    """Returns the options that read the reverse flow. `reverse_rows` overrides `rows` by column."""
    rows = {key_form(name): (name, value) for name, value in (*options.rows, *options.reverse_rows)}
    return replace(
        options,
        column=options.reverse_column or options.column,
        rows=tuple(rows.values()),
        reverse_column=options.column if options.reverse_column else "",
    )


def both_directions(forward: Series, reverse: Series) -> Series:
    """Adds the magnitudes of the two flows. Raises ValueError if their times or units differ."""
    if (reverse.heading, reverse.lines) == (forward.heading, forward.lines):
        raise ValueError(f"the load and its reverse flow are both read from {forward.place}")
    if _extent(reverse) != _extent(forward):
        raise ValueError(f"the reverse flow in {reverse.place} does not have the times of the load")
    if reverse.unit.quantity != forward.unit.quantity and np.nansum(np.abs(reverse.values)):
        raise ValueError(
            f"the reverse flow has {reverse.unit.text or 'no unit'}, but the load has "
            f"{forward.unit.text or 'no unit'}. Expected one kind of unit for both"
        )
    forward.remarks.state("Flow in either direction heats the cable, so the two are added.")
    return replace(
        forward,
        values=np.abs(forward.values) + np.abs(reverse.values),
        place=f"{forward.place}, with the reverse flow in {reverse.place}",
    )


def _extent(series: Series) -> tuple[object, ...]:
    timeline = series.timeline
    return timeline.date, timeline.time_of_day, timeline.interval, len(series.values)


def warn_of_one_direction(
    body: Readings, load: LoadColumn, options: SeriesOptions, remarks: LoadRemarks
) -> None:
    consequence = "Flow in the other direction heats the cable as much, and is not counted"
    if any(direction_of(value) for _, value in options.rows):
        remarks.warn(
            f"Only the rows where {in_words(options.rows)} are read. {consequence}. To count it, "
            "give load.reverse_rows."
        )
    elif direction := direction_of(load.heading):
        for other in body.columns:
            is_opposite = (
                direction_of(other.heading) == -direction and other.kind is CellKind.NUMBER
            )
            if is_opposite and any(cell.strip("0.,") for cell in other.cells):
                remarks.warn(
                    f"The load is read from {load.name}, and not from {other.name}. {consequence}. "
                    "To count it, give load.reverse_column."
                )
                break
