"""Loads WeasyPrint, with the Pango library that it needs and that pip does not bring with it."""

import contextlib
import ctypes.util
import io
import os
import platform
import re
import sys
import threading
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from calcreport.engine.errors import OutputError

_NO_PANGO = """a PDF needs the Pango library, which could not be loaded. To install it:
  Debian, Ubuntu  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  Fedora          sudo dnf install pango
  macOS           brew install pango
  Windows         pip brings it for an x64 Python, also on ARM. If that copy is blocked,
                  install MSYS2, run `pacman -S mingw-w64-ucrt-x86_64-pango` in its shell, and
                  set WEASYPRINT_DLL_DIRECTORIES=C:\\msys64\\ucrt64\\bin
The other formats work without it: add -o note.html or -o note.json"""
# Where WeasyPrint itself looks on Windows, unless WEASYPRINT_DLL_DIRECTORIES says otherwise.
_USUAL_FOLDERS = (
    r"C:\msys64\ucrt64\bin;C:\msys64\mingw64\bin;C:\Program Files\GTK3-Runtime Win64\bin"
)
_HOMEBREW_FOLDERS = {"arm64": "/opt/homebrew/lib", "x86_64": "/usr/local/lib"}
_NOT_ON_LINUX = re.compile(r"^lib|-\d$|-0\.0$")  # names such as libpango-1.0-0 and pango-1.0-0


def load_weasyprint() -> Any:
    if "weasyprint" not in sys.modules:
        _offer_packaged_pango()
        _offer_homebrew_pango()
    try:
        with contextlib.ExitStack() as meanwhile:
            if threading.active_count() == 1:  # both changes are process-wide
                meanwhile.enter_context(
                    contextlib.redirect_stdout(io.StringIO())
                )  # hides its advice
                meanwhile.enter_context(_only_native_names())
            import weasyprint
            import weasyprint.text.fonts
    except (OSError, ImportError) as error:
        raise OutputError(_NO_PANGO) from error
    return weasyprint


@contextlib.contextmanager
def _only_native_names() -> Iterator[None]:
    """WeasyPrint asks for each library by its names on Windows first.

    On Linux, Python runs ldconfig, gcc and ld for each name that it cannot find, which adds half to
    the time of the import.
    """
    find = ctypes.util.find_library
    if sys.platform == "linux":
        ctypes.util.find_library = lambda name: None if _NOT_ON_LINUX.search(name) else find(name)
    try:
        yield
    finally:
        ctypes.util.find_library = find


def packaged_pango() -> Path | None:
    """The folder of the Pango in the gstreamer-libs wheel, unless the user has installed another."""
    folders = os.environ.get("WEASYPRINT_DLL_DIRECTORIES", _USUAL_FOLDERS).split(";")
    if any(_has_pango(Path(folder)) for folder in folders if folder):
        return None
    package = find_spec("gstreamer_libs")
    folder = Path(package.origin).parent / "bin" if package and package.origin else None
    return folder if folder and _has_pango(folder) else None


def _has_pango(folder: Path) -> bool:
    return any(folder.glob("*pangoft2-1.0-0.dll"))


def _offer_homebrew_pango() -> None:
    """Python does not search Homebrew's folder on Apple silicon, unless this variable names it."""
    if sys.platform != "darwin":
        return
    # Setting the variable replaces this default search path.
    usual = f"{Path('~/lib').expanduser()}:/usr/local/lib:/lib:/usr/lib"
    searched = (os.environ.get("DYLD_FALLBACK_LIBRARY_PATH") or usual).split(":")
    # An Intel Python cannot load the libraries of Apple silicon, and the reverse.
    own = _HOMEBREW_FOLDERS.get(platform.machine(), "")
    if own and any(Path(own).glob("libpango-1.0*.dylib")):
        os.environ["DYLD_FALLBACK_LIBRARY_PATH"] = ":".join(dict.fromkeys((own, *searched)))


def _offer_packaged_pango() -> None:
    if sys.platform == "win32" and (folder := packaged_pango()):
        os.add_dll_directory(str(folder))
        # cffi looks for Pango on PATH. The line above lets Windows find Pango's dependencies.
        os.environ["PATH"] = os.pathsep.join((str(folder), os.environ.get("PATH", "")))
