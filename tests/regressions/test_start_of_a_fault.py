"""The metal layers start a fault at the temperatures that go with the conductor's."""

from pathlib import Path

import pytest
from support import as_json, assert_calculator_rule, changed, refusal, result

import calcreport
from calcreport.reading.text.yaml_text import parse_yaml

SAMPLE = Path(__file__).parent / "ratings" / "withstand-hot-conductor.yaml"
START = "fault.conductor_initial_temperature"
LAYERS = [
    {"role": "insulation", "material": "XLPE", "thickness": "8 mm"},
    {"role": "screen-wires", "material": "copper", "count": 40, "wire_diameter": "1 mm"},
    {"role": "foil", "material": "aluminium", "thickness": "0.2 mm"},
    {"role": "oversheath", "material": "PE", "thickness": "2.5 mm"},
]
BEDDING = {"role": "bedding", "material": "PVC", "thickness": "2 mm"}
ARMOUR = {"role": "armour-wires", "material": "aluminium", "count": 50, "wire_diameter": "2 mm"}
INSTALLATIONS = {
    "buried": {},
    "in air": {"soil": None, "air": {"temperature": "30 °C"}, "layout.depth": None},
    "flat and bonded": {"layout.arrangement": "flat", "system.bonding": "both-ends"},
    "beside a pipe": {"sources": [{"heat": "60 W/m", "depth": "1 m", "lateral_offset": "0.5 m"}]},
    "layers in parallel": {"cable.layers": LAYERS, "cable.conductor.diameter": "18.4 mm"},
    "armoured": {
        "cable.layers": [*LAYERS[:2], BEDDING, ARMOUR, LAYERS[-1]],
        "cable.conductor.diameter": "18.4 mm",
        "fault.earth_path": "armour",
    },
}


def sample(changes=None):
    return changed(parse_yaml(SAMPLE.read_bytes(), SAMPLE.name).data, changes)


def worked(changes=None):
    return calcreport.calculate(sample(changes))


def screen_withstand(changes):
    return result(worked(changes), "screen_withstand")


def test_the_screen_follows_a_hot_conductor():
    """The 25 mm² screen starts at 94 °C and ends at 150 °C: 226 × 25 × √ln(384.5/328.5) A."""
    calc = worked()
    assert as_json(calc)["results"]["screen_withstand"]["value"] == pytest.approx(2241, rel=1e-3)
    assert result(calc, "steady_rating") == result(worked({START: None}), "steady_rating")
    assert_calculator_rule(calc)


@pytest.mark.parametrize("name", INSTALLATIONS)
@pytest.mark.parametrize("start", ["60 °C", "130 °C"])
def test_it_is_the_same_as_a_cable_that_is_rated_to_that_temperature(name, start):
    """The second way puts the temperature into the standard's rating equation."""
    installation = INSTALLATIONS[name]
    stated = screen_withstand({**installation, START: start})
    rated = screen_withstand({**installation, START: None, "cable.max_temperature": start})
    assert stated == pytest.approx(rated, rel=1e-4)


def test_with_no_load_the_screen_starts_at_the_temperature_of_the_conductor():
    both = {START: "20 °C", "fault.screen_initial_temperature": "20 °C"}
    assert screen_withstand({START: "20 °C"}) == pytest.approx(screen_withstand(both))


def test_a_start_above_the_limit_is_still_refused_by_name():
    assert "is not below the highest in a fault" in refusal(sample({START: "260 °C"}))
