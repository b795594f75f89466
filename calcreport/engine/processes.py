"""The program's other processes: a pool for many jobs, and a single process for one job at a time.

Each of them ignores Ctrl-C, which the parent handles, and none of them outlives the parent.
"""

import ctypes
import multiprocessing
import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from multiprocessing.process import BaseProcess
from typing import Any, Literal, ParamSpec, TypeVar

from calcreport.engine import progress
from calcreport.engine.errors import CalcReportError

_MOST_ON_WINDOWS = 61
_POLL = 0.1  # seconds
_Arguments = ParamSpec("_Arguments")
_Answer = TypeVar("_Answer")
_is_abandoned: Any = None  # in a worker: the flag that it shares with its pool

Job = Callable[[], Any]  # may be a generator, which yields a sentence as it starts each stage


class ProcessStopped(CalcReportError):
    """A process ended before it had answered."""


class JobProcess:
    """Starts at once and runs `warm_up`. Unlike a thread, it can be ended in the middle of a job."""

    def __init__(self, warm_up: Job, method: Literal["spawn", "fork"] = "spawn") -> None:
        self.stage, self._is_ready = "", False
        context: Any = multiprocessing.get_context(method)
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs, warm_up))
        if method == "spawn" and sys.platform != "win32":
            resource_tracker.ensure_running()  # its own start would let Ctrl-C through again
        with theirs, ctrl_c_withheld():
            self._process.start()

    @property
    def pid(self) -> int:
        return int(self._process.pid)

    def run(self, job: Job, while_waiting: Callable[[float], None]) -> Any:
        """The job's answer. Whatever the job raises is raised here as a CalcReportError.

        `while_waiting` is called often, with the seconds that the job has taken, and may raise.
        """
        try:
            self._is_ready = self._is_ready or self._pipe.recv()
            self._pipe.send(job)
            start = time.monotonic()
            while True:
                if self._pipe.poll(_POLL):
                    kind, value = self._pipe.recv()
                    if kind == "answer":
                        return value
                    if kind == "error":
                        raise CalcReportError(value)
                    self.stage = value
                while_waiting(time.monotonic() - start)
        except (EOFError, OSError):
            raise ProcessStopped("The calculation stopped without an answer. Try again.") from None
        finally:
            self.stage = ""

    def end(self) -> None:
        self._process.kill()
        self._process.join()


class WorkerPool(ProcessPoolExecutor):
    """On leaving its `with` block, unfinished work is abandoned at its next sign of progress."""

    def __init__(self, count: int) -> None:
        self._is_abandoned = multiprocessing.RawValue(ctypes.c_bool, False)
        super().__init__(count, initializer=_join_pool, initargs=(self._is_abandoned,))

    def submit(
        self,
        work: Callable[_Arguments, _Answer],
        /,
        *args: _Arguments.args,
        **kwargs: _Arguments.kwargs,
    ) -> Future[_Answer]:
        with ctrl_c_withheld():  # since this is where processes are started
            return super().submit(_until_abandoned, work, args, kwargs)

    def __exit__(self, *_: object) -> None:
        self._is_abandoned.value = True
        self.shutdown(cancel_futures=True)


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_ON_WINDOWS)


@contextmanager
def ctrl_c_withheld() -> Iterator[None]:
    """A process that is started in this block inherits that it must not act on Ctrl-C.

    Otherwise Ctrl-C would give a traceback while it imports its modules, before `_follow_parent`.
    """
    if sys.platform == "win32":
        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, True)
        try:
            yield
        finally:
            ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
    else:
        before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _follow_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent takes it, and stops the others
    if parent := multiprocessing.parent_process():
        threading.Thread(target=_end_with, args=(parent,), daemon=True).start()


def _end_with(parent: BaseProcess) -> None:
    """A parent that is killed cannot tell its workers, which would wait for rows for ever."""
    parent.join()
    os._exit(1)


def _join_pool(is_abandoned: Any) -> None:
    global _is_abandoned
    _is_abandoned = is_abandoned
    _follow_parent()


def _until_abandoned(work: Callable[..., _Answer], args: Any, kwargs: Any) -> _Answer:
    """To kill the worker instead could leave half an answer in the pipe, and the pool would hang."""

    def stop_if_abandoned(_: object) -> None:
        if _is_abandoned.value:
            raise KeyboardInterrupt  # which a row does not take for an error of its own

    with progress.watched_by(stop_if_abandoned):
        progress.beat()
        return work(*args, **kwargs)


def _serve(pipe: Any, warm_up: Job) -> None:
    _outcome(warm_up, pipe)  # if that fails, so will the job that needs it, with the cause
    _follow_parent()  # only now, since WeasyPrint loads faster while there is a single thread
    with suppress(EOFError, OSError):  # the parent has gone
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
    except (CalcReportError, OSError) as error:  # the second, for a full disk and the like
        return "error", str(error)
    except Exception as error:  # a bug, in the program or in a plug-in
        traceback.print_exc()
        return (
            "error",
            f"The program failed ({type(error).__name__}: {error}). Its terminal has the details.",
        )
    return "answer", answer
