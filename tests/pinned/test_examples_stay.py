"""Each example gives what it gave when it was last pinned, so that no change moves one unnoticed.

These values are the program's own, and prove nothing else. After a change that is meant to move one,
run `python tests/pinned/test_examples_stay.py`, and say in the commit why it moved.
"""

import json
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parents[1] / "helpers"))
from support import EXAMPLES, as_json, worked_example

PINNED = Path(__file__).with_name("examples.json")


def outcome(name):
    data = as_json(worked_example(name))
    return {
        "results": {key: float(f"{each['value']:.8g}") for key, each in data["results"].items()},
        "checks": [[check["name"], check["passed"]] for check in data["checks"]],
        "warnings": data["warnings"],
        "conclusions": data["conclusions"],
    }


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_gives_its_pinned_outcome(name):
    then, now = json.loads(PINNED.read_bytes())[name], outcome(name)
    assert list(now["results"]) == list(then["results"])
    assert now == then | {"results": pytest.approx(then["results"], rel=1e-5, abs=1e-9)}


if __name__ == "__main__":
    text = json.dumps({name: outcome(name) for name in EXAMPLES}, ensure_ascii=False, indent=1)
    PINNED.write_text(f"{text}\n", encoding="utf-8")
