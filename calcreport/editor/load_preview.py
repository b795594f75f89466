"""A file of loads as the program reads it: its first rows, and its readings against time."""

import io
from functools import lru_cache
from itertools import islice
from typing import Any

import numpy as np

from calcreport.editor.pages import html_of
from calcreport.engine.trace.figures import Curve, Plot
from calcreport.reading.keys import Broken, field_named
from calcreport.reading.series import read_series
from calcreport.reading.series.keys import SeriesKeys
from calcreport.reading.series.model import DAY, HOUR, Series, SeriesOptions, duration
from calcreport.reading.tables import tables_in
from calcreport.reading.text.parsed import key_form
from calcreport.report.figures.plots import plot_scene
from calcreport.report.formatting.text import Style

_ROWS, _COLUMNS, _POINTS, _WIDTH = 5, 8, 300, 440


def load_preview(content: bytes, keys: dict[str, Any]) -> str:
    """`keys` are those beside its `file`. Raises ValueError."""
    named = {
        key: value
        for key, value in keys.items()
        if field_named(SeriesKeys, key) not in (None, "file")
    }
    load = SeriesKeys.model_validate(named)
    if any(type(value) is Broken for value in vars(load).values()):
        raise ValueError("a key of the load is invalid")
    return _preview(content, load.options())


@lru_cache(maxsize=8)
def _preview(content: bytes, options: SeriesOptions) -> str:
    tables = tables_in(io.BytesIO(content))
    table = next(
        (each for each in tables if key_form(each.sheet) == key_form(options.sheet)), tables[0]
    )
    rows = [row.cells[:_COLUMNS] for row in islice(table, _ROWS)]
    try:
        series = read_series(content, options)
    except ValueError:  # the rows may show why
        return html_of("load.html", rows=rows, sheet=table.sheet, series=None)
    scene = plot_scene(_plot(series), _WIDTH, Style())
    apart = duration(series.timeline.interval)
    return html_of(
        "load.html", rows=rows, sheet=table.sheet, series=series, scene=scene, apart=apart
    )


def _plot(series: Series) -> Plot:
    """Downsamples a long series to the minimum and maximum of each segment, so no peak is lost."""
    values, interval = series.values / series.unit.scale, series.timeline.interval
    stretches = np.array_split(np.arange(len(values)), min(len(values), _POINTS))
    kept = sorted({int(s[pick(values[s])]) for s in stretches for pick in (np.argmin, np.argmax)})
    scale, name = (DAY, "Days") if len(values) * interval > 3 * DAY else (HOUR, "Hours")
    curve = Curve("", [n * interval / scale for n in kept], values[kept].tolist())
    load = f"Load ({series.unit.text})" if series.unit.text else "Load"
    return Plot("", f"{name} from the first reading", load, [curve], from_zero=True)
