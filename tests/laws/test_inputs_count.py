"""No input is ignored in silence: a note lists each one that it did not need, and no other.

The expected outcome comes from an experiment. The input is changed, and the case is worked again.
"""

import json
import re
from functools import cache

import pytest
from laws.features import FEATURES
from laws.methods import METHODS
from laws.plan import quick_draw
from support import EXAMPLES, ROOT, changed, example

from calcreport import CalcReportError
from calcreport.case.loading import load
from calcreport.engine.errors import key_text
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.reading.key_names import overlap, parts_of
from calcreport.reading.keys import Keys
from calcreport.reading.text.source import Source
from calcreport.reading.values.fields import OneOf, YesNo

CABLE_EXAMPLES = [name for name in EXAMPLES if not name.startswith(("custom", "project"))]
# These take too long to be worked again for each of their inputs.
COSTLY = ("duct-bank", "trench", "shared-tunnel", "mutual-crossing", "drawn-mutual")
PARALLEL = {
    "calcreport": 1,
    "method": "steady-state",
    "system": {"voltage": "400 V", "frequency": "50 Hz"},
    "cable": {"cores": 1, "conductor": {"material": "Cu", "area": "400 mm²"}},
    "layout": {
        "cables": 6,
        "arrangement": "trefoil",
        "circuit_spacing": "0.3 m",
        "depth": "0.8 m",
        "cables_per_phase": 2,
    },
    "soil": {"resistivity": "1.2 K·m/W", "temperature": "20 °C"},
}

# Inputs that a calculation does take, though a small change of them may move no result.
TAKEN_WITHOUT_EFFECT = {
    # They describe the cable or its laying, which the note measures, draws or names.
    *("cable.conductor.type", "cable.layers.role", "cable.layers.material", "cable.layers.count"),
    *("cable.layers.thickness", "layout.arrangement", "system.voltage", "system.frequency"),
    # They are compared with a threshold, which chooses a formula or gives a warning.
    *("layout.spacing", "layout.duct.material", "sources.outer_diameter"),
    *(f"cable.heat_capacities.{k}" for k in ("sheath", "oversheath", "diameter_under_oversheath")),
}


def loaded(case):
    return load(Source("case.yaml", json.dumps(case).encode(), ROOT / "examples", {}))


def outcome(trace):
    values = [each.known.value for each in trace.results]
    return pytest.approx(values + [each.margin for each in trace.checks], rel=1e-9)


def settings(value, path=()):
    """Each word and flag that the case gives or could give, with all of its other values."""
    if isinstance(value, list):
        for index, item in enumerate(value):
            yield from settings(item, (*path, index))
    elif isinstance(value, Keys):
        for key, field in type(value).model_fields.items():
            parts, own = (*field.metadata, *parts_of(field.annotation)), getattr(value, key)
            reader = next((each for each in parts if isinstance(each, OneOf | YesNo)), None)
            if reader is None:
                yield from settings(own, (*path, key))
                continue
            names = reader.names if isinstance(reader, OneOf) else (True, False)
            yield (*path, key), key in value.model_fields_set, [n for n in names if n != own]


def nearby(given):
    """Other values for a quantity or a count, of which a case may refuse some."""
    if not (found := re.fullmatch(r"([-+]?[\d.]+(?:e[-+]?\d+)?)(.*)", given.typed)):
        return []
    number, unit = float(found[1]), found[2]
    if given.unit is None:
        return [int(number) - 1, int(number) + 1, 2 * int(number)]
    return [f"{each:.6g}{unit}" for each in ((1.03 * number, 0.97 * number) if number else (0.01,))]


def variants(case, path, values):
    """The trace for each of those values that the case accepts."""
    for value in values:
        try:
            yield case.changed([(path, value)]).tried()
        except CalcReportError:
            continue


def wrongly_listed(case):
    """The inputs that are listed as not needed, but move a result. Each setting is tried too."""
    trace = case.tried()
    for path in case.givens.keys() & set(trace.unused):
        others = variants(case, path, [None, *nearby(case.givens[path])])
        if any(outcome(other) != outcome(trace).expected for other in others):
            yield key_text(path)
    case.method.calculate(sheet := Worksheet(recording=False), case.case)
    for path, _, values in settings(case.case):
        if not overlap([path], sheet.trace.unused):  # the keys that the method passes over
            continue
        for other in variants(case, path, values):
            if path in other.unused and outcome(other) != outcome(trace).expected:
                yield key_text(path)


def ignored_in_silence(case):
    """The given inputs that move no result, but are not listed."""
    trace = case.tried()
    tried = {path: nearby(given) for path, given in case.givens.items()}
    tried |= {path: values for path, is_given, values in settings(case.case) if is_given}
    for path, values in tried.items():
        if path in trace.unused or path[0] in ("calcreport", "report", "solve"):
            continue
        moves = (outcome(each) != outcome(trace).expected for each in variants(case, path, values))
        if next(moves, True) is False and not any(moves):
            yield re.sub(r"^circuits\[\d+\]\.|\[\d+\]", "", key_text(path))


@cache
def drawn(method, count=2):
    """The seeded cases of the laws that are quickest to work."""
    trials = {each.seed: each for each in quick_draw(method)}.values()
    quickest = sorted(
        trials, key=lambda each: (sum(FEATURES[n].cost for n in each.features), each.seed)
    )
    return [each.case() for each in quickest[:count]]


EVERY_CASE = [
    *(pytest.param(lambda name=name: [example(name)], id=name) for name in CABLE_EXAMPLES),
    *(pytest.param(lambda name=name: drawn(name), id=f"drawn-{name}") for name in METHODS),
]


def test_cables_in_parallel_are_not_listed_as_unneeded():
    case = changed(PARALLEL, {"layout.phase_order": "RST TSR"})
    assert ("layout", "cables_per_phase") not in loaded(case).tried().unused


@pytest.mark.parametrize(
    ("name", "key", "value", "is_needed"),
    [
        ("steady-state", "options.trefoil_T4", "exact", True),
        ("steady-state", "options.eddy_losses", "always", True),
        ("steady-state", "options.backfill", "mean-loss", False),
        ("steady-state", "system.transposed", True, False),
        ("tunnel", "system.bonding", "both-ends", False),
        ("electrical", "leading", True, True),
        ("electrical", "options.ground", "finite-elements", False),
        ("withstand", "fault.core_screens", "all", False),
        ("withstand", "cable.T1", "0.5 K·m/W", False),
        ("electrical", "cable.sheath_loss_factor", 0.2, False),
        ("electrical", "cable.ac_resistance", "0.04 Ω/km", True),
    ],
)
def test_an_input_is_listed_just_if_it_has_no_effect(name, key, value, is_needed):
    before, after = (loaded(example(name, each)).tried() for each in ({}, {key: value}))
    assert (outcome(after) != outcome(before).expected) == is_needed
    assert (tuple(key.split(".")) not in after.unused) == is_needed


def test_a_layer_without_wires_takes_no_wire_diameter():
    case = loaded(example("steady-state"))
    path = ("cable", "layers", 1, "wire_diameter")
    after = case.changed([(path, "1 mm")]).tried()
    assert path in after.unused
    assert outcome(after) == outcome(case.tried()).expected


@pytest.mark.slow
@pytest.mark.parametrize("cases", EVERY_CASE)
def test_what_is_listed_as_not_needed_moves_no_result(cases):
    for case in cases():
        assert not set(wrongly_listed(loaded(case))), case


@pytest.mark.slow
@pytest.mark.parametrize("cases", [each for each in EVERY_CASE if each.id not in COSTLY])
def test_what_moves_no_result_is_listed(cases):
    for case in cases():
        assert not set(ignored_in_silence(loaded(case))) - TAKEN_WITHOUT_EFFECT, case
