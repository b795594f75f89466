"""The ground by finite elements. Expected values are exact solutions, or those of a separate program."""

import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.integrate import quad
from support import as_json, assert_calculator_rule, changed, example, record_of, refusal, result

from calcreport import calculate
from calcreport.case.loading import load
from calcreport.reading.python_case import source_of
from calcreport.solvers.elements.conduction import Conduction
from calcreport.solvers.elements.isotherms import isotherms
from calcreport.solvers.elements.section import CrossSection, Material, Rectangle, Round

X = {
    "cores": 1,
    "outer_diameter": "75.5 mm",
    "max_temperature": "90 °C",
    "ac_resistance": "0.0395 Ω/km",
    "dielectric_loss": "0.385 W/m",
    "sheath_loss_factor": 0.08,
    "T1": "0.42 K·m/W",
    "T3": "0.0542 K·m/W",
}
FLAT = {
    "calcreport": 1,
    "method": "steady-state",
    "cable": X,
    "layout": {"cables": 3, "arrangement": "flat", "depth": "1 m"},
    "soil": {"resistivity": "1 K·m/W", "temperature": "20 °C"},
}
BY_ELEMENTS = {"options.ground": "finite-elements"}
TOPSOIL = {"soil.layers": [{"thickness": "0.3 m", "resistivity": "2.5 K·m/W"}]}


def bank(resistivity, width, height, **more):
    return {
        "resistivity": f"{resistivity} K·m/W",
        "width": f"{width} m",
        "height": f"{height} m",
    } | more


LARGE = {"soil.resistivity": "2.5 K·m/W", "layout.backfill": bank(0.7, 1.9, 1.1)}
LARGE |= {"layout.cables": 6, "layout.spacing": "0.25 m", "layout.depth": "0.75 m"}
LOW = {"soil.resistivity": "2.5 K·m/W", "layout.backfill": bank(1, 0.7, 1, depth="0.8 m")}
LOW |= {"layout.spacing": "0.2 m", "layout.depth": "1.2 m"}


def worked(*changes, base=FLAT):
    for each in changes:
        base = changed(base, each)
    return calculate(base)


def matrix(bodies, regions=(), soil=1.0):
    return Conduction(CrossSection(Material(soil), tuple(bodies), tuple(regions))).moist.of_bodies[
        0
    ]


@pytest.mark.parametrize("u", [1.25, 2, 10, 100, 3000])
def test_one_body_gives_acosh(u):
    assert matrix([Round((0, 1), 1 / u)])[0, 0] == pytest.approx(math.acosh(u) / math.tau, rel=1e-3)


@pytest.mark.parametrize(("top", "thickness"), [(2.5, 0.3), (0.4, 0.5), (5, 0.02), (3, 0.8)])
def test_two_layers_give_the_exact_integral(top, thickness):
    """A line source under a layer, by the Fourier transform across the route."""

    def beyond_the_plain_image(k):
        ratio = top * math.tanh(k * thickness)
        reflected = (ratio - 1) / (ratio + 1) * math.exp(-2 * k * (1 - thickness))
        return (reflected + math.exp(-2 * k)) / k

    exact = (math.acosh(1 / 0.02) + quad(beyond_the_plain_image, 0, 200, limit=200)[0]) / math.tau
    found = matrix([Round((0, 1), 0.02)], [(Rectangle(0, thickness), Material(top))])
    assert found[0, 0] == pytest.approx(exact, rel=1e-3)


@settings(max_examples=15)
@given(st.lists(st.tuples(st.floats(-2, 2), st.floats(0.5, 3)), min_size=2, max_size=5))
def test_the_elements_agree_with_images_in_uniform_soil(axes):
    apart = np.array([[math.dist(a, b) for b in axes] for a in axes]) + 9 * np.eye(len(axes))
    assume(apart.min() > 0.4)
    np.fill_diagonal(apart, 0.02)
    images = np.array([[math.dist(a, (x, -y)) for x, y in axes] for a in axes])
    found = matrix(Round(axis, 0.02) for axis in axes)
    assert found == pytest.approx(np.log(images / apart) / math.tau, rel=2e-3, abs=3e-4)
    assert found == pytest.approx(found.T, abs=1e-9)


def test_a_grouted_bore_agrees_with_the_image_in_a_circle():
    radius, fill, soil, places = 0.25, 0.7, 1.5, np.array([-0.1, 0.1 + 0.05j])
    bodies = [Round((z.real, 6 + z.imag), 0.03) for z in places]
    found = matrix(bodies, [(Round((0, 6), radius), Material(fill))], soil)
    apart = np.abs(places[:, None] - places) + 0.03 * np.eye(2)
    images = np.abs(1 - places[:, None] * places.conj() / radius**2)
    inside = np.log(radius / apart) - (soil - fill) / (soil + fill) * np.log(images)
    exact = (fill * inside + soil * math.acosh(6 / radius)) / math.tau
    assert found == pytest.approx(exact, rel=4e-3)


def test_drying_round_a_stable_backfill():
    bodies = tuple(Round((x, 1), 0.03775) for x in (-0.25, 0, 0.25))
    backfill = (Rectangle(0.75, 1.25, -0.4, 0.4), Material(0.8))
    ground, heats = (
        Conduction(CrossSection(Material(1.2, 2.5), bodies, (backfill,), 30)),
        np.full(3, 40),
    )
    dry = ground.dried(heats, ground.moist).rises(heats)
    assert (ground.moist.rises(heats)[1], dry[1]) == pytest.approx((54.1, 66.7), rel=2e-3)
    assert sum(ground.heat_out(dry)) == pytest.approx(120)


def test_drying_in_uniform_soil_is_kirchhoffs_transform_and_isotherms_are_circles():
    ground, heats = (
        Conduction(CrossSection(Material(1, 3), (Round((0, 1), 0.05),), (), 20)),
        np.array([60]),
    )
    moist = ground.moist.rises(heats)
    assert ground.dried(heats, ground.moist).rises(heats)[0] == pytest.approx(3 * moist[0] - 2 * 20)
    (line,) = isotherms(ground.nodes, ground.elements, ground.at_nodes(moist), 15)
    ratios = [math.dist(point, (0, -1)) / math.dist(point, (0, 1)) for point in line]
    assert ratios == pytest.approx([math.exp(math.tau * 15 / 60)] * len(line), rel=0.02)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "formula", "elements"),
    [({}, 905.2, 888.0), (LARGE, 891.9, 810.6), (LOW, 765.0, 738.3)],
)
def test_an_unsafe_formula_keeps_its_result_and_is_checked(changes, formula, elements):
    calc, exact = worked(changes), worked(changes, BY_ELEMENTS)
    assert (result(calc), result(exact)) == pytest.approx((formula, elements), rel=1e-3)
    assert f"Finite elements give {result(exact):.1f} A" in " ".join(calc.warnings)
    assert exact.warnings == []
    for each in (calc, exact):
        assert_calculator_rule(each)
        assert "The mesh, the heat balance" in str(as_json(each)["tables"])
    row = load(source_of(changed(FLAT, changes))).tried()
    assert "lower" in str(list(row.warnings)) or "overrate" in str(list(row.warnings))


def test_a_formula_that_is_borne_out_says_so_without_a_warning():
    calc = worked({"layout.spacing": "0.2 m", "layout.backfill": bank(0.7, 0.8, 0.5)})
    assert calc.warnings == []
    assert "finite elements give" in " ".join(as_json(calc)["conclusions"])


@pytest.mark.parametrize(
    "changes",
    [
        {"layout.backfill": bank(0.7, 0.9, 0.3)},
        {"layout.backfill": bank(0.7, 2.5, 2, depth="1 m")},
        {"layout.arrangement": "vertical"},
        {"layout.depth": "0.15 m"},
        {"layout.spacing": "1 m", "backfill": bank(0.7, 0.5, 0.5)},
        {"layout.bore": {"diameter": "0.3 m", "resistivity": "0.7 K·m/W"}},
        TOPSOIL,
    ],
    ids=["wide", "to the surface", "vertical", "shallow", "outside", "bore", "layers"],
)
def test_elements_are_used_where_no_formula_applies(changes):
    calc = worked(changes)
    assert result(calc) == pytest.approx(result(worked(changes, BY_ELEMENTS)))
    assert "solved by finite elements" in " ".join(record_of(calc).trace.method)
    assert_calculator_rule(calc)


def test_one_cable_under_a_layer():
    """The exact T4 is 0.69528 K·m/W."""
    alone = {"layout": {"depth": "1 m"}}
    exact = worked(alone, {"layout.T4": "0.69528 K·m/W"})
    assert result(worked(alone, TOPSOIL)) == pytest.approx(result(exact), rel=5e-4)


@pytest.mark.slow
def test_a_dry_zone_in_a_rating():
    """At 40 W/m the middle bare cable rises 66.7 K; the current for that is by hand."""
    changes = {"cable.T3": "0 K·m/W", "layout.spacing": "0.25 m", "backfill": bank(0.8, 0.8, 0.5)}
    changes |= {"soil.resistivity": "1.2 K·m/W", "soil.dry_resistivity": "3 K·m/W"}
    changes |= {"operating_current": f"{math.sqrt((40 - 0.385) / 1.08 / 3.95e-5)} A"}
    calc = worked(changes)
    assert result(calc, "operating_surface_temperature") == pytest.approx(86.7, abs=0.15)
    assert result(calc, "conductor_temperature") == pytest.approx(90)
    assert_calculator_rule(calc)
    again = worked(changes, {"operating_current": f"{result(calc)!r} A"})
    assert result(again, "operating_conductor_temperature") == pytest.approx(90, abs=1e-3)


@pytest.mark.slow
def test_a_backfill_like_the_soil_changes_nothing_in_a_trench_of_unlike_things():
    trench = example(
        "trench", BY_ELEMENTS | {"sources[1].heat": None, "sources[1].temperature": "45 °C"}
    )
    like = {"soil.layers": [{"thickness": "1.1 m", "resistivity": "1 K·m/W"}]}
    dry = {"soil.dry_resistivity": "2.5 K·m/W"}
    assert result(worked(like, base=trench)) == pytest.approx(result(calculate(trench)), rel=3e-4)
    found = [result(worked(dry, each, base=trench)) for each in (like, {})]
    assert found[0] == pytest.approx(found[1], rel=3e-3)


@pytest.mark.parametrize("name", ["cyclic", "emergency", "crossing-detailed", "steady-state"])
def test_every_buried_method_takes_elements(name):
    base = example(name, {"layout.T4": None, "isolated_rating": None} if "cross" in name else None)
    if "cross" in name:
        base = changed(base, {"cable.outer_diameter": "100 mm"})
    calc = worked(BY_ELEMENTS, base=base)
    assert result(calc) == pytest.approx(result(calculate(base)), rel=0.01)
    assert_calculator_rule(calc)
    assert_calculator_rule(worked(TOPSOIL, {"soil.dry_resistivity": None}, base=base))


@pytest.mark.parametrize(
    ("case", "message"),
    [
        (example("cyclic", TOPSOIL), "covered by steady-state and withstand"),
        (example("tunnel", TOPSOIL), "soil.layers"),
        (
            changed(FLAT, {"layout.bore": {"diameter": "0.2 m", "resistivity": "1 K·m/W"}}),
            "226.5 mm",
        ),
    ],
)
def test_refusals(case, message):
    assert message in refusal(case)
