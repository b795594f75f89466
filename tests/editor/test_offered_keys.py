"""The form offers only the keys that a method uses, and shows any other that the case gives."""

import json

import pytest
from questions import SOIL, TREFOIL, asked
from support import changed

from calcreport.editor.form.building import form_of
from calcreport.editor.form.parts import ItemList
from calcreport.editor.yaml_edits.case_text import CaseText
from calcreport.reading.text.overrides import read_path


def parts_of(part):
    yield part
    for child in part.items if isinstance(part, ItemList) else (*part.controls, *part.children):
        yield from parts_of(child) if hasattr(child, "title") else [child]


def form(case, opened=()):
    found = form_of(CaseText(json.dumps(case, indent=2)), opened=opened)
    return {part.place.path: part for part in parts_of(found)}


def is_offered(case, key):
    *above, _ = path = read_path(key)
    group = form(case, [tuple(above)])[tuple(above)]
    places = [each.place for each in (*group.controls, *group.children)]
    return path in [place.path for place in (*places, *(place for place, _ in group.offers))]


_SOURCES = {"sources": [{"heat": "20 W/m", "depth": "1 m"}]}
_LISTED = {"layout": None, "circuits": [{"layout": {"cables": 3}}]}


@pytest.mark.parametrize(
    ("key", "changes", "used_by", "unused_by"),
    [
        ("layout.duct", {}, "steady-state", "tunnel"),
        ("circuits[1].layout.duct", _LISTED, "steady-state", "tunnel"),
        ("layout.convection_factor", {}, "tunnel", "cyclic"),
        ("sources[1].angle", _SOURCES, "crossing", "steady-state"),
        ("soil.critical_rise", {}, "cyclic", "emergency"),
        ("soil.seasons", {}, "load-history", "steady-state"),
        ("air", {}, "withstand", "electrical"),
    ],
)
def test_a_key_is_offered_only_to_a_method_that_uses_it(key, changes, used_by, unused_by):
    used, unused = (asked(changed(TREFOIL, changes), each) for each in (used_by, unused_by))
    assert is_offered(used, key)
    assert not is_offered(unused, key)
    project = {"calcreport": 1, "method": "project", "parts": [used, unused]}
    assert is_offered(project, f"parts[1].{key}")
    assert not is_offered(project, f"parts[2].{key}")


@pytest.mark.parametrize(("other", "is_used"), [("custom", False), ("cyclic", True)])
def test_common_offers_what_any_part_uses(other, is_used):
    parts = [{"method": "tunnel"}, {"method": other}]
    project = {"method": "project", "common": {"layout": {"cables": 3}}, "parts": parts}
    assert is_offered(project, "common.layout.duct") == is_used


def test_a_given_key_with_no_effect_is_an_ordinary_control():
    foreign = {"emergency": {"duration": "2 h"}, "options.heating": "adiabatic", "colour": "red"}
    parts = form(asked(changed(TREFOIL, foreign | {"soil": SOIL}), "electrical"))
    assert [path for path, part in parts.items() if getattr(part, "is_stray", False)] == [
        ("colour",)
    ]
    assert parts["soil", "resistivity"].kind == parts["emergency", "duration"].kind == "quantity"
    assert parts["options", "heating"].choices == ["adiabatic", "non-adiabatic"]
    assert parts["soil",].about == "This method does not use it"
    assert parts["emergency",].about == "Used only by the method emergency"
