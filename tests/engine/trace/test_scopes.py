"""Named scopes, apart from any cable. The expected values are by hand."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calcreport.engine.standard import Standard
from calcreport.engine.trace.entries import Given, Step, flattened
from calcreport.engine.trace.worksheet import Worksheet

standard = Standard("Test", "Scopes")
a, b, c = (standard.symbol(name, "m", f"Length {name}") for name in "abc")
N = standard.symbol("N", "", "Count")
a_k = standard.symbol("a_k", "m", "Length of one", "a_{k}")
DOUBLE = standard.equation("1", b, "2*a")
TOTAL = standard.equation("2", c, "sum(a_k[k], k, 1, N)")


@pytest.fixture
def sheet():
    sheet = Worksheet()
    sheet.give(a, Given(1.0, "1 m"))
    return sheet


def steps(sheet):
    return [each for each in flattened(sheet.trace.entries) if isinstance(each, Step)]


def test_reads_fall_through_and_writes_stay(sheet):
    left, right = sheet.scope("left"), sheet.scope("right")
    left.assume(a, 5.0)
    assert (left.evaluate(DOUBLE), right.evaluate(DOUBLE), sheet[a]) == (10, 2, 1)
    assert b not in sheet.values


def test_a_name_gives_the_same_child_again(sheet):
    assert sheet.scope("one") is sheet.scope("one") is not sheet.scope("two")


def test_a_child_follows_its_parent_until_it_writes_but_a_trial_does_not(sheet):
    child, trial = sheet.scope("child").scope("grandchild"), sheet.trial()
    sheet.assume(a, 3.0)
    assert (child[a], trial[a]) == (3, 1)
    child.assume(a, 4.0)
    sheet.assume(a, 5.0)
    assert child[a] == 4


@given(st.lists(st.tuples(st.integers(0, 3), st.floats(0, 9)), max_size=12))
def test_each_scope_reads_the_nearest_write_in_its_lineage(writes):
    root = Worksheet()
    root.assume(a, -1.0)
    scopes = [root, root.scope(1), root.scope(1).scope(2), root.scope(3)]
    lineages, written = [[0], [1, 0], [2, 1, 0], [3, 0]], {0: -1.0}
    for n, value in writes:
        scopes[n].assume(a, value)
        written[n] = value
    for scope, lineage in zip(scopes, lineages, strict=True):
        assert scope[a] == next(written[n] for n in lineage if n in written)


def test_values_cannot_be_tested_for(sheet):
    with pytest.raises(TypeError):
        a in sheet  # noqa: B015


def test_a_reference_keeps_its_origin_and_is_printed_with_its_scope(sheet):
    left, right = sheet.scope("left", "L"), sheet.scope("right", "R")
    left.evaluate(DOUBLE)
    right.bind(a, left.ref(b))
    assert right.evaluate(DOUBLE) == 4
    first, second = steps(sheet)
    assert second.operands[a] is first
    assert first.printed(right.identity) is b.at("L")
    assert first.printed(left.identity) is b


def test_a_sum_gathers_from_several_scopes(sheet):
    parts = [sheet.scope(n) for n in range(3)]
    for n, part in enumerate(parts):
        part.assume(a, 10.0**n)
    sheet.assume(N, 3)
    sheet.gather(a_k, (part.ref(a) for part in parts))
    assert sheet.evaluate(TOTAL) == 111


def test_nothing_of_a_trial_reaches_the_note(sheet):
    trial = sheet.trial({a: 7.0})
    trial.warn("Lost", kind="test")
    assert trial.scope("inner").evaluate(DOUBLE) == 14
    assert (steps(sheet), list(sheet.trace.warnings), sheet[a]) == ([], [], 1)


def test_subjects_that_give_one_warning_are_named_together(sheet):
    for name in ("East", "West"):
        sheet.scope(name, name[0], name, is_subject=True).scope("cable").warn(
            "It is hot.", kind="test"
        )
    assert list(sheet.trace.warnings) == ["East and West: It is hot."]
