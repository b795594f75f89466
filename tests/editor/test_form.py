"""The form that the case models give, and what the editor shows beside it."""

import json
import re
from collections import Counter

import pytest
from editing import values_in
from hypothesis import given, settings
from hypothesis import strategies as st
from support import EXAMPLES, example_path

from calcreport.case.loading import load
from calcreport.case.registry import load_method, method_names
from calcreport.case.starters import starter_with_files
from calcreport.editor.edits import Edit, edited
from calcreport.editor.form.building import form_of
from calcreport.editor.form.parts import ItemList
from calcreport.editor.form.slots import is_used, slots_of
from calcreport.editor.form.unit_choices import units_for
from calcreport.editor.gallery import starter_cards, starter_picture
from calcreport.editor.outcome import outcome_of
from calcreport.editor.pages import html_of
from calcreport.editor.revising import next_revision
from calcreport.editor.yaml_edits.case_text import CaseText
from calcreport.reading.text.source import Source
from calcreport.reading.values.fields import Measure


def case_of(name):
    return CaseText(example_path(name).read_text(encoding="utf-8"))


def source_of(data):
    return Source("a.yaml", json.dumps(data).encode(), example_path("tunnel").parent)


def parts_of(part):
    yield part
    for child in part.items if isinstance(part, ItemList) else part.children:
        yield from parts_of(child)


def controls_of(form):
    found = [each for part in parts_of(form) for each in getattr(part, "controls", ())]
    return {each.place.path: each for each in (*found, *filter(None, (c.source for c in found)))}


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_value_has_a_control_that_gives_it_back_unchanged(name):
    case = case_of(name)
    controls = controls_of(form_of(case))
    for path, value in values_in(case.data):
        if isinstance(value, str) and path not in (("calcreport",), ("method",)):
            assert path in controls or path[:-1] in controls, path
    assert [path for path, each in controls.items() if each.is_stray] == []
    for each in controls.values():
        asked = {"value": each.value, "unit": each.unit, "split": each.split, "short": each.short}
        case = edited(case, Edit(action="type", path=each.address, **asked))
    before, after = (load(source_of(data)).givens for data in (case_of(name).data, case.data))
    assert {path: each.value for path, each in after.items()} == {
        path: each.value for path, each in before.items()
    }


@pytest.mark.parametrize("method", method_names())
def test_every_key_of_a_method_can_be_reached_and_takes_the_units_offered(method):
    def keys_of(section, above, within):
        for slot in slots_of(section):
            if not is_used(case, (*above, slot.key)):
                continue
            yield (*above, slot.key), slot
            if slot.section and slot.section not in within and slot.container is None:
                yield from keys_of(slot.section, (*above, slot.key), [*within, slot.section])

    case = load_method(method).case
    keys = dict(keys_of(case, (), []))
    form = form_of(CaseText(f"calcreport: 1\nmethod: {method}"), shown=keys)
    reached = {*controls_of(form), *(part.place.path for part in parts_of(form))}
    assert keys.keys() - reached == {("calcreport",), ("method",)}
    for slot in (each for each in keys.values() if isinstance(each.reader, Measure)):
        for units in units_for(slot.reader):
            try:
                slot.reader.read(f"2 {units}")
            except ValueError as error:
                # It is out of range, but is understood.
                assert "it must be" in str(error) or "refused as impossible" in str(error)


def test_required_and_given_keys_come_first_and_the_rest_are_folded():
    form = form_of(CaseText("calcreport: 1\nmethod: tunnel\ntunnel: {Width: 2 ft}"))
    tunnel = form.children[0]
    assert [
        (each.label, each.value, each.unit, each.is_required) for each in tunnel.controls[:3]
    ] == [
        ("Width", "2", "ft", False),
        ("Depth", "", "m", True),
        ("Length", "", "m", True),
    ]
    assert tunnel.folded == ["Diameter", "Height", "Max air temperature"]


def test_a_part_shows_what_it_takes_from_common():
    shown = [("parts", n, "soil", "temperature") for n in (0, 3)]
    controls = controls_of(form_of(case_of("project"), shown))
    assert [controls[path].placeholder for path in shown] == [
        "20 °C (common)",
        "",
    ]  # the last is in air


@pytest.mark.slow
@settings(max_examples=40)
@given(
    st.sampled_from(["project", "custom-sheath-voltage", "trench", "cyclic"]),
    st.sampled_from(
        [None, "<i x>", ["<i x>"], {"<i x>": "<i x>"}, [{"a": ["1"]}], [[]], {}, {"value": {}}]
    ),
    st.data(),
)
def test_a_case_of_any_shape_has_a_form_in_which_text_stays_text(name, value, data):
    case = case_of(name)
    case = case.set(data.draw(st.sampled_from([path for path, _ in values_in(case.data)])), value)
    page, outcome = html_of("form.html", form=form_of(case)), outcome_of(source_of(case.data))
    assert "<i x>" not in "".join((page, outcome.results, *outcome.previews.values()))
    assert max(Counter(re.findall(r' id="(.*?)"', page)).values()) == 1
    assert bool(outcome.results) != bool(outcome.problems)


def test_a_fault_names_its_control_and_its_line():
    text = case_of("trench").set(("circuits", 1, "layout", "depth"), "1.2 kV").text
    (fault,) = outcome_of(Source("a.yaml", text.encode())).problems
    assert (
        fault["at"]
        == controls_of(form_of(CaseText(text)))["circuits", 1, "layout", "depth"].place.at
    )
    assert "1.2 kV" in text.splitlines()[fault["line"] - 1]


def test_every_starter_has_a_card_with_a_picture_and_brings_its_files():
    cards = starter_cards()
    assert {*EXAMPLES, *method_names()} == {card.name for card in cards}
    assert all(card.about for card in cards)
    for name in EXAMPLES:
        content, files = starter_with_files(name)
        assert load(Source(name, content, None, files)).givens
    assert "<svg" in starter_picture("tunnel")
    assert "<math" in starter_picture("custom-pulling-tension")


@pytest.mark.parametrize(
    ("issued", "following"), [("A", "B"), ("P09", "P10"), ("0", "1"), ("Z", ""), ("IFC", "")]
)
def test_the_next_revision(issued, following):
    assert next_revision(issued) == following


@pytest.mark.parametrize("key", [("design_current",), ("soil", "temperature")])
def test_a_parts_box_that_is_typed_in_and_emptied_takes_the_common_value_again(key):
    case = case_of("project")
    for value in ("7", ""):
        asked = Edit(action="type", path=("parts", 0, *key, "value"), value=value, short="value")
        case = edited(case, asked)
    assert case.text == case_of("project").text


def test_the_keys_in_a_cables_file_are_listed_under_its_name():
    case = case_of("datasheet").data
    files = {"al.json": json.dumps(case["cable"] | {"name": "<i x>"}).encode()}
    content = json.dumps(case | {"cable": {"file": "al.json"}}).encode()
    preview = outcome_of(Source("a.json", content, None, files)).previews['["cable","file"]']
    assert "These keys are in <b>al.json</b>" in preview
    assert "<td>Layers 1</td><td>Role: insulation; Material: XLPE; Thickness: 5.5 mm<" in preview
    assert "<i x>" not in preview


@pytest.mark.parametrize("key", [("design_current",), ("soil",), ("system", "bonding")])
def test_a_part_does_without_a_common_key_and_takes_it_again(key):
    path = ("parts", 0, *key)

    def pressed(case, words):
        page = html_of("form.html", form=form_of(case, [path]))
        address = re.escape(json.dumps(path))
        button = re.search(
            f'data-action="(\\w+)" data-address=.{address}. aria-label="{words}', page
        )
        return edited(case, Edit(action=button[1], path=path))

    without = pressed(case_of("project"), "Do without the common")
    assert without.at(path[:-1])[path[-1]] is None
    assert "None in this part" in html_of("form.html", form=form_of(without))
    assert pressed(without, "Use the common").text == case_of("project").text
