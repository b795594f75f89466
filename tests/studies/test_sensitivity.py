import pytest
import sympy
from support import as_json, example, refusal, result, run

from calcreport.engine.errors import UnitError
from calcreport.engine.units.unit import unit
from calcreport.reading.values.quantities import read_quantity

ASKED = {"report.sensitivity": "true"}


def test_sensitivities_agree_with_the_derivative_of_a_closed_form():
    values = {
        "S": 300e-6,
        "t": 1,
        "K": 226e6,
        "beta": 234.5,
        "theta_i": 90,
        "theta_f": 250,
        "I_k": 31500,
    }
    s = {name: sympy.Symbol(name) for name in values}
    current = (
        s["K"]
        * s["S"]
        * sympy.sqrt(sympy.log((s["theta_f"] + s["beta"]) / (s["theta_i"] + s["beta"])) / s["t"])
    )
    found = as_json(run("custom", ASKED))["sensitivity"]
    assert {each["input"] for each in found} == set(values)
    for each in found:
        exact = float(
            current.diff(s[each["input"]]).subs({s[name]: value for name, value in values.items()})
        )
        assert each["derivative"] == pytest.approx(exact, rel=1e-6)
    changes = [round(abs(each["change"]), 2) for each in found]
    assert changes == sorted(changes, reverse=True)


def test_a_sensitivity_goes_through_the_whole_iteration():
    found = {each["input"]: each for each in as_json(run("tunnel", ASKED))["sensitivity"]}
    slow, fast = (result(run("tunnel", {"tunnel.air_velocity": f"{v} m/s"})) for v in (1.99, 2.01))
    assert found["tunnel.air_velocity"]["derivative"] == pytest.approx(
        (fast - slow) / 0.02, rel=1e-3
    )
    assert found["cable.ac_resistance"]["change"] == pytest.approx(
        -2755.34 / 200, rel=1e-4
    )  # I ∝ 1/√R


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    ["steady-state", "cyclic", "emergency", "custom-pulling-tension", "custom-sheath-voltage"],
)
def test_other_methods_have_one_too(name):
    assert as_json(run(name, ASKED))["sensitivity"][0]["change"]


@pytest.mark.parametrize(
    ("text", "units", "value", "tolerance"),
    [
        ("1.0 ± 0.2 K·m/W", "K·m/W", 1, 0.2),
        ("(1,0 +/- 0,2) Km/W", "K·m/W", 1, 0.2),
        ("1.0 K·m/W ± 20 %", "K·m/W", 1, 0.2),
        ("1 m ± 50 mm", "m", 1, 0.05),
        ("68 ± 9 °F", "°C", 20, 5),
        ("4.5 % ± 0.5 %", "", 0.045, 0.005),
    ],
)
def test_forms_of_a_tolerance(text, units, value, tolerance):
    given = read_quantity(text, unit(units))
    assert (given.value, given.tolerance) == pytest.approx((value, tolerance))


def test_doubtful_tolerances_are_refused():
    with pytest.raises(UnitError, match="could be its unit"):
        read_quantity("0.9 ± 5 %", unit(""))
    assert "more than 0" in refusal(example("tunnel", {"soil.resistivity": "1 ± 1.5 K·m/W"}))


def test_the_range_is_that_of_the_corners_and_a_check_can_fail_there():
    def rating(resistivity, inlet):
        return result(
            run(
                "tunnel",
                {
                    "soil.resistivity": f"{resistivity} K·m/W",
                    "tunnel.inlet_temperature": f"{inlet} °C",
                },
            )
        )

    calc = run(
        "tunnel", {"soil.resistivity": "1.0 ± 0.2 K·m/W", "tunnel.inlet_temperature": "20 ± 15 °C"}
    )
    found = as_json(calc)["tolerances"]
    assert (found["results"]["rating"]["low"], found["results"]["rating"]["high"]) == pytest.approx(
        (rating(1.2, 35), rating(0.8, 5))
    )
    assert calc.passed and not found["checks"][0]["passed"]
    assert "unfavourable end" in calc.warnings[0]


def test_each_check_gets_its_own_unfavourable_end_among_many_tolerances():
    typed = {
        name: f"{entry['value']} ± 2 %"
        for name, entry in example("custom")["inputs"].items()
        if "theta" not in name
    }
    changes = {
        f"inputs.{name}": value
        for name, value in (typed | {"theta_i": "90 ± 1 °C", "I_k": "31.5 ± 9 kA"}).items()
    }
    calc = run("custom", changes)
    assert as_json(calc)["tolerances"]["results"]["I_AD"]["low"] > 40
    assert "40.5 kA > 40." in calc.warnings[0]
