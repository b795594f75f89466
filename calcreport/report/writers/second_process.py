"""Loads WeasyPrint in a second process while the first works the case, and prints a PDF there.

It only saves time. If anything goes wrong there, the first process prints the PDF or names the fault.
"""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any

from calcreport.engine import progress

if TYPE_CHECKING:
    from calcreport.report.writers.typesetting import PrintJob

_POLL = 0.1  # s
_PIPE = ContextVar[Any]("pipe", default=None)


@contextmanager
def preloaded_writer() -> Iterator[None]:
    """To be entered before any heavy import. The process prints one PDF."""
    with ExitStack() as afterwards:
        if _can_help():
            with suppress(OSError):  # a machine may allow no more processes
                _start(afterwards)
        yield


def printed(job: "PrintJob") -> bytes | None:
    """None if no process stands by, or if it failed."""
    if pipe := _PIPE.get():
        with suppress(OSError, EOFError):
            pipe.send(job)
            while not pipe.poll(_POLL):
                progress.beat()
            return bytes(pipe.recv_bytes())
    return None


def _can_help() -> bool:
    """Only as a fork. Under Wine, a spawned process that was ended could hold the caller's pipes open."""
    if sys.platform == "linux":
        is_alone = threading.active_count() == 1
        return is_alone and "weasyprint" not in sys.modules and len(os.sched_getaffinity(0)) > 1
    return False


def _start(afterwards: ExitStack) -> None:
    ours, theirs = multiprocessing.Pipe()
    afterwards.callback(ours.close)
    process = multiprocessing.get_context("fork").Process(target=_serve, args=(theirs, ours))
    with theirs:
        process.start()
    afterwards.callback(process.join)
    afterwards.callback(process.kill)
    afterwards.callback(_PIPE.reset, _PIPE.set(ours))


def _serve(pipe: Any, other_end: Any) -> None:
    other_end.close()  # or this process would not see the first one end
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first takes it
    with pipe, suppress(Exception):
        from calcreport.report.writers import pango
        from calcreport.report.writers import typesetting as press

        pango.load_weasyprint()
        pipe.send_bytes(press.printed(pipe.recv()))
