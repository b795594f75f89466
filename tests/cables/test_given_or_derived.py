"""Typing in a value that the program derived must give the same result."""

import pytest
from support import ROOT, as_json, assert_calculator_rule, changed, example, result

import calcreport
from calcreport.reading.text.yaml_text import parse_yaml

SHEETS = parse_yaml((ROOT / "tests" / "datasheets.yaml").read_bytes(), "datasheets").data
KEYS = {  # with the symbol and the unit of each
    "ac_resistance": ("R", "Ω/m"),
    "dielectric_loss": ("W_d", "W/m"),
    "sheath_loss_factor": ("lambda_1", ""),
    "armour_loss_factor": ("lambda_2", ""),
    "T1": ("T_1", "K·m/W"),
    "T2": ("T_2", "K·m/W"),
    "T3": ("T_3", "K·m/W"),
    "outer_diameter": ("D_e", "m"),
    "capacitance": ("C", "F/m"),
    "max_temperature": ("theta_max", "°C"),
    "conductor.diameter": ("d_c", "m"),
    "conductor.circumscribed_diameter": ("d_1", "m"),
    "conductor.dc_resistance": ("R_0", "Ω/m"),
}
LAYER_KEYS = {
    "thickness": ("t_layer", "m"),
    "thermal_resistivity": ("rho_layer", "K·m/W"),
    "resistance": ("R_m0", "Ω/m"),
    "wire_diameter": ("d_w", "m"),
    "lay_length": ("l_w", "m"),
}
# One number cannot follow the temperature, as the derived values of these do in a transient.
VARY_WITH_TEMPERATURE = (
    "cable.ac_resistance",
    "cable.sheath_loss_factor",
    "cable.armour_loss_factor",
)
METHODS = {
    "tunnel": {"tunnel": example("tunnel")["tunnel"], "layout.depth": None},
    "crossing": {"sources": [{"heat": "20 W/m", "depth": "0.4 m"}]},
    "cyclic": {"load": example("cyclic")["load"]},
    "emergency": {"emergency": {"duration": "10 min", "preload": "100 A"}},
    "load-history": {"load": {"hourly": [0.3] * 20 + [1] * 4}},
}


def buried(name, changes=None):
    keys = SHEETS[name]
    layout = {"cables": "3", "arrangement": "trefoil"} if keys["cable"]["cores"] == "1" else {}
    layout = keys.get("layout", layout) | {"depth": "0.8 m"}
    soil = {"resistivity": "1.5 K·m/W", "temperature": "20 °C"}
    case = {"calcreport": "1", "method": "steady-state", **keys, "layout": layout, "soil": soil}
    return changed(case, changes)


def values_of(calc):
    data = as_json(calc)
    return {e["symbol"]: e["value"] for e in data["inputs"] + data["stated"] + data["steps"]}


def main_result(case):
    return next(iter(calcreport.calculate(case).results.values())).magnitude


def typed_in(case, keys=KEYS):
    """Each key that the case leaves out, with the main result over that without it."""
    values, base = values_of(calcreport.calculate(case)), main_result(case)
    is_round = case["cable"]["conductor"].get("type") not in ("shaped", "SE", "SM")
    for key, (symbol, unit) in keys.items():
        if symbol in values and not (symbol == "d_1" and is_round):
            typed = f"{values[symbol]!r} {unit}".strip()
            yield f"cable.{key}", main_result(changed(case, {f"cable.{key}": typed})) / base


def test_the_loss_factor_of_three_cores_by_their_size():
    in_air = {"soil": None, "layout": {"cables": 1}, "air": {"temperature": "30 °C"}}
    case = buried("three-cores-by-size", in_air | {"cable.conductor.area": "300 mm²"})
    given = changed(case, {"cable.sheath_loss_factor": 0.0104})
    assert main_result(given) == pytest.approx(main_result(case), rel=1e-4)


@pytest.mark.parametrize(
    "name",
    [
        name if name == "three-core-armoured" else pytest.param(name, marks=pytest.mark.slow)
        for name in SHEETS
    ],
)
def test_a_continuous_rating(name):
    ratios = dict(typed_in(buried(name)))
    assert len(ratios) > 7
    if "outer_diameter" in SHEETS[name]["cable"]:
        # The other assumed sizes are then fitted anew, or the list is complete and gains no layers.
        assert ratios.pop("cable.conductor.diameter") == pytest.approx(1, rel=0.003)
    assert ratios == pytest.approx(dict.fromkeys(ratios, 1), rel=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["foil-laminated", "three-core-armoured", "four-core-swa"])
@pytest.mark.parametrize("method", METHODS)
def test_the_other_methods(name, method):
    for key, ratio in typed_in(buried(name, METHODS[method] | {"method": method})):
        varies = key in VARY_WITH_TEMPERATURE and method in ("emergency", "load-history")
        assert ratio == pytest.approx(1, rel=0.005 if varies else 1e-6), key


def test_a_given_t1_keeps_its_layers_in_a_short_overload():
    case = buried("high-voltage", METHODS["emergency"] | {"method": "emergency"})
    derived = calcreport.calculate(case)
    typed = f"{values_of(derived)['T_1']} K·m/W"
    given = calcreport.calculate(changed(case, {"cable.T1": typed}))
    name = next(iter(derived.results))
    assert result(given, name) == pytest.approx(result(derived, name), rel=1e-6)
    assert_calculator_rule(given)


@pytest.mark.slow
def test_the_values_of_each_layer():
    """The layers are listed in full, so that their numbers in the note are those of the case."""
    roles = ("conductor-screen", "insulation", "insulation-screen", "screen-wires", "laid-up")
    layers = [{"role": role} for role in (*roles, "bedding", "armour-wires", "oversheath")]
    for k, material in {1: "XLPE", 3: "copper", 6: "steel", 7: "PVC"}.items():
        layers[k]["material"] = material
    keys = {
        f"layers[{k}].{key}": (f"{symbol}_{k}", unit)
        for k in range(1, len(layers) + 1)
        for key, (symbol, unit) in LAYER_KEYS.items()
    }
    ratios = dict(typed_in(buried("three-cores-by-size", {"cable.layers": layers}), keys))
    assert len(ratios) > 12
    assert ratios == pytest.approx(dict.fromkeys(ratios, 1), rel=1e-6)
