"""The bytes of a case and of the files that it names, and how they become text."""

import codecs
import re
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import IO

from calcreport.engine.errors import CaseError, Problem

_UTF8_SIGNS = re.compile(rb"\xc2[\xa0-\xbf]|\xce\xa9|\xe2\x80")  # such as °, ², · and Ω

LARGEST_CASE = 1_000_000
LARGEST_NAMED_FILE = 50_000_000  # ten years of quarter-hours, for a dozen circuits
LARGEST_FILES = 2 * LARGEST_NAMED_FILE  # the total for one case
MOST_FILES = 500


@dataclass
class Source:
    """A case as it was read. With no folder, it can name only the files that it already holds."""

    name: str
    content: bytes
    folder: Path | None = None
    files: dict[str, bytes] = field(default_factory=dict)
    asked_for: set[str] = field(
        default_factory=set, init=False, compare=False
    )  # names that were read

    @classmethod
    def open(cls, path: Path) -> "Source":
        try:
            return cls(str(path), read_bytes(path, LARGEST_CASE), path.absolute().parent)
        except ValueError as error:
            raise CaseError([Problem((), str(error), str(path))]) from None

    @property
    def paths(self) -> list[Path]:
        """The files that it was read from."""
        names = (Path(self.name).name, *self.files)
        return [self.folder / name for name in names if self.folder and name]

    def read(self, name: str, limit: int = LARGEST_NAMED_FILE) -> tuple[str, bytes]:
        """The tidied name and the bytes of a file that the case names. Raises ValueError."""
        name = confined(name)
        if name not in self.files:
            if self.folder is None:
                raise ValueError("the file did not come with the case")
            path = self.folder / name
            if not path.resolve().is_relative_to(self.folder.resolve()):
                raise ValueError("it is a link that leads out of the case's folder")
            content = read_bytes(path, limit)
            size = len(content) + sum(map(len, self.files.values()))
            if len(self.files) >= MOST_FILES or size > LARGEST_FILES:
                raise ValueError(
                    f"a case may name at most {MOST_FILES} files, of {LARGEST_FILES / 1e6:g} MB in all"
                )
            self.files[name] = content
        _within(self.files[name], limit)
        self.asked_for.add(name)
        return name, self.files[name]


def confined(name: str) -> str:
    """Returns a relative name with forward slashes. Raises ValueError if it leaves its folder."""
    path = PurePosixPath(name.replace("\\", "/"))
    if path.is_absolute() or PureWindowsPath(name).drive or ".." in path.parts or not path.parts:
        raise ValueError("a case can name only files inside its own folder")
    return str(path)


def opened(path: Path) -> IO[bytes]:
    """Raises ValueError, with the cause in plain words."""
    try:
        if not path.is_file():
            raise ValueError("it is not a file" if path.exists() else "there is no such file")
        return path.open("rb")
    except OSError as error:
        raise ValueError(f"it cannot be read: {error.strerror}") from None


def read_bytes(path: Path, limit: int) -> bytes:
    with opened(path) as file:
        return _within(file.read(limit + 1), limit)


def _within(content: bytes, limit: int) -> bytes:
    if len(content) > limit:
        raise ValueError(f"the file is larger than the limit of {limit / 1e6:g} MB")
    return content


def encoding_of(content: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32 where the bytes show it, and otherwise Windows-1252."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    start = content[:200]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        content.decode()
    except UnicodeDecodeError:
        # Damaged UTF-8 must not be taken for Windows-1252, which would garble its text.
        is_damaged = content.startswith(codecs.BOM_UTF8) or _UTF8_SIGNS.search(content)
        return "utf-8-sig" if is_damaged else "cp1252"
    return "utf-8-sig"


def decode(content: bytes) -> str:
    """Text with plain line ends. Raises ValueError."""
    try:
        text = content.decode(encoding_of(content))
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise ValueError("it is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8")
    return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")
