"""Built-in methods in the trade's units and in US ones. Factors are from the units' definitions."""

import re
from copy import deepcopy

import pytest
from pdf_edits import verified
from support import (
    EXAMPLES,
    as_json,
    command,
    example,
    example_path,
    example_pdf,
    record_of,
    render,
    run,
    slow_except,
)

import calcreport
from calcreport.audit.findings import Findings
from calcreport.audit.note_file import NoteFile
from calcreport.audit.printed_record import check_printed
from calcreport.audit.recorded_arithmetic import check_arithmetic
from calcreport.audit.stored import StoredRecord
from calcreport.engine.prose import amount, plain
from calcreport.engine.trace.entries import Step, Tabulation, flattened
from calcreport.engine.trace.figures import Curve, Drawing, Line, Mark, Plot
from calcreport.engine.units.amounts import axis_title, column_title, measured
from calcreport.engine.units.practice import DISTANCE, RESISTIVITY, RISE, SIZE, in_us, usual
from calcreport.engine.units.unit import unit
from calcreport.report.blocks import Bullets, Picture, Table
from calcreport.report.compose import compose
from calcreport.report.figures.drawings import drawing_scene
from calcreport.report.figures.scene import Lettering, Stroke
from calcreport.report.formatting.display_units import plot_in_units, table_in_units, value_text
from calcreport.report.formatting.text import Style
from calcreport.report.sections.step_maths import convention

US = Style(units="US")
METRIC_LENGTH = re.compile(r"(?:\d\s|[(/·\n])[mk]?m\b")
BEAM = {
    "calcreport": 1,
    "method": "custom",
    "inputs": {"F_y": "50 ksi", "Z": "101 in³", "T_1": "41 °F", "T_2": "30 °C", "L": "6 m"},
    "steps": [
        {"name": "rise", "formula": "T_2 - T_1", "unit": "°F"},
        {"name": "T", "formula": "(T_1 + T_2)/2"},
        {"name": "P", "formula": "F_y*Z/L", "unit": "kN"},
        {"name": "M", "formula": "F_y*Z"},
    ],
}


def values_in(name, changes):
    record = record_of(run(name, changes))
    steps = (e for e in flattened(record.trace.entries) if isinstance(e, Step))
    return {step.symbol.name: plain(value_text(step, record.style)) for step in steps}


@pytest.mark.parametrize(
    ("units", "expected"),
    [
        ("SI", ["0.2111 µF/km", "0.03952 Ω/km", "67.7 mm", "0.4199 K·m/W", "76.21 kV"]),
        ("US", ["64.34 pF/ft", "0.01205 Ω/kft", "2.665 in", "1.378 °C·ft/W", "76.21 kV"]),
    ],
)
def test_a_step_gives_si_and_then_the_unit_of_the_trade(units, expected):
    """CIGRE TB 880 case 0-1, converted by hand."""
    found = values_in("steady-state", {"report.units": units})
    shown = [found[name].split(" = ")[-1] for name in ("C", "R", "d_m", "T_1", "U_0")]
    assert shown == expected
    assert found["C"].startswith("2.111e-10 F/m = ")


def test_as_typed_follows_like_inputs_only_where_they_agree():
    changes = {"report.units": "as-typed", "cable.conductor.dc_resistance": "28.3 µΩ/m"}
    found = values_in("steady-state", changes | {"soil.resistivity": "100 °C·cm/W"})
    assert found["R"] == "3.952e-5 Ω/m = 39.52 µΩ/m"
    assert found["T_1"] == "0.4199 K·m/W"  # a resistance is not like a resistivity
    assert found["d_m"] == "0.0677 m = 67.7 mm"


def test_as_typed_is_in_us_units_if_every_length_is():
    case = example("steady-state", {"report.units": "as-typed", "layout.depth": "42 in"})
    case["cable"]["conductor"]["diameter"] = "1.193 in"
    for layer in case["cable"]["layers"]:
        layer["thickness"] = f"{float(layer['thickness'].split()[0]) / 25.4:.3f} in"
    assert as_json(calcreport.calculate(case))["shown"]["losses"]["unit"] == "W/ft"


def test_us_temperatures_are_in_fahrenheit_only_if_the_case_has_some():
    celsius, fahrenheit = (
        record_of(run("trench", {"report.units": "US", "soil.temperature": typed}))
        for typed in ("20 °C", "68 °F")
    )
    for record, limit, rise in ((celsius, "90 °C", "10 K"), (fahrenheit, "194 °F", "18 °F")):
        assert f"limit of {limit}" in record.style.plain(" ".join(record.trace.conclusions))
        assert record.style.plain(measured(10, RISE)) == rise
    assert "(°F − 32)" in plain(convention(fahrenheit.style, fahrenheit.trace)).replace("\xa0", " ")


@pytest.mark.parametrize(
    ("sentence", "metric", "us"),
    [
        (measured(0.0762, SIZE), "76.2 mm", "3 in"),
        (measured(1.0668, DISTANCE), "1.067 m", "3.5 ft"),
        (measured("0.90", RESISTIVITY), "0.90 K·m/W", "90 °C·cm/W"),
        (measured(0.9144, usual("K·m/W")), "0.9144 K·m/W", "3 °C·ft/W"),
        (measured(380.0306e-6, usual("m²")), "380.0 mm²", "750 kcmil"),
        (measured(7200, usual("s")), "2 h", "2 h"),
        (measured(400, usual("V")), "400 V", "400 V"),
        (amount(3.048, "m"), "3.048 m", "10 ft"),
        (amount("3.048", "m"), "3.048 m", "3.048 m"),
        (f"{amount(25)} to {amount(100, 'mm')}", "25 to 100 mm", "25 to 100 mm"),
    ],
)
def test_amounts_in_sentences(sentence, metric, us):
    assert (plain(sentence), Style().plain(sentence), US.plain(sentence)) == (metric, metric, us)


@pytest.mark.parametrize(
    ("metric", "us"),
    [("kN·m", "kip·ft"), ("N/mm²", "ksi"), ("cm⁴", "in⁴"), ("kg/m³", "lb/ft³"), ("kVA", "kVA")],
)
def test_an_authors_metric_unit_has_a_us_one(metric, us):
    found = in_us(unit(metric))
    assert found.text == us and float(found.scale) == pytest.approx(float(unit(us).scale))


def test_a_title_and_its_numbers_are_converted_together_or_not_at_all():
    titles = [column_title("Depth", DISTANCE), f"Loss\n{amount('', 'W/m')}", "Across\nm"]
    titles.append(column_title("In words", DISTANCE))
    table = table_in_units(Tabulation("", titles, [[0.6096, 10.0, 1.0, amount(2)]]), US)
    headings = list(map(US.plain, table.headings))
    assert headings == ["Depth\nft", "Loss\nW/ft", "Across\nm", "In words\nm"]
    assert table.rows[0][:3] == pytest.approx([2, 3.048, 1])
    curve, mark = Curve("", [0, 3.048], [0.0254, 0.0508]), Mark("", None, 0.0762)
    axes = axis_title("Along", DISTANCE), axis_title("Size", SIZE)
    plot = plot_in_units(Plot("", *axes, [curve], [mark]), US)
    assert (US.plain(plot.x_label), US.plain(plot.y_label)) == ("Along (ft)", "Size (in)")
    assert [*plot.curves[0].x, *plot.curves[0].y, plot.marks[0].y] == pytest.approx(
        [0, 10, 1, 2, 3]
    )


@pytest.mark.parametrize("length", [0.05, 2, 40])
@pytest.mark.parametrize("style", [Style(), US], ids=["SI", "US"])
def test_a_scale_bar_is_as_long_as_it_says(length, style):
    items = drawing_scene(Drawing("", [Line([(0, 0), (length, 0)])]), 400, style).items
    line, bar = (each.points for each in items if isinstance(each, Stroke))
    number, name = "".join(each.text for each in items if isinstance(each, Lettering)).split()
    metres = float(number) * {"m": 1, "mm": 0.001, "ft": 0.3048, "in": 0.0254}[name]
    assert (bar[-1][0] - bar[0][0]) / (line[1][0] - line[0][0]) == pytest.approx(metres / length)
    assert (name in ("ft", "in")) == (style is US)


@pytest.mark.parametrize("name", slow_except(EXAMPLES, "crossing", "steady-state", "tunnel"))
def test_a_us_note_has_the_same_values_and_no_metric_length_in_its_figures_or_headings(name):
    calc = run(name, {"report.units": "US"})
    data, si = as_json(calc), as_json(run(name, {"report.units": None}))
    assert (data["results"], data["steps"]) == (si["results"], si["steps"])
    note = compose(record_of(calc))
    texts = [*note.conclusions, *note.warnings, *(a.value for a in (*note.answers, *note.details))]
    for block in note.blocks:
        if isinstance(block, Table):
            texts += [block.caption, *(column.heading for column in block.columns)]
        elif isinstance(block, Picture):
            texts += [block.caption, *(getattr(each, "text", "") for each in block.scene.items)]
        elif isinstance(block, Bullets):
            texts += (each for each in block.items if "misprints" not in each)  # of SI units
    assert [text for text in map(note.style.plain, texts) if METRIC_LENGTH.search(text)] == []


def test_the_terminal_shows_the_units_of_the_note(tmp_path):
    case = tmp_path / "case.yaml"
    text = example_path("trench").read_text(encoding="utf-8").replace("20 °C", "68 °F")
    case.write_text(f"{text}report: {{units: US}}\n", encoding="utf-8")
    out = command("run", case, "-o", tmp_path / "note.json").out
    assert "7.349 W/ft" in out and "limit of 194 °F" in out and "°C" not in out


def faults_of(data, content):
    """As a later release would judge a note."""
    stored = StoredRecord.model_validate(data)
    check_arithmetic(findings := Findings(), stored)
    check_printed(findings, stored, NoteFile(content, "note").pages)
    return findings.failures + findings.unchecked


@pytest.mark.slow
@pytest.mark.parametrize("units", ["SI", "as-typed", "US"])
def test_a_note_in_any_units_is_verified_and_its_record_accounts_for_its_pages(
    units, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    calc = calcreport.calculate(BEAM | {"report": {"units": units}})
    data, content = as_json(calc), render(record_of(calc), ".pdf")
    assert verified(content).status == 0
    assert faults_of(data, content) == []
    for part, key in (("results", "M"), ("steps", 3), *(("shown", name) for name in data["shown"])):
        edited = deepcopy(data)
        edited[part][key]["value"] *= 1.01
        assert faults_of(edited, content), (part, key)


@pytest.mark.slow
def test_a_built_in_note_in_us_units_is_accounted_for_and_a_summary_needs_no_steps():
    calc = run("steady-state", {"report.units": "US", "soil.temperature": "68 °F"})
    data, content = as_json(calc), render(record_of(calc), ".pdf")
    assert faults_of(data, content) == []
    absent = {"value": 7.654321, "unit": "", "substituted": "7.654321", "printed": "7.654"}
    data["steps"].append({"symbol": "x", **absent})
    assert faults_of(data, content) == ["The recorded x = 7.654 is on no page."]
    data["record"]["detail"] = "summary"
    assert faults_of(data, content) == []


@pytest.mark.parametrize("name", slow_except(EXAMPLES, "custom", "steady-state"))
def test_the_record_of_each_example_accounts_for_its_pages(name):
    data = as_json(calcreport.calculate(example_path(name)))
    assert faults_of(data, example_pdf(name)) == []
