"""Settling a second state of a site leaves the first as it was."""

import pytest
from support import example

from calcreport.api.calculation import open_case
from calcreport.case.loading import load
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.solvers.install import install
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_2_3 as tunnel
from calcreport.standards.iec60287.superposition import A_dry

PIPE = {"temperature": "60 °C", "depth": "1 m", "lateral_offset": "1 m", "outer_diameter": "0.3 m"}
DRIES = {"soil.dry_resistivity": "2.5 K·m/W", "options.ground": "finite-elements"}


@pytest.mark.parametrize(
    ("name", "changes", "found"),
    [
        ("tunnel", {}, lambda state: state.governing.sheet[tunnel.theta_at]),
        ("shared-tunnel", {}, lambda state: state.sheet[tunnel.theta_at]),
        ("steady-state", {"sources": [PIPE]}, lambda state: state.medium.sources.heats[0].value),
        pytest.param(
            "steady-state", DRIES, lambda state: state.sheet[A_dry], marks=pytest.mark.slow
        ),
    ],
    ids=["like cables", "a shared tunnel", "a source at a given temperature", "a dry zone"],
)
def test_each_state_keeps_what_its_medium_found(name, changes, found):
    installation = load(open_case(example(name, changes))).case.installation
    first = install(Worksheet(recording=False), installation).state("rating")
    first.settle()
    before = found(first)
    halves = {c: duty.trial({q.I: duty[q.I] / 2}).ref(q.I) for c, duty in first.duties.items()}
    second = first.another("half load", halves)
    second.settle()
    assert found(first) == before
    assert found(second) != pytest.approx(before, rel=0.01)
