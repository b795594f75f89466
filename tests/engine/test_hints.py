import pytest
from shorthand import case
from support import example, refusal

from calcreport.case.registry import built_in_names, load_method
from calcreport.engine.hints import slip_for
from calcreport.reading.key_names import parts_of
from calcreport.reading.keys import Keys
from calcreport.reading.values.fields import OneOf


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("air_velocty", "air_velocity"),
        ("airvelocity", "air_velocity"),
        ("lenght", "length"),
        ("emmisivity", "emissivity"),
        ("resistevity", "resistivity"),
        ("layer", "layers"),
        ("XPLE", "XLPE"),
        ("theta_mx", "theta_max"),
        ("Theta_max", "theta_max"),
    ],
)
def test_a_slip_of_typing_gets_its_hint(typed, meant):
    assert slip_for(typed, ["depth", meant]) == meant


@pytest.mark.parametrize(
    ("typed", "other"),
    [
        ("dc_resistance", "ac_resistance"),
        ("min_temperature", "max_temperature"),
        ("inner_diameter", "outer_diameter"),
        ("unfilled", "filled"),
        ("inductance", "conductance"),
        ("weight", "height"),
        ("HDPE", "LDPE"),
        ("T4", "T3"),
        ("lambda2", "lambda1"),
        ("theta_i", "theta_f"),
        ("sigmax", "sigmay"),
        ("sign", "sin"),
        ("acot", "acos"),
        ("t", "T"),
    ],
)
def test_another_thing_gets_none(typed, other):
    assert slip_for(typed, [other]) is None


def test_a_slip_for_either_of_two_gets_none():
    assert slip_for("stranted", ["stranded", "strantted"]) is None


def known_names(section, seen):
    seen.add(section)
    for name, field in section.model_fields.items():
        yield name
        for part in (*field.metadata, *parts_of(field.annotation)):
            if isinstance(part, OneOf):
                yield from part.names
            elif isinstance(part, type) and issubclass(part, Keys) and part not in seen:
                yield from known_names(part, seen)


def test_no_key_or_choice_is_taken_for_a_slip_for_another():
    names = {n for each in built_in_names() for n in known_names(load_method(each).case, set())}
    stems = {name.casefold().replace("-", "_").removesuffix("s") for name in names}
    assert len(stems) > 150
    slips = [(name, meant) for name in stems if (meant := slip_for(name, stems - {name}))]
    assert slips == [("cpe", "cspe")]  # which are in one list, so both are always read as typed


@pytest.mark.parametrize(
    ("data", "choices"),
    [
        (example("steady-state", {"system.bonding": "mid-point"}), "Expected both-ends, single"),
        (example("cyclic", {"load.power_factor": "0.7"}), "The keys here are"),
        (example("tunnel", {"cable.inductance": "0.4 mH/km"}), "The keys here are"),
        (case("R_ac: 1; k: 2 | R_dc"), "The names so far are R_ac and k"),
        (case("x: 1 | sign(x)"), "The functions are sqrt"),
    ],
)
def test_without_a_hint_the_choices_are_listed(data, choices):
    message = refusal(data)
    assert (choices in message, "you mean" in message, "slip for" in message) == (
        True,
        False,
        False,
    )
