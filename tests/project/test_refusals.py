"""A fault names its part, its scenario and its line, and all are listed at once, each once."""

import pytest
from projects import COMMON, DEEP, RACK, SEASONS, TRENCH, alone, line_of, project, write
from support import changed, command, refusal, with_slashes

import calcreport


def faults_of(case):
    with pytest.raises(calcreport.CaseError) as caught:
        calcreport.calculate(write("job/project.yaml", case))
    return list(map(with_slashes, caught.value.faults))


def test_faults_in_every_file_and_a_part_with_no_answer_are_listed_together():
    write("job/cables/a.yaml", changed(COMMON["cable"], {"layers[2].thickness": "15 kg"}))
    write("job/drill.yaml", changed(alone(DEEP), {"layout.depth": "4 s"}))
    overload = TRENCH | {"method": "emergency", "emergency": {"duration": "6 h", "preload": "5 kA"}}
    from_a_file = {"cable": {"file": "cables/a.yaml"}}
    case = project(
        TRENCH | from_a_file,
        DEEP | from_a_file,
        {"name": "Drill", "file": "drill.yaml"},
        overload | {"name": "Overload"},
        changed(RACK, {"layout.cables": "many"}),
        scenarios=[{"name": "Odd", "set": {"air.temperature": "3 m"}}, {"name": "Plain"}],
    )
    found = faults_of(case)
    expected = [
        ("project", "emergency", "parts[4]: in the part 'Overload': There is no emergency rating"),
        ("project", "many", "parts[5].layout.cables: in the part 'Rack': 'many'"),
        (
            "project",
            "3 m\0",
            "scenarios[1].set.air.temperature: in the part 'Rack', in the scenario 'Odd':",
        ),
        (
            "cables/a",
            "15 kg",
            "cable.layers[2].thickness: in the parts 'Trench' and 'Deep': '15 kg'",
        ),
        ("drill", "4 s", "layout.depth: in the part 'Drill': '4 s'"),
    ]
    marks = {"emergency": "name: Overload", "3 m\0": "air.temperature"}
    assert len(found) == len(expected), found
    for fault, (name, text, words) in zip(found, expected, strict=True):
        file = f"job/{name}.yaml"
        assert fault.startswith(f"{file}:{line_of(file, marks.get(text, text))}: {words}"), fault
    done = command("check", "job/project.yaml")
    assert (done.status, done.err.count("Error: ")) == (2, len(expected))


def test_a_fault_of_common_is_given_once_however_many_take_it():
    parts = (TRENCH | {"name": f"P{n}"} for n in range(9))
    common = changed(COMMON, {"soil.resistivity": "1 kg"})
    (fault,) = faults_of(project(*parts, common=common, scenarios=SEASONS))
    assert "common.soil.resistivity: in the parts 'P0', 'P1', 'P2' and 6 more: '1 kg'" in fault


def test_every_part_with_no_answer_is_listed_with_the_scenario_that_has_none():
    def dividing(name):
        return {"name": name, "method": "custom", "steps": [{"name": "y", "formula": "1/x"}]}

    scenarios = [{"name": "Fine"}, {"name": "Zero", "set": {"x": "0"}}]
    case = project(dividing("A"), dividing("B"), common={"inputs": {"x": "2"}}, scenarios=scenarios)
    for fault, name in zip(faults_of(case), "AB", strict=True):
        assert f"in the part '{name}', in the scenario 'Zero'" in fault


def setting(values):
    return {"scenarios": [{"name": "S", "set": values}]}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"common.tunnel.length": "1 km"}, "common.tunnel: no part uses this key"),
        ({"common.soil.colour": "red"}, "common.soil.colour: no part uses this key"),
        ({"common.soil.difusivity": "5e-7 m²/s"}, "Did you mean diffusivity?"),
        ({"common.layout.depth": "2 m"}, "common.layout: no part uses this key"),
        ({"parts[1].soil.temperature": "9 °C"}, "common.soil.temperature: no part uses this key"),
        ({"common.title": "T"}, "common.title: parts cannot share this key"),
        ({"common.inputs.x": "1"}, "common.inputs: no part uses this key"),
        (setting({"soil.temprature": "9 °C"}), "Did you mean soil.temperature?"),
        (setting({"tunnel.length": "1 km"}), "set.tunnel.length: no part has this key"),
        (setting({"soil.dry_resistivity": "2 K·m/W"}), "Give it a value in common"),
        (setting({"parts[7].layout.depth": "2 m"}), "parts has no such item"),
        (setting({"title": "T"}), "a scenario cannot set this key"),
        (setting({"soil.temperature": "9 °C", "Soil": {"temperature": "8 °C"}}), "the same key as"),
        (setting({"soil.temperature": "95 °C"}), "in the part 'Trench', in the scenario 'S'"),
        ({"scenarios": [{"name": "Wet"}, {"name": "wet"}]}, "two scenarios are named 'wet'"),
        ({"parts[2].name": "Trench"}, "two parts are named 'Trench'"),
        ({"parts[2]": project(TRENCH)}, "a project cannot hold a project"),
        ({"parts[2]": {"file": "project.yaml"}}, "a project cannot hold a project"),
        ({"parts[2]": {"file": "gone.yaml"}}, "parts[2].file: in the part 'gone': 'gone.yaml'"),
        ({"parts[2]": {"file": "../a.yaml"}}, "only files inside its own folder"),
        ({"parts[2]": "rack.yaml"}, "parts[2]: 'rack.yaml' is refused"),
        ({"parts[2].method": "steady"}, "parts[2].method: in the part 'Rack'"),
        ({"parts[2].report.paper": "Letter"}, "parts[2].report: in the part 'Rack': this is for"),
        ({"parts[2].layuot": {"depth": "1 m"}}, "Did you mean layout?"),
        ({"parts": []}, "at least 1"),
    ],
)
def test_one_slip_gives_one_fault(changes, words):
    (fault,) = faults_of(changed(project(TRENCH, RACK), changes))
    assert words in fault


def test_a_case_from_python_has_no_lines_but_names_its_part():
    found = refusal(project(changed(TRENCH, {"layout.depth": "1 kg"})))
    assert found.startswith("parts[1].layout.depth: in the part 'Trench': '1 kg'")


def test_text_that_a_comment_cuts_is_warned_of_wherever_it_stands():
    write("a.yaml", alone(DEEP, title="Bay_2"))
    path = write("project.yaml", project(TRENCH | {"name": "Bay_1"}, {"file": "a.yaml"}))
    for file in (path, path.with_name("a.yaml")):
        write(file, file.read_text(encoding="utf-8").replace("Bay_", f"{file.stem} #"))
    first, second = calcreport.calculate(path).warnings
    assert first.startswith("parts[1].name: YAML takes '#1'")
    assert second.startswith("a: title: YAML takes '#2'")


def test_a_scenario_that_changes_a_cables_file_has_its_own_line():
    write("job/a.yaml", COMMON["cable"])
    common = COMMON | {"cable": {"file": "a.yaml"}}
    case = project(TRENCH, common=common, **setting({"cable.layers[2].thickness": "3 kg"}))
    (fault,) = faults_of(case)
    line = line_of("job/project.yaml", "3 kg")
    assert fault.startswith(f"job/project.yaml:{line}: scenarios[1].set.cable.layers[2].thickness")
