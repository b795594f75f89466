"""Cases that once gave a confident wrong rating, and their relatives."""

import itertools
import math
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import exp1
from support import (
    as_json,
    assert_calculator_rule,
    changed,
    example,
    record_of,
    refusal,
    result,
    run,
    step,
)

import calcreport
from calcreport.engine.trace.entries import Known, Relation, Step, flattened
from calcreport.reading.text.yaml_text import parse_yaml


def sample(name, changes=None):
    path = Path(__file__).parent / "ratings" / f"{name}.yaml"
    return changed(parse_yaml(path.read_bytes(), name).data, changes)


def worked(name, changes=None):
    return calcreport.calculate(sample(name, changes))


def warned(calc):
    return " ".join(calc.warnings)


def first_page(calc):
    return " ".join(as_json(calc)["conclusions"])


@pytest.mark.parametrize(
    ("name", "amperes", "within", "warning"),
    [  # each current is from a separate solution of the same case
        ("cyclic-hour", 491.3, 1e-4, ""),
        ("cyclic-flat", 1019.8, 3e-3, ""),
        ("crossing-trefoil", 704.7, 3e-4, ""),
        ("tunnel-transition", 1900, 5e-3, "less favourable regime"),
        ("tunnel-laminar", 401.7, 2e-4, "radiation alone"),
    ],
)
def test_the_right_rating(name, amperes, within, warning):
    calc = worked(name)
    assert result(calc) == pytest.approx(amperes, rel=within)
    assert warning in warned(calc) if warning else calc.warnings == []
    assert_calculator_rule(calc)


INSULATION = "cable.layers[2]"
BANK = "layout.backfill"
SMALL_BANK = {BANK + ".width": "1.5 m", BANK + ".height": "0.55 m", "layout.depth": "1.2 m"}


@pytest.mark.parametrize(
    ("name", "changes", "warning"),
    [
        ("ordinates-reversed", {}, "in time order"),
        ("ordinates-reversed", {"load.loss_ordinates": [0.4, 1, 1, 1, 1, 0.4]}, "an earlier hour"),
        ("large-backfill", {}, "large for its depth"),
        ("large-backfill", SMALL_BANK | {BANK + ".depth": "1.05 m"}, "not centred"),
        ("large-backfill", SMALL_BANK | {BANK + ".resistivity": "3 K·m/W"}, "less well"),
        ("a-duct-each", {}, "The ducts lie close together"),
        ("touching-flat", {}, "taken to have a continuous metal sheath"),
        ("touching-flat", {"cable.sheath": "continuous"}, "is optimistic"),
        ("touching-flat", {"layout.T4": "1 K·m/W"}, "the layout in this soil gives"),
        ("area-against-resistance", {}, "cannot have a DC resistance"),
        ("area-against-resistance", {}, "would fill only 34 %"),
        ("low-resistance", {}, "cannot have an AC resistance"),
        ("low-resistance", {"cable.ac_resistance": "0.0601 Ω/km"}, "an AC resistance"),  # at 20 °C
        ("low-resistance", {"cable.outer_diameter": "20 mm"}, "no room for insulation"),
        ("hot-surface", {"cable.conductor.dc_resistance": "0.0283 Ω/km"}, "in aluminium cannot"),
        ("hot-surface", {"cable.conductor.material": "Cu"}, "in copper cannot"),
        (
            "hot-surface",
            {"cable.conductor.area": None, "cable.conductor.dc_resistance": "0.02 Ω/km"},
            "cannot have a DC resistance",
        ),
        ("hot-surface", {"cable.ac_resistance": "0.055 Ω/km"}, "does not fit the DC resistance"),
        ("hot-surface", {"cable.outer_diameter": "70 mm"}, "the layers add up"),
        ("hot-surface", {"system.voltage": "132 kV"}, "does not suit a voltage"),
        ("hot-surface", {"system.voltage": "3.3 kV"}, "does not suit a voltage"),
        ("hot-surface", {"system.voltage_to_earth": "1.9 kV"}, "cannot have 1.9 kV to earth"),
        ("hot-surface", {"cable.max_temperature": "130 °C"}, "more than XLPE allows"),
        ("hot-surface", {"cable.T1": "0.15 K·m/W"}, "but the layers give"),
        ("hot-surface", {"cable.dielectric_loss": "0.01 W/m"}, "but the layers give"),
        ("hot-surface", {"cable.sheath_loss_factor": "0"}, "sheaths bonded at both ends carry"),
        ("hot-surface", {"cable.layers[4].resistance": "0.05 Ω/km"}, "its dimensions give"),
    ],
)
def test_a_doubtful_case_is_warned_of(name, changes, warning):
    assert warning in warned(worked(name, changes))


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("hot-surface", {"system.bonding": "single-point"}),
        ("a-duct-each", {"layout.spacing": "18 in"}),
        ("large-backfill", SMALL_BANK),
        ("touching-flat", {"cable.sheath": "spaced-wires"}),
        ("low-resistance", {"cable.ac_resistance": "0.0781 Ω/km"}),
    ],
)
def test_a_sound_case_is_not(name, changes):
    assert worked(name, changes).warnings == []


def test_impossible_ordinates_are_refused():
    assert "load.loss_ordinates: these give M = 1.945, but M cannot exceed 1/√μ = 1.409" in refusal(
        sample("ordinates-impossible")
    )


def test_spaced_wires_take_the_formula_for_no_sheath():
    """By hand, with T4 = 0.475 ln(2u) − 0.142. By its layers, the same cable rates 424.6 A."""
    outside = 0.0777 + 0.475 * math.log(4 * 800 / 38.4) - 0.142
    by_hand = (
        (70 - 0.052 * (0.291 / 2 + outside)) / (0.1611e-3 * (0.291 + 1.0535 * outside))
    ) ** 0.5
    calc = worked("touching-flat", {"cable.sheath": "spaced-wires"})
    assert result(calc) == pytest.approx(by_hand)


@pytest.mark.slow
def test_the_first_page_says_what_is_not_modelled():
    assert "not modelled, though the surface of the cable reaches 83.9 °C" in first_page(
        worked("hot-surface")
    )
    dry = worked("hot-surface", {"soil.dry_resistivity": "2.5 K·m/W"})
    assert not dry.passed and "not modelled" not in first_page(dry)
    assert "Each of the 3 cables has a duct of its own" in first_page(worked("a-duct-each"))
    assert "Clause 1 cautions" in first_page(worked("crossing-trefoil"))
    for name in ("cyclic-flat", "crossing-trefoil"):
        assert "Drying of the soil is not modelled" in first_page(worked(name))
    for name in ("emergency", "mutual-crossing"):
        assert "Drying of the soil is not modelled" in first_page(run(name))


@pytest.mark.parametrize(("source", "level"), [("0.5 m", 0.8), ("1.6 m", 1.2)])
def test_a_crossing_rates_the_cable_nearest_the_source(source, level):
    stack = {
        "layout.arrangement": "vertical",
        "layout.spacing": "0.2 m",
        "sources[1].depth": source,
    }
    assert step(worked("crossing-trefoil", stack), "L_r") == pytest.approx(level)


def peak_by_hand(axes, day, dry):
    """Line sources and their images, for every cable and hour. The cable is cyclic-hour's."""
    R, sheath, T1, T3, D, delta = 0.16e-3, 1.02, 0.45, 0.08, 0.07, 5e-7
    inner = T1 + 3 * sheath * T3
    y = [(load / max(day)) ** 2 for load in day]
    least = math.inf
    for x, depth in axes:
        pairs = [
            (math.hypot(x - a, depth - b), math.hypot(x - a, depth + b))
            for a, b in axes
            if (a, b) != (x, depth)
        ]
        pairs.append((D / 2, 2 * depth))
        final = sum(2 * math.log(far / near) for near, far in pairs)
        soil = [0.0] + [
            sum(exp1(near**2 / span) - exp1(far**2 / span) for near, far in pairs)
            for span in (4 * delta * 3600 * hour for hour in range(1, 7))
        ]
        for end in range(24):
            moist = sum(y[end - i] * (soil[i + 1] - soil[i]) for i in range(6))
            moist = 3 * sheath * (moist + sum(y) / 24 * (final - soil[6])) / (4 * math.pi)
            for ratio in (1, dry):
                heat = (70 + (ratio - 1) * 30) / (y[end] * inner + ratio * moist)
                least = min(least, math.sqrt(heat / R))
    return least


@pytest.mark.slow
@given(
    st.lists(st.sampled_from([10, 30, 60, 86, 100]), min_size=24, max_size=24),
    st.sampled_from([1, 2, 3]),
    st.sampled_from([("single", 1), ("flat", 2), ("flat", 3), ("vertical", 2)]),
    st.floats(0.08, 0.2),
    st.floats(1.05, 3),
)
def test_a_cyclic_rating_is_the_least_over_all_hours_and_all_cables(day, dry, shape, pitch, apart):
    (formation, circuits), gap = shape, (2 + apart) * pitch
    changes = {"load.hourly": day, "soil.dry_resistivity": f"{dry} K·m/W"}
    axes = [(0, 0.9)]
    if formation != "single":
        changes["layout"] = {
            "depth": "0.9 m",
            "arrangement": formation,
            "cables": 3 * circuits,
            "spacing": f"{pitch} m",
            "circuit_spacing": f"{gap} m",
        }
        axes = [
            (c * gap + k * pitch, 0.9) if formation == "flat" else (c * gap, 0.9 + k * pitch)
            for c, k in itertools.product(range(circuits), (-1, 0, 1))
        ]
    assert result(worked("cyclic-hour", changes)) == pytest.approx(
        peak_by_hand(axes, day, dry), rel=1e-3
    )


def test_a_crossing_with_a_load_takes_the_factor_of_the_cable_that_governs():
    faint = {"method": "crossing", "sources": [{"heat": "0.001 W/m", "depth": "0.4 m"}]}
    assert result(worked("cyclic-flat", faint)) == pytest.approx(
        result(worked("cyclic-flat")), rel=1e-4
    )


def crossing_with_everything():
    sources = [
        {"heat": "10 W/m", "depth": "0.4 m", "loss_load_factor": "0.5", "outer_diameter": "0.1 m"},
        {"heat": "10 W/m", "depth": "0.4 m", "position": "1 m"},
    ]
    duct = {"material": "PE", "outer_diameter": "160 mm", "inner_diameter": "140 mm"}
    changes = {"method": "crossing", "sources": sources, "layout.duct": duct}
    return sample("cyclic-flat", changes | {"options.eddy_losses": "always"})


@pytest.mark.slow
@pytest.mark.parametrize(
    "case",
    [
        crossing_with_everything(),
        changed(crossing_with_everything(), {"options.model": "detailed"}),
        *map(example, ("mutual-crossing", "steady-state-three-core", "tunnel-from-datasheet")),
    ],
    ids=["crossing", "detailed", "mutual", "three-core", "tunnel"],
)
def test_a_printed_symbol_has_one_meaning_in_a_note(case):
    trace, meanings = record_of(calcreport.calculate(case)).trace, {}
    for entry in (*trace.inputs, *flattened([*trace.entries, *trace.exhibits])):
        knowns = [entry] if isinstance(entry, Known) else []
        if isinstance(entry, Step | Relation):
            knowns += entry.operands.values()
        for symbol in (known.printed() for known in knowns):
            root = symbol
            while root.family:
                root = root.family
            meanings.setdefault(symbol.form, set()).add(root.description)
    assert {form: found for form, found in meanings.items() if len(found) > 1} == {}


def relations(calc):
    trace = record_of(calc).trace
    entries = flattened([*trace.entries, *trace.exhibits])
    return [entry.equation for entry in entries if isinstance(entry, Relation)]


def test_a_crossing_prints_the_formulas_that_it_cites():
    assert {"(12)", "Annex B"} <= {each.citation.number for each in relations(run("crossing"))}


def test_the_detailed_crossing_describes_what_it_does():
    calc = run("crossing-detailed")
    assert "(z - z_h)" in relations(calc)[0].source
    assert "weighted sum" not in " ".join(record_of(calc).trace.method)


def test_steps_at_the_derated_current_say_so():
    steps = as_json(run("mutual-crossing"))["steps"]
    at_derated = [s["description"] for s in steps if "I_w**2" in s.get("formula", "")]
    assert at_derated == ["Extra conductor loss for each kelvin, at the derated current"] * 2


def test_what_the_conductor_alone_would_allow_is_the_rating_without_the_air_limit():
    alone = result(run("tunnel-from-datasheet", {"tunnel.max_air_temperature": None}))
    assert f"would allow {alone:.1f} A" in first_page(run("tunnel-from-datasheet"))
