"""A pool of processes that stop with the one that started them, and never outlive it."""

import ctypes
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing.process import BaseProcess
from typing import Any, ParamSpec, TypeVar

from calcreport.engine import progress

_MOST_ON_WINDOWS = 61
_Arguments = ParamSpec("_Arguments")
_Answer = TypeVar("_Answer")
_is_abandoned: Any = None  # in a worker: the flag that it shares with its pool


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_ON_WINDOWS)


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


@contextmanager
def ctrl_c_withheld() -> Iterator[None]:
    """A process that is started in this block inherits that it must not act on Ctrl-C.

    Otherwise Ctrl-C would give a traceback while it imports its modules, before `follow_parent`.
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


def follow_parent() -> None:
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
    follow_parent()


def _until_abandoned(work: Callable[..., _Answer], args: Any, kwargs: Any) -> _Answer:
    """To kill the worker instead could leave half an answer in the pipe, and the pool would hang."""

    def stop_if_abandoned(_: object) -> None:
        if _is_abandoned.value:
            raise KeyboardInterrupt  # which a row does not take for an error of its own

    with progress.watched_by(stop_if_abandoned):
        progress.beat()
        return work(*args, **kwargs)
