"""Unlike circuits in a tunnel. The table is from a separate solution of the same heat balance."""

from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import as_json, assert_calculator_rule, changed, example, refusal, result

from calcreport import calculate

CASE = example(
    "shared-tunnel", {"circuits[1].design_current": None, "circuits[2].operating_current": None}
)
A, B = CASE["circuits"]


def tunnel(*circuits, changes=None):
    named = [each | {"name": None} for each in circuits]
    return calculate(changed(CASE | {"circuits": named}, changes))


def at(circuit, amperes):
    return circuit | {"operating_current": f"{amperes} A"}


def split(count):
    row = {"layout.cables": count, "layout.convection_factor": 0.115}
    return changed(
        A, row | ({"layout.arrangement": None, "layout.spacing": None} if count == 1 else {})
    )


@pytest.mark.parametrize(
    ("circuits", "length", "ratings", "air"),
    [
        ([A], 1, [2755.3], 37.33),
        ([split(1), split(2)], 1, [2755.3, 2755.3], 37.33),
        ([A, A], 1, [2442.2, 2442.2], 48.39),
        ([B], 1, [1265.8], 33.34),
        ([A, B], 1, [2519.1, 1120.2], 45.79),
        ([A, B], 10, [1643.4, 746.2], 71.61),
        ([A, at(B, 700)], 1, [2665.9], 40.65),
        ([A, at(B, 1200)], 1, [1691.2], None),
    ],
)
def test_the_ratings(circuits, length, ratings, air):
    calc = tunnel(*circuits, changes={"tunnel.length": f"{length} km"})
    assert [result(calc, f"rating_{n + 1}") for n in range(len(ratings))] == pytest.approx(
        ratings, abs=0.5
    )
    assert air is None or result(calc, "air_temperature") == pytest.approx(air, abs=0.05)
    assert "an extension of IEC 60287-2-3" in " ".join(as_json(calc)["conclusions"])
    assert_calculator_rule(calc)


def test_the_temperatures_and_the_scale():
    calc = tunnel(at(A, 2000), at(B, 800))
    found = [
        result(calc, name)
        for name in ("conductor_temperature_1", "conductor_temperature_2", "air_temperature")
    ]
    assert found == pytest.approx([63.35, 57.82, 34.78], abs=0.05)
    scale = result(calc, "scale_factor")
    assert result(tunnel(A, at(B, 800 * scale))) == pytest.approx(2000 * scale)


@pytest.mark.slow
@given(
    st.sampled_from([0, 0.005, 0.1, 0.6, 4]),
    st.floats(100, 8000),
    st.floats(0, 75),
    st.sampled_from(
        [{}, {"tunnel.max_air_temperature": "76 °C"}, {"options.convection": "higher-resistance"}]
    ),
    st.sampled_from([A, B]),
    st.integers(1, 3),
)
def test_like_circuits_give_the_standards_star_circuit(speed, length, inlet, more, circuit, count):
    changes = more | {
        "tunnel.air_velocity": f"{speed} m/s",
        "tunnel.length": f"{length} m",
        "tunnel.inlet_temperature": f"{inlet} °C",
    }
    alike = {
        "circuits": None,
        "cable": circuit["cable"],
        "layout": circuit["layout"] | {"cables": 3 * count},
    }
    standard = calculate(changed(CASE, changes | alike))
    assert result(tunnel(*[circuit] * count, changes=changes)) == pytest.approx(
        result(standard), rel=1e-5
    )


def test_layers_are_settled_as_for_one_circuit():
    case = example("tunnel-from-datasheet", {"design_current": None})
    one = case["layout"] | {"cables": 3}
    calc = calculate(changed(case, {"layout": None, "circuits": [{"layout": one}] * 2}))
    assert result(calc) == pytest.approx(result(calculate(case)), rel=1e-5)
    assert "The limit of the tunnel's air governs." in as_json(calc)["conclusions"]


@pytest.mark.parametrize("interval", [14, pytest.param(2, marks=pytest.mark.slow)])
def test_faster_air_raises_the_rating_through_laminar_and_turbulent_flow(interval):
    still, *moving = (
        result(tunnel(A, at(B, 400), changes={"tunnel.air_velocity": f"{speed} cm/s"}))
        for speed in (0, *range(2, 60, interval), 200)
    )
    assert all(slower < faster for slower, faster in pairwise(moving))
    # Still air has formulas of its own, but must rate about as the slowest air does.
    assert still == pytest.approx(moving[0], rel=0.02)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"circuits[2].operating_current": "1400 A"},
            "with no load on it, 132 kV circuit is already at",
        ),
        ({"options.segments": 10}, "not covered with circuits"),
        (
            {"circuits[2].layout.T4": "1 K·m/W"},
            "circuits[2].layout.T4: the method tunnel does not cover",
        ),
    ],
)
def test_refusals(changes, message):
    assert message in refusal(changed(CASE, changes))
