"""IEC 60949. Expected values are derived by hand from its formulas, or found by time stepping."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.special import erfcx
from support import as_json, assert_calculator_rule, changed, example, refusal, result, run, step

import calcreport

CORE = example("withstand")["cable"]["layers"][:3]
SHEATH = {"role": "sheath", "material": "aluminium", "thickness": "0.8 mm"}
JACKET = {"role": "oversheath", "material": "PE", "thickness": "3.5 mm"}
BEDDING = {"role": "bedding", "material": "PE", "thickness": "1.5 mm"}
NON_ADIABATIC = {"options.heating": "non-adiabatic"}
IN_THE_GROUND = {key: example("steady-state")[key] for key in ("system", "layout", "soil")}
METALS = {  # resistivity, heat capacity, K and β
    "copper": (1.7241e-8, 3.45e6, 226e6, 234.5),
    "aluminium": (2.84e-8, 2.5e6, 148e6, 228),
    "lead": (21.4e-8, 1.45e6, 41e6, 230),
}


def wires(count, diameter, lay=650, **keys):
    sizes = {"count": count, "wire_diameter": f"{diameter} mm", "lay_length": f"{lay} mm"}
    return {"role": "screen-wires", "material": "copper"} | sizes | keys


def with_metals(*metals, **changes):
    """The example's core under other metals, in an earth fault of 10 kA for 1 s."""
    keys = {"cable.layers": [*CORE, *metals, JACKET], "fault.earth_duration": None}
    return example("withstand", keys | {"fault.earth_current": "10 kA"} | changes)


def worked(*metals, **changes):
    calc = calcreport.calculate(with_metals(*metals, **changes))
    assert_calculator_rule(calc)
    return calc


def from_a_datasheet(name="datasheet", **changes):
    keys = {key: example(name)[key] for key in ("calcreport", "system", "cable")}
    fault = {"current": "20 kA", "earth_current": "2 kA", "duration": "1 s"}
    return changed(keys | {"method": "withstand", "fault": fault}, changes)


def adiabatic(constant, area, beta, initial, final, duration=1):
    return constant * area * math.sqrt(math.log((final + beta) / (initial + beta)) / duration)


def stepped(layers, current, duration):
    """Final temperatures, with the current shared by resistance at every instant."""
    materials, areas, lays, initial = zip(*layers, strict=True)
    rho, _, constant, beta = np.array([METALS[each] for each in materials]).T

    def slopes(_, theta):
        conductances = np.array(areas) / (rho * lays * (beta + theta) / (beta + 20))
        shares = current * conductances / conductances.sum()
        return (shares / (constant * areas)) ** 2 * (beta + theta)

    return solve_ivp(slopes, (0, duration), initial, rtol=1e-10, atol=1e-10).y[:, -1]


@pytest.mark.parametrize(
    ("metal", "name", "plain", "factor", "raised"),
    [
        (SHEATH, "conductor", 90143, 1.0083, 90891),
        (SHEATH, "screen", 11396, 1.1711, 13346),
        (wires(56, 0.9, max_fault_temperature="250 °C"), "screen", 5293, 1.3061, 6913),
    ],
)
def test_the_reference_values(metal, name, plain, factor, raised):
    found = [result(worked(metal, **k), f"{name}_withstand") for k in ({}, NON_ADIABATIC)]
    assert found == approx([plain, raised], abs=0.5)
    assert found[1] / found[0] == approx(factor, abs=5e-5)


def test_final_temperatures_and_checks():
    calc = worked(SHEATH)
    assert result(calc, "conductor_final_temperature") == approx(
        324.5 * math.exp((40000 / 226 / 630) ** 2) - 234.5
    )
    assert result(calc, "screen_final_temperature") == approx(
        308 * math.exp((10000 / 148 / (math.pi * 67.7 * 0.8)) ** 2) - 228
    )
    checks = as_json(worked(SHEATH, **{"fault.earth_current": "11.4 kA"}))["checks"]
    assert [(each["name"], each["passed"]) for each in checks] == [
        ("conductor", True),
        ("screen", False),
    ]


def test_layers_in_parallel_carry_less_than_the_sum_of_their_ratings():
    lay = math.pi * (66.9 + 1) / math.sqrt(1.05**2 - 1)
    screen = wires(64, 1, lay, area="50 mm²", max_fault_temperature="250 °C")
    foil = {"role": "foil", "material": "aluminium", "area": "45 mm²"}
    system = {"system": {"voltage": "132 kV"}}
    calc = worked(screen, foil, **system)
    assert result(calc, "screen_withstand") == approx(8263, abs=0.5)
    assert result(calc, "layer_4_withstand") + result(calc, "layer_5_withstand") == approx(
        10442, abs=0.5
    )
    at_limit = worked(screen, foil, **system, **{"fault.earth_current": "8263 A"})
    assert result(at_limit, "layer_4_final_temperature") == approx(155.7, abs=0.05)
    assert result(at_limit, "screen_final_temperature") == approx(150, abs=0.05)


@settings(max_examples=20)
@given(
    st.integers(30, 90),
    st.floats(0.8, 2),
    st.floats(400, 900),
    st.lists(
        st.tuples(st.sampled_from(list(METALS)), st.floats(0.15, 2.5)), min_size=1, max_size=2
    ),
    st.floats(0.1, 5),
    st.floats(0.3, 1.2),
)
def test_the_sharing_agrees_with_time_stepping(count, diameter, lay, tubes, duration, share):
    mean, under = 66.9 + diameter, 66.9 + 2 * diameter
    metals = [wires(count, diameter, lay, max_fault_temperature="250 °C")]
    layers = [
        ("copper", count * math.pi / 4 * diameter**2 / 1e6, math.hypot(1, math.pi * mean / lay), 80)
    ]
    for material, thickness in tubes:
        metals.append({"role": "sheath", "material": material, "thickness": f"{thickness} mm"})
        layers.append((material, math.pi * (under + thickness) * thickness / 1e6, 1, 80))
        under += 2 * thickness
    case = with_metals(*metals, **{"fault.duration": f"{duration} s"})
    rating = result(calcreport.calculate(case), "screen_withstand")
    limits = np.array([250] + [150] * len(tubes))
    assert max(stepped(layers, rating, duration) - limits) == approx(0, abs=1e-5)
    calc = calcreport.calculate(changed(case, {"fault.earth_current": f"{share * rating} A"}))
    found = [result(calc, f"layer_{4 + n}_final_temperature") for n in range(len(layers))]
    assert found == approx(stepped(layers, share * rating, duration), abs=1e-5)


@settings(max_examples=15)
@given(st.floats(0.05, 5), st.floats(20, 100), st.sampled_from(["adiabatic", "non-adiabatic"]))
def test_the_permissible_current_takes_a_metal_to_its_limit(duration, initial, heating):
    changes = {"fault.duration": f"{duration} s", "options.heating": heating}
    case = with_metals(SHEATH, **changes, **{"fault.screen_initial_temperature": f"{initial} °C"})
    calc = calcreport.calculate(case)
    currents = {
        "fault.current": f"{result(calc, 'conductor_withstand')} A",
        "fault.earth_current": f"{result(calc, 'screen_withstand')} A",
    }
    calc = calcreport.calculate(changed(case, currents))
    assert result(calc, "conductor_final_temperature") == approx(250)
    assert result(calc, "screen_final_temperature") == approx(150)


@pytest.mark.parametrize("thickness", [0.03, 0.1, 0.3, 2])
def test_a_layer_gains_no_more_than_conduction_allows(thickness):
    """Against the exact rise of a thin plate between two half-spaces, under constant heat."""
    foil = {"role": "foil", "material": "aluminium", "thickness": f"{thickness} mm"}
    calc = worked(foil | {"contact_factor": 1}, **NON_ADIABATIC)
    y = 2 * math.sqrt(2.4e6 / 3.5) / (2.5e6 * thickness / 1e3)
    exact = y / math.sqrt(erfcx(y) - 1 + 2 * y / math.sqrt(math.pi))
    at_the_cap = 1 + 0.61 * 5 - 0.069 * 25 + 0.0043 * 125
    assert min(0.9 * exact, at_the_cap - 1e-9) <= step(calc, "epsilon_4") <= min(exact, 2.863)


def test_loose_wires_and_a_metal_neighbour_gain_less():
    tape = {"role": "tape", "material": "semiconducting tape", "thickness": "0.3 mm"}
    assert step(worked(wires(56, 0.9), tape, **NON_ADIABATIC), "epsilon_4") < 1.2
    armour = wires(60, 3, role="armour-wires", material="aluminium")
    bare, bedded = (
        step(worked(SHEATH, *rest, **NON_ADIABATIC), "x_k_4")
        for rest in ([armour], [BEDDING, armour])
    )
    assert bare == approx(bedded / 2)


def test_layers_in_parallel_stay_adiabatic_and_say_so():
    calc = run("withstand", NON_ADIABATIC)
    assert result(calc, "screen_withstand") == result(run("withstand"), "screen_withstand")
    assert "worked as adiabatic" in calc.warnings[0]


@pytest.mark.parametrize(("material", "constant"), [("steel", 78), ("bronze", 180)])
def test_a_constant_that_is_not_tabulated_is_derived(material, constant):
    armour = wires(60, 3, role="armour-wires", material=material)
    assert step(worked(BEDDING, armour), "K_5") == approx(constant * 1e6, abs=0.5e6)


def test_the_path_of_the_earth_current_is_chosen():
    metals = SHEATH, BEDDING, wires(60, 3, role="armour-wires", material="steel")
    both, screen, armour = (
        worked(*metals, **{"fault.earth_path": path}) for path in ("all", "screen", "armour")
    )
    assert result(screen, "screen_withstand") == result(both, "layer_4_withstand")
    assert result(armour, "screen_withstand") == result(both, "layer_6_withstand")
    assert "The steel shares" in both.warnings[0] and not screen.warnings


def test_a_helical_tape_counts_with_its_width():
    tape = {"role": "screen-tape", "material": "copper", "thickness": "0.1 mm"}
    current = {"fault.earth_current": "100 A"}
    helix = worked(tape | {"width": "40 mm"}, **current)
    assert result(helix, "screen_withstand") == approx(adiabatic(226, 4, 234.5, 80, 150))
    assert not helix.warnings and "whole tube" in worked(tape, **current).warnings[0]
    shared = worked(wires(60, 1), tape | {"width": "40 mm", "lay_length": "200 mm"})
    layers = [
        ("copper", 15e-6 * math.pi, math.hypot(1, math.pi * 67.9 / 650), 80),
        ("copper", 4e-6, math.hypot(1, math.pi * 69 / 200), 80),
    ]
    assert result(shared, "layer_5_final_temperature") == approx(stepped(layers, 1e4, 1)[1])


@pytest.mark.parametrize("spacing", [None, "0.25 m"])
def test_a_screen_starts_from_its_temperature_at_the_rating(spacing):
    keys = IN_THE_GROUND | {"cable": example("steady-state")["cable"]}
    if spacing:
        keys["layout"] = {"cables": 3, "arrangement": "flat", "spacing": spacing, "depth": "1 m"}
    rated = run("steady-state", keys)
    calc = worked(**keys, **{"fault.screen_initial_temperature": None})
    initial = result(rated, "sheath_temperature")
    assert result(calc, "steady_rating") == result(rated)
    assert result(calc, "screen_withstand") == approx(
        adiabatic(148, math.pi * 67.7 * 0.8, 228, initial, 150)
    )


def test_with_no_temperature_and_no_rating_a_screen_starts_at_the_conductors():
    calc = worked(SHEATH, **{"fault.screen_initial_temperature": None})
    assert result(calc, "screen_withstand") == approx(
        adiabatic(148, math.pi * 67.7 * 0.8, 228, 90, 150)
    )


def test_a_datasheets_cable_is_completed_and_its_assumed_values_are_counted():
    calc = calcreport.calculate(from_a_datasheet())
    assert_calculator_rule(calc)
    assert result(calc, "screen_withstand") == approx(adiabatic(226, 35, 234.5, 90, 150))
    data = as_json(calc)
    count = sum(each["origin"].startswith("Assumed") for each in data["inputs"])
    assert count > 2 and f"{count} values of the cable are assumed" in str(data)


@pytest.mark.parametrize(
    ("changes", "whose", "limit"),
    [
        ({"cable.layers[3].material": "PVC"}, "4", 200),
        ({"cable.layers[3].material": "LSZH"}, "4", 150),
        ({"cable.layers[1].material": "PVC", "cable.layers[3].material": "PVC"}, "2", 140),
        ({"cable.layers[1].material": "PVC"}, "c", 140),
    ],
)
def test_a_limit_follows_the_materials(changes, whose, limit):
    calc = calcreport.calculate(from_a_datasheet(**changes))
    assert step(calc, f"theta_lim_{whose}") == limit


def test_the_screens_of_three_cores_share_the_current_only_where_they_touch():
    jacketed = from_a_datasheet("steady-state-three-core", **{"fault.earth_path": "screen"})
    one = adiabatic(41, math.pi * 54.8 * 2.3, 230, 90, 150)
    assert result(calcreport.calculate(jacketed), "screen_withstand") == approx(one)
    asked = calcreport.calculate(changed(jacketed, {"fault.core_screens": "all"}))
    assert result(asked, "screen_withstand") == approx(3 * one)
    cable = {"cores": 3, "conductor": {"material": "Cu", "area": "95 mm²"}}
    cable["screen"] = {"material": "Cu", "area": "18 mm²"}
    bare = calcreport.calculate(from_a_datasheet(cable=cable))
    assert_calculator_rule(bare)
    assert result(bare, "screen_withstand") == approx(adiabatic(226, 18, 234.5, 90, 150))


def test_the_conductor_also_carries_an_earth_fault():
    changes = {
        "fault.current": "20 kA",
        "fault.earth_current": "60 kA",
        "fault.earth_duration": "3 s",
    }
    check = as_json(worked(SHEATH, **changes))["checks"][0]
    assert check["utilisation"] == approx(60000 * math.sqrt(3) / 90143, rel=1e-5)


@pytest.mark.parametrize("metals", [[SHEATH], [wires(60, 1), SHEATH]])
def test_a_metal_that_would_melt_fails_and_is_not_given_an_absurd_temperature(metals):
    calc = worked(*metals, **{"fault.earth_current": "190 kA", "fault.duration": "5 s"})
    name = "layer_5" if len(metals) > 1 else "screen"
    assert result(calc, f"{name}_final_temperature") == approx(660)
    assert not calc.passed and any("would melt" in each for each in calc.warnings)


def test_the_screen_comes_first_where_only_an_earth_fault_is_stated():
    assert next(iter(run("withstand").results)) == "conductor_withstand"
    assert next(iter(run("withstand", {"fault.current": None}).results)) == "screen_withstand"


def test_solve_finds_the_least_screen():
    solve = {"find": "least", "input": "cable.layers[2].area", "among": [16, 25, 35, "50 mm²"]}
    calc = calcreport.calculate(from_a_datasheet(solve=solve, **{"fault.earth_current": "3 kA"}))
    assert 25 < 3000 / adiabatic(226, 1, 234.5, 90, 150) < 35 == approx(result(calc, "solution"))


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (with_metals(SHEATH, **{"fault.duration": "6 s"}), "at most 5 s"),
        (with_metals(), "no metal layer to carry it"),
        (with_metals(SHEATH, **{"fault.earth_path": "armour"}), "has no armour"),
        (with_metals(SHEATH, **{"fault.screen_max_temperature": "80 °C"}), "is not below"),
        (with_metals(SHEATH, **{"fault.screen_max_temperature": "700 °C"}), "would melt"),
        (with_metals(SHEATH | {"material": "stainless steel"}), "rises with temperature"),
        (with_metals(SHEATH | {"width": "30 mm"}), "only a tape or a foil"),
        (with_metals(SHEATH, soil=IN_THE_GROUND["soil"]), "layout: this key is missing"),
        (with_metals(SHEATH, **IN_THE_GROUND, **{"layout.depth": None}), "layout.depth"),
        (with_metals(SHEATH, **{"cable.conductor.area": None}), "conductor.area"),
        (with_metals(SHEATH, cable=example("tunnel")["cable"]), "given only by its parameters"),
        (from_a_datasheet(**{"cable.layers[1].material": "PE"}), "no limit is tabulated for PE"),
    ],
)
def test_what_cannot_be_worked_is_refused(case, cause):
    assert cause in refusal(case)
