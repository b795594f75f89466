"""A searched order of the phases is no better than any that could be stated, by brute force."""

import cmath
import math
import random
from functools import partial

import numpy as np
import pytest
from phase_layouts import in_every_order, listed_case, parallel_case, tried, values
from support import ROOT, as_json, assert_calculator_rule, changed, refusal, result

from calcreport import calculate
from calcreport.case.loading import load
from calcreport.engine.prose import plain
from calcreport.methods.cautions import worst_order
from calcreport.reading.python_case import dump
from calcreport.reading.text.source import Source
from calcreport.reading.text.yaml_text import parse_yaml
from calcreport.solvers.impedance.impedances import PHASES, in_letters, squared_fields
from calcreport.solvers.impedance.phase_orders import Block, OrderSpace
from calcreport.solvers.order_estimates import OrderEstimates

SAMPLE = ROOT / "tests" / "regressions" / "ratings" / "parallel-phase-search.yaml"
PARALLEL = parse_yaml(SAMPLE.read_bytes(), "case").data


def slow(*cases):
    return [pytest.param(each, marks=pytest.mark.slow) for each in cases]


def warnings(trace):
    return " ".join(map(plain, trace.warnings))


def assert_is_the_worst(case):
    """Its main results are the lowest, and any other current is within 1 % of that or is warned of."""
    searched, stated = tried(case), [values(tried(each)) for each in in_every_order(case)]
    for n, each in enumerate(searched.results):
        lowest = min(found[each.name] for found in stated)
        if n < searched.headlines:
            assert each.known.value == pytest.approx(lowest, rel=5e-4), each.name
        elif "rating" in each.name and each.known.value > 1.012 * lowest:
            assert f"not the worst for “{plain(each.description)}”" in warnings(searched)
    first = searched.results[0]
    if max(found[first.name] for found in stated) > 1.015 * first.known.value:
        assert "the result would be" in warnings(searched)


def test_parallel_cables_with_no_order_take_the_worst_and_are_told_the_gain():
    calc = calculate(PARALLEL)
    stated = calculate(changed(PARALLEL, {"layout.phase_order": "RR SS TT"}))
    assert result(calc) == pytest.approx(result(stated), rel=1e-9)
    assert result(calc) == pytest.approx(932.7, abs=0.05)
    assert "RR SS TT. With RTS RST, the result would be 1247 A" in " ".join(calc.warnings)
    best = calculate(changed(PARALLEL, {"layout.phase_order": "RTS RST"}))
    assert result(best) == pytest.approx(1247, abs=0.5)
    assert not any("order of the phases" in each for each in (*stated.warnings, *best.warnings))
    assert as_json(calc)["phase_order"] == {"1": "RR SS TT"}
    assert_calculator_rule(calc)


@pytest.mark.parametrize("seed", slow(*range(8)))
def test_two_cables_a_phase(seed):
    assert_is_the_worst(parallel_case(seed))


@pytest.mark.parametrize("seed", [10, *slow(0, 2, 7, 9, 11, 12, 16, 18)])
def test_two_listed_circuits(seed):
    assert_is_the_worst(listed_case(seed))


@pytest.mark.slow
def test_three_listed_circuits():
    assert_is_the_worst(listed_case(103, 3))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("seed", "keys"),
    [
        (1, {"method": "emergency", "emergency": {"duration": "10 min", "preload": "300 A"}}),
        (9, {"method": "load-history", "load": {"hourly": [0.3] * 20 + [1] * 4}}),
        (2, {"method": "withstand", "fault": {"duration": "1 s"}}),
    ],
)
def test_each_method_takes_the_order_that_is_worst_for_its_own_result(seed, keys):
    case = changed(parallel_case(seed), {"soil.dry_resistivity": None} | keys)
    if "emergency" in keys:
        case = changed(case, {"emergency.max_temperature": "105 °C"})
    assert_is_the_worst(case)


def test_the_lagging_phase_lies_towards_the_most_heat_and_not_the_most_bodies():
    cold = [{"heat": "1 W/m", "depth": "1 m", "lateral_offset": f"{x} m"} for x in (0.5, 0.6)]
    hot = {"heat": "60 W/m", "depth": "1 m", "lateral_offset": "-0.6 m"}
    layout = {"cables": 3, "arrangement": "flat", "spacing": "0.2 m", "depth": "1 m"}
    assert_is_the_worst(changed(PARALLEL, {"layout": layout, "sources": [*cold, hot]}))


def test_a_check_that_fails_only_in_another_order_is_warned_of():
    case = listed_case(10)
    used = values(tried(case))
    higher = max((1, 2), key=lambda n: used[f"rating_{n}"])
    case["circuits"][higher - 1]["design_current"] = f"{0.99 * used[f'rating_{higher}']:.1f} A"
    searched = tried(case)
    assert all(check.passed for check in searched.checks)
    assert "this check FAILS" in warnings(searched)


def test_a_load_that_runs_away_is_still_refused():
    message = refusal(changed(PARALLEL, {"operating_current": "9000 A"}))
    assert "no steady temperature" in message


def test_a_given_loss_factor_of_bonded_parallel_cables_is_warned_of():
    case = changed(PARALLEL, {"cable.sheath_loss_factor": 0.5, "layout.phase_order": "RST TSR"})
    assert "every parallel cable takes that value" in warnings(tried(case))


@pytest.mark.parametrize(
    "keys",
    [
        {"method": "cyclic", "load": {"load_factor": 0.7}},
        {"method": "crossing", "sources": [{"heat": "30 W/m", "depth": "2 m"}]},
        {"method": "electrical", "soil": None, "route_length": "1 km"},
        {
            "method": "tunnel",
            "layout.depth": None,
            "tunnel": {"diameter": "3 m", "depth": "10 m", "length": "1 km"}
            | {"air_velocity": "2 m/s", "inlet_temperature": "20 °C"},
        },
    ],
    ids=lambda keys: keys["method"],
)
def test_what_does_not_share_out_the_current_refuses_parallel_cables(keys):
    assert "layout.cables_per_phase" in refusal(changed(PARALLEL, keys))


def test_the_field_of_three_phases_is_in_the_ratio_of_the_standards_eddy_losses():
    """The factors of λ0 are 1.5 for an outer cable, 6 for the middle one and 3 in trefoil."""
    row, trefoil = [(0, 0), (1, 0), (2, 0)], [(0, 0), (1, 0), (0.5, math.sqrt(0.75))]
    assert 2 * squared_fields(row, PHASES) == pytest.approx([1.5, 6, 1.5])
    assert 2 * squared_fields(trefoil, PHASES) == pytest.approx([3, 3, 3])


@pytest.mark.parametrize(("order", "is_warned"), [("RRR SSS TTT", True), ("RST TSR RST", False)])
def test_eddy_losses_in_a_field_stronger_than_the_standards_are_warned_of(order, is_warned):
    layers = [
        {"role": "insulation", "material": "XLPE"},
        {"role": "sheath", "material": "aluminium", "thickness": "2 mm"},
    ]
    keys = {"cable.screen": None, "cable.layers": layers, "system.bonding": "single-point"}
    keys |= {"layout.cables": 9, "layout.cables_per_phase": 3, "layout.phase_order": order}
    assert ("field is stronger" in warnings(tried(changed(PARALLEL, keys)))) is is_warned


def search_of(case):
    keys = load(Source("case", dump(case), None, {})).case
    search = worst_order.OrderSearch(None, worst_order._unsettled_state(keys.installation))
    estimates = OrderEstimates(worst_order._settled(search.state))
    return search.space, partial(worst_order._lowest, estimates, estimates.heating)


@pytest.mark.parametrize("seed", [0, *slow(*range(1, 12))])
@pytest.mark.parametrize(
    "draw", [partial(parallel_case, per_phase=4), partial(listed_case, count=6)], ids=["4", "6"]
)
def test_the_local_search_finds_what_a_full_list_finds(draw, seed):
    space, score = search_of(draw(seed))
    assert space.is_listed
    assert score(space.improved(score)).min() == pytest.approx(space.lowest(score)[1][0], abs=1e-3)


@pytest.mark.slow
def test_the_note_says_when_the_orders_were_too_many_to_try():
    case = changed(PARALLEL, {"layout.cables": 15, "layout.cables_per_phase": 5})
    calc = calculate(case)
    grouped = tried(changed(case, {"layout.phase_order": "RRRRR SSSSS TTTTT"}))
    assert result(calc) <= values(grouped)["rating"] * (1 + 1e-9)
    assert "too many to try them all" in str(as_json(calc))


def test_every_order_is_listed_once():
    space = OrderSpace([0] * 9, [Block(range(6), starts_with_r=True), Block(range(6, 9))])
    orders, _ = space.lowest(lambda rows: rows @ 3.0 ** np.arange(9))
    assert len({tuple(each) for each in orders}) == space.count == 90 // 3 * 6
    assert all(sorted(each[:6]) == [0, 0, 1, 1, 2, 2] and each[0] == 0 for each in orders)
    assert [in_letters(each) for each in ([0, 0, 1, 1, 2, 2], [0, 1, 2, 2, 1, 0], [2, 0, 1])] == [
        *("RR SS TT", "RST TSR", "TRS")
    ]


def column(calc, caption, name):
    (found,) = (each for each in as_json(calc)["tables"] if each["caption"].startswith(caption))
    return [row[found["columns"].index(name)] for row in found["rows"]]


def by_loops(x, phases, total, conductors, sheaths):
    """A second solution: loop currents by Kirchhoff's voltage law, with Carson's
    impedances. Each wire is (resistance, radius). Returns the size of every wire's current."""
    wires, omega, count = [*conductors, *sheaths], 100 * math.pi, len(x)

    def impedance(i, j):
        apart = abs(x[i % count] - x[j % count]) or wires[max(i, j)][1]
        earth = omega * math.pi * 1e-7 + 2e-7j * omega * math.log(931 / apart)
        return earth + wires[i][0] * (i == j)

    z = np.array([[impedance(i, j) for j in range(len(wires))] for i in range(len(wires))])
    groups = [[k for k in range(count) if phases[k] == letter] for letter in "RST"]
    driven = np.zeros(len(wires), dtype=complex)
    for n, group in enumerate(groups):
        driven[group[0]] = cmath.rect(total, -2 * math.pi / 3 * n)
    groups += [list(range(count, len(wires)))] if sheaths else []
    unit = np.eye(len(wires))
    loops = np.array([unit[k] - unit[first] for first, *others in groups for k in others])
    return np.abs(driven + np.linalg.solve(loops @ z @ loops.T, -loops @ z @ driven) @ loops)


@pytest.mark.parametrize("seed", range(4))
def test_the_sharing_is_that_of_a_loop_analysis_with_an_earth_return(seed):
    """The resistances come from the cable's dimensions here, at the temperatures that it reports."""
    draw = random.Random(seed)
    per_phase, spacing, is_bonded = draw.choice([2, 3]), draw.uniform(0.07, 0.3), seed % 2
    order = draw.sample("RST" * per_phase, 3 * per_phase)
    layout = {"cables": len(order), "cables_per_phase": per_phase, "phase_order": "".join(order)}
    cable = {
        "cores": 1,
        "conductor": {"material": "Cu", "diameter": "30 mm", "dc_resistance": "0.03 Ω/km"}
        | {"ks": 0, "kp": 0},
        "layers": [
            {"role": "insulation", "material": "XLPE", "thickness": "8 mm"},
            {"role": "sheath", "material": "lead", "thickness": "2 mm"},
            {"role": "oversheath", "material": "PE", "thickness": "3 mm"},
        ],
    }
    keys = {"cable": cable, "layout": PARALLEL["layout"] | layout | {"spacing": f"{spacing} m"}}
    bonding = {"system.bonding": "both-ends" if is_bonded else "single-point"}
    calc = calculate(changed(PARALLEL, keys | bonding))
    conductors = [
        (30e-6 * (1 + 3.93e-3 * (theta - 20)), 0.015 * math.exp(-0.25))
        for theta in column(calc, "Each cable at the rating", "theta")
    ]
    sheaths = [
        (21.4e-8 / (math.pi * 0.048 * 0.002) * (1 + 4e-3 * (theta - 20)), 0.024)
        for theta in column(calc, "Each cable at the rating", "theta_sc")
    ]
    x = [spacing * k for k in range(len(order))]
    expected = by_loops(x, order, result(calc), conductors, sheaths if is_bonded else [])
    found = column(calc, "Losses of each cable", "I")
    found += column(calc, "Currents as phasors", "I_s") if is_bonded else []
    assert found == pytest.approx(expected, rel=3e-4)
    assert np.ptp(expected[: len(order)]) > 0.02 * result(calc)
