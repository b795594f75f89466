"""The published values are in tests/audit. Here: the chain between methods, laws, and hand values."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import expm
from scipy.optimize import fsolve
from support import (
    as_json,
    assert_calculator_rule,
    changed,
    example,
    refusal,
    result,
    slow_except,
    step,
)

import calcreport
from calcreport.audit.references import references

TREFOIL = example("steady-state", {"design_current": None})
THREE_CORE = example("steady-state-three-core")
WIRES_AND_FOIL, BELTED = (
    next(r.case for r in references() if word in r.title) for word in ("foil", "belted")
)
FLAT = {"layout.arrangement": "flat", "layout.spacing": "0.25 m"}
DUCT = {"layout.duct": {"material": "PE", "outer_diameter": "140 mm", "inner_diameter": "119.4 mm"}}
AIR = {"soil": None, "layout.depth": None, "air": {"temperature": "25 °C"}}
BANK = {"layout.backfill": {"resistivity": "0.7 K·m/W", "width": "0.9 m", "height": "0.6 m"}}
DRY = {"soil.dry_resistivity": "2.5 K·m/W"}
WIRES = {
    "role": "screen-wires",
    "material": "Cu",
    "count": "56",
    "wire_diameter": "0.9 mm",
    "lay_length": "400 mm",
}
METHODS = {
    "steady-state": {},
    "tunnel": {"tunnel": example("tunnel")["tunnel"], "layout.depth": None},
    "crossing": {"sources": [{"heat": "60 W/m", "depth": "0.5 m"}]},
    "cyclic": {"load": example("cyclic")["load"]},
    "emergency": {
        "emergency": example("emergency")["emergency"]
        | {"preload": "100 A", "max_temperature": None}
    },
}
PARAMETERS = {
    "outer_diameter": ("D_e", "m"),
    "ac_resistance": ("R", "Ω/m"),
    "dielectric_loss": ("W_d", "W/m"),
    "sheath_loss_factor": ("lambda_1", ""),
    "armour_loss_factor": ("lambda_2", ""),
    **{f"T{k}": (f"T_{k}", "K·m/W") for k in (1, 2, 3)},
}


def steady(changes=None, base=TREFOIL):
    return calcreport.calculate(changed(base, changes))


def in_method(method, base):
    return changed(base, METHODS[method] | {"method": method})


def as_parameters(case, calc):
    """The same case, with what the note derived in place of the construction."""
    cable = {key: f"{step(calc, symbol)!r} {unit}" for key, (symbol, unit) in PARAMETERS.items()}
    cable |= {key: case["cable"][key] for key in ("cores", "max_temperature", "conductor")}
    if case["method"] in ("cyclic", "emergency"):
        cable["thermal_network"] = {f"Q{k}": f"{step(calc, f'Q_{k}')!r} J/(K·m)" for k in "AB"}
    changes = {"cable": cable}
    if case["method"] != "tunnel":
        changes["layout.T4"] = f"{step(calc, 'T_4')!r} K·m/W"
    return changed(case, changes)


@pytest.mark.parametrize("method", slow_except(METHODS, "steady-state"))
@pytest.mark.parametrize(
    "base",
    [TREFOIL, changed(TREFOIL, FLAT), WIRES_AND_FOIL, THREE_CORE, BELTED],
    ids=["trefoil", "flat", "foil", "three-core", "belted"],
)
def test_a_construction_and_the_parameters_that_it_derived_agree(method, base):
    case = in_method(method, base)
    if base is BELTED and method == "crossing":
        case = changed(case, {"sources[1].heat": "20 W/m"})
    calc = calcreport.calculate(case)
    assert_calculator_rule(calc)
    if method in ("cyclic", "emergency") and case["layout"].get("arrangement") == "flat":
        return  # its three cables differ, which one set of parameters cannot say
    # Only the layers give the skin effect at the preload's temperature.
    close = 1e-3 if method == "emergency" else 1e-6
    assert result(calcreport.calculate(as_parameters(case, calc))) == pytest.approx(
        result(calc), rel=close
    )


@pytest.mark.slow
def test_two_constructions_at_a_crossing_agree_with_their_parameters():
    def circuit(case, depth):
        return {key: case[key] for key in ("system", "cable")} | {
            "layout": case["layout"] | {"depth": depth}
        }

    case = example(
        "mutual-crossing", {"circuits": [circuit(TREFOIL, "1.0 m"), circuit(THREE_CORE, "1.6 m")]}
    )
    calc = calcreport.calculate(case)
    data = as_json(calc)
    values = {s["symbol"]: s["value"] for s in data["inputs"] + data["stated"] + data["steps"]}
    for n in (0, 1):
        cable = {
            key: case["circuits"][n]["cable"][key]
            for key in ("cores", "max_temperature", "conductor")
        }
        for key, (symbol, unit) in PARAMETERS.items():
            cable[key] = f"{values[f'{symbol}_C{n + 1}']!r} {unit}"
        case = changed(case, {f"circuits[{n + 1}].cable": cable})
    again = calcreport.calculate(case)
    for name in ("rating_1", "rating_2"):
        assert result(again, name) == pytest.approx(result(calc, name), rel=1e-6)


@pytest.mark.parametrize("method", ["steady-state", "tunnel", "crossing", "cyclic"])
def test_the_sheath_loss_settles_at_the_current_of_the_method(method):
    """By hand, from 2.3.1 of IEC 60287-1-1:2014."""
    calc = calcreport.calculate(in_method(method, TREFOIL))
    resistance = step(calc, "R")
    sheath = 90 - (result(calc) ** 2 * resistance + step(calc, "W_d") / 2) * step(calc, "T_1")
    r_s = 1.6691286499e-4 * (1 + 0.00403 * (sheath - 20))
    assert step(calc, "lambda_1") == pytest.approx(
        r_s / resistance / (1 + (r_s / 5.0403313985e-5) ** 2), rel=1e-6
    )


def test_the_trefoil_factors_apply_only_in_the_ground():
    wires = changed(TREFOIL, {"cable.layers[4]": WIRES})
    buried, others = (
        steady(base=wires),
        [steady(AIR, wires), steady(DUCT, wires), calcreport.calculate(in_method("tunnel", wires))],
    )
    for calc in others:
        assert step(buried, "T_1") == pytest.approx(1.16 * step(calc, "T_1"))
        assert step(buried, "T_3") == pytest.approx(1.6 * step(calc, "T_3"))


VARIANTS = {
    "flat": FLAT,
    "flat, touching": {"layout.arrangement": "flat"},
    "flat, transposed": FLAT | {"system.transposed": "yes", "options.eddy_losses": "always"},
    "flat, single point": FLAT | {"system.bonding": "single-point"},
    "flat ducts in a bank, drying": FLAT | DUCT | BANK | DRY,
    "vertical": FLAT | {"layout.arrangement": "vertical"},
    "two cables": FLAT | {"layout.cables": "2"},
    "alone": {"layout": {"depth": "1 m"}, "system.bonding": "single-point"},
    "two trefoils": {"layout.cables": "6", "layout.circuit_spacing": "0.5 m"},
    "three flat circuits": FLAT | {"layout.cables": "9", "layout.circuit_spacing": "1.2 m"},
    "cross-bonded wires": {"cable.layers[4]": WIRES, "system.bonding": "cross-bonded"},
    "drying": DRY,
    "air": AIR,
    "sun on a wall": AIR | {"air.solar_intensity": "800 W/m²", "air.clipped_to_wall": "yes"},
    "trough": AIR | {"air.trough_perimeter": "0.4 m"},
    "direct current": {"system.frequency": "DC", "layout.cables": "2"} | FLAT,
    "hollow": {"cable.conductor.type": "hollow", "cable.conductor.duct_diameter": "10 mm"},
    "no metal": {
        "cable.layers": [each for each in TREFOIL["cable"]["layers"] if each["role"] != "sheath"]
    },
    "mixed": {"cable.T1": "0.5 K·m/W", "cable.ac_resistance": "0.04 Ω/km"},
}


@pytest.mark.parametrize("changes", VARIANTS.values(), ids=VARIANTS)
def test_operating_at_the_rating_reaches_the_limit(changes):
    """The temperatures come from the forward heat balance, and the rating from its inverse."""
    calc = steady(changes | {"operating_current": f"{result(steady(changes))} A"})
    assert result(calc, "operating_conductor_temperature") == pytest.approx(90, abs=1e-4)
    assert result(calc, "operating_surface_temperature") == pytest.approx(
        result(calc, "surface_temperature"), abs=1e-4
    )
    assert_calculator_rule(calc)


def test_a_trough_without_the_shortcuts_behind_case_0_5():
    """Against the heat balances of the three cables, retyped here and solved all at once."""
    omega, x = 100 * math.pi, 5.0403313985e-5
    x_m = 2e-7 * omega * math.log(2)
    p, q = x + x_m, x - x_m / 3

    def imbalance(unknowns):
        current, (core, sheath, surface) = unknowns[0], unknowns[1:].reshape(3, 3)
        dc = 28.3e-6 * (1 + 0.00393 * (core - 20))
        skin, near = 1 / (192 * (dc / 4e-7 / omega) ** 2 + 0.8), (30.3 / 75.5) ** 2
        in_core = current**2 * dc * (1 + skin + skin * near * (0.312 * near + 1.18 / (skin + 0.27)))
        r = 1.6691286499e-4 * (1 + 0.00403 * (sheath - 20))
        a = 0.75 * p**2 / (r**2 + p**2) + 0.25 * q**2 / (r**2 + q**2)
        b = 2 * r * p * q * x_m / (math.sqrt(3) * (r**2 + p**2) * (r**2 + q**2))
        shares = np.array([a[0] + b[0], q**2 / (r[1] ** 2 + q**2), a[2] - b[2]])
        total = in_core + current**2 * r * shares + 0.3851382172
        air = 25 + total.sum() / (3 * 1.27)
        return [
            core[0] - 90,
            *(core - sheath - (in_core + 0.3851382172 / 2) * 0.419871489),
            *(sheath - surface - total * 0.05419960924),
            *(math.pi * 0.0755 * 3.1327826671 * (surface - air) ** 1.25 - total),
        ]

    expected = fsolve(imbalance, [760, 90, 85, 85, 80, 75, 75, 78, 73, 73])[0]
    changes = AIR | {"air.trough_perimeter": "1.27 m", "layout.arrangement": "flat"}
    assert result(steady(changes)) == pytest.approx(expected, abs=1e-3)


def test_direct_current_by_hand():
    calc = steady({"system.frequency": "0", "layout": {"depth": "1 m"}})
    thermal = 0.4198714890 + 0.05419960924 + math.acosh(2 / 0.0755) / (2 * math.pi)
    assert result(calc) == pytest.approx(math.sqrt(70 / (28.3e-6 * (1 + 0.00393 * 70) * thermal)))


def test_three_spaced_cables_and_their_backfill_by_hand():
    calc = steady(FLAT | BANK | {"cable.sheath_loss_factor": "0.1"})
    inside = 0.7 / (2 * math.pi) * (math.acosh(2 / 0.0755) + math.log(1 + (2 / 0.25) ** 2))
    radius = math.exp(0.5 * (2 / 3) * (4 / math.pi - 2 / 3) * math.log(1 + 1.5**2) + math.log(0.3))
    assert step(calc, "T_4") == pytest.approx(
        inside + 3 / (2 * math.pi) * 0.3 * math.acosh(1 / radius)
    )


@pytest.mark.parametrize("changes", [{}, FLAT, {"layout.arrangement": "flat"}])
def test_a_backfill_like_the_soil_changes_nothing(changes):
    same = BANK | {"layout.backfill.resistivity": "1.0 K·m/W"}
    assert result(steady(changes | same)) == pytest.approx(result(steady(changes)))


@settings(max_examples=15)
@given(st.floats(0.5, 3), st.floats(0.5, 2.5), st.floats(1.05, 2))
def test_the_rating_falls_with_depth_and_with_resistivity(depth, resistivity, factor):
    def rating(d, rho):
        return result(steady({"layout.depth": f"{d} m", "soil.resistivity": f"{rho} K·m/W"}))

    assert rating(depth, resistivity) > max(
        rating(depth * factor, resistivity), rating(depth, resistivity * factor)
    )


@pytest.mark.parametrize("limit", [2.8, 3.8])
def test_the_skin_effect_is_continuous_between_its_ranges(limit):
    def skin(x):
        warm = 8 * math.pi * 50e-7 / x**2
        return step(
            steady({"cable.conductor.dc_resistance": f"{warm / (1 + 0.00393 * 70)} Ω/m"}), "y_s"
        )

    assert skin(limit - 1e-6) == pytest.approx(skin(limit + 1e-6), rel=0.01)


def test_layer_temperatures_fall_outwards_and_a_given_value_overrides_the_table():
    calc = steady({"cable.layers[2].thermal_resistivity": "7 K·m/W"})
    temperatures = [row[1] for row in as_json(calc)["tables"][-1]["rows"]]
    assert temperatures == pytest.approx(sorted(temperatures, reverse=True), abs=1e-9)
    assert temperatures[-1] == pytest.approx(result(calc, "surface_temperature"))
    assert step(calc, "T_layer_2") == pytest.approx(7 / (2 * math.pi) * math.log(64.3 / 33.3))


def test_the_network_from_layers_by_hand_and_its_response_by_matrix_exponential():
    calc = calcreport.calculate(in_method("cyclic", TREFOIL))
    insulation = 2.4e6 * math.pi / 4 * (0.0669**2 - 0.0303**2)
    p = 1 / (2 * math.log(66.9 / 30.3)) - 1 / ((66.9 / 30.3) ** 2 - 1)
    assert step(calc, "Q_A") == pytest.approx(3.45e6 * 630e-6 + p * insulation)
    t_a, t_b, q_a, q_b = (step(calc, name) for name in ("T_A", "T_B", "Q_A", "Q_B"))
    rates = np.array([[-1 / t_a / q_a, 1 / t_a / q_a], [1 / t_a / q_b, -(1 / t_a + 1 / t_b) / q_b]])
    final = np.array([t_a + t_b, t_b])
    assert step(calc, "alpha_1") == pytest.approx(
        (final - expm(rates * 3600) @ final)[0] / final[0]
    )


def test_an_unconfirmed_formula_is_flagged():
    calc = calcreport.calculate(in_method("cyclic", changed(TREFOIL, DUCT)))
    assert "unconfirmed" in next(
        s["reference"] for s in as_json(calc)["steps"] if s["symbol"] == "Q_B"
    )


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"cable.T3": "0.0542 K·m/W"}, "must include that factor"),
        ({"cable.T1": "0.42 K·m/W", "cable.layers[4]": WIRES}, "must include that factor"),
        (BANK | {"layout.T4": "1.6 K·m/W"}, "allow for the backfill"),
        (VARIANTS["alone"], "rated alone"),
    ],
)
def test_warnings(changes, warning):
    assert warning in " ".join(steady(changes).warnings)


def test_spaced_wires_in_a_touching_row_count_as_no_sheath():
    calc = steady(VARIANTS["cross-bonded wires"] | {"layout.arrangement": "flat"})
    assert step(calc, "T_4") == pytest.approx(0.475 * math.log(4 / step(calc, "D_e")) - 0.142)


def test_the_bedding_under_armour_with_no_sheath_is_t2():
    layers = [*THREE_CORE["cable"]["layers"][1:4], *THREE_CORE["cable"]["layers"][7:]]
    given = {
        "cable.T1": "0.3 K·m/W",
        "cable.sheath_loss_factor": "0",
        "cable.armour_loss_factor": "0.1",
    }
    calc = steady(given | {"cable.layers": layers}, THREE_CORE)
    assert step(calc, "T_2") == pytest.approx(6 / (2 * math.pi) * math.log(137.3 / 134.9))


def test_a_parallel_source_is_measured_from_the_nearest_cable():
    def beside(changes, offset):
        pipe = {"heat": "80 W/m", "depth": "1 m", "angle": "0°", "lateral_offset": offset}
        return changed(TREFOIL, changes | {"method": "crossing", "sources": [pipe]})

    calc = calcreport.calculate(beside(FLAT, "-0.65 m"))
    assert result(calc, "temperature_rise") == pytest.approx(
        80 / (4 * math.pi) * math.log(4.16 / 0.16)
    )
    assert "collides" in refusal(beside(FLAT, "0.25 m"))


LAYERS = TREFOIL["cable"]["layers"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"cable.layers": [LAYERS[k] for k in (0, 3, 1, 2, 4)]},
            "insulation cannot lie outside sheath",
        ),
        (
            {
                "cable.layers[2]": {
                    "role": "insulation",
                    "material": "XLPE",
                    "outer_diameter": "30 mm",
                }
            },
            "diameter beneath it, 33.3 mm",
        ),
        ({"layout.spacing": "70 mm"}, "the cables overlap"),
        ({"layout.cables": "6", "layout.circuit_spacing": "0.1 m"}, "the circuits overlap"),
        ({"layout.depth": "0.05 m"}, "break the surface"),
        (DUCT | {"layout.duct.inner_diameter": "70 mm"}, "cannot hold a cable"),
        ({"cable.layers[4].material": "steel"}, "give cable.sheath_loss_factor directly"),
        ({"cable.layers[2].material": "PPL"}, "cable.layers[2].permittivity"),
        ({"system": None}, "system.bonding"),
        ({"cable.conductor.material": None}, "Or give cable.ac_resistance"),
        ({"layout": {"depth": "1 m", "spacing": "0.2 m"}}, "there is only one cable"),
        ({"layout.circuit_spacing": "0.4 m"}, "there is only one circuit"),
        (
            {"cable.layers[4]": WIRES | {"role": "armour-wires"}, "cable.sheath_loss_factor": "0"},
            "cable.armour_loss_factor",
        ),
        ({"air": {"temperature": "25 °C"}}, "soil and air exclude each other"),
        ({"operating_current": "4 kA"}, "no steady temperature"),
        (AIR | {"layout.cables": "6"}, "circuit_spacing: this key is missing"),
    ],
)
def test_refusals(changes, message):
    assert message in refusal(changed(TREFOIL, changes))
