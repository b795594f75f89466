"""Cables as their makers describe them. Expected values are worked by hand here, unless a test says."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq
from support import (
    ROOT,
    as_json,
    assert_calculator_rule,
    changed,
    example,
    example_path,
    record_of,
    refusal,
    render,
    result,
    step,
)

import calcreport
from calcreport.reading.text.yaml_text import parse_yaml

SHEETS = parse_yaml((ROOT / "tests" / "datasheets.yaml").read_bytes(), "datasheets").data
SOIL = {"resistivity": "1.5 K·m/W", "temperature": "20 °C"}
METHODS = {
    "tunnel": {"tunnel": example("tunnel")["tunnel"], "layout.depth": None},
    "crossing": {"sources": [{"heat": "20 W/m", "depth": "0.4 m"}], "options.model": "detailed"},
    "cyclic": {"load": example("cyclic")["load"]},
    "emergency": {"emergency": {"duration": "2 h", "preload": "10 A"}},
}
OMEGA = 100 * math.pi


def other_warnings(calc):
    """Besides that which names the assumed values that matter."""
    return [each for each in calc.warnings if "only assumed" not in each]


def sheet(name, changes=None):
    keys = SHEETS[name]
    layout = {"cables": "3", "arrangement": "trefoil"} if keys["cable"]["cores"] == "1" else {}
    layout = keys.get("layout", layout) | {"depth": "0.8 m"}
    case = {"calcreport": "1", "method": "steady-state", **keys, "layout": layout, "soil": SOIL}
    return changed(case, changes)


def sample(name, changes=None):
    path = ROOT / "tests" / "regressions" / "datasheets" / f"{name}.yaml"
    return changed(parse_yaml(path.read_bytes(), name).data, changes)


def rated(case):
    calc = calcreport.calculate(case)
    assert_calculator_rule(calc)
    return calc


def assumed(calc):
    inputs = as_json(calc)["inputs"]
    return {each["symbol"]: each for each in inputs if each["origin"].startswith("Assumed: ")}


def ring(resistivity, under, over):
    return resistivity / (2 * math.pi) * math.log(over / under)


def ac_resistance(dc, ratio, *, kp=1, weight=1, proximity=1, omega=OMEGA):
    """`ratio` is the conductor's diameter over the spacing."""
    skin, near = (1 / (192 * (dc / (4e-7 * omega * k)) ** 2 + 0.8) for k in (1, kp))
    near *= proximity * ratio**2 * (0.312 * ratio**2 + 1.18 / (near + 0.27))
    return dc * (1 + weight * (skin + near))


def trefoil_rating(rise, resistance, dielectric, inner, outer, screen_loss):
    """`screen_loss` is the screen's loss for 1 A, at its temperature below the conductor's."""

    def excess(current):
        drop = (current**2 * resistance + dielectric / 2) * inner
        return drop + (current**2 * (resistance + screen_loss(drop)) + dielectric) * outer - rise

    return brentq(excess, 10, 1500)


def test_a_screen_by_its_area_by_hand():
    calc = rated(sample("screen-by-area"))
    inner = ring(3.5, 27.9, 41.7) + ring(5, 41.7, 43.27)
    outer = 1.6 * ring(3.5, 44, 52) + 1.5 * 0.75 / math.pi * (math.log(4000 / 52) - 0.63)
    dielectric = OMEGA * 2.5e-9 / (18 * math.log(40.3 / 29.3)) * 20e3**2 / 3 * 0.004
    cold = 1.7241e-8 / 50e-6 * math.hypot(1, math.pi * 43.635 / 432.7)
    reactance = 2e-7 * OMEGA * math.log(2 * 52 / 43.635)

    def screen_loss(drop):
        warm = cold * (1 + 0.00393 * (70 - drop))
        return warm / (1 + (warm / reactance) ** 2)

    resistance = ac_resistance(46.9e-6 * (1 + 0.00403 * 70), 27.9 / 52)
    expected = trefoil_rating(75, resistance, dielectric, 1.07 * inner, outer, screen_loss)
    assert result(calc) == pytest.approx(expected, rel=1e-6)


def test_a_dc_pair_by_hand():
    calc = rated(sample("dc-pair"))
    inside = ring(2.5, 54, 57) + ring(3.5, 57, 97) + ring(2.5, 97, 99.6) + ring(3.5, 102.6, 111.6)
    soil = (math.acosh(2400 / 111.6) + math.log(math.hypot(1, 2400 / 400))) / (2 * math.pi)
    current = math.sqrt(55 / (14.9e-6 * (1 + 0.00403 * 50) * (inside + soil)))
    assert result(calc) == pytest.approx(current)
    assert calc.results["power"].to("MW").magnitude == pytest.approx(0.640 * current)
    assert not assumed(calc) and not calc.warnings


def test_a_tape_screen_in_us_units_by_hand():
    calc, omega = rated(sample("us-tape-screen")), 120 * math.pi
    inner = ring(2.5, 0.512, 0.55) + ring(5, 0.55, 0.99) + ring(2.5, 0.99, 1.05)
    outer = 1.6 * ring(5, 1.06, 1.22) + 1.5 * 0.9 / math.pi * (math.log(144 / 1.22) - 0.63)
    dielectric = omega * 3e-9 / (18 * math.log(0.99 / 0.55)) * 15e3**2 / 3 * 0.02
    dc = 0.051 / 304.8 * (1 + 0.00393 * 85)
    resistance = ac_resistance(dc, 0.512 / 1.22, omega=omega)
    without_eddies = trefoil_rating(85, resistance, dielectric, inner, outer, lambda _: 0)
    assert 0.997 < result(calc) / without_eddies < 1
    assert "LSZH is not tabulated, so is taken as PVC" in assumed(calc)["rho_layer_5"]["origin"]


def test_four_armoured_cores_by_hand():
    calc = rated(sample("four-core-armoured"))
    laid_up = 18.55 * math.sqrt(4 / 0.8)
    factor = 3.5 * (1 + 4 * 3.2 / (2 * math.pi * 18.55 - 3.2)) * math.log(46.4 / (laid_up - 3.2))
    inner = 3.5 / (2 * math.pi) * factor - 3 * ring(3.5, laid_up, 46.4)
    bedding = ring(5, laid_up, 46.4)
    outer = ring(5, 51.4, 56.6) + 2.5 / (2 * math.pi) * math.acosh(1400 / 56.6)
    dc = 99.1e-6 * (1 + 0.00393 * 70)
    resistance = ac_resistance(dc, 15.35 / 18.55, weight=1.5, proximity=2 / 3)
    steel = (1.2 + 0.2 / 6) * 13.8e-8 / (58 * math.pi * 1.25e-3**2)
    steel *= math.hypot(1, math.pi * 48.9 / 600) * (1 + 0.0045 * (84 - 20))  # at about 84 °C
    armour = 0.358 * steel * ((laid_up - 3.2) / 48.9) ** 2 / ((2.77e6 * steel / OMEGA) ** 2 + 1)
    per_ampere = resistance * (inner + 3 * bedding) + 3 * (resistance + armour) * outer
    assert result(calc) == pytest.approx(math.sqrt(70 / per_ampere), rel=1e-4)
    assert step(calc, "n") == 3


def test_three_round_cores_in_a_common_screen_by_hand():
    """Another program quotes 90.4 °C at 445 A. Its T1 is not that of a field solution for these layers."""
    calc = rated(sample("three-core-common-screen"))
    inner, covering = step(calc, "T_1"), ring(3.5, 69.1, 76.4)  # see test_laid_up_cores.py
    surface = math.pi * 0.0764 * (0.21 / 0.0764**0.6 + 3.94)

    def excess(theta):
        loss = 445**2 * ac_resistance(125e-6 * (1 + 0.00403 * (theta - 20)), 17.1 / 30.1)
        total = 3 * (1.01 * loss + 0.04)  # about 1 % in the screen, and the dielectric
        return 30 + (total / surface) ** 0.8 + total * covering + loss * inner - theta

    found = result(calc, "operating_conductor_temperature")
    assert found == pytest.approx(brentq(excess, 40, 150), abs=0.5)


@pytest.mark.parametrize(
    ("soil", "current", "quoted"), [(None, 445, 90.4), (0.25, 450, 57.5), (0.75, 450, 91.3)]
)
def test_one_low_t1_explains_the_other_programs_temperatures(soil, current, quoted):
    """Of Vision Cable Analysis, as the tests of alliander-opensource/cable-thermal-model quote them."""
    changes = {"cable.T1": "0.651 K·m/W", "operating_current": f"{current} A"}
    if soil:
        ground = {"resistivity": f"{soil} K·m/W", "temperature": "20 °C"}
        changes |= {"air": None, "soil": ground, "layout.depth": "0.8 m"}
    calc = calcreport.calculate(sample("three-core-common-screen", changes))
    assert result(calc, "operating_conductor_temperature") == pytest.approx(quoted, abs=0.3)


def test_sectors_of_an_assumed_size_are_warned_of_in_air():
    in_air = {"soil": None, "layout.depth": None, "air": {"temperature": "30 °C"}}
    calc = calcreport.calculate(sheet("concentric-conductor", in_air))
    assert "IEC 60364-5-52" in " ".join(calc.warnings)
    sized = {"cable.conductor.circumscribed_diameter": f"{step(calc, 'd_1')} m"}
    for changes in ({}, in_air | sized, in_air | {"cable.conductor.type": "stranded"}):
        warnings = calcreport.calculate(sheet("concentric-conductor", changes)).warnings
        assert "IEC 60364-5-52" not in " ".join(warnings)


def test_us_names_and_units_mean_what_the_metric_ones_do():
    daily = {"layout.arrangement": "trefoil", "load": example("cyclic")["load"]}
    wire = 0.127 * 92 ** (24 / 39)
    metric = {
        "system.bonding": "both-ends",
        "cable.conductor.type": "stranded",
        "cable.conductor.dc_resistance": f"{0.0354 / 304.8} Ω/m",
        "cable.layers[1].role": "conductor-screen",
        "cable.layers[2].material": "XLPE",
        "cable.layers[3].role": "insulation-screen",
        "cable.layers[4].role": "screen-wires",
        "cable.layers[4].wire_diameter": f"{wire} mm",
        "cable.layers[5]": {"role": "oversheath", "material": "PE", "thickness": "2.032 mm"},
        "soil.resistivity": "0.9 K·m/W",
    }
    calc = rated(sample("us-15kv", daily))
    assert result(calc) == pytest.approx(result(rated(sample("us-15kv", daily | metric))), rel=1e-5)
    assert set(assumed(calc)) == {"rho_layer_2", "eps_r_2", "tan_delta_2", "c_layer_2"}
    assert as_json(calc)["conclusions"][0].startswith("4 values of the cable are assumed")


def test_a_cable_by_its_size_alone_against_iec_60502_2():
    """Its Table B.2 gives 469 A."""
    assert result(rated(sheet("size-alone"))) == pytest.approx(469, rel=0.025)


@pytest.mark.parametrize("name", SHEETS)
def test_a_datasheet_is_rated_with_no_warning_and_its_assumed_values_counted(name):
    calc = rated(sheet(name))
    assert not other_warnings(calc) and not record_of(calc).trace.unused
    assert f"{len(assumed(calc))} values of the cable" in as_json(calc)["conclusions"][0]
    layers = next(t for t in as_json(calc)["tables"] if t["caption"].startswith("The layers"))
    assert layers["rows"][-1][1] == pytest.approx(step(calc, "D_e"), rel=1e-9)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "name",
    ["size-alone", "screened-cores-under-lead-and-tape", "four-core-swa", "small-with-an-earth"],
)
def test_every_method_takes_a_datasheet(name, method):
    calc = rated(sheet(name, METHODS[method] | {"method": method}))
    counts = [each for each in as_json(calc)["conclusions"] if "of the cable are assumed" in each]
    assert [each.split()[0] for each in counts] == [str(len(assumed(calc)))]
    if method != "tunnel":
        steady = result(calcreport.calculate(sheet(name)))
        assert (result(calc) < steady) == (method == "crossing")


def test_the_nominal_values_follow_the_area_in_a_batch(tmp_path):
    sizes = {"95": (0.193, 1.1), "240": (0.0754, 1.7), "630": (0.0283, 2.4)}
    base = sheet("size-alone", {"system.voltage": "400 V", **METHODS["cyclic"], "method": "cyclic"})
    (tmp_path / "sizes.csv").write_text("\n".join(["cable.conductor.area [mm2]", *sizes]))
    calcreport.batch(base, tmp_path / "sizes.csv", tmp_path / "out.csv")
    rows = (tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines()[1:]
    for row, (area, (resistance, thickness)) in zip(rows, sizes.items(), strict=True):
        calc = calcreport.calculate(changed(base, {"cable.conductor.area": f"{area} mm²"}))
        assert (step(calc, "R_0"), step(calc, "t_layer_1")) == pytest.approx(
            (resistance / 1e3, thickness / 1e3)
        )
        assert f"{result(calc):.1f}" in [
            f"{float(c):.1f}" for c in row.split(",") if c[:1].isdigit()
        ]
        assert "should change" not in row


def test_a_given_diameter_is_said_not_to_follow_the_area():
    solve = {"find": "least", "input": "cable.conductor.area", "between": ["200 mm²", "400 mm²"]}
    free = {"solve": solve, "design_current": "500 A"}
    assert not other_warnings(calcreport.calculate(sheet("size-alone", free)))
    (warning,) = other_warnings(
        calcreport.calculate(sheet("size-alone", free | {"cable.outer_diameter": "37 mm"}))
    )
    assert "Let cable.outer_diameter be derived" in warning


@pytest.mark.slow
@settings(max_examples=20)
@given(
    st.sampled_from(["size-alone", "three-cores-by-size"]), st.floats(25, 900), st.floats(1.05, 1.7)
)
def test_a_larger_conductor_carries_more(name, area, factor):
    small, large = (
        result(calcreport.calculate(sheet(name, {"cable.conductor.area": f"{each} mm²"})))
        for each in (area, area * factor)
    )
    assert small < large


@pytest.mark.slow
@settings(max_examples=25)
@given(
    st.sampled_from(["size-alone", "three-cores-by-size", "small-with-an-earth"]),
    st.floats(0.9, 1.25),
)
def test_assumed_layers_fit_the_outer_diameter(name, factor):
    diameter = factor * step(calcreport.calculate(sheet(name)), "D_e")
    calc = calcreport.calculate(sheet(name, {"cable.outer_diameter": f"{diameter} m"}))
    layers = next(t for t in as_json(calc)["tables"] if t["caption"].startswith("The layers"))
    assert layers["rows"][-1][1] == pytest.approx(diameter, rel=1e-9)


@pytest.mark.parametrize(
    ("area", "material", "per_km"),
    [
        ("300 mm²", "Al", 0.100),
        ("592.06 kcmil", "Al", 0.100),
        ("500 kcmil", "Al", 1.02 * 28.264 / 253.354),
        ("4/0 AWG", "Cu", 1.02 * 17.241 / 107.219),
        (f"{math.sqrt(240 * 300)} mm²", "Cu", math.sqrt(0.0754 * 0.0601)),
    ],
)
def test_the_nominal_resistance(area, material, per_km):
    calc = rated(sheet("size-alone", {"cable.conductor": {"material": material, "area": area}}))
    assert step(calc, "R_0") == pytest.approx(per_km / 1e3, rel=1e-5)


@pytest.mark.parametrize(
    ("typed", "volts", "insulation"),
    [
        ("12/20 kV", 20e3, 5.5),
        ("12/20 (24) kV", 20e3, 5.5),
        ("12 kV / 20 kV (24 kV)", 20e3, 5.5),
        ("6,35/11 kV", 11e3, 3.4),
        ("8.7/10 kV", 10e3, 4.5),
        ("13.8 kV", 13.8e3, 4.5),
        ("480Y/277 V", 480, 1.7),
        ("0.6/1 kV", 1e3, 1.7),
    ],
)
def test_a_voltage_as_a_pair(typed, volts, insulation):
    calc = rated(sheet("size-alone", {"system.voltage": typed}))
    assert step(calc, "U_line") == volts
    assert step(calc, f"t_layer_{1 + (volts > 1e3)}") == pytest.approx(insulation / 1e3)
    assert ["rated voltage" in each for each in other_warnings(calc)] == [True] * (
        typed == "0.6/1 kV"
    )


def test_a_schedule_gives_such_a_voltage_its_unit(tmp_path):
    (tmp_path / "rows.csv").write_text("system.voltage [kV]\n12/20\n20\n12/20 kV\n")
    calcreport.batch(sheet("size-alone"), tmp_path / "rows.csv", tmp_path / "out.csv")
    rows = (tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines()[1:]
    assert len({row.partition(",")[2] for row in rows}) == 1


def test_a_cable_by_its_size_takes_the_area_of_its_screen():
    screen = {"material": "Cu", "area": "50 mm²"}
    layers = [{"role": "insulation", "material": "XLPE"}, {"role": "screen", **screen}]
    short, listed = (
        rated(sheet("size-alone", each))
        for each in ({"cable.screen": screen}, {"cable.layers": layers})
    )
    assert result(short) == result(listed) < result(rated(sheet("size-alone")))


@pytest.mark.parametrize(("name", "has_one"), [("low-voltage", False), ("datasheet", True)])
def test_only_a_cable_with_a_sheath_or_screen_is_given_its_temperature(name, has_one):
    note = render(record_of(calcreport.calculate(example(name))), ".html").decode()
    assert ("Temperature of the sheath or screen" in note) is has_one
    assert ("Temperature over the insulation" in note) is not has_one


def test_the_starter_in_a_duct_each():
    duct = {"material": "PE", "outer_diameter": "75 mm", "inner_diameter": "66 mm"}
    direct, in_ducts = (rated(example("datasheet", {"layout.duct": each})) for each in (None, duct))
    assert 0.8 < result(in_ducts) / result(direct) < 1
    assert step(in_ducts, "T_3") == pytest.approx(step(direct, "T_3") / 1.6)


def test_the_capacitance_gives_the_dielectric_loss_and_sizes_nothing():
    calc, other = (
        rated(example("datasheet", {"cable.capacitance": c})) for c in ("110 pF/ft", None)
    )
    assert step(calc, "W_d") == pytest.approx(OMEGA * 110e-12 / 0.3048 * 20e3**2 / 3 * 0.004)
    assert step(calc, "T_1") == step(other, "T_1")


def test_a_list_with_every_size_gains_no_layer():
    layers = example("steady-state")["cable"]["layers"]
    left_out = {"cable.conductor.dc_resistance": None, "cable.max_temperature": None}
    calc = rated(example("steady-state", left_out | {"cable.layers": [layers[1], layers[3]]}))
    assert set(assumed(calc)) == {"R_0", "theta_max"}
    assert (step(calc, "T_1"), step(calc, "T_3")) == pytest.approx((ring(3.5, 30.3, 61.3), 0))
    assert "semiconducting screens, but none is listed" in " ".join(calc.warnings)


def test_a_thickness_and_a_diameter_that_agree_change_nothing():
    both = rated(example("steady-state", {"cable.layers[2].outer_diameter": "64.3 mm"}))
    assert result(both) == pytest.approx(821.7763334) and not both.warnings


def test_an_idle_core_of_a_cable_by_parameters_has_no_loss():
    three = example("tunnel", {"cable.cores": "3"})
    four = changed(three, {"cable.cores": "4", "cable.loaded_cores": "3"})
    assert (
        result(rated(four))
        == result(rated(three))
        > result(rated(changed(three, {"cable.cores": "4"})))
    )


def test_two_loaded_cores_are_a_single_phase():
    calc = rated(sheet("small-with-an-earth"))
    assert calc.results["power"].to("VA").magnitude == pytest.approx(230 * result(calc))


def test_one_cable_is_completed_for_each_circuit_that_shares_it():
    case = sheet("size-alone")
    circuits = [
        {
            "layout": case["layout"] | {"lateral_offset": x},
            "system": case["system"] | {"voltage": u},
        }
        for x, u in (("0 m", "10 kV"), ("1 m", "30 kV"))
    ]
    inputs = as_json(rated(changed(case, {"layout": None, "circuits": circuits})))["inputs"]
    assert [each["value"] for each in inputs if "IEC 60502-2" in each["origin"]] == [0.0034, 0.008]


def test_a_project_says_how_many_values_are_assumed():
    part = {key: value for key, value in sheet("size-alone").items() if key != "calcreport"}
    project = {"calcreport": "1", "method": "project", "parts": [part | {"name": "Field"}]}
    count = len(assumed(rated(sheet("size-alone"))))
    conclusions = as_json(calcreport.calculate(project))["conclusions"]
    assert f"Field: {count} values of the cable are assumed." in conclusions


def test_a_study_names_a_layer_as_the_case_lists_it():
    overload = METHODS["emergency"] | {"method": "emergency", "report.sensitivity": "yes"}
    tables = as_json(calcreport.calculate(example("datasheet", overload)))["tables"]
    effects = next(t for t in tables if t["caption"].startswith("Effect of each"))
    assert ["Insulation: Thickness", "5.5 mm"] in [row[:2] for row in effects["rows"]]


def test_a_part_may_describe_its_cable_afresh_by_its_size(tmp_path):
    (tmp_path / "field.yaml").write_bytes(example_path("datasheet").read_bytes())
    (tmp_path / "route.yaml").write_text(
        "calcreport: 1\nmethod: project\nparts:\n"
        "  - {file: field.yaml, cable: {cores: 1, conductor: {material: Cu, area: 240 mm2}}}\n"
    )
    alone = example("datasheet", {"cable": SHEETS["size-alone"]["cable"]})
    assert result(calcreport.calculate(tmp_path / "route.yaml")) == result(rated(alone))


def test_the_note_marks_each_assumed_value_where_it_lists_it():
    calc = calcreport.calculate(example_path("datasheet"))
    page = render(record_of(calc), ".html").decode()
    on_layers = [each for each in assumed(calc).values() if each["scope"]]
    assert page.count("(assumed)") == len(on_layers) > 0
    assert page.count("Assumed: ") == len(assumed(calc))


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"cable.capacitance": "0.18 µF/km"}, "The capacitance is given as"),
        ({"cable.outer_diameter": "54 mm", "cable.capacitance": None}, "far from the usual"),
        (
            {"cable.layers[2].count": "30", "cable.layers[2].wire_diameter": "0.8 mm"},
            "its dimensions give 15.1 mm²",
        ),
        (
            {
                "cable": example("steady-state")["cable"],
                "system.voltage": "132 kV",
                "layout.duct": None,
                "cable.layers[2].outer_diameter": "74.3 mm",
            },
            "makes it 20.5 mm",
        ),
    ],
)
def test_what_disagrees_is_warned_of(changes, warning):
    assert warning in " ".join(calcreport.calculate(example("datasheet", changes)).warnings)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"cable.outer_diameter": "33 mm"}, "cable.outer_diameter: '33 mm' is too small"),
        ({"cable.outer_diameter": "70 mm"}, "cable.outer_diameter: '70 mm' is too large"),
        (
            {"cable.layers[1].outer_diameter": "30 mm"},
            "layers[1].outer_diameter: '30 mm' is too small",
        ),
        (
            {"cable.layers[3].outer_diameter": "36 mm"},
            "layers[3].outer_diameter: '36 mm' is not more",
        ),
        ({"cable.layers[1].material": "PPL"}, "cable.max_temperature: this key is missing"),
        (
            {"cable.layers[1].material": "rubber", "cable.max_temperature": "60 °C"},
            "layers[1].permittivity",
        ),
        ({"cable.layers[2].area": "900 mm²", "cable.outer_diameter": None}, "layers[2].area"),
        (
            {"cable.layers[2]": {"role": "sheath", "material": "Pb"}},
            "layers[2].thickness: this key",
        ),
        ({"cable.layers[2]": {"role": "screen", "material": "Cu", "count": "9"}}, "Or give area"),
        ({"cable.conductor.area": None}, "cable.conductor.diameter: this key is missing"),
        ({"cable.conductor": None}, "cable.conductor.diameter: this key is missing"),
        (
            {"cable.conductor.area": "6 mm²", "cable.outer_diameter": None},
            "dc_resistance: this key",
        ),
        ({"cable.layers": None, "system.voltage": "132 kV"}, "cable.layers: this key is missing"),
        ({"cable.layers": None, "system.frequency": "DC"}, "cable.layers: this key is missing"),
        (
            {"cable.layers": None, "cable.T1": "0.3 K·m/W", "cable.ac_resistance": "0.1 Ω/km"},
            "cable.T3: this key is missing",
        ),
        ({"system.voltage": None}, "system.voltage: this key is missing"),
        ({"system.voltage": "33/11 kV"}, "not one system's voltages"),
        ({"system.voltage": "12/20 (17.5) kV"}, "is below that between phases"),
        ({"system.voltage": "12/20"}, "it has no unit"),
        ({"system.voltage": "±20 kV"}, "give frequency: DC"),
        ({"cable.loaded_cores": "2"}, "is more than cores"),
        ({"cable.cores": "3", "cable.loaded_cores": "1"}, "at least 2 cores"),
        (
            {
                "cable.cores": "3",
                "cable.layers[2]": {"role": "sheath", "material": "Pb", "area": "90 mm²"},
            },
            "on each core or round them all",
        ),
    ],
)
@pytest.mark.parametrize("method", ["steady-state", "emergency"])
def test_refusals(changes, message, method):
    case = example("datasheet", changes | METHODS.get(method, {}) | {"method": method})
    assert message in refusal(case)
