"""Input as engineers type it: each form gives the clean result, and each refusal its message."""

import json
import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import EXAMPLES, as_json, case_path, command, example, refusal, result, run

import calcreport
from calcreport.engine.errors import UnitError
from calcreport.engine.units.unit import unit
from calcreport.reading.values.quantities import read_quantity

FORMS = [
    ("", 0.8, ["0.8", "0,8", ".8", "8e-1", "8E-01", "8×10^-1", "8x10-1", "8×10⁻¹", "80 %"]),
    ("", 1000, ["1 000", "1\u00a0000", "1\u202f000", "1\u2009000", "1,000.0", "1.000,0"]),
    ("", 0.04503, ["0,045 03"]),
    ("", 0.045, ["0,045", "4.5 %"]),
    ("m", -0.072, ["−0.072 m"]),
    ("1/K", 0.003, ["0.003 1/K", "0.003 /K", "3e-3 K⁻¹", "0.003 1/°C"]),
    (
        "K·m/W",
        0.8,
        [
            f"0.8 {u}"
            for u in (
                "K·m/W",
                "K.m/W",
                "K*m/W",
                "K×m/W",
                "K m/W",
                "Km/W",
                "m·K/W",
                "mK/W",
                "°C·m/W",
            )
        ],
    ),
    ("K·m/W", 0.8, ["80 °C-cm/W"]),
    ("W/(m·K)", 1.5, ["1,5 W/mK"]),
    (
        "°C",
        90,
        ["90 °C", "90°C", "90 ºC", "90 ℃", "90 C", "90 degC", "90 deg C", "194 °F", "363.15 K"],
    ),
    ("K", 30, ["30 K", "30 °C", "54 °F"]),
    ("Ω/m", 1.28e-5, ["0.0128 \u03a9/km", "0.0128 \u2126/km", "0.0128 ohm/km", "0.0128 Ohms/km"]),
    ("Ω/m", 1.28e-5, ["12.8 \u00b5Ω/m", "12.8 \u03bcΩ/m", "12.8 uohm/m", "0.00390144 Ω/kft"]),
    (
        "m²",
        3e-4,
        ["300 mm²", "300 mm2", "300 mm^2", "300 sq mm", "300 sqmm", "592.06 kcmil", "592.06 MCM"],
    ),
    ("J/(K·m)", 5, ["5 J/(K·m)", "5 J/K·m", "5 J/m.K", "5 J/K/m"]),
    ("m", 1.2, ["1.2m", "1200 mm", "3.937 ft", "47.244 in", "1,2 m"]),
    ("rad", 1.570796, ["90°", "90 deg", "1.5708 rad"]),
]
EACH_FORM = [(units, value, text) for units, value, texts in FORMS for text in texts]
TUNNEL = case_path("tunnel").read_text(encoding="utf-8")


@pytest.mark.parametrize(("units", "value", "text"), EACH_FORM)
def test_each_form_in_a_field_that_knows_its_dimension(units, value, text):
    assert read_quantity(text, unit(units)).value == pytest.approx(value, rel=5e-6)


@pytest.mark.parametrize(("units", "value", "text"), EACH_FORM)
def test_each_form_as_a_custom_input(units, value, text):
    kind = {"°C": "temperature", "K": "difference"}.get(units)
    steps = [{"name": "y", "formula": "x", "unit": units or None}]
    case = {
        "calcreport": 1,
        "method": "custom",
        "inputs": {"x": {"value": text, "kind": kind}},
        "steps": steps,
    }
    assert result(calcreport.calculate(case), "y") == pytest.approx(value, rel=5e-6)


def retyped(data, is_name=False):
    """A case in other letter cases, separators and spellings of units."""
    if isinstance(data, dict):
        return {
            key.upper().replace("_", " "): retyped(
                value, key in ("material", "role", "arrangement", "bonding", "method")
            )
            for key, value in data.items()
        }
    if isinstance(data, list):
        return [retyped(item) for item in data]
    if is_name:
        return {"copper": "Cu", "aluminium": "aluminum"}.get(data, data).upper().replace("-", "_")
    for old, new in (
        ("K·m/W", "mK/W"),
        ("°C", "C"),
        ("Ω", "ohm"),
        ("mm²", "sqmm"),
        (" 0.", " 0,"),
        ("J/(K·m)", "J/m.K"),
    ):
        data = data and f" {data}".replace(old, new).strip()
    return data


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in EXAMPLES if not name.startswith("custom")])
def test_every_method_reads_keys_names_and_units_in_any_form(name):
    found, expected = calcreport.calculate(retyped(example(name))).results, run(name).results
    assert {n: (q.m, q.u) for n, q in found.items()} == {
        n: (pytest.approx(q.m, rel=1e-9), q.u) for n, q in expected.items()
    }


@pytest.mark.parametrize(
    "content",
    [
        TUNNEL.encode("utf-8-sig"),
        TUNNEL.encode("utf-16"),
        TUNNEL.encode("utf-16-be"),
        TUNNEL.replace("Ω", "ohm").encode("cp1252"),
        TUNNEL.replace("\n", "\r\n").encode(),
        TUNNEL.replace(": ", ":\u00a0").replace("\n  ", "\n\u00a0\u00a0").encode(),
        json.dumps(example("tunnel", {"title": "\U0001d703"}), indent="\t").encode(),
        json.dumps(example("tunnel"), separators=(",", ":")).encode(),
    ],
    ids=[
        "BOM",
        "UTF-16",
        "UTF-16 with no BOM",
        "Windows-1252",
        "CRLF",
        "no-break spaces",
        "JSON",
        "tight JSON",
    ],
)
def test_files_as_people_save_them(content, tmp_path):
    (tmp_path / "case").write_bytes(content)
    assert result(calcreport.calculate(tmp_path / "case")) == pytest.approx(
        result(run("tunnel")), rel=1e-9
    )


def test_yaml_scalars_stay_text(tmp_path):
    text = (
        TUNNEL.replace("revision: A", "revision: 1.10")
        .replace("CN-001", "010")
        .replace("client:", "client: no")
    )
    (tmp_path / "case.yaml").write_text(text.replace("2026-12-20", "1:30"), encoding="utf-8")
    calcreport.calculate(tmp_path / "case.yaml").save(tmp_path / "note.html")
    page = (tmp_path / "note.html").read_text(encoding="utf-8")
    assert all(f"</b>{typed}</td>" in page for typed in ("1.10", "010", "no", "1:30"))


BOMB = "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12)
)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        (
            "tunnel",
            "4.0 m ",
            "4 kg ",
            "tunnel.depth: '4 kg' is refused: its unit is that of kg. Expected a value in m",
        ),
        ("tunnel", "4.0 m ", "4 ", "'4' is refused: it has no unit"),
        (
            "tunnel",
            "inlet_temperature: 20 °C",
            "inlet_temperature: 0",
            "it has no unit. Expected a temperature",
        ),
        ("crossing", "angle: 90°", "angle: 90", "Expected an angle"),
        ("tunnel", "1000 m", "1,000 m", "could mean 1.000 or 1000"),
        ("cyclic", "[0.992, 0.728, 0.640,", "[0,992, 0,728, 0,640,", 'Quote it as "0,992"'),
        ("cyclic", "[0.992, 0.728, 0.640, 0.596, 0.593, 0.796]", "[0,992,0,728,0,640]", "Quote it"),
        ("crossing", "heat: 37.61 W/m", "heat: 37,61 W/m", 'Quote it as "37,61 W/m"'),
        ("tunnel", "air_velocity:", "air_velocty:", "Did you mean air_velocity?"),
        ("tunnel", "  T1:", "  T3: 1 K·m/W\n  T1:", "cable.T3: this key is given twice"),
        ("tunnel", "  T1:", "  t3: 1 K·m/W\n  T1:", "cable.T3: this key is given twice"),
        ("cyclic", "  dry_res", "  critical_rise: 30 K\n  dry_res", "exclude each other"),
        ("tunnel", "1000 m", "-1000 m", "must be more than 0 m"),
        ("tunnel", "1000 m", ".nan", "it is not a number"),
        ("tunnel", "1000 m", "1e999 m", "out of range"),
        ("tunnel", "4.0 m ", "1 m ", "breaks the surface"),
        ("tunnel", "0.366 m", "0.1 m", "overlap"),
        ("crossing", "temperature: 25 °C", "temperature: 90 °C", "not below the conductor's limit"),
        ("tunnel", "calcreport: 1", "calcreport: 2", "Install a newer calcreport"),
        ("tunnel", "soil:", "#" * 1_000_000 + "\nsoil:", "larger than the limit"),
        ("tunnel", "1000 m", "[" * 5000 + "]" * 5000, "nest at most"),
        ("tunnel", "soil:", f"{BOMB}soil:", "with aliases"),
        ("tunnel", "  T1:", "\tT1:", "indent with spaces"),
        ("custom", "formula: K", "formula: " + "1+" * 2000 + "K", "at most 2000 characters"),
        ("custom", "formula: K", "formula: 9**9**9 * K", "too large"),
        ("custom", "formula: K", "formula: sum(k, k, 1, 1e12) * K", "at most 10000 terms"),
        ("custom", "formula: K", "formula: " + "(" * 99 + "1" + ")" * 99 + "* K", "nest at most"),
    ],
    ids=lambda value: value[:24],
)
def test_refusals(name, old, new, message, tmp_path):
    text = case_path(name).read_text(encoding="utf-8")
    assert old in text
    (tmp_path / "case.yaml").write_text(text.replace(old, new, 1), encoding="utf-8")
    done = command("run", tmp_path / "case.yaml")
    assert (done.status, message in done.err) == (2, True), done.err
    assert [path.name for path in tmp_path.iterdir()] == ["case.yaml"]


@pytest.mark.parametrize(
    ("name", "key", "typed", "meant"),
    [
        ("tunnel", "soil.resistivity", "80 K·m/W", "80 °C·cm/W"),
        ("cyclic", "layout.depth", "1200 m", "1200 mm"),
    ],
)
def test_the_unlikely_runs_with_a_warning(name, key, typed, meant):
    assert f"Was {meant} meant?" in as_json(run(name, {key: typed}))["warnings"][0]


def test_the_unlikely_that_fails_still_names_the_slip(tmp_path):
    (tmp_path / "case.yaml").write_text(TUNNEL.replace("0.122 m", "122 m"), encoding="utf-8")
    done = command("check", tmp_path / "case.yaml")
    assert (done.status, "Was 122 mm meant?" in done.err) == (2, True)


@pytest.mark.skipif(os.name != "posix", reason="needs links")
def test_a_link_out_of_the_folder_is_not_followed(tmp_path, monkeypatch):
    (tmp_path / "inside").mkdir()
    (tmp_path / "day.csv").write_text("300\n" * 24)
    (tmp_path / "inside" / "day.csv").symlink_to(tmp_path / "day.csv")
    monkeypatch.chdir(tmp_path / "inside")
    assert "leads out" in refusal(example("cyclic", {"load": {"file": "day.csv"}}))


PIECES = [
    *"0123456789 .,e-+−×^*/()°%²⁻¹·",
    "10",
    "m",
    "K",
    "W",
    "C",
    "deg",
    "ohm",
    "sq ",
    "dB",
    "pi",
    "mK",
    "_",
]


@settings(max_examples=600)
@given(
    st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=14).map("".join),
    st.sampled_from(["", "m", "°C", "K·m/W", "rad"]),
)
def test_any_text_is_a_quantity_or_a_clear_error(text, units):
    try:
        found = read_quantity(text, unit(units))
    except UnitError as error:
        assert str(error)
    else:
        assert abs(found.value) < float("inf")
