"""Each assumed value of a cable that matters is named, in every method that takes one by its size."""

import re

import pytest
from support import ROOT, changed, example, result

from calcreport import calculate
from calcreport.cables.description.completion import completed
from calcreport.cables.description.plausible import RANGES, Design, End
from calcreport.case.loading import load
from calcreport.engine.prose import plain
from calcreport.reading.python_case import dump
from calcreport.reading.text.source import Source
from calcreport.reading.text.yaml_text import parse_yaml
from calcreport.studies.outcome import results_of

SAMPLE = ROOT / "tests" / "regressions" / "ratings" / "assumed-screen.yaml"
BY_SIZE = parse_yaml(SAMPLE.read_bytes(), "case").data
LARGER = {"cable.screen": {"material": "copper", "area": "50 mm²"}}
XLPE = {"role": "insulation", "material": "XLPE"}
TUNNEL = {"diameter": "3 m", "depth": "10 m", "length": "1 km", "air_velocity": "2 m/s"}
CROSSED = {key: BY_SIZE[key] for key in ("system", "cable", "layout")}
METHODS = {
    "steady-state": {},
    "cyclic": {"load": {"load_factor": 0.7}},
    "emergency": {
        "emergency": {"duration": "6 h", "preload": "300 A", "max_temperature": "105 °C"}
    },
    "load-history": {"load": {"hourly": [0.5] * 16 + [1] * 8}},
    "crossing": {"sources": [{"heat": "30 W/m", "depth": "1.6 m"}]},
    "tunnel": {"tunnel": TUNNEL | {"inlet_temperature": "20 °C"}, "layout.depth": None},
    "withstand": {"fault": {"duration": "1 s", "earth_current": "3 kA"}},
    "electrical": {"soil": None, "route_length": "2 km"},
}


def loaded(case):
    return load(Source("case", dump(case), None, {}))


def warned(case):
    """As for a row of a batch, which records no steps."""
    found = map(plain, results_of(loaded(case)).warnings)
    return " ".join(each for each in found if "only assumed" in each)


def test_the_next_size_of_screen_is_named_with_its_rating():
    calc = calculate(BY_SIZE)
    assert result(calc) == pytest.approx(781.9, abs=0.05)
    assert result(calculate(changed(BY_SIZE, LARGER))) == pytest.approx(727.4, abs=0.05)
    assert "the area of the screen (727.4 A with 50 mm²" in warned(BY_SIZE)
    assert warned(BY_SIZE) in calc.warnings


@pytest.mark.parametrize(
    "method",
    [m if m == "withstand" else pytest.param(m, marks=pytest.mark.slow) for m in METHODS],
)
def test_every_method_gives_the_figure_of_the_case_with_that_value_stated(method):
    keys = changed(BY_SIZE, {"method": method} | METHODS[method])
    case = {key: value for key, value in keys.items() if value is not None}
    stated = loaded(changed(case, LARGER)).tried()
    figures = re.findall(r"area of the screen \(([\d.]+) \S+ with 50 mm²", warned(case))
    answers = [e.known.symbol.unit.from_si(e.known.value) for e in stated.answers]
    assert figures
    for figure in map(float, figures):
        assert any(
            figure in (pytest.approx(a / k, rel=1e-3) for k in (1, 1e3, 1e-3)) for a in answers
        )


@pytest.mark.slow
def test_both_circuits_of_a_mutual_crossing_are_varied():
    deeper = changed(CROSSED, {"layout.depth": "1.8 m"})
    circuits = [CROSSED | {"name": "Upper"}, deeper | {"name": "Lower"}]
    case = {"calcreport": 1, "method": "mutual-crossing", "soil": BY_SIZE["soil"]}
    assert warned(case | {"circuits": circuits}).count("the area of the screen") == 2


def test_a_value_that_is_stated_or_that_hardly_matters_is_not_named():
    assert "screen (" not in warned(changed(BY_SIZE, LARGER))
    assert "screen (" not in warned(changed(BY_SIZE, {"system.bonding": "single-point"}))
    assert not warned(example("datasheet"))


def test_pvc_is_plausible_only_at_a_low_voltage():
    low = {"system.voltage": "400 V", "system.bonding": None, "cable.conductor.area": "95 mm²"}
    assert "with PVC" in warned(changed(BY_SIZE, low))
    assert "with PVC" not in warned(BY_SIZE)


def test_a_check_that_passes_only_with_the_assumed_value_is_warned_of():
    text = warned(changed(BY_SIZE, {"design_current": "750 A"}))
    assert "The area of the screen is only assumed. With 50 mm², this check FAILS" in text


def test_listed_circuits_vary_the_cable_that_they_share():
    circuits = [{"layout": BY_SIZE["layout"] | {"phase_order": "RST"}}]
    assert "(727." in warned(changed(BY_SIZE, {"layout": None, "circuits": circuits}))


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"cable.cores": 3, "cable.screen": {"material": "copper", "area": "35 mm²"}},
        {"cable.cores": 4, "cable.loaded_cores": 3, "system.voltage": "400 V"}
        | {"cable.conductor": {"material": "Al", "area": "240 mm²", "type": "sector"}},
        {"cable.cores": 3, "cable.layers": [XLPE, {"role": "SWA", "material": "steel"}]},
    ],
)
def test_a_value_that_is_moved_to_where_it_was_changes_no_dimension(changes):
    layout = {"layout": {"depth": "1 m"}} if "cable.cores" in changes else {}
    case = loaded(changed(BY_SIZE, changes | layout)).case
    design = Design(case.cable, case.system, completed(case.cable, case.system))
    still = End("", lambda value, _: (value, ""))
    found = [moved[0] for each in RANGES if (moved := each.moved(design, still))]
    assert len(found) >= 4
    for cable in found:
        assert sum(cable.structure.diameters, ()) == pytest.approx(
            sum(design.whole.structure.diameters, ()), rel=1e-9
        )
