"""The editor as a user meets it. A result is compared with that of the same case made as data."""

import io
import shutil
from contextlib import closing

import docx
import pytest
from editing import RunningEditor
from playwright.sync_api import expect
from support import case_path, changed, command, example, example_path

import calcreport
from calcreport.reading.text.yaml_text import parse_yaml


def box(page, key):
    return page.locator(f'.box > [name="{key}"]')


def button(within, name):
    return within.get_by_role("button", name=name, exact=True)


def group(within, name):
    return within.get_by_role("group", name=name, exact=True)


def settle(page):
    expect(page.locator("#form")).to_have_attribute("aria-busy", "false")
    expect(page.locator("#outcome")).to_have_attribute("aria-busy", "false")


def press(page, target):
    """A list must have changed shape before its next item is named."""
    settle(page)
    target.click()
    settle(page)


def fill(page, values):
    for key, value in values.items():
        target = box(page, key)
        is_a_choice = target.evaluate("box => box.matches('select')")
        target.select_option(value) if is_a_choice else target.fill(value)
    settle(page)


def start(page, editor, starter):
    page.goto(editor.url)
    expect(page.get_by_text("There is no case here yet")).to_be_visible()
    page.locator(f'[data-starter="{starter}"]').click()
    expect(page.get_by_role("dialog")).to_contain_text("go into your note until you change them")
    page.get_by_label("Name of the case file").fill("mine")
    page.keyboard.press("Enter")
    settle(page)


def open_example(page, editor, name):
    shutil.copy(case_path(name), editor.folder / "mine.yaml")
    page.goto(f"{editor.url}?case=mine.yaml")
    settle(page)


def save(page, editor):
    page.keyboard.press("Control+s")
    expect(page.locator("#saved")).to_have_text("Saved")
    return parse_yaml((editor.folder / "mine.yaml").read_bytes(), "").data


def come_back_to(page):
    """From another program. A browser with no screen never loses the focus."""
    page.evaluate("dispatchEvent(new Event('focus'))")


def download(page, name, folder):
    with page.expect_download() as started:
        button(page, name).click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def assert_shows_result_of(page, case):
    settle(page)
    main = next(iter(calcreport.calculate(case).results.values()))
    shown = page.locator(".large span").first.inner_text().split()[0]
    assert float(shown) == pytest.approx(main.magnitude, rel=1e-3)
    expect(page.locator("#stale")).to_be_hidden()


def finish(page, editor, wanted, folder):
    """The saved case is the wanted one, and a PDF that verifies carries those very bytes."""
    assert_shows_result_of(page, wanted)
    assert save(page, editor) == wanted
    done = command("verify", download(page, "PDF", folder), "--extract", folder / "out")
    assert (done.status, "The note is consistent." in done.out) == (0, True)
    assert (folder / "out/case.yaml").read_bytes() == (editor.folder / "mine.yaml").read_bytes()


@pytest.mark.slow
def test_a_tunnel_from_an_empty_folder(page, editor, tmp_path):
    start(page, editor, "tunnel")
    expect(page.locator(".large")).to_have_text("2755 A")  # IEC 60287-2-3, Annex A
    expect(page.locator("#results figure").first).to_be_in_viewport(ratio=1)
    assert page.evaluate("[document.body.scrollWidth, document.body.scrollHeight]") == [1366, 768]

    fill(page, {"tunnel.air_velocity": "fast"})
    expect(box(page, "tunnel.air_velocity")).to_have_accessible_description(
        "'fast' is refused: it is not a number. Expected a value in m/s or the like"
    )
    expect(page.locator("#stale")).to_be_visible()

    page.get_by_label("Unit of Length").select_option("km")
    fill(page, {"tunnel.air_velocity": "3", "tunnel.length": "1.5", "document.client": "A & B: #1"})
    changes = {
        "tunnel.air_velocity": "3 m/s",
        "tunnel.length": "1.5 km",
        "document.client": "A & B: #1",
    }
    finish(page, editor, example("tunnel", changes), tmp_path)
    lines = (example_path("tunnel"), editor.folder / "mine.yaml")
    pairs = zip(*(each.read_bytes().splitlines() for each in lines), strict=True)
    assert sum(old != new for old, new in pairs) == 3


@pytest.mark.slow
def test_the_circuits_of_a_trench_are_removed_added_and_moved(page, editor, tmp_path):
    open_example(page, editor, "trench")
    press(page, button(page, "Remove 33 kV feeder"))
    press(page, button(page, "Remove Sources"))
    press(page, button(page, "+ Add circuit"))
    page.keyboard.type("New")
    cable = example("trench")["circuits"][1]["cable"]
    layout = {"cables": "3", "arrangement": "trefoil", "depth": "1 m", "lateral_offset": "0 m"}
    fill(page, {f"circuits[2].cable.{key}": value for key, value in cable.items()})
    fill(page, {f"circuits[2].layout.{key}": value for key, value in layout.items()})
    press(page, button(page, "Move New up"))
    wanted = example("trench")
    wanted["circuits"][0] = {"name": "New", "cable": cable, "layout": layout}
    del wanted["sources"]
    finish(page, editor, wanted, tmp_path)


@pytest.mark.slow
def test_a_project_from_an_empty_folder(page, editor, tmp_path):
    start(page, editor, "project")
    for name in (
        "Directional drill",
        "Heating main",
        "Substation rack",
        "Winter",
        "air.temperature",
    ):
        press(page, button(page, f"Remove {name}"))
    press(page, button(page, "+ Add part"))
    layout = {"cables": "3", "arrangement": "trefoil", "depth": "2 m"}
    fill(page, {"parts[2].name": "Deep", "parts[2].method": "steady-state"})
    fill(page, {f"parts[2].layout.{key}": value for key, value in layout.items()})
    press(page, button(page, "+ Add scenario"))
    page.keyboard.type("Cold")
    press(page, button(group(page, "Cold"), "+ Add key"))
    fill(page, {"scenarios[2].set.soil.temperature": "5 °C"})
    wanted = parse_yaml(example_path("project").read_bytes(), "project").data
    wanted["parts"][1:] = [{"name": "Deep", "method": "steady-state", "layout": layout}]
    wanted["scenarios"] = [
        {"name": "Summer", "set": {"soil.temperature": "20 °C"}},
        {"name": "Cold", "set": {"soil.temperature": "5 °C"}},
    ]
    finish(page, editor, wanted, tmp_path)


def test_a_custom_note_from_an_empty_folder_and_its_next_revision(page, editor, tmp_path):
    start(page, editor, "custom")
    press(page, button(page, "+ Add input"))
    page.keyboard.type("t_2")  # by way of t, which is taken
    fill(page, {"inputs.t_2.value": "4 s", "inputs.t_2.description": "Backup time"})
    press(page, button(page, "+ Add step"))
    step = {"name": "I_2", "unit": "kA", "formula": "I_AD * sqrt(t / (t_2 + S))"}
    fill(page, {f"steps[2].{key}": value for key, value in step.items()})
    expect(group(page, "I_2").locator("math msqrt .at-problem")).to_have_text("S")
    fill(page, {"steps[2].formula": "I_AD * sqrt(t / t_2)", "document.checked_by": "QA"})
    expect(page.locator(".at-problem")).to_have_count(0)
    wanted = example("custom", {"document.checked_by": "QA"})
    wanted["inputs"]["t_2"] = {"value": "4 s", "description": "Backup time"}
    wanted["steps"].append(step | {"formula": "I_AD * sqrt(t / t_2)"})
    finish(page, editor, wanted, tmp_path)
    word = docx.Document(io.BytesIO(download(page, "Word", tmp_path).read_bytes()))
    assert "Backup time" in word.element.xml

    page.get_by_role("link", name="calcreport").click()
    expect(page.get_by_role("link", name="mine.yaml")).to_be_visible()
    page.wait_for_load_state()
    dropped = page.evaluate_handle(
        """bytes => { const data = new DataTransfer();
                      data.items.add(new File([new Uint8Array(bytes)], "issued.pdf")); return data; }""",
        list((tmp_path / "mine.pdf").read_bytes()),
    )
    page.dispatch_event(".drop", "drop", {"dataTransfer": dropped})
    expect(page.get_by_role("dialog")).to_contain_text("The note is consistent.")
    button(page, "Open for the next revision").click()
    expect(box(page, "document.revision")).to_have_value("B")
    expect(page.locator("#notices")).to_contain_text("Its status and its conclusion are as issued")
    expect(box(page, "document.checked_by")).to_have_value("")
    expect(box(page, "document.revisions[1].checked_by")).to_have_value("QA")
    assert (editor.folder / "issued-rev-B.yaml").read_bytes() == (
        editor.folder / "mine.yaml"
    ).read_bytes()


@pytest.mark.slow
def test_the_tabs_stay_in_step_undo_works_and_text_stays_text(page, editor):
    open_example(page, editor, "tunnel")
    title, yaml = (
        '<img src=x onerror="throw 1"></textarea> & <b>',
        page.get_by_label("The case as YAML"),
    )
    fill(page, {"title": title, "soil.resistivity": title})
    expect(page.locator("#problems")).to_contain_text(title)
    page.keyboard.press("Control+z")
    expect(box(page, "soil.resistivity")).to_have_value("1.0")
    page.keyboard.press("Alt+2")
    expect(page.frame_locator("iframe").locator("h1")).to_have_text(title)
    assert page.locator("img").count() == 0

    page.keyboard.press("ArrowRight")
    assert title in yaml.input_value()
    yaml.fill(yaml.input_value().replace("length: 1000 m", "length: [200 m"))
    expect(page.locator("#problems")).to_contain_text("this is not valid YAML")
    yaml.fill(yaml.input_value().replace("[200 m", "200 m"))
    expect(box(page, "tunnel.length")).to_have_value("200")
    assert_shows_result_of(page, example("tunnel", {"tunnel.length": "200 m"}))

    while button(page, "Undo").is_enabled():
        press(page, button(page, "Undo"))
    assert yaml.input_value() == example_path("tunnel").read_text(encoding="utf-8")
    press(page, button(page, "Redo"))
    expect(box(page, "title")).to_have_value(title)


@pytest.mark.slow
def test_a_load_file_is_chosen_previewed_and_read_again_when_it_changes(page, editor, tmp_path):
    loads = [300 + 20 * hour for hour in range(24)]
    rows = "".join(f"{hour:02}:00,{load}\n" for hour, load in enumerate(loads))
    (tmp_path / "meter.csv").write_text(f"Time,Current (A)\n{rows}")
    open_example(page, editor, "cyclic")
    fill(page, {"load.loss_ordinates": "", "load.loss_load_factor": ""})
    press(page, group(page, "Load").get_by_role("button", name="More"))
    with page.expect_file_chooser() as chooser:
        button(page, "Choose a file…").click()
    chooser.value.set_files(tmp_path / "meter.csv")
    expect(page.locator(".load")).to_contain_text("24 readings, 1 h apart")
    expect(page.locator(".load svg")).to_be_visible()
    assert_shows_result_of(page, changed(example("cyclic"), {"load": {"hourly": loads}}))

    page.keyboard.press("Alt+2")
    expect(note := page.frame_locator("iframe").locator("body")).to_contain_text("meter.csv")
    (editor.folder / "meter.csv").write_text(f"Time,Current (A)\n{rows.replace(',300', ',2000')}")
    come_back_to(page)
    assert_shows_result_of(
        page, changed(example("cyclic"), {"load": {"hourly": [2000, *loads[1:]]}})
    )
    expect(note).to_contain_text(page.locator(".large span").first.inner_text())


@pytest.mark.slow
def test_a_file_that_changed_on_disk_is_not_overwritten(page, editor):
    open_example(page, editor, "tunnel")
    fill(page, {"tunnel.length": "700"})
    (editor.folder / "mine.yaml").write_bytes(theirs := example_path("custom").read_bytes())
    come_back_to(page)
    expect(page.locator("#notices")).to_contain_text("mine.yaml has changed on disk")
    page.keyboard.press("Control+s")
    button(page, "Save a copy…").click()
    button(page.get_by_role("dialog"), "Save").click()
    expect(page.locator("h1")).to_have_text("mine-copy.yaml")
    assert (editor.folder / "mine.yaml").read_bytes() == theirs
    assert b"length: 700 m" in (editor.folder / "mine-copy.yaml").read_bytes()


@pytest.mark.slow
def test_no_edit_is_lost_by_a_reload_or_a_stopped_server(page, tmp_path):
    with closing(RunningEditor(tmp_path)) as first:
        open_example(page, first, "tunnel")
        fill(page, {"tunnel.length": "700"})
        page.reload()
        expect(box(page, "tunnel.length")).to_have_value("700")
        settle(page)  # so that there is a result to go stale
        first.process.kill()
    box(page, "tunnel.depth").fill("5")
    expect(page.locator("#notices")).to_contain_text("The editor has stopped")
    expect(page.locator("#stale")).to_be_visible()

    with closing(RunningEditor(tmp_path)) as second:
        page.goto(f"{second.url}?case=mine.yaml")
        expect(box(page, "tunnel.depth")).to_have_value("5")
        with page.expect_response(
            lambda r: r.url.endswith("/keep") and "depth: 6 m" in r.request.post_data
        ):
            box(page, "tunnel.depth").fill("6")
        page.evaluate("localStorage.clear()")  # as in another browser
        page.reload()
        expect(box(page, "tunnel.depth")).to_have_value("6")
        assert save(page, second) == example(
            "tunnel", {"tunnel.length": "700 m", "tunnel.depth": "6 m"}
        )


@pytest.mark.slow
def test_two_tabs_on_one_case_lose_none_of_each_others_edits(page, editor):
    open_example(page, editor, "tunnel")
    other = page.context.new_page()
    other.goto(page.url)
    settle(other)
    fill(page, {"tunnel.length": "700"})
    expect(box(other, "tunnel.length")).to_have_value("700")
    fill(other, {"tunnel.depth": "5"})
    expect(box(page, "tunnel.depth")).to_have_value("5")
    wanted = example("tunnel", {"tunnel.length": "700 m", "tunnel.depth": "5 m"})
    for each in (page, other):
        assert_shows_result_of(each, wanted)
    assert save(page, editor) == wanted
    expect(other.locator("#saved")).to_have_text("Saved")


@pytest.mark.slow
def test_a_name_that_is_taken_is_refused_aloud_and_the_old_one_stays(page, editor):
    open_example(page, editor, "custom")
    page.get_by_label("Name of input 7").select_text()
    page.keyboard.type("theta_f")  # by way of theta_, which is free
    page.keyboard.press("Tab")
    expect(page.locator("#notices")).to_contain_text("theta_f is taken. I_k keeps its name.")
    assert save(page, editor) == example("custom")


@pytest.mark.slow
def test_two_cells_pasted_into_one_quantity_are_not_read_as_one_number(page, editor):
    open_example(page, editor, "tunnel")
    page.context.grant_permissions(["clipboard-write"])
    for cells in ("1\t200", "2\r\n500\r\n"):
        page.evaluate("cells => navigator.clipboard.writeText(cells)", cells)
        box(page, "tunnel.length").select_text()
        page.keyboard.press("Control+v")
        expect(page.locator("#problems")).to_contain_text("; ".join(cells.split()))


@pytest.mark.slow
def test_what_is_typed_straight_after_undo_is_not_lost(page, editor):
    open_example(page, editor, "tunnel")
    fill(page, {"tunnel.length": "7"})
    waiting = []
    page.route("**/edit", lambda route: waiting.append(route) if not waiting else route.continue_())
    with page.expect_request("**/edit"):
        page.keyboard.press("Control+z")
    page.keyboard.press("Control+a")
    page.keyboard.type("12")
    waiting[0].continue_()
    page.keyboard.type("00")
    settle(page)
    assert save(page, editor) == example("tunnel", {"tunnel.length": "1200 m"})
