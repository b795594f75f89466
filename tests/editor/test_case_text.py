"""Edits to a case's text. What each should give is worked out on plain data, or written by hand."""

import codecs
import copy
import difflib
import json
import re

import pytest
import yaml
from editing import values_in
from hypothesis import given, settings
from hypothesis import strategies as st
from support import EXAMPLES, example, example_path, slow_except

from calcreport.editor.edits import Edit, edited
from calcreport.editor.folder import CaseFolder
from calcreport.editor.yaml_edits.case_text import CaseText, NotEditable

AWKWARD = """\
---
# Signs beyond the first plane, 𝜃 and Ω, must not shift what follows.
title: 'It''s a test'   # quoted
basis: >   # folded
  One line
  and another.

# about the cable
cable: &cable
  cores: !!str 1
  blank:
  size: &size 240 mm²  # anchored
  layers: &layers
  - role: insulation   # not indented
    # between two keys
    thickness: 8 mm
  # about the sheath
  - {role: sheath, thickness: , area: *size}
  -
    role: oversheath
flow: {
  a: 1,  # first
  b: [1, 2, "3"],
  c: {d, e: 5}
}
circuits:
  - name: One
    cable: *cable
  - name: Two
    cable:
      <<: *cable
      cores: 3
  - &three {name: Three, layers: *layers}
  - *three
nested:
  - - a
    - b
  - []
empty: {}
last: no end of line"""

TEXTS = {name: example_path(name).read_text(encoding="utf-8") for name in EXAMPLES}
TEXTS |= {"awkward": AWKWARD, "json": json.dumps(example("trench"), indent=2)}
TEXTS |= {"compact json": json.dumps(example("custom"), separators=(",", ":"))}
NAMES = st.sampled_from([*TEXTS, *["awkward"] * len(TEXTS)])
VALUES = st.one_of(
    st.sampled_from(
        ["2 m/s", "1,5 m", "a: b", "# 4", "null", "-5 °C", "- x", "*a", "[1]", "a\n\nb"]
    ),
    st.text(" \n\t#:,-?[]{}&*!|>'\"%@`\\~aΩ𝜃\x85\u2028", min_size=1, max_size=8),
)


def unshared(data):
    return json.loads(json.dumps(data))


def holder_of(data, path):
    for key in path[:-1]:
        data = data[key]
    return data


def changed_lines(old, new):
    """Those that went, and those that came."""
    lines = list(difflib.ndiff(old.split("\n"), new.split("\n"), charjunk=None))
    return tuple([line[2:] for line in lines if line[0] == sign] for sign in "-+")


def comments(text):
    return sorted(re.findall(r"(?m)(?:^| )(# [^\"\n]*)$", text))


def is_under_an_anchor(case, path):
    return any(path[: len(each)] == each for each in case.repeated_elsewhere)


@pytest.mark.parametrize("name", slow_except(TEXTS, "awkward", "custom", "tunnel"))
def test_each_value_changes_on_its_own_line_and_changes_back(name):
    text = TEXTS[name]
    case = CaseText(text)
    for path, value in values_in(case.data):
        is_through_an_alias = name == "awkward" and path[0] == "circuits"
        if (
            isinstance(value, str)
            and value in text
            and "\n" not in value
            and not is_through_an_alias
        ):
            new = case.set(path, "new")
            (gone,), (came,) = changed_lines(text, new.text)
            assert comments(gone) == comments(came)
            assert holder_of(new.data, path)[path[-1]] == "new"
            assert new.set(path, value).data == case.data
            if value.isalnum():
                assert new.set(path, value).text == text


@pytest.mark.slow
@settings(max_examples=300)
@given(NAMES, VALUES, st.data())
def test_any_text_is_read_back_as_typed_and_nothing_else_changes(name, value, data):
    case = CaseText(TEXTS[name])
    places = [path for path, old in values_in(case.data) if not isinstance(old, dict | list)]
    places += [(*path, "new") for path, old in values_in(case.data) if isinstance(old, dict | None)]
    path = data.draw(st.sampled_from(places))
    new, wanted = case.set(path, value), unshared(case.data)
    if path[-1] == "new":
        holder_of(wanted, path[:-1])[path[-2]] = (holder_of(wanted, path) or {}) | {"new": value}
    else:
        holder_of(wanted, path)[path[-1]] = value
    assert holder_of(new.data, path)[path[-1]] == value
    assert new.data == wanted or is_under_an_anchor(case, path)
    assert set(comments(case.text)) <= set(comments(new.text))
    if "json" in name:
        assert json.loads(new.text) == wanted
    else:
        yaml.compose(new.text)  # another parser than the one that checked it


@pytest.mark.slow
@settings(max_examples=250)
@given(NAMES, st.data())
def test_a_run_of_changes_to_lists_and_groups_does_what_it_does_to_plain_data(name, data):
    case = CaseText(TEXTS[name])
    for _ in range(3):
        wanted = unshared(case.data)
        path, old = data.draw(st.sampled_from(list(values_in(case.data))))
        holder, key = holder_of(wanted, path), path[-1]
        actions = ["remove"] + ["add"] * isinstance(old, list)
        actions += ["blank", "replace"] * (path not in case.repeated_elsewhere)
        actions += ["repeat", "up"] if isinstance(key, int) else ["rename"]
        match data.draw(st.sampled_from(actions)):
            case "remove":
                new = case.remove(path)
                del holder[key]
            case "blank":
                new, holder[key] = case.set(path, None), None
            case "replace":
                holder[key] = [{"a": "1", "b": {"c": ["2", "3"]}}, {}]
                new = case.set(path, copy.deepcopy(holder[key]))
            case "add":
                new = case.set((*path, len(old)), {}).set((*path, len(old), "a", "b"), "1")
                holder[key].append({"a": {"b": "1"}})
            case "repeat":
                new = case.repeat(path)
                holder.insert(key, holder[key])
            case "up":
                new = case.move(path, -1)
                holder.insert(max(key - 1, 0), holder.pop(key))
            case "rename":
                new = case.rename(path, f"{key}, 2")
                holder[f"{key}, 2"] = holder.pop(key)
        assert holder_of(new.data, path) == holder or is_under_an_anchor(case, path)
        assert new.data == wanted or is_under_an_anchor(case, path)
        case = new


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_item_moves_with_its_comments_and_its_copy_goes_without_trace(name):
    case = CaseText(TEXTS[name])
    for path, _ in values_in(case.data):
        if isinstance(path[-1], int) and path[-1]:
            moved = case.move(path, -1)
            assert comments(moved.text) == comments(case.text)
            assert moved.move(path, -1).text == case.text
            assert case.repeat(path).remove(path).text == case.text


@pytest.mark.parametrize(
    ("path", "gone", "came"),
    [
        (("cable", "size"), ["  size: &size 240 mm²  # anchored"], ["  size: &size 9  # anchored"]),
        (
            ("circuits", 0, "cable", "cores"),
            ["    cable: *cable"],
            ["    cable: {<<: *cable, cores: 9}"],
        ),
        (("circuits", 1, "cable", "size"), [], ["      size: 9"]),
        (
            ("cable", "layers", 1, "area"),
            ["  - {role: sheath, thickness: , area: *size}"],
            ["  - {role: sheath, thickness: , area: 9}"],
        ),
        (("flow", "a"), ["  a: 1,  # first"], ["  a: 9,  # first"]),
        (("title",), ["title: 'It''s a test'   # quoted"], ["title: '9'   # quoted"]),
        (("empty", "a"), ["empty: {}"], ["empty:", "  a: 9"]),
    ],
)
def test_anchors_aliases_and_styles_are_kept(path, gone, came):
    assert changed_lines(AWKWARD, CaseText(AWKWARD).set(path, "9").text) == (gone, came)


def test_a_change_at_an_anchor_reaches_its_aliases_and_its_removal_does_not():
    case = CaseText(AWKWARD)
    assert case.set(("cable", "size"), "9").at(("circuits", 0, "cable", "size")) == "9"
    assert case.remove(("cable",)).data["circuits"] == case.data["circuits"]


def test_a_change_that_would_lose_something_is_refused():
    with pytest.raises(NotEditable, match="cannot make this change to a"):
        CaseText("a: 1\nb: 2\n").rename(("a",), "b")
    with pytest.raises(NotEditable, match="cannot make this change to b"):
        CaseText("a: 1\n").set(("a", "b"), "2")


@pytest.mark.parametrize(
    ("before", "edits", "after"),
    [
        (
            "a: 1 m",
            [{"path": ["a", "value"], "value": "2", "unit": "mm", "short": "value"}],
            "a: 2 mm",
        ),
        (
            "a: 1 m",
            [{"path": ["a", "value"], "value": "2 ft", "unit": "m", "short": "value"}],
            "a: 2 ft",
        ),
        (
            "g: {a: 1 m}",
            [{"path": ["g", "a", "source"], "value": "Survey, 2", "short": "value"}],
            'g: {a: {value: 1 m, source: "Survey, 2"}}',
        ),
        (
            "a: 1",
            [{"path": ["b"], "value": "1,5\t2;3\n", "split": "values"}],
            'a: 1\nb: ["1,5", 2, 3]',
        ),
        (
            "a: [1,\n  2, 3]",
            [{"path": ["a"], "value": "1; 5; 2; 3", "split": "values"}],
            "a: [1,\n  5,\n  2, 3]",
        ),
        (
            "a: 1\ng:\n  b: 2",
            [{"path": ["g", "b"]}, {"action": "clear", "path": ["g", "b"]}],
            "a: 1",
        ),
        (
            "a: 1\nb: 2 # why",
            [{"path": ["b"]}, {"action": "clear", "path": ["b"]}],
            "a: 1\nb: # why",
        ),
        (
            "parts:\n- name: A\n  b: 2 # a blank would turn down the common value",
            [{"path": ["parts", 0, "b"]}, {"action": "clear", "path": ["parts", 0, "b"]}],
            "parts:\n- name: A",
        ),
        (
            "a: 1",
            [{"path": ["b"], "value": "x; y\n\nz", "split": "lines"}],
            "a: 1\nb:\n  - x; y\n  - z",
        ),
        (
            "inputs:\n  x: 1",
            [
                {"action": "name", "path": ["inputs"], "value": "x"},
                {"action": "rename", "path": ["inputs", 1], "value": "y"},
                {"path": ["inputs", 1, "value"], "value": "2 m", "short": "value"},
                {"action": "up", "path": ["inputs", 1]},
            ],
            "inputs:\n  y: 2 m\n  x: 1",
        ),
    ],
)
def test_what_the_controls_ask_for(before, edits, after):
    case = CaseText(before)
    for edit in edits:
        case = edited(case, Edit(**{"action": "type"} | edit))
    assert case.text == after


ENCODED = {
    "plain": lambda text: text.encode(),
    "CRLF and a mark": lambda text: codecs.BOM_UTF8 + text.replace("\n", "\r\n").encode(),
    "mixed ends": lambda text: text.replace("\n", "\r\n", 7).encode() + b"\x1a",
    "UTF-16": lambda text: codecs.BOM_UTF16_BE + text.replace("\n", "\r\n").encode("utf-16-be"),
    "Windows-1252": lambda text: text.replace("\n", "\r\n").encode("cp1252", "ignore"),
}


@pytest.mark.parametrize("encoded", ENCODED.values(), ids=ENCODED)
def test_every_example_is_saved_byte_for_byte_but_for_what_was_edited(encoded, tmp_path):
    folder, file = CaseFolder(tmp_path), tmp_path / "case.yaml"
    for name in EXAMPLES:
        file.write_bytes(original := encoded(TEXTS[name]))
        text, digest = folder.read(file.name)
        assert folder.source(file.name, text).content == original
        digest = folder.save(file.name, CaseText(text).set(("calcreport",), "2").text, digest)
        assert file.read_bytes() == encoded(TEXTS[name].replace("calcreport: 1", "calcreport: 2"))
        folder.save(file.name, text, digest)
        assert file.read_bytes() == original


def test_a_sign_that_an_old_encoding_lacks_turns_the_file_into_utf8(tmp_path):
    (file := tmp_path / "case.yaml").write_bytes("a: 20 °C\r\n".encode("cp1252"))
    text, digest = (folder := CaseFolder(tmp_path)).read(file.name)
    folder.save(file.name, f"{text}b: 1 Ω\n", digest)
    assert file.read_bytes() == "a: 20 °C\r\nb: 1 Ω\r\n".encode()
