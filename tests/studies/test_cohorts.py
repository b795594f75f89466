"""Rows worked in lockstep must be, to the last bit and word, what each is when worked alone."""

import math
import random

import numpy as np
import pytest
from support import example

from calcreport.engine.lockstep import Cohort, OutOfStep, rowwise
from calcreport.methods.loading import load
from calcreport.reading.overrides import read_path
from calcreport.reading.python_case import source_of
from calcreport.reading.schedule import KeyColumn, Variant
from calcreport.studies.cohorts import in_lockstep
from calcreport.studies.rows import Job
from calcreport.studies.variants import Variants

SOIL = {"soil.resistivity": ("K·m/W", 0.5, 3), "soil.temperature": ("°C", 0, 40)}
AIR = {"tunnel.length": ("m", 50, 9000), "tunnel.air_velocity": ("m/s", 0.5, 5)}


def job_and_rows(name, ranges, count, changes=None):
    base, draw = load(source_of(example(name, changes))), random.Random(1).uniform
    columns = [KeyColumn(key, [read_path(key)], units) for key, (units, *_) in ranges.items()]
    cells = ([f"{draw(low, high):.5g}" for _, low, high in ranges.values()] for _ in range(count))
    rows = [Variant(str(n), each) for n, each in enumerate(cells)]
    return Job(base.source, base.parsed, columns), Variants(base, columns), rows


def alone(job, variants, rows):
    return [job._one(variants, row) for row in rows]


@pytest.mark.parametrize(
    ("name", "ranges"),
    [
        ("tunnel", AIR | SOIL),
        ("tunnel-from-datasheet", SOIL),
        ("steady-state", SOIL),
        ("steady-state-three-core", SOIL),
    ],
)
def test_most_rows_of_one_circuit_go_in_lockstep(name, ranges):
    job, variants, rows = job_and_rows(name, ranges, 120)
    assert len(variants.in_lockstep(rows)) > 60
    assert job.work(rows) == alone(job, variants, rows)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "ranges", "changes"),
    [
        (
            "tunnel",
            {"tunnel.air_velocity": ("m/s", -0.05, 0.5)},
            {},
        ),  # refused, laminar, near jumps
        ("tunnel", {"tunnel.depth": ("m", 0.2, 4), "soil.temperature": ("°C", 10, 110)}, {}),
        ("tunnel", {"tunnel.inlet_temperature": ("°C", 0, 89), **AIR}, {}),
        ("tunnel", {"cable.dielectric_loss": ("W/m", 0, 120)}, {}),  # no rating for some
        ("tunnel", {"design_current": ("A", 2000, 3500), "layout.spacing": ("mm", 100, 400)}, {}),
        ("tunnel", AIR, {"tunnel.max_air_temperature": "40 °C", "operating_current": "2200 A"}),
        ("tunnel", AIR, {"soil.resistivity": "1 ± 0.2 K·m/W"}),
        ("steady-state", {"layout.depth": ("m", 0.01, 3), **SOIL}, {}),
        ("steady-state", SOIL, {"soil.dry_resistivity": "2.5 K·m/W"}),
        ("datasheet", {"cable.outer_diameter": ("mm", 25, 60)}, {}),
        ("cyclic", SOIL, {}),
    ],
)
def test_rows_that_part_ways_or_fail_keep_their_own_outcomes(name, ranges, changes):
    job, variants, rows = job_and_rows(name, ranges, 50, changes)
    rows[3].cells[0], rows[4].cells[0], rows[5].cells[0] = "", "many", "1e300"
    rows[6].cells[0] += " ± 1"
    assert job.work(rows) == alone(job, variants, rows)


def test_a_cohort_is_dropped_if_its_first_row_differs_alone():
    base, path = load(source_of(example("tunnel"))), ("tunnel", "length")
    rows = {n: base.amendment((path,)).read([f"{2000 + n} m"]) for n in range(10)}
    assert (
        len(in_lockstep(base, (path,), rows, lambda n: base.holding((path,), rows[n]).tried()))
        == 10
    )
    assert in_lockstep(base, (path,), rows, lambda _: base.tried()) == []


def test_a_question_keeps_the_rows_that_answer_as_most_do():
    cohort = Cohort([2, 4, 6, 8, 9])
    x = cohort.several([1, -2, 3, 4, 0])
    doubled = 2 * x
    assert x > 0
    assert cohort.rows.tolist() == [2, 6, 8]
    assert (1 - rowwise(math.sqrt)(doubled + x**2 + 1) / 2).numbers().tolist() == [0, -1, -1.5]


@pytest.mark.parametrize(
    "use",
    [float, round, hash, str, math.isfinite, np.asarray, lambda x: f"{x:g}", lambda x: 1 / x,
     lambda x: x * np.ones(2), rowwise(math.log), lambda x: (x - 1) ** 0.5],
)  # fmt: skip
def test_what_cannot_be_done_for_each_row_is_never_done_for_one(use):
    with pytest.raises(OutOfStep):
        use(Cohort([0, 1]).several([0, 2]))
