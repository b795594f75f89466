"""Writes files atomically, and never over an input or a write-protected file."""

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

_WRITE_BITS = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
_STOP_SIGNALS = [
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
    """Returns the resolved path, if it may be written. A rename alone would ignore write protection."""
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
        if not mode & _WRITE_BITS:  # checked here, since an administrator could still open it
            raise OutputError(
                f"{path} cannot be written: it is write-protected. Choose another name, or lift "
                "the protection"
            )
        target.open("r+b").close()  # fails if another program has locked it
        return target


def check_takes_files(folder: Path) -> None:
    """Raises OSError for a read-only folder, in which `tempfile` on Windows would retry for ever."""
    with ExitStack() as cleanup:
        _temporary_path(folder / "trial", cleanup).touch(exist_ok=False)


def write_all(contents: Mapping[Path, bytes | IO[bytes]]) -> None:
    """Writes each file to a temporary name and renames it. If one rename fails, all are undone."""
    targets = {path: check_writable(path) for path in contents}
    with _uninterrupted(), ExitStack() as cleanup, ExitStack() as rollback:
        drafts = {}
        for path, target in targets.items():
            with blamed_on(path):
                target.parent.mkdir(parents=True, exist_ok=True)
                drafts[path] = _temporary_path(target, cleanup)
                _draft(drafts[path], contents[path], target)
        for count, (path, target) in enumerate(targets.items(), start=1):
            is_last = count == len(targets)
            with blamed_on(path):
                earlier = None if is_last or not target.exists() else _backup(target, cleanup)
                drafts[path].replace(target)
            if not is_last:
                rollback.callback(_restore, path, target, earlier)
        rollback.pop_all()


@contextmanager
def blamed_on(path: Path) -> Iterator[None]:
    """Turns an OSError into an OutputError that names the output."""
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


def _temporary_path(target: Path, cleanup: ExitStack) -> Path:
    def remove() -> None:
        with suppress(OSError):
            path.unlink()

    path = target.with_name(f".{secrets.token_hex(6)}.tmp")
    cleanup.callback(remove)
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


def _backup(target: Path, cleanup: ExitStack) -> Path:
    copy = _temporary_path(target, cleanup)
    try:
        copy.hardlink_to(target)
    except OSError:  # not every file system has links
        shutil.copy2(target, copy)
    return copy


def _restore(path: Path, target: Path, earlier: Path | None) -> None:
    with blamed_on(path):
        if earlier:
            earlier.replace(target)
        else:
            target.unlink()


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Defers signals such as SIGINT until the block ends. This works only in the main thread."""
    is_main = threading.current_thread() is threading.main_thread()
    found = {stop: signal.getsignal(stop) for stop in _STOP_SIGNALS if is_main}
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
