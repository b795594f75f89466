"""An editor that a test starts for itself, and a browser to use it with."""

import http.client
import json
import operator
import os
import shutil
import subprocess
import sys
from contextlib import closing, contextmanager
from functools import reduce
from types import SimpleNamespace
from urllib.parse import urlsplit

from mutations import places

PATIENCE = 120  # seconds; only a failing test waits that long
BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")
OFFLINE = (
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync"),
)


def values_in(data):
    """Every key and item, with its path."""
    return [(path, reduce(operator.getitem, path, data)) for path in places(data)]


class RunningEditor:
    def __init__(self, folder, *options, environment=None):
        self.folder = folder
        self.process = subprocess.Popen(
            [sys.executable, "-m", "calcreport", "edit", str(folder), "--no-browser", *options],
            stdout=subprocess.PIPE,
            text=True,
            env=os.environ | (environment or {}),
        )
        self.url = self.process.stdout.readline().split()[-1]
        self.host, self.path = urlsplit(self.url)[1:3]

    def send(self, method, path, body=None, **headers):
        """`None` leaves out a header that the editor's own page would send."""
        headers = {"Host": self.host, "Origin": f"http://{self.host}"} | headers
        with closing(http.client.HTTPConnection(self.host, timeout=PATIENCE)) as connection:
            sent = {name.replace("_", "-"): v for name, v in headers.items() if v is not None}
            connection.request(method, path, body, sent)
            reply = connection.getresponse()
            return SimpleNamespace(status=reply.status, headers=reply.headers, body=reply.read())

    def ask(self, action, **data):
        reply = self.send("POST", self.path + action, json.dumps(data))
        return json.loads(reply.body) | {"status": reply.status}

    def close(self):
        self.process.terminate()
        self.process.wait(PATIENCE)
        self.process.stdout.close()


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=BROWSER, args=OFFLINE)
