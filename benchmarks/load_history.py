"""A year of load on three cables, here and by cable-thermal-model; and how the time grows with a record.

As a script, it works one record by one of the two, and prints its seconds and its peak as JSON. Set
RIVAL_PYTHON to the interpreter that has cable-thermal-model, if that is another than this one.
"""

import csv
import datetime
import gc
import json
import math
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

RIVAL_PYTHON = os.environ.get("RIVAL_PYTHON", sys.executable)

# Direct current, since the two take the losses of alternating current from different formulas.
_CASE = """\
calcreport: 1
method: load-history
system: {{{system}}}
cable:
  cores: 1
  max_temperature: 90 °C
  conductor: {{material: copper, area: 630 mm², diameter: 30.3 mm, dc_resistance: 0.0283 Ω/km}}
  layers:
    - {{role: conductor-screen, material: semiconducting, thickness: 1.5 mm}}
    - {{role: insulation, material: XLPE, thickness: 15.5 mm}}
    - {{role: insulation-screen, material: semiconducting, thickness: 1.3 mm}}
    - {{role: sheath, material: aluminium, thickness: 0.8 mm}}
    - {{role: oversheath, material: PE, thickness: 3.5 mm}}
layout: {{cables: 3, arrangement: flat, spacing: 250 mm, depth: 1 m}}
soil: {{resistivity: 1 K·m/W, temperature: 20 °C, diffusivity: 5e-7 m²/s}}
load: {{file: {file}, preload: 0 A}}
"""
DIRECT = "frequency: DC"
ALTERNATING = "voltage: 132 kV, frequency: 50 Hz, bonding: single-point"  # each cable differs


def wind(folder, years, minutes, system=DIRECT):
    """Writes a case and its record, which is made up of two sine waves."""
    case = folder / f"wind-{years}-{minutes}-{len(system)}.yaml"
    start, step = datetime.datetime(2030, 1, 1), datetime.timedelta(minutes=minutes)
    with case.with_suffix(".csv").open("w", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(["Time", "Current [A]"])
        for n in range(years * 8760 * 60 // minutes):
            turns = 2 * math.pi * n * minutes / 60
            share = 0.5 + 0.45 * math.sin(turns / 211) + 0.3 * math.sin(turns / 67)
            rows.writerow([start + n * step, f"{1200 * min(max(share, 0), 1):.2f}"])
    case.write_text(_CASE.format(system=system, file=f"{case.stem}.csv"), encoding="utf-8")
    return case


def lines(folder, repeats, medians, note, line):
    """The rows of the table, by the functions of run.py."""
    year = wind(folder, 1, 60)
    if has_rival():
        worked = outcomes(repeats, ("ours", year), ("rival", year))
        calculations, with_reading, (peak, their_peak) = zip(*worked, strict=True)
        yield line("An hourly year worked, against cable-thermal-model", *calculations, 1 / 30)
        yield line("The same, with the reading of the file", *with_reading, None)
        ours, theirs = medians(repeats, note(year, "json"), command("rival", year))
        yield line("The same as a whole process, to JSON", ours.wall, theirs.wall, 1 / 5)
        print(f"| Their peaks | {peak:.2f} °C | {their_peak:.2f} °C | | |")
    else:
        print("| An hourly year worked, against cable-thermal-model | not installed | | | |")
    cases = [wind(folder, years, 15, ALTERNATING) for years in (1, 10)]
    one, ten = medians(repeats, *(note(case, "json") for case in cases))
    yield line("Ten years of quarter-hours, against one", ten.wall, one.wall, 12)
    yield line("Their memory, against the limit", ten.megabytes, 1000, 1, "MB")
    (_, one, _), (_, ten, _) = outcomes(repeats, *(("ours", case) for case in cases))
    yield line("The same two, read and worked with no start-up", ten, one, 12)


def has_rival():
    found = subprocess.run([RIVAL_PYTHON, "-c", "import cable_thermal_model"], capture_output=True)
    return not found.returncode


def command(who, case):
    return (RIVAL_PYTHON if who == "rival" else sys.executable, __file__, who, case)


def outcomes(repeats, *runs):
    """For each run, taken in turn: the median seconds, without and with reading, and its peak."""

    def once(run):
        return json.loads(subprocess.run(command(*run), capture_output=True, check=True).stdout)

    rounds = [list(map(once, runs)) for _ in range(repeats)]
    return [
        [*map(statistics.median, zip(*each, strict=True))] for each in zip(*rounds, strict=True)
    ]


def _timed(work):
    gc.collect()  # of what came before
    start = time.perf_counter()
    outcome = work()
    return time.perf_counter() - start, outcome


def _ours(case):
    """Its calculation includes the search for the rating, which the rival does not make."""
    from calcreport.case.loading import load
    from calcreport.reading.text.source import Source
    from calcreport.studies.working import worked

    system = DIRECT if DIRECT in case.read_text(encoding="utf-8") else ALTERNATING
    worked(load(Source.open(wind(case.parent, 1, 1440, system))))  # imports all that it needs
    reading, loaded = _timed(lambda: load(Source.open(case)))
    working, record = _timed(lambda: worked(loaded))
    peak = next(each for each in record.trace.results if each.name == "peak_temperature")
    return working, reading + working, peak.known.value


def _rival(case):
    """Its calculation is its run alone, without the building of its model."""
    import pandas as pd
    from cable_thermal_model import BondingType, CircuitType, ModelFactory, StaticEnvSoil
    from cable_thermal_model.cable.schemas import circuit_schemas
    from cable_thermal_model.model.cables import enum_classes_cable as kinds

    semiconducting = kinds.CableConductorInsulationScreenMaterial.SemiconductingXLPE
    cable = {
        "number_of_conductors": kinds.CableConductorCount.One,
        "conductor_input": {
            "material": kinds.CableConductorMaterial.Copper,
            "shape": kinds.CableConductorShape.Round,
            "surface_type": kinds.CableConductorSurfaceType.Stranded,
            "conducting_surface_area": 630e-6,
            "outer_radius": 0.01515,
        },
        "conductor_screen_input": {"material": semiconducting, "thickness": 0.0015},
        "insulation_input": {
            "material": kinds.CableInsulationMaterial.XLPEUnfilled,
            "thickness": 0.0155,
            "nominal_phase_voltage": 76_000,
        },
        "insulation_screen_input": {"material": semiconducting, "thickness": 0.0013},
        "screen_input": {
            "material": kinds.CableScreenMaterial.Aluminium,
            "screen_type": kinds.CableScreenType.Common,
            "thickness": 0.0008,
            "conducting_surface_area": math.pi * 0.0677 * 0.0008,
        },
        "sheath_input": {"material": kinds.CableSheathMaterial.PE, "thickness": 0.0035},
    }
    ground = StaticEnvSoil()
    ground.add_circuit_from_cable_constructional_information(
        circuit_schemas.CircuitInSoilFromCableConstructionalInputSchema(
            circuit_name="c",
            x=0,
            y=-1,
            circuit_type=CircuitType.Linear,
            dist=0.25,
            bonding_type=BondingType.NoBonding,
            cable_constructional_information=cable,
        )
    )
    reading, rows = _timed(
        lambda: pd.read_csv(case.with_suffix(".csv"), index_col=0, parse_dates=True)
    )
    scenario = rows.set_axis(["load_c"], axis=1).assign(
        ambient_temperature=20.0, soil_thermal_resistivity=1.0, soil_thermal_capacity=2e6
    )
    model = ModelFactory.create_model(ground)
    options = {"ac_current": False, "neglect_dielectric_loss": True}
    working, solution = _timed(lambda: model.run(scenario, run_options=options))
    return working, reading + working, float(solution.result.max().max())


if __name__ == "__main__":
    print(json.dumps((_rival if sys.argv[1] == "rival" else _ours)(Path(sys.argv[2]))))
