"""Runs the editor's jobs one at a time, and stops a job that takes too long or is no longer needed."""

import threading
from typing import Any

from calcreport.engine.processes import Job, JobProcess, ProcessStopped

_WORTH_ENDING = 3.0  # seconds; a shorter job is done before a new process could start


class Overtaken(Exception):
    """A later job on the same subject has made this one needless."""


class JobWorker:
    def __init__(self, warm_up: Job) -> None:
        self._warm_up, self._turn, self._starting = warm_up, threading.Lock(), threading.Lock()
        self._latest: dict[str, object] = {}
        self._is_closed = False
        self._process: JobProcess | None = None

    @property
    def stage(self) -> str:
        process = self._process
        return process.stage if process else ""

    def wake(self) -> JobProcess | None:
        """Start its process, if it has none, so that the first job need not wait for that."""
        with self._starting:
            if self._process is None and not self._is_closed:
                self._process = JobProcess(self._warm_up)
            return self._process

    def run(self, job: Job, seconds: float, subject: str = "") -> Any:
        """Raises what the job raises, as a CalcReportError. The time does not count the start-up."""
        ticket = self._latest[subject] = object()

        def is_overtaken() -> bool:
            return bool(subject) and self._latest[subject] is not ticket

        def stop_if_needless(taken: float) -> None:
            if taken >= seconds:
                raise ProcessStopped(
                    f"The calculation was stopped after {seconds:g} s. Make the case smaller, or "
                    "start the editor with a longer --time-limit."
                )
            if taken > _WORTH_ENDING and is_overtaken():
                raise Overtaken

        with self._turn:
            process = self.wake()
            if process is None or is_overtaken():
                raise Overtaken
            try:
                return process.run(job, stop_if_needless)
            except (ProcessStopped, Overtaken):
                self._end()
                raise

    def close(self) -> None:
        self._is_closed = True
        self._end()

    def _end(self) -> None:
        """Another process takes its place, unless the worker is closed."""
        with self._starting:
            if self._process:
                self._process.end()
                self._process = None
        self.wake()
