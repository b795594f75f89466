"""The published figures are in tests/audit. Here: a separate program's, laws, and finite elements."""

import math

import numpy as np
import pytest
from field_in_time import Installation, excesses
from histories import (
    BATTERY,
    CONSTANT,
    DAY,
    FLAT,
    TREFOIL,
    WIND,
    history,
    listed,
    table_in,
    tried,
    written,
)
from hypothesis import given, settings
from hypothesis import strategies as st
from support import (
    as_json,
    assert_calculator_rule,
    changed,
    example,
    record_of,
    refusal,
    result,
    step,
)

import calcreport
from calcreport.engine.prose import plain

pytestmark = pytest.mark.usefixtures("in_a_folder")

DUCT = {"material": "PE", "outer_diameter": "140 mm", "inner_diameter": "119.4 mm"}
WIDE_DUCT = {
    "material": "PE",
    "outer_diameter": "225 mm",
    "inner_diameter": "198 mm",
    "cables": "3",
}
BACKFILL = {"resistivity": "0.6 K·m/W", "width": "1 m", "height": "0.5 m"}
IN_A_ROW = {"layout.arrangement": "flat", "layout.spacing": "0.2 m"}
THREE_CORES = {
    key: example("steady-state-three-core")[key] for key in ("cable", "system", "layout")
}
SITES = {
    "flat": FLAT,
    "trefoil": TREFOIL,
    "unequal sheath losses": changed(TREFOIL, IN_A_ROW),
    "touching in a row": changed(TREFOIL, {"layout.arrangement": "flat"}),
    "two trefoils": changed(TREFOIL, {"layout.cables": "6", "layout.circuit_spacing": "0.4 m"}),
    "ducts": changed(TREFOIL, IN_A_ROW | {"layout.duct": DUCT}),
    "touching ducts": changed(TREFOIL, {"layout.duct": DUCT}),
    "shared duct": changed(TREFOIL, {"layout.duct": WIDE_DUCT}),
    "filled duct": changed(
        TREFOIL, {"layout.duct": WIDE_DUCT | {"fill": {"resistivity": "1 K·m/W"}}}
    ),
    "backfill": changed(FLAT, {"layout.backfill": BACKFILL}),
    "by elements": changed(TREFOIL, {"layout.backfill": BACKFILL, "options.ground": "FE"}),
    "armoured": TREFOIL | THREE_CORES,
    "a source": TREFOIL | {"sources": [{"heat": "40 W/m", "depth": "2 m"}]},
    "in parallel": changed(
        TREFOIL, IN_A_ROW | {"layout.cables": "6", "layout.cables_per_phase": "2"}
    ),
    "listed": listed(TREFOIL, {}, {}, {"operating_current": "0 A"}),
    "listed in ducts": listed(
        changed(TREFOIL, {"layout.duct": WIDE_DUCT, "layout.phase_order": "RST"}),
        {},
        {"operating_current": "400 A"},
    ),
}


@pytest.fixture
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


# The next figures are from a separate program of the same method. That gives each cable its own
# losses, where these all take the hottest one's, so it rates the flat circuit up to 0.27 % higher.
# Beside a source, even one with no heat, they have their own losses here too.
EACH_CABLE = FLAT | {"sources": [{"heat": "0 W/m", "depth": "9 m"}]}


@pytest.mark.parametrize(
    ("site", "expected"),
    [(FLAT, (1049.6, 1317.4, 1802.2, 1220.6)), (TREFOIL, (821.78, 1033.3, 1481.0, 930.7))],
)
def test_the_ratings_of_four_loads(site, expected):
    records = [{"hourly": each} for each in (CONSTANT, DAY, BATTERY)] + [{"file": written(WIND)}]
    found = [tried(history(site, **record))["rating"] for record in records]
    assert found == pytest.approx(expected, rel=3e-3)


@pytest.mark.parametrize(
    ("site", "expected"),
    [
        (FLAT, (0.1449, 0.4222, 0.6931, 0.9241, 1.6165, 1.7703)),
        (TREFOIL, (0.1449, 0.4498, 0.9190, 1.2499, 1.9526, 2.1013)),
    ],
)
def test_the_step_response(site, expected):
    table = table_in(calcreport.calculate(history(site, hourly=DAY)), "after a step of unit loss")
    found = {row[0]: row[1] for row in table.rows}
    times = ("10 min", "1 h", "6 h", "1 day", "30 days", "Steady")
    assert [found[time] for time in times] == pytest.approx(expected, rel=3e-3)


def test_a_year_of_wind_from_cold_and_repeating():
    record = {"file": written(WIND), "peak": "1200 A"}
    cold = calcreport.calculate(history(EACH_CABLE, preload="0 A", **record))
    assert result(cold, "peak_temperature") == pytest.approx(82.67, abs=0.02)
    assert "a cold start" in (said := " ".join(record_of(cold).trace.conclusions))
    assert "12:00 on 2026-10-30" in said  # the end of hour 7259, counted from 0
    assert "ground starts cooler" in " ".join(cold.warnings)
    assert tried(history(EACH_CABLE, **record))["peak_temperature"] == pytest.approx(87.1, abs=0.06)


def test_short_readings_are_not_averaged():
    pulses = history(EACH_CABLE, file=written([1, 0, 0, 0] * 24, 15))
    assert tried(pulses)["rating"] == pytest.approx(1913, rel=3e-3)


@pytest.mark.parametrize("name", SITES)
def test_a_constant_load_gives_the_steady_rating(name):
    steady = tried(SITES[name] | {"method": "steady-state"})
    found = tried(history(SITES[name], hourly=CONSTANT))
    for rating in (each for each in steady if each.startswith("rating")):
        assert found[rating] == pytest.approx(steady[rating], rel=1e-5)


@pytest.mark.parametrize("name", ["unequal sheath losses", "ducts", "armoured", "listed in ducts"])
def test_a_light_constant_load_gives_the_steady_temperature(name):
    """Sheath losses and a duct's resistance are both higher than at the rating."""
    steady = SITES[name] | {"method": "steady-state"}
    key = "circuits[1].operating_current" if "circuits" in steady else "operating_current"
    expected = tried(changed(steady, {key: "300 A"}))
    expected = (
        expected.get("operating_conductor_temperature") or expected["conductor_temperature_1"]
    )
    for before in ({}, {"preload": "300 A"}):
        found = tried(history(SITES[name], hourly=CONSTANT, peak="300 A", **before))
        assert found.get("peak_temperature_1", found["peak_temperature"]) == pytest.approx(
            expected, abs=0.05
        )


def test_a_repeating_day_is_close_to_the_cyclic_rating():
    """The separate program finds 1.233 by IEC 60853-2, and 1.255 with R following temperature."""
    by_standard = tried(FLAT | {"method": "cyclic", "load": {"hourly": DAY}})["cyclic_factor"]
    layered = tried(history(FLAT, hourly=DAY))["cyclic_factor"]
    assert (by_standard, layered) == pytest.approx((1.233, 1.255), rel=3e-3)


@pytest.mark.parametrize("area", ["16 mm²", "630 mm²"])
@pytest.mark.parametrize("before", [{}, {"preload": "50 A"}])
def test_splitting_the_intervals_hardly_changes_the_rating(area, before):
    cable = {"cores": "1", "conductor": {"material": "copper", "area": area}}
    site = changed(TREFOIL, {"cable": cable, "system.voltage": "11 kV"})
    for quarters in (np.repeat(BATTERY, 4), np.arange(96) == 70):
        coarse, fine = (
            tried(history(site, file=written(np.repeat(quarters, n), 15 / n, f"{n}.csv"), **before))
            for n in (1, 15)
        )
        assert coarse["rating"] == pytest.approx(fine["rating"], rel=2.5e-3)


@settings(max_examples=12)
@given(st.lists(st.integers(0, 9), min_size=24, max_size=24).filter(any), st.integers(1, 23))
def test_a_day_may_start_anywhere_and_rates_between_its_peak_and_its_mean(day, shift):
    found = tried(history(TREFOIL, hourly=day))
    twice_and_later = tried(history(TREFOIL, hourly=np.roll(day * 2, shift).tolist()))
    assert twice_and_later["rating"] == pytest.approx(found["rating"], rel=1e-5)
    assert (
        1 - 1e-6 <= found["cyclic_factor"] <= max(day) / math.sqrt(np.mean(np.square(day))) + 1e-6
    )
    at_rating = tried(history(TREFOIL, hourly=day, peak=f"{found['rating']} A"))
    assert at_rating["peak_temperature"] == pytest.approx(90, abs=1e-3)


def test_a_record_that_has_run_for_years_comes_close_to_one_that_repeats():
    repeating = tried(history(FLAT, hourly=DAY))["rating"]
    mean = repeating * math.sqrt(np.mean(np.square(DAY)))
    long = tried(history(FLAT, file=written(DAY * 200), preload=f"{mean} A"))
    assert long["rating"] == pytest.approx(repeating, rel=2e-3)


@pytest.mark.parametrize("name", ["touching in a row", "ducts", "armoured", "a source", "listed"])
@pytest.mark.parametrize("before", [{}, {"preload": "200 A"}])
def test_the_proof_adds_up_to_the_peak(name, before):
    calc = calcreport.calculate(history(SITES[name], hourly=DAY * 2, peak="500 A", **before))
    table = table_in(calc, "by the age of the losses")
    for row in table.rows:
        numbers = row[2:-1]
        products = np.dot(numbers[0:-1:2], numbers[1::2]) + sum(numbers[len(numbers) // 2 * 2 :])
        assert products == pytest.approx(row[-1], abs=1e-9)
    proofs = [e for e in as_json(calc)["steps"] if "rise_joule" in e.get("formula", "")]
    assert [each["value"] for each in proofs] == pytest.approx(
        [90, result(calc, "peak_temperature")], abs=1e-3
    )
    assert_calculator_rule(calc)


def test_circuits_that_peak_at_different_times_rate_higher_and_each_reaches_its_limit():
    def rated(second):
        circuits = ({"load": {"hourly": each}} for each in ([1] * 24 * 7 + [0] * 24 * 7, second))
        return tried(history(listed(FLAT, *circuits)))

    together, in_turn = rated([1] * 24 * 7 + [0] * 24 * 7), rated([0] * 24 * 7 + [1] * 24 * 7)
    assert in_turn["rating_1"] == pytest.approx(in_turn["rating_2"], rel=1e-5)
    assert in_turn["rating"] > 1.01 * together["rating"]
    assert [in_turn[f"peak_temperature_{n}"] for n in (1, 2)] == pytest.approx([90, 90], abs=1e-3)


def test_a_circuit_far_away_changes_nothing():
    near, far = (
        tried(
            history(
                changed(listed(FLAT, {}, {}), {"circuits[2].layout.lateral_offset": x}), hourly=DAY
            )
        )
        for x in ("200 m", "50 km")
    )
    assert far["rating"] == pytest.approx(near["rating"], rel=2e-5)


@pytest.mark.slow
def test_records_of_different_intervals_share_their_steps():
    quarters = {"load": {"file": written(np.repeat(DAY * 2, 4) * 600, 15, heading="Current [A]")}}
    hours = {"load": {"hourly": DAY, "peak": "600 A"}}
    battery = {"load": {"hourly": BATTERY, "peak": "900 A"}}
    mixed, alike = (tried(history(listed(TREFOIL, each, battery))) for each in (quarters, hours))
    assert mixed == pytest.approx(alike, rel=1e-5)
    assert mixed["rating_2"] == pytest.approx(900 * mixed["scale_factor"])


def test_a_given_circuit_that_reaches_its_limit_first_holds_the_rated_one_back():
    hot = {"load": {"hourly": CONSTANT, "peak": "1030 A"}}
    found = tried(history(listed(FLAT, {"load": {"hourly": DAY}}, hot)))
    assert found["peak_temperature_2"] == pytest.approx(90, abs=1e-3)
    assert found["peak_temperature_1"] < 80


def test_the_seasons_by_hand():
    """At 1 m the swing is 10·exp(−1/D) and comes 1/D rad late, with D = √(δ·year/π)."""
    site = changed(FLAT, {"soil.seasons": {"amplitude": "10 K", "warmest_day": "200"}})
    depth = math.sqrt(5e-7 * 365.25 * 86400 / math.pi)
    warmest = changed(FLAT, {"soil.temperature": f"{20 + 10 * math.exp(-1 / depth)} °C"})
    expected = tried(warmest | {"method": "steady-state"})["rating"]
    year = calcreport.calculate(history(site, file=written([1] * 365, 1440)))
    assert result(year, "steady_rating") == pytest.approx(expected)
    assert expected < result(year) < 1.005 * expected  # the losses were lower in the winter before
    assert step(year, "t_y") / 86400 == pytest.approx(365.25 / (2 * math.pi * depth), abs=3)
    undated = calcreport.calculate(history(site, hourly=CONSTANT))
    assert result(undated) == pytest.approx(expected, rel=1e-5)
    assert "held at its warmest" in " ".join(undated.warnings)
    winter = calcreport.calculate(history(site, hourly=CONSTANT, start="2026-02-10"))
    assert result(winter) > 1.08 * expected
    assert "only for its own part of the year" in " ".join(winter.warnings)


def test_the_surface_at_a_constant_load_is_the_steady_one():
    calc = calcreport.calculate(history(TREFOIL, hourly=CONSTANT, preload="821.776 A"))
    assert "reaches 75.7 °C" in plain(
        " ".join(record_of(calc).trace.conclusions)
    )  # TB 880 case 0-1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cable", "way", "least", "most"),
    [
        ("armoured single-core", "shared duct", -0.5, 0.5),
        ("screened cores", "duct", -1, 1.5),
        ("common sheath", "backfill", -7.5, 1.5),
        ("single-core", "duct bank", -2, 4),  # these ducts touch
    ],
)
def test_against_finite_elements(cable, way, least, most):
    """In per cent of the current. The bounds are those of docs/methods/load-history.md."""
    found = excesses(Installation(cable, way, seed=0))
    assert all(least < each < most for each in found.values()), found


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"soil.dry_resistivity": "2.5 K·m/W"}, "does not cover drying"),
        (
            {"soil.layers": [{"thickness": "0.4 m", "resistivity": "2 K·m/W"}]},
            "does not cover ground in layers",
        ),
        (
            {"layout.bore": {"diameter": "0.5 m", "resistivity": "1 K·m/W"}},
            "does not cover a grouted bore",
        ),
        ({"layout.T4": "1.5 K·m/W"}, "does not cover a given T4"),
        ({"cable": example("cyclic")["cable"]}, "needs the heat capacity of each part"),
        (
            {"sources": [{"temperature": "60 °C", "depth": "2 m", "outer_diameter": "0.2 m"}]},
            "give its heat",
        ),
        (IN_A_ROW | {"backfill": BACKFILL | {"width": "0.2 m"}}, "outside the backfill"),
        ({"load": None}, "load: this key is missing"),
        ({"load": {"peak": "1 kA"}}, "give hourly or file"),
        ({"load.hourly": DAY[1:]}, "24 values for each day, but has 23"),
        ({"load.hourly": [0] * 24}, "every value is zero"),
        ({"load.hourly": ["1 MW", "1 A"] * 12}, "must all be currents"),
        ({"load.peak": "90 MW", "system": FLAT["system"]}, "turns 90 MW into a current"),
        ({"load.peak": "9 kA"}, "thermal runaway"),
        ({"load.preload": "900 A"}, "already takes the conductor past 90 °C"),
        ({"load.preload": "9 kA"}, "already takes the conductor past 90 °C"),
        ({"load.start": "31/01/2026"}, "a date such as 2026-01-31"),
        ({"operating_current": "500 A"}, "load.peak"),
    ],
)
def test_refusals(changes, message):
    assert message in refusal(changed(history(TREFOIL, hourly=DAY), changes))


def test_records_that_do_not_go_together_are_refused():
    def second(**record):
        first = {"load": {"file": written(DAY * 2, name="first.csv")}}
        return refusal(history(listed(FLAT, first, {"load": record})))

    assert "must start at the same time" in second(file=written(DAY * 2, start="2026-01-02"))
    assert "must cover the whole period" in second(file=written(DAY))
    assert "give every record one, or none" in second(hourly=DAY, preload="0 A")
    assert "Expected from one whole day" in second(file=written(DAY[:20]))
    assert "leave out load.start" in second(file=written(DAY * 2), start="2026-01-01")
    assert "for constant loads use" in refusal(history(listed(FLAT, {"operating_current": "1 A"})))
    assert "give its load" in refusal(history(listed(FLAT, {})))


def test_the_limits_on_size_are_stated(monkeypatch):
    case = history(listed(FLAT, {}, {}), hourly=DAY)
    monkeypatch.setattr("calcreport.methods.load_history.procedure.MOST_WORK", 3000)
    assert "6 cables that are worked one by one may have a record of 83 steps" in refusal(case)
    monkeypatch.setattr("calcreport.methods.load_history.keys.MOST_STEPS", 95)
    assert "needs 96 steps of 15 min, and the limit is 95" in refusal(case)
