"""A stated load that takes a conductor or the air past its limit is a failed check."""

import pytest
from support import as_json, result, run


def verdicts(calc):
    return {check["name"]: check["passed"] for check in as_json(calc)["checks"]}


@pytest.mark.parametrize("name", ["steady-state", "tunnel"])
@pytest.mark.parametrize(("share", "passes"), [(0.98, True), (1.02, False), (1.3, False)])
def test_an_operating_current_passes_only_below_the_rating(name, share, passes):
    current = f"{share * result(run(name))} A"
    calc = run(name, {"operating_current": current})
    assert verdicts(calc)["operating_conductor_temperature"] == passes


def test_an_operating_current_fails_if_it_takes_the_tunnels_air_past_its_limit():
    limited = {"tunnel.max_air_temperature": "30 °C"}
    current = f"{1.05 * result(run('tunnel', limited))} A"
    found = verdicts(run("tunnel", limited | {"operating_current": current}))
    assert found["operating_conductor_temperature"] and not found["operating_air_temperature"]


@pytest.mark.parametrize("duration", ["6 h", "10 min"])
def test_a_preload_above_the_continuous_rating_fails(duration):
    changes = {"emergency.duration": duration, "emergency.max_temperature": "130 °C"}
    calc = run("emergency", changes)
    assert all(verdicts(calc).values())
    changes["emergency.preload"] = f"{1.03 * result(calc, 'steady_rating')} A"
    assert verdicts(run("emergency", changes))["initial_temperature"] is False
