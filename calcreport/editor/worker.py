"""A process that does one job at a time, and is ended if a job takes too long.

A thread could not be stopped. The process is spawned on every system, as it must be on Windows.
"""

import multiprocessing
import sys
import threading
import time
import traceback
from collections.abc import Callable, Generator
from contextlib import suppress
from multiprocessing import resource_tracker
from multiprocessing.process import BaseProcess
from typing import Any

from calcreport.engine.errors import CalcReportError
from calcreport.studies.workers import ctrl_c_withheld, follow_parent

_POLL = 0.1  # seconds
_WORTH_ENDING = 3.0  # seconds; a shorter job is done before a new process could start

Job = Callable[[], Any]  # may be a generator, which yields a sentence as it starts each stage


class Overtaken(Exception):
    """A later job on the same subject has made this one needless."""


class JobWorker:
    def __init__(self, warm_up: Job) -> None:
        self.stage = ""
        self._warm_up, self._turn, self._starting = warm_up, threading.Lock(), threading.Lock()
        self._latest: dict[str, object] = {}
        self._is_ready = self._is_closed = False
        self._process: BaseProcess | None = None

    def wake(self) -> None:
        """Start its process, if it has none, so that the first job need not wait for that."""
        with self._starting:
            if self._process is None and not self._is_closed:
                context = multiprocessing.get_context("spawn")
                self._pipe, theirs = context.Pipe()
                self._process = context.Process(target=_serve, args=(theirs, self._warm_up))
                if sys.platform != "win32":  # its own start would let Ctrl-C through again
                    resource_tracker.ensure_running()
                with ctrl_c_withheld():
                    self._process.start()
                theirs.close()
                self._is_ready = False

    def run(self, job: Job, seconds: float, subject: str = "") -> Any:
        """Raises what the job raises, as a CalcReportError. The time does not count the start-up."""
        ticket = self._latest[subject] = object()

        def is_overtaken() -> bool:
            return bool(subject) and self._latest[subject] is not ticket

        with self._turn:
            self.wake()
            if is_overtaken() or self._is_closed:
                raise Overtaken
            try:
                if not self._is_ready:
                    self._is_ready = self._pipe.recv()
                self._pipe.send(job)
                return self._answer(seconds, is_overtaken)
            except (EOFError, OSError):
                self._end()
                raise CalcReportError(
                    "The calculation stopped without an answer. Try again."
                ) from None
            finally:
                self.stage = ""

    def close(self) -> None:
        self._is_closed = True
        self._end()

    def _answer(self, seconds: float, is_overtaken: Callable[[], bool]) -> Any:
        start = time.monotonic()
        while (taken := time.monotonic() - start) < seconds:
            if self._pipe.poll(_POLL):
                kind, value = self._pipe.recv()
                if kind == "answer":
                    return value
                if kind == "error":
                    raise CalcReportError(value)
                self.stage = value
            elif taken > _WORTH_ENDING and is_overtaken():
                self._end()
                raise Overtaken
        self._end()
        raise CalcReportError(
            f"The calculation was stopped after {seconds:g} s. Make the case smaller, or start the "
            "editor with a longer --time-limit."
        )

    def _end(self) -> None:
        """Another process takes its place, unless the worker is closed."""
        with self._starting:
            if self._process:
                self._process.kill()
                self._process.join()
                self._process = None
        self.wake()


def _serve(pipe: Any, warm_up: Job) -> None:
    follow_parent()
    with suppress(Exception):  # a job that needs what is missing will say so
        warm_up()
    with suppress(EOFError, OSError):
        pipe.send(True)
        while True:
            pipe.send(_outcome(pipe.recv(), pipe))


def _outcome(job: Job, pipe: Any) -> tuple[str, Any]:
    try:
        answer = job()
        while isinstance(answer, Generator):
            try:
                pipe.send(("stage", next(answer)))
            except StopIteration as stop:
                answer = stop.value
    except CalcReportError as error:
        return "error", str(error)
    except Exception as error:  # a plug-in may raise anything
        traceback.print_exc()
        return (
            "error",
            f"The program failed ({type(error).__name__}: {error}). Its terminal has the details.",
        )
    return "answer", answer
