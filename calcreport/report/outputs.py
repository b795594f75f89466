"""Writes files whole or not at all, and never over an input or a protected file."""

import os
import secrets
import shutil
import signal
import stat
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

from calcreport.engine.errors import OutputError

_ANY_WRITER = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
_STOPS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]


def refuse_to_overwrite(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Refuses an output that is an input, under any name."""
    read = {_identity(each) for each in inputs} - {None}
    for output in outputs:
        if _identity(output) in read:
            raise OutputError(
                f"{output} is an input, and would be overwritten; choose another name"
            )


def check_writable(path: Path) -> Path:
    """Returns the file that a path leads to. A rename would replace even a protected one."""
    if "\0" in str(path):
        raise OutputError(f"{str(path)!r} cannot be the name of a file")
    with blamed_on(path):
        target = Path(os.path.realpath(path))
        try:
            mode = target.stat().st_mode
        except FileNotFoundError:
            return target
        if not stat.S_ISREG(mode):
            kind = "a folder" if stat.S_ISDIR(mode) else "not an ordinary file"
            raise OutputError(f"{path} cannot be written: it is {kind}")
        if not mode & _ANY_WRITER:  # which would not stop an administrator
            raise OutputError(
                f"{path} cannot be written: it is write-protected. Choose another name, or lift "
                "the protection"
            )
        target.open("r+b").close()  # fails if another program has locked it
        return target


def check_takes_files(folder: Path) -> None:
    """Raises OSError for a read-only folder, where `tempfile` on Windows would try for ever."""
    with ExitStack() as tidying:
        _scratch(folder / "trial", tidying).touch(exist_ok=False)


def write_all(contents: Mapping[Path, bytes | IO[bytes]]) -> None:
    """Each file is drafted beside its place. If one cannot take its place, none does."""
    targets = {path: check_writable(path) for path in contents}
    with _uninterrupted(), ExitStack() as tidying, ExitStack() as undoing:
        drafts = {}
        for path, target in targets.items():
            with blamed_on(path):
                target.parent.mkdir(parents=True, exist_ok=True)
                drafts[path] = _scratch(target, tidying)
                _draft(drafts[path], contents[path], target)
        for count, (path, target) in enumerate(targets.items(), start=1):
            is_last = count == len(targets)
            with blamed_on(path):
                earlier = None if is_last or not target.exists() else _kept(target, tidying)
                drafts[path].replace(target)
            if not is_last:
                undoing.callback(_put_back, path, target, earlier)
        undoing.pop_all()


@contextmanager
def blamed_on(path: Path) -> Iterator[None]:
    """Turns the system's refusal into an error that names the output."""
    try:
        yield
    except OSError as error:
        advice = ". Is it open in another program?" if isinstance(error, PermissionError) else ""
        raise OutputError(f"{path} cannot be written: {error.strerror or error}{advice}") from None


def _identity(path: Path) -> tuple[int, int | str] | None:
    try:
        real = os.path.realpath(path)
        found = Path(real).stat()
    except (OSError, ValueError):
        return None
    return found.st_dev, found.st_ino or real  # some network drives do not number their files


def _scratch(target: Path, tidying: ExitStack) -> Path:
    def remove() -> None:
        with suppress(OSError):
            path.unlink()

    path = target.with_name(f".{secrets.token_hex(6)}.tmp")
    tidying.callback(remove)
    return path


def _draft(draft: Path, content: bytes | IO[bytes], target: Path) -> None:
    with draft.open("xb") as file:
        if isinstance(content, bytes):
            file.write(content)
        else:
            shutil.copyfileobj(content, file)
        file.flush()
        os.fsync(file.fileno())
    if target.exists():
        shutil.copymode(target, draft)


def _kept(target: Path, tidying: ExitStack) -> Path:
    copy = _scratch(target, tidying)
    try:
        copy.hardlink_to(target)
    except OSError:  # not every file system has links
        shutil.copy2(target, copy)
    return copy


def _put_back(path: Path, target: Path, earlier: Path | None) -> None:
    with blamed_on(path):
        if earlier:
            earlier.replace(target)
        else:
            target.unlink()


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """A request to stop waits for the end of the block. Only the main thread can arrange that."""
    is_main = threading.current_thread() is threading.main_thread()
    found = {stop: signal.getsignal(stop) for stop in _STOPS if is_main}
    handlers = {stop: each for stop, each in found.items() if each not in (None, signal.SIG_IGN)}
    received: list[int] = []
    try:
        for stop in handlers:
            signal.signal(stop, lambda number, _: received.append(number))
        yield
    finally:
        for stop, handler in handlers.items():
            signal.signal(stop, handler)
        if received:
            signal.raise_signal(received[0])
