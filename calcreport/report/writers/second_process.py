"""Loads WeasyPrint in a second process while the first works the case, and prints a PDF there.

It only saves time. If anything goes wrong there, the first process prints the PDF or gives the cause.
"""

import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from typing import TYPE_CHECKING

from calcreport.engine import progress
from calcreport.engine.errors import CalcReportError
from calcreport.engine.processes import JobProcess, usable_cores

if TYPE_CHECKING:
    from calcreport.report.writers.typesetting import PrintJob

_PROCESS = ContextVar[JobProcess | None]("process", default=None)


@contextmanager
def preloaded_writer() -> Iterator[None]:
    """To be entered before any heavy import."""
    with ExitStack() as afterwards:
        if _can_help():
            with suppress(OSError):  # a machine may allow no more processes
                process = JobProcess(_load_the_writer, "fork")
                afterwards.callback(process.end)
                afterwards.callback(_PROCESS.reset, _PROCESS.set(process))
        yield


def printed(job: "PrintJob") -> bytes | None:
    """None if there is no second process, or if it failed."""
    from calcreport.report.writers import typesetting

    if process := _PROCESS.get():
        with suppress(CalcReportError):
            return bytes(process.run(partial(typesetting.printed, job), lambda _: progress.beat()))
    return None


def _can_help() -> bool:
    """Only as a fork. Under Wine, a spawned process that was ended could hold the caller's pipes open."""
    is_alone = threading.active_count() == 1
    is_to_load = "weasyprint" not in sys.modules
    return sys.platform == "linux" and is_alone and is_to_load and usable_cores() > 1


def _load_the_writer() -> None:
    from calcreport.report.writers import pango, typesetting  # noqa: F401

    pango.load_weasyprint()
