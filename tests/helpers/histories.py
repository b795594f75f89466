"""The two circuits and the three loads that the tests of the layered response share."""

import datetime
from pathlib import Path

import numpy as np
from support import example, record_of

from calcreport.case.loading import load
from calcreport.engine.trace.entries import Tabulation, flattened
from calcreport.reading.python_case import source_of

TREFOIL = {key: example("emergency")[key] for key in ("calcreport", "system", "cable", "layout")}
TREFOIL["soil"] = {"resistivity": "1 K·m/W", "temperature": "20 °C", "diffusivity": "5e-7 m²/s"}
FLAT = TREFOIL | {
    "system": {"frequency": "DC"},
    "layout": {"cables": "3", "arrangement": "flat", "spacing": "250 mm", "depth": "1 m"},
}

CONSTANT = [1] * 24
BATTERY = [0] * 17 + [1, 1] + [0] * 5
DAY = [0.302, 0.247, 0.227, 0.232, 0.235, 0.246, 0.290, 0.600, 1.000, 0.950, 0.940, 0.910]
DAY += [0.892, 0.770, 0.772, 0.800, 0.853, 0.996, 0.853, 0.790, 0.740, 0.740, 0.722, 0.600]
_TURNS = 2 * np.pi * np.arange(8760)
WIND = np.clip(0.5 + 0.45 * np.sin(_TURNS / 211) + 0.3 * np.sin(_TURNS / 67), 0, 1)


def history(site, **record):
    return site | {"method": "load-history"} | ({"load": record} if record else {})


def listed(site, *circuits):
    """Like circuits, 0.8 m apart, each with some keys of its own."""
    rest = {key: value for key, value in site.items() if key != "layout"}
    layouts = (site["layout"] | {"lateral_offset": f"{0.8 * n} m"} for n in range(len(circuits)))
    return rest | {"circuits": [{"layout": a} | b for a, b in zip(layouts, circuits, strict=True)]}


def written(values, minutes=60, name="load.csv", start="2026-01-01", heading="Load"):
    """The name of a file of those readings, in the current folder."""
    first, step = datetime.datetime.fromisoformat(start), datetime.timedelta(minutes=minutes)
    rows = (f"{first + n * step},{value:.5f}" for n, value in enumerate(values))
    Path(name).write_text("\n".join((f"Time,{heading}", *rows)), encoding="utf-8")
    return name


def tried(case):
    """The results alone, in SI."""
    return {each.name: each.known.value for each in load(source_of(case)).tried().results}


def table_in(calc, words):
    trace = record_of(calc).trace
    entries = flattened([*trace.entries, *trace.exhibits])
    return [each for each in entries if isinstance(each, Tabulation) and words in each.caption][-1]
