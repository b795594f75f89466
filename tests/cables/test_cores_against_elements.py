"""Cables of several round cores, against finite elements in which no surface is isothermal."""

import math
import random

import pytest
from support import as_json, assert_calculator_rule, changed, result, step
from whole_cable_field import Ring, Section, rise_over_surface

import calcreport

METALS = {"copper": 0.0026, "lead": 0.0283, "steel": 0.02}  # K·m/W
SOIL = {"soil": {"resistivity": "1.5 K·m/W", "temperature": "20 °C"}, "layout": {"depth": "0.8 m"}}
DUCT = {"material": "PE", "outer_diameter": "250 mm", "inner_diameter": "220 mm"}
SITES = {
    "air": {"air": {"temperature": "30 °C"}, "layout": {"cables": 1}},
    "soil": SOIL,
    "duct": changed(SOIL, {"layout.duct": DUCT}),
}
ARMOURS = (None, "wires", "tape", "lead")


class Drawn:
    """A random cable of realistic proportions, as the keys of a case and as a section to mesh."""

    def __init__(self, seed, screen, armour, cores=3, loaded=3):
        self.random = draw = random.Random(f"{seed} {screen} {armour}")
        self.layers, self.rings = [], []
        self.filler = draw.choice([3.5, 5, 6])
        self.diameter = conductor = draw.uniform(5, 30)
        self._core(screen)
        core, self.rings = self.rings, []
        self.diameter *= 1 + 1 / math.sin(math.pi / cores)
        self.layers.append({"role": "laid-up", "thermal_resistivity": f"{self.filler} K·m/W"})
        self._coverings(armour)
        self.section = Section(cores, loaded, conductor, core, float(self.filler), self.rings)
        self.keys = {
            "calcreport": 1,
            "method": "steady-state",
            "system": {"voltage": "10 kV" if screen else "1 kV", "frequency": "50 Hz"},
            "cable": {
                "cores": cores,
                "loaded_cores": loaded,
                "layers": self.layers,
                "conductor": {
                    "material": "Cu",
                    "area": f"{0.7 * conductor**2} mm²",
                    "diameter": f"{conductor} mm",
                },
            },
        }

    def _core(self, screen):
        draw = self.random
        if screen is None:
            self._plastic("insulation", 0.04 * self.diameter + draw.uniform(0.6, 1.5), 3.5)
            return
        self._plastic("conductor-screen", 0.6, 2.5)
        self._plastic("insulation", draw.choice([2.5, 3.4, 5.5, 8]), draw.choice([3.5, 5]))
        self._plastic("insulation-screen", 0.6, 2.5)
        if screen == "tape":
            self._tube("screen-tape", "copper", draw.uniform(0.07, 0.2))
        elif screen == "wires":
            self._wires("screen-wires", "copper", draw.uniform(0.6, 1.2), draw.uniform(0.15, 0.6))
        else:
            self._tube("sheath", "lead", draw.uniform(1.2, 2.3))
            self._plastic("core-jacket", draw.uniform(1, 2.5), draw.choice([2.5, 3.5]))

    def _coverings(self, armour):
        draw = self.random
        self._plastic("bedding", draw.uniform(0.5, 2.5), draw.choice([self.filler, 5]))
        if armour == "wires":
            self._wires("armour-wires", "steel", draw.choice([1.6, 2, 2.5, 3.15]), 0.9)
        elif armour == "tape":
            self._tube("armour-tape", "steel", draw.uniform(0.4, 1.6))
        elif armour == "lead":
            self._tube("sheath", "lead", draw.uniform(1.5, 2.5))
        self._plastic("oversheath", 0.035 * self.diameter + 1, draw.choice([3.5, 5]))

    def _plastic(self, role, thickness, resistivity):
        keys = {"thickness": f"{thickness} mm", "thermal_resistivity": f"{resistivity} K·m/W"}
        self._add({"role": role, "material": "XLPE", **keys}, Ring(thickness, resistivity))

    def _tube(self, role, metal, thickness):
        keys = {"role": role, "material": metal, "thickness": f"{thickness} mm"}
        self._add(keys, Ring(thickness, METALS[metal]))

    def _wires(self, role, metal, wire, coverage):
        count = int(coverage * math.pi * (self.diameter + wire) / wire)
        keys = {"role": role, "material": metal, "count": count, "wire_diameter": f"{wire} mm"}
        self._add(keys, Ring(wire, METALS[metal], count, self.filler))

    def _add(self, keys, ring):
        self.layers.append(keys)
        self.rings.append(ring)
        self.diameter += 2 * ring.thickness


def excess_over_field(drawn, site):
    """By what share the rating is higher than with the field's resistance inside the cable.

    In air and in a duct, the field has the film that the case's own resistance of the air implies.
    """
    calc, loaded = calcreport.calculate(drawn.keys | SITES[site]), drawn.section.loaded
    inside = step(calc, "T_1") + loaded * (step(calc, "T_2") + step(calc, "T_3"))
    if site == "soil":
        field = rise_over_surface(drawn.section, soil=1.5, points=72)
    else:
        air = step(calc, "T_4" if site == "air" else "T_4_gap")
        film = 1e3 / (math.pi * drawn.diameter * air)
        field = rise_over_surface(drawn.section, film=film, points=72)
    outside = loaded * step(calc, "T_4")
    return math.sqrt((field + outside) / (inside + outside)) - 1


def assert_close_to_field(drawn, site):
    """Wire screens, soil and idle cores are each treated on the safe side."""
    least = -0.025 if drawn.section.loaded == drawn.section.cores else -0.06
    assert least < excess_over_field(drawn, site) < 0.01


def by_size(area, site="air", changes=None):
    keys = {"calcreport": 1, "method": "steady-state", **SITES[site]}
    keys["system"] = {"voltage": "10 kV", "frequency": "50 Hz"}
    keys["cable"] = {"cores": 3, "conductor": {"material": "Cu", "area": f"{area} mm²"}}
    return calcreport.calculate(changed(keys, changes))


@pytest.mark.parametrize("outside", [{"film": 12}, {"soil": 1.5}])
def test_the_elements_give_the_rings_of_a_single_core(outside):
    core = [Ring(5, 3.5), Ring(0.1, 0.0026)]
    found = rise_over_surface(Section(1, 1, 20, core, 5.0, [Ring(3, 5)]), points=72, **outside)
    rings = 3.5 * math.log(30 / 20) + 5 * math.log(36.2 / 30.2)
    assert found == pytest.approx(rings / (2 * math.pi), rel=0.003)


def test_an_unarmoured_cable_by_its_size():
    """A separate finite-element solution gives 607.3 A. Isothermal screens gave 626.3 A."""
    calc = by_size(300)
    assert result(calc) == pytest.approx(607.3, rel=0.01)
    assert_calculator_rule(calc)
    references = {each["symbol"]: each["reference"] for each in as_json(calc)["steps"]}
    assert "Derived here" in references["G_filling"]


@pytest.mark.parametrize(
    ("area", "tabulated"), [(16, (101, 87, 109)), (120, (298, 264, 351)), (240, (434, 390, 531))]
)
def test_cables_by_their_size_are_at_most_2_percent_above_iec_60502_2(area, tabulated):
    """Table B.6 of 2014: buried, in an earthenware duct, and in air."""
    buried = by_size(area, "soil")
    bore = 1.5 * step(buried, "D_e")
    duct = {
        "material": "earthenware",
        "inner_diameter": f"{bore} m",
        "outer_diameter": f"{1.12 * bore} m",
    }
    found = buried, by_size(area, "soil", {"layout.duct": duct}), by_size(area, "air")
    assert list(map(result, found)) == pytest.approx(tabulated, rel=0.02)


@pytest.mark.parametrize(
    ("screen", "armour"), [("tape", None), ("tape", "wires"), ("wires", None), (None, None)]
)
def test_a_few_constructions(screen, armour):
    assert_close_to_field(Drawn(0, screen, armour), "air")


@pytest.mark.slow
@pytest.mark.parametrize("armour", ARMOURS)
@pytest.mark.parametrize("screen", ["tape", "wires", None])
def test_random_constructions_in_air_soil_and_ducts(screen, armour):
    for seed, site in enumerate(2 * list(SITES), start=1):
        assert_close_to_field(Drawn(seed, screen, armour), site)


@pytest.mark.slow
@pytest.mark.parametrize("cores", [(2, 2), (4, 4), (4, 3), (3, 2)])
def test_other_numbers_of_cores(cores):
    for screen, armour in (("tape", None), ("lead", "wires"), (None, None), (None, "wires")):
        assert_close_to_field(Drawn(1, screen, armour, *cores), "air")


@pytest.mark.parametrize("armour", ["wires", "tape"])
def test_the_standards_curve_for_sheathed_cores_stands_but_is_warned_of(armour):
    drawn = Drawn(1, "lead", armour)
    calc = calcreport.calculate(drawn.keys | SITES["air"])
    assert_calculator_rule(calc)
    assert excess_over_field(drawn, "air") > 0.01
    assert "the rating may be too high" in " ".join(calc.warnings)
    drawn.keys["cable"]["T2"] = f"{step(calc, 'T_2_derived')} K·m/W"
    assert_close_to_field(drawn, "air")


def test_a_screen_that_conducts_better_never_raises_the_resistance():
    def resistance(resistivity):
        drawn = Drawn(0, "tape", None)
        drawn.layers[3]["thermal_resistivity"] = f"{resistivity} K·m/W"
        return step(calcreport.calculate(drawn.keys | SITES["air"]), "T_2")

    assert resistance(0.002) < resistance(0.01) < resistance(0.1)


@pytest.mark.parametrize("screen", ["tape", None])
def test_cores_with_nothing_between_them_and_the_armour_are_rated(screen):
    drawn = Drawn(0, screen, "wires")
    bedded = calcreport.calculate(drawn.keys | SITES["soil"])
    drawn.layers[-2] |= {"count": drawn.layers[-2]["count"] * 3 // 4}
    del drawn.layers[-3]
    bare = calcreport.calculate(drawn.keys | SITES["soil"])
    assert_calculator_rule(bare)
    assert 1 < result(bare) / result(bedded) < 1.1
