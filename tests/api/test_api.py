import json
import re
import runpy
import sys

import jsonschema
import pint
import pytest
import sympy
import yaml
from support import EXAMPLES, ROOT, command, example, example_path

import calcreport

BLOCKS = re.findall(
    r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(encoding="utf-8"), re.DOTALL
)


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_page_on_the_api_runs_and_names_all_of_it(tmp_path):
    command("new", "tunnel")
    first, second = {}, {}
    exec(BLOCKS[0], first)
    exec(BLOCKS[1], second)
    assert first["margin"].to("A").magnitude == pytest.approx(255.34, abs=0.01)
    assert second["calc"].results["I_AD"].to("kA").magnitude == pytest.approx(42.93, abs=0.01)
    assert (tmp_path / "short-circuit.pdf").read_bytes().startswith(b"%PDF")
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert [n for n in calcreport.__all__ if f"`{n}" not in page and getattr(calcreport, n)] == [
        "__version__"
    ]


def test_another_package_adds_a_method(tmp_path, monkeypatch):
    (tmp_path / "faults.py").write_text(
        BLOCKS[1].replace('calc.save("short-circuit.pdf")', ""), encoding="utf-8"
    )
    (info := tmp_path / "faults-1.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: faults\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[calcreport.methods]\nshort-circuit = faults:METHOD\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "faults", raising=False)
    (tmp_path / "case.yaml").write_text(
        "{calcreport: 1, method: short-circuit, area: 300 sqmm, duration: 4 s, fault: 25 kA}"
    )
    done = command("run", "case.yaml", "-o", "note.html")
    assert (done.status, "21.46 kA" in done.out) == (1, True)


def test_results_belong_to_the_users_own_registry():
    mine = pint.UnitRegistry()
    changes = {
        "tunnel.length": 1 * mine.km,
        "soil.temperature": mine.Quantity(68, "degF"),
        "cable.T1": 0.341 * mine("K*m/W"),
        "cable.ac_resistance": 12.8 * mine("uohm/m"),
    }
    results = calcreport.calculate(example("tunnel", changes)).results
    assert (results["rating"] + 1 * mine.kA).to("A").magnitude == pytest.approx(3755.34, abs=0.01)
    assert (results["air_temperature"] - mine.Quantity(20, "degC")).to(
        "K"
    ).magnitude == pytest.approx(17.33, abs=0.01)


def test_a_difference_is_not_taken_for_a_temperature():
    with pytest.raises(calcreport.CaseError, match="temperature difference"):
        calcreport.calculate(
            example("tunnel", {"soil.temperature": pint.Quantity(20, "delta_degC")})
        )


def test_equations_give_sympy_and_everything_displays_as_maths():
    soil = calcreport.equation("iec 60287-2-3:2017 formula 10", gives="T_e")
    u, rho = sympy.symbols("u rho_soil")
    assert float(sympy.diff(soil.expr, u).subs({u: 3, rho: 1})) == pytest.approx(
        1 / (2 * 8**0.5 * sympy.pi.evalf())
    )
    assert "<msqrt>" in soil._repr_html_()
    assert "<mfrac>" in calcreport.calculate(example_path("tunnel"))._repr_html_()
    with pytest.raises(calcreport.UnitError, match="rho_soil"):
        soil(rho_soil="1 m", u=3)


def test_iterating_and_branching_in_python(tmp_path):
    own = calcreport.Standard("Own")
    x = own.symbol("x", "", "Fixed point")
    calc = calcreport.Calculation()
    assert calc.iterate(x, 1, 1e-9, own.equation("(1)", x, "cos(x)")).magnitude == pytest.approx(
        0.7390851
    )
    assert calc.decide("x < 1", "Small.", "Large.") and not calc.check("x > 1", "Large enough")
    calc.save("note.json", "note.html")
    assert list(json.loads((tmp_path / "note.json").read_bytes())["results"]) == ["x"]


@pytest.mark.slow
def test_the_schema_takes_every_example_and_catches_a_wrong_key():
    validator = jsonschema.Draft202012Validator(json.loads(command("schema").out))
    validator.check_schema(validator.schema)
    for name in EXAMPLES:
        typed = yaml.safe_load(example_path(name).read_text(encoding="utf-8"))
        validator.validate(json.loads(json.dumps(typed, default=str)))
    assert not validator.is_valid(example("tunnel", {"tunnel.lenght": "1 km"}))


def test_the_generated_pages_are_current():
    for name, text in runpy.run_path(ROOT / "docs" / "generate.py")["pages"]().items():
        assert (ROOT / "docs" / name).read_text(encoding="utf-8") == text, (
            "run: python docs/generate.py"
        )
