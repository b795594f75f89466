"""Reports the progress of long work to a watcher, such as the terminal, if there is one."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TypeVar

_Item = TypeVar("_Item")


@dataclass(eq=False)
class Stage:
    title: str
    total: int | None = None
    done: int = 0


@dataclass
class _Watch:
    show: Callable[[list[Stage]], None]
    stages: list[Stage] = field(default_factory=list)


_WATCH = ContextVar[_Watch | None]("watch", default=None)


@contextmanager
def watched_by(show: Callable[[list[Stage]], None]) -> Iterator[None]:
    """Call `show` at every `beat` with the stages that are running, outermost first."""
    token = _WATCH.set(_Watch(show))
    try:
        yield
    finally:
        _WATCH.reset(token)


def beat() -> None:
    """Update the display of progress. Any loop that may run for seconds should call this."""
    if watch := _WATCH.get():
        watch.show(watch.stages)


@contextmanager
def stage(title: str, total: int | None = None) -> Iterator[Stage]:
    begun, watch = Stage(title, total), _WATCH.get()
    stages = watch.stages if watch else []
    stages.append(begun)
    try:
        beat()
        yield begun
    finally:
        stages.remove(begun)


def counted(title: str, items: Iterable[_Item], total: int | None = None) -> Iterator[_Item]:
    """The items, as a stage that counts them."""
    with stage(title, total) as counting:
        for item in items:
            yield item
            counting.done += 1
            beat()
