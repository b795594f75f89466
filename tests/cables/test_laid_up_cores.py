"""Cables of several cores, against a field solution, a circuit of filaments, and hand values.

This field solution holds the sheath at one temperature, so it checks only cables with a solid sheath.
The others are in test_cores_against_elements.py.
"""

import math

import cable_field
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import as_json, assert_calculator_rule, changed, refusal, step

import calcreport

CORES = st.sampled_from([(2, 2), (3, 3), (4, 4), (4, 3), (3, 2), (4, 2)])
LEAD = {"role": "sheath", "material": "lead", "thickness": "1.5 mm"}
TAPE = {"role": "screen-tape", "material": "Cu", "thickness": "0.1 mm"}
STEEL = {"role": "armour-wires", "material": "steel", "count": "40", "wire_diameter": "2 mm"}
STEEL |= {"lay_length": "9 m"}
LAID_UP = {"role": "laid-up"}
OMEGA = 100 * math.pi


def plastic(role, thickness, resistivity=3.5):
    sizes = {"thickness": f"{thickness} mm", "thermal_resistivity": f"{resistivity} K·m/W"}
    return {"role": role, "material": "XLPE", **sizes}


def case(cores, layers, changes=None):
    """With conductors of 15 mm."""
    cable = {"cores": cores[0], "loaded_cores": cores[1], "layers": layers}
    cable["conductor"] = {"material": "Cu", "area": "150 mm²", "diameter": "15 mm"}
    keys = {"calcreport": 1, "method": "steady-state", "cable": cable, "layout": {"depth": "1 m"}}
    keys |= {"system": {"voltage": "3 kV", "frequency": "50 Hz"}}
    return changed(keys | {"soil": {"resistivity": "1 K·m/W", "temperature": "20 °C"}}, changes)


def worked(*arguments):
    calc = calcreport.calculate(case(*arguments))
    assert_calculator_rule(calc)
    return calc


def to_surface(calc, loaded, outermost="T_3"):
    """The rise of a conductor for 1 W/m in each."""
    return step(calc, "T_1") + loaded * sum(step(calc, each) for each in {"T_2", outermost})


def test_the_field_solution_gives_a_plain_ring():
    found = cable_field.hottest_rise(
        lambda z: np.where(abs(z) < 1, cable_field.METAL, 3.5), [lambda z: abs(z) < 1], 4
    )
    assert found == pytest.approx(3.5 / (2 * math.pi) * math.log(2), rel=0.005)


@pytest.mark.parametrize(("cores", "factor"), [(3, 1.18095), (2, 1.01638)])
def test_the_geometric_factor_by_hand(cores, factor):
    calc = worked((cores, cores), [plastic("insulation", 3.5), plastic("belt", 1.75), LEAD])
    assert step(calc, "T_1") == pytest.approx(3.5 / (2 * math.pi) * factor, rel=1e-5)


@pytest.mark.slow
@settings(max_examples=15)
@given(CORES, st.floats(1.2, 12), st.floats(0.5, 15))
def test_round_cores_in_one_material_against_the_field(cores, insulation, belt):
    calc = worked(cores, [plastic("insulation", insulation), plastic("belt", belt), LEAD])
    field = cable_field.round_cores(*cores, 15, insulation, 3.5, 3.5, [(belt, 3.5)])
    low, high = (0.975, 1.02) if cores[0] == cores[1] else (0.96, 1.13)
    assert low < step(calc, "T_1") / field < high


@pytest.mark.slow
@settings(max_examples=15)
@given(
    CORES,
    st.floats(1.2, 8),
    st.floats(0.8, 5),
    st.floats(3.5, 6),
)
def test_round_cores_in_a_bedding_against_the_field(cores, insulation, bedding, resistivity):
    layers = [plastic("insulation", insulation), plastic("bedding", bedding, resistivity), LEAD]
    rings = [(bedding, resistivity)]
    field = cable_field.round_cores(*cores, 15, insulation, 3.5, resistivity, rings)
    low, high = (0.93, 1.03) if cores[0] == cores[1] else (0.94, 1.15)
    assert low < to_surface(worked(cores, layers), cores[1]) / field < high


@pytest.mark.slow
@settings(max_examples=10)
@given(CORES, st.floats(1, 4), st.floats(1, 4), st.floats(3.5, 6))
def test_sectors_are_on_the_safe_side_of_the_field(cores, insulation, bedding, resistivity):
    layers = [plastic("insulation", insulation), plastic("bedding", bedding, resistivity), LEAD]
    calc = worked(cores, layers, {"cable.conductor.type": "sector"})
    circle = 1e3 * step(calc, "d_1")
    field = cable_field.sectors(*cores, circle, insulation, 3.5, [(bedding, resistivity)])
    assert 1 < step(calc, "T_1") / field < 1.3


@pytest.mark.parametrize("area", [25, 240])
def test_sectors_in_air_are_on_the_safe_side_of_the_field(area):
    """A thin ring of poor conductor stands for the air, so that the surface is not isothermal."""
    layers = [plastic("insulation", 1.7), plastic("bedding", 1.2, 5), plastic("oversheath", 2.4, 5)]
    conductor = {"material": "Cu", "area": f"{area} mm²", "type": "sector"}
    in_air = {"soil": None, "layout": {"cables": 1}, "air": {"temperature": "30 °C"}}
    calc = calcreport.calculate(case((3, 3), layers, in_air | {"cable.conductor": conductor}))
    air = step(calc, "T_4")
    film = 1.5, 2 * math.pi * air / math.log(1 + 0.003 / step(calc, "D_e"))
    field = cable_field.sectors(3, 3, 1e3 * step(calc, "d_1"), 1.7, 3.5, [(1.2, 5), (2.4, 5), film])
    assert 1 < (to_surface(calc, 3) + 3 * air) / field < 1.05


def test_the_three_core_sample_against_the_field():
    layers = [plastic("insulation", 6.5), plastic("bedding", 1.89, 5), LEAD]
    calc = worked(
        (3, 3),
        layers,
        {"cable.conductor": None, "cable.conductor.diameter": "17.1 mm"}
        | {"cable.conductor.material": "Al", "cable.conductor.area": "240 mm²"},
    )
    field = cable_field.round_cores(3, 3, 17.1, 6.5, 3.5, 5, [(1.89, 5)])
    assert step(calc, "T_1") == pytest.approx(field, rel=0.02)


def filament_loss(conductors, currents, filaments, radius, resistance):
    """In bonded filaments of a radius and a resistance, for the currents of the conductors."""
    count = len(filaments)
    apart = abs(filaments[:, None] - filaments) + radius * np.eye(count)
    own = -2e-7j * OMEGA * np.log(apart) + resistance * np.eye(count)
    driven = (
        2e-7j * OMEGA * np.log(np.maximum(abs(filaments[:, None] - conductors), radius)) @ currents
    )
    system = np.block([[own, np.ones((count, 1))], [np.ones(count), 0]])
    return resistance * np.sum(abs(np.linalg.solve(system, [*driven, 0])[:-1]) ** 2)


def places_and_currents(cores, spacing):
    turns = np.exp(2j * np.pi * np.arange(cores[0]) / cores[0])
    currents = np.exp(2j * np.pi * np.arange(cores[0]) / cores[1]) * (
        np.arange(cores[0]) < cores[1]
    )
    return spacing / 2 / math.sin(math.pi / cores[0]) * turns, currents


@pytest.mark.parametrize(
    ("cores", "most"), [((2, 2), 1.06), ((3, 3), 1.02), ((4, 3), 1.2), ((3, 2), 1.4), ((4, 2), 1.9)]
)
def test_the_loss_in_a_common_sheath_against_filaments(cores, most):
    """A formula that is borrowed for a cable with an idle core errs on the safe side."""
    calc = worked(cores, [plastic("insulation", 3), plastic("bedding", 1.5), LEAD])
    radius = step(calc, "d_m_4") / 2
    tube = radius * np.exp(2j * np.pi * np.arange(90) / 90)
    loss = filament_loss(
        *places_and_currents(cores, 0.021), tube, radius / 90, 90 * step(calc, "R_m")
    )
    assert 1 < cores[1] * step(calc, "lambda_1") * step(calc, "R") / loss < most


@pytest.mark.parametrize(("cores", "most"), [((2, 2), 1.001), ((3, 3), 1.001), ((4, 3), 1.3)])
def test_the_loss_in_the_screens_of_cores_against_filaments(cores, most):
    calc = worked(cores, [plastic("insulation", 3), TAPE, LAID_UP, plastic("oversheath", 2)])
    places, currents = places_and_currents(cores, 0.0212)
    loss = filament_loss(places, currents, places, 0.0211 / 2, step(calc, "R_m"))
    assert 0.97 < cores[1] * step(calc, "lambda_1") * step(calc, "R") / loss < most


def test_a_screen_is_on_each_core_only_if_a_filler_follows_it_at_low_voltage():
    core, outside = [plastic("insulation", 3), TAPE], plastic("oversheath", 2)
    own = worked((3, 3), [*core, plastic("filler", 1), outside])
    common = worked((3, 3), [*core, outside])
    assert step(own, "d_m_2") == pytest.approx(0.0211)
    assert step(common, "d_m_3") == pytest.approx(0.021 * (1 + 2 / math.sqrt(3)) + 0.0001)


def test_a_common_screen_and_armour_round_screened_cores_add_their_losses():
    core = [plastic("insulation", 3), TAPE, LAID_UP, plastic("bedding", 1.5)]
    both = worked((3, 3), [*core, LEAD, plastic("bedding", 1.5), STEEL])
    alone = worked((3, 3), [*core, LEAD])
    assert step(both, "lambda_2") == pytest.approx(
        step(alone, "lambda_2") + step(both, "lambda_steel"), rel=0.02
    )


@pytest.mark.parametrize(
    ("cores", "marks"),
    [
        ((3, 3), {"M_G": "IEC 60287-2-1:2015 5.3", "lambda_2": "clause not confirmed"}),
        ((2, 2), {"M_G": "unconfirmed", "lambda_2": "unconfirmed"}),
        ((4, 4), {"M_G": "Derived here", "lambda_2": "unconfirmed"}),
    ],
)
def test_a_formula_that_the_standard_does_not_vouch_for_is_marked(cores, marks):
    calc = worked(cores, [plastic("insulation", 3), plastic("bedding", 1.5), STEEL])
    references = {each["symbol"]: each["reference"] for each in as_json(calc)["steps"]}
    assert [mark in references[symbol] for symbol, mark in marks.items()] == [True, True]
    assert step(calc, "lambda_1") == 0 < step(calc, "lambda_2")


def test_the_heat_capacities_of_armoured_cores_by_hand():
    layers = [plastic("insulation", 2), plastic("bedding", 1.5), STEEL, plastic("oversheath", 2)]
    overload = {"method": "emergency", "emergency": {"duration": "1 h", "preload": "50 A"}}
    calc, laid_up = worked((4, 3), layers, overload), 19e-3 * (1 + math.sqrt(2))
    inside = 3.45e6 * 450e-6 + 2.4e6 * (math.pi / 4 * laid_up**2 - 450e-6)
    assert step(calc, "Q_c") + step(calc, "Q_i") == pytest.approx(inside)
    assert step(calc, "Q_sheath") == 0
    assert step(calc, "Q_layer_4") == pytest.approx(3.8e6 * 40 * math.pi * 1e-6, rel=1e-3)


@pytest.mark.parametrize(
    ("layers", "changes", "key"),
    [
        ([TAPE, TAPE, LAID_UP], {}, "give cable.sheath_loss_factor and cable.armour_loss_factor"),
        ([LAID_UP, LEAD, STEEL, STEEL], {}, "give cable.armour_loss_factor"),
        ([TAPE, LAID_UP], {"cable.conductor.type": "sector"}, "cable.T2"),
    ],
)
def test_what_is_not_covered_names_its_key(layers, changes, key):
    assert key in refusal(case((3, 3), [plastic("insulation", 3), *layers], changes))
