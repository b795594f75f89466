"""The guards, and the editor's files, against a server that these tests start."""

import json
import multiprocessing
import os
import shutil
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial

import pytest
from editing import PATIENCE, RunningEditor
from support import ROOT, command, example_path

from calcreport.editor.worker import JobWorker, Overtaken
from calcreport.engine.errors import CalcReportError

TUNNEL = example_path("tunnel").read_text(encoding="utf-8")
SECRET = "cores: 1\nsecret: kept outside\n"


def start(editor, **headers):
    body = json.dumps({"name": "new", "starter": "tunnel"})
    return editor.send("POST", headers.pop("path", editor.path) + "start", body, **headers)


def test_it_answers_its_own_page_at_this_machines_own_address(editor):
    assert editor.host.startswith("127.0.0.1:")
    page = editor.send("GET", editor.path, Origin=None)
    assert page.status == 200
    assert "script-src 'self';" in page.headers["Content-Security-Policy"]
    assert not [name for name in page.headers if name.lower().startswith("access-control")]
    assert start(editor).status == 200
    assert (editor.folder / "new.yaml").read_bytes() == example_path("tunnel").read_bytes()
    assert start(editor).status == 422  # and does not overwrite it


@pytest.mark.parametrize(
    "wrong",
    [
        {"path": "/"},
        {"path": "/guess/"},
        {"path": "/%C3%A9/"},
        {"Host": "other.example"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Origin": None},
    ],
    ids=str,
)
def test_it_needs_its_token_its_host_and_its_origin(editor, wrong):
    assert start(editor, **wrong).status == 403
    assert list(editor.folder.iterdir()) == []


def test_its_pages_and_scripts_need_them_too(editor):
    script = f"{editor.path}static/case.js"
    assert editor.send("GET", script).headers["Content-Type"].startswith("text/javascript")
    assert editor.send("GET", script, Host="other.example").status == 403
    assert editor.send("GET", script, Origin="http://other.example").status == 403
    assert [editor.send("GET", path).status for path in ("/", "/static/case.js")] == [403, 403]
    assert editor.send("GET", f"{editor.path}static/..%2Fserver.py").status == 404


def test_a_request_that_is_too_large_or_garbled_is_refused(editor):
    work = f"{editor.path}work"
    assert editor.send("POST", work, Content_Length="5000000").status == 413
    assert editor.send("POST", work, iter([b" " * 4_000_001])).status == 413  # of no stated length
    assert editor.send("POST", f"{editor.path}verify", Content_Length="200000000").status == 413
    assert "at most 1 MB" in editor.ask("work", name="a.yaml", text="#" * 1_000_001)["error"]
    assert [editor.send("POST", work, body).status for body in ("{", "[]", "{}")] == [400] * 3


@pytest.fixture
def outside(editor):
    (secret := editor.folder.parent / "secret.yaml").write_text(SECRET)
    try:
        (editor.folder / "link.yaml").symlink_to(secret)
    except OSError:
        pytest.skip("this system makes no links")
    (editor.folder / "door").symlink_to(secret.parent)
    (editor.folder / ".mine.yaml.unsaved").symlink_to(secret)
    yield secret
    assert sorted(each.name for each in secret.parent.iterdir()) == ["cases", "secret.yaml"]
    assert secret.read_text() == SECRET


def test_no_request_touches_a_file_outside_the_folder(editor, outside):
    draft = {"text": "x", "digest": "", "time": 1}
    names = ["../secret.yaml", "..\\secret.yaml", str(outside), "link.yaml", "door/secret.yaml"]
    for name in [*names, "door/new.yaml", "C:secret.yaml", "nul.yaml", "a.yaml:b.yaml", "a\0.yaml"]:
        for action in ("open", "files", "work", "note", "save", "start", "keep", "copy"):
            asked = {
                "text": TUNNEL,
                "digest": "",
                "ending": ".html",
                "to": "b",
                "starter": "tunnel",
            }
            assert editor.ask(action, name=name, draft=draft, **asked)["status"] == 422, (
                action,
                name,
            )
    assert editor.ask("copy", name="a.yaml", text=TUNNEL, to="../b")["status"] == 422
    assert editor.ask("keep", name="mine.yaml", draft=draft)["status"] == 422
    assert editor.ask("files", name="a.yaml")["files"] == []
    added = editor.send("POST", f"{editor.path}add-file?name=a.yaml&file=../a.csv", b"1")
    assert json.loads(added.body) == {"file": "a.csv"}
    assert (
        editor.send("POST", f"{editor.path}add-file?name=door/a.yaml&file=a.csv", b"1").status
        == 422
    )
    assert editor.send("POST", f"{editor.path}add-file?name=a.yaml&file=a.py", b"1").status == 422


@pytest.mark.parametrize(
    "keys",
    [
        "method: tunnel\ncable: {file: %s}",
        "method: project\nparts: [{file: %s}]",
        "method: cyclic\nload: {file: %s}",
        "method: tunnel\nattachments: [%s]",
        "method: tunnel\nstyle: {logo: %s}",
    ],
)
def test_nor_does_a_key_of_a_case(editor, outside, keys):
    (editor.folder / "link.csv").symlink_to(outside)
    for name in ("../secret.yaml", outside, "link.yaml", "link.csv", "door/secret.yaml"):
        reply = json.dumps(editor.ask("work", name="a.yaml", text=f"calcreport: 1\n{keys % name}"))
        assert "kept outside" not in reply
        assert "inside its own folder" in reply or "leads out of the case's folder" in reply


def test_a_chosen_file_never_replaces_another(editor):
    def add(content):
        reply = editor.send("POST", f"{editor.path}add-file?name=a.yaml&file=load.csv", content)
        return json.loads(reply.body)["file"]

    assert [add(b"1"), add(b"2"), add(b"1")] == ["load.csv", "load-2.csv", "load.csv"]


def test_a_file_that_was_removed_or_changed_is_not_saved_over(editor):
    shutil.copy(example_path("tunnel"), file := editor.folder / "a.yaml")
    save = partial(editor.ask, "save", name="a.yaml", text="mine")
    digest = editor.ask("open", name="a.yaml")["digest"]
    file.write_text("theirs")
    assert (save(digest=digest)["status"], file.read_text()) == (409, "theirs")
    file.unlink()
    assert (save(digest=digest)["status"], file.exists()) == (409, False)


def test_a_released_note_comes_back_with_its_house_style(editor):
    note = (ROOT / "tests/released/0.1.0/notes/custom-with-style.pdf").read_bytes()
    assert editor.send("POST", f"{editor.path}revise?name=b/next&file=a.pdf", note).status == 200
    text = editor.ask("open", name="b/next.yaml")["draft"]["text"]
    asked = json.dumps({"name": "b/next.yaml", "text": text, "ending": ".html"})
    assert b'alt="Logo"' in editor.send("POST", f"{editor.path}note", asked).body
    refused = editor.send("POST", f"{editor.path}verify?file=a.pdf", b"not one")
    assert json.loads(refused.body) == {"error": "a.pdf: it is not a PDF"}


PLUG_IN = """
import calcreport
x = calcreport.Standard("Spans").symbol("x", "m", "Length of the span")

def steps(calculation):
    while calculation.decide("x > 5 m", "long", "short"):
        pass
    calculation.warn("It was worked.")

METHOD = calcreport.method("A span", {"span": x}, steps)
"""


@pytest.mark.slow
def test_a_plug_in_gets_a_card_and_a_form_and_cannot_run_for_ever(tmp_path):
    (tmp_path / "spans.py").write_text(PLUG_IN)
    (info := tmp_path / "spans-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: spans\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[calcreport.methods]\nspan = spans:METHOD\n")
    path = os.pathsep.join(filter(None, (str(tmp_path), os.environ.get("PYTHONPATH"))))
    options = ("--port", "0", "--time-limit", "1")
    with closing(RunningEditor(tmp_path, *options, environment={"PYTHONPATH": path})) as editor:
        assert b'data-starter="span"' in editor.send("GET", editor.path).body
        text = editor.ask("open", **editor.ask("start", name="a", starter="span"))["text"]
        assert "Length of the span" in editor.ask("edit", text=text)["form"]
        work = partial(editor.ask, "work", name="a.yaml")
        assert "stopped after 1 s" in work(text=f"{text}span: 9 m")["error"]
        # On a busy machine even a short job may be stopped.
        replies = (work(text=f"{text}span: 1 m") for _ in range(10))
        assert any("It was worked." in each.get("results", "") for each in replies)


def test_a_job_that_is_stopped_or_overtaken_loses_its_process():
    def is_running(process):
        return process in [each.pid for each in multiprocessing.active_children()]

    with closing(JobWorker(int)) as worker, ThreadPoolExecutor() as threads:
        first = worker.run(os.getpid, PATIENCE)
        assert is_running(first)
        with pytest.raises(CalcReportError, match="was stopped"):
            worker.run(partial(time.sleep, 1000), 0.2)
        assert not is_running(first)
        waiting = threads.submit(worker.run, partial(time.sleep, 1000), PATIENCE, "a")
        while not waiting.done():
            assert worker.run(partial(abs, -1), PATIENCE, "a") == 1
        assert isinstance(waiting.exception(), Overtaken)


def test_what_cannot_be_edited_is_refused_at_the_start(tmp_path):
    done = command("edit", tmp_path / "none.yaml", "--no-browser")
    assert (done.status, "there is no such file" in done.err) == (2, True)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = command("edit", tmp_path, "--no-browser", "--port", taken.getsockname()[1])
    assert (done.status, "cannot be used" in done.err) == (2, True)
