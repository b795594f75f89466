"""Which Pango a PDF uses on Windows. The folders are stand-ins, so this runs anywhere."""

import os
import sys
import tomllib

import pytest
from packaging.requirements import Requirement
from support import ROOT

from calcreport.report.writers import pango


@pytest.fixture
def wheel(tmp_path, monkeypatch):
    folder = tmp_path / "site" / "gstreamer_libs" / "bin"
    folder.mkdir(parents=True)
    (folder.parent / "__init__.py").write_text("raise RuntimeError('it need not be imported')")
    (folder / "pangoft2-1.0-0.dll").touch()
    monkeypatch.syspath_prepend(tmp_path / "site")
    monkeypatch.setenv("WEASYPRINT_DLL_DIRECTORIES", str(tmp_path / "absent"))
    return folder


def test_the_wheel_goes_on_both_search_paths(wheel, monkeypatch):
    added = []
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(os, "add_dll_directory", added.append, raising=False)
    monkeypatch.setenv("PATH", "before")
    pango._offer_packaged_pango()
    assert (added, os.environ["PATH"]) == ([str(wheel)], f"{wheel}{os.pathsep}before")


def test_a_pango_that_the_user_installed_comes_first(wheel, tmp_path, monkeypatch):
    (tmp_path / "libpangoft2-1.0-0.dll").touch()
    monkeypatch.setenv("WEASYPRINT_DLL_DIRECTORIES", f"{tmp_path / 'absent'};{tmp_path}")
    assert pango.packaged_pango() is None


@pytest.mark.parametrize(
    ("system", "machine", "is_installed"),
    [
        ("win32", "AMD64", True),
        ("win32", "ARM64", True),
        ("darwin", "arm64", False),
        ("linux", "x86_64", False),
    ],
)
def test_pip_brings_the_wheel_only_where_it_serves(system, machine, is_installed):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    (needed,) = [Requirement(each) for each in project["dependencies"] if "gstreamer" in each]
    place = {"sys_platform": system, "platform_machine": machine}
    assert needed.marker.evaluate(place) == is_installed


@pytest.mark.parametrize(("machine", "is_capped"), [("x86_64", True), ("arm64", False)])
def test_an_intel_mac_gets_a_cryptography_that_has_a_wheel(machine, is_capped):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    (cap,) = [Requirement(each) for each in project["dependencies"] if "cryptography" in each]
    assert "48.0.1" in cap.specifier and "49.0.0" not in cap.specifier
    assert cap.marker.evaluate({"sys_platform": "darwin", "platform_machine": machine}) == is_capped
