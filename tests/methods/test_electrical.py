"""Expected values are derived by hand, or come from the second solution in this file."""

import cmath
import itertools
import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx
from support import as_json, assert_calculator_rule, changed, example, refusal, result, step

import calcreport

TREFOIL = {"layout": {"cables": 3, "arrangement": "trefoil"}}
BALANCED = [cmath.exp(-2j * math.pi / 3 * n) for n in range(3)]
R, R_S = 0.0395e-3, 0.2064e-3
EARTH_CONDUCTOR = {"resistance": "0.0754 Ω/km", "geometric_mean_radius": "6.8 mm"}
EARTH_CONDUCTOR |= {"lateral_offset": "175 mm", "vertical_offset": "100 mm"}


def case(bonding, **changes):
    """The example's cable with round resistances, flat at 250 mm, and carrying 1000 A."""
    keys = {
        "system.bonding": bonding,
        "system.minor_sections": None,
        "cable.ac_resistance": f"{R} Ω/m",
        "cable.layers[4].resistance": f"{R_S} Ω/m",
        "sheath_temperature": "20 °C",
        "geometric_mean_radius": "11.8 mm",
        "route_length": "1500 m",
        "operating_current": "1000 A",
        "fault": None,
        "max_fault_sheath_voltage": None,
    }
    return changed(example("electrical", keys), changes)


def worked(bonding, **changes):
    calc = calcreport.calculate(case(bonding, **changes))
    assert_calculator_rule(calc)
    return calc


def sequence(calc, name):
    parts = (result(calc, f"{name}_sequence_{part}") for part in ("resistance", "reactance"))
    return complex(*parts)


def lengths(*metres):
    return {"system.minor_sections": [f"{each} m" for each in metres]}


def by_loops(
    places, sections, currents, *, frequency=50, earth=100, conductor=None, apart=None, turn=1
):
    """Sheath voltages at each joint, and the conductors' drops, with Carson's series cut short.

    A section is its length, and whether the cables and the sheaths have moved on by then. Every
    wire is followed through every section, and no matrix is averaged. An earth conductor lies
    where it is put, or else `apart` from every cable.
    """
    omega = 2 * math.pi * frequency

    def mutual(distance):
        k = distance * math.sqrt(4e-7 * math.pi * omega / earth)
        return 4e-7 * omega * complex(math.pi / 8, -0.0386 + math.log(2 / k) / 2)

    def drops(section, flowing):
        length, conductors_moved, sheaths_moved = section
        wires = [(places[(n + turn * conductors_moved) % 3], 0.0118, R) for n in range(3)]
        wires += [(places[(n + turn * sheaths_moved) % 3], 0.0677 / 2, R_S) for n in range(3)]
        wires += [conductor] if conductor else []
        return length * np.array(
            [
                resistance * flowing[n]
                + sum(
                    mutual(
                        apart
                        if apart and (n == 6) != (m == 6)
                        else abs(at - there) or max(radius, other)
                    )
                    * flowing[m]
                    for m, (there, other, _) in enumerate(wires)
                )
                for n, (at, radius, resistance) in enumerate(wires)
            ]
        )

    def at_joints(returns):
        return np.cumsum([drops(each, [*currents, *returns]) for each in sections], axis=0)

    count = 4 if conductor else 3
    open_circuit = at_joints([0] * count)[-1, 3:]
    responses = np.array([at_joints(each)[-1, 3:] - open_circuit for each in np.eye(count)]).T
    solved = at_joints(np.linalg.solve(responses, -open_circuit))
    return abs(solved[:, 3:6]).max(), solved[-1, :3], abs(open_circuit[:3]).max()


@pytest.mark.parametrize(
    ("layout", "outer", "middle"), [(TREFOIL, 50.40, None), ({}, 152.16, 125.63)]
)
def test_the_voltage_along_an_open_sheath(layout, outer, middle):
    calc = worked("single-point", section_length="1 km", **layout)
    assert result(calc, "sheath_voltage") == approx(outer, abs=0.005)
    assert middle is None or step(calc, "U_sh_mid") == approx(middle, abs=0.005)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (TREFOIL, 25.20),
        (TREFOIL | lengths(400, 500, 600), 27.27),
        ({}, 78.34),
        (lengths(400, 500, 600), 84.78),
    ],
)
def test_the_voltage_of_cross_bonded_sheaths(changes, expected):
    def voltage(crossing):
        return result(
            worked("cross-bonded", sheaths_cross_to=crossing, **changes), "sheath_voltage"
        )

    lagging, leading = voltage("lagging"), voltage("leading")
    assert lagging == approx(expected, abs=0.005)
    assert voltage(None) == approx(max(lagging, leading))


@pytest.mark.parametrize(
    ("bonding", "layout", "name", "expected"),
    [
        ("cross-bonded", TREFOIL, "positive", 0.0395 + 0.1166j),
        ("cross-bonded", {}, "positive", 0.0395 + 0.2062j),
        # OpenDSS gives these four too.
        ("both-ends", TREFOIL, "positive", 0.0511 + 0.1138j),
        ("both-ends", {}, "positive", 0.1041 + 0.1598j),
        ("both-ends", TREFOIL, "zero", 0.2415 + 0.0887j),
        ("both-ends", {}, "zero", 0.2406 + 0.0909j),
    ],
)
def test_the_sequence_impedances(bonding, layout, name, expected):
    found = 1e3 * sequence(worked(bonding, **layout), name)
    assert (found.real, found.imag) == approx((expected.real, expected.imag), abs=5e-5)


def test_unequal_sections_leave_a_share_of_the_loss():
    both, crossed = (
        sequence(worked(bonding, **TREFOIL, **more), "positive").real - R
        for bonding, more in (("both-ends", {}), ("cross-bonded", lengths(400, 400, 480)))
    )
    assert crossed / both == approx(0.0039, abs=5e-5)


def test_the_faults_of_a_single_point_circuit():
    fault = dict.fromkeys(("current", "phase_to_phase_current", "earth_current"), "1 kA")
    calc = worked("single-point", route_length="1 km", fault=fault, earth_conductor=EARTH_CONDUCTOR)
    assert result(calc, "three_phase_sheath_voltage") == approx(152.16, abs=0.005)
    assert result(calc, "phase_to_phase_sheath_voltage") == approx(
        20 * math.pi * math.log(1000 / 67.7)
    )
    assert result(calc, "earth_fault_sheath_voltage") == approx(428.9, abs=0.05)
    bare = worked("single-point", route_length="1 km", fault=fault)
    assert result(bare, "earth_fault_sheath_voltage") == approx(abs(49.35 + 642.3j), rel=1e-4)
    assert "no earth conductor" in bare.warnings[0]


def test_charging_and_the_voltage_drop():
    calc = worked("cross-bonded", route_length="20 km", operating_current="800 A")
    assert result(calc, "charging_current") / 20 == approx(5.054, abs=5e-4)
    assert result(calc, "voltage_drop") == approx(2825, abs=0.5)
    assert result(calc, "voltage_drop_with_charging") == approx(2560, abs=0.5)
    assert result(calc, "relative_voltage_drop") == approx(2825 / 1320, abs=5e-4)
    assert "one major section" in calc.warnings[0] and not calc.passed


@settings(max_examples=15)
@given(st.floats(0.1, 80), st.floats(20, 1200), st.floats(0.7, 1), st.booleans())
def test_the_drop_agrees_with_a_ladder_of_short_sections(km, current, factor, leads):
    changes = {"route_length": f"{km} km", "operating_current": f"{current} A"}
    calc = calcreport.calculate(case("both-ends", power_factor=factor, leading=leads, **changes))
    series = sequence(calc, "positive") * km
    shunt = 100j * math.pi * result(calc, "capacitance") * km
    voltage = 132e3 / math.sqrt(3)
    flowing = cmath.rect(current, math.acos(factor) * (1 if leads else -1))
    for _ in range(1000):
        flowing += voltage * shunt / 2
        voltage += flowing * series
        flowing += voltage * shunt / 2
    expected = math.sqrt(3) * abs(voltage) - 132e3
    assert result(calc, "voltage_drop_with_charging") == approx(expected, abs=1e-2)


@pytest.mark.slow
@settings(max_examples=15)
@given(
    st.sampled_from(["flat", "vertical", "trefoil"]),
    st.floats(0.08, 0.6),
    st.lists(st.integers(200, 900), min_size=3, max_size=3),
    st.sampled_from([50, 60]),
    st.floats(10, 3000),
    st.booleans(),
    st.booleans(),
)
def test_cross_bonding_agrees_with_a_second_solution(
    arrangement, spacing, metres, frequency, earth, transposed, has_conductor
):
    changes = lengths(*metres) | {
        "layout": {"cables": 3, "arrangement": arrangement, "spacing": f"{spacing} m"},
        "system.frequency": f"{frequency} Hz",
        "system.transposed": transposed,
        "earth_resistivity": f"{earth} Ω·m",
        "route_length": "5 km",
        "fault": dict.fromkeys(("phase_to_phase_current", "earth_current"), "1 kA"),
        "earth_conductor": EARTH_CONDUCTOR if has_conductor else None,
    }
    places = [spacing * n * (1j if arrangement == "vertical" else 1) for n in (-1, 0, 1)]
    if arrangement == "trefoil":
        places = [cmath.rect(spacing / math.sqrt(3), math.radians(a)) for a in (150, 270, 30)]
    assume(min(abs(0.175 + 0.1j - each) for each in places) > 0.05)
    calc = worked("cross-bonded", **changes)
    sections = [(each, -n, 0) if transposed else (each, 0, n) for n, each in enumerate(metres)]
    site, one = {"frequency": frequency, "earth": earth}, np.eye(3)
    conductor = (0.175 + 0.1j, 0.0068, 0.0754e-3) if has_conductor else None
    for name, patterns, beside in (
        ("sheath_voltage", [BALANCED], None),
        ("phase_to_phase_sheath_voltage", [a - b for a, b in itertools.combinations(one, 2)], None),
        ("earth_fault_sheath_voltage", one, conductor),
    ):
        highest = max(
            by_loops(places, sections, each, conductor=beside, turn=turn, **site)[0]
            for each, turn in itertools.product(patterns, (1, -1))
        )
        assert result(calc, name) == approx(1000 * highest, rel=1e-4), name
    site["apart"] = math.prod(abs(0.175 + 0.1j - each) for each in places) ** (1 / 3)
    for name, currents in (("positive", BALANCED), ("zero", [1, 1, 1])):
        drops = by_loops(places, sections, currents, conductor=conductor, **site)[1]
        assert sequence(calc, name) == approx(np.vdot(currents, drops) / 3 / sum(metres), rel=1e-4)


@settings(max_examples=10)
@given(st.floats(0.08, 0.6), st.booleans())
def test_the_other_bondings_agree_with_it_too(spacing, transposed):
    changes = {"layout.spacing": f"{spacing} m", "system.transposed": transposed}
    places = [-spacing, 0, spacing]
    sections = [(500, n * transposed, n * transposed) for n in range(3)]
    solid = calcreport.calculate(case("both-ends", **changes))
    for name, currents in (("positive", BALANCED), ("zero", [1, 1, 1])):
        drops = by_loops(places, sections, currents)[1]
        assert sequence(solid, name) == approx(np.vdot(currents, drops) / 4500, rel=1e-4)
    open_ended = calcreport.calculate(case("single-point", **changes))
    expected = 1000 * by_loops(places, [(1500, 0, 0)], BALANCED)[2]
    assert result(open_ended, "sheath_voltage") == approx(expected)


def test_the_zero_sequence_of_open_sheaths_returns_in_the_earth_conductor():
    def z(distance):
        return complex(49.348e-6, 62.832e-6 * math.log(931.83 / distance))

    mean = math.prod(math.hypot(0.175 - x, 0.1) for x in (-0.25, 0, 0.25)) ** (1 / 3)
    alone = R + z(0.0118) + 2 * z(0.25 * 2 ** (1 / 3))
    assert sequence(worked("single-point"), "zero") == approx(alone, rel=1e-4)
    assert sequence(worked("single-point", earth_conductor=EARTH_CONDUCTOR), "zero") == approx(
        alone - 3 * z(mean) ** 2 / (0.0754e-3 + z(0.0068)), rel=1e-4
    )


def of_example(name, **changes):
    keys = {key: example(name)[key] for key in ("calcreport", "system", "cable", "layout")}
    route = {"route_length": "1 km", "operating_current": "400 A", "power_factor": 0.9}
    return changed(keys | route | {"method": "electrical"}, changes)


@pytest.mark.parametrize("name", ["steady-state", "datasheet"])
def test_the_resistance_holds_the_losses_of_the_rating(name):
    rated = calcreport.calculate(example(name))
    sheath = f"{result(rated, 'sheath_temperature')} °C"
    calc = calcreport.calculate(of_example(name, sheath_temperature=sheath))
    assert_calculator_rule(calc)
    expected = step(rated, "R") * (1 + step(rated, "lambda_1"))
    assert sequence(calc, "positive").real == approx(expected, rel=1e-4)


def test_a_cold_cable_has_less_resistance_and_a_power_is_a_current():
    cold = calcreport.calculate(
        of_example("steady-state", conductor_temperature="20 °C", operating_current="100 MW")
    )
    assert_calculator_rule(cold)
    assert 1 < step(cold, "R_theta") / 0.0283e-3 < 1.15  # with the skin and proximity effects
    assert step(cold, "I_op") == approx(100e6 / (math.sqrt(3) * 132e3 * 0.9))


def test_three_cores_are_a_trefoil_and_metal_round_them_has_no_zero_sequence():
    layers = example("steady-state-three-core")["cable"]["layers"]
    bare = calcreport.calculate(
        of_example("steady-state-three-core", **{"cable.layers": [*layers[:-2], layers[-1]]})
    )
    armoured = calcreport.calculate(
        of_example("steady-state-three-core", **{"cable.layers[10].material": "aluminium"})
    )
    assert_calculator_rule(armoured)
    plain = 62.832e-6 * math.log(62.1 / (0.779 * 15))
    assert 0.98 * plain < sequence(bare, "positive").imag < plain
    assert sequence(armoured, "positive") == sequence(bare, "positive")
    assert "zero_sequence_resistance" in bare.results.keys() - armoured.results.keys()
    assert "zero-sequence impedance is left out" in armoured.warnings[0]


def test_with_steel_armour_only_what_is_covered_is_given():
    calc = calcreport.calculate(of_example("steady-state-three-core"))
    assert list(calc.results) == ["charging_current", "charging_power", "capacitance"]
    assert "do not cover a cable with a steel layer" in calc.warnings[0]
    calc = calcreport.calculate(of_example("steady-state-three-core", reactance="0.1 Ω/km"))
    assert_calculator_rule(calc)
    expected = math.sqrt(3) * 400 * (900 * step(calc, "R") + 0.1 * math.sqrt(1 - 0.81))
    assert result(calc, "voltage_drop") == approx(expected)


def test_each_limit_is_checked():
    changes = {"max_charging_current": "30 A", "max_fault_sheath_voltage": "2 kV"}
    checks = as_json(calcreport.calculate(example("electrical", changes)))["checks"]
    assert {each["name"]: each["passed"] for each in checks} == {
        "sheath_voltage": True,
        "three_phase_sheath_voltage": False,
        "earth_fault_sheath_voltage": True,
        "voltage_drop": True,
        "charging_current": False,
    }


STEEL_DUCT = {"material": "steel", "outer_diameter": "140 mm", "inner_diameter": "120 mm"}


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"system.frequency": "DC"}, "does not cover direct current"),
        ({"system.bonding": None}, "system.bonding"),
        ({"layout": None}, "give a layout with cables: 3"),
        ({"layout.cables": 6}, "several like circuits"),
        ({"layout.spacing": "50 mm"}, "overlap"),
        ({"cable.layers[4].material": "steel"}, "not covered for a cable with a steel layer"),
        ({"layout.duct": STEEL_DUCT}, "not covered for cables in a metal duct"),
        ({"section_length": "501 m"}, "longer than the route"),
        (lengths(600, 600, 600), "longer than the route"),
        ({"operating_current": None}, "A limit is to be checked at it"),
        ({"max_fault_sheath_voltage": "5 kV"}, "fault.current"),
        ({"max_voltage_drop": 3}, "has no unit"),
        ({"reactance": "0.1 Ω/km"}, "it is derived"),
        ({"geometric_mean_radius": "20 mm"}, "more than the conductor's radius"),
        ({"earth_conductor": {"area": "95 mm²"}}, "lateral_offset"),
        ({"earth_conductor": {"area": "95 mm²", "lateral_offset": "0.24 m"}}, "inside a cable"),
    ],
)
def test_what_the_formulas_do_not_cover_is_refused(changes, cause):
    assert cause in refusal(case("cross-bonded", **changes))


def test_a_steel_duct_is_not_covered_when_it_holds_water_either():
    calc = calcreport.calculate(
        case(
            "both-ends", **{"layout.duct": STEEL_DUCT | {"fill": "water"}, "max_voltage_drop": None}
        )
    )
    assert any("do not cover cables in a metal duct" in each for each in calc.warnings)
    assert "positive_sequence_reactance" not in calc.results
