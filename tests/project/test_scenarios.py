"""What a scenario's key reaches, and what is warned of. Expected values are of cases edited by hand."""

from pathlib import Path

import pytest
from projects import COMMON, DEEP, RACK, SEASONS, TREFOIL, TRENCH, alone, project
from pytest import approx
from support import changed, example, refusal

from calcreport.case.loading import load
from calcreport.engine.prose import plain
from calcreport.reading.python_case import dump
from calcreport.reading.text.source import Source

SEAMS = Path(__file__).parents[1] / "regressions" / "seams"
KINDS = {
    *("scenario-misses-part", "own-value-never-used", "check-removed"),
    *("excluded-keys-removed", "change-misses-circuit", "common-key-left-out"),
}
DUCT = {"material": "PE", "outer_diameter": "140 mm", "inner_diameter": "119.4 mm"}
BANK = {"resistivity": "0.8 K·m/W", "width": "0.8 m", "height": "0.5 m"}
OWN_CABLE = COMMON["cable"] | {"max_temperature": "80 °C"}
PAIR = {
    "name": "Pair",
    "method": "steady-state",
    "circuits": [
        {"name": "Ours", "layout": TRENCH["layout"], "design_current": "300 A"},
        {
            "name": "Theirs",
            "layout": TRENCH["layout"] | {"lateral_offset": "0.6 m"},
            "operating_current": "350 A",
        },
    ],
}
NO_CURRENT = {"design_current": None}


def loaded(data):
    return load(Source("case.yaml", dump(data)))


def rating(trace):
    return trace.results[0].known.value


def warnings(trace):
    return [f"{w.subject}: {plain(w.text)}" for w in trace.warnings.made if w.kind in KINDS]


def in_scenario(values, *parts, **keys):
    return loaded(project(*parts, scenarios=[{"name": "S", "set": values}], **keys)).tried()


def rating_alone(part, changes, **keys):
    return rating(loaded(changed(alone(part, **keys), changes)).tried())


def seam(name):
    return load(Source.open(SEAMS / f"scenario-{name}.yaml")).tried()


def test_a_design_current_reaches_a_listed_circuit():
    trace = seam("misses-circuits")
    assert [check.passed for check in trace.checks] == [True, False]
    assert trace.checks[1].utilisation == approx(1.10, abs=0.005)


def test_an_own_value_that_no_scenario_uses_is_warned_of_with_both_values():
    (warning,) = warnings(seam("hides-input"))
    assert all(words in warning for words in ("Boiler house", "45", "20", "Summer"))


def test_a_check_that_a_blank_removes_is_warned_of():
    (warning,) = warnings(seam("drops-check"))
    assert all(words in warning for words in ("Trench (Summer)", "design current", "check fails"))


def test_a_check_that_every_scenario_removes_is_warned_of():
    (warning,) = warnings(in_scenario(NO_CURRENT, TRENCH))
    assert "is not made" in warning
    assert "fails" not in warning


def test_the_starter_has_none_of_these_warnings():
    assert warnings(loaded(example("project")).tried()) == []


def test_an_own_value_that_one_scenario_leaves_is_in_use():
    hot = DEEP | {"soil": {"temperature": "45 °C"}}
    scenarios = [*SEASONS, {"name": "As given"}]
    assert warnings(loaded(project(TRENCH, hot, scenarios=scenarios)).tried()) == []


@pytest.mark.parametrize(
    ("key", "value", "places"),
    [
        ("operating_current", "600 A", ["circuits[2].operating_current"]),
        ("layout.depth", "2 m", ["circuits[1].layout.depth", "circuits[2].layout.depth"]),
        ("parts[Pair].circuits[theirs].layout.depth", "2 m", ["circuits[2].layout.depth"]),
    ],
)
def test_a_key_reaches_the_circuits_that_hold_it(key, value, places):
    trace = in_scenario({key: value}, PAIR, common=changed(COMMON, NO_CURRENT))
    assert rating(trace) == approx(rating_alone(PAIR, dict.fromkeys(places, value), **NO_CURRENT))


def test_a_cable_key_reaches_circuits_that_each_have_their_own():
    pair = changed(PAIR, {"circuits[1].cable": OWN_CABLE, "circuits[2].cable": OWN_CABLE})
    trace = in_scenario({"cable.max_temperature": "60 °C"}, pair, TRENCH)
    both = {f"circuits[{n}].cable.max_temperature": "60 °C" for n in (1, 2)}
    assert rating(trace) == approx(rating_alone(pair, both, **NO_CURRENT))


def test_a_circuit_that_keeps_its_own_cable_is_named():
    pair = changed(PAIR, {"circuits[2].cable": OWN_CABLE})
    (warning,) = warnings(in_scenario({"cable.max_temperature": "70 °C"}, TRENCH, pair))
    assert warning.startswith("Pair")
    assert "does not apply to Theirs" in warning


@pytest.mark.parametrize("key", ["backfill.resistivity", "layout.backfill.resistivity"])
def test_either_spelling_of_a_backfill_reaches_both(key):
    parts = changed(TRENCH, {"layout.backfill": BANK}), DEEP | {"backfill": BANK}
    trace = in_scenario({key: "1.5 K·m/W"}, *parts)
    assert [each.known.value for each in trace.results[2:]] == approx(
        [
            rating_alone(parts[0], {"layout.backfill.resistivity": "1.5 K·m/W"}),
            rating_alone(parts[1], {"backfill.resistivity": "1.5 K·m/W"}),
        ]
    )


def test_a_part_that_has_no_value_to_replace_is_named_unless_it_leaves_the_key_blank():
    dry, values = (
        TRENCH | {"soil": {"dry_resistivity": "3 K·m/W"}},
        {"soil.dry_resistivity": "3 K·m/W"},
    )
    (warning,) = warnings(in_scenario(values, dry, DEEP, RACK))
    assert warning.startswith("Deep")
    assert warnings(in_scenario(values, dry, DEEP | {"soil": {"dry_resistivity": None}})) == []


@pytest.mark.parametrize("key", ["air.temperature", "parts[Trench].air.temperature"])
def test_air_takes_a_buried_part_out_of_the_ground_and_says_so(key):
    trench = TRENCH | {"sources": [{"heat": "20 W/m", "depth": "2 m"}], "backfill": BANK}
    trace = in_scenario({key: "30 °C"}, trench)
    assert rating(trace) == approx(rating_alone(RACK, {}, soil=None))
    (warning,) = warnings(trace)
    assert all(words in warning for words in ("Soil", "Sources", "Backfill", "Depth"))


def test_a_move_into_air_prevails_over_the_soil_of_every_part():
    values = {"soil.temperature": "5 °C", "parts[Trench].air.temperature": "30 °C"}
    trace = in_scenario(values, TRENCH, DEEP)
    assert [each.known.value for each in trace.results[2:]] == approx(
        [rating_alone(RACK, {}, soil=None), rating_alone(DEEP, {"soil.temperature": "5 °C"})]
    )
    assert len(warnings(trace)) == 1


def test_a_key_of_the_air_beside_one_of_the_soil_moves_no_part():
    scenarios = [{"name": "S", "set": {"soil.temperature": "5 °C", "air.temperature": "0 °C"}}]
    assert "no part has this key" in str(refusal(project(TRENCH, scenarios=scenarios)))


def test_a_part_that_is_moved_into_the_ground_takes_the_common_soil():
    values = {"parts[Rack].soil.temperature": "9 °C", "parts[Rack].layout.depth": "3 m"}
    trace = in_scenario(values, RACK, TRENCH)
    assert rating(trace) == approx(rating_alone(DEEP, {"soil.temperature": "9 °C"}))
    assert "“Air”" in warnings(trace)[0]


def test_water_fills_every_duct():
    grouted = changed(TRENCH, {"layout.duct": DUCT | {"fill": {"resistivity": "1 K·m/W"}}})
    empty = changed(DEEP, {"layout.duct": DUCT | {"type": "plastic"}})
    trace = in_scenario({"layout.duct.fill": "water"}, grouted, empty, RACK)
    flooded = {"layout.duct": DUCT | {"fill": "water"}}
    assert [each.known.value for each in trace.results[2:4]] == approx(
        [rating_alone(TRENCH, flooded), rating_alone(DEEP, flooded)]
    )


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("Km 1.5 (north)", "parts[km 1.5 (north)].layout.depth"),
        ("1", 'parts["1"].layout.depth'),
        ("Bay [A]", "parts['Bay [A]'].layout.depth"),
        ("Deep", "parts.Deep.layout.depth"),
    ],
)
def test_a_name_follows_its_part(name, key):
    parts = [TRENCH, DEEP | {"name": name}]
    for order in (parts, parts[::-1]):
        case = loaded(project(*order, scenarios=[{"name": "S", "set": {key: "6 m"}}]))
        assert [p.name for p in case.parts if p.changes["S"]] == [name]
        assert case.names.paths(key) == [("parts", order.index(parts[1]), "layout", "depth")]


def test_a_scenario_and_its_part_can_each_be_named_or_numbered():
    scenarios = [*SEASONS, {"name": "Deep road", "set": {"parts[Deep].layout.depth": "6 m"}}]
    names = loaded(project(TRENCH, DEEP, scenarios=scenarios)).names
    place = [("scenarios", 2, "set", "parts[Deep].layout.depth")]
    assert names.paths("scenarios[deep road].set.parts[2].layout.depth") == place
    assert names.paths("scenarios[3].set.parts[Deep].layout.depth") == place


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("parts[Drill].layout.depth", "no item named 'Drill'. The names are 'Trench' and '12'"),
        ("parts[12].layout.depth", 'write parts["12"]'),
    ],
)
def test_an_unknown_name_is_refused(key, words):
    scenarios = [{"name": "S", "set": {key: "2 m"}}]
    assert words in str(refusal(project(TRENCH, DEEP | {"name": "12"}, scenarios=scenarios)))


def test_a_row_moves_a_part_into_air():
    case = loaded(project(TRENCH, scenarios=SEASONS))
    (key,) = case.names.paths("parts[Trench].air.temperature")
    trace = case.changed([(key, "30 °C")]).tried()
    assert rating(trace) == approx(rating_alone(RACK, {}, soil=None))
    assert warnings(trace)[0].startswith("Trench: Since air.temperature is set")


def test_a_row_switches_a_common_key():
    drying = {"soil.dry_resistivity": "2.5 K·m/W"}
    case = loaded(project(TRENCH, common=changed(COMMON, drying | {"soil.critical_rise": "9 K"})))
    trace = case.changed([(("common", "soil", "critical_temperature"), "55 °C")]).tried()
    expected = rating_alone(TRENCH, drying | {"soil.critical_temperature": "55 °C"})
    assert rating(trace) == approx(expected)
    assert "common.soil.critical_rise is left out" in warnings(trace)[0]


TUNNEL = {"name": "T", "method": "tunnel", "layout": TREFOIL, "tunnel": example("tunnel")["tunnel"]}


@pytest.mark.parametrize("layout", [{"duct": DUCT}, {"T4": "2 K·m/W"}])
def test_a_tunnel_is_not_worked_without_a_common_duct_or_T4(layout):
    message = str(refusal(project(TRENCH, TUNNEL, common=COMMON | {"layout": layout})))
    assert f"common.layout.{next(iter(layout))}: in the part 'T'" in message


def test_listed_circuits_are_not_worked_without_a_common_duct_in_silence():
    trace = loaded(project(TRENCH, PAIR, common=COMMON | {"layout": {"duct": DUCT}})).tried()
    (warning,) = warnings(trace)
    assert "without the duct of the common layout" in warning


def test_a_common_phase_order_is_left_out_of_a_method_with_no_induction():
    two = TRENCH["layout"] | {"cables": "6", "circuit_spacing": "0.5 m"}
    cyclic = {"name": "C", "method": "cyclic", "layout": two, "load": {"load_factor": "0.7"}}
    common = COMMON | {"layout": {"phase_order": "RST TSR"}}
    trace = loaded(project(TRENCH | {"layout": two}, cyclic, common=common)).tried()
    assert warnings(trace) == [
        "C: The method does not cover induction between circuits, so that is left out."
    ]


def test_a_warning_that_each_scenario_gives_with_its_own_figures_is_given_once():
    scenarios = [
        {"name": name, "set": {"soil.temperature": value}}
        for name, value in (("Hot", "55 °C"), ("Hotter", "60 °C"))
    ]
    trace = loaded(project(TRENCH, scenarios=scenarios)).tried()
    (warning,) = (each for each in trace.warnings.made if each.kind == "unusual-value")
    assert warning.subject == "Trench (Hotter)"
    assert "60" in warning.text
    assert warning.text.endswith("with other figures, in Hot.")
