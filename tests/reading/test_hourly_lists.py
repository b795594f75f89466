"""A day's whole numbers, typed with no spaces, as against decimals that YAML splits."""

import pytest

from calcreport.reading.text.yaml_text import parse_yaml

SOLAR = [0, 0, 0, 0, 0, 3, 15, 40, 62, 80, 93, 100, 98, 90, 75, 55, 31, 12, 2, 0, 0, 0, 0, 0]


def joined(values, separator=","):
    return separator.join(map(str, values))


def parsed(items):
    return parse_yaml(f"hourly: [{items}]".encode(), "case.yaml")


@pytest.mark.parametrize(
    ("items", "meant"),
    [
        (joined(SOLAR), SOLAR),
        (joined(SOLAR * 2), SOLAR * 2),
        (f"{joined(SOLAR[:12])},\n  {joined(SOLAR[12:])}", SOLAR),
        (joined([0, -5, *SOLAR[2:]]), [0, -5, *SOLAR[2:]]),
    ],
)
def test_whole_numbers_for_whole_days_are_read(items, meant):
    found = parsed(items)
    assert (found.problems, list(map(int, found.data["hourly"]))) == ([], meant)


@pytest.mark.parametrize(
    "items",
    [
        joined(SOLAR[1:]),
        joined(["0,5"] * 12, ", "),
        joined(["0,5"] * 24, ", "),
        joined(["0,5", "1,0"] * 12),
        joined(["0,05"] * 12),
    ],
)
def test_what_may_be_decimals_is_still_refused(items):
    (problem,) = parsed(items).problems
    assert "at its comma" in problem.message
