"""A case that is amended must be judged as the same case is when it is read afresh."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import example_path

from calcreport.engine.errors import CaseError
from calcreport.methods.loading import changed_keys, load
from calcreport.reading.source import Source


def outcome(make):
    try:
        return make().givens
    except CaseError as error:
        return str(error)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["tunnel", "datasheet", "trench", "duct-bank", "crossing"])
def test_no_rule_is_lost(name):
    base = load(Source.open(example_path(name)))
    inputs = base.variable_inputs()
    moves = st.dictionaries(
        st.sampled_from(list(inputs)),
        st.sampled_from([0.01, 0.3, 1.1, 6, 90]),
        min_size=1,
        max_size=3,
    )

    @settings(max_examples=60)
    @given(moves)
    def compare(factors):
        changes = [
            (
                path,
                f"{inputs[path].unit.from_si(inputs[path].value * factor)!r} {inputs[path].unit.text}",
            )
            for path, factor in factors.items()
        ]
        afresh = outcome(lambda: load(base.source, changed_keys(base.parsed, changes)))
        assert outcome(lambda: base.changed(changes)) == afresh

    compare()
