"""Unlike circuits in the ground. Expected values are from separate solutions, one of them here."""

import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.optimize import brentq
from support import as_json, assert_calculator_rule, changed, example, refusal, result

from calcreport import calculate

A = {
    "cores": 1,
    "outer_diameter": "44 mm",
    "max_temperature": "90 °C",
    "ac_resistance": "0.0976 Ω/km",
    "dielectric_loss": "0.108 W/m",
    "sheath_loss_factor": 0.0435,
    "T1": "0.411 K·m/W",
    "T3": "0.124 K·m/W",
}
B = A | {
    "outer_diameter": "75.5 mm",
    "ac_resistance": "0.0395 Ω/km",
    "dielectric_loss": "0.385 W/m",
    "sheath_loss_factor": 0.08,
    "T1": "0.42 K·m/W",
    "T3": "0.0542 K·m/W",
}
SOIL = {"resistivity": "1 K·m/W", "temperature": "20 °C"}
BURIED = {"calcreport": 1, "method": "steady-state", "soil": SOIL}
TRENCH = BURIED | {
    "circuits": [
        {"name": "A", "cable": A, "layout": {"arrangement": "trefoil", "depth": "1 m"}},
        {
            "name": "B",
            "cable": B,
            "layout": {
                "arrangement": "flat",
                "spacing": "0.2 m",
                "depth": "1.2 m",
                "lateral_offset": "0.7 m",
            },
        },
    ],
    "sources": [
        {"heat": "30 W/m", "depth": "1 m", "lateral_offset": "-0.6 m", "outer_diameter": "200 mm"}
    ],
}
LOAD_A, LOAD_B = (
    {"circuits[1].operating_current": "350 A"},
    {"circuits[2].operating_current": "600 A"},
)
COPPER = {f"circuits[{n}].cable.conductor.material": "Cu" for n in (1, 2)}
DRY = {"soil.dry_resistivity": "2.5 K·m/W", "soil.critical_rise": "30 K"}
BANK = {
    "resistivity": "0.7 K·m/W",
    "width": "1.3 m",
    "height": "0.6 m",
    "depth": "1.1 m",
    "lateral_offset": "0.45 m",
}
DUCT = {"material": "PE", "outer_diameter": "140 mm", "inner_diameter": "120 mm"}


def trench(*changes):
    return calculate(changed(TRENCH, {k: v for each in changes for k, v in each.items()}))


@pytest.mark.parametrize(
    ("changes", "temperatures", "ratings", "scale", "together"),
    [
        ({}, (64.777, 60.440), (476.43, 855.77), 1.28657, (440.32, 826.12)),
        (COPPER, (61.195, 56.806), (479.70, 860.41), 1.29096, (440.72, 827.35)),
        (DRY, (77.197, 65.740), (383.29, 712.42), 1.07142, (360.88, 707.97)),
    ],
    ids=["R held", "R follows", "drying"],
)
def test_the_three_questions_in_a_trench(changes, temperatures, ratings, scale, together):
    loaded, both = trench(changes, LOAD_A, LOAD_B), trench(changes)
    alone = trench(changes, LOAD_B), trench(changes, LOAD_A)
    for n in (0, 1):
        assert result(loaded, f"conductor_temperature_{n + 1}") == pytest.approx(
            temperatures[n], abs=1e-3
        )
        assert (
            result(alone[n], f"rating_{n + 1}")
            == result(alone[n])
            == pytest.approx(ratings[n], abs=0.01)
        )
        assert result(both, f"rating_{n + 1}") == pytest.approx(together[n], abs=0.01)
    assert result(loaded, "scale_factor") == pytest.approx(scale, abs=1e-5)
    assert result(both) == result(both, "rating_1")
    assert [check.passed for check in loaded.checks] == [True, True]
    for calc in (loaded, both, *alone):
        assert_calculator_rule(calc)


def by_hand(cables, currents, pipe, dry, bank):
    """The conductor temperatures of spaced cables B in copper, by one loop over the images."""
    x, depth = np.array([*cables, pipe[:2]]).T
    near, far = (np.hypot(x[:, None] - x, depth[:, None] + s * depth) for s in (-1, 1))
    diameters = np.array([0.0755] * len(cables) + [0.2])
    G = np.log(far / (near + np.eye(len(x)))) / (2 * math.pi)
    np.fill_diagonal(G, np.arccosh(2 * depth / diameters) / (2 * math.pi))
    if bank:  # 4 m by 2 m, 1.6 m deep, round all but the pipe
        radius = math.exp(0.25 * (4 / math.pi - 0.5) * math.log(5))
        G[:-1, :-1] = 0.7 * G[:-1, :-1] + 0.3 / (2 * math.pi) * math.acosh(1.6 / radius)
    theta, wanted = np.full(len(cables), 20.0), pipe[2] - 20
    wanted = min(wanted, (wanted + (dry - 1) * 30) / dry)
    for _ in range(300):
        joule = np.square(currents) * 0.0395e-3 * (1 + 0.00393 * (theta - 20)) / (1 + 0.00393 * 70)
        heat = joule * 1.08 + 0.385
        rise = G[:-1] @ [*heat, (wanted - G[-1, :-1] @ heat) / G[-1, -1]]
        theta = (
            20
            + np.maximum(rise, dry * rise - (dry - 1) * 30)
            + heat * 0.0542
            + (joule + 0.1925) * 0.42
        )
    return theta


@pytest.mark.slow
@given(
    st.lists(
        st.tuples(st.floats(0.8, 2.4), st.floats(0.1, 0.25), st.floats(0, 520)),
        min_size=2,
        max_size=4,
    ),
    st.floats(25, 70),
    st.sampled_from([(1, False), (2.5, False), (1, True)]),
)
def test_random_trenches_agree_with_a_second_solution(circuits, pipe, soil):
    (dry, bank), places = soil, [-1.2 + 0.8 * n for n in range(len(circuits))]
    cables = [
        (x + k * pitch, depth)
        for x, (depth, pitch, _) in zip(places, circuits, strict=True)
        for k in (-1, 0, 1)
    ]

    def excess(first):
        currents = np.repeat([first, *(load for _, _, load in circuits[1:])], 3)
        return by_hand(cables, currents, (2.6, 1, pipe), dry, bank).max() - 90

    assume(excess(0) < -1)
    case = BURIED | {
        "cable": B | {"conductor": {"material": "Cu"}},
        "circuits": [
            {
                "layout": {
                    "arrangement": "flat",
                    "spacing": f"{pitch} m",
                    "depth": f"{depth} m",
                    "lateral_offset": f"{x} m",
                },
                "operating_current": f"{load} A" if x != places[0] else None,
            }
            for x, (depth, pitch, load) in zip(places, circuits, strict=True)
        ],
        "sources": [
            {
                "temperature": f"{pipe} °C",
                "depth": "1 m",
                "lateral_offset": "2.6 m",
                "outer_diameter": "0.2 m",
            }
        ],
    }
    changes = DRY if dry > 1 else {}
    if bank:
        changes = {
            "backfill": {
                "resistivity": "0.7 K·m/W",
                "width": "4 m",
                "height": "2 m",
                "depth": "1.6 m",
            }
        }
    assert result(calculate(changed(case, changes))) == pytest.approx(
        brentq(excess, 0, 1400), rel=1e-6
    )


@pytest.mark.slow
@given(
    st.sampled_from(["trefoil", "flat", "vertical"]),
    st.sampled_from([None, 0.16, 0.25]),
    st.integers(1, 4),
    st.floats(0.7, 2),
    st.sampled_from([{}, {"duct": DUCT}]),
    st.sampled_from([{}, DRY]),
)
def test_like_circuits_scale_to_the_rating_of_the_top_level_keys(
    shape, pitch, count, gap, duct, soil
):
    assume(pitch or shape != "vertical")
    layout = {"arrangement": shape, "depth": "1.2 m", "spacing": pitch and f"{pitch} m"} | duct
    together = {"cables": 3 * count, "circuit_spacing": f"{gap} m" if count > 1 else None}
    base = changed(BURIED | {"cable": B}, soil)
    listed = [
        {"layout": layout | {"lateral_offset": f"{n * gap} m"}, "operating_current": "500 A"}
        for n in range(count)
    ]
    scale = result(calculate(base | {"circuits": listed}), "scale_factor")
    # The air in a cooler duct conducts a little less, which only the list allows for.
    close = 3e-3 if duct else 1e-7
    assert 500 * scale == pytest.approx(
        result(calculate(base | {"layout": layout | together})), rel=close
    )


@pytest.mark.parametrize("name", ["steady-state", "steady-state-three-core"])
def test_one_circuit_is_the_shortest_list(name):
    case = example(name, {"operating_current": None, "design_current": None})
    listed = changed(case, {"layout": None, "circuits": [{"layout": case["layout"]}]})
    assert result(calculate(listed), "rating_1") == pytest.approx(
        result(calculate(case)), rel=1e-12
    )


@pytest.mark.slow
@given(
    st.floats(-20, 20),
    st.sampled_from([1, -1]),
    st.booleans(),
    st.sampled_from([{}, COPPER, DRY, {"backfill": BANK}]),
)
def test_mirroring_shifting_and_reordering_change_nothing(shift, sign, swap, changes):
    case = changed(TRENCH, changes)
    places = {"circuits[1].layout": 0, "circuits[2].layout": 0.7, "sources[1]": -0.6}
    places |= {"backfill": 0.45} if "backfill" in case else {}
    moved = changed(
        case, {f"{key}.lateral_offset": f"{sign * x + shift} m" for key, x in places.items()}
    )
    before, after = (
        calculate(case),
        calculate(moved | {"circuits": moved["circuits"][:: -1 if swap else 1]}),
    )
    for n in (1, 2):
        assert result(after, f"rating_{3 - n if swap else n}") == pytest.approx(
            result(before, f"rating_{n}")
        )


@pytest.mark.slow
@given(
    st.lists(st.floats(0, 1), min_size=2, max_size=2).map(sorted),
    st.sampled_from([("sources[1].heat", 120, "W/m"), ("circuits[2].operating_current", 740, "A")]),
    st.sampled_from([{}, COPPER, DRY, {"backfill": BANK}]),
)
def test_more_heat_never_raises_a_rating(shares, what, changes):
    key, most, units = what
    less, more = (result(trench(changes, LOAD_B, {key: f"{s * most} {units}"})) for s in shares)
    assert more <= less * (1 + 1e-9)


def test_a_neighbour_may_govern():
    calc = trench({"circuits[2].operating_current": "880 A"})
    assert result(calc, "conductor_temperature_2") == pytest.approx(90)
    assert result(calc, "conductor_temperature_1") < 80
    assert "B governs" in as_json(calc)["conclusions"][0]


def test_several_ratings_give_way_together_to_a_neighbour():
    third = {
        "cable": A,
        "layout": {"arrangement": "trefoil", "depth": "1 m", "lateral_offset": "1.5 m"},
    }
    case = changed(TRENCH, {"circuits[2].operating_current": "860 A"})
    calc = calculate(case | {"circuits": [*case["circuits"], third]})
    assert [result(calc, f"conductor_temperature_{n}") < 89 for n in (1, 2, 3)] == [
        True,
        False,
        True,
    ]
    assert result(calc, "conductor_temperature_2") == pytest.approx(90)


def test_a_loaded_circuit_is_checked_against_its_own_rating_and_an_overload_fails():
    calc = trench(LOAD_A, LOAD_B, {"circuits[1].design_current": "450 A"})
    assert calc.checks[1].utilisation == pytest.approx(450 / 476.43, rel=1e-4)
    over = trench(LOAD_A, {"circuits[2].operating_current": "900 A"})
    assert [check.passed for check in over.checks] == [True, False]
    assert result(over, "scale_factor") < 1


def test_a_pipe_at_a_temperature_is_the_heat_that_holds_it_there():
    hot = trench(LOAD_B, {"sources[1].heat": None, "sources[1].temperature": "70 °C"})
    same = trench(LOAD_B, {"sources[1].heat": f"{result(hot, 'source_heat_1')} W/m"})
    assert result(hot) == pytest.approx(result(same))
    cold = trench(LOAD_B, {"sources[1].heat": None, "sources[1].temperature": "22 °C"})
    assert "takes heat from the cables" in " ".join(cold.warnings)


def test_a_crossing_takes_a_temperature_too():
    """By hand: 60 K over the resistance of a 0.2 m pipe, 1.5 m deep in soil of 0.8 K·m/W."""
    pipe = {"depth": "1.5 m", "outer_diameter": "0.2 m"}
    heat = 60 / (0.8 / (2 * math.pi) * math.acosh(15))
    hot, same = (
        calculate(example("crossing", {"sources": [pipe | strength]}))
        for strength in ({"temperature": "85 °C"}, {"heat": f"{heat} W/m"})
    )
    assert result(hot) == pytest.approx(result(same))


def test_top_level_keys_take_sources_and_a_backfill():
    lone = changed(
        TRENCH,
        {"circuits": None, "cable": B, "layout": TRENCH["circuits"][1]["layout"], "backfill": BANK},
    )
    listed = changed(TRENCH, {"circuits": TRENCH["circuits"][1:], "backfill": BANK})
    calc = calculate(lone | {"operating_current": "500 A"})
    assert result(calc) == pytest.approx(result(calculate(listed)))
    assert result(calc, "operating_conductor_temperature") < result(calc, "conductor_temperature")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"circuits[2].layout.lateral_offset": "0 m", "circuits[2].layout.depth": "1 m"},
            "B overlaps A",
        ),
        ({"sources[1].lateral_offset": "0.1 m"}, "sources[1]: Source 1 overlaps A"),
        ({"circuits[2].operating_current": "1000 A"}, "for A: with no load on it, B is already at"),
        (
            COPPER | LOAD_A | {"circuits[2].operating_current": "2500 A"},
            "thermal runaway in A and B",
        ),
        (COPPER | {"circuits[2].operating_current": "2500 A"}, "thermal runaway in"),
        ({"sources[1].heat": "400 W/m"}, "no permissible current for A"),
        ({"circuits[1].cable": None}, "circuits[1].cable: this key is missing"),
        ({"circuits[2].cable.T1": None}, "circuits[2].cable.T1: this key is missing"),
        ({"circuits[2].name": "A"}, "two circuits are named 'A'"),
        ({"design_current": "400 A"}, "with circuits, each gives its own"),
        (
            {"circuits[1].layout.backfill": {"resistivity": "1 K·m/W"}},
            "give one backfill, at the top",
        ),
        ({"backfill": BANK | {"width": "0.9 m"}}, "its edge cuts through A"),
        ({"backfill": BANK | {"lateral_offset": "9 m"}}, "no cable lies inside it"),
        ({"sources[1].temperature": "80 °C"}, "heat and temperature exclude each other"),
        ({"soil": None, "air": {"temperature": "20 °C"}}, "covered only in the ground"),
    ],
)
def test_refusals(changes, message):
    assert message in refusal(changed(TRENCH, changes))
